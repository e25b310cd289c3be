//! scikit-learn's estimators are well tested, so a failure here is most likely a false alarm of the kit.
//!
//! Those that are not have an entry in `crosscheck.toml` and a minimal input in `faults.jsonl`.

#[macro_use]
extern crate crosscheck;

#[path = "../../../../tests/estimators/contract/faults.rs"]
mod faults;
mod python;

use crosscheck_scenarios::prelude::*;
use serde_json::json;

use crate::python::Model;

crosscheck::main!();
conformance!(edition = 2);

const FAULTS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/scikit_learn/faults.jsonl");

#[fixture(autouse)]
fn needs_python(#[from(python::python)] _python: &()) {}

// A call into Python is slow, so by default each scenario gets only the checks that are about it.
register_rule!(Rule::mark("long", |case| {
    let (check, scenario) = (case.test.rsplit("::").next().unwrap_or_default(), case.scenario.name());
    case.test.starts_with("valid_input::")
        && !["scenario_runs", "sensible_output", "same_as_peer", "same_for_reversed_rows"].contains(&check)
        && !["two_groups", "constant_column", "constant_target"].contains(&scenario)
        && !scenario.starts_with("planted_")
}));

/// Registers one instance of the class at `$path`, with tags separated by spaces.
macro_rules! class {
    ($kind:ident $name:literal, $path:literal $parameters:tt, $tags:literal $(, $method:ident $arguments:tt)*) => {
        register_estimator!({
            let tags = Vec::from_iter($tags.split_whitespace().chain(["serialisable"]));
            Estimator::$kind($name)
                .tags(tags.clone())
                .instance("one", move |seed| Model::new($path, &json!($parameters), &tags, seed))
                $(.$method $arguments)*
        });
    };
}

class!(regressor "LinearRegression", "linear_model.LinearRegression" {},
    "coefficients weighted shift_invariant scale_invariant follows_target_shift follows_target_scale");
class!(regressor "Ridge", "linear_model.Ridge" {},
"coefficients weighted shift_invariant follows_target_shift follows_target_scale",
agrees_with("one", "RidgeBySvd-one"),
parameter("alpha", [0.0, 1e300], [-1.0], |alpha, seed| {
    Ok(Model::new("linear_model.Ridge", &json!({ "alpha": alpha }), &[], seed))
}));
class!(regressor "RidgeBySvd", "linear_model.Ridge" { "solver": "svd" }, "coefficients");
class!(regressor "RidgeInSinglePrecision", "linear_model.Ridge" {},
    "single_precision coefficients shift_invariant follows_target_shift follows_target_scale",
    agrees_with("one", "Ridge-one"));
class!(regressor "Lasso", "linear_model.Lasso" { "alpha": 0.5, "tol": 1e-9 },
    "coefficients weighted shift_invariant follows_target_shift", tolerance(1e-3));
class!(regressor "KNeighborsRegressor", "neighbors.KNeighborsRegressor" { "algorithm": "kd_tree" },
    "averages ties_by_order shift_invariant scale_invariant follows_target_shift follows_target_scale");
class!(regressor "DecisionTreeRegressor", "tree.DecisionTreeRegressor" {},
    "single_precision missing_values randomised averages importances follows_target_scale");
class!(regressor "SVR", "svm.SVR" { "tol": 1e-6 }, "shift_invariant follows_target_shift", tolerance(1e-3));
class!(multi_regressor "MultiRidge", "linear_model.Ridge" {}, "shift_invariant");

class!(classifier "LogisticRegression", "linear_model.LogisticRegression" { "solver": "newton-cholesky" },
    "multiclass negative_labels probabilities weighted", tolerance(1e-2));
class!(classifier "GaussianNB", "naive_bayes.GaussianNB" {},
    "multiclass negative_labels probabilities weighted incremental shift_invariant scale_invariant", tolerance(1e-5));
class!(classifier "MultinomialNB", "naive_bayes.MultinomialNB" {},
    "multiclass negative_labels probabilities weighted incremental non_negative_only uncalibrated");
class!(classifier "LinearDiscriminantAnalysis", "discriminant_analysis.LinearDiscriminantAnalysis" {},
    "multiclass negative_labels probabilities shift_invariant scale_invariant");
class!(classifier "KNeighborsClassifier", "neighbors.KNeighborsClassifier" { "n_neighbors": 3 },
    "multiclass negative_labels probabilities ties_by_order shift_invariant scale_invariant");
class!(classifier "DecisionTreeClassifier", "tree.DecisionTreeClassifier" {},
    "single_precision missing_values randomised multiclass negative_labels probabilities importances");
class!(classifier "SVC", "svm.SVC" { "tol": 1e-6 }, "multiclass negative_labels shift_invariant", tolerance(1e-3));

class!(transformer "StandardScaler", "preprocessing.StandardScaler" {},
    "missing_values inverse weighted incremental centres unit_variance shift_invariant scale_invariant");
class!(transformer "MinMaxScaler", "preprocessing.MinMaxScaler" {},
    "missing_values inverse incremental shift_invariant scale_invariant");
class!(transformer "PCA", "decomposition.PCA" { "n_components": 2 },
    "inverse lossy several_features_only centres decorrelates explains_variance arbitrary_signs shift_invariant",
    output_size("one", 2));

class!(clusterer "KMeans", "cluster.KMeans" { "n_clusters": 2 }, "randomised", output_size("one", 2));
class!(clusterer "GaussianMixture", "mixture.GaussianMixture" { "n_components": 2 }, "randomised probabilities",
    output_size("one", 2));
class!(outlier_detector "LocalOutlierFactor", "neighbors.LocalOutlierFactor" { "n_neighbors": 5, "novelty": true },
    "shift_invariant");
