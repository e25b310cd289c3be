//! Single values: their types, their order, and how they are read from text.

mod cell;
pub(crate) mod decimal;
mod kind;
pub(crate) mod layout;
pub(crate) mod number;
mod order;
pub(crate) mod timestamp;

pub use cell::Value;
pub(crate) use cell::{parse_bool, parse_decimal};
pub use kind::Type;
pub use timestamp::Timestamp;
