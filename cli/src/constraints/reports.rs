//! Verifications as test results, for `--junit` and `--html`: a suite for each input, and a case for each constraint.

use std::collections::HashSet;
use std::path::Path;
use std::time::Duration;

use anyhow::Result;
use crosscheck::__private::replay::{Ending, Label, Plain, Results, Suite};
use crosscheck_data::constraints::Verification;

/// The case that passes if an input can be read, and holds the notes on it.
const READING: &str = "(reading)";

#[derive(Default)]
pub(super) struct Reports(Results);

fn suite(input: &Path) -> Suite {
    // An address may hold a password.
    let name = input.to_string_lossy();
    let name = if name.contains("://") { "INPUT" } else { &name };
    Suite::new(Label::new(name, "", name))
}

impl Reports {
    pub(super) fn add(&mut self, input: &Path, verification: &Verification, duration: Duration) {
        let (mut suite, mut names) = (suite(input), HashSet::new());
        let output = verification.notes.iter().map(|note| format!("note: {note}\n")).collect();
        suite.add(Plain { output, duration, ..Plain::new(READING.into(), Ending::Passed) });
        let mut add = |name: String, failure: Option<String>| {
            // A field's own constraint and a pattern's may be of one kind.
            let mut numbered =
                [name.clone()].into_iter().chain((2..).map(|number| format!("{name} ({number})")));
            let name = numbered.find(|name| names.insert(name.clone())).expect("there is no end of numbers");
            match failure {
                Some(message) => suite.fail(&name, &message, ""),
                None => suite.add(Plain::new(name, Ending::Passed)),
            }
        };
        for check in &verification.checks {
            add(
                format!("{}::{}", check.subject(), check.constraint),
                (!check.passed).then(|| check.to_string()),
            );
        }
        let lists = [
            ("allowed_fields", "extra", &verification.extra_fields),
            ("required_fields", "missing", &verification.missing_fields),
        ];
        for (constraint, fault, fields) in lists {
            if let Some(fields) = fields {
                add(
                    format!("dataset::{constraint}"),
                    (!fields.is_empty()).then(|| format!("{fault} fields: {}", fields.join(", "))),
                );
            }
        }
        self.0.add(suite);
    }

    pub(super) fn add_error(&mut self, input: &Path, error: &anyhow::Error) {
        let mut suite = suite(input);
        suite.fail(READING, &format!("{error:#}"), "");
        self.0.add(suite);
    }

    pub(super) fn write(&self, junit: Option<&Path>, html: Option<&Path>) -> Result<()> {
        Ok(self.0.write_reports(junit, html)?)
    }
}
