#[macro_use]
extern crate crosscheck;
use libtest_mimic::{Completion, Trial};

crosscheck::main!(trials = trials);

fn trials() -> Vec<Trial> {
    match std::env::var("TRIALS").as_deref() {
        Ok("panic") => panic!("no list"),
        Ok("none") => return Vec::new(),
        Ok("same") => return vec![Trial::test("ordinary", || Ok(()))],
        _ => {}
    }
    vec![
        Trial::test("passes", || {
            println!("not shown");
            Ok(())
        }),
        Trial::test("a.txt", || Ok(())).with_kind("file"),
        Trial::test("returns_an_error", || {
            println!("the evidence");
            Err("the sum is wrong".into())
        }),
        Trial::test("panics", || panic!("out of range")),
        Trial::test("aborts", || std::process::abort()),
        Trial::test("exits", || std::process::exit(0)),
        Trial::test("slow", || Err("it ran".into())).with_ignored_flag(true),
        Trial::ignorable_test("gives_up", || Ok(Completion::ignored_with("no device"))),
    ]
}

#[test]
fn ordinary() {}
