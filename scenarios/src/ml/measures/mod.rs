//! Metrics and distances: functions of two lists of numbers, which are not fitted.

mod distances;
mod metrics;

use super::checks::ensure;
use super::statistics::magnitude;
use crate::family::Family;
use crate::general::refusal;
use crate::kind::AnyKind;
use crate::{Adapter, ArgSets, Args, CallError, Check, Estimator, EstimatorBuilder, Instance, Kind, Method};
use crate::{Result, Scenario, ScenarioRecipe, Tag, Tier, Value, edition};

/// Scores answers against the truth. It needs edition 2.
pub trait Metric {
    /// The score: less is better, unless it is tagged `greater_is_better`. Labels come as whole numbers.
    fn score(&self, truth: &[f64], answers: &[f64]) -> Result<f64>;
}

/// Says how far apart two rows are. It needs edition 2.
pub trait Distance {
    /// The distance between them.
    fn distance(&self, a: &[f64], b: &[f64]) -> Result<f64>;
}

const TAGS: &[Tag] = &[
    Tag::ability("multiclass"),
    Tag::ability("labels").needs("labels"),
    Tag::estimator("positive_only").needs("positive"),
    Tag::estimator("single_precision").spared("offset"),
    Tag::estimator("any_lengths"),
    Tag::estimator("greater_is_better"),
    Tag::estimator("symmetric"),
    Tag::estimator("no_triangle"),
    Tag::estimator("shift_invariant"),
    Tag::estimator("scale_invariant"),
    Tag::scenario("positive"),
    Tag::scenario("offset"),
];

/// Both kinds have one method, of the arguments `a` and `b`.
macro_rules! measure {
    ($kind:ident, $name:ident, $method:ident) => {
        impl Kind for dyn $kind {
            const NAME: &'static str = stringify!($name);
            const TAGS: &'static [Tag] = TAGS;
            const DEFAULT_METHODS: &'static [&'static str] = &[stringify!($method)];
            const METHODS: &'static [Method<Self>] = &[(stringify!($method), |measure, args| {
                measure.$method(args.get::<Vec<f64>>("a")?, args.get::<Vec<f64>>("b")?).map(Value::new)
            })];
        }

        impl<F: Fn(&[f64], &[f64]) -> Result<f64>> $kind for Function<F> {
            fn $method(&self, a: &[f64], b: &[f64]) -> Result<f64> {
                self.0(a, b)
            }
        }

        impl Estimator {
            #[doc = concat!("Starts to describe a [`", stringify!($kind), "`].")]
            pub fn $name(name: &'static str) -> EstimatorBuilder<dyn $kind> {
                Estimator::of(name)
            }
        }

        impl Adapter<(), (), f64> {
            #[doc = concat!("A [`", stringify!($kind), "`].")]
            pub fn $name($method: impl Fn(&[f64], &[f64]) -> Result<f64> + 'static) -> Box<dyn $kind> {
                Box::new(Function($method))
            }
        }
    };
}

struct Function<F>(F);

measure!(Metric, metric, score);
measure!(Distance, distance, distance);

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

fn arguments(method: &'static str, a: Vec<f64>, b: Vec<f64>) -> ArgSets {
    ArgSets::new().with(method, Args::new().with("a", a).with("b", b))
}

/// A measure with a scenario's two lists, and its value for them.
struct Measured<'a> {
    instance: &'a mut Instance,
    args: Args,
    a: Vec<f64>,
    b: Vec<f64>,
    value: f64,
}

impl<'a> Measured<'a> {
    fn of(instance: &'a mut Instance, scenario: &Scenario) -> Result<Measured<'a>> {
        let args = scenario.args(instance.estimator().kind.default_methods[0], instance.estimator())?.clone();
        let (a, b) = (args.get::<Vec<f64>>("a")?.clone(), args.get::<Vec<f64>>("b")?.clone());
        let value = *scenario.run(instance)?.last()?;
        Ok(Measured { instance, args, a, b, value })
    }

    fn at(&mut self, a: &[f64], b: &[f64]) -> Result<f64, CallError> {
        let method = self.instance.estimator().kind.default_methods[0];
        self.instance.call(method, &Args::new().with("a", a.to_vec()).with("b", b.to_vec()))?.get().copied()
    }

    fn has(&self, tag: &str) -> bool {
        self.instance.estimator().has(tag)
    }

    /// How far rounding may move its value. A score near 0 is often a difference of numbers near 1.
    fn slack(&self) -> f64 {
        let tolerance =
            self.instance.estimator().tolerance.max(if self.has("single_precision") { 1e-3 } else { 0.0 });
        tolerance * magnitude(&[self.value]) + 1e-6 * tolerance
    }

    fn same(&self, change: &str, actual: f64) -> Result<()> {
        let expected = self.value;
        let near = actual == expected || (actual - expected).abs() <= self.slack();
        ensure!(near, "it should give {expected:?}, but gives {actual:?} {change}");
        Ok(())
    }

    fn same_after(&mut self, change: &str, with: impl Fn(&[f64]) -> Vec<f64>) -> Result<()> {
        let actual = self.at(&with(&self.a), &with(&self.b))?;
        self.same(change, actual)
    }
}

fn check(name: &'static str, property: &'static str, body: fn(&mut Measured<'_>) -> Result<()>) -> Check {
    Check::new(name, property, move |instance, scenario| body(&mut Measured::of(instance, scenario)?))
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
