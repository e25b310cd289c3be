//! A table of SQLite, PostgreSQL or MySQL, or a collection of MongoDB, as a [`Source`].
//!
//! Each driver needs its cargo feature: `sqlite`, `postgres`, `mysql` or `mongodb`.
//!
//! ```no_run
//! use crosscheck_data::constraints;
//! use crosscheck_data::database::{Settings, System};
//!
//! let mut settings = Settings::default();
//! settings.db = Some("shop.db".into());
//! let found = constraints::discover(settings.open(System::Sqlite, "orders")?)?;
//! # Ok::<(), crosscheck_data::Error>(())
//! ```
//!
//! `from_sqlite`, `from_postgres`, `from_mysql` and `from_mongodb` take a connection that a program has already. They
//! see what its open transaction has written, and leave it as it was once the source is dropped.

// `remote` turns the questions of `Source` into those of an `Engine`. `sql` is the engine of three drivers.
#[cfg(feature = "mongodb")]
mod mongodb;
#[cfg(feature = "mysql")]
mod mysql;
#[cfg(feature = "postgres")]
mod pgpass;
#[cfg(feature = "postgres")]
mod postgres;
#[cfg(any(feature = "sqlite", feature = "postgres", feature = "mysql", feature = "mongodb"))]
mod remote;
#[cfg(any(feature = "postgres", feature = "mysql", feature = "mongodb"))]
mod server;
mod settings;
#[cfg(any(feature = "sqlite", feature = "postgres", feature = "mysql"))]
mod sql;
#[cfg(feature = "sqlite")]
mod sqlite;

pub use self::settings::{Settings, SslMode, System};
use crate::error::{Error, ErrorKind, Result};
use crate::source::traits::Source;

impl Settings {
    /// Connects, and opens `table` or `schema.table` for reading.
    pub fn open(&self, system: System, table: &str) -> Result<Box<dyn Source>> {
        let name = format!("{system}:{table}");
        match system {
            #[cfg(feature = "sqlite")]
            System::Sqlite => {
                remote::source(name, sql::open(table, self.schema.as_ref(), || sqlite::connect(self)))
            }
            #[cfg(feature = "postgres")]
            System::Postgres => {
                remote::source(name, sql::open(table, self.schema.as_ref(), || postgres::connect(self)))
            }
            #[cfg(feature = "mysql")]
            System::Mysql => {
                remote::source(name, sql::open(table, self.schema.as_ref(), || mysql::connect(self)))
            }
            #[cfg(feature = "mongodb")]
            System::Mongodb => {
                remote::source(name, mongodb::connect::collection(self, table).and_then(mongodb::open))
            }
            #[allow(unreachable_patterns, reason = "all drivers may be built")]
            _ => {
                let missing = ErrorKind::MissingFeature {
                    feature: system.name(),
                    needed_by: format!("{system} tables"),
                };
                Err(Error::of(missing).in_file(name))
            }
        }
    }
}

/// Opens `table` or `schema.table` through a connection of `rusqlite` 0.44.
#[cfg(feature = "sqlite")]
pub fn from_sqlite<'a>(connection: &'a rusqlite::Connection, table: &str) -> Result<Box<dyn Source + 'a>> {
    remote::source(
        format!("sqlite:{table}"),
        sql::open(table, None, || sqlite::borrow(connection).map_err(Error::new)),
    )
}

/// Opens `table` or `schema.table` through a `Client` or `Transaction` of `postgres` 0.19.
#[cfg(feature = "postgres")]
pub fn from_postgres<'a>(
    client: &'a mut impl ::postgres::GenericClient,
    table: &str,
) -> Result<Box<dyn Source + 'a>> {
    remote::source(format!("postgres:{table}"), sql::open(table, None, move || postgres::borrow(client)))
}

/// Opens `table` or `schema.table` through a `Conn`, `PooledConn` or `Transaction` of `mysql` 28.
#[cfg(feature = "mysql")]
pub fn from_mysql<'a>(
    connection: &'a mut impl ::mysql::prelude::Queryable,
    table: &str,
) -> Result<Box<dyn Source + 'a>> {
    remote::source(format!("mysql:{table}"), sql::open(table, None, move || mysql::borrow(connection)))
}

/// Opens a collection of a blocking client of `mongodb` 3.
#[cfg(feature = "mongodb")]
pub fn from_mongodb(database: &::mongodb::sync::Database, collection: &str) -> Result<Box<dyn Source>> {
    let found = mongodb::connect::existing(database, collection).map_err(mongodb::connect::explained);
    let found = found.and_then(|found| found.ok_or_else(|| mongodb::connect::absent(database.name())));
    remote::source(format!("mongodb:{collection}"), found.and_then(mongodb::open))
}
