//! A file as a source. It is streamed, so memory does not grow with its length.

use std::fs;
use std::io::{Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Batch, Source};
#[cfg(any(feature = "feather", feature = "parquet"))]
use crate::arrow::files::{self, Content};
use crate::csv::chunks::Chunks;
use crate::csv::{Reader, batch};
use crate::{Error, Format, Result};

/// A CSV, Parquet or Feather file.
#[derive(Debug)]
pub struct File {
    file: fs::File,
    name: Arc<PathBuf>,
    format: Format,
    reader: Reader,
    notes: Vec<String>,
}

impl File {
    /// Opens a file in the [`Format`] that its first bytes show, or else its extension names.
    pub fn open(path: impl AsRef<Path>) -> Result<File> {
        let file = fs::File::open(&path).map_err(|error| Error::from(error).in_file(&path))?;
        Ok(File::new(file, path))
    }

    /// A file that is open already and can seek. `name` stands for it in messages.
    pub fn new(mut file: fs::File, name: impl AsRef<Path>) -> File {
        let mut start = [0; 6];
        // A file that cannot be read says so when it is scanned.
        let format = match file.rewind().and_then(|()| file.read_exact(&mut start)).map(|()| &start) {
            Ok([b'P', b'A', b'R', b'1', 0x15, _]) => Format::Parquet,
            Ok(b"ARROW1") => Format::Feather,
            _ => Format::of(&name),
        };
        let name = Arc::new(name.as_ref().into());
        File { file, name, format, reader: Reader::new(), notes: Vec::new() }
    }

    /// Sets how it is read, if it is CSV.
    #[must_use]
    pub fn reader(self, reader: Reader) -> File {
        File { reader, ..self }
    }

    fn names(&mut self) -> Result<Vec<String>> {
        self.file.rewind()?;
        if !self.format.is_text() {
            #[cfg(any(feature = "feather", feature = "parquet"))]
            return files::fields(self.format, Content::File(&self.file));
            #[cfg(not(any(feature = "feather", feature = "parquet")))]
            return Err(self.format.not_built());
        }
        let chunks = Chunks::open(&mut self.file, &self.reader)?;
        self.notes = chunks.notes();
        Ok(chunks.layout.names.clone())
    }

    fn scan_csv(&mut self, fields: &[&str], each: &mut dyn FnMut(Batch) -> Result<()>) -> Result<()> {
        let size = self.file.metadata()?.len();
        let mut chunks = Chunks::open(&mut self.file, &self.reader)?;
        let layout = chunks.layout.clone();
        let places: Arc<[usize]> = layout.places(fields).into();
        chunks.for_each(&mut |chunk| {
            let (layout, places, name, read) =
                (layout.clone(), places.clone(), self.name.clone(), chunk.bytes_read);
            let parse = move || batch::parse(&chunk, &layout, &places).map_err(|error| error.in_file(&*name));
            each(Batch::deferred(parse).with_progress(read, size))
        })?;
        self.notes = chunks.notes();
        Ok(())
    }
}

impl Source for File {
    fn fields(&mut self) -> Result<Vec<String>> {
        self.names().map_err(|error| error.in_file(&*self.name))
    }

    fn scan(&mut self, fields: &[&str], each: &mut dyn FnMut(Batch) -> Result<()>) -> Result<()> {
        let scanned = self.file.rewind().map_err(Error::from).and_then(|()| match self.format {
            Format::Csv | Format::Tsv => self.scan_csv(fields, each),
            #[cfg(any(feature = "feather", feature = "parquet"))]
            format => files::scan(format, Content::File(&self.file), fields, each),
            #[cfg(not(any(feature = "feather", feature = "parquet")))]
            format => Err(format.not_built()),
        });
        scanned.map_err(|error| error.in_file(&*self.name))
    }

    fn notes(&self) -> Vec<String> {
        self.notes.clone()
    }
}
