//! Recognises test attributes, and what `init` has written before.

use crate::init::aliases::{self, Aliases};
use crate::source::{Attribute, Source};

/// Attributes that are a runtime's `main` plus the built-in `#[test]`.
const RUNTIMES: [&str; 3] = ["tokio", "actix_rt", "actix_web"];

/// Whether this attribute is one that `init` replaces.
pub(in crate::init) fn is_convertible(name: &str) -> bool {
    runtime(name).is_some() || is_built_in(name)
}

pub(super) fn runtime(name: &str) -> Option<&str> {
    name.strip_suffix("::test").filter(|runtime| RUNTIMES.contains(runtime))
}

pub(super) fn is_built_in(name: &str) -> bool {
    name.ends_with("::test") && (name.starts_with("core::prelude::") || name.starts_with("std::prelude::"))
}

/// Whether this file starts our harness.
pub(in crate::init) fn has_main(source: &Source) -> bool {
    let unqualified = source.holds(&["crate", "crosscheck"])
        && source.items().iter().any(|item| item.holds(&["main", "!"]));
    unqualified || ["main", "doctests"].iter().any(|name| source.holds(&["crosscheck", ":", ":", name, "!"]))
}

/// Whether a `#[macro_use]` import goes unseen in some of this file.
pub(in crate::init) fn lacks_prelude(source: &Source) -> bool {
    source.holds(&["no_implicit_prelude"])
}

/// Whether a glob brings the built-in `#[test]` into this file, beside ours.
pub(in crate::init) fn imports_prelude(source: &Source, aliases: &Aliases) -> bool {
    let is_prelude =
        |path: &str| ["std::prelude::", "core::prelude::"].iter().any(|start| path.starts_with(start));
    let mut globs = source.imports().into_iter().filter(|import| import.name == "*");
    globs.any(|glob| is_prelude(&glob.path) && !aliases.contains(aliases::needed_by(&glob.path)))
}

/// Each `#[test]` that has no path, and that no import gives a meaning.
pub(in crate::init) fn bare_tests(source: &Source) -> Vec<Attribute> {
    let (mut tests, mut imports) = (source.tests(), source.imports());
    imports.retain(|import| import.name == "test");
    tests.retain(|test| {
        test.name() == "test" && !imports.iter().any(|import| source.reaches(import, test.range.start))
    });
    tests
}
