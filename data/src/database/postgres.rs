//! PostgreSQL. Values travel as text both ways, so that every type and domain can be read.

use std::error::Error as _;

use native_tls::{Certificate, TlsConnector};
use postgres::fallible_iterator::FallibleIterator;
use postgres::types::Type as Declared;
use postgres::{Client, Config, NoTls, config};
use postgres_native_tls::MakeTlsConnector;

use super::remote::{Each, Handling};
use super::sql::{Column, Connection, Row};
use super::{Settings, SslMode};
use crate::{Error, Result, Type, Value};

const SESSION: &str = "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY;
    SET LOCAL DateStyle = ISO; SET LOCAL TimeZone = UTC; SET LOCAL extra_float_digits = 3";

pub(super) struct Postgres(Client);

pub(super) fn connect(settings: &Settings) -> Result<Postgres> {
    let (port, mode) = (settings.port.unwrap_or(5432), settings.ssl_mode());
    let mut config = Config::new();
    config
        .host(settings.host())
        .port(port)
        .connect_timeout(Settings::PATIENCE)
        .application_name("crosscheck");
    config.ssl_mode(match mode {
        SslMode::Disable => config::SslMode::Disable,
        SslMode::Prefer => config::SslMode::Prefer,
        SslMode::Require | SslMode::VerifyFull => config::SslMode::Require,
    });
    if let Some(db) = &settings.db {
        config.dbname(db);
    }
    if let Some(user) = &settings.user {
        config.user(user);
    }
    if let Some(password) = &settings.password {
        config.password(password);
    }
    let connected = match mode {
        SslMode::Disable => config.connect(NoTls),
        _ => config.connect(tls(settings)?),
    };
    let mut client = connected.map_err(|error| settings.cannot_connect(port, explained(error)))?;
    client.batch_execute(SESSION).map_err(explained)?;
    Ok(Postgres(client))
}

fn tls(settings: &Settings) -> Result<MakeTlsConnector> {
    let mut tls = TlsConnector::builder();
    tls.danger_accept_invalid_certs(settings.ssl_mode() != SslMode::VerifyFull);
    if let Some(pem) = settings.authorities()? {
        for authority in Certificate::stack_from_pem(&pem).map_err(Error::new)? {
            tls.add_root_certificate(authority);
        }
    }
    tls.build().map(MakeTlsConnector::new).map_err(Error::new)
}

/// The driver's own wording gives only the kind of failure.
fn explained(error: postgres::Error) -> Error {
    Error::new(match (error.as_db_error(), error.source()) {
        (Some(refusal), _) => refusal.message().to_owned(),
        (None, Some(cause)) => format!("{error}: {cause}"),
        (None, None) => error.to_string(),
    })
}

impl Connection for Postgres {
    fn columns(&mut self, table: &str) -> Result<Vec<Column>> {
        // In other encodings, the order of bytes is not that of code points.
        let is_utf8 = self.all("SHOW server_encoding", &[])?[0][0] == "UTF8";
        let statement = self.0.prepare(&format!("SELECT * FROM {table}")).map_err(explained)?;
        let column = |column: &postgres::Column| {
            let own = Self::quoted(column.name());
            let is_whole = column.type_modifier() >= 4 && (column.type_modifier() - 4) & 0x7ff == 0;
            let (value, kind) = match *column.type_() {
                Declared::BOOL => (format!("{own}::int"), Type::Bool),
                Declared::INT2 | Declared::INT4 | Declared::INT8 => (own, Type::Int),
                Declared::NUMERIC if is_whole => (format!("NULLIF({own}, 'NaN')"), Type::Int),
                Declared::FLOAT8 | Declared::NUMERIC => (format!("NULLIF({own}::float8, 'NaN')"), Type::Real),
                // By way of its text, so that 0.1 stays 0.1.
                Declared::FLOAT4 => (format!("NULLIF({own}::text::float8, 'NaN')"), Type::Real),
                Declared::MONEY => (format!("{own}::numeric::float8"), Type::Real),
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
        let mut rows = self.0.query_raw(sql, values.iter().map(Value::to_string)).map_err(explained)?;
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

    fn fetched(value: &str) -> String {
        format!("({value})::text")
    }
}
