//! What the checks of fitted kinds are built from: their start, and the limits that many share.

use super::trial::Trial;
use crate::check::Check;
use crate::error::Result;
use crate::estimator::Estimator;
use crate::ml::kinds::{
    Classifier, Clusterer, Forecaster, MultiRegressor, OutlierDetector, Regressor, Transformer,
};
use crate::scenario::ScenarioRecipe;

/// A check that starts from a model that has been fitted and asked once.
pub(super) fn check(
    name: &'static str,
    property: &'static str,
    body: impl Fn(&mut Trial<'_>) -> Result<()> + Send + Sync + 'static,
) -> Check {
    Check::new(name, property, move |instance, scenario| body(&mut Trial::start(instance, scenario)?))
}

impl Check {
    /// For the kinds that take rows.
    pub(super) fn of_rows(self) -> Check {
        self.kind::<dyn Classifier>()
            .kind::<dyn Regressor>()
            .kind::<dyn Transformer>()
            .kind::<dyn Clusterer>()
            .kind::<dyn MultiRegressor>()
            .kind::<dyn OutlierDetector>()
    }

    /// For the kinds that may take weights and batches.
    pub(super) fn of_targets(self) -> Check {
        self.kind::<dyn Classifier>().kind::<dyn Regressor>().kind::<dyn Transformer>()
    }

    /// For a check that compares two fits.
    pub(super) fn seeded(self) -> Check {
        self.excused_by("unseeded")
    }

    /// For the planted scenarios of these names.
    pub(super) fn planted(self, names: &'static [&'static str]) -> Check {
        self.on("planted").when(move |_, scenario| names.contains(&scenario.name))
    }

    pub(super) fn of_all(self) -> Check {
        self.of_rows().kind::<dyn Forecaster>()
    }

    /// For the kinds whose targets are numbers.
    pub(super) fn of_numbers(self) -> Check {
        self.kind::<dyn Regressor>().kind::<dyn Forecaster>()
    }

    /// For data that leaves one right model, which rounding cannot change.
    pub(super) fn well_posed(self) -> Check {
        let check = self.not_on("rank_deficient").not_on("offset").not_on("rescaled");
        check.when(|estimator, scenario| {
            !scenario.tags.contains(&"ties") || is_its_easiest(estimator, scenario)
        })
    }

    /// For data that any sound model can learn.
    pub(super) fn easy(self) -> Check {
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
