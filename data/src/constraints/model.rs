//! Constraints as plain values.

use std::fmt;

use super::conventions::Conventions;
use crate::source::question::Relation;
use crate::value::cell::Value;
use crate::value::kind::Type;

/// What a table must satisfy: the content of a `.tdda` file.
///
/// ```
/// use crosscheck_data::constraints::{Constraint, Constraints, Limit};
/// use crosscheck_data::source::Relation;
///
/// let constraints = Constraints::new()
///     .field("price", [Constraint::Min(Limit::open(0)), Constraint::MaxNulls(0)])
///     .group("cost", Relation::Lte, "price");
/// assert_eq!(Constraints::from_json(&constraints.to_json())?, constraints);
/// # Ok::<(), crosscheck_data::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Constraints {
    /// The name of each field, and its constraints.
    pub fields: Vec<(String, Vec<Constraint>)>,
    /// Constraints between two fields.
    pub groups: Vec<Group>,
    /// The fields that may be there without being in `fields`. `*` and `?` are wildcards. `None` allows any.
    pub allowed_fields: Option<Vec<String>>,
    /// The fields that must be there. Wildcards match the names in `fields`. If this is `None`, every
    /// constraint of a missing field fails instead.
    pub required_fields: Option<Vec<String>>,
    /// The fewest records that there may be.
    pub min_records: Option<u64>,
    /// The most records that there may be.
    pub max_records: Option<u64>,
    /// Keys: lists of fields whose values no two records may share. A record with a null in one is exempt.
    pub unique: Vec<Vec<String>>,
    /// Constraints for every field whose name matches. `*` and `?` are wildcards. A pattern that matches none fails.
    pub field_patterns: Vec<(String, Vec<Constraint>)>,
    /// What was skipped in reading the file, or assumed in discovery. It is not saved.
    pub notes: Vec<String>,
    pub(super) conventions: Conventions,
    pub(super) misspelt: Vec<Misspelling>,
}

/// A key that is a near miss of one of ours. It fails each verification, and is saved as it was.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Misspelling {
    /// The keys that lead to it from the top of the file.
    pub(super) path: Vec<String>,
    pub(super) key: String,
    pub(super) meant: &'static str,
    /// Its value, as JSON.
    pub(super) value: String,
}

impl fmt::Display for Misspelling {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let place = self.path.get(1).or(self.path.first()).map(|name| format!(" of {name:?}"));
        let (key, meant) = (&self.key, self.meant);
        write!(f, "the key {key:?}{} checks nothing: write {meant:?}", place.unwrap_or_default())
    }
}

impl Constraints {
    /// No constraints.
    pub fn new() -> Constraints {
        Constraints::default()
    }

    /// Adds constraints to a field, in place of any of the same kind.
    #[must_use]
    pub fn field(mut self, name: &str, constraints: impl IntoIterator<Item = Constraint>) -> Constraints {
        let place = self.fields.iter().position(|(other, _)| other == name).unwrap_or_else(|| {
            self.fields.push((name.into(), Vec::new()));
            self.fields.len() - 1
        });
        for constraint in constraints {
            self.fields[place].1.retain(|old| old.name() != constraint.name());
            self.fields[place].1.push(constraint);
        }
        self
    }

    /// Adds a constraint between two fields.
    #[must_use]
    pub fn group(mut self, left: &str, relation: Relation, right: &str) -> Constraints {
        self.groups.push(Group { left: left.into(), relation, right: right.into(), enforced: true });
        self
    }

    /// The constraints of a field.
    pub fn of(&self, field: &str) -> &[Constraint] {
        self.fields.iter().find(|(name, _)| name == field).map_or(&[], |(_, constraints)| constraints)
    }
}

/// One thing that a field must satisfy. Nulls matter only to `MaxNulls`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Constraint {
    /// It has one of these types.
    Type(Vec<Type>),
    /// No value is below this.
    Min(Limit),
    /// No value is above this.
    Max(Limit),
    /// No text has fewer code points.
    MinLength(u64),
    /// No text has more code points.
    MaxLength(u64),
    /// Every value has this sign.
    Sign(Sign),
    /// There are no more nulls than this.
    MaxNulls(u64),
    /// No value occurs twice.
    NoDuplicates,
    /// Every value is one of these.
    AllowedValues(Vec<Value<'static>>),
    /// The same as `AllowedValues`, under its other name, `values`.
    Values(Vec<Value<'static>>),
    /// Every value matches one of these regexes, from its start.
    Rex(Vec<String>),
    /// The constraint of this name is `null` in the file, and passes.
    Off(&'static str),
    /// For each of the field's constraints that is named, the least share of the values that must satisfy it. For
    /// `max_nulls`, it is the share of all records that must not be null.
    Mostly(Vec<(&'static str, f64)>),
}

impl Constraint {
    /// Its key in a `.tdda` file.
    pub fn name(&self) -> &'static str {
        match self {
            Constraint::Type(_) => "type",
            Constraint::Min(_) => "min",
            Constraint::Max(_) => "max",
            Constraint::MinLength(_) => "min_length",
            Constraint::MaxLength(_) => "max_length",
            Constraint::Sign(_) => "sign",
            Constraint::MaxNulls(_) => "max_nulls",
            Constraint::NoDuplicates => "no_duplicates",
            Constraint::AllowedValues(_) => "allowed_values",
            Constraint::Values(_) => "values",
            Constraint::Rex(_) => "rex",
            Constraint::Off(name) => name,
            Constraint::Mostly(_) => "mostly",
        }
    }
}

/// A minimum or maximum.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Limit {
    /// Where it is.
    pub value: Value<'static>,
    /// How it treats values at it and near it.
    pub precision: Precision,
}

impl Limit {
    /// A limit that a number may pass by epsilon times its size.
    pub fn fuzzy(value: impl Into<Value<'static>>) -> Limit {
        Limit { value: value.into(), precision: Precision::Fuzzy }
    }

    /// A limit that may be reached.
    pub fn closed(value: impl Into<Value<'static>>) -> Limit {
        Limit { value: value.into(), precision: Precision::Closed }
    }

    /// A limit that may not be reached.
    pub fn open(value: impl Into<Value<'static>>) -> Limit {
        Limit { value: value.into(), precision: Precision::Open }
    }
}

/// How a [`Limit`] treats values at it and near it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Precision {
    /// See [`Limit::fuzzy`].
    Fuzzy,
    /// See [`Limit::closed`].
    Closed,
    /// See [`Limit::open`].
    Open,
}

impl Precision {
    pub(super) const ALL: [Precision; 3] = [Precision::Fuzzy, Precision::Closed, Precision::Open];

    pub(super) fn name(self) -> &'static str {
        ["fuzzy", "closed", "open"][self as usize]
    }
}

/// The sign of every value of a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sign {
    /// `= 0`
    Zero,
    /// `> 0`
    Positive,
    /// `>= 0`
    NonNegative,
    /// `< 0`
    Negative,
    /// `<= 0`
    NonPositive,
    /// There is nothing but nulls.
    Null,
}

impl Sign {
    /// In the order in which discovery tries them.
    pub(super) const ALL: [Sign; 6] =
        [Sign::Zero, Sign::Positive, Sign::NonNegative, Sign::Negative, Sign::NonPositive, Sign::Null];

    pub(super) fn name(self) -> &'static str {
        ["zero", "positive", "non-negative", "negative", "non-positive", "null"][self as usize]
    }

    /// How values stand to zero.
    pub(super) fn relation(self) -> Option<Relation> {
        [Relation::Eq, Relation::Gt, Relation::Gte, Relation::Lt, Relation::Lte].get(self as usize).copied()
    }
}

/// A constraint between two fields, in each record where neither is null.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Group {
    /// The first field.
    pub left: String,
    /// How the first must stand to the second.
    pub relation: Relation,
    /// The second field.
    pub right: String,
    /// If not, it is `false` or `null` in the file, and passes.
    pub enforced: bool,
}

impl Group {
    /// Its key in a `.tdda` file.
    pub(super) fn key(&self) -> String {
        format!("{},{}", self.left, self.right)
    }
}
