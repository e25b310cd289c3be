//! Says what the new test checks, what it ignores, and what it cannot check.

use std::path::Path;

use crosscheck::__private::gentest::varies;

use super::args::Args;
use super::compare::Comparison;
use super::place::{Place, Saved};
use super::plan::{Plan, Subject};
use super::text::Rules;

pub(super) fn print(command: &str, args: &Args, place: &Place, plan: &Plan, saved: &Saved) {
    let show = |path: &Path| place.show(path, args);
    let mut rows = vec![("exit status".to_owned(), plan.status.to_string())];
    for check in &plan.checks {
        let label = match &check.subject {
            Subject::File { name, .. } if !name.starts_with('$') => {
                show(&place.cwd.join(name)).display().to_string()
            }
            other => other.name().to_owned(),
        };
        rows.push((label, describe(&check.comparison)));
    }
    say!("Wrote {}", show(&place.test).display());
    say!("  command:    {command}");
    say!("  runs:       {}", args.iterations);
    say!("  references: {}", show(&place.references.join(&place.name)).display());
    say!("It checks:");
    let width = rows.iter().map(|(label, _)| label.chars().count()).max().unwrap_or(0).min(60);
    rows.iter().for_each(|(label, how)| say!("  {label:width$}  {how}"));
    let user = if plan.mask_user { ", the user <user>, the home folder <home>" } else { "" };
    let host = if plan.mask_host { ", the host <host>" } else { "" };
    say!("In text, the working folder reads <cwd>, $TMPDIR <tmp>{user}{host}.");
    for name in plan.writes.iter().filter(|pattern| !varies(pattern) && !pattern.starts_with('$')) {
        say!("The test leaves {name} in place, which may be yours: it requires each run to change it.");
    }
    if saved.replaced_another {
        say!("It replaces the test of another command.");
    }
    for name in &plan.unchecked {
        note!("warning: {name} is not checked, since the runs did not write it alike");
    }
    for name in &plan.doubtful {
        note!(
            "warning: {name} is not checked, since it was there before and the command may only touch it; \
             if it is an old output, delete it and generate the test again"
        );
    }
    for (output, words) in &plan.dated {
        let words = words.iter().map(|word| format!("`{word}`")).collect::<Vec<_>>().join(", ");
        note!(
            "warning: {output} holds {words}; if that is the present date or time, the test will fail later"
        );
    }
    if let Some(backup) = &saved.backup {
        note!("warning: the test that was there had been edited; it is kept as {}", show(backup).display());
    }
    if saved.added_dependency {
        say!("Added `crosscheck` to the package's dev-dependencies.");
    }
    say!("Run it with: cargo test --test {}", place.name);
}

fn describe(comparison: &Comparison) -> String {
    let (kind, ignored) = match comparison {
        Comparison::Text { csv: None, rules, .. } => ("text", ignored_text(rules)),
        Comparison::Text { csv: Some(csv), .. } => {
            let columns = csv.columns.iter().map(|(name, _)| format!("the values of `{name}`"));
            ("CSV", columns.chain(csv.sorted.then(|| "the order of rows".to_owned())).collect())
        }
        Comparison::Binary { varying } => {
            let count: usize = varying.iter().map(ExactSizeIterator::len).sum();
            ("binary", Vec::from_iter((count > 0).then(|| format!("{count} bytes"))))
        }
        Comparison::Impossible => ("ONLY that it is written: its content differed between runs", Vec::new()),
    };
    if ignored.is_empty() { kind.to_owned() } else { format!("{kind}, ignoring {}", ignored.join(", ")) }
}

fn ignored_text(rules: &Rules) -> Vec<String> {
    let mut ignored: Vec<String> = rules.remove.iter().map(|mark| format!("lines with `{mark}`")).collect();
    ignored
        .extend(rules.ends.map(|(head, tail)| format!("ALL but the first {head} and the last {tail} lines")));
    ignored.extend((rules.sort || rules.permutations > 0).then(|| "the order of lines".to_owned()));
    match rules.patterns.len() {
        0 => {}
        1 => ignored.push("1 pattern".to_owned()),
        count => ignored.push(format!("{count} patterns")),
    }
    ignored.extend(rules.are_lax.then(|| "and with them some text that did not vary".to_owned()));
    ignored
}
