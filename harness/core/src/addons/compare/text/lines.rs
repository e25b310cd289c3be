//! Splits a text, and remembers where each line that is compared came from.

use super::diff::diff;
use super::rules::TextRules;

/// A text's lines, before and after `preprocess` and `remove_lines`.
pub(super) struct Lines<'a> {
    /// Each line as written, and its line end.
    pub(super) written: Vec<(&'a str, &'a str)>,
    processed: Option<Vec<String>>,
    /// The positions of the lines that `remove_lines` left, among the processed ones.
    kept: Vec<usize>,
}

impl<'a> Lines<'a> {
    pub(super) fn new(text: &'a str, rules: &TextRules) -> Lines<'a> {
        let written = split(text);
        let processed = (!rules.preprocess.is_empty()).then(|| {
            let lines = written.iter().map(|(line, _)| (*line).to_owned()).collect();
            rules.preprocess.iter().fold(lines, |lines, step| step(lines))
        });
        let total = processed.as_ref().map_or(written.len(), Vec::len);
        let mut lines = Lines { written, processed, kept: Vec::new() };
        let is_removed = |line: &str| rules.remove_lines.iter().any(|mark| line.contains(mark.as_str()));
        lines.kept = (0..total).filter(|&at| !is_removed(lines.line(at))).collect();
        lines
    }

    fn line(&self, at: usize) -> &str {
        self.processed.as_ref().map_or_else(|| self.written[at].0, |lines| &lines[at])
    }

    /// The lines that take part in the comparison.
    pub(super) fn compared(&self) -> Vec<&str> {
        self.kept.iter().map(|&at| self.line(at)).collect()
    }

    /// The number of a compared line, from 1, as it stands after `preprocess`.
    pub(super) fn number(&self, compared: usize) -> usize {
        self.kept[compared] + 1
    }

    /// The written line that each compared one came from. After `preprocess` this is a guess.
    pub(super) fn origins(&self) -> Option<Vec<usize>> {
        let Some(processed) = self.processed.as_ref().filter(|lines| lines.len() != self.written.len())
        else {
            return Some(self.kept.clone());
        };
        let before: Vec<&str> = self.written.iter().map(|(line, _)| *line).collect();
        let after: Vec<&str> = processed.iter().map(String::as_str).collect();

        let mut origins = Vec::new();
        for op in diff(&before, &after) {
            if op.new_range().len() > op.old_range().len() {
                return None;
            }
            origins.extend(op.old_range().take(op.new_range().len()));
        }
        Some(self.kept.iter().map(|&at| origins[at]).collect())
    }
}

/// Splits at LF, CRLF and a lone CR. The last line need not have an end.
fn split(text: &str) -> Vec<(&str, &str)> {
    let bytes = text.as_bytes();
    let mut lines = Vec::new();
    let (mut start, mut at) = (0, 0);
    // A plain loop: in a debug build it is several times faster than an iterator.
    while at < bytes.len() {
        let byte = bytes[at];
        if byte == b'\n' || byte == b'\r' {
            let end = if byte == b'\n' {
                "\n"
            } else if bytes.get(at + 1) == Some(&b'\n') {
                "\r\n"
            } else {
                "\r"
            };
            lines.push((&text[start..at], end));
            at += end.len();
            start = at;
        } else {
            at += 1;
        }
    }
    if start < bytes.len() {
        lines.push((&text[start..], ""));
    }
    lines
}

/// Whether the texts match.
pub(crate) fn matches(actual: &str, expected: &str, rules: &TextRules) -> bool {
    actual == expected
        || rules.accepts(&Lines::new(actual, rules).compared(), &Lines::new(expected, rules).compared())
}
