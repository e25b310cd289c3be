#![deny(warnings)]
#![forbid(unsafe_code)]

#[macro_use]
extern crate crosscheck;
use std::io::Write;
use std::path::{Path, PathBuf};

use crosscheck::prelude::*;

crosscheck::main!();

/// Appends a line to the file `log`, which outlives the run.
fn log(line: impl std::fmt::Display) {
    let mut file = std::fs::File::options().create(true).append(true).open("log").unwrap();
    file.write_all(format!("{line}\n").as_bytes()).unwrap();
}

struct Noisy(&'static str);

impl Drop for Noisy {
    fn drop(&mut self) {
        log(format_args!("drop {}", self.0));
        assert!(self.0 != "bomb", "the bomb went off");
    }
}

mod design {
    use super::*;

    #[fixture(params)]
    fn size() -> Params<usize> {
        Params::of([2, 3])
    }

    #[fixture(params)]
    fn window(size: &usize) -> Params<usize> {
        Params::named((1..*size).map(|w| (format!("w{w}"), w)))
    }

    #[fixture]
    fn samples(size: &usize, rng: &mut SeededRng) -> Vec<f64> {
        rng.standard_normal(*size)
    }

    #[test(marks(long))]
    fn slides(samples: Vec<f64>, window: usize) {
        assert_eq!(samples.windows(window).count(), samples.len() - window + 1);
    }
}

mod forms {
    use std::process::ExitCode;

    #[test]
    fn plain() {}

    #[test]
    #[ignore]
    fn ignored() {}

    #[test]
    #[ignore = "not today"]
    fn ignored_with_reason() {}

    #[test]
    #[should_panic(expected = "right")]
    fn panics_rightly() {
        panic!("the right words");
    }

    #[test]
    #[should_panic(expected = "right")]
    fn panics_wrongly() {
        panic!("other words");
    }

    #[test]
    #[should_panic]
    fn does_not_panic() {}

    #[test]
    #[cfg(any())]
    fn switched_off() {}

    #[test]
    fn returns_ok() -> Result<(), String> {
        Ok(())
    }

    #[test]
    fn returns_err(#[values("x")] text: &str) -> Result<(), std::num::ParseIntError> {
        text.parse::<u8>()?;
        Ok(())
    }

    #[test]
    fn returns_failure() -> ExitCode {
        ExitCode::FAILURE
    }

    macro_rules! made {
        ($name:ident) => {
            #[test]
            fn $name() {}
        };
    }
    made!(made_by_a_macro);

    #[test(xfail = "known")]
    fn xfail_fails() {
        panic!("as expected");
    }

    #[test(xfail = "known")]
    fn xfail_passes() {}
}

mod sharing {
    use std::cell::Cell;
    use std::rc::Rc;

    use super::*;

    #[fixture]
    fn counter() -> Rc<Cell<u32>> {
        Rc::default()
    }

    #[fixture]
    fn client(counter: &Rc<Cell<u32>>) -> Rc<Cell<u32>> {
        counter.clone()
    }

    #[test]
    fn one_counter(counter: Rc<Cell<u32>>, client: &Rc<Cell<u32>>) {
        client.set(7);
        assert_eq!(counter.get(), 7);
    }

    #[fixture]
    fn list() -> Vec<u8> {
        Vec::new()
    }

    #[test]
    fn fresh(#[values(1, 2, 3, 4, 5)] item: u8, list: &mut Vec<u8>) {
        list.push(item);
        assert_eq!(list, &[item]);
    }

    #[fixture]
    fn workdir(tmp_dir: TmpDir) -> TmpDir {
        std::fs::write("workdir", tmp_dir.to_str().unwrap()).unwrap();
        tmp_dir
    }

    #[test]
    fn underscore(_workdir: TmpDir) {
        assert!(Path::new(&std::fs::read_to_string("workdir").unwrap()).is_dir());
    }

    #[test]
    fn renamed(#[from(list)] bytes: &[u8], test_name: &str, case_id: &str, #[values(1)] _n: u8) {
        assert_eq!((bytes.len(), test_name, case_id), (0, "sharing::renamed", "sharing::renamed::1"));
    }

    mod list {
        use super::*;

        #[fixture]
        fn list(#[from(super::list)] mut outer: Vec<u8>) -> Vec<u8> {
            outer.push(1);
            outer
        }

        #[test]
        fn shadowed(list: Vec<u8>) {
            assert_eq!(list, [1]);
        }
    }
}

mod misuse {
    use super::*;

    #[fixture]
    fn list() -> Vec<u8> {
        Vec::new()
    }

    #[fixture]
    fn greedy(list: Vec<u8>) -> usize {
        list.len()
    }

    #[test(xfail = "must not hide it")]
    fn moved_early(_greedy: usize, _list: &Vec<u8>) {}

    #[fixture]
    fn hen(egg: &u8) -> u8 {
        *egg
    }

    #[fixture]
    fn egg(hen: &u8) -> u8 {
        *hen
    }

    #[test]
    fn cycle(_hen: u8) {}

    #[fixture]
    fn broken() -> u8 {
        panic!("no database")
    }

    #[test]
    #[should_panic]
    fn fixture_panics(_broken: u8) {}
}

mod teardown {
    use super::*;

    #[fixture]
    fn first() -> Noisy {
        Noisy("first")
    }

    #[fixture]
    fn bomb(_first: &Noisy) -> Noisy {
        Noisy("bomb")
    }

    #[fixture]
    fn last() -> Noisy {
        Noisy("last")
    }

    #[test]
    fn borrowed(bomb: &Noisy, _last: &Noisy) {
        panic!("the body failed with {}", bomb.0);
    }

    #[test]
    fn moved(bomb: Noisy, _last: &Noisy) {
        panic!("the body failed with {}", bomb.0);
    }

    #[fixture]
    fn absent(_first: &Noisy) -> u8 {
        crosscheck::skip!("no {}", "display")
    }

    #[test]
    fn skipped(_absent: u8, _last: &Noisy) {}
}

mod once {
    use super::*;

    struct Folder(PathBuf);

    impl Drop for Folder {
        fn drop(&mut self) {
            log("removed");
            std::fs::remove_dir(&self.0).unwrap();
        }
    }

    #[fixture(once)]
    fn folder() -> Folder {
        log("made");
        std::fs::create_dir("shared").unwrap();
        Folder("shared".into())
    }

    #[test]
    fn fails(folder: &Folder) {
        assert!(!folder.0.is_dir());
    }

    #[test]
    fn passes(folder: &Folder) {
        assert!(folder.0.is_dir());
    }

    #[fixture(once)]
    fn bomb() -> Noisy {
        Noisy("bomb")
    }

    #[test]
    #[ignore]
    fn with_bad_teardown(_bomb: &Noisy) {}
}

mod autouse {
    use super::*;

    #[fixture(autouse)]
    fn outer() {
        log("outer");
    }

    mod inner {
        use super::{fixture, log};

        crosscheck::marks!(tag);

        #[fixture(autouse)]
        fn inner() {
            log("inner");
        }

        #[test]
        fn below() {
            log("body");
        }
    }

    #[test]
    fn beside() {
        log("body");
    }
}

mod agreeing {
    use crosscheck::prelude::*;

    fn on_parity(numbers: &[u8]) -> Params<u8> {
        numbers.iter().map(|n| Param::new(n.to_string(), *n).agree_on("parity", (n % 2).to_string())).collect()
    }

    #[fixture(params)]
    fn small() -> Params<u8> {
        on_parity(&[1, 2])
    }

    #[fixture(params)]
    fn odd() -> Params<u8> {
        on_parity(&[11, 13])
    }

    #[fixture(params)]
    fn even() -> Params<u8> {
        on_parity(&[10])
    }

    #[test]
    fn pairs(small: u8, odd: u8) {
        assert_eq!(small % 2, odd % 2);
    }

    #[test]
    fn never(_odd: u8, _even: u8) {}
}

mod values {
    use super::*;

    const SIZES: &[u8] = &[4, 5];

    #[fixture(params)]
    fn size() -> Params<u8> {
        Params::of(SIZES.iter().copied())
    }

    #[fixture(params)]
    fn nothing() -> Params<u8> {
        Params::of(SIZES[..0].iter().copied()).if_empty("add one")
    }

    #[test]
    fn from_a_slice(_size: u8) {}

    #[test]
    fn empty(_size: u8, _nothing: u8) {}

    #[test]
    fn matrix(#[values(1, 2, 3)] row: u8, #[values("a", "b")] column: &str) {
        assert_ne!((row, column), (2, "b"));
    }

    #[test]
    #[case::small(1, 2)]
    #[case::negative(-2, -4)]
    fn rows(#[case] number: i32, #[case] doubled: i32) {
        assert_eq!(2 * number, doubled);
    }

    #[test]
    fn odd_names(#[values("a+b", "a/b", "a b", "")] _text: &str) {}

    #[test]
    fn files(#[files("inputs/**/*.txt")] path: PathBuf) {
        assert_eq!(std::fs::read_to_string(path).unwrap(), "input");
    }

    #[fixture(params)]
    fn treated() -> Params<bool> {
        let [slow, off, bad] =
            [("slow", true), ("off", false), ("bad", false)].map(|(name, ok)| Param::new(name, ok));
        [slow.marks(["long"]), off.skip("switched off"), bad.xfail("known")].into_iter().collect()
    }

    #[test]
    fn with_traits(treated: bool) {
        assert!(treated);
    }

    #[fixture(params)]
    fn own_name(test_name: &str) -> Params<String> {
        println!("a generator's chatter");
        Params::of([test_name.len().to_string()])
    }

    #[test]
    fn named(_own_name: String) {}

    #[fixture(params)]
    fn fragile(size: u8) -> Params<u8> {
        assert!(size < 5, "too large");
        Params::of([0])
    }

    #[test]
    fn generator_panics(_fragile: u8) {}

    #[fixture(params)]
    fn twins() -> Params<u8> {
        Params::named([("a", 1), (if std::env::var_os("TWINS").is_some() { "a" } else { "b" }, 2)])
    }

    #[test]
    fn same_names(_twins: u8) {}
}
