//! How much of its tolerance a comparison used.

use std::fmt;

use crosscheck_common::{count, json_enum, json_struct};

use super::attachment::Attachment;
use super::event::Place;

/// How far a number may be from the expected one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Allowance {
    Tolerance { abs: f64, rel: f64 },
    Ulps(u64),
}

impl Allowance {
    pub(crate) const EXACT: Allowance = Allowance::Tolerance { abs: 0.0, rel: 0.0 };

    pub(crate) fn is_exact(self) -> bool {
        self == Allowance::EXACT || self == Allowance::Ulps(0)
    }
}

impl fmt::Display for Allowance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Allowance::Tolerance { abs, rel } => write!(f, "abs {abs:?}, rel {rel:?}"),
            Allowance::Ulps(ulps) => f.write_str(&count(ulps, "ulp")),
        }
    }
}

pub(crate) struct Margin {
    pub(crate) place: Place,
    pub(crate) allowance: Allowance,
    /// Above 1 if the comparison failed, and infinite if no multiple of the allowance would pass it.
    pub(crate) share: f64,
}

json_enum!(Allowance { Tolerance { abs, rel }, Ulps(ulps) });
json_struct!(Margin { place, allowance, share });

impl Attachment for Margin {
    const NAME: &'static str = "Margin";
}

/// The worst margin for each allowance of one line, each with a `T` that says where it was seen.
pub(crate) struct Worst<T>(pub(crate) Vec<(Margin, T)>);

impl<T> Default for Worst<T> {
    fn default() -> Worst<T> {
        Worst(Vec::new())
    }
}

impl<T: Ord> Worst<T> {
    /// A line that works out its tolerance from its data has a new one each time.
    const MOST_ALLOWANCES: usize = 20;

    pub(crate) fn add(&mut self, margin: Margin, seen: T) {
        let rival = match self.0.iter().position(|(known, _)| known.allowance == margin.allowance) {
            Some(same) => &mut self.0[same],
            None if self.0.len() < Self::MOST_ALLOWANCES => return self.0.push((margin, seen)),
            None => self.0.iter_mut().min_by(|a, b| a.0.share.total_cmp(&b.0.share)).expect("it is full"),
        };
        // A tie must not go by the order in which cases end.
        if margin.share > rival.0.share || (margin.share == rival.0.share && seen < rival.1) {
            *rival = (margin, seen);
        }
    }
}
