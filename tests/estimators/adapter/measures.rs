//! The metrics and distances of linfa and smartcore, and the dynamic time warping of augurs.

use crosscheck_scenarios::prelude::*;
use crosscheck_scenarios::{Distance, Metric};
use linfa::prelude::{SingleTargetRegression, ToConfusionMatrix};
use linfa_nn::distance::{L1Dist, L2Dist, LInfDist, LpDist};
use ndarray::{Array1, aview1};
use smartcore::metrics;
use smartcore::metrics::distance::Distances;

type Numbers = Array1<f64>;

/// linfa calls a metric on the answers, with the truth as its argument.
fn of_numbers(metric: fn(&Numbers, &Numbers) -> linfa::error::Result<f64>) -> Box<dyn Metric> {
    Adapter::metric(move |truth, answers| Ok(metric(&answers.to_vec().into(), &truth.to_vec().into())?))
}

fn of_labels(metric: fn(&linfa::metrics::ConfusionMatrix<bool>) -> f32) -> Box<dyn Metric> {
    let labels = |values: &[f64]| Array1::from_iter(values.iter().map(|label| *label == 1.0));
    Adapter::metric(move |truth, answers| {
        Ok(metric(&labels(answers).confusion_matrix(&labels(truth))?).into())
    })
}

register_estimator!(
    Estimator::metric("linfa.Error")
        .tags(["shift_invariant"])
        .tagged_instance("absolute", ["symmetric"], |_| of_numbers(|a, b| a.mean_absolute_error(b)))
        .tagged_instance("squared", ["symmetric"], |_| of_numbers(|a, b| a.mean_squared_error(b)))
        .tagged_instance("r2", ["greater_is_better", "scale_invariant"], |_| of_numbers(|a, b| a.r2(b)))
        .tagged_instance("explained", ["greater_is_better", "scale_invariant"], |_| of_numbers(
            |a, b| a.explained_variance(b)
        ))
        .agrees_with("absolute", "smartcore.Error-absolute")
        .agrees_with("squared", "smartcore.Error-squared")
        .agrees_with("r2", "smartcore.Error-r2")
);

register_estimator!(
    Estimator::metric("linfa.Score")
        .tags(["labels", "greater_is_better", "single_precision"])
        .instance("accuracy", |_| of_labels(|counts| counts.accuracy()))
        .instance("precision", |_| of_labels(|counts| counts.precision()))
        .instance("recall", |_| of_labels(|counts| counts.recall()))
        .agrees_with("accuracy", "smartcore.Score-accuracy")
        .agrees_with("precision", "smartcore.Score-precision")
        .agrees_with("recall", "smartcore.Score-recall")
);

fn plain(metric: fn(&Vec<f64>, &Vec<f64>) -> f64) -> Box<dyn Metric> {
    Adapter::metric(move |truth, answers| Ok(metric(&truth.to_vec(), &answers.to_vec())))
}

register_estimator!(
    Estimator::metric("smartcore.Error")
        .tags(["shift_invariant"])
        .tagged_instance("absolute", ["symmetric"], |_| plain(metrics::mean_absolute_error))
        .tagged_instance("squared", ["symmetric"], |_| plain(metrics::mean_squared_error))
        .tagged_instance("r2", ["greater_is_better", "scale_invariant"], |_| plain(metrics::r2))
);

register_estimator!(
    Estimator::metric("smartcore.Score")
        .tags(["labels", "multiclass", "greater_is_better"])
        .instance("accuracy", |_| {
            plain(|a, b| {
                let [a, b] = [a, b].map(|labels| Vec::from_iter(labels.iter().map(|label| *label as i64)));
                metrics::accuracy(&a, &b)
            })
        })
        .instance("precision", |_| plain(metrics::precision))
        .instance("recall", |_| plain(metrics::recall))
);

fn of_linfa(measure: impl linfa_nn::distance::Distance<f64> + 'static) -> Box<dyn Distance> {
    Adapter::distance(move |a, b| Ok(measure.distance(aview1(a), aview1(b))))
}

fn of_smartcore(measure: impl metrics::distance::Distance<Vec<f64>> + 'static) -> Box<dyn Distance> {
    Adapter::distance(move |a, b| Ok(measure.distance(&a.to_vec(), &b.to_vec())))
}

register_estimator!(
    Estimator::distance("linfa.Distance")
        .tags(["shift_invariant"])
        .instance("l1", |_| of_linfa(L1Dist))
        .instance("l2", |_| of_linfa(L2Dist))
        .instance("l3", |_| of_linfa(LpDist(3.0)))
        .instance("greatest", |_| of_linfa(LInfDist))
        .agrees_with("l1", "smartcore.Distance-l1")
        .agrees_with("l2", "smartcore.Distance-l2")
        .agrees_with("l3", "smartcore.Distance-l3")
        .parameter("p", [1000.0], [0.0], |power, _| Ok(of_linfa(LpDist(power))))
);

register_estimator!(
    Estimator::distance("smartcore.Distance")
        .tags(["shift_invariant"])
        .instance("l1", |_| of_smartcore(Distances::manhattan()))
        .instance("l2", |_| of_smartcore(Distances::euclidian()))
        .instance("l3", |_| of_smartcore(Distances::minkowski(3)))
);

register_estimator!(
    Estimator::distance("augurs.Dtw")
        .tags(["shift_invariant", "no_triangle", "any_lengths"])
        .instance("euclidean", |_| Adapter::distance(
            |a, b| Ok(augurs::dtw::Dtw::euclidean().distance(a, b))
        ))
);
