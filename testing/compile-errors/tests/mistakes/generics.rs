#[macro_use]
extern crate crosscheck;

crosscheck::main!();

trait Real {}
impl Real for f32 {}

#[test]
fn misses_a_bound<#[types(f32, u8)] T: Real, #[values(1, 2)] const N: usize>() {}

#[test]
fn no_types<#[types()] T>() {}

#[test]
fn types_on_a_constant<#[types(u8)] const N: usize>() {}

#[test(may_fail = "0.05")]
fn no_percent() {}
