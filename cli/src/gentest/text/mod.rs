//! Works out, from a text as each run gave it, which differences its test must ignore. It reads no files.

mod escape;
mod fragment;
mod pattern;
mod shape;
mod span;
#[cfg(test)]
pub(super) mod tests;
mod today;

use std::collections::{BTreeMap, BTreeSet};

use crosscheck::__private::gentest::lines_match;
use regex::Regex;

pub(super) use self::escape::escape;
use self::shape::shape;
pub(super) use self::today::Today;

/// The most kinds of line that may come and go, before it seems safer to keep only the text's ends.
const MOST_REMOVED: usize = 5;

/// What to ignore. The steps apply in this order.
#[derive(Debug, Default, PartialEq)]
pub(super) struct Rules {
    /// Lines that hold one of these came and went.
    pub(super) remove: Vec<String>,
    /// Only so many first and last lines were there in each run.
    pub(super) ends: Option<(usize, usize)>,
    /// The lines came in varying order, and varied too.
    pub(super) sort: bool,
    /// Only their numbers tell the lines that vary from others.
    pub(super) number: bool,
    pub(super) patterns: Vec<String>,
    /// The patterns also free some text that did not vary.
    pub(super) are_lax: bool,
    /// So many lines, the same in each run, came in varying order.
    pub(super) permutations: usize,
}

impl Rules {
    /// Compares as the generated test will.
    fn accepts(&self, actual: &str, expected: &str) -> bool {
        let prepare = |text| {
            let mut lines = without(&split(text), &self.remove);
            if let Some((head, tail)) = self.ends.filter(|(head, tail)| lines.len() > head + tail) {
                lines.drain(head..lines.len() - tail);
            }
            if self.sort {
                sort_by_words(&mut lines);
            }
            let line = |(n, line)| if self.number { format!("{n}: {line}\n") } else { format!("{line}\n") };
            (1..).zip(lines).map(line).collect::<String>()
        };
        lines_match(&prepare(actual), &prepare(expected), &self.patterns, self.permutations)
    }
}

/// The rules under which all `texts` match, or `None` if no line is there in each of them.
pub(super) fn rules(texts: &[&str], today: &Today) -> Option<Rules> {
    let today = &today.for_text(texts[0]);
    let mut runs: Vec<Vec<&str>> = texts.iter().map(|text| split(text)).collect();
    let mut rules = Rules::default();
    if !agree(&runs, Vec::len) {
        rules.remove = passing_marks(&runs);
        let kept = |lines: &Vec<_>| without(lines, &rules.remove);
        if agree(&runs, |lines| kept(lines).len()) {
            runs = runs.iter().map(kept).collect();
        } else {
            let (head, tail) = steady_ends(&runs);
            runs.iter_mut().for_each(|lines| drop(lines.drain(head..lines.len() - tail)));
            (rules.remove, rules.ends) = (Vec::new(), Some((head, tail)));
        }
        if runs[0].is_empty() && rules.remove.is_empty() {
            return None;
        }
    }
    let shapes = |lines: &Vec<&str>| lines.iter().map(|line| shape(line)).collect::<Vec<_>>();
    let only_moved = !agree(&runs, Vec::clone) && agree(&runs, |lines| sorted(lines.clone()));
    if only_moved && runs[0].iter().all(|line| span::spans(&[line], today).is_empty()) {
        return Some(Rules { permutations: runs[0].len(), ..rules });
    }
    rules.sort = only_moved
        || sorting_settles_a_column(&runs)
        || some_lines_moved(&runs)
        || !agree(&runs, shapes) && agree(&runs, |lines| sorted(shapes(lines)));
    if rules.sort {
        runs.iter_mut().for_each(|lines| sort_by_words(lines));
    }
    let mut patterns = pattern::patterns(&runs, today);
    if !patterns.are_exact {
        let number = |lines: &Vec<&str>| (1..).zip(lines).map(|(n, line)| format!("{n}: {line}")).collect();
        let numbered: Vec<Vec<String>> = runs.iter().map(number).collect();
        let numbered: Vec<Vec<&str>> =
            numbered.iter().map(|lines| lines.iter().map(String::as_str).collect()).collect();
        let by_number = pattern::patterns(&numbered, today);
        if by_number.are_exact {
            (rules.number, patterns) = (true, by_number);
        }
    }
    (rules.patterns, rules.are_lax) = (patterns.list, !patterns.are_exact);
    // A test that fails on the very runs that it came from is of no use.
    if !texts[1..].iter().all(|text| rules.accepts(text, texts[0])) {
        let varied = (0..runs[0].len())
            .filter(|&at| varies(&runs.iter().map(|lines| lines[at]).collect::<Vec<_>>(), today));
        let numbers: Vec<String> = varied.map(|at| (at + 1).to_string()).collect();
        (rules.number, rules.are_lax, rules.patterns) =
            (true, true, vec![format!("^({}): .*", numbers.join("|"))]);
    }
    Some(rules)
}

/// Whether a value differed between runs, or holds the date or time of one.
pub(super) fn varies(values: &[&str], today: &Today) -> bool {
    !span::spans(values, today).is_empty()
}

/// The text of a value before, between and after the parts that vary.
pub(super) fn constants<'a>(values: &[&'a str], today: &Today) -> Vec<&'a str> {
    let (mut constants, mut done) = (Vec::new(), 0);
    for span in span::spans(values, today) {
        constants.push(&values[0][done..span.range.start]);
        done = span.range.end;
    }
    constants.push(&values[0][done..]);
    constants
}

/// A regex for values with the same `constants`, given each of them in each run.
pub(super) fn common_pattern(values: &[&[&str]], today: &Today) -> String {
    let spans: Vec<_> = values.iter().map(|values| span::spans(values, today)).collect();
    let constants = constants(values[0], today);
    let mut pattern = escape(constants[0]);
    for (place, constant) in constants[1..].iter().enumerate() {
        let parts = spans.iter().map(|spans| &spans[place]);
        let mut kinds: BTreeSet<String> = parts.clone().filter_map(|span| span.moment.clone()).collect();
        let plain: Vec<&str> =
            parts.filter(|span| span.moment.is_none()).flat_map(|span| span.values.clone()).collect();
        kinds.extend((!plain.is_empty()).then(|| fragment::fragment(&plain)));
        let either = Vec::from_iter(kinds.iter().map(String::as_str)).join("|");
        pattern += &if kinds.len() > 1 { format!("({either})") } else { either };
        pattern += &escape(constant);
    }
    pattern
}

/// A glob pattern for a file that had these names.
pub(super) fn glob(names: &[&str], today: &Today) -> String {
    let (mut glob, mut done) = (String::new(), 0);
    for span in span::spans(names, today) {
        glob += &glob::Pattern::escape(&names[0][done..span.range.start]);
        let folders = names[0][span.range.clone()].matches('/').count();
        let label = span.moment.is_none().then(|| around_number(&span.values)).flatten();
        let (before, after) = label.unwrap_or_default();
        if label.is_some() || span.moment.is_some_and(|it| it.starts_with("[0-9]")) {
            glob += &format!("{before}[0-9]");
        }
        glob += if glob.ends_with('*') { "" } else { "*" };
        glob += &("/*".repeat(folders) + after);
        done = span.range.end;
    }
    glob + &glob::Pattern::escape(&names[0][done..])
}

/// The letters before and after a number, as in `part7b`, if all values have the same, and not by chance.
fn around_number<'a>(values: &[&'a str]) -> Option<(&'a str, &'a str)> {
    let ends = |value: &&'a str| {
        let (before, rest) = value.split_at(value.find(|c: char| c.is_ascii_digit())?);
        Some((before, rest.trim_start_matches(|c: char| c.is_ascii_digit())))
    };
    let (before, after) = ends(&values[0]).filter(|_| agree(values, ends))?;
    let mut letters = before.chars().chain(after.chars());
    let is_label =
        letters.clone().all(|c| c.is_alphabetic() || c == '_') && letters.any(|c| !c.is_ascii_hexdigit());
    is_label.then_some((before, after))
}

/// Splits as references are split: at LF, CRLF and CR.
pub(super) fn split(text: &str) -> Vec<&str> {
    text.lines().flat_map(|line| line.strip_suffix('\r').unwrap_or(line).split('\r')).collect()
}

fn agree<R, T: PartialEq>(runs: &[R], view: impl Fn(&R) -> T) -> bool {
    let first = view(&runs[0]);
    runs[1..].iter().all(|run| view(run) == first)
}

fn sorted<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort();
    items
}

fn sort_by_words(lines: &mut [&str]) {
    lines.sort_by_cached_key(|line| {
        let numbers = line.split(|c: char| !c.is_numeric()).map(|n| (n.len(), n));
        (line.replace(char::is_numeric, ""), numbers.collect::<Vec<_>>())
    });
}

/// Whether the lines of some shape changed places, whatever else varied.
fn some_lines_moved(runs: &[Vec<&str>]) -> bool {
    let mut shapes: BTreeMap<String, Vec<Vec<&str>>> = BTreeMap::new();
    for (run, lines) in runs.iter().enumerate() {
        for line in lines {
            shapes.entry(shape(line)).or_insert_with(|| vec![Vec::new(); runs.len()])[run].push(line);
        }
    }
    let moved = |alike: &Vec<Vec<&str>>| {
        let places: Vec<usize> = (0..alike[0].len()).filter(|&at| !agree(alike, |lines| lines[at])).collect();
        // Each counts once, since small random numbers recur by chance.
        let different = alike.iter().map(|lines| places.iter().map(|&at| lines[at]).collect::<BTreeSet<_>>());
        let shared = different.reduce(|some, others| &some & &others).map_or(0, |lines| lines.len());
        let only_moved = !places.is_empty() && agree(alike, |lines| sorted(lines.clone()));
        only_moved
            || shared >= 2 && shared + 1 == places.len()
            || shared >= 3 && shared * 4 >= places.len() * 3
    };
    let mut even = shapes.values().filter(|alike| agree(alike, Vec::len));
    even.any(|alike| moved(alike) || sorting_settles_a_column(alike))
}

/// Whether the nth words of the lines are the same in each run, but only in another order.
fn sorting_settles_a_column(runs: &[Vec<&str>]) -> bool {
    let columns = |lines: &Vec<&str>| -> [Vec<Option<String>>; 8] {
        std::array::from_fn(|n| {
            lines.iter().map(|line| line.split([' ', ',', '\t']).nth(n).map(str::to_owned)).collect()
        })
    };
    if runs[0].len() < 4 || agree(runs, Vec::clone) {
        return false;
    }
    let mut ordered = runs.to_vec();
    ordered.iter_mut().for_each(|lines| sort_by_words(lines));
    let [before, after] = [runs, &ordered].map(|runs| runs.iter().map(columns).collect::<Vec<_>>());
    let differs = |runs: &[[Vec<_>; 8]], n: usize| runs.iter().any(|columns| columns[n] != runs[0][n]);
    (0..8).any(|n| differs(&before, n) && !differs(&after, n))
}

fn without<'a>(lines: &[&'a str], marks: &[String]) -> Vec<&'a str> {
    lines.iter().copied().filter(|line| !marks.iter().any(|mark| line.contains(mark))).collect()
}

/// Whether `text` has each line that all runs have, but for its numbers, and as many lines if they agree in that.
pub(super) fn resembles(text: &str, runs: &[&str]) -> bool {
    let lines = Vec::from_iter(runs.iter().map(|run| run.lines().collect::<BTreeSet<_>>()));
    let shapes: BTreeSet<String> = text.lines().map(shape).collect();
    let mut steady = lines[0].iter().filter(|line| lines.iter().all(|run| run.contains(*line)));
    let count = |text: &&str| text.lines().count();
    steady.all(|line| shapes.contains(&shape(line)))
        && (count(&text) == count(&runs[0]) || !agree(runs, count))
}

/// For each shape of line whose count varied, its longest constant text, if no steady line has that too.
fn passing_marks(runs: &[Vec<&str>]) -> Vec<String> {
    let mut counts: BTreeMap<String, Vec<usize>> = BTreeMap::new();
    for (run, lines) in runs.iter().enumerate() {
        lines
            .iter()
            .for_each(|line| counts.entry(shape(line)).or_insert_with(|| vec![0; runs.len()])[run] += 1);
    }
    let (steady, passing): (Vec<_>, Vec<_>) =
        counts.iter().partition(|(_, counts)| agree(counts, |count| *count));
    // The name of a day or month is constant only for now.
    let varying =
        Regex::new(&format!(r"0|\b({}|{})\b", today::DAY_NAME, today::MONTH_NAME)).expect("a valid regex");
    let longest = passing.iter().filter_map(|(shape, _)| varying.split(shape).max_by_key(|text| text.len()));
    let marks: BTreeSet<&str> = longest.collect();
    let is_sound =
        |mark: &&str| mark.trim().len() >= 3 && !steady.iter().any(|(shape, _)| shape.contains(mark));
    let usable = marks.len() <= MOST_REMOVED && marks.iter().all(is_sound);
    marks.into_iter().filter(|_| usable).map(str::to_owned).collect()
}

/// How many first and last lines have the same shape in each run, and are not of a shape that repeats.
fn steady_ends(runs: &[Vec<&str>]) -> (usize, usize) {
    let shortest = runs.iter().map(Vec::len).min().unwrap_or(0);
    let mut head = (0..shortest).take_while(|&at| agree(runs, |lines| shape(lines[at]))).count();
    let tail = (1..=shortest - head)
        .take_while(|&back| agree(runs, |lines| shape(lines[lines.len() - back])))
        .count();
    let between: BTreeSet<String> =
        runs.iter().flat_map(|lines| &lines[head..lines.len() - tail]).map(|line| shape(line)).collect();
    head -= runs[0][..head].iter().rev().take_while(|line| between.contains(&shape(line))).count();
    (head, tail)
}
