//! What lines have in common that differ only in their details.

/// The line with `0` for each word that holds a digit.
pub(super) fn shape(line: &str) -> String {
    let words = line.split_inclusive(|c: char| !c.is_alphanumeric());
    let parts = words.map(|part| part.split_at(part.trim_end_matches(|c: char| !c.is_alphanumeric()).len()));
    parts.flat_map(|(word, end)| [if word.contains(char::is_numeric) { "0" } else { word }, end]).collect()
}
