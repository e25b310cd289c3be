use std::collections::BTreeMap;

use proptest::prelude::*;
use serde_json::Value;

use super::path::Key;
use super::*;
use crate::addons::compare::number::Tolerance;
use crate::protocol::render::{Paint, render};

fn message(actual: &str, expected: &str, rules: JsonRules<'_>) -> Option<String> {
    let difference = compare(&parse(actual).unwrap(), &parse(expected).unwrap(), rules);
    difference.map(|difference| render(&difference, Paint::Plain))
}

fn same(actual: &str, expected: &str) -> bool {
    message(actual, expected, JsonRules::default()).is_none()
}

fn rewritten(actual: &str, expected: &str, rules: JsonRules<'_>) -> String {
    let old = parse(expected).unwrap();
    rewrite(&parse(actual).unwrap(), &old, expected, rules, NonFinite::of(&old))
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
    for bad in ["", "a[", "a[x]", "a..", "a b", "/a/b"] {
        assert!(PathPattern::parse(bad).is_err(), "{bad}");
    }
}

#[test]
fn floats_that_json_lacks_stay_apart() {
    let value =
        BTreeMap::from([("k", (Some(f64::NAN), [f32::INFINITY, 0.1], f64::NEG_INFINITY, None::<f64>))]);
    let text = to_text(&value).unwrap();
    assert_eq!(text, r#"{"k":[NaN,[Infinity,0.1],-Infinity,null]}"#);
    let stored = pretty(&parse(&text).unwrap());
    assert_eq!(stored.replace([' ', '\n'], ""), r#"{"k":["NaN",["inf",0.1],"-inf",null]}"#);
    assert!(same(&text, &stored) && same(&text, r#"{"k": [NaN, [Infinity, 0.1], -Infinity, null]}"#));

    let wide = JsonRules { tolerance: Some(Tolerance { abs: 1e300, rel: 1e300 }), ..JsonRules::default() };
    for (actual, expected) in [
        ("NaN", "null"),
        ("null", "NaN"),
        ("1", "NaN"),
        ("1e308", "Infinity"),
        ("Infinity", "-Infinity"),
        ("Infinity", r#""-inf""#),
        (r#""NaN""#, "NaN"),
    ] {
        assert!(message(actual, expected, wide).is_some(), "{actual} {expected}");
    }
}

#[test]
fn a_key_that_is_not_finite_stays_a_string() {
    struct Keyed;
    impl serde::Serialize for Keyed {
        fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_map([(f64::INFINITY, f64::INFINITY)])
        }
    }
    assert_eq!(to_text(&Keyed).unwrap(), r#"{"inf":Infinity}"#);
}

#[test]
fn a_rewrite_spells_them_as_the_reference_does() {
    let rules = JsonRules::default();
    assert_eq!(rewritten("[NaN,[Infinity]]", "[NaN, 1]", rules), "[NaN, [Infinity]]");
    assert_eq!(rewritten("[NaN,[Infinity]]", r#"["NaN", 1]"#, rules), r#"["NaN", ["inf"]]"#);
}

fn paths(paths: &[&str]) -> Vec<PathPattern> {
    paths.iter().map(|path| PathPattern::parse(path).unwrap()).collect()
}

#[test]
fn order_is_ignored_only_where_asked_and_repeats_count() {
    for (path, actual, expected, verdict) in [
        ("$", "[1,2,-0.0,NaN]", r#"["NaN",0,2.0,1]"#, true),
        ("$", "[1,1,2]", "[1,2,2]", false),
        ("$", "[1,1]", "[1]", false),
        ("$", "[]", "[1]", false),
        ("$", "[[1,2]]", "[[2,1]]", false),
        ("$[*]", "[[1,2],[3]]", "[[2,1],[3]]", true),
        ("$[*]", "[[1,2],[3]]", "[[3],[1,2]]", false),
        ("$..*", r#"{"a":[[1,2],[3]]}"#, r#"{"a":[[3],[2,1]]}"#, true),
        ("a", r#"{"a":[1,2],"b":[1,2]}"#, r#"{"a":[2,1],"b":[2,1]}"#, false),
        ("$", "[9007199254740993,9007199254740992]", "[9007199254740992,9007199254740993]", true),
    ] {
        let rules = JsonRules { ignore_orders: &paths(&[path]), ..JsonRules::default() };
        assert_eq!(message(actual, expected, rules).is_none(), verdict, "{path} {actual} {expected}");
    }
}

#[test]
fn unordered_items_are_shown_and_rewritten_in_the_order_of_the_reference() {
    let (ignore_orders, ignore_paths) = (&paths(&["$"]), &paths(&["$..at"]));
    let rules = JsonRules { ignore_orders, ignore_paths, ..JsonRules::default() };
    let (actual, expected) = (r#"[{"at":1,"n":4},{"at":2,"n":1}]"#, r#"[{"at":9,"n":1}, {"at":8,"n":2}]"#);
    assert_eq!(
        message(actual, expected, rules).unwrap(),
        "the JSON differs at 1 path\n- reference  + actual\n- $[0].n │ 2\n+ $[0].n │ 4\n"
    );
    assert_eq!(rewritten(actual, expected, rules), r#"[{"at":9,"n":1}, {"at":8,"n":4}]"#);
    assert_eq!(rewritten("[9,1,8,3]", "[3, 1]", rules), "[3, 1, 9, 8]");
}

#[test]
fn long_unordered_arrays_are_paired_by_sorting_and_a_hopeless_search_ends() {
    let tolerance = Some(Tolerance { abs: 0.1, rel: 0.0 });
    let rules = JsonRules { ignore_orders: &paths(&["$"]), tolerance, ..JsonRules::default() };
    let numbers = |step: i32, noise: f64| {
        to_text(&Vec::from_iter((0..5000).map(|n| f64::from(n * step % 5000 - 2500) + noise))).unwrap()
    };
    let (actual, expected) = (numbers(7, 0.01), numbers(13, 0.0));
    let (actual, expected) = (parse(&actual).unwrap(), parse(&expected).unwrap());
    assert!(Walk { probes: 0, ..Walk::new(rules, &actual) }.matches(&actual, &expected));
    let (nulls, words) = (to_text(&vec![(); 1500]).unwrap(), to_text(&vec![true; 1500]).unwrap());
    assert!(message(&nulls, &words, rules).unwrap().contains("was cut short"));
}

#[test]
fn a_bad_document_is_refused_with_the_cause() {
    let error = |text: &str| parse(text).err().unwrap().to_string();
    assert_eq!(error("{\n\"a\": }"), r#"expected value at line 2 column 6: "a": }"#);
    assert_eq!(
        error(r#"[{"a":1,"a":2}]"#),
        r#"the key "a" is given twice at line 1 column 9: [{"a":1,"a":2}]"#
    );
    assert!(error(&"[".repeat(5000)).starts_with("it is nested more than 128 deep"));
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
        prop_assert_eq!(pretty(&parse(&new).unwrap()), format!("{actual:#}\n"));
        for old in [format!("{expected}"), format!("{expected:#}")] {
            prop_assert_eq!(same(&new, &old), actual == expected);
            prop_assert_eq!(&rewritten(&new, &old, JsonRules::default()).parse::<Value>().unwrap(), &actual);
        }
    }

    #[test]
    fn unordered_items_match_if_some_order_does(points in prop::collection::vec([[0..4, 0..4], [0..4, 0..4]], 0..6)) {
        fn can_pair(actual: &[[i32; 2]], expected: &[[i32; 2]]) -> bool {
            let Some((first, rest)) = actual.split_first() else { return true };
            (0..expected.len()).any(|at| {
                (0..2).all(|axis| first[axis].abs_diff(expected[at][axis]) <= 1)
                    && can_pair(rest, &[&expected[..at], &expected[at + 1..]].concat())
            })
        }
        let (actual, expected): (Vec<_>, Vec<_>) = points.into_iter().map(|[a, e]| (a, e)).unzip();
        let tolerance = Some(Tolerance { abs: 1.0, rel: 0.0 });
        let rules = JsonRules { ignore_orders: &paths(&["$"]), tolerance, ..JsonRules::default() };
        let (new, old) = (to_text(&actual).unwrap(), to_text(&expected).unwrap());
        prop_assert_eq!(message(&new, &old, rules).is_none(), can_pair(&actual, &expected));
        prop_assert_eq!(message(&new, &rewritten(&new, &old, rules), rules), None);
    }

    #[test]
    fn a_printed_path_reads_back(name in ".{0,5}", index: usize) {
        let path = [Key::Name(&name), Key::Index(index)];
        prop_assert!(PathPattern::parse(&display(&path)).unwrap().matches(&path));
    }
}
