//! How many failures a test with a known rate of false alarms may have.

/// How often a sound test is failed all the same.
const LEVEL: f64 = 0.001;

/// The most failures in `trials` that a one-sided binomial test accepts.
pub(super) fn most_failures(trials: usize, rate: f64) -> usize {
    // The chances are summed from the top, as logarithms, since the first ones underflow.
    let (mut log_chance, mut tail) = (trials as f64 * rate.ln(), 0.0);
    for failures in (1..=trials).rev() {
        tail += log_chance.exp();
        // Rounding must not decide a chance of exactly the level, as of three failures in three at 10%.
        if tail > LEVEL * (1.0 + 1e-9) {
            return failures;
        }
        log_chance += (failures as f64 / (trials - failures + 1) as f64 * (1.0 - rate) / rate).ln();
    }
    0
}

/// The fewest trials in which a test that always fails is found out.
pub(super) fn fewest_trials(rate: f64) -> usize {
    (LEVEL.ln() / rate.ln() - 1e-9).ceil() as usize
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The expected values are `scipy.stats.binom.isf(0.001, trials, rate)`.
    #[test]
    fn the_limits_are_those_of_scipy() {
        for (trials, rate, most) in [
            (2, 0.05, 2),
            (3, 0.05, 2),
            (20, 0.05, 5),
            (100, 0.05, 13),
            (200, 0.01, 8),
            (1000, 0.5, 549),
            (100000, 0.05, 5214),
            (50, 1e-06, 0),
        ] {
            assert_eq!(most_failures(trials, rate), most, "{trials} trials at {rate}");
        }
    }

    #[test]
    fn the_fewest_trials_are_the_first_that_can_fail() {
        for rate in [0.001, 0.01, 0.05, 0.1, 0.5, 0.9] {
            let fewest = fewest_trials(rate);
            assert_eq!(
                [fewest - 1, fewest].map(|trials| most_failures(trials, rate)),
                [fewest - 1; 2],
                "{rate}"
            );
        }
    }
}
