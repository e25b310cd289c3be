//! What a worker prints, in bounded memory.

use crate::support::bytes::find;
use crate::support::text::shorten;

/// How much of the start is kept, and as much of the end.
const KEPT: usize = 512 * 1024;

/// One case's output.
#[derive(Default)]
pub(super) struct Capture {
    bytes: Vec<u8>,
    dropped: u64,
}

impl Capture {
    pub(super) fn push(&mut self, bytes: &[u8]) {
        self.bytes.extend_from_slice(bytes);
        if self.bytes.len() > 4 * KEPT {
            self.trim();
        }
    }

    fn trim(&mut self) {
        if let Some(excess) = self.bytes.len().checked_sub(2 * KEPT) {
            self.bytes.drain(KEPT..KEPT + excess);
            self.dropped += excess as u64;
        }
    }

    /// The text so far, which is then forgotten.
    pub(super) fn take(&mut self) -> String {
        if self.bytes.is_empty() {
            return String::new();
        }
        self.trim();
        let Capture { bytes, dropped } = std::mem::take(self);
        if dropped == 0 {
            return String::from_utf8_lossy(&bytes).into_owned();
        }
        let [head, tail] = [&bytes[..KEPT], &bytes[KEPT..]].map(String::from_utf8_lossy);
        format!("{head}\n[… {dropped} bytes of output left out …]\n{tail}")
    }
}

/// What a worker printed that no failure shows. A sanitizer prints its report while a case runs and lets it
/// pass, and fails only the process, at its exit.
#[derive(Default)]
pub(super) struct PassedOutput {
    /// The first reports of errors.
    errors: String,
    /// The end of all other output, for tools whose reports we do not know.
    recent: String,
}

impl PassedOutput {
    const ERRORS: usize = 256 * 1024;
    const RECENT: usize = 16 * 1024;

    pub(super) fn add(&mut self, source: &str, output: &str) {
        if output.is_empty() {
            return;
        }
        // A sanitizer's headline, and the top of a stack as valgrind prints it.
        let marks = ["Sanitizer: ", "==    at 0x"].map(|mark| find(output.as_bytes(), mark.as_bytes()));
        if let Some(&mark) = marks.iter().flatten().min() {
            if self.errors.len() < Self::ERRORS {
                let start = output[..mark].rmatch_indices('\n').nth(2).map_or(0, |(at, _)| at + 1);
                let report = shorten(output[start..].trim_end(), Self::ERRORS / 4);
                self.errors += &format!("printed during {source}:\n{report}\n");
            }
            return;
        }
        self.recent += &format!("printed during {source}:\n{}\n", shorten(output.trim_end(), Self::RECENT));
        if self.recent.len() > 4 * Self::RECENT {
            let start = self.recent.ceil_char_boundary(self.recent.len() - 2 * Self::RECENT);
            self.recent.replace_range(..start, "…");
        }
    }

    pub(super) fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    pub(super) fn text(self) -> String {
        if self.has_errors() { self.errors } else { self.recent }
    }
}
