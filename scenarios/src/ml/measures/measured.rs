//! What the checks of metrics and distances start from.

use crate::check::Check;
use crate::error::{CallError, Result};
use crate::evidence::ensure;
use crate::instance::Instance;
use crate::ml::statistics::magnitude;
use crate::scenario::Scenario;
use crate::value::{ArgSets, Args};

pub(super) fn arguments(method: &'static str, a: Vec<f64>, b: Vec<f64>) -> ArgSets {
    ArgSets::new().with(method, Args::new().with("a", a).with("b", b))
}

/// A measure with a scenario's two lists, and its value for them.
pub(super) struct Measured<'a> {
    pub(super) instance: &'a mut Instance,
    pub(super) args: Args,
    pub(super) a: Vec<f64>,
    pub(super) b: Vec<f64>,
    pub(super) value: f64,
}

impl<'a> Measured<'a> {
    pub(super) fn of(instance: &'a mut Instance, scenario: &Scenario) -> Result<Measured<'a>> {
        let args = scenario.args(instance.estimator().kind.default_methods[0], instance.estimator())?.clone();
        let (a, b) = (args.get::<Vec<f64>>("a")?.clone(), args.get::<Vec<f64>>("b")?.clone());
        let value = *scenario.run(instance)?.last()?;
        Ok(Measured { instance, args, a, b, value })
    }

    pub(super) fn at(&mut self, a: &[f64], b: &[f64]) -> Result<f64, CallError> {
        let method = self.instance.estimator().kind.default_methods[0];
        self.instance.call(method, &Args::new().with("a", a.to_vec()).with("b", b.to_vec()))?.get().copied()
    }

    pub(super) fn has(&self, tag: &str) -> bool {
        self.instance.estimator().has(tag)
    }

    /// How far rounding may move its value. A score near 0 is often a difference of numbers near 1.
    pub(super) fn slack(&self) -> f64 {
        let tolerance =
            self.instance.estimator().tolerance.max(if self.has("single_precision") { 1e-3 } else { 0.0 });
        tolerance * magnitude(&[self.value]) + 1e-6 * tolerance
    }

    pub(super) fn same(&self, change: &str, actual: f64) -> Result<()> {
        let expected = self.value;
        let near = actual == expected || (actual - expected).abs() <= self.slack();
        ensure!(near, "it should give {expected:?}, but gives {actual:?} {change}");
        Ok(())
    }

    pub(super) fn same_after(&mut self, change: &str, with: impl Fn(&[f64]) -> Vec<f64>) -> Result<()> {
        let actual = self.at(&with(&self.a), &with(&self.b))?;
        self.same(change, actual)
    }
}

pub(super) fn check(
    name: &'static str,
    property: &'static str,
    body: fn(&mut Measured<'_>) -> Result<()>,
) -> Check {
    Check::new(name, property, move |instance, scenario| body(&mut Measured::of(instance, scenario)?))
}
