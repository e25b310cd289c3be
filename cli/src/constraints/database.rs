//! The flags that say how to reach a database, and the INPUT that names a table in one.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use crosscheck_data::database::{Settings, SslMode, System};

#[derive(clap::Args, Default, PartialEq)]
#[group(skip)]
pub(super) struct DatabaseOptions {
    /// A JSON file with these settings [default: ~/.tdda_db_conn_DBTYPE]
    #[arg(long, value_name = "FILE", help_heading = DATABASE)]
    conn: Option<PathBuf>,
    /// sqlite, postgres, mysql or mongodb, if INPUT does not say
    #[arg(long, help_heading = DATABASE)]
    dbtype: Option<System>,
    /// The database's name, or the SQLite file
    #[arg(long, value_name = "NAME", help_heading = DATABASE)]
    db: Option<String>,
    /// The server [default: localhost]
    #[arg(long, help_heading = DATABASE)]
    host: Option<String>,
    /// The port [default: the system's usual one]
    #[arg(long, help_heading = DATABASE)]
    port: Option<u16>,
    /// The user
    #[arg(long, help_heading = DATABASE)]
    user: Option<String>,
    /// The password; other users of this machine may see it here, but not in the file
    #[arg(long, allow_hyphen_values = true, help_heading = DATABASE)]
    password: Option<String>,
    /// TLS: disable, prefer, require, verify-ca or verify-full [default: prefer]
    #[arg(long, value_name = "MODE", help_heading = DATABASE)]
    sslmode: Option<SslMode>,
    /// Verify the server against only the authorities in this PEM file
    #[arg(long, value_name = "FILE", help_heading = DATABASE)]
    sslrootcert: Option<PathBuf>,
}

const DATABASE: &str = "Databases";

/// A table, and how to reach it.
pub(super) struct Located {
    pub(super) system: System,
    pub(super) table: String,
    pub(super) settings: Settings,
}

impl DatabaseOptions {
    /// The table that `input` names, or `None` if it names a file.
    pub(super) fn locate(&self, input: &Path) -> Result<Option<Located>> {
        let input = input.to_string_lossy();
        let prefixed =
            input.split_once(':').and_then(|(prefix, table)| Some((prefix.parse::<System>().ok()?, table)));
        let has_login = input.split_once("://").is_some_and(|(_, rest)| rest.contains('@'));
        if prefixed.is_none() && !has_login && *self == DatabaseOptions::default() {
            return Ok(None);
        }
        // It is not shown, since it may hold a password.
        ensure!(
            !input.contains("://"),
            "INPUT names a table, as in postgres:orders; give its server with --host or --conn"
        );
        let named = prefixed.map(|(system, _)| system);
        let file = self.conn.as_ref().map(|file| Settings::read(file, named.or(self.dbtype))).transpose()?;
        let system = named
            .or(self.dbtype)
            .or(file.as_ref().and_then(|file| file.dbtype))
            .context("say which kind of database, as in postgres:orders or with --dbtype")?;
        let mut settings = file.map_or_else(|| Settings::from_home(system), Ok)?;
        if let Some(other) = self.dbtype.or(settings.dbtype).filter(|other| *other != system) {
            bail!("INPUT is in {system}, but the connection settings are for {other}");
        }
        settings.db = self.db.clone().or(settings.db);
        settings.host = self.host.clone().or(settings.host);
        settings.port = self.port.or(settings.port);
        settings.user = self.user.clone().or(settings.user);
        settings.password = self.password.clone().or(settings.password);
        settings.sslmode = self.sslmode.or(settings.sslmode);
        settings.sslrootcert = self.sslrootcert.clone().or(settings.sslrootcert);
        Ok(Some(Located { system, table: prefixed.map_or(&*input, |(_, table)| table).to_owned(), settings }))
    }
}
