//! The little statistics that the scenarios and checks need.

use crate::ml::matrix::Matrix;

pub(super) fn mean(values: &[f64]) -> f64 {
    // About the first value, so that a huge offset costs no digits.
    let first = values.first().copied().unwrap_or(0.0);
    first + values.iter().map(|value| value - first).sum::<f64>() / values.len() as f64
}

/// The covariance, with the number of values as its divisor.
pub(super) fn covariance(a: &[f64], b: &[f64]) -> f64 {
    let (mean_a, mean_b) = (mean(a), mean(b));
    a.iter().zip(b).map(|(a, b)| (a - mean_a) * (b - mean_b)).sum::<f64>() / a.len() as f64
}

/// The least and greatest of the finite values, or zeros if there is none.
pub(super) fn bounds(values: &[f64]) -> (f64, f64) {
    let finite = || values.iter().copied().filter(|value| value.is_finite());
    (finite().reduce(f64::min).unwrap_or(0.0), finite().reduce(f64::max).unwrap_or(0.0))
}

pub(super) fn range(values: &[f64]) -> f64 {
    let (least, greatest) = bounds(values);
    greatest - least
}

pub(super) fn magnitude(values: &[f64]) -> f64 {
    let (least, greatest) = bounds(values);
    greatest.max(-least)
}

pub(super) fn deviation(values: &[f64]) -> f64 {
    covariance(values, values).sqrt()
}

pub(super) fn median(values: &[f64]) -> f64 {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted.get(sorted.len() / 2).copied().unwrap_or(f64::NAN)
}

pub(super) fn differences(a: &[f64], b: &[f64]) -> Vec<f64> {
    a.iter().zip(b).map(|(a, b)| a - b).collect()
}

pub(super) fn root_mean_square(values: &[f64]) -> f64 {
    (values.iter().map(|value| value * value).sum::<f64>() / values.len() as f64).sqrt()
}

/// The root mean squared difference.
pub(super) fn distance(a: &[f64], b: &[f64]) -> f64 {
    root_mean_square(&differences(a, b))
}

/// The chance that a standard normal value is below `z`, to within 1e-6.
pub(super) fn normal_below(z: f64) -> f64 {
    // The integral of the density is the density times z + z^3 / 3 + z^5 / (3 * 5) + ...
    let z = z.clamp(-5.0, 5.0);
    let (mut sum, mut term) = (0.0, z);
    for odd in (3..120).step_by(2) {
        sum += term;
        term *= z * z / f64::from(odd);
    }
    0.5 + sum * (-z * z / 2.0).exp() / std::f64::consts::TAU.sqrt()
}

/// The least squares fit of values to features that are far from dependent.
pub(super) struct Plane {
    pub(super) slopes: Vec<f64>,
    /// The root mean square of what it leaves unexplained.
    pub(super) residual: f64,
}

impl Plane {
    pub(super) fn fit(x: &Matrix, y: &[f64]) -> Plane {
        let columns = Vec::from_iter((0..x.columns()).map(|column| x.column(column)));
        let (mut slopes, mut rest) = (vec![0.0; columns.len()], y.to_vec());
        // One feature at a time, which soon settles on features that are nearly uncorrelated.
        for _ in 0..16 {
            for (slope, column) in slopes.iter_mut().zip(&columns) {
                let step = covariance(column, &rest) / covariance(column, column);
                rest.iter_mut().zip(column).for_each(|(rest, value)| *rest -= step * value);
                *slope += step;
            }
        }
        Plane { slopes, residual: deviation(&rest) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_normal_distribution_is_that_of_the_tables() {
        for (z, expected) in
            [(0.0, 0.5), (1.0, 0.841_344_7), (-1.959_964, 0.025), (4.0, 0.999_968_3), (-99.0, 0.0)]
        {
            assert!((normal_below(z) - expected).abs() < 1e-6, "{z}: {}", normal_below(z));
        }
    }

    #[test]
    fn a_plane_is_recovered() {
        let x = Matrix::from_rows(&[[0.0, 0.0], [1.0, 0.2], [0.0, 1.0], [1.0, 1.0]]);
        let plane =
            Plane::fit(&x, &Vec::from_iter(x.to_rows().iter().map(|row| 7.0 + 2.0 * row[0] - row[1])));
        assert!(distance(&plane.slopes, &[2.0, -1.0]) < 1e-9 && plane.residual < 1e-9);
    }
}
