//! Rows with labels and targets, from which one recipe serves all four kinds that take rows.

use crosscheck::SeededRng;

use crate::ml::matrix::Matrix;
use crate::value::{ArgSets, Args};

/// Rows to learn from, and rows to ask about.
pub(super) struct Table {
    pub(super) train: Rows,
    pub(super) query: Rows,
}

pub(super) struct Rows {
    pub(super) x: Matrix,
    pub(super) labels: Vec<i64>,
    pub(super) targets: Vec<f64>,
}

impl Rows {
    /// Rows whose targets are positive if they are, and nearly linear in their first two features.
    pub(super) fn new(rng: &mut SeededRng, x: Matrix, labels: Vec<i64>) -> Rows {
        let second = |row| if x.columns() > 1 { x[(row, 1)] } else { 0.0 };
        let target = |row| 6.0 + x[(row, 0)] - 0.4 * second(row) + rng.uniform(-0.2, 0.2);
        Rows { targets: (0..x.rows()).map(target).collect(), x, labels }
    }

    /// Each group stands out in its own features, by 6. Values stray from 2 or 8 by up to `spread`.
    pub(super) fn groups(rng: &mut SeededRng, sizes: &[usize], columns: usize, spread: f64) -> Rows {
        let mut labels: Vec<i64> = (0..).zip(sizes).flat_map(|(label, size)| vec![label; *size]).collect();
        rng.shuffle(&mut labels);
        let x = Matrix::from_fn(labels.len(), columns, |row, column| {
            let raised = (column % sizes.len().max(3)) as i64 == labels[row];
            (if raised { 8.0 } else { 2.0 }) + rng.uniform(-spread, spread)
        });
        Rows::new(rng, x, labels)
    }

    pub(super) fn select(&self, rows: &[usize]) -> Rows {
        Rows {
            x: self.x.select_rows(rows),
            labels: rows.iter().map(|row| self.labels[*row]).collect(),
            targets: rows.iter().map(|row| self.targets[*row]).collect(),
        }
    }
}

impl Table {
    /// Groups that lie well apart.
    pub(super) fn groups(rng: &mut SeededRng, sizes: &[usize], columns: usize) -> Table {
        Table::spread(rng, sizes, columns, 1.0)
    }

    pub(super) fn spread(rng: &mut SeededRng, sizes: &[usize], columns: usize, spread: f64) -> Table {
        let train = Rows::groups(rng, sizes, columns, spread);
        Table { train, query: Rows::groups(rng, &vec![4; sizes.len()], columns, spread) }
    }

    /// The table that most scenarios distort: two groups of 12 rows, with three features.
    pub(super) fn plain(rng: &mut SeededRng) -> Table {
        Table::groups(rng, &[12, 12], 3)
    }

    pub(super) fn each(mut self, mut change: impl FnMut(&mut Rows)) -> Table {
        change(&mut self.train);
        change(&mut self.query);
        self
    }

    /// Replaces each value with `change(value, column)`.
    pub(super) fn values(self, mut change: impl FnMut(f64, usize) -> f64) -> Table {
        self.each(|rows| rows.x.cells().for_each(|cell| rows.x[cell] = change(rows.x[cell], cell.1)))
    }

    /// Adds a last column, made from the rest of each row.
    pub(super) fn with_column(self, value: impl Fn(&[f64]) -> f64) -> Table {
        self.each(|rows| {
            let mut wider = rows.x.to_rows();
            wider.iter_mut().for_each(|row| row.push(value(row)));
            rows.x = Matrix::from_rows(&wider);
        })
    }

    pub(super) fn labels(self, names: &[i64]) -> Table {
        self.each(|rows| rows.labels.iter_mut().for_each(|label| *label = names[*label as usize]))
    }

    pub(super) fn targets(self, change: impl Fn(f64) -> f64) -> Table {
        self.each(|rows| rows.targets.iter_mut().for_each(|target| *target = change(*target)))
    }

    pub(super) fn with_labels(self) -> ArgSets {
        let args = |rows: &Rows| Args::new().with("x", rows.x.clone()).with("truth", rows.labels.clone());
        let fit = args(&self.train).with("y", self.train.labels);
        ArgSets::new().with("fit", fit).with("predict", args(&self.query))
    }

    /// Two targets, of which the second also depends on the group.
    pub(super) fn with_two_targets(self) -> ArgSets {
        let targets = |rows: &Rows| {
            Matrix::from_fn(rows.targets.len(), 2, |row, column| match column {
                0 => rows.targets[row],
                _ => 0.5 * rows.targets[row] + 3.0 * rows.labels[row] as f64,
            })
        };
        let args = |rows: &Rows| Args::new().with("x", rows.x.clone()).with("truth", targets(rows));
        let fit = args(&self.train).with("y", targets(&self.train));
        ArgSets::new().with("fit", fit).with("predict", args(&self.query))
    }

    pub(super) fn with_targets(self) -> ArgSets {
        let args = |rows: &Rows| Args::new().with("x", rows.x.clone()).with("truth", rows.targets.clone());
        let fit = args(&self.train).with("y", self.train.targets);
        ArgSets::new().with("fit", fit).with("predict", args(&self.query))
    }
}
