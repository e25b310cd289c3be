//! Answers the questions of [`Source`] with as few records fetched as it can, whatever the database.

use foldhash::HashMap;

use crate::batch::Batch;
use crate::constraints::rex::compile;
use crate::error::{Error, Result};
use crate::source::question::{Duplicates, Offenders, Relation, Request, Rule, Summary};
use crate::source::traits::Source;
use crate::table::Table;
use crate::table::column::Column;
use crate::value::cell::Value;
use crate::value::kind::Type;

/// How many fields one query aggregates. Each takes up to five of its columns.
const FIELDS_PER_QUERY: usize = 100;
/// How many values one query binds.
const MAX_LISTED: usize = 1000;
const MAX_LISTED_BYTES: usize = 1 << 20;
const CELLS_PER_BATCH: usize = 1 << 16;

pub(super) struct Field {
    pub(super) name: String,
    pub(super) handling: Handling,
}

/// Who can do the work on a field.
#[derive(Clone, Copy, PartialEq)]
#[allow(dead_code, reason = "each driver uses only some")]
pub(super) enum Handling {
    /// The database orders and compares its values exactly as we do.
    Exact(Type),
    /// The same for decimals, of which every digit counts, except against a float.
    Decimal,
    /// It orders them as we do, but would compare them with a limit differently.
    Ordered(Type),
    /// Its values are fetched.
    Fetched,
    /// Its values are fetched, and read as the cells of a CSV file are.
    Untyped,
}

/// A rule in a form that every database can test exactly. Its values have the field's own type.
pub(super) enum Test {
    Limit(Relation, Value<'static>),
    Length(Relation, u64),
    OneOf(Vec<Value<'static>>),
    Whole,
    /// With the places of the other fields of the key, if any.
    Unique(Vec<usize>),
    /// With the place of the other field.
    Field(Relation, usize),
}

impl Test {
    pub(super) fn has_floats(&self) -> bool {
        match self {
            Test::Limit(_, limit) => matches!(limit, Value::Real(_)),
            Test::OneOf(values) => matches!(values.first(), Some(Value::Real(_))),
            _ => false,
        }
    }
}

pub(super) type Each<'a, T> = &'a mut dyn FnMut(T) -> Result<()>;

/// What a database must do. Fields are given by their places.
pub(super) trait Engine {
    /// The counts, the range and for text the lengths of each field.
    fn totals(&mut self, fields: &[usize]) -> Result<Vec<Summary>>;

    /// Up to `limit` distinct values that occur at least `times`, each with its count.
    fn groups(
        &mut self,
        field: usize,
        times: u64,
        limit: Option<usize>,
        each: Each<'_, (Value<'static>, u64)>,
    ) -> Result<()>;

    fn offenders(&mut self, field: usize, test: &Test) -> Result<Offenders>;

    fn rows(&mut self, fields: &[usize], each: Each<'_, Vec<Value<'static>>>) -> Result<()>;

    fn notes(&self) -> Vec<String> {
        Vec::new()
    }
}

struct Remote<E> {
    name: String,
    engine: E,
    fields: Vec<Field>,
    places: HashMap<String, usize>,
    /// What `totals` found, by place.
    known: HashMap<usize, Summary>,
}

pub(super) fn source<'a>(
    name: String,
    opened: Result<(impl Engine + 'a, Vec<Field>)>,
) -> Result<Box<dyn Source + 'a>> {
    let (engine, fields) = opened.map_err(|error| error.in_file(&name))?;
    let places = fields.iter().map(|field| field.name.clone()).zip(0..).collect();
    Ok(Box::new(Remote { name, engine, fields, places, known: HashMap::default() }))
}

impl<E: Engine> Remote<E> {
    fn place(&self, field: &str) -> Result<usize> {
        self.places.get(field).copied().ok_or_else(|| Error::new(format!("there is no field {field:?}")))
    }

    fn summaries(&mut self, requests: &[Request]) -> Result<Vec<Option<Summary>>> {
        let places =
            requests.iter().map(|request| self.place(request.field())).collect::<Result<Vec<_>>>()?;
        let is_wanted =
            |place: &usize| self.fields[*place].handling.kind().is_some() && !self.known.contains_key(place);
        for chunk in places.iter().copied().filter(is_wanted).collect::<Vec<_>>().chunks(FIELDS_PER_QUERY) {
            self.known.extend(chunk.iter().copied().zip(self.engine.totals(chunk)?));
        }
        requests.iter().zip(places).map(|(request, place)| self.summary(request, place)).collect()
    }

    fn summary(&mut self, request: &Request, place: usize) -> Result<Option<Summary>> {
        let Some(kind) = self.fields[place].handling.kind() else { return Ok(None) };
        let mut summary = Summary { kind: Some(kind), ..self.known[&place].clone() };
        summary
            .range
            .iter()
            .flat_map(|(min, max)| [min, max])
            .try_for_each(|end| check_year(request.field(), end))?;
        let mut list = |times, limit| {
            let mut found = Vec::new();
            self.engine
                .groups(place, times, limit, &mut |group| {
                    found.push(group);
                    Ok(())
                })
                .map(|()| found)
        };
        let most = request.values(kind);
        let all =
            (most > 0).then(|| list(1, most.checked_add(1))).transpose()?.filter(|all| all.len() <= most);
        let repeated = match (request.duplicates(kind), &all) {
            (Duplicates::None, _) => Vec::new(),
            (_, Some(all)) => all.iter().filter(|(_, count)| *count > 1).cloned().collect(),
            (Duplicates::Any, None) => list(2, Some(1))?,
            (Duplicates::All, None) => list(2, None)?,
        };
        let values =
            |groups: Vec<(Value<'static>, u64)>| groups.into_iter().map(|(value, _)| value).collect();
        (summary.values, summary.duplicates) = (all.map(values), values(repeated));
        Ok(Some(summary))
    }

    fn blame(&mut self, field: &str, rule: &Rule) -> Result<Option<Offenders>> {
        let place = self.place(field)?;
        let (handling, is_decimal) =
            (self.fields[place].handling, self.fields[place].handling == Handling::Decimal);
        let Some(kind) = handling.kind() else { return Ok(None) };
        // Against a decimal, a whole number is compared exactly and a float as a float.
        let suited = |value: &Value<'static>, kind| {
            suited(value, if is_decimal && value.kind() == Some(Type::Int) { Type::Int } else { kind })
        };
        let test = match rule {
            Rule::Unique => Some(Test::Unique(Vec::new())),
            Rule::UniqueWith(others) => {
                let others = others.iter().map(|other| self.place(other)).collect::<Result<Vec<_>>>()?;
                others
                    .iter()
                    .all(|other| self.fields[*other].handling.kind().is_some())
                    .then_some(Test::Unique(others))
            }
            _ if matches!(handling, Handling::Ordered(_)) => None,
            Rule::OneOf(values)
                if is_decimal && values.iter().any(|value| value.kind() != values[0].kind()) =>
            {
                None
            }
            Rule::Limit(relation, limit) => {
                suited(&rounded(limit, *relation, kind), kind).map(|it| Test::Limit(*relation, it))
            }
            Rule::Length(relation, length) => {
                (*length <= i64::MAX as u64).then_some(Test::Length(*relation, *length))
            }
            Rule::OneOf(values)
                if values.len() <= MAX_LISTED
                    && values.iter().filter_map(Value::as_str).map(str::len).sum::<usize>()
                        <= MAX_LISTED_BYTES =>
            {
                values.iter().map(|value| suited(value, kind)).collect::<Option<_>>().map(Test::OneOf)
            }
            Rule::Whole => Some(Test::Whole),
            Rule::Field(relation, other) => {
                let other = self.place(other)?;
                let is_alike = self.fields[other].handling == handling
                    || self.fits_a_float(place) && self.fits_a_float(other);
                is_alike.then_some(Test::Field(*relation, other))
            }
            // Each database has regexes of its own, so ours judge the distinct values.
            Rule::Matches(patterns) => {
                let (regex, mut found) = (compile(patterns)?, Offenders::default());
                self.engine.groups(place, 1, None, &mut |(value, count)| {
                    if !value.as_str().is_some_and(|text| regex.is_match(text)) {
                        found.count += count;
                        found.example.resize_with(1, || value.to_string());
                    }
                    Ok(())
                })?;
                return Ok(Some(found));
            }
            Rule::OneOf(_) | Rule::NotNull => None,
        };
        test.map(|test| self.engine.offenders(place, &test)).transpose()
    }

    /// Whether the field's values are numbers that stay what they are when compared as floats.
    fn fits_a_float(&self, place: usize) -> bool {
        let range = self.known.get(&place).and_then(|summary| summary.range.as_ref());
        match self.fields[place].handling {
            Handling::Exact(Type::Int) => {
                range.is_some_and(|(min, max)| *min >= -(1i64 << 53) && *max <= 1i64 << 53)
            }
            other => other == Handling::Exact(Type::Real),
        }
    }

    fn fetch(&mut self, names: &[&str], each: Each<'_, Batch>) -> Result<()> {
        let places = names.iter().map(|name| self.place(name)).collect::<Result<Vec<_>>>()?;
        if places.is_empty() {
            return Ok(());
        }
        let total = self.known.values().next().map(|summary| summary.records);
        let (mut columns, mut done) = (vec![Vec::new(); places.len()], 0);
        let mut flush = |columns: &mut Vec<Vec<Value<'static>>>| {
            done += columns[0].len() as u64;
            let column = |(place, values): (&usize, &mut Vec<Value<'static>>)| match &self.fields[*place] {
                Field { name, handling: Handling::Untyped } => {
                    Column::parse(name, values.drain(..).map(|it| it.to_string()))
                }
                Field { name, .. } => Column::new(name, values.drain(..)),
            };
            let batch = Batch::from(Table::of(places.iter().zip(columns).map(column).collect()));
            each(if let Some(total) = total { batch.with_progress(done, total) } else { batch })
        };
        self.engine.rows(&places, &mut |row| {
            names.iter().zip(&row).try_for_each(|(name, value)| check_year(name, value))?;
            columns.iter_mut().zip(row).for_each(|(column, value)| column.push(value));
            if columns[0].len() * columns.len() >= CELLS_PER_BATCH { flush(&mut columns) } else { Ok(()) }
        })?;
        if columns[0].is_empty() { Ok(()) } else { flush(&mut columns) }
    }
}

impl<E: Engine> Source for Remote<E> {
    fn fields(&mut self) -> Result<Vec<String>> {
        Ok(self.fields.iter().map(|field| field.name.clone()).collect())
    }

    fn scan(&mut self, fields: &[&str], each: Each<'_, Batch>) -> Result<()> {
        self.fetch(fields, each).map_err(|error| error.in_file(&self.name))
    }

    fn summarize(&mut self, requests: &[Request]) -> Result<Vec<Option<Summary>>> {
        self.summaries(requests).map_err(|error| error.in_file(&self.name))
    }

    fn offenders(&mut self, field: &str, rule: &Rule) -> Result<Option<Offenders>> {
        self.blame(field, rule).map_err(|error| error.in_file(&self.name))
    }

    fn notes(&self) -> Vec<String> {
        self.engine.notes()
    }
}

impl Handling {
    /// The type, if the database can aggregate the field.
    pub(super) fn kind(self) -> Option<Type> {
        match self {
            Handling::Exact(kind) | Handling::Ordered(kind) => Some(kind),
            Handling::Decimal => Some(Type::Real),
            Handling::Fetched | Handling::Untyped => None,
        }
    }
}

/// A `.tdda` file cannot hold a date outside the years 0 to 9999.
fn check_year(field: &str, value: &Value<'_>) -> Result<()> {
    match value {
        Value::Date(date) if !date.has_four_digit_year() => Err(far_date(field, date)),
        _ => Ok(()),
    }
}

pub(super) fn far_date(field: &str, date: &dyn std::fmt::Display) -> Error {
    Error::new(format!("the field {field:?} holds `{date}`, which is not a date in the years 1 to 9999"))
}

/// For whole numbers, the whole limit that lets the same ones pass.
fn rounded(limit: &Value<'static>, relation: Relation, kind: Type) -> Value<'static> {
    match (kind, limit, relation) {
        (Type::Int, Value::Real(real), Relation::Gte | Relation::Lt) => Value::Real(real.ceil()),
        (Type::Int, Value::Real(real), Relation::Lte | Relation::Gt) => Value::Real(real.floor()),
        _ => limit.clone(),
    }
}

/// The equal value of type `kind`, if every database can hold it.
fn suited(value: &Value<'static>, kind: Type) -> Option<Value<'static>> {
    let own = match (kind, value) {
        (_, Value::Decimal(_)) => return None,
        (Type::Int, _) => Value::from(value.as_i64().or_else(|| Some(value.as_f64()? as i64))?),
        (Type::Real, _) => Value::Real(value.as_f64().filter(|real| real.is_finite())?),
        (Type::Date, Value::Date(date)) if date.unix().1 % 1_000_000 != 0 => return None,
        (Type::String, Value::String(text)) if text.contains('\0') => return None,
        _ => value.clone(),
    };
    (own == *value && own.kind() == Some(kind)).then_some(own)
}
