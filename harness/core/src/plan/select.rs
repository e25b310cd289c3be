//! Decides which cases a run holds, where each runs, and which are settled without running.

use super::case::{Case, Selection};
use super::error::PlanError;
use super::last_failed::ToRepeat;
use super::selector::Selector;
use super::{checks, unlisted};
use crate::define::rng::SeededRng;
use crate::define::suite::Suite;
use crate::settings::run::Child;
use crate::settings::stages::PlanSettings;
use crate::support::error::Result;

pub(crate) fn select(settings: &'static PlanSettings, suite: &'static Suite) -> Result<Selection> {
    checks::configuration(settings)?;
    let mut selection = match settings.filter.last_failed {
        true => last_failures(settings, suite)?,
        false => Selector::new(settings, suite, None)?.select()?.0,
    };
    // Its exit status would read as a pass.
    if settings.run.child == Some(Child::SameCase) && selection.to_run() == 0 {
        return Err(PlanError::ChildHasNoCase { names: settings.filter.names.clone() }.into());
    }
    selection.remarks.extend(unlisted::remark(settings));
    if settings.filter.narrows() && selection.cases.is_empty() && !settings.list {
        if settings.run.nextest.is_some() {
            return Err(PlanError::NoSuchCase { names: settings.filter.names.clone() }.into());
        }
        selection.remarks.push("no case matches the filters".to_owned());
    }
    let is_salted =
        |case: &Case| case.settled().is_none() && case.test.salt.is_none() && case.test.graph().is_seeded();
    if settings.salts.count.is_some() && selection.to_run() > 0 && !selection.cases.iter().any(is_salted) {
        selection
            .remarks
            .push("no case here takes its seed from the salt, so --salts ran each once".to_owned());
    }
    let by_salt =
        || settings.shuffle.then(|| crate::define::seed::derive("shuffle", &settings.salts.salt, ""));
    if let Some(seed) = settings.shuffle_seed.or_else(by_salt) {
        SeededRng::new(seed).shuffle(&mut selection.cases);
    }
    Ok(selection)
}

/// A failure that cannot be found again may have any name now, so then every case runs.
fn last_failures(settings: &'static PlanSettings, suite: &'static Suite) -> Result<Selection> {
    let (mut selection, repeated) = Selector::new(settings, suite, ToRepeat::read(settings))?.select()?;
    let Some(repeated) = repeated else {
        selection.remarks.push("no failure is recorded, so --last-failed ran every case".to_owned());
        return Ok(selection);
    };
    let (gone, filter) = (repeated.gone(), &settings.filter);
    // These two filters skip tests without making their cases.
    let skips_tests = (filter.exact && !filter.names.is_empty()) || filter.layer.is_some();
    let Some(first) = gone.first().filter(|_| !skips_tests) else {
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
