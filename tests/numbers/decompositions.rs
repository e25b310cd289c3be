//! nalgebra beside `scipy.linalg`.

use crosscheck::assert::{Array, Element, assert_arrays_close};
use crosscheck::prelude::*;
use nalgebra::{Complex, DMatrix, DVector, SMatrix, Scalar, convert};

use crate::precision::Real;

fn name(member: &str) -> String {
    format!("scipy/decompositions.npz/{member}")
}

fn matrix<T: Element + Scalar>(refs: &Refs, member: &str) -> DMatrix<T> {
    let array = refs.read_array(name(member));
    DMatrix::from_row_slice(array.shape()[0], array.shape()[1], array.elements())
}

/// Rounding errors are of the size of a matrix's larger elements, so the tolerance is absolute.
#[track_caller]
fn agrees<T: Real>(refs: &Refs, actual: impl Array, member: &str, epsilons: f64) {
    refs.tolerance(epsilons * T::EPSILON, 0.0).assert_array(actual, name(member));
}

#[test]
fn svd<#[types(f32, f64)] T: Real>(refs: Refs) {
    let svd = matrix::<T>(&refs, "tall").svd(true, true);
    agrees::<T>(&refs, &svd.singular_values, "singular_values", 20.0);
    agrees::<T>(&refs, svd.pseudo_inverse(convert(1e-5)).unwrap(), "pseudo_inverse", 10.0);
}

#[test]
fn qr<#[types(f32, f64)] T: Real>(refs: Refs) {
    let (q, r) = matrix::<T>(&refs, "tall").qr().unpack();
    agrees::<T>(&refs, q, "q", 20.0);
    agrees::<T>(&refs, r, "r", 40.0);
}

#[test]
fn cholesky<#[types(f32, f64)] T: Real>(refs: Refs) {
    agrees::<T>(&refs, matrix::<T>(&refs, "positive").cholesky().unwrap().l(), "cholesky", 10.0);
}

#[test]
fn lu<#[types(f32, f64)] T: Real>(refs: Refs) {
    let lu = matrix::<T>(&refs, "square").lu();
    let right = DVector::from_row_slice(refs.read_array::<T>(name("right")).elements());
    agrees::<T>(&refs, lu.solve(&right).unwrap(), "solution", 10.0);
    agrees::<T>(&refs, lu.try_inverse().unwrap(), "inverse", 10.0);
    agrees::<T>(&refs, lu.determinant(), "determinant", 20.0);
}

#[test]
fn exponential<#[types(f32, f64)] T: Real>(refs: Refs) {
    agrees::<T>(&refs, matrix::<T>(&refs, "square").exp(), "exponential", 600.0);
}

#[test]
fn eigenvalues<#[types(f32, f64)] T: Real>(refs: Refs)
where
    Complex<T>: Array + Element,
{
    let mut values = matrix::<T>(&refs, "square").complex_eigenvalues();
    values.as_mut_slice().sort_by(|a, b| (a.re, a.im).partial_cmp(&(b.re, b.im)).unwrap());
    agrees::<T>(&refs, values, "eigenvalues", 200.0);

    let mut values = matrix::<Complex<T>>(&refs, "hermitian").symmetric_eigenvalues();
    values.as_mut_slice().sort_by(|a, b| a.partial_cmp(b).unwrap());
    agrees::<T>(&refs, values, "hermitian_eigenvalues", 200.0);
}

/// Sizes 2 to 4 have their own formulas.
#[test]
fn inverts<#[types(f32, f64)] T: Real, #[values(1, 2, 3, 4, 7)] const N: usize>(mut rng: SeededRng) {
    let identity = SMatrix::<f64, N, N>::identity();
    // A heavy diagonal keeps it well conditioned under every salt.
    let matrix = SMatrix::<f64, N, N>::from_fn(|_, _| rng.uniform(-1.0, 1.0)) + identity * (N + 1) as f64;
    let matrix = matrix.map(convert::<f64, T>);
    assert_arrays_close(matrix * matrix.try_inverse().unwrap(), identity, 20.0 * T::EPSILON, 0.0);
}

#[test(xfail = "nalgebra's singular vectors lose digits", fails_with = "not close")]
#[case::well_conditioned([-6.0, -97.0, 58.0, -10.0])]
#[case::nearly_singular([1.0, 1.0, 1.0, 1.0 + 1e-9])]
fn svd_recomposes(#[case] elements: [f64; 4]) {
    let matrix = DMatrix::from_row_slice(2, 2, &elements);
    let product = matrix.clone().svd(true, true).recompose().unwrap();
    assert_arrays_close(product, &matrix, 100.0 * f64::EPSILON * matrix.amax(), 0.0);
}
