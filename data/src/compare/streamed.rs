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
            && (self.same_bytes(actual, expected, reader).is_ok()
                || (self.sort.is_none() && self.same_cells(actual, expected, reader).is_ok()))
    }

    fn same_bytes(&self, actual: &Path, expected: &Path, reader: &Reader) -> Result<()> {
        let (actual, expected) = (File::open(actual)?, File::open(expected)?);
        ensure(actual.metadata()?.len() == expected.metadata()?.len())?;
        let mut twins = Twins { actual, expected, copy: Vec::new() };
        let mut chunks = Chunks::open(&mut twins, reader)?;
        let layout = chunks.layout.clone();
        let header = header(&chunks);
        ensure(self.difference(&header, &header).is_none())?;
        // A malformed file matches nothing, not even itself.
        parallel::pipeline(&mut |each| chunks.for_each(each), &|chunk| batch::check(&chunk, &layout), &mut Ok)
    }

    fn same_cells(&self, actual: &Path, expected: &Path, reader: &Reader) -> Result<()> {
        let (mut actual, mut expected) = (File::open(actual)?, File::open(expected)?);
        let mut chunks = [Chunks::open(&mut actual, reader)?, Chunks::open(&mut expected, reader)?];
        let (headers, layouts) =
            (chunks.each_ref().map(header), chunks.each_ref().map(|side| side.layout.clone()));
        let matching = Matching::new(self, &headers[0], &headers[1]);
        ensure(matching.difference().is_none())?;
        let shared: Vec<&str> = matching.shared.iter().map(|pair| pair.name()).collect();
        let places = headers.each_ref().map(|header| {
            let places: foldhash::HashMap<&str, usize> = header.names().zip(0..).collect();
            Vec::from_iter(shared.iter().map(|name| places[name]))
        });
        let mut zip = Zip::new(self, &shared);
        parallel::pipeline(
            &mut |each| loop {
                // The side that is behind goes next, so that few rows wait for their partners.
                let behind =
                    (0..2).filter(|side| !chunks[*side].is_done()).min_by_key(|side| chunks[*side].line);
                let Some(side) = behind else { return Ok(()) };
                each((side, chunks[side].next()?))?;
            },
            &|(side, chunk)| {
                let table = batch::parse(&chunk, &layouts[side], &places[side])?;
                // Inferred here, on a worker.
                let kinds: Vec<_> = table.columns.iter().map(Column::known_kind).collect();
                Ok((side, table, kinds))
            },
            &mut |(side, table, kinds)| zip.add(side, table, &kinds),
        )?;
        ensure(!shared.is_empty() && zip.is_settled())
    }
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
}

impl Read for Twins {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.actual.read(buffer)?;
        if self.copy.len() < length {
            self.copy = vec![0; length];
        }
        self.expected.read_exact(&mut self.copy[..length])?;
        if buffer[..length] == self.copy[..length] {
            Ok(length)
        } else {
            Err(io::ErrorKind::InvalidData.into())
        }
    }
}

/// Compares the rows of two sides as they arrive.
struct Zip<'a> {
    options: &'a Comparison,
    /// For each side, the batches that wait, and how many rows of the first are done.
    waiting: [(VecDeque<Table>, usize); 2],
    columns: Vec<Tally>,
}

/// What has been seen of a column so far.
struct Tally {
    checks_data: bool,
    checks_types: bool,
    kinds: [Option<Type>; 2],
    /// Whether cells of different text were found to agree, which holds only if the column is not text.
    respelt: bool,
}

impl<'a> Zip<'a> {
    fn new(options: &'a Comparison, names: &[&str]) -> Zip<'a> {
        let tally = |name: &&str| Tally {
            checks_data: options.data.includes(name),
            checks_types: options.types.includes(name),
            kinds: [None; 2],
            respelt: false,
        };
        Zip { options, waiting: Default::default(), columns: names.iter().map(tally).collect() }
    }

    fn add(&mut self, side: usize, table: Table, kinds: &[Option<Type>]) -> Result<()> {
        for (tally, kind) in self.columns.iter_mut().zip(kinds) {
            tally.kinds[side] = Type::join(tally.kinds[side], *kind);
        }
        self.waiting[side].0.extend(Some(table).filter(|table| !table.is_empty()));
        while let [(Some(actual), from), (Some(expected), to)] =
            self.waiting.each_ref().map(|(all, done)| (all.front(), *done))
        {
            let rows = (actual.len() - from).min(expected.len() - to);
            let pairs =
                actual.columns.iter().zip(&expected.columns).map(|(a, e)| Pair::new(a, e, self.options));
            for (pair, tally) in pairs.zip(&mut self.columns).filter(|(_, tally)| tally.checks_data) {
                if !pair.is_spelt_alike(from, to, rows) {
                    tally.respelt = true;
                    ensure((0..rows).all(|row| pair.agree(from + row, to + row)))?;
                }
            }
            for (all, done) in &mut self.waiting {
                *done += rows;
                if *done == all[0].len() {
                    all.pop_front();
                    *done = 0;
                }
            }
        }
        Ok(())
    }

    fn is_settled(&self) -> bool {
        let holds = |tally: &Tally| {
            let [actual, expected] = tally.kinds.map(|kind| kind.unwrap_or(Type::Int));
            (actual == expected || !tally.checks_types)
                && !(tally.respelt && [actual, expected].contains(&Type::String))
        };
        self.waiting.iter().all(|(all, _)| all.is_empty()) && self.columns.iter().all(holds)
    }
}
