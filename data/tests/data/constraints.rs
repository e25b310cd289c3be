//! Discovery, verification, detection and `.tdda` files.

use crosscheck_data::constraints::{
    self, Constraint, Constraints, DateOrder, Detector, Discoverer, Limit, TypeChecking, Verifier,
};
use crosscheck_data::source::Relation;
use crosscheck_data::{Column, Table, Type};
use proptest::prelude::*;

use crate::table;

fn fields(json: &str) -> Constraints {
    Constraints::from_json(&format!(r#"{{"fields": {json}}}"#)).unwrap()
}

/// The failures of a field `x`.
#[track_caller]
fn failures(cells: &str, json: &str) -> Vec<String> {
    let found =
        constraints::verify(&table(&format!("x\n{cells}\n")), &fields(&format!(r#"{{"x": {json}}}"#)));
    found.unwrap().checks.iter().filter(|check| !check.passed).map(ToString::to_string).collect()
}

#[test]
fn a_failure_says_how_many_records_and_shows_one() {
    assert_eq!(
        failures("1\n50\n70", r#"{"max": 9}"#),
        [r#"max 9: broken by 2 records, such as "50" in record 2"#]
    );
    assert_eq!(failures("1\n\n3", r#"{"max_nulls": 0}"#), ["max_nulls 0: broken by 1 record: record 2"]);
    assert_eq!(
        failures("0.0\n1.50\n1.5\n-0.0\n2", r#"{"no_duplicates": true}"#),
        [r#"no_duplicates: broken by 4 records, such as "0.0" in record 1"#]
    );
    assert_eq!(
        failures("1\nn/a", r#"{"type": "int"}"#),
        [r#"type "int": the field is string; broken by 1 record: "n/a" in record 2"#]
    );
}

#[test]
fn a_declared_type_guides_the_reading() {
    assert!(failures("007\n12", r#"{"type": "int", "min": 7}"#).is_empty());
    assert!(failures("10\n12", r#"{"type": ["string", "date"], "rex": ["^1\\d\\Z"]}"#).is_empty());
    assert!(failures("1.0\n2.0", r#"{"type": "int", "allowed_values": [1, 2]}"#).is_empty());
    assert_eq!(failures("0\n2", r#"{"type": "bool"}"#).len(), 1);
    let days = Table::new([Column::new("x", ["2020-01-31"])]).unwrap();
    assert!(
        constraints::verify(&days, &fields(r#"{"x": {"type": "date", "min": "2020-01-01"}}"#))
            .unwrap()
            .passed()
    );
}

#[test]
fn dates_that_could_be_either_way_round_are_not_guessed() {
    let days = table("x\n01/02/2020\n03/02/2020\n");
    let found = constraints::discover(&days).unwrap();
    assert_eq!(found.of("x")[0], Constraint::Type(vec![Type::String]));
    assert!(found.notes[0].contains("day or the month first"));
    assert!(
        Discoverer::new()
            .date_order(DateOrder::DayFirst)
            .discover(&days)
            .unwrap()
            .to_json()
            .contains("2020-02-03")
    );
}

#[test]
fn a_note_names_what_may_have_been_misread() {
    let data = table(
        "n,cost,day,zip,town\n1,$5,2020-01-31,007,Oban\n2,$6,2020-02-01,123,Mull\n,,,,\nTotal,$11,31/01/2020,,\n",
    );
    let expected = [
        "line 4 has only separators, and is read as a row of nulls",
        r#""n" is read as text: "Total" is not a plain number"#,
        r#""cost" is read as text: "$5" is not a plain number"#,
        r#""day" is read as text: "31/01/2020" is not a date like the others"#,
    ];
    assert_eq!(constraints::discover(&data).unwrap().notes, expected);
    let found =
        constraints::verify(&table("Town\nOban\n"), &fields(r#"{"town": {"max_nulls": 0}}"#)).unwrap();
    assert_eq!(found.notes, [r#"letter case matters: there is "Town", but no "town""#]);
}

#[test]
fn two_fields_are_compared_where_neither_is_null() {
    let data = table("start,end,note\n1,2.5,a\n3,2,b\n,0,c\n");
    let json = r#"{"field_groups": {"start, end": {"lt": true, "eq": false}, "start,note": {"eq": true}, "start,x": {"gt": true}}}"#;
    let expected = "start,end: start < end: broken by 1 record: \"3\" and \"2\" in record 2\n\
        start,note: start = note: int cannot be compared with string; broken by 2 records, such as \"1\" and \"a\" in record 1\n\
        start,x: start > x: the field is missing\n1 constraint passed and 3 failed, on 3 records";
    assert_eq!(
        constraints::verify(&data, &Constraints::from_json(json).unwrap()).unwrap().to_string(),
        expected
    );
    let found = constraints::detect(&data, &Constraints::new().group("start", Relation::Lt, "end")).unwrap();
    assert_eq!(found.to_csv(), "start,end,note,start_end_lt_ok,n_failures\n3,2,b,false,1\n");
}

#[test]
fn the_dataset_part_takes_wildcards() {
    let json = r#"{"fields": {"a1": {}, "a2": {}, "b": {"min": 0}}, "dataset": {"allowed_fields": ["tmp_*"], "required_fields": ["a?", "c"]}}"#;
    let found =
        constraints::verify(&table("a1,tmp_x,y\n1,2,3\n"), &Constraints::from_json(json).unwrap()).unwrap();
    assert_eq!(
        found.summary(),
        "extra fields: y\nmissing fields: a2, c\n0 constraints passed and 2 failed, on 1 record"
    );
}

#[test]
fn detection_lays_its_columns_out_as_asked() {
    let (data, rules) = (
        table("a,b\n1.50,x\n9.00,\n,yy\n"),
        fields(r#"{"b": {"max_length": 1}, "a": {"max": 2, "min": 0}}"#),
    );
    let detect = |detector: Detector| detector.detect(&data, &rules).unwrap().to_csv();
    assert_eq!(
        detect(Detector::new()),
        "a,b,b_max_length_ok,a_max_ok,n_failures\n9.00,,,false,1\n,yy,false,,1\n"
    );
    assert_eq!(
        detect(Detector::new().interleave(true).int(true).index(true).write_all(true)),
        "RowNumber,a,a_max_ok,b,b_max_length_ok,n_failures\n1,1.50,1,x,1,0\n2,9.00,0,,,1\n3,,,yy,0,1\n"
    );
    assert_eq!(
        detect(Detector::new().output_fields(false).per_constraint(false)),
        "RowNumber,n_failures\n2,1\n3,1\n"
    );
}

#[test]
fn a_bad_file_is_refused_with_place_and_cause() {
    let refusal = |json: &str| Constraints::from_json(json).unwrap_err().to_string();
    let field = |json: &str| refusal(&format!(r#"{{"fields": {{"x": {json}}}}}"#));
    assert_eq!(refusal("{\n\"fields\": {,}}"), "line 2: not valid JSON: key must be a string, at column 12");
    assert_eq!(refusal("{}"), "these are not constraints: there is no \"fields\" object");
    assert_eq!(
        field(r#"{"type": "float"}"#),
        r#"field "x", type: expected one of bool, int, real, date, string, but found "float""#
    );
    assert_eq!(field(r#"{"rex": ["a("]}"#), r#"field "x", rex: the regex a( is not valid: unclosed group"#);
    assert!(field(r#"{"min": 1, "min": 2}"#).contains("\"min\" is given twice"));
    assert!(field(r#"{"max": {"valeu": 1}}"#).contains("expected a single value"));
    assert!(field(r#"{"type": "date", "min": "soon"}"#).contains("is not a date"));
    assert!(refusal(&"[".repeat(100_000)).contains("nested more than 128 deep"));
    assert_eq!(
        fields(r#"{"x": {"mni": 1}}"#).notes,
        [r#"skipped the unknown constraint "mni" of field "x""#]
    );
}

#[test]
fn numbers_that_json_lacks_are_read_exactly() {
    let read = fields(r##"{"# \"NaN\"": {"min": -100000000000000000001, "max": Infinity}}"##);
    let limits = [
        Constraint::Min(Limit::fuzzy(-100_000_000_000_000_000_001_i128)),
        Constraint::Max(Limit::fuzzy(f64::INFINITY)),
    ];
    assert_eq!(read.of("# \"NaN\""), limits);
    assert_eq!(Constraints::from_json(&read.to_json()).unwrap(), read);
}

pub(crate) fn cells() -> impl Strategy<Value = Vec<String>> {
    const KINDS: [&str; 8] = [
        "",
        "-?[0-3]",
        "-?[0-9]\\.[05]0?(e-?30)?|inf",
        "true|FALSE",
        "2020-0[12]-1[0-3]( 10:00(Z|\\+01:00)?)?",
        "[01][13]/[01][13]/2020",
        "-?1844674407370955161[56]",
        "[aé0 ]{1,3}",
    ];
    let kinds = KINDS.map(|kind| prop::string::string_regex(kind).unwrap().boxed());
    (0..KINDS.len(), 0..KINDS.len()).prop_flat_map(move |(most, some)| {
        prop::collection::vec(
            prop_oneof![4 => kinds[most].clone(), 1 => kinds[some].clone(), 1 => kinds[0].clone()],
            0..8,
        )
    })
}

proptest! {
    #![proptest_config(test_support::seeded(200))]

    #[test]
    fn data_satisfies_what_was_discovered_from_it_and_saved(cells in cells()) {
        let data = Table::new([Column::parse("x", &cells)]).unwrap();
        let saved = Discoverer::new().rex(true).discover(&data).unwrap().to_json();
        let read = Constraints::from_json(&saved).unwrap();
        prop_assert_eq!(&read.to_json(), &saved);
        let found = Verifier::new().type_checking(TypeChecking::Strict).verify(&data, &read).unwrap();
        prop_assert!(found.passed(), "{found}\n{saved}");
    }

    #[test]
    fn detection_blames_the_records_that_verification_counts(known in cells(), new in cells()) {
        let [known, new] = [known, new].map(|cells| Table::new([Column::parse("x", cells)]).unwrap());
        let rules = constraints::discover(&known).unwrap();
        let checks = constraints::verify(&new, &rules).unwrap().checks;
        let blamed: i64 = constraints::detect(&new, &rules).unwrap().rows().filter_map(|row| row.get("n_failures").as_i64()).sum();
        prop_assert_eq!(checks.iter().map(|check| check.offenders.count).sum::<u64>(), blamed as u64);
        // Dates that could be either way round fail as a whole.
        let mut blaming = checks.iter().filter(|check| !check.to_string().ends_with("the field is string"));
        prop_assert!(blaming.all(|check| check.passed == (check.offenders.count == 0)), "{checks:?}");
    }

    #[test]
    fn no_text_causes_a_panic(parts in prop::collection::vec(r#"[{}\[\]:,"\\é]|"(fields|min|rex|type|value|a,b)":|-?Infinity|1e?[0-9]{0,20}"#, 0..16)) {
        for prefix in ["", r#"{"fields": {"x": {"#] {
            if let Ok(read) = Constraints::from_json(&format!("{prefix}{}}}}}}}", parts.concat())) {
                prop_assert_eq!(Constraints::from_json(&read.to_json()).unwrap().fields, read.fields);
            }
        }
    }
}

#[test]
fn a_misspelt_key_fails_wherever_it_is_and_after_saving() {
    for (json, advice) in [
        (
            r#"{"fields": {"x": {"max_null": 0}}}"#,
            r#"x: the key "max_null" of "x" checks nothing: write "max_nulls""#,
        ),
        (r#"{"fields": {"gone": {"Min": 0}}}"#, r#"write "min""#),
        (r#"{"fields": {"x": {"min": {"value": 1, "precison": "open"}}}}"#, r#"write "precision""#),
        (r#"{"fields": {}, "field_group": {"x,x": {"lt": true}}}"#, r#"write "field_groups""#),
        (r#"{"field_groups": {"x,x": {"LT": true}}}"#, r#"write "lt""#),
        (r#"{"dataset": {"required_field": ["y"]}}"#, r#"write "required_fields""#),
    ] {
        let read = Constraints::from_json(json).unwrap();
        for rules in [Constraints::from_json(&read.to_json()).unwrap(), read] {
            let found = constraints::verify(&table("x\n1\n"), &rules).unwrap();
            assert!(found.failures() == 1 && found.to_string().contains(advice), "{json}: {found}");
        }
    }
    assert!(failures("1", r#"{"description": "a count", "min": {"value": 1, "comment": "why"}}"#).is_empty());
}

proptest::proptest! {
    #![proptest_config(test_support::seeded(1000))]

    #[test]
    fn a_limit_is_the_very_float_that_was_written(real in proptest::num::f64::NORMAL | proptest::num::f64::SUBNORMAL) {
        let read = Constraints::from_json(&format!(r#"{{"fields": {{"x": {{"min": {real:e}}}}}}}"#)).unwrap();
        let crosscheck_data::constraints::Constraint::Min(limit) = &read.fields[0].1[0] else { panic!("{read:?}") };
        proptest::prop_assert_eq!(&limit.value, &crosscheck_data::Value::Real(real));
    }
}
