//! Metrics and distances: functions of two lists of numbers, which are not fitted.

mod distances;
pub(crate) mod kinds;
mod measured;
mod metrics;

use self::measured::{Measured, check};
use crate::any_kind::AnyKind;
use crate::check::{Check, Tier};
use crate::edition;
use crate::error::{CallError, Result};
use crate::estimator::Estimator;
use crate::evidence::{ensure, refusal};
use crate::family::Family;
use crate::instance::Instance;
use crate::ml::measures::kinds::{Distance, Metric};
use crate::scenario::{Scenario, ScenarioRecipe};
use crate::value::Value;

pub(crate) struct Measures;

impl Family for Measures {
    fn has_kind(&self, kind: &AnyKind) -> bool {
        kind.is::<dyn Metric>() || kind.is::<dyn Distance>()
    }

    fn scenarios(&self) -> Vec<ScenarioRecipe> {
        let all = edition::since_second(|| [metrics::scenarios(), distances::scenarios()].concat());
        // These are numbers like any others, so a measure that is not meant for them need not refuse them.
        all.into_iter().map(ScenarioRecipe::never_refused).collect()
    }

    fn checks(&self) -> Vec<Check> {
        edition::since_second(|| [shared_checks(), metrics::checks(), distances::checks()].concat())
    }

    fn validate(&self, _estimator: &Estimator) -> Result<(), String> {
        if edition::is_second() { Ok(()) } else { Err(format!("its kind {}", edition::ADVICE)) }
    }

    fn same_as(&self, instance: &mut Instance, peer: &mut Instance, scenario: &Scenario) -> Result<()> {
        let (own, change) = (Measured::of(instance, scenario)?, format!("in {}", peer.name()));
        let other = Measured::of(peer, scenario).map_err(|error| format!("{change}, {error}"))?;
        own.same(&change, other.value).or_else(|error| other.same(&change, own.value).map_err(|_| error))
    }

    fn answers_or_refuses(&self, input: &str, instance: &mut Instance, scenario: &Scenario) -> Result<()> {
        usable(input, scenario.run(instance).and_then(|outputs| outputs.last().copied()))
    }
}

fn usable(input: &str, outcome: Result<f64, CallError>) -> Result<()> {
    match outcome {
        Ok(value) if value.is_finite() => Ok(()),
        Ok(value) => Err(format!("given {input}, there was no error, but the answer {value:?}").into()),
        Err(error) => refusal(input, Err(error)),
    }
}

fn shared_checks() -> Vec<Check> {
    let checks = [
        check("finite_measure", "valid input gives a finite value", |measured| {
            ensure!(measured.value.is_finite(), "it gives {:?}", measured.value);
            Ok(())
        }),
        check("same_both_ways", "the two arguments can be swapped", |measured| {
            let actual = measured.at(&measured.b.clone(), &measured.a.clone())?;
            measured.same("with its arguments swapped", actual)
        })
        .when(|estimator, _| estimator.is::<dyn Distance>() || estimator.tags.contains(&"symmetric")),
        check("same_for_shifted_values", "adding a constant to both arguments changes nothing", |measured| {
            measured.same_after("with 16 added to every value", |all| {
                all.iter().map(|value| value + 16.0).collect()
            })
        })
        .needs("shift_invariant")
        .unless("labels"),
        check("same_for_scaled_values", "the unit of the arguments does not matter", |measured| {
            [1024.0, 1.0 / 1024.0].into_iter().try_for_each(|factor| {
                let change = format!("with every value times {factor}");
                measured.same_after(&change, |all| all.iter().map(|value| value * factor).collect())
            })
        })
        .needs("scale_invariant")
        .unless("labels"),
        check("handles_one_value", "lists of one value give an answer or an error", |measured| {
            let (a, b) = (measured.a[0], measured.b[0]);
            usable(&format!("[{a:?}] and [{b:?}]"), measured.at(&[a], &[b]))
        })
        .once(),
        check(
            "handles_equal_values",
            "lists of one value throughout give an answer or an error",
            |measured| {
                [1.0, 0.0].into_iter().take(if measured.has("positive_only") { 1 } else { 2 }).try_for_each(
                    |value| {
                        usable(
                            &format!("two lists of three times {value}"),
                            measured.at(&[value; 3], &[value; 3]),
                        )
                    },
                )
            },
        )
        .once(),
        check("refuses_unequal_lengths", "lists of unequal lengths give an error", |measured| {
            let (a, b) = (measured.a.clone(), measured.b.clone());
            refusal("a shorter second list", measured.at(&a, &b[1..]).map(Value::new))?;
            refusal("a shorter first list", measured.at(&a[1..], &b).map(Value::new))
        })
        .unless("any_lengths")
        .in_tier(Tier::InvalidInput)
        .once(),
    ];
    checks.map(|check| check.kind::<dyn Metric>().kind::<dyn Distance>()).into()
}
