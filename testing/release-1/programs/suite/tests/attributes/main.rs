//! Every attribute, option and macro, and the ids that they give. Cases named `fails…` must fail.

#[macro_use]
extern crate crosscheck;

mod assertions;
mod fixtures;
mod ids;
#[path = "../note/mod.rs"]
mod note;

use std::process::ExitCode;
use std::time::Duration;

crosscheck::main!();

#[test]
fn passes() {}

#[crosscheck::test]
fn by_path() {
    passes();
}

#[test]
fn fails() {
    panic!("as it should");
}

#[test]
fn returns_ok() -> Result<(), String> {
    Ok(())
}

#[test]
fn fails_with_err() -> Result<(), String> {
    Err("as it should".into())
}

#[test]
fn fails_with_exit_code() -> ExitCode {
    ExitCode::FAILURE
}

#[test]
fn fails_by_exiting() {
    std::process::exit(0);
}

#[test]
#[ignore]
fn ignored() {}

#[test]
#[ignore = "a reason"]
fn ignored_with_reason() {}

#[test]
#[cfg(any())]
fn configured_out() {}

#[test]
#[should_panic]
fn panics() {
    panic!("any");
}

#[test]
#[should_panic(expected = "this")]
fn panics_with_text() {
    panic!("just this text");
}

#[test]
#[should_panic = "this"]
fn fails_with_other_text() {
    panic!("another");
}

#[test]
#[should_panic]
fn fails_without_panic() {}

#[test(xfail = "known")]
fn expected_failure() {
    panic!("known");
}

#[test(xfail = "known")]
fn fails_by_passing() {}

#[test(timeout = "200ms")]
fn fails_by_timeout() {
    std::thread::sleep(Duration::from_secs(60));
}

#[test(tag, marks(gpu, tag), timeout = "1h", salt = "own", requires(path, cargo), exclusive = "all")]
fn has_all_options() {}

#[test(requires(no_variable))]
fn lacks_a_variable() {}

#[test(requires(path, no_command))]
fn lacks_a_command() {}

#[test(exclusive = "file", timeout = "2.5m")]
fn takes_turns(#[values(1, 2, 3, 4)] _turn: u8) {
    std::fs::File::create_new("turn").unwrap();
    std::thread::sleep(Duration::from_millis(30));
    std::fs::remove_file("turn").unwrap();
}

#[test]
fn skips() {
    crosscheck::skip!("for {} reason", 1);
}

macro_rules! made {
    ($name:ident) => {
        #[test]
        fn $name() {}
    };
}
made!(made_by_a_macro);

mod marked {
    crosscheck::marks!(long, gpu,);

    mod below {
        #[test]
        fn is_long() {}
    }
}

struct Codec(&'static str);
crosscheck::register!(Codec, Codec("gzip"));
crosscheck::register!(Codec, Codec("zstd"),);

#[test]
fn registered() {
    note::note(format!(
        "{:?}",
        Vec::from_iter(crosscheck::registered::<Codec>().iter().map(|codec| codec.0))
    ));
}

mod expected {
    #[test]
    fn to_fail(#[values(1, 2)] number: u8) {
        assert_eq!(number, 0);
    }

    #[test]
    fn sometimes(#[values(1, 2)] number: u8) {
        assert_eq!(number, 1);
    }

    #[test]
    fn skipped() {
        panic!("it ran");
    }

    #[test]
    fn fails_by_passing() {}
}
