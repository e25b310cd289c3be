//! Each form of fixture, and each way to ask for one.

use std::path::PathBuf;

use crosscheck::prelude::*;

use crate::note::note;

#[fixture(params)]
fn size() -> Params<usize> {
    Params::of([2, 3])
}

#[fixture(params)]
fn window(size: &usize) -> Params<usize> {
    Params::named((1..*size).map(|width| (format!("w{width}"), width)))
}

#[crosscheck::fixture]
fn input(size: usize, tmp_dir: &TmpDir) -> PathBuf {
    std::fs::write(tmp_dir.join("input"), vec![0; size]).unwrap();
    tmp_dir.join("input")
}

#[test]
fn dependent(window: usize, input: PathBuf, size: usize) {
    assert_eq!(std::fs::read(input).unwrap().windows(window).count(), size - window + 1);
}

#[fixture]
fn list() -> Vec<u8> {
    vec![1]
}

#[fixture]
fn pushed(list: &mut Vec<u8>) {
    list.push(2);
}

#[test]
fn shares_one_value(_pushed: (), #[from(list)] renamed: &[u8]) {
    assert_eq!(renamed, [1, 2]);
}

#[fixture]
fn pair(#[values(1, 2)] first: u8) -> (u8, u8) {
    (first, first + 1)
}

#[test]
fn destructures(#[from(self::pair)] (first, second): (u8, u8)) {
    assert_eq!(first + 1, second);
}

#[fixture(once)]
fn word() -> String {
    "once".into()
}

#[fixture(once)]
fn length(word: &str) -> usize {
    word.len()
}

#[test]
fn uses_once(length: &usize) {
    assert_eq!(*length, 4);
}

#[test]
fn built_in(
    #[values("a b")] _value: &str,
    test_name: &str,
    case_id: String,
    tmp_dir: TmpDir,
    target: Target,
) {
    assert_eq!(tmp_dir.read_dir().unwrap().count(), 0);
    note(format!("{test_name} {case_id} {}", target.name()));
}

#[fixture(params)]
fn rows(test_name: &str) -> Params<u64> {
    let long = Param::new("long", 9).marks(["long"]);
    let (failing, skipped) = (Param::new("none", 0).xfail("empty"), Param::new("skipped", 0).skip("never"));
    [Param::new(test_name.len().to_string(), 3), long, failing, skipped].into_iter().collect()
}

#[test]
fn marked_values(rows: u64) {
    assert!(rows > 0);
}

#[fixture(params)]
fn nothing() -> Params<u8> {
    Params::of([]).if_empty("there is none")
}

#[test]
fn has_no_case(_nothing: u8) {}

#[fixture(params)]
fn side() -> Params<u8> {
    [Param::new("l", 0).agree_on("side", "left"), Param::new("r", 1).agree_on("side", "right")]
        .into_iter()
        .collect()
}

#[fixture(params)]
fn hand() -> Params<u8> {
    [Param::new("L", 0).agree_on("side", "left"), Param::new("R", 1).agree_on("side", "right")]
        .into_iter()
        .collect()
}

#[test]
fn paired(side: u8, hand: u8) {
    assert_eq!(side, hand);
}

#[fixture]
fn broken() {
    panic!("in set-up");
}

#[test]
#[should_panic]
fn fails_in_set_up(_broken: ()) {}

/// A fixture's `Result` is its value, unless it asks for more.
#[fixture]
fn outcome() -> Result<u8, String> {
    Err("a value".into())
}

#[test]
fn takes_a_result(outcome: Result<u8, String>) {
    assert!(outcome.is_err());
}

mod teardown {
    use std::sync::Mutex;

    use super::*;

    static EVENTS: Mutex<Vec<&str>> = Mutex::new(Vec::new());

    struct Guard(&'static str);

    impl Drop for Guard {
        fn drop(&mut self) {
            let mut events = EVENTS.lock().unwrap();
            events.push(self.0);
            if self.0 == "automatic" {
                note(events.join(" "));
            }
        }
    }

    #[fixture(autouse)]
    fn automatic() -> Guard {
        Guard("automatic")
    }

    #[fixture]
    fn first() -> Guard {
        Guard("first")
    }

    #[fixture]
    fn second(_first: &Guard) -> Guard {
        Guard("second")
    }

    #[test]
    fn is_in_reverse(_second: &Guard) {
        EVENTS.lock().unwrap().push("body");
    }
}

/// The prelude must gain no name that clashes with a user's own glob import.
mod own_names {
    mod mine {
        pub struct Shared;
        pub fn has_failed() {}
        pub fn assert_close() {}
    }
    use crosscheck::prelude::*;
    use mine::*;

    #[test]
    fn stay_usable(_seed: u64) {
        let _ = (Shared, has_failed(), assert_close());
    }
}
