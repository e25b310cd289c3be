//! How the file behind some constraints was read, so that later files are read the same way.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use super::json::Json;
use crate::batch::Batch;
use crate::csv::sample::{DECIMAL_NOTE, DOUBT_NOTE};
use crate::error::{Error, Result};
use crate::source::question::{Offenders, Request, Rule, Summary};
use crate::source::traits::Source;
use crate::table::column::Origin;
use crate::value::layout::DateOrder;
use crate::value::number::Decimal;

/// Its key in a `.tdda` file. To tdda it is a comment.
pub(super) const KEY: &str = "#reading";

const MARKS: [(&str, Decimal); 3] = [(".", Decimal::Point), (",", Decimal::Comma), (".,", Decimal::Either)];
const ORDERS: [(&str, DateOrder); 2] =
    [("day-first", DateOrder::DayFirst), ("month-first", DateOrder::MonthFirst)];

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Conventions {
    pub(super) decimal: Option<Decimal>,
    pub(super) date_orders: Vec<(String, DateOrder)>,
}

impl Conventions {
    pub(super) fn date_order(&self, field: &str) -> Option<DateOrder> {
        self.date_orders.iter().find(|(name, _)| name == field).map(|(_, order)| *order)
    }

    pub(super) fn from_json(entries: &[(String, Json)]) -> Result<Conventions> {
        let mut read = Conventions::default();
        for (key, json) in entries.iter().filter(|(key, _)| !key.starts_with('#')) {
            match (key.as_str(), json) {
                ("decimal", _) => read.decimal = Some(named(&MARKS, json, key)?),
                ("date_order", Json::Object(fields)) => {
                    let order =
                        |(name, json): &(String, Json)| Ok((name.clone(), named(&ORDERS, json, key)?));
                    read.date_orders = fields.iter().map(order).collect::<Result<_>>()?;
                }
                _ => {
                    let expected = r#""decimal": "." or "date_order": {"FIELD": "day-first"}"#;
                    return Err(Error::new(format!("{KEY}: expected {expected}, but found {key:?}: {json}")));
                }
            }
        }
        Ok(read)
    }

    /// `None` if the file left no doubt.
    pub(super) fn to_json(&self) -> Option<Json> {
        let mut entries =
            Vec::from_iter(self.decimal.map(|decimal| ("decimal", Json::of(name(&MARKS, decimal)))));
        let orders = self.date_orders.iter().map(|(field, order)| (field, Json::of(name(&ORDERS, *order))));
        entries.extend((!self.date_orders.is_empty()).then(|| ("date_order", Json::object(orders))));
        (!entries.is_empty()).then(|| Json::object(entries))
    }
}

fn name<T: PartialEq>(all: &[(&'static str, T)], value: T) -> &'static str {
    all.iter().find(|(_, own)| *own == value).map_or("", |(name, _)| name)
}

fn named<T: Copy>(all: &[(&str, T)], json: &Json, key: &str) -> Result<T> {
    let found = all.iter().find(|(name, _)| matches!(json, Json::Scalar(value) if value == name));
    let (first, second) = (all[0].0, all[1].0);
    found.map(|(_, value)| *value).ok_or_else(|| {
        Error::invalid_constraint(KEY, key, format!("expected {first:?} or {second:?}, but found {json}"))
    })
}

/// A source whose CSV is read with a stored decimal mark, unless the user gave one.
pub(super) struct WithMark<'a> {
    source: &'a mut dyn Source,
    decimal: Option<Decimal>,
    /// Whether the file itself suggested the other mark.
    is_overruled: Arc<AtomicBool>,
}

impl<'a> WithMark<'a> {
    pub(super) fn new(source: &'a mut dyn Source, conventions: &Conventions) -> WithMark<'a> {
        WithMark { source, decimal: conventions.decimal, is_overruled: Arc::default() }
    }
}

impl Source for WithMark<'_> {
    fn fields(&mut self) -> Result<Vec<String>> {
        self.source.fields()
    }

    fn scan(&mut self, fields: &[&str], each: &mut dyn FnMut(Batch) -> Result<()>) -> Result<()> {
        let Some(decimal) = self.decimal else { return self.source.scan(fields, each) };
        self.source.scan(fields, &mut |batch| {
            let is_overruled = self.is_overruled.clone();
            each(batch.map(move |table| {
                let mut table = table?;
                for column in &mut table.columns {
                    if column.origin == (Origin::Csv { is_mark_given: false })
                        && column.untyped != Some(decimal)
                    {
                        let other_mark = column.decimal_marks()[usize::from(decimal == Decimal::Point)];
                        is_overruled.fetch_or(
                            other_mark && decimal != Decimal::Either && column.kind().is_number(),
                            Relaxed,
                        );
                        column.set_decimal(decimal);
                    }
                }
                Ok(table)
            }))
        })
    }

    fn summarize(&mut self, requests: &[Request]) -> Result<Vec<Option<Summary>>> {
        self.source.summarize(requests)
    }

    fn offenders(&mut self, field: &str, rule: &Rule) -> Result<Option<Offenders>> {
        self.source.offenders(field, rule)
    }

    fn notes(&self) -> Vec<String> {
        let mut notes = self.source.notes();
        notes.retain(|note| self.decimal.is_none() || !note.starts_with(DOUBT_NOTE));
        if let Some(decimal) = self.decimal.filter(|_| self.is_overruled.load(Relaxed)) {
            notes.retain(|note| !note.starts_with(DECIMAL_NOTE));
            notes.push(format!(
                "numbers are read with the decimal mark {:?}, as the constraints say, though this file may have the other; --decimal overrides it",
                name(&MARKS, decimal)
            ));
        }
        notes
    }

    fn hidden_fields(&mut self) -> Result<Vec<String>> {
        self.source.hidden_fields()
    }
}
