//! What a layer forbids, as `crosscheck.toml` says it.

use crate::settings::config::{Layer, file_pattern};
use crate::settings::file_pattern::FilePattern;
use crate::settings::toml_value::{Value, each, find, string};
use crate::support::error::Result;

pub(super) struct Forbids {
    pub(super) imports: Vec<String>,
    pub(super) files: Vec<FilePattern>,
    pub(super) terms: Vec<ForbiddenTerm>,
}

pub(super) struct ForbiddenTerm {
    pub(super) term: String,
    /// Empty means the layer's own files.
    pub(super) within: Vec<FilePattern>,
}

impl Forbids {
    pub(super) fn read(layer: &Layer) -> Result<Forbids> {
        let term = |item: Value<'_>| {
            let [term, within] = item.fields(["term", "in"])?;
            Ok(ForbiddenTerm {
                term: string(item.required("term", term)?)?,
                within: each(within, file_pattern)?,
            })
        };
        Ok(Forbids {
            imports: each(find(&layer.for_addons, "forbid_imports"), string)?,
            files: each(find(&layer.for_addons, "forbid_files"), file_pattern)?,
            terms: each(find(&layer.for_addons, "forbid_terms"), term)?,
        })
    }
}
