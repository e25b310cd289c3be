//! What the drivers of servers share: where to connect, whom to trust, and how long to wait.

use std::sync::mpsc;
use std::time::Duration;
use std::{fmt, fs, thread};

use native_tls::{Certificate, TlsConnector};

use super::settings::{Settings, SslMode};
use crate::error::{Error, ErrorKind, Result};

/// How long a server may take to accept a connection and let us log in.
pub(super) const TIMEOUT: Duration = Duration::from_secs(10);

impl Settings {
    pub(super) fn host(&self) -> &str {
        self.host.as_deref().unwrap_or("localhost")
    }

    /// As in PostgreSQL's own clients, naming an authority means that it is to be checked.
    pub(super) fn ssl_mode(&self) -> Result<SslMode> {
        match (self.sslmode, &self.sslrootcert) {
            (Some(mode @ SslMode::Disable), _) | (Some(mode @ SslMode::VerifyCa), Some(_)) => Ok(mode),
            // Anyone can get a certificate for some name from one of the system's authorities.
            (Some(SslMode::VerifyCa), None) => {
                Err(Error::new("`verify-ca` needs `sslrootcert`, the authorities to trust"))
            }
            (_, Some(_)) => Ok(SslMode::VerifyFull),
            (mode, None) => Ok(mode.unwrap_or(SslMode::Prefer)),
        }
    }

    /// One that trusts `sslrootcert` alone, if there is one.
    pub(super) fn tls(&self) -> Result<TlsConnector> {
        let (mode, mut tls) = (self.ssl_mode()?, TlsConnector::builder());
        tls.danger_accept_invalid_certs(!mode.verifies())
            .danger_accept_invalid_hostnames(mode != SslMode::VerifyFull);
        if let Some(path) = &self.sslrootcert {
            let read = || {
                let bytes = fs::read(path)?;
                let from_pem = Certificate::stack_from_pem(&bytes).ok().filter(|all| !all.is_empty());
                from_pem
                    .or_else(|| Some(vec![Certificate::from_der(&bytes).ok()?]))
                    .ok_or_else(|| Error::new("it holds no certificate"))
            };
            for authority in read().map_err(|error| error.in_file(path))? {
                tls.add_root_certificate(authority);
            }
            tls.disable_built_in_roots(true);
        }
        tls.build().map_err(Error::new)
    }

    /// Checks a server's certificate on a connection of its own, after `prepare` has asked for TLS there.
    ///
    /// The drivers of MySQL and MongoDB add `sslrootcert` to the system's authorities, and cannot be told otherwise.
    #[cfg(any(feature = "mysql", feature = "mongodb"))]
    pub(super) fn check_authority(
        &self,
        host: &str,
        port: u16,
        prepare: fn(&mut std::net::TcpStream) -> std::io::Result<()>,
    ) -> Result<()> {
        if self.sslrootcert.is_none() || !self.ssl_mode()?.verifies() {
            return Ok(());
        }
        let (tls, host) = (self.tls()?, host.to_owned());
        let greeted = within_timeout(move || {
            let mut stream = std::net::TcpStream::connect((host.as_str(), port))?;
            prepare(&mut stream)?;
            tls.connect(&host, stream).map(drop).map_err(|error| Error::new(error.to_string()))
        });
        greeted.map_err(|error| self.cannot_connect(port, error))
    }

    pub(super) fn cannot_connect(&self, port: u16, cause: impl fmt::Display) -> Error {
        // An address may hold the password, before its `@` or among its options.
        let host = self.host().rsplit('@').next().unwrap_or_default().split('?').next().unwrap_or_default();
        let port = (!self.host().contains('/')).then_some(port);
        Error::of(ErrorKind::CannotConnect { host: host.into(), port, cause: cause.to_string() })
    }
}

impl SslMode {
    pub(super) fn verifies(self) -> bool {
        matches!(self, SslMode::VerifyCa | SslMode::VerifyFull)
    }
}

/// Gives up on `connect` after [`TIMEOUT`]. The drivers' own limits end once the socket is open, or cover queries too.
pub(super) fn within_timeout<T: Send + 'static>(
    connect: impl FnOnce() -> Result<T> + Send + 'static,
) -> Result<T> {
    let (sender, receiver) = mpsc::channel();
    thread::Builder::new().spawn(move || sender.send(connect()))?;
    let silent = |_| Error::new(format!("the server did not answer in time ({} seconds)", TIMEOUT.as_secs()));
    receiver.recv_timeout(TIMEOUT).map_err(silent)?
}
