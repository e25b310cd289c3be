//! Judging whole fields: what a summary says of a constraint, and what must be asked of the cells.

use super::judge::{Demand, Judge, stands};
use super::model::{Constraint, Limit, Precision};
use super::survey::Survey;
use super::verifier::{TypeChecking, Verifier};
use crate::error::Result;
use crate::source::question::{Duplicates, Relation, Request, Rule};
use crate::value::cell::Value;
use crate::value::kind::Type;

/// Where a constraint stands before any cell is looked at.
pub(super) enum Standing {
    Passes,
    /// It fails, and these cells are to blame. The text says why, if the cells alone do not.
    Fails(Demand, Option<String>),
    /// It fails if any cell breaks the rule.
    Open(Rule),
}

/// What must be known of a field to judge `constraints`.
pub(super) fn request<'a>(
    field: &str,
    constraints: impl IntoIterator<Item = &'a Constraint>,
    duplicates: Duplicates,
) -> Request {
    let mut request = Request { field: field.into(), ..Request::default() };
    let is_text = |value: &Value<'static>| value.as_str().is_some() && suited(value, Type::Date).is_none();
    for constraint in constraints {
        match constraint {
            // The field's own type comes first, and outranks that of a pattern.
            Constraint::Type(types) if request.declared.is_empty() => request.declared.clone_from(types),
            Constraint::Min(limit) | Constraint::Max(limit) => {
                request.text_limits |= limit.value.as_str().is_some();
                request.needs_text |= is_text(&limit.value);
            }
            Constraint::NoDuplicates => request.duplicates = duplicates,
            Constraint::AllowedValues(values) | Constraint::Values(values) => {
                request.values = request.values.max(values.len());
                request.needs_text |= values.iter().any(is_text);
            }
            Constraint::MinLength(_) | Constraint::MaxLength(_) | Constraint::Rex(_) => {
                request.needs_text = true
            }
            _ => {}
        }
    }
    request
}

fn unless(passes: bool, rule: Rule) -> Standing {
    if passes { Standing::Passes } else { Standing::Fails(Demand::Rule(rule), None) }
}

fn mistyped(demand: Demand, kind: Type) -> Standing {
    Standing::Fails(demand, Some(format!("the field is {kind}")))
}

/// `value` as the field's type has it, if the two can be compared.
fn suited(value: &Value<'static>, kind: Type) -> Option<Value<'static>> {
    match (kind, value) {
        (Type::Int | Type::Real, Value::Bool(bit)) => Some(Value::Int(i128::from(*bit))),
        (Type::Bool, _) if *value == 0 || *value == 1 => Some(Value::Bool(*value == 1)),
        (Type::Date, Value::String(text)) => text.parse().ok().map(Value::Date),
        _ => value
            .kind()
            .filter(|own| *own == kind || (own.is_number() && kind.is_number()))
            .map(|_| value.clone()),
    }
}

impl Verifier {
    pub(super) fn standing(&self, constraint: &Constraint, survey: &Survey) -> Result<Standing> {
        let summary = &survey.summary;
        let kind = match (constraint, summary.kind) {
            (Constraint::MaxNulls(most), _) => return Ok(unless(summary.nulls <= *most, Rule::NotNull)),
            (_, None) => return Ok(Standing::Passes),
            (_, Some(kind)) => kind,
        };
        let length = |relation: Relation, limit: u64| match summary.lengths.filter(|_| kind == Type::String) {
            Some((min, max)) => unless(
                [min, max].iter().all(|end| relation.holds(end.cmp(&limit))),
                Rule::Length(relation, limit),
            ),
            None => mistyped(Demand::Null, kind),
        };
        Ok(match constraint {
            Constraint::Type(types) => self.type_standing(types, kind, survey),
            Constraint::Min(limit) => self.limit_standing(limit, [Relation::Gte, Relation::Gt], survey),
            Constraint::Max(limit) => self.limit_standing(limit, [Relation::Lte, Relation::Lt], survey),
            Constraint::Sign(sign) => match sign.relation() {
                Some(relation) => bound(relation, Value::Int(0), survey),
                None => Standing::Fails(Demand::Null, None),
            },
            Constraint::MinLength(limit) => length(Relation::Gte, *limit),
            Constraint::MaxLength(limit) => length(Relation::Lte, *limit),
            Constraint::NoDuplicates => unless(summary.duplicates.is_empty(), Rule::Unique),
            Constraint::AllowedValues(values) | Constraint::Values(values) => by_values(
                Rule::OneOf(values.iter().filter_map(|value| suited(value, kind)).collect()),
                survey,
            )?,
            Constraint::Rex(patterns) if kind == Type::String => {
                by_values(Rule::Matches(patterns.clone()), survey)?
            }
            Constraint::Rex(_) => mistyped(Demand::Null, kind),
            Constraint::MaxNulls(_) | Constraint::Off(_) | Constraint::Mostly(_) => Standing::Passes,
        })
    }

    fn type_standing(&self, types: &[Type], kind: Type, survey: &Survey) -> Standing {
        let (sloppy, has) = (self.type_checking == TypeChecking::Sloppy, |kind| types.contains(&kind));
        let bits = Rule::OneOf(vec![0.into(), 1.into()]);
        match kind {
            _ if has(kind) => Standing::Passes,
            Type::Int if sloppy && has(Type::Real) => Standing::Passes,
            Type::Real if sloppy && has(Type::Int) => Standing::Open(Rule::Whole),
            Type::Int | Type::Real if sloppy && has(Type::Bool) => Standing::Open(bits),
            _ if survey.spoilt => mistyped(Demand::Type(types.into(), sloppy), kind),
            Type::Real if has(Type::Int) => mistyped(Demand::Type(vec![Type::Int], false), kind),
            _ => mistyped(Demand::Null, kind),
        }
    }

    /// `relations` are those of a closed and of an open limit.
    fn limit_standing(&self, limit: &Limit, relations: [Relation; 2], survey: &Survey) -> Standing {
        let relation = relations[usize::from(limit.precision == Precision::Open)];
        let outwards = if relation == Relation::Gte { -self.epsilon } else { self.epsilon };
        let moved =
            limit.value.as_f64().filter(|_| limit.precision == Precision::Fuzzy && self.epsilon > 0.0);
        // Rounding a large integer must not move the limit inwards.
        let moved = moved
            .map(|real| Value::from(real + outwards * real.abs()))
            .filter(|moved| stands(&limit.value, relation, moved));
        bound(relation, moved.unwrap_or_else(|| limit.value.clone()), survey)
    }
}

fn bound(relation: Relation, limit: Value<'static>, survey: &Survey) -> Standing {
    let kind = survey.reading.kind();
    let suited = suited(&limit, kind)
        .or_else(|| (kind == Type::Bool && limit.as_f64().is_some()).then(|| limit.clone()));
    match suited.zip(survey.summary.range.as_ref()) {
        Some((limit, (min, max))) => {
            unless([min, max].iter().all(|end| stands(end, relation, &limit)), Rule::Limit(relation, limit))
        }
        None if survey.spoilt => mistyped(Demand::Stray(relation, limit), kind),
        None => mistyped(Demand::Null, kind),
    }
}

/// Settles a rule by the field's distinct values, if they are known.
fn by_values(rule: Rule, survey: &Survey) -> Result<Standing> {
    let Some(values) = &survey.summary.values else { return Ok(Standing::Open(rule)) };
    let demand = Demand::Rule(rule.clone());
    let judge = Judge::new(&demand, survey, &[])?;
    Ok(unless(values.iter().all(|value| judge.allows(value)), rule))
}

pub(super) fn group_standing(
    relation: Relation,
    left: &Survey,
    right: &Survey,
    right_name: &str,
) -> Standing {
    let (Some(left), Some(right)) = (left.summary.kind, right.summary.kind) else { return Standing::Passes };
    let (rule, numeric) =
        (Rule::Field(relation, right_name.into()), |kind: Type| kind.is_number() || kind == Type::Bool);
    if left == right || (numeric(left) && numeric(right)) {
        Standing::Open(rule)
    } else {
        Standing::Fails(Demand::Rule(rule), Some(format!("{left} cannot be compared with {right}")))
    }
}
