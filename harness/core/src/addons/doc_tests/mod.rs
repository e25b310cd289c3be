//! A library's doc tests as the cases of a test target, so that rustdoc never meets our flags.
//!
//! rustdoc builds many doc tests as one program, so it runs once for all, before the cases. Each case then
//! only gives its result.

mod rustdoc;

use std::collections::HashMap;
use std::env;
use std::sync::OnceLock;

use self::rustdoc::{Rustdoc, WHOLE};
use crate::addon::{Addon, Planned};
use crate::define::context::CaseContext;
use crate::define::registry::{self, CompilerCall, Entry};
use crate::define::stop;
use crate::define::test::Test;
use crate::execute::platform;
use crate::protocol::libtest::{Ending, Plain};
use crate::settings::filter::Ignored;
use crate::settings::stages::Settings;
use crate::settings::style::Format;
use crate::support::error::Result;

/// It keeps a doc test from running once for each target.
const MARKER: &str = "codegen_independent";
const NO_RUSTDOC: &str = "rustdoc cannot be started from this platform; use `cargo test --doc`";

pub(super) struct DocTests {
    /// How this binary was built.
    call: &'static CompilerCall,
    /// By case id.
    results: OnceLock<HashMap<String, Plain>>,
}

impl DocTests {
    /// `None` unless this binary is the one for the doc tests.
    pub(super) fn find() -> Option<DocTests> {
        registry::entries().find_map(|entry| match entry {
            Entry::DocTests(call) => Some(DocTests { call, results: OnceLock::new() }),
            _ => None,
        })
    }
}

impl Addon for DocTests {
    fn needs_this_process(&self) -> bool {
        true
    }

    fn tests(&'static self, settings: &'static Settings) -> Result<Vec<Test>> {
        if !may_be_selected(settings) {
            return Ok(Vec::new());
        }
        if platform::is_guest() {
            let mut test = Test::without_code(
                WHOLE.to_owned(),
                "Cargo.toml",
                1,
                Box::new(|_| stop::skip(format_args!("{NO_RUSTDOC}"))),
            );
            test.ignore = Some(NO_RUSTDOC);
            return Ok(vec![test]);
        }
        let (rustdoc, filter) = (Rustdoc::new(settings, self.call)?, settings.plan.filter);
        let picks_by_id = !filter.names.is_empty()
            || !filter.skip.is_empty()
            || filter.shard.is_some()
            || filter.last_failed
            || settings
                .plan
                .config
                .expectations
                .iter()
                .any(|entry| settings.plan.package.is_binary(&entry.binary));
        let ids: Vec<String> = if settings.plan.list || picks_by_id || !filter.independent {
            by_id(rustdoc.list()?.into_iter().map(|name| Plain::new(name, Ending::Passed)))
                .into_keys()
                .collect()
        } else {
            // A list would take rustdoc as long as building the tests does.
            let results = by_id(rustdoc.run(&[])?);
            self.results.get_or_init(|| results).keys().cloned().collect()
        };
        Ok(ids.into_iter().map(|id| test(self, settings, id)).collect())
    }

    /// Has rustdoc run the selected cases, unless it has run all.
    fn prepare(&self, Planned { settings, suite, cases }: Planned) -> Result<()> {
        if self.results.get().is_some() || platform::is_guest() {
            return Ok(());
        }
        let wanted: Vec<&str> =
            cases.iter().filter(|case| case.settled().is_none()).map(|case| &*case.id).collect();
        if !wanted.is_empty() {
            let all: Vec<&str> = suite.tests.iter().map(|test| &*test.path).collect();
            let results = by_id(Rustdoc::new(settings, self.call)?.run(&filters(&all, &wanted))?);
            self.results.get_or_init(|| results);
        }
        Ok(())
    }
}

fn may_be_selected(settings: &Settings) -> bool {
    let filter = settings.plan.filter;
    // nextest leaves doc tests to cargo, and would have rustdoc build them all again for each one.
    let is_for_nextest = settings.plan.list
        && settings.report.style.format == Format::Terse
        && env::var_os("NEXTEST").is_some();
    !(is_for_nextest || settings.plan.bench || filter.tagged || filter.layer.is_some())
        && filter.markers.as_ref().is_none_or(|markers| markers.holds(&|name| name == MARKER))
}

/// Doc tests that one macro wrote may share a name. The later ones get a number.
fn by_id(tests: impl IntoIterator<Item = Plain>) -> HashMap<String, Plain> {
    let mut found = HashMap::new();
    for test in tests {
        let mut ids = [test.name.clone()].into_iter().chain((2..).map(|n| format!("{} #{n}", test.name)));
        found.insert(ids.find(|id| !found.contains_key(id)).expect("the numbers do not end"), test);
    }
    found
}

/// Its id is rustdoc's name, such as `src/lib.rs - add (line 7)`.
fn test(all: &'static DocTests, settings: &Settings, id: String) -> Test {
    let file = id.split_once(" - ").map_or("Cargo.toml", |(file, _)| file).to_owned().leak();
    let line = id.rsplit_once("(line ").and_then(|(_, rest)| rest.split(')').next()?.parse().ok());
    let (own, shows) = (id.clone(), settings.report.style.show_output || !settings.execute.capture);
    let mut test = Test::without_code(
        id,
        file,
        line.unwrap_or(1),
        Box::new(move |case| conclude(all, case, &own, shows)),
    );
    test.ignore = (settings.plan.filter.ignored == Ignored::Only).then_some("");
    test
}

fn conclude(all: &DocTests, case: &CaseContext, id: &str, shows_output: bool) {
    let results = all.results.get().expect("rustdoc runs before the cases");
    let Some(result) = results.get(WHOLE).filter(|_| !results.contains_key(id)).or(results.get(id)) else {
        return case.fail_later("rustdoc listed this test, and gave no result for it");
    };
    match &result.ending {
        Ending::Passed if shows_output => print!("{}", result.output),
        Ending::Passed => {}
        Ending::Failed => case.fail_later(format!("the doc test failed\n{}", result.output.trim_end())),
        Ending::Ignored(reason) => stop::skip(format_args!("{reason}")),
    }
}

/// Arguments for libtest that keep `wanted`, and as few others as they can. rustdoc splits them at spaces,
/// so each is one word of a name.
fn filters(all: &[&str], wanted: &[&str]) -> Vec<String> {
    if wanted.len() == all.len() {
        return Vec::new();
    }
    // The line's number, as in `7)`.
    let mut kept: Vec<&str> =
        wanted.iter().filter_map(|id| id.split(' ').rfind(|word| word.ends_with(')'))).collect();
    kept.sort_unstable();
    kept.dedup();
    let is_unwanted =
        |word: &&str| !word.starts_with(['-', '#']) && wanted.iter().all(|id| !id.contains(word));
    let matching = all.iter().filter(|id| kept.iter().any(|word| id.contains(word)));
    let mut skipped: Vec<&str> = matching.filter_map(|id| id.split(' ').find(is_unwanted)).collect();
    skipped.dedup();
    let skips = skipped.iter().map(|word| format!("--skip={word}"));
    kept.iter().map(|word| (*word).to_owned()).chain(skips).collect()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(test_support::seeded(300))]

        #[test]
        fn the_filters_keep_every_wanted_test(
            tests in prop::collection::btree_map("[ab]\\.rs - ([ab]{1,2} )?\\(line [12]{1,2}\\)", any::<bool>(), 1..8),
        ) {
            let all: Vec<&str> = tests.keys().map(String::as_str).collect();
            let wanted: Vec<&str> = all.iter().copied().filter(|id| tests[*id]).collect();
            let filters = super::filters(&all, &wanted);
            let (skips, names): (Vec<_>, Vec<_>) = filters.iter().partition(|word| word.starts_with("--skip="));
            for id in wanted {
                prop_assert!(names.is_empty() || names.iter().any(|name| id.contains(*name)));
                prop_assert!(skips.iter().all(|skip| !id.contains(&skip["--skip=".len()..])));
            }
        }
    }
}
