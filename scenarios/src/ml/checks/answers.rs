//! Everything that a fitted model will say, to be held against what it or another says later.

use super::agreement::is_near;
use super::trial::{IN_SAMPLE, INTERVALS, INVERSE, PROBABILITIES, Trial, as_matrix, ask};
use crate::error::Result;
use crate::evidence::ensure;
use crate::instance::Instance;
use crate::ml::kinds::Attributes;
use crate::ml::matrix::Matrix;

/// The answers of the optional methods that a model has. One that fails is for its own check to report.
pub(super) struct Answers {
    methods: Vec<(&'static str, Matrix)>,
    attributes: Option<Attributes>,
}

impl Answers {
    pub(super) fn of(trial: &mut Trial<'_>) -> Answers {
        let attributes = trial.attributes().ok();
        let answer = |(tag, method)| {
            trial.repeats((tag, method)).then(|| Some((method, trial.answer(method).ok()?)))?
        };
        let methods = [PROBABILITIES, INVERSE, INTERVALS, IN_SAMPLE].into_iter().filter_map(answer).collect();
        Answers { methods, attributes }
    }

    /// Asks `other`, or else the trial's own model, for the main answer and for each of these.
    pub(super) fn compare(
        &self,
        trial: &mut Trial<'_>,
        change: &str,
        other: Option<&mut Instance>,
    ) -> Result<()> {
        let queries: Vec<_> =
            self.methods.iter().map(|(method, _)| (*method, trial.query_for(method))).collect();
        let model = other.unwrap_or(trial.model);
        let main = ask(model, &trial.query)?;
        let answers = queries.iter().map(|(method, query)| as_matrix(&model.call(method, query)?));
        let answers: Vec<Matrix> = answers.collect::<Result<_>>()?;
        let attributes =
            self.attributes.as_ref().map(|_| model.call("attributes", &trial.fit)).transpose()?;
        trial.identical(change, &main)?;
        for ((method, expected), actual) in self.methods.iter().zip(answers) {
            trial.within(
                &format!("from `{method}` {change}"),
                &actual,
                expected,
                trial.slack(expected.values(), 0.0),
            )?;
        }
        match self.attributes.as_ref().zip(attributes) {
            Some((expected, actual)) => same_attributes(trial, change, actual.get()?, expected),
            None => Ok(()),
        }
    }
}

fn same_attributes(
    trial: &Trial<'_>,
    change: &str,
    actual: &Attributes,
    expected: &Attributes,
) -> Result<()> {
    let sizes = |all: &Attributes| Vec::from_iter(all.iter().map(|(name, values)| (*name, values.len())));
    let (before, after) = (sizes(expected), sizes(actual));
    ensure!(before == after, "the attributes and their lengths were {before:?}, but are {after:?} {change}");
    for ((name, expected), (_, actual)) in expected.iter().zip(actual) {
        let slack = trial.slack(expected, 0.0);
        for (at, (expected, actual)) in expected.iter().zip(actual).enumerate() {
            ensure!(
                is_near(*actual, *expected, slack),
                "`{name}[{at}]` was {expected:?}, but is {actual:?} {change}"
            );
        }
    }
    Ok(())
}
