//! How to reach a database, and the JSON file that says so. No message here may show a password.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::{env, fmt, fs};

use crosscheck_common::json::{Kind, Node};

use crate::encoding;
use crate::error::{Error, Result};

/// A kind of database.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum System {
    /// `sqlite`
    Sqlite,
    /// `postgres` or `postgresql`
    Postgres,
    /// `mysql` or `mariadb`
    Mysql,
    /// `mongodb`
    Mongodb,
}

const SYSTEMS: [(&str, System); 6] = [
    ("sqlite", System::Sqlite),
    ("postgres", System::Postgres),
    ("postgresql", System::Postgres),
    ("mysql", System::Mysql),
    ("mariadb", System::Mysql),
    ("mongodb", System::Mongodb),
];

/// Whether to use TLS.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SslMode {
    /// `disable`: never.
    Disable,
    /// `prefer`: if the server offers it, with any certificate. MongoDB makes no such offer.
    Prefer,
    /// `require`: always, with any certificate.
    Require,
    /// `verify-full`: always, with a trusted certificate for the host's name.
    VerifyFull,
    /// `verify-ca`: always, with a certificate from an authority in `sslrootcert`, for any name.
    VerifyCa,
}

const SSL_MODES: [(&str, SslMode); 5] = [
    ("disable", SslMode::Disable),
    ("prefer", SslMode::Prefer),
    ("require", SslMode::Require),
    ("verify-ca", SslMode::VerifyCa),
    ("verify-full", SslMode::VerifyFull),
];

/// How to reach a database. The fields are named as the keys of a connection file.
#[derive(Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settings {
    /// The kind of database that the settings are for.
    pub dbtype: Option<System>,
    /// The database's name, or for SQLite its file.
    pub db: Option<String>,
    /// A host (`localhost` by default), the path of a Unix socket, or a `mongodb://` address.
    pub host: Option<String>,
    /// The port, by default the system's usual one.
    pub port: Option<u16>,
    /// The user. PostgreSQL and MySQL default to the login name.
    pub user: Option<String>,
    /// The password. For PostgreSQL, by default that of `PGPASSWORD` or `.pgpass`.
    pub password: Option<String>,
    /// The schema of a table that is named without one.
    pub schema: Option<String>,
    /// By default `Prefer`, or `VerifyFull` if there is an `sslrootcert`.
    pub sslmode: Option<SslMode>,
    /// A PEM file of the authorities to trust, in place of the system's.
    pub sslrootcert: Option<PathBuf>,
}

impl Settings {
    /// Reads a connection file. A relative `sslrootcert`, or SQLite `db`, starts from the file's folder.
    ///
    /// `system` stands in for a `dbtype` that the file lacks.
    pub fn read(path: impl AsRef<Path>, system: Option<System>) -> Result<Settings> {
        let path = path.as_ref();
        let read = || Settings::parse(&encoding::decode(&fs::read(path)?, None)?.text);
        let mut settings = read().map_err(|error| error.in_file(path))?;
        let folder = path.parent().unwrap_or(path);
        settings.dbtype = settings.dbtype.or(system);
        settings.sslrootcert = settings.sslrootcert.map(|file| folder.join(file));
        if settings.dbtype == Some(System::Sqlite) {
            settings.db = settings.db.map(|file| folder.join(file).to_string_lossy().into_owned());
        }
        Ok(settings)
    }

    /// Reads `.tdda_db_conn_SYSTEM` in the home folder. Without that file, nothing is set.
    pub fn from_home(system: System) -> Result<Settings> {
        let names =
            SYSTEMS.iter().filter(|(_, own)| *own == system).map(|(name, _)| format!(".tdda_db_conn_{name}"));
        let file =
            env::home_dir().and_then(|home| names.map(|name| home.join(name)).find(|file| file.exists()));
        file.map_or_else(|| Ok(Settings::default()), |file| Settings::read(file, Some(system)))
    }

    fn parse(text: &str) -> Result<Settings> {
        let root = Node::parse_with_repeats(text).map_err(Error::new)?;
        if !matches!(root.kind, Kind::Object(_)) {
            return Err(Error::new("a connection file holds a JSON object"));
        }
        let mut settings = Settings::default();
        // Of a repeated key the last counts, as it does for tdda.
        let entries: BTreeMap<&str, _> = root.items.iter().map(|item| (&*item.name, &item.value)).collect();
        for (key, value) in entries.into_iter().filter(|(key, _)| !key.starts_with('#')) {
            let text = match &value.kind {
                Kind::Word if value.text == "null" => continue,
                Kind::String(text) if text.is_empty() => continue,
                Kind::String(text) => text.to_string(),
                Kind::Number => value.text.to_owned(),
                _ => return Err(Error::new(format!("{key:?} must be text or a number"))),
            };
            match key {
                "dbtype" => settings.dbtype = Some(text.parse()?),
                "db" | "database" => settings.db = Some(text),
                "host" => settings.host = Some(text),
                "port" => {
                    settings.port =
                        Some(text.parse().map_err(|_| Error::new("\"port\" must be from 0 to 65535"))?)
                }
                "user" | "username" => settings.user = Some(text),
                "password" => settings.password = Some(text),
                "schema" => settings.schema = Some(text),
                "sslmode" => settings.sslmode = Some(text.parse()?),
                "sslrootcert" => settings.sslrootcert = Some(text.into()),
                _ => {
                    let known = "dbtype, db, host, port, user, password, schema, sslmode and sslrootcert";
                    return Err(Error::new(format!("unknown key {key:?}; the keys are {known}")));
                }
            }
        }
        Ok(settings)
    }
}

impl fmt::Debug for Settings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut shown = f.debug_struct("Settings");
        shown
            .field("dbtype", &self.dbtype)
            .field("db", &self.db)
            .field("user", &self.user)
            .finish_non_exhaustive()
    }
}

fn named<T: Copy>(known: &[(&str, T)], text: &str, what: &str) -> Result<T> {
    let found = known.iter().find(|(name, _)| name.eq_ignore_ascii_case(text));
    let names = || known.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(", ");
    found
        .map(|(_, value)| *value)
        .ok_or_else(|| Error::new(format!("{what} must be one of {}, not {text:?}", names())))
}

impl FromStr for System {
    type Err = Error;

    fn from_str(text: &str) -> Result<System> {
        named(&SYSTEMS, text, "dbtype")
    }
}

impl System {
    /// Its name in an input, which is also that of its cargo feature.
    pub(super) fn name(self) -> &'static str {
        SYSTEMS.iter().find(|(_, system)| *system == self).map_or("", |(name, _)| name)
    }
}

impl fmt::Display for System {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for SslMode {
    type Err = Error;

    fn from_str(text: &str) -> Result<SslMode> {
        named(&SSL_MODES, text, "sslmode")
    }
}
