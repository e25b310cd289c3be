use proptest::prelude::*;

use super::*;
use crate::Value;
use crate::constraints::{Constraint, Constraints};

#[test]
fn a_slip_is_named_with_its_place() {
    for (text, cause, line, column) in [
        ("", "the text ends too soon", 1, 1),
        ("[\"a\\", "the text ends too soon", 1, 5),
        ("{\n\"é\": }", "expected value", 2, 6),
        ("[nan]", "expected value", 1, 2),
        ("[1,]", "trailing comma", 1, 4),
        ("[1 2]", "expected `,` or `]`", 1, 4),
        ("{1: 2}", "key must be a string", 1, 2),
        ("{\"a\" 2}", "expected `:`", 1, 6),
        ("[-007]", "invalid number", 1, 3),
        ("[-NaN]", "invalid number", 1, 3),
        ("[1.]", "invalid number", 1, 4),
        ("[\"a\nb\"]", "a line end or control character in a string", 1, 4),
        ("[\"C:\\é\"]", "invalid escape in a string", 1, 2),
        ("{} {}", "trailing characters", 1, 4),
        ("{\"#\": 1,\n \"\\u0023\": 2}", "the key \"\\u0023\" is given twice", 2, 2),
        (&"[".repeat(100_000), "it is nested more than 128 deep", 1, 130),
    ] {
        assert_eq!(Node::parse(text).unwrap_err(), SyntaxError { cause: cause.into(), line, column });
    }
}

#[test]
fn values_keep_their_text() {
    let text = "\u{feff} {\"b\": [1.10, NaN, -Infinity], \"#\": 1, \"#\": 2, \"a\": \"\\n\"} ";
    let root = Node::parse_with_comments(text).unwrap();
    let items = &root.get("b").unwrap().items;
    assert_eq!(Vec::from_iter(items.iter().map(|item| item.value.text)), ["1.10", "NaN", "-Infinity"]);
    assert!(matches!(&root.get("a").unwrap().kind, Kind::String(text) if text == "\n"));
    assert_eq!(Vec::from_iter(root.sorted()), [1, 2, 3, 0]);
    assert!(root.get("c").is_none());
}

proptest! {
    #![proptest_config(test_support::seeded(3000))]

    #[test]
    fn it_accepts_what_serde_json_does(text in r#"([\[\]{},:"\\ 01.eé-]|"a":|null|\[1\]|"\\n"){0,6}"#) {
        // Unlike `Value`, this does not refuse a number for its size.
        let theirs = serde_json::from_str::<serde::de::IgnoredAny>(&text);
        prop_assert_eq!(parse::document(&text, |_| true).is_ok(), theirs.is_ok());
    }

    #[test]
    fn a_limit_is_the_very_float_that_was_written(real in prop::num::f64::NORMAL | prop::num::f64::SUBNORMAL) {
        let read = Constraints::from_json(&format!(r#"{{"fields": {{"x": {{"min": {real:e}}}}}}}"#)).unwrap();
        let Constraint::Min(limit) = &read.fields[0].1[0] else { panic!("{read:?}") };
        prop_assert_eq!(&limit.value, &Value::Real(real));
    }
}
