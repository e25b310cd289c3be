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

// `remote` turns the questions of `Source` into those of an `Engine`. `sql` is the engine of three drivers.
#[cfg(feature = "mongodb")]
mod mongodb;
#[cfg(feature = "mysql")]
mod mysql;
#[cfg(feature = "postgres")]
mod postgres;
#[cfg(any(feature = "sqlite", feature = "postgres", feature = "mysql", feature = "mongodb"))]
mod remote;
mod settings;
#[cfg(any(feature = "sqlite", feature = "postgres", feature = "mysql"))]
mod sql;
#[cfg(feature = "sqlite")]
mod sqlite;

pub use self::settings::{Settings, SslMode, System};
use crate::error::MissingFeature;
use crate::source::Source;
use crate::{Error, Result};

impl Settings {
    /// Connects, and opens `table` or `schema.table` for reading.
    pub fn open(&self, system: System, table: &str) -> Result<Box<dyn Source>> {
        let name = format!("{system}:{table}");
        match system {
            #[cfg(feature = "sqlite")]
            System::Sqlite => remote::source(name, sql::open(self, table, sqlite::connect)),
            #[cfg(feature = "postgres")]
            System::Postgres => remote::source(name, sql::open(self, table, postgres::connect)),
            #[cfg(feature = "mysql")]
            System::Mysql => remote::source(name, sql::open(self, table, mysql::connect)),
            #[cfg(feature = "mongodb")]
            System::Mongodb => remote::source(name, mongodb::open(self, table)),
            #[allow(unreachable_patterns, reason = "all drivers may be built")]
            _ => {
                let missing =
                    MissingFeature { feature: system.name(), needed_by: format!("{system} tables") };
                Err(Error::new(missing).in_file(name))
            }
        }
    }
}
