//! Tests, fixtures and the cases that they make.

use test_support::{Run, Suite};

fn suite() -> Suite {
    Suite::named("fixtures")
}

#[test]
fn a_value_is_named_after_those_it_depends_on() {
    let run = suite().run(&["design", "--long"]).exits(0);
    assert_eq!(run.passed(), ["design::slides::2::w1", "design::slides::3::w1", "design::slides::3::w2"]);
    assert_eq!(
        suite().run(&["design"]).exits(0).says("ignored, long; run it with --long").ignored().len(),
        3
    );
}

#[test]
fn tests_keep_the_forms_of_libtest() {
    for mode in ["--test-threads=2", "--in-process"] {
        let run = suite()
            .run(&["forms", mode])
            .exits(101)
            .says("ignored, not today")
            .says("ignored, failed as expected: known");
        assert_eq!(
            run.passed(),
            ["forms::made_by_a_macro", "forms::panics_rightly", "forms::plain", "forms::returns_ok"]
        );
        assert_eq!(run.ignored(), ["forms::ignored", "forms::ignored_with_reason", "forms::xfail_fails"]);
        let failures = [
            ("forms::does_not_panic", "test did not panic as expected"),
            ("forms::panics_wrongly", "panic message: \"other words\""),
            ("forms::returns_err::x", "Error: ParseIntError { kind: InvalidDigit }"),
            ("forms::returns_failure", "returned a value that means failure"),
            ("forms::xfail_passes", "the case passed, but is expected to fail: known"),
        ];
        assert_eq!(run.failed(), failures.map(|(id, _)| id));
        failures.iter().for_each(|(id, text)| assert!(run.section(id).contains(text), "{run}"));
    }
}

#[test]
fn a_case_builds_each_fixture_once_and_afresh() {
    let suite = suite();
    assert_eq!(suite.run(&["sharing"]).exits(0).passed().len(), 9);
    assert!(!std::path::Path::new(&suite.read("workdir")).exists());
}

#[test]
fn misuse_of_a_fixture_fails_with_advice() {
    let run = suite().run(&["misuse"]).exits(101);
    assert_eq!(run.failed().len(), 3);
    run.says("`greedy` takes the fixture `list` by value, but `misuse::moved_early` needs it afterwards")
        .says("help: borrow it in `greedy`")
        .says("the fixture `hen` needs itself: hen -> egg -> hen")
        .says("the fixture `broken` failed: no database");
}

#[test]
fn a_body_and_a_teardown_that_both_panic_are_both_told() {
    for test in ["teardown::borrowed", "teardown::moved"] {
        let suite = suite();
        suite
            .run(&[test])
            .exits(101)
            .says("the body failed with bomb")
            .says("the bomb went off")
            .never_says("abort");
        assert_eq!(suite.read("log"), "drop last\ndrop bomb\ndrop first\n");
    }
}

#[test]
fn a_fixture_that_skips_drops_the_earlier_ones() {
    let suite = suite();
    suite.run(&["teardown::skipped"]).exits(0).says("test teardown::skipped ... ignored, no display");
    assert_eq!(suite.read("log"), "drop first\n");
}

#[test]
fn a_once_fixture_is_dropped_once_though_a_test_fails() {
    for mode in ["--test-threads=1", "--in-process"] {
        let suite = suite();
        assert_eq!(suite.run(&["once::", mode]).exits(101).passed(), ["once::passes"]);
        assert_eq!(suite.read("log"), "made\nremoved\n");
        assert!(!suite.path("shared").exists());
    }
}

#[test]
fn a_failed_teardown_of_a_once_fixture_fails_the_run() {
    for mode in ["--test-threads=1", "--in-process"] {
        let run = suite().run(&["with_bad_teardown", "--ignored", mode]).exits(101);
        assert_eq!(run.says("the teardown of `bomb` failed: the bomb went off").failed(), ["(teardown)"]);
    }
}

#[test]
fn autouse_and_marks_reach_a_module_and_all_below_it() {
    let suite = suite();
    suite.run(&["autouse", "--test-threads=1"]).exits(0);
    assert_eq!(suite.read("log"), "outer\nbody\nouter\ninner\nbody\n");
    assert_eq!(suite.run(&["--istagged", "autouse"]).exits(0).listed(), ["autouse::inner::below"]);
}

#[test]
fn case_ids_stay_as_they_are() {
    let suite = suite();
    suite.write("inputs/a.txt", "input").write("inputs/deep/b c.txt", "input").write("inputs/c.md", "");
    let run = suite.run(&["values::", "--list", "--format=terse"]).exits(0);
    let ids = "empty files::a.txt files::deep/b%20c.txt from_a_slice::4 from_a_slice::5 generator_panics::4::0 \
               generator_panics::5 matrix::1::a matrix::1::b matrix::2::a matrix::2::b matrix::3::a matrix::3::b named::13 \
               odd_names::a+b odd_names::a/b odd_names::a%20b odd_names::% rows::small rows::negative same_names::a \
               same_names::b with_traits::slow with_traits::off with_traits::bad";
    assert_eq!(run.stdout, ids.split(' ').map(|id| format!("values::{id}: test\n")).collect::<String>());
    assert_eq!(suite.run(&["values::"]).failed(), ["values::generator_panics::5", "values::matrix::2::b"]);
}

#[test]
fn values_that_disagree_make_no_case() {
    let run = suite()
        .run(&["agreeing"])
        .exits(0)
        .says("agreeing::never ... ignored, no cases: no values agree on `parity`");
    assert_eq!(run.passed(), ["agreeing::pairs::1::11", "agreeing::pairs::1::13"]);
    suite().run(&["--exact", "agreeing::pairs::2::11"]).says("running 0 tests");
}

#[test]
fn a_test_without_cases_is_reported() {
    let run = suite().run(&["values::empty", "values::files"]).exits(0);
    run.says("values::empty ... ignored, no cases: `nothing` has no values; add one")
        .says("no file matches `inputs/**/*.txt`");
}

#[test]
fn exact_takes_one_case_or_all_of_a_test() {
    let suite = suite();
    let run = suite.run(&["--exact", "values::matrix::2::b"]).exits(101);
    assert_eq!((run.failed(), run.passed()), (vec!["values::matrix::2::b"], vec![]));
    run.says("rerun: cargo test -p suite-fixtures --test fixtures -- --exact values::matrix::2::b\n")
        .never_says("chatter");
    assert_eq!(suite.run(&["values::matrix", "--exact"]).passed().len(), 5);
    for partial in
        ["values::matrix::2", "values::matrix::2::b::c", "values::matrix::2:", "values::matrix::", "values"]
    {
        suite.run(&["--exact", partial]).exits(0).says("running 0 tests").says("no case matches the filters");
    }
}

#[test]
fn a_value_can_carry_marks_skip_or_xfail() {
    let run = suite().run(&["with_traits"]).exits(0).says("off ... ignored, switched off");
    run.says("slow ... ignored, long").says("bad ... ignored, failed as expected: known");
    assert_eq!(suite().run(&["with_traits", "-m", "long"]).passed(), ["values::with_traits::slow"]);
}

#[test]
fn a_generator_that_panics_fails_only_its_own_cases() {
    for filter in [
        &["generator_panics"][..],
        &["--exact", "values::generator_panics::5"],
        &["values::generator_panics::5::0"],
    ] {
        let run = suite().run(filter).exits(101).says("the generator `fragile` failed: too large");
        assert_eq!(run.failed(), ["values::generator_panics::5"]);
    }
}

#[test]
fn equal_names_are_an_error_before_anything_runs() {
    let suite = suite();
    Run::of(suite.prepare(&[]).env("TWINS", "1"))
        .exits(2)
        .says("two values of `twins` are named `a`")
        .never_says("running");
    assert!(!suite.path("log").exists());
}
