//! One case's output, in bounded memory.

/// How much of the start is kept, and as much of the end.
const KEPT: usize = 512 * 1024;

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
