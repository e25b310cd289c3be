//! Tries a plan, and drops from it each target that would not compile or would lose a test.

use anyhow::{Result, bail};
use crosscheck_common::system::Canonical;

use super::aliases;
use super::baseline::Baseline;
use super::builder::{Builder, Listing};
use super::doc_tests;
use super::edit::{LINTS, Style};
use super::journal::Journal;
use super::plan::{Fate, Plan};
use super::unit::Unit;
use crate::cargo::build::{Build, Diagnostic};
use crate::cargo::workspace::Workspace;
use crate::source::Source;

#[derive(Default)]
pub(super) struct Findings {
    /// For each step of the plan.
    pub(super) counts: Vec<Counts>,
    /// The [`Builder::condition`]s under which the tests do not all build, as they did not before.
    pub(super) untried: Vec<String>,
}

/// The number of tests that a step's target had before and has after.
#[derive(Clone, Copy, Default)]
pub(super) struct Counts {
    pub(super) before: Option<usize>,
    pub(super) after: usize,
}

/// Leaves the files as the final plan has them.
pub(super) fn run(
    workspace: &Workspace,
    plan: &mut Plan<'_>,
    builders: &[Builder<'_>],
    journal: &mut Journal,
) -> Result<Findings> {
    let baselines = Baseline::all(workspace, plan, builders, journal)?;
    let mut counts = vec![Counts::default(); plan.steps.len()];
    'revised: loop {
        plan.spare_shared_files();
        journal.apply(&plan.changes()?)?;
        let mut untried = Vec::new();
        if plan.leaves_all() {
            return Ok(Findings { counts, untried });
        }
        for baseline in &baselines {
            let builder = baseline.builder;
            note!("Trying the changes; {}a target that fails here is put back", builder.condition());
            let mut build = builder.build()?;
            builder.build_optional(&mut build, plan.converting())?;
            journal.stop_if_interrupted()?;
            // An older release of the harness comes without `crosscheck-std`.
            if (build.failed && !build.began && plan.forgo_aliases())
                || revise_plan(workspace, plan, baseline, &build, &mut counts)
                || doc_tests::leave_broken(&mut plan.moving_mut(), &build)
            {
                continue 'revised;
            }
            if build.failed && baseline.may_fail(plan, &build) {
                untried.push(builder.condition());
            } else if build.failed {
                let advice = "If Crosscheck is not in your registry, say where it is with `--path DIR` or `--git URL`.";
                let errors = Some(build.errors()).filter(|errors| !errors.is_empty());
                bail!(
                    "{}the tests do not build with the new dependency\n{}",
                    builder.condition(),
                    errors.as_deref().unwrap_or(advice)
                );
            }
        }
        let is_revised = doc_tests::leave_incomplete(workspace, &mut plan.moving_mut(), &builders[0]);
        journal.stop_if_interrupted()?;
        if !is_revised? {
            return Ok(Findings { counts, untried });
        }
    }
}

/// Mends or drops the targets that suffered in `build`, and tells whether there were any.
fn revise_plan(
    workspace: &Workspace,
    plan: &mut Plan<'_>,
    baseline: &Baseline<'_>,
    build: &Build,
    counts: &mut [Counts],
) -> bool {
    let (mut revised, builder) = (false, baseline.builder);
    let leave = |reason: String| Fate::Leave(builder.condition() + &reason);
    for (((unit, fate), before), counts) in plan.steps.iter_mut().zip(&baseline.listings).zip(counts) {
        if matches!(fate, Fate::Leave(_)) {
            continue;
        }
        let diagnostics = build.diagnostics(unit.package, unit.target);
        // Under features of our choosing, a target answers only for what worked before.
        if builder.is_extra && before.is_none() {
            continue;
        }
        let refused = || diagnostics.iter().find(|found| found.is_error()).map(|error| leave(refusal(error)));
        let next = match &*fate {
            Fate::Convert(style) => {
                match (revise(workspace, unit, style, &diagnostics), builder.list(build, unit)) {
                    (Some(style), _) => Some(Fate::Convert(style)),
                    (None, None) => refused(),
                    (None, Some(Err(error))) => Some(leave(format!("{error:#}"))),
                    (None, Some(Ok(after))) => {
                        // In a target that was ours before, a dropped test was listed under a stand-in's name.
                        let before = before.as_ref().filter(|_| unit.default_harness);
                        if !builder.is_extra {
                            let before = before.map(|before| before.tests.len());
                            *counts = Counts { before, after: after.tests.len() };
                        }
                        before.and_then(|before| loss(workspace, unit, style, before, &after)).map(leave)
                    }
                }
            }
            _ => refused(),
        };
        if let Some(next) = next {
            (*fate, revised) = (next, true);
        }
    }
    revised
}

/// Another style that may satisfy the compiler.
fn revise(
    workspace: &Workspace,
    unit: &Unit<'_>,
    style: &Style,
    diagnostics: &[&Diagnostic],
) -> Option<Style> {
    let mut revised = style.clone();
    for found in diagnostics {
        let places = found.places().into_iter().filter_map(|span| {
            Some((workspace.root.join(&span.file_name).canonical().ok()?, span.byte_start))
        });
        revised.allowed.extend(LINTS.iter().filter(|lint| found.code() == **lint));
        match found.code() {
            "E0659" if found.message == "`test` is ambiguous" => {
                revised.qualified.extend(places.map(|(file, _)| file))
            }
            "E0659" => revised.narrow = true,
            "E0428" if found.message.contains("`main`") && style.mains.is_empty() => {
                let in_root = places.filter(|(file, _)| *file == unit.root().path);
                revised.mains.extend(in_root.filter_map(|(_, offset)| macro_at(unit.root(), offset)));
            }
            _ => {}
        }
    }
    if revised == *style && diagnostics.iter().any(|found| found.is_error()) {
        // The name may be taken in a way that the text does not show, or the code may need the real crate.
        let present = aliases::present(unit.root());
        revised.aliases.remove(style.aliases.difference(&present).last()?);
    }
    (revised != *style).then_some(revised)
}

/// The place among the original items of the macro at an offset of the edited file.
fn macro_at(original: &Source, offset: usize) -> Option<usize> {
    // Edits add items only at the end.
    let index =
        Source::read(&original.path).ok()?.items().iter().position(|item| item.range().contains(&offset))?;
    original.items().get(index).filter(|item| item.holds(&["!"])).map(|_| index)
}

fn refusal(error: &Diagnostic) -> String {
    let text = error.rendered.as_deref().unwrap_or_default().trim_end();
    format!("it would not compile:\n{text}")
}

fn loss(
    workspace: &Workspace,
    unit: &Unit<'_>,
    style: &Style,
    before: &Listing,
    after: &Listing,
) -> Option<String> {
    let lost: Vec<&String> = before.tests.difference(&after.tests).collect();
    if !lost.is_empty() {
        let cause = match unit
            .suspects(workspace, &style.aliases)
            .iter()
            .find(|found| !found.convertible && found.is_among(lost.iter().copied()))
        {
            Some(found) => format!("`#[{}]` at {}", found.name, found.place),
            None => "a macro".to_owned(),
        };
        return Some(format!(
            "{cause} names the built-in `#[test]`, so it would lose {}",
            super::names::some_of(&lost)
        ));
    }
    let silenced: Vec<&String> =
        after.ignored.difference(&before.ignored).filter(|test| before.tests.contains(*test)).collect();
    (!silenced.is_empty()).then(|| format!("it would ignore {}", super::names::some_of(&silenced)))
}
