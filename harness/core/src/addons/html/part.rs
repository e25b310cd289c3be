//! One binary's results, in the compact form that the page's script reads.

use std::collections::HashMap;
use std::path::Path;
use std::time::SystemTime;
use std::{fs, io};

use base64::prelude::{BASE64_STANDARD, Engine};
use crosscheck_common::json::{Object, Raw, ToJson};

use crate::protocol::difference::clip;
use crate::protocol::event::{CaseResult, RunEnd, RunStart, Verdict};
use crate::protocol::evidence::{CaseValues, KeptDir, Unequal};
use crate::protocol::mismatch::Mismatch;
use crate::protocol::render::Paint;
use crate::report::backtrace;
use crate::report::cause::{cause_of, fingerprint, headline};
use crate::support::text::{plain, shorten};

/// The most bytes of one message, or of one case's output.
const TEXT_LIMIT: usize = 64 << 10;
/// The same, once the budget is spent.
const SHORT_TEXT_LIMIT: usize = 512;
const IMAGE_LIMIT: u64 = 4 << 20;
/// The bytes of text and images that failures get in full, and, apart from those, the other cases.
const BUDGETS: [usize; 2] = [32 << 20, 4 << 20];
/// The last bytes of a budget are for messages and output, not for backtraces.
const BACKTRACE_RESERVE: usize = 2 << 20;

const IMAGE_TYPES: [(&str, &str); 7] = [
    ("png", "png"),
    ("jpg", "jpeg"),
    ("jpeg", "jpeg"),
    ("gif", "gif"),
    ("webp", "webp"),
    ("bmp", "bmp"),
    ("svg", "svg+xml"),
];

pub(super) struct Part {
    package: String,
    binary: String,
    /// What tells this binary from the others of a run.
    pub(super) suite: String,
    salt: String,
    /// Seconds since 1970.
    started: u64,
    seconds: f64,
    planned: usize,
    finished: bool,
    pub(super) remarks: Vec<String>,
    tests: Vec<Object>,
    cases: Vec<Raw>,
    test_numbers: HashMap<String, usize>,
    budgets: [Budget; 2],
}

impl Part {
    pub(super) fn new(start: &RunStart) -> Part {
        Part {
            package: start.package.clone(),
            binary: start.binary.clone(),
            suite: start.suite.clone(),
            salt: start.salt.clone(),
            started: SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs(),
            seconds: 0.0,
            planned: start.cases,
            finished: false,
            remarks: Vec::new(),
            tests: Vec::new(),
            cases: Vec::new(),
            test_numbers: HashMap::new(),
            budgets: BUDGETS.map(Budget),
        }
    }

    pub(super) fn add(&mut self, result: &CaseResult) {
        let test = *self.test_numbers.entry(result.test().to_owned()).or_insert_with(|| {
            let (name, place) = (result.test(), result.place.to_string());
            self.tests.push(Object::of(&[
                ("name", &name),
                ("place", &place),
                ("layer", &result.layer),
                ("fixtures", &result.generators),
            ]));
            self.tests.len() - 1
        });
        let verdict = match result.verdict {
            Verdict::Failed(_) => 0,
            Verdict::FailedAsExpected(_) => 1,
            Verdict::Passed => 2,
            Verdict::Ignored(_) => 3,
        };
        let (rest, target) =
            (&result.id[result.test().len()..], result.target.as_deref().unwrap_or_default());
        let micros = result.duration.as_micros() as u64;
        let detail = self.budgets[usize::from(!result.verdict.is_failure())].detail(result);
        let case: [&dyn ToJson; 6] = [&test, &rest, &target, &verdict, &micros, &detail];
        self.cases.push(Raw(case[..case.len() - usize::from(detail.is_empty())].to_json()));
    }

    pub(super) fn finish(&mut self, end: &RunEnd) {
        (self.finished, self.seconds) = (true, end.duration.as_secs_f64());
    }
}

impl ToJson for Part {
    fn write_json(&self, out: &mut String) {
        Object::of(&[
            ("package", &self.package),
            ("binary", &self.binary),
            ("suite", &self.suite),
            ("salt", &self.salt),
            ("started", &self.started),
            ("seconds", &self.seconds),
            ("planned", &self.planned),
            ("finished", &self.finished),
            ("remarks", &self.remarks),
            ("tests", &self.tests),
            ("cases", &self.cases),
        ])
        .write_json(out);
    }
}

/// The bytes that are left for text and images in full.
struct Budget(usize);

impl Budget {
    fn detail(&mut self, result: &CaseResult) -> Object {
        let mut detail = Object::default();
        let mut put = |key: &str, value: &dyn ToJson| _ = detail.put(key, value);
        // Left in, a backtrace would take the room of the message before it.
        let (output, mut backtraces) = backtrace::split(&own_output(result));
        match &result.verdict {
            Verdict::Passed => {}
            Verdict::Ignored(reason) | Verdict::FailedAsExpected(reason) => put("reason", &self.text(reason)),
            Verdict::Failed(causes) => {
                put("headline", &causes.first().map(|cause| clip(&headline(&cause.message), 300, 0)));
                let mismatches: Vec<Mismatch> = result.attachments.all().filter(|_| self.0 > 0).collect();
                // The page shows these differences better than the message does.
                let trim = |message: String, mismatch: &Mismatch| message.replacen(&mismatch.plain(), "", 1);
                let causes = causes.iter().map(|cause| {
                    let place = cause.place.as_ref().map(ToString::to_string).unwrap_or_default();
                    let (message, backtrace) =
                        backtrace::split(&mismatches.iter().fold(cause.message.clone(), trim));
                    backtraces += &backtrace;
                    (place, self.text(&message))
                });
                put("cause", &format!("{:x}", fingerprint(cause_of(result)) >> 16));
                put("causes", &Vec::from_iter(causes));
                put("mismatches", &Vec::from_iter(mismatches.iter().map(|mismatch| self.mismatch(mismatch))));
            }
        }
        if let Some(unequal) =
            result.attachments.all::<Unequal>().next().filter(|_| result.verdict.is_failure())
        {
            put("unequal", &self.text(&unequal.text(Paint::Plain)));
        }
        if let Some(values) = result.attachments.all::<CaseValues>().find(|it| !it.values.is_empty()) {
            put("values", &self.text(&values.text("")));
        }
        if let Some(KeptDir { path }) = result.attachments.all().next() {
            put("kept", &path.display().to_string());
        }
        if !output.trim().is_empty() {
            put("output", &self.text(&output));
        }
        if !backtraces.is_empty() && self.0 > BACKTRACE_RESERVE {
            put("backtrace", &self.text(&backtraces));
        }
        if let Some(rerun) = &result.rerun {
            put("rerun", rerun);
        }
        detail
    }

    fn mismatch(&mut self, mismatch: &Mismatch) -> Object {
        let mut difference = mismatch.difference.clone();
        self.0 = self.0.saturating_sub(difference.to_json().len());
        let [before, after] = [&mismatch.reference, &mismatch.actual].map(|file| {
            self.image(file.as_deref()?).unwrap_or_else(|cause| {
                difference.hint(format!("an image is not shown: {cause}"));
                None
            })
        });
        Object::of(&[
            ("name", &mismatch.name),
            ("difference", &difference),
            ("before", &before),
            ("after", &after),
        ])
    }

    /// The file as a `data:` address, if it is an image. In an `img` element, an SVG can run and load nothing.
    fn image(&mut self, file: &Path) -> io::Result<Option<String>> {
        let is_of = |extension: &str| file.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension));
        let Some((_, kind)) = IMAGE_TYPES.iter().find(|(extension, _)| is_of(extension)) else {
            return Ok(None);
        };
        if fs::metadata(file)?.len() > IMAGE_LIMIT {
            return Err(io::Error::new(
                io::ErrorKind::FileTooLarge,
                format!("it is larger than {} MiB", IMAGE_LIMIT >> 20),
            ));
        }
        let encoded = BASE64_STANDARD.encode(fs::read(file)?);
        self.0 = self.0.saturating_sub(encoded.len());
        Ok(Some(format!("data:image/{kind};base64,{encoded}")))
    }

    /// `text` without colour codes, and without its middle if it is too long.
    fn text(&mut self, text: &str) -> String {
        let text = plain(text);
        let limit = self.0.clamp(SHORT_TEXT_LIMIT, TEXT_LIMIT);
        self.0 = self.0.saturating_sub(text.len().min(limit));
        shorten(&text, limit).into_owned()
    }
}

/// What the case printed, without the panic messages that the page shows as its causes.
fn own_output(result: &CaseResult) -> String {
    let mut output = plain(&result.output);
    let Verdict::Failed(causes) = &result.verdict else { return output };
    for cause in causes {
        let report = || {
            let at = output.find(&format!("panicked at {}:", cause.place.as_ref()?))?;
            let (_, message) = output[at..].split_once('\n')?;
            let rest = message.strip_prefix(&plain(&cause.message))?.strip_prefix('\n')?;
            Some(output[..at].rfind("\nthread '")?..output.len() - rest.len())
        };
        if let Some(report) = report() {
            output.replace_range(report, "");
        }
    }
    output.replace("note: run with `RUST_BACKTRACE=1` environment variable to display a backtrace\n", "")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_text_keeps_both_ends_and_gets_shorter_once_the_budget_is_spent() {
        let (mut budget, text) = (Budget(TEXT_LIMIT), format!("\x1b[31mfirst{}last", "é".repeat(TEXT_LIMIT)));
        for limit in [TEXT_LIMIT, SHORT_TEXT_LIMIT] {
            let shown = budget.text(&text);
            assert!(
                shown.starts_with("firsté") && shown.ends_with("élast") && shown.contains("bytes left out]")
            );
            assert!((limit..limit + 40).contains(&shown.len()), "{}", shown.len());
        }
    }
}
