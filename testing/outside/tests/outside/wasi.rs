//! `wasm32-wasip1`, which has one thread and no other process, and where a panic aborts.

use test_support::{Platform, Suite, needs};

fn suite() -> Suite {
    Suite::on(Platform::Wasi, "wasi")
}

#[needs(env = "TEST_WASI")]
#[test]
fn cases_run_with_their_fixtures_and_the_seeds_of_any_platform() {
    let suite = suite();
    let run = suite.run(&["fine::", "--junit", suite.path("report.xml").to_str().unwrap()]).exits(0);
    assert_eq!(run.passed(), ["fine::has_fixtures::1", "fine::has_fixtures::2"], "{run}");
    assert_eq!(run.ignored(), ["fine::should_panic", "fine::xfail"]);
    assert_eq!(suite.read("report.xml").matches("<testcase ").count(), 4);
    run.says("a panic ends the run").says("rng_seed=4658615356983619166\n");
}

#[needs(env = "TEST_WASI")]
#[test]
fn no_failure_reads_as_a_pass() {
    let suite = suite();
    suite.run(&["panics"]).exits(101).says("last words").says("`panics` panicked");
    suite.run(&["returns_an_error"]).exits(101).says("last words");
    suite.run(&["exits"]).exits(101).says("`exits` was running when `exit` was called");
    suite.run(&["skips"]).exits(101).says("no display").says("`skips` panicked");
    suite.run(&["is_slow"]).exits(101).says("timed out after 1ms");
}

#[needs(env = "TEST_WASI")]
#[test]
fn references_are_compared_and_written() {
    let suite = suite();
    suite.write("inputs/a.txt", "new\n").write("refdata/a.txt", "old\n");
    suite.run(&["reads"]).exits(101).says("refdata/a.txt").says("new");
    suite.run(&["reads", "-W"]).exits(0);
    assert_eq!(suite.read("refdata/a.txt"), "new\n");
    assert_eq!(suite.run(&["reads"]).exits(0).passed(), ["reads::a.txt"]);
}

#[needs(env = "TEST_WASI")]
#[test]
fn a_package_that_the_runner_hides_is_an_error() {
    let mut command = suite().prepare(&["fine::"]);
    let run =
        test_support::Run::of(command.current_dir(std::env::temp_dir()).env("CARGO_MANIFEST_DIR", "/hidden"));
    run.exits(2).says("cannot read /hidden/Cargo.toml").says("--dir");
}

#[needs(env = "TEST_WASI")]
#[test]
fn doc_tests_are_ignored_with_the_reason() {
    let run = Suite::on(Platform::Wasi, "only_doc_tests").run(&[]).exits(0);
    run.says("0 passed; 0 failed; 1 ignored").says("rustdoc cannot be started from this platform");
}
