use proptest::prelude::*;

use super::*;
use crate::{json_enum, json_struct};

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
    fn strings_are_quoted_and_read_as_serde_json_does(text in "(?s).{0,12}", raw in r#""([a"é\n]|\\[nux/"\\]|\\u(d83d|dE00|00e9|\+0e9)){0,4}""#) {
        prop_assert_eq!(quoted(&text), serde_json::to_string(&text).unwrap());
        prop_assert_eq!(String::from_json(&quoted(&text)).unwrap(), text);
        prop_assert_eq!(String::from_json(&raw).ok(), serde_json::from_str::<String>(&raw).ok());
    }

    #[test]
    fn data_reads_back(name in any::<String>(), real in prop::num::f64::NORMAL | prop::num::f64::INFINITE, size in any::<Option<u64>>()) {
        let shapes = vec![Shape::Dot, Shape::Circle(real), Shape::Line(1, 2), Shape::Box { size }];
        let drawing = Drawing { name, shapes };
        prop_assert_eq!(Drawing::from_json(&drawing.to_json()), Ok(drawing));
    }
}

#[derive(Debug, PartialEq)]
enum Shape {
    Dot,
    Circle(f64),
    Line(u32, u32),
    Box { size: Option<u64> },
}
json_enum!(Shape { Dot, Circle(radius), Line(from, to), Box { size } });

#[derive(Debug, PartialEq)]
struct Drawing {
    name: String,
    shapes: Vec<Shape>,
}
json_struct!(Drawing { name, shapes });

#[test]
fn data_has_the_shapes_that_stored_files_have() {
    let shapes = vec![Shape::Dot, Shape::Circle(0.5), Shape::Line(1, 2), Shape::Box { size: None }];
    let text = r#"{"name":"a","shapes":["Dot",{"Circle":0.5},{"Line":[1,2]},{"Box":{"size":null}}]}"#;
    assert_eq!(Drawing { name: "a".into(), shapes }.to_json(), text);
    assert_eq!(Shape::from_json(r#"{"Box":{"later":1}}"#), Ok(Shape::Box { size: None }));
    for (text, error) in [
        (r#"{"name":"a"}"#, "missing field `shapes`"),
        (r#"{"name":1,"shapes":[]}"#, "expected a string, found 1"),
        (r#"{"name":"a","shapes":["Star"]}"#, "expected a `Shape`, found \"Star\""),
    ] {
        assert_eq!(Drawing::from_json(text).unwrap_err().to_string(), error);
    }
}

#[cfg(unix)]
#[test]
fn a_path_that_is_not_text_reads_back() {
    let path =
        std::path::PathBuf::from(<std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(b"a\xff"));
    assert_eq!(FromJson::from_json(&path.to_json()), Ok(path));
}
