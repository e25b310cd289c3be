//! The checks that hold for an estimator of any kind, a user's own included.

use crate::{CallError, Check, Instance, Result, Scenario, Tier, Value, ml};

pub(crate) const SCENARIO_RUNS: &str = "scenario_runs";

pub(crate) fn checks() -> Vec<Check> {
    vec![
        Check::new(SCENARIO_RUNS, "every call of an applicable scenario succeeds", |instance, scenario| {
            Ok(scenario.run(instance).map(drop)?)
        })
        .shrinking(),
        Check::new(
            "same_for_same_seed",
            "the same seed and calls give the same outputs, ties included",
            same_for_same_seed,
        ),
        Check::new(
            "refuses_inapplicable",
            "a scenario that the tags rule out gives an error",
            |instance, scenario| {
                let outputs = scenario.run(instance);
                refusal(
                    "the scenario",
                    outputs.map(|outputs| outputs.all().last().expect("one call").clone()),
                )
            },
        )
        .in_tier(Tier::InvalidInput)
        .on_inapplicable(),
    ]
}

fn same_for_same_seed(instance: &mut Instance, scenario: &Scenario) -> Result<()> {
    if ml::is_ml(instance.estimator()) {
        return ml::checks::same_for_same_seed(instance, scenario);
    }
    let expected = scenario.run(instance)?;
    for _ in 0..8 {
        let actual = scenario.run(&mut instance.fresh())?;
        for (call, (actual, expected)) in actual.all().iter().zip(expected.all()).enumerate() {
            // NaN is not equal to itself, but prints the same.
            if actual != expected && format!("{actual:?}") != format!("{expected:?}") {
                let (actual, expected) = (brief(actual), brief(expected));
                return Err(format!("call {call} gave {expected}, and on a new instance {actual}").into());
            }
        }
    }
    Ok(())
}

/// Succeeds if the outcome of giving `input` is the estimator's own error, and that error says something.
pub(crate) fn refusal(input: &str, outcome: Result<Value, CallError>) -> Result<()> {
    let evidence = match outcome {
        Err(CallError::Refused { message, .. }) if is_informative(&message) => return Ok(()),
        Err(CallError::Refused { method, message }) => {
            format!("the error of `{method}` says only {message:?}")
        }
        Err(other) => other.to_string(),
        Ok(output) if output.get::<()>().is_ok() => "there was no error".to_owned(),
        Ok(output) => format!("there was no error, but the answer {}", brief(&output)),
    };
    Err(format!("given {input}, {evidence}").into())
}

fn is_informative(message: &str) -> bool {
    const EMPTY_WORDS: [&str; 9] =
        ["an", "err", "error", "fail", "failed", "failure", "none", "occurred", "unknown"];
    let mut words = message.split(|letter: char| !letter.is_alphabetic());
    words.any(|word| word.chars().count() > 1 && !EMPTY_WORDS.contains(&word.to_lowercase().as_str()))
}

/// The start of a value, short enough for one line.
pub(crate) fn brief(value: &impl std::fmt::Debug) -> String {
    let text = format!("{value:?}");
    match text.char_indices().nth(120) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}
