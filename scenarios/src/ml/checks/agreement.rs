//! Whether two answers are the same, and the first place where they are not.

use super::trial::Trial;
use crate::edition;
use crate::error::Result;
use crate::evidence::ensure;
use crate::ml::kinds::{Classifier, Clusterer, NOISE};
use crate::ml::matrix::Matrix;
use crate::ml::statistics::{magnitude, range};

/// What a different order of additions, or a trip through decimal text, may change.
pub(super) const ROUNDING: f64 = 1e-9;

/// The same in single precision, whose last digit is worth 1e-7.
const SINGLE_ROUNDING: f64 = 1e-5;

pub(super) fn is_near(actual: f64, expected: f64, slack: f64) -> bool {
    // Two NaNs agree: `finite_output` is there to report them.
    actual == expected || (actual - expected).abs() <= slack || (actual.is_nan() && expected.is_nan())
}

/// Tells `--margins` how much of `slack` these cells take.
#[track_caller]
fn record_margin(
    actual: &Matrix,
    expected: &Matrix,
    cells: impl Iterator<Item = (usize, usize)>,
    slack: f64,
) {
    let distance = |cell| match (actual[cell], expected[cell]) {
        (actual, expected) if is_near(actual, expected, 0.0) => 0.0,
        // `min` makes a NaN infinite.
        (actual, expected) => (actual - expected).abs().min(f64::INFINITY),
    };
    crosscheck::__private::record_margin(slack, || cells.map(distance).fold(0.0, f64::max));
}

fn same_shape(change: &str, actual: &Matrix, expected: &Matrix) -> Result<()> {
    let shape = |answer: &Matrix| format!("{} x {}", answer.rows(), answer.columns());
    let (actual, expected) = (shape(actual), shape(expected));
    ensure!(actual == expected, "the answer was {expected}, but is {actual} {change}");
    Ok(())
}

impl Trial<'_> {
    /// How far two fits of equivalent data may differ, as a share of the output's range.
    pub(super) fn tolerance(&self) -> f64 {
        self.estimator().tolerance.max(if self.has_second("single_precision") { 1e-3 } else { 0.0 })
    }

    /// How far a number may stray from one of `expected`.
    pub(super) fn slack(&self, expected: &[f64], tolerance: f64) -> f64 {
        let rounding = if self.has_second("single_precision") { SINGLE_ROUNDING } else { ROUNDING };
        // A sum over huge features is rounded at their size, however small the answer.
        let of_input = if edition::is_second() { 1e-14 * self.input_size() } else { 0.0 };
        tolerance * range(expected) + rounding * magnitude(expected) + of_input + 1e-12
    }

    pub(super) fn gives_labels(&self) -> bool {
        self.method == "predict"
            && (self.estimator().is::<dyn Classifier>() || self.estimator().is::<dyn Clusterer>())
    }

    /// Fails at the first cell that is further than `slack` from what is expected.
    #[track_caller]
    pub(super) fn within(&self, change: &str, actual: &Matrix, expected: &Matrix, slack: f64) -> Result<()> {
        same_shape(change, actual, expected)?;
        record_margin(actual, expected, expected.cells(), slack);
        match expected.cells().find(|cell| !is_near(actual[*cell], expected[*cell], slack)) {
            Some(cell) => Err(self.difference(change, actual, expected, cell).into()),
            None => Ok(()),
        }
    }

    pub(super) fn difference(
        &self,
        change: &str,
        actual: &Matrix,
        expected: &Matrix,
        cell: (usize, usize),
    ) -> String {
        let place = self.place(expected, cell);
        format!("{place} should give {:?}, but gives {:?} {change}", expected[cell], actual[cell])
    }

    /// For an answer from the very same model: only rounding may differ.
    #[track_caller]
    pub(super) fn identical(&self, change: &str, actual: &Matrix) -> Result<()> {
        let slack = if self.gives_labels() { 0.0 } else { self.slack(self.output.values(), 0.0) };
        self.within(change, actual, &self.output, slack)
    }

    /// For an answer from a fit of equivalent data, within the estimator's tolerance.
    #[track_caller]
    pub(super) fn equivalent(&mut self, change: &str, actual: &Matrix) -> Result<()> {
        self.equivalent_within(change, actual, self.tolerance())
    }

    #[track_caller]
    pub(super) fn equivalent_within(&mut self, change: &str, actual: &Matrix, tolerance: f64) -> Result<()> {
        let (actual, cells) = self.disagreements(change, actual, tolerance, self.has("arbitrary_signs"))?;
        match cells.first() {
            Some(cell) => Err(self.difference(change, &actual, &self.output, *cell).into()),
            None => Ok(()),
        }
    }

    /// The answer in the terms of the trial's own, and the cells in which it is not equivalent.
    ///
    /// Clusters may be numbered otherwise, columns may flip if `any_sign`, and a row on the edge between
    /// two answers may get either.
    #[track_caller]
    pub(super) fn disagreements(
        &mut self,
        change: &str,
        actual: &Matrix,
        tolerance: f64,
        any_sign: bool,
    ) -> Result<(Matrix, Vec<(usize, usize)>)> {
        let expected = self.output.clone();
        same_shape(change, actual, &expected)?;
        let actual = match () {
            () if self.gives_labels() && self.estimator().is::<dyn Clusterer>() => {
                renumbered(actual, &expected)
            }
            () if self.method == "transform" && any_sign => flipped(actual, &expected),
            () => actual.clone(),
        };
        // Answers that are all alike have no range to measure by, but the targets have.
        let spread = range(expected.values()).max(self.y().map_or(0.0, |y| range(&y)));
        let slack =
            if self.gives_labels() { 0.0 } else { self.slack(expected.values(), 0.0) + tolerance * spread };
        let mut cells =
            Vec::from_iter(expected.cells().filter(|at| !is_near(actual[*at], expected[*at], slack)));
        cells.retain(|&cell| {
            !self.nearby_answers(cell, tolerance).iter().any(|other| {
                // A smooth answer moves a little with its row, which must not widen the tolerance.
                let jumps = (other - expected[cell]).abs() > 100.0 * slack;
                jumps && is_near(actual[cell], *other, slack)
            })
        });
        let is_counted =
            |at: &(usize, usize)| is_near(actual[*at], expected[*at], slack) || cells.contains(at);
        record_margin(&actual, &expected, expected.cells().filter(is_counted), slack);
        Ok((actual, cells))
    }

    /// What the model answers when one feature of a query row is moved by a hair.
    fn nearby_answers(&mut self, (row, column): (usize, usize), tolerance: f64) -> Vec<f64> {
        let (Ok(train), Ok(query)) = (self.x(), self.query_x()) else { return Vec::new() };
        if self.is_forecaster() || self.has("transductive") || self.has("row_context") || row >= query.rows()
        {
            return Vec::new();
        }
        let mut nearby = query.select_rows(&vec![row; 2 * query.columns()]);
        for feature in 0..query.columns() {
            let hair = tolerance * range(&train.column(feature)).max(query[(row, feature)].abs().min(1e3));
            nearby[(2 * feature, feature)] += hair;
            nearby[(2 * feature + 1, feature)] -= hair;
        }
        let answers = self.ask_about(nearby).ok().filter(|answers| column < answers.columns());
        answers.map_or_else(Vec::new, |answers| answers.column(column))
    }
}

/// Gives the clusters of `actual` the numbers of those in `expected` that they first meet.
fn renumbered(actual: &Matrix, expected: &Matrix) -> Matrix {
    let mut pairs = vec![(NOISE as f64, NOISE as f64)];
    for (&ours, &theirs) in actual.values().iter().zip(expected.values()) {
        if pairs.iter().all(|pair| pair.0 != ours && pair.1 != theirs) {
            pairs.push((ours, theirs));
        }
    }
    let unused = magnitude(expected.values()) + 1.0;
    actual.map(|ours| pairs.iter().find(|pair| pair.0 == ours).map_or(unused + ours.abs(), |pair| pair.1))
}

/// Negates each column of `actual` that points away from that of `expected`.
fn flipped(actual: &Matrix, expected: &Matrix) -> Matrix {
    let dot =
        |column| (0..actual.rows()).map(|row| actual[(row, column)] * expected[(row, column)]).sum::<f64>();
    let signs: Vec<f64> =
        (0..actual.columns()).map(|column| if dot(column) < 0.0 { -1.0 } else { 1.0 }).collect();
    Matrix::from_fn(actual.rows(), actual.columns(), |row, column| actual[(row, column)] * signs[column])
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn together(clusters: &[f64]) -> Vec<bool> {
        let noise = clusters.iter().map(|cluster| *cluster < 0.0);
        clusters.iter().flat_map(|a| clusters.iter().map(move |b| a == b)).chain(noise).collect()
    }

    proptest! {
        #![proptest_config(test_support::seeded(512))]

        #[test]
        fn clusters_agree_exactly_when_they_group_alike(pairs in prop::collection::vec((-1..3, -1..3), 1..5)) {
            let (a, b): (Vec<f64>, Vec<f64>) = pairs.iter().map(|(a, b)| (f64::from(*a), f64::from(*b))).unzip();
            let alike = together(&a) == together(&b);
            let (a, b) = (Matrix::from_column(a), Matrix::from_column(b));
            prop_assert_eq!(renumbered(&a, &b) == b, alike);
        }

        #[test]
        fn flipping_undoes_whole_columns_only(values in prop::collection::vec(1.0..9.0, 6), column in 0..2_usize) {
            let expected = Matrix::from_fn(3, 2, |row, column| values[2 * row + column]);
            let mut actual = expected.clone();
            actual[(0, column)] *= -1.0;
            prop_assert_ne!(&flipped(&actual, &expected), &expected);
            (1..3).for_each(|row| actual[(row, column)] *= -1.0);
            prop_assert_eq!(flipped(&actual, &expected), expected);
        }
    }
}
