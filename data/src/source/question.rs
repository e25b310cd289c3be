//! What a source that can aggregate is asked, and how it answers.
//!
//! Text is always compared and ordered by code point, and its length is counted in code points.

use std::cmp::Ordering;

use crate::value::cell::Value;
use crate::value::kind::Type;
use crate::value::layout::DateOrder;

/// What is wanted of one field. The type and the counts always are; the rest depends on the type.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Request {
    pub(crate) field: String,
    pub(crate) discovering: bool,
    pub(crate) text_limits: bool,
    pub(crate) values: usize,
    pub(crate) duplicates: Duplicates,
    /// The types that the constraints allow, which guide the reading of text.
    pub(crate) declared: Vec<Type>,
    /// Whether a constraint makes sense only of text.
    pub(crate) needs_text: bool,
    pub(crate) date_order: Option<DateOrder>,
}

/// Which of the values that occur more than once are wanted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Duplicates {
    /// None.
    #[default]
    None,
    /// Any one, if there is one.
    Any,
    /// All of them.
    All,
}

impl Request {
    /// The field's name.
    pub fn field(&self) -> &str {
        &self.field
    }

    /// Whether [`Summary::range`] is wanted.
    pub fn range(&self, kind: Type) -> bool {
        kind != Type::String || self.text_limits
    }

    /// [`Summary::values`] is wanted if there are at most this many. At 0, it is not.
    pub fn values(&self, kind: Type) -> usize {
        if self.discovering && kind != Type::String { 0 } else { self.values }
    }

    /// What is wanted in [`Summary::duplicates`].
    pub fn duplicates(&self, kind: Type) -> Duplicates {
        if self.discovering && !matches!(kind, Type::Int | Type::String) {
            Duplicates::None
        } else {
            self.duplicates
        }
    }
}

/// Aggregates of one field. Start from `Summary::default()`. All but the counts leave out nulls.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// The type. It may be `None` only if there is nothing but nulls.
    pub kind: Option<Type>,
    /// The number of records.
    pub records: u64,
    /// The number of nulls. NaN is one.
    pub nulls: u64,
    /// The least and the greatest value.
    pub range: Option<(Value<'static>, Value<'static>)>,
    /// For text, the least and the greatest length.
    pub lengths: Option<(u64, u64)>,
    /// The distinct values, in any order, unless there are more than were asked for.
    pub values: Option<Vec<Value<'static>>>,
    /// Values that occur more than once.
    pub duplicates: Vec<Value<'static>>,
}

/// How one value must stand to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Relation {
    /// `<`
    Lt,
    /// `<=`
    Lte,
    /// `=`
    Eq,
    /// `>`
    Gt,
    /// `>=`
    Gte,
}

impl Relation {
    pub(crate) const ALL: [Relation; 5] =
        [Relation::Lt, Relation::Lte, Relation::Eq, Relation::Gt, Relation::Gte];

    /// Its name in `.tdda` files.
    pub fn name(self) -> &'static str {
        ["lt", "lte", "eq", "gt", "gte"][self as usize]
    }

    /// Its symbol, as in SQL.
    pub(crate) fn symbol(self) -> &'static str {
        ["<", "<=", "=", ">", ">="][self as usize]
    }

    /// Whether it holds of two values that compare like this.
    pub fn holds(self, order: Ordering) -> bool {
        match self {
            Relation::Lt => order.is_lt(),
            Relation::Lte => order.is_le(),
            Relation::Eq => order.is_eq(),
            Relation::Gt => order.is_gt(),
            Relation::Gte => order.is_ge(),
        }
    }
}

/// What each value of a field must do. A null breaks no rule but `NotNull`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Rule {
    /// Stand in this relation to a value of the same type, or to any number if it is a number.
    Limit(Relation, Value<'static>),
    /// Have a length in this relation to a number.
    Length(Relation, u64),
    /// Be one of these values, each of which suits the field as a limit does. There may be none.
    OneOf(Vec<Value<'static>>),
    /// Match one of these regexes, from its start.
    Matches(Vec<String>),
    /// Be a whole number, although it is a float.
    Whole,
    /// Occur once. Every copy offends, the first too.
    Unique,
    /// Not be null.
    NotNull,
    /// Stand in this relation to the named field, where that is not null.
    Field(Relation, String),
    /// Occur once together with the values of the named fields. A record with a null in any of them is exempt.
    UniqueWith(Vec<String>),
}

/// The records that break a [`Rule`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Offenders {
    /// How many there are.
    pub count: u64,
    /// The value in one of them, as text. For several fields, the value of each.
    pub example: Vec<String>,
    /// The number of that record, from 1, if records have an order.
    pub record: Option<u64>,
}

impl Offenders {
    /// `count` records, one of which holds `example`: nothing, a value, or the values of several fields.
    pub fn new<'a>(count: u64, example: impl IntoIterator<Item = Value<'a>>) -> Offenders {
        Offenders {
            count,
            example: example.into_iter().map(|value| value.to_string()).collect(),
            record: None,
        }
    }
}
