//! What started this process, and what it runs under.

use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;
use std::{env, fs, io, iter};

/// What `/proc` says of a process or thread.
pub(super) struct Stat {
    name: String,
    pub(super) parent: u32,
    pub(super) is_exiting: bool,
}

impl Stat {
    pub(super) fn read(folder: &str) -> Option<Stat> {
        const EXITING: u64 = 4;
        let bytes = fs::read(format!("{folder}/stat")).ok()?;
        let text = String::from_utf8_lossy(&bytes);
        let (name, fields) = text.split_once('(')?.1.rsplit_once(')')?;
        let number = |place| fields.split_whitespace().nth(place)?.parse::<u64>().ok();
        Some(Stat { name: name.to_owned(), parent: number(1)? as u32, is_exiting: number(6)? & EXITING != 0 })
    }
}

pub(crate) fn is_debugged() -> bool {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    status.lines().find_map(|line| line.strip_prefix("TracerPid:")).is_some_and(|tracer| tracer.trim() != "0")
}

/// Whether a program such as valgrind or qemu runs this one's code, and so would not see a child's.
pub(crate) fn is_emulated() -> bool {
    // They answer for the first link with our binary, and leave the second to the kernel, which names them.
    let links = ["/proc/self/exe", "/proc/thread-self/exe"].map(fs::read_link);
    matches!(links, [Ok(claimed), Ok(real)] if claimed != real)
}

/// A path by which another process can start this one's binary.
pub(crate) fn own_binary() -> io::Result<PathBuf> {
    let binary = env::current_exe()?;
    // This link still leads to it after a rebuild has replaced the file.
    Ok(if binary.exists() { binary } else { format!("/proc/{}/exe", std::process::id()).into() })
}

/// How cargo or nextest was called.
pub(crate) struct CargoProcess {
    pub(crate) dir: PathBuf,
    pub(crate) arguments: Vec<OsString>,
}

/// The one that started this process, perhaps through a few others.
pub(crate) fn cargo_process() -> Option<CargoProcess> {
    let with_stat = |process: u32| Some((process, Stat::read(&format!("/proc/{process}"))?));
    let ancestors =
        iter::successors(with_stat(std::os::unix::process::parent_id()), |(_, stat)| with_stat(stat.parent));
    let (cargo, _) = ancestors.take(4).find(|(_, stat)| ["cargo", "cargo-nextest"].contains(&&*stat.name))?;
    let line = fs::read(format!("/proc/{cargo}/cmdline")).ok()?;
    Some(CargoProcess {
        dir: fs::read_link(format!("/proc/{cargo}/cwd")).ok()?,
        arguments: line.split(|byte| *byte == 0).map(|word| OsStr::from_bytes(word).to_owned()).collect(),
    })
}
