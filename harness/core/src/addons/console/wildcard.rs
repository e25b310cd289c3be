//! Compares output with lines that may hold `...`, and finds the smallest edit that makes them match.

/// Alone on a line it stands for any number of lines; within a line, for any text in that line.
pub(super) const WILDCARD: &str = "...";

/// Past this many pairs of lines, an edit replaces everything in place of aligning them.
const MAX_PAIRS: usize = 1_000_000;

/// One line of the way from the expected lines to ones that match.
#[derive(Debug, PartialEq)]
pub(super) enum Edit {
    Keep(String),
    Remove(String),
    Add(String),
}

fn is_gap(pattern: &str) -> bool {
    pattern.trim() == WILDCARD
}

fn line_matches(actual: &str, pattern: &str) -> bool {
    let Some((first, rest)) = pattern.split_once(WILDCARD) else { return actual == pattern };
    let last = rest.split(WILDCARD).last().unwrap_or_default();
    let mut inner = rest[..rest.len() - last.len()].split(WILDCARD);
    let Some(between) = actual.strip_prefix(first).and_then(|rest| rest.strip_suffix(last)) else {
        return false;
    };
    inner.try_fold(between, |rest, piece| Some(rest.split_once(piece)?.1)).is_some()
}

pub(super) fn matches(actual: &[String], expected: &[String]) -> bool {
    let runs: Vec<&[String]> = expected.split(|line| is_gap(line)).collect();
    let fits = |lines: &[String], run: &[String]| {
        lines.iter().zip(run).all(|(line, pattern)| line_matches(line, pattern))
    };
    let [first, inner @ .., last] = &runs[..] else {
        return actual.len() == expected.len() && fits(actual, expected);
    };
    let Some(end) = actual.len().checked_sub(last.len()).filter(|&end| end >= first.len()) else {
        return false;
    };
    let mut rest = &actual[first.len()..end];
    for run in inner.iter().filter(|run| !run.is_empty()) {
        let Some(at) = rest.windows(run.len()).position(|lines| fits(lines, run)) else { return false };
        rest = &rest[at + run.len()..];
    }
    fits(actual, first) && fits(&actual[end..], last)
}

/// The edit after which `expected` matches `actual`. It keeps every wildcard that it can, but never
/// lets one swallow a line that was checked before.
pub(super) fn edits(actual: &[String], expected: &[String]) -> Vec<Edit> {
    if matches(actual, expected) {
        return expected.iter().cloned().map(Edit::Keep).collect();
    }
    let (mut edits, mut line, mut pattern) = (Vec::new(), 0, 0);
    for (next_line, next_pattern) in
        align(actual, expected).into_iter().chain([(actual.len(), expected.len())])
    {
        let unmatched = &expected[pattern..next_pattern];
        if !unmatched.is_empty() && unmatched.iter().all(|pattern| is_gap(pattern)) {
            edits.extend(unmatched.iter().cloned().map(Edit::Keep));
        } else {
            edits.extend(unmatched.iter().cloned().map(Edit::Remove));
            edits.extend(actual[line..next_line].iter().cloned().map(Edit::Add));
        }
        match (actual.get(next_line), expected.get(next_pattern)) {
            (Some(line), Some(pattern)) if line_matches(line, pattern) => {
                edits.push(Edit::Keep(pattern.clone()))
            }
            (Some(line), Some(pattern)) => {
                edits.extend([Edit::Remove(pattern.clone()), Edit::Add(mend(line, pattern))])
            }
            _ => {}
        }
        (line, pattern) = (next_line + 1, next_pattern + 1);
    }
    edits
}

/// Pairs lines with the patterns that match or resemble them, in order.
fn align(actual: &[String], expected: &[String]) -> Vec<(usize, usize)> {
    if actual.len().saturating_mul(expected.len()) > MAX_PAIRS {
        return Vec::new();
    }
    let worth = |line: &str, pattern: &str| match () {
        () if is_gap(pattern) => 0,
        () if line_matches(line, pattern) => 3,
        () => u32::from(resembles(line, pattern)),
    };
    let mut best = vec![vec![0; expected.len() + 1]; actual.len() + 1];
    for (a, line) in actual.iter().enumerate().rev() {
        for (e, pattern) in expected.iter().enumerate().rev() {
            best[a][e] = (best[a + 1][e + 1] + worth(line, pattern)).max(best[a + 1][e]).max(best[a][e + 1]);
        }
    }
    let (mut pairs, mut a, mut e) = (Vec::new(), 0, 0);
    while a < actual.len() && e < expected.len() {
        let worth = worth(&actual[a], &expected[e]);
        if worth > 0 && best[a][e] == best[a + 1][e + 1] + worth {
            pairs.push((a, e));
            (a, e) = (a + 1, e + 1);
        } else if best[a][e] == best[a + 1][e] {
            a += 1;
        } else {
            e += 1;
        }
    }
    pairs
}

/// Whether the line holds at least half of the pattern's words.
fn resembles(line: &str, pattern: &str) -> bool {
    let words = || pattern.split(WILDCARD).flat_map(str::split_whitespace);
    let shared = words().filter(|word| line.split_whitespace().any(|other| other == *word)).count();
    shared > 0 && 2 * shared >= words().count()
}

/// `line`, with each wildcard of `pattern` put back where the text around it is still there.
fn mend(line: &str, pattern: &str) -> String {
    /// How many characters on each side of a wildcard say where it belongs.
    const CONTEXT: usize = 5;
    let pieces: Vec<&str> = pattern.split(WILDCARD).collect();
    let (mut mended, mut rest) = (String::new(), line);
    for pair in pieces.windows(2) {
        let before = &pair[0][pair[0].char_indices().nth_back(CONTEXT - 1).map_or(0, |(at, _)| at)..];
        let after = &pair[1][..pair[1].char_indices().nth(CONTEXT).map_or(pair[1].len(), |(at, _)| at)];
        let Some(start) = rest.find(before).map(|at| at + before.len()) else { continue };
        let hidden = if after.is_empty() { Some(rest.len() - start) } else { rest[start..].find(after) };
        let Some(hidden) = hidden else { continue };
        mended.extend([&rest[..start], WILDCARD]);
        rest = &rest[start + hidden..];
    }
    mended += rest;
    // A misplaced wildcard could leave next to nothing checked.
    let literal = |pattern: &str| pattern.replace(WILDCARD, "").len();
    if line_matches(line, &mended) && 2 * literal(&mended) > literal(pattern) {
        mended
    } else {
        line.to_owned()
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;

    fn lines(text: &str) -> Vec<String> {
        text.lines().map(str::to_owned).collect()
    }

    fn updated(actual: &[String], expected: &[String]) -> Vec<String> {
        let kept = |edit| if let Edit::Keep(line) | Edit::Add(line) = edit { Some(line) } else { None };
        edits(actual, expected).into_iter().filter_map(kept).collect()
    }

    #[test]
    fn wildcards_stand_for_lines_or_for_text_in_one_line() {
        for (actual, expected, verdict) in [
            ("a\nb", "a\nb", true),
            ("a\nb", "a", false),
            ("a", "a\nb", false),
            ("a", "", false),
            ("", "...", true),
            ("a\nb\nc", "a\n...", true),
            ("a\nc", "a\n  ...\nc", true),
            ("a", "a\n...\na", false),
            ("x\na\nx\na\nb\nx", "...\na\nb\n...", true),
            ("b\na", "...\na\n...\nb\n...", false),
            ("took 12 ms", "took ... ms", true),
            ("took 12 ms!", "took ... ms", false),
            ("took\n12 ms", "took... ms", false),
            ("aba", "ab...ba", false),
            ("a.c", "a.*", false),
        ] {
            assert_eq!(matches(&lines(actual), &lines(expected)), verdict, "{actual:?} against {expected:?}");
        }
    }

    #[test]
    fn an_update_keeps_the_wildcards() {
        for (actual, expected, new) in [
            ("at 12:00\n3 rows", "at ...\n2 rows", "at ...\n3 rows"),
            ("x\ny\n3 tests passed\nz", "...\n2 tests passed\n...", "...\n3 tests passed\n..."),
            ("3 passed; finished in 0.2s", "2 passed; finished in ...", "3 passed; finished in ..."),
            ("in 5 ms, 3 rows", "in ... ms, 2 rows", "in ... ms, 3 rows"),
            ("a\nnew\nb", "a\nb", "a\nnew\nb"),
            ("x\ny", "...\nsomething else\n...", "x\ny"),
        ] {
            assert_eq!(updated(&lines(actual), &lines(expected)), lines(new));
        }
    }

    fn by_definition(actual: &[String], expected: &[String]) -> bool {
        fn line(actual: &str, pattern: &str) -> bool {
            match pattern.split_once(WILDCARD) {
                None => actual == pattern,
                Some((first, rest)) => actual
                    .strip_prefix(first)
                    .is_some_and(|tail| (0..=tail.len()).any(|at| line(&tail[at..], rest))),
            }
        }
        match expected {
            [] => actual.is_empty(),
            [gap, rest @ ..] if is_gap(gap) => {
                (0..=actual.len()).any(|at| by_definition(&actual[at..], rest))
            }
            [pattern, rest @ ..] => {
                !actual.is_empty() && line(&actual[0], pattern) && by_definition(&actual[1..], rest)
            }
        }
    }

    proptest! {
        #![proptest_config(test_support::seeded(1024))]

        #[test]
        fn matching_follows_its_definition(actual in vec("[ab.]{0,3}", 0..4), expected in vec(r"([ab.]|\.\.\.){0,3}", 0..4)) {
            prop_assert_eq!(matches(&actual, &expected), by_definition(&actual, &expected));
        }

        #[test]
        fn an_update_matches(actual in vec("[aé. ]{0,8}", 0..6), expected in vec(r"([aé. ]|\.\.\.){0,6}", 0..6)) {
            prop_assert!(matches(&actual, &updated(&actual, &expected)));
        }
    }
}
