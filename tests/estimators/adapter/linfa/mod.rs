//! linfa 0.8.1.

mod classifiers;
mod clusterers;
mod regressors;
mod transformers;
mod vectorisers;

use crosscheck_scenarios::{Layout, Matrix};
use linfa::Dataset;
use linfa_kernel::{Kernel, KernelMethod};
use ndarray::{Array1, Array2, Ix1, ShapeBuilder};
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256Plus;

fn array(x: &Matrix) -> Array2<f64> {
    let shape = (x.rows(), x.columns()).set_f(x.layout() == Layout::ColumnMajor);
    Array2::from_shape_vec(shape, x.values().to_vec()).expect("a matrix fills its shape")
}

pub(super) fn matrix(x: &Array2<f64>) -> Matrix {
    Matrix::new(x.nrows(), x.ncols(), Layout::RowMajor, x.iter().copied().collect())
}

fn dataset<T>(x: &Matrix, y: Vec<T>) -> Dataset<f64, T, Ix1> {
    Dataset::new(array(x), Array1::from(y))
}

fn flat<'a>(values: impl IntoIterator<Item = &'a f64>) -> Vec<f64> {
    values.into_iter().copied().collect()
}

fn signed(labels: Array1<usize>) -> Vec<i64> {
    labels.iter().map(|label| *label as i64).collect()
}

fn generator(seed: u64) -> Xoshiro256Plus {
    Xoshiro256Plus::seed_from_u64(seed)
}

fn gaussian_kernel(x: &Matrix) -> Kernel<f64> {
    use linfa::traits::Transformer;
    Kernel::params().method(KernelMethod::Gaussian(30.0)).transform(array(x).view())
}

#[test(marks(codegen_independent))]
fn arrays_keep_values_and_layout(#[values(false, true)] by_column: bool) {
    let layout = if by_column { Layout::ColumnMajor } else { Layout::RowMajor };
    let x = Matrix::from_rows(&[[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]]).with_layout(layout);
    assert_eq!(array(&x), ndarray::array![[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]]);
    assert_eq!(array(&x).is_standard_layout(), !by_column);
    assert_eq!(matrix(&array(&x)), x);
}
