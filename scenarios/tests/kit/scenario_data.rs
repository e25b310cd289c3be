//! The kit's scenarios are what their tags say, whatever the seed.

use crosscheck_scenarios::{Estimator, Matrix, Scenario, scenarios};

use crate::row_model::RowModel;
use crate::series_model::SeriesModel;

/// Every scenario that the estimator's kind has, under several seeds.
fn built(estimator: &Estimator) -> Vec<Scenario> {
    let of_kind = scenarios().iter().filter(|recipe| recipe.kind() == estimator.kind());
    of_kind.flat_map(|recipe| (0..20).map(|seed| recipe.build(seed))).collect()
}

#[track_caller]
fn implies(scenario: &Scenario, tag: &str, fact: bool) {
    assert!(!scenario.has(tag) || fact, "`{}` is tagged `{tag}`, but is not so", scenario.name());
}

#[track_caller]
fn needs_tag(scenario: &Scenario, tag: &str, fact: bool) {
    assert!(scenario.has(tag) || !fact, "`{}` lacks the tag `{tag}`", scenario.name());
}

fn check_values(scenario: &Scenario, values: &[f64]) {
    implies(scenario, "positive", !values.iter().any(|value| *value <= 0.0));
    implies(scenario, "integers", values.iter().all(|value| value.fract() == 0.0));
    implies(scenario, "proportions", values.iter().all(|value| 0.0 < *value && *value < 1.0));
    needs_tag(scenario, "negative", values.iter().any(|value| *value < 0.0));
    needs_tag(scenario, "missing_values", values.iter().any(|value| !value.is_finite()));
}

#[test]
fn tables_are_what_their_tags_say() {
    let classifier = Estimator::classifier("C").instance("one", |seed| RowModel::boxed("", seed)).into();
    let regressor = Estimator::regressor("R").instance("one", |seed| RowModel::boxed("", seed)).into();
    for estimator in [&classifier, &regressor] {
        for scenario in &built(estimator) {
            let [fit, query] = ["fit", "predict"].map(|key| scenario.args(key, estimator).unwrap());
            let x = fit.get::<Matrix>("x").unwrap();
            check_values(scenario, &[x.values(), query.get::<Matrix>("x").unwrap().values()].concat());
            let is_constant = |column| x.column(column).iter().all(|value| *value == x[(0, column)]);
            needs_tag(scenario, "constant", (0..x.columns()).any(is_constant));
            needs_tag(scenario, "wide", x.columns() >= x.rows());
            needs_tag(scenario, "few_rows", x.rows() < 16);
            assert_eq!(scenario.has("one_feature"), x.columns() == 1, "{}", scenario.name());
            if let Ok(labels) = fit.get::<Vec<i64>>("y") {
                let classes = std::collections::BTreeSet::from_iter(labels).len();
                assert!(classes >= 2 && scenario.has("multiclass") == (classes > 2), "{}", scenario.name());
                needs_tag(scenario, "negative_labels", labels.iter().any(|label| *label < 0));
            } else {
                needs_tag(
                    scenario,
                    "negative_target",
                    fit.get::<Vec<f64>>("y").unwrap().iter().any(|y| *y <= 0.0),
                );
            }
        }
    }
}

#[test]
fn series_are_what_their_tags_say() {
    let forecaster = Estimator::forecaster("F").instance("one", |_| SeriesModel::boxed("")).into();
    for scenario in &built(&forecaster) {
        let fit = scenario.args("fit", &forecaster).unwrap();
        let y = fit.get::<Vec<f64>>("y").unwrap();
        check_values(scenario, y);
        needs_tag(scenario, "few_rows", y.len() < 16);
        needs_tag(scenario, "negative_target", y.iter().any(|y| *y <= 0.0));
        assert_eq!(scenario.has("horizon_late"), fit.get::<usize>("horizon").is_err(), "{}", scenario.name());
        assert_eq!(scenario.has("exogenous"), fit.get::<Matrix>("x").is_ok(), "{}", scenario.name());
    }
}

#[test]
fn data_depend_on_the_seed_alone() {
    for recipe in scenarios() {
        let data = |seed| format!("{:?}", recipe.build(seed));
        assert_eq!(data(1), data(1));
        assert!(data(1) != data(2) || recipe.name() == "constant_series", "{}", recipe.name());
    }
}
