//! A program for Windows that stands in for cargo: see `relay.rs`.

use std::io::{self, Write};
use std::os::windows::io::{AsRawHandle, RawHandle};
use std::path::PathBuf;
use std::time::Duration;
use std::{env, fs, process, thread};

#[link(name = "kernelbase", kind = "raw-dylib")]
unsafe extern "system" {
    safe fn CompareObjectHandles(one: RawHandle, other: RawHandle) -> i32;
}

fn main() -> io::Result<()> {
    let folder = PathBuf::from(env::var_os("RELAY_FOLDER").expect("the relay sets this"));
    let mut call: String = env::args().skip(1).map(|argument| format!("argument {argument}\0")).collect();
    let variables = env::vars().filter(|(name, _)| name.starts_with("CROSSCHECK_"));
    call.extend(variables.map(|(name, value)| format!("variable {name}={value}\0")));
    if CompareObjectHandles(io::stdout().as_raw_handle(), io::stderr().as_raw_handle()) != 0 {
        call += "one stream\0";
    }
    fs::write(folder.join("call.part"), call)?;
    fs::rename(folder.join("call.part"), folder.join("call"))?;
    // The folder goes if the test fails.
    while !folder.join("status").exists() && folder.exists() {
        thread::sleep(Duration::from_millis(10));
    }
    let status = fs::read_to_string(folder.join("status"))?;
    fs::remove_file(folder.join("status"))?;
    io::stdout().write_all(&fs::read(folder.join("stdout"))?)?;
    io::stderr().write_all(&fs::read(folder.join("stderr"))?)?;
    process::exit(status.parse().expect("a number"))
}
