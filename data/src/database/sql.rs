//! The queries that all SQL databases share. Names in them are quoted, and values are bound.

use super::remote::{Each, Engine, Field, Handling, Test, far_date};
use crate::error::{Error, Result};
use crate::source::question::{Offenders, Summary};
use crate::value::cell::{Value, parse_decimal};
use crate::value::kind::Type;
use crate::value::number::{self, Style};

pub(super) type Row = Vec<Value<'static>>;

/// A read-only view of one database at one moment, and its dialect.
pub(super) trait Connection {
    const QUOTE: &str = "\"";
    /// Follows a table's name to have its rows in their stored order.
    const IN_ORDER: &str = "";

    /// A statement after which each scan gives the rows in the same order.
    const KEEP_ORDER: Option<&str> = None;

    fn columns(&mut self, table: &str) -> Result<Vec<Column>>;

    /// Streams the rows. A cell may come as its text.
    fn query(&mut self, sql: &str, values: &[Value<'_>], each: Each<'_, Row>) -> Result<()>;

    /// Stands for a bound value, the `number`th from 1.
    fn placeholder(number: usize, kind: Type) -> String;

    /// The length in code points of a text column's `value`.
    fn length(value: &str) -> String {
        format!("length({value})")
    }

    /// The float nearest to a decimal.
    fn float(value: &str) -> String;

    /// `value` in a form that `query` can fetch.
    fn fetched(value: &str) -> String {
        value.to_owned()
    }

    /// What to group a text column's `value` by, given its greatest length.
    fn group_key(value: &str, _longest: u64) -> String {
        value.to_owned()
    }

    fn quoted(name: &str) -> String {
        format!("{0}{1}{0}", Self::QUOTE, name.replace(Self::QUOTE, &Self::QUOTE.repeat(2)))
    }

    fn all(&mut self, sql: &str, values: &[Value<'_>]) -> Result<Vec<Row>> {
        let mut rows = Vec::new();
        self.query(sql, values, &mut |row| {
            rows.push(row);
            Ok(())
        })
        .map(|()| rows)
    }
}

pub(super) struct Column {
    pub(super) name: String,
    /// Its value: booleans as 0 and 1, NaN as null, and text under a collation by code point.
    pub(super) value: String,
    pub(super) handling: Handling,
}

pub(super) struct Sql<C> {
    connection: C,
    table: String,
    columns: Vec<Column>,
    longest: Vec<u64>,
}

pub(super) fn open<C: Connection>(
    table: &str,
    default_schema: Option<&String>,
    connect: impl FnOnce() -> Result<C>,
) -> Result<(Sql<C>, Vec<Field>)> {
    let (schema, name) = split(table)?;
    let parts: Vec<String> =
        schema.iter().chain(default_schema).take(1).chain([&name]).map(|part| C::quoted(part)).collect();
    let (mut connection, table) = (connect()?, parts.join("."));
    let columns = connection.columns(&table)?;
    let fields =
        columns.iter().map(|column| Field { name: column.name.clone(), handling: column.handling }).collect();
    Ok((Sql { connection, table, longest: vec![0; columns.len()], columns }, fields))
}

/// `[schema.]table`, where a part that holds a dot is in double quotes.
fn split(text: &str) -> Result<(Option<String>, String)> {
    let mut is_quoted = false;
    let parts = text.split(|c| {
        is_quoted ^= c == '"';
        c == '.' && !is_quoted
    });
    let unquoted = |part: &str| match part.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(inner) => inner.replace("\"\"", "\""),
        None => part.to_owned(),
    };
    match &parts.map(unquoted).collect::<Vec<_>>()[..] {
        [table] if !table.is_empty() => Ok((None, table.clone())),
        [schema, table] if !schema.is_empty() && !table.is_empty() => {
            Ok((Some(schema.clone()), table.clone()))
        }
        _ => Err(Error::new(
            "expected `table` or `schema.table`; put a name that holds a dot in double quotes",
        )),
    }
}

impl Column {
    fn read(&self, cell: Value<'static>) -> Result<Value<'static>> {
        let Some(kind) = self.handling.kind() else { return Ok(cell) };
        let value = match (kind, &cell) {
            (_, Value::Null) | (Type::String, Value::String(_)) => return Ok(cell),
            (Type::Bool, _) => Some(Value::Bool(count(&cell)? != 0)),
            (Type::Int, Value::String(text)) => number::value(text, Style::default()).map(Value::into_owned),
            (Type::Real, Value::String(text)) if self.handling == Handling::Decimal => {
                parse_decimal(text).map(Value::into_owned)
            }
            (Type::Real, Value::String(text)) => text.parse::<f64>().ok().map(Value::from),
            (Type::Date, Value::String(text)) => {
                Some(Value::Date(text.parse().map_err(|_| far_date(&self.name, text))?))
            }
            _ => Some(cell.clone()),
        };
        let unreadable =
            || Error::new(format!("the field {:?} holds `{cell}`, which is no {kind}", self.name));
        value.filter(|value| value.kind() == Some(kind)).ok_or_else(unreadable)
    }
}

/// A sum of no rows is null.
fn count(cell: &Value<'_>) -> Result<u64> {
    if cell.is_null() { Ok(0) } else { cell.to_string().parse().map_err(Error::new) }
}

impl<C: Connection> Sql<C> {
    fn select(outputs: &[impl AsRef<str>], from: &str) -> String {
        let outputs: Vec<String> = outputs.iter().map(|output| C::fetched(output.as_ref())).collect();
        format!("SELECT {} FROM {from}", outputs.join(", "))
    }

    fn one(&mut self, outputs: &[impl AsRef<str>], from: &str, values: &[Value<'_>]) -> Result<Row> {
        let row = self.connection.all(&Self::select(outputs, from), values)?.pop();
        row.ok_or_else(|| Error::new("the table changed while it was being read"))
    }

    /// What follows `FROM` to give a row for each value that occurs at least `times`.
    fn grouped(&self, fields: &[usize], times: u64) -> String {
        let parts = |field: &usize| {
            let value = &self.columns[*field].value;
            (format!("{value} IS NOT NULL"), C::group_key(value, self.longest[*field]))
        };
        let (present, keys): (Vec<_>, Vec<_>) = fields.iter().map(parts).unzip();
        let (present, keys) = (present.join(" AND "), keys.join(", "));
        format!("{} WHERE {present} GROUP BY {keys} HAVING COUNT(*) >= {times}", self.table)
    }

    /// The records that share the values of `fields` with another.
    fn repeated(&mut self, fields: &[usize]) -> Result<Offenders> {
        let groups = self.grouped(fields, 2);
        let count = count(
            &self.one(&["SUM(n)"], &format!("(SELECT COUNT(*) AS n FROM {groups}) repeated"), &[])?[0],
        )?;
        let outputs = fields.iter().map(|field| format!("MIN({})", self.columns[*field].value)).collect();
        self.with_example(count, fields, outputs, &groups, &[])
    }

    /// `count` offenders, with the `outputs` for `fields` in the first row of `from`.
    fn with_example(
        &mut self,
        count: u64,
        fields: &[usize],
        outputs: Vec<String>,
        from: &str,
        bound: &[Value<'_>],
    ) -> Result<Offenders> {
        if count == 0 {
            return Ok(Offenders::default());
        }
        let row = self.one(&outputs, &format!("{from} LIMIT 1"), bound)?;
        let example = fields.iter().zip(row).map(|(field, cell)| self.columns[*field].read(cell));
        Ok(Offenders::new(count, example.collect::<Result<Vec<_>>>()?))
    }
}

impl<C: Connection> Engine for Sql<C> {
    fn totals(&mut self, fields: &[usize]) -> Result<Vec<Summary>> {
        let mut outputs = vec!["COUNT(*)".to_owned()];
        for Column { value, handling, .. } in fields.iter().map(|field| &self.columns[*field]) {
            let length =
                if handling.kind() == Some(Type::String) { C::length(value) } else { "0".to_owned() };
            outputs.push(format!("COUNT({value})"));
            outputs.extend(
                [value, &length].into_iter().flat_map(|of| [format!("MIN({of})"), format!("MAX({of})")]),
            );
        }
        let row = self.one(&outputs, &self.table.clone(), &[])?;
        let records = count(&row[0])?;
        let summary = |(field, [present, min, max, shortest, longest]): (&usize, &[Value<'static>; 5])| {
            let column = &self.columns[*field];
            self.longest[*field] = count(longest)?;
            Ok(Summary {
                records,
                nulls: records - count(present)?,
                range: Some((column.read(min.clone())?, column.read(max.clone())?))
                    .filter(|_| !min.is_null()),
                lengths: Some((count(shortest)?, count(longest)?))
                    .filter(|_| column.handling.kind() == Some(Type::String)),
                ..Summary::default()
            })
        };
        fields.iter().zip(row[1..].as_chunks().0).map(summary).collect()
    }

    fn groups(
        &mut self,
        field: usize,
        times: u64,
        limit: Option<usize>,
        each: Each<'_, (Value<'static>, u64)>,
    ) -> Result<()> {
        let column = &self.columns[field];
        let from =
            self.grouped(&[field], times) + &limit.map(|limit| format!(" LIMIT {limit}")).unwrap_or_default();
        let sql = Self::select(&[&format!("MIN({})", column.value), "COUNT(*)"], &from);
        self.connection.query(&sql, &[], &mut |mut row| {
            let times = count(&row[1])?;
            each((column.read(row.swap_remove(0))?, times))
        })
    }

    fn offenders(&mut self, field: usize, test: &Test) -> Result<Offenders> {
        let (value, mut shown, mut bound) = (self.columns[field].value.clone(), vec![field], Vec::new());
        let value = if self.columns[field].handling == Handling::Decimal && test.has_floats() {
            C::float(&value)
        } else {
            value
        };
        let mut bind = |value: &Value<'static>| {
            bound.push(match value {
                Value::Bool(bit) => Value::from(u8::from(*bit)),
                Value::Date(date) => {
                    Value::Date(crate::value::timestamp::Timestamp::from_unix(date.unix().0, date.unix().1))
                }
                other => other.clone(),
            });
            C::placeholder(bound.len(), bound[bound.len() - 1].kind().unwrap_or(Type::String))
        };
        // Each is null for a null, which therefore never offends.
        let holds = match test {
            Test::Limit(relation, limit) => format!("{value} {} {}", relation.symbol(), bind(limit)),
            Test::Length(relation, length) => {
                format!("{} {} {}", C::length(&value), relation.symbol(), bind(&(*length).into()))
            }
            Test::OneOf(values) if values.is_empty() => format!("{value} IS NULL"),
            Test::OneOf(values) => {
                format!("{value} IN ({})", values.iter().map(bind).collect::<Vec<_>>().join(", "))
            }
            Test::Whole => format!("{value} = ROUND({value}) AND ABS({value}) <= {:e}", f64::MAX),
            Test::Field(relation, other) => {
                shown.push(*other);
                format!("{value} {} {}", relation.symbol(), self.columns[*other].value)
            }
            Test::Unique(others) => return self.repeated(&[&[field], &others[..]].concat()),
        };
        let from = format!("{} WHERE NOT ({holds})", self.table);
        let count = count(&self.one(&["COUNT(*)"], &from, &bound)?[0])?;
        let outputs = shown.iter().map(|field| self.columns[*field].value.clone()).collect();
        self.with_example(count, &shown, outputs, &from, &bound)
    }

    fn rows(&mut self, fields: &[usize], each: Each<'_, Row>) -> Result<()> {
        C::KEEP_ORDER.iter().try_for_each(|statement| self.connection.all(statement, &[]).map(drop))?;
        let columns: Vec<&Column> = fields.iter().map(|field| &self.columns[*field]).collect();
        let outputs: Vec<&str> = columns.iter().map(|column| column.value.as_str()).collect();
        self.connection.query(
            &Self::select(&outputs, &format!("{}{}", self.table, C::IN_ORDER)),
            &[],
            &mut |row| {
                each(columns.iter().zip(row).map(|(column, cell)| column.read(cell)).collect::<Result<_>>()?)
            },
        )
    }
}
