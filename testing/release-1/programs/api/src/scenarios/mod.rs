//! Every public path of `crosscheck_scenarios`.

mod root;

mod in_crosscheck_scenarios {
    use crosscheck_scenarios::{
        Adapter, ArgSets, Args, Attributes, CallError, Check, Classifier, Clusterer, Estimator,
        EstimatorBuilder, Forecaster, History, Horizon, Instance, Interval, Kind, Layout, Matrix, Method,
        NOISE, Outputs, Pairing, Regressor, Result, Rule, Scenario, ScenarioRecipe, Tag, Tier, Transformer,
        Value, Violation, checks, conformance, estimators, keep, prelude, register_check, register_estimator,
        register_rule, register_scenario, register_tag, scenarios, unimplemented,
    };
}
mod in_crosscheck_scenarios_prelude {
    use crosscheck_scenarios::prelude::{
        Adapter, ArgSets, Args, CallError, Check, Estimator, Instance, Matrix, Rule, Scenario, Tag,
        conformance, estimator, estimator_instance, inapplicable_scenario, register_check,
        register_estimator, register_rule, register_scenario, register_tag, scenario,
    };
}
