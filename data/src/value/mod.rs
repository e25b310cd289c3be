//! Single values: their types, their order, and how they are read from text.

pub(crate) mod cell;
pub(crate) mod decimal;
pub(crate) mod kind;
pub(crate) mod layout;
pub(crate) mod number;
mod order;
pub(crate) mod timestamp;

pub use cell::Value;
pub use kind::Type;
pub use timestamp::Timestamp;
