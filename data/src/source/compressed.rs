//! Telling by its first bytes whether a file is compressed, and reading it either way.

use std::fs::File;
use std::io::{self, Read, Seek};

use crate::error::{Error, ErrorKind, Result};

/// How `file` is compressed, by the name of the cargo feature that reads it.
pub(super) fn compression(mut file: &File) -> io::Result<Option<&'static str>> {
    let mut start = Vec::new();
    file.rewind().and_then(|()| file.take(4).read_to_end(&mut start)).and_then(|_| file.rewind())?;
    Ok(match start[..] {
        [0x1f, 0x8b, ..] => Some("gzip"),
        // The second is a frame to skip, with which `pzstd` starts.
        [0x28, 0xb5, 0x2f, 0xfd] | [0x50..=0x5f, 0x2a, 0x4d, 0x18] => Some("zstd"),
        _ => None,
    })
}

/// The content of `file`, from its start.
pub(super) fn decompressed(file: &File) -> Result<Box<dyn Read + '_>> {
    match compression(file)? {
        None => Ok(Box::new(file)),
        #[cfg(feature = "gzip")]
        Some("gzip") => {
            Ok(Box::new(Explained(super::gzip::Decoder::new(io::BufReader::with_capacity(64 << 10, file)))))
        }
        #[cfg(feature = "zstd")]
        Some("zstd") => Ok(Box::new(Explained(zstd::Decoder::new(file)?))),
        Some(feature) => Err(Error::of(ErrorKind::MissingFeature {
            feature,
            needed_by: format!("files compressed with {feature}"),
        })),
    }
}

/// A decoder whose errors say what they mean for the file.
#[cfg(any(feature = "gzip", feature = "zstd"))]
struct Explained<R>(R);

#[cfg(any(feature = "gzip", feature = "zstd"))]
impl<R: Read> Read for Explained<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let explain = |error: io::Error| {
            io::Error::new(error.kind(), format!("the compressed data is damaged or cut off: {error}"))
        };
        self.0.read(buffer).map_err(explain)
    }
}
