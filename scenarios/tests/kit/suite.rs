//! A suite that uses the kit, run by the harness and judged from outside.

use test_support::{Run, Suite};

pub(crate) fn stores() -> Suite {
    with_kit("stores")
}

pub(crate) fn with_kit(name: &str) -> Suite {
    Suite::with(name, &[], &format!("crosscheck-scenarios = {{ path = {:?} }}", env!("CARGO_MANIFEST_DIR")))
}

fn with_mistake(mistake: &str, args: &[&str]) -> Run {
    Run::of(stores().prepare(args).env("MISTAKE", mistake))
}

#[test]
fn fixtures_loop_over_what_applies_and_rules_exclude_with_a_reason() {
    let run = stores().run(&["--skip", "valid_input", "--skip", "declaration"]).exits(0);
    assert_eq!(
        run.passed(),
        [
            "belongs::Bad-crashes::Bad",
            "belongs::Bad-forgets::Bad",
            "belongs::Tree-large::Tree",
            "belongs::Tree-small::Tree",
            "is_named::Bad",
            "is_named::Tree",
            "is_refused::Tree-small::long_key",
            "runs::Tree-large::long_key",
            "runs::Tree-large::short_key",
            "runs::Tree-small::short_key",
        ]
    );
    run.says("test is_named::Old ... ignored, it is retired")
        .says("test runs::Bad-forgets::long_key ... ignored, it is bad");
}

#[test]
fn each_fault_fails_one_case_for_each_scenario() {
    let run = stores().run(&["valid_input"]).exits(101);
    assert_eq!(
        run.failed(),
        [
            "valid_input::reads_its_writes::Bad-forgets::long_key",
            "valid_input::reads_its_writes::Bad-forgets::short_key",
            "valid_input::scenario_runs::Bad-crashes::long_key",
        ]
    );
    assert!(run.passed().contains(&"invalid_input::refuses_inapplicable::Tree-small::long_key"), "{run}");
    run.says("  property: `get` gives what `put` stored\n  evidence: the key is gone")
        .says("reads_its_writes::Bad-crashes::long_key ... ignored, the scenario does not run");
}

#[test]
fn a_fault_that_shows_on_only_some_data_is_reported_where_it_shows() {
    let run = with_mistake("flaky", &["reads_its_writes::Bad-crashes::short_key", "--salts", "12"]);
    run.exits(101).says("`put` panicked: an odd value");
}

#[test]
fn a_scenario_that_does_not_run_fails_each_check_if_scenario_runs_is_left_out() {
    let run = with_mistake("spared", &["Bad-crashes::long_key"]).exits(101);
    assert!(run.failed().contains(&"valid_input::reads_its_writes::Bad-crashes::long_key"), "{run}");
}

#[test]
fn a_check_that_meets_nothing_is_shown_as_ignored() {
    stores()
        .run(&["is_small"])
        .exits(0)
        .says("is_small ... ignored, no instance and scenario meet the check's");
}

#[test]
fn a_rule_marks_cases() {
    let run = stores().run(&["--tagged"]).exits(0);
    let start = "valid_input::scenario_runs::Tree-large";
    assert_eq!(run.passed(), [format!("{start}::long_key"), format!("{start}::short_key")]);
}

#[test]
fn a_scenarios_data_follow_the_salt() {
    let printed = |salt| {
        let id = "runs::Tree-small::short_key";
        stores()
            .run(&[id, "--show-output", "--salt", salt])
            .exits(0)
            .section(id)
            .lines()
            .next()
            .map(str::to_owned)
    };
    assert_eq!(printed("plum"), printed("plum"));
    assert_ne!(printed("plum"), printed("pear"));
}

#[test]
fn known_faults_are_expected_until_they_are_mended() {
    let expect = |cases: &str| {
        let entry =
            format!("[[expect]]\nbinary = 'stores'\ncases = [{cases}]\noutcome = 'fail'\nreason = 'known'");
        stores().configured(&entry).run(&[])
    };
    let known = "'*::reads_its_writes::Bad-forgets::*', '*::scenario_runs::Bad-crashes::long_key'";
    expect(known).exits(0);
    expect(&format!("{known}, '*::Gone-*'")).exits(2).says("`*::Gone-*` matches no case");
    expect(&format!("{known}, '*::Tree-small::*'")).exits(101).says("expected to fail: known");
}

#[test]
fn a_bad_registration_fails_the_run_and_is_named() {
    for (mistake, message) in [
        ("estimator_tag", "estimator `Tree`: unknown estimator tag `long_key`: did you mean `long_keys`?"),
        ("scenario_tag", "scenario `long_key`: unknown scenario tag `slow`"),
        ("check_tag", "check `reads_its_writes`: unknown estimator tag `slov`: did you mean `slow`?"),
        ("registered_tag", "tag `tiny`: unknown scenario tag `long_key`: did you mean `long_keys`?"),
        ("rule", "a rule excludes an unknown estimator `Olde`: did you mean `Old`?"),
        ("twins", "two estimators are named `Tree`"),
    ] {
        assert_eq!(with_mistake(mistake, &[]).exits(101).says(message).passed(), [""; 0]);
    }
}

#[test]
fn the_html_report_knows_the_generators_by_their_names() {
    let suite = stores();
    suite.run(&["--html", "report.html"]);
    let page = suite.read("report.html");
    // Its grid of estimators is drawn from these: see `harness/core/src/addons/html/data.js`.
    for names in [r#"["tier_check","subject","recipe"]"#, r#"["instance_entry","applicable"]"#] {
        assert!(page.contains(&format!(r#""fixtures":{names}"#)), "{names}");
    }
}

#[test]
fn a_constructors_panic_is_the_checks_own_failure() {
    let expect = "[[expect]]\nbinary = \"stores\"\ncases = \"*::Tree-small::*\"\noutcome = \"fail\"\nreason = \"known\"";
    let suite = stores().configured(expect);
    let run = Run::of(suite.prepare(&["Tree-small"]).env("MISTAKE", "constructor"));
    // This test never uses the model, so only the fixture can fail.
    assert_eq!((run.failed(), run.passed()), (vec!["belongs::Tree-small::Tree"], vec![]), "{run}");
    run.says("the constructor of Tree-small panicked: no room")
        .says("valid_input::scenario_runs::Tree-small::short_key ... ignored, failed as expected")
        .says("test runs::Tree-small::short_key ... ignored, failed as expected");
}
