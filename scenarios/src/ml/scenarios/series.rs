//! The scenarios of forecasters.

use std::f64::consts::TAU;

use crosscheck::SeededRng;

use super::real;
use crate::ml::kinds::Forecaster;
use crate::ml::matrix::Matrix;
use crate::scenario::{Scenario, ScenarioRecipe};
use crate::value::{ArgSets, Args};

/// A series whose last `horizon` steps are held back.
pub(super) struct Series {
    pub(super) y: Vec<f64>,
    pub(super) period: usize,
    pub(super) horizon: usize,
    pub(super) x: Option<Matrix>,
}

impl Series {
    /// `length` steps of `value(step)` with a little noise, and four more to forecast.
    fn of(rng: &mut SeededRng, length: usize, value: impl Fn(f64) -> f64) -> Series {
        let y = (0..length + 4).map(|step| value(step as f64) + rng.uniform(-0.3, 0.3)).collect();
        Series { y, period: 1, horizon: 4, x: None }
    }

    fn trend(rng: &mut SeededRng) -> Series {
        Series::of(rng, 24, |step| 10.0 + step)
    }

    fn map(mut self, mut change: impl FnMut(usize, f64) -> f64) -> Series {
        self.y.iter_mut().enumerate().for_each(|(step, value)| *value = change(step, *value));
        self
    }

    pub(super) fn args(self, horizon_early: bool) -> ArgSets {
        let end = self.y.len() - self.horizon;
        let mut fit = Args::new().with("y", self.y[..end].to_vec()).with("period", self.period);
        let mut predict = Args::new().with("horizon", self.horizon).with("truth", self.y[end..].to_vec());
        if horizon_early {
            fit = fit.with("horizon", self.horizon);
        }
        if let Some(x) = self.x {
            fit = fit.with("x", x.select_rows(&Vec::from_iter(0..end)));
            predict = predict.with("x", x.select_rows(&Vec::from_iter(end..x.rows())));
        }
        ArgSets::new().with("fit", fit).with("predict", predict)
    }
}

/// A name, tags separated by spaces, and the data.
type Recipe = (&'static str, &'static str, fn(&mut SeededRng) -> Series);

const RECIPES: &[Recipe] = &[
    ("trend", "easy positive", Series::trend),
    ("seasonal", "positive periodic", |rng| Series {
        period: 4,
        ..Series::of(rng, 26, |step| 20.0 + 5.0 * (TAU * step / 4.0 + 0.5).sin())
    }),
    ("growth", "easy positive", |rng| Series::of(rng, 20, |step| 10.0 * 1.12_f64.powf(step))),
    ("noise", "positive", |rng| Series::of(rng, 24, |_| 5.0)),
    ("level_shift", "positive", |rng| Series::of(rng, 24, |step| if step < 15.0 { 10.0 } else { 30.0 })),
    ("short_series", "positive few_rows", |rng| Series::of(rng, 4, |step| 10.0 + step)),
    ("constant_series", "positive constant constant_target", |rng| Series::trend(rng).map(|_, _| 0.1)),
    ("negative_series", "easy negative negative_target", |rng| Series::of(rng, 24, |step| 8.0 - step)),
    ("intermittent", "integers ties negative_target", |rng| {
        Series::trend(rng).map(|step, _| if step % 3 == 1 { 1.0 + rng.below(5) as f64 } else { 0.0 })
    }),
    ("offset_series", "positive offset", |rng| Series::trend(rng).map(|_, value| value + 1e8)),
    ("one_step", "positive", |rng| Series { horizon: 1, ..Series::trend(rng) }),
    ("long_horizon", "positive", |rng| Series { horizon: 30, ..Series::of(rng, 46, |step| 10.0 + step) }),
    ("horizon_late", "easy positive horizon_late", Series::trend),
    ("exogenous", "positive exogenous", |rng| {
        let x = Matrix::from_fn(28, 1, |step, _| (step % 2) as f64 * 6.0 + rng.uniform(0.0, 4.0));
        let series = Series::of(rng, 24, |step| 10.0 + 2.0 * x[(step as usize, 0)]);
        Series { x: Some(x), ..series }
    }),
    ("gaps", "positive missing_values", |rng| {
        Series::trend(rng).map(|step, value| if step == 5 || step == 11 { f64::NAN } else { value })
    }),
    ("airline", "real positive", |rng| Series { y: real::airline(rng), period: 12, horizon: 6, x: None }),
];

pub(super) fn all() -> Vec<ScenarioRecipe> {
    let recipe = |&(name, tags, series): &Recipe| {
        let early = !tags.contains("horizon_late");
        Scenario::of::<dyn Forecaster>(name, move |rng| series(rng).args(early)).tags(tags.split(' '))
    };
    RECIPES.iter().map(recipe).collect()
}
