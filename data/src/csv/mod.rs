//! The one reader and writer of separated text.
//!
//! Reading goes: bytes → `layout` (what the first lines show) → `chunks` of whole records → on several
//! threads, `scanner` (where the cells are) and `batch` (cells into columns).

pub(crate) mod batch;
pub(crate) mod chunks;
pub(crate) mod decode;
pub(crate) mod document;
mod header;
pub(crate) mod layout;
pub(crate) mod lockstep;
mod plain;
mod read;
pub(crate) mod reader;
pub(crate) mod sample;
pub(crate) mod scanner;
pub(crate) mod title;
mod untidy;
pub(crate) mod writer;

pub use reader::Reader;
pub use writer::Writer;
