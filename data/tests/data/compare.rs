//! Verdicts and messages of table comparison.

use crosscheck_data::__private::{Streamed, stream};
use crosscheck_data::{Column, Columns, Comparison, Table};
use proptest::prelude::*;
use serde_json::Value as Json;
use test_support::{needs, shared_rows};

use crate::table;

#[track_caller]
fn message(comparison: Comparison, actual: &str, expected: &str) -> String {
    comparison.difference(&table(actual), &table(expected)).map_or(String::new(), |found| found.to_string())
}

fn numbered(rows: impl Iterator<Item = usize>) -> String {
    rows.fold("id,square\n".into(), |csv, n| csv + &format!("{n},{}\n", n * n))
}

#[needs(shared)]
#[test]
fn the_shared_cases_pass() {
    let columns = |json: &Json| match json {
        Json::Array(names) => Columns::only(names.iter().map(|name| name.as_str().unwrap())),
        all => all.as_bool().unwrap().into(),
    };
    for (file, verdict) in [("table.jsonl", "matches"), ("table-disputed.jsonl", "right")] {
        for case in shared_rows(&format!("conformance/references/{file}")) {
            let options = case["options"].as_object().unwrap().iter();
            let comparison = options.fold(Comparison::new(), |so_far, (name, value)| match name.as_str() {
                "check_data" => so_far.check_data(columns(value)),
                "check_types" => so_far.check_types(columns(value)),
                "check_order" => so_far.check_order(columns(value)),
                "check_extra_cols" => so_far.check_extra_cols(columns(value)),
                "sortby" => so_far.sort_by(columns(value)),
                "precision" => so_far.precision(value.as_u64().unwrap() as u32),
                other => panic!("unknown option {other}"),
            });
            let read = |side: &str| Table::from_csv(case[side].as_str().unwrap());
            let expected = read("reference").unwrap();
            let matches =
                read("actual").is_ok_and(|actual| comparison.difference(&actual, &expected).is_none());
            assert_eq!(matches, case[verdict], "{case}");
        }
    }
}

#[test]
fn a_message_names_each_kind_of_difference() {
    let found = message(Comparison::new(), "id,c,b,a,new\n1,x,1.0,p ,0\n", "id,a,b,c,old\n1,p,1,y,0\n");
    let expected = "missing columns: old\nextra columns: new\nretyped columns: b (real, expected int)\n\
        moved columns: a, b\n2 cells differ: 1 in a, 1 in c\n     row  id  a                  b    c\n  \
        ~  1    1   \"p \" (expected p)  1.0  x (expected y)";
    assert_eq!(found, expected);
}

#[test]
fn an_inserted_row_is_reported_as_that() {
    let found = message(Comparison::new(), &numbered(0..50), &numbered((0..50).filter(|n| *n != 7)));
    assert_eq!(found, "1 row inserted (50 rows, expected 49)\n     row  id  square\n  +  8    7   49");
}

#[test]
fn rows_are_paired_across_many_edits_and_a_changed_column() {
    let counts = |actual: &str, expected: &str| {
        let found = Comparison::new().difference(&table(actual), &table(expected)).unwrap();
        (found.inserted, found.removed, found.cells.iter().map(|(_, cells)| cells).sum::<usize>())
    };
    let without = |rest| numbered((0..5000).filter(|n| n % 10 != rest));
    assert_eq!(counts(&without(3), &without(6)), (500, 500, 0));
    assert_eq!(counts("id,v\n1,a\n2,b\n3,c\n4,d\n", "id,v\n1,p\n3,q\n4,r\n"), (1, 0, 3));
    assert_eq!(counts("a,b,c\n0,0,0\n9,9,9\n1,1,5\n", "a,b,c\n0,0,0\n1,1,1\n"), (1, 0, 1));
}

#[test]
fn wholly_different_tables_get_a_short_message() {
    let found = message(Comparison::new(), &numbered(0..40_000), &numbered(50_000..90_000));
    assert!(found.starts_with("80000 cells differ") && found.lines().count() == 9, "{found}");
}

#[test]
fn an_empty_text_in_memory_is_not_a_null() {
    let [empty, null] =
        [Some(""), None].map(|cell| Table::new([Column::new("x", [Some("a"), cell])]).unwrap());
    assert_eq!(Comparison::new().difference(&empty, &null).unwrap().cells, [("x".into(), 1)]);
}

#[test]
fn a_tolerance_covers_numbers_only() {
    let agree = |abs, rel, actual: &str, expected: &str| {
        let comparison = Comparison::new().tolerance(abs, rel).check_types(false);
        message(comparison, &format!("x\n{actual}\n"), &format!("x\n{expected}\n")).is_empty()
    };
    assert!(agree(1e-6, 0.0, "1.0000001", "1.0") && !agree(1e-6, 0.0, "1.01", "1.0"));
    assert!(agree(0.0, 0.01, "101", "100") && !agree(0.0, 0.01, "102", "100"));
    assert!(!agree(1e300, 1.0, "NaN", "1.0") && !agree(0.0, 1.0, "1.0", "inf"));
    assert!(!agree(0.5, 0.0, "9007199254740993", "9007199254740992"));
    assert!(!agree(1.0, 0.0, "1.0\nx", "1.1\nx"));
}

#[test]
fn a_condition_keeps_rows_on_both_sides() {
    let small = Comparison::new().condition(|row| row.get("n") < 10);
    assert_eq!(message(small.clone(), "n\n1\n50\n2\n", "n\n99\n1\n2\n"), "");
    assert_eq!(message(small, "m\n1\n", "n\n1\n"), "missing columns: n\nextra columns: m");
}

#[test]
fn a_misspelt_name_fails() {
    let new = Comparison::new;
    for comparison in [new().check_types(["m"]), new().check_order(["m"]), new().sort_by(["m"])] {
        let found = message(comparison, "n\n1\n", "n\n1\n");
        assert_eq!(found, "columns that the options name but the reference lacks: m");
    }
}

#[test]
fn text_in_memory_is_compared_as_text() {
    let versions = Table::new([Column::new("v", ["1.10", "NULL", "2"])]).unwrap();
    assert_eq!(Comparison::new().difference(&versions, &table("v\n1.10\nNULL\n2\n")), None);
    let found = Comparison::new().difference(&versions, &table("v\n1.1\n\n2\n")).unwrap();
    assert_eq!(found.cells, [("v".into(), 2)]);
}

fn streamed(comparison: &Comparison, actual: &str, expected: &str) -> Streamed {
    let dir = tempfile::tempdir().unwrap();
    let paths = [("actual", actual), ("expected", expected)].map(|(name, text)| {
        std::fs::write(dir.path().join(name), text).unwrap();
        dir.path().join(name)
    });
    stream(comparison, &paths[0], &paths[1], &Default::default())
}

fn surely_match(comparison: &Comparison, actual: &str, expected: &str) -> bool {
    streamed(comparison, actual, expected) == Streamed::Match
}

#[test]
fn long_files_that_differ_in_few_rows_are_told_apart_as_they_stream_by() {
    let expected = numbered(0..40_000);
    let edits: [&[(&str, &str)]; 8] = [
        &[("\n0,0\n", "\n0,1\n")],
        &[("\n7,49\n", "\n7,50\n"), ("\n39999,1599920001\n", "\n39999,")],
        &[("\n7,49\n", "\n7,49\n1,1\n\n"), ("\n30000,900000000\n", "\n30000,9\n")],
        &[("\n7,49\n8,64\n", "\n"), ("\n25000,", "\n2,2\n25000,")],
        &[("\n39999,1599920001\n", "\n")],
        &[("\n30000,900000000\n", "\n30000,0.5\n")],
        &[("\n30000,900000000\n", "\n30000,\"a\nb\"\n")],
        &[("\n7,49\n", "\n\"7\",49\r\n\n"), ("\n30000,", "\n3,")],
    ];
    for edit in edits {
        let actual = edit.iter().fold(expected.clone(), |text, (old, new)| text.replace(old, new));
        let whole = Comparison::new().difference(&table(&actual), &table(&expected)).unwrap();
        let told = Streamed::Differ(Box::new(whole), Default::default());
        assert_eq!(streamed(&Comparison::new(), &actual, &expected), told, "{edit:?}");
    }
}

#[test]
fn rows_that_only_have_the_same_text_at_other_places_prove_nothing() {
    let rows = |from: usize| (from..from + 20).fold("a\n".to_owned(), |csv, n| csv + &format!("{n}\n"));
    assert!(surely_match(&Comparison::new().tolerance(1.0, 0.0), &rows(0), &rows(1)));
    assert!(!surely_match(&Comparison::new().tolerance(1.0, 0.0), &rows(0), &rows(2)));
}

fn cell() -> impl Strategy<Value = &'static str> {
    let cells = [
        "1",
        "2",
        "1.0",
        "",
        "NULL",
        "true",
        "TRUE",
        "x",
        "\"1\"",
        "\"x\ny\"",
        "9007199254740993",
        "9007199254740992",
        "2020-01-01T10:00:00",
        "2020-01-01 10:00:00",
    ];
    prop::sample::select(cells.to_vec())
}

#[test]
fn long_files_are_matched_as_they_stream_by() {
    let (exact, close) = (Comparison::new(), Comparison::new().tolerance(0.1, 0.0));
    let long = |fraction: &str, end: &str| {
        (0..40_000).map(|n| format!("{n},{n}.{fraction}\n")).fold("a,b\n".to_string(), |all, row| all + &row)
            + end
    };
    assert!(surely_match(&exact, &long("5", ""), &long("5", "")));
    assert!(surely_match(&close, &long("5", ""), &long("50001", "")));
    assert!(!surely_match(&exact, &long("5", "1,2\n"), &long("5", "1,3\n")));
    assert!(!surely_match(&exact, &long("5", "1,2\n"), &long("5", "")));
    assert!(!surely_match(&exact, &long("5", "1\n"), &long("5", "1\n")), "a ragged row");
    assert!(!surely_match(&close, &long("5", "1,x\n"), &long("50", "1,x\n")), "the last row makes it text");
    assert!(!surely_match(&exact, &long("5", ""), &long("5", "1,2\n")));
    assert!(surely_match(&exact, &long("5", "1,2\n"), &long("5", "1,2.00")));
    assert!(
        !surely_match(&exact, &long("5x", "1,2\n"), &long("5x", "1,2.00")),
        "the first rows make it text"
    );
    assert!(!surely_match(&exact.check_data(["c"]), "a\n1\n", "a\n1\n"));
}

proptest! {
    #![proptest_config(test_support::seeded(300))]

#[test]
    fn a_streamed_verdict_is_that_of_the_whole_files(
        (usual, rare) in (cell(), cell()),
        edits in prop::collection::vec((0..20_usize, prop::option::weighted(0.9, cell()), prop::option::weighted(0.9, cell())), 0..3),
        options in 0..4,
    ) {
        let mut rows = vec![[Some(usual); 2]; 20];
        rows[0] = [Some(rare); 2];
        edits.iter().for_each(|(at, actual, expected)| rows[*at] = [*actual, *expected]);
        let [actual, expected] = [0, 1].map(|side| {
            let lines = rows.iter().enumerate().filter_map(|(at, row)| Some(format!("{at},{}\n", row[side]?)));
            format!("id,a\n{}", lines.collect::<String>())
        });
        let comparison = Comparison::new().check_types(options != 1).check_data(options != 2);
        let comparison = if options == 3 { comparison.tolerance(1.0, 0.0) } else { comparison };
        let whole = comparison.difference(&table(&actual), &table(&expected));
        match streamed(&comparison, &actual, &expected) {
            Streamed::Match => prop_assert_eq!(whole, None),
            Streamed::Differ(found, _) if options == 2 => prop_assert_eq!(Some(found.retyped), whole.map(|it| it.retyped)),
            Streamed::Differ(found, _) => prop_assert_eq!(Some(*found), whole),
            Streamed::Unknown => {}
        }
    }

    #[test]
fn streaming_never_passes_files_that_differ(
        actual in "(a,b|b,a|a,c)\n((1|1\\.0|x||NULL),(1|true|TRUE)\n){0,2}",
        expected in "a,b\n((1|1\\.0|x||NULL),(1|true|TRUE)\n){0,2}",
        lenient in any::<bool>(),
    ) {
        let comparison = Comparison::new().check_types(!lenient).check_order(!lenient);
        if surely_match(&comparison, &actual, &expected) {
            prop_assert_eq!(message(comparison, &actual, &expected), "");
        }
    }

    #[test]
    fn the_verdict_is_that_of_plain_equality(
        actual in prop::collection::vec((0..3, 0..2), 0..9),
        expected in prop::collection::vec((0..3, 0..2), 0..9),
    ) {
        let build = |rows: &[(i32, i32)]| {
            Table::new([Column::new("a", rows.iter().map(|row| row.0)), Column::new("b", rows.iter().map(|row| row.1))])
        };
        let found = Comparison::new().difference(&build(&actual).unwrap(), &build(&expected).unwrap());
        prop_assert_eq!(found.is_none(), actual == expected);
        if let Some(found) = found {
            prop_assert_eq!(expected.len() + found.inserted - found.removed, actual.len());
            prop_assert!(!found.rows.is_empty());
        }
    }
}

#[test]
fn noise_below_the_precision_does_not_reorder_rows() {
    let rounded = Comparison::new().precision(2).sort_by(["score", "town"]);
    let by_score = rounded.clone().sort_by(["score"]);
    for (comparison, actual, expected, verdict) in [
        (&rounded, "0.3001,Mull\n0.2999,Oban", "0.3,Mull\n0.3,Oban", true),
        (&rounded, "0.001,Mull\n-0.001,Oban", "0.0,Oban\n0.0,Mull", true),
        (&rounded, "0.3001,Mull\n0.2899,Oban", "0.3,Mull\n0.3,Oban", false),
        (&rounded.clone().precision(9), "0.3001,Mull\n0.2999,Oban", "0.3,Mull\n0.3,Oban", false),
        // The exact keys order the rows that tie.
        (&by_score, "0.3001,Oban\n0.2999,Mull", "0.299,Mull\n0.301,Oban", true),
        // These agree by the tolerance alone, and only in the exact order.
        (
            &rounded.clone().tolerance(0.002, 0.0),
            "0.3041,Oban\n0.3049,Mull",
            "0.3041,Oban\n0.3051,Mull",
            true,
        ),
    ] {
        let [actual, expected] =
            [actual, expected].map(|rows| Table::from_csv(format!("score,town\n{rows}\n")).unwrap());
        assert_eq!(comparison.difference(&actual, &expected).is_none(), verdict, "{}", actual.to_csv());
    }
}

proptest! {
    #![proptest_config(test_support::seeded(300))]

    #[test]
    fn under_a_key_tables_agree_if_they_have_the_same_rows_in_any_order(sides in [(); 2].map(|()| prop::collection::vec((prop::option::of(0..2), 0..2), 1..5))) {
        let [actual, expected] = sides.each_ref().map(|rows| Table::from_rows(rows).unwrap());
        let found = Comparison::new().pair_by(["0"]).difference(&actual, &expected);
        let [own, others] = sides.map(|mut rows| { rows.sort(); rows });
        prop_assert_eq!(found.is_none(), own == others);
        let with = |rows: &[(Option<i32>, i32)], key| rows.iter().filter(|row| row.0 == key).count();
        let alone: usize = [None, Some(0), Some(1)].map(|key| with(&own, key).abs_diff(with(&others, key))).iter().sum();
        prop_assert!(found.map_or(0, |found| found.inserted + found.removed) >= alone);
    }
}
