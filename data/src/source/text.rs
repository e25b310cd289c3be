//! A file of text, perhaps compressed: finding out whether it is CSV or JSON Lines, and reading it as that.

use std::fs::File;
use std::io::Seek;
use std::path::Path;
use std::sync::Arc;

use super::compressed::{compression, decompressed};
use super::json_lines;
use crate::batch::Batch;
use crate::csv::batch;
use crate::csv::chunks::Chunks;
use crate::csv::decode::Input;
use crate::csv::layout::Layout;
use crate::csv::reader::Reader;
use crate::error::{Error, ErrorKind, Result};
use crate::parallel::Each;

#[derive(Debug)]
pub(super) struct TextFile {
    file: File,
    is_named_json_lines: bool,
    pub(super) reader: Reader,
    /// Only a pass over all of a JSON Lines file finds them.
    json_fields: Option<Vec<String>>,
    notes: Vec<String>,
    /// That of the last scan of CSV, whose batches count the untidy rows in it.
    layout: Option<Arc<Layout>>,
}

impl TextFile {
    pub(super) fn new(file: File, name: &Path) -> TextFile {
        let name = name.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let is_named_json_lines = [".jsonl", ".ndjson"]
            .iter()
            .any(|end| name.trim_end_matches(".gz").trim_end_matches(".zst").ends_with(end));
        let reader = Reader { is_lenient: true, ..Reader::new() };
        TextFile { file, is_named_json_lines, reader, json_fields: None, notes: Vec::new(), layout: None }
    }

    pub(super) fn is_plain_csv(&self) -> bool {
        matches!(compression(&self.file), Ok(None)) && !matches!(self.is_json_lines(), Ok(true))
    }

    /// An error if it is text of a kind that holds no table that we can read.
    fn is_json_lines(&self) -> Result<bool> {
        let mut bytes = decompressed(&self.file)?;
        let mut input = Input::open(&mut bytes, self.reader.encoding)?;
        input.fill(512)?;
        let start = String::from_utf8_lossy(input.buffer.trim_ascii_start()).to_lowercase();
        let second = start.get(1..).unwrap_or_default().trim_start();
        // A header may be `{a},{b}` or `[id],[name]`.
        let is_object = start.starts_with('{')
            && (second.starts_with("}\n")
                || second
                    .strip_prefix('"')
                    .and_then(|rest| rest.split_once('"'))
                    .is_some_and(|(_, rest)| rest.trim_start().starts_with(':')));
        let kind = match start.as_bytes() {
            _ if is_object => return Ok(true),
            [b'[', ..] if second.starts_with(['{', '[', ']']) => {
                "a JSON array; JSON Lines has an object on each line, and nothing around them"
            }
            _ if ["<?xml", "<workbook"].iter().any(|mark| start.starts_with(mark)) => {
                "XML, such as a workbook"
            }
            _ if ["<!doctype", "<html", "<table"].iter().any(|mark| start.starts_with(mark)) => {
                "HTML, such as a workbook or a server's error page"
            }
            _ if start.starts_with("version https://git-lfs") => {
                "a Git LFS pointer, whose file has not been fetched"
            }
            _ => return Ok(self.is_named_json_lines),
        };
        Err(Error::of(ErrorKind::NotATable { found: kind }))
    }

    pub(super) fn fields(&mut self) -> Result<Vec<String>> {
        if self.json_fields.is_none() && self.is_json_lines()? {
            self.json_fields =
                Some(json_lines::fields(&mut decompressed(&self.file)?, self.reader.encoding)?);
        }
        if let Some(fields) = &self.json_fields {
            return Ok(fields.clone());
        }
        let mut bytes = decompressed(&self.file)?;
        let chunks = Chunks::open(&mut bytes, &self.reader)?;
        self.notes = chunks.notes();
        Ok(chunks.layout.names.clone())
    }

    pub(super) fn scan(&mut self, fields: &[&str], each: Each<'_, Batch>) -> Result<()> {
        let (is_json_lines, mut file) = (self.is_json_lines()?, &self.file);
        let (size, mut bytes) = (file.metadata()?.len(), decompressed(file)?);
        let each = &mut |batch: Batch| each(batch.with_progress(file.stream_position()?, size));
        if is_json_lines {
            return json_lines::scan(&mut bytes, self.reader.encoding, fields, each);
        }
        let mut chunks = Chunks::open(&mut bytes, &self.reader)?;
        let layout = chunks.layout.clone();
        let places: Arc<[usize]> = layout.places(fields).into();
        chunks.for_each(&mut |chunk| {
            let (layout, places) = (layout.clone(), places.clone());
            each(Batch::deferred(move || batch::parse(&chunk, &layout, &places)))
        })?;
        (self.notes, self.layout) = (chunks.notes(), Some(layout));
        Ok(())
    }

    pub(super) fn notes(&self) -> Vec<String> {
        self.notes
            .iter()
            .cloned()
            .chain(self.layout.iter().flat_map(|layout| layout.untidy.notes()))
            .collect()
    }
}
