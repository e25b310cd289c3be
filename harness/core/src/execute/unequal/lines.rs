//! Splits what `{:?}` printed into lines, much as `{:#?}` would, each with the path to its place in the value.

use std::collections::HashSet;

/// A bracket that closes within this many bytes stays on its line.
const INLINE: usize = 32;
/// A longer text stays one line, since splitting it would take seconds in a debug build.
const LONGEST: usize = 2 << 20;
/// Brackets below this depth are not split, as the paths would grow with the square of it.
const DEEPEST: usize = 64;

pub(super) struct Line<'a> {
    /// Without the comma that ends it, which the last item lacks.
    pub(super) text: &'a str,
    pub(super) depth: usize,
    /// As in `.items[3].name`.
    pub(super) path: String,
}

impl Line<'_> {
    pub(super) fn whole(text: &str) -> Line<'_> {
        Line { text, depth: 0, path: String::new() }
    }

    pub(super) fn is_closing(&self) -> bool {
        self.text.starts_with([']', ')', '}'])
    }

    fn is_short_group(&self) -> bool {
        !self.is_closing() && self.text.ends_with([']', ')', '}'])
    }
}

/// A bracket that is open.
struct Open {
    bracket: u8,
    path: String,
    /// How many of its items have ended.
    items: usize,
}

#[derive(Default)]
struct Splitter<'a> {
    lines: Vec<Line<'a>>,
    open: Vec<Open>,
    /// How many lines of a string the item has had so far.
    string_lines: usize,
}

/// What is split on one side is split on the other too, however short it is there.
pub(super) fn split_both(sides: [&str; 2]) -> [Vec<Line<'_>>; 2] {
    let first = sides.map(|side| split(side, &HashSet::new()));
    let opened = first.iter().flatten().filter(|line| line.text.ends_with(['[', '(', '{']));
    let opened: HashSet<&str> = opened.map(|line| &*line.path).collect();
    let is_short_here = |line: &Line<'_>| line.is_short_group() && opened.contains(&*line.path);
    if first.iter().flatten().any(is_short_here) { sides.map(|side| split(side, &opened)) } else { first }
}

/// The brackets at the paths in `opened` never stay on one line.
fn split<'a>(text: &'a str, opened: &HashSet<&str>) -> Vec<Line<'a>> {
    if text.len() > LONGEST {
        return vec![Line::whole(text)];
    }
    let (bytes, mut splitter, mut start, mut at) = (text.as_bytes(), Splitter::default(), 0, 0);
    while at < bytes.len() {
        let mut next = token_end(bytes, at);
        match bytes[at] {
            b'"' => {
                let mut escape = at;
                while escape + 3 < next {
                    if bytes[escape] == b'\\' && bytes[escape + 1] == b'n' {
                        splitter.add(&text[start..escape + 2], true);
                        start = escape + 2;
                    }
                    escape += if bytes[escape] == b'\\' { 2 } else { 1 };
                }
            }
            bracket @ (b'[' | b'(' | b'{') => match short_group_end(bytes, at) {
                Some(end)
                    if opened.is_empty() || !opened.contains(&*splitter.path_of(&text[start..next])) =>
                {
                    next = end
                }
                _ if splitter.open.len() == DEEPEST => break,
                _ => {
                    let path = splitter.add(&text[start..next], false);
                    splitter.open.push(Open { bracket, path, items: 0 });
                    start = next;
                }
            },
            b']' | b')' | b'}' if !splitter.open.is_empty() => {
                splitter.add(&text[start..at], false);
                splitter.open.pop();
                start = at;
            }
            b',' => {
                splitter.add(&text[start..at], false);
                splitter.open.last_mut().into_iter().for_each(|open| open.items += 1);
                start = next;
            }
            b'\n' => {
                splitter.add(&text[start..at], false);
                start = next;
            }
            _ => {}
        }
        at = next;
    }
    splitter.add(&text[start..], false);
    splitter.lines
}

impl<'a> Splitter<'a> {
    /// Adds a line unless it is blank, and returns its path. `in_string` says that it ends inside a string.
    fn add(&mut self, text: &'a str, in_string: bool) -> String {
        let is_continued = self.string_lines > 0;
        let text = if is_continued { text.trim_ascii_end() } else { text.trim_ascii() };
        let path = self.path_of(text);
        if !text.is_empty() {
            let line = self.string_lines + 1;
            let own = if in_string || is_continued { format!("{path}:{line}") } else { path.clone() };
            self.lines.push(Line { text, depth: self.open.len(), path: own });
        }
        self.string_lines = if in_string { self.string_lines + 1 } else { 0 };
        path
    }

    /// That of the next line, without its place in a string.
    fn path_of(&self, text: &str) -> String {
        let text = text.trim_ascii_start();
        match (self.lines.last(), self.open.last()) {
            (Some(last), _) if self.string_lines > 0 => {
                last.path.rsplit_once(':').map_or("", |(path, _)| path).to_owned()
            }
            (_, Some(open)) if !text.starts_with([']', ')', '}']) => open.path_of(text),
            _ => String::new(),
        }
    }
}

impl Open {
    fn path_of(&self, item: &str) -> String {
        let Open { bracket, path, items } = self;
        let key = || item.split_once(": ").map(|(key, _)| key).filter(|key| key.len() <= INLINE);
        match (bracket, if *bracket == b'{' { key() } else { None }) {
            (_, Some(key)) if key.starts_with(char::is_alphabetic) => format!("{path}.{key}"),
            (_, Some(key)) => format!("{path}[{key}]"),
            (b'(', None) => format!("{path}.{items}"),
            _ => format!("{path}[{items}]"),
        }
    }
}

/// Past the string, the character in quotes or else the byte that starts at `at`.
fn token_end(bytes: &[u8], at: usize) -> usize {
    match bytes[at..] {
        [b'\'', _, b'\'', ..] => at + 3,
        [b'"', ..] => {
            let mut end = at + 1;
            while end < bytes.len() && bytes[end] != b'"' {
                end += if bytes[end] == b'\\' { 2 } else { 1 };
            }
            bytes.len().min(end + 1)
        }
        _ => at + 1,
    }
}

/// Past the bracket that closes the one at `start`, if that is near.
fn short_group_end(bytes: &[u8], start: usize) -> Option<usize> {
    let (near, mut depth, mut at) = (&bytes[..bytes.len().min(start + INLINE)], 0, start);
    while at < near.len() {
        match near[at] {
            b'[' | b'(' | b'{' => depth += 1,
            b']' | b')' | b'}' if depth == 1 => return Some(at + 1),
            b']' | b')' | b'}' => depth -= 1,
            _ => {}
        }
        at = token_end(near, at);
    }
    None
}
