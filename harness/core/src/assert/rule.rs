//! When two elements agree.

use super::element::Element;
use super::number::{Number, NumberType};
use crate::protocol::margin::Allowance;

/// How far an element is from the expected one, and how far it may be.
#[derive(Clone, Copy)]
pub(crate) struct Gap {
    /// `None` if a NaN or an infinity has no partner.
    pub(crate) distance: Option<f64>,
    allowed: f64,
}

impl Gap {
    const NONE: Gap = Gap { distance: Some(0.0), allowed: 0.0 };
    const NOT_FINITE: Gap = Gap { distance: None, allowed: 0.0 };

    /// How badly the elements differ, or `None` if they agree. Larger is worse.
    pub(crate) fn badness(self) -> Option<f64> {
        let Some(distance) = self.distance else { return Some(f64::INFINITY) };
        let excess = distance - self.allowed;
        // Both terms can overflow, and their difference is then NaN, which must not pass.
        if excess <= 0.0 { None } else { Some(excess.min(f64::MAX)) }
    }

    /// The share of what is allowed that it takes.
    pub(super) fn share(self) -> f64 {
        match self.distance {
            Some(0.0) => 0.0,
            Some(distance) if distance.is_finite() => distance / self.allowed,
            _ => f64::INFINITY,
        }
    }
}

/// An allowance, applied to two types of number.
#[derive(Clone, Copy)]
pub(crate) struct Rule {
    pub(super) allowance: Allowance,
    types: [NumberType; 2],
}

impl Rule {
    pub(crate) fn new(allowance: Allowance, actual: NumberType, expected: NumberType) -> Rule {
        Rule { allowance, types: [actual, expected] }
    }

    pub(crate) fn gap(self, actual: Number, expected: Number) -> Gap {
        let (ours, theirs) = (actual.parts(), expected.parts());
        let mut distances = [0.0; 2];
        let mut size = [0.0; 2];
        for part in 0..2 {
            let (ours, theirs) = (ours[part], theirs[part]);
            if ours.is_finite() && theirs.is_finite() {
                let Some(distance) = self.distance(ours, theirs) else { return Gap::NOT_FINITE };
                (distances[part], size[part]) = (distance, theirs);
            } else if ours != theirs && !(ours.is_nan() && theirs.is_nan()) {
                return Gap::NOT_FINITE;
            }
        }
        match self.allowance {
            Allowance::Tolerance { abs, rel } => Gap {
                distance: actual.whole_distance(expected).or(Some(distances[0].hypot(distances[1]))),
                // Scaled first, since the modulus of finite parts can overflow.
                allowed: abs.max((rel * size[0]).hypot(rel * size[1])),
            },
            Allowance::Ulps(ulps) => {
                let whole =
                    actual.whole_distance(expected).filter(|_| self.types.iter().all(|it| it.is_whole()));
                Gap { distance: whole.or(Some(distances[0].max(distances[1]))), allowed: ulps as f64 }
            }
        }
    }

    /// Between finite numbers. Steps are those of the coarser type, in which a number may be infinite.
    fn distance(self, ours: f64, theirs: f64) -> Option<f64> {
        if matches!(self.allowance, Allowance::Tolerance { .. }) || self.types.iter().all(|it| it.is_whole())
        {
            return Some((ours - theirs).abs());
        }
        let is_single = self.types.iter().any(|it| it.is_single());
        // The bits of a float's size count the floats between it and zero.
        let rank = |value: f64| {
            let size = match value.abs() as f32 {
                _ if !is_single => value.abs().to_bits(),
                f32::INFINITY => return None,
                single => single.to_bits().into(),
            };
            Some(if value < 0.0 { -i128::from(size) } else { i128::from(size) })
        };
        Some(rank(ours)?.abs_diff(rank(theirs)?) as f64)
    }
}

/// For a user's own type of element.
pub(super) fn own_gap<T: Element>(actual: T, expected: T, abs: f64, rel: f64) -> Gap {
    let (ours, theirs) = (actual.magnitude(), expected.magnitude());
    if actual == expected || (ours.is_nan() && theirs.is_nan()) {
        Gap::NONE
    } else if ours.is_finite() && theirs.is_finite() {
        Gap { distance: Some(actual.distance(expected)), allowed: abs.max(rel * theirs) }
    } else {
        Gap::NOT_FINITE
    }
}
