//! What happens in a run. Reporters read these and nothing else.

use std::borrow::Cow;
use std::fmt;
use std::time::Duration;

use crosscheck_common::json::{FromJson, Node, Object, ReadError, ToJson};
use crosscheck_common::{json_enum, json_struct};

use super::attachment::{Attachment, Attachments};
use super::mismatch::Mismatch;
use super::version::Sender;

#[derive(Clone, Debug)]
pub(crate) enum Event {
    RunStarted(RunStart),
    CaseStarted {
        id: Cow<'static, str>,
    },
    CaseSlow {
        id: String,
        elapsed: Duration,
    },
    CaseFinished(CaseResult),
    /// Something to tell the user at the end of the run.
    Remark(String),
    RunFinished(RunEnd),
}

#[derive(Clone, Debug)]
pub(crate) struct RunStart {
    pub(crate) package: String,
    pub(crate) binary: String,
    /// Names the binary within its workspace, as nextest does: `package::test`, `package::bin/name`, or
    /// `package` for its library.
    pub(crate) suite: String,
    pub(crate) cases: usize,
    pub(crate) salt: String,
    /// `None` from the first release.
    pub(crate) sender: Option<Sender>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct RunEnd {
    pub(crate) tally: Tally,
    pub(crate) filtered_out: usize,
    pub(crate) duration: Duration,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tally {
    pub(crate) passed: usize,
    pub(crate) failed: usize,
    pub(crate) ignored: usize,
}

impl Tally {
    pub(crate) fn add(&mut self, verdict: &Verdict) {
        match verdict {
            Verdict::Passed => self.passed += 1,
            Verdict::Failed(_) => self.failed += 1,
            Verdict::Ignored(_) | Verdict::FailedAsExpected(_) => self.ignored += 1,
        }
    }
}

/// What it can borrow, it does: in a debug build, copies would be a large part of what an empty case costs.
#[derive(Clone, Debug, Default)]
pub(crate) struct CaseResult {
    pub(crate) id: Cow<'static, str>,
    /// The length of the test's path, with which the id starts.
    pub(crate) test_len: usize,
    /// The generators and arguments whose values follow that path in the id.
    pub(crate) generators: Cow<'static, [Cow<'static, str>]>,
    /// Where the test is written.
    pub(crate) place: Place,
    pub(crate) target: Option<String>,
    pub(crate) layer: Option<String>,
    pub(crate) should_panic: bool,
    pub(crate) verdict: Verdict,
    pub(crate) duration: Duration,
    pub(crate) output: String,
    pub(crate) attachments: Attachments,
    /// For a failure, expected or not, the command that repeats it.
    pub(crate) rerun: Option<String>,
}

impl CaseResult {
    /// The test's path.
    pub(crate) fn test(&self) -> &str {
        self.id.get(..self.test_len).unwrap_or(&self.id)
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Verdict {
    #[default]
    Passed,
    /// With at least one cause.
    Failed(Vec<Cause>),
    /// With the reason, which may be empty.
    Ignored(String),
    /// Reported as ignored, with this reason.
    FailedAsExpected(String),
}

impl Verdict {
    pub(crate) fn failed(message: impl Into<String>) -> Verdict {
        Verdict::Failed(vec![Cause::new(message)])
    }

    pub(crate) fn is_failure(&self) -> bool {
        matches!(self, Verdict::Failed(_))
    }

    /// Makes this a failure, or adds a cause to one.
    pub(crate) fn fail(&mut self, cause: Cause) {
        match self {
            Verdict::Failed(causes) => causes.push(cause),
            _ => *self = Verdict::Failed(vec![cause]),
        }
    }
}

/// One reason for a failure.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Cause {
    pub(crate) message: String,
    /// Where it panicked, if it did.
    pub(crate) place: Option<Place>,
    /// The test could not be run as written, which `xfail` must not hide.
    pub(crate) misuse: bool,
    /// Set if it is not the test's own failure. Only a text that matches it can expect it.
    pub(crate) setup: Option<Setup>,
    /// How many bytes at the end of the message are those of a panic that printed them.
    pub(crate) printed: Option<usize>,
}

/// What a test stands on, and may fail before the test has checked anything.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Setup {
    Fixture,
    MissingReference,
}

impl Cause {
    pub(crate) fn new(message: impl Into<String>) -> Cause {
        Cause { message: message.into(), place: None, misuse: false, setup: None, printed: None }
    }

    pub(crate) fn misuse(message: impl Into<String>) -> Cause {
        Cause { misuse: true, ..Cause::new(message) }
    }
}

/// A line of a source file, whose path is as the compiler gave it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Place {
    pub(crate) file: Cow<'static, str>,
    pub(crate) line: u32,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.line)
    }
}

json_enum!(Event { RunStarted(start), CaseStarted { id }, CaseSlow { id, elapsed }, CaseFinished(result), Remark(text), RunFinished(end) });
json_struct!(RunStart { package, binary, suite, cases, salt, sender });
json_struct!(RunEnd { tally, filtered_out, duration });
json_struct!(Tally { passed, failed, ignored });
json_enum!(Verdict { Passed, Failed(causes), Ignored(reason), FailedAsExpected(reason) });
json_struct!(Cause { message, place, misuse, setup, printed });
json_enum!(Setup { Fixture, MissingReference });
json_struct!(Place { file, line });

impl ToJson for CaseResult {
    fn write_json(&self, out: &mut String) {
        // The first release's command refuses a kind of attachment in `notes` that it does not know.
        let (notes, attachments) = self.attachments.partition(Mismatch::NAME);
        Object::of(&[
            ("id", &self.id),
            ("test_len", &self.test_len),
            ("generators", &self.generators),
            ("place", &self.place),
            ("target", &self.target),
            ("layer", &self.layer),
            ("should_panic", &self.should_panic),
            ("verdict", &self.verdict),
            ("duration", &self.duration),
            ("output", &self.output),
            ("notes", &notes),
            ("attachments", &attachments),
            ("rerun", &self.rerun),
        ])
        .write_json(out);
    }
}

impl FromJson for CaseResult {
    fn from_node(node: &Node<'_>) -> Result<CaseResult, ReadError> {
        Ok(CaseResult {
            id: node.field("id")?,
            test_len: node.field("test_len")?,
            generators: node.field("generators")?,
            place: node.field("place")?,
            target: node.field("target")?,
            layer: node.field("layer")?,
            should_panic: node.field("should_panic")?,
            verdict: node.field("verdict")?,
            duration: node.field("duration")?,
            output: node.field("output")?,
            attachments: node.field::<Attachments>("notes")?.and(node.field("attachments")?),
            rerun: node.field("rerun")?,
        })
    }
}
