#[macro_use]
extern crate crosscheck;

crosscheck::main!();

#[test(may_fail = "5%")]
fn constant() {}
