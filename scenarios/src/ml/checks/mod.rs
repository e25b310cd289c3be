//! The checks of the five kinds of machine learning.
//!
//! A check whose name starts with `same_` or `follows_` compares two runs, so that one pattern in
//! `[[expect]]` can cover an estimator that is not deterministic.

mod agreement;
mod answers;
mod attributes;
mod classes;
mod declaration;
mod forecasts;
mod invalid;
mod invariance;
mod output;
pub(crate) mod shrink;
mod skill;
mod state;
mod transforms;
mod trial;

pub(crate) use self::state::same_for_same_seed;
use self::trial::Trial;
use crate::{
    Check, Classifier, Clusterer, Estimator, Forecaster, Regressor, Result, ScenarioRecipe, Transformer,
};

/// Ends a check with evidence, worded as for `format!`, unless a condition holds.
macro_rules! ensure {
    ($holds:expr, $($evidence:tt)+) => {
        let holds: bool = $holds;
        if !holds {
            return Err(format!($($evidence)+).into());
        }
    };
}
use ensure;

pub(crate) fn all() -> Vec<Check> {
    [
        declaration::checks(),
        output::checks(),
        attributes::checks(),
        state::checks(),
        invariance::checks(),
        classes::checks(),
        transforms::checks(),
        forecasts::checks(),
        skill::checks(),
        invalid::checks(),
    ]
    .concat()
}

/// A check that starts from a model that has been fitted and asked once.
fn check(
    name: &'static str,
    property: &'static str,
    body: impl Fn(&mut Trial<'_>) -> Result<()> + Send + Sync + 'static,
) -> Check {
    Check::new(name, property, move |instance, scenario| body(&mut Trial::start(instance, scenario)?))
}

impl Check {
    /// For the four kinds that take rows.
    fn of_rows(self) -> Check {
        self.kind::<dyn Classifier>()
            .kind::<dyn Regressor>()
            .kind::<dyn Transformer>()
            .kind::<dyn Clusterer>()
    }

    fn of_all(self) -> Check {
        self.of_rows().kind::<dyn Forecaster>()
    }

    /// For the kinds whose targets are numbers.
    fn of_numbers(self) -> Check {
        self.kind::<dyn Regressor>().kind::<dyn Forecaster>()
    }

    /// For data that leaves one right model, which rounding cannot change.
    fn well_posed(self) -> Check {
        let check = self.not_on("rank_deficient").not_on("offset").not_on("rescaled");
        check.when(|estimator, scenario| !scenario.has("ties") || is_its_easiest(estimator, scenario))
    }

    /// For data that any sound model can learn.
    fn easy(self) -> Check {
        self.when(|estimator, scenario| scenario.has("easy") || is_its_easiest(estimator, scenario))
    }
}

/// One that takes only integers or proportions gets no scenario tagged `easy`, so these stand in.
fn is_its_easiest(estimator: &Estimator, scenario: &ScenarioRecipe) -> bool {
    match scenario.name() {
        "counts" => estimator.has("integers_only"),
        "proportions" => estimator.has("proportions_only"),
        _ => false,
    }
}

fn mean(values: &[f64]) -> f64 {
    // About the first value, so that a huge offset costs no digits.
    let first = values.first().copied().unwrap_or(0.0);
    first + values.iter().map(|value| value - first).sum::<f64>() / values.len() as f64
}

/// The covariance, with the number of values as its divisor.
fn covariance(a: &[f64], b: &[f64]) -> f64 {
    let (mean_a, mean_b) = (mean(a), mean(b));
    a.iter().zip(b).map(|(a, b)| (a - mean_a) * (b - mean_b)).sum::<f64>() / a.len() as f64
}

/// The least and greatest of the finite values, or zeros if there is none.
fn bounds(values: &[f64]) -> (f64, f64) {
    let finite = || values.iter().copied().filter(|value| value.is_finite());
    (finite().reduce(f64::min).unwrap_or(0.0), finite().reduce(f64::max).unwrap_or(0.0))
}

fn range(values: &[f64]) -> f64 {
    let (least, greatest) = bounds(values);
    greatest - least
}

fn magnitude(values: &[f64]) -> f64 {
    let (least, greatest) = bounds(values);
    greatest.max(-least)
}
