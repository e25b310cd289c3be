//! Draws where two matrices differ.

use crate::protocol::picture::{Level, Picture};

/// The most cells along a side.
const SIDE: usize = 128;

pub(crate) struct Drawing {
    shape: [usize; 2],
    /// How many rows and columns of elements one cell stands for.
    block: [usize; 2],
    /// The largest distance in each cell that has a difference.
    cells: Vec<Option<f64>>,
}

impl Drawing {
    /// `None` unless the shape is that of a matrix with several rows and columns.
    pub(crate) fn new(lengths: &[usize]) -> Option<Drawing> {
        let [rows, columns] =
            lengths.try_into().ok().filter(|shape: &[usize; 2]| shape.iter().all(|length| *length > 1))?;
        let block = [rows, columns].map(|length| length.div_ceil(SIDE));
        let cells = vec![None; rows.div_ceil(block[0]) * columns.div_ceil(block[1])];
        Some(Drawing { shape: [rows, columns], block, cells })
    }

    fn width(&self) -> usize {
        self.shape[1].div_ceil(self.block[1])
    }

    /// `distance` is `None` for a NaN or an infinity.
    pub(crate) fn mark(&mut self, element: usize, distance: Option<f64>) {
        let (row, column) =
            (element / self.shape[1] / self.block[0], element % self.shape[1] / self.block[1]);
        let (at, distance) =
            (row * self.width() + column, distance.map_or(f64::INFINITY, |it| it.min(f64::MAX)));
        self.cells[at] = Some(self.cells[at].map_or(distance, |known| known.max(distance)));
    }

    /// `None` if nothing was marked.
    pub(crate) fn finish(self) -> Option<Picture> {
        self.cells.iter().flatten().next()?;
        let largest = self.cells.iter().flatten().filter(|it| it.is_finite()).fold(0.0, |a, b| b.max(a));
        let sign = |cell: &Option<f64>| match *cell {
            None => Level::Agrees.sign(),
            Some(f64::INFINITY) => Level::NotFinite.sign(),
            Some(distance) if distance < largest / 10.0 => Level::Differs.sign(),
            Some(_) => Level::DiffersMost.sign(),
        };
        let lines = self.cells.chunks(self.width()).map(|row| row.iter().map(sign).collect()).collect();
        Some(Picture { block_rows: self.block[0], block_columns: self.block[1], lines })
    }
}
