//! augurs 0.10.3.

mod forecasters;
mod optimiser;
mod prophet;
mod transformers;

use augurs::clustering::DbscanClusterer;
use augurs::dtw::Dtw;
use crosscheck_scenarios::NOISE;
use crosscheck_scenarios::prelude::*;

// It clusters series, so each row is one, and the order of the features matters.
register_estimator!(
    Estimator::clusterer("augurs.Dbscan")
        .tags(["transductive", "noise", "shift_invariant", "feature_order_dependent"])
        .instance("dtw", |_| {
            Adapter::transductive_clusterer(|x| {
                let rows = x.to_rows();
                let distances =
                    Dtw::euclidean().distance_matrix(&rows.iter().map(Vec::as_slice).collect::<Vec<_>>());
                let clusters = DbscanClusterer::new(2.5, 2).fit(&distances);
                Ok(clusters
                    .iter()
                    .map(|one| if one.is_noise() { NOISE } else { i64::from(one.as_i32()) - 1 })
                    .collect())
            })
        })
);
