//! Regex inference, through its public interface.

use crosscheck_data::rexpy::{self, Dialect, Examples, Lengths, Options, Pattern};
use proptest::prelude::*;
use regex::RegexSet;
use test_support::{needs, seeded, shared_rows};

fn infer(options: &Options, examples: &[impl AsRef<str>]) -> Vec<String> {
    options.infer(&examples.iter().map(AsRef::as_ref).collect()).iter().map(Pattern::to_string).collect()
}

/// `examples` are separated by `;`.
#[track_caller]
fn check(options: Options, examples: &str, expected: &[&str]) {
    assert_eq!(infer(&options, &examples.split(';').collect::<Vec<_>>()), expected);
}

/// Infers from 60 strings made by `make`.
#[track_caller]
fn check_family(make: impl Fn(usize) -> String, expected: &str) {
    assert_eq!(rexpy::infer((0..60).map(make).collect::<Vec<_>>().iter().map(String::as_str)), [expected]);
}

fn word(seed: usize) -> String {
    (0..2 + seed % 7).map(|at| char::from(b'a' + ((seed * 7 + at * at * 5 + at) % 26) as u8)).collect()
}

fn hash(seed: usize) -> u64 {
    (seed as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(23).wrapping_mul(0xbf58_476d_1ce4_e5b9)
}

#[test]
fn the_smallest_inputs_have_exact_patterns() {
    assert!(rexpy::infer([]).is_empty());
    check(Options::new(), "", &["^$"]);
    check(Options::new(), "a.b*7", &[r"^a\.b\*7$"]);
    check(Options::new(), "12;34;56;n/a;", &["^[0-9]{2}$", "^n/a$", "^$"]);
}

#[test]
fn formats_that_differ_stay_apart() {
    let dates = "2020-01-02;2021-11-12;1999-05-06;01/02/2020;11/12/2021";
    check(Options::new(), dates, &["^[0-9]{4}-[0-9]{2}-[0-9]{2}$", "^[0-9]{2}/[0-9]{2}/[0-9]{4}$"]);
}

#[test]
fn structure_is_found_where_the_examples_bear_it_out() {
    check_family(|n| format!("{:03}{}", n * 13, ["", "/7", "/8"][n % 3]), "^[0-9]{3}(/[0-9])?$");
    check_family(|n| format!("{}.{:02}", n as i32 % 9 - 4, n), r"^-?[0-9]\.[0-9]{2}$");
    check_family(|n| format!("{n:02} {}", ["on", "off"][n % 2]), "^[0-9]{2} (off|on)$");
    check_family(
        |n| (0..=n % 6).map(|i| word(n + i * 3)).collect::<Vec<_>>().join("::"),
        "^[a-z]+(::[a-z]+)*$",
    );
    check_family(|n| format!("0x{:016x}", hash(n)), "^0x[0-9a-f]{16}$");
    check_family(|n| format!("{:X}", (hash(n) | 1 << 63) >> [32, 48][n % 2]), "^([0-9A-F]{4}|[0-9A-F]{8})$");
}

#[test]
fn thin_evidence_fixes_nothing() {
    check(Options::new(), "2024-01;2024-02;2024-03", &["^[0-9]{4}-[0-9]{2}$"]);
    check(Options::new(), "1 on;2 off;3 on", &["^[0-9] [a-z]{1,4}$"]);
}

#[test]
fn options_change_how_a_pattern_is_written() {
    let examples = "AB-12 x_y;CD-34 p_q;EF-56 r_s";
    check(Options::new().group(true), examples, &["^([A-Z]{2})-([0-9]{2}) ([a-z])_([a-z])$"]);
    check(Options::new().letters(['_']), examples, &["^[A-Z]{2}-[0-9]{2} [a-z_]{3}$"]);
    check(Options::new().lengths(Lengths::Variable), examples, &["^[A-Z]+-[0-9]+ [a-z]+_[a-z]+$"]);
    check(Options::new().dialect(Dialect::Perl), "A1;B2", &[r"^[A-Z]\d$"]);
    check(Options::new().dialect(Dialect::Java), "A1;B2", &[r"^\p{Upper}\p{Digit}$"]);
    check(Options::new().dialect(Dialect::Posix), "A1;B2", &["^[[:upper:]][[:digit:]]$"]);
}

#[test]
fn frequencies_decide_which_shapes_keep_their_own_pattern() {
    let pairs = [("1-2", 1), ("3-4", 1), ("a b c", 1), ("d e f", 1), ("(X)", 9), ("(Y)", 8), ("???", 0)];
    let examples: Examples = pairs.into_iter().collect();
    let patterns = Options::new().max_patterns(2).infer(&examples);
    let written: Vec<String> = patterns.iter().map(Pattern::to_string).collect();
    assert_eq!(written, [r"^\([A-Z]\)$", "^[0-9a-f -]+$"]);
    let rows = rexpy::coverage(&patterns, &examples);
    let rows: Vec<_> =
        rows.iter().map(|r| (r.matches, r.distinct_matches, r.new_matches, r.example)).collect();
    assert_eq!(rows, [(17, 2, 17, Some("(X)")), (4, 4, 4, Some("1-2"))]);
}

#[test]
fn long_irregular_strings_get_a_few_short_patterns_that_match_them_all() {
    let character = |n| char::from(b' ' + (hash(n) >> 40) as u8 % 95);
    let mut strings: Vec<String> =
        (0..500).map(|n| (0..100 + n).map(|at| character(n * 1000 + at)).collect()).collect();
    strings.push("x-".repeat(100_000));
    let patterns = infer(&Options::new(), &strings);
    assert!(patterns.concat().len() < 100, "{patterns:?}");
    let set = RegexSet::new(patterns).unwrap();
    assert!(strings.iter().all(|string| set.is_match(string)));
}

#[test]
fn among_many_examples_rare_ones_are_matched_and_frequent_ones_come_first() {
    let mut strings: Vec<String> = (0..20_000).map(|n| format!("A-{:07}", hash(n) % 10_000_000)).collect();
    strings.extend(["A-12345678", "3.5", "4.5", "n/a"].map(String::from));
    let patterns = |times| {
        let examples =
            strings.iter().map(|string| (string.as_str(), if string == "n/a" { times } else { 1 })).collect();
        Options::new().infer(&examples).iter().map(Pattern::to_string).collect::<Vec<_>>()
    };
    assert_eq!(patterns(10_000), ["^A-[0-9]{7,9}$", "^n/a$", r"^[0-9]\.[0-9]$"]);
    assert_eq!(patterns(30_000), ["^n/a$", "^A-[0-9]{7,9}$", r"^[0-9]\.[0-9]$"]);
}

#[test]
fn free_text_keeps_the_start_that_all_lines_share() {
    let line = |n: usize| {
        let words = (0..3 + n % 9)
            .map(|i| word(n * 5 + i) + [" ", ", ", ": ", " ", "/"][hash(n * 20 + i) as usize % 5]);
        format!("{:02}:{n:02} [app] {}done", n % 24, words.collect::<String>())
    };
    check_family(line, r"^[0-9]{2}:[0-9]{2} \[app\] [a-z ,/:]+$");
}

#[needs(shared)]
#[test]
fn the_shared_families_are_told_from_near_misses_better_than_by_tdda() {
    let rows = shared_rows("conformance/rexpy.jsonl");
    let (mut recall, mut false_accept) = (0.0, 0.0);
    for row in &rows {
        let list = |key: &str| -> Vec<&str> {
            row[key].as_array().unwrap().iter().map(|s| s.as_str().unwrap()).collect()
        };
        let set = RegexSet::new(rexpy::infer(list("examples"))).unwrap();
        let share =
            |key| list(key).iter().filter(|s| set.is_match(s)).count() as f64 / list(key).len() as f64;
        assert_eq!(share("examples"), 1.0, "{}", row["id"]);
        recall += share("unseen") / rows.len() as f64;
        false_accept += share("others") / rows.len() as f64;
    }
    assert!(recall > 0.99 && false_accept < 0.01, "recall {recall}, near misses accepted {false_accept}");
}

/// Lists of strings: wild ones, and ones so alike that they share clusters.
fn examples() -> impl Strategy<Value = Vec<String>> {
    let alphabets = [
        r"(?s:.){0,12}",
        r"[ab1A\-+ ._]{0,7}",
        r"[0-9a-fx]{1,6}",
        r"(0x|-)?[0-9]{1,3}([,.][0-9a-c]{1,3}){0,4}",
        r"[aZ7éÉ字ǅ\u{301}٣]{1,4}[\]\[\\^&~\-\n\t\r€]{0,3}[a1]?",
        r"[A-C]([a-c]{1,3}[ ,;\n\]]){0,8}[.!]",
    ];
    prop::sample::select(alphabets.to_vec()).prop_flat_map(|alphabet| prop::collection::vec(alphabet, 1..40))
}

fn options() -> impl Strategy<Value = Options> {
    let letters = prop::sample::subsequence(vec!['_', '.', '-'], 0..=3);
    (any::<[bool; 3]>(), letters, 1..25usize).prop_map(|([perl, group, variable], letters, most)| {
        Options::new()
            .dialect(if perl { Dialect::Perl } else { Dialect::Portable })
            .lengths(if variable { Lengths::Variable } else { Lengths::Fixed })
            .group(group)
            .letters(letters)
            .max_patterns(most)
    })
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn every_example_matches(examples in examples(), options in options()) {
        let examples: Examples = examples.iter().map(String::as_str).collect();
        let patterns = options.infer(&examples);
        let matched: u64 = rexpy::coverage(&patterns, &examples).iter().map(|row| row.new_matches).sum();
        prop_assert_eq!(matched, examples.total(), "{:?}", patterns.iter().map(Pattern::to_string).collect::<Vec<_>>());
    }

    #[test]
    fn order_does_not_matter_and_the_cap_holds(mut examples in examples(), most in 1..6usize) {
        let options = Options::new().max_patterns(most);
        let patterns = infer(&options, &examples);
        prop_assert!((1..=most).contains(&patterns.len()));
        examples.reverse();
        prop_assert_eq!(infer(&options, &examples), patterns);
    }
}
