#[macro_use]
extern crate crosscheck;
use crosscheck::prelude::*;

crosscheck::main!();

struct Bomb;

impl Drop for Bomb {
    fn drop(&mut self) {
        panic!("the bomb went off");
    }
}

struct Mine;

impl Drop for Mine {
    fn drop(&mut self) {
        std::process::abort();
    }
}

#[fixture]
fn broken() {
    panic!("no input")
}

#[fixture(once)]
fn broken_once() {
    panic!("no server")
}

#[fixture]
fn bomb() -> Bomb {
    Bomb
}

#[fixture]
fn mine() -> Mine {
    Mine
}

#[fixture]
fn aborting() {
    std::process::abort()
}

#[fixture]
fn hanging() {
    std::thread::sleep(std::time::Duration::from_secs(60))
}

#[fixture(params)]
fn word() -> Params<&'static str> {
    let param = |word| Param::new(word, word).xfail("known").fails_with("one");
    [param("one"), param("two")].into_iter().collect()
}

#[fixture(params)]
fn unfinished() -> Params<()> {
    std::env::var("FAILS_WITH").map(|text| Param::new("a", ()).fails_with(text)).into_iter().collect()
}

#[test]
fn by_value(word: &str) {
    panic!("{word}")
}

#[test]
fn by_entry(#[values("one", "two")] word: &str) {
    panic!("{word}")
}

#[test]
fn lacks_xfail(_unfinished: ()) {}

mod met {
    use super::*;

    #[test(xfail = "known", fails_with = "by one")]
    fn panic() {
        panic!("off by one")
    }

    #[test(fails_with = "InvalidDigit", xfail = "known")]
    fn error() -> Result<(), std::num::ParseIntError> {
        "x".parse::<u8>().map(drop)
    }

    #[test(xfail = "known", fails_with = "aborted")]
    fn crash() {
        std::process::abort()
    }

    #[test(xfail = "known")]
    fn crash_after_fixtures(_seed: u64) {
        std::process::abort()
    }

    #[test(xfail = "known", fails_with = "timed out", timeout = "300ms")]
    fn timeout(_hanging: ()) {}

    #[test(xfail = "known", fails_with = "no input")]
    fn fixture(_broken: ()) {}

    #[test(xfail = "known", fails_with = "is missing")]
    fn missing(refs: Refs) {
        refs.assert_string("a", "absent.txt")
    }

    #[test(xfail = "known")]
    fn differing(refs: Refs) {
        refs.assert_string("a", "present.txt")
    }
}

mod other {
    use super::*;

    #[test(xfail = "known", fails_with = "by one")]
    fn panic() {
        println!("by one");
        panic!("off by two")
    }

    #[test(xfail = "known", fails_with = "by one")]
    fn teardown_too(_bomb: Bomb) {
        panic!("off by one")
    }
}

mod setup {
    use super::*;

    #[test(xfail = "known")]
    fn fixture(_broken: ()) {}

    #[test(xfail = "known")]
    fn once(_broken_once: &()) {}

    #[test(xfail = "known")]
    fn teardown(_bomb: Bomb) {}

    #[test(xfail = "known")]
    fn argument(#[values("x".parse().unwrap())] _number: u8) {}

    #[test(xfail = "known")]
    fn crash(_aborting: ()) {}

    #[test(xfail = "known")]
    fn crash_in_teardown(_mine: &Mine) {}

    #[test(xfail = "known", timeout = "300ms")]
    fn timeout(_hanging: ()) {}
}

#[test(xfail = "known")]
fn no_reference(refs: Refs) {
    refs.assert_string("a", "absent.txt")
}
