use std::sync::Arc;

use proptest::prelude::*;
use test_support::{needs, shared_rows};

use super::*;
use crate::addons::compare::number::Tolerance;
use crate::protocol::difference::Row;
use crate::protocol::render::{Paint, render};

fn ignoring(patterns: &[&str]) -> TextRules {
    let ignore_patterns = patterns.iter().map(|pattern| Pattern::new(pattern).unwrap()).collect();
    TextRules { ignore_patterns, ..TextRules::default() }
}

fn within(abs: f64) -> TextRules {
    TextRules { tolerance: Some(Tolerance { abs, rel: 0.0 }), ..TextRules::default() }
}

fn preprocessed(step: fn(Vec<String>) -> Vec<String>) -> TextRules {
    TextRules { preprocess: vec![Arc::new(step)], ..TextRules::default() }
}

#[track_caller]
fn message(actual: &str, expected: &str, rules: &TextRules) -> String {
    render(&compare(actual, expected, rules).expect("a difference"), Paint::Plain)
}

#[needs(shared)]
#[test]
fn the_shared_cases_get_their_verdicts() {
    for (file, verdict) in [("text", "matches"), ("text-disputed", "right")] {
        for row in shared_rows(&format!("conformance/references/{file}.jsonl")) {
            let options = &row["options"];
            let list = |name: &str| -> Vec<&str> {
                options[name].as_array().into_iter().flatten().map(|item| item.as_str().unwrap()).collect()
            };
            let rules = TextRules {
                lstrip: options["lstrip"] == true,
                rstrip: options["rstrip"] == true,
                remove_lines: list("remove_lines").into_iter().map(String::from).collect(),
                ignore_substrings: list("ignore_substrings").into_iter().map(String::from).collect(),
                max_permutation_cases: options["max_permutation_cases"].as_u64().unwrap_or(0) as usize,
                ..ignoring(&list("ignore_patterns"))
            };
            let (actual, expected) = (row["actual"].as_str().unwrap(), row["reference"].as_str().unwrap());
            assert_eq!(compare(actual, expected, &rules).is_none(), row[verdict], "{row}");
            assert!(matches(actual, &rewrite(actual, expected, &rules), &rules), "{row}");
        }
    }
}

#[test]
fn excused_parts_may_overlap_be_empty_or_be_shorter_than_the_first_match() {
    assert!(matches("123", "145", &ignoring(&[r"\d\d"])));
    assert!(matches("on Monday.", "on Tue.", &ignoring(&["Mon|Monday|Tue"])));
    assert!(matches("took  ms", "took 17 ms", &ignoring(&[r"\d*"])));
    assert!(matches("took 17 ms", "took  ms", &ignoring(&[r"\d*"])));
    assert!(matches("2031-04 x", "2019-x x", &ignoring(&[r"\d+", r"\d{4}-\w+"])));
    assert!(!matches("é1 x", "é2 x", &ignoring(&[r"\b\d"])));
}

#[test]
fn a_lazy_pattern_does_not_reach_over_a_real_difference() {
    assert!(matches("<a> x <b>", "<c> x <dd>", &ignoring(&["<.*?>"])));
    assert!(!matches("<a> x <b>", "<a> y <b>", &ignoring(&["<.*?>"])));
}

#[test]
fn tolerance_and_patterns_work_in_one_line() {
    let rules = TextRules { tolerance: within(0.01).tolerance, ..ignoring(&[r"\d+ ms"]) };
    assert!(matches("loss 0.501 in 9 ms", "loss 0.5 in 120 ms", &rules));
    assert!(!matches("loss 0.6 in 9 ms", "loss 0.5 in 120 ms", &rules));
    assert!(!matches("loss NaN in 9 ms", "loss 0.5 in 120 ms", &rules));
}

#[test]
fn a_number_and_an_overlapping_pattern_are_excused_in_one_line() {
    let rules = TextRules { tolerance: within(0.01).tolerance, ..ignoring(&["Mon|Monday|Tue"]) };
    assert!(matches("Monday: -1.001e0", "Tue: -1", &rules));
    assert!(!matches("Monday: -1.1", "Tue: -1", &rules));
}

#[test]
fn the_diff_shows_only_what_is_not_ignored() {
    let rules = TextRules { remove_lines: vec!["DEBUG".into()], ..ignoring(&[r"\d+ ms"]) };
    assert_eq!(
        message(
            "DEBUG x\nhead\nup 1 ms\n3 rows in 2 ms\nnew\nend\n",
            "head\nup 7 ms\n4 rows in 9 ms\nend\n",
            &rules
        ),
        "1 line changed, 1 line added\n\
         the reference has 4 lines to compare, the actual 5\n\
         - reference  + actual\n  \
         1 │ head\n    \
         ┆\n\
         - 3 │ 4 rows in […]\n\
         + 4 │ 3 rows in […]\n\
         + 5 │ new\n  \
         4 │ end\n\
         note: […] stands for a difference that is ignored\n"
    );
}

#[test]
fn what_is_hard_to_see_is_shown_and_named() {
    for (actual, expected, shown, named) in [
        ("a\n", "a\n\n", "- 2 │ (empty line)", "1 line removed"),
        ("a  \n", "a\n", "+ 1 │ a··", "white space at its end"),
        ("\ta\n", "  a\n", "+ 1 │ →a", "white space at its start"),
        ("a\u{a0}b", "a b", "a<U+00A0>b", "only in white space"),
        ("\u{feff}id", "id", "<U+FEFF>id", "a byte-order mark"),
        ("cafe\u{301}", "café", "cafe<U+0301>", "Unicode form"),
        ("OK", "ok", "+ 1 │ OK", "letter case"),
        ("\u{1b}[1mx", "x", "<U+001B>[1mx", "1 line changed"),
        ("b\na\n", "a\nb\n", "│ b", "2 lines moved, and max_permutation_cases is 0"),
    ] {
        let message = message(actual, expected, &TextRules::default());
        assert!(message.contains(shown) && message.contains(named), "{message}");
    }
}

#[test]
fn a_number_out_of_tolerance_is_given_with_its_place() {
    let message = message("x\nmean 1.01\n", "x\nmean 1.0\n", &within(1e-6));
    assert!(
        message.contains("line 2: 1.01 is 1.00e-2 from 1.0, and the tolerance allows 1.00e-6"),
        "{message}"
    );
}

#[test]
fn long_texts_and_long_lines_give_short_messages() {
    let numbered =
        |word: &str, end: &str| (0..30_000).map(|n| format!("{word} {n}{end}")).collect::<String>();
    for end in ["\n", " "] {
        let message = message(&numbered("new", end), &numbered("old", end), &TextRules::default());
        assert!(message.len() < 2_000, "{message}");
    }
    let word = "x".repeat(50_000);
    let message = message(&format!("{word}A{word}"), &format!("{word}B{word}"), &ignoring(&["x+"]));
    assert!(message.len() < 1_000 && message.contains("xAx") && message.contains("xBx"), "{message}");
}

#[test]
fn a_rewrite_keeps_what_is_ignored() {
    let rules = TextRules {
        remove_lines: vec!["DEBUG".into()],
        ignore_substrings: vec!["host".into()],
        tolerance: within(0.01).tolerance,
        rstrip: true,
        ..ignoring(&[r"\d+ ms"])
    };
    assert_eq!(
        rewrite(
            "new\nhost b\nDEBUG 2\nloss 0.501 gain 7.0 in 3 ms\nsame\n",
            "host a\r\nDEBUG 1\r\nloss 0.50 gain 2.0 in 99 ms \r\ngone\r\nsame  ",
            &rules
        ),
        "new\r\nhost a\r\nDEBUG 1\r\nloss 0.50 gain 7.0 in 99 ms \r\nsame  "
    );
}

#[test]
fn rows_inserted_among_noisy_numbers_change_no_other_row() {
    let actual = "1.001\n50\n2.001\n3.001\n60\n4.001\n";
    assert_eq!(rewrite(actual, "1\n2\n3\n4\n", &within(0.01)), "1\n50\n2\n3\n60\n4\n");
    assert_eq!(rewrite("new\nloss 1.001 of 9\n", "loss 1 of 2\n", &within(0.01)), "new\nloss 1 of 9\n");
}

#[test]
fn preprocess_runs_on_both_sides_and_a_rewrite_stores_unprocessed_text() {
    let lower = preprocessed(|lines| lines.iter().map(|line| line.to_lowercase()).collect());
    assert!(matches("Ab\n", "aB\n", &lower));
    assert_eq!(rewrite("Ab\nNew\n", "aB\nOld\n", &lower), "aB\nNew\n");
    let headless = preprocessed(|lines| lines[1..].to_vec());
    assert_eq!(rewrite("today\na\nc\n", "long ago\na\nb\n", &headless), "long ago\na\nc\n");
}

/// The rule for patterns, written for clarity alone.
fn explained(actual: &str, expected: &str, whole: &[regex_automata::meta::Regex]) -> bool {
    let cuts = (0..=actual.len()).flat_map(|a| (0..=expected.len()).map(move |e| (a, e)));
    actual == expected
        || cuts.skip(1).any(|(a, e)| {
            let (left, right) = (&actual[..a], &expected[..e]);
            (left == right || whole.iter().any(|regex| regex.is_match(left) && regex.is_match(right)))
                && explained(&actual[a..], &expected[e..], whole)
        })
}

fn switched(on: [bool; 8]) -> TextRules {
    TextRules {
        lstrip: on[0],
        rstrip: on[1],
        remove_lines: on[2].then(|| "#".into()).into_iter().collect(),
        ignore_substrings: on[3].then(|| "é".into()).into_iter().collect(),
        tolerance: within(1.0).tolerance.filter(|_| on[4]),
        max_permutation_cases: 2 * usize::from(on[5]),
        preprocess: if on[6] {
            preprocessed(|lines| lines.into_iter().rev().collect()).preprocess
        } else {
            vec![]
        },
        ..ignoring(if on[7] { &["a+b?"] } else { &[] })
    }
}

const TEXT: &str = "([ab1-3é# .]{0,4}(\n|\n|\r\n|\r)){0,6}[ab]?";

proptest! {
    #![proptest_config(test_support::seeded(500))]

    #[test]
    fn patterns_follow_their_rule(
        actual in "[ab1]{1,5}",
        expected in "[ab1]{1,5}",
        patterns in prop::sample::subsequence(vec!["a+", "[ab]1", "1*", "a|ab|b1", "[a1]{2}"], 1..3),
    ) {
        let whole = patterns.iter().map(|it| regex_automata::meta::Regex::new(&format!("^(?:{it})$")).unwrap());
        let verdict = explained(&actual, &expected, &whole.collect::<Vec<_>>());
        prop_assert_eq!(matches(&actual, &expected, &ignoring(&patterns)), verdict);
    }

    #[test]
    fn a_mismatch_shows_a_change_and_a_rewrite_mends_it(actual in TEXT, expected in TEXT, on: [bool; 8]) {
        let rules = switched(on);
        if let Some(difference) = compare(&actual, &expected, &rules) {
            let shows_change = difference.rows.iter().any(|row| matches!(row, Row::Changed { .. }));
            prop_assert!(shows_change);
            prop_assert!(matches(&actual, &rewrite(&actual, &expected, &rules), &rules));
        }
    }

    #[test]
    fn without_rules_only_line_ends_are_free(actual in TEXT, expected in TEXT) {
        let lines = |text: &str| text.replace("\r\n", "\n").replace('\r', "\n").lines().map(String::from).collect::<Vec<_>>();
        prop_assert_eq!(matches(&actual, &expected, &TextRules::default()), lines(&actual) == lines(&expected));
    }
}

#[test]
fn a_pattern_that_matches_one_side_leaves_its_number_to_the_tolerance() {
    let rules = TextRules { tolerance: within(0.5).tolerance, ..ignoring(&[r"1\.0"]) };
    assert!(matches("x 1.0", "x 1.2", &rules) && !matches("x 1.0", "x 1.7", &rules));
}

#[test]
fn numbers_that_are_one_float_differ_only_if_both_are_integers() {
    assert!(matches("0.50", "0.5", &within(0.0)) && !matches("0.50", "0.6", &within(0.0)));
    let huge = "1".repeat(45);
    assert!(!matches(&format!("{huge}1"), &format!("{huge}2"), &within(0.0)));
}
