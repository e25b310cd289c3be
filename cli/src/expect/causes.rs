//! Groups failures by a text that their messages share, which becomes an entry's `fails_with`.

use std::collections::{BTreeMap, BTreeSet};

use crosscheck::__private::LastFailure as Failure;

/// A shorter text, such as ", but gives", says too little about a failure.
const SHORTEST: usize = 16;

/// Takes the text that the most failures have, until none is left. Those without any come last, under `None`.
pub(super) fn group(mut failures: Vec<&Failure>) -> Vec<(Option<&str>, Vec<&Failure>)> {
    failures.sort_by_key(|failure| &failure.id);
    let mut left = Vec::from_iter(failures.into_iter().map(|failure| (failure, texts(failure))));
    let mut groups = Vec::new();
    while !left.is_empty() {
        let mut counts = BTreeMap::<&str, usize>::new();
        left.iter().flat_map(|(_, texts)| texts).for_each(|text| *counts.entry(text).or_default() += 1);
        let best = counts.into_iter().max_by_key(|(text, count)| (*count, text.len())).map(|(text, _)| text);
        let members = left.extract_if(.., |(_, texts)| best.is_none_or(|best| texts.contains(best)));
        groups.push((best, members.map(|(failure, _)| failure).collect()));
    }
    groups
}

/// The texts that all of a failure's messages have, from the most telling line that gives any.
fn texts(failure: &Failure) -> BTreeSet<&str> {
    let Some(message) = failure.messages.first() else { return BTreeSet::new() };
    let labelled = |label| message.lines().find_map(|line| line.strip_prefix(label));
    let first = message.lines().find(|line| !line.trim().is_empty());
    let choices = [
        (labelled("  evidence: "), SHORTEST),
        (labelled("  property: "), SHORTEST),
        (first, SHORTEST),
        (first, 1),
    ];
    let is_shared = |text: &str| failure.messages.iter().all(|message| message.contains(text));
    let shared = |(line, shortest): (Option<_>, usize)| {
        BTreeSet::from_iter(
            line.into_iter().flat_map(parts).filter(|text| text.len() >= shortest && is_shared(text)),
        )
    };
    choices.into_iter().map(shared).find(|texts| !texts.is_empty()).unwrap_or_default()
}

/// The segments of a line between its numbers, which change with the data, and what follows each comma in them.
fn parts(line: &str) -> impl Iterator<Item = &str> {
    let segments = line.split(|letter: char| letter.is_ascii_digit() || letter.is_control());
    segments
        .flat_map(|text| text.match_indices(", ").map(|(at, _)| &text[at..]).chain([text]))
        .map(|text| text.trim_matches([' ', ',', '.', ':', '-', '[', ']', '(', ')']))
        // A list of numbers that holds NaN has no words.
        .filter(|text| text.replace("NaN", "").replace("inf", "").contains(char::is_alphabetic))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn groups(cases: &[&[&str]]) -> Vec<(String, usize)> {
        let failure = |messages: &&[&str]| Failure {
            id: String::new(),
            sometimes: false,
            messages: messages.iter().map(ToString::to_string).collect(),
        };
        let failures = Vec::from_iter(cases.iter().map(failure));
        let groups = group(failures.iter().collect()).into_iter();
        groups.map(|(text, members)| (text.unwrap_or("(none)").to_owned(), members.len())).collect()
    }

    #[test]
    fn one_panic_is_one_cause_whichever_property_it_breaks() {
        let cases: [&[&str]; 3] = [
            &[
                "A\n  property: one row gives an answer\n  evidence: given one row, `fit` panicked: no pivot at 3",
            ],
            &["B\n  property: every call succeeds\n  evidence: `fit` panicked: no pivot at 17"],
            &["B\n  property: valid input gives finite output\n  evidence: row 2 is NaN"],
        ];
        let expected =
            [("`fit` panicked: no pivot at".into(), 2), ("valid input gives finite output".into(), 1)];
        assert_eq!(groups(&cases), expected);
    }

    #[test]
    fn a_text_must_be_in_the_message_of_every_salt() {
        assert_eq!(
            groups(&[&["the sum is off by 3 in the total", "the sum is off by 4 in all"]]),
            [("the sum is off by".into(), 1)]
        );
        assert_eq!(
            groups(&[&["too slow", "wrong"], &["12"], &["odd"]]),
            [("odd".into(), 1), ("(none)".into(), 2)]
        );
    }
}
