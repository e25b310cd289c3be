#[macro_use]
extern crate crosscheck;

use std::path::PathBuf;

use crosscheck::assert::{Element, Shaped};
use crosscheck::prelude::*;
use num_complex::Complex;

crosscheck::main!();

fn cube<T: Element>(element: impl Fn(u8) -> T) -> Shaped<T> {
    Shaped::new(&[2, 3, 4], (0..24).map(element))
}

/// `numpy_files.py` has the same values. The first letter of a name is NumPy's kind of number.
fn check(refs: &Refs, kind: char, name: &str) {
    match kind {
        'b' => refs.assert_array(cube(|n| n % 3 == 0), name),
        'i' => refs.assert_array(cube(|n| i16::from(n) - 12), name),
        'u' => refs.assert_array(cube(|n| 10 * n), name),
        'f' => refs.assert_array(cube(real), name),
        _ => refs.assert_array(cube(|n| Complex::new(real(n), f64::from(n) - 2.0)), name),
    }
}

fn real(n: u8) -> f64 {
    match n {
        0 => f64::NAN,
        1 => f64::NEG_INFINITY,
        // The least `float16`.
        2 => 1.0 / f64::from(1 << 24),
        _ => (f64::from(n) - 12.0) / 4.0,
    }
}

#[test]
fn theirs(#[files("refdata/theirs/*")] file: PathBuf, refs: Refs) {
    let name = file.file_name().unwrap().to_str().unwrap();
    check(&refs, name.chars().next().unwrap(), &format!("theirs/{name}"));
}

#[test]
fn members(#[values("stored", "deflated")] archive: &str, #[values('f', 'i')] kind: char, refs: Refs) {
    check(&refs, kind, &format!("{archive}.npz/{{case}}"));
}

#[test]
fn saved_text(refs: Refs) {
    refs.assert_array([[0.1, f64::NAN], [-1e300, f64::INFINITY]], "real.txt");
    refs.assert_array([Complex::new(0.1, -2e-7), Complex::new(-3.0, 4.0)], "complex.txt");
}

#[test]
fn pickled(refs: Refs) {
    refs.assert_array([1], "pickled.npy");
}

#[test]
fn ours(#[values('b', 'i', 'u', 'f', 'c')] kind: char, #[values("npy", "txt")] format: &str, refs: Refs) {
    check(&refs, kind, &format!("ours/{kind}.{format}"));
}

#[test]
fn ours_of_odd_shapes(refs: Refs) {
    refs.assert_array(0.1f32, "ours/scalar.npy");
    refs.assert_array([u64::MAX], "ours/vector.npy");
    refs.assert_array(Shaped::<Complex<f32>>::new(&[0, 3], []), "ours/empty.npy");
}
