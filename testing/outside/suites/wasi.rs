#[macro_use]
extern crate crosscheck;
use std::path::Path;
use std::{fs, process};

use crosscheck::prelude::*;

crosscheck::main!();

crosscheck::register!(u8, 7);

mod fine {
    use super::*;

    #[fixture(once)]
    fn registered() -> Vec<u8> {
        crosscheck::registered()
    }

    #[fixture(shared)]
    fn port() -> crosscheck::Shared<u16> {
        crosscheck::Shared::new(80)
    }

    #[test(exclusive = "group")]
    fn has_fixtures(registered: &Vec<u8>, port: &u16, tmp_dir: &TmpDir, rng_seed: u64, #[values(1, 2)] _turn: u8) {
        fs::write(tmp_dir.join("file"), "").unwrap();
        assert_eq!((&registered[..], *port), (&[7][..], 80));
        println!("rng_seed={rng_seed}");
    }

    #[test]
    #[should_panic]
    fn should_panic() {
        panic!();
    }

    #[test(xfail = "known")]
    fn xfail() {
        panic!();
    }
}

#[test]
fn reads(#[files("inputs/*.txt")] path: &Path, refs: Refs) {
    refs.assert_string(fs::read_to_string(path).unwrap(), "{case}");
}

#[test]
fn panics() {
    panic!("last words");
}

#[test]
fn returns_an_error() -> Result<(), String> {
    Err("last words".to_owned())
}

#[test]
fn skips() {
    crosscheck::skip!("no display");
}

#[test]
fn exits() {
    process::exit(0);
}

#[test(timeout = "1ms")]
fn is_slow() {
    std::thread::sleep(std::time::Duration::from_millis(20));
}
