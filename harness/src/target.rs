//! The target as a case sees it.

use std::fmt;
use std::panic::Location;
use std::sync::Arc;

use serde::Serialize;

use crate::compare::json;
use crate::compare::number::Tolerance;
use crate::context::CaseContext;
use crate::event::{Handed, Note, Place};
use crate::fixture::builtin::built_in;
use crate::options::config::INDEPENDENT;

/// Where this case runs, and the type of the `target` fixture.
#[derive(Clone)]
pub struct Target(Arc<CaseContext>);

impl Target {
    pub(crate) fn new(context: Arc<CaseContext>) -> Target {
        Target(context)
    }

    /// Its name in `crosscheck.toml`, or `"independent"` for a case that runs on no target.
    pub fn name(&self) -> &str {
        self.0.target().map_or(INDEPENDENT, |target| &target.name)
    }

    /// Whether this is a device, which builds a separate program and runs that.
    pub fn is_standalone(&self) -> bool {
        self.0.target().is_some_and(|target| target.standalone)
    }

    /// False for a `multiple_runs` test on a device: it queues its runs, then builds once itself.
    pub fn build_on_run(&self) -> bool {
        !(self.is_standalone() && self.0.has_multiple_runs())
    }

    /// Hands over a value that must be equal on all of this case's targets. They are compared once each
    /// has finished, and the target that is out of line fails. NaN equals NaN and nothing else.
    #[track_caller]
    pub fn assert_consistent(&self, name: &str, value: &(impl Serialize + ?Sized)) {
        self.assert_consistent_within(name, value, 0.0, 0.0);
    }

    /// As [`assert_consistent`](Self::assert_consistent), but two numbers may differ by `abs`, or by
    /// `rel` times the larger's magnitude.
    #[track_caller]
    pub fn assert_consistent_within(
        &self,
        name: &str,
        value: &(impl Serialize + ?Sized),
        abs: f64,
        rel: f64,
    ) {
        let valid = [abs, rel].iter().all(|tolerance| tolerance.is_finite() && *tolerance >= 0.0);
        assert!(valid, "a tolerance must be finite and not negative, but abs is {abs:?} and rel is {rel:?}");
        let json = match json::to_text(value) {
            Ok(json) => json,
            Err(why) => panic!("`{name}` cannot be compared across targets: {why}"),
        };
        let place = Place { file: Location::caller().file().into(), line: Location::caller().line() };
        self.0.note(Note::Handed(Handed {
            name: name.to_owned(),
            json,
            tolerance: Tolerance { abs, rel },
            place,
        }));
    }
}

impl fmt::Debug for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Target").field(&self.name()).finish()
    }
}

built_in! {
    /// The fixture `target: Target`: where this case runs.
    TARGET, target: Target, Copied, Copied(|args| Target::new(args.context().clone()))
}
