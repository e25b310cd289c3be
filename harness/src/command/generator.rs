//! What `cargo crosscheck gentest` must do exactly as the tests that it writes will.

use std::path::{Path, PathBuf};

pub use super::aside::{Aside, Prefer};
pub use super::csv::records;
pub use super::execute::{Finished, execute};
pub use super::mask::{Masks, hosts, users};
pub use super::outputs::{IN_TMP, Stamp, is_litter, made_since, owner, varies};
use crate::compare::text::{self, Pattern, TextRules};
use crate::options::config::Config;
use crate::reference::name::{self, Placeholders};

/// The folder of references of the package in `dir`.
pub fn reference_folder(dir: &Path, root: &Path) -> Result<PathBuf, String> {
    let config = Config::find_in(dir, root).map_err(|error| error.to_string())?;
    Ok(config.reference_location.unwrap_or_else(|| dir.join(crate::reference::DEFAULT_FOLDER)))
}

/// The path in that folder for a name without placeholders.
pub fn reference_path(name: &str) -> String {
    let none = Placeholders {
        test: "",
        values: &[],
        target: "",
        test_has_twin: &|| false,
        values_have_twin: &|| false,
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
    crate::options::rerun::quote(text)
}
