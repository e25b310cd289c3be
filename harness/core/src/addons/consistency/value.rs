//! The values that a case hands over, to be compared across its targets.

use std::panic::Location;

use crosscheck_common::json_struct;
use serde_core::Serialize;

use crate::addons::compare::json;
use crate::addons::compare::number::Tolerance;
use crate::define::target::Target;
use crate::protocol::attachment::Attachment;
use crate::protocol::event::Place;

/// A value to compare across the case's targets.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Handed {
    pub(crate) name: String,
    pub(crate) json: String,
    pub(crate) tolerance: Tolerance,
    pub(crate) place: Place,
}

json_struct!(Handed { name, json, tolerance, place });

impl Attachment for Handed {
    const NAME: &'static str = "Handed";
}

impl Target {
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
        self.0.attach(&Handed { name: name.to_owned(), json, tolerance: Tolerance { abs, rel }, place });
    }
}
