//! The checks that hold for an estimator of any kind, a user's own included.

use crate::estimator::Role;
use crate::registry::registry;
use crate::{CallError, Check, Instance, Result, Scenario, Tag, Tier, Value, edition, family};

pub(crate) const SCENARIO_RUNS: &str = "scenario_runs";

/// The tags that edition 2 gives to every kind.
pub(crate) const SECOND_TAGS: &[Tag] = &[Tag::estimator("unseeded")];

pub(crate) fn checks() -> Vec<Check> {
    let first = vec![
        Check::new(SCENARIO_RUNS, "every call of an applicable scenario succeeds", |instance, scenario| {
            Ok(scenario.run(instance).map(drop)?)
        })
        .also_reserved()
        .shrinking(),
        Check::new(
            "same_for_same_seed",
            "the same seed and calls give the same outputs, ties included",
            |instance, scenario| {
                family::of(&instance.estimator().kind).same_for_same_seed(instance, scenario)
            },
        )
        .excused_by("unseeded"),
        Check::new(
            "refuses_inapplicable",
            "a scenario that the tags rule out gives an error",
            |instance, scenario| refusal("the scenario", last_output(instance, scenario)),
        )
        .in_tier(Tier::InvalidInput)
        .on_inapplicable(),
    ];
    [first, edition::since_second(second_checks)].concat()
}

fn second_checks() -> Vec<Check> {
    vec![
        Check::new("same_as_peer", "implementations of one algorithm give the same answers", same_as_peer)
            .also_reserved()
            .when(|estimator, scenario| {
                estimator.peers.iter().any(|peer| scenario.is_applicable(registry().peer(peer).estimator()))
            }),
        Check::new(
            "handles_parameter",
            "a parameter at the edge of its range gives an answer or an error",
            |instance, scenario| {
                family::of(&instance.estimator().kind).answers_or_refuses("that value", instance, scenario)
            },
        )
        .for_role(Role::EdgeParameter)
        .once(),
        Check::new(
            "refuses_parameter",
            "a parameter outside its range gives an error",
            |instance, scenario| refusal("that value", last_output(instance, scenario)),
        )
        .for_role(Role::BadParameter)
        .in_tier(Tier::InvalidInput)
        .once(),
    ]
}

fn last_output(instance: &mut Instance, scenario: &Scenario) -> Result<Value, CallError> {
    scenario.run(instance).map(|outputs| outputs.all().last().expect("one call").clone())
}

fn same_as_peer(instance: &mut Instance, scenario: &Scenario) -> Result<()> {
    let (estimator, seed) = (instance.estimator(), instance.seed());
    let peers = estimator.peers.iter().map(|peer| registry().peer(peer));
    peers.filter(|peer| scenario.is_applicable(peer.estimator())).try_for_each(|peer| {
        family::of(&estimator.kind).same_as(&mut instance.fresh(), &mut peer.build(seed), scenario)
    })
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
