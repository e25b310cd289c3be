//! Tests as the users of other test crates write them.

#![deny(warnings)]

#[macro_use]
extern crate crosscheck;
use std::time::Duration;
use std::{env, fs, process, thread};

use crosscheck::prelude::*;

crosscheck::main!();

/// Fails if another case is in `room`.
fn alone(room: &str) {
    fs::create_dir(room).expect("another case is here");
    thread::sleep(Duration::from_millis(60));
    fs::remove_dir(room).unwrap();
}

/// Fails unless the case `other` runs at the same time.
fn meet(own: &str, other: &str) {
    fs::write(own, "").unwrap();
    assert!((0..2000).any(|_| {
        thread::sleep(Duration::from_millis(10));
        fs::exists(other).unwrap()
    }));
}

mod apart {
    use serial_test::{parallel, serial};

    use super::alone;

    #[test]
    #[serial]
    fn below() {
        alone("all")
    }

    #[serial]
    #[test]
    fn above() {
        alone("all")
    }

    #[test]
    #[serial_test::serial]
    fn below_by_path() {
        alone("all")
    }

    #[serial_test::serial]
    #[test]
    fn above_by_path() -> Result<(), String> {
        alone("all");
        Ok(())
    }

    #[test]
    #[serial]
    fn with_values(#[values(1, 2)] _number: u8) {
        alone("all")
    }

    #[test]
    #[parallel]
    fn beside_no_serial_one() {
        alone("all")
    }

    #[serial]
    mod whole {
        #[test]
        fn first() {
            crate::alone("all")
        }

        #[test]
        fn second() {
            crate::alone("all")
        }
    }

    #[serial(a)]
    #[test]
    fn key_a() {
        alone("a")
    }

    #[test]
    #[serial(b, a, crate = serial_test)]
    fn key_a_and_b() {
        alone("a");
        alone("b")
    }

    #[parallel(b)]
    #[test]
    fn key_b() {
        alone("b")
    }
}

mod together {
    use serial_test::{parallel, serial};

    use super::meet;

    #[test]
    #[serial(a)]
    fn keys_1() {
        meet("key-1", "key-2")
    }

    #[serial(b)]
    #[test]
    fn keys_2() {
        meet("key-2", "key-1")
    }

    #[test]
    #[parallel]
    fn parallel_1() {
        meet("parallel-1", "parallel-2")
    }

    #[parallel]
    #[test]
    fn parallel_2() {
        meet("parallel-2", "parallel-1")
    }
}

mod forked {
    use proptest::prelude::*;
    use rusty_fork::{fork_test, rusty_fork_id, rusty_fork_test};

    use super::*;

    crosscheck::marks!(tag);

    rusty_fork_test! {
        #[test]
        fn passes() {}

        #[test]
        fn fails() {
            panic!("in the child")
        }

        #[test(marks(long))]
        fn long_and_fails() {
            panic!("in the child")
        }

        #[test(exclusive = "one")]
        #[serial_test::serial]
        fn holds_locks() {}

        #[test(xfail = "known")]
        fn is_expected_to_fail() {
            panic!("in the child")
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { fork: true, cases: 4, failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn property_holds(number in 0..9) {
            prop_assert!(number < 9);
        }

        #[test]
        fn property_fails(number in 0..1) {
            if number == 0 {
                process::exit(3);
            }
        }
    }

    #[test]
    fn each_case(#[values(1, 2)] number: u8, seed: u64, test_name: &str, case_id: &str) {
        let own = format!("{case_id} {seed}");
        let tell = |child: &mut process::Command| _ = child.env("PARENT", &own);
        let check = || assert_eq!((env::var("PARENT").unwrap(), number), (own.clone(), 1));
        rusty_fork::fork(test_name, rusty_fork_id!(), tell, |child, _| fork_test::supervise_child(child, 0), check).unwrap();
    }
}

mod by_hand {
    use super::*;

    #[test(tag)]
    fn sees_the_status() {
        let mut child = process::Command::new(env::current_exe().unwrap());
        assert_eq!(child.args(["by_hand::exits", "--ignored"]).output().unwrap().status.code(), Some(7));
    }

    #[test]
    #[ignore]
    fn exits() {
        process::exit(7)
    }
}

mod snapshots {
    use super::*;

    #[fixture]
    fn same_name() -> u8 {
        2
    }

    #[test]
    fn test_plain() {
        insta::assert_snapshot!("one");
    }

    mod inner {
        #[test]
        fn with_fixture(#[from(super::same_name)] with_fixture: u8) {
            insta::assert_snapshot!(with_fixture);
        }
    }

    #[test]
    fn same_name(same_name: u8) {
        insta::assert_snapshot!(same_name);
    }
}
