use crosscheck_scenarios::prelude::*;
use crosscheck_scenarios::{NOISE, Transformer};
use smartcore::api::UnsupervisedEstimator;
use smartcore::cluster::agglomerative::{AgglomerativeClustering, AgglomerativeClusteringParameters};
use smartcore::cluster::dbscan::{DBSCAN, DBSCANParameters};
use smartcore::cluster::kmeans::{KMeans, KMeansParameters};
use smartcore::decomposition::lda::LDA;
use smartcore::decomposition::pca::{PCA, PCAParameters};
use smartcore::decomposition::svd::{SVD, SVDParameters};
use smartcore::error::Failed;
use smartcore::preprocessing::categorical::{OneHotEncoder, OneHotEncoderParams};
use smartcore::preprocessing::numerical::StandardScaler;

use super::{Dense, dense, flat, matrix};
use crate::adapter::Stored;

fn transformer<M: smartcore::api::Transformer<Dense> + 'static>(
    fit: impl Fn(&Dense, &Vec<i64>) -> Result<M, Failed> + 'static,
) -> Box<Adapter<M, i64, Matrix>> {
    Adapter::transformer(
        move |x, y| Ok(fit(&dense(x)?, &y.to_vec())?),
        |model, x| Ok(matrix(&model.transform(&dense(x)?)?)),
    )
}

register_estimator!(
    Estimator::transformer("smartcore.StandardScaler")
        .tags(["serialisable", "centres", "unit_variance", "shift_invariant", "scale_invariant"])
        .instance("default", |_| transformer(|x, _| StandardScaler::<f64>::fit(x, Default::default()))
            .stored())
);

fn pca(components: usize, correlation: bool) -> Box<dyn Transformer> {
    let params =
        PCAParameters::default().with_n_components(components).with_use_correlation_matrix(correlation);
    transformer(move |x, _| PCA::fit(x, params.clone()))
        .with_attributes(|model| vec![("components", flat(model.components()))])
        .stored()
}

register_estimator!(
    Estimator::transformer("smartcore.PCA")
        .tags(["serialisable", "centres", "decorrelates", "arbitrary_signs", "shift_invariant"])
        .tagged_instance("covariance", ["several_features_only"], |_| pca(2, false))
        .tagged_instance("correlation", ["scale_invariant"], |_| pca(1, true))
        .output_size("covariance", 2)
        .output_size("correlation", 1)
        .parameter("n_components", [0, 3], [4], |components, _| Ok(pca(components, false)))
);

register_estimator!(
    Estimator::transformer("smartcore.SVD")
        .tags(["serialisable", "arbitrary_signs", "several_features_only"])
        .instance("one", |_| transformer(|x, _| SVD::fit(x, SVDParameters::default().with_n_components(1)))
            .stored())
);

register_estimator!(
    Estimator::transformer("smartcore.LDA")
        .tags(["serialisable", "supervised", "arbitrary_signs", "full_rank_only"])
        .instance("default", |_| {
            transformer(|x, y| LDA::fit(x, y, Default::default()))
                .with_attributes(|model| vec![("scalings", flat(model.scalings()))])
                .stored()
        })
);

// It numbers the categories as it meets them.
register_estimator!(
    Estimator::transformer("smartcore.OneHotEncoder").tags(["integers_only", "order_dependent"]).instance(
        "second_column",
        |_| Adapter::transformer(
            |x, _| Ok(OneHotEncoder::fit(&dense(x)?, OneHotEncoderParams::from_cat_idx(&[1]))?),
            |model, x| Ok(matrix(&model.transform(&dense(x)?)?)),
        )
    )
);

register_estimator!(
    Estimator::clusterer("smartcore.KMeans")
        .tags(["serialisable", "randomised"])
        .output_size("two", 2)
        .instance("two", |seed| {
            let params = KMeansParameters { k: 2, seed: Some(seed), ..Default::default() };
            Adapter::clusterer(
                move |x| Ok(KMeans::<f64, i64, Dense, Vec<i64>>::fit(&dense(x)?, params.clone())?),
                |model, x| Ok(model.predict(&dense(x)?)?),
            )
            .stored()
        })
);

// It counts clusters from 1, and gives 0 for noise. A tied vote goes to the cluster that it found first.
register_estimator!(
    Estimator::clusterer("smartcore.DBSCAN")
        .tags(["serialisable", "noise", "shift_invariant", "order_dependent"])
        .instance("near", |_| {
            let params = DBSCANParameters::default().with_eps(2.5).with_min_samples(2);
            Adapter::clusterer(
                move |x| Ok(DBSCAN::<f64, i64, Dense, Vec<i64>, _>::fit(&dense(x)?, params.clone())?),
                |model, x| Ok(model.predict(&dense(x)?)?.iter().map(|cluster| cluster + NOISE).collect()),
            )
            .stored()
        })
);

register_estimator!(
    Estimator::clusterer("smartcore.Agglomerative")
        .tags(["transductive", "shift_invariant", "scale_invariant"])
        .output_size("two", 2)
        .instance("two", |_| {
            Adapter::transductive_clusterer(|x| {
                let params = AgglomerativeClusteringParameters::default().with_n_clusters(2);
                let model = AgglomerativeClustering::<f64, f64, Dense, Vec<f64>>::fit(&dense(x)?, params)?;
                Ok(model.labels.iter().map(|cluster| *cluster as i64).collect())
            })
        })
);
