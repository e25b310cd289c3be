//! The types of columns.

use std::fmt;

/// The type of a column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Type {
    /// `true` or `false`.
    Bool,
    /// Whole numbers.
    Int,
    /// 64-bit floating-point numbers.
    Real,
    /// Days or instants.
    Date,
    /// Text.
    String,
}

impl Type {
    pub(crate) const ALL: [Type; 5] = [Type::Bool, Type::Int, Type::Real, Type::Date, Type::String];

    /// Its name in messages and in `.tdda` files.
    pub fn name(self) -> &'static str {
        match self {
            Type::Bool => "bool",
            Type::Int => "int",
            Type::Real => "real",
            Type::Date => "date",
            Type::String => "string",
        }
    }

    /// The type that holds the values of both. `None` is that of nulls.
    pub(crate) fn join(one: Option<Type>, other: Option<Type>) -> Option<Type> {
        match (one, other) {
            (Some(one), Some(other)) if one != other => {
                Some(if one.is_number() && other.is_number() { Type::Real } else { Type::String })
            }
            _ => one.or(other),
        }
    }

    pub(crate) fn is_number(self) -> bool {
        matches!(self, Type::Int | Type::Real)
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
