//! The files and the stdout to which reporters write.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use crosscheck_common::atomic::AtomicFile;

use crate::execute::platform;
use crate::support::error::{At, Error, Result, error_type};

error_type! {
    enum ReportError {
        Unwritable { cause: io::Error } => ("cannot write the report: {cause}"),
    }
}

pub(crate) fn buffered(stdout: Option<File>) -> BufWriter<Box<dyn Write>> {
    BufWriter::new(stdout.map_or_else(|| Box::new(io::stdout()) as Box<dyn Write>, |file| Box::new(file)))
}

/// Makes the folder of a report, so that a wrong path shows before the run and not after it.
pub(crate) fn prepare(path: &Path) -> Result<()> {
    if path.is_dir() {
        return Err(unwritable(path, io::ErrorKind::IsADirectory.into()));
    }
    path.parent().map_or(Ok(()), fs::create_dir_all).map_err(|error| unwritable(path, error))
}

/// Replaces a report by what `merge` writes, given the old one, while no other process does.
pub(crate) fn update(path: &Path, merge: impl FnOnce(&str, &mut dyn Write) -> io::Result<()>) -> Result<()> {
    // The file itself is replaced, so a lock on it would not last.
    let _lock = path.parent().and_then(platform::lock_folder);
    let old = if path.is_file() { fs::read_to_string(path).unwrap_or_default() } else { String::new() };
    let written =
        AtomicFile::create(path).and_then(|mut file| merge(&old, &mut file).and_then(|()| file.commit()));
    written.map_err(|error| unwritable(path, error))
}

pub(crate) fn unwritable(path: &Path, error: io::Error) -> Error {
    ReportError::Unwritable { cause: error }.at(path)
}

/// The first failure to write to stdout. A reader such as `head` may close the pipe, which is none.
#[derive(Default)]
pub(crate) struct StdoutError(Option<io::Error>);

impl StdoutError {
    pub(crate) fn note(&mut self, written: io::Result<()>) {
        if let (Err(error), None) = (written, &self.0) {
            self.0 = Some(error).filter(|error| error.kind() != io::ErrorKind::BrokenPipe);
        }
    }

    pub(crate) fn take(&mut self) -> Result<()> {
        self.0.take().map_or(Ok(()), |error| Err(unwritable(Path::new("stdout"), error)))
    }
}
