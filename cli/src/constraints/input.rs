//! Turning the INPUT argument into a source of records. Each kind of input is one arm of `Input::open`.

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use crosscheck_data::__private::NULLS;
use crosscheck_data::Encoding;
use crosscheck_data::constraints::DateOrder;
use crosscheck_data::csv::Reader;
use crosscheck_data::database::System;
use crosscheck_data::source::{File, Source};

use super::database::{DatabaseOptions, Located};
use super::paths::{is_standard, names_data};
use super::progress::Watched;

/// The help of an INPUT argument.
pub(super) const INPUT: &str = "A CSV, JSON Lines, Parquet or Feather file, or a folder of Parquet files; - for standard \
    input; or sqlite:, postgres:, mysql: or mongodb: and a table";

/// How the inputs of a command are read.
#[derive(clap::Args)]
#[group(skip)]
pub(super) struct InputOptions {
    #[command(flatten)]
    csv: CsvOptions,
    #[command(flatten)]
    database: DatabaseOptions,
}

#[derive(Clone, Copy)]
pub(super) struct Input<'a> {
    pub(super) path: &'a Path,
    options: &'a InputOptions,
}

#[derive(clap::Args)]
#[group(skip)]
struct CsvOptions {
    /// The character between cells, or "tab" [default: as the file shows]
    #[arg(long, value_name = "CHAR", value_parser = separator, help_heading = CSV)]
    separator: Option<u8>,
    /// The encoding, such as cp1251 or shift_jis [default: UTF-8, UTF-16 or Windows-1252]
    #[arg(long, value_name = "LABEL", value_parser = Encoding::for_label, help_heading = CSV)]
    encoding: Option<Encoding>,
    /// The decimal mark [default: as the constraints say, or else the file shows]
    #[arg(long, value_name = "MARK", value_parser = ["point", "comma"], help_heading = CSV)]
    decimal: Option<String>,
    /// The number of lines above the header [default: those that look like a title]
    #[arg(long, value_name = "N", help_heading = CSV)]
    skip_rows: Option<usize>,
    /// The first line is a record; number the fields from 0
    #[arg(long, help_heading = CSV)]
    no_header: bool,
    /// A cell that is null, besides the empty one, NaN and NULL; repeat it for several
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, help_heading = CSV)]
    null: Vec<String>,
    /// Read \" inside quotes as a quote
    #[arg(long, help_heading = CSV)]
    backslash_escapes: bool,
}

#[derive(clap::Args)]
#[group(skip)]
pub(super) struct DateFlags {
    /// Read 01/02/2020 as the 1st of February
    #[arg(long, conflicts_with = "month_first", help_heading = CSV)]
    day_first: bool,
    /// Read 01/02/2020 as January the 2nd
    #[arg(long, help_heading = CSV)]
    month_first: bool,
}

impl DateFlags {
    pub(super) fn order(&self) -> Option<DateOrder> {
        self.day_first.then_some(DateOrder::DayFirst).or(self.month_first.then_some(DateOrder::MonthFirst))
    }
}

const CSV: &str = "Reading CSV";

fn separator(text: &str) -> Result<u8, &'static str> {
    match text.as_bytes() {
        b"tab" | b"\\t" => Ok(b'\t'),
        [only] => Ok(*only),
        _ => Err("expected one ASCII character, or \"tab\""),
    }
}

impl InputOptions {
    pub(super) fn of<'a>(&'a self, path: &'a Path) -> Input<'a> {
        Input { path, options: self }
    }

    pub(super) fn reader(&self) -> Reader {
        self.csv.reader()
    }
}

impl Input<'_> {
    /// The records, with progress shown if standard error is a terminal.
    pub(super) fn open(self) -> Result<Watched> {
        self.open_with(|file| file)
    }

    /// `adjust` has a say in how a file is read.
    pub(super) fn open_with(self, adjust: fn(File) -> File) -> Result<Watched> {
        let source: Box<dyn Source> = match self.locate()? {
            Some(found) => found.settings.open(found.system, &found.table)?,
            None => Box::new(adjust(self.file()?.reader(self.options.reader()))),
        };
        Ok(Watched::new(source))
    }

    /// The file that holds the records, which no output may replace. A table on a server has an empty path.
    pub(super) fn storage(self) -> Result<PathBuf> {
        Ok(match self.locate()? {
            Some(found) => {
                found.settings.db.filter(|_| found.system == System::Sqlite).unwrap_or_default().into()
            }
            None => self.path.into(),
        })
    }

    /// The constraints that lie beside the input, or for a table in the working folder.
    pub(super) fn default_constraints(self) -> Result<PathBuf> {
        if let Some(found) = self.locate()? {
            return Ok(format!("{}.tdda", found.table).into());
        }
        ensure!(!is_standard(self.path), "name the .tdda file: standard input has none beside it");
        let is_compressed = self.path.extension().is_some_and(|end| end == "gz" || end == "zst");
        Ok(if is_compressed { self.path.with_extension("") } else { self.path.into() }.with_extension("tdda"))
    }

    /// Beside a table, a file is still a file: the database's flags are for the table.
    fn locate(self) -> Result<Option<Located>> {
        let is_file = self.path.is_file() && names_data(self.path);
        if is_file { Ok(None) } else { self.options.database.locate(self.path) }
    }

    fn file(self) -> Result<File> {
        if is_standard(self.path) {
            spool(&mut io::stdin().lock(), Path::new("standard input"))
        } else if self.path.exists() && !self.path.is_file() && !self.path.is_dir() {
            let name = || self.path.display().to_string();
            spool(&mut fs::File::open(self.path).with_context(name)?, self.path)
        } else {
            Ok(File::open(self.path)?)
        }
    }
}

/// Copies a pipe to a temporary file, since records may be read more than once.
fn spool(pipe: &mut dyn Read, name: &Path) -> Result<File> {
    let mut file = tempfile::tempfile().context("cannot make a temporary file")?;
    io::copy(pipe, &mut file).with_context(|| name.display().to_string())?;

    Ok(File::new(file, name))
}

impl CsvOptions {
    fn reader(&self) -> Reader {
        let mut reader = Reader::new();
        reader = self.separator.into_iter().fold(reader, Reader::separator);
        reader = self.encoding.into_iter().fold(reader, Reader::encoding);
        reader = self.decimal.iter().map(|mark| mark == "comma").fold(reader, Reader::decimal_comma);
        reader = self.skip_rows.into_iter().fold(reader, Reader::skip_rows);
        if self.backslash_escapes {
            reader = reader.backslash_escapes(true);
        }
        if self.no_header {
            reader = reader.no_header();
        }
        reader.nulls(NULLS.into_iter().chain(self.null.iter().map(String::as_str)))
    }
}
