//! The methods of [`Refs`] that set options. Each checks its argument at once, so that a mistake panics at its own line.

use std::path::Path;
use std::sync::Arc;

use crosscheck_data::constraints::Verifier;
use crosscheck_data::csv::Reader;
use crosscheck_data::{Columns, Comparison, Row, Table};

use super::charset::Charset;
use super::fixture::Refs;
use super::options::Options;
use crate::addons::compare::json::PathPattern;
use crate::addons::compare::number::Tolerance;
use crate::addons::compare::text::Pattern;

/// # Options for every verb
impl Refs {
    fn with(&self, change: impl FnOnce(&mut Options)) -> Refs {
        let mut refs = self.clone();
        change(&mut refs.options);
        refs
    }

    /// Gives the references a kind, which `--write KIND` selects and `crosscheck.toml` can give a folder.
    pub fn kind(&self, kind: impl Into<String>) -> Refs {
        self.with(|options| options.kind = Some(kind.into()))
    }

    /// Keeps the references in `folder`, whatever their kind. A relative path starts at the package.
    pub fn location(&self, folder: impl AsRef<Path>) -> Refs {
        self.with(|options| options.location = Some(folder.as_ref().into()))
    }

    /// Lets a number in text, JSON or a table differ by up to `abs`, or by up to `rel` times the size of the
    /// reference's number. NaN and the infinities equal only themselves.
    ///
    /// Panics unless both bounds are finite and not negative.
    #[track_caller]
    pub fn tolerance(&self, abs: f64, rel: f64) -> Refs {
        let comparison = self.options.table.comparison.clone().tolerance(abs, rel);
        self.with(|options| {
            options.table.comparison = comparison;
            options.text.tolerance = Some(Tolerance { abs, rel });
        })
    }

    /// Reads and writes files, actual and reference, in the encoding with this label (`latin1`, `shift_jis`).
    ///
    /// A byte-order mark outranks it. Panics if the label is unknown.
    #[track_caller]
    pub fn encoding(&self, label: &str) -> Refs {
        match Charset::for_label(label) {
            Ok(charset) => self.with(|options| options.charset = charset),
            Err(error) => panic!("{error}"),
        }
    }
}

/// # Options for text and JSON
impl Refs {
    /// Ignores white space at the start of each line.
    pub fn lstrip(&self) -> Refs {
        self.with(|options| options.text.lstrip = true)
    }

    /// Ignores white space at the end of each line.
    pub fn rstrip(&self) -> Refs {
        self.with(|options| options.text.rstrip = true)
    }

    /// Lets any line stand in the place of a *reference* line that holds `substring`. Calls add up.
    ///
    /// Panics if `substring` is empty.
    #[track_caller]
    pub fn ignore_substring(&self, substring: impl Into<String>) -> Refs {
        let substring = not_empty("ignore_substring", substring.into());
        self.with(|options| options.text.ignore_substrings.push(substring))
    }

    /// Ignores the parts of a line, or of a JSON string, that `regex` matches on both sides. Calls add up.
    ///
    /// Panics if `regex` is not valid in the syntax of the `regex` crate.
    #[track_caller]
    pub fn ignore_pattern(&self, regex: impl AsRef<str>) -> Refs {
        match Pattern::new(regex.as_ref()) {
            Ok(pattern) => self.with(|options| options.text.ignore_patterns.push(pattern)),
            Err(error) => panic!("ignore_pattern: {error}"),
        }
    }

    /// Leaves out each line that holds `substring`, on both sides. Calls add up.
    ///
    /// Panics if `substring` is empty.
    #[track_caller]
    pub fn remove_lines(&self, substring: impl Into<String>) -> Refs {
        let substring = not_empty("remove_lines", substring.into());
        self.with(|options| options.text.remove_lines.push(substring))
    }

    /// Lets up to `lines` lines change places. A swap moves two.
    pub fn max_permutation_cases(&self, lines: usize) -> Refs {
        self.with(|options| options.text.max_permutation_cases = lines)
    }

    /// Passes the lines of each side through `change` before anything else. Calls run in their order.
    pub fn preprocess(&self, change: impl Fn(Vec<String>) -> Vec<String> + Send + Sync + 'static) -> Refs {
        self.with(|options| options.text.preprocess.push(Arc::new(change)))
    }

    /// Ignores the JSON values at `path`, though they must be there: `id`, `$.runs[*].started`, or `$..id`
    /// for any depth. Calls add up.
    ///
    /// Panics if `path` cannot be read.
    #[track_caller]
    pub fn ignore_path(&self, path: &str) -> Refs {
        match PathPattern::parse(path) {
            Ok(pattern) if pattern.is_root() => {
                panic!("ignore_path: the path `{path}` is the whole document, so nothing would be compared")
            }
            Ok(pattern) => self.with(|options| options.ignore_paths.push(pattern)),
            Err(error) => panic!("ignore_path: {error}"),
        }
    }

    /// Lets the items of the JSON arrays at `path` come in any order; each still needs a partner of its own.
    /// `$` is the whole document, and `$..*` every array inside it. Calls add up.
    ///
    /// Panics if `path` cannot be read.
    #[track_caller]
    pub fn ignore_order(&self, path: &str) -> Refs {
        match PathPattern::parse(path) {
            Ok(pattern) => self.with(|options| options.ignore_orders.push(pattern)),
            Err(error) => panic!("ignore_order: {error}"),
        }
    }
}

/// # Options for tables
impl Refs {
    fn comparing(&self, change: impl FnOnce(Comparison) -> Comparison) -> Refs {
        self.with(|options| options.table.comparison = change(options.table.comparison.clone()))
    }

    /// The columns whose values must agree. By default, all.
    pub fn check_data(&self, columns: impl Into<Columns>) -> Refs {
        self.comparing(|comparison| comparison.check_data(columns))
    }

    /// The columns whose types must agree; elsewhere, `1` equals `1.0`. By default, all.
    pub fn check_types(&self, columns: impl Into<Columns>) -> Refs {
        self.comparing(|comparison| comparison.check_types(columns))
    }

    /// The columns that must come in the same order on both sides. By default, all.
    pub fn check_order(&self, columns: impl Into<Columns>) -> Refs {
        self.comparing(|comparison| comparison.check_order(columns))
    }

    /// The columns that fail the check if only the actual table has them. By default, all.
    pub fn check_extra_cols(&self, columns: impl Into<Columns>) -> Refs {
        self.comparing(|comparison| comparison.check_extra_cols(columns))
    }

    /// Sorts both sides by these columns first: ascending, nulls last, ties in their own order.
    ///
    /// With [`precision`](Self::precision), the rounded keys decide, and only then the exact ones.
    pub fn sort_by(&self, columns: impl Into<Columns>) -> Refs {
        self.comparing(|comparison| comparison.sort_by(columns))
    }

    /// Compares only the rows that `keeps` accepts, on both sides. Calls add up.
    pub fn condition(&self, keeps: impl Fn(Row<'_>) -> bool + Send + Sync + 'static) -> Refs {
        self.comparing(|comparison| comparison.condition(keeps))
    }

    /// Rounds the floats of both sides to this many decimal places first, ties to even.
    pub fn precision(&self, places: u32) -> Refs {
        self.comparing(|comparison| comparison.precision(places))
    }

    /// Reads CSV files, actual and reference, with these settings.
    pub fn csv_reader(&self, reader: Reader) -> Refs {
        self.with(|options| options.table.reader = reader)
    }

    /// Has [`assert_constraints`](Self::assert_constraints) verify with these settings.
    pub fn verifier(&self, verifier: Verifier) -> Refs {
        self.with(|options| options.verifier = verifier)
    }

    /// Reads table files, actual and reference, with your own function, which gets a file's content.
    pub fn table_reader<E: ToString>(
        &self,
        read: impl Fn(&[u8]) -> Result<Table, E> + Send + Sync + 'static,
    ) -> Refs {
        let read = move |content: &[u8]| read(content).map_err(|error| error.to_string());
        self.with(|options| options.table.own_reader = Some(Arc::new(read)))
    }
}

#[track_caller]
fn not_empty(option: &str, substring: String) -> String {
    assert!(
        !substring.is_empty(),
        "{option}: every line holds the empty string, so nothing would be compared"
    );
    substring
}
