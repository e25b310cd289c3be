//! The seeds of cases, and the values of `SeededRng`.

#[macro_use(test)]
extern crate crosscheck;

mod note;

use crosscheck::prelude::*;
use note::note;
use rand_core::{Rng, SeedableRng};

crosscheck::main!();

mod drawn {
    use super::*;

    #[test]
    fn seeds(#[values("a b")] _value: &str, case_id: &str, rng_seed: u64, seed: u64, mut rng: SeededRng) {
        note(format!("{case_id} {rng_seed} {seed} {}", rng.next_u64()));
    }

    #[test(salt = "own")]
    fn pinned(case_id: &str, seed: u64) {
        note(format!("{case_id} {seed}"));
    }
}

#[test(marks(codegen_independent))]
fn values() {
    let rng = &mut SeededRng::new(2027);
    note(format!("next_u64 {}", SeededRng::next_u64(rng)));
    note(format!("uniform {:?} {:?}", rng.uniform(-1.0, 3.0), rng.uniforms(0.0, 1.0, 3)));
    note(format!("below {:?}", [1, 6, 1000, 3_000_000_000].map(|bound| rng.below(bound))));
    note(format!("chance {:?}", [0.0, 0.3, 0.5, 0.5, 0.7, 1.0].map(|chance| rng.chance(chance))));
    note(format!("normal {:?} {:?}", rng.normal(5.0, 2.0), rng.standard_normal(5)));
    let mut items = [1, 2, 3, 4, 5, 6, 7, 8];
    rng.shuffle(&mut items);
    note(format!("shuffle {items:?} choose {}", rng.choose(&items)));
    let mut bytes = [0; 5];
    rng.fill_bytes(&mut bytes);
    note(format!("rand_core {bytes:?} {} {}", rng.next_u32(), Rng::next_u64(rng)));
    let seeded = [SeededRng::from_seed([7; 32]), SeededRng::seed_from_u64(7)];
    note(format!("seedable {:?}", seeded.map(|mut rng| rng.next_u64())));
}

#[test(marks(codegen_independent))]
fn never_a_six(mut rng: SeededRng) {
    assert_ne!(rng.below(6), 5);
}

#[test]
fn sharded(#[values(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, "a b".len())] _number: usize) {}
