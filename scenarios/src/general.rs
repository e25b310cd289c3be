//! The checks that hold for an estimator of any kind, a user's own included.

use crate::check::{Check, Tier};
use crate::error::{CallError, Result};
use crate::estimator::{InstanceRecipe, Role};
use crate::evidence::refusal;
use crate::instance::Instance;
use crate::scenario::Scenario;
use crate::value::Value;
use crate::{edition, family};

pub(crate) const SCENARIO_RUNS: &str = "scenario_runs";

/// Finds the instance that an `agrees_with` names.
type FindPeer = fn(&str) -> &'static InstanceRecipe;

pub(crate) fn checks(find_peer: FindPeer) -> Vec<Check> {
    let first = vec![
        Check::new(SCENARIO_RUNS, "every call of an applicable scenario succeeds", |instance, scenario| {
            Ok(scenario.run(instance).map(drop)?)
        })
        .also_reserved()
        .shrinking(|estimator, scenario, evidence, fails| {
            family::of(&estimator.kind).smallest(estimator, scenario, evidence, fails)
        }),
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
    [first, edition::since_second(|| second_checks(find_peer))].concat()
}

fn second_checks(find_peer: FindPeer) -> Vec<Check> {
    let same_as_peer =
        move |instance: &mut Instance, scenario: &Scenario| same_as_peers(instance, scenario, find_peer);
    vec![
        Check::new("same_as_peer", "implementations of one algorithm give the same answers", same_as_peer)
            .also_reserved()
            .when(move |estimator, scenario| {
                estimator.peers.iter().any(|peer| scenario.is_applicable(find_peer(peer).estimator()))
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

fn same_as_peers(instance: &mut Instance, scenario: &Scenario, find_peer: FindPeer) -> Result<()> {
    let (estimator, seed) = (instance.estimator(), instance.seed());
    let peers = estimator.peers.iter().map(|peer| find_peer(peer));
    peers.filter(|peer| scenario.is_applicable(peer.estimator())).try_for_each(|peer| {
        family::of(&estimator.kind).same_as(&mut instance.fresh(), &mut peer.build(seed), scenario)
    })
}
