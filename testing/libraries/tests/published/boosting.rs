//! gbdt 0.1.3, which works in single precision.

use crosscheck_scenarios::prelude::*;
use crosscheck_scenarios::{Metric, Regressor, Result};
use gbdt::config::{Config, Loss};
use gbdt::decision_tree::{Data, DataVec};
use gbdt::fitness;
use gbdt::gradient_boost::GBDT;

fn data(x: &Matrix, y: &[f64], weights: &[f64]) -> DataVec {
    let features = |row| x.row(row).iter().map(|value| *value as f32).collect();
    (0..x.rows())
        .map(|row| Data::new_training_data(features(row), weights[row] as f32, y[row] as f32, None))
        .collect()
}

fn fit(config: &Config, x: &Matrix, y: &[f64], weights: &[f64]) -> Result<GBDT> {
    let mut model = GBDT::new(&Config { feature_size: x.columns(), ..config.clone() });
    model.fit(&mut data(x, y, weights));
    Ok(model)
}

fn predict(model: &GBDT, x: &Matrix) -> Vec<f64> {
    model.predict(&data(x, &vec![0.0; x.rows()], &vec![1.0; x.rows()])).into_iter().map(f64::from).collect()
}

fn config(loss: Loss) -> Config {
    Config { loss, iterations: 6, max_depth: 2, shrinkage: 0.6, ..Config::new() }
}

fn regressor(config: Config) -> Box<dyn Regressor> {
    let same = config.clone();
    Adapter::regressor(move |x, y| fit(&config, x, y, &vec![1.0; y.len()]), |model, x| Ok(predict(model, x)))
        .with_weights(move |x, y, weights| fit(&same, x, y, weights))
        .with_storage(|model| Ok(serde_json::to_vec(model)?), |bytes| Ok(serde_json::from_slice(bytes)?))
}

// Small nodes split equally well on several features, and rounding picks one.
register_estimator!(
    Estimator::regressor("gbdt.Regressor")
        .tags(["single_precision", "weighted", "serialisable", "order_dependent", "feature_order_dependent"])
        .tags(["scale_invariant", "follows_target_scale"])
        .instance("squared", |_| regressor(config(Loss::SquaredError)))
        .instance("absolute", |_| regressor(config(Loss::LAD)))
        .parameter("iterations", [0], [], |iterations, _| Ok(regressor(Config {
            iterations,
            ..config(Loss::SquaredError)
        })))
        .parameter("max_depth", [0], [], |max_depth, _| Ok(regressor(Config {
            max_depth,
            ..config(Loss::SquaredError)
        })))
        .parameter("data_sample_ratio", [0.01], [], |data_sample_ratio, _| {
            Ok(regressor(Config { data_sample_ratio, ..config(Loss::LAD) }))
        })
        .parameter("feature_sample_ratio", [0.01], [], |feature_sample_ratio, _| {
            Ok(regressor(Config { feature_sample_ratio, ..config(Loss::SquaredError) }))
        })
);

// It knows its classes as -1 and 1, and gives the probability of the second.
register_estimator!(
    Estimator::classifier("gbdt.Classifier")
        .tags([
            "single_precision",
            "labels_from_zero",
            "probabilities",
            "order_dependent",
            "feature_order_dependent"
        ])
        .instance("logistic", |_| {
            Adapter::classifier(
                |x, y| {
                    let signs = Vec::from_iter(y.iter().map(|label| 2.0 * *label as f64 - 1.0));
                    fit(&config(Loss::LogLikelyhood), x, &signs, &vec![1.0; y.len()])
                },
                |model, x| Ok(predict(model, x).iter().map(|chance| i64::from(*chance > 0.5)).collect()),
            )
            .with_probabilities(|model, x| {
                Ok(Matrix::from_rows(&Vec::from_iter(
                    predict(model, x).iter().map(|chance| [1.0 - chance, *chance]),
                )))
            })
        })
);

fn metric(measure: fn(&DataVec, &Vec<f32>, usize) -> f32) -> Box<dyn Metric> {
    Adapter::metric(move |truth, answers| {
        let rows = data(&Matrix::from_column(truth.to_vec()), truth, &vec![1.0; truth.len()]);
        Ok(measure(&rows, &answers.iter().map(|answer| *answer as f32).collect(), rows.len()).into())
    })
}

register_estimator!(
    Estimator::metric("gbdt.Error")
        .tags(["single_precision", "symmetric"])
        .instance("mae", |_| metric(fitness::MAE))
        .instance("rmse", |_| metric(fitness::RMSE))
        .agrees_with("mae", "anofox.Error-mae")
        .agrees_with("rmse", "anofox.Error-rmse")
);

register_estimator!(
    Estimator::metric("gbdt.Auc")
        .tags(["single_precision", "labels", "greater_is_better"])
        .instance("plain", |_| metric(fitness::AUC))
);
