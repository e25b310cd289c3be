//! smartcore 0.7.0.

mod classifiers;
mod regressors;
mod unsupervised;

use crosscheck_scenarios::{Layout, Matrix, Result};
use smartcore::linalg::basic::arrays::Array;
use smartcore::linalg::basic::matrix::DenseMatrix;

type Dense = DenseMatrix<f64>;

fn dense(x: &Matrix) -> Result<Dense> {
    Ok(DenseMatrix::new(x.rows(), x.columns(), x.values().to_vec(), x.layout() == Layout::ColumnMajor)?)
}

/// For the models that take counts or categories, whose type is unsigned.
fn counts(x: &Matrix) -> Result<DenseMatrix<u32>> {
    let count = |value: &f64| match *value as u32 {
        count if f64::from(count) == *value => Ok(count),
        _ => Err(format!("{value} is not a count")),
    };
    let values = x.values().iter().map(count).collect::<Result<_, _>>()?;
    Ok(DenseMatrix::new(x.rows(), x.columns(), values, x.layout() == Layout::ColumnMajor)?)
}

fn matrix(x: &Dense) -> Matrix {
    Matrix::from_fn(x.shape().0, x.shape().1, |row, column| *x.get((row, column)))
}

fn flat(x: &Dense) -> Vec<f64> {
    matrix(x).values().to_vec()
}

#[test(marks(codegen_independent))]
fn matrices_keep_their_values(#[values(false, true)] by_column: bool) -> Result<()> {
    let layout = if by_column { Layout::ColumnMajor } else { Layout::RowMajor };
    let x = Matrix::from_rows(&[[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]]).with_layout(layout);
    assert_eq!(matrix(&dense(&x)?), x);
    assert_eq!(*counts(&x)?.get((0, 1)), 2);
    assert!(counts(&Matrix::from_column(vec![0.5])).is_err());
    Ok(())
}
