//! Finding the constraints that data satisfies.

use super::conventions::{Conventions, WithMark};
use super::model::{Constraint, Constraints, Limit, Sign};
use super::reading::Reading;
use super::survey::survey;
use crate::error::Result;
use crate::rexpy;
use crate::source::question::{Duplicates, Request, Summary};
use crate::source::traits::Source;
use crate::value::cell::Value;
use crate::value::kind::Type;
use crate::value::layout::DateOrder;
use crate::value::number::Decimal;

/// Text with no more distinct values than this is a set of categories.
const MAX_CATEGORIES: usize = 20;

/// How to discover constraints.
///
/// ```
/// use crosscheck_data::Table;
/// use crosscheck_data::constraints::{self, Discoverer};
///
/// // These two options are what the `discover` command adds.
/// let discoverer = Discoverer::new().min_records(true).keep_reading(true);
/// let rules = discoverer.discover(&Table::from_csv("town,rain\nOban,1.5\n")?)?;
///
/// assert!(!constraints::verify(&Table::from_csv("town,rain\n")?, &rules)?.passed());
/// # Ok::<(), crosscheck_data::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Discoverer {
    rex: bool,
    date_order: Option<DateOrder>,
    min_records: bool,
    keep_reading: bool,
    conventions: Conventions,
}

impl Discoverer {
    /// The defaults: no regexes.
    pub fn new() -> Discoverer {
        Discoverer::default()
    }

    /// Whether to infer regexes for text. This holds each field's distinct values in memory.
    pub fn rex(self, rex: bool) -> Discoverer {
        Discoverer { rex, ..self }
    }

    /// How to read dates like `01/02/2020`. By default a day above 12 must settle it, or they are text.
    pub fn date_order(self, order: DateOrder) -> Discoverer {
        Discoverer { date_order: Some(order), ..self }
    }

    /// Whether to require at least one record, if there is one. Otherwise a header with no rows passes.
    pub fn min_records(self, min_records: bool) -> Discoverer {
        Discoverer { min_records, ..self }
    }

    /// Whether to keep a CSV file's decimal mark and order of day and month, so that later files are read alike.
    pub fn keep_reading(self, keep_reading: bool) -> Discoverer {
        Discoverer { keep_reading, ..self }
    }

    /// Reads the source as a verification against `constraints` would.
    #[doc(hidden)]
    pub fn reading_as(self, constraints: &Constraints) -> Discoverer {
        Discoverer { conventions: constraints.conventions.clone(), ..self }
    }

    /// The tightest constraints that `source` satisfies.
    pub fn discover(&self, mut source: impl Source) -> Result<Constraints> {
        self.run(&mut WithMark::new(&mut source, &self.conventions))
    }

    fn run(&self, source: &mut dyn Source) -> Result<Constraints> {
        let values = if self.rex { usize::MAX } else { MAX_CATEGORIES };
        let request = |field: String| Request {
            date_order: self.date_order.or(self.conventions.date_order(&field)),
            field,
            discovering: true,
            values,
            duplicates: Duplicates::Any,
            ..Request::default()
        };
        let requests: Vec<Request> = source.fields()?.into_iter().map(request).collect();
        let surveys = survey(source, &requests)?;
        let mut found = Constraints::new();
        (found.allowed_fields, found.required_fields) = (Some(Vec::new()), Some(vec!["*".into()]));
        found.notes = source.notes();
        found.min_records =
            surveys.first().filter(|first| self.min_records && first.summary.records > 0).map(|_| 1);
        for (request, survey) in requests.into_iter().zip(surveys) {
            if self.keep_reading {
                let kept = &mut found.conventions;
                kept.decimal = Decimal::join(kept.decimal, survey.decimal);
                if let Reading::Date(layout) = survey.reading {
                    kept.date_orders.extend(layout.date_order().map(|order| (request.field.clone(), order)));
                }
            }
            found.notes.extend(survey.note);
            found.fields.push((request.field, self.constraints(survey.summary)));
        }
        Ok(found)
    }

    fn constraints(&self, summary: Summary) -> Vec<Constraint> {
        let (kind, mut found) = (summary.kind, Vec::new());
        found.extend(kind.map(|kind| Constraint::Type(vec![kind])));
        if let Some((min, max)) = summary.range.filter(|_| kind != Some(Type::String)) {
            // JSON has no infinity, and such a limit says nothing.
            let limit = |value: &Value<'static>| {
                (!matches!(value, Value::Real(real) if real.is_infinite()))
                    .then(|| Limit::fuzzy(value.clone().simplified()))
            };
            found.extend(
                [limit(&min).map(Constraint::Min), limit(&max).map(Constraint::Max)].into_iter().flatten(),
            );
            let holds = |sign: &Sign| {
                let holds_of = |value: &Value<'_>| {
                    sign.relation().zip(value.partial_cmp(&0)).is_some_and(|(is, order)| is.holds(order))
                };
                holds_of(&min) && holds_of(&max)
            };
            found.extend(Sign::ALL.into_iter().find(holds).map(Constraint::Sign));
        }
        if let Some((min, max)) = summary.lengths.filter(|_| kind == Some(Type::String)) {
            found.extend([Constraint::MinLength(min), Constraint::MaxLength(max)]);
        }
        found.extend(
            (summary.nulls < 2 && summary.records > 0).then_some(Constraint::MaxNulls(summary.nulls)),
        );
        let unique = matches!(kind, Some(Type::Int | Type::String))
            && summary.records - summary.nulls > 1
            && summary.duplicates.is_empty();
        found.extend(unique.then_some(Constraint::NoDuplicates));
        if let Some(mut values) = summary.values.filter(|_| kind == Some(Type::String)) {
            let rex =
                self.rex.then(|| Constraint::Rex(rexpy::infer(values.iter().filter_map(Value::as_str))));
            if !unique && values.len() <= MAX_CATEGORIES {
                values.sort_by(|a, b| a.as_str().cmp(&b.as_str()));
                found.push(Constraint::AllowedValues(values));
            }
            found.extend(rex);
        }
        found
    }
}
