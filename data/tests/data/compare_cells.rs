//! When two cells agree: each pairing of a text file's column and a typed one, in both directions.

use crosscheck_data::{Column, Columns, Comparison, Table, Value};

use crate::table;

fn text(cells: &[&str]) -> Table {
    table(&cells.iter().fold("id,x\n".to_owned(), |csv, cell| csv + &format!("1,{cell}\n")))
}

fn typed<'a, V: Into<Value<'a>>>(cells: impl IntoIterator<Item = V>) -> Table {
    let x = Column::new("x", cells);
    Table::new([Column::new("id", vec![1_i64; x.len()]), x]).unwrap()
}

fn day(text: &str) -> Table {
    typed([Value::Date(text.parse().unwrap())])
}

#[track_caller]
fn agree(comparison: &Comparison, one: &Table, other: &Table) -> bool {
    let [forth, back] = [(one, other), (other, one)].map(|(a, b)| comparison.difference(a, b).is_none());
    assert_eq!(forth, back, "the verdict depends on the order");
    forth
}

#[test]
fn values_agree_whatever_their_spelling_and_only_then() {
    let by_value = Comparison::new().check_types(Columns::None);
    for (row, (one, other, is_same)) in [
        (text(&["1.50"]), text(&["1.5"]), true),
        (text(&["+7"]), text(&["7"]), true),
        (text(&["9007199254740993"]), text(&["9007199254740992"]), false),
        (text(&["1", "23"]), text(&["12", "3"]), false),
        (text(&["a", "bc", "d"]), text(&["ab", "c", "d"]), false),
        (typed([1.5]), typed([2.5]), false),
        (typed([1.5, 2.0]), typed([1.5, 2.5]), false),
        (typed([Some(0.0), None]), typed([None, Some(0.0)]), false),
        (typed([Some(0_i64), Some(0)]), typed([Some(0_i64), None]), false),
        (typed([1.5]), text(&["1.50"]), true),
        (typed([1.5]), text(&["1.25"]), false),
        (typed(["1.5"]), text(&["1.50"]), false),
        (day("2024-01-31"), text(&["2024-01-31T00:00:00"]), true),
        (day("2024-01-31"), text(&["2024-01-30"]), false),
        (day("2024-01-31"), text(&["soon"]), false),
        (day("2024-01-31"), day("2024-01-30"), false),
        (text(&["2024-01-31"]), text(&["2024-01-31T00:00:00"]), false),
    ]
    .into_iter()
    .enumerate()
    {
        assert_eq!(agree(&by_value, &one, &other), is_same, "row {row}");
    }
}

#[test]
fn a_text_file_has_the_types_that_its_cells_can_be() {
    let by_type = Comparison::new().check_data(Columns::None);
    for (row, (one, other, is_same)) in [
        (typed([1_i64]), text(&["1"]), true),
        (typed([1_i64]), text(&["a"]), false),
        (typed([1_i64]), text(&["1.5"]), false),
        (typed([true]), text(&["1.5"]), false),
        (typed(["a"]), text(&["1"]), true),
        (day("2024-01-31"), text(&["2024-01-31"]), true),
        (day("2024-01-31"), text(&["1"]), false),
        (typed([1.5]), text(&[""]), false),
        (typed([1_i64]), typed([1.5]), false),
    ]
    .into_iter()
    .enumerate()
    {
        assert_eq!(agree(&by_type, &one, &other), is_same, "row {row}");
    }
}

#[test]
fn a_tolerance_sees_differences_that_floats_cannot() {
    let [one, other] = [1_i64 << 60, (1 << 60) + 2].map(|number| typed([number]));
    assert!(agree(&Comparison::new().tolerance(2.0, 0.0), &one, &other));
    assert!(!agree(&Comparison::new().tolerance(1.0, 0.0), &one, &other));
    let as_float = typed([(1_i64 << 60) as f64]);
    assert!(!agree(&Comparison::new().check_types(Columns::None).tolerance(1.0, 0.0), &as_float, &other));
}

#[test]
fn precision_leaves_huge_numbers_apart() {
    assert!(!agree(&Comparison::new().precision(2), &typed([1e307]), &typed([2e307])));
}

#[test]
fn columns_can_be_chosen_in_each_way() {
    let (one, other) = (text(&["1"]), text(&["2"]));
    for name in ["id", "x"] {
        let ways = [
            Columns::from([name]),
            Columns::from(vec![name]),
            Columns::from(&[name][..]),
            Columns::matching(move |it| it == name),
        ];
        for columns in ways {
            assert_eq!(agree(&Comparison::new().check_data(columns), &one, &other), name == "id");
        }
    }
}
