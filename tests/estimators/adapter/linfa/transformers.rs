use crosscheck_scenarios::Result;
use crosscheck_scenarios::prelude::*;
use linfa::prelude::*;
use linfa_ica::fast_ica::FastIca;
use linfa_pls::{PlsCanonical, PlsCca, PlsSvd};
use linfa_preprocessing::linear_scaling::{LinearScaler, LinearScalerParams};
use linfa_preprocessing::norm_scaling::NormScaler;
use linfa_preprocessing::whitening::Whitener;
use linfa_reduction::random_projection::{GaussianRandomProjection, SparseRandomProjection};
use linfa_reduction::{DiffusionMap, Pca};
use linfa_tsne::TSneParams;
use ndarray::{Array2, Ix1};

use super::{array, flat, gaussian_kernel, generator, matrix};
use crate::adapter::Stored;

type Boxed = Box<dyn crosscheck_scenarios::Transformer>;
type Labelled = Dataset<f64, f64>;

fn unsupervised<M: 'static>(
    fit: impl Fn(&Dataset<f64, (), Ix1>) -> Result<M> + 'static,
    transform: fn(&M, Array2<f64>) -> Array2<f64>,
) -> Box<Adapter<M, i64, Matrix>> {
    Adapter::transformer(
        move |x, _| fit(&array(x).into()),
        move |model, x| Ok(matrix(&transform(model, array(x)))),
    )
}

fn scaler(params: LinearScalerParams<f64>) -> Boxed {
    unsupervised(move |data| Ok(params.fit(data)?), |model, x| model.transform(x))
        .with_attributes(|model| vec![("offsets", flat(model.offsets())), ("scales", flat(model.scales()))])
        .stored()
}

register_estimator!(
    Estimator::transformer("linfa.LinearScaler")
        .tags(["serialisable", "scale_invariant"])
        .tagged_instance("standard", ["shift_invariant", "centres", "unit_variance"], |_| {
            scaler(LinearScaler::standard())
        })
        .tagged_instance("min_max", ["shift_invariant"], |_| scaler(LinearScaler::min_max()))
        .instance("max_abs", |_| scaler(LinearScaler::max_abs()))
        .agrees_with("standard", "smartcore.StandardScaler-default")
        .agrees_with("standard", "augurs.StandardScaler-default")
        .agrees_with("min_max", "augurs.MinMaxScaler-default")
);

register_estimator!(
    Estimator::transformer("linfa.NormScaler")
        .tags(["serialisable", "scale_invariant"])
        .instance("l2", |_| unsupervised(|_| Ok(NormScaler::l2()), |model, x| model.transform(x)).stored())
);

fn whitener(params: Whitener) -> Boxed {
    unsupervised(move |data| Ok(params.fit(data)?), |model, x| model.transform(x))
        .with_attributes(|model| vec![("matrix", flat(model.transformation_matrix()))])
        .stored()
}

register_estimator!(
    Estimator::transformer("linfa.Whitener")
        .tags([
            "serialisable",
            "centres",
            "unit_variance",
            "decorrelates",
            "shift_invariant",
            "scale_invariant"
        ])
        .tags(["full_rank_only"])
        .tagged_instance("pca", ["arbitrary_signs"], |_| whitener(Whitener::pca()))
        .instance("zca", |_| whitener(Whitener::zca()))
        .instance("cholesky", |_| whitener(Whitener::cholesky()))
);

fn pca(components: usize) -> Boxed {
    unsupervised(move |data| Ok(Pca::params(components).fit(data)?), |model, x| model.predict(&x))
        .with_inverse(|model, x| Ok(matrix(&model.inverse_transform(array(x)))))
        .with_attributes(|model| {
            vec![
                ("explained_variance", flat(&model.explained_variance())),
                ("explained_variance_ratio", flat(&model.explained_variance_ratio())),
            ]
        })
        .stored()
}

register_estimator!(
    Estimator::transformer("linfa.Pca")
        .tags(["serialisable", "inverse", "lossy", "centres", "decorrelates", "explains_variance"])
        .tags(["arbitrary_signs", "shift_invariant"])
        .tolerance(1e-3)
        .instance("one", |_| pca(1))
        .tagged_instance("two", ["several_features_only"], |_| pca(2))
        .output_size("one", 1)
        .output_size("two", 2)
        .agrees_with("two", "smartcore.PCA-covariance")
        .parameter("embedding_size", [3, 4], [0], |size, _| Ok(pca(size)))
);

register_estimator!(
    Estimator::transformer("linfa.FastIca").tags(["serialisable", "randomised", "centres"]).instance(
        "one",
        |seed| {
            let params = FastIca::params().ncomponents(1).random_state(seed as usize);
            unsupervised(move |data| Ok(params.fit(data)?), |model, x| model.predict(&x)).stored()
        }
    )
);

register_estimator!(
    Estimator::transformer("linfa.RandomProjection")
        .tags(["randomised", "several_features_only"])
        .output_size("gaussian", 2)
        .output_size("sparse", 2)
        .instance("gaussian", |seed| {
            let params = GaussianRandomProjection::<f64>::params_with_rng(generator(seed)).target_dim(2);
            unsupervised(move |data| Ok(params.fit(data)?), |model, x| model.transform(&x))
        })
        // With so few features, every entry of a sparse projection may be zero.
        .tagged_instance("sparse", ["poor_score"], |seed| {
            let params = SparseRandomProjection::<f64>::params_with_rng(generator(seed)).target_dim(2);
            unsupervised(move |data| Ok(params.fit(data)?), |model, x| model.transform(&x))
        })
);

/// PLS transforms features and targets together; the kit looks at the features.
fn pls<M>(fit: fn(&Labelled) -> Result<M>) -> Box<Adapter<M, i64, Matrix>>
where
    M: Transformer<Labelled, Labelled> + 'static,
{
    Adapter::transformer(
        move |x, y| {
            fit(&Dataset::new(array(x), Array2::from_shape_fn((y.len(), 1), |(row, _)| y[row] as f64)))
        },
        |model, x| Ok(matrix(&model.transform(Dataset::new(array(x), Array2::zeros((x.rows(), 1)))).records)),
    )
}

register_estimator!(
    Estimator::transformer("linfa.Pls")
        .tags(["supervised", "centres", "arbitrary_signs", "shift_invariant", "scale_invariant"])
        .tagged_instance("canonical", ["serialisable"], |_| pls(
            |data| Ok(PlsCanonical::params(1).fit(data)?)
        )
        .stored())
        .tagged_instance("cca", ["serialisable"], |_| pls(|data| Ok(PlsCca::params(1).fit(data)?)).stored())
        .agrees_with("svd", "linfa.Pls-canonical")
        .instance("svd", |_| pls(|data| Ok(PlsSvd::<f64>::params(1).fit(data)?)))
);

register_estimator!(
    Estimator::transformer("linfa.DiffusionMap")
        .tags(["transductive", "arbitrary_signs", "shift_invariant"])
        .tolerance(1e-2)
        .instance("one", |_| {
            Adapter::transductive_transformer(|x| {
                Ok(matrix(DiffusionMap::<f64>::params(1).transform(&gaussian_kernel(x))?.embedding()))
            })
        })
);

register_estimator!(
    Estimator::transformer("linfa.TSne").tags(["transductive", "randomised", "row_context"]).instance(
        "exact",
        |seed| {
            Adapter::transductive_transformer(move |x| {
                let params = TSneParams::embedding_size_with_rng(1, generator(seed)).perplexity(1.5);
                Ok(matrix(&params.approx_threshold(0.0).max_iter(4).transform(array(x))?))
            })
        }
    )
);
