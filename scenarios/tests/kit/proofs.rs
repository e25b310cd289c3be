//! Each check catches a model that is broken in its way, and passes the same model without the fault.

use crosscheck_scenarios::{Check, Estimator, Violation, checks};

use crate::row_model::RowModel;
use crate::series_model::SeriesModel;

/// One estimator of each kind. With the fault `""` they are correct.
fn models(fault: &'static str) -> [Estimator; 5] {
    let saved = if fault == "methods_are_tagged" { None } else { Some("serialisable") };
    let rows = || ["importances", "shift_invariant", "scale_invariant"].into_iter().chain(saved);
    let follows = ["follows_target_shift", "follows_target_scale"];
    [
        Estimator::regressor("Nearest")
            .tags(rows().chain(follows).chain(["averages"]))
            .instance("one", move |seed| RowModel::boxed(fault, seed))
            .into(),
        Estimator::classifier("Vote")
            .tags(rows().chain(["multiclass", "negative_labels", "probabilities"]))
            .instance("one", move |seed| RowModel::boxed(fault, seed))
            .into(),
        Estimator::clusterer("Poles")
            .tags(rows())
            .instance("two", move |seed| RowModel::boxed(fault, seed))
            .into(),
        Estimator::transformer("Whiten")
            .tags(rows().chain(["inverse", "centres", "unit_variance", "decorrelates", "explains_variance"]))
            .instance("whole", move |seed| RowModel::boxed(fault, seed))
            .tagged_instance("lossy", ["lossy"], move |seed| RowModel::boxed(fault, seed))
            .into(),
        Estimator::forecaster("Line")
            .tags(["exogenous", "intervals", "in_sample", "updatable", "seasonal"])
            .tags(follows)
            .instance("one", move |_| SeriesModel::boxed(fault))
            .into(),
    ]
}

/// The check's verdict on each instance and scenario, lazily, and whether the scenario's plain calls succeed.
fn verdicts(
    check: &'static Check,
    fault: &'static str,
    seed: u64,
) -> impl Iterator<Item = (Result<(), Violation>, bool)> {
    models(fault).into_iter().flat_map(move |model| model.instances(seed)).flat_map(move |instance| {
        check.scenarios(instance.estimator()).into_iter().map(move |recipe| {
            let scenario = recipe.build(seed);
            let verdict = check.run(&mut instance.fresh(), &scenario);
            let runs = verdict.is_ok() || scenario.run(&mut instance.fresh()).is_ok();
            (verdict, runs)
        })
    })
}

fn first_violation(check: &str, fault: &'static str) -> Violation {
    let check = checks().iter().find(|other| other.name() == check).expect("a check");
    verdicts(check, fault, 1).find_map(|(verdict, _)| verdict.err()).expect("a violation")
}

#[test]
fn every_check_catches_its_broken_estimator() {
    let catches = |check: &'static Check, seed| {
        // A model that does not run at all would fail any check, and prove nothing.
        let counts = |runs| runs || check.name() == "scenario_runs";
        verdicts(check, check.name(), seed).any(|(verdict, runs)| verdict.is_err() && counts(runs))
    };
    let missed = checks().iter().filter(|check| !(1..=3).all(|seed| catches(check, seed)));
    assert_eq!(missed.map(Check::name).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn a_fault_cannot_hide_in_an_optional_method_or_a_later_call() {
    for (fault, evidence) in [
        ("same_row_by_row/probabilities", "in `predict_probabilities`, row 0"),
        ("same_for_row_order/probabilities", "in `predict_probabilities`, row 0"),
        ("refuses_nan_in_query/probabilities", "in `predict_probabilities`, given the query [[NaN"),
        ("same_for_layout/inverse", "in `inverse_transform`, row 0"),
        ("refuses_narrow_query/inverse", "in `inverse_transform`, given 2 features in place of 3"),
        ("refuses_use_before_fit/in_sample", "in `predict_in_sample`, given a query before any fit"),
        ("same_for_shorter_horizon/intervals", "in `predict_interval`, step 1"),
        ("same_after_update/intervals", "in `predict_interval`, step 1"),
        ("same_after_update/second", "by two calls of `update`"),
        ("intervals_are_ordered/at_95", "at the level 0.95"),
        ("same_after_refit/attributes", "`greatest[0]` was"),
        ("same_after_reload/attributes", "`loaded[0]` was 0.0, but is 1.0 after loading"),
        ("same_after_other_queries/first", "if another query comes first"),
    ] {
        let violation = first_violation(fault.split('/').next().unwrap(), fault);
        assert!(violation.evidence().contains(evidence), "{fault}: {violation}");
    }
}

#[test]
fn one_that_takes_only_integers_or_proportions_must_still_learn() {
    for (tag, scenario) in [("integers_only", "counts"), ("proportions_only", "proportions")] {
        let estimator = Estimator::classifier("C").tags([tag]).into();
        for name in ["beats_majority", "same_for_layout", "same_for_row_order", "same_for_label_order"] {
            let check = checks().iter().find(|check| check.name() == name).unwrap();
            assert_eq!(Vec::from_iter(check.scenarios(&estimator).iter().map(|s| s.name())), [scenario]);
        }
    }
}

#[test]
fn correct_estimators_meet_and_pass_every_check() {
    let mut wrong = Vec::new();
    for (at, check) in (0..).zip(checks()) {
        let verdicts: Vec<_> = (0..2).flat_map(|round| verdicts(check, "", 2 * at + round)).collect();
        assert!(!verdicts.is_empty(), "`{}` applies to no correct estimator", check.name());
        wrong.extend(verdicts.into_iter().filter_map(|(verdict, _)| verdict.err()));
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_violation_states_the_property_and_the_evidence() {
    assert_eq!(
        first_violation("one_output_per_row", "one_output_per_row").to_string(),
        "Nearest-one breaks a property on the scenario `two_groups`\n  \
         property: there is one output for each row\n  \
         evidence: 8 rows gave 7 outputs"
    );
    let evidence = |name| first_violation(name, name).evidence().to_owned();
    assert_eq!(evidence("finite_attributes"), "`scales[0]` is NaN");
    assert_eq!(evidence("intervals_fit_horizon"), "4 steps gave 8 lower and 8 upper bounds");
    assert_eq!(evidence("methods_are_tagged"), "it has `save`, but not the tag `serialisable`");
    let infinite = evidence("finite_output");
    assert!(infinite.starts_with("row 2 [") && infinite.ends_with("] gives inf"), "{infinite}");
}

#[test]
fn neither_a_panic_nor_a_mumble_nor_silence_counts_as_a_refusal() {
    let evidence = |fault| first_violation("refuses_empty_fit", fault).evidence().to_owned();
    assert_eq!(evidence("panics"), "given no rows to `fit`, `fit` panicked: bad input");
    assert_eq!(evidence("mumbles"), "given no rows to `fit`, the error of `fit` says only \"Error\"");
    assert_eq!(evidence("refuses_empty_fit"), "given no rows to `fit`, there was no error");
}

#[test]
fn a_failing_input_is_cut_down_to_what_shows_the_fault() {
    // The model panics on more features than rows, and the scenario has 8 rows of 12.
    let text = first_violation("scenario_runs", "scenario_runs").to_string();
    let (head, input) = text.split_once("\n  input:    ").expect("an input");
    assert!(head.ends_with("evidence: `fit` panicked: index out of bounds"), "{text}");
    let numbers: Vec<usize> = input.lines().map(|line| line.split(", ").count()).collect();
    assert_eq!(numbers, [4 * 5, 4, 5], "{text}");
}
