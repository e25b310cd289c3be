//! Boundaries as cases of their layer.

use test_support::Suite;

/// The layer `facade` holds no test, and `suite` holds the only one.
fn suite(rules: &str) -> Suite {
    let layers = "[layers.suite]\nfiles = ['tests/**']\n[layers.facade]\nfiles = ['src/facade/**']";
    let suite = Suite::named("boundaries").configured(&format!("{layers}\n{rules}"));
    suite
        .write("src/lib.rs", "mod facade;\nuse engine::runtime;")
        .write("src/facade/mod.rs", "fn array() {}");
    suite
}

const RULES: &str = "forbid_imports = ['engine::runtime', 'crate::live']\nforbid_files = ['src/legacy*.rs']\n\
                     forbid_terms = [{ term = 'ray', in = 'src/**' }]";

#[test]
fn each_boundary_is_a_case_of_its_layer_even_if_that_has_no_test() {
    let suite = suite(RULES);
    let expected = [
        "boundary::facade::forbid_files::src/legacy%2A.rs",
        "boundary::facade::forbid_imports::crate::live",
        "boundary::facade::forbid_imports::engine::runtime",
        "boundary::facade::forbid_terms::ray",
    ];
    assert_eq!(suite.run(&["--layer", "facade"]).exits(0).passed(), expected);
    assert_eq!(suite.run(&["--layer", "suite"]).exits(0).passed(), ["ordinary"]);
    assert_eq!(suite.run(&["--exact", expected[1]]).exits(0).passed(), [expected[1]]);
}

#[test]
fn a_crossed_boundary_fails_its_layer_alone_with_file_and_line() {
    let suite = suite(RULES);
    suite.write(
        "src/facade/api.rs",
        "// engine::runtime\nuse engine::{plan,\n  runtime as rt};\nuse super::super::live;",
    );
    suite.write("src/legacy_context.rs", "\nstruct RayActor;").write("src/logo.png", b"\x89PNG\0 ray \xff");
    let utf16: Vec<u8> = "\u{feff}one\r\nstart Ray".encode_utf16().flat_map(u16::to_le_bytes).collect();
    suite.write("src/messages.txt", utf16);
    let run = suite
        .run(&["--layer", "facade"])
        .exits(101)
        .says(
            "the layer `facade` must not import `engine::runtime`:\n  src/facade/api.rs:3: runtime as rt};\n",
        )
        .says("src/facade/api.rs:4: use super::super::live;")
        .says("src/legacy_context.rs:1: the file exists")
        .says("src/legacy_context.rs:2: struct RayActor;\n  src/messages.txt:2: start Ray\n")
        .never_says("logo.png")
        .never_says("src/lib.rs");
    assert_eq!(run.failed().len(), 4);
    suite.run(&["--layer", "suite"]).exits(0);
}

#[test]
fn a_boundary_that_could_never_fail_is_an_error() {
    for (rules, message) in [
        ("forbid_terms = [{ term = 'ray', in = 'src/fasade/**' }]", "`src/fasade/**` matches no file"),
        ("forbid_terms = [{ term = 'ray*' }]", "it is no pattern"),
        ("forbid_imports = ['engine.runtime']", "is not a Rust path"),
        (
            "[layers.gone]\nfiles = ['src/gone/**']\nforbid_imports = ['a']",
            "of the layer `gone` matches no file",
        ),
        ("[layers.toml]\nfiles = ['*.toml']\nforbid_imports = ['a']", "has no Rust file"),
    ] {
        suite(rules).run(&[]).exits(2).says(message).says("crosscheck.toml:");
    }
}

#[test]
fn boundaries_run_once_whatever_the_targets() {
    let run = suite("forbid_imports = ['a']\n[targets.one]\n[targets.two]").run(&[]).exits(0);
    assert_eq!(run.passed(), ["boundary::facade::forbid_imports::a", "ordinary@one", "ordinary@two"]);
}

#[test]
fn one_term_may_be_forbidden_in_two_places() {
    let suite = suite("forbid_terms = [{ term = 'ray' }, { term = 'ray', in = 'src/lib.rs' }]");
    suite.write("src/lib.rs", "fn ray() {}").write("src/facade/mod.rs", "fn ray() {}");
    suite.run(&[]).exits(101).says("src/lib.rs:1").says("src/facade/mod.rs:1");
}

#[test]
fn a_layer_is_checked_by_its_own_suites_and_not_by_others() {
    let layers = "[layers.ours]\nfiles = ['tests/*.rs']\nforbid_imports = ['a']\n\
                  [layers.theirs]\nfiles = ['tests/other/**']\nforbid_imports = ['a']";
    let suite = Suite::named("boundaries").configured(layers);
    suite.write("Cargo.toml", suite.read("Cargo.toml") + "[[test]]\nname = 'other'\nharness = false");
    suite.write("tests/other/main.rs", "crosscheck::main!();");
    assert_eq!(suite.run(&["boundary", "--list"]).listed(), ["boundary::ours::forbid_imports::a"]);
    // A binary of another harness would never check them.
    suite.write("tests/other/main.rs", "fn main() {}");
    assert_eq!(suite.run(&["boundary", "--list"]).listed().len(), 2);
}
