//! Words in the commands that we print for the user to paste.

use std::borrow::Cow;

/// `text` as one word of a POSIX shell.
pub fn quote(text: &str) -> Cow<'_, str> {
    let plain = |letter: char| letter.is_alphanumeric() || "_-.+,=/:@%".contains(letter);
    if !text.is_empty() && text.chars().all(plain) {
        return text.into();
    }
    format!("'{}'", text.replace('\'', r"'\''")).into()
}
