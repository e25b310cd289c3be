//! A fitted model with its data and first answer: what nearly every check starts from.

use crosscheck::SeededRng;

use crate::error::Result;
use crate::estimator::Estimator;
use crate::evidence::brief;
use crate::instance::Instance;
use crate::ml::kinds::{Attributes, Forecaster, Interval, Transformer};
use crate::ml::matrix::Matrix;
use crate::ml::statistics::magnitude;
use crate::scenario::Scenario;
use crate::value::{Args, Value};

/// An optional method, after the tag that promises it.
pub(super) type Optional = (&'static str, &'static str);

pub(super) const PROBABILITIES: Optional = ("probabilities", "predict_probabilities");
pub(super) const INVERSE: Optional = ("inverse", "inverse_transform");
pub(super) const INTERVALS: Optional = ("intervals", "predict_interval");
pub(super) const IN_SAMPLE: Optional = ("in_sample", "predict_in_sample");
pub(super) const UPDATE: Optional = ("updatable", "update");
pub(super) const WEIGHTS: Optional = ("weighted", "fit_weighted");
pub(super) const BATCHES: Optional = ("incremental", "partial_fit");

pub(super) struct Trial<'a> {
    pub(super) model: &'a mut Instance,
    pub(super) fit: Args,
    pub(super) query: Args,
    /// `predict` or `transform`, unless a check has turned to another.
    pub(super) method: &'static str,
    /// The answer of `method` to `query`.
    pub(super) output: Matrix,
    pub(super) rng: SeededRng,
}

impl<'a> Trial<'a> {
    pub(super) fn start(model: &'a mut Instance, scenario: &Scenario) -> Result<Trial<'a>> {
        let fit = scenario.args("fit", model.estimator())?.clone();
        let query = scenario.args(main_method(model.estimator()), model.estimator())?.clone();
        model.call("fit", &fit)?;
        let output = ask(model, &query)?;
        // Not the model's own seed, lest a shuffle here undo one of its own.
        let rng = SeededRng::new(!model.seed());
        Ok(Trial { method: main_method(model.estimator()), model, fit, query, output, rng })
    }

    /// Tests a property of the main method, and then of each of `others` that the model has.
    pub(super) fn each_method(
        &mut self,
        others: &[Optional],
        property: impl Fn(&mut Trial<'_>) -> Result<()>,
    ) -> Result<()> {
        property(self)?;
        for &(tag, method) in others {
            // A method that fails on the plain query is for its own check to report.
            let query = self.query_for(method);
            let Some(Ok(answer)) = self.has(tag).then(|| self.model.call(method, &query)) else { continue };
            let (fit, output, rng) = (self.fit.clone(), as_matrix(&answer)?, self.rng.clone());
            let mut trial = Trial { model: self.model, fit, query, method, output, rng };
            property(&mut trial).map_err(|evidence| format!("in `{method}`, {evidence}"))?;
        }
        Ok(())
    }

    /// Tests a property of queries on each method that takes rows.
    pub(super) fn each_query(&mut self, property: impl Fn(&mut Trial<'_>) -> Result<()>) -> Result<()> {
        self.each_method(&[PROBABILITIES, INVERSE], property)
    }

    /// The arguments that ask a method about the query: the inverse is asked about the output.
    pub(super) fn query_for(&self, method: &str) -> Args {
        let query = self.query.clone();
        if method == INVERSE.1 { query.with("x", self.output.clone()) } else { query }
    }

    pub(super) fn estimator(&self) -> &Estimator {
        self.model.estimator()
    }

    pub(super) fn has(&self, tag: &str) -> bool {
        self.estimator().has(tag)
    }

    /// As [`has`](Trial::has), for a tag of edition 2.
    pub(super) fn has_second(&self, tag: &str) -> bool {
        self.estimator().has_second(tag)
    }

    /// Whether the model has an optional method, and that should give the same answer each time.
    pub(super) fn repeats(&self, method: Optional) -> bool {
        let drawn = self.has_second("simulated_intervals") || self.has_second("unseeded");
        self.has(method.0) && !(method == INTERVALS && drawn)
    }

    pub(super) fn is_forecaster(&self) -> bool {
        self.estimator().is::<dyn Forecaster>()
    }

    /// The training rows.
    pub(super) fn x(&self) -> Result<Matrix> {
        Ok(self.fit.get::<Matrix>("x")?.clone())
    }

    /// The rows that are asked about.
    pub(super) fn query_x(&self) -> Result<Matrix> {
        Ok(self.query.get::<Matrix>("x")?.clone())
    }

    /// The training targets of a regressor or forecaster.
    pub(super) fn y(&self) -> Result<Vec<f64>> {
        Ok(self.fit.get::<Vec<f64>>("y")?.clone())
    }

    pub(super) fn labels(&self) -> Result<Vec<i64>> {
        Ok(self.fit.get::<Vec<i64>>("y")?.clone())
    }

    /// The distinct training labels, in ascending order.
    pub(super) fn classes(&self) -> Result<Vec<i64>> {
        let mut classes = self.labels()?;
        classes.sort_unstable();
        classes.dedup();
        Ok(classes)
    }

    pub(super) fn horizon(&self) -> Result<usize> {
        Ok(*self.query.get("horizon")?)
    }

    /// The greatest magnitude in the features and numeric targets.
    pub(super) fn input_size(&self) -> f64 {
        let features = [&self.fit, &self.query]
            .map(|args| args.get::<Matrix>("x").map_or(0.0, |x| magnitude(x.values())));
        magnitude(&[features[0], features[1], self.y().map_or(0.0, |y| magnitude(&y))])
    }

    pub(super) fn attributes(&mut self) -> Result<Attributes> {
        Ok(self.model.call("attributes", &self.fit)?.get::<Attributes>()?.clone())
    }

    /// The fitted model's answer to `query` through another method.
    pub(super) fn answer(&mut self, method: &str) -> Result<Matrix> {
        as_matrix(&self.model.call(method, &self.query_for(method))?)
    }

    /// The fitted model's answer for other rows.
    pub(super) fn ask_about(&mut self, x: Matrix) -> Result<Matrix> {
        as_matrix(&self.model.call(self.method, &self.query.clone().with("x", x))?)
    }

    /// The answer of a new instance with the same seed, on other data.
    pub(super) fn rerun(&self, fit: &Args, query: &Args) -> Result<Matrix> {
        let mut other = self.model.fresh();
        other.call("fit", fit)?;
        as_matrix(&other.call(self.method, query)?)
    }

    /// The same, with one change to both the training rows and the query.
    pub(super) fn rerun_with_x(&self, change: impl Fn(&Matrix) -> Matrix) -> Result<Matrix> {
        let fit = self.fit.clone().with("x", change(&self.x()?));
        self.rerun(&fit, &self.query.clone().with("x", change(&self.query_x()?)))
    }

    /// A random order of `count` things that is not the one they have, if there is another.
    pub(super) fn shuffled(&mut self, count: usize) -> Vec<usize> {
        let mut order = Vec::from_iter(0..count);
        self.rng.shuffle(&mut order);
        if order.is_sorted() {
            order.reverse();
        }
        order
    }

    /// Names a place in an answer to `query`, with the input that led to it.
    pub(super) fn place(&self, answer: &Matrix, (row, column): (usize, usize)) -> String {
        let column = if answer.columns() > 1 { format!(", column {column}") } else { String::new() };
        match self.query.get::<Matrix>("x") {
            _ if self.is_forecaster() => format!("step {}{column}", row + 1),
            Ok(x) if row < x.rows() => format!("row {row} {}{column}", brief(&x.row(row))),
            _ => format!("row {row}{column}"),
        }
    }
}

pub(super) fn main_method(estimator: &Estimator) -> &'static str {
    if estimator.is::<dyn Transformer>() { "transform" } else { "predict" }
}

pub(super) fn ask(model: &mut Instance, query: &Args) -> Result<Matrix> {
    as_matrix(&model.call(main_method(model.estimator()), query)?)
}

/// Any answer as a matrix, so that one comparison serves every kind.
pub(super) fn as_matrix(value: &Value) -> Result<Matrix> {
    if let Ok(numbers) = value.get::<Vec<f64>>() {
        Ok(Matrix::from_column(numbers.clone()))
    } else if let Ok(labels) = value.get::<Vec<i64>>() {
        Ok(Matrix::from_column(labels.iter().map(|label| *label as f64).collect()))
    } else if let Ok(Interval { lower, upper }) = value.get() {
        let bound = |step: usize, side: usize| [lower, upper][side].get(step).copied().unwrap_or(f64::NAN);
        Ok(Matrix::from_fn(lower.len().max(upper.len()), 2, bound))
    } else {
        Ok(value.get::<Matrix>()?.clone())
    }
}

/// The arguments with only these rows of `x` and `y`, in this order.
pub(super) fn select_rows(args: &Args, rows: &[usize]) -> Args {
    fn pick<T: Copy>(values: &[T], rows: &[usize]) -> Vec<T> {
        rows.iter().map(|row| values[*row]).collect()
    }
    let mut selected = args.clone();
    if let Ok(x) = args.get::<Matrix>("x") {
        selected = selected.with("x", x.select_rows(rows));
    }
    if let Ok(y) = args.get::<Matrix>("y") {
        selected = selected.with("y", y.select_rows(rows));
    }
    match (args.get::<Vec<f64>>("y"), args.get::<Vec<i64>>("y")) {
        (Ok(targets), _) => selected.with("y", pick(targets, rows)),
        (_, Ok(labels)) => selected.with("y", pick(labels, rows)),
        _ => selected,
    }
}
