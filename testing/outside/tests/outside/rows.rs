//! The rows of a table, their attributes and their ids, and other ways in which a case could go unchecked.

use test_support::Suite;

fn suite() -> Suite {
    Suite::named("rows")
}

#[test]
fn an_attribute_between_rows_belongs_to_the_next() {
    for (config, end) in [("", ""), ("[targets.t]", "@t")] {
        let (suite, id) = (suite().configured(config), |row: &str| format!("between::a::{row}{end}"));
        let run = suite.run(&["between"]).exits(101).says("ignored, slow").says("did not panic");
        assert_eq!(run.failed(), ["calm", "wrong"].map(id));
        assert_eq!(run.passed(), ["3", "right"].map(id));
        assert_eq!(suite.run(&["between", "--ignored"]).exits(0).passed(), [id("slow")]);
        let listed = suite.run(&["between", "--exclude-should-panic", "--list"]);
        assert_eq!(listed.listed(), ["wrong", "slow", "right"].map(id));
    }
}

#[test]
fn an_attribute_above_or_below_all_rows_covers_all() {
    let run = suite().run(&["above", "below"]).exits(0);
    assert_eq!((run.ignored(), run.passed()), (vec!["above::1", "above::2"], vec!["below::1", "below::2"]));
}

#[test]
fn rows_with_like_names_get_different_ids() {
    let run = suite().run(&["like_"]).exits(0);
    assert_eq!(run.ignored(), ["like_lists::1+2,3"]);
    let ids = "lists::1,2+3 lists::4,5 nests::1,.2 nests::1,2 nests::1,2, \
               words::%22A%22::%22A%22 words::%22A%22::A words::A::%22A%22 words::A::A";
    assert_eq!(run.passed(), ids.split(' ').map(|id| format!("like_{id}")).collect::<Vec<_>>());
}

#[test]
fn a_missing_reference_is_not_the_panic_that_should_happen() {
    suite().run(&["lacks_a_reference"]).exits(101).says("only where `expected` matches it");
}

#[cfg(target_os = "linux")]
#[test]
fn a_file_whose_name_is_not_utf8_is_a_case_too() {
    use std::os::unix::ffi::OsStrExt;
    let suite = suite();
    suite.write("inputs/a.txt", "");
    for name in [&b"caf\xe9.txt"[..], b"caf\xe9.md"] {
        std::fs::write(suite.path("inputs").join(std::ffi::OsStr::from_bytes(name)), "").unwrap();
    }
    assert_eq!(suite.run(&["files"]).exits(0).passed(), ["files::a.txt", "files::caf%EF%BF%BD.txt"]);
}

#[test]
fn salts_that_changed_nothing_are_named() {
    suite().run(&["below", "--salts", "3"]).exits(0).says("so --salts ran each once");
    suite().run(&["between::a::right", "--salts", "3"]).exits(0).never_says("ran each once");
}

#[test]
fn a_boundary_over_no_files_is_refused() {
    let suite = suite().configured("[layers.a]\nfiles = []\nforbid_imports = [\"std::net\"]");
    suite.run(&[]).exits(2).says("its `files` is empty");
}
