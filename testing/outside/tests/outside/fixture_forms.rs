//! Fixtures that fail, replace others or look at their case, and what a failure shows of them.

use std::fs;
use std::path::{Path, PathBuf};

use test_support::{Project, Run, Suite};

fn suite() -> Suite {
    Suite::named("fixture_forms")
}

#[test]
fn an_err_fails_the_cases_that_need_it_with_its_causes() {
    let run = suite().run(&["fallible::"]).exits(101);
    assert_eq!(run.passed(), ["fallible::passes::1"]);
    assert_eq!(run.failed(), ["fallible::with_bare", "fallible::with_boxed", "fallible::with_typed"]);
    let chain = "failed: cannot read the settings\n  caused by: the disk is gone\n";
    run.says(&format!("the fixture `typed` {chain}"))
        .says(&format!("the fixture `boxed` {chain}"))
        .says("the fixture `bare` failed: (4, 2)")
        .says("error at tests/fixture_forms.rs:")
        .never_says("panicked");
}

#[test]
fn whoever_asks_for_a_replaced_fixture_gets_the_innermost_replacement() {
    let ids = "by_rows::high::0 by_rows::high::1 by_rows::low::0 by_values::0::a by_values::1::a \
               doubled::further::innermost::7 doubled::further::innermost::8 doubled::here::only::0 \
               doubled::here::only::1 doubled::plus_one::stacked generic::u8::1 outside::only::0";
    let ids: Vec<String> = ids.split(' ').map(|id| format!("replacing::{id}")).collect();
    assert_eq!(suite().run(&["replacing::"]).exits(0).passed(), ids);
    assert_eq!(suite().run(&["--exact", &ids[1]]).exits(0).passed(), [&ids[1]]);
}

#[test]
fn a_replacement_that_cannot_hold_is_refused() {
    let run = |name: &str| Suite::named("replacing_wrongly").run(&["--exact", &format!("mistaken::{name}")]);
    run("under_once")
        .exits(2)
        .says("test `mistaken::under_once`: `host` is replaced, but the `once` fixture `pool` asks for it");
    run("under_once::String.new").exits(2);
    run("moved::takes").exits(2).says("`samples` takes `size` by value or as `&mut`, but cases share");
    run("unasked::0").exits(101).says("replaces `size`, but nothing in this test asks for that");
}

#[test]
fn replacements_that_contradict_each_other_are_refused() {
    let project = Project::package("replaced-twice", &[], "[[test]]\nname = 'suite'\nharness = false");
    for (first, second, message) in [
        ("b", "a", "the fixture `a` replaces itself"),
        (
            "seed",
            "seed",
            "two fixtures of one module replace `seed`: at tests/suite.rs:2 and tests/suite.rs:3",
        ),
    ] {
        let source = format!(
            "#[macro_use] extern crate crosscheck; use crosscheck::prelude::*; crosscheck::main!();\n\
             #[fixture(replaces = {first})] fn a() -> u64 {{ 1 }}\n#[fixture(replaces = {second})] fn b() -> u64 {{ 2 }}"
        );
        project.write("tests/suite.rs", source).cargo(&["test"]).exits(2).says(message);
    }
}

#[test]
fn a_teardown_knows_whether_its_case_has_failed() {
    for mode in ["--test-threads=1", "--in-process"] {
        let suite = suite();
        suite.run(&["teardown::", mode]).exits(101);
        let log = suite.read("log");
        let mut lines: Vec<&str> = log.lines().collect();
        lines.sort_unstable();
        assert_eq!(
            lines.join(", "),
            "borrowed::errs true, borrowed::panics true, borrowed::passes false, borrowed::skips false, \
             consumed::panics true, consumed::skips false, expected::right false, expected::wrong true, \
             later_teardown true"
        );
    }
}

#[test]
fn the_folder_of_a_failed_case_is_kept_until_that_case_next_runs() {
    let suite = suite();
    fs::create_dir(suite.path("tmp")).unwrap();
    let prepare = |filter: &str| {
        let mut command = suite.prepare(&[filter]);
        command.env("TMPDIR", suite.path("tmp")).env("TMP", suite.path("tmp"));
        command
    };
    let kept = |run: &Run, how: &str| {
        let section = run.section(&format!("folder::ends::{how}"));
        let path =
            PathBuf::from(section.lines().find_map(|line| line.strip_prefix("tmp_dir is kept: ")).unwrap());
        assert_eq!(fs::read_to_string(path.join("evidence")).unwrap(), how);
        path
    };
    let folders =
        |dir: &Path| dir.read_dir().unwrap().filter(|it| it.as_ref().unwrap().path().is_dir()).count();
    let first = Run::of(&mut prepare("folder::")).exits(101);
    let (panics, aborts) = (kept(&first, "panics"), kept(&first, "aborts"));
    assert_eq!(folders(panics.parent().unwrap()), 2);

    let again = kept(&Run::of(&mut prepare("folder::ends::panics")), "panics");
    assert_eq!([&panics, &aborts, &again].map(|path| path.exists()), [false, true, true]);
    Run::of(prepare("folder::").env("MENDED", "1")).exits(0).never_says("is kept");
    assert_eq!(folders(&suite.path("tmp")), 0);
}

#[test]
fn a_failure_shows_the_values_of_arguments_and_fixtures() {
    let run = suite().run(&["shown::fails"]).exits(101);
    let start = "values:\n  word = \"a b\"\n  (low, high) = (1, 2)\n  _scale = -1.5\n  _kind = Opaque\n  size = 3\n  \
                 samples = [0.5, 0.5, 0.5]\n  rank = 1\n  index = 0\n  list = [9, 1, 2, ";
    let end = "…\n  counted = one\n            two\n            three\n            four\n            five…\nrerun: ";
    assert!(run.stdout.len() < 1500, "{run}");
    run.says(start).says(end).never_says("opaque =");
}

#[test]
fn a_passing_case_pays_only_for_the_start_of_what_it_moves() {
    let suite = suite();
    suite.run(&["shown::passes", "--test-threads=1", "--show-output"]).exits(0).never_says("no Debug today");
    assert_eq!(suite.read("log"), "slow\n");
}

#[test]
fn a_debug_text_is_a_reference() {
    let suite = suite();
    suite.run(&["as_a_reference", "--write-all"]).exits(0);
    assert_eq!(suite.read("refdata/pair.txt"), "(\n    1,\n    \"a\",\n)\n");
    suite.write("refdata/pair.txt", "(\n    2,\n    \"a\",\n)\n");
    suite.run(&["as_a_reference"]).exits(101).says("tests/fixture_forms.rs:");
}

#[test]
fn fixtures_are_listed_with_their_place_and_doc() {
    let suite = suite();
    let line =
        1 + suite.read("tests/fixture_forms.rs").lines().position(|it| it == "fn size() -> usize {").unwrap();
    suite
        .run(&["--fixtures"])
        .exits(0)
        .says(&format!("\nsize -- tests/fixture_forms.rs:{line}\n    How many samples there are.\n"))
        .says("\nreplacing::doubled::higher (params, replaces rank) -- tests/")
        .says("\ntmp_dir -- built in\n    `tmp_dir: TmpDir`: an empty folder for this case.\n")
        .never_says("More about that")
        .never_says("running");
    Run::of(suite.prepare(&[]).env("CROSSCHECK_FIXTURES", "1")).says("list the fixtures, and run no test");
}
