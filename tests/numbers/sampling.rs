//! The fixture `rng` in the hands of other crates, on each version of rand.

use crosscheck::prelude::*;
use rand_010::distr::Distribution;
use statrs::distribution::{ContinuousCDF, Gamma};

/// Kolmogorov and Smirnov's test. One sound sample in a hundred fails it.
#[test(may_fail = "1%")]
fn gamma_draws_follow_their_cdf(#[values(0.5, 2.5)] shape: f64, rng: SeededRng) {
    const DRAWS: usize = 400;
    let gamma = Gamma::new(shape, 2.0).unwrap();
    let mut shares = Vec::from_iter(gamma.sample_iter(rng).take(DRAWS).map(|x| gamma.cdf(x)));
    shares.sort_by(f64::total_cmp);
    let gap = |(rank, share): (usize, &f64)| {
        (share - (rank as f64 + 0.5) / DRAWS as f64).abs() + 0.5 / DRAWS as f64
    };
    let statistic = shares.iter().enumerate().map(gap).fold(0.0, f64::max) * (DRAWS as f64).sqrt();
    assert!(statistic < 1.628, "the statistic is {statistic}");
}

#[test]
fn each_version_draws_the_same_stream(rng_seed: u64, mut rng: SeededRng) {
    let mut old: SeededRng = rand::SeedableRng::seed_from_u64(rng_seed);
    let mut newer: SeededRng = rand_09::SeedableRng::seed_from_u64(rng_seed);
    assert_eq!([rand::Rng::r#gen::<u64>(&mut old), rand_09::Rng::random(&mut newer)], [rng.next_u64(); 2]);
}
