//! Comparing two CSV files without holding either in memory. At any doubt, it gives up.

use std::collections::VecDeque;
use std::fs::File;
use std::path::Path;

use super::abridged::{Abridged, ensure, kinds_in};
use super::difference::Difference;
use super::matching::Matching;
use super::options::Comparison;
use super::pair::Pair;
use crate::csv::batch;
use crate::csv::chunks::Chunks;
use crate::csv::reader::Reader;
use crate::error::Result;
use crate::parallel;
use crate::table::Table;
use crate::table::column::Column;
use crate::value::kind::Type;

/// What two files showed as they streamed by.
#[derive(Debug, PartialEq)]
pub enum Streamed {
    /// They match.
    Match,
    /// They differ. The notes are those of [`Table::notes`] for each.
    Differ(Box<Difference>, [Vec<String>; 2]),
    /// They must be read whole.
    Unknown,
}

/// Compares two CSV files in little memory, if it can.
#[must_use]
pub fn stream(options: &Comparison, actual: &Path, expected: &Path, reader: &Reader) -> Streamed {
    // A pipe can be read only once.
    if !(actual.is_file() && expected.is_file() && options.conditions.is_empty()) {
        return Streamed::Unknown;
    }
    let paths = [actual, expected];
    let few_rows = Abridged::read(paths, reader, &[]).and_then(|abridged| {
        let difference = abridged.difference(options, paths, reader)?;
        Ok(difference.map_or(Streamed::Match, |found| Streamed::Differ(Box::new(found), abridged.notes)))
    });
    few_rows
        .or_else(|_| options.cell_by_cell(paths, reader).map(|()| Streamed::Match))
        .unwrap_or(Streamed::Unknown)
}

impl Comparison {
    fn cell_by_cell(&self, paths: [&Path; 2], reader: &Reader) -> Result<()> {
        ensure(self.sort.is_none())?;
        // Columns of the same text have the same type. The others may be text only because of a later cell.
        let respelt = self.same_cells(paths, reader)?;
        if !respelt.is_empty() {
            let kinds = [kinds(paths[0], reader, &respelt)?, kinds(paths[1], reader, &respelt)?];
            for ((name, actual), expected) in respelt.iter().zip(&kinds[0]).zip(&kinds[1]) {
                ensure(actual == expected || !self.types.includes(name))?;
                ensure(![actual, expected].contains(&&Type::String) || !self.data.includes(name))?;
            }
        }
        Ok(())
    }

    /// Compares the cells, and returns the columns whose text differs.
    fn same_cells(&self, paths: [&Path; 2], reader: &Reader) -> Result<Vec<String>> {
        let (mut actual, mut expected) = (File::open(paths[0])?, File::open(paths[1])?);
        let mut chunks = [Chunks::open(&mut actual, reader)?, Chunks::open(&mut expected, reader)?];
        let (headers, layouts) =
            (chunks.each_ref().map(header), chunks.each_ref().map(|side| side.layout.clone()));
        let matching = Matching::new(self, &headers[0], &headers[1]);
        let shared: Vec<&str> = matching.shared.iter().map(Pair::name).collect();
        ensure(matching.difference().is_none() && !shared.is_empty())?;
        let places = layouts.each_ref().map(|layout| layout.places(&shared));
        let mut zip = Zip { options: self, waiting: Default::default(), respelt: vec![false; shared.len()] };
        parallel::pipeline(
            &mut |each| loop {
                // The side that is behind goes next, so that few rows wait for their partners.
                let behind =
                    (0..2).filter(|side| !chunks[*side].is_done()).min_by_key(|side| chunks[*side].line);
                let Some(side) = behind else { return Ok(()) };
                each((side, chunks[side].next()?))?;
            },
            &|(side, chunk)| Ok((side, batch::parse(&chunk, &layouts[side], &places[side])?)),
            &mut |(side, table)| zip.add(side, table),
        )?;
        ensure(zip.waiting.iter().all(|(batches, _)| batches.is_empty()))?;
        Ok(shared
            .into_iter()
            .zip(zip.respelt)
            .filter(|(_, respelt)| *respelt)
            .map(|(name, _)| name.into())
            .collect())
    }
}

/// The types of some columns of a file.
fn kinds(path: &Path, reader: &Reader, names: &[String]) -> Result<Vec<Type>> {
    let mut file = File::open(path)?;
    let mut chunks = Chunks::open(&mut file, reader)?;
    let (layout, mut kinds) = (chunks.layout.clone(), vec![None; names.len()]);
    let places = layout.places(names);
    parallel::pipeline(
        &mut |each| chunks.for_each(each),
        &|chunk| Ok(kinds_in(&batch::parse(&chunk, &layout, &places)?)),
        &mut |found| {
            kinds.iter_mut().zip(found).for_each(|(kind, found)| *kind = Type::join(*kind, found));
            Ok(())
        },
    )?;
    Ok(kinds.into_iter().map(|kind| kind.unwrap_or(Type::Int)).collect())
}

fn header(chunks: &Chunks<'_>) -> Table {
    Table::of(chunks.layout.names.iter().cloned().map(Column::empty).collect())
}

/// Compares the rows of two sides as they arrive.
struct Zip<'a> {
    options: &'a Comparison,
    /// For each side, the batches that wait, and how many rows of the first are done.
    waiting: [(VecDeque<Table>, usize); 2],
    /// For each column, whether its text differs anywhere.
    respelt: Vec<bool>,
}

impl Zip<'_> {
    fn add(&mut self, side: usize, table: Table) -> Result<()> {
        self.waiting[side].0.extend(Some(table).filter(|table| !table.is_empty()));
        while let [(Some(actual), from), (Some(expected), to)] =
            self.waiting.each_ref().map(|(batches, done)| (batches.front(), *done))
        {
            let rows = (actual.len() - from).min(expected.len() - to);
            for ((actual, expected), respelt) in
                actual.columns.iter().zip(&expected.columns).zip(&mut self.respelt)
            {
                let pair = Pair::new(actual, expected, self.options);
                if !pair.is_spelt_alike(from, to, rows) {
                    *respelt = true;
                    ensure(
                        !self.options.data.includes(pair.name())
                            || (0..rows).all(|row| pair.agree(from + row, to + row)),
                    )?;
                }
            }
            for (batches, done) in &mut self.waiting {
                *done += rows;
                if *done == batches[0].len() {
                    batches.pop_front();
                    *done = 0;
                }
            }
        }
        Ok(())
    }
}
