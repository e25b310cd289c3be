#[macro_use]
extern crate crosscheck;
use std::io::Write;

use crosscheck::prelude::*;

crosscheck::main!();

fn log(line: impl std::fmt::Display) {
    let mut file = std::fs::File::options().create(true).append(true).open("log").unwrap();
    file.write_all(format!("{line}\n").as_bytes()).unwrap();
}

mod fallible {
    use std::error::Error;
    use std::{fmt, io};

    use super::*;

    #[derive(Debug)]
    struct Unreadable(io::Error);

    impl fmt::Display for Unreadable {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("cannot read the settings")
        }
    }

    impl Error for Unreadable {
        fn source(&self) -> Option<&(dyn Error + 'static)> {
            Some(&self.0)
        }
    }

    fn read() -> Result<u8, Unreadable> {
        Err(Unreadable(io::Error::other("the disk is gone")))
    }

    #[fixture(fallible)]
    fn port() -> Result<u16, Box<dyn Error>> {
        Ok("80".parse()?)
    }

    #[fixture(fallible, params)]
    fn digit() -> Result<Params<u8>, String> {
        Ok(Params::of([1]))
    }

    #[fixture(fallible)]
    fn typed() -> Result<u8, Unreadable> {
        read()
    }

    #[fixture(fallible, once)]
    fn boxed() -> Result<u8, Box<dyn Error + Send + Sync>> {
        Ok(read()?)
    }

    #[fixture(fallible)]
    fn bare() -> Result<u8, (u8, u8)> {
        Err((4, 2))
    }

    #[test]
    fn passes(port: u16, digit: u8) {
        assert_eq!((port, digit), (80, 1));
    }

    #[test]
    #[should_panic]
    fn with_typed(_typed: u8) {}

    #[test]
    fn with_boxed(_boxed: &u8) {}

    #[test(xfail = "the body is wrong")]
    fn with_bare(_bare: u8) {}
}

/// How many samples there are.
///
/// More about that.
#[fixture]
fn size() -> usize {
    3
}

#[fixture]
fn samples(size: usize) -> Vec<f64> {
    vec![0.5; size]
}

#[fixture(params)]
fn rank() -> Params<usize> {
    Params::named([("only", 1)])
}

#[fixture(params)]
fn index(rank: usize) -> Params<usize> {
    Params::of(0..rank)
}

mod replacing {
    use super::*;

    #[test]
    fn outside(samples: Vec<f64>, index: usize) {
        assert_eq!((samples.len(), index), (3, 0));
    }

    #[test]
    fn by_values(samples: Vec<f64>, #[values("a")] _other: &str, #[replaces(size)] #[values(0, 1)] n: usize) {
        assert_eq!(samples.len(), n);
    }

    #[test]
    #[case::low(1, 1)]
    #[case::high(5, 2)]
    fn by_rows(#[replaces(size)] #[case] n: usize, #[case] #[replaces(rank)] most: usize, samples: &[f64], index: usize) {
        assert!(samples.len() == n && index < most);
    }

    #[test]
    fn generic<#[types(u8)] T>(#[replaces(size)] #[values(1)] _n: usize, samples: Vec<f64>) {
        assert_eq!(samples.len(), size_of::<T>());
    }

    mod doubled {
        use super::*;

        #[fixture(replaces = crate::size)]
        fn size(#[from(crate::size)] size: usize) -> usize {
            2 * size
        }

        #[fixture(params, replaces = rank)]
        fn higher() -> Params<usize> {
            Params::named([("only", 2)])
        }

        #[test]
        fn here(samples: Vec<f64>, _index: usize) {
            assert_eq!(samples.len(), 6);
        }

        mod further {
            use super::*;

            #[fixture(params, replaces = crate::size)]
            fn sizes() -> Params<usize> {
                Params::of([7, 8])
            }

            #[test]
            fn innermost(samples: Vec<f64>, case_id: &str) {
                assert!(case_id.ends_with(&samples.len().to_string()));
            }
        }

        mod plus_one {
            use super::*;

            #[fixture(replaces = crate::size)]
            fn more(#[from(crate::size)] size: usize) -> usize {
                size + 1
            }

            #[test]
            fn stacked(samples: Vec<f64>) {
                assert_eq!(samples.len(), 7);
            }
        }
    }
}

mod teardown {
    use super::*;

    struct Witness(String);

    impl Drop for Witness {
        fn drop(&mut self) {
            log(format!("{} {}", self.0.trim_start_matches("teardown::"), crosscheck::has_failed()));
        }
    }

    #[fixture]
    fn witness(case_id: String) -> Witness {
        Witness(case_id)
    }

    struct Bomb;

    impl Drop for Bomb {
        fn drop(&mut self) {
            panic!("the bomb went off");
        }
    }

    #[fixture]
    fn bomb() -> Bomb {
        Bomb
    }

    #[test]
    fn borrowed(#[values("passes", "panics", "skips", "errs")] how: &str, _witness: &Witness) -> Result<(), ()> {
        match how {
            "panics" => panic!("no"),
            "skips" => crosscheck::skip!("no"),
            "errs" => Err(()),
            _ => Ok(()),
        }
    }

    #[test]
    fn consumed(#[values("panics", "skips")] how: &str, witness: Witness) {
        let _mine = witness;
        assert_eq!(how, "skips");
        crosscheck::skip!("no");
    }

    #[test]
    #[should_panic(expected = "right")]
    fn expected(#[values("right", "wrong")] text: &str, _witness: &Witness) {
        panic!("{text}");
    }

    #[test]
    fn later_teardown(_witness: &Witness, _bomb: &Bomb) {}
}

mod folder {
    use super::*;

    #[test]
    fn ends(#[values("passes", "panics", "aborts")] how: &str, tmp_dir: TmpDir) {
        let own = tmp_dir;
        assert_eq!(own.read_dir().unwrap().count(), 0);
        std::fs::write(own.join("evidence"), how).unwrap();
        match how {
            _ if std::env::var_os("MENDED").is_some() => {}
            "panics" => panic!("no"),
            "aborts" => std::process::abort(),
            _ => {}
        }
    }

    #[test(xfail = "known")]
    fn expected(_tmp_dir: &TmpDir) {
        panic!("no");
    }
}

mod shown {
    use std::fmt;

    use super::*;

    struct Opaque;

    struct Counted;

    impl fmt::Debug for Counted {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            log("debug");
            f.write_str("one\ntwo\nthree\nfour\nfive\nsix")
        }
    }

    struct Broken;

    impl fmt::Debug for Broken {
        fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
            panic!("no Debug today")
        }
    }

    struct Slow;

    impl fmt::Debug for Slow {
        fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
            log("slow");
            std::thread::sleep(std::time::Duration::from_millis(200));
            Ok(())
        }
    }

    #[fixture]
    fn opaque() -> Opaque {
        Opaque
    }

    #[fixture]
    fn counted() -> Counted {
        Counted
    }

    #[fixture]
    fn broken() -> Broken {
        Broken
    }

    #[fixture]
    fn slow() -> Slow {
        Slow
    }

    #[fixture]
    fn list() -> Vec<u32> {
        (0..100_000).collect()
    }

    #[test]
    #[case::first("a b", (1, 2))]
    fn fails(
        #[case] word: &str,
        #[case] (low, high): (u8, u8),
        #[values(-1.5)] _scale: f64,
        #[values(Opaque)] _kind: Opaque,
        samples: Vec<f64>,
        index: usize,
        list: &mut Vec<u32>,
        _opaque: &Opaque,
        _counted: &Counted,
    ) {
        list[0] = 9;
        assert_eq!(samples.into_iter().count() + index + word.len(), usize::from(low + high));
    }

    #[test]
    fn passes(#[values(1, 2, 3)] _round: u8, _counted: &Counted, broken: Broken, slow: Slow) {
        let _moved = (broken, slow);
    }

    #[test]
    fn as_a_reference(refs: Refs) {
        refs.assert_debug(&(1, "a"), "pair.txt");
    }
}
