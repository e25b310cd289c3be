//! A plain matrix, so that the kit depends on no library's array type.

use std::fmt;
use std::ops::{Index, IndexMut};

/// The order of a [`Matrix`]'s values in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(clippy::exhaustive_enums)]
#[non_exhaustive]
pub enum Layout {
    /// Row after row.
    RowMajor,
    /// Column after column.
    ColumnMajor,
}

/// Numbers with a shape and a layout. Rows are samples and columns are features.
///
/// An adapter should hand the layout on to its library, or the check of layouts tests nothing.
#[derive(Clone)]
pub struct Matrix {
    rows: usize,
    columns: usize,
    layout: Layout,
    values: Vec<f64>,
}

impl Matrix {
    /// Wraps values that are in the given order.
    ///
    /// # Panics
    /// Unless there are `rows * columns` of them.
    #[track_caller]
    pub fn new(rows: usize, columns: usize, layout: Layout, values: Vec<f64>) -> Matrix {
        let count = values.len();
        assert!(rows.checked_mul(columns) == Some(count), "{count} values cannot fill {rows} x {columns}");
        Matrix { rows, columns, layout, values }
    }

    /// A row-major matrix of `value(row, column)`.
    pub fn from_fn(rows: usize, columns: usize, mut value: impl FnMut(usize, usize) -> f64) -> Matrix {
        let values = (0..rows * columns).map(|at| value(at / columns, at % columns)).collect();
        Matrix::new(rows, columns, Layout::RowMajor, values)
    }

    /// A row-major matrix of these rows.
    ///
    /// # Panics
    /// If they differ in length.
    #[track_caller]
    pub fn from_rows(rows: &[impl AsRef<[f64]>]) -> Matrix {
        let columns = rows.first().map_or(0, |row| row.as_ref().len());
        assert!(rows.iter().all(|row| row.as_ref().len() == columns), "the rows differ in length");
        Matrix::from_fn(rows.len(), columns, |row, column| rows[row].as_ref()[column])
    }

    /// A matrix of one column.
    pub fn from_column(values: Vec<f64>) -> Matrix {
        Matrix::new(values.len(), 1, Layout::RowMajor, values)
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The order of [`values`](Matrix::values).
    pub fn layout(&self) -> Layout {
        self.layout
    }

    /// Every value, in the order of its layout.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// A copy of one row.
    pub fn row(&self, row: usize) -> Vec<f64> {
        (0..self.columns).map(|column| self[(row, column)]).collect()
    }

    /// A copy of one column.
    pub fn column(&self, column: usize) -> Vec<f64> {
        (0..self.rows).map(|row| self[(row, column)]).collect()
    }

    /// A copy of every row.
    pub fn to_rows(&self) -> Vec<Vec<f64>> {
        (0..self.rows).map(|row| self.row(row)).collect()
    }

    /// An equal matrix in the given layout.
    #[must_use]
    pub fn with_layout(&self, layout: Layout) -> Matrix {
        let values = match layout {
            Layout::RowMajor => (0..self.rows).flat_map(|row| self.row(row)).collect(),
            Layout::ColumnMajor => (0..self.columns).flat_map(|column| self.column(column)).collect(),
        };
        Matrix::new(self.rows, self.columns, layout, values)
    }

    pub(crate) fn map(&self, change: impl Fn(f64) -> f64) -> Matrix {
        Matrix { values: self.values.iter().copied().map(change).collect(), ..*self }
    }

    pub(crate) fn select_rows(&self, rows: &[usize]) -> Matrix {
        Matrix::from_fn(rows.len(), self.columns, |row, column| self[(rows[row], column)]).like(self)
    }

    pub(crate) fn select_columns(&self, columns: &[usize]) -> Matrix {
        Matrix::from_fn(self.rows, columns.len(), |row, column| self[(row, columns[column])]).like(self)
    }

    fn like(self, other: &Matrix) -> Matrix {
        if self.layout == other.layout { self } else { self.with_layout(other.layout) }
    }

    /// The first row and column whose value meets a condition.
    pub(crate) fn find(&self, wanted: impl Fn(f64) -> bool) -> Option<(usize, usize)> {
        self.cells().find(|cell| wanted(self[*cell]))
    }

    pub(crate) fn cells(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let columns = self.columns;
        (0..self.values.len()).map(move |at| (at / columns, at % columns))
    }

    #[track_caller]
    fn offset(&self, (row, column): (usize, usize)) -> usize {
        let Matrix { rows, columns, .. } = *self;
        assert!(row < rows && column < columns, "({row}, {column}) is outside {rows} x {columns}");
        match self.layout {
            Layout::RowMajor => row * columns + column,
            Layout::ColumnMajor => column * rows + row,
        }
    }
}

impl Index<(usize, usize)> for Matrix {
    type Output = f64;

    #[track_caller]
    fn index(&self, cell: (usize, usize)) -> &f64 {
        &self.values[self.offset(cell)]
    }
}

impl IndexMut<(usize, usize)> for Matrix {
    #[track_caller]
    fn index_mut(&mut self, cell: (usize, usize)) -> &mut f64 {
        let offset = self.offset(cell);
        &mut self.values[offset]
    }
}

/// The layout does not count.
impl PartialEq for Matrix {
    fn eq(&self, other: &Matrix) -> bool {
        (self.rows, self.columns) == (other.rows, other.columns)
            && self.cells().all(|at| self[at] == other[at])
    }
}

impl fmt::Debug for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let layout = if self.layout == Layout::ColumnMajor { " (column-major)" } else { "" };
        write!(f, "{:?}{layout}", self.to_rows())
    }
}
