//! `cargo crosscheck verify`.

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Result, bail, ensure};
use crosscheck_common::count;
use crosscheck_data::constraints::{Constraints, Verification};

use super::checking::{Checking, conclude, read_constraints};
use super::input::{INPUT, InputOptions};
use super::paths::{is_standard, may_name_report, refuse_overwriting};
use super::reports::Reports;
use crate::features;
use crate::outcome::Outcome;

const USAGE: &str = "cargo crosscheck verify [OPTIONS] INPUT [FILE.tdda]
       cargo crosscheck verify [OPTIONS] --constraints FILE.tdda INPUT...";
const EXAMPLES: &str = "\
Without FILE.tdda, the constraints are beside the input, under its name.

Examples:
  cargo crosscheck verify --fields today.csv orders.tdda
  cargo crosscheck verify --constraints orders.tdda --junit orders.xml daily/*.csv.gz";

/// Check data against constraints
#[derive(clap::Args)]
#[command(override_usage = USAGE, after_help = EXAMPLES)]
pub(crate) struct Args {
    #[arg(value_name = "INPUT", required = true, help = INPUT)]
    paths: Vec<PathBuf>,
    /// Check each of several inputs against these constraints
    #[arg(long, value_name = "FILE.tdda")]
    constraints: Option<PathBuf>,
    /// Also write the results as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Also write the results as an HTML page
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    #[command(flatten)]
    checking: Checking,
    #[command(flatten)]
    reading: InputOptions,
}

pub(crate) fn run(args: Args) -> Result<Outcome> {
    let (inputs, file) = match (&args.constraints, &args.paths[..]) {
        (Some(file), inputs) => (inputs, file.clone()),
        (None, [input]) => (&args.paths[..], args.reading.of(input).default_constraints()?),
        (None, [_, file]) => (&args.paths[..1], file.clone()),
        _ => bail!("to check several inputs, name the constraints with --constraints FILE.tdda"),
    };
    ensure!(
        inputs.iter().filter(|input| is_standard(input)).count() < 2,
        "standard input can be read only once"
    );
    for report in args.junit.iter().chain(&args.html) {
        refuse_overwriting(report, &file)?;
        inputs.iter().try_for_each(|input| refuse_overwriting(report, &args.reading.of(input).storage()?))?;
        // As after `--junit *.csv`.
        ensure!(
            may_name_report(report),
            "{} is the name of a data file, so no report is written there",
            report.display()
        );
    }
    let mut reports = Reports::default();
    let constraints = read_constraints(&file, inputs).inspect_err(|error| reports.add_error(&file, error));
    let outcome = constraints.and_then(|constraints| match args.constraints {
        Some(_) => args.verify_each(inputs, &constraints, &mut reports),
        None => {
            let verification = args.verify(&inputs[0], &constraints, &mut reports)?;
            say!("{}", args.checking.report(&verification, !args.checking.fields));
            Ok(conclude(&verification))
        }
    });
    // Also after an error, or yesterday's report would stand for today.
    reports.write(args.junit.as_deref(), args.html.as_deref())?;
    outcome
}

impl Args {
    fn verify(&self, input: &Path, constraints: &Constraints, reports: &mut Reports) -> Result<Verification> {
        let start = Instant::now();
        let verify = || Ok(self.checking.verifier().verify(self.reading.of(input).open()?, constraints)?);
        let verification = verify().inspect_err(|error| reports.add_error(input, error))?;
        reports.add(input, &verification, start.elapsed());
        Ok(verification)
    }

    /// An input that cannot be read does not keep the others from being checked.
    fn verify_each(
        &self,
        inputs: &[PathBuf],
        constraints: &Constraints,
        reports: &mut Reports,
    ) -> Result<Outcome> {
        let (mut failed, mut unread) = (0, 0);
        for input in inputs {
            let name = input.to_string_lossy();
            match self.verify(input, constraints, reports) {
                Ok(verification) => {
                    say!("{}", self.checking.report_on(&name, &verification, !self.checking.fields));
                    verification.notes.iter().for_each(|text| note!("note: {name}: {text}"));
                    failed += usize::from(!verification.passed());
                }
                Err(error) => {
                    features::print_error(&error);
                    unread += 1;
                }
            }
        }
        if !self.checking.is_json() {
            say!("{} passed and {failed} failed", count(inputs.len() - failed - unread, "input"));
        }
        ensure!(unread == 0, "{} could not be read", count(unread, "input"));
        Ok(if failed == 0 { Outcome::Fine } else { Outcome::CheckFailed })
    }
}
