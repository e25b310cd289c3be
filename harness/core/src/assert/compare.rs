//! The assertions on arrays.

use super::array::{Array, Expected, flatten};
use super::difference::{Compared, compare, compare_own};
use super::element::Element;
use super::failure::wants_panic;
use super::flat::Numbers;
use super::number::NumberType;
use crate::define::margins;
use crate::protocol::margin::Allowance;

/// Asserts that two arrays have the same shape and equal elements. NaN equals NaN and nothing else.
///
/// ```
/// use crosscheck::assert::assert_arrays_equal;
///
/// assert_arrays_equal(vec![vec![1.0, f64::NAN], vec![3.0, 4.0]], [[1.0, f64::NAN], [3.0, 4.0]]);
/// ```
#[track_caller]
pub fn assert_arrays_equal<A: Array>(actual: A, expected: impl Array + Expected<A::Element>) {
    if let Some(difference) = within(&actual, &expected, 0.0, 0.0).difference {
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
    expected: impl Array + Expected<A::Element>,
    abs: f64,
    rel: f64,
) {
    assert!(
        [abs, rel].iter().all(|tolerance| tolerance.is_finite() && *tolerance >= 0.0),
        "a tolerance must be finite and not negative, but abs is {abs:?} and rel is {rel:?}"
    );
    conclude(Allowance::Tolerance { abs, rel }, within(&actual, &expected, abs, rel));
}

/// As [`assert_arrays_close`], with a tolerance that suits the types.
///
/// | elements | abs | rel |
/// |---|---|---|
/// | `f32` on either side | 1e-5 | 1.3e-6 |
/// | integers on both | 0 | 0 |
/// | any other | 1e-7 | 1e-7 |
///
/// ```
/// crosscheck::assert::assert_close([0.1f32 + 0.2, 1.0], [0.3, 1.0]);
/// ```
#[track_caller]
pub fn assert_close(actual: impl Array, expected: impl Array) {
    assert_numbers(&actual, &expected, |types| match types {
        _ if types.iter().any(|it| it.is_single()) => Allowance::Tolerance { abs: 1e-5, rel: 1.3e-6 },
        _ if types.iter().all(|it| it.is_whole()) => Allowance::EXACT,
        _ => Allowance::Tolerance { abs: 1e-7, rel: 1e-7 },
    });
}

/// Asserts that two arrays have the same shape, and that each element is at most `ulps` representable values from the
/// expected one. `0.0` and `-0.0` are one value. If either side is `f32`, the other is rounded to `f32` first.
///
/// ```
/// crosscheck::assert::assert_within_ulps(0.1 + 0.2, 0.3, 1);
/// ```
#[track_caller]
pub fn assert_within_ulps(actual: impl Array, expected: impl Array, ulps: u64) {
    assert_numbers(&actual, &expected, |_| Allowance::Ulps(ulps));
}

#[track_caller]
fn assert_numbers(
    actual: &impl Array,
    expected: &impl Array,
    allowance: impl Fn([NumberType; 2]) -> Allowance,
) {
    let (actual, expected) = (flatten(actual), flatten(expected));
    let (actual, expected) = match (actual.numbers(), expected.numbers()) {
        (Ok(actual), Ok(expected)) => (actual, expected),
        (Err(why), _) | (_, Err(why)) => panic!("the arrays cannot be compared: {why}"),
    };
    let allowance = allowance([actual.of_type, expected.of_type]);
    conclude(allowance, compare(&actual, &expected, allowance, &mut |_, _| {}));
}

#[track_caller]
fn within<A: Array, E: Array + Expected<A::Element>>(
    actual: &A,
    expected: &E,
    abs: f64,
    rel: f64,
) -> Compared {
    let (ours, theirs) = (flatten(actual), flatten(expected));
    match (ours.numbers(), theirs.numbers()) {
        (Ok(ours), Ok(theirs)) => {
            // Programs of the first release count on the literals of a `Shaped` taking the expected side's type.
            let may_be_literals =
                A::IS_SHAPED && [ours.of_type, theirs.of_type] == [NumberType::F64, NumberType::F32];
            let singles = may_be_literals.then(|| as_singles(&ours)).flatten();
            let ours = match &singles {
                Some(singles) => {
                    Numbers { of_type: NumberType::F32, pieces: vec![f32::bytes(singles)], ..ours }
                }
                None => ours,
            };
            compare(&ours, &theirs, Allowance::Tolerance { abs, rel }, &mut |_, _| {})
        }
        (Err(_), Err(_)) => {
            let mut alike = Vec::<A::Element>::new();
            expected.add_alike(&mut alike);
            compare_own((&ours.shape, &ours.to_vec()), (&theirs.shape, &alike), abs, rel)
        }
        (Err(why), _) | (_, Err(why)) => panic!("the arrays cannot be compared: {why}"),
    }
}

/// `None` if one is too large or too small for `f32`.
fn as_singles(numbers: &Numbers<'_>) -> Option<Vec<f32>> {
    let single = |value: f64| Some(value as f32).filter(|it| it.is_normal() || !value.is_normal());
    numbers.iter().map(|number| single(number.parts()[0])).collect()
}

#[track_caller]
fn conclude(allowance: Allowance, Compared { difference, share }: Compared) {
    if let Some(share) = share.filter(|_| !wants_panic()) {
        margins::record(allowance, share);
    }
    match (difference, allowance) {
        (None, _) => {}
        (Some(difference), Allowance::Ulps(_)) => {
            panic!("the arrays are not within {allowance}: {difference}")
        }
        (Some(difference), Allowance::Tolerance { abs, rel }) => {
            panic!("the arrays are not close (abs {abs:?}, rel {rel:?}): {difference}")
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::assert::{Shaped, assert_panics};

    fn differs<A: Array>(actual: A, expected: impl Array + Expected<A::Element>) -> Option<String> {
        within(&actual, &expected, 0.0, 0.0).difference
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
    fn the_literals_of_a_shaped_take_the_type_of_the_other_side() {
        assert_arrays_equal(Shaped::new(&[2], [0.1, 0.0]), [0.1f32, 0.0]);
        assert_arrays_equal([0.1f32], Shaped::new(&[1], [0.1]));
        assert!(differs(Shaped::new(&[1], [0.1]), [0.1f32.next_up()]).is_some());
        assert!(differs(Shaped::new(&[1], [1e300]), [f32::INFINITY]).is_some());
        assert!(differs(Shaped::new(&[1], [1e-300]), [0f32]).is_some());
        assert!(differs([0.1f64], [0.1f32]).is_some());
    }

    #[test]
    fn a_long_difference_gives_a_short_message() {
        let message = differs((1..=100_000).collect::<Vec<i32>>(), vec![0; 100_000]).unwrap();
        assert!(message.contains("worst at [99999]: 100000, expected 0"), "{message}");
        assert!(message.ends_with("and 99994 more") && message.lines().count() == 8, "{message}");
    }

    #[test]
    fn an_element_of_the_users_own_type_follows_the_same_rule() {
        #[derive(Clone, Copy, Debug, PartialEq)]
        struct Metres(f64);
        impl crate::assert::Element for Metres {
            fn magnitude(self) -> f64 {
                self.0.abs()
            }
            fn distance(self, other: Metres) -> f64 {
                (self.0 - other.0).abs()
            }
        }
        let (nan, inf) = (f64::NAN, f64::INFINITY);
        for (actual, expected, is_close) in [
            (109.0, 100.0, true),
            (111.0, 100.0, false),
            (nan, nan, true),
            (nan, 1.0, false),
            (1.0, nan, false),
            (inf, inf, true),
            (1.0, inf, false),
        ] {
            let [ours, theirs] = [actual, expected].map(|value| Shaped::new(&[1], [Metres(value)]));
            assert_eq!(
                within(&ours, &theirs, 0.0, 0.1).difference.is_none(),
                is_close,
                "{actual} {expected}"
            );
        }
    }

    #[test]
    fn equal_bits_of_two_types_are_not_one_number() {
        assert!(differs([-1_i32], [u32::MAX]).is_some());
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

    #[test]
    fn the_default_tolerance_follows_the_coarser_type() {
        assert_close([0.1f32, 1000.001], [0.1, 1000.0]);
        assert_close(1.000009, 1.0f32);
        assert_panics(|| assert_close(1.000011, 1.0f32), "(abs 1e-5, rel 1.3e-6)");
        assert_close([1.0 + 9e-8, 9e-8], [1, 0]);
        assert_panics(|| assert_close(1.0 + 1.5e-7, 1.0), "(abs 1e-7, rel 1e-7)");
        assert_close([1u8, 2], [1i64, 2]);
        assert_panics(|| assert_close(1_000_000_001u64, 1_000_000_000), "1000000001, expected 1000000000");
        assert_panics(|| assert_close(u128::MAX, -1), "expected -1");
    }

    #[test]
    fn neither_side_is_rounded_to_the_type_of_the_other() {
        assert_arrays_equal(vec![0.5f32, 1.0], [0.5, 1.0]);
        assert_panics(|| assert_arrays_close(0.1f32, 0.1, 1e-12, 0.0), "0.10000000149011612, expected 0.1 (");
        assert_panics(|| assert_arrays_equal(0.1f32, 0.2f32), "0.1, expected 0.2 (");
        assert_panics(|| assert_close(f32::INFINITY, 1e300), "inf, expected 1e300");
        assert_panics(|| assert_arrays_equal((1u64 << 53) + 1, (1u64 << 53) as f64), "off by 1.00e0");
    }

    #[test]
    fn an_expected_shaped_still_takes_the_type_of_the_actual_side() {
        assert_arrays_equal([0.1f32], Shaped::new(&[1], [0.1]));
        assert_arrays_equal(Vec::<u8>::new(), Shaped::new(&[0], []));
    }

    #[test]
    fn a_users_element_is_compared_by_its_own_methods_or_not_at_all() {
        #[derive(Clone, Copy, Debug, PartialEq)]
        struct Angle(f64);
        impl crate::assert::Element for Angle {
            fn magnitude(self) -> f64 {
                self.0.abs()
            }
            fn distance(self, other: Angle) -> f64 {
                (self.0 - other.0).abs() % 360.0
            }
        }
        let of = |degrees| [Shaped::new(&[1], [Angle(degrees)])];
        assert_arrays_close(of(361.0), of(0.0), 2.0, 0.0);
        assert_panics(
            || assert_arrays_close(of(3.0), of(0.0), 2.0, 0.0),
            "[0, 0]: Angle(3.0), expected Angle(0.0)",
        );
        assert_panics(|| assert_close(of(0.0), of(0.0)), "Angle` is no built-in number");
        assert_panics(|| assert_arrays_equal(of(0.0), [[0.0]]), "Angle` is no built-in number");
    }

    #[test]
    fn ulps_are_counted_through_zero_and_never_to_infinity() {
        let tiny = f64::from_bits(1);
        assert_within_ulps([0.0, f64::NAN, f64::INFINITY], [-0.0, f64::NAN, f64::INFINITY], 0);
        assert_within_ulps(tiny, -tiny, 2);
        assert_panics(|| assert_within_ulps([tiny], [-tiny], 1), "not within 1 ulp: 1 of 1 elements differs");
        assert_panics(|| assert_within_ulps(f64::MAX, f64::INFINITY, u64::MAX), "expected inf");
        assert_panics(|| assert_within_ulps(f32::MAX, 1e300, u64::MAX), "expected 1e300");
        assert_within_ulps(0.1f32, 0.1, 0);
        assert_panics(|| assert_within_ulps(1.0f32.next_up(), 1.0, 0), "(1 ulp apart)");
        assert_panics(|| assert_within_ulps(7, 10, 2), "7, expected 10 (3 ulps apart)");
    }

    fn any_float() -> impl Strategy<Value = f64> {
        prop_oneof![20 => -2.0..2.0, 1 => prop::sample::select(&[0.0, f64::NAN, f64::INFINITY, f64::MAX, -f64::MAX][..])]
    }

    proptest! {
        #![proptest_config(test_support::seeded(32))]

        /// The rows are long enough to be borrowed, and lie across the chunks of the other side.
        #[test]
        fn the_quick_loop_finds_what_the_rule_says(pairs in vec((any_float(), any_float()), 70), abs in 0.0..2.0, rel in 0.0..2.0) {
            let (actual, expected): (Vec<f64>, Vec<f64>) = pairs.iter().copied().unzip();
            let agrees = |&&(a, e): &&(f64, f64)| {
                a == e || (a.is_nan() && e.is_nan()) || ((a - e).is_finite() && (a - e).abs() <= f64::max(abs, rel * e.abs()))
            };
            let differing = 40 * (70 - pairs.iter().filter(agrees).count());
            let found = within(&vec![actual; 40], &Shaped::new(&[40, 70], expected.repeat(40)), abs, rel).difference;
            prop_assert_eq!(found.map_or(0, |text| text.split(' ').next().unwrap().parse().unwrap()), differing);
        }
    }

    proptest! {
        #![proptest_config(test_support::seeded(256))]

        #[test]
        fn the_share_is_that_of_the_worst_element(actual in vec(-2.0..2.0_f32, 1..50)) {
            let share = within(&actual, &vec![0.0; actual.len()], 1.0, 0.0).share.unwrap();
            let worst = actual.iter().fold(0.0, |worst, it| f64::from(it.abs()).max(worst));
            prop_assert!(share <= worst && worst <= share * 1.002);
        }

        #[test]
        fn ulps_are_steps_of_next_up(start in prop::num::f32::NORMAL | prop::num::f32::SUBNORMAL, steps in 1..9_u64) {
            let end = (0..steps).fold(start, |value, _| value.next_up());
            prop_assume!(end.is_finite());
            assert_within_ulps(end, start, steps);
            assert_panics(|| assert_within_ulps(start, end, steps - 1), "apart");
        }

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
