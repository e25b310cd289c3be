//! Names the differences between two strings that the eye misses.

use crate::protocol::difference::is_combining;

/// What is hard to see, if that is all that differs.
pub(super) fn cause(actual: &str, expected: &str) -> Option<&'static str> {
    let alike = |plain: fn(&str) -> String| plain(actual) == plain(expected);
    let marks = |line: &str| line.chars().filter(|&c| is_combining(c)).count();
    if alike(|line| line.trim_start_matches('\u{feff}').into()) {
        Some("a byte-order mark")
    } else if alike(|line| line.trim_end().into()) {
        Some("white space at its end")
    } else if alike(|line| line.trim_start().into()) {
        Some("white space at its start")
    } else if alike(|line| line.split_whitespace().collect()) {
        Some("white space")
    } else if alike(str::to_lowercase) {
        Some("letter case")
    } else if marks(actual) != marks(expected) && alike(without_accented) {
        Some("its accents, most likely in their Unicode form (composed or decomposed)")
    } else {
        None
    }
}

/// The line with one `?` for each letter that is not ASCII or that has combining marks.
fn without_accented(line: &str) -> String {
    let mut plain = String::new();
    for c in line.chars() {
        if is_combining(c) {
            plain.pop();
        }
        plain.push(if c.is_ascii() { c } else { '?' });
    }
    plain
}
