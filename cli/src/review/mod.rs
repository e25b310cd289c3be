//! `cargo crosscheck review`: runs the tests, and offers each mismatch with a reference for a decision.

mod keys;
mod pending;

use std::collections::{BTreeMap, BTreeSet};

use anstream::adapter::strip_str;
use anyhow::{Context, Result, bail};
use crosscheck::__private::review::{self, Edit, Orphan, Record};
use crosscheck_common::count;

use self::keys::{Answer, Keys};
use self::pending::Pending;
use crate::cargo::flags::{BuildFlags, Selection};
use crate::cargo::workspace::Workspace;
use crate::outcome::Outcome;
use crate::run::harness_flags::HarnessFlags;
use crate::run::session::{BUILD, Session};

const EXAMPLES: &str = "\
Examples:
  cargo crosscheck review
  cargo crosscheck review --test reports monthly --accept table
  cargo crosscheck review --accept-all --prune --include-ignored";

/// The harness's flags that would write on their own, run no test, or give a case several values.
const REFUSED: [&str; 7] = ["write", "write-all", "salts", "list", "istagged", "junit", "html"];

/// Run the tests, then accept or reject each change to a reference
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, mut_args = hide_if_refused)]
pub(crate) struct Args {
    /// Accept the changes to references of these kinds, or all, and ask nothing; put filters before it
    #[arg(long, value_name = "KIND", num_args = 0.., value_delimiter = ',')]
    accept: Option<Vec<String>>,
    /// Accept every change, and ask nothing
    #[arg(long, conflicts_with = "accept")]
    accept_all: bool,
    /// Delete the references that no test of the package uses
    #[arg(long)]
    prune: bool,
    #[command(flatten)]
    harness: HarnessFlags,
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    build: BuildFlags,
}

fn hide_if_refused(flag: clap::Arg) -> clap::Arg {
    if REFUSED.contains(&flag.get_id().as_str()) { flag.hide(true) } else { flag }
}

pub(crate) fn run(mut args: Args) -> Result<Outcome> {
    if let Some(flag) = REFUSED.iter().find(|flag| args.harness.is_on(flag)) {
        bail!(
            "`--{flag}` and its variable cannot go with `review`; to write without questions, use --accept-all"
        );
    }
    if args.harness.value("format").is_none() {
        args.harness.set("format", "terse");
    }
    let workspace = Workspace::read(args.build.manifest_path.as_deref())?;
    let folder = tempfile::Builder::new().prefix("crosscheck-review-").tempdir();
    let folder = folder.context("cannot make a temporary folder")?;
    let targets = args.selection.targets();
    let session = Session {
        workspace: &workspace,
        packages: args.selection.packages(),
        // Doc tests have no references.
        targets: if targets.is_empty() { vec!["--tests".into()] } else { targets },
        build: &args.build,
        harness: &args.harness,
        nextest: None,
        review: Some(folder.path()),
    };
    let results = session.run()?;
    if results.has(BUILD) {
        bail!("the tests could not be built");
    }
    let records = Record::read_all(folder.path()).context("cannot read what the tests found")?;
    if records.is_empty() {
        bail!("no test binary on the Crosscheck harness ran to its end; `cargo crosscheck init` sets one up");
    }

    let review = Review { workspace: &workspace, is_coloured: session.color() == "--color=always" };
    let kinds = args.accept.as_deref().or(args.accept_all.then_some(&[]));
    let mut is_fine = review.changes(&pending::gather(&records), kinds)?;
    is_fine &= review.orphans(&records, args.prune)?;
    let only_differed: usize = records.iter().map(|record| record.only_differed).sum();
    let broken = results.failed().saturating_sub(only_differed);
    if broken > 0 {
        say!("{} failed for another reason; see above", count(broken, "test"));
    }
    Ok(if is_fine && broken == 0 { Outcome::Fine } else { Outcome::CheckFailed })
}

struct Review<'a> {
    workspace: &'a Workspace,
    is_coloured: bool,
}

impl Review<'_> {
    /// Returns whether all were accepted. `kinds` stands in for the keys; empty means all.
    fn changes(&self, pending: &[Pending<'_>], kinds: Option<&[String]>) -> Result<bool> {
        let mut keys = Keys::new();
        let mut endings: BTreeMap<&str, Vec<String>> = BTreeMap::new();
        for (index, item) in pending.iter().enumerate() {
            let name = self.workspace.short(&item.proposal.reference).to_string();
            if let Some(rival) = item.rival {
                let why = format!("`{}` and `{rival}` want different content", item.proposal.case);
                endings.entry("disputed").or_default().push(format!("{name}: {why}"));
                continue;
            }
            let answer = match kinds {
                Some(kinds) if kinds.is_empty() || kinds.iter().any(|kind| item.is_of(kind)) => {
                    Answer::Accept
                }
                Some(_) => Answer::Skip,
                None => keys.ask(|| self.show(item, &format!("[{}/{}] {name}", index + 1, pending.len())))?,
            };
            let (ending, line) = match answer {
                Answer::Accept => match item.proposal.accept() {
                    Ok(()) => ("accepted", name),
                    Err(error) => ("not written", format!("{name}: {error}")),
                },
                Answer::Reject => ("rejected", format!("{name}: `{}` still fails", item.proposal.case)),
                Answer::Skip => ("skipped", name),
            };
            endings.entry(ending).or_default().push(line);
        }

        say!();
        for (ending, lines) in &endings {
            say!("{} {ending}:\n    {}", count(lines.len(), "reference"), lines.join("\n    "));
        }
        if pending.is_empty() {
            say!("no reference differs");
        }
        for kind in
            kinds.unwrap_or_default().iter().filter(|kind| !pending.iter().any(|item| item.is_of(kind)))
        {
            say!("--accept: no reference of the kind `{kind}` differs");
        }
        Ok(endings.keys().all(|ending| *ending == "accepted"))
    }

    fn show(&self, item: &Pending<'_>, heading: &str) {
        let proposal = item.proposal;
        let kind = proposal.kind.as_ref().map(|kind| format!(", kind {kind}")).unwrap_or_default();
        let others = if item.cases > 1 { format!(" and {} more", item.cases - 1) } else { String::new() };
        say!("\n{heading}\nfrom {}{others} in {}{kind}", proposal.case, item.binary);
        for Edit { file, old, new, diff } in &proposal.edits {
            let inner = file.strip_prefix(&proposal.reference).unwrap_or(file).display().to_string();
            let change = if old.is_none() {
                "new file"
            } else if new.is_none() {
                "removed file"
            } else {
                "changed file"
            };
            let diff = if self.is_coloured { diff.clone() } else { strip_str(diff).to_string() };
            say!("{}", format!("{}\n{diff}", format!("{change} {inner}").trim_end()).trim_end());
            if let Some(new) = new.as_ref().filter(|_| old.is_some()) {
                say!(
                    "in full: {} {} {}",
                    if cfg!(windows) { "fc.exe" } else { "diff" },
                    review::quote(&file.to_string_lossy()),
                    review::quote(&new.to_string_lossy())
                );
            }
        }
    }

    /// Returns false if it was to prune, and could not tell what.
    fn orphans(&self, records: &[Record], prune: bool) -> Result<bool> {
        let orphans: BTreeSet<&Orphan> = records.iter().flat_map(|record| &record.orphans).collect();
        if !orphans.is_empty() {
            let advice = if prune { ", now deleted" } else { "; --prune deletes them" };
            say!("{} that no test used{advice}:", count(orphans.len(), "reference"));
        }
        for orphan in &orphans {
            if prune {
                orphan.remove().with_context(|| format!("cannot delete {}", orphan.file.display()))?;
            }
            say!("    {}", self.workspace.short(&orphan.file));
        }
        if !prune {
            return Ok(true);
        }
        // A package's last binary knows what all of them used.
        let last: BTreeMap<_, _> = records.iter().map(|record| (&record.package, &record.doubt)).collect();
        let doubts: BTreeSet<&String> = last.into_values().flatten().collect();
        doubts.iter().for_each(|doubt| say!("--prune: {doubt}"));
        if orphans.is_empty() && doubts.is_empty() {
            say!("--prune: every reference is in use");
        }
        Ok(doubts.is_empty() || !orphans.is_empty())
    }
}
