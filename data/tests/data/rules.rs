//! Record counts, keys, shares and patterns.

use std::collections::HashMap;

use crosscheck_data::constraints::{self, Constraints, Discoverer};
use crosscheck_data::{Column, Table};
use proptest::prelude::*;

use crate::table;

const SALES: &str = "day,shop,till_1,till_2\n1,a,5,7\n1,b,6,\n2,a,500,9\n2,b,7,-1\n";

/// The constraints in `json`, after being saved and read again.
fn rules(json: &str) -> Constraints {
    let read = Constraints::from_json(json).unwrap();
    assert_eq!((&read.notes[..], &Constraints::from_json(&read.to_json()).unwrap()), (&[][..], &read));
    read
}

#[track_caller]
fn check(data: &str, json: &str, expected: &[&str]) {
    let found = constraints::verify(&table(data), &rules(json)).unwrap();
    let failures = found.checks.iter().filter(|check| !check.passed);
    assert_eq!(Vec::from_iter(failures.map(|check| format!("{}: {check}", check.subject()))), expected);
    assert_eq!(found.failures(), expected.len());
}

#[test]
fn records_are_counted() {
    check(SALES, r#"{"dataset": {"min_records": 4, "max_records": 4}}"#, &[]);
    check(SALES, r#"{"dataset": {"max_records": 3}}"#, &["dataset: max_records 3: the data has 4 records"]);
    let asked = Discoverer::new().min_records(true);
    check(
        "day\n",
        &asked.discover(&table("day\n1\n")).unwrap().to_json(),
        &["dataset: min_records 1: the data has 0 records"],
    );
    assert_eq!(asked.discover(&table("day\n")).unwrap().min_records, None);
    assert_eq!(constraints::discover(&table(SALES)).unwrap().min_records, None);
}

#[test]
fn a_key_is_compared_by_value_and_a_null_exempts_its_record() {
    let key = r#"{"dataset": {"unique": [["a", "b"]]}}"#;
    check("a,b\nab,c\na,bc\nx,\nx,\n", key, &[]);
    let twice = "a,b\n2,x\n1.0,x\n1,y\n1.00,x\n";
    check(
        twice,
        key,
        &[r#"dataset: unique ["a", "b"]: broken by 2 records, such as "1.0" and "x" in record 2"#],
    );
    check("a,c\n1,2\n", key, &[r#"dataset: unique ["a", "b"]: the field is missing"#]);
    let found = constraints::detect(&table(twice), &rules(key)).unwrap();
    assert_eq!(found.to_csv(), "a,b,a_b_unique_ok,n_failures\n1.0,x,false,1\n1.00,x,false,1\n");
    let json = constraints::verify(&table(twice), &rules(key)).unwrap().to_json();
    assert_eq!(json, r#"{"passes": 0, "failures": 1, "fields": {}, "dataset": {"unique": false}}"#);
}

#[test]
fn a_share_is_of_the_values_or_for_nulls_of_the_records() {
    let field = |name: &str, json: &str| format!(r#"{{"fields": {{"{name}": {json}}}}}"#);
    check(SALES, &field("till_1", r#"{"max": 10, "mostly": {"max": 0.75}}"#), &[]);
    check(SALES, &field("till_2", r#"{"max_nulls": 0, "mostly": {"max_nulls": 0.75}}"#), &[]);
    check(
        SALES,
        &field("till_2", r#"{"min": 0, "mostly": {"min": 0.75}}"#),
        &[
            r#"till_2: min 0: it holds for 2 of 3, and `mostly` asks for 0.75; broken by 1 record: "-1" in record 4"#,
        ],
    );
    check(
        "x\n1\n2\n3\nn/a\n",
        &field("x", r#"{"type": "int", "min": 0, "mostly": {"type": 0.7, "min": 0.7}}"#),
        &[],
    );
    let one_of_two = rules(&field("till_1", r#"{"min": 6, "max": 10, "mostly": {"max": 0.5}}"#));
    let found = constraints::detect(&table(SALES), &one_of_two).unwrap();
    assert_eq!(found.to_csv(), "day,shop,till_1,till_2,till_1_min_ok,n_failures\n1,a,5,7,false,1\n");
    // No single cell is to blame, so no share excuses it.
    let either_way = rules(&field("x", r#"{"type": "date", "mostly": {"type": 0.5}}"#));
    assert!(!constraints::verify(&table("x\n01/02/2020\n"), &either_way).unwrap().passed());
}

#[test]
fn a_pattern_adds_to_each_field_that_it_matches_and_must_match_one() {
    let json = r#"{"fields": {"day": {}, "shop": {}, "till_2": {"min": -5}}, "field_patterns": {"till_?": {"min": 0}, "tax*": {}},
        "dataset": {"allowed_fields": []}}"#;
    check(
        SALES,
        json,
        &[r#"till_2: min 0: broken by 1 record: "-1" in record 4"#, "tax*: the pattern matches no field"],
    );
    assert!(
        constraints::verify(&table(SALES), &rules(json))
            .unwrap()
            .to_json()
            .contains(r#""till_2": {"min": false}"#)
    );
    check(SALES, r#"{"field_patterns": {"till_*": {"min": 0, "mostly": {"min": 0.6}}}}"#, &[]);
}

#[test]
fn a_rule_that_could_not_check_anything_is_refused() {
    for (json, cause) in [
        (r#"{"dataset": {"unique": ["a", "b"]}}"#, "dataset, unique: expected a list of fields for each key"),
        (r#"{"dataset": {"unique": [[]]}}"#, "expected a list of fields"),
        (r#"{"dataset": {"min_records": -1}}"#, "dataset, min_records: expected a whole number"),
        (r#"{"fields": {"x": {"max": 1, "mostly": 0.9}}}"#, r#"like {"max": 0.99}"#),
        (r#"{"fields": {"x": {"max": 1, "mostly": {"max": 99}}}}"#, "a share from 0 to 1"),
        (r#"{"fields": {"x": {"max": 1, "mostly": {"Max": 0.9}}}}"#, r#"write "max""#),
        (r#"{"fields": {"x": {"max": 1, "mostly": {"min": 0.9}}}}"#, "no such constraint beside it"),
    ] {
        let error = Constraints::from_json(json).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

proptest! {
    #![proptest_config(test_support::seeded(200))]

    #[test]
    fn a_key_blames_the_records_that_a_plain_count_does(rows in prop::collection::vec(("[1,:]{1,2}x?", prop::option::of(0..12)), 0..24)) {
        let (texts, numbers): (Vec<_>, Vec<_>) = rows.iter().cloned().unzip();
        let data = Table::new([Column::new("a", texts), Column::new("b", numbers)]).unwrap();
        let mut counts = HashMap::new();
        rows.iter().filter(|(_, number)| number.is_some()).for_each(|row| *counts.entry(row).or_insert(0) += 1);
        let expected: usize = counts.into_values().filter(|count| *count > 1).sum();
        let key = rules(r#"{"dataset": {"unique": [["b", "a"]]}}"#);
        prop_assert_eq!(constraints::verify(&data, &key).unwrap().checks[0].offenders.count, expected as u64);
        prop_assert_eq!(constraints::detect(&data, &key).unwrap().len(), expected);
    }
}
