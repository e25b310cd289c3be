//! Stops an endless iterator of values before it takes the machine's memory.

use std::time::{Duration, Instant};

use crate::execute::platform;

/// The most cases that one binary may expand to, and so the most values that a generator may give.
pub(crate) const MOST_CASES: usize = 10_000_000;

// These hold only for an iterator that does not know how long it is at most.
const MOST_MEGABYTES: usize = 800;
const MOST_TIME: Duration = Duration::from_secs(10);
/// Fewer values may take any time, as when each reads a file.
const MANY: usize = 1000;

const LOOK_EVERY: Duration = Duration::from_millis(1);
const ADVICE: &str = "if it is endless, end it with `take`";

pub(crate) fn is_refusal(message: &str) -> bool {
    message.contains(ADVICE)
}

/// As `collect`, but panics past the limits.
pub(super) fn collect<T>(values: impl Iterator<Item = T>) -> Vec<T> {
    let too_many = || refuse(format!("it gives more than the limit of {MOST_CASES} values"), "");
    match values.size_hint() {
        (least, _) if least > MOST_CASES => too_many(),
        (_, Some(most)) if most <= MOST_CASES => return values.collect(),
        _ => {}
    }
    let (mut list, start) = (Vec::new(), Instant::now());
    let (mut looked, mut memory_before) = (start, None);
    for value in values {
        if list.len() == MOST_CASES {
            too_many();
        }
        // Doubling would claim far more than the list needs.
        if list.len() == list.capacity() {
            list.reserve_exact(16 + list.len() / 16);
        }
        list.push(value);
        let now = Instant::now();
        if now - looked < LOOK_EVERY {
            continue;
        }
        looked = now;
        let (count, memory) = (list.len(), platform::claimed_bytes() / 1_000_000);
        let otherwise = "; if not, collect it into a `Vec` first";
        if memory.saturating_sub(*memory_before.get_or_insert(memory)) > MOST_MEGABYTES {
            refuse(
                format!("its first {count} values take more than the limit of {MOST_MEGABYTES} MB"),
                otherwise,
            );
        }
        if count > MANY && now - start > MOST_TIME {
            refuse(
                format!("its first {count} values take longer than the limit of {MOST_TIME:?}"),
                otherwise,
            );
        }
    }
    list
}

fn refuse(why: String, otherwise: &str) -> ! {
    panic!("{why}\n  help: {ADVICE}{otherwise}")
}
