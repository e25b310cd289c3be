//! Gives each varying part just enough context that its pattern frees nothing constant.

use std::collections::HashMap;
use std::ops::Range;

use regex::Regex;

use super::escape::escape;
use super::fragment::fragment;
use super::shape::shape;
use super::span::{Span, spans, token_ranges};
use super::today::Today;

/// More patterns than this are past reading, and slow.
const MOST: usize = 200;
/// With more than this, patterns do without context where they can.
const FEW: usize = 12;

/// So many lines of one shape are a table.
const MANY: usize = 8;

/// Patterns for `ignore_pattern`.
pub(super) struct Patterns {
    pub(super) list: Vec<String>,
    /// Whether they match only what varied.
    pub(super) are_exact: bool,
}

struct Line<'a> {
    text: &'a str,
    spans: Vec<Span<'a>>,
    fragments: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
enum Context {
    Label,
    IfNeeded,
    Never,
}

/// `runs` holds the lines of each run, equally many.
pub(super) fn patterns(runs: &[Vec<&str>], today: &Today) -> Patterns {
    let mut search = Search { lines: lines(runs, today), verdicts: HashMap::new() };
    let labelled = search.choose(Context::Label, FEW);
    let chosen = labelled.or_else(|| search.choose(Context::IfNeeded, MOST));
    chosen.or_else(|| search.choose(Context::Never, usize::MAX)).expect("there is no limit")
}

fn lines<'a>(runs: &[Vec<&'a str>], today: &Today) -> Vec<Line<'a>> {
    let line = |at: usize| {
        let spans = spans(&runs.iter().map(|lines| lines[at]).collect::<Vec<_>>(), today);
        Line { text: runs[0][at], spans, fragments: Vec::new() }
    };
    let mut lines: Vec<Line<'a>> = (0..runs[0].len()).map(line).collect();
    free_chance_agreements(&mut lines, today);
    // Lines of one form are evidence for each other.
    let mut forms: HashMap<Vec<String>, Vec<usize>> = HashMap::new();
    for (at, line) in lines.iter().enumerate().filter(|(_, line)| !line.spans.is_empty()) {
        forms.entry((0..=line.spans.len()).map(|gap| shape(line.gap(gap))).collect()).or_default().push(at);
    }
    for (gaps, members) in forms {
        for place in 0..gaps.len() - 1 {
            let plain =
                members.iter().map(|&at| &lines[at].spans[place]).filter(|span| span.moment.is_none());
            let values: Vec<&str> = plain.flat_map(|span| span.values.clone()).collect();
            // Lines that are nothing but what varies need not be of a kind.
            let pooled = (!values.is_empty() && gaps.concat().contains(char::is_alphabetic))
                .then(|| fragment(&values));
            for &at in &members {
                let span = &lines[at].spans[place];
                let own =
                    span.moment.clone().or_else(|| pooled.clone()).unwrap_or_else(|| fragment(&span.values));
                lines[at].fragments.push(own);
            }
        }
    }
    lines
}

/// Where a number varies in most of many like lines, it agreed in the others only by chance.
fn free_chance_agreements(lines: &mut [Line<'_>], today: &Today) {
    let mut shapes: HashMap<String, Vec<&mut Line<'_>>> = HashMap::new();
    for line in lines {
        let words: Vec<&str> = line.text.split_whitespace().collect();
        shapes.entry(shape(&words.join(" "))).or_default().push(line);
    }
    let is_telling =
        |alike: &Vec<&mut Line<'_>>| alike.len() >= MANY && alike.iter().any(|line| !line.spans.is_empty());
    for mut alike in shapes.into_values().filter(is_telling) {
        let tokens: Vec<_> = alike.iter().map(|line| token_ranges(line.text, today)).collect();
        for place in 0..tokens.iter().map(Vec::len).min().unwrap_or(0) {
            let varied = alike.iter().zip(&tokens).filter(|(line, tokens)| {
                line.span_over(&tokens[place])
                    .is_some_and(|span| span.range == tokens[place] && span.moment.is_none())
            });
            if varied.count() * 2 <= alike.len() {
                continue;
            }
            for (line, tokens) in alike.iter_mut().zip(&tokens) {
                let range = tokens[place].clone();
                if line.span_over(&range).is_none() {
                    let at = line.spans.partition_point(|span| span.range.start <= range.start);
                    line.spans
                        .insert(at, Span { values: vec![&line.text[range.clone()]], range, moment: None });
                }
            }
        }
    }
}

impl Line<'_> {
    /// The span that holds all of `part`.
    fn span_over(&self, part: &Range<usize>) -> Option<&Span<'_>> {
        let next = self.spans.partition_point(|span| span.range.start <= part.start);
        self.spans[..next].last().filter(|span| part.end <= span.range.end)
    }

    /// The constant text before a span, or after the last.
    fn gap(&self, place: usize) -> &str {
        let start = place.checked_sub(1).map_or(0, |before| self.spans[before].range.end);
        &self.text[start..self.spans.get(place).map_or(self.text.len(), |span| span.range.start)]
    }

    /// The texts to try before a span, as regexes, shortest first.
    fn contexts(&self, place: usize, context: Context) -> Vec<String> {
        let gap = self.gap(place);
        let starts_word =
            |&(at, c): &(usize, char)| c.is_alphabetic() && !gap[..at].ends_with(char::is_alphanumeric);
        let words = gap.char_indices().rev().filter(starts_word).take(3).map(|(at, _)| padded(&gap[at..]));
        let whole = format!("{}{}", if place == 0 { "^" } else { "" }, padded(gap));
        let bare = context != Context::Label || self.spans[place].moment.is_some();
        bare.then(String::new).into_iter().chain(words).chain([whole]).collect()
    }

    /// A pattern for the whole line, and the same with each varying part captured.
    fn whole(&self) -> [String; 2] {
        let (mut plain, mut probe) = ("^".to_owned(), "^".to_owned());
        for (place, fragment) in self.fragments.iter().enumerate() {
            plain += &format!("{}{fragment}", padded(self.gap(place)));
            probe += &format!("{}(?<v{place}>{fragment})", padded(self.gap(place)));
        }
        let end = escape(self.gap(self.spans.len())) + "$";
        [plain + &end, probe + &end]
    }
}

/// Spaces that line a value up come and go with its length.
fn padded(gap: &str) -> String {
    if gap.ends_with("  ") { escape(gap.trim_end_matches(' ')) + " +" } else { escape(gap) }
}

struct Search<'a> {
    lines: Vec<Line<'a>>,
    verdicts: HashMap<String, bool>,
}

impl Search<'_> {
    fn choose(&mut self, context: Context, most: usize) -> Option<Patterns> {
        let mut patterns = Patterns { list: Vec::new(), are_exact: context != Context::Never };
        for line in &self.lines {
            let mut is_exact = |probe: String| {
                context == Context::Never
                    || *self
                        .verdicts
                        .entry(probe)
                        .or_insert_with_key(|probe| frees_no_constant(probe, &self.lines))
            };
            let own = line.fragments.iter().enumerate().map(|(place, fragment)| {
                let mut contexts = line.contexts(place, context).into_iter();
                contexts
                    .find(|before| is_exact(format!("{before}(?<v>{fragment})")))
                    .map(|before| before + fragment)
            });
            let own = own.collect::<Option<Vec<String>>>().unwrap_or_else(|| {
                let [plain, probe] = line.whole();
                patterns.are_exact &= is_exact(probe);
                vec![plain]
            });
            for pattern in own {
                if !patterns.list.contains(&pattern) {
                    patterns.list.push(pattern);
                }
            }
            if patterns.list.len() > most {
                return None;
            }
        }
        Some(patterns)
    }
}

/// Whether each named group of `probe`, wherever that matches, lies within a span.
fn frees_no_constant(probe: &str, lines: &[Line<'_>]) -> bool {
    let Ok(regex) = Regex::new(probe) else { return false };
    let names: Vec<&str> = regex.capture_names().flatten().collect();
    lines.iter().all(|line| {
        let mut at = 0;
        while let Some(found) = (at <= line.text.len()).then(|| regex.captures_at(line.text, at)).flatten() {
            let varies = |part: regex::Match<'_>| line.span_over(&part.range()).is_some();
            if !names.iter().filter_map(|name| found.name(name)).all(varies) {
                return false;
            }
            let whole = found.get_match();
            at = if whole.is_empty() { whole.end() + 1 } else { whole.end() };
        }
        true
    })
}
