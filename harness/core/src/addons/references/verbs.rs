//! The verbs of [`Refs`]. Each wraps its value and leaves the rest to `check`.

use std::borrow::Cow;
use std::fmt::Debug;
use std::fs;
use std::path::Path;
use std::rc::Rc;

use crosscheck_data::Table;
use crosscheck_data::source::Source;
use serde_core::Serialize;

use super::actual::{self, Actual, Bytes, Constrained, Json, TableValue, Text};
use super::error::unreadable;
use super::files;
use super::finding::{Failure, Finding, Site};
use super::fixture::Refs;
use super::margin::matches;
use super::options::Options;
use crate::protocol::attachment::Warning;
use crate::protocol::difference::Difference;
use crate::protocol::render::{Paint, render};
use crate::support::error::Result;

/// # Verbs
///
/// A relative path to an actual file starts at the working directory, which cargo sets to the package.
impl Refs {
    /// Compares `text` with the reference `name`, line by line. The kind of line end does not count.
    #[track_caller]
    pub fn assert_string(&self, text: impl AsRef<str>, name: impl AsRef<str>) {
        let (text, name) = (text.as_ref(), name.as_ref());
        self.measure_at(name, |refs, site| matches(site, Ok(Text::new(text.into(), &refs.options))));
        self.conclude(self.check_one(name, Ok(Text::new(text.into(), &self.options))));
    }

    /// As [`assert_string`](Self::assert_string), for what `{:#?}` prints of `value`, with a line end after it.
    #[track_caller]
    pub fn assert_debug(&self, value: &(impl Debug + ?Sized), name: impl AsRef<str>) {
        self.assert_string(format!("{value:#?}\n"), name);
    }

    /// As [`assert_string`](Self::assert_string), for the text in the file at `path`.
    #[track_caller]
    pub fn assert_text_file(&self, path: impl AsRef<Path>, name: impl AsRef<str>) {
        self.assert_text_files([(path, name)]);
    }

    /// Checks each file against its reference, and reports all that differ. Panics if there are no pairs.
    #[track_caller]
    pub fn assert_text_files(&self, pairs: impl IntoIterator<Item = (impl AsRef<Path>, impl AsRef<str>)>) {
        let pairs = self
            .measure_files(pairs, |options, _, content, site| matches(site, Text::read(&content, options)));
        self.assert_files(pairs, |_, _| None, |_, content| Text::read(&content, &self.options));
    }

    /// Compares `bytes` with the reference `name`, exactly.
    #[track_caller]
    pub fn assert_bytes(&self, bytes: impl AsRef<[u8]>, name: impl AsRef<str>) {
        self.conclude(self.check_one(name.as_ref(), Ok(Bytes(Cow::Borrowed(bytes.as_ref())))));
    }

    /// As [`assert_bytes`](Self::assert_bytes), for the file at `path`.
    #[track_caller]
    pub fn assert_binary_file(&self, path: impl AsRef<Path>, name: impl AsRef<str>) {
        self.assert_files([(path, name)], |_, _| None, |_, content| Ok(Bytes(Cow::Owned(content))));
    }

    /// Compares `value`, as JSON, with the reference `name`. Key order and layout do not count.
    ///
    /// NaN and the infinities, which JSON lacks, become the strings `"NaN"`, `"inf"` and `"-inf"`. A
    /// reference may also spell them as Python does.
    #[track_caller]
    pub fn assert_json(&self, value: impl Serialize, name: impl AsRef<str>) {
        self.measure_at(name.as_ref(), |refs, site| matches(site, Json::new(&value, &refs.options)));
        self.conclude(self.check_one(name.as_ref(), Json::new(&value, &self.options)));
    }

    /// Compares `table` with the reference `name`, whose extension gives its format: CSV unless it is `tsv`,
    /// `parquet` or `feather`.
    #[track_caller]
    pub fn assert_table(&self, table: &Table, name: impl AsRef<str>) {
        let name = name.as_ref();
        self.measure_at(name, |refs, site| matches(site, Ok(TableValue::new(table, &refs.options))));
        self.conclude(self.check_one(name, Ok(TableValue::new(table, &self.options))));
    }

    /// As [`assert_table`](Self::assert_table), for the table in the file at `path`.
    #[track_caller]
    pub fn assert_csv_file(&self, path: impl AsRef<Path>, name: impl AsRef<str>) {
        self.assert_csv_files([(path, name)]);
    }

    /// Checks each file against its reference, and reports all that differ. Panics if there are no pairs.
    #[track_caller]
    pub fn assert_csv_files(&self, pairs: impl IntoIterator<Item = (impl AsRef<Path>, impl AsRef<str>)>) {
        let warn = |text| self.context.attach(&Warning { text });
        let streamed =
            |path: &Path, reference: &Path| actual::compare_streamed(path, reference, &self.options, &warn);
        let pairs = self.measure_files(pairs, |options, path, content, site| {
            matches(site, TableValue::read(path, content, options))
        });
        self.assert_files(pairs, streamed, |path, content| TableValue::read(path, content, &self.options));
    }

    /// Compares two tables under the table options. No file is read or written.
    #[track_caller]
    pub fn assert_tables_equal(&self, actual: &Table, expected: &Table) {
        self.measure(|refs| refs.options.table.compare(actual, expected).is_none());
        if let Some(difference) = self.options.table.compare(actual, expected) {
            panic!("the tables differ\n{}", render(&difference, Paint::Plain).trim_end());
        }
    }

    /// Verifies `data`, a `&Table`, file or database, against the constraints in the `.tdda` reference `name`.
    ///
    /// A write discovers them if the file is missing, and otherwise loosens only those that are broken.
    #[track_caller]
    pub fn assert_constraints(&self, data: impl Source, name: impl AsRef<str>) {
        let warn = &|text| self.context.attach(&Warning { text });
        self.conclude(
            self.check_one(
                name.as_ref(),
                Ok(Constrained { source: data.into(), options: &self.options, warn }),
            ),
        );
    }

    /// Compares the files in and below the folder `path` with those of the reference folder `name`.
    ///
    /// Text files are compared under the text options, and all others exactly. Empty folders do not count.
    /// A write deletes the files that `path` lacks, unless another check uses one.
    #[track_caller]
    pub fn assert_dir(&self, path: impl AsRef<Path>, name: impl AsRef<str>) {
        self.measure_at(name.as_ref(), |refs, site| {
            let new = actual::list_tree(path.as_ref(), &site.path);
            new.and_then(|new| actual::examine_tree(path.as_ref(), &new, &site.path, &refs.options))
                .is_ok_and(|found| found.is_empty())
        });
        let examine = |site: &Site<'_>| {
            let new = actual::list_tree(path.as_ref(), &site.path)?;
            self.need(site, new.iter().map(|file| site.path.join(file)))?;
            actual::examine_tree(path.as_ref(), &new, &site.path, &self.options)
        };
        self.conclude(self.check(name.as_ref(), &examine));
    }

    /// Records the margin of each pair, and hands them back.
    #[track_caller]
    fn measure_files<P: AsRef<Path>, N: AsRef<str>>(
        &self,
        pairs: impl IntoIterator<Item = (P, N)>,
        matches: impl Fn(&Options, &Path, Vec<u8>, &Site<'_>) -> bool,
    ) -> Vec<(P, N)> {
        let pairs = Vec::from_iter(pairs);
        for (path, name) in &pairs {
            self.measure_at(name.as_ref(), |refs, site| {
                fs::read(path).is_ok_and(|content| matches(&refs.options, path.as_ref(), content, site))
            });
        }
        pairs
    }

    /// `streamed` may spare the reading of a file and its reference.
    #[track_caller]
    fn assert_files<A: Actual>(
        &self,
        pairs: impl IntoIterator<Item = (impl AsRef<Path>, impl AsRef<str>)>,
        streamed: impl Fn(&Path, &Path) -> Option<Option<Difference>>,
        read: impl Fn(&Path, Vec<u8>) -> Result<A>,
    ) {
        let examine = |path: &Path, reference: &Path| {
            self.note_input(path);
            files::refuse_one(path, reference)?;
            match streamed(path, reference) {
                Some(None) => return Ok(Vec::new()),
                Some(Some(difference)) if !self.may_mend() => {
                    return Ok(vec![Finding::unread(reference, path, difference)]);
                }
                _ => {}
            }
            let content = fs::read(path).map_err(Into::into);
            let actual = content.and_then(|content| read(path, content));
            let actual = actual.map_err(|cause| unreadable("the actual file", path, cause))?;
            Ok(Vec::from_iter(Finding::of(reference, Rc::new(actual))?))
        };
        let check = |path: &Path, name: &str| self.check(name, &|site| examine(path, &site.path));
        let results: Vec<_> =
            pairs.into_iter().map(|(path, name)| check(path.as_ref(), name.as_ref())).collect();
        assert!(!results.is_empty(), "there are no files to compare");
        self.conclude(results.into_iter().filter_map(Result::err).reduce(Failure::and).map_or(Ok(()), Err));
    }

    pub(super) fn check_one(&self, name: &str, actual: Result<impl Actual>) -> Result<(), Failure> {
        let actual = Rc::new(actual?);
        self.check(name, &|site| Ok(Vec::from_iter(Finding::of(&site.path, actual.clone())?)))
    }
}
