//! PostgreSQL. Values travel as text both ways, so that every type and domain can be read.

use std::env;
use std::error::Error as _;
use std::ops::DerefMut;

use postgres::error::SqlState;
use postgres::fallible_iterator::FallibleIterator;
use postgres::types::Type as Declared;
use postgres::{Client, Config, GenericClient, NoTls, config};
use postgres_native_tls::MakeTlsConnector;

use super::pgpass;
use super::remote::{Each, Handling};
use super::server::{TIMEOUT, within_timeout};
use super::settings::{Settings, SslMode};
use super::sql::{Column, Connection, Row};
use crate::error::{Error, Result};
use crate::value::cell::Value;
use crate::value::kind::Type;

const BEGIN: &str = "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY";
const FORMATS: &str = "SET LOCAL DateStyle = ISO; SET LOCAL TimeZone = UTC; SET LOCAL extra_float_digits = 3";

pub(super) struct Postgres<C: DerefMut<Target: GenericClient>> {
    client: C,
    /// What leaves a program's own connection as it was.
    ending: Option<&'static str>,
}

pub(super) fn connect(settings: &Settings) -> Result<Postgres<Box<Client>>> {
    let mut settings = settings.clone();
    if settings.sslmode == Some(SslMode::VerifyCa) && settings.sslrootcert.is_none() {
        settings.sslrootcert =
            env::home_dir().map(|home| home.join(".postgresql/root.crt")).filter(|file| file.is_file());
    }
    let (port, mode) = (settings.port.unwrap_or(5432), settings.ssl_mode()?);
    let user = settings.user.clone().map_or_else(|| whoami::username().map_err(Error::new), Ok)?;
    let db = settings.db.as_ref().unwrap_or(&user);
    let mut config = Config::new();
    config
        .host(settings.host())
        .port(port)
        .user(&user)
        .dbname(db)
        .connect_timeout(TIMEOUT)
        .application_name("crosscheck");
    config.ssl_mode(match mode {
        SslMode::Disable => config::SslMode::Disable,
        SslMode::Prefer => config::SslMode::Prefer,
        SslMode::Require | SslMode::VerifyCa | SslMode::VerifyFull => config::SslMode::Require,
    });
    let stored = || pgpass::password([settings.host(), &port.to_string(), db, &user]);
    let password = settings.password.clone().map_or_else(stored, |given| Ok(Some(given)));
    if let Ok(Some(password)) = &password {
        config.password(password);
    }
    let tls = (mode != SslMode::Disable).then(|| settings.tls()).transpose()?;
    let client = within_timeout(move || {
        let connected = match tls {
            Some(tls) => config.connect(MakeTlsConnector::new(tls)),
            None => config.connect(NoTls),
        };
        let mut client = connected.map_err(explained)?;
        client.batch_execute(&format!("{BEGIN}; {FORMATS}")).map(|()| client).map_err(explained)
    });
    let unused = password.err().map(|cause| format!(" ({cause})")).unwrap_or_default();
    let client = client.map_err(|error| settings.cannot_connect(port, format!("{error}{unused}")))?;
    Ok(Postgres { client: Box::new(client), ending: None })
}

/// Reads inside the transaction that `client` is in, or else in a new one.
pub(super) fn borrow<C: GenericClient>(client: &mut C) -> Result<Postgres<&mut C>> {
    let ending = match client.batch_execute("SAVEPOINT crosscheck") {
        Ok(()) => "ROLLBACK TO crosscheck; RELEASE crosscheck",
        Err(error) if error.code() == Some(&SqlState::NO_ACTIVE_SQL_TRANSACTION) => {
            client.batch_execute(BEGIN).map(|()| "ROLLBACK").map_err(explained)?
        }
        Err(error) => return Err(explained(error)),
    };
    let borrowed = Postgres { client, ending: Some(ending) };
    borrowed.client.batch_execute(FORMATS).map_err(explained)?;
    Ok(borrowed)
}

impl<C: DerefMut<Target: GenericClient>> Drop for Postgres<C> {
    fn drop(&mut self) {
        // If the connection is lost, the program's next use of it says so.
        let _ = self.ending.map(|ending| self.client.batch_execute(ending));
    }
}

/// The driver's own wording gives only the kind of failure.
fn explained(error: postgres::Error) -> Error {
    Error::new(match (error.as_db_error(), error.source()) {
        (Some(refusal), _) => refusal.message().to_owned(),
        (None, Some(cause)) => format!("{error}: {cause}"),
        (None, None) => error.to_string(),
    })
}

impl<C: DerefMut<Target: GenericClient>> Connection for Postgres<C> {
    // A scan may otherwise start where another is, be split among workers, or follow an index that holds its columns.
    const KEEP_ORDER: Option<&str> = Some(
        "SELECT set_config('synchronize_seqscans', 'off', true), set_config('enable_indexonlyscan', 'off', true), \
         set_config('max_parallel_workers_per_gather', '0', true)",
    );

    fn columns(&mut self, table: &str) -> Result<Vec<Column>> {
        // In other encodings, the order of bytes is not that of code points.
        let is_utf8 = self.all("SHOW server_encoding", &[])?[0][0] == "UTF8";
        let statement = self.client.prepare(&format!("SELECT * FROM {table}")).map_err(explained)?;
        let column = |column: &postgres::Column| {
            let own = Self::quoted(column.name());
            let is_whole = column.type_modifier() >= 4 && (column.type_modifier() - 4) & 0x7ff == 0;
            let is_short =
                column.type_modifier() >= 4 && (column.type_modifier() - 4) >> 16 <= f64::DIGITS as i32;
            let decimal = |value| Column { name: column.name().into(), value, handling: Handling::Decimal };
            let (value, kind) = match *column.type_() {
                Declared::BOOL => (format!("{own}::int"), Type::Bool),
                Declared::INT2 | Declared::INT4 | Declared::INT8 => (own, Type::Int),
                Declared::NUMERIC if is_whole => (format!("NULLIF({own}, 'NaN')"), Type::Int),
                Declared::NUMERIC if !is_short => return decimal(format!("NULLIF({own}, 'NaN')")),
                Declared::FLOAT8 | Declared::NUMERIC => (format!("NULLIF({own}::float8, 'NaN')"), Type::Real),
                // By way of its text, so that 0.1 stays 0.1.
                Declared::FLOAT4 => (format!("NULLIF({own}::text::float8, 'NaN')"), Type::Real),
                Declared::MONEY => return decimal(format!("{own}::numeric")),
                Declared::DATE | Declared::TIMESTAMP | Declared::TIMESTAMPTZ => {
                    let ends = "WHEN 'infinity' THEN '9999-12-31' WHEN '-infinity' THEN '0001-01-01'";
                    (format!("CASE {own} {ends} ELSE {own} END"), Type::Date)
                }
                Declared::BYTEA => (format!("(encode({own}, 'hex') COLLATE \"C\")"), Type::String),
                _ => (format!("({own}::text COLLATE \"C\")"), Type::String),
            };
            let handling =
                if is_utf8 || kind != Type::String { Handling::Exact(kind) } else { Handling::Fetched };
            Column { name: column.name().into(), value, handling }
        };
        Ok(statement.columns().iter().map(column).collect())
    }

    fn query(&mut self, sql: &str, values: &[Value<'_>], each: Each<'_, Row>) -> Result<()> {
        let mut rows = self.client.query_raw(sql, values.iter().map(Value::to_string)).map_err(explained)?;
        while let Some(row) = rows.next().map_err(explained)? {
            let cell = |at| row.try_get::<_, Option<String>>(at).map(Value::from).map_err(explained);
            each((0..row.len()).map(cell).collect::<Result<_>>()?)?;
        }
        Ok(())
    }

    fn placeholder(number: usize, kind: Type) -> String {
        let cast = match kind {
            Type::Bool | Type::Int => "::int8",
            Type::Real => "::float8",
            Type::Date => "::timestamp",
            Type::String => "",
        };
        format!("${number}::text{cast}")
    }

    fn float(value: &str) -> String {
        format!("({value})::float8")
    }

    fn fetched(value: &str) -> String {
        format!("({value})::text")
    }
}
