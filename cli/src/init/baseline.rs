//! The tests as they are before any change, under each set of features.

use anyhow::{Result, bail};

use super::builder::{Builder, Listing};
use super::journal::Journal;
use super::plan::{Fate, Plan};
use super::unit::Unit;
use crate::cargo::build::Build;
use crate::cargo::workspace::Workspace;

pub(super) struct Baseline<'a> {
    pub(super) builder: &'a Builder<'a>,
    /// For each step of the plan. A target that does not build as it is, or is not to be converted, has `None`.
    pub(super) listings: Vec<Option<Listing>>,
    failed: bool,
}

impl<'a> Baseline<'a> {
    /// Also drops from the plan each target for which the lists cannot vouch.
    pub(super) fn all(
        workspace: &Workspace,
        plan: &mut Plan<'_>,
        builders: &'a [Builder<'a>],
        journal: &Journal,
    ) -> Result<Vec<Baseline<'a>>> {
        let all: Vec<Baseline<'a>> =
            builders.iter().map(|builder| Baseline::take(plan, builder, journal)).collect::<Result<_>>()?;
        for (index, (unit, fate)) in plan.steps.iter_mut().enumerate() {
            let tests = all.iter().flat_map(|one| &one.listings[index]).flat_map(|listing| &listing.tests);
            let Fate::Convert(style) = fate else { continue };
            let unbuilt = unit
                .suspects(workspace, &style.aliases)
                .into_iter()
                .find(|found| !found.convertible && !found.is_among(tests.clone()));
            if let Some(found) = unbuilt {
                let advice = "if a feature switches it on, run this again with that feature";
                *fate = Fate::Leave(format!(
                    "`#[{}]` at {} may need the default harness; {advice}",
                    found.name, found.place
                ));
            }
        }
        Ok(all)
    }

    /// Whether a build that failed after the changes is no worse than before them.
    pub(super) fn may_fail(&self, plan: &Plan<'_>, build: &Build) -> bool {
        let mut listed = plan.steps.iter().zip(&self.listings).filter(|(_, listing)| listing.is_some());
        self.builder.is_extra
            && self.failed
            && listed.all(|((unit, fate), _)| {
                matches!(fate, Fate::Leave(_)) || build.binary(unit.package, unit.target).is_some()
            })
    }

    fn take(plan: &mut Plan<'_>, builder: &'a Builder<'a>, journal: &Journal) -> Result<Baseline<'a>> {
        note!("Listing the tests {}as they are", builder.condition());
        let mut build = builder.build()?;
        journal.stop_if_interrupted()?;
        // One that already names the harness may need the changes in order to build.
        let is_started = |unit: &Unit<'_>| unit.mentions_us() || !unit.default_harness;
        let is_broken = |unit: &Unit<'_>| {
            build.diagnostics(unit.package, unit.target).iter().any(|found| found.is_error())
        };
        if build.failed
            && !builder.is_extra
            && !plan.steps.iter().any(|(unit, _)| is_started(unit) && is_broken(unit))
        {
            bail!("the tests do not build as they are, so they cannot be listed\n{}", build.errors());
        }
        builder.build_optional(&mut build, plan.converting())?;
        let mut listings = Vec::new();
        for (unit, fate) in &mut plan.steps {
            let is_listable =
                matches!(fate, Fate::Convert(_)) && (unit.default_harness || unit.has_our_main());
            listings.push(match is_listable.then(|| builder.list(&build, unit)) {
                Some(Some(Ok(mut listing))) => {
                    listing.tests.retain(|test| !test.ends_with(super::names::SENTINEL));
                    Some(listing)
                }
                Some(Some(Err(error))) if unit.default_harness => {
                    *fate = Fate::Leave(format!("{}{error:#}", builder.condition()));
                    None
                }
                Some(None) if !is_started(unit) && !builder.is_extra => {
                    *fate = Fate::Leave("it does not compile as it is".into());
                    None
                }
                _ => None,
            });
        }
        Ok(Baseline { builder, listings, failed: build.failed })
    }
}
