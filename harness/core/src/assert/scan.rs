//! Goes through two arrays side by side, in constant memory.
//!
//! Tests are debug builds, in which each call costs more than the arithmetic. So the loops over floats call nothing.

use super::flat::Numbers;
use super::number::NumberType;
use super::rule::{Gap, Rule};
use crate::protocol::margin::Allowance;

/// How many elements are looked at in one go.
const CHUNK: usize = 2048;
/// A share counts as a new worst only beyond this factor. Else errors that grow with the index would all count.
const SHARE_STEP: f64 = 1.001;

/// Tells `visit` of each element that differs, and of each that takes clearly more of its allowance than any before it.
/// The arrays have the same length.
pub(crate) fn scan(
    actual: &Numbers<'_>,
    expected: &Numbers<'_>,
    allowance: Allowance,
    visit: &mut dyn FnMut(usize, Gap),
) {
    let (our_type, their_type) = (actual.of_type, expected.of_type);
    let rule = Rule::new(allowance, our_type, their_type);
    let are_floats = [our_type, their_type].iter().all(|it| [NumberType::F32, NumberType::F64].contains(it));
    let (mut ours, mut theirs) = (Reader::new(actual), Reader::new(expected));
    let (mut start, mut worst) = (0, 0.0);
    while let count @ 1.. = ours.available().min(theirs.available()).min(CHUNK) {
        let (our_bytes, their_bytes) = (ours.take(count), theirs.take(count));
        // Returns the share up to which an element is of no interest.
        let mut look_at = |at: usize| {
            let read = |of: NumberType, bytes: &[u8]| of.read(&bytes[at * of.size..(at + 1) * of.size]);
            let gap = rule.gap(read(our_type, our_bytes), read(their_type, their_bytes));
            if gap.share() > worst || gap.badness().is_some() {
                worst = gap.share().max(worst);
                visit(start + at, gap);
            }
            (worst * SHARE_STEP).min(1.0)
        };
        match allowance {
            _ if our_type == their_type && our_bytes == their_bytes => {}
            Allowance::Tolerance { abs, rel } if are_floats => {
                let (ours, theirs) = (ours.widen(our_bytes), theirs.widen(their_bytes));
                let mut at = 0;
                while at < count {
                    let share = look_at(at);
                    at = skip_within(ours, theirs, at + 1, abs * share, rel * share);
                }
            }
            _ => (0..count).for_each(|at| _ = look_at(at)),
        }
        start += count;
    }
}

/// The first place from `at` on where the floats are not plainly within this tolerance, or else the end.
fn skip_within(ours: &[f64], theirs: &[f64], mut at: usize, abs: f64, rel: f64) -> usize {
    let count = ours.len();
    while at < count {
        let expected = theirs[at];
        let offset = ours[at] - expected;
        let distance = if offset < 0.0 { -offset } else { offset };
        // A NaN fails each of these, and an infinite distance the first and the last.
        if distance <= abs
            || (distance <= rel * if expected < 0.0 { -expected } else { expected } && distance <= f64::MAX)
        {
            at += 1;
        } else {
            break;
        }
    }
    at
}

struct Reader<'a> {
    of_type: NumberType,
    piece: &'a [u8],
    later: &'a [&'a [u8]],
    singles: Vec<f32>,
    doubles: Vec<f64>,
}

impl<'a> Reader<'a> {
    fn new(numbers: &'a Numbers<'a>) -> Reader<'a> {
        Reader {
            of_type: numbers.of_type,
            piece: &[],
            later: &numbers.pieces,
            singles: Vec::new(),
            doubles: Vec::new(),
        }
    }

    /// How many elements can be taken at once.
    fn available(&mut self) -> usize {
        while let ([], [next, later @ ..]) = (self.piece, self.later) {
            (self.piece, self.later) = (next, later);
        }
        self.piece.len() / self.of_type.size
    }

    fn take(&mut self, count: usize) -> &'a [u8] {
        self.piece.split_off(..count * self.of_type.size).expect("they are available")
    }

    /// Floats of its type, as `f64`.
    fn widen(&mut self, bytes: &[u8]) -> &[f64] {
        if self.of_type == NumberType::F64 {
            return aligned(bytes, &mut self.doubles);
        }
        let singles = aligned(bytes, &mut self.singles);
        let (mut at, count) = (0, singles.len());
        self.doubles.resize(count.max(self.doubles.len()), 0.0);
        let doubles = &mut self.doubles[..count];
        while at < count {
            doubles[at] = singles[at] as f64;
            at += 1;
        }
        doubles
    }
}

/// A type of which any bits are a value.
trait Float: Copy + Default {}
impl Float for f32 {}
impl Float for f64 {}

/// The floats in `bytes`, copied to `room`, since those of a file may lie at any address.
fn aligned<'a, T: Float>(bytes: &[u8], room: &'a mut Vec<T>) -> &'a [T] {
    let count = bytes.len() / size_of::<T>();
    room.resize(count.max(room.len()), T::default());
    // SAFETY: both sides hold at least `count` floats and are apart, and any bits are a float.
    unsafe {
        std::ptr::copy_nonoverlapping(bytes.as_ptr(), room.as_mut_ptr().cast(), count * size_of::<T>())
    };
    &room[..count]
}
