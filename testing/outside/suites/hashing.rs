#[macro_use]
extern crate crosscheck;

use std::collections::HashSet;

use crosscheck::prelude::*;

crosscheck::main!();

fn order() -> Vec<u8> {
    HashSet::<u8>::from_iter(0..20).into_iter().collect()
}

#[fixture(once)]
fn common() -> Vec<u8> {
    order()
}

#[fixture(params)]
fn turn() -> Params<u8> {
    Params::of(order().into_iter().filter(|turn| *turn < 4))
}

#[test]
fn orders(_turn: u8, common: &Vec<u8>) {
    println!("{:?} {:?} {common:?} {:?}", order(), order(), std::thread::spawn(order).join().unwrap());
}

#[test]
fn tied_vote() {
    assert_eq!(HashSet::from(["cat", "dog"]).into_iter().next(), Some("cat"));
}

#[test]
fn secret() {
    unsafe extern "C" {
        fn getrandom(buffer: *mut u8, length: usize, flags: u32) -> isize;
    }
    let mut key = [0; 16];
    // SAFETY: the buffer has this length.
    assert_eq!(unsafe { getrandom(key.as_mut_ptr(), key.len(), 0) }, 16);
    println!("{key:?}");
}
