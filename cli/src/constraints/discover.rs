//! `cargo crosscheck discover`.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use crosscheck_data::constraints::{Constraints, Discoverer};

use super::input::{DateFlags, INPUT, InputOptions};
use super::paths::{is_standard, names_data, refuse_overwriting};
use super::tdda_flags::TddaFlags;
use crate::outcome::Outcome;

/// A longer file is taken for data without being read.
const MAX_CONSTRAINTS_BYTES: u64 = 64 << 20;

/// Find the constraints that data satisfies
#[derive(clap::Args)]
#[command(after_help = "Example:\n  cargo crosscheck discover --rex orders.csv orders.tdda")]
pub(crate) struct Args {
    #[arg(help = INPUT)]
    input: PathBuf,
    /// Where to save the constraints [default: standard output]
    #[arg(value_name = "OUT.tdda")]
    output: Option<PathBuf>,
    /// Infer regexes for text
    #[arg(short, long, short_alias = 'x', overrides_with = "norex")]
    rex: bool,
    /// Infer no regexes (the default)
    #[arg(short = 'R', long, short_alias = 'X', alias = "no-rex")]
    norex: bool,
    /// Accepted for tdda's sake; it changes nothing here
    #[arg(short = '7', long, hide = true)]
    ascii: bool,
    /// Allow fields that are not in the input: write no allowed_fields
    #[arg(long, overrides_with = "allowed")]
    no_allowed: bool,
    /// Write no required_fields
    #[arg(long, overrides_with = "required")]
    no_required: bool,
    /// Write neither
    #[arg(long, alias = "no-allowed-required", overrides_with = "ar")]
    no_ar: bool,
    // The defaults, as tdda spells them.
    #[arg(long, hide = true)]
    allowed: bool,
    #[arg(long, hide = true)]
    required: bool,
    #[arg(long, hide = true)]
    ar: bool,
    #[arg(short = 'G', long, hide = true)]
    no_group_rex: bool,
    #[command(flatten)]
    _tdda: TddaFlags,
    #[command(flatten)]
    dates: DateFlags,
    #[command(flatten)]
    reading: InputOptions,
}

pub(crate) fn run(args: Args) -> Result<Outcome> {
    let input = args.reading.of(&args.input);
    let output = args.output.as_deref().filter(|path| !is_standard(path));
    if let Some(output) = output {
        refuse_overwriting(output, &input.storage()?)?;
        // As after `discover *.csv`.
        ensure!(
            !names_data(output),
            "{} is the name of a data file; give the constraints one that ends in .tdda",
            output.display()
        );
        ensure!(
            is_replaceable(output),
            "{} is there already and does not read as constraints, so it will not be overwritten; remove it, or name another file",
            output.display()
        );
    }
    let discoverer = Discoverer::new().rex(args.rex).min_records(true).keep_reading(true);
    let discoverer = args.dates.order().into_iter().fold(discoverer, Discoverer::date_order);
    let mut constraints = discoverer.discover(input.open()?)?;
    constraints.allowed_fields.take_if(|_| args.no_allowed || args.no_ar);
    constraints.required_fields.take_if(|_| args.no_required || args.no_ar);
    constraints.notes.iter().for_each(|text| note!("note: {text}"));
    match output {
        Some(path) => constraints.save(path)?,
        None => say!("{}", constraints.to_json().trim_end()),
    }
    Ok(Outcome::Fine)
}

/// Whether nothing is lost with the file at `path` but older constraints.
fn is_replaceable(path: &Path) -> bool {
    let Some(file) = path.metadata().ok().filter(|file| file.is_file()) else { return true };
    let is_blank = || fs::read(path).is_ok_and(|bytes| bytes.trim_ascii().is_empty());
    file.len() <= MAX_CONSTRAINTS_BYTES && (is_blank() || Constraints::read(path).is_ok())
}
