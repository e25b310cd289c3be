//! Finds a term among the whole words of identifiers and messages.

use super::error::BoundaryError;
use super::tokens::{Kind, tokens};

/// A forbidden term, in lower case and without what separates its words.
pub(super) struct Term {
    letters: String,
    /// The offsets in `letters` at which its words end.
    ends: Vec<usize>,
}

struct Word {
    lower: String,
    line: usize,
    /// Nothing stands between it and the word before, as in `camelCase`.
    attached: bool,
}

impl Term {
    pub(super) fn parse(term: &str) -> Result<Term, BoundaryError> {
        let (mut letters, mut ends) = (String::new(), Vec::new());
        for word in words(plain(term, 1)) {
            letters += &word.lower;
            ends.push(letters.len());
        }
        if ends.is_empty() || term.contains(['*', '+', '#', '?', '|']) {
            return Err(BoundaryError::NotWords { term: term.to_owned() });
        }
        Ok(Term { letters, ends })
    }

    /// The lines of Rust source whose identifiers or strings hold the term. Comments do not count.
    pub(super) fn lines_in_rust(&self, source: &str) -> Vec<usize> {
        let mut lines = Vec::new();
        for token in tokens(source) {
            match token.kind {
                Kind::Name(text) | Kind::Text { body: text, raw: true } => {
                    self.find(&words(plain(text, token.line)), &mut lines);
                }
                Kind::Text { body, .. } => self.find(&words(unescaped(body, token.line)), &mut lines),
                _ => {}
            }
        }
        lines
    }

    /// The lines of any other text that hold the term.
    pub(super) fn lines_in_text(&self, text: &str) -> Vec<usize> {
        let mut lines = Vec::new();
        self.find(&words(plain(text, 1)), &mut lines);
        lines
    }

    fn find(&self, words: &[Word], lines: &mut Vec<usize>) {
        for start in 0..words.len() {
            if lines.last() != Some(&words[start].line) && self.starts(&words[start..]) {
                lines.push(words[start].line);
            }
        }
    }

    // `opengl` is found in `OpenGl` and the reverse, but `therapist` is not found in "the rapist".
    fn starts(&self, words: &[Word]) -> bool {
        let mut matched = 0;
        for word in words {
            let may_follow = matched == 0 || word.attached || self.ends.contains(&matched);
            if !may_follow || !self.letters[matched..].starts_with(&word.lower) {
                return false;
            }
            matched += word.lower.len();
            if matched == self.letters.len() {
                return true;
            }
        }
        false
    }
}

/// Each character with its line.
fn plain(text: &str, mut line: usize) -> Vec<(char, usize)> {
    let locate = |character| {
        line += usize::from(character == '\n');
        (character, line)
    };
    text.chars().map(locate).collect()
}

/// The same for the inside of a string, so that the `n` of `\n` joins no word.
fn unescaped(body: &str, line: usize) -> Vec<(char, usize)> {
    let mut rest = plain(body, line).into_iter().peekable();
    let mut characters = Vec::new();
    while let Some((character, line)) = rest.next() {
        if character != '\\' {
            characters.push((character, line));
            continue;
        }
        let digits: String = match rest.next() {
            Some(('x', _)) => rest.by_ref().take(2).map(|(digit, _)| digit).collect(),
            Some(('u', _)) => {
                rest.by_ref().skip(1).map(|(digit, _)| digit).take_while(|&c| c != '}').collect()
            }
            Some(('\r' | '\n', _)) => {
                while rest.next_if(|(space, _)| space.is_whitespace()).is_some() {}
                continue;
            }
            _ => String::new(),
        };
        characters
            .push((u32::from_str_radix(&digits, 16).ok().and_then(char::from_u32).unwrap_or(' '), line));
    }
    characters
}

/// Splits at all that is no letter or digit, between letters and digits, and at changes of case.
fn words(characters: Vec<(char, usize)>) -> Vec<Word> {
    let mut words: Vec<Word> = Vec::new();
    for (index, &(this, line)) in characters.iter().enumerate().filter(|(_, (c, _))| c.is_alphanumeric()) {
        let before = index.checked_sub(1).map_or(' ', |index| characters[index].0);
        let lower_follows = characters.get(index + 1).is_some_and(|(after, _)| after.is_lowercase());
        let attached = before.is_alphanumeric();
        let continues = attached
            && before.is_numeric() == this.is_numeric()
            && !(this.is_uppercase() && (!before.is_uppercase() || lower_follows));
        match words.last_mut() {
            Some(word) if continues => word.lower.extend(this.to_lowercase()),
            _ => words.push(Word { lower: this.to_lowercase().collect(), line, attached }),
        }
    }
    words
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;

    fn lines(term: &str, source: &str) -> Vec<usize> {
        Term::parse(term).unwrap().lines_in_rust(source)
    }

    #[test]
    fn whole_words_are_found_in_every_case_style() {
        for source in [
            "ray",
            "init_ray_cluster()",
            "struct RayActor;",
            "struct HTTPRayClient;",
            "RAY_ADDRESS",
            "ray2",
            "\"start Ray first.\"",
            r#""no\nray""#,
            r#""r\x61\u{79}""#,
            r#"r"C:\ray""#,
            "format!(\"{ray}\")",
        ] {
            assert_eq!(lines("ray", source), [1], "{source}");
        }
    }

    #[test]
    fn longer_words_and_comments_are_not() {
        for source in
            ["array", "ARRAY", "NdArray", "rayon", "rays", "\"gray\"", r#""\ray""#, "\"r ay\"", "// ray"]
        {
            assert_eq!(lines("ray", source), [0; 0], "{source}");
        }
    }

    #[test]
    fn a_term_may_have_several_words() {
        let source =
            "LegacyContext\nlegacy_context\n\"the legacy \\\n  context\"\nlegacy(context)\nlegacy_contexts";
        assert_eq!(lines("legacy context", source), [1, 2, 3]);
        assert_eq!(lines("OpenGL", "opengl_init\nOpenGlError\nopen_glade"), [1, 2]);
        assert_eq!(lines("s3", "S3Client\ns30"), [1]);
    }

    #[test]
    fn a_long_string_gives_the_line_of_the_word() {
        assert_eq!(lines("ray", "\n\"one\ntwo ray ray\""), [3]);
    }

    #[test]
    fn a_term_that_could_never_match_is_refused() {
        assert!(["", "--", "ray*", "c++"].iter().all(|term| Term::parse(term).is_err()));
    }

    proptest! {
        #![proptest_config(test_support::seeded(256))]

        #[test]
        fn snake_and_camel_case_hold_the_same_words(parts in vec("(ar|g)?ray(on)?|[a-z]{2,4}", 1..5)) {
            let camel: String = parts.iter().map(|part| part[..1].to_uppercase() + &part[1..]).collect();
            for name in [parts.join("_"), parts.join("_").to_uppercase(), camel] {
                prop_assert_eq!(!lines("ray", &name).is_empty(), parts.iter().any(|part| part == "ray"));
            }
        }
    }
}
