//! Holds text until the end of the run: in memory up to a limit, and then in a temporary file.

use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Read, Seek, SeekFrom, Write};

use crosscheck_common::system;

use crate::support::text::shorten;

const IN_MEMORY: usize = 8 << 20;
/// What is kept of a text for which there is room in neither.
const LAST_RESORT: usize = 4 << 10;

#[derive(Default)]
pub(super) struct Spool {
    in_memory: usize,
    file: Option<File>,
}

pub(super) enum Stored {
    Memory(String),
    File { start: u64, length: u64 },
}

impl Spool {
    pub(super) fn store(&mut self, text: String) -> Stored {
        if self.in_memory + text.len() <= IN_MEMORY {
            self.in_memory += text.len();
            return Stored::Memory(text);
        }
        self.append(&text).unwrap_or_else(|_| Stored::Memory(shorten(&text, LAST_RESORT).into_owned()))
    }

    fn append(&mut self, text: &str) -> io::Result<Stored> {
        let file = match &mut self.file {
            Some(file) => file,
            none => none.insert(unnamed_file()?),
        };
        let start = file.seek(SeekFrom::End(0))?;
        file.write_all(text.as_bytes()).map(|()| Stored::File { start, length: text.len() as u64 })
    }

    pub(super) fn load(&self, stored: Stored) -> String {
        let read = |start, length| {
            let mut file = self.file.as_ref().ok_or(io::ErrorKind::NotFound)?;
            file.seek(SeekFrom::Start(start))?;
            io::read_to_string(file.take(length))
        };
        match stored {
            Stored::Memory(text) => text,
            Stored::File { start, length } => read(start, length)
                .unwrap_or_else(|error| format!("[this text was lost from a temporary file: {error}]\n")),
        }
    }
}

/// Without a name, it goes with this process, however that ends.
fn unnamed_file() -> io::Result<File> {
    let name = format!("crosscheck-{:016x}.txt", RandomState::new().hash_one(system::process_id()));
    let path = system::temp_dir().join(name);
    let file = File::options().read(true).write(true).create_new(true).open(&path)?;
    fs::remove_file(path).map(|()| file)
}
