//! Showing that two CSV files match without holding either in memory. At any doubt, it gives up.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::Comparison;
use super::matching::Matching;
use super::pair::Pair;
use crate::csv::chunks::Chunks;
use crate::csv::{Reader, batch};
use crate::{Column, Error, Result, Table, Type, parallel};

impl Comparison {
    /// Whether two CSV files can be seen to match as they stream by, in little memory.
    ///
    /// `false` proves nothing: read them, and ask for their [`difference`](Self::difference).
    #[must_use]
    pub fn surely_match(&self, actual: &Path, expected: &Path, reader: &Reader) -> bool {
        // A pipe can be read only once.
        actual.is_file()
            && expected.is_file()
            && self.conditions.is_empty()
            && self.stream([actual, expected], reader).is_ok()
    }

    fn stream(&self, paths: [&Path; 2], reader: &Reader) -> Result<()> {
        let mut twins = Twins {
            actual: File::open(paths[0])?,
            expected: File::open(paths[1])?,
            copy: Vec::new(),
            same: 0,
        };
        match self.same_bytes(&mut twins, reader) {
            Err(error) if error.io().is_some() && self.sort.is_none() => {}
            settled => return settled,
        }
        // Columns of the same text have the same type. The others may be text only because of a later cell.
        let respelt = self.same_cells(paths, reader, twins.same)?;
        if !respelt.is_empty() {
            let kinds = [kinds(paths[0], reader, &respelt)?, kinds(paths[1], reader, &respelt)?];
            for ((name, actual), expected) in respelt.iter().zip(&kinds[0]).zip(&kinds[1]) {
                ensure(actual == expected || !self.types.includes(name))?;
                ensure(![actual, expected].contains(&&Type::String) || !self.data.includes(name))?;
            }
        }
        Ok(())
    }

    fn same_bytes(&self, twins: &mut Twins, reader: &Reader) -> Result<()> {
        let mut chunks = Chunks::open(twins, reader)?;
        let (layout, header) = (chunks.layout.clone(), header(&chunks));
        ensure(self.difference(&header, &header).is_none())?;
        // A malformed file matches nothing, not even itself.
        parallel::pipeline(&mut |each| chunks.for_each(each), &|chunk| batch::check(&chunk, &layout), &mut Ok)
    }

    /// Compares the cells that follow the first `same` bytes, and returns the columns whose text differs.
    fn same_cells(&self, paths: [&Path; 2], reader: &Reader, same: u64) -> Result<Vec<String>> {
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
                let chunk = chunks[side].next()?;
                if chunk.bytes_read >= same {
                    each((side, chunk))?;
                }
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
        &|chunk| {
            Ok(Vec::from_iter(batch::parse(&chunk, &layout, &places)?.columns.iter().map(Column::known_kind)))
        },
        &mut |found| {
            kinds.iter_mut().zip(found).for_each(|(kind, found)| *kind = Type::join(*kind, found));
            Ok(())
        },
    )?;
    Ok(kinds.into_iter().map(|kind| kind.unwrap_or(Type::Int)).collect())
}

fn ensure(holds: bool) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::new("the files may differ")) }
}

fn header(chunks: &Chunks<'_>) -> Table {
    Table::of(chunks.layout.names.iter().cloned().map(Column::empty).collect())
}

/// Reads two files as one, and fails where they part.
struct Twins {
    actual: File,
    expected: File,
    copy: Vec<u8>,
    /// How many bytes are known to be the same.
    same: u64,
}

impl Read for Twins {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.actual.read(buffer)?;
        if self.copy.len() < length {
            self.copy = vec![0; length];
        }
        self.expected.read_exact(&mut self.copy[..length])?;
        let goes_on_alone = length == 0 && !buffer.is_empty() && self.expected.read(&mut [0])? > 0;
        if goes_on_alone || buffer[..length] != self.copy[..length] {
            return Err(io::ErrorKind::InvalidData.into());
        }
        self.same += length as u64;
        Ok(length)
    }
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
