//! Cuts a failing scenario down to the few rows and features that still fail in the same way.

use std::collections::BTreeSet;

use super::trial::select_rows;
use crate::check::Fails;
use crate::estimator::Estimator;
use crate::ml::kinds::{Classifier, Forecaster};
use crate::ml::matrix::Matrix;
use crate::scenario::Scenario;
use crate::value::{ArgSets, Args};

/// Each try is a fit, and a suite may expect hundreds of failures.
const MOST_TRIES: usize = 40;
/// More numbers than this are not worth reading.
const MOST_SHOWN: usize = 40;

/// The smallest input found on which `fails` gives evidence like `evidence`, in words, and that evidence.
pub(crate) fn smallest(
    estimator: &Estimator,
    scenario: &Scenario,
    evidence: &str,
    fails: Fails<'_>,
) -> Option<(String, String)> {
    if estimator.is::<dyn Forecaster>() {
        return None;
    }
    let args = |key| scenario.args(key, estimator).ok().cloned();
    let mut input = Input { fit: args("fit")?, query: args("predict")? };
    let (mut evidence, mut tries) = (evidence.to_owned(), 0);
    let axes = [Axis::QueryRows, Axis::Rows, Axis::Features, Axis::Rows];
    for axis in axes.into_iter().skip(usize::from(estimator.has("transductive"))) {
        let (mut width, mut start) = (input.length(axis)?.div_ceil(2), 0);
        while width > 0 && tries < MOST_TRIES {
            let length = input.length(axis)?;
            if start >= length {
                (width, start) = (width / 2, 0);
                continue;
            }
            let kept = Vec::from_iter((0..start).chain(start + width..length));
            let found =
                input.keeping(axis, &kept).filter(|less| less.suits(&input, estimator)).and_then(|less| {
                    tries += 1;
                    let data =
                        ArgSets::new().with("fit", less.fit.clone()).with("predict", less.query.clone());
                    Some((
                        fails(&scenario.with_data(data)).filter(|new| wording(new) == wording(&evidence))?,
                        less,
                    ))
                });
            match found {
                Some(less) => (evidence, input) = less,
                None => start += width,
            }
        }
    }
    Some((input.describe(estimator)?, evidence))
}

/// Evidence without its numbers, which change with the data.
fn wording(evidence: &str) -> Vec<&str> {
    evidence.split(|letter: char| !letter.is_alphabetic()).filter(|word| word.len() > 1).collect()
}

#[derive(Clone, Copy)]
enum Axis {
    QueryRows,
    Rows,
    Features,
}

struct Input {
    fit: Args,
    query: Args,
}

impl Input {
    fn matrices(&self) -> Option<(&Matrix, &Matrix)> {
        self.fit.get("x").ok().zip(self.query.get("x").ok())
    }

    fn length(&self, axis: Axis) -> Option<usize> {
        let (x, query) = self.matrices()?;
        Some(match axis {
            Axis::QueryRows => query.rows(),
            Axis::Rows => x.rows(),
            Axis::Features => x.columns(),
        })
    }

    fn keeping(&self, axis: Axis, kept: &[usize]) -> Option<Input> {
        let ((x, asked), fit, query) = (self.matrices()?, self.fit.clone(), self.query.clone());
        match axis {
            _ if kept.is_empty() || x.columns() != asked.columns() => None,
            Axis::QueryRows => Some(Input { fit, query: query.with("x", asked.select_rows(kept)) }),
            Axis::Rows => Some(Input { fit: select_rows(&fit, kept), query }),
            Axis::Features => Some(Input {
                fit: fit.with("x", x.select_columns(kept)),
                query: query.with("x", asked.select_columns(kept)),
            }),
        }
    }

    /// Whether it is as valid an input as `whole` was: a failure on any other would prove nothing.
    fn suits(&self, whole: &Input, estimator: &Estimator) -> bool {
        let (Some((x, _)), Some((before, _))) = (self.matrices(), whole.matrices()) else { return false };
        let classes =
            |input: &Input| input.fit.get::<Vec<i64>>("y").map_or(0, |y| BTreeSet::from_iter(y).len());
        let least_rows = if estimator.has("many_rows_only") { 16 } else { (2 * classes(whole)).max(4) };
        x.rows() >= least_rows.min(before.rows())
            && classes(self) == classes(whole)
            && (x.rows() > x.columns() || before.rows() <= before.columns())
            && (x.columns() > 1 || !estimator.has("several_features_only"))
    }

    fn describe(&self, estimator: &Estimator) -> Option<String> {
        let (x, query) = self.matrices()?;
        if x.values().len() > MOST_SHOWN {
            return Some(format!("{} training rows of {} features", x.rows(), x.columns()));
        }
        let mut text = format!("x = {x:?}");
        if let Ok(targets) = self.fit.get::<Vec<f64>>("y") {
            text += &format!("\ny = {targets:?}");
        } else if let Ok(targets) = self.fit.get::<Matrix>("y") {
            text += &format!("\ny = {targets:?}");
        } else if estimator.is::<dyn Classifier>() || estimator.has("supervised") {
            text += &format!("\ny = {:?}", self.fit.get::<Vec<i64>>("y").ok()?);
        }
        if !estimator.has("transductive") && query.values().len() <= MOST_SHOWN {
            text += &format!("\nquery = {query:?}");
        }
        Some(text)
    }
}
