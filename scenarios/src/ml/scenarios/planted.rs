//! Scenarios made from a known truth, with enough data for a sound model to recover it.
//!
//! They are too large for every check, and so are reserved for those that ask for the tag `planted`.

use std::f64::consts::TAU;

use crosscheck::SeededRng;

use super::series::Series;
use super::table::{Rows, Table};
use crate::kind::Kind;
use crate::ml::kinds::{
    Classifier, Clusterer, Forecaster, MultiRegressor, OutlierDetector, Regressor, Transformer,
};
use crate::ml::matrix::Matrix;
use crate::ml::statistics::{deviation, mean};
use crate::scenario::{Scenario, ScenarioRecipe};
use crate::value::{ArgSets, Args};

/// The slope of each feature of `planted_line` and `planted_plane`, and their intercept.
pub(in crate::ml) const SLOPES: [f64; 3] = [2.0, -1.5, 1.0];
pub(in crate::ml) const INTERCEPT: f64 = 20.0;
/// The rise of `planted_trend` in one step.
pub(in crate::ml) const RISE: f64 = 2.0;
/// The level of `planted_noise`, and the deviation of its values and of the steps of `planted_walk`.
/// That is far from 1, so that a variance cannot pass for it.
pub(in crate::ml) const LEVEL: f64 = 400.0;
pub(in crate::ml) const DEVIATION: f64 = 5.0;

pub(super) fn all() -> Vec<ScenarioRecipe> {
    fn of<K: Kind + ?Sized>(name: &'static str, data: fn(&mut SeededRng) -> ArgSets) -> ScenarioRecipe {
        Scenario::of::<K>(name, data).tags(["positive"]).reserved("planted")
    }
    vec![
        of::<dyn Regressor>("planted_plane", |rng| plane(rng, 3, [5, 4]).with_targets()),
        of::<dyn Regressor>("planted_line", |rng| plane(rng, 1, [60, 40]).with_targets())
            .tags(["one_feature"]),
        of::<dyn MultiRegressor>("planted_plane", target_per_feature),
        of::<dyn Classifier>("planted_pair", |rng| classes(rng, PAIR)),
        of::<dyn Classifier>("planted_three", |rng| classes(rng, THREE)).tags(["multiclass"]),
        of::<dyn Classifier>("planted_four", |rng| classes(rng, FOUR)).tags(["multiclass"]),
        of::<dyn Classifier>("planted_odds", |rng| odds(rng, [100, 100])),
        of::<dyn Classifier>("planted_shares", |rng| odds(rng, [150, 50])),
        of::<dyn Transformer>("planted_pair", |rng| classes(rng, PAIR)),
        of::<dyn Clusterer>("planted_pair", |rng| classes(rng, PAIR)),
        of::<dyn OutlierDetector>("planted_outliers", outliers),
        of::<dyn Forecaster>("planted_trend", |rng| {
            series(rng, 80, 1, 0.03 * RISE, |step| 300.0 + RISE * step)
        }),
        of::<dyn Forecaster>("planted_week", |rng| season(rng, 7)).tags(["periodic"]),
        of::<dyn Forecaster>("planted_year", |rng| season(rng, 12)).tags(["periodic"]),
        of::<dyn Forecaster>("planted_noise", |rng| many_series(rng, 0.0)),
        of::<dyn Forecaster>("planted_walk", |rng| many_series(rng, 1.0)),
    ]
}

/// One row in each cell of a grid, in random order, so that the features are all but uncorrelated.
fn grid(rng: &mut SeededRng, features: usize, side: usize, low: f64, high: f64) -> Matrix {
    let mut cells = Vec::from_iter(0..side.pow(features as u32));
    rng.shuffle(&mut cells);
    Matrix::from_fn(cells.len(), features, |row, column| {
        let place = (cells[row] / side.pow(column as u32) % side) as f64 + rng.uniform(0.0, 1.0);
        low + (high - low) * place / side as f64
    })
}

/// The queries keep away from the edge, where a model that averages its neighbours falls short.
fn plane(rng: &mut SeededRng, features: usize, sides: [usize; 2]) -> Table {
    let mut rows = |side, margin: f64, noise| {
        let x = grid(rng, features, side, 1.0 + margin, 9.0 - margin);
        let exact = |row| INTERCEPT + x.row(row).iter().zip(SLOPES).map(|(x, slope)| x * slope).sum::<f64>();
        let targets = (0..x.rows()).map(|row| rng.normal(exact(row), noise)).collect();
        Rows { labels: vec![0; x.rows()], targets, x }
    };
    Table { train: rows(sides[0], 0.0, 0.2), query: rows(sides[1], 1.0, 0.0) }
}

/// Three targets, each with the slope of one feature.
fn target_per_feature(rng: &mut SeededRng) -> ArgSets {
    let Table { train, query } = plane(rng, 3, [5, 4]);
    let mut targets = |x: &Matrix, noise| {
        Matrix::from_fn(x.rows(), 3, |row, column| {
            rng.normal(INTERCEPT + SLOPES[column] * x[(row, column)], noise)
        })
    };
    let fit = Args::new().with("y", targets(&train.x, 0.2)).with("x", train.x);
    ArgSets::new()
        .with("fit", fit)
        .with("predict", Args::new().with("truth", targets(&query.x, 0.0)).with("x", query.x))
}

// The centres differ in direction too, for models that see only proportions. Each feature tells the pair
// apart, and a tree of depth 2 can tell the four apart.
const PAIR: &[&[f64]] = &[&[2.0, 3.0, 7.0], &[8.0, 9.0, 2.0]];
const THREE: &[&[f64]] = &[&[8.0, 2.0, 2.0], &[2.0, 8.0, 2.0], &[2.0, 2.0, 8.0]];
const FOUR: &[&[f64]] =
    &[&[2.0, 8.0, 2.0, 8.0], &[2.0, 8.0, 8.0, 2.0], &[8.0, 2.0, 2.0, 8.0], &[8.0, 2.0, 8.0, 2.0]];

fn classes(rng: &mut SeededRng, centres: &[&[f64]]) -> ArgSets {
    let mut rows = || {
        let mut labels = Vec::from_iter((0..20 * centres.len()).map(|row| (row / 20) as i64));
        rng.shuffle(&mut labels);
        let x = Matrix::from_fn(labels.len(), centres[0].len(), |row, column| {
            centres[labels[row] as usize][column] + rng.uniform(-1.0, 1.0)
        });
        Rows { targets: Vec::new(), x, labels }
    };
    Table { train: rows(), query: rows() }.with_labels()
}

/// Normal draws, set to have exactly the mean 0 and the deviation 1, so that less is left to chance.
fn standardised(rng: &mut SeededRng, count: usize) -> Vec<f64> {
    let draws = Vec::from_iter(rng.standard_normal(count).iter().map(|draw| draw.clamp(-3.0, 3.0)));
    let (centre, spread) = (mean(&draws), deviation(&draws));
    draws.iter().map(|draw| (draw - centre) / spread).collect()
}

/// Two normal classes that overlap in the first feature. The query holds `chances`: each row's of the label 1.
fn odds(rng: &mut SeededRng, sizes: [usize; 2]) -> ArgSets {
    const GAP: f64 = 1.5;
    let mut rows = || {
        let mut rows = Vec::new();
        for (label, size) in (0..).zip(sizes) {
            let centre = 5.0 + GAP * (label as f64 - 0.5);
            let draws = standardised(rng, size).into_iter().zip(standardised(rng, size));
            rows.extend(draws.map(|(first, second)| ([centre + first, 3.0 + 0.3 * second], label)));
        }
        rng.shuffle(&mut rows);
        let (x, labels): (Vec<[f64; 2]>, Vec<i64>) = rows.into_iter().unzip();
        (Matrix::from_rows(&x), labels)
    };
    let ((x, y), (asked, truth)) = (rows(), rows());
    let against = sizes[0] as f64 / sizes[1] as f64;
    let chances =
        Vec::from_iter(asked.column(0).iter().map(|x| 1.0 / (1.0 + against * (GAP * (5.0 - x)).exp())));
    let query = Args::new().with("x", asked).with("truth", truth).with("chances", chances);
    ArgSets::new().with("fit", Args::new().with("x", x).with("y", y)).with("predict", query)
}

/// One cloud, with rows far off in the corners around it. Their label is 1.
fn outliers(rng: &mut SeededRng) -> ArgSets {
    let mut rows = |usual: usize, corners: &[usize], spread: f64| {
        let x = Matrix::from_fn(usual + corners.len(), 3, |row, column| match row.checked_sub(usual) {
            Some(at) => [8.0, 32.0][corners[at] >> column & 1] + rng.uniform(-1.0, 1.0),
            None => 20.0 + spread * (rng.uniform(-1.0, 1.0) + rng.uniform(-1.0, 1.0)),
        });
        let mut order = Vec::from_iter(0..x.rows());
        rng.shuffle(&mut order);
        let labels = (0..x.rows()).map(|row| i64::from(row >= usual)).collect();
        Rows { targets: vec![0.0; x.rows()], x, labels }.select(&order)
    };
    Table { train: rows(62, &[1, 6], 1.0), query: rows(20, &[0, 2, 3, 4, 5, 7], 0.5) }.with_labels()
}

/// `value(step)` with normal noise, and then the steps to forecast, without it.
fn series(
    rng: &mut SeededRng,
    length: usize,
    period: usize,
    noise: f64,
    value: impl Fn(f64) -> f64,
) -> ArgSets {
    let horizon = (period + 2).max(6);
    let draw = |step: usize| rng.normal(value(step as f64), if step < length { noise } else { 0.0 });
    Series { y: (0..length + horizon).map(draw).collect(), period, horizon, x: None }.args(true)
}

/// It ends within a season, so that a forecast that starts a new one is out of phase.
fn season(rng: &mut SeededRng, period: usize) -> ArgSets {
    let start = rng.uniform(0.0, TAU);
    series(rng, 6 * period + 3, period, 0.2, |step| {
        let angle = start + TAU * step / period as f64;
        100.0 + 10.0 * angle.sin() + 4.0 * (2.0 * angle).cos()
    })
}

/// `fit` holds one series as `y`, and all 24 as `series`. Each step keeps the share `memory` of the last.
fn many_series(rng: &mut SeededRng, memory: f64) -> ArgSets {
    let mut one = || {
        // A calm start, since many models take their first slope from the first two values.
        let mut y = vec![LEVEL; 2];
        for step in 1..63 {
            y.push(rng.normal(LEVEL + memory * (y[step] - LEVEL), DEVIATION));
        }
        y
    };
    let all = Vec::from_iter((0..24).map(|_| one()));
    let horizon = Args::new().with("horizon", 8_usize);
    let fit = horizon.clone().with("y", all[0].clone()).with("period", 1_usize).with("series", all);
    ArgSets::new().with("fit", fit).with("predict", horizon)
}
