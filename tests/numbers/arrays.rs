//! The arrays of ndarray and nalgebra compare by logical index, whatever their order in memory.

use crosscheck::assert::{
    Shaped, assert_arrays_close, assert_arrays_equal, assert_close, assert_panics, assert_within_ulps,
};
use nalgebra::{Complex, DMatrix, Matrix1, dvector, matrix, vector};
use ndarray_017::{Array2, ArrayRef2, ShapeBuilder, arr0, array, s};

const ROWS: [[f64; 3]; 2] = [[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]];

#[test]
fn ndarray_in_any_order() {
    let fortran = Array2::from_shape_vec((2, 3).f(), vec![1.0f32, 4.0, 2.0, 5.0, 3.0, 6.0]).unwrap();
    assert_arrays_equal(&fortran, ROWS);
    assert_arrays_equal(&*fortran as &ArrayRef2<f32>, array![[1, 2, 3], [4, 5, 6]]);
    assert_arrays_equal(fortran.t(), [[1, 4], [2, 5], [3, 6]]);
    assert_arrays_equal(fortran.slice(s![..;-1, ..;2]), [[4, 6], [1, 3]]);
    assert_arrays_equal(array![1, 2].broadcast((2, 2)).unwrap(), [[1, 2], [1, 2]]);
    assert_arrays_equal([fortran.row(0), fortran.row(1)], ROWS);
    assert_arrays_equal(arr0(2), 2);
    assert_panics(|| assert_close(&fortran, [[1, 2, 3], [0, 5, 6]]), "worst at [1, 0]: 4.0, expected 0");
    assert_panics(|| assert_close(fortran.t(), &fortran), "the shape is [3, 2], expected [2, 3]");
}

#[test]
fn nalgebra_is_not_transposed() {
    let matrix = matrix![1.0, 2.0, 3.0; 4.0, 5.0, 6.0];
    assert_arrays_equal(matrix, ROWS);
    assert_arrays_equal(matrix, array![[1, 2, 3], [4, 5, 6]]);
    assert_arrays_equal(matrix.columns(1, 2), [[2, 3], [5, 6]]);
    assert_arrays_equal(matrix.view_with_steps((0, 0), (2, 2), (0, 1)), [[1, 3], [4, 6]]);
    assert_arrays_equal(matrix.rows(1, 1), [[4, 5, 6]]);
    assert_arrays_equal(DMatrix::<f64>::zeros(0, 3), Shaped::new(&[0, 3], []));
    assert_panics(|| assert_close(matrix![1, 2; 3, 4], [[1, 3], [2, 4]]), "worst at (0, 1): 2, expected 3");
}

#[test]
fn a_vector_of_nalgebra_has_one_axis_except_beside_a_matrix() {
    let (column, row) = (vector![1, 2], matrix![1, 2; 3, 4]);
    assert_arrays_equal(column, [1, 2]);
    assert_arrays_equal(column, [[1], [2]]);
    assert_arrays_equal(column, DMatrix::from_vec(2, 1, vec![1, 2]));
    assert_arrays_equal(row.row(0), [1, 2]);
    assert_arrays_equal(Matrix1::new(1), [[1]]);
    assert_arrays_equal(vec![column, column], [[1, 2], [1, 2]]);
    assert_panics(|| assert_arrays_equal(column, row.row(0)), "the shape is [2, 1], expected [1, 2]");
    assert_panics(|| assert_arrays_equal(column, dvector![1, 3]), "worst at [1]: 2, expected 3");
}

#[test]
fn an_older_version_takes_one_call() {
    let (old, matrix) = (ndarray::arr2(&ROWS).reversed_axes(), matrix![1.0, 4.0; 2.0, 5.0; 3.0, 6.0]);
    assert_close(
        Shaped::new(old.shape(), old.iter().copied()),
        Shaped::from_columns(matrix.shape(), matrix.iter().copied()),
    );
}

#[test]
fn complex_numbers_differ_by_the_modulus() {
    let (zero, nan) = (Complex::new(0.0, 0.0), f64::NAN);
    assert_arrays_close(Complex::new(3.0f32, -4.0), zero, 5.0, 0.0);
    assert_panics(
        || assert_arrays_close(Complex::new(3.0, -4.0), zero, 4.9, 0.0),
        "3.0-4.0i, expected 0.0+0.0i (off by 5.00e0)",
    );
    assert_close(Complex::new(nan, 1.0), Complex::new(nan, 1.0));
    assert_panics(|| assert_close(Complex::new(nan, 1.0), Complex::new(nan, 2.0)), "off by 1.00e0");
    assert_panics(|| assert_close(Complex::new(1.0, 1.0), 1.0), "1.0+1.0i, expected 1.0");
    assert_panics(
        || assert_within_ulps(Complex::new(1.0, 1f64.next_up()), Complex::new(1.0, 1.0), 0),
        "1 ulp apart",
    );
}
