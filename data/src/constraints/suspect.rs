//! A check that fails or may fail, and the two ways to find its offenders: asking the source, and judging batches.

use super::judge::{Demand, Judge};
use super::report::Check;
use super::survey::Survey;
use crate::error::Result;
use crate::source::question::{Offenders, Rule};
use crate::source::traits::Source;
use crate::table::Table;
use crate::table::column::Column;
use crate::value::cell::Value;
use crate::value::kind::Type;

pub(super) struct Suspect {
    /// Its place among the checks.
    pub(super) check: usize,
    pub(super) demand: Demand,
    /// The places among the requests of its field, and of the others in a group or key.
    pub(super) fields: Vec<usize>,
    /// The share of the values that is enough, under `mostly`.
    pub(super) share: Option<f64>,
}

/// A judge, and the places in a batch of the columns that it looks at.
pub(super) struct Seat<'a> {
    pub(super) judge: Judge<'a>,
    pub(super) columns: Vec<usize>,
}

impl Suspect {
    /// The offenders, if they can be had without a scan.
    pub(super) fn ask(
        &self,
        source: &mut dyn Source,
        field: &str,
        check: &Check,
        surveys: &[Survey],
    ) -> Result<Option<Offenders>> {
        let (own, other) = (&surveys[self.fields[0]], self.fields.get(1).map(|other| &surveys[*other]));
        if self.fields.iter().any(|field| !surveys[*field].by_source) {
            return Ok(None);
        }
        let is_bool = |survey: &Survey| survey.summary.kind == Some(Type::Bool);
        match &self.demand {
            Demand::Rule(Rule::NotNull) => Ok(Some(Offenders::new(own.summary.nulls, []))),
            Demand::Rule(key @ Rule::UniqueWith(_)) => source.offenders(field, key),
            Demand::Null => {
                let example = own.summary.range.as_ref().map(|(min, _)| min.clone());
                Ok(Some(Offenders::new(own.summary.records - own.summary.nulls, example)))
            }
            Demand::Rule(Rule::Limit(_, limit)) if is_bool(own) && !matches!(limit, Value::Bool(_)) => {
                Ok(None)
            }
            Demand::Rule(_)
                if check.cause.is_some() || other.is_some_and(|other| is_bool(other) != is_bool(own)) =>
            {
                Ok(None)
            }
            Demand::Rule(rule) => source.offenders(field, rule),
            _ => Ok(None),
        }
    }
}

impl Seat<'_> {
    pub(super) fn verdicts(&self, table: &Table) -> Vec<Option<bool>> {
        let columns: Vec<&Column> = self.columns.iter().map(|place| &table.columns[*place]).collect();
        self.judge.verdicts(columns[0], &columns[1..])
    }

    pub(super) fn offenders(&self, table: &Table, verdicts: &[Option<bool>]) -> Offenders {
        let Some(first) = verdicts.iter().position(|verdict| *verdict == Some(false)) else {
            return Offenders::default();
        };
        let columns = self.columns.iter().map(|place| &table.columns[*place]);
        Offenders {
            count: verdicts.iter().filter(|verdict| **verdict == Some(false)).count() as u64,
            example: columns
                .filter(|column| !column.is_null(first))
                .map(|column: &Column| column.text(first).into())
                .collect(),
            record: Some(first as u64 + 1),
        }
    }
}
