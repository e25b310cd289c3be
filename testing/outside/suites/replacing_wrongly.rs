#[macro_use]
extern crate crosscheck;
use crosscheck::prelude::*;

crosscheck::main!();

#[fixture]
fn size() -> usize {
    3
}

#[fixture]
fn samples(size: usize) -> Vec<f64> {
    vec![0.5; size]
}

mod mistaken {
    use super::*;

    #[fixture(once)]
    fn host() -> String {
        "real".into()
    }

    #[fixture(once)]
    fn pool(host: &str) -> usize {
        host.len()
    }

    #[test]
    fn under_once(#[replaces(host)] #[values(String::new())] _host: String, _pool: &usize) {}

    #[test]
    fn unasked(#[replaces(size)] #[values(0, 1)] _n: usize) {}

    mod moved {
        use super::*;

        #[fixture(once, replaces = size)]
        fn fixed() -> usize {
            1
        }

        #[test]
        fn takes(_samples: Vec<f64>) {}
    }
}
