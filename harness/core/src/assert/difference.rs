//! Compares two arrays, and words the difference.

use std::fmt::Write;

use super::element::Element;
use super::flat::Numbers;
use super::number::Number;
use super::rule::{Gap, Rule, own_gap};
use super::scan::scan;
use super::shape::Shape;
use crate::protocol::margin::Allowance;

/// How many differing elements a message lists.
const LISTED: usize = 5;

pub(crate) struct Compared {
    pub(crate) difference: Option<String>,
    /// The most of its allowance that an element took. `None` if the shapes differ.
    pub(crate) share: Option<f64>,
}

/// `differs` is told of each element that does.
pub(crate) fn compare(
    actual: &Numbers<'_>,
    expected: &Numbers<'_>,
    allowance: Allowance,
    differs: &mut dyn FnMut(usize, Gap),
) -> Compared {
    let shape = match common_shape(actual.shape, expected.shape, [actual.len(), expected.len()]) {
        Ok(shape) => shape,
        Err(difference) => return Compared { difference: Some(difference), share: None },
    };
    let mut tally = Tally::default();
    scan(actual, expected, allowance, &mut |index, gap| {
        if tally.add(index, gap) {
            differs(index, gap);
        }
    });
    let types = [actual.of_type, expected.of_type];
    // Beside an `f64`, an `f32` is shown in full, or `0.1` would seem to differ from `0.1`.
    let is_single = types.iter().all(|it| it.is_single() || it.is_whole());
    let pair = |index: usize| {
        let (ours, theirs) = (actual.get(index), expected.get(index));
        let text = format!("{}, expected {}", ours.show(is_single), theirs.show(is_single));
        let distance = Rule::new(allowance, types[0], types[1]).gap(ours, theirs).distance;
        match (allowance, distance) {
            (_, None) => text,
            (Allowance::Ulps(_), Some(1.0)) => text + " (1 ulp apart)",
            (Allowance::Ulps(_), Some(ulps)) => format!("{text} ({ulps} ulps apart)"),
            (Allowance::Tolerance { .. }, Some(distance)) => text + &offset(distance, magnitude(theirs)),
        }
    };
    tally.finish(&shape, actual.len(), &pair)
}

/// For a user's own type of element.
pub(super) fn compare_own<T: Element>(
    actual: (&Shape, &[T]),
    expected: (&Shape, &[T]),
    abs: f64,
    rel: f64,
) -> Compared {
    let (ours, theirs) = (actual.1, expected.1);
    let shape = match common_shape(actual.0, expected.0, [ours.len(), theirs.len()]) {
        Ok(shape) => shape,
        Err(difference) => return Compared { difference: Some(difference), share: None },
    };
    let mut tally = Tally::default();
    (0..ours.len()).for_each(|index| _ = tally.add(index, own_gap(ours[index], theirs[index], abs, rel)));
    let pair = |index: usize| {
        let (ours, theirs) = (ours[index], theirs[index]);
        format!("{ours:?}, expected {theirs:?}{}", offset(ours.distance(theirs), theirs.magnitude()))
    };
    tally.finish(&shape, ours.len(), &pair)
}

/// The shape by which elements are named, or how the two differ.
fn common_shape(actual: &Shape, expected: &Shape, [ours, theirs]: [usize; 2]) -> Result<Shape, String> {
    let [mut actual, expected] = [(actual, expected), (expected, actual)]
        .map(|(own, other)| own.beside(other).unwrap_or_else(|| own.clone()));
    if let Some(difference) = actual.difference(&expected) {
        return Err(difference);
    }
    if ours != theirs {
        return Err(format!("there are {ours} elements, expected {theirs}"));
    }
    actual.has_tuple_indices |= expected.has_tuple_indices;
    Ok(actual)
}

fn magnitude(number: Number) -> f64 {
    let [real, imaginary] = number.parts();
    real.hypot(imaginary)
}

fn offset(distance: f64, magnitude: f64) -> String {
    match (distance.is_finite(), magnitude > 0.0) {
        (false, _) => String::new(),
        (true, false) => format!(" (off by {distance:.2e})"),
        (true, true) => format!(" (off by {distance:.2e}, relative {:.2e})", distance / magnitude),
    }
}

/// The elements that differ.
#[derive(Default)]
struct Tally {
    count: usize,
    not_finite: usize,
    first: Vec<usize>,
    /// With its badness.
    worst: (usize, f64),
    share: f64,
}

impl Tally {
    /// Says whether the element differs.
    fn add(&mut self, index: usize, gap: Gap) -> bool {
        self.share = self.share.max(gap.share());
        let Some(badness) = gap.badness() else { return false };
        self.count += 1;
        self.not_finite += usize::from(badness.is_infinite());
        if self.first.len() < LISTED {
            self.first.push(index);
        }
        if badness > self.worst.1 {
            self.worst = (index, badness);
        }
        true
    }

    /// `pair` words the two elements at an index.
    fn finish(&self, shape: &Shape, length: usize, pair: &dyn Fn(usize) -> String) -> Compared {
        Compared {
            difference: (self.count > 0).then(|| self.describe(shape, length, pair)),
            share: Some(self.share),
        }
    }

    fn describe(&self, shape: &Shape, length: usize, pair: &dyn Fn(usize) -> String) -> String {
        if shape.is_scalar() {
            return pair(0);
        }
        let Tally { count, not_finite, worst: (worst, _), .. } = *self;
        let at = |index| format!("{}: {}", shape.place(index), pair(index));
        let verb = if count == 1 { "differs" } else { "differ" };
        let mut message = format!("{count} of {length} elements {verb}, in shape {shape}");
        if not_finite > 0 {
            let _ = write!(message, "; {not_finite} by NaN or infinity");
        }
        let _ = write!(message, "\n  worst at {}", at(worst));
        let others = Vec::from_iter(self.first.iter().filter(|&&index| index != worst));
        for &&index in &others {
            let _ = write!(message, "\n   also at {}", at(index));
        }
        if count > others.len() + 1 {
            let _ = write!(message, "\n  and {} more", count - others.len() - 1);
        }
        message
    }
}
