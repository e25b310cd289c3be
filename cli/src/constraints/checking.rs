//! The options and the report that `verify` and `detect` share.

use std::io;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use crosscheck_data::constraints::{Check, Constraints, TypeChecking, Verification, Verifier};

use super::input::DateFlags;
use super::paths::is_standard;
use super::tdda_flags::TddaFlags;
use crate::outcome::Outcome;

#[derive(clap::Args)]
#[group(skip)]
pub(super) struct Checking {
    /// Report every field (the default of verify)
    #[arg(short, long, overrides_with = "fields")]
    pub(super) all: bool,
    /// Report only the fields that fail (the default of detect)
    #[arg(short, long)]
    pub(super) fields: bool,
    /// Report in ASCII only
    #[arg(short = '7', long)]
    ascii: bool,
    /// The share of its size by which a number may pass a fuzzy limit
    #[arg(long, default_value_t = 0.0, allow_negative_numbers = true)]
    epsilon: f64,
    /// Sloppy, or loose, lets integers pass as real, whole floats as int, and 0 and 1 as bool
    #[arg(
        short,
        long = "type_checking",
        alias = "type-checking",
        value_name = "HOW",
        default_value = "sloppy"
    )]
    #[arg(value_parser = ["strict", "sloppy", "loose"])]
    type_checking: String,
    /// The form of the report
    #[arg(long, value_parser = ["text", "json"], default_value = "text")]
    format: String,
    #[command(flatten)]
    dates: DateFlags,
    #[command(flatten)]
    _tdda: TddaFlags,
}

pub(super) fn read_constraints(path: &Path, inputs: &[impl AsRef<Path>]) -> Result<Constraints> {
    let constraints = if is_standard(path) {
        ensure!(
            !inputs.iter().any(|input| is_standard(input.as_ref())),
            "the data and the constraints cannot both come from standard input"
        );
        let read = || anyhow::Ok(Constraints::from_json(&io::read_to_string(io::stdin())?)?);
        read().context("standard input")?
    } else {
        Constraints::read(path)?
    };
    constraints.notes.iter().for_each(|text| note!("warning: {}: {text}", path.display()));
    Ok(constraints)
}

pub(super) fn conclude(verification: &Verification) -> Outcome {
    verification.notes.iter().for_each(|text| note!("note: {text}"));
    if verification.passed() { Outcome::Fine } else { Outcome::CheckFailed }
}

impl Checking {
    pub(super) fn verifier(&self) -> Verifier {
        let checking =
            if self.type_checking == "strict" { TypeChecking::Strict } else { TypeChecking::Sloppy };
        self.dates
            .order()
            .into_iter()
            .fold(Verifier::new().epsilon(self.epsilon).type_checking(checking), Verifier::date_order)
    }

    pub(super) fn is_json(&self) -> bool {
        self.format == "json"
    }

    pub(super) fn report(&self, verification: &Verification, every_field: bool) -> String {
        let report =
            if self.is_json() { verification.to_json() } else { self.text(verification, every_field) };
        if self.ascii { escape(&report) } else { report }
    }

    /// The report on one of several inputs, with its name.
    pub(super) fn report_on(&self, input: &str, verification: &Verification, every_field: bool) -> String {
        let report = self.report(verification, every_field);
        let named = match report.strip_prefix('{').filter(|_| self.is_json()) {
            Some(rest) => format!("{{\"input\": {}, {rest}", serde_json::Value::from(input)),
            None => format!("{}:\n  {}", input.replace(char::is_control, " "), report.replace('\n', "\n  ")),
        };
        if self.ascii { escape(&named) } else { named }
    }

    fn text(&self, verification: &Verification, every_field: bool) -> String {
        let [fail, pass] = if self.ascii { ["X", "OK"] } else { ["✗", "✓"] };
        let mut lines = Vec::new();
        for checks in verification.checks.chunk_by(|a, b| (&a.field, &a.other) == (&b.field, &b.other)) {
            if every_field || checks.iter().any(|check| !check.passed) {
                let mark = |check: &Check| {
                    format!("{} {}", check.constraint, if check.passed { pass } else { fail })
                };
                let subject = checks[0].subject().replace(char::is_control, " ");
                lines.push(format!("{subject}: {}", checks.iter().map(mark).collect::<Vec<_>>().join("  ")));
                lines.extend(checks.iter().filter(|check| !check.passed).map(|check| format!("    {check}")));
            }
        }
        lines.push(verification.summary());
        lines.join("\n")
    }
}

/// Spells what is not ASCII as JSON does.
fn escape(text: &str) -> String {
    let spell = |unit: u16| match u8::try_from(unit) {
        Ok(byte @ ..0x80) => char::from(byte).to_string(),
        _ => format!("\\u{unit:04x}"),
    };
    text.encode_utf16().map(spell).collect()
}
