//! A file as a source. It is streamed, so memory does not grow with its length.

use std::fs;
use std::io::{Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::columnar;
use super::folder::Folder;
use super::text::TextFile;
use super::traits::Source;
use crate::batch::Batch;
use crate::csv::reader::Reader;
use crate::error::{Error, Result};
use crate::format::Format;

/// A CSV, JSON Lines, Parquet or Feather file, or a folder of Parquet files.
///
/// CSV and JSON Lines may be compressed, given the cargo feature `gzip` or `zstd`. Short rows, separators that
/// trail and repeated names are read as pandas reads them, with a note.
///
/// ```
/// use crosscheck_data::constraints;
/// use crosscheck_data::csv::Reader;
/// use crosscheck_data::source::File;
///
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("rain.csv");
/// std::fs::write(&path, "town,rain\nOban,1.5\nMull,n/a\n")?;
/// let file = File::open(&path)?.reader(Reader::new().nulls(["", "n/a"]));
/// assert!(constraints::discover(file)?.to_json().contains(r#""type": "real""#));
/// # Ok::<(), crosscheck_data::Error>(())
/// ```
#[derive(Debug)]
pub struct File {
    name: Arc<PathBuf>,
    content: Content,
}

#[derive(Debug)]
enum Content {
    Text(Box<TextFile>),
    Columnar(fs::File, Format),
    Folder(Folder),
}

impl File {
    /// Opens a file in the format that its first bytes show, or else its extension names.
    pub fn open(path: impl AsRef<Path>) -> Result<File> {
        let path = path.as_ref();
        let open = || match path.is_dir() {
            true => Ok(File { name: Arc::new(path.into()), content: Content::Folder(Folder::open(path)?) }),
            false => Ok(File::new(fs::File::open(path)?, path)),
        };
        open().map_err(|error: Error| error.in_file(path))
    }

    /// A file that is open already and can seek. `name` stands for it in messages.
    pub fn new(mut file: fs::File, name: impl AsRef<Path>) -> File {
        let (name, mut start) = (name.as_ref(), [0; 6]);
        // A file that cannot be read says so when it is scanned.
        let format = match file.rewind().and_then(|()| file.read_exact(&mut start)).map(|()| &start) {
            Ok([b'P', b'A', b'R', b'1', 0x15, _]) => Format::Parquet,
            Ok(b"ARROW1") => Format::Feather,
            _ => Format::of(name),
        };
        let content = match format.is_text() {
            true => Content::Text(Box::new(TextFile::new(file, name))),
            false => Content::Columnar(file, format),
        };
        File { name: Arc::new(name.into()), content }
    }

    /// Sets how it is read, if it is CSV.
    #[must_use]
    pub fn reader(mut self, reader: Reader) -> File {
        if let Content::Text(text) = &mut self.content {
            text.reader = Reader { is_lenient: text.reader.is_lenient, ..reader };
        }
        self
    }

    /// Refuses untidy rows and names, as a [`Reader`] does.
    #[doc(hidden)]
    #[must_use]
    pub fn strict(mut self) -> File {
        if let Content::Text(text) = &mut self.content {
            text.reader.is_lenient = false;
        }
        self
    }

    /// Whether it is CSV that is not compressed.
    #[doc(hidden)]
    pub fn is_plain_csv(&self) -> bool {
        matches!(&self.content, Content::Text(text) if text.is_plain_csv())
    }

    /// The fields, and the hidden ones.
    fn names(&mut self) -> Result<(Vec<String>, Vec<String>)> {
        let names = match &mut self.content {
            Content::Text(text) => text.fields().map(|names| (names, Vec::new())),
            Content::Columnar(file, format) => columnar::fields(file, *format),
            Content::Folder(folder) => Ok(folder.fields()),
        };
        names.map_err(|error| error.in_file(&*self.name))
    }
}

impl Source for File {
    fn fields(&mut self) -> Result<Vec<String>> {
        Ok(self.names()?.0)
    }

    fn scan(&mut self, fields: &[&str], each: &mut dyn FnMut(Batch) -> Result<()>) -> Result<()> {
        let each = &mut |batch: Batch| {
            let name = self.name.clone();
            each(batch.map(move |table| table.map_err(|error| error.in_file(&*name))))
        };
        let scanned = match &mut self.content {
            Content::Text(text) => text.scan(fields, each),
            Content::Columnar(file, format) => columnar::scan(file, *format, fields, each),
            Content::Folder(folder) => folder.scan(fields, each),
        };
        scanned.map_err(|error| error.in_file(&*self.name))
    }

    fn notes(&self) -> Vec<String> {
        match &self.content {
            Content::Text(text) => text.notes(),
            Content::Columnar(..) => Vec::new(),
            Content::Folder(folder) => folder.notes(),
        }
    }

    fn hidden_fields(&mut self) -> Result<Vec<String>> {
        if let Content::Text(_) = self.content { Ok(Vec::new()) } else { Ok(self.names()?.1) }
    }
}
