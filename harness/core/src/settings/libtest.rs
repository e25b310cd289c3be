//! libtest's settings for the time and the order of cases, with their `RUST_TEST_…` variables.

use std::env;
use std::hash::{BuildHasher, RandomState};
use std::time::Duration;

use super::error::SettingsError;
use super::flags::Flags;
use crate::support::error::{At, Error, Location, Result};

/// From which times `--report-time` shows a case in yellow and in red.
#[derive(Clone, Copy)]
pub(crate) struct TimeLimits {
    pub(crate) warn: Duration,
    pub(crate) critical: Duration,
    /// Whether a case that reaches the second fails.
    pub(crate) ensured: bool,
    /// The variable that sets them.
    pub(crate) variable: &'static str,
}

impl TimeLimits {
    /// `None` unless a flag asks for times.
    pub(super) fn read(flags: &Flags, integration: bool) -> Result<Option<TimeLimits>> {
        let ensured = flags.given("ensure-time");
        if !ensured && !flags.given("report-time") {
            return Ok(None);
        }
        let (variable, usual) = if integration {
            ("RUST_TEST_TIME_INTEGRATION", "500,1000")
        } else {
            ("RUST_TEST_TIME_UNIT", "50,100")
        };
        let text = set(variable).unwrap_or_else(|| usual.to_owned());
        let time = |text: &str| text.trim().parse().ok().map(Duration::from_millis);
        match text.split_once(',').and_then(|(warn, critical)| time(warn).zip(time(critical))) {
            Some((warn, critical)) if warn <= critical => {
                Ok(Some(TimeLimits { warn, critical, ensured, variable }))
            }
            _ => Err(SettingsError::NotTimeLimits { example: usual, found: text }
                .at(Location::Variable(variable.to_owned()))),
        }
    }
}

/// `--shuffle` alone has none, as it takes its order from the salt.
pub(super) fn shuffle_seed(flags: &Flags) -> Result<Option<u64>> {
    const SEED: &str = "RUST_TEST_SHUFFLE_SEED";
    let read = |text: &str| {
        text.parse().map_err(|_| Error::from(SettingsError::NotACount { least: 0, found: text.to_owned() }))
    };
    let at_random = !flags.given("shuffle") && set("RUST_TEST_SHUFFLE").is_some_and(|value| value != "0");
    match (flags.value("shuffle-seed", read)?, set(SEED)) {
        (Some(seed), _) => Ok(Some(seed)),
        (None, Some(text)) => {
            read(&text).map(Some).map_err(|error| error.at(Location::Variable(SEED.to_owned())))
        }
        (None, None) => Ok(at_random.then(|| RandomState::new().hash_one(0))),
    }
}

fn set(variable: &str) -> Option<String> {
    env::var_os(variable).filter(|value| !value.is_empty()).map(|value| value.to_string_lossy().into_owned())
}
