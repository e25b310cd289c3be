//! SQLite, in which any column can hold any type: so the stored values decide how a column is read.

use std::fs::File;

use rusqlite::types::{Value as Stored, ValueRef};
use rusqlite::{OpenFlags, params_from_iter};

use super::Settings;
use super::remote::{Each, Handling};
use super::sql::{Column, Connection, Row};
use crate::{Error, Result, Type, Value};

pub(super) struct Sqlite(rusqlite::Connection);

pub(super) fn connect(settings: &Settings) -> Result<Sqlite> {
    let path = settings.db.as_deref().ok_or_else(|| Error::new("`db` must name the database file"))?;
    let cannot = |cause: &dyn std::fmt::Display| Error::new(format!("cannot open {path}: {cause}"));
    // SQLite would not say why a file cannot be opened.
    File::open(path).map_err(|error| cannot(&error))?;
    let open = || {
        let connection = rusqlite::Connection::open_with_flags(path, OpenFlags::SQLITE_OPEN_READ_ONLY)?;
        connection.execute_batch("PRAGMA schema_version; BEGIN").map(|()| connection)
    };
    open().map(Sqlite).map_err(|error| cannot(&error))
}

impl Connection for Sqlite {
    const IN_ORDER: &str = " NOT INDEXED";

    fn columns(&mut self, table: &str) -> Result<Vec<Column>> {
        let declared: Vec<(String, String)> = {
            let statement = self.0.prepare(&format!("SELECT * FROM {table}")).map_err(Error::new)?;
            let describe = |column: rusqlite::Column<'_>| {
                (column.name().into(), column.decl_type().unwrap_or_default().to_uppercase())
            };
            statement.columns().map(describe).collect()
        };
        let is_utf8 = self.all("PRAGMA encoding", &[])?[0][0] == "UTF-8";
        // `length` stops at a zero byte.
        let census = |(name, _): &(String, String)| {
            format!(
                "group_concat(DISTINCT CASE typeof({0}) WHEN 'null' THEN NULL \
                 WHEN 'integer' THEN iif({0} IN (0, 1), 'bit', 'integer') \
                 WHEN 'text' THEN iif(instr({0}, char(0)), 'zero', 'text') ELSE typeof({0}) END)",
                Self::quoted(name)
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
            // The plus keeps the declared type from converting what the column is compared with.
            let own = format!("+{}", Self::quoted(&name));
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
                (format!("({own} COLLATE BINARY)"), Handling::Exact(Type::String))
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
        let mut statement = self.0.prepare(sql).map_err(Error::new)?;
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
