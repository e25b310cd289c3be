#[macro_use]
extern crate crosscheck;
use std::io::Write;
use std::os::unix::fs::PermissionsExt;
use std::process::{self, Command};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;
use std::{env, fs, thread};

use crosscheck::prelude::*;

crosscheck::main!();

fn hang() -> ! {
    loop {
        thread::sleep(Duration::from_secs(1));
    }
}

/// Adds a line to a file in the package.
fn log(file: &str, line: impl std::fmt::Display) {
    writeln!(fs::File::options().create(true).append(true).open(file).unwrap(), "{line}").unwrap();
}

fn open_files() -> libc::rlimit {
    let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    unsafe { libc::getrlimit(libc::RLIMIT_NOFILE, &mut limit) };
    limit
}

fn handler(signal: i32) -> usize {
    let mut action: libc::sigaction = unsafe { std::mem::zeroed() };
    unsafe { libc::sigaction(signal, std::ptr::null(), &mut action) };
    action.sa_sigaction
}

extern "C" fn on_signal(_: i32) {}

fn change(what: &str) {
    let limit = |limit| assert_eq!(unsafe { libc::setrlimit(libc::RLIMIT_NOFILE, &limit) }, 0);
    unsafe {
        match what {
            "umask" => _ = libc::umask(0o777),
            "ignored" => _ = libc::signal(libc::SIGUSR1, libc::SIG_IGN),
            "default" => _ = libc::signal(libc::SIGPIPE, libc::SIG_DFL),
            "handler" => _ = libc::signal(libc::SIGUSR1, on_signal as *const () as usize),
            "soft" => limit(libc::rlimit { rlim_cur: 40, ..open_files() }),
            "hard" => limit(libc::rlimit { rlim_cur: 40, rlim_max: 40 }),
            "alarm" => _ = libc::alarm(100),
            _ => _ = libc::fcntl(1, libc::F_SETFL, libc::O_NONBLOCK),
        }
    }
}

fn assert_unchanged() {
    assert_eq!((handler(libc::SIGUSR1), handler(libc::SIGPIPE)), (libc::SIG_DFL, libc::SIG_IGN));
    assert!(open_files().rlim_cur > 40);
    unsafe {
        assert_ne!(libc::umask(0o022), 0o777);
        assert_eq!((libc::alarm(0), libc::fcntl(1, libc::F_GETFL) & libc::O_NONBLOCK), (0, 0));
    }
}

#[fixture(params)]
fn turn() -> Params<u32> {
    Params::of(0..200)
}

mod state {
    use super::*;

    #[test]
    fn each(#[values("umask", "ignored", "default", "soft", "alarm", "flags", "handler", "hard", "umask2")] what: &str) {
        assert_unchanged();
        log("workers", process::id());
        change(what.trim_end_matches('2'));
    }

    #[test]
    fn among_quick_ones(turn: u32) {
        match turn {
            100 => change("handler"),
            101 => assert_unchanged(),
            _ => {}
        }
    }

    /// It fails only the first time, which its own change must not excuse.
    #[test]
    fn own_change(turn: u32) {
        if turn == 100 {
            change("ignored");
            assert!(fs::create_dir("tried").is_err());
        }
    }

    #[fixture(once)]
    fn runtime() {
        log("built", "");
        change("handler");
    }

    #[test]
    fn from_once(_runtime: &(), #[values(1, 2, 3)] _turn: u8) {
        assert_ne!(handler(libc::SIGUSR1), libc::SIG_DFL);
    }
}

mod threads {
    use super::*;

    static GO: AtomicBool = AtomicBool::new(false);
    static ARMED: AtomicBool = AtomicBool::new(false);

    #[test]
    fn a_leaves_a_bad_one() {
        ARMED.store(true, Ordering::SeqCst);
        thread::spawn(|| {
            while !GO.load(Ordering::SeqCst) {
                thread::sleep(Duration::from_millis(1));
            }
            eprintln!("the thread gives up");
            if env::var_os("EXIT").is_some() { process::exit(0) } else { process::abort() }
        });
    }

    #[test]
    fn b_leaves_a_pool() {
        log("workers", process::id());
        // It reads the environment as C code would, while the harness restores that.
        thread::spawn(|| {
            loop {
                assert!(!unsafe { libc::getenv(c"PATH".as_ptr()) }.is_null());
                thread::sleep(Duration::from_millis(1));
            }
        });
        // It holds the lock of a C stream for ever.
        let (reader, writer) = std::io::pipe().unwrap();
        thread::spawn(move || {
            let _open = writer;
            unsafe { libc::fgetc(libc::fdopen(std::os::fd::AsRawFd::as_raw_fd(&reader), c"r".as_ptr())) };
        });
        thread::sleep(Duration::from_millis(50));
    }

    #[test]
    fn c_is_innocent() {
        log("workers", process::id());
        GO.store(true, Ordering::SeqCst);
        if ARMED.load(Ordering::SeqCst) {
            hang();
        }
    }

    #[test]
    fn d_aborts() {
        log("aborts", "");
        process::abort();
    }

    #[test]
    fn panics_unseen() {
        let _ = thread::spawn(|| assert_eq!(1, 2)).join();
    }
}

mod exit {
    use super::*;

    extern "C" fn complain() {
        eprintln!("1 leak found");
        unsafe { libc::_exit(23) }
    }

    #[test]
    fn badly() {
        println!("a warning of an unknown tool");
        unsafe { libc::atexit(complain) };
    }

    #[test]
    fn races() {
        eprintln!("WARNING: ThreadSanitizer: data race");
    }

    #[test(xfail = "known")]
    fn then_aborts() {
        process::abort();
    }
}

mod memory {
    use super::*;

    #[test]
    fn is_fine(#[values(1, 2)] _turn: u8, _tmp_dir: &TmpDir) {
        assert!(env::var_os("CHANGED").is_none());
        unsafe { env::set_var("CHANGED", "1") };
    }

    #[test]
    fn is_read_when_freed() {
        let bytes = vec![1_u8; 64];
        let dangling = bytes.as_ptr();
        drop(bytes);
        std::hint::black_box(unsafe { dangling.add(32).read_volatile() });
    }
}

#[test]
fn reads_stdin_from_c() {
    assert_eq!(unsafe { libc::getchar() }, libc::EOF);
}

#[test]
fn starts_a_daemon(_tmp_dir: &TmpDir) {
    let script = "setsid sh -c 'echo $$ >pid.part; mv pid.part pid; exec sleep 300' &";
    Command::new("sh").args(["-c", script]).status().unwrap();
    hang();
}

#[test]
fn locks_its_folder(tmp_dir: &TmpDir, #[values("returns", "then_aborts")] how: &str) {
    fs::create_dir_all(tmp_dir.join("a/b")).unwrap();
    fs::write(tmp_dir.join("a/b/file"), "").unwrap();
    for (folder, mode) in [("a/b", 0o500), ("a", 0), ("", 0o500)] {
        fs::set_permissions(tmp_dir.join(folder), fs::Permissions::from_mode(mode)).unwrap();
    }
    if how != "returns" {
        process::abort();
    }
}

#[test(timeout = "1ms")]
fn ends_just_too_late() {
    thread::sleep(Duration::from_millis(3));
}

mod noise {
    use super::*;

    #[test]
    fn escapes(#[values(0, 1, 2, 3)] kind: usize) {
        print!("{}", ["\x1bP", "\x1b]0;", "\x1b[", "\x1b_"][kind]);
        panic!("the real cause {kind}");
    }

    #[test]
    fn megabyte(turn: u32) {
        println!("{}end of {turn}", format!("{turn:<999}\n").repeat(1000));
        panic!("too much");
    }

    #[test]
    fn message() {
        panic!("start {} end", "<%\n".repeat(4_000_000));
    }

    #[test]
    fn alike(turn: u32) {
        assert!(turn >= 30, "turn {turn} is wrong");
    }

    #[test]
    fn rare() {
        panic!("a cause of its own");
    }
}
