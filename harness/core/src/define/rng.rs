//! Random numbers that are the same on every platform and in every release.
//!
//! Only exactly rounded operations are used: `f64::ln` and its kin differ between maths libraries.

use std::convert::Infallible;

use chacha20::ChaCha8Rng;
use chacha20::rand_core::{Rng, SeedableRng, TryRng};

/// A ChaCha generator, and the type of the `rng` fixture. It implements the `rand_core` traits.
///
/// The values of its own methods never change between releases or platforms.
///
/// ```
/// let mut rng = crosscheck::SeededRng::new(7);
/// let noise = rng.standard_normal(3);
/// assert_eq!(noise, crosscheck::SeededRng::new(7).standard_normal(3));
/// ```
#[derive(Debug, PartialEq, Eq)]
pub struct SeededRng(ChaCha8Rng);

impl Clone for SeededRng {
    fn clone(&self) -> SeededRng {
        SeededRng(ChaCha8Rng::deserialize_state(&self.0.serialize_state()))
    }
}

impl SeededRng {
    /// The generator whose key is `seed`, little-endian, followed by zeros.
    pub fn new(seed: u64) -> SeededRng {
        let mut key = [0; 32];
        key[..8].copy_from_slice(&seed.to_le_bytes());
        SeededRng::from_seed(key)
    }

    /// 64 random bits.
    pub fn next_u64(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// A number from `low` up to, but not including, `high`.
    ///
    /// # Panics
    /// Unless both are finite and `low < high`.
    #[track_caller]
    pub fn uniform(&mut self, low: f64, high: f64) -> f64 {
        assert!(low < high && low.is_finite() && high.is_finite(), "no number lies in {low}..{high}");
        loop {
            let share = self.unit();
            let value = low * (1.0 - share) + high * share;
            // Rounding can reach either bound.
            if (low..high).contains(&value) {
                return value;
            }
        }
    }

    /// `count` draws of [`uniform`](Self::uniform).
    #[track_caller]
    pub fn uniforms(&mut self, low: f64, high: f64, count: usize) -> Vec<f64> {
        (0..count).map(|_| self.uniform(low, high)).collect()
    }

    /// A whole number from 0 up to, but not including, `bound`, without bias.
    ///
    /// # Panics
    /// If `bound` is 0.
    #[track_caller]
    pub fn below(&mut self, bound: usize) -> usize {
        assert!(bound > 0, "no number lies below 0");
        let bound = bound as u64;
        let uneven = bound.wrapping_neg() % bound;
        loop {
            let product = u128::from(self.next_u64()) * u128::from(bound);
            if product as u64 >= uneven {
                return (product >> 64) as usize;
            }
        }
    }

    /// `true` with the given probability.
    ///
    /// # Panics
    /// Unless it lies between 0 and 1.
    #[track_caller]
    pub fn chance(&mut self, probability: f64) -> bool {
        assert!((0.0..=1.0).contains(&probability), "{probability} is not a probability");
        self.unit() < probability
    }

    /// A draw from the normal distribution with this mean and standard deviation.
    pub fn normal(&mut self, mean: f64, deviation: f64) -> f64 {
        // Marsaglia's polar method.
        loop {
            let (x, y) = (2.0 * self.unit() - 1.0, 2.0 * self.unit() - 1.0);
            let square = x * x + y * y;
            if square > 0.0 && square < 1.0 {
                return mean + deviation * x * (-2.0 * ln(square) / square).sqrt();
            }
        }
    }

    /// `count` draws from the normal distribution with mean 0 and standard deviation 1.
    pub fn standard_normal(&mut self, count: usize) -> Vec<f64> {
        (0..count).map(|_| self.normal(0.0, 1.0)).collect()
    }

    /// Puts `items` in a random order.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }

    /// One of `items`.
    ///
    /// # Panics
    /// If there is none.
    #[track_caller]
    pub fn choose<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        assert!(!items.is_empty(), "there is nothing to choose from");
        &items[self.below(items.len())]
    }

    fn unit(&mut self) -> f64 {
        (self.next_u64() >> 11) as f64 / (1u64 << 53) as f64
    }
}

/// The natural logarithm of a positive normal number, by the series of `atanh`.
fn ln(value: f64) -> f64 {
    let mut exponent = (value.to_bits() >> 52) as i32 - 1023;
    let mut fraction = f64::from_bits(value.to_bits() & ((1 << 52) - 1) | 1023 << 52);
    if fraction > std::f64::consts::SQRT_2 {
        fraction /= 2.0;
        exponent += 1;
    }
    let ratio = (fraction - 1.0) / (fraction + 1.0);
    let (mut sum, mut power) = (0.0, 23.0);
    while power > 0.0 {
        sum = sum * ratio * ratio + 1.0 / power;
        power -= 2.0;
    }
    2.0 * ratio * sum + f64::from(exponent) * std::f64::consts::LN_2
}

impl TryRng for SeededRng {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        self.0.try_next_u32()
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        self.0.try_next_u64()
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        self.0.try_fill_bytes(bytes)
    }
}

impl SeedableRng for SeededRng {
    type Seed = [u8; 32];

    fn from_seed(key: [u8; 32]) -> SeededRng {
        SeededRng(ChaCha8Rng::from_seed(key))
    }

    fn seed_from_u64(seed: u64) -> SeededRng {
        SeededRng::new(seed)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::SeededRng;

    #[test]
    fn the_values_stay_as_they_are() {
        let (mut rng, mut items) = (SeededRng::new(7), [0, 1, 2, 3, 4, 5]);
        assert_eq!((rng.next_u64(), rng.uniform(-1.0, 3.0)), (14095323943061994099, 0.8637504604798435));
        assert_eq!((rng.below(1000), rng.chance(0.5)), (5, true));
        rng.shuffle(&mut items);
        assert_eq!(
            (items, rng.standard_normal(2)),
            ([5, 3, 0, 4, 1, 2], vec![0.507297765798968, 1.6898393837537855])
        );
    }

    #[test]
    fn normal_draws_have_the_right_moments() {
        let draws = SeededRng::new(1).standard_normal(20_000);
        for (power, expected, within) in [(1, 0.0, 0.03), (2, 1.0, 0.04), (4, 3.0, 0.3)] {
            let moment = draws.iter().map(|draw| draw.powi(power)).sum::<f64>() / 20_000.0;
            assert!((moment - expected).abs() < within, "moment {power} is {moment}");
        }
    }

    proptest! {
        #![proptest_config(test_support::seeded(512))]

        #[test]
        fn our_logarithm_is_the_usual_one(value in 1e-30..1.0_f64) {
            prop_assert!((super::ln(value) - value.ln()).abs() <= 1e-15 * value.ln().abs());
        }
    }
}
