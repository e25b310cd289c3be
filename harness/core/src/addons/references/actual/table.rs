//! A table, and how table files are read and written.

use std::borrow::Cow;
use std::fs::File;
use std::path::Path;

use crosscheck_data::__private::{Streamed, Title, stream};
use crosscheck_data::csv::Reader;
use crosscheck_data::{Format, Table};

use super::value::Actual;
use crate::addons::references::error::ReferenceError;
use crate::addons::references::options::Options;
use crate::addons::references::table_rules::with_notes;
use crate::protocol::difference::Difference;
use crate::support::error::Result;

pub(in crate::addons::references) struct TableValue<'a> {
    table: Cow<'a, Table>,
    /// The file that it was read from.
    source: Option<(Format, Vec<u8>)>,
    options: &'a Options,
}

impl<'a> TableValue<'a> {
    pub(in crate::addons::references) fn new(table: &'a Table, options: &'a Options) -> TableValue<'a> {
        TableValue { table: Cow::Borrowed(table), source: None, options }
    }

    pub(in crate::addons::references) fn read(
        path: &Path,
        content: Vec<u8>,
        options: &'a Options,
    ) -> Result<Self> {
        let table = Cow::Owned(read(path, &content, options)?);
        Ok(TableValue { table, source: Some((Format::of(path), content)), options })
    }

    /// How the lines above the header differ, if it came from a file that has some, in the reference's format.
    fn title_difference(&self, file: &Path, expected: &[u8]) -> Option<String> {
        let (format, content) = self.source.as_ref().filter(|_| self.options.table.own_reader.is_none())?;
        (format.is_text() && *format == Format::of(file)).then_some(())?;
        let title = |content: &[u8]| Title::read(content, &reader(self.options)).ok();
        title(content).filter(|own| !own.is_empty())?.difference(&title(expected)?)
    }
}

/// Compares two CSV files as they stream by, which takes little memory. `None` if they must be read whole.
pub(in crate::addons::references) fn compare_streamed(
    actual: &Path,
    reference: &Path,
    options: &Options,
    warn: &dyn Fn(String),
) -> Option<Option<Difference>> {
    /// A smaller file is soon read, and its rows are then paired with all of them in view.
    const LARGE: u64 = 1 << 20;
    let formats = [actual, reference].map(Format::of);
    if options.table.own_reader.is_some() || !formats.iter().all(|format| format.is_text()) {
        return None;
    }
    let title =
        |path: &Path| Title::read(path.is_file().then(|| File::open(path))?.ok()?, &reader(options)).ok();
    if let Some((own, expected)) = title(actual).zip(title(reference)).filter(|_| formats[0] == formats[1]) {
        match own.difference(&expected) {
            // The title may have been added to the reference by hand.
            Some(difference) if own.is_empty() => warn(format!("{}: {difference}", reference.display())),
            Some(_) => return None,
            None => {}
        }
    }
    match stream(&options.table.comparison, actual, reference, &reader(options)) {
        Streamed::Match => Some(None),
        Streamed::Differ(found, [actual_notes, expected_notes])
            if formats[0] == formats[1] && actual.metadata().is_ok_and(|file| file.len() > LARGE) =>
        {
            Some(Some(with_notes(&found, [&actual_notes, &expected_notes])))
        }
        Streamed::Differ(..) | Streamed::Unknown => None,
    }
}

fn reader(options: &Options) -> Reader {
    let reader = options.table.reader.clone();
    options.charset.given.into_iter().fold(reader, Reader::encoding)
}

fn read(path: &Path, content: &[u8], options: &Options) -> Result<Table> {
    match (&options.table.own_reader, Format::of(path)) {
        (Some(own), _) => own(content).map_err(|message| ReferenceError::OwnReader { message }.into()),
        (None, format) if format.is_text() => reader(options).read(content).map_err(Into::into),
        (None, format) => format.read(content).map_err(Into::into),
    }
}

impl Actual for TableValue<'_> {
    fn compare(&self, file: &Path, expected: &[u8]) -> Result<Option<Difference>> {
        let other_title = self.title_difference(file, expected);
        let expected = match &self.source {
            // The options can still be at fault, as when they name a column that is not there.
            Some((_, content)) if content == expected => Cow::Borrowed(&*self.table),
            _ => Cow::Owned(read(file, expected, self.options).map_err(|cause| match &other_title {
                Some(titles) => ReferenceError::BesideTitle { cause, titles: titles.clone() }.into(),
                None => cause,
            })?),
        };
        let mut found = self.options.table.compare(&self.table, &expected);
        if let Some(line) = other_title {
            let difference = found.get_or_insert_default();
            difference.summary.insert(0, line);
            difference.hint("to leave such lines unchecked, give `skip_rows` to the CSV reader");
        }
        Ok(found)
    }

    fn content(&self, file: &Path) -> Result<Cow<'_, [u8]>> {
        match (&self.source, Format::of(file)) {
            (Some((own, content)), format) if *own == format || self.options.table.own_reader.is_some() => {
                Ok(content.into())
            }
            (_, Format::Csv) => Ok(reader(self.options).content_for(&self.table).into()),
            (_, Format::Tsv) => Ok(reader(self.options).separator(b'\t').content_for(&self.table).into()),
            (_, format) => format.write(&self.table).map(Cow::Owned).map_err(Into::into),
        }
    }

    fn rewrite(&self, file: &Path, expected: &[u8]) -> Option<Vec<u8>> {
        let rules = &self.options.table;
        let retitled = self.title_difference(file, expected).and(self.source.as_ref());
        let retitled = retitled.and_then(|(_, own)| Title::copy(own, expected, &reader(self.options)).ok());
        let expected = retitled.as_deref().unwrap_or(expected);
        (Format::of(file).is_text() && rules.own_reader.is_none())
            .then(|| rules.comparison.rewrite(&self.table, expected, &reader(self.options)))
    }
}
