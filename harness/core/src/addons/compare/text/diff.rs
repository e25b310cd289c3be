//! The one call of the diff library. Each further type or algorithm would be compiled in every user's build.

use std::collections::HashMap;
use std::hash::Hash;
use std::time::{Duration, Instant};

use similar::DiffOp;
use similar::algorithms::{Capture, Compact, Replace, myers};

/// After this long the diff gets coarser, never wrong.
const PATIENCE: Duration = Duration::from_secs(5);

pub(super) fn diff<T: Hash + Eq>(old: &[T], new: &[T]) -> Vec<DiffOp> {
    let (mut known, mut numbers) = (HashMap::new(), Vec::new());
    for item in old.iter().chain(new) {
        let next = known.len();
        numbers.push(*known.entry(item).or_insert(next));
    }
    of_numbers(&numbers[..old.len()], &numbers[old.len()..])
}

fn of_numbers(old: &[usize], new: &[usize]) -> Vec<DiffOp> {
    let mut ops = Compact::new(Replace::new(Capture::new()), old, new);
    let Ok(()) =
        myers::diff_deadline(&mut ops, old, 0..old.len(), new, 0..new.len(), Some(Instant::now() + PATIENCE));
    ops.into_inner().into_inner().into_ops()
}
