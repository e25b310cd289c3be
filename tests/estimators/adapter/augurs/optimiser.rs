//! Prophet leaves its posterior's mode to a plug-in. augurs's own need Stan or a WebAssembly runtime, so this
//! one stands in, for a linear trend with additive features.

use augurs::prophet::optimizer::{Data, Error, InitialParams, OptimizeOpts, OptimizedParams, Optimizer};

const SWEEPS: usize = 150;
/// The deviation of the prior on the trend's slope and offset.
const TREND_PRIOR: f64 = 5.0;
/// A series without noise would have no mode.
const LEAST_VARIANCE: f64 = 1e-12;

#[derive(Clone, Debug)]
pub(super) struct CoordinateDescent;

#[derive(Clone, Copy)]
enum Prior {
    Normal { deviation: f64 },
    Laplace { scale: f64 },
}

struct Term {
    column: Vec<f64>,
    square: f64,
    prior: Prior,
    weight: f64,
}

// Here and below, a plain loop is several times quicker than iterators in a debug build.
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let (mut sum, mut at) = (0.0, 0);
    while at < a.len() {
        sum += a[at] * b[at];
        at += 1;
    }
    sum
}

impl Term {
    fn new(column: impl Iterator<Item = f64>, prior: Prior) -> Term {
        let column: Vec<f64> = column.collect();
        Term { square: dot(&column, &column), column, prior, weight: 0.0 }
    }

    fn best_weight(&self, residuals: &[f64], variance: f64) -> f64 {
        let pull = dot(&self.column, residuals) + self.square * self.weight;
        match self.prior {
            Prior::Normal { deviation } => pull / (self.square + variance / deviation.powi(2)),
            Prior::Laplace { scale } if pull.abs() <= variance / scale => 0.0,
            Prior::Laplace { scale } => (pull - (variance / scale).copysign(pull)) / self.square,
        }
    }

    fn set(&mut self, weight: f64, residuals: &mut [f64]) {
        let (column, step, mut at) = (&self.column[..], weight - self.weight, 0);
        while step != 0.0 && at < column.len() {
            residuals[at] -= step * column[at];
            at += 1;
        }
        self.weight = weight;
    }
}

impl Optimizer for CoordinateDescent {
    fn optimize(
        &self,
        init: &InitialParams,
        data: &Data,
        _: &OptimizeOpts,
    ) -> Result<OptimizedParams, Error> {
        let (times, trend) = (|| data.t.iter().copied(), Prior::Normal { deviation: TREND_PRIOR });
        let mut terms = vec![Term::new(times(), trend), Term::new(times().map(|_| 1.0), trend)];
        terms.extend(data.sigmas.iter().enumerate().map(|(at, sigma)| {
            let column = data.X.iter().skip(at).step_by(data.sigmas.len()).copied();
            Term::new(column, Prior::Normal { deviation: **sigma })
        }));
        let smooth = terms.len();
        terms.extend(data.t_change.iter().map(|change| {
            Term::new(times().map(|time| (time - change).max(0.0)), Prior::Laplace { scale: *data.tau })
        }));
        let (mut residuals, mut variance, count) =
            (data.y.clone(), init.sigma_obs.powi(2), data.y.len() as f64);
        terms[0].set(init.k, &mut residuals);
        terms[1].set(init.m, &mut residuals);
        for _ in 0..SWEEPS {
            terms
                .iter_mut()
                .for_each(|term| term.set(term.best_weight(&residuals, variance), &mut residuals));
            // The mode under a half-normal prior of deviation 1/2.
            let squares = dot(&residuals, &residuals);
            variance =
                (2.0 * squares / (count + (count * count + 16.0 * squares).sqrt())).max(LEAST_VARIANCE);
        }
        let weights: Vec<f64> = terms.iter().map(|term| term.weight).collect();
        // Stan, too, gives up here.
        if !weights.iter().all(|weight| weight.is_finite()) {
            return Err(Error::static_str("the posterior is not finite"));
        }
        Ok(OptimizedParams {
            k: weights[0],
            m: weights[1],
            sigma_obs: variance.sqrt().try_into().map_err(Error::custom)?,
            beta: weights[2..smooth].to_vec(),
            delta: weights[smooth..].to_vec(),
            trend: Vec::new(),
        })
    }
}
