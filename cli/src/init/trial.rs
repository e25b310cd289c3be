//! Tries a plan, and drops from it each target that would not compile or would lose a test.

use anyhow::{Result, bail};

use super::builder::{Builder, Listing};
use super::edit::{LINTS, Style};
use super::journal::Journal;
use super::plan::{Fate, Plan};
use super::unit::Unit;
use crate::cargo::build::{Build, Diagnostic};
use crate::cargo::workspace::Workspace;

/// The number of tests that a step's target had before and has after.
#[derive(Clone, Copy, Default)]
pub(super) struct Counts {
    pub(super) before: Option<usize>,
    pub(super) after: usize,
}

/// Leaves the files as the final plan has them, and returns the counts for each of its steps.
pub(super) fn run(
    workspace: &Workspace,
    plan: &mut Plan<'_>,
    builder: &Builder<'_>,
    journal: &mut Journal,
) -> Result<Vec<Counts>> {
    note!("Listing the tests as they are");
    let before = list_before(workspace, plan, builder, journal)?;
    let mut counts = vec![Counts::default(); plan.steps.len()];
    loop {
        let changes = plan.changes()?;
        journal.apply(&changes)?;
        if changes.is_empty() {
            return Ok(counts);
        }
        note!("Trying the changes; a target that fails here is put back");
        let mut build = builder.build()?;
        builder.build_optional(&mut build, plan.converting())?;
        journal.stop_if_interrupted()?;
        let (mut settled, applied) = (true, plan.types.clone());
        for (((unit, fate), before), counts) in plan.steps.iter_mut().zip(&before).zip(&mut counts) {
            let Fate::Convert(style) = fate else { continue };
            let diagnostics = build.diagnostics(unit.package, unit.target);
            if diagnostics
                .iter()
                .filter_map(|error| plan.types.learn(&applied, &workspace.root, error))
                .count()
                > 0
            {
                settled = false;
                continue;
            }
            let revised = match (revise(style, &diagnostics), builder.list(&build, unit)) {
                (Some(style), _) => Some(Fate::Convert(style)),
                (None, None) => {
                    diagnostics.iter().find(|found| found.is_error()).map(|error| Fate::Leave(refusal(error)))
                }
                (None, Some(Err(error))) => Some(Fate::Leave(format!("{error:#}"))),
                (None, Some(Ok(after))) => {
                    *counts = Counts {
                        before: before.as_ref().map(|before| before.tests.len()),
                        after: after.tests.len(),
                    };
                    before.as_ref().and_then(|before| loss(workspace, unit, before, &after)).map(Fate::Leave)
                }
            };
            if let Some(revised) = revised {
                (*fate, settled) = (revised, false);
            }
        }
        if settled && build.failed {
            let advice =
                "If Crosscheck is not in your registry, say where it is with `--path DIR` or `--git URL`.";
            let errors = Some(build.errors()).filter(|errors| !errors.is_empty());
            bail!("the tests do not build with the new dependency\n{}", errors.as_deref().unwrap_or(advice));
        } else if settled {
            return Ok(counts);
        }
    }
}

/// A target that already names the harness cannot be listed as it is: it has `None`.
fn list_before(
    workspace: &Workspace,
    plan: &mut Plan<'_>,
    builder: &Builder<'_>,
    journal: &Journal,
) -> Result<Vec<Option<Listing>>> {
    let mut build = builder.build()?;
    journal.stop_if_interrupted()?;
    let is_started = |unit: &Unit<'_>| unit.mentions_us() || !unit.default_harness;
    let is_broken = |build: &Build, unit: &Unit<'_>| {
        build.diagnostics(unit.package, unit.target).iter().any(|found| found.is_error())
    };
    if build.failed && !plan.steps.iter().any(|(unit, _)| is_started(unit) && is_broken(&build, unit)) {
        bail!("the tests do not build as they are, so they cannot be listed\n{}", build.errors());
    }
    builder.build_optional(&mut build, plan.converting())?;
    let mut listings = Vec::new();
    for (unit, fate) in &mut plan.steps {
        let is_listable = matches!(fate, Fate::Convert(_)) && unit.default_harness;
        let listing = match is_listable.then(|| builder.list(&build, unit)) {
            Some(Some(Ok(mut listing))) => {
                listing.tests.retain(|test| !test.ends_with(super::SENTINEL));
                Some(listing)
            }
            Some(Some(Err(error))) => {
                *fate = Fate::Leave(format!("{error:#}"));
                None
            }
            Some(None) if !is_started(unit) => {
                *fate = Fate::Leave("it does not compile as it is".into());
                None
            }
            _ => None,
        };
        // The lists cannot vouch for a test that is in neither.
        let tests = listing.iter().flat_map(|listing| &listing.tests);
        let unseen = unit
            .suspects(workspace)
            .into_iter()
            .find(|found| !found.convertible && !found.is_among(tests.clone()));
        if let (Fate::Convert(_), Some(found)) = (&fate, unseen) {
            let advice = "if a feature switches it on, run this again with that feature";
            *fate = Fate::Leave(format!(
                "`#[{}]` at {} may need the default harness; {advice}",
                found.name, found.place
            ));
        }
        listings.push(listing);
    }
    Ok(listings)
}

/// Another style that may satisfy the compiler.
fn revise(style: &Style, diagnostics: &[&Diagnostic]) -> Option<Style> {
    let mut revised = style.clone();
    revised
        .allowed
        .extend(LINTS.iter().filter(|lint| diagnostics.iter().any(|found| found.code() == **lint)));
    // "`name` is ambiguous"
    revised.narrow |= diagnostics.iter().any(|found| found.code() == "E0659");
    (revised != *style).then_some(revised)
}

fn refusal(error: &Diagnostic) -> String {
    let text = error.rendered.as_deref().unwrap_or_default().trim_end();
    let advice = match error.code() {
        "E0282" | "E0283" | "E0284" => {
            "\nThe harness links serde_json, which lets numbers and strings be compared with more types. \
             Name the type there, and run this again."
        }
        _ => "",
    };
    format!("it would not compile:\n{text}{advice}")
}

fn loss(workspace: &Workspace, unit: &Unit<'_>, before: &Listing, after: &Listing) -> Option<String> {
    let lost: Vec<&String> = before.tests.difference(&after.tests).collect();
    if !lost.is_empty() {
        let cause = match unit
            .suspects(workspace)
            .iter()
            .find(|found| !found.convertible && found.is_among(lost.iter().copied()))
        {
            Some(found) => format!("`#[{}]` at {}", found.name, found.place),
            None => "a macro".to_owned(),
        };
        return Some(format!(
            "{cause} names the built-in `#[test]`, so it would lose {}",
            super::some_of(&lost)
        ));
    }
    let silenced: Vec<&String> =
        after.ignored.difference(&before.ignored).filter(|test| before.tests.contains(*test)).collect();
    (!silenced.is_empty()).then(|| format!("it would ignore {}", super::some_of(&silenced)))
}
