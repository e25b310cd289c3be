//! MySQL and MariaDB. Text is compared as UTF-8 bytes, since collations ignore case, accents or last spaces.

use std::env;
use std::io::{self, Read, Write};
use std::net::TcpStream;
use std::ops::DerefMut;

use mysql::prelude::Queryable;
use mysql::{Conn, DriverError, OptsBuilder, SslOpts};

use super::remote::{Each, Handling};
use super::server::{TIMEOUT, within_timeout};
use super::settings::{Settings, SslMode};
use super::sql::{Column, Connection, Row};
use crate::error::{Error, Result};
use crate::value::cell::Value;
use crate::value::kind::Type;

const FORMATS: &str = "SET NAMES utf8mb4, time_zone = '+00:00', max_sort_length = 1024";
/// What `FORMATS` changes.
const VARIABLES: [&str; 5] =
    ["character_set_client", "character_set_results", "collation_connection", "time_zone", "max_sort_length"];
const BEGIN: [&str; 2] = ["SET TRANSACTION ISOLATION LEVEL REPEATABLE READ", "START TRANSACTION READ ONLY"];
const GEOMETRIES: [&str; 9] = [
    "geometry",
    "point",
    "linestring",
    "polygon",
    "multipoint",
    "multilinestring",
    "multipolygon",
    "geometrycollection",
    "geomcollection",
];

pub(super) struct Mysql<C: DerefMut<Target: Queryable + Sized>> {
    connection: C,
    /// The statements that leave a program's own connection as it was.
    ending: Vec<String>,
}

pub(super) fn connect(settings: &Settings) -> Result<Mysql<Box<Conn>>> {
    let (port, mode) = (settings.port.unwrap_or(3306), settings.ssl_mode()?);
    let socket = Some(settings.host()).filter(|host| host.starts_with('/'));
    let plain = OptsBuilder::new()
        .ip_or_hostname(Some(settings.host()).filter(|_| socket.is_none()))
        .socket(socket)
        // Otherwise the driver leaves the port that was asked for.
        .prefer_socket(false)
        .tcp_port(port)
        .tcp_connect_timeout(Some(TIMEOUT))
        .db_name(settings.db.as_ref())
        .user(settings.user.clone().or_else(|| env::var("USER").ok()))
        .pass(settings.password.as_ref());
    if socket.is_none() {
        settings.check_authority(settings.host(), port, ask_for_tls)?;
    }
    let tls = SslOpts::default()
        .with_root_cert_path(settings.sslrootcert.clone())
        .with_danger_accept_invalid_certs(!mode.verifies())
        .with_danger_skip_domain_validation(mode != SslMode::VerifyFull);
    let secure = plain.clone().ssl_opts((mode != SslMode::Disable && socket.is_none()).then_some(tls));
    let connection = within_timeout(move || {
        let connected = match Conn::new(secure) {
            Err(mysql::Error::DriverError(DriverError::TlsNotSupported)) if mode == SslMode::Prefer => {
                Conn::new(plain)
            }
            other => other,
        };
        let mut connection = connected.map_err(explained)?;
        [FORMATS]
            .iter()
            .chain(&BEGIN)
            .try_for_each(|statement| connection.query_drop(statement))
            .map_err(explained)?;
        Ok(connection)
    });
    let connection = connection.map_err(|error| settings.cannot_connect(port, error))?;
    Ok(Mysql { connection: Box::new(connection), ending: Vec::new() })
}

/// Reads the server's greeting, and answers with the protocol's `SSLRequest`.
fn ask_for_tls(stream: &mut TcpStream) -> io::Result<()> {
    const CAPABILITIES: u32 = 0x0200 | 0x0800 | 0x8000; // Protocol 4.1, TLS and secure authentication.
    const UTF8MB4: u8 = 45;
    let mut header = [0; 4];
    stream.read_exact(&mut header)?;
    let length = u32::from_le_bytes([header[0], header[1], header[2], 0]);
    io::copy(&mut stream.take(length.into()), &mut io::sink())?;
    let (header, max_packet) = ([32, 0, 0, 1], (1_u32 << 24).to_le_bytes());
    stream.write_all(&[&header[..], &CAPABILITIES.to_le_bytes(), &max_packet, &[UTF8MB4], &[0; 23]].concat())
}

/// Reads inside the transaction that `connection` is in, or else in a new one.
pub(super) fn borrow<C: Queryable>(connection: &mut C) -> Result<Mysql<&mut C>> {
    const IN_TRANSACTION: u16 = 1568;
    let assign = |to: &str, from: &str| {
        format!("SET {}", VARIABLES.map(|name| format!("{to}{name} = {from}{name}")).join(", "))
    };
    connection.query_drop(assign("@crosscheck_", "@@session.")).map_err(explained)?;
    let mut borrowed = Mysql { connection, ending: vec![assign("@@session.", "@crosscheck_")] };
    borrowed.connection.query_drop(FORMATS).map_err(explained)?;
    match BEGIN.iter().try_for_each(|statement| borrowed.connection.query_drop(statement)) {
        Ok(()) => borrowed.ending.push("ROLLBACK".into()),
        Err(mysql::Error::MySqlError(refusal)) if refusal.code == IN_TRANSACTION => {}
        Err(error) => return Err(explained(error)),
    }
    Ok(borrowed)
}

impl<C: DerefMut<Target: Queryable + Sized>> Drop for Mysql<C> {
    fn drop(&mut self) {
        // If the connection is lost, the program's next use of it says so.
        self.ending.iter().for_each(|statement| _ = self.connection.query_drop(statement));
    }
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

impl<C: DerefMut<Target: Queryable + Sized>> Connection for Mysql<C> {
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
            let digits = declared.split(['(', ',']).nth(1).and_then(|digits| digits.parse::<u32>().ok());
            let is_long_decimal =
                base == "decimal" && !declared.contains(",0)") && digits > Some(f64::DIGITS);
            let (value, kind) = match base {
                _ if is_bool => (format!("({own} + 0)"), Type::Bool),
                "tinyint" | "smallint" | "mediumint" | "int" | "bigint" | "year" | "bit" => {
                    (format!("({own} + 0)"), Type::Int)
                }
                "decimal" if declared.contains(",0)") => (format!("({own} + 0)"), Type::Int),
                _ if is_long_decimal => (format!("({own} + 0)"), Type::Real),
                "decimal" | "double" => (format!("({own} + 0e0)"), Type::Real),
                "float" => (own, Type::Real),
                "date" | "datetime" | "timestamp" => (
                    format!("CASE WHEN MONTH({own}) > 0 AND DAYOFMONTH({own}) > 0 THEN {own} END"),
                    Type::Date,
                ),
                _ if GEOMETRIES.contains(&base) => {
                    (format!("CAST(CONVERT(ST_AsText({own}) USING utf8mb4) AS BINARY)"), Type::String)
                }
                _ if base.ends_with("blob") || base.ends_with("binary") || base == "vector" => {
                    (format!("CAST(LOWER(HEX({own})) AS BINARY)"), Type::String)
                }
                _ => (format!("CAST(CONVERT({own} USING utf8mb4) AS BINARY)"), Type::String),
            };
            let handling = match base {
                // To the database, a `float` of 0.1 is greater than 0.1.
                "float" => Handling::Ordered(kind),
                _ if is_long_decimal => Handling::Decimal,
                _ => Handling::Exact(kind),
            };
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
        for row in
            self.connection.exec_iter(sql, values.iter().map(bind).collect::<Vec<_>>()).map_err(explained)?
        {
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

    fn float(value: &str) -> String {
        format!("({value} + 0e0)")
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
