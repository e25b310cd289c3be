#[macro_use]
extern crate crosscheck;
use std::io::{Read, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::time::Duration;
use std::{env, fs, process, thread};

use crosscheck::Shared;
use crosscheck::prelude::*;

crosscheck::main!();

fn log(line: impl std::fmt::Display) {
    let mut file = fs::File::options().create(true).append(true).open("log").unwrap();
    file.write_all(format!("{line}\n").as_bytes()).unwrap();
}

fn hang() {
    thread::sleep(Duration::from_secs(120));
}

struct Logged(&'static str);

impl Drop for Logged {
    fn drop(&mut self) {
        log(format!("drop {}", self.0));
    }
}

#[fixture(shared)]
fn address() -> Shared<SocketAddr> {
    log("build address");
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    thread::spawn(move || listener.incoming().for_each(|client| client.unwrap().write_all(b"hello").unwrap()));
    Shared::new(address).keeping(Logged("server")).keeping(Logged("proxy"))
}

#[fixture(shared, fallible)]
fn greeting(address: &SocketAddr) -> std::io::Result<Shared<String>> {
    log("build greeting");
    let mut text = String::new();
    TcpStream::connect(address)?.read_to_string(&mut text)?;
    Ok(Shared::new(text).keeping(Logged("greeting")))
}

#[fixture(once)]
fn length(greeting: &str) -> usize {
    greeting.len()
}

mod working {
    use super::*;

    #[test]
    fn connects(#[values(1, 2, 3, 4, 5, 6)] _round: u8, address: &SocketAddr, length: &usize) {
        assert_eq!(TcpStream::connect(address).unwrap().bytes().count(), *length);
    }
}

#[test]
fn crashes(_greeting: &str) {
    process::abort();
}

#[test]
fn needs_none() {}

#[test]
#[ignore]
fn left_out(_address: &SocketAddr) {}

mod troubled {
    use super::*;

    struct Bomb;

    impl Drop for Bomb {
        fn drop(&mut self) {
            panic!("the bomb went off");
        }
    }

    #[fixture(shared)]
    fn trouble() -> Shared<u8> {
        log("build trouble");
        println!("starting up");
        match &*env::var("TROUBLE").unwrap() {
            "panic" => panic!("no database"),
            "abort" => process::abort(),
            "exit" => process::exit(0),
            "hang" => hang(),
            "skip" => crosscheck::skip!("no display"),
            "teardown" => return Shared::new(1).keeping(Bomb),
            _ => drop(thread::spawn(|| {
                while !fs::exists("ran").unwrap() {
                    thread::sleep(Duration::from_millis(5));
                }
                process::abort()
            })),
        }
        Shared::new(1)
    }

    #[test]
    fn needs_it(#[values(1, 2)] _round: u8, _trouble: &u8) {
        fs::write("ran", "").unwrap();
        if env::var("TROUBLE").unwrap() == "late" {
            thread::sleep(Duration::from_millis(500));
        }
    }

    #[test]
    fn other(greeting: &str) {
        assert_eq!(greeting, "hello");
    }
}

mod cancelled {
    use super::*;

    #[fixture(shared)]
    fn helper() -> Shared<[u32; 2]> {
        let child = process::Command::new("sleep").arg("120").spawn().unwrap();
        Shared::new([process::id(), child.id()]).keeping(Logged("helper"))
    }

    #[test]
    fn waits(helper: &[u32; 2]) {
        fs::write("pids.new", format!("{} {}", helper[0], helper[1])).unwrap();
        fs::rename("pids.new", "pids").unwrap();
        hang();
    }
}
