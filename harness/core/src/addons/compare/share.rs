//! The share of its tolerance that a comparison needs, found by trying others.
//!
//! Which numbers of two texts, documents or tables belong together can itself depend on the tolerance.

use super::number::Tolerance;

/// Shares outside these count as the least, or as infinite.
const LEAST: f64 = 1e-24;
const MOST: f64 = 1e24;

/// The least multiple of `tolerance` that `passes`, to one part in a thousand.
pub(crate) fn share_needed(tolerance: Tolerance, passes: impl Fn(Tolerance) -> bool) -> f64 {
    let scale = |bound: f64, share: f64| (bound * share).min(f64::MAX);
    let passes =
        |share: f64| passes(Tolerance { abs: scale(tolerance.abs, share), rel: scale(tolerance.rel, share) });
    let (mut low, mut high) = match () {
        () if passes(0.0) => return 0.0,
        () if passes(1.0) => (LEAST, 1.0),
        () if passes(MOST) => (1.0, MOST),
        () => return f64::INFINITY,
    };
    while high > low * 1.001 {
        let middle = (low * high).sqrt();
        *(if passes(middle) { &mut high } else { &mut low }) = middle;
    }
    high
}
