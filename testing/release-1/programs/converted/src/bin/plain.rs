fn main() {
    #[cfg(test)]
    crosscheck::main!(inside);
    println!("the program");
}

#[test]
fn calls_main() {
    main();
}

#[cfg(test)]
#[macro_use]
extern crate crosscheck;
