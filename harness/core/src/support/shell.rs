//! Words in the commands that we print for the user to paste.

use std::borrow::Cow;

/// `text` as one word of this system's shells.
pub fn quote(text: &str) -> Cow<'_, str> {
    if cfg!(windows) { quote_windows(text) } else { quote_posix(text) }
}

pub(crate) fn quote_posix(text: &str) -> Cow<'_, str> {
    if is_plain(text, "_-.+,=/:@%") {
        return text.into();
    }
    format!("'{}'", text.replace('\'', r"'\''")).into()
}

/// PowerShell and cmd share only double quotes. What PowerShell would expand even in those is written for it alone.
fn quote_windows(text: &str) -> Cow<'_, str> {
    // PowerShell cuts a word such as `-1.5` at the dot.
    if is_plain(text, r"_-.+/:\") && !text.starts_with('-') {
        return text.into();
    }
    if text.contains(['$', '`', '"', '“', '”', '„']) {
        let double = |letter: char| letter.to_string().repeat(1 + usize::from("'‘’‚‛".contains(letter)));
        return format!("'{}'", text.chars().map(double).collect::<String>()).into();
    }
    // A backslash before the last quote would escape it, so any at the end come after it.
    let inner = text.trim_end_matches('\\');
    format!("\"{inner}\"{}", &text[inner.len()..]).into()
}

fn is_plain(text: &str, signs: &str) -> bool {
    !text.is_empty() && text.chars().all(|letter| letter.is_alphanumeric() || signs.contains(letter))
}

#[cfg(test)]
mod tests {
    use super::quote_windows;

    #[test]
    fn windows_words_suit_both_shells_where_they_can() {
        let words = [
            ("a::b-1.5", "a::b-1.5"),
            (r"C:\refdata\a.txt", r"C:\refdata\a.txt"),
            ("a::k=1,n%20m@gpu", r#""a::k=1,n%20m@gpu""#),
            ("it's <a & b>", r#""it's <a & b>""#),
            ("-1.5", r#""-1.5""#),
            ("", r#""""#),
            ("it's $5", "'it''s $5'"),
        ];
        for (text, word) in words {
            assert_eq!(quote_windows(text), word);
        }
    }
}
