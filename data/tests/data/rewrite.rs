//! A rewrite changes only what it must.

use crosscheck_data::csv::Reader;
use crosscheck_data::{Columns, Comparison};
use proptest::prelude::*;

use crate::table;

fn rewrite(comparison: &Comparison, actual: &str, old: &str) -> String {
    String::from_utf8(comparison.rewrite(&table(actual), old.as_bytes(), &Reader::new())).unwrap()
}

#[test]
fn what_is_tolerated_or_ignored_keeps_its_text() {
    let lenient = Comparison::new().tolerance(0.01, 0.0).check_data(Columns::except(["took"]));
    let old = "Weights\r\n\r\nid,kg,took\r\n\"1\",1.00,5\r\n\r\n3,3.00,6\r\n4,4.00,7";
    let new = rewrite(&lenient, "id,kg,took\n1,1.001,9\n2,2.0,9\n3,3.5,9\n4,4.001,9\n5,5.0,9\n", old);
    assert_eq!(
        new,
        "Weights\r\n\r\nid,kg,took\r\n\"1\",1.00,5\r\n2,2.0,9\r\n\r\n3,3.5,6\r\n4,4.00,7\r\n5,5.0,9\r\n"
    );
}

#[test]
fn rows_keep_their_order_under_sorting_and_conditions() {
    let comparison = Comparison::new().sort_by(["k"]).condition(|row| row.get("k") < 10);
    assert_eq!(
        rewrite(&comparison, "k,v\n1,a\n2,X\n77,q\n", "k,v\n2,b\n50,z\n1,a\n"),
        "k,v\n2,X\n50,z\n1,a\n"
    );
}

#[test]
fn columns_come_go_move_and_change_type() {
    let new = rewrite(&Comparison::new(), "c,a,new,b\n3.0,1.5,x,2\n", "a,b,old,c\n1.50,+2,y,3\n");
    assert_eq!(new, "c,a,new,b\n3.0,1.50,x,+2\n");
    assert_eq!(rewrite(&Comparison::new(), "x\n2.0\n3.0\n", "x\n2\n2.5\n3\n"), "x\n2.0\n3.0\n");
    assert_eq!(rewrite(&Comparison::new(), "x\n1\n", "x,\"broken\n"), "x\n1\n");
}

proptest! {
    #![proptest_config(test_support::seeded(300))]

    #[test]
    fn the_result_always_matches(
        actual in "(a,b|b,a|a,c)\n((1|2|2\\.0|x|),(1|1\\.04|y)\n){0,6}",
        old in "(a,b|b,a)\n((1|2|2\\.0|x|),(1|1\\.04|y)\n){0,6}",
        sorted in any::<bool>(),
    ) {
        let comparison = Comparison::new().precision(1).sort_by(if sorted { vec!["a"] } else { vec![] });
        let new = rewrite(&comparison, &actual, &old);
        prop_assert_eq!(comparison.difference(&table(&actual), &table(&new)), None);
    }
}
