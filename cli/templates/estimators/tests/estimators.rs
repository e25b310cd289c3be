#[macro_use]
extern crate crosscheck;
use crosscheck_scenarios::prelude::*;

crosscheck::main!();
conformance!(edition = 2, declaration, valid_input);

fn fit(targets: &[f64]) -> f64 {
    targets.iter().sum::<f64>() / targets.len() as f64
}

// The tags say what may be expected of the estimator, and so which checks it gets.
register_estimator!(
    Estimator::regressor("Mean")
        .tags(["averages", "follows_target_shift", "poor_score"])
        .instance("plain", |_seed| Adapter::regressor(|_x, y| Ok(fit(y)), |mean, x| Ok(vec![*mean; x.rows()])))
);
