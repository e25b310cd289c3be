#[macro_use]
extern crate crosscheck;
use std::io::{Read, Write};
use std::process::{self, Command};
use std::time::Duration;
use std::{env, fs, thread};

use crosscheck::prelude::*;

crosscheck::main!();

#[cfg_attr(target_env = "msvc", link(name = "legacy_stdio_definitions"))]
unsafe extern "C" {
    fn printf(format: *const std::ffi::c_char, ...) -> i32;
    safe fn raise(signal: i32) -> i32;
    safe fn _exit(status: i32) -> !;
    fn close(file: i32) -> i32;
}

fn hang() -> ! {
    loop {
        thread::sleep(Duration::from_secs(1));
    }
}

fn recurse(depth: u64) -> u64 {
    if std::hint::black_box(depth) == u64::MAX { 0 } else { recurse(depth + 1) + 1 }
}

mod crash {
    use super::*;

    #[test]
    fn exits() {
        print!("last words of exits");
        process::exit(0);
    }

    #[test]
    fn exits_at_once() {
        println!("last words of exits_at_once");
        _exit(0);
    }

    #[test]
    fn aborts() {
        print!("last words of aborts");
        process::abort();
    }

    #[test]
    fn overflows() {
        print!("last words of overflows");
        recurse(0);
    }

    #[test]
    fn faults() {
        // SAFETY: the format is a C string, and the write is the crash that this test is for.
        unsafe {
            printf(c"last words of faults".as_ptr());
            std::ptr::without_provenance_mut::<u8>(8).write_volatile(1);
        }
    }

    #[test]
    fn is_killed() {
        println!("last words of is_killed");
        raise(9);
    }

    #[test(timeout = "1s")]
    fn hangs() {
        print!("last words of hangs");
        hang();
    }

    #[test]
    fn panics() {
        panic!("last words of panics");
    }

    #[test]
    fn passes() {
        println!("words of passes");
    }

    #[test(xfail = "known")]
    fn xfail_aborts() {
        process::abort();
    }

    #[test(xfail = "known", timeout = "100ms")]
    fn xfail_hangs() {
        hang();
    }

    #[test]
    #[should_panic]
    fn should_panic_aborts() {
        print!("last words of should_panic_aborts");
        process::abort();
    }
}

mod output {
    use super::*;

    #[test]
    fn from_everywhere(#[values("a", "b")] name: &'static str) {
        println!("{name}: stdout");
        eprintln!("{name}: stderr");
        thread::spawn(move || println!("{name}: thread")).join().unwrap();
        Command::new("echo").arg(format!("{name}: child")).status().unwrap();
        std::io::stdout().write_all(b"\xff\0<&\"]]>\x1b[31m\x01\n").unwrap();
        // SAFETY: the format takes one character.
        unsafe { printf(c"%c: C\n".as_ptr(), i32::from(name.as_bytes()[0])) };
        assert_eq!(name, "b");
    }

    #[test]
    fn floods() {
        println!("head");
        (0..20_000).for_each(|_| println!("{}", "x".repeat(999)));
        println!("tail");
        panic!();
    }
}

mod clean {
    use super::*;

    #[test]
    fn slate(#[values(1, 2, 3)] _turn: u8, case_id: &str) {
        println!("{case_id} can print");
        assert_eq!(thread::current().name(), Some(case_id));
        assert_eq!(std::io::stdin().read(&mut [0]).unwrap(), 0);
        assert!(env::var_os("ADDED").is_none() && env::var_os("PATH").is_some());
        assert_eq!(env::var("RUST_BACKTRACE").unwrap(), "0");
        assert!(fs::exists("Cargo.toml").unwrap());
        env::set_current_dir("tests").unwrap();
        // SAFETY: the worker runs no other case meanwhile.
        unsafe {
            env::set_var("ADDED", "1");
            env::set_var("RUST_BACKTRACE", "1");
            env::remove_var("PATH");
            close(1);
        }
    }

    #[test]
    fn spawns_itself() {
        let output =
            Command::new(env::current_exe().unwrap()).args(["--exact", "crash::passes"]).output().unwrap();
        assert!(String::from_utf8_lossy(&output.stdout).contains("1 passed"));
    }

    #[test]
    fn stray_child_a() {
        Command::new("sh").args(["-c", "while :; do echo stray; sleep 0.01; done"]).spawn().unwrap();
    }

    #[test]
    fn stray_child_b() {
        thread::sleep(Duration::from_millis(100));
        println!("alone");
    }
}

#[cfg(unix)]
mod server {
    use std::os::unix::process::CommandExt;

    use super::*;

    /// One child stays in the worker's process group, and one leaves it.
    #[fixture(once)]
    fn server() {
        let near = Command::new("sleep").arg("300").spawn().unwrap();
        let far = Command::new("sleep").arg("300").process_group(0).spawn().unwrap();
        fs::write("pids.part", format!("{} {} {}", process::id(), near.id(), far.id())).unwrap();
        fs::rename("pids.part", "pids").unwrap();
    }

    #[test]
    #[ignore]
    fn ends(_server: &(), _tmp_dir: &TmpDir, #[values("well", "badly", "abruptly", "never")] how: &str) {
        match how {
            "well" => {}
            "badly" => panic!(),
            "abruptly" => process::abort(),
            _ => hang(),
        }
    }
}

mod exclusive {
    use super::*;

    #[test(exclusive = "db")]
    fn alone(#[values(1, 2, 3, 4, 5, 6)] _turn: u8) {
        fs::create_dir("db").expect("no other case of the group runs");
        thread::sleep(Duration::from_millis(30));
        fs::remove_dir("db").unwrap();
    }
}

mod slow {
    use super::*;

    #[fixture(params)]
    fn turn() -> Params<u32> {
        Params::of(0..600)
    }

    /// Case 300 ends only once the one behind it has run, which must be on another worker.
    #[test(timeout = "30s")]
    #[ignore]
    fn blocks(turn: u32) {
        match turn {
            300 => while !fs::exists("released").unwrap() {},
            301 => fs::write("released", "").unwrap(),
            _ => {}
        }
    }

    #[test]
    #[ignore]
    fn hangs() {
        hang();
    }

    #[test]
    #[ignore]
    fn alike(turn: u32) {
        assert!(turn < 100, "the service is down");
    }

    #[test]
    fn naps() {
        thread::sleep(Duration::from_millis(200));
    }
}

mod seeds {
    use super::*;

    #[fixture(params)]
    fn turn() -> Params<u32> {
        Params::of(0..50)
    }

    #[test]
    fn draws(_turn: u32, rng: &mut SeededRng, rng_seed: u64, seed: u64) {
        let draw = rng.next_u64();
        assert_eq!(draw, SeededRng::new(rng_seed).next_u64());
        println!("rng_seed={rng_seed} seed={seed} draw={draw}");
    }

    #[test(salt = "pinned")]
    fn pinned(rng_seed: u64) {
        println!("rng_seed={rng_seed}");
    }

    #[test]
    #[ignore]
    fn fails(#[values("panic", "abort")] how: &str, mut rng: SeededRng) {
        println!("draw={}", rng.next_u64());
        assert_eq!(how, "abort");
        process::abort();
    }

    #[test]
    #[ignore]
    fn flaky(rng_seed: u64) {
        assert!(rng_seed % 4 != 0);
    }
}

mod stress {
    use super::*;

    #[fixture(params)]
    fn fate() -> Params<String> {
        let mut rng = SeededRng::new(2027);
        let rare = ["panic", "exit", "abort", "overflow", "hang", "flood", "skip"];
        let count = if env::var_os("STRESS").is_some() { 10_000 } else { 0 };
        Params::of(
            (0..count)
                .map(|turn| format!("{turn}-{}", if rng.chance(0.04) { *rng.choose(&rare) } else { "pass" })),
        )
    }

    fn meet(fate: &str) {
        print!("<{fate}>");
        match fate.split_once('-').unwrap().1 {
            "panic" => panic!(),
            "exit" => process::exit(0),
            "abort" => process::abort(),
            "overflow" => drop(recurse(0)),
            "hang" => hang(),
            "flood" => (0..150).for_each(|_| eprint!("{}", ".".repeat(10_000))),
            "skip" => crosscheck::skip!("skipped"),
            _ => {}
        }
    }

    #[fixture(params)]
    fn hanging(fate: &String) -> Params<u8> {
        Params::of(fate.ends_with("hang").then_some(0))
    }

    #[fixture(params)]
    fn ending(fate: &String) -> Params<u8> {
        Params::of((!fate.ends_with("hang")).then_some(0))
    }

    #[test]
    fn ends(fate: &str, _ending: u8) {
        meet(fate);
    }

    #[test(timeout = "1s")]
    fn hangs(fate: &str, _hanging: u8) {
        meet(fate);
    }
}
