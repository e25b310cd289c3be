//! Compares two arrays, and words the difference.

use std::fmt::Write;

use super::array::{Array, Element, Flat};

/// How many differing elements a message lists.
const LISTED: usize = 5;

/// Asserts that two arrays have the same shape and equal elements. NaN equals NaN and nothing else.
///
/// ```
/// use crosscheck::assert::assert_arrays_equal;
///
/// assert_arrays_equal(vec![vec![1.0, f64::NAN], vec![3.0, 4.0]], [[1.0, f64::NAN], [3.0, 4.0]]);
/// ```
#[track_caller]
pub fn assert_arrays_equal<A: Array>(actual: A, expected: impl Array<Element = A::Element>) {
    if let Some(difference) = difference(&Flat::of(&actual), &Flat::of(&expected), 0.0, 0.0) {
        panic!("the arrays are not equal: {difference}");
    }
}

/// Asserts that two arrays have the same shape, and `|actual - expected| <= max(abs, rel * |expected|)`
/// for each element. NaN is close only to NaN, and an infinity only to itself.
///
/// ```
/// use crosscheck::assert::assert_arrays_close;
///
/// assert_arrays_close([0.1 + 0.2, 1e-20], [0.3, 0.0], 1e-12, 1e-9);
/// ```
#[track_caller]
pub fn assert_arrays_close<A: Array>(
    actual: A,
    expected: impl Array<Element = A::Element>,
    abs: f64,
    rel: f64,
) {
    assert!(
        [abs, rel].iter().all(|tolerance| tolerance.is_finite() && *tolerance >= 0.0),
        "a tolerance must be finite and not negative, but abs is {abs:?} and rel is {rel:?}"
    );
    if let Some(difference) = difference(&Flat::of(&actual), &Flat::of(&expected), abs, rel) {
        panic!("the arrays are not close (abs {abs:?}, rel {rel:?}): {difference}");
    }
}

/// How badly two elements differ, or `None` if they are close. Larger is worse.
fn badness<T: Element>(actual: T, expected: T, abs: f64, rel: f64) -> Option<f64> {
    let (ours, theirs) = (actual.magnitude(), expected.magnitude());
    if actual == expected || (ours.is_nan() && theirs.is_nan()) {
        return None;
    }
    if !ours.is_finite() || !theirs.is_finite() {
        return Some(f64::INFINITY);
    }
    let excess = actual.distance(expected) - abs.max(rel * theirs);
    // Both terms can overflow, and their difference is then NaN, which must not pass.
    if excess <= 0.0 { None } else { Some(excess.min(f64::MAX)) }
}

fn difference<T: Element>(actual: &Flat<T>, expected: &Flat<T>, abs: f64, rel: f64) -> Option<String> {
    if let Some(shapes) = actual.shape_difference(expected) {
        return Some(shapes);
    }
    let (mut count, mut not_finite, mut first, mut worst) = (0usize, 0usize, Vec::new(), (0, 0.0));
    for (index, (&ours, &theirs)) in actual.elements.iter().zip(&expected.elements).enumerate() {
        let Some(badness) = badness(ours, theirs, abs, rel) else { continue };
        count += 1;
        not_finite += usize::from(badness.is_infinite());
        if first.len() < LISTED {
            first.push(index);
        }
        if badness > worst.1 {
            worst = (index, badness);
        }
    }
    if count == 0 {
        return None;
    }
    if actual.place(0).is_empty() {
        return Some(pair(actual.elements[0], expected.elements[0]));
    }
    let at = |index| {
        format!("{:?}: {}", actual.place(index), pair(actual.elements[index], expected.elements[index]))
    };
    let verb = if count == 1 { "differs" } else { "differ" };
    let mut message =
        format!("{count} of {} elements {verb}, in shape {}", actual.elements.len(), actual.shape());
    if not_finite > 0 {
        let _ = write!(message, "; {not_finite} by NaN or infinity");
    }
    let _ = write!(message, "\n  worst at {}", at(worst.0));
    let others: Vec<usize> = first.into_iter().filter(|&index| index != worst.0).collect();
    for &index in &others {
        let _ = write!(message, "\n   also at {}", at(index));
    }
    if count > others.len() + 1 {
        let _ = write!(message, "\n  and {} more", count - others.len() - 1);
    }
    Some(message)
}

fn pair<T: Element>(actual: T, expected: T) -> String {
    let mut text = format!("{actual:?}, expected {expected:?}");
    let distance = actual.distance(expected);
    if distance.is_finite() {
        let _ = write!(text, " (off by {distance:.2e}");
        if expected.magnitude() > 0.0 {
            let _ = write!(text, ", relative {:.2e}", distance / expected.magnitude());
        }
        text.push(')');
    }
    text
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::assert::{Shaped, assert_panics};

    fn differs<A: Array>(actual: A, expected: impl Array<Element = A::Element>) -> Option<String> {
        difference(&Flat::of(&actual), &Flat::of(&expected), 0.0, 0.0)
    }

    #[test]
    fn a_failure_gives_the_count_the_worst_and_its_place() {
        let compare = || assert_arrays_close([[1.0, 2.5], [3.0, 8.0]], [[1.0, 2.0], [3.001, 4.0]], 0.01, 0.0);
        assert_eq!(
            assert_panics(compare, ""),
            "the arrays are not close (abs 0.01, rel 0.0): 2 of 4 elements differ, in shape [2, 2]\n  \
             worst at [1, 1]: 8.0, expected 4.0 (off by 4.00e0, relative 1.00e0)\n   \
             also at [0, 1]: 2.5, expected 2.0 (off by 5.00e-1, relative 2.50e-1)"
        );
    }

    #[test]
    fn a_long_difference_gives_a_short_message() {
        let message = differs((1..=100_000).collect::<Vec<i32>>(), vec![0; 100_000]).unwrap();
        assert!(message.contains("worst at [99999]: 100000, expected 0"), "{message}");
        assert!(message.ends_with("and 99994 more") && message.lines().count() == 8, "{message}");
    }

    #[test]
    fn shapes_must_agree() {
        let check = |difference: Option<String>, expected: &str| assert_eq!(difference.unwrap(), expected);
        check(differs([1, 2], [1, 2, 3]), "the shape is [2], expected [3]");
        check(differs([[1, 2]], [[1], [2]]), "the shape is [1, 2], expected [2, 1]");
        check(differs([[1], [2]], [1, 2]), "the shape is [2, 1], expected [2]");
        check(differs([1, 1], 1), "the shape is [2], expected []");
        check(differs([vec![1], vec![2, 3]], [vec![1, 2], vec![3]]), "row [0] has length 1, expected 2");
        check(differs(Vec::<Vec<u8>>::new(), Vec::<u8>::new()), "the shape is [0, _], expected [0]");
        let empty = |columns| Shaped::<u8>::new(&[0, columns], []);
        check(differs(empty(3), empty(4)), "the shape is [0, 3], expected [0, 4]");
        let (row, one) = (Shaped::new(&[2], [1, 1]), Shaped::new(&[], [1]));
        assert!(differs([[1, 1], [1, 1]], [&row, &one]).unwrap().contains("different numbers of axes"));
        assert!(
            differs([&one, &row], [&row, &one]).is_some() && differs([&one, &row], [&one, &row]).is_none()
        );
        assert_panics(|| Shaped::new(&[2, 2], [1, 2, 3]), "3 elements do not fill the shape [2, 2]");
    }

    #[test]
    fn no_tolerance_bridges_nan_or_infinity() {
        let (nan, infinity) = (f64::NAN, f64::INFINITY);
        assert_arrays_equal([nan, infinity, -infinity, 0.0], [nan, infinity, -infinity, -0.0]);
        for (actual, expected) in
            [(nan, 1.0), (1.0, nan), (1.0, infinity), (-infinity, infinity), (nan, infinity)]
        {
            assert_panics(|| assert_arrays_close([actual], [expected], 1e300, 1e300), "1 by NaN or infinity");
        }
        assert_panics(|| assert_arrays_close(-f64::MAX, f64::MAX, 0.0, 1.5), "not close");
    }

    #[test]
    fn the_tolerances_add_up_and_scale_with_the_expected_value() {
        assert_arrays_close(10.0, 8.0, 1.0, 0.25);
        assert_panics(|| assert_arrays_close(10.5, 8.0, 1.0, 0.25), "10.5, expected 8.0");
        assert_arrays_close(1.0, 2.0, 0.0, 0.5);
        assert_panics(|| assert_arrays_close(2.0, 1.0, 0.0, 0.5), "2.0, expected 1.0");
        for bad in [-1.0, f64::NAN, f64::INFINITY] {
            assert_panics(|| assert_arrays_close(1.0, 1.0, bad, 0.0), "must be finite and not negative");
        }
    }

    #[test]
    fn large_integers_are_compared_exactly() {
        assert!(differs([u64::MAX], [u64::MAX - 1]).unwrap().contains("off by 1.00e0"));
        assert!(differs([true], [false]).is_some());
    }

    proptest! {
        #![proptest_config(test_support::seeded(256))]

        #[test]
        fn equality_is_that_of_nested_vectors(a in vec(vec(0..2u8, 0..3), 0..3), b in vec(vec(0..2u8, 0..3), 0..3)) {
            prop_assert_eq!(differs(&a, &b).is_none(), a == b);
        }

        #[test]
        fn one_changed_element_is_found_in_any_ragged_array(
            expected in vec(vec(vec(-9..9i32, 0..4), 0..4), 1..4),
        ) {
            for (i, plane) in expected.iter().enumerate() {
                for (j, row) in plane.iter().enumerate() {
                    for k in 0..row.len() {
                        let mut actual = expected.clone();
                        actual[i][j][k] += 1;
                        let place = format!("worst at [{i}, {j}, {k}]");
                        prop_assert!(differs(&actual, &expected).unwrap().contains(&place));
                    }
                }
            }
        }
    }
}
