//! The traits of rand 0.8 and 0.9 for [`SeededRng`]. They draw the same stream as those of the current version.

use chacha20::rand_core::{Rng, SeedableRng};

use super::rng::SeededRng;

macro_rules! traits {
    ($core:ident $(, $more:item)?) => {
        impl $core::RngCore for SeededRng {
            fn next_u32(&mut self) -> u32 {
                Rng::next_u32(self)
            }

            fn next_u64(&mut self) -> u64 {
                Rng::next_u64(self)
            }

            fn fill_bytes(&mut self, bytes: &mut [u8]) {
                Rng::fill_bytes(self, bytes);
            }

            $($more)?
        }

        impl $core::SeedableRng for SeededRng {
            type Seed = [u8; 32];

            fn from_seed(key: [u8; 32]) -> SeededRng {
                SeedableRng::from_seed(key)
            }

            fn seed_from_u64(seed: u64) -> SeededRng {
                SeededRng::new(seed)
            }
        }
    };
}

#[cfg(feature = "rand-08")]
traits!(
    rand_core_06,
    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), rand_core_06::Error> {
        Rng::fill_bytes(self, bytes);
        Ok(())
    }
);
#[cfg(feature = "rand-09")]
traits!(rand_core_09);
