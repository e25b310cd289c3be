//! What `cargo crosscheck gentest` must do exactly as the tests that it writes will.

use std::path::{Path, PathBuf};

use crate::addons::compare::text::{self, Pattern, TextRules};
use crate::addons::features::FEATURES;
use crate::addons::references::name::{self, Placeholders};
use crate::addons::references::settings::Folders;
use crate::settings::config::Config;

pub use crate::addons::command::backup::{Backup, Prefer};
pub use crate::addons::command::csv::records;
pub use crate::addons::command::execute::{Finished, execute};
pub use crate::addons::command::mask::{Masks, hosts, users};
pub use crate::addons::command::outputs::{IN_TMP, Stamp, is_litter, made_since, owner, varies};

/// The folder of references of the package in `dir`.
pub fn reference_folder(dir: &Path, root: &Path) -> std::io::Result<PathBuf> {
    Ok(Folders::read(&Config::find_in(dir, root, FEATURES)?)?.usual(dir))
}

/// The path in that folder for a name without placeholders.
pub fn reference_path(name: &str) -> String {
    let none = Placeholders {
        test: "",
        values: &[],
        target: "",
        test_differs_only_in_case: &|| false,
        values_differ_only_in_case: &|| false,
    };
    name::fill(name, &none).unwrap_or_else(|_| name.to_owned())
}

/// Whether two texts match under `ignore_pattern` and `max_permutation_cases`.
pub fn lines_match(actual: &str, expected: &str, patterns: &[String], max_permutation_cases: usize) -> bool {
    let patterns: Result<Vec<_>, _> = patterns.iter().map(|pattern| Pattern::new(pattern)).collect();
    patterns.is_ok_and(|ignore_patterns| {
        text::matches(
            actual,
            expected,
            &TextRules { ignore_patterns, max_permutation_cases, ..TextRules::default() },
        )
    })
}

/// `text` as one word of a POSIX shell.
pub fn quote(text: &str) -> std::borrow::Cow<'_, str> {
    crate::support::shell::quote_posix(text)
}
