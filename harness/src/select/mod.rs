//! Decides which cases a run holds, where each runs, and which are settled without running.

mod checks;
mod expect;
mod filter;
pub(crate) mod last_failed;
mod selector;
mod targets;
mod unlisted;

pub(crate) use self::expect::Expecting;
use self::last_failed::ToRepeat;
use self::selector::Selector;
use crate::SeededRng;
use crate::collect::Suite;
use crate::collect::test::Test;
use crate::error::{Error, Result};
use crate::event::Verdict;
use crate::options::Settings;
use crate::options::child::Child;
use crate::options::config::TargetConfig;

/// Kept small, since a run may hold millions.
pub(crate) struct Case {
    pub(crate) id: Box<str>,
    pub(crate) test: &'static Test,
    pub(crate) target: Option<&'static TargetConfig>,
    pub(crate) long: bool,
    pub(crate) multiple_runs: bool,
    /// On how many of its targets it runs.
    pub(crate) running_targets: u16,
    special: Option<Box<Special>>,
}

struct Special {
    settled: Option<Verdict>,
    expected: Option<Expecting>,
    salt: Option<String>,
}

impl Case {
    /// The id without its target.
    pub(crate) fn stem(&self) -> &str {
        &self.id[..self.id.len() - self.target.map_or(0, |target| 1 + target.name.len())]
    }

    /// The verdict of a case that does not run.
    pub(crate) fn settled(&self) -> Option<&Verdict> {
        self.special.as_ref()?.settled.as_ref()
    }

    /// How it is expected to fail, and why.
    pub(crate) fn expected(&self) -> Option<&Expecting> {
        self.special.as_ref()?.expected.as_ref()
    }

    /// The salt that it uses in place of the run's.
    pub(crate) fn own_salt(&self) -> Option<&str> {
        self.test.salt.or_else(|| self.special.as_ref()?.salt.as_deref())
    }
}

#[derive(Default)]
pub(crate) struct Selection {
    pub(crate) cases: Vec<Case>,
    pub(crate) filtered_out: usize,
    pub(crate) remarks: Vec<String>,
    /// Recorded failures that are no case any more, and that this run stands in for.
    pub(crate) gone: Vec<String>,
}

impl Selection {
    /// How many of its cases will run.
    pub(crate) fn to_run(&self) -> usize {
        self.cases.iter().filter(|case| case.settled().is_none()).count()
    }
}

pub(crate) fn select(settings: &'static Settings, suite: &'static Suite) -> Result<Selection> {
    checks::configuration(settings)?;
    let mut selection = match settings.filter.last_failed {
        true => last_failures(settings, suite)?,
        false => Selector::new(settings, suite, None)?.select()?.0,
    };
    // Its exit status would read as a pass.
    if settings.child == Some(Child::SameCase) && selection.to_run() == 0 {
        let names = settings.filter.names.join("`, `");
        return Err(Error::new(format!(
            "a test started this process to run `{names}`, but no such case can run"
        )));
    }
    selection.remarks.extend(unlisted::remark(settings));
    if settings.filter.narrows() && selection.cases.is_empty() && !settings.list {
        if settings.nextest.is_some() {
            let message = format!("no case is named `{}`", settings.filter.names.join("`, `"));
            return Err(
                Error::new(message).help("a generator must give the same names each time that it runs")
            );
        }
        selection.remarks.push("no case matches the filters".to_owned());
    }
    let is_salted =
        |case: &Case| case.settled().is_none() && case.test.salt.is_none() && case.test.plan().is_seeded();
    if settings.salts.is_some() && selection.to_run() > 0 && !selection.cases.iter().any(is_salted) {
        selection
            .remarks
            .push("no case here takes its seed from the salt, so --salts ran each once".to_owned());
    }
    let by_salt = || settings.shuffle.then(|| crate::seed::derive("shuffle", &settings.salt, ""));
    if let Some(seed) = settings.style.shuffle_seed.or_else(by_salt) {
        SeededRng::new(seed).shuffle(&mut selection.cases);
    }
    Ok(selection)
}

/// A failure that cannot be found again may have any name now, so then every case runs.
fn last_failures(settings: &'static Settings, suite: &'static Suite) -> Result<Selection> {
    let (mut selection, repeated) = Selector::new(settings, suite, ToRepeat::read(settings))?.select()?;
    let Some(repeated) = repeated else {
        selection.remarks.push("no failure is recorded, so --last-failed ran every case".to_owned());
        return Ok(selection);
    };
    let (gone, filter) = (repeated.gone(), &settings.filter);
    // These two leave tests unseen.
    let Some(first) =
        gone.first().filter(|_| !(filter.exact && !filter.names.is_empty()) && filter.layer.is_none())
    else {
        return Ok(selection);
    };
    let (mut selection, _) = Selector::new(settings, suite, Some(repeated))?.with_unrecorded().select()?;
    selection
        .remarks
        .push(format!("`{first}` failed last time and is no case now, so --last-failed ran every case"));
    if !filter.narrows_apart_from_last_failed() {
        selection.gone = gone;
    }
    Ok(selection)
}
