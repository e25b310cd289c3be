//! `cargo crosscheck discover`.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use crosscheck_data::Format;
use crosscheck_data::constraints::Discoverer;

use super::input::Input;
use super::{is_standard, print_notes, refuse_overwriting};
use crate::outcome::Outcome;

/// Find the constraints that data satisfies
#[derive(clap::Args)]
#[command(after_help = "Example:\n  cargo crosscheck discover --rex orders.csv orders.tdda")]
pub(crate) struct Args {
    #[command(flatten)]
    input: Input,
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
}

pub(crate) fn run(args: Args) -> Result<Outcome> {
    let output = args.output.as_deref().filter(|path| !is_standard(path));
    if let Some(output) = output {
        refuse_overwriting(output, &args.input.storage()?)?;
        // As after `discover *.csv`.
        ensure!(
            !names_data(output),
            "{} is the name of a data file; give the constraints one that ends in .tdda",
            output.display()
        );
    }
    let discoverer =
        args.input.date_order().into_iter().fold(Discoverer::new().rex(args.rex), Discoverer::date_order);
    let constraints = discoverer.discover(args.input.open()?)?;
    print_notes(&constraints.notes);
    match output {
        Some(path) => constraints.save(path)?,
        None => say!("{}", constraints.to_json().trim_end()),
    }
    Ok(Outcome::Fine)
}

fn names_data(path: &Path) -> bool {
    Format::of(path) != Format::Csv
        || path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("csv"))
}
