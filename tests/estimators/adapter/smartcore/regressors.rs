use crosscheck_scenarios::prelude::*;
use crosscheck_scenarios::{Attributes, Regressor, keep};
use smartcore::algorithm::neighbour::KNNAlgorithmName;
use smartcore::api::Predictor;
use smartcore::ensemble::extra_trees_regressor::{ExtraTreesRegressor, ExtraTreesRegressorParameters};
use smartcore::ensemble::random_forest_regressor::{RandomForestRegressor, RandomForestRegressorParameters};
use smartcore::error::Failed;
use smartcore::linear::elastic_net::{ElasticNet, ElasticNetParameters};
use smartcore::linear::lasso::{Lasso, LassoParameters};
use smartcore::linear::linear_regression::{
    LinearRegression, LinearRegressionParameters, LinearRegressionSolverName,
};
use smartcore::linear::ridge_regression::{
    RidgeRegression, RidgeRegressionParameters, RidgeRegressionSolverName,
};
use smartcore::neighbors::KNNWeightFunction;
use smartcore::neighbors::knn_regressor::{KNNRegressor, KNNRegressorParameters};
use smartcore::svm::Kernels;
use smartcore::svm::svr::{SVR, SVRParameters};
use smartcore::tree::decision_tree_regressor::DecisionTreeRegressor;
use smartcore::xgboost::{XGRegressor, XGRegressorParameters};

use super::{Dense, dense, flat};
use crate::adapter::Stored;

const FOLLOWS_TARGET: [&str; 2] = ["follows_target_shift", "follows_target_scale"];
const ANY_UNIT: [&str; 2] = ["shift_invariant", "scale_invariant"];

fn regressor<M: Predictor<Dense, Vec<f64>> + 'static>(
    fit: impl Fn(&Dense, &Vec<f64>) -> Result<M, Failed> + 'static,
) -> Box<Adapter<M, f64, Vec<f64>>> {
    Adapter::regressor(
        move |x, y| Ok(fit(&dense(x)?, &y.to_vec())?),
        |model, x| Ok(model.predict(&dense(x)?)?),
    )
}

fn line(coefficients: &Dense, intercept: &f64) -> Attributes {
    vec![("coefficients", flat(coefficients)), ("intercept", vec![*intercept])]
}

fn least_squares(solver: LinearRegressionSolverName) -> Box<dyn Regressor> {
    let params = LinearRegressionParameters::default().with_solver(solver);
    regressor(move |x, y| LinearRegression::fit(x, y, params.clone()))
        .with_attributes(|model| line(model.coefficients(), model.intercept()))
        .stored()
}

register_estimator!(
    Estimator::regressor("smartcore.LinearRegression")
        .tags(["serialisable", "tall_only", "coefficients"])
        .agrees_with("qr", "smartcore.LinearRegression-svd")
        .tags(FOLLOWS_TARGET)
        .tags(ANY_UNIT)
        .instance("svd", |_| least_squares(LinearRegressionSolverName::SVD))
        .tagged_instance("qr", ["full_rank_only"], |_| least_squares(LinearRegressionSolverName::QR))
);

fn ridge(solver: RidgeRegressionSolverName, alpha: f64) -> Box<dyn Regressor> {
    let params = RidgeRegressionParameters::default().with_solver(solver).with_alpha(alpha);
    regressor(move |x, y| RidgeRegression::fit(x, y, params.clone()))
        .with_attributes(|model| line(model.coefficients(), model.intercept()))
        .stored()
}

register_estimator!(
    Estimator::regressor("smartcore.Ridge")
        .tags(["serialisable", "tall_only", "varying_only"])
        .tags(FOLLOWS_TARGET)
        .tags(ANY_UNIT)
        .instance("weak", |_| ridge(RidgeRegressionSolverName::Cholesky, 0.01))
        .instance("strong", |_| ridge(RidgeRegressionSolverName::SVD, 10.0))
        .tags(["coefficients"])
        .parameter("alpha", [0.0, 1e300], [-1.0, f64::NAN], |alpha, _| Ok(ridge(
            RidgeRegressionSolverName::Cholesky,
            alpha
        )))
);

register_estimator!(
    Estimator::regressor("smartcore.Lasso")
        .tags(["serialisable", "tall_only", "varying_only", "follows_target_shift"])
        .tags(ANY_UNIT)
        .tolerance(2e-2)
        .instance("weak", |_| {
            regressor(|x, y| Lasso::fit(x, y, LassoParameters::default().with_alpha(0.1)))
                .with_attributes(|model| line(model.coefficients(), model.intercept()))
                .stored()
        })
);

register_estimator!(
    Estimator::regressor("smartcore.ElasticNet")
        .tags(["serialisable", "varying_only", "follows_target_shift"])
        .tags(ANY_UNIT)
        .tolerance(2e-2)
        .instance("weak", |_| {
            regressor(|x, y| ElasticNet::fit(x, y, ElasticNetParameters::default().with_alpha(0.1)))
                .with_attributes(|model| line(model.coefficients(), model.intercept()))
                .stored()
        })
);

fn neighbours(algorithm: KNNAlgorithmName, weight: KNNWeightFunction) -> Box<dyn Regressor> {
    let params = KNNRegressorParameters::default().with_k(3).with_algorithm(algorithm).with_weight(weight);
    regressor(move |x, y| KNNRegressor::fit(x, y, params.clone())).stored()
}

register_estimator!(
    Estimator::regressor("smartcore.KNNRegressor")
        .tags(["serialisable", "averages", "ties_by_order"])
        .tags(FOLLOWS_TARGET)
        .tags(ANY_UNIT)
        .instance("cover_tree", |_| neighbours(KNNAlgorithmName::CoverTree, KNNWeightFunction::Uniform))
        .instance("weighted", |_| neighbours(KNNAlgorithmName::LinearSearch, KNNWeightFunction::Distance))
);

// Small nodes split equally well on several features, and rounding picks one. So a regression tree promises
// only what leaves its sums exact.
register_estimator!(
    Estimator::regressor("smartcore.DecisionTreeRegressor")
        .tags(["serialisable", "averages", "importances", "order_dependent", "feature_order_dependent"])
        .tags(["scale_invariant", "follows_target_scale"])
        .instance("default", |_| {
            regressor(|x, y| DecisionTreeRegressor::fit(x, y, Default::default()))
                .with_attributes(|model| {
                    vec![("feature_importances", model.compute_feature_importances(true).unwrap())]
                })
                .stored()
        })
);

register_estimator!(
    Estimator::regressor("smartcore.RandomForestRegressor")
        .parameter("n_trees", [0], [], |trees, _| {
            let params = RandomForestRegressorParameters::default().with_n_trees(trees);
            Ok(regressor(move |x, y| RandomForestRegressor::fit(x, y, params.clone())))
        })
        .tags(["serialisable", "averages", "randomised", "scale_invariant", "follows_target_scale"])
        .instance("five", |seed| {
            let params = RandomForestRegressorParameters::default().with_n_trees(5).with_seed(seed);
            regressor(move |x, y| RandomForestRegressor::fit(x, y, params.clone())).stored()
        })
);

register_estimator!(
    Estimator::regressor("smartcore.ExtraTreesRegressor")
        .tags(["serialisable", "averages", "randomised", "scale_invariant", "follows_target_scale"])
        .instance("five", |seed| {
            let params = ExtraTreesRegressorParameters::default().with_n_trees(5).with_seed(seed);
            regressor(move |x, y| ExtraTreesRegressor::fit(x, y, params.clone())).stored()
        })
);

register_estimator!(
    Estimator::regressor("smartcore.XGRegressor")
        .tags(["serialisable", "order_dependent", "feature_order_dependent", "scale_invariant"])
        .instance("eight", |seed| {
            let params = XGRegressorParameters::default().with_n_estimators(8).with_max_depth(3);
            let params = params.with_learning_rate(0.7).with_seed(seed);
            Adapter::regressor(
                move |x, y| Ok(XGRegressor::fit(&dense(x)?, &y.to_vec(), params.clone())?),
                |model, x| Ok(model.predict(&dense(x)?)?),
            )
            .stored()
        })
);

register_estimator!(
    Estimator::regressor("smartcore.SVR")
        .tags(["serialisable", "shift_invariant", "follows_target_shift"])
        .tolerance(5e-2)
        .instance("rbf", |_| {
            let params = keep(SVRParameters::default().with_kernel(Kernels::rbf().with_gamma(0.05)));
            Adapter::regressor(
                move |x, y| Ok(SVR::fit(keep(dense(x)?), keep(y.to_vec()), params)?),
                |model, x| Ok(model.predict(keep(dense(x)?))?),
            )
            .stored()
        })
);
