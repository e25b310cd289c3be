#[macro_use]
extern crate crosscheck;
use crosscheck::prelude::*;

crosscheck::main!();

#[test]
#[case::wrong(1)]
#[ignore = "slow"]
#[case::slow(2)]
#[should_panic(expected = "odd")]
#[case(3)]
#[should_panic]
#[case::calm(4)]
#[case::right(6)]
fn between(#[values("a")] _before: &str, #[case] number: u32, _seed: u64) {
    assert!(number.is_multiple_of(2), "odd");
}

#[test]
#[ignore]
#[case(1)]
#[case(2)]
fn above(#[case] _number: u32) {}

#[test]
#[case(1)]
#[case(2)]
#[should_panic]
fn below(#[case] _number: u32) {
    panic!()
}

#[test]
#[case(&[1, 2], &[3])]
#[ignore]
#[case(&[1], &[2, 3])]
#[case(&[4], &[5])]
fn like_lists(#[case] _head: &[u8], #[case] _tail: &[u8]) {}

#[test]
#[case(&[&[1], &[2]])]
#[case(&[&[1, 2]])]
#[case(&[&[1, 2], &[]])]
fn like_nests(#[case] _lists: &[&[u8]]) {}

const A: &str = "b";

#[test]
#[case(A)]
#[case("A")]
fn like_words(#[case] _word: &str, #[values(A, "A")] _other: &str) {}

#[test]
#[should_panic]
fn lacks_a_reference(refs: Refs) {
    refs.assert_string("a", "absent.txt")
}

#[test]
fn files(#[files("inputs/*.txt")] file: std::path::PathBuf) {
    assert!(file.is_file());
}
