//! Each assertion passes once and fails once. The calls leave the compiler as much to infer as they could.

use std::collections::VecDeque;

use crosscheck::assert::*;
use crosscheck::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq)]
struct Metres(f64);

impl Element for Metres {
    fn magnitude(self) -> f64 {
        self.0.abs()
    }

    fn distance(self, other: Metres) -> f64 {
        (self.0 - other.0).abs()
    }
}

#[test]
fn arrays() {
    assert_arrays_equal(&vec![vec![12, 40], vec![]], [&[12, 40][..], &[]]);
    assert_arrays_equal(Shaped::new(&[2, 2], [1, 2, 3, 4]), [[1, 2], [3, 4]]);
    assert_arrays_equal(VecDeque::from([true]), [true]);
    assert_arrays_equal(0.0, -0.0);
    assert_arrays_close([0.1 + 0.2, f64::NAN], [0.3, f64::NAN], 0.0, 1e-12);
    assert_arrays_close([100.0f32], [101.0f32], 0.0, 0.01);
    assert_arrays_close(Shaped::new(&[1], [Metres(1.0)]), Shaped::new(&[1], [Metres(1.25)]), 0.5, 0.0);
}

#[test]
fn errors_and_panics() {
    assert_eq!(assert_error(|| Err::<(), _>("too large"), "large"), "too large");
    assert_eq!(assert_panics(|| panic!("no {}", 1), "no"), "no 1");
}

struct Silent;

impl log::Log for Silent {
    fn enabled(&self, _: &log::Metadata<'_>) -> bool {
        true
    }
    fn log(&self, _: &log::Record<'_>) {}
    fn flush(&self) {}
}

#[test]
fn logs() {
    forward_logs(Silent);
    assert_warns(|| log::warn!("a late step"), "late");
    assert_eq!(assert_no_warnings(|| (log::info!("fine"), 2).1), 2);
    let ((), records) = capture_logs(|| log::error!(target: "mine", "bad"));
    assert_eq!(
        (records[0].level, &*records[0].target, &*records[0].message),
        (log::Level::Error, "mine", "bad")
    );
}

#[fixture(params)]
fn wrong() -> Params<fn()> {
    Params::named::<&str>([
        ("equal", (|| assert_arrays_equal([1, 2], [1, 3])) as fn()),
        ("shape", || assert_arrays_equal([1, 2], [[1], [2]])),
        ("close", || assert_arrays_close([1.0], [1.1], 0.06, 0.06)),
        ("nan", || assert_arrays_close([f64::NAN], [1.0], 1.0, 1.0)),
        ("error", || _ = assert_error(|| Err::<(), _>("other"), "large")),
        ("panics", || _ = assert_panics(|| (), "")),
        ("warns", || assert_warns(|| log::info!("late"), "late")),
        ("no_warnings", || assert_no_warnings(|| log::warn!("late"))),
    ])
}

#[test]
fn fails(wrong: fn()) {
    wrong();
}
