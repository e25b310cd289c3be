//! Two classic data sets, of which each case gets its own sample.

use std::sync::LazyLock;

use crosscheck::SeededRng;

use super::table::{Rows, Table};
use crate::ml::matrix::Matrix;

/// Edgar Anderson's measurements of 50 irises of each of three species (Fisher, 1936), in the UCI version.
static IRIS: LazyLock<Vec<Vec<f64>>> = LazyLock::new(|| {
    let row = |line: &str| line.split(',').map(|field| field.parse().expect("a number")).collect();
    include_str!("iris.csv").lines().skip(1).map(row).collect()
});

/// Thousands of international airline passengers a month, from 1949 to 1954: Box and Jenkins's series G.
const AIRLINE: [[u16; 12]; 6] = [
    [112, 118, 132, 129, 121, 135, 148, 148, 136, 119, 104, 118],
    [115, 126, 141, 135, 125, 149, 170, 170, 158, 133, 114, 140],
    [145, 150, 178, 163, 172, 178, 199, 199, 184, 162, 146, 166],
    [171, 180, 193, 181, 183, 218, 230, 242, 209, 191, 172, 194],
    [196, 196, 236, 235, 229, 243, 264, 272, 237, 211, 180, 201],
    [204, 188, 235, 227, 234, 264, 302, 293, 259, 229, 203, 229],
];

/// Twelve flowers of each species to learn from and six to ask about. The target is the petal's area.
pub(super) fn iris(rng: &mut SeededRng) -> Table {
    let all = Rows {
        x: Matrix::from_fn(IRIS.len(), 4, |row, column| IRIS[row][column]),
        labels: IRIS.iter().map(|row| row[4] as i64).collect(),
        targets: IRIS.iter().map(|row| row[2] * row[3]).collect(),
    };
    let (mut train, mut query) = (Vec::new(), Vec::new());
    for species in 0..3 {
        let mut rows = Vec::from_iter(50 * species..50 * (species + 1));
        rng.shuffle(&mut rows);
        train.extend(&rows[..12]);
        query.extend(&rows[12..18]);
    }
    rng.shuffle(&mut train);
    Table { train: all.select(&train), query: all.select(&query) }
}

/// Three years from some month on, and the six months that follow.
pub(super) fn airline(rng: &mut SeededRng) -> Vec<f64> {
    let months = AIRLINE.as_flattened().iter().skip(rng.below(30)).take(42);
    months.map(|count| f64::from(*count)).collect()
}
