//! `extern crate crosscheck_std as core;` and the same for `std`, which lead the built-in `#[test]`'s path to ours.

use std::collections::BTreeSet;

use crate::source::{Item, Source};

/// Of `core` and `std`, those that stand for `crosscheck-std` in a crate.
pub(super) type Aliases = BTreeSet<&'static str>;

const ALL: [&str; 2] = ["core", "std"];

pub(super) const COMMENT: &str = "// So that Crosscheck runs `#[tokio::test]` and its like. The `cfg_attr` hides this from rust-analyzer.\n";

/// If rust-analyzer saw an alias, it would write imports from `crosscheck_std`, which other builds lack. It
/// sets both conditions. The compiler would warn of the second, but reads it only under the first.
pub(super) const HIDING: &str = "#[cfg_attr(miri, cfg(not(rust_analyzer)))]\n";

/// The one through which a test attribute reaches the built-in one.
pub(super) fn needed_by(attribute: &str) -> &'static str {
    if attribute.starts_with("std::prelude::") { "std" } else { "core" }
}

pub(super) fn present(root: &Source) -> Aliases {
    ALL.into_iter().filter(|name| root.holds(&["crosscheck_std", "as", name])).collect()
}

/// Those that it has, and those whose name is free by its text.
pub(super) fn possible(root: &Source, edition: &str) -> Aliases {
    // Its checksum tells whether the user has edited it.
    if crate::gentest::is_generated(&root.text) {
        return present(root);
    }
    let (mut may_lack_std, mut may_have_std) = (false, true);
    for attribute in root.inner_attributes() {
        if attribute.name() == "no_std" {
            (may_lack_std, may_have_std) = (true, false);
        } else if attribute.conditional().iter().any(|inner| inner.name() == "no_std") {
            may_lack_std |= !attribute.arguments(&root.text).starts_with("not(test)");
        }
    }
    // In edition 2015, Rust's own `extern crate` takes the name. A `no_std` crate declares `std` itself.
    let is_old = edition == "2015";
    let is_free = |name: &&str| match *name {
        "core" => !(is_old && may_lack_std),
        _ => !is_old && may_have_std && !root.items().iter().any(|item| declares(item, name)),
    };
    let is_taken = |name: &str| {
        let takes = |item: &Item<'_>| {
            item.holds(&["mod", name])
                || item.holds(&["as", name, ";"])
                || (declares(item, name) && item.holds(&["pub"]))
        };
        root.items().iter().any(takes)
    };
    ALL.into_iter().filter(|name| is_free(name) && !is_taken(name)).chain(present(root)).collect()
}

/// Whether it is `extern crate NAME;`.
pub(super) fn declares(item: &Item<'_>, name: &str) -> bool {
    item.holds(&["extern", "crate", name, ";"])
}
