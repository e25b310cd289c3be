//! A correct model of each kind that takes rows, with one fault that can be switched on.
//!
//! A fault has the name of the check that must catch it, and after a slash the way in which it hides.

use std::cell::Cell;
use std::sync::atomic::{AtomicU32, Ordering};

use crosscheck_scenarios::{
    Attributes, Classifier, Clusterer, Layout, Matrix, Regressor, Result, Transformer, unimplemented,
};

#[derive(Default)]
pub(crate) struct RowModel {
    fault: &'static str,
    seed: u64,
    rows: Vec<Vec<f64>>,
    y: Vec<f64>,
    /// Added to numeric answers. Only faults change it.
    bias: Cell<f64>,
    /// What its first fit and its first query were like. Only faults read them.
    first_label: Option<f64>,
    first_query: Cell<Option<usize>>,
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum()
}

fn least(values: impl Iterator<Item = f64>) -> usize {
    values.enumerate().min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |found| found.0)
}

fn mean(values: &[f64]) -> f64 {
    values[0] + values.iter().map(|value| value - values[0]).sum::<f64>() / values.len() as f64
}

fn to_bytes(numbers: impl Iterator<Item = f64>) -> Vec<u8> {
    numbers.flat_map(f64::to_le_bytes).collect()
}

impl RowModel {
    pub(crate) fn boxed(fault: &'static str, seed: u64) -> Box<RowModel> {
        Box::new(RowModel { fault, seed, ..RowModel::default() })
    }

    fn has(&self, fault: &str) -> bool {
        self.fault == fault
    }

    /// Refuses bad input, unless this fault lets it through.
    fn refuse(&self, bad: bool, fault: &str) -> Result<()> {
        match self.fault {
            "panics" if bad => panic!("bad input"),
            "mumbles" if bad => Err("Error".into()),
            _ if bad && !self.has(fault) => Err(format!("bad input: {fault}").into()),
            _ => Ok(()),
        }
    }

    fn stray(&self, fault: &str, by: f64) {
        if self.has(fault) {
            self.bias.set(self.bias.get() + by);
        }
    }

    fn learn(&mut self, x: &Matrix, y: Vec<f64>) -> Result<()> {
        static FITS: AtomicU32 = AtomicU32::new(0);
        let nan = if self.has("refuses_inapplicable") { self.fault } else { "refuses_nan_in_fit" };
        self.refuse(x.values().iter().any(|value| value.is_nan()), nan)?;
        self.refuse(x.values().iter().any(|value| value.is_infinite()), "refuses_infinity_in_fit")?;
        self.refuse(y.iter().any(|value| value.is_nan()), "refuses_nan_target")?;
        self.refuse(y.iter().any(|value| value.is_infinite()), "refuses_infinite_target")?;
        self.refuse(x.rows() == 0, "refuses_empty_fit")?;
        self.refuse(x.columns() == 0, "refuses_no_features")?;
        self.refuse(y.len() < x.rows(), "refuses_fewer_targets")?;
        self.refuse(y.len() > x.rows(), "refuses_more_targets")?;
        assert!(!self.has("scenario_runs") || x.rows() >= x.columns(), "index out of bounds");
        self.stray("same_for_same_seed", f64::from(FITS.fetch_add(1, Ordering::Relaxed)));
        self.stray("same_for_any_seed", (self.seed % 1000) as f64);
        self.stray("same_for_row_order", y.first().copied().unwrap_or(0.0));
        self.stray("same_without_labels", y.iter().sum());
        self.first_label = self.first_label.or(y.iter().copied().reduce(f64::max));
        let mut rows = self.read(x);
        let mut y = y;
        if self.has("same_after_refit") {
            rows.append(&mut self.rows);
            y.append(&mut self.y);
        }
        (self.rows, self.y) = (rows, y);
        Ok(())
    }

    fn read(&self, x: &Matrix) -> Vec<Vec<f64>> {
        let change = |value: f64, column: usize| match self.fault {
            "same_after_huge_shift" => f64::from(value as f32),
            "same_after_shift" => value * value,
            "same_after_scaling" => value.round(),
            "same_for_feature_order" if column > 0 => 0.0,
            _ => value,
        };
        let layout = if self.has("same_for_layout") { Layout::RowMajor } else { x.layout() };
        let x = Matrix::new(x.rows(), x.columns(), layout, x.values().to_vec());
        Matrix::from_fn(x.rows(), x.columns(), |row, column| change(x[(row, column)], column)).to_rows()
    }

    fn query(&self, x: &Matrix) -> Result<Vec<Vec<f64>>> {
        self.refuse(self.rows.is_empty(), "refuses_use_before_fit")?;
        let width = self.rows.first().map_or(x.columns(), Vec::len);
        let nan = if self.has("refuses_inapplicable") { self.fault } else { "refuses_nan_in_query" };
        self.refuse(x.values().iter().any(|value| value.is_nan()), nan)?;
        self.refuse(x.values().iter().any(|value| value.is_infinite()), "refuses_infinity_in_query")?;
        self.stray("same_after_refusal", f64::from(x.columns() != width));
        self.refuse(x.columns() < width, "refuses_narrow_query")?;
        self.refuse(x.columns() > width, "refuses_wide_query")?;
        self.stray("same_when_repeated", 1.0);
        if self.first_query.replace(Some(x.rows())).is_none() {
            self.stray("same_after_other_queries/first", x.rows() as f64);
        }
        self.stray("same_after_other_queries", f64::from(x.rows() == self.rows.len()));
        let mut rows = self.read(x);
        if self.has("one_output_per_row") {
            rows.pop();
        }
        Ok(rows)
    }

    fn classes(&self) -> Vec<f64> {
        let mut classes = self.y.clone();
        classes.sort_by(f64::total_cmp);
        classes.dedup();
        classes
    }

    /// The distance from a row to the nearest member of each class.
    fn to_classes(&self, row: &[f64]) -> Vec<f64> {
        let nearest = |class: &f64| {
            let members = self.rows.iter().zip(&self.y).filter(|member| member.1 == class);
            members.map(|member| distance(member.0, row)).fold(f64::INFINITY, f64::min)
        };
        self.classes().iter().map(nearest).collect()
    }

    /// The distance from a row to each of the two training rows that lie furthest apart.
    fn to_poles(&self, row: &[f64]) -> Vec<f64> {
        let pairs = self.rows.iter().flat_map(|a| self.rows.iter().map(move |b| (a, b)));
        let (a, b) = pairs.max_by(|p, q| distance(p.0, p.1).total_cmp(&distance(q.0, q.1))).expect("a row");
        vec![distance(a, row), distance(b, row)]
    }

    fn shares(&self, distances: Vec<f64>) -> Vec<f64> {
        let weights: Vec<f64> = distances.iter().map(|distance| 1.0 / (distance + 1e-200)).collect();
        let mut shares: Vec<f64> =
            weights.iter().map(|weight| weight / weights.iter().sum::<f64>()).collect();
        match self.fault {
            "probabilities_shape" => shares.push(0.0),
            "probabilities_in_range" => (shares[0], shares[1]) = (shares[0] + 1.0, shares[1] - 1.0),
            "probabilities_sum_to_one" => shares[0] *= 0.99,
            "probabilities_match_labels" => shares.reverse(),
            _ => {}
        }
        shares
    }

    /// For each feature: its mean, its weights on the earlier outputs, and the deviation of what is left.
    fn whitening(&self) -> Vec<(f64, Vec<f64>, f64)> {
        let (mut steps, mut outputs) = (Vec::new(), Vec::<Vec<f64>>::new());
        for column in 0..self.rows[0].len() {
            let mut rest: Vec<f64> = self.rows.iter().map(|row| row[column]).collect();
            let centre = mean(&rest) + if self.has("output_is_centred") { 0.1 } else { 0.0 };
            rest.iter_mut().for_each(|value| *value -= centre);
            let dot =
                |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>() / a.len() as f64;
            let (whole, mut weights) = (dot(&rest, &rest).sqrt(), Vec::new());
            for output in &outputs {
                let weight = if self.has("output_is_uncorrelated") { 0.0 } else { dot(&rest, output) };
                rest.iter_mut().zip(output).for_each(|(value, other)| *value -= weight * other);
                weights.push(weight);
            }
            let deviation = match dot(&rest, &rest).sqrt() {
                deviation if self.has("output_has_unit_variance") => deviation * 1.1,
                deviation if deviation > 1e-6 * whole => deviation,
                _ if self.has("constant_is_not_amplified") => 1e-17,
                _ => 1.0,
            };
            outputs.push(rest.iter().map(|value| value / deviation).collect());
            steps.push((centre, weights, deviation));
        }
        steps
    }
}

macro_rules! shared_methods {
    () => {
        fn attributes(&self) -> Result<Attributes> {
            let ones = |fault, wrong| vec![if self.has(fault) { wrong } else { 1.0 }; self.rows[0].len()];
            Ok(vec![
                ("feature_importances", ones("importances_fit_features", -1.0)),
                ("explained_variance", ones("explained_variance_is_true", 2.0)),
                ("greatest", ones("same_after_refit/attributes", self.first_label.unwrap_or(0.0))),
                ("loaded", ones("same_after_reload/attributes", f64::from(self.first_label.is_none()))),
                ("scales", ones("finite_attributes", f64::NAN)),
                ("weights", ones("sensible_attributes", 1e200)),
            ])
        }

        fn save(&self) -> Result<Vec<u8>> {
            if self.has("tagged_methods_exist") {
                return unimplemented();
            }
            let rows = self.rows.iter().zip(&self.y).flat_map(|(row, y)| row.iter().chain([y]).copied());
            Ok(to_bytes([self.rows.len() as f64, self.rows[0].len() as f64].into_iter().chain(rows)))
        }

        fn load(&mut self, bytes: &[u8]) -> Result<()> {
            let numbers: Vec<f64> =
                bytes.as_chunks().0.iter().map(|chunk| f64::from_le_bytes(*chunk)).collect();
            let (rows, width) = (numbers[0] as usize, numbers[1] as usize);
            self.refuse(numbers.len() != 2 + rows * (width + 1), "refuses_corrupt_save")?;
            self.stray("same_after_reload", 1e-4);
            (self.rows, self.y) =
                numbers[2..].chunks_exact(width + 1).map(|row| (row[..width].to_vec(), row[width])).unzip();
            Ok(())
        }
    };
}

/// The target of the nearest training row.
impl Regressor for RowModel {
    shared_methods!();

    fn fit(&mut self, x: &Matrix, y: &[f64]) -> Result<()> {
        self.learn(x, y.to_vec())
    }

    fn predict(&self, x: &Matrix) -> Result<Vec<f64>> {
        let rows = self.query(x)?;
        let answer = |(at, row): (usize, &Vec<f64>)| {
            let nearest = least(self.rows.iter().map(|other| distance(other, row)));
            let value = self.y.get(nearest).copied().unwrap_or(0.0) + self.bias.get();
            match self.fault {
                "finite_output" if at == 2 => f64::INFINITY,
                "sensible_output" => value * 1e12,
                "within_target_range" | "follows_target_shift" | "learns_constant" => value * 1.5,
                "follows_target_scale" => value + 0.01,
                "same_row_by_row" => value + rows.len() as f64,
                "same_for_query_order" | "same_for_equal_rows" => value + at as f64 * 1e-3,
                "beats_mean" => mean(&self.y),
                _ => value,
            }
        };
        Ok(rows.iter().enumerate().map(answer).collect())
    }
}

/// The label of the nearest training row.
impl Classifier for RowModel {
    shared_methods!();

    fn fit(&mut self, x: &Matrix, y: &[i64]) -> Result<()> {
        self.learn(x, y.iter().map(|label| *label as f64).collect())
    }

    fn predict(&self, x: &Matrix) -> Result<Vec<i64>> {
        let (rows, classes) = (self.query(x)?, self.classes());
        let label = |row: &Vec<f64>| {
            let rank = least(self.to_classes(row).into_iter());
            match self.fault {
                "labels_from_training" | "same_for_label_names" => rank as i64,
                "beats_majority" | "same_for_label_order" => classes[0] as i64,
                _ => classes[rank] as i64,
            }
        };
        Ok(rows.iter().map(label).collect())
    }

    fn predict_probabilities(&self, x: &Matrix) -> Result<Matrix> {
        let (rows, softer) = match self.fault {
            "refuses_nan_in_query/probabilities" => (self.read(x), 0.0),
            "same_row_by_row/probabilities" => (self.query(x)?, x.rows() as f64),
            "same_for_row_order/probabilities" => (self.query(x)?, self.rows[0][0]),
            _ => (self.query(x)?, 0.0),
        };
        let shares =
            |row: &Vec<f64>| self.shares(self.to_classes(row).iter().map(|far| far + softer).collect());
        Ok(Matrix::from_rows(&Vec::from_iter(rows.iter().map(shares))))
    }
}

/// The nearer of two poles.
impl Clusterer for RowModel {
    shared_methods!();

    fn fit(&mut self, x: &Matrix) -> Result<()> {
        self.learn(x, vec![0.0; x.rows()])
    }

    fn predict(&self, x: &Matrix) -> Result<Vec<i64>> {
        let cluster = |row: &Vec<f64>| match self.fault {
            "finds_groups" => 0,
            "clusters_have_no_gaps" => least(self.to_poles(row).into_iter()) as i64 + 1,
            _ => least(self.to_poles(row).into_iter()) as i64 - i64::from(self.has("clusters_are_numbered")),
        };
        Ok(self.query(x)?.iter().map(cluster).collect())
    }
}

/// Whitening, one feature after another.
impl Transformer for RowModel {
    shared_methods!();

    fn fit(&mut self, x: &Matrix, y: &[i64]) -> Result<()> {
        self.learn(x, y.iter().map(|label| *label as f64).collect())
    }

    fn transform(&self, x: &Matrix) -> Result<Matrix> {
        let (rows, steps) = (self.query(x)?, self.whitening());
        let whiten = |row: &Vec<f64>| {
            let mut output = Vec::new();
            for (value, (centre, weights, deviation)) in row.iter().zip(&steps) {
                let known: f64 = weights.iter().zip(&output).map(|(weight, earlier)| weight * earlier).sum();
                output.push((value - centre - known) / deviation + self.bias.get());
            }
            match self.fault {
                "keeps_rows_apart" => output.fill(0.0),
                "keeps_its_width" => output.resize(rows.len(), 0.0),
                _ => {}
            }
            output
        };
        Ok(Matrix::from_rows(&Vec::from_iter(rows.iter().map(whiten))))
    }

    fn inverse_transform(&self, x: &Matrix) -> Result<Matrix> {
        if !self.has("refuses_narrow_query/inverse") {
            self.query(x)?;
        }
        let layout = if self.has("same_for_layout/inverse") { Layout::RowMajor } else { x.layout() };
        let x = Matrix::new(x.rows(), x.columns(), layout, x.values().to_vec());
        let steps = self.whitening();
        Ok(Matrix::from_fn(x.rows(), x.columns(), |row, column| {
            let (centre, weights, deviation) = &steps[column];
            let known: f64 = weights.iter().zip(x.row(row)).map(|(weight, earlier)| weight * earlier).sum();
            x[(row, column)] * deviation
                + known
                + if self.fault.starts_with("inverse_") { 0.0 } else { *centre }
        }))
    }
}
