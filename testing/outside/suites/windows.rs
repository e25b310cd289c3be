#![deny(unexpected_cfgs)]
#[macro_use]
extern crate crosscheck;
use std::ffi::{c_char, c_void};
use std::fs::{self, File};
use std::io::Read;
use std::os::windows::fs::OpenOptionsExt;
use std::os::windows::process::CommandExt;
use std::path::Path;
use std::process::{self, Command};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;
use std::{env, thread};

use crosscheck::prelude::*;

crosscheck::main!();

#[cfg_attr(target_env = "msvc", link(name = "legacy_stdio_definitions"))]
unsafe extern "C" {
    fn printf(format: *const c_char, ...) -> i32;
    fn getenv(name: *const c_char) -> *const c_char;
    fn _putenv(setting: *const c_char) -> i32;
    fn _close(file: i32) -> i32;
    safe fn getchar() -> i32;
    safe fn abort() -> !;
    safe fn exit(status: i32) -> !;
}

unsafe extern "system" {
    safe fn OpenProcess(access: u32, inherit: i32, id: u32) -> *mut c_void;
    fn TerminateProcess(process: *mut c_void, status: u32) -> i32;
    fn WaitForSingleObject(handle: *mut c_void, milliseconds: u32) -> u32;
}

const TERMINATE: u32 = 1;
const SYNCHRONIZE: u32 = 1 << 20;
const DETACHED_PROCESS: u32 = 8;

fn hang() -> ! {
    loop {
        thread::sleep(Duration::from_secs(1));
    }
}

fn recurse(depth: u64) -> u64 {
    if std::hint::black_box(depth) == u64::MAX { 0 } else { recurse(depth + 1) + 1 }
}

fn fault() {
    unsafe { std::ptr::without_provenance_mut::<u8>(8).write_volatile(1) };
}

/// This binary again, to run one ignored test.
fn copy(test: &str) -> Command {
    let mut command = Command::new(env::current_exe().unwrap());
    command.args(["--ignored", "--exact", test]);
    command
}

#[test(timeout = "60s")]
fn ends(
    #[values("abort", "c_abort", "c_exit", "exit", "fault", "overflow", "panic", "pass")] how: &str,
) {
    print!("last words of {how}");
    match how {
        // Nothing runs after this, not even to write out a line that has no end.
        "abort" => (println!(), process::abort()).1,
        "c_abort" => abort(),
        "c_exit" => exit(0),
        "exit" => process::exit(0),
        "fault" => fault(),
        "overflow" => drop(recurse(0)),
        "panic" => panic!(),
        _ => {}
    }
}

#[test(timeout = "1s")]
fn hangs() {
    print!("last words of hangs");
    hang();
}

#[fixture(params)]
fn speaker() -> Params<&'static str> {
    println!("from the generator");
    unsafe { printf(c"from the generator, in C\n".as_ptr()) };
    Params::of(["a", "b"])
}

#[test]
fn prints(speaker: &'static str) {
    println!("{speaker}: stdout");
    eprintln!("{speaker}: stderr");
    thread::spawn(move || println!("{speaker}: thread")).join().unwrap();
    Command::new("cmd").args(["/c", "echo", &format!("{speaker}:"), "child"]).status().unwrap();
    unsafe { printf(c"%c: C\n".as_ptr(), i32::from(speaker.as_bytes()[0])) };
    assert_eq!(speaker, "b");
}

#[test]
fn slate(#[values("1-rust", "2-rust", "3-c", "4-close", "5-child", "6-nothing")] change: &str) {
    thread::sleep(Duration::from_millis(100));
    println!("in {}", process::id());
    assert_eq!((std::io::stdin().read(&mut [0]).unwrap(), getchar()), (0, -1));
    assert!(env::var_os("ADDED").is_none() && env::var_os("CARGO_MANIFEST_DIR").is_some());
    assert!(unsafe { getenv(c"ADDED".as_ptr()) }.is_null() && fs::exists("Cargo.toml").unwrap());
    env::set_current_dir("tests").unwrap();
    match &change[2..] {
        "rust" => unsafe { (env::set_var("ADDED", "1"), env::remove_var("CARGO_MANIFEST_DIR")).0 },
        "c" => drop(unsafe { _putenv(c"ADDED=1".as_ptr()) }),
        "close" => drop(unsafe { _close(1) }),
        "child" => drop(copy("helper::chatters").spawn().unwrap()),
        _ => {}
    }
}

mod thread_left {
    use super::*;

    static GO: AtomicBool = AtomicBool::new(false);
    static IS_LEFT: AtomicBool = AtomicBool::new(false);

    #[test]
    fn a_leaves_it() {
        IS_LEFT.store(true, Ordering::SeqCst);
        thread::spawn(|| {
            while !GO.load(Ordering::SeqCst) {
                thread::sleep(Duration::from_millis(1));
            }
            fault();
        });
    }

    #[test]
    fn b_is_innocent() {
        GO.store(true, Ordering::SeqCst);
        if IS_LEFT.load(Ordering::SeqCst) {
            hang();
        }
    }
}

mod helper {
    use super::*;

    #[test]
    #[ignore]
    fn chatters() {
        for _ in 0..6000 {
            println!("stray");
            thread::sleep(Duration::from_millis(10));
        }
    }

    #[test]
    #[ignore]
    fn sleeps() {
        thread::sleep(Duration::from_secs(300));
    }

    /// Its child has no console, and no parent once this has ended.
    #[test]
    #[ignore]
    fn starts_a_daemon() {
        let daemon = copy("helper::sleeps").creation_flags(DETACHED_PROCESS).spawn().unwrap();
        fs::write("daemon", daemon.id().to_string()).unwrap();
    }

    /// Watches another run from outside, and perhaps kills it.
    #[test]
    #[ignore]
    fn watches() {
        let read = || fs::read_to_string("pids").ok();
        let pids = (0..6000).find_map(|_| (thread::sleep(Duration::from_millis(10)), read()).1).unwrap();
        let open = |id: &str| OpenProcess(TERMINATE | SYNCHRONIZE, 0, id.parse().unwrap());
        let processes: Vec<_> = pids.split(' ').map(open).collect();
        assert!(processes.iter().all(|process| unsafe { WaitForSingleObject(*process, 0) } == 258), "{pids}");
        let tmp_dir = fs::read_to_string("tmp_dir").unwrap();
        assert!(Path::new(&tmp_dir).exists());
        fs::write("seen", "").unwrap();
        if env::var("HOW").unwrap() == "never" {
            assert_ne!(unsafe { TerminateProcess(processes[0], 1) }, 0);
        }
        for (place, process) in processes.into_iter().enumerate() {
            assert_eq!(unsafe { WaitForSingleObject(process, 60_000) }, 0, "process {place} is left");
        }
        match env::var("HOW").unwrap().as_str() {
            // The folder of a case that fails is kept.
            "abruptly" => fs::remove_dir_all(Path::new(&tmp_dir).parent().unwrap()).unwrap(),
            _ => assert!(!Path::new(&tmp_dir).parent().unwrap().exists(), "the folder above {tmp_dir} is left"),
        }
    }
}

mod server {
    use super::*;

    /// The first to call it is the parent, for its list of cases.
    #[fixture(params)]
    fn how() -> Params<&'static str> {
        if let Ok(mut file) = File::create_new("parent") {
            std::io::Write::write_all(&mut file, process::id().to_string().as_bytes()).unwrap();
        }
        Params::of(["well", "abruptly", "never", "interrupted"])
    }

    #[test]
    #[ignore]
    fn ends(tmp_dir: &TmpDir, how: &str) {
        fs::write("tmp_dir", tmp_dir.to_str().unwrap()).unwrap();
        // It holds a file that nothing can remove until it is dead.
        let held = File::options().write(true).create(true).share_mode(0).open(tmp_dir.join("held")).unwrap();
        let child = copy("helper::sleeps").stdout(held).spawn().unwrap();
        copy("helper::starts_a_daemon").status().unwrap();
        let [parent, daemon] = ["parent", "daemon"].map(|name| fs::read_to_string(name).unwrap());
        fs::write("pids.part", format!("{parent} {} {} {daemon}", process::id(), child.id())).unwrap();
        fs::rename("pids.part", "pids").unwrap();
        while !fs::exists("seen").unwrap() {
            thread::sleep(Duration::from_millis(10));
        }
        match how {
            "well" => {}
            "abruptly" => process::abort(),
            _ => hang(),
        }
    }
}

/// As a file name, this group would be a device.
#[test(exclusive = "aux")]
fn alone(#[values(1, 2, 3, 4)] _turn: u8) {
    fs::create_dir("db").expect("no other case of the group runs");
    thread::sleep(Duration::from_millis(100));
    fs::remove_dir("db").unwrap();
}

#[fixture(shared)]
fn builder() -> crosscheck::Shared<u32> {
    std::io::Write::write_all(&mut File::create_new("built").unwrap(), b"once").unwrap();
    crosscheck::Shared::new(process::id())
}

#[test]
fn shares(builder: &u32, #[values(1, 2, 3)] _turn: u8) {
    assert_ne!(*builder, process::id());
}

#[test]
fn named(#[values("a,b c", "d")] name: &str, rng_seed: u64) {
    assert_eq!(name, "d", "seed {rng_seed}.");
}

#[test]
fn reads(#[files("inputs/**/*.txt")] path: &Path, refs: Refs) {
    refs.assert_string(fs::read_to_string(path).unwrap().replace('\r', ""), "{case}");
}

mod writes {
    use super::*;

    #[test]
    fn a_long_path(refs: Refs) {
        refs.assert_string("new\n", vec!["n".repeat(100); 4].join("/"));
    }

    #[test]
    fn a_read_only_file(refs: Refs) {
        let mut permissions = fs::metadata("refdata/locked.txt").unwrap().permissions();
        permissions.set_readonly(true);
        fs::set_permissions("refdata/locked.txt", permissions).unwrap();
        refs.assert_string("new\n", "locked.txt");
    }

    /// As an editor or a virus scanner opens it: for others to read, but not to replace.
    #[test]
    fn a_file_in_use(refs: Refs) {
        let reader = File::options().read(true).share_mode(1).open("refdata/open.txt").unwrap();
        let closer = thread::spawn(move || (thread::sleep(Duration::from_millis(500)), drop(reader)));
        refs.assert_string("new\n", "open.txt");
        closer.join().unwrap();
    }
}
