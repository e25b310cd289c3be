//! `expect`: the drafted entries turn exactly the last run's failures into expected ones.

use test_support::Project;

use crate::crosscheck;
use crate::run::HEAD;

const TESTS: &str = r#"
use crosscheck::prelude::*;

#[test]
fn fits(#[values("tree", "svm", "ridge")] model: &str, #[values("wide", "tall", "tiny")] data: &str) {
    assert!(model != "svm", "the \"kernel\" has {} rows too few", data.len());
    assert!(data != "wide", "there are more features than rows");
}

#[test]
fn converges(seed: u64) {
    assert!(seed % 2 == 0, "it has not converged after {seed} steps");
}

#[test]
fn passes(#[values(1, 2, 3, 4, 5, 6)] _a: u8, #[values(1, 2, 3, 4, 5)] _b: u8) {}

#[test(xfail = "known")]
#[ignore]
fn mended() {}
"#;

const DRAFT: &str = r#"
[[expect]]
binary = "models"
cases = "fits::svm::*"
outcome = "fail"
fails_with = 'the "kernel" has'
reason = "TODO: say why these cases fail"

[[expect]]
binary = "models"
cases = [
    "fits::ridge::wide",
    "fits::tree::wide",
]
outcome = "fail"
fails_with = "there are more features than rows"
reason = "TODO: say why these cases fail"

[[expect]]
binary = "models"
cases = "converges"
outcome = "fail-sometimes"
fails_with = "it has not converged after"
reason = "TODO: say why these cases fail"
"#;

#[test]
fn drafted_entries_cover_the_failures_and_nothing_else() {
    let project = Project::package("expect-drafts", &[], "\n[[test]]\nname = \"models\"\nharness = false\n");
    project.write("tests/models.rs", format!("{HEAD}{TESTS}"));
    let test = |flags: &[&str]| project.cargo(&[&["test", "--test", "models", "--"], flags].concat());
    let draft = || crosscheck(&project, &["expect"]).exits(0);

    test(&["--salts", "20"]).exits(101);
    assert_eq!(draft().says("`models`: 3 entries for 6 failed cases").stdout, DRAFT);

    // The filter hides cases that `fits::*` would match.
    test(&["svm"]).exits(101);
    draft().says("cases = \"fits::svm::*\"").says("filters left cases out");

    project.write("crosscheck.toml", DRAFT);
    assert_eq!(test(&["--salts", "20"]).exits(0).never_says("mutes").passed().len(), 34);
    assert_eq!(draft().says("no failure is recorded").stdout, "");

    test(&["--ignored"]).exits(101);
    assert_eq!(draft().says("no entry for 1 failed case, such as `mended`").stdout, "");

    let wide = "[[expect]]\nbinary = 'models'\ncases = '*'\noutcome = 'fail-sometimes'\nreason = 'all'\n";
    project.write("crosscheck.toml", wide);
    test(&["--salts", "20"])
        .exits(0)
        .says("the [[expect]] entry for `*` mutes 34 cases that pass, and 6 that fail");
}
