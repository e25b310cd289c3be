//! A table in memory: named, typed columns of equal length.

pub(crate) mod column;
#[cfg(feature = "arrow")]
pub(crate) mod original;
mod rows;
pub(crate) mod strings;

use std::borrow::Cow;
use std::collections::HashSet;
use std::fmt;

pub use column::Column;

use crate::error::{Error, ErrorKind, Result};
use crate::value::cell::Value;
use crate::wording;

/// Named, typed columns of equal length.
///
/// `Display` gives CSV. `==` asks for the same columns, types and values; a [`Comparison`](crate::Comparison) has
/// options, and says what differs.
///
/// ```
/// use crosscheck_data::{Column, Table};
///
/// let table = Table::new([Column::new("town", ["Oban", "Mull"]), Column::new("rain", [1.0, 0.25])])?;
/// assert_eq!(table.to_csv(), "town,rain\nOban,1.0\nMull,0.25\n");
/// assert_eq!(table.row(1).get("rain"), 0.25);
/// # Ok::<(), crosscheck_data::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Table {
    pub(crate) columns: Vec<Column>,
    pub(crate) notes: Vec<String>,
    /// The unnamed index that pandas saves. It is no part of the data, but is there for whoever names it.
    pub(crate) hidden: Vec<Column>,
}

/// One row of a [`Table`].
#[derive(Clone, Copy)]
pub struct Row<'a> {
    table: &'a Table,
    index: usize,
}

impl Table {
    /// A table of `columns`, which must have the same length and different, non-empty names.
    pub fn new(columns: impl IntoIterator<Item = Column>) -> Result<Table> {
        let table = Table::of(columns.into_iter().collect());
        check_names(table.names())?;
        match table.columns.iter().find(|column| column.len() != table.len()) {
            None => Ok(table),
            Some(odd) => {
                let (first, cells) = (&table.columns[0].name, wording::count(odd.len(), "cell"));
                Err(Error::new(format!(
                    "column {:?} has {cells}, but {first:?} has {}",
                    odd.name,
                    table.len()
                )))
            }
        }
    }

    pub(crate) fn of(columns: Vec<Column>) -> Table {
        Table { columns, ..Table::default() }
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.columns.first().map_or(0, Column::len)
    }

    /// Whether it has no rows.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Its columns, in order.
    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    /// The names of its columns, in order.
    pub fn names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.columns.iter().map(Column::name)
    }

    /// The column called `name`.
    pub fn column(&self, name: &str) -> Option<&Column> {
        self.columns.iter().chain(&self.hidden).find(|column| column.name == name)
    }

    /// The row at `index`, from 0. Panics if there is no such row.
    #[track_caller]
    pub fn row(&self, index: usize) -> Row<'_> {
        assert!(index < self.len(), "no row {index} in a table of {}", wording::count(self.len(), "row"));
        Row { table: self, index }
    }

    /// Its rows, in order.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = Row<'_>> {
        (0..self.len()).map(|index| Row { table: self, index })
    }

    /// What the reader had to assume about the file, such as its encoding or that a line was a title.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Adds the rows of a table that has the same columns. A table without columns takes those of `batch`.
    pub fn append(&mut self, batch: Table) -> Result<()> {
        if !self.columns.is_empty() && !self.names().eq(batch.names()) {
            let (own, other) = (wording::list(self.names()), wording::list(batch.names()));
            return Err(Error::new(format!("cannot add rows of {other} to a table of {own}")));
        }
        if self.is_empty() {
            (self.columns, self.hidden) = (batch.columns, batch.hidden);
            return Ok(());
        }
        if !self.hidden.iter().map(Column::name).eq(batch.hidden.iter().map(Column::name)) {
            self.hidden.clear();
        }
        let pairs =
            self.columns.iter_mut().zip(&batch.columns).chain(self.hidden.iter_mut().zip(&batch.hidden));
        pairs.into_iter().try_for_each(|(column, more)| column.append(more))
    }

    /// The table with those of its hidden columns that `is_named` accepts.
    pub(crate) fn showing(&self, is_named: impl Fn(&str) -> bool) -> Cow<'_, Table> {
        let mut table = Cow::Borrowed(self);
        for column in self.hidden.iter().filter(|column| is_named(&column.name)) {
            table.to_mut().columns.push(column.clone());
        }
        table
    }
}

impl PartialEq for Table {
    fn eq(&self, other: &Table) -> bool {
        self.columns == other.columns
    }
}

pub(crate) fn check_names<'a>(names: impl Iterator<Item = &'a str>) -> Result<()> {
    let mut seen = HashSet::new();
    for (index, name) in names.enumerate() {
        if name.is_empty() {
            return Err(Error::new(format!("column {} has no name", index + 1)));
        } else if !seen.insert(name) {
            return Err(Error::of(ErrorKind::RepeatedName(name.into())));
        }
    }
    Ok(())
}

impl<'a> Row<'a> {
    /// The value in the column called `name`.
    ///
    /// Panics if there is none: a misspelt name must not turn a condition off in silence.
    #[track_caller]
    pub fn get(&self, name: &str) -> Value<'a> {
        match self.table.column(name) {
            Some(column) => column.get(self.index),
            None => panic!("no column named {name:?}; the table has {}", wording::list(self.table.names())),
        }
    }

    /// Its place in the table, from 0.
    pub fn index(&self) -> usize {
        self.index
    }
}

impl fmt::Debug for Row<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cells = self.table.columns.iter().map(|column| (column.name(), column.get(self.index)));
        f.debug_map().entries(cells).finish()
    }
}
