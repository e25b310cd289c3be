use crosscheck_scenarios::prelude::*;
use crosscheck_scenarios::{Attributes, Regressor, Result};
use linfa::prelude::*;
use linfa_elasticnet::{ElasticNet, ElasticNetParams, MultiTaskElasticNet};
use linfa_lars::Lars;
use linfa_linear::{IsotonicRegression, LinearRegression, TweedieRegressor};
use linfa_pls::PlsRegression;
use linfa_svm::{Svm, SvmParams};
use ndarray::{Array1, Array2, Ix1};

use super::{array, dataset, flat, matrix};
use crate::adapter::Stored;

fn single<M: PredictInplace<Array2<f64>, Array1<f64>> + 'static>(
    fit: impl Fn(&Dataset<f64, f64, Ix1>) -> Result<M> + 'static,
) -> Box<Adapter<M, f64, Vec<f64>>> {
    Adapter::regressor(
        move |x, y| fit(&dataset(x, y.to_vec())),
        |model, x| Ok(model.predict(&array(x)).to_vec()),
    )
}

/// A model of several targets, given one.
fn multiple<M: PredictInplace<Array2<f64>, Array2<f64>> + 'static>(
    fit: impl Fn(&Dataset<f64, f64>) -> Result<M> + 'static,
) -> Box<Adapter<M, f64, Vec<f64>>> {
    Adapter::regressor(
        move |x, y| fit(&Dataset::new(array(x), array(&Matrix::from_column(y.to_vec())))),
        |model, x| Ok(flat(&model.predict(&array(x)))),
    )
}

fn line(coefficients: &Array1<f64>, intercept: f64) -> Attributes {
    vec![("coefficients", flat(coefficients)), ("intercept", vec![intercept])]
}

fn least_squares(intercept: bool) -> Box<dyn Regressor> {
    single(move |data| Ok(LinearRegression::new().with_intercept(intercept).fit(data)?))
        .with_attributes(|model| line(model.params(), model.intercept()))
        .stored()
}

register_estimator!(
    Estimator::regressor("linfa.LinearRegression")
        .tags(["serialisable", "scale_invariant", "follows_target_scale", "tall_only", "coefficients"])
        .agrees_with("default", "smartcore.LinearRegression-svd")
        .tagged_instance("default", ["shift_invariant", "follows_target_shift"], |_| least_squares(true))
        .tagged_instance("no_intercept", ["poor_score"], |_| least_squares(false))
);

fn elastic_net(params: ElasticNetParams<f64>) -> Box<dyn Regressor> {
    let params = params.penalty(0.1).max_iterations(200);
    single(move |data| Ok(params.fit(data)?))
        .with_attributes(|model| line(model.hyperplane(), model.intercept()))
        .stored()
}

register_estimator!(
    Estimator::regressor("linfa.ElasticNet")
        .tags(["serialisable", "shift_invariant", "follows_target_shift", "feature_order_dependent"])
        .tolerance(1e-2)
        .instance("lasso", |_| elastic_net(ElasticNet::lasso()))
        .instance("mixed", |_| elastic_net(ElasticNet::params()))
);

register_estimator!(
    Estimator::regressor("linfa.MultiTaskElasticNet")
        .tags(["serialisable", "shift_invariant", "follows_target_shift", "feature_order_dependent"])
        .tolerance(1e-2)
        .instance("mixed", |_| {
            multiple(|data| Ok(MultiTaskElasticNet::params().penalty(0.1).max_iterations(20).fit(data)?))
                .with_attributes(|model| vec![("coefficients", flat(model.hyperplane()))])
                .stored()
        })
);

register_estimator!(
    Estimator::regressor("linfa.Lars")
        .tags(["shift_invariant", "follows_target_shift", "follows_target_scale"])
        .agrees_with("default", "smartcore.LinearRegression-qr")
        .instance("default", |_| {
            single(|data| Ok(Lars::params().fit(data)?))
                .with_attributes(|model| line(model.hyperplane(), model.intercept()))
        })
);

register_estimator!(
    Estimator::regressor("linfa.IsotonicRegression")
        .tags(["one_feature_only", "serialisable", "averages", "shift_invariant", "scale_invariant"])
        .tags(["follows_target_shift", "follows_target_scale"])
        .tags(["weighted"])
        .instance("default", |_| {
            single(|data| Ok(IsotonicRegression::new().fit(data)?))
                .with_weights(|x, y, weights| {
                    let data =
                        dataset(x, y.to_vec()).with_weights(weights.iter().map(|w| *w as f32).collect());
                    Ok(IsotonicRegression::new().fit(&data)?)
                })
                .stored()
        })
);

fn tweedie(power: f64) -> Box<dyn Regressor> {
    single(move |data| Ok(TweedieRegressor::params().power(power).alpha(0.1).fit(data)?))
        .with_attributes(|model| line(&model.coef, model.intercept))
        .stored()
}

register_estimator!(
    Estimator::regressor("linfa.TweedieRegressor")
        .tags(["serialisable"])
        .tolerance(1e-2)
        .instance("normal", |_| tweedie(0.0))
        .tagged_instance("gamma", ["positive_target_only", "exponential"], |_| tweedie(2.0))
);

register_estimator!(
    Estimator::regressor("linfa.PlsRegression")
        .tags([
            "serialisable",
            "shift_invariant",
            "scale_invariant",
            "follows_target_shift",
            "follows_target_scale"
        ])
        .instance("one", |_| {
            multiple(|data| Ok(PlsRegression::params(1).fit(data)?))
                .with_attributes(|model| vec![("coefficients", flat(model.coefficients()))])
                .stored()
        })
);

register_estimator!(
    Estimator::multi_regressor("linfa.MultiPlsRegression")
        .tags(["shift_invariant", "scale_invariant", "poor_score"])
        .tolerance(1e-2)
        .instance("one", |_| {
            Adapter::multi_regressor(
                |x, y| Ok(PlsRegression::params(1).fit(&Dataset::new(array(x), array(y)))?),
                |model, x| Ok(matrix(&model.predict(&array(x)))),
            )
        })
);

fn svm(params: SvmParams<f64, f64>) -> Box<dyn Regressor> {
    let params = params.gaussian_kernel(20.0).eps(1e-3);
    single(move |data| Ok(params.fit(data)?))
        .with_attributes(|model| vec![("alpha", model.alpha.clone()), ("rho", vec![model.rho])])
        .stored()
}

register_estimator!(
    Estimator::regressor("linfa.SvmRegressor")
        .tags(["serialisable", "shift_invariant", "follows_target_shift"])
        .tolerance(5e-2)
        .instance("epsilon", |_| svm(Svm::params().c_svr(1.0, Some(0.1))))
        .instance("nu", |_| svm(Svm::params().nu_svr(0.5, Some(1.0))))
        .agrees_with("epsilon", "smartcore.SVR-rbf")
);
