//! The fixtures that loop over the registry. Generators choose recipes, and plain fixtures seed them.

use crosscheck::prelude::*;

use crate::estimator::{Estimator, InstanceRecipe, Role};
use crate::instance::Instance;
use crate::kind::Kind;
use crate::registry::{Entry, registry};
use crate::scenario::{Scenario, ScenarioRecipe};

pub(crate) const NO_ESTIMATOR: &str = "no estimator is registered. Call `register_estimator!`; if another crate \
    does, link it with `use that_crate as _;`";

/// Each registered estimator. Beside `estimator_instance` or `scenario`, it is the one that they are for.
#[fixture(params)]
pub fn estimator(test_name: &str) -> Params<Estimator> {
    let param = |one: &Estimator| of_estimator(Param::new(one.name, one.clone()), test_name, one);
    registry().estimators.iter().map(param).collect::<Params<_>>().if_empty(NO_ESTIMATOR)
}

#[fixture(params)]
fn instance_entry(test_name: &str) -> Params<&'static Entry> {
    let ordinary =
        registry().instances.iter().filter(|entry| entry.recipe.estimator().role == Role::Instance);
    let params = ordinary.map(|entry| {
        of_estimator(Param::new(entry.recipe.name(), entry), test_name, entry.recipe.estimator())
    });
    params.collect::<Params<_>>().if_empty(NO_ESTIMATOR)
}

/// Each test instance of each estimator, unfitted, and built with the case's `seed`.
#[fixture]
pub fn estimator_instance(instance_entry: &&'static Entry, seed: u64) -> Instance {
    instance_entry.recipe.build_for_case(seed)
}

#[fixture(params)]
fn applicable(instance_entry: &&'static Entry, test_name: &str) -> Params<&'static ScenarioRecipe> {
    scenario_params(instance_entry.scenarios(true), test_name, &instance_entry.recipe)
}

#[fixture(params)]
fn inapplicable(instance_entry: &&'static Entry, test_name: &str) -> Params<&'static ScenarioRecipe> {
    scenario_params(instance_entry.scenarios(false), test_name, &instance_entry.recipe)
        .if_empty("every scenario applies")
}

/// Each scenario that applies to `estimator_instance`, with data from the case's seed.
#[fixture]
pub fn scenario(applicable: &&'static ScenarioRecipe, rng_seed: u64) -> Scenario {
    applicable.build(data_seed(rng_seed))
}

/// Each scenario of its kind that does not apply to `estimator_instance`.
#[fixture]
pub fn inapplicable_scenario(inapplicable: &&'static ScenarioRecipe, rng_seed: u64) -> Scenario {
    inapplicable.build(data_seed(rng_seed))
}

/// The one value of a generator that limits a test's estimators and instances to the kind `K`.
///
/// ```
/// use crosscheck::prelude::*;
/// use crosscheck_scenarios::{Regressor, only_kind};
///
/// #[fixture(params)]
/// fn regressors() -> Params<()> {
///     only_kind::<dyn Regressor>()
/// }
/// ```
pub fn only_kind<K: Kind + ?Sized>() -> Params<()> {
    [Param::new(K::NAME, ()).agree_on("estimator kind", K::NAME)].into_iter().collect()
}

/// Not `rng_seed` itself, or a test that also takes `rng` would draw the scenario's numbers again.
pub(crate) fn data_seed(rng_seed: u64) -> u64 {
    !rng_seed
}

fn of_estimator<T>(param: Param<T>, test: &str, subject: &Estimator) -> Param<T> {
    excluded_if_ruled(
        param.agree_on("estimator", subject.name).agree_on("estimator kind", subject.kind()),
        test,
        subject,
    )
}

pub(crate) fn excluded_if_ruled<T>(param: Param<T>, test: &str, subject: &Estimator) -> Param<T> {
    match registry().exclusion(test, subject) {
        Some(reason) => param.skip(reason),
        None => param,
    }
}

pub(crate) fn scenario_params(
    recipes: impl Iterator<Item = &'static ScenarioRecipe>,
    test: &str,
    instance: &InstanceRecipe,
) -> Params<&'static ScenarioRecipe> {
    recipes
        .map(|recipe| Param::new(recipe.name, recipe).marks(registry().markers(test, instance, recipe)))
        .collect()
}
