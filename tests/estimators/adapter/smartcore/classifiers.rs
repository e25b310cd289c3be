use crosscheck_scenarios::prelude::*;
use crosscheck_scenarios::{Classifier, keep};
use smartcore::algorithm::neighbour::KNNAlgorithmName;
use smartcore::api::Predictor;
use smartcore::ensemble::random_forest_classifier::{
    RandomForestClassifier, RandomForestClassifierParameters,
};
use smartcore::error::Failed;
use smartcore::linear::logistic_regression::{LogisticRegression, LogisticRegressionParameters};
use smartcore::naive_bayes::bernoulli::{BernoulliNB, BernoulliNBParameters};
use smartcore::naive_bayes::categorical::CategoricalNB;
use smartcore::naive_bayes::gaussian::GaussianNB;
use smartcore::naive_bayes::multinomial::MultinomialNB;
use smartcore::neighbors::KNNWeightFunction;
use smartcore::neighbors::knn_classifier::{KNNClassifier, KNNClassifierParameters};
use smartcore::svm::Kernels;
use smartcore::svm::svc::{MultiClassSVC, SVC, SVCParameters};
use smartcore::tree::decision_tree_classifier::{
    DecisionTreeClassifier, DecisionTreeClassifierParameters, SplitCriterion,
};

use super::{Dense, counts, dense, flat, matrix};
use crate::adapter::{Stored, two_classes, unsigned};

type Of<M> = Box<Adapter<M, i64, Vec<i64>>>;

fn classifier<M: Predictor<Dense, Vec<i64>> + 'static>(
    fit: impl Fn(&Dense, &Vec<i64>) -> Result<M, Failed> + 'static,
) -> Of<M> {
    Adapter::classifier(
        move |x, y| Ok(fit(&dense(x)?, &y.to_vec())?),
        |model, x| Ok(model.predict(&dense(x)?)?),
    )
}

/// The naive Bayes models take unsigned labels, and some take counts as features.
fn bayes<X: 'static, M: Predictor<X, Vec<u32>> + 'static>(
    features: fn(&Matrix) -> crosscheck_scenarios::Result<X>,
    fit: impl Fn(&X, &Vec<u32>) -> Result<M, Failed> + 'static,
) -> Of<M> {
    Adapter::classifier(
        move |x, y| Ok(fit(&features(x)?, &unsigned(y)?)?),
        move |model, x| Ok(model.predict(&features(x)?)?.into_iter().map(i64::from).collect()),
    )
}

register_estimator!(
    Estimator::classifier("smartcore.GaussianNB")
        .tags(["multiclass", "serialisable", "shift_invariant", "scale_invariant"])
        .instance("default", |_| {
            bayes(dense, |x, y| GaussianNB::fit(x, y, Default::default()))
                .with_attributes(|model| {
                    vec![("means", model.theta().concat()), ("variances", model.var().concat())]
                })
                .stored()
        })
);

register_estimator!(
    Estimator::classifier("smartcore.BernoulliNB").tags(["multiclass", "serialisable"]).instance(
        "above_5",
        |_| bayes(dense, |x, y| BernoulliNB::fit(x, y, BernoulliNBParameters::default().with_binarize(5.0)))
            .stored()
    )
);

register_estimator!(
    Estimator::classifier("smartcore.MultinomialNB")
        .tags(["multiclass", "serialisable", "integers_only"])
        .instance("default", |_| bayes(counts, |x, y| MultinomialNB::fit(x, y, Default::default())).stored())
);

register_estimator!(
    Estimator::classifier("smartcore.CategoricalNB")
        .tags(["multiclass", "serialisable", "integers_only"])
        .instance("default", |_| bayes(counts, |x, y| CategoricalNB::fit(x, y, Default::default())).stored())
);

fn neighbours(k: usize, algorithm: KNNAlgorithmName, weight: KNNWeightFunction) -> Box<dyn Classifier> {
    let params = KNNClassifierParameters::default().with_k(k).with_algorithm(algorithm).with_weight(weight);
    classifier(move |x, y| KNNClassifier::fit(x, y, params.clone()))
        .with_probabilities(|model, x| Ok(Matrix::from_rows(&model.predict_proba(&dense(x)?)?)))
        .stored()
}

register_estimator!(
    Estimator::classifier("smartcore.KNNClassifier")
        .tags([
            "multiclass",
            "negative_labels",
            "probabilities",
            "serialisable",
            "shift_invariant",
            "scale_invariant"
        ])
        .instance("cover_tree", |_| neighbours(3, KNNAlgorithmName::CoverTree, KNNWeightFunction::Uniform))
        .instance("weighted", |_| neighbours(3, KNNAlgorithmName::LinearSearch, KNNWeightFunction::Distance))
        .tags(["ties_by_order"])
        .parameter("k", [1, 1000], [0], |k, _| Ok(neighbours(
            k,
            KNNAlgorithmName::LinearSearch,
            KNNWeightFunction::Uniform
        )))
);

fn tree(params: DecisionTreeClassifierParameters) -> Box<dyn Classifier> {
    classifier(move |x, y| DecisionTreeClassifier::fit(x, y, params.clone()))
        .with_probabilities(|model, x| Ok(matrix(&model.predict_proba(&dense(x)?)?)))
        .with_attributes(|model| vec![("feature_importances", model.compute_feature_importances(true))])
        .stored()
}

register_estimator!(
    Estimator::classifier("smartcore.DecisionTreeClassifier")
        .tags(["multiclass", "negative_labels", "probabilities", "serialisable", "importances"])
        .tags(["feature_order_dependent", "shift_invariant", "scale_invariant"])
        .instance("gini", |_| tree(Default::default()))
        .instance("shallow", |_| {
            tree(
                DecisionTreeClassifierParameters::default()
                    .with_criterion(SplitCriterion::Entropy)
                    .with_max_depth(3),
            )
        })
);

register_estimator!(
    Estimator::classifier("smartcore.RandomForestClassifier")
        .parameter("n_trees", [0], [], |trees, _| {
            let params = RandomForestClassifierParameters::default().with_n_trees(trees);
            Ok(classifier(move |x, y| RandomForestClassifier::fit(x, y, params.clone())))
        })
        .tags(["multiclass", "negative_labels", "serialisable", "randomised", "scale_invariant"])
        .instance("five", |seed| {
            let params = RandomForestClassifierParameters::default().with_n_trees(5).with_seed(seed);
            classifier(move |x, y| RandomForestClassifier::fit(x, y, params.clone())).stored()
        })
);

register_estimator!(
    Estimator::classifier("smartcore.LogisticRegression")
        .tags(["multiclass", "negative_labels", "serialisable"])
        .tolerance(1e-3)
        .instance("ridge", |_| {
            classifier(|x, y| {
                LogisticRegression::fit(x, y, LogisticRegressionParameters::default().with_alpha(1.0))
            })
            .with_attributes(|model| vec![("coefficients", flat(model.coefficients()))])
            .stored()
        })
);

fn svc_params(kernel: &Kernels, seed: u64) -> &'static SVCParameters<f64, i64, Dense, Vec<i64>> {
    keep(SVCParameters::default().with_kernel(kernel.clone()).with_epoch(1).with_seed(Some(seed)))
}

/// It borrows its data and parameters, and knows its classes as -1 and 1.
fn svc(kernel: Kernels, seed: u64) -> Box<dyn Classifier> {
    Adapter::classifier(
        move |x, y| {
            let classes = two_classes(y)?;
            let signs: Vec<i64> = y.iter().map(|label| if *label == classes[1] { 1 } else { -1 }).collect();
            Ok((SVC::fit(keep(dense(x)?), keep(signs), svc_params(&kernel, seed))?, classes))
        },
        |(model, classes), x| {
            Ok(model.predict(keep(dense(x)?))?.iter().map(|sign| classes[usize::from(*sign > 0.0)]).collect())
        },
    )
    .stored()
}

register_estimator!(
    Estimator::classifier("smartcore.SVC")
        .tags(["negative_labels", "serialisable", "randomised"])
        .tolerance(1e-2)
        .instance("linear", |seed| svc(Kernels::linear(), seed))
        .instance("rbf", |seed| svc(Kernels::rbf().with_gamma(0.05), seed))
);

register_estimator!(
    Estimator::classifier("smartcore.MultiClassSVC")
        .tags(["multiclass", "negative_labels", "randomised"])
        .tolerance(1e-2)
        .instance("rbf", |seed| {
            let params = svc_params(&Kernels::rbf().with_gamma(0.05), seed);
            Adapter::classifier(
                move |x, y| Ok(MultiClassSVC::fit(keep(dense(x)?), keep(y.to_vec()), params)?),
                |model, x| Ok(model.predict(&dense(x)?)?.iter().map(|label| *label as i64).collect()),
            )
        })
);
