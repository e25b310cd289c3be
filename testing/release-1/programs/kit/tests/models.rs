//! The ids of the released checks and scenarios, the scenarios' data, and a suite that was green.
//!
//! Only `Mean` is a real model. The others bear every tag between them, so that each check is listed.

#[macro_use]
extern crate crosscheck;

mod note;

use crosscheck_scenarios::prelude::*;
use crosscheck_scenarios::{checks, scenarios};
use note::note;

crosscheck::main!();
conformance!();

const RESTRICTING: &str = "positive_only non_negative_only positive_target_only integers_only proportions_only \
    one_feature_only several_features_only tall_only many_rows_only varying_only full_rank_only horizon_at_fit";
const EXCUSING: &str = "transductive randomised order_dependent feature_order_dependent row_context \
    arbitrary_signs noise lossy poor_score supervised";
const ROWS: &str =
    "multiclass negative_labels missing_values serialisable shift_invariant scale_invariant importances";
const TARGETS: &str = "follows_target_shift follows_target_scale averages";
const SCENARIO_TAGS: &str = "easy real positive negative negative_target integers proportions one_feature wide \
    few_rows constant constant_target rank_deficient ties offset rescaled periodic horizon_late multiclass \
    negative_labels missing_values exogenous";

fn words(lists: &[&'static str]) -> Vec<&'static str> {
    lists.iter().flat_map(|list| list.split(' ')).collect()
}

register_estimator!(
    Estimator::regressor("Mean").tags(["averages", "follows_target_shift", "poor_score"]).instance(
        "plain",
        |_| {
            Adapter::regressor(
                |_, y| Ok(y.iter().sum::<f64>() / y.len() as f64),
                |mean, x| Ok(vec![*mean; x.rows()]),
            )
        }
    )
);
register_estimator!(
    Estimator::classifier("C").tags(words(&[ROWS, "probabilities"])).instance("all", |_| todo!())
);
register_estimator!(Estimator::regressor("R").tags(words(&[ROWS, TARGETS])).instance("all", |_| todo!()));
register_estimator!(
    Estimator::clusterer("K").tags(words(&[ROWS, "probabilities"])).instance("all", |_| todo!())
);
register_estimator!(
    Estimator::transformer("T")
        .tags(words(&[ROWS, "inverse centres unit_variance decorrelates explains_variance"]))
        .instance("all", |_| todo!())
        .tagged_instance("excused", words(&[EXCUSING]), |_| todo!())
);
register_estimator!(
    Estimator::forecaster("F")
        .tags(words(&[
            TARGETS,
            "missing_values exogenous serialisable intervals in_sample updatable seasonal"
        ]))
        .instance("all", |_| todo!())
);

/// Nine digits, since `sin` and `exp` may differ in the last bit between platforms.
fn digest(args: &Args) -> u32 {
    let mut numbers: Vec<f64> = Vec::new();
    numbers.extend(args.get::<Matrix>("x").map(|x| x.to_rows().concat()).unwrap_or_default());
    numbers.extend(args.get::<Vec<f64>>("y").cloned().unwrap_or_default());
    numbers.extend(args.get::<Vec<i64>>("y").into_iter().flatten().map(|label| *label as f64));
    let text: String = numbers.iter().map(|number| format!("{number:.8e} ")).collect();
    text.bytes().fold(0, |hash: u32, byte| hash.wrapping_mul(31).wrapping_add(byte.into()))
}

#[test]
fn catalogue() {
    for check in checks() {
        note(format!("check {} {:?}", check.name(), check.tier()));
    }
    for tag in RESTRICTING.split(' ') {
        let both: [Estimator; 2] =
            [Estimator::regressor("R").tags([tag]).into(), Estimator::forecaster("F").tags([tag]).into()];
        let left =
            scenarios().iter().filter(|recipe| both.iter().any(|estimator| recipe.is_applicable(estimator)));
        let mut names: Vec<&str> = left.map(|recipe| recipe.name()).collect();
        names.sort();
        note(format!("tag {tag} {}", names.join(",")));
    }
    for recipe in scenarios() {
        let mut estimators = crosscheck_scenarios::estimators().iter();
        let estimator = estimators.find(|estimator| estimator.kind() == recipe.kind()).unwrap();
        let scenario = recipe.build(2027);
        let data = ["fit", "predict"].map(|key| digest(scenario.args(key, estimator).unwrap()));
        let tags: Vec<&str> = SCENARIO_TAGS.split(' ').filter(|tag| recipe.has(tag)).collect();
        note(format!("scenario {} {} {data:?} {}", recipe.kind(), recipe.name(), tags.join(",")));
    }
}

#[test]
fn seeded(estimator_instance: Instance, scenario: Scenario) {
    let fit = scenario.args("fit", estimator_instance.estimator()).unwrap();
    note(format!("{} {}", estimator_instance.seed(), digest(fit)));
}
