//! The names that values give to cases.

use std::path::{Path, PathBuf};

#[test]
fn crossed(#[values(1, 2)] a: u32, #[values(10, 20)] b: u32) {
    assert!(a < b);
}

#[test]
fn numbers(#[values(-1.5, 1e-3, 2_000.0, 3f64, f64::MAX, 1.0 / 3.0)] _value: f64) {}

#[test]
fn texts(#[values("", "a b", "é", "a::b", "x@y", "_-.+,=/", "100%", "A", "a", r"\n")] _value: &str) {}

#[test]
fn literals(
    #[values('x')] _a: char,
    #[values(b'\n')] _b: u8,
    #[values(b"a\xff")] _c: &[u8],
    #[values(true)] _d: bool,
) {
}

#[test]
fn expressions(
    #[values(None, Some(vec![1, 2]), Some(Vec::new()), Some([3; 2].to_vec()))] _value: Option<Vec<u8>>,
) {
}

#[test]
fn clashing(#[values(Some((1, 2)).is_some(), Some([1, 2]).is_some())] _value: bool) {}

#[test]
#[case::small(1, 2)]
#[case::r#type(-2, -4)]
#[case(3, 6)]
fn rows(#[case] number: i32, #[values("x")] _other: &str, #[case] doubled: i32) {
    assert_eq!(2 * number, doubled);
}

#[test]
#[case(&[1, 2], "a b")]
#[case(&[], "")]
fn unnamed_rows(#[case] _list: &[u8], #[case] _text: &str) {}

#[test]
#[ignore]
#[case(1)]
#[case(2)]
fn ignored_above(#[case] _number: u8) {}

#[test]
#[case(1)]
#[case(2)]
#[should_panic]
fn panics_below(#[case] number: u8) {
    assert_eq!(number, 0);
}

#[test]
fn files(#[files("inputs/**/*.txt")] path: PathBuf) {
    assert_eq!(std::fs::read(path).unwrap().len(), 1);
}

#[test]
fn borrowed_files(#[files("inputs/deep/*.txt")] path: &Path) {
    assert!(path.is_file());
}

#[test]
fn r#match() {}
