//! The lengths of an array's axes, and the indices of its elements.

#[derive(Clone, Default)]
pub(crate) struct Shape {
    axes: Vec<Axis>,
    /// How many axes deep the elements of each block in it lie.
    depths: Vec<usize>,
    /// Its library writes `m[(1, 2)]`.
    pub(super) has_tuple_indices: bool,
    /// For a vector of a library that has only matrices, its rows and columns.
    pub(super) as_matrix: Option<[usize; 2]>,
}

#[derive(Clone, Default)]
struct Axis {
    /// So many rows of such a length, in order. Lengths differ in a ragged array, such as spike trains.
    rows: Vec<(usize, usize)>,
    /// A shape such as `[0, 3]` gives a length to an axis that has no rows.
    declared: Option<usize>,
}

impl Axis {
    fn common_length(&self) -> Option<usize> {
        match self.rows[..] {
            [] => self.declared,
            [(_, length)] => Some(length),
            _ => None,
        }
    }

    fn lengths(&self) -> impl Iterator<Item = usize> {
        self.rows.iter().flat_map(|&(count, length)| std::iter::repeat_n(length, count))
    }
}

impl Shape {
    /// One that has these axes even if it gets no rows.
    pub(super) fn with_axes(count: usize) -> Shape {
        Shape { axes: vec![Axis::default(); count], ..Shape::default() }
    }

    pub(crate) fn of(lengths: &[usize]) -> Shape {
        let mut shape = Shape::default();
        shape.add_block(0, lengths, 0);
        shape
    }

    pub(super) fn add_rows(&mut self, axis: usize, count: usize, length: usize) {
        if self.axes.len() <= axis {
            self.axes.resize(axis + 1, Axis::default());
        }
        let rows = &mut self.axes[axis].rows;
        match rows.last_mut() {
            Some(last) if last.1 == length => last.0 += count,
            _ if count > 0 => rows.push((count, length)),
            _ => {}
        }
    }

    /// Adds a rectangular part, whose first axis is `axis`, and whose items have `more` axes of their own.
    pub(super) fn add_block(&mut self, axis: usize, lengths: &[usize], more: usize) {
        let mut count: usize = 1;
        for (inner, &length) in lengths.iter().enumerate() {
            self.add_rows(axis + inner, count, length);
            self.axes[axis + inner].declared = Some(length);
            count = count.saturating_mul(length);
        }
        self.depths.push(axis + lengths.len() + more);
    }

    /// The length of each axis, unless it is ragged. An axis without rows has the length 0.
    pub(crate) fn lengths(&self) -> Option<Vec<usize>> {
        let length = |axis: &Axis| axis.common_length().or(axis.rows.is_empty().then_some(0));
        self.axes.iter().map(length).collect::<Option<_>>().filter(|_| !self.is_mixed())
    }

    fn is_mixed(&self) -> bool {
        self.depths.iter().any(|&depth| depth != self.axes.len())
    }

    /// The shape in which it meets `other`: a vector is a matrix beside a matrix, and beside another such vector.
    pub(super) fn beside(&self, other: &Shape) -> Option<Shape> {
        let lengths = self.as_matrix.filter(|_| {
            other.axes.len() == 2 || other.as_matrix.is_some_and(|it| Some(it) != self.as_matrix)
        })?;
        Some(Shape { has_tuple_indices: true, ..Shape::of(&lengths) })
    }

    /// How the shapes differ, if they do.
    pub(super) fn difference(&self, expected: &Shape) -> Option<String> {
        let shapes = || format!("the shape is {self}, expected {expected}");
        if self.axes.len() != expected.axes.len() {
            return Some(shapes());
        }
        if (self.is_mixed() || expected.is_mixed()) && self.depths != expected.depths {
            return Some(format!("their parts have different numbers of axes: {}", shapes()));
        }
        for (depth, (ours, theirs)) in self.axes.iter().zip(&expected.axes).enumerate() {
            if let (Some(ours), Some(theirs)) = (ours.common_length(), theirs.common_length())
                && ours != theirs
            {
                return Some(shapes());
            }
            if ours.rows != theirs.rows
                && let Some((row, (ours, theirs))) =
                    ours.lengths().zip(theirs.lengths()).enumerate().find(|(_, (a, b))| a != b)
            {
                return Some(format!(
                    "row {:?} has length {ours}, expected {theirs}",
                    self.locate(depth, row)
                ));
            }
        }
        None
    }

    pub(super) fn is_scalar(&self) -> bool {
        self.axes.is_empty()
    }

    /// The indices of an element, as its library writes them.
    pub(super) fn place(&self, element: usize) -> String {
        if self.is_mixed() {
            return format!("element {element}");
        }
        match self.locate(self.axes.len(), element)[..] {
            [row, column] if self.has_tuple_indices => format!("({row}, {column})"),
            ref place => format!("{place:?}"),
        }
    }

    /// The indices of the `nth` item that lies `depth` axes deep.
    fn locate(&self, depth: usize, mut nth: usize) -> Vec<usize> {
        let mut place = vec![0; depth];
        for (axis, index) in self.axes[..depth].iter().zip(&mut place).rev() {
            let mut row = 0;
            for &(count, length) in &axis.rows {
                if nth < count * length {
                    (*index, nth) = (nth % length, row + nth / length);
                    break;
                }
                (nth, row) = (nth - count * length, row + count);
            }
        }
        place
    }
}

/// Such as `[2, 3]`, with `_` for an axis that has no single length.
impl std::fmt::Display for Shape {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let length = |axis: &Axis| axis.common_length().map_or("_".to_owned(), |length| length.to_string());
        write!(f, "[{}]", self.axes.iter().map(length).collect::<Vec<_>>().join(", "))
    }
}
