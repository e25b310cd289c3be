use crosscheck_scenarios::prelude::*;
use crosscheck_scenarios::{Clusterer, NOISE, Result};
use linfa::prelude::*;
use linfa_clustering::{Dbscan, GaussianMixtureModel, KMeans, KMeansInit, Optics};
use linfa_hierarchical::{HierarchicalCluster, Method};
use linfa_nn::CommonNearestNeighbour;
use linfa_svm::Svm;

use super::{array, dataset, flat, gaussian_kernel, generator, matrix, signed};
use crate::adapter::Stored;

fn k_means(clusters: usize, init: KMeansInit<f64>, seed: u64) -> Box<dyn Clusterer> {
    let params = KMeans::params_with_rng(clusters, generator(seed)).init_method(init).n_runs(3);
    Adapter::clusterer(
        move |x| Ok(params.fit(&DatasetBase::from(array(x)))?),
        |model, x| Ok(signed(model.predict(&array(x)))),
    )
    .with_attributes(|model| vec![("centroids", flat(model.centroids())), ("inertia", vec![model.inertia()])])
    .stored()
}

register_estimator!(
    Estimator::clusterer("linfa.KMeans")
        .tags(["randomised", "serialisable"])
        .instance("plus_plus", |seed| k_means(2, KMeansInit::KMeansPlusPlus, seed))
        .instance("random", |seed| k_means(2, KMeansInit::Random, seed))
        .output_size("plus_plus", 2)
        .output_size("random", 2)
        .parameter("n_clusters", [1, 1000], [0], |clusters, seed| Ok(k_means(
            clusters,
            KMeansInit::Random,
            seed
        )))
);

register_estimator!(
    Estimator::clusterer("linfa.GaussianMixture")
        .tags(["randomised", "serialisable", "probabilities"])
        .output_size("two", 2)
        .instance("two", |seed| {
            let params = GaussianMixtureModel::params_with_rng(2, generator(seed));
            Adapter::clusterer(
                move |x| Ok(params.fit(&DatasetBase::from(array(x)))?),
                |model, x| Ok(signed(model.predict(&array(x)))),
            )
            .with_probabilities(|model, x| Ok(matrix(&model.predict_proba(&array(x)))))
            .with_attributes(|model| {
                vec![("means", flat(model.means())), ("covariances", flat(model.covariances()))]
            })
            .stored()
        })
);

fn dbscan(index: CommonNearestNeighbour) -> Box<dyn Clusterer> {
    let params = Dbscan::params(2).tolerance(2.5).nn_algo(index);
    Adapter::transductive_clusterer(move |x| {
        Ok(params.transform(&array(x))?.iter().map(|cluster| cluster.map_or(NOISE, |id| id as i64)).collect())
    })
}

register_estimator!(
    Estimator::clusterer("linfa.Dbscan")
        .tags(["transductive", "noise", "shift_invariant"])
        .instance("kd_tree", |_| dbscan(CommonNearestNeighbour::KdTree))
        .instance("ball_tree", |_| dbscan(CommonNearestNeighbour::BallTree))
        .agrees_with("ball_tree", "smartcore.DBSCAN-near")
        .agrees_with("kd_tree", "linfa.Dbscan-ball_tree")
);

// OPTICS gives an order and distances. Cutting them at one distance gives the clusters of DBSCAN.
register_estimator!(
    Estimator::clusterer("linfa.Optics")
        .tags(["transductive", "noise", "shift_invariant"])
        .agrees_with("cut", "linfa.Dbscan-ball_tree")
        .instance("cut", |_| Adapter::transductive_clusterer(|x| {
            let analysis = Optics::params(2).tolerance(2.5).transform(array(x).view())?;
            let (mut clusters, mut current) = (vec![NOISE; x.rows()], NOISE);
            for sample in analysis.iter().filter(|sample| sample.core_distance().is_some()) {
                current += i64::from(sample.reachability_distance().is_none());
                clusters[sample.index()] = current;
            }
            Ok(clusters)
        }))
);

register_estimator!(
    Estimator::clusterer("linfa.Hierarchical")
        .tags(["transductive", "shift_invariant"])
        .output_size("average", 2)
        .instance("average", |_| {
            Adapter::transductive_clusterer(|x| {
                let params = HierarchicalCluster::default().with_method(Method::Average).num_clusters(2);
                Ok(signed(params.transform(gaussian_kernel(x))?.targets.into()))
            })
        })
);

// It finds one cluster, and takes the rest for noise.
register_estimator!(
    Estimator::clusterer("linfa.OneClassSvm").tags(["noise", "poor_score", "serialisable"]).instance(
        "gaussian",
        |_| {
            let params = Svm::<f64, Pr>::params().nu_weight(0.15).gaussian_kernel(30.0).eps(1e-9);
            Adapter::clusterer(
                move |x| -> Result<Svm<f64, bool>> { Ok(params.fit(&dataset(x, vec![(); x.rows()]))?) },
                |model, x| {
                    Ok(model
                        .predict(&array(x))
                        .iter()
                        .map(|inside| if *inside { 0 } else { NOISE })
                        .collect())
                },
            )
            .with_attributes(|model| vec![("alpha", model.alpha.clone()), ("rho", vec![model.rho])])
            .stored()
        }
    )
);
