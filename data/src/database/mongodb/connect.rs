//! Reaches a collection.

use mongodb::bson::{Document, doc};
use mongodb::error::ErrorKind;
use mongodb::options::{ClientOptions, ServerAddress, Tls, TlsOptions};
use mongodb::sync::{Client, Collection, Database};

use crate::database::server::TIMEOUT;
use crate::database::settings::{Settings, SslMode};
use crate::error::{Error, Result};

pub(in crate::database) fn collection(settings: &Settings, name: &str) -> Result<Collection<Document>> {
    let port = settings.port.unwrap_or(27017);
    let mut options = options(settings, port)?;
    let db = settings.db.clone().or(options.default_database.clone());
    let db = db.ok_or_else(|| Error::new("`db` must name the database"))?;
    // A user is defined in the database itself or, as often, in `admin`.
    let may_retry = options.credential.as_ref().is_some_and(|credential| credential.source.is_none());
    let mut look = |source: &str| {
        if let Some(credential) = options.credential.as_mut().filter(|_| may_retry) {
            credential.source = Some(source.into());
        }
        existing(&Client::with_options(options.clone())?.database(&db), name)
    };
    let found = match look(&db) {
        Err(error) if may_retry && matches!(*error.kind, ErrorKind::Authentication { .. }) => look("admin"),
        other => other,
    };
    let found = found.map_err(|error| settings.cannot_connect(port, explained(error)))?;
    found.ok_or_else(|| absent(&db))
}

/// To MongoDB, a collection that does not exist is merely empty.
pub(in crate::database) fn existing(
    database: &Database,
    name: &str,
) -> mongodb::error::Result<Option<Collection<Document>>> {
    let names =
        database.list_collection_names().filter(doc! { "name": name }).authorized_collections(true).run()?;
    Ok(names.iter().any(|own| own == name).then(|| database.collection(name)))
}

pub(in crate::database) fn absent(db: &str) -> Error {
    Error::new(format!("the database {db:?} has no such collection"))
}

fn options(settings: &Settings, port: u16) -> Result<ClientOptions> {
    let mut options = if settings.host().contains("://") {
        // The driver's message could quote the password.
        let malformed =
            |_| Error::new("`host` is not a valid `mongodb://` address (`mongodb+srv://` is not supported)");
        ClientOptions::parse(settings.host()).run().map_err(malformed)?
    } else {
        let address = match settings.host() {
            socket if socket.starts_with('/') => ServerAddress::parse(socket).map_err(explained)?,
            host => ServerAddress::Tcp { host: host.into(), port: Some(port) },
        };
        ClientOptions::builder().hosts(vec![address]).direct_connection(true).build()
    };
    options.server_selection_timeout.get_or_insert(TIMEOUT / 2);
    if settings.user.is_some() || settings.password.is_some() {
        let credential = options.credential.get_or_insert_default();
        credential.username = settings.user.clone().or(credential.username.take());
        credential.password = settings.password.clone().or(credential.password.take());
    }
    for address in &options.hosts {
        if let ServerAddress::Tcp { host, port } = address {
            settings.check_authority(host, port.unwrap_or(27017), |_| Ok(()))?;
        }
    }
    let tls = TlsOptions::builder().ca_file_path(settings.sslrootcert.clone());
    options.tls = match settings.ssl_mode()? {
        SslMode::Prefer => options.tls,
        SslMode::Disable => Some(Tls::Disabled),
        SslMode::Require => {
            Some(tls.allow_invalid_certificates(true).allow_invalid_hostnames(true).build().into())
        }
        SslMode::VerifyCa => Some(tls.allow_invalid_hostnames(true).build().into()),
        SslMode::VerifyFull => Some(tls.build().into()),
    };
    Ok(options)
}

/// The cause, without the driver's dump of its own state.
pub(in crate::database) fn explained(error: mongodb::error::Error) -> Error {
    Error::new(match *error.kind {
        ErrorKind::Command(refusal) => refusal.message,
        ErrorKind::ServerSelection { message, .. } => match message.split_once("Error: Kind: ") {
            Some((_, cause)) => cause.split(", labels:").next().unwrap_or(cause).to_owned(),
            None => "no server answered in time".to_owned(),
        },
        other => other.to_string(),
    })
}
