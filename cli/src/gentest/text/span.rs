//! Finds the parts of one line that vary, given that line from each run.

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

use super::fragment::UUID;
use super::today::Today;

/// A part that varies.
pub(super) struct Span<'a> {
    /// Its place in the first run's line.
    pub(super) range: Range<usize>,
    /// Its text in each run.
    pub(super) values: Vec<&'a str>,
    /// The pattern of a date or time.
    pub(super) moment: Option<String>,
}

struct Token<'a> {
    text: &'a str,
    start: usize,
    moment: Option<String>,
    is_now: bool,
}

impl Token<'_> {
    fn is_space(&self) -> bool {
        self.moment.is_none() && self.text.starts_with(char::is_whitespace)
    }

    fn is_word(&self) -> bool {
        self.text.contains(char::is_alphanumeric)
    }
}

/// The same segment of the line in each run, and where it ends.
type Segment<'t, 'a> = Vec<(&'t [Token<'a>], usize)>;

pub(super) fn spans<'a>(lines: &[&'a str], today: &Today) -> Vec<Span<'a>> {
    if lines.iter().all(|line| *line == lines[0]) && !today.moments(lines[0]).iter().any(|at| at.is_now) {
        return Vec::new();
    }
    let tokens: Vec<Vec<Token<'a>>> = lines.iter().map(|line| tokenize(line, today)).collect();
    let chunks: Vec<Vec<&[Token<'a>]>> =
        tokens.iter().map(|tokens| tokens.chunk_by(|a, b| a.is_space() == b.is_space()).collect()).collect();
    let spaces = |chunks: &[&[Token<'_>]]| chunks.iter().map(|chunk| chunk[0].is_space()).collect::<Vec<_>>();
    let mut spans = Vec::new();
    if chunks.iter().all(|other| spaces(other) == spaces(&chunks[0])) {
        for at in 0..chunks[0].len() {
            let ends = chunks
                .iter()
                .zip(lines)
                .map(|(all, line)| all.get(at + 1).map_or(line.len(), |next| next[0].start));
            compare(chunks.iter().map(|chunks| chunks[at]).zip(ends).collect(), lines, &mut spans);
        }
    } else {
        compare(
            tokens.iter().zip(lines).map(|(tokens, line)| (&tokens[..], line.len())).collect(),
            lines,
            &mut spans,
        );
    }
    join_moments(spans, &tokens[0], lines[0])
}

/// The places of the line's words and symbols.
pub(super) fn token_ranges(line: &str, today: &Today) -> Vec<Range<usize>> {
    let tokens = tokenize(line, today).into_iter().filter(|token| !token.is_space());
    tokens.map(|token| token.start..token.start + token.text.len()).collect()
}

/// Pairs the tokens off from both ends while they are alike. What is left between is one span.
fn compare<'a>(mut segment: Segment<'_, 'a>, lines: &[&'a str], spans: &mut Vec<Span<'a>>) {
    let symbols = |tokens: &[Token<'a>]| -> Vec<Option<&str>> {
        tokens.iter().map(|token| (!token.is_word() && !token.is_space()).then_some(token.text)).collect()
    };
    let same_shape = segment.iter().all(|(tokens, _)| symbols(tokens) == symbols(segment[0].0));
    let pair = |tokens: Option<Vec<&Token<'a>>>, spans: &mut Vec<Span<'a>>| {
        let Some(tokens) = tokens else { return false };
        let first = tokens[0];
        let is_equal = tokens.iter().all(|token| token.text == first.text);
        let moment = first.moment.clone().filter(|_| tokens.iter().all(|token| token.moment == first.moment));
        if !(same_shape || is_equal || moment.is_some()) {
            return false;
        }
        if !is_equal || first.is_now {
            let values = tokens.iter().map(|token| token.text).collect();
            spans.push(Span { range: first.start..first.start + first.text.len(), values, moment });
        }
        true
    };
    while pair(segment.iter().map(|(tokens, _)| tokens.first()).collect(), spans) {
        segment.iter_mut().for_each(|(tokens, _)| *tokens = &tokens[1..]);
    }
    let mut last = Vec::new();
    while pair(segment.iter().map(|(tokens, _)| tokens.last()).collect(), &mut last) {
        for (tokens, end) in &mut segment {
            (*end, *tokens) = (tokens[tokens.len() - 1].start, &tokens[..tokens.len() - 1]);
        }
    }
    if segment.iter().any(|(tokens, _)| !tokens.is_empty()) {
        let range =
            |(tokens, end): &(&[Token<'_>], usize)| tokens.first().map_or(*end, |first| first.start)..*end;
        let values = segment.iter().zip(lines).map(|(part, line)| &line[range(part)]).collect();
        spans.push(Span { range: range(&segment[0]), values, moment: None });
    }
    spans.extend(last.into_iter().rev());
}

/// Makes one span of a date and its time. A time that moves takes any date before it along.
fn join_moments<'a>(spans: Vec<Span<'a>>, tokens: &[Token<'a>], line: &str) -> Vec<Span<'a>> {
    let mut joined: Vec<Span<'a>> = Vec::new();
    for mut span in spans {
        let before = tokens[..tokens.partition_point(|token| token.start < span.range.start)].iter();
        let date = before.rev().take(2).find(|token| token.moment.is_some());
        if let (Some(time), Some(date)) = (&span.moment, date) {
            let gap = &line[date.start + date.text.len()..span.range.start];
            let varied = joined.pop_if(|last| last.moment.is_some() && last.range.contains(&date.start));
            let is_free = joined.last().is_none_or(|last| last.range.end <= date.start);
            let moves = span.values.iter().any(|value| *value != span.values[0]) && matches!(gap, " " | "T");
            let first = match varied {
                Some(last) => Some((last.range.start, last.moment)),
                None => (is_free && moves).then(|| (date.start, date.moment.clone())),
            };
            if let Some((start, Some(pattern))) = first {
                span.moment = Some(format!("{pattern}{}{time}", super::escape(gap)));
                span.range.start = start;
            }
        }
        joined.push(span);
    }
    joined
}

fn tokenize<'a>(line: &'a str, today: &Today) -> Vec<Token<'a>> {
    static TOKEN: LazyLock<Regex> = LazyLock::new(|| {
        let number = r"-?[0-9]+(\.[0-9]+)?[eE][-+][0-9]+|-?([0-9A-Za-z_]*[0-9])\.[0-9]\w*|-[0-9]\w*";
        Regex::new(&format!(r"{UUID}|{number}|\w+|\s+|(?s:.)")).expect("a valid regex")
    });
    let (mut tokens, mut at) = (Vec::new(), 0);
    let mut moments = today.moments(line).into_iter().peekable();
    while at < line.len() {
        let token = if let Some(moment) = moments.next_if(|moment| moment.range.start == at) {
            Token {
                text: &line[moment.range],
                start: at,
                moment: Some(moment.pattern),
                is_now: moment.is_now,
            }
        } else {
            let rest = &line[at..moments.peek().map_or(line.len(), |moment| moment.range.start)];
            // After a word, `-` is a hyphen and not a sign.
            let is_hyphen = rest.starts_with('-') && line[..at].ends_with(char::is_alphanumeric);
            let length = if is_hyphen { 1 } else { TOKEN.find(rest).expect("any character matches").end() };
            Token { text: &rest[..length], start: at, moment: None, is_now: false }
        };
        at += token.text.len();
        tokens.push(token);
    }
    tokens
}
