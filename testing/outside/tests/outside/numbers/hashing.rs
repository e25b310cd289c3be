//! The feature `seeded-hashing`.

use std::collections::BTreeSet;

use test_support::Suite;

use crate::seeds::rerun_flags;

fn suite() -> Suite {
    super::with_features("hashing")
}

fn output(suite: &Suite, id: &str, flags: &[&str]) -> String {
    suite.run(&[flags, &["--show-output"]].concat()).exits(0).section(id).lines().next().unwrap().to_owned()
}

#[test]
fn a_case_has_the_same_order_alone_as_after_others() {
    let (suite, mut seen) = (suite(), BTreeSet::new());
    for id in (0..4).map(|turn| format!("orders::{turn}")) {
        let alone = output(&suite, &id, &["--exact", &id]);
        assert_eq!(output(&suite, &id, &["orders", "--test-threads=1"]), alone);
        seen.extend([alone, output(&suite, &id, &["--exact", &id, "--salt=plum"])]);
    }
    assert_eq!(seen.len(), 8);
}

#[test]
fn salts_find_a_tie_and_the_printed_command_repeats_it() {
    let suite = suite();
    let run = suite.run(&["tied_vote", "--salts", "20"]).exits(101).never_says("20 of 20 salts");
    suite
        .run(&[&rerun_flags(&run, "tied_vote")[..], &["--repeat", "20"]].concat())
        .says("20 of 20 runs fail");
}

#[test]
fn other_random_bytes_stay_unpredictable() {
    let suite = suite();
    assert_ne!(output(&suite, "secret", &["secret"]), output(&suite, "secret", &["secret"]));
}
