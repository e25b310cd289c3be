//! extended-isolation-forest 0.2.3.

use crosscheck_scenarios::prelude::*;
use crosscheck_scenarios::{OutlierDetector, Result};
use extended_isolation_forest::{Forest, ForestOptions};

/// The number of features is part of a forest's type.
trait AnyForest {
    fn score(&self, row: &[f64]) -> Result<f64>;
}

impl<const N: usize> AnyForest for Forest<f64, N> {
    fn score(&self, row: &[f64]) -> Result<f64> {
        Ok(Forest::score(self, row.try_into()?))
    }
}

fn fit<const N: usize>(x: &Matrix, options: &ForestOptions) -> Result<Box<dyn AnyForest>> {
    let rows = Vec::from_iter((0..x.rows()).map(|row| std::array::from_fn(|column| x[(row, column)])));
    Ok(Box::new(Forest::<f64, N>::from_slice(&rows, options)?))
}

fn forest(options: ForestOptions) -> Box<dyn OutlierDetector> {
    Adapter::outlier_detector(
        move |x| match x.columns() {
            1 => fit::<1>(x, &options),
            2 => fit::<2>(x, &options),
            3 => fit::<3>(x, &options),
            4 => fit::<4>(x, &options),
            width => Err(format!("the adapter has no forest of {width} features").into()),
        },
        |forest, x| x.to_rows().iter().map(|row| forest.score(row)).collect(),
    )
}

fn options() -> ForestOptions {
    ForestOptions { n_trees: 40, sample_size: 16, ..ForestOptions::default() }
}

register_estimator!(
    Estimator::outlier_detector("isolation.Forest")
        .tags(["unseeded", "many_rows_only"])
        .instance("plain", |_| forest(options()))
        .tagged_instance("extended", ["several_features_only"], |_| forest(ForestOptions {
            extension_level: 1,
            ..options()
        }))
        .parameter("n_trees", [0, 1], [], |n_trees, _| Ok(forest(ForestOptions { n_trees, ..options() })))
        .parameter("sample_size", [0, 1, 2], [], |sample_size, _| Ok(forest(ForestOptions {
            sample_size,
            ..options()
        })))
        .parameter("max_tree_depth", [0], [], |depth, _| Ok(forest(ForestOptions {
            max_tree_depth: Some(depth),
            ..options()
        })))
);
