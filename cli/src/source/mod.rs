//! Reads Rust source as tokens, so that every edition, and the inside of macros, can be read alike.

mod attribute;
mod file;
mod imports;
mod item;
mod marks;
mod modules;
mod tokens;

pub(crate) use self::attribute::Attribute;
pub(crate) use self::file::Source;
pub(crate) use self::imports::Import;
pub(crate) use self::item::Item;
pub(crate) use self::modules::{Crate, files_of_crate};
pub(crate) use self::tokens::{is, starts_with};
