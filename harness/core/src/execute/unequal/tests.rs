use std::fmt::Debug;

use proptest::prelude::*;

use super::*;
use crate::protocol::evidence::Unequal;
use crate::protocol::render::Paint;

fn message(left: &str, right: &str) -> String {
    format!("assertion `left == right` failed: why\n  left: {left}\n right: {right}")
}

fn diff(left: impl Debug, right: impl Debug) -> String {
    let difference = difference(&message(&format!("{left:?}"), &format!("{right:?}"))).unwrap();
    Unequal { difference }.text(Paint::Plain).replace("- left  + right\n", "")
}

#[test]
fn short_values_and_other_messages_get_no_diff() {
    assert_eq!(difference(&message("[1, 2]", "[1, 3]")), None);
    assert_eq!(difference(&message(&"1".repeat(99), "2").replace("==", "!=")), None);
}

#[test]
fn an_item_is_named_by_its_index() {
    let (zeros, numbers) = (vec![0; 100], Vec::from_iter(0..100));
    let (mut changed, mut shorter) = (zeros.clone(), numbers.clone());
    (changed[57], changed[59]) = (1, 2);
    shorter.remove(20);
    assert_eq!(
        diff(&zeros, changed),
        "       ┆\n  [56] │   0\n- [57] │   0\n+ [57] │   1\n  [58] │   0\n- [59] │   0\n+ [59] │   2\n  [60] │   0\n       ┆\n"
    );
    assert_eq!(diff(&numbers, shorter), "       ┆\n  [19] │   19\n- [20] │   20\n  [21] │   21\n       ┆\n");
    assert!(diff(zeros, numbers).ends_with("note: 99 lines differ; the first 12 are shown\n"));
}

#[test]
fn a_field_is_named_by_its_path_and_a_string_by_its_line() {
    #[derive(Debug)]
    #[expect(dead_code, reason = "it is only printed")]
    struct Order {
        mark: char,
        notes: [&'static str; 2],
    }
    let order = |text| [Order { mark: '"', notes: ["with a comma, and a ] bracket", text] }];
    let text = diff(order("one\\n\ntwo\nthree"), order("one\\n\n two\nthree"));
    assert!(text.contains("- [0].notes[1]:2 │       two\\n\n+ [0].notes[1]:2 │        two\\n\n"), "{text}");
}

#[test]
fn a_part_that_is_short_on_one_side_is_split_as_on_the_other() {
    let text =
        diff((Vec::from_iter(0..21), vec![7, 8]), (Vec::from_iter(0..20), Vec::from_iter(7..17).repeat(2)));
    let changed = Vec::from_iter(text.lines().filter(|line| line.starts_with(['-', '+'])).take(2));
    assert_eq!(changed, ["- .0[20] │     20", "+ .1[2]  │     9"], "{text}");
}

#[test]
fn a_long_line_is_cut_around_its_change() {
    let text = diff(format!("{0}é{0}", "a".repeat(500)), format!("{0}è{0}", "a".repeat(500)));
    assert!(text.contains("aéa") && text.contains("aèa") && text.len() < 300, "{text}");
}

#[test]
fn sides_that_print_alike_are_said_to() {
    assert!(diff([f64::NAN; 20], [f64::NAN; 20]).contains("print alike"));
}

proptest! {
    #![proptest_config(test_support::seeded(512))]

    #[test]
    fn any_two_texts_that_differ_show_a_change(
        start in r#"[\[\](){}"'\\n,: é0\n]{61,90}"#,
        ends in prop::array::uniform2(r#"[\[\](){}"'\\n,: éè0\n]{0,40}"#),
    ) {
        let [left, right] = ends.map(|end| format!("{start}{end}"));
        let rows = difference(&message(&left, &right)).unwrap().rows;
        prop_assert_eq!(rows.iter().any(|row| matches!(row, Row::Changed { .. })), left != right);
    }

    #[test]
    fn the_pairs_give_back_both_sides(sides in prop::array::uniform2(prop::collection::vec("[abc]", 0..30))) {
        let [left, right] = sides.each_ref().map(|side| Vec::from_iter(side.iter().map(|text| Line::whole(text))));
        let mut rebuilt = [Vec::new(), Vec::new()];
        for pair in align::align(&left, &right) {
            let texts = match pair {
                Pair::Same(l) => [Some(left[l].text); 2],
                Pair::Changed(l, r) => [l.map(|l| left[l].text), r.map(|r| right[r].text)],
            };
            rebuilt.iter_mut().zip(texts).for_each(|(side, text)| side.extend(text.map(str::to_owned)));
        }
        prop_assert_eq!(&rebuilt, &sides);
    }
}
