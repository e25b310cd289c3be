//! `cargo crosscheck diff`.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use crosscheck_data::__private::{Streamed, Title, load, stream};
use crosscheck_data::source::File;
use crosscheck_data::{Columns, Comparison, Difference};

use super::input::{INPUT, InputOptions};
use super::paths::is_standard;
use super::tdda_flags::TddaFlags;
use crate::outcome::Outcome;

const EXAMPLES: &str = "\
The status is 0 if the tables agree, 1 if they differ, and 2 if one cannot be read.

Examples:
  cargo crosscheck diff new.parquet old.csv --key day shop
  cargo crosscheck diff new.csv old.csv --tolerance 0 1e-6 --no-check-data elapsed";

/// Compare two tables
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[arg(help = INPUT)]
    actual: PathBuf,
    /// The table that it should match
    expected: PathBuf,
    /// Pair rows by these fields, in any order [default: by place]
    #[arg(long, value_name = "FIELD", num_args = 1.., conflicts_with = "sort_by")]
    key: Vec<String>,
    /// Sort both tables by these fields first
    #[arg(long, value_name = "FIELD", num_args = 1..)]
    sort_by: Vec<String>,
    /// Round floats to this many decimal places first
    #[arg(long, alias = "dps", value_name = "PLACES")]
    precision: Option<u32>,
    /// A number may be off by ABS, or by REL times the expected one
    #[arg(long, value_names = ["ABS", "REL"], num_args = 2, value_parser = bound, action = clap::ArgAction::Set)]
    tolerance: Option<Vec<f64>>,
    /// Compare the values of only these fields
    #[arg(long, value_name = "FIELD", num_args = 1.., conflicts_with = "no_check_data", help_heading = FIELDS)]
    check_data: Option<Vec<String>>,
    /// Compare no values of these fields, or if none is named, of any
    #[arg(long, value_name = "FIELD", num_args = 0.., help_heading = FIELDS)]
    no_check_data: Option<Vec<String>>,
    /// Compare the types of only these fields
    #[arg(long, value_name = "FIELD", num_args = 1.., conflicts_with = "no_check_types", help_heading = FIELDS)]
    check_types: Option<Vec<String>>,
    /// Let 1 equal 1.0 in these fields, or in all
    #[arg(long, value_name = "FIELD", num_args = 0.., help_heading = FIELDS)]
    no_check_types: Option<Vec<String>>,
    /// Only these fields must keep their order
    #[arg(long, value_name = "FIELD", num_args = 1.., conflicts_with = "no_check_order", help_heading = FIELDS)]
    check_order: Option<Vec<String>>,
    /// Let these fields, or all, change places
    #[arg(long, value_name = "FIELD", num_args = 0.., help_heading = FIELDS)]
    no_check_order: Option<Vec<String>>,
    /// Of the fields that only ACTUAL has, only these are a difference
    #[arg(long, value_name = "FIELD", num_args = 1.., conflicts_with = "no_check_extra_cols", help_heading = FIELDS)]
    check_extra_cols: Option<Vec<String>>,
    /// Let ACTUAL have these extra fields, or any
    #[arg(long, value_name = "FIELD", num_args = 0.., help_heading = FIELDS)]
    no_check_extra_cols: Option<Vec<String>>,
    #[command(flatten)]
    reading: InputOptions,
    #[command(flatten)]
    _tdda: TddaFlags,
}

const FIELDS: &str = "Choosing fields";

fn bound(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|bound: &f64| bound.is_finite() && *bound >= 0.0)
        .ok_or("expected a number that is finite and not negative")
}

pub(crate) fn run(args: Args) -> Result<Outcome> {
    ensure!(
        !(is_standard(&args.actual) && is_standard(&args.expected)),
        "standard input can be read only once"
    );
    let (difference, notes) = args.compare()?;
    for (path, notes) in [&args.actual, &args.expected].into_iter().zip(notes) {
        notes.iter().for_each(|text| note!("note: {}: {text}", path.display()));
    }
    if let Some(unknown) = difference.iter().find_map(|found| found.unknown.first()) {
        anyhow::bail!("{} has no field {unknown:?}, which an option names", args.expected.display());
    }
    let lines =
        Vec::from_iter(args.title_difference().into_iter().chain(difference.map(|found| found.to_string())));
    if lines.is_empty() {
        say!("the tables agree");
        return Ok(Outcome::Fine);
    }
    say!("{}", lines.join("\n"));
    Ok(Outcome::CheckFailed)
}

fn is_plain_csv(path: &Path) -> bool {
    path.is_file() && File::open(path).is_ok_and(|file| file.is_plain_csv())
}

impl Args {
    /// The difference, and the notes on each side.
    fn compare(&self) -> Result<(Option<Difference>, [Vec<String>; 2])> {
        /// Smaller files are soon read, and their rows are then paired with all of them in view.
        const LARGE: u64 = 1 << 20;
        let paths = [&self.actual, &self.expected];
        let is_large =
            |path: &&PathBuf| is_plain_csv(path) && path.metadata().is_ok_and(|file| file.len() > LARGE);
        if paths.iter().all(is_large) && !self.key.iter().any(|name| name.contains(',')) {
            match stream(&self.comparison(&self.key), paths[0], paths[1], &self.reading.reader()) {
                Streamed::Match => return Ok((None, Default::default())),
                Streamed::Differ(difference, notes) => return Ok((Some(*difference), notes)),
                Streamed::Unknown => {}
            }
        }
        let read = |path| anyhow::Ok(load(&mut self.reading.of(path).open_with(File::strict)?)?);
        let (actual, expected) = (read(paths[0])?, read(paths[1])?);
        // tdda separates the fields of a key with commas.
        let split = |name: &String| match expected.column(name) {
            Some(_) => vec![name.clone()],
            None => name.split(',').map(String::from).collect(),
        };
        Ok((
            self.comparison(&Vec::from_iter(self.key.iter().flat_map(split))).difference(&actual, &expected),
            [&actual, &expected].map(|table| table.notes().to_vec()),
        ))
    }

    /// As for a reference, a title that only the expected file has is no difference. Its note names it.
    fn title_difference(&self) -> Option<String> {
        let title = |path: &Path| {
            Title::read(is_plain_csv(path).then(|| fs::File::open(path))?.ok()?, &self.reading.reader()).ok()
        };
        title(&self.actual).filter(|own| !own.is_empty())?.difference(&title(&self.expected)?)
    }

    fn comparison(&self, key: &[String]) -> Comparison {
        let columns = |only: &Option<Vec<String>>, except: &Option<Vec<String>>| match (only, except) {
            (Some(names), _) => Columns::only(names),
            (_, Some(names)) if names.is_empty() => Columns::None,
            (_, Some(names)) => Columns::except(names),
            (None, None) => Columns::All,
        };
        let mut comparison = Comparison::new()
            .check_data(columns(&self.check_data, &self.no_check_data))
            .check_types(columns(&self.check_types, &self.no_check_types))
            .check_order(columns(&self.check_order, &self.no_check_order))
            .check_extra_cols(columns(&self.check_extra_cols, &self.no_check_extra_cols));
        comparison = self.precision.into_iter().fold(comparison, Comparison::precision);
        if let Some([abs, rel]) = self.tolerance.as_deref() {
            comparison = comparison.tolerance(*abs, *rel);
        }
        match (key, &self.sort_by[..]) {
            ([], []) => comparison,
            ([], fields) => comparison.sort_by(fields),
            (fields, _) => comparison.pair_by(fields),
        }
    }
}
