//! JSON, for references, `.tdda` files and our own messages. The reader also takes Python's `NaN` and `Infinity`.
//!
//! `serde_json` would do, but linking it changes the user's code: it reads floats exactly only with a feature that
//! would hold for the user's own calls too, and its `PartialEq` implementations break `assert_eq!(bytes, [])`.

mod derive;
mod node;
mod parse;
mod read;
mod string;
#[cfg(test)]
mod tests;
mod write;

pub use self::node::{Item, Kind, Node};
pub use self::parse::SyntaxError;
pub use self::read::{FromJson, ReadError};
pub use self::string::{push_quoted, quoted, split_string};
pub use self::write::{Object, Raw, ToJson};
