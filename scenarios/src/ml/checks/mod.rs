//! The checks of the kinds that are fitted.
//!
//! A check whose name starts with `same_` or `follows_` compares two runs, so that one pattern in
//! `[[expect]]` can cover an estimator that is not deterministic.

mod agreement;
mod answers;
mod attributes;
mod batches;
mod classes;
mod declaration;
mod degenerate;
mod forecasts;
mod invalid;
mod invariance;
mod output;
mod peers;
mod recovery;
pub(crate) mod shrink;
mod sizes;
mod skill;
mod state;
mod ties;
mod transforms;
mod trial;
mod updates;
mod weights;

pub(crate) use self::degenerate::answers_or_refuses;
pub(crate) use self::peers::same_as;
pub(crate) use self::state::same_for_same_seed;
use self::trial::Trial;
use super::statistics::{bounds, covariance, magnitude, mean, range};
use crate::{
    Check, Classifier, Clusterer, Estimator, Forecaster, MultiRegressor, OutlierDetector, Regressor, Result,
    ScenarioRecipe, Transformer, edition,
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
pub(super) use ensure;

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
        edition::since_second(second_edition),
    ]
    .concat()
}

fn second_edition() -> Vec<Check> {
    [
        declaration::second_checks(),
        recovery::checks(),
        degenerate::checks(),
        sizes::checks(),
        ties::checks(),
        weights::checks(),
        batches::checks(),
        updates::checks(),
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
    /// For the kinds that take rows.
    fn of_rows(self) -> Check {
        self.kind::<dyn Classifier>()
            .kind::<dyn Regressor>()
            .kind::<dyn Transformer>()
            .kind::<dyn Clusterer>()
            .kind::<dyn MultiRegressor>()
            .kind::<dyn OutlierDetector>()
    }

    /// For the kinds that may take weights and batches.
    fn of_targets(self) -> Check {
        self.kind::<dyn Classifier>().kind::<dyn Regressor>().kind::<dyn Transformer>()
    }

    /// For a check that compares two fits.
    fn seeded(self) -> Check {
        self.excused_by("unseeded")
    }

    /// For the planted scenarios of these names.
    fn planted(self, names: &'static [&'static str]) -> Check {
        self.on("planted").when(move |_, scenario| names.contains(&scenario.name))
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
        check.when(|estimator, scenario| {
            !scenario.tags.contains(&"ties") || is_its_easiest(estimator, scenario)
        })
    }

    /// For data that any sound model can learn.
    fn easy(self) -> Check {
        self.when(|estimator, scenario| {
            scenario.tags.contains(&"easy") || is_its_easiest(estimator, scenario)
        })
    }
}

/// One that takes only integers or proportions gets no scenario tagged `easy`, so these stand in.
fn is_its_easiest(estimator: &Estimator, scenario: &ScenarioRecipe) -> bool {
    match scenario.name() {
        "counts" => estimator.tags.contains(&"integers_only"),
        "proportions" => estimator.tags.contains(&"proportions_only"),
        _ => false,
    }
}
