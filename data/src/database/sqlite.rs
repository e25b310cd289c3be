//! SQLite, in which any column can hold any type: so the stored values decide how a column is read.

use std::fs::{self, File};
use std::ops::Deref;

use rusqlite::types::{Value as Stored, ValueRef};
use rusqlite::{ErrorCode, OpenFlags, params_from_iter};

use super::remote::{Each, Handling};
use super::settings::Settings;
use super::sql::{Column, Connection, Row};
use crate::error::{Error, Result};
use crate::value::cell::Value;
use crate::value::kind::Type;

/// A connection, and whether we began the transaction that it is in.
pub(super) struct Sqlite<C: Deref<Target = rusqlite::Connection>>(C, bool);

pub(super) fn connect(settings: &Settings) -> Result<Sqlite<Box<rusqlite::Connection>>> {
    let path = settings.db.as_deref().ok_or_else(|| Error::new("`db` must name the database file"))?;
    let cannot = |cause: &dyn std::fmt::Display| Error::new(format!("cannot open {path}: {cause}"));
    // SQLite would not say why a file cannot be opened.
    File::open(path).map_err(|error| cannot(&error))?;
    let open = |name: &str, flags| {
        let connection =
            rusqlite::Connection::open_with_flags(name, OpenFlags::SQLITE_OPEN_READ_ONLY | flags)?;
        connection.execute_batch("PRAGMA schema_version").and_then(|()| borrow(Box::new(connection)))
    };
    let opened = match open(path, OpenFlags::empty()) {
        // In WAL mode, even a reader makes files beside the database, unless it is told that nothing can change.
        Err(error)
            if matches!(error.sqlite_error_code(), Some(ErrorCode::CannotOpen | ErrorCode::ReadOnly)) =>
        {
            let real = fs::canonicalize(path)?.to_string_lossy().into_owned();
            let has = |ending| {
                fs::metadata(format!("{real}{ending}")).is_ok_and(|log| log.is_file() && log.len() > 0)
            };
            if let Some(ending) = ["-wal", "-journal"].into_iter().find(|ending| has(*ending)) {
                return Err(cannot(&format!(
                    "it has changes in {path}{ending}, which SQLite reads only in a folder that it may write to; copy both elsewhere"
                )));
            }
            let escaped: String = real.bytes().map(|byte| format!("%{byte:02x}")).collect();
            open(&format!("file:{escaped}?immutable=1"), OpenFlags::SQLITE_OPEN_URI)
        }
        other => other,
    };
    opened.map_err(|error| cannot(&error))
}

/// Reads inside the transaction that `connection` is in, or else in a new one.
pub(super) fn borrow<C: Deref<Target = rusqlite::Connection>>(connection: C) -> rusqlite::Result<Sqlite<C>> {
    let begins = connection.is_autocommit();
    if begins {
        connection.execute_batch("BEGIN")?;
    }
    Ok(Sqlite(connection, begins))
}

impl<C: Deref<Target = rusqlite::Connection>> Drop for Sqlite<C> {
    fn drop(&mut self) {
        // Not a rollback: a program that shares the connection may have written meanwhile.
        let _ = self.1.then(|| self.0.execute_batch("COMMIT"));
    }
}

impl<C: Deref<Target = rusqlite::Connection>> Connection for Sqlite<C> {
    const IN_ORDER: &str = " NOT INDEXED";

    fn columns(&mut self, table: &str) -> Result<Vec<Column>> {
        let declared: Vec<(String, String)> = {
            let statement = self.0.prepare(&format!("SELECT * FROM {table}")).map_err(explained)?;
            let describe = |column: rusqlite::Column<'_>| {
                (column.name().into(), column.decl_type().unwrap_or_default().to_uppercase())
            };
            statement.columns().map(describe).collect()
        };
        let is_utf8 = self.all("PRAGMA encoding", &[])?[0][0] == "UTF-8";
        // The plus keeps the declared type from converting what the column is compared with. The column's own
        // collation may be one that only the program which wrote it has.
        let binary = |name: &str| format!("(+{} COLLATE BINARY)", Self::quoted(name));
        // `length` stops at a zero byte.
        let census = |(name, _): &(String, String)| {
            format!(
                "group_concat(DISTINCT CASE typeof({0}) WHEN 'null' THEN NULL \
                 WHEN 'integer' THEN iif({0} IN (0, 1), 'bit', 'integer') \
                 WHEN 'text' THEN iif(instr({0}, char(0)), 'zero', 'text') ELSE typeof({0}) END)",
                binary(name)
            )
        };
        let sql =
            format!("SELECT {} FROM {table}", declared.iter().map(census).collect::<Vec<_>>().join(", "));
        let stored = self.all(&sql, &[])?.swap_remove(0);
        let column = |((name, declared), stored): ((String, String), Value<'_>)| {
            let stored = stored.to_string();
            let only = |kinds: &[&str]| stored.split_terminator(',').all(|kind| kinds.contains(&kind));
            let says = |words: &[&str]| words.iter().any(|word| declared.contains(word));
            let has_scale =
                declared.split_once(',').is_some_and(|(_, scale)| scale.trim_matches([' ', ')']) != "0");
            let own = binary(&name);
            let (value, handling) = if only(&["bit"]) && says(&["BOOL"]) {
                (own, Handling::Exact(Type::Bool))
            } else if only(&["bit", "integer"]) && !has_scale {
                (own, Handling::Exact(Type::Int))
            } else if only(&["bit", "integer", "real"]) {
                (format!("CAST({own} AS REAL)"), Handling::Exact(Type::Real))
            } else if only(&["blob"]) {
                (format!("lower(iif({own} IS NULL, NULL, hex({own})))"), Handling::Exact(Type::String))
            } else if !only(&["text", "zero"]) || says(&["DATE", "TIME", "BOOL"]) {
                (own, Handling::Untyped)
            } else if is_utf8 && only(&["text"]) {
                (own, Handling::Exact(Type::String))
            } else {
                (own, Handling::Fetched)
            };
            Column { name, value, handling }
        };
        Ok(declared.into_iter().zip(stored).map(column).collect())
    }

    fn query(&mut self, sql: &str, values: &[Value<'_>], each: Each<'_, Row>) -> Result<()> {
        let values = values.iter().map(|value| match (value, value.as_i64()) {
            (_, Some(int)) => Stored::Integer(int),
            (Value::Real(real), _) => Stored::Real(*real),
            _ => Stored::Text(value.to_string()),
        });
        let mut statement = self.0.prepare(sql).map_err(explained)?;
        let width = statement.column_count();
        let mut rows = statement.query(params_from_iter(values)).map_err(Error::new)?;
        while let Some(row) = rows.next().map_err(Error::new)? {
            each((0..width).map(|at| cell(row.get_ref_unwrap(at))).collect::<Result<_>>()?)?;
        }
        Ok(())
    }

    fn placeholder(number: usize, _kind: Type) -> String {
        format!("?{number}")
    }

    fn float(value: &str) -> String {
        format!("CAST({value} AS REAL)")
    }
}

fn explained(error: rusqlite::Error) -> Error {
    let message = error.to_string();
    if !["no such collation", "no query solution"].iter().any(|start| message.starts_with(start)) {
        return Error::new(error);
    }
    let start = message.split(" in SELECT").next().unwrap_or_default();
    Error::new(format!(
        "{start}: it cannot be read without a collation that only the program which wrote it has"
    ))
}

fn cell(stored: ValueRef<'_>) -> Result<Value<'static>> {
    Ok(match stored {
        ValueRef::Null => Value::Null,
        ValueRef::Integer(int) => int.into(),
        ValueRef::Real(real) => real.into(),
        ValueRef::Text(bytes) => {
            let invalid =
                |_| Error::new(format!("the text {:?} is not UTF-8", String::from_utf8_lossy(bytes)));
            str::from_utf8(bytes).map_err(invalid)?.to_owned().into()
        }
        ValueRef::Blob(bytes) => bytes.iter().map(|byte| format!("{byte:02x}")).collect::<String>().into(),
    })
}
