#![deny(warnings)]

#[macro_use]
extern crate crosscheck;

use std::any::type_name;
use std::fmt::Debug;

use crosscheck::prelude::*;

crosscheck::main!();

#[fixture(params)]
fn size() -> Params<usize> {
    Params::of([3, 100])
}

#[test]
fn sums<#[types(f32, f64)] T: From<u8> + Debug>(size: usize, #[values(T::from(1))] one: T, rng: SeededRng) {
    drop(rng);
    println!("{} {size} {one:?}", type_name::<T>());
    assert!(size_of::<T>() == 8 || size == 3);
}

#[test]
fn constants<#[values(2, 1 + 2)] const N: usize, #[values(-1)] const M: i8>() -> Result<(), String> {
    println!("{N} {M}");
    Ok(())
}

#[test]
fn later_lists_see_earlier_ones<#[types(u8)] T, #[values(2)] const N: usize, #[types(Vec<T>, [T; N])] C>()
where
    C: AsRef<[T]>,
{
    println!("{}", type_name::<C>());
}

#[test]
#[case::fits(255)]
#[should_panic(expected = "too large")]
#[case::overflows(70_000)]
fn rows<#[types(u8, u16)] T: TryFrom<u32>>(#[case] number: u32) {
    assert!(T::try_from(number).is_ok(), "too large");
}
