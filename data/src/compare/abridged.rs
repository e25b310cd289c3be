//! Comparing two CSV files by the few rows in which their text differs. At any doubt, it gives up.
//!
//! The rows that are left out agree whatever they hold, but they have a say in each column's type. So one
//! row stands in for them, and a result counts only if it is the same for every type that they may have.

use std::fs::File;
use std::path::Path;
use std::sync::Arc;

use super::difference::Difference;
use super::options::Comparison;
use super::pair::Pair;
use crate::csv::batch;
use crate::csv::chunks::{Chunk, Chunks};
use crate::csv::layout::Layout;
use crate::csv::lockstep::{Lockstep, Segment};
use crate::csv::reader::Reader;
use crate::error::{Error, Result};
use crate::parallel;
use crate::table::Table;
use crate::table::column::Column;
use crate::table::strings::Strings;
use crate::value::kind::Type;
use crate::value::number::Decimal;

const TYPES: [Option<Type>; 5] =
    [None, Some(Type::Int), Some(Type::Real), Some(Type::Bool), Some(Type::String)];

/// Two files without the segments in which they have the same text.
pub(super) struct Abridged {
    layout: Arc<Layout>,
    tables: [Table; 2],
    gaps: Vec<Gap>,
    /// Of the columns that were asked about, the types of the cells that are left out.
    kinds: Vec<Option<Type>>,
    pub(super) notes: [Vec<String>; 2],
}

/// Rows that are left out.
struct Gap {
    /// How many rows each side keeps before them.
    after: [usize; 2],
    rows: usize,
}

enum Counted {
    Same(usize, Vec<Option<Type>>),
    Apart([(usize, String); 2]),
}

impl Abridged {
    /// It also finds the types of the columns at the places `typed`.
    pub(super) fn read(paths: [&Path; 2], reader: &Reader, typed: &[usize]) -> Result<Abridged> {
        let (mut actual, mut expected) = (File::open(paths[0])?, File::open(paths[1])?);
        let files = [Chunks::open(&mut actual, reader)?, Chunks::open(&mut expected, reader)?];
        let layout = files[0].layout.clone();
        ensure(layout.reads_like(&files[1].layout))?;
        let chunk = |text: String| Chunk { text, line: 1 };
        // Counting checks the records too: a malformed file matches nothing, not even itself.
        let count = |text: String| {
            let chunk = chunk(text);
            batch::rows(&chunk, &layout).map(|rows| (rows, chunk.text))
        };
        let (mut lockstep, mut kept, mut rows) =
            (Lockstep::new(files), [String::new(), String::new()], [0; 2]);
        let (mut gaps, mut kinds) = (Vec::new(), vec![None; typed.len()]);
        parallel::pipeline(
            &mut |each| {
                while let Some(segment) = lockstep.next()? {
                    each(segment)?;
                }
                Ok(())
            },
            &|segment| match segment {
                Segment::Same(text) if typed.is_empty() => Ok(Counted::Same(count(text)?.0, Vec::new())),
                Segment::Same(text) => {
                    let table = batch::parse(&chunk(text), &layout, typed)?;
                    Ok(Counted::Same(table.len(), kinds_in(&table)))
                }
                Segment::Apart([actual, expected]) => Ok(Counted::Apart([count(actual)?, count(expected)?])),
            },
            &mut |counted| {
                match counted {
                    Counted::Same(left_out, found) => {
                        gaps.push(Gap { after: rows, rows: left_out });
                        kinds
                            .iter_mut()
                            .zip(found)
                            .for_each(|(kind, found)| *kind = Type::join(*kind, found));
                    }
                    Counted::Apart(sides) => {
                        for (side, (more, text)) in sides.into_iter().enumerate() {
                            rows[side] += more;
                            kept[side] += &text;
                        }
                    }
                }
                Ok(())
            },
        )?;
        let all = Vec::from_iter(0..layout.names.len());
        let [actual, expected] = kept.map(|text| batch::parse(&chunk(text), &layout, &all));
        Ok(Abridged { tables: [actual?, expected?], gaps, kinds, notes: lockstep.notes(), layout })
    }

    /// The difference between the whole files. It may read them again, for the types of some columns.
    pub(super) fn difference(
        &self,
        options: &Comparison,
        paths: [&Path; 2],
        reader: &Reader,
    ) -> Result<Option<Difference>> {
        let [actual, expected] = &self.tables;
        if actual.is_empty() && expected.is_empty() {
            return ensure(options.difference(actual, expected).is_none()).map(|()| None);
        }
        // Rows are compared place by place, so those left out must have the same places, unless the numbers differ.
        let is_in_step = self.gaps.iter().all(|gap| gap.after[0] == gap.after[1]);
        ensure(options.sort.is_none() && (is_in_step || actual.len() != expected.len()))?;
        let width = actual.columns.len();
        let found = self.whichever(options, TYPES.map(|kind| vec![kind; width])).or_else(|_| {
            let differs =
                |&at: &usize| !Pair::new(&actual.columns[at], &expected.columns[at], options).is_identical();
            let (typed, mut kinds) = (Vec::from_iter((0..width).filter(differs)), vec![None; width]);
            typed
                .iter()
                .zip(Abridged::read(paths, reader, &typed)?.kinds)
                .for_each(|(at, kind)| kinds[*at] = kind);
            self.whichever(options, [kinds])
        })?;
        Ok(found.map(|found| self.in_whole_files(found)))
    }

    /// The difference, if it is the same whichever of these types the columns have where they are left out.
    fn whichever<const N: usize>(
        &self,
        options: &Comparison,
        guesses: [Vec<Option<Type>>; N],
    ) -> Result<Option<Difference>> {
        let mut rows: Vec<Vec<Option<&str>>> = Vec::new();
        for kinds in guesses {
            // Text that is all date-times is compared in a way of its own.
            for text in ["x", "2000-01-01T00:00:00"] {
                rows.push(kinds.iter().map(|kind| kind.map(|kind| self.example(kind, text))).collect());
            }
        }
        rows.dedup();
        let mut results = rows.iter().map(|row| -> Result<Option<Difference>> {
            Ok(options.difference(&self.below(row, 0)?, &self.below(row, 1)?))
        });
        let first = results.next().expect("there is a guess")?;
        results.try_for_each(|other| ensure(other? == first))?;
        Ok(first)
    }

    fn example(&self, kind: Type, text: &'static str) -> &'static str {
        match kind {
            Type::Int => "1",
            Type::Real if self.layout.decimal == Decimal::Comma => "0,5",
            Type::Real => "0.5",
            Type::Bool => "true",
            Type::Date | Type::String => text,
        }
    }

    /// One side's rows, below a row of these cells.
    fn below(&self, cells: &[Option<&str>], side: usize) -> Result<Table> {
        let column = |(name, cell): (&String, &Option<&str>)| {
            let mut strings = Strings::default();
            strings.push(cell.unwrap_or_default());
            Column::untyped(name.clone(), strings, vec![cell.is_none()], self.layout.decimal)
        };
        let mut table = Table::of(self.layout.names.iter().zip(cells).map(column).collect());
        table.append(self.tables[side].clone())?;
        Ok(table)
    }

    /// Counts the rows as the files do: without the one that stood in, and with those left out.
    fn in_whole_files(&self, mut found: Difference) -> Difference {
        let whole = |side: usize, place: usize| {
            let before = self.gaps.iter().take_while(|gap| gap.after[side] < place);
            (place + before.map(|gap| gap.rows).sum::<usize>()).saturating_sub(1)
        };
        found.lengths = (whole(0, found.lengths.0), whole(1, found.lengths.1));
        for row in &mut found.rows {
            for (side, cells) in [&mut row.actual, &mut row.expected].into_iter().enumerate() {
                cells.iter_mut().for_each(|(place, _)| *place = whole(side, *place));
            }
        }
        found
    }
}

pub(super) fn kinds_in(table: &Table) -> Vec<Option<Type>> {
    table.columns.iter().map(Column::known_kind).collect()
}

pub(super) fn ensure(holds: bool) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::new("the files may differ")) }
}
