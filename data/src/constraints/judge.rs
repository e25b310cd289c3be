//! Judging single cells: which records are to blame for a constraint.

use std::borrow::Cow;
use std::sync::OnceLock;

use foldhash::HashSet;
use regex_automata::meta::Regex;

use super::keys;
use super::reading::Reading;
use super::rex::compile;
use super::seen::key;
use super::survey::Survey;
use crate::error::Result;
use crate::source::question::{Relation, Rule};
use crate::table::column::Column;
use crate::value::cell::Value;
use crate::value::decimal::Digits;
use crate::value::kind::Type;
use crate::value::layout::Layout;
use crate::value::number::{self, Style};

/// What each cell must do.
#[derive(Clone, Debug)]
pub(super) enum Demand {
    /// The rule suits the field's type.
    Rule(Rule),
    /// Read as one of these types, sloppily if the flag is set.
    Type(Vec<Type>, bool),
    /// Read as a value like this limit, although the field as a whole does not, and keep to the limit.
    Stray(Relation, Value<'static>),
    /// Not have one of these keys, together with the other fields.
    NotRepeated(HashSet<String>),
    /// Be null.
    Null,
}

/// A demand, made ready to be put to many cells.
pub(super) struct Judge<'a> {
    demand: &'a Demand,
    survey: &'a Survey,
    others: Vec<&'a Survey>,
    regex: Option<Regex>,
    /// The keys of the allowed or the repeated values.
    keys: HashSet<Cow<'a, str>>,
    /// The layout of the dates among other text, as the first batch shows it.
    layout: OnceLock<Layout>,
}

impl<'a> Judge<'a> {
    pub(super) fn new(demand: &'a Demand, survey: &'a Survey, others: &[&'a Survey]) -> Result<Judge<'a>> {
        let mut judge = Judge {
            demand,
            survey,
            others: others.into(),
            regex: None,
            keys: HashSet::default(),
            layout: OnceLock::new(),
        };
        match demand {
            Demand::Rule(Rule::Matches(patterns)) => judge.regex = Some(compile(patterns)?),
            Demand::Rule(Rule::Unique) => judge.keys = survey.summary.duplicates.iter().map(key).collect(),
            Demand::Rule(Rule::OneOf(values)) => {
                let as_read = |value: &Value<'_>| match (survey.reading.kind(), value) {
                    (Type::Real, Value::Int(_) | Value::BigInt(_) | Value::Decimal(_))
                        if survey.reading == Reading::Decimal =>
                    {
                        Some(Value::Decimal(value.to_string().into()))
                    }
                    (Type::Real, _) => value.as_f64().map(Value::Real).filter(|real| real == value),
                    (Type::Int, Value::Real(real)) => {
                        number::value(&format!("{real:.0}"), Style::default()).filter(|int| int == value)
                    }
                    (Type::Int, Value::Decimal(_)) => None,
                    _ => Some(value.clone().into_owned()),
                };
                judge.keys =
                    values.iter().filter_map(as_read).map(|value| key(&value).into_owned().into()).collect();
            }
            _ => {}
        }
        Ok(judge)
    }

    /// Whether a value that was read as the field's type meets the demand.
    #[inline]
    pub(super) fn allows(&self, value: &Value<'_>) -> bool {
        let Demand::Rule(rule) = self.demand else { return false };
        match rule {
            Rule::Limit(relation, limit) => stands(value, *relation, limit),
            Rule::Length(relation, length) => {
                value.as_str().is_some_and(|text| relation.holds((text.chars().count() as u64).cmp(length)))
            }
            Rule::OneOf(_) => {
                // A value that was listed as a float is compared as one.
                let as_float =
                    || value.as_f64().is_some_and(|real| self.keys.contains(&key(&Value::Real(real))));
                self.keys.contains(&key(value)) || (matches!(value, Value::Decimal(_)) && as_float())
            }
            Rule::Matches(_) => {
                self.regex.as_ref().zip(value.as_str()).is_some_and(|(regex, text)| regex.is_match(text))
            }
            Rule::Whole => is_whole(value),
            Rule::Unique => !self.keys.contains(&key(value)),
            Rule::NotNull | Rule::Field(..) | Rule::UniqueWith(_) => true,
        }
    }

    /// For each row, whether it meets the demand, or `None` if a null exempts it.
    pub(super) fn verdicts(&self, column: &Column, others: &[&Column]) -> Vec<Option<bool>> {
        let (reading, style) = (self.survey.reading, self.survey.hints.style(column));
        let each = |judge: &dyn Fn(usize) -> bool| {
            (0..column.len()).map(|row| (!column.is_null(row)).then(|| judge(row))).collect()
        };
        match (self.demand, self.others.first().zip(others.first())) {
            (Demand::Rule(Rule::NotNull), _) => {
                (0..column.len()).map(|row| Some(!column.is_null(row))).collect()
            }
            (Demand::Rule(Rule::Field(relation, _)), Some((survey, other))) => {
                let judge = |row| {
                    let values = reading.value(column, row, style).zip(survey.reading.value(
                        other,
                        row,
                        survey.hints.style(other),
                    ));
                    values.is_some_and(|(left, right)| stands(&left, *relation, &right))
                };
                (0..column.len())
                    .map(|row| (!column.is_null(row) && !other.is_null(row)).then(|| judge(row)))
                    .collect()
            }
            (Demand::NotRepeated(repeated), _) => {
                let (surveys, columns) =
                    ([&[self.survey], &self.others[..]].concat(), [&[column], others].concat());
                let mut key = String::new();
                (0..column.len())
                    .map(|row| {
                        keys::write(&surveys, &columns, row, &mut key).then(|| !repeated.contains(&key))
                    })
                    .collect()
            }
            (Demand::Rule(_), _) => {
                each(&|row| reading.value(column, row, style).is_some_and(|value| self.allows(&value)))
            }
            (Demand::Type(types, sloppy), _) => {
                let mut verdicts: Vec<Option<bool>> =
                    each(&|row| types.iter().any(|kind| self.reads_as(*kind, *sloppy, column, row)));
                // A null has every type.
                verdicts.iter_mut().for_each(|verdict| *verdict = verdict.or(Some(true)));
                verdicts
            }
            (Demand::Stray(relation, limit), _) => each(&|row| {
                let readings = match limit {
                    Value::Date(_) => &[self.dates(column)][..],
                    Value::Bool(_) => &[Reading::Bool],
                    _ => &[Reading::Int, Reading::Real],
                };
                let value = readings.iter().find_map(|reading| reading.value(column, row, style));
                value.is_some_and(|value| stands(&value, *relation, limit))
            }),
            (Demand::Null, _) => each(&|_| false),
        }
    }

    fn reads_as(&self, kind: Type, sloppy: bool, column: &Column, row: usize) -> bool {
        let read = |reading: Reading| reading.value(column, row, self.survey.hints.style(column));
        match kind {
            Type::Bool => {
                read(Reading::Bool).is_some()
                    || (sloppy && read(Reading::Real).is_some_and(|bit| bit == 0 || bit == 1))
            }
            Type::Int => {
                read(Reading::Int).is_some()
                    || (sloppy && read(Reading::Real).is_some_and(|real| is_whole(&real)))
            }
            Type::Real => read(Reading::Real).is_some(),
            Type::Date => read(self.dates(column)).is_some(),
            Type::String => false,
        }
    }

    fn dates(&self, column: &Column) -> Reading {
        Reading::Date(*self.layout.get_or_init(|| {
            let fitting = |layout| {
                (0..column.len())
                    .filter(|row| Reading::Date(layout).value(column, *row, Style::default()).is_some())
                    .count()
            };
            self.survey
                .hints
                .layouts
                .iter()
                .copied()
                .rev()
                .max_by_key(|layout| fitting(*layout))
                .unwrap_or(Layout::ISO)
        }))
    }
}

fn is_whole(value: &Value<'_>) -> bool {
    match value {
        Value::Decimal(text) => Digits::parse(text).is_some_and(|digits| digits.scale() == 0),
        _ => value.as_f64().is_some_and(|real| real.fract() == 0.0),
    }
}

/// Whether `left` stands in `relation` to `right`. Booleans count as 0 and 1.
#[inline]
pub(super) fn stands(left: &Value<'_>, relation: Relation, right: &Value<'_>) -> bool {
    let order = match (left, right) {
        (Value::Bool(left), Value::Bool(right)) => Some(left.cmp(right)),
        (Value::Bool(left), _) => Value::Int(i128::from(*left)).order(right),
        (_, Value::Bool(right)) => left.order(&Value::Int(i128::from(*right))),
        _ => left.order(right),
    };
    order.is_some_and(|order| relation.holds(order))
}
