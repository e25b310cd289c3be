//! The salt of a run, and how many salts each seeded case gets.

use super::config::Config;
use super::flags::Flags;
use super::run::Run;
use super::values::count;
use crate::support::error::Result;

/// Of one case.
const MOST_RUNS: usize = 100_000;

pub(crate) struct Salts {
    pub(crate) salt: String,
    pub(crate) source: SaltSource,
    /// The value of `--salts`.
    pub(crate) count: Option<usize>,
    /// How many times a case runs under each salt.
    pub(crate) repeat: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum SaltSource {
    /// The configuration's, or the empty one.
    Default,
    Given,
    Random,
}

impl Salts {
    pub(super) fn read(flags: &Flags, config: &Config, run: &Run) -> Result<Salts> {
        let given = flags.value("salt", |salt| Ok(salt.to_owned()))?;
        let source = if given.is_some() { SaltSource::Given } else { SaltSource::Default };
        let (salt, source) = match given.or(config.salt.clone()).unwrap_or_default() {
            // All of nextest's processes must pick the same salt.
            salt if salt == "random" => (
                run.nextest.as_ref().unwrap_or(&run.scratch.key).chars().take(8).collect(),
                SaltSource::Random,
            ),
            salt => (salt, source),
        };
        let salts = flags.value("salts", |text| count(text, 1, MOST_RUNS))?;
        let repeat = flags.value("repeat", |text| count(text, 1, MOST_RUNS / salts.unwrap_or(1)))?;
        Ok(Salts { salt, source, count: salts, repeat: repeat.unwrap_or(1) })
    }
}
