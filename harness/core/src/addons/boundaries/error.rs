//! What can be wrong with a boundary, or with the files that it covers.

use std::io;

use crate::support::error::error_type;

error_type! {
    pub(super) enum BoundaryError {
        NoFiles { layer: String } => ("the layer `{layer}` forbids imports or terms, but its `files` is empty"),
        NoRustFile { layer: String } => ("the layer `{layer}` forbids imports, but has no Rust file"),
        NotAPath { prefix: String } => ("`{prefix}` is not a Rust path, such as `engine::runtime`"),
        RelativePath { prefix: String } => ("`{prefix}` means something else in each module; start it with `crate`"),
        NotWords { term: String } => ("the term `{term}` is not a word or a few words; it is no pattern"),
        Unreadable { file: String, cause: io::Error } => ("cannot read {file}: {cause}"),
        Crossed { rule: String, places: Vec<String> } => ("{rule}:\n  {}", places.join("\n  ")),
        SoughtNowhere { term: String, pattern: String } => (
            "the term `{term}` is sought nowhere: `{pattern}` matches no file\n  \
             help: patterns start at the folder of crosscheck.toml"
        ),
    }
}
