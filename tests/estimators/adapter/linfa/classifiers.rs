use crosscheck_scenarios::prelude::*;
use crosscheck_scenarios::{Classifier, Result};
use linfa::prelude::*;
use linfa_bayes::{BernoulliNb, GaussianNb, MultinomialNb, NaiveBayes};
use linfa_ensemble::{AdaBoostParams, EnsembleLearnerParams};
use linfa_ftrl::Ftrl;
use linfa_logistic::{LogisticRegression, MultiLogisticRegression};
use linfa_svm::{Svm, SvmParams};
use linfa_trees::{DecisionTree, SplitQuality};
use ndarray::{Array1, Array2, Ix1};

use super::{array, dataset, flat, generator, matrix, signed};
use crate::adapter::{Stored, two_classes, unsigned};

type Of<M> = Box<Adapter<M, i64, Vec<i64>>>;

/// linfa's labels are unsigned.
fn labelled<M: PredictInplace<Array2<f64>, Array1<usize>> + 'static>(
    fit: impl Fn(&Dataset<f64, usize, Ix1>) -> Result<M> + 'static,
) -> Of<M> {
    Adapter::classifier(
        move |x, y| fit(&dataset(x, unsigned(y)?)),
        |model, x| Ok(signed(model.predict(&array(x)))),
    )
}

/// For a model of `bool`, where `true` stands for the greater label.
fn binary<M: 'static>(
    fit: impl Fn(&Dataset<f64, bool, Ix1>) -> Result<M> + 'static,
    is_high: fn(&M, &Array2<f64>) -> Array1<bool>,
) -> Of<(M, [i64; 2])> {
    Adapter::classifier(
        move |x, y| {
            let classes = two_classes(y)?;
            Ok((fit(&dataset(x, y.iter().map(|label| *label == classes[1]).collect()))?, classes))
        },
        move |(model, classes), x| {
            Ok(is_high(model, &array(x)).iter().map(|high| classes[usize::from(*high)]).collect())
        },
    )
}

/// For a model that gives the probability of the greater label.
fn binary_probabilities<M: PredictInplace<Array2<f64>, Array1<Pr>> + 'static>(
    fit: impl Fn(&Dataset<f64, bool, Ix1>) -> Result<M> + 'static,
) -> Of<(M, [i64; 2])> {
    binary(fit, |model, x| model.predict(x).mapv(|high| *high > 0.5)).with_probabilities(|(model, _), x| {
        Ok(both_sides(model.predict(&array(x)).mapv(|high| f64::from(*high))))
    })
}

fn both_sides(high: Array1<f64>) -> Matrix {
    Matrix::from_fn(high.len(), 2, |row, side| if side == 1 { high[row] } else { 1.0 - high[row] })
}

fn bayes_probabilities<M: for<'a> NaiveBayes<'a, f64, usize>>(model: &M, x: &Matrix) -> Result<Matrix> {
    let (shares, labels) = model.predict_proba(array(x).view());
    let mut order = Vec::from_iter(0..labels.len());
    order.sort_by_key(|column| labels[*column]);
    Ok(Matrix::from_fn(shares.nrows(), order.len(), |row, column| shares[(row, order[column])]))
}

fn gaussian(smoothing: f64) -> Box<dyn Classifier> {
    labelled(move |data| Ok(GaussianNb::params().var_smoothing(smoothing).fit(data)?))
        .with_partial_fit(move |model, x, y| {
            let params = GaussianNb::params().var_smoothing(smoothing);
            Ok(params.fit_with(model, &dataset(x, unsigned(y)?))?)
        })
        .with_probabilities(bayes_probabilities)
        .stored()
}

register_estimator!(
    Estimator::classifier("linfa.GaussianNb")
        .tags(["multiclass", "probabilities", "serialisable", "shift_invariant", "scale_invariant"])
        .tags(["incremental"])
        .instance("default", |_| gaussian(1e-9))
        .instance("smooth", |_| gaussian(0.1))
        .agrees_with("default", "smartcore.GaussianNB-default")
        .parameter("var_smoothing", [0.0], [-1.0], |smoothing, _| Ok(gaussian(smoothing)))
);

register_estimator!(
    Estimator::classifier("linfa.MultinomialNb")
        .tags([
            "multiclass",
            "probabilities",
            "serialisable",
            "non_negative_only",
            "incremental",
            "uncalibrated"
        ])
        .agrees_with("default", "smartcore.MultinomialNB-default")
        .instance("default", |_| {
            labelled(|data| Ok(MultinomialNb::params().fit(data)?))
                .with_partial_fit(|model, x, y| {
                    Ok(MultinomialNb::params().fit_with(model, &dataset(x, unsigned(y)?))?)
                })
                .with_probabilities(bayes_probabilities)
                .stored()
        })
);

register_estimator!(
    Estimator::classifier("linfa.BernoulliNb")
        .tags(["multiclass", "probabilities"])
        .agrees_with("above_5", "smartcore.BernoulliNB-above_5")
        .instance("above_5", |_| {
            labelled(|data| Ok(BernoulliNb::params().binarize(Some(5.0)).fit(data)?))
                .with_probabilities(bayes_probabilities)
        })
);

fn tree(quality: SplitQuality, depth: Option<usize>) -> Box<dyn Classifier> {
    let params = move || DecisionTree::params().split_quality(quality).max_depth(depth);
    labelled(move |data| Ok(params().fit(data)?))
        .with_weights(move |x, y, weights| {
            Ok(params()
                .fit(&dataset(x, unsigned(y)?).with_weights(weights.iter().map(|w| *w as f32).collect()))?)
        })
        .with_attributes(|model| vec![("feature_importances", model.feature_importance())])
        .stored()
}

register_estimator!(
    Estimator::classifier("linfa.DecisionTree")
        .tags(["multiclass", "serialisable", "importances", "feature_order_dependent", "weighted"])
        .tags(["shift_invariant", "scale_invariant"])
        .instance("gini", |_| tree(SplitQuality::Gini, None))
        .instance("shallow", |_| tree(SplitQuality::Entropy, Some(2)))
        .parameter("max_depth", [0], [], |depth, _| Ok(tree(SplitQuality::Gini, Some(depth))))
);

register_estimator!(Estimator::classifier("linfa.RandomForest").tags(["multiclass", "randomised"]).instance(
    "five",
    |seed| labelled(move |data| {
        let params = EnsembleLearnerParams::new_fixed_rng(DecisionTree::params(), generator(seed));
        Ok(params.ensemble_size(5).bootstrap_proportion(1.0).feature_proportion(1.0).fit(data)?)
    })
));

register_estimator!(Estimator::classifier("linfa.AdaBoost").tags(["multiclass", "randomised"]).instance(
    "five",
    |seed| {
        labelled(move |data| {
            let params =
                AdaBoostParams::new_fixed_rng(DecisionTree::params().max_depth(Some(2)), generator(seed));
            Ok(params.n_estimators(5).fit(data)?)
        })
        .with_attributes(|model| vec![("weights", model.weights().to_vec())])
    }
));

fn logistic(alpha: f64) -> Box<dyn Classifier> {
    Adapter::classifier(
        move |x, y| Ok(LogisticRegression::default().alpha(alpha).fit(&dataset(x, y.to_vec()))?),
        |model, x| Ok(model.predict(&array(x)).to_vec()),
    )
    .with_probabilities(|model, x| {
        let positive = model.predict_probabilities(&array(x));
        Ok(both_sides(if model.labels().pos.class > model.labels().neg.class {
            positive
        } else {
            1.0 - positive
        }))
    })
    .with_attributes(|model| {
        vec![("coefficients", flat(model.params())), ("intercept", vec![model.intercept()])]
    })
    .stored()
}

register_estimator!(
    Estimator::classifier("linfa.LogisticRegression")
        .tags(["negative_labels", "probabilities", "serialisable"])
        .tolerance(1e-3)
        .instance("default", |_| logistic(1.0))
        .instance("strong", |_| logistic(10.0))
        .agrees_with("default", "smartcore.LogisticRegression-ridge")
        .parameter("alpha", [0.0, 1e12], [-1.0, f64::NAN], |alpha, _| Ok(logistic(alpha)))
);

register_estimator!(
    Estimator::classifier("linfa.MultiLogisticRegression")
        .tags(["multiclass", "negative_labels", "probabilities", "serialisable"])
        .tolerance(1e-2)
        .instance("default", |_| {
            Adapter::classifier(
                |x, y| {
                    Ok(MultiLogisticRegression::default()
                        .gradient_tolerance(1e-2)
                        .fit(&dataset(x, y.to_vec()))?)
                },
                |model, x| Ok(model.predict(&array(x)).to_vec()),
            )
            .with_probabilities(|model, x| Ok(matrix(&model.predict_probabilities(&array(x)))))
            .with_attributes(|model| vec![("coefficients", flat(model.params()))])
            .stored()
        })
);

fn svm(params: SvmParams<f64, bool>) -> Box<dyn Classifier> {
    let params = params.gaussian_kernel(30.0).eps(1e-3);
    binary(move |data| Ok(params.fit(data)?), |model, x| model.predict(x))
        .with_attributes(|(model, _)| vec![("alpha", model.alpha.clone()), ("rho", vec![model.rho])])
        .stored()
}

register_estimator!(
    Estimator::classifier("linfa.SvmClassifier")
        .tags(["negative_labels", "serialisable"])
        .tolerance(5e-2)
        .tagged_instance("gaussian", ["shift_invariant"], |_| svm(Svm::params()))
        .tagged_instance("nu", ["shift_invariant"], |_| svm(Svm::params().nu_weight(0.15)))
        .tagged_instance("platt", ["probabilities"], |_| {
            binary_probabilities(|data| {
                Ok(Svm::<f64, Pr>::params().gaussian_kernel(30.0).eps(1e-3).fit(data)?)
            })
            .stored()
        })
);

// It starts from random weights, and ten passes over so few rows are too few to promise a score.
register_estimator!(
    Estimator::classifier("linfa.Ftrl")
        .tags(["poor_score"])
        .tags(["negative_labels", "probabilities", "serialisable", "randomised"])
        .instance("ten_passes", |seed| {
            binary_probabilities(move |data| {
                let params = Ftrl::params_with_rng(generator(seed)).alpha(0.02).l1_ratio(0.01);
                let first = params.fit_with(None, data)?;
                Ok((1..10).try_fold(first, |model, _| params.fit_with(Some(model), data))?)
            })
            .with_attributes(|(model, _)| vec![("weights", flat(&model.get_weights()))])
            .stored()
        })
);
