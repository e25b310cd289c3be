use std::fs::{self, File};

use test_support::{Project, Run};

use crate::{crosscheck, prepare};

const HEAD: &str =
    "#[macro_use]\nextern crate crosscheck;\nuse crosscheck::prelude::*;\ncrosscheck::main!();\n";
const FIRST: &str = r#"
#[test]
fn three(refs: Refs) {
    refs.ignore_pattern(r"\d+ ms").assert_string("new in 5 ms\n", "a.txt");
    refs.kind("metrics").assert_json([1, 2], "b.json");
    refs.assert_string("fresh\n", "c.txt");
}"#;
const SECOND: &str = r#"
#[test]
fn as_told(refs: Refs) {
    refs.assert_string("same\n", std::env::var("NAME").unwrap_or("second.txt".into()));
    assert!(std::env::var("FAIL").is_err());
}

#[test]
fn near(#[values(1.0, 1.01)] value: f64, refs: Refs) {
    refs.tolerance(0.1, 0.0).assert_json(value, "near.json");
}"#;

/// Puts the references back: those of the second binary match, three of the first do not, and one is unused.
fn reset(project: &Project) {
    let _ = fs::remove_dir_all(project.path("refdata"));
    project.write("refdata/a.txt", "old in 9 ms\n").write("refdata/b.json", "[1]");
    project.write("refdata/second.txt", "same\n").write("refdata/gone/unused.txt", "");
    project.write("refdata/near.json", "1");
}

fn typing(project: &Project, keys: &str) -> Run {
    reset(project);
    project.write("keys", keys);
    Run::of(prepare(project, &["review"]).stdin(File::open(project.path("keys")).unwrap()))
}

// One test, since building the package is most of its time.
#[test]
fn a_review_gathers_every_mismatch_and_changes_only_what_it_is_told_to() {
    let targets = "[[test]]\nname = 'first'\nharness = false\n[[test]]\nname = 'second'\nharness = false\n";
    let project = Project::package("reviewed", &[], targets);
    project.write("tests/first.rs", [HEAD, FIRST].concat()).write("tests/second.rs", [HEAD, SECOND].concat());
    let state = || {
        ["a.txt", "b.json", "c.txt"]
            .map(|name| fs::read_to_string(project.path("refdata").join(name)).unwrap_or_default())
    };
    let (old, new) = (["old in 9 ms\n", "[1]", ""], ["new in 9 ms\n", "[1, 2]", "fresh\n"]);

    let run = typing(&project, "")
        .exits(1)
        .says("[1/3] refdata/a.txt\nfrom three in first\n")
        .says("- 1 │ old in […]");
    run.says("new file\n1 line\n+ fresh")
        .says("3 references skipped")
        .says("--prune deletes them:\n    refdata/gone/unused.txt\n");
    assert_eq!(state(), old);
    typing(&project, "what\na\nreject\ns\n")
        .exits(1)
        .says("1 reference rejected:\n    refdata/b.json: `three` still fails");
    assert_eq!(state(), [new[0], old[1], old[2]]);
    typing(&project, "sA").exits(1);
    assert_eq!(state(), [old[0], new[1], new[2]]);

    reset(&project);
    crosscheck(&project, &["review", "--accept", "metrics,plots"])
        .exits(1)
        .says("no reference of the kind `plots`");
    assert_eq!(state(), [old[0], new[1], old[2]]);
    crosscheck(&project, &["review", "--test", "first", "--prune"])
        .exits(1)
        .says("`second` may use the same folder");
    crosscheck(&project, &["review", "three", "--prune"]).exits(1).says("the run was filtered");
    assert!(project.path("refdata/gone/unused.txt").exists());
    crosscheck(&project, &["review", "--accept-all", "--prune"]).exits(0).says("2 references accepted");
    assert_eq!(state(), new);
    assert!(!project.path("refdata/gone").exists() && project.path("refdata/second.txt").exists());
    project.write("refdata/near.json", "7");
    crosscheck(&project, &["review", "--accept"])
        .exits(0)
        .says("1 reference accepted:\n    refdata/near.json");
    crosscheck(&project, &["review"]).exits(0).says("no reference differs");

    project.write("refdata/unused.txt", "");
    project
        .cargo(&["test", "--", "--orphans"])
        .exits(0)
        .says("1 reference that no test used:\n    refdata/unused.txt\n");
    let run = Run::of(prepare(&project, &["review", "--prune"]).env("FAIL", "1")).exits(1);
    run.says("1 test failed for another reason");
    assert!(project.path("refdata/unused.txt").exists());

    let run = Run::of(prepare(&project, &["review", "--accept-all"]).env("NAME", "c.txt")).exits(1);
    run.says("refdata/c.txt: `as_told` and `three` want different content");
    let run =
        Run::of(project.command(env!("CARGO")).args(["test", "--", "-W"]).env("NAME", "c.txt")).exits(101);
    run.says("`three` of the binary `first` and `as_told` want different content");
    assert_eq!(state(), new);

    project.write("out/new.txt", "").write("refdata/site/other.txt", "same\n");
    let tree = "#[test]\nfn tree(refs: Refs) { refs.assert_dir(\"out\", \"site\") }";
    project.write("tests/first.rs", [HEAD, tree].concat());
    let run = Run::of(prepare(&project, &["review", "--accept-all"]).env("NAME", "site/other.txt")).exits(1);
    run.says("refdata/site: `tree` and `as_told` want different content");
    let run =
        Run::of(project.command(env!("CARGO")).args(["test", "--", "-W"]).env("NAME", "site/other.txt"));
    run.exits(101).says("refdata/site/other.txt is kept");
    assert_eq!(project.read("refdata/site/other.txt"), "same\n");

    crosscheck(&project, &["review", "--write-all"]).exits(2).says("use --accept-all");
    project.write("tests/second.rs", "crosscheck");
    crosscheck(&project, &["review", "--accept-all", "--prune"]).exits(2).says("could not be built");
}
