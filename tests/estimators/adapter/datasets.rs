//! Scenarios from the data sets that linfa ships. Registering them is all it takes for every test to use them.

use std::sync::LazyLock;

use crosscheck::SeededRng;
use crosscheck_scenarios::prelude::*;
use crosscheck_scenarios::{Classifier, Regressor};
use ndarray::{Array2, Axis};

use super::linfa::matrix;

fn sample<Y>(rng: &mut SeededRng, x: &Array2<f64>, y: &[Y], train: usize) -> ArgSets
where
    Y: Copy + std::fmt::Debug + PartialEq + Send + Sync + 'static,
{
    let mut rows = Vec::from_iter(0..y.len());
    rng.shuffle(&mut rows);
    let args = |rows: &[usize], name| {
        let y: Vec<Y> = rows.iter().map(|row| y[*row]).collect();
        Args::new().with("x", matrix(&x.select(Axis(0), rows))).with(name, y)
    };
    ArgSets::new()
        .with("fit", args(&rows[..train], "y"))
        .with("predict", args(&rows[train..train + 8], "truth"))
}

register_scenario!(
    Scenario::of::<dyn Regressor>("diabetes", |rng| {
        static DATA: LazyLock<(Array2<f64>, Vec<f64>)> = LazyLock::new(|| {
            let data = linfa_datasets::diabetes();
            (data.records, data.targets.to_vec())
        });
        sample(rng, &DATA.0, &DATA.1, 40)
    })
    .tags(["real", "negative", "ties"])
);

register_scenario!(
    Scenario::of::<dyn Classifier>("wine", |rng| {
        static DATA: LazyLock<(Array2<f64>, Vec<i64>)> = LazyLock::new(|| {
            let data = linfa_datasets::winequality();
            (data.records, data.targets.iter().map(|quality| i64::from(*quality > 5)).collect())
        });
        sample(rng, &DATA.0, &DATA.1, 40)
    })
    .tags(["real", "ties", "rescaled"])
);
