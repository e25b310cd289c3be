//! What happens in a run. Reporters read these and nothing else.

use std::borrow::Cow;
use std::fmt;
use std::path::PathBuf;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::compare::number::Tolerance;
use crate::mismatch::Mismatch;
use crate::mismatch::usage::Use;

#[derive(Clone, Debug, Serialize, Deserialize)]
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

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct RunStart {
    pub(crate) package: String,
    pub(crate) binary: String,
    /// Names the binary within its workspace, as nextest does: `package::test`, `package::bin/name`, or
    /// `package` for its library.
    pub(crate) suite: String,
    pub(crate) cases: usize,
    pub(crate) salt: String,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct RunEnd {
    pub(crate) tally: Tally,
    pub(crate) filtered_out: usize,
    pub(crate) duration: Duration,
}

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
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
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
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
    pub(crate) notes: Vec<Note>,
    /// For a failure, expected or not, the command that repeats it.
    pub(crate) rerun: Option<String>,
}

impl CaseResult {
    /// The test's path.
    pub(crate) fn test(&self) -> &str {
        self.id.get(..self.test_len).unwrap_or(&self.id)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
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
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Cause {
    pub(crate) message: String,
    /// Where it panicked, if it did.
    pub(crate) place: Option<Place>,
    /// The test could not be run as written, which `xfail` must not hide.
    pub(crate) misuse: bool,
    /// Set if it is not the test's own failure. Only a text that matches it can expect it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) setup: Option<Setup>,
}

/// What a test stands on, and may fail before the test has checked anything.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Setup {
    Fixture,
    MissingReference,
}

impl Cause {
    pub(crate) fn new(message: impl Into<String>) -> Cause {
        Cause { message: message.into(), place: None, misuse: false, setup: None }
    }

    pub(crate) fn misuse(message: impl Into<String>) -> Cause {
        Cause { misuse: true, ..Cause::new(message) }
    }
}

/// A line of a source file, whose path is as the compiler gave it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Place {
    pub(crate) file: Cow<'static, str>,
    pub(crate) line: u32,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.line)
    }
}

/// A value to compare across the case's targets.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Handed {
    pub(crate) name: String,
    pub(crate) json: String,
    pub(crate) tolerance: Tolerance,
    pub(crate) place: Place,
}

/// What a case tells the run besides its verdict.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Note {
    Handed(Handed),
    /// The case with this id fails too, unless its verdict is already reported.
    Conflict {
        other: String,
        message: String,
    },
    /// A value differs from its reference.
    Mismatch(Box<Mismatch>),
    /// A reference was checked. This and `Input` come only in a run that gathers them.
    Reference(Box<Use>),
    /// This file was read as an actual value.
    Input(PathBuf),
    /// One of the case's causes is a mismatch that did not stop it.
    WentOn,
    /// Said at the end of the run, since the output of a case that passes is not shown.
    Warning(String),
}
