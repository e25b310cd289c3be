//! MySQL and MariaDB. Text is compared as UTF-8 bytes, since collations ignore case, accents or last spaces.

use std::env;

use mysql::prelude::Queryable;
use mysql::{Conn, DriverError, OptsBuilder, SslOpts};

use super::remote::{Each, Handling};
use super::sql::{Column, Connection, Row};
use super::{Settings, SslMode};
use crate::{Error, Result, Type, Value};

const SESSION: [&str; 3] = [
    "SET NAMES utf8mb4, time_zone = '+00:00', max_sort_length = 1024",
    "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ",
    "START TRANSACTION READ ONLY",
];

pub(super) struct Mysql(Conn);

pub(super) fn connect(settings: &Settings) -> Result<Mysql> {
    let (port, mode) = (settings.port.unwrap_or(3306), settings.ssl_mode());
    let socket = Some(settings.host()).filter(|host| host.starts_with('/'));
    let plain = OptsBuilder::new()
        .ip_or_hostname(Some(settings.host()).filter(|_| socket.is_none()))
        .socket(socket)
        // Otherwise the driver leaves the port that was asked for.
        .prefer_socket(false)
        .tcp_port(port)
        .tcp_connect_timeout(Some(Settings::PATIENCE))
        .db_name(settings.db.as_ref())
        .user(settings.user.clone().or_else(|| env::var("USER").ok()))
        .pass(settings.password.as_ref());
    settings.authorities()?;
    let tls = SslOpts::default()
        .with_root_cert_path(settings.sslrootcert.clone())
        .with_danger_accept_invalid_certs(mode != SslMode::VerifyFull)
        .with_danger_skip_domain_validation(mode != SslMode::VerifyFull);
    let connected = match Conn::new(
        plain.clone().ssl_opts((mode != SslMode::Disable && socket.is_none()).then_some(tls)),
    ) {
        Err(mysql::Error::DriverError(DriverError::TlsNotSupported)) if mode == SslMode::Prefer => {
            Conn::new(plain)
        }
        other => other,
    };
    let mut connection = connected.map_err(|error| settings.cannot_connect(port, explained(error)))?;
    SESSION.iter().try_for_each(|statement| connection.query_drop(statement)).map_err(explained)?;
    Ok(Mysql(connection))
}

/// The cause, without the name of the driver's type around it.
fn explained(error: mysql::Error) -> Error {
    match error {
        mysql::Error::MySqlError(refusal) => Error::new(refusal.message),
        mysql::Error::DriverError(DriverError::CouldNotConnect(Some((_, cause, _)))) => Error::new(cause),
        mysql::Error::DriverError(cause) => Error::new(cause.to_string()),
        mysql::Error::IoError(cause) => Error::new(cause),
        mysql::Error::TlsError(cause) => Error::new(cause.to_string()),
        other => Error::new(other.to_string()),
    }
}

impl Connection for Mysql {
    const QUOTE: &str = "`";
    const IN_ORDER: &str = " USE INDEX ()";

    fn columns(&mut self, table: &str) -> Result<Vec<Column>> {
        let mut columns = Vec::new();
        for row in self.all(&format!("SHOW COLUMNS FROM {table}"), &[])? {
            let (name, declared) = (row[0].to_string(), row[1].to_string().to_lowercase());
            let own = Self::quoted(&name);
            let base = declared.split(['(', ' ']).next().unwrap_or_default();
            // `BOOLEAN` is another name for `tinyint(1)`, which can hold more.
            let is_bool = declared == "bit(1)"
                || declared.starts_with("tinyint(1)")
                    && self
                        .all(&format!("SELECT 1 FROM {table} WHERE {own} NOT IN (0, 1) LIMIT 1"), &[])?
                        .is_empty();
            let (value, kind) = match base {
                _ if is_bool => (format!("({own} + 0)"), Type::Bool),
                "tinyint" | "smallint" | "mediumint" | "int" | "bigint" | "year" | "bit" => {
                    (format!("({own} + 0)"), Type::Int)
                }
                "decimal" if declared.contains(",0)") => (format!("({own} + 0)"), Type::Int),
                "decimal" | "double" => (format!("({own} + 0e0)"), Type::Real),
                "float" => (own, Type::Real),
                "date" | "datetime" | "timestamp" => (
                    format!("CASE WHEN MONTH({own}) > 0 AND DAYOFMONTH({own}) > 0 THEN {own} END"),
                    Type::Date,
                ),
                _ if base.ends_with("blob") || base.ends_with("binary") => {
                    (format!("CAST(LOWER(HEX({own})) AS BINARY)"), Type::String)
                }
                _ => (format!("CAST(CONVERT({own} USING utf8mb4) AS BINARY)"), Type::String),
            };
            // To the database, a `float` of 0.1 is greater than 0.1.
            let handling = if base == "float" { Handling::Ordered(kind) } else { Handling::Exact(kind) };
            columns.push(Column { name, value, handling });
        }
        Ok(columns)
    }

    fn query(&mut self, sql: &str, values: &[Value<'_>], each: Each<'_, Row>) -> Result<()> {
        let bind = |value: &Value<'_>| match (value, value.as_i64()) {
            (_, Some(int)) => mysql::Value::Int(int),
            (Value::Real(real), _) => mysql::Value::Double(*real),
            _ => mysql::Value::Bytes(value.to_string().into_bytes()),
        };
        for row in self.0.exec_iter(sql, values.iter().map(bind).collect::<Vec<_>>()).map_err(explained)? {
            let row = row.map_err(explained)?;
            let columns = row.columns();
            each(
                row.unwrap()
                    .into_iter()
                    .zip(&*columns)
                    .map(|(value, column)| cell(value, column))
                    .collect::<Result<_>>()?,
            )?;
        }
        Ok(())
    }

    fn placeholder(_number: usize, kind: Type) -> String {
        match kind {
            Type::Date => "CAST(? AS DATETIME(6))",
            Type::String => "CAST(? AS BINARY)",
            _ => "?",
        }
        .to_owned()
    }

    fn length(value: &str) -> String {
        format!("CHAR_LENGTH(CONVERT({value} USING utf8mb4))")
    }

    /// Sorting looks at only `max_sort_length` bytes.
    fn group_key(value: &str, longest: u64) -> String {
        if longest > 250 { format!("SHA2({value}, 256)") } else { value.to_owned() }
    }
}

fn cell(value: mysql::Value, column: &mysql::Column) -> Result<Value<'static>> {
    Ok(match value {
        mysql::Value::NULL => Value::Null,
        mysql::Value::Int(int) => int.into(),
        mysql::Value::UInt(int) => int.into(),
        mysql::Value::Float(real) => real.into(),
        mysql::Value::Double(real) => real.into(),
        mysql::Value::Bytes(bytes) => String::from_utf8(bytes).map_err(Error::new)?.into(),
        mysql::Value::Date(year, month, day, hour, minute, second, micros) => {
            let is_day = column.column_type() == mysql::consts::ColumnType::MYSQL_TYPE_DATE;
            let time = if is_day {
                String::new()
            } else {
                format!(" {hour:02}:{minute:02}:{second:02}.{micros:06}")
            };
            format!("{year:04}-{month:02}-{day:02}{time}").into()
        }
        time @ mysql::Value::Time(..) => time.as_sql(true).into(),
    })
}
