//! Compiling the regexes of a `.tdda` file, which are written as Python reads them.

use regex_automata::meta::Regex;
use regex_syntax::ParserBuilder;
use regex_syntax::hir::{Hir, Look};

use crate::error::{Error, Result};
use crate::wording;

/// The most memory that the regexes of one field may compile to.
const MAX_BYTES: usize = 256 << 20;

/// One regex that matches where any of `patterns` matches from the start.
pub(crate) fn compile(patterns: &[String]) -> Result<Regex> {
    let parse = |pattern: &String| {
        ParserBuilder::new().dot_matches_new_line(true).build().parse(&translate(pattern)).map_err(|error| {
            let cause = error.to_string();
            let cause = cause.rsplit("error: ").next().unwrap_or_default();
            Error::new(format!("the regex {} is not valid: {cause}", wording::shown(pattern, 80)))
        })
    };
    let any = Hir::alternation(patterns.iter().map(parse).collect::<Result<_>>()?);
    Regex::builder()
        .configure(Regex::config().nfa_size_limit(Some(MAX_BYTES)))
        .build_from_hir(&Hir::concat(vec![Hir::look(Look::Start), any]))
        .map_err(|_| Error::new(format!("the regexes need more than {} MiB", MAX_BYTES >> 20)))
}

/// Respells what means one thing to Python and another, or nothing, to Rust.
fn translate(pattern: &str) -> String {
    let (mut out, mut rest) = (String::new(), pattern);
    // Where the members of the open class start in `out`.
    let mut class: Option<usize> = None;
    while let Some(first) = rest.chars().next() {
        let length = match first {
            '\\' => 1 + rest[1..].chars().next().map_or(0, char::len_utf8),
            '[' if class.is_none() && rest.starts_with("[^") => 2,
            '[' if class.is_some() => posix_class(rest).unwrap_or(1),
            '{' if class.is_none() && !out.ends_with(r"\p") && !out.ends_with(r"\P") => {
                repeat(rest).unwrap_or(1)
            }
            _ => first.len_utf8(),
        };
        let token;
        (token, rest) = rest.split_at(length);
        match (token, class) {
            (r"\Z", None) => out.push_str(r"\z"),
            (r"\<" | r"\>", _) => out.push_str(&token[1..]),
            ("[" | "[^", None) => {
                out.push_str(token);
                class = Some(out.len());
            }
            ("]", Some(start)) if out.len() > start => {
                out.push(']');
                class = None;
            }
            // To Rust these nest classes or combine them.
            ("[" | "]" | "&" | "~", Some(_)) => out.extend(["\\", token]),
            ("-", Some(start)) if out.len() == start || (out.ends_with('-') && !out.ends_with(r"\-")) => {
                out.push_str(r"\-")
            }
            ("{", None) if !out.ends_with(r"\p") && !out.ends_with(r"\P") => out.push_str(r"\{"),
            _ if token.starts_with("{,") => out.extend(["{0", &token[1..]]),
            _ => out.push_str(token),
        }
    }
    out
}

/// The length of a leading `[:alpha:]`.
fn posix_class(text: &str) -> Option<usize> {
    let rest =
        text.strip_prefix("[:")?.trim_start_matches(|c: char| c.is_ascii_lowercase()).strip_prefix(":]")?;
    Some(text.len() - rest.len()).filter(|length| *length > 4)
}

/// The length of a leading `{2}`, `{2,}`, `{,3}` or `{2,3}`.
fn repeat(text: &str) -> Option<usize> {
    let rest = text[1..].trim_start_matches(|c: char| c.is_ascii_digit() || c == ',').strip_prefix('}')?;
    Some(text.len() - rest.len()).filter(|length| *length > 2)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn patterns_mean_what_they_mean_to_python() {
        for (pattern, matching, other) in [
            (r"[@[\]^]+$", "[]^", "a"),
            (r"[]a]$", "]", "b"),
            (r"[^]a]$", "b", "]"),
            (r"[a&&b]$", "&", "c"),
            (r"[+--]$", ",", "."),
            (r"[--/]$", ".", ","),
            (r"a{,2}\Z", "aa", "aaa"),
            (r"{x}{2}$", "{x}}", "{x}"),
            (r"\<b\>\\Z", r"<b>\Z", "b"),
            (r"[[:digit:]]\p{Lu}", "1É", "1é"),
            (r"(?i)a.b|c", "A\nB", "xc"),
        ] {
            let regex = compile(&[pattern.into()]).unwrap();
            assert!(regex.is_match(matching) && !regex.is_match(other), "{pattern}");
        }
    }
}
