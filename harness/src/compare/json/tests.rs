use std::collections::BTreeMap;

use proptest::prelude::*;
use serde_json::Value;

use super::*;
use crate::mismatch::render::{Paint, render};

fn message(actual: &str, expected: &str, rules: JsonRules<'_>) -> Option<String> {
    let difference = compare(&Node::parse(actual).unwrap(), &Node::parse(expected).unwrap(), rules);
    difference.map(|difference| render(&difference, Paint::Plain))
}

fn same(actual: &str, expected: &str) -> bool {
    message(actual, expected, JsonRules::default()).is_none()
}

fn rewritten(actual: &str, expected: &str, rules: JsonRules<'_>) -> String {
    rewrite(&Node::parse(actual).unwrap(), &Node::parse(expected).unwrap(), expected, rules)
}

#[test]
fn only_values_count() {
    assert!(same(r#"{"a":1,"b":["é",1e2]}"#, "\u{feff}{ \"b\": [\"\\u00e9\", 100], \"a\": 1.0 }\r\n"));
    for (actual, expected) in [
        ("[1,2]", "[2,1]"),
        ("1", r#""1""#),
        ("{}", r#"{"a":null}"#),
        ("[]", "{}"),
        ("0.1", "0.10000000000000002"),
        ("18446744073709551617", "18446744073709551616"),
    ] {
        assert!(!same(actual, expected) && !same(expected, actual), "{actual} {expected}");
    }
}

#[test]
fn differences_are_given_by_path() {
    let rules = JsonRules { tolerance: Some(Tolerance { abs: 0.01, rel: 0.0 }), ..JsonRules::default() };
    let actual = r#"{"runs":[{"id":1},{"id":9},{"id":2}],"a b":1.5,"near":1.001}"#;
    let expected = r#"{"runs":[{"id":1},{"id":2}],"a b":1,"near":1,"gone":null}"#;
    assert_eq!(
        message(actual, expected, rules).unwrap(),
        r#"the JSON differs at 3 paths
- reference  + actual
+ $.runs[1] │ {"id": 9}
- $["a b"]  │ 1
+ $["a b"]  │ 1.5
- $.gone    │ null
note: $["a b"]: 1.5 is 5.00e-1 from 1, and the tolerance allows 1.00e-2
"#
    );
}

#[test]
fn a_path_ignores_a_value_but_not_its_absence() {
    let ignores = |path: &str, actual: &str| {
        let rules = JsonRules { ignore_paths: &[PathPattern::parse(path).unwrap()], ..JsonRules::default() };
        message(actual, r#"{"runs":[{"id":1,"ok":true}]}"#, rules).is_none()
    };
    for path in ["$.runs[0].id", "runs[*].id", "$..id", r#"$["runs"].*.id"#, "$..[0]", "runs"] {
        assert!(ignores(path, r#"{"runs":[{"id":"x","ok":true}]}"#), "{path}");
    }
    for path in ["id", "$.runs[1].id", "$..ok", "$.*.id"] {
        assert!(!ignores(path, r#"{"runs":[{"id":"x","ok":true}]}"#), "{path}");
    }
    assert!(!ignores("$..id", r#"{"runs":[{"ok":true}]}"#));
    for bad in ["", "$", "a[", "a[x]", "a..", "a b", "/a/b"] {
        assert!(PathPattern::parse(bad).is_err(), "{bad}");
    }
}

#[test]
fn floats_that_json_lacks_stay_apart() {
    let value =
        BTreeMap::from([("k", (Some(f64::NAN), [f32::INFINITY, 0.1], f64::NEG_INFINITY, None::<f64>))]);
    assert_eq!(to_text(&value).unwrap(), r#"{"k":["NaN",["inf",0.1],"-inf",null]}"#);
}

#[test]
fn a_bad_document_is_refused_with_the_cause() {
    let error = |text: &str| Node::parse(text).err().unwrap();
    assert_eq!(error("{\n\"a\": }"), r#"expected value at line 2 column 6: "a": }"#);
    assert_eq!(error(r#"[{"a":1,"a":2}]"#), r#"an object has the key "a" twice"#);
    assert_eq!(
        error(&format!("{}{}", "[".repeat(5000), "]".repeat(5000))),
        "it is nested more than 128 deep"
    );
}

#[test]
fn a_rewrite_keeps_the_layout_and_what_is_ignored() {
    let rules = JsonRules {
        ignore_paths: &[PathPattern::parse("at").unwrap()],
        tolerance: Some(Tolerance { abs: 0.01, rel: 0.0 }),
        ..JsonRules::default()
    };
    assert_eq!(
        rewritten(
            r#"{"at":"now","new":{"k":1},"xs":[0,1.001,2.0]}"#,
            "{\n    \"xs\": [1.00, 2],\n    \"old\": 1,\n    \"at\" : \"then\"\n}\n",
            rules
        ),
        "{\n    \"xs\": [0, 1.00, 2],\n    \"at\" : \"then\",\n    \"new\": {\n      \"k\": 1\n    }\n}\n"
    );
}

fn any_value() -> impl Strategy<Value = Value> {
    let leaf =
        prop_oneof![Just(Value::Null), (0..3).prop_map(Value::from), "[a\"é]{0,1}".prop_map(Value::from)];
    leaf.prop_recursive(3, 12, 3, |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 0..4).prop_map(Value::from),
            prop::collection::btree_map("[ab\n]", inner, 0..3).prop_map(Value::from_iter),
        ]
    })
}

proptest! {
    #![proptest_config(test_support::seeded(400))]

    #[test]
    fn the_verdict_is_equality_and_a_rewrite_holds_the_actual(actual in any_value(), expected in any_value()) {
        let new = to_text(&actual).unwrap();
        prop_assert_eq!(pretty(&Node::parse(&new).unwrap()), format!("{actual:#}\n"));
        for old in [format!("{expected}"), format!("{expected:#}")] {
            prop_assert_eq!(same(&new, &old), actual == expected);
            prop_assert_eq!(&rewritten(&new, &old, JsonRules::default()).parse::<Value>().unwrap(), &actual);
        }
    }

    #[test]
    fn a_printed_path_reads_back(name in ".{0,5}", index: usize) {
        let path = [Key::Name(&name), Key::Index(index)];
        prop_assert!(PathPattern::parse(&display(&path)).unwrap().matches(&path));
    }
}
