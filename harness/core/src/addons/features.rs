//! The flags and keys of each add-on. This is compiled whichever add-ons are.

use crate::protocol::flags::{Takes, flag};
use crate::settings::feature::Feature;

#[rustfmt::skip]
pub(crate) const FEATURES: &[Feature] = &[
    Feature {
        name: "references",
        is_on: cfg!(feature = "references"),
        flags: &[
            flag("write", Some('w'), Takes::Any("KIND"), "Rewrite references of these kinds, or all; put filters before it"),
            flag("write-all", Some('W'), Takes::Nothing, "Rewrite all references"),
            flag("orphans", None, Takes::Nothing, "List the references that no test used"),
        ],
        keys: &["references", "oracle"],
        layer_keys: &[],
    },
    Feature {
        name: "boundaries",
        is_on: cfg!(feature = "boundaries"),
        flags: &[],
        keys: &[],
        layer_keys: &["forbid_imports", "forbid_files", "forbid_terms"],
    },
    Feature {
        name: "html",
        is_on: cfg!(feature = "html"),
        flags: &[flag("html", None, Takes::One("FILE"), "Write an HTML report")],
        keys: &[],
        layer_keys: &[],
    },
];
