//! How a suite chooses an edition, and what edition 2 adds that only a whole suite can show.

use crosscheck_scenarios::{checks, scenarios};
use test_support::Run;

use crate::suite::{stores, with_kit};

fn run(mistake: &str, args: &[&str]) -> Run {
    Run::of(with_kit("editions").prepare(args).env("MISTAKE", mistake))
}

#[test]
fn without_an_edition_a_suite_has_the_first_and_hears_once_of_the_second() {
    assert_eq!((checks().len(), scenarios().len()), (82, 111));
    let told = |run: Run| run.stderr.matches("note: the kit has a newer set of checks").count();
    assert_eq!(told(stores().run(&["is_named"]).exits(0)), 1);
    assert_eq!(told(stores().run(&["--list"]).exits(0)), 0);
    assert_eq!(told(run("", &["of_regressors"]).exits(0)), 0);
}

#[test]
fn what_needs_edition_2_is_refused_without_it() {
    for (mistake, message) in [
        ("second_tag", "`unseeded` needs `conformance!(edition = 2)`"),
        ("peer", "`agrees_with` needs `conformance!(edition = 2)`"),
        ("parameter", "`parameter` needs `conformance!(edition = 2)`"),
    ] {
        Run::of(stores().prepare(&[]).env("MISTAKE", mistake)).exits(101).says(message);
    }
}

#[test]
fn calls_that_name_different_editions_are_a_mistake() {
    run("editions", &[]).exits(2).says("names edition 2 at tests/editions.rs:10 and edition 1 at old.rs:7");
}

#[test]
fn peers_are_compared_in_every_scenario() {
    let run = run("", &["same_as_peer"]).exits(101);
    assert_eq!(run.failed(), ["valid_input::same_as_peer::Mean-odd::wide_data"]);
    for scenario in ["ties", "huge_offset", "planted_plane"] {
        assert!(
            run.passed().contains(&&*format!("valid_input::same_as_peer::Mean-summed::{scenario}")),
            "{run}"
        );
    }
    run.says(" in Mean-summed");
}

#[test]
fn a_run_ends_with_its_failures_by_cause_and_estimator() {
    let run = run("", &[]).exits(101);
    let summary = run.stdout.split_once("failures by cause:").expect("a summary").1;
    let cause = "broken property: implementations of one algorithm give the same answers\n";
    let next = summary.split_once(cause).expect(summary).1;
    assert_eq!(next.lines().next().map(str::trim), Some("in Mean-odd (1)"));
}

#[test]
fn a_peer_that_would_test_nothing_is_refused() {
    for (mistake, message) in [
        ("Mean-runing", "it agrees with an unknown instance `Mean-runing`: did you mean `Mean-running`?"),
        ("Mean-summed", "it is said to agree with itself"),
        ("Gap-plain", "it is a regressor, but `Gap-plain`, which it agrees with, is a distance"),
        ("instance", "`agrees_with` names an unknown instance `sumed`: did you mean `summed`?"),
    ] {
        assert_eq!(run(mistake, &[]).exits(101).says(message).passed(), [""; 0]);
    }
}

#[test]
fn each_value_of_a_parameter_is_one_case() {
    let run = run("", &["trim"]).exits(101);
    assert_eq!(
        run.failed(),
        [
            "other_tier::invalid_input::refuses_parameter::Mean-trim=-2::two_groups",
            "valid_input::handles_parameter::Mean-trim=24::two_groups",
            "valid_input::handles_parameter::Mean-trim=25::two_groups",
        ]
    );
    assert_eq!(run.passed().len(), 2, "{run}");
    run.says("there was no error, but `predict` gives NaN").says("given that value, `fit` panicked");
}

#[test]
fn a_tag_excuses_what_is_legitimate() {
    for instance in ["Mean-single", "Mean-unseeded", "Binary-plain"] {
        let args = [instance, "--skip", "invalid_input"];
        assert!(run("", &args).exits(0).passed().len() > 50);
        run("untagged", &args).exits(101);
    }
}

#[test]
fn a_fixture_limits_a_test_to_one_kind() {
    assert_eq!(run("", &["of_regressors"]).exits(0).passed(), ["of_regressors::regressor::Mean"]);
    let run = run("", &["of_distances"]).exits(0);
    assert_eq!(run.passed().len(), 4);
    assert!(run.passed().iter().all(|id| id.starts_with("of_distances::distance::Gap-plain::")), "{run}");
}

#[test]
fn the_generic_half_does_not_know_the_other() {
    for file in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/src")).unwrap() {
        let path = file.unwrap().path();
        if path.is_file() && !path.ends_with("lib.rs") {
            let text = std::fs::read_to_string(&path).unwrap();
            let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
            let mut words = code.flat_map(|line| line.split(|letter: char| !letter.is_alphanumeric()));
            let theirs = [
                "ml",
                "Matrix",
                "Adapter",
                "Classifier",
                "Regressor",
                "Transformer",
                "Clusterer",
                "Forecaster",
            ];
            assert_eq!(words.find(|word| theirs.contains(word)), None, "{}", path.display());
        }
    }
}
