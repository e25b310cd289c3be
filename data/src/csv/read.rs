//! Reading a whole file into a table.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::batch;
use super::chunks::Chunks;
use super::reader::Reader;
use crate::error::{Error, Result};
use crate::parallel;
use crate::table::Table;

impl Reader {
    /// Reads the content of a file.
    pub fn read(&self, bytes: &[u8]) -> Result<Table> {
        self.retrying(&|reader| reader.read_once(&mut &*bytes))
    }

    /// Reads a file.
    pub fn read_file(&self, path: impl AsRef<Path>) -> Result<Table> {
        let path = path.as_ref();
        let read = |reader: &Reader| reader.read_once(&mut File::open(path)?);
        // A pipe can be read only once.
        if path.is_file() { self.retrying(&read) } else { read(self) }.map_err(|error| error.in_file(path))
    }

    /// Tries backslash escapes if `read` fails without: the first lines need not show them.
    pub(crate) fn retrying<T>(&self, read: &dyn Fn(&Reader) -> Result<T>) -> Result<T> {
        read(self).or_else(|error: Error| match (self.backslash_escapes, error.line()) {
            (None, Some(_)) => read(&self.clone().backslash_escapes(true)).map_err(|_| error),
            _ => Err(error),
        })
    }

    fn read_once(&self, input: &mut dyn Read) -> Result<Table> {
        let mut chunks = Chunks::open(input, self)?;
        let layout = chunks.layout.clone();
        let all = Vec::from_iter(0..layout.names.len());
        let mut table = Table::default();
        parallel::pipeline(
            &mut |each| chunks.for_each(each),
            &|chunk| batch::parse(&chunk, &layout, &all),
            &mut |batch| table.append(batch),
        )?;
        table.notes = chunks.notes();
        Ok(table)
    }
}
