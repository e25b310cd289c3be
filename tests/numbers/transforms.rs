//! rustfft beside `scipy.fft`.

use crosscheck::assert::{Array, Element, assert_arrays_close};
use crosscheck::prelude::*;
use nalgebra::{Complex, convert};
use ndarray_017::Array2;
use rustfft::FftPlanner;

use crate::precision::Real;

/// The lengths take different algorithms: 64 is a power of two, 97 is prime, and 210 has four factors.
#[test]
fn forward<#[types(f32, f64)] T: Real>(#[values(1, 12, 64, 97, 210)] length: usize, refs: Refs)
where
    Complex<T>: Array + Element,
{
    let mut values =
        refs.read_array::<Complex<T>>(format!("scipy/transforms.npz/signal_{length}")).elements().to_vec();
    FftPlanner::new().plan_fft_forward(length).process(&mut values);
    let refs = refs.tolerance(40.0 * T::EPSILON * (length as f64).sqrt(), 0.0);
    refs.assert_array(values, format!("scipy/transforms.npz/spectrum_{length}"));
}

#[test]
fn two_axes<#[types(f32, f64)] T: Real>(refs: Refs)
where
    Complex<T>: Array + Element,
{
    let along_rows = |image: Array2<Complex<T>>| {
        let mut image = image.as_standard_layout().into_owned();
        FftPlanner::new().plan_fft_forward(image.ncols()).process(image.as_slice_mut().unwrap());
        image.reversed_axes()
    };
    let image = refs.read_array::<Complex<T>>("scipy/transforms.npz/image");
    let image =
        Array2::from_shape_vec((image.shape()[0], image.shape()[1]), image.elements().to_vec()).unwrap();
    let refs = refs.tolerance(150.0 * T::EPSILON, 0.0);
    refs.assert_array(along_rows(along_rows(image)), "scipy/transforms.npz/image_spectrum");
}

#[test]
fn inverse_undoes_forward<#[types(f32, f64)] T: Real>(mut rng: SeededRng)
where
    Complex<T>: Array,
{
    let length = 1 + rng.below(500);
    let mut draw = || convert::<f64, T>(rng.uniform(-1.0, 1.0));
    let signal = Vec::from_iter((0..length).map(|_| Complex::new(draw(), draw())));
    let (mut values, mut planner) = (signal.clone(), FftPlanner::new());
    planner.plan_fft_forward(length).process(&mut values);
    planner.plan_fft_inverse(length).process(&mut values);
    values.iter_mut().for_each(|value| *value = value.unscale(convert(length as f64)));
    assert_arrays_close(values, signal, 60.0 * T::EPSILON, 0.0);
}
