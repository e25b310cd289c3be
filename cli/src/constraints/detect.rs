//! `cargo crosscheck detect`.

use std::fs;
use std::io::{IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use crosscheck_common::atomic::AtomicFile;
use crosscheck_data::constraints::{Constraints, Detection, Detector};
use crosscheck_data::csv::Writer;
use crosscheck_data::{Columns, Error, Format, Table};

use super::checking::{Checking, conclude, read_constraints};
use super::input::{INPUT, InputOptions};
use super::paths::{is_standard, names_unwritable, refuse_overwriting};
use crate::outcome::Outcome;
use crate::output;

/// Write out the records that break constraints
#[derive(clap::Args)]
#[command(after_help = "With no failing record, no file is written and an old one is removed.\n\n\
    Example:\n  cargo crosscheck detect today.csv orders.tdda bad.csv --index")]
pub(crate) struct Args {
    #[arg(help = INPUT)]
    input: PathBuf,
    /// The constraints
    #[arg(value_name = "FILE.tdda")]
    constraints: PathBuf,
    /// A CSV, Parquet or Feather file, or - for standard output
    output: PathBuf,
    #[command(flatten)]
    checking: Checking,
    #[command(flatten)]
    reading: InputOptions,
    /// Write passing records too
    #[arg(long, alias = "write-all-records", help_heading = OUTPUT)]
    write_all: bool,
    /// Write a FIELD_CHECK_ok column for each constraint that fails (the default)
    #[arg(long, overrides_with = "no_per_constraint", help_heading = OUTPUT)]
    per_constraint: bool,
    /// Write no _ok columns
    #[arg(long, help_heading = OUTPUT)]
    no_per_constraint: bool,
    /// The original fields to write [default, and if none is named: all]
    #[arg(long, alias = "original-fields", value_name = "FIELD", num_args = 0.., help_heading = OUTPUT)]
    output_fields: Vec<String>,
    /// Write RowNumber in place of the original fields
    #[arg(long, alias = "no-original-fields", conflicts_with = "output_fields", help_heading = OUTPUT)]
    no_output_fields: bool,
    /// Start with RowNumber, from 1
    #[arg(long, help_heading = OUTPUT)]
    index: bool,
    /// Put each _ok column beside its field
    #[arg(long, overrides_with = "no_interleave", help_heading = OUTPUT)]
    interleave: bool,
    /// Put the _ok columns last (the default)
    #[arg(long, help_heading = OUTPUT)]
    no_interleave: bool,
    /// Write the _ok columns as 1 and 0
    #[arg(long, help_heading = OUTPUT)]
    int: bool,
    /// In CSV, put ' before text that a spreadsheet would take for a formula
    #[arg(long, help_heading = OUTPUT)]
    spreadsheet_safe: bool,
}

const OUTPUT: &str = "Output";

pub(crate) fn run(args: Args) -> Result<Outcome> {
    refuse_overwriting(&args.output, &args.reading.of(&args.input).storage()?)?;
    refuse_overwriting(&args.output, &args.constraints)?;
    ensure!(
        !names_unwritable(&args.output),
        "{} names a format that cannot be written; end the name in .csv, .tsv, .parquet or .feather",
        args.output.display()
    );
    let constraints = read_constraints(&args.constraints, &[&args.input])?;
    let detection = match Format::of(&args.output) {
        _ if is_standard(&args.output) => args.stream_csv(&constraints, &mut output::stdout())?,
        Format::Csv | Format::Tsv => args.write_csv(&constraints)?,
        _ => args.write_columns(&constraints)?,
    };
    let name = args.output.display();
    if detection.failing == 0 && !is_standard(&args.output) && args.output.is_file() {
        fs::remove_file(&args.output).with_context(|| format!("cannot remove the old {name}"))?;
    }
    let mut report = args.checking.report(&detection.verification, args.checking.all);
    if !args.checking.is_json() {
        report += &summary(detection.failing, &args.output);
    }
    if is_standard(&args.output) {
        note!("{report}")
    } else {
        say!("{report}")
    }
    Ok(conclude(&detection.verification))
}

fn summary(failing: u64, output: &Path) -> String {
    let place = if is_standard(output) { String::new() } else { format!("; see {}", output.display()) };
    match failing {
        0 => "\nno record fails".into(),
        1 => format!("\n1 record fails{place}"),
        _ => format!("\n{failing} records fail{place}"),
    }
}

impl Args {
    fn detector(&self) -> Detector {
        let fields = match &self.output_fields[..] {
            [] => (!self.no_output_fields).into(),
            names => Columns::only(names),
        };
        Detector::new()
            .verifier(self.checking.verifier())
            .output_fields(fields)
            .write_all(self.write_all)
            .per_constraint(!self.no_per_constraint)
            .index(self.index)
            .interleave(self.interleave)
            .int(self.int)
    }

    fn stream_csv(&self, constraints: &Constraints, out: &mut dyn Write) -> Result<Detection> {
        let separator = if Format::of(&self.output) == Format::Tsv { b'\t' } else { b',' };
        let writer = Writer::new().separator(separator).spreadsheet_safe(self.spreadsheet_safe);
        let (mut source, mut started) = (self.reading.of(&self.input).open()?, false);
        if is_standard(&self.output) && std::io::stdout().is_terminal() {
            source.hide();
        }
        let failed = |error| Error::from(error).in_file(&self.output);
        let detection = self.detector().stream(source, constraints, |records| {
            if records.is_empty() {
                return Ok(());
            }
            let text = if std::mem::replace(&mut started, true) {
                writer.write_rows(&records)
            } else {
                writer.write(&records)
            };
            out.write_all(text.as_bytes()).map_err(failed)
        })?;
        out.flush().map_err(failed)?;
        Ok(detection)
    }

    fn write_csv(&self, constraints: &Constraints) -> Result<Detection> {
        let failed = || format!("cannot write {}", self.output.display());
        let mut file = AtomicFile::create(&self.output).with_context(failed)?;
        let detection = self.stream_csv(constraints, &mut file)?;
        if detection.failing > 0 {
            file.commit().with_context(failed)?;
        }
        Ok(detection)
    }

    /// The records are gathered first, since a column's type depends on them all.
    fn write_columns(&self, constraints: &Constraints) -> Result<Detection> {
        let mut all = Table::default();
        let detection =
            self.detector()
                .stream(self.reading.of(&self.input).open()?, constraints, |records| all.append(records))?;
        if detection.failing > 0 {
            all.write(&self.output)?;
        }
        Ok(detection)
    }
}
