//! What started this process, and what it runs under.

use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::{env, fs, io, iter};

/// What `/proc` says of a process or thread.
pub(super) struct Stat {
    name: String,
    pub(super) parent: u32,
    pub(super) is_exiting: bool,
    started: u64,
}

impl Stat {
    pub(super) fn read(folder: &str) -> Option<Stat> {
        const EXITING: u64 = 4;
        let bytes = fs::read(format!("{folder}/stat")).ok()?;
        let text = String::from_utf8_lossy(&bytes);
        let (name, fields) = text.split_once('(')?.1.rsplit_once(')')?;
        let number = |place| fields.split_whitespace().nth(place)?.parse::<u64>().ok();
        Some(Stat {
            name: name.to_owned(),
            parent: number(1)? as u32,
            is_exiting: number(6)? & EXITING != 0,
            started: number(19)?,
        })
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

/// The cargo or nextest that started this binary, or else the process that did.
pub(crate) struct Starter {
    /// No other process has it, then or later.
    pub(crate) name: String,
    pub(crate) cargo: Option<CargoCall>,
}

/// How cargo or nextest was called.
pub(crate) struct CargoCall {
    pub(crate) dir: PathBuf,
    pub(crate) arguments: Vec<OsString>,
}

pub(crate) fn starter() -> Option<Starter> {
    /// A target runner may stand between cargo and this binary, and again before a worker.
    const MOST_BETWEEN: usize = 6;
    let (own, parent) = (env::current_exe().ok(), std::os::unix::process::parent_id());
    let program = |process: u32| fs::read_link(format!("/proc/{process}/exe")).ok();
    let with_stat = |process: u32| Some((process, Stat::read(&format!("/proc/{process}"))?));
    let ancestors = iter::successors(with_stat(parent), |(_, stat)| with_stat(stat.parent));
    let mut others = ancestors.take(MOST_BETWEEN).filter(|(process, _)| program(*process) != own).peekable();
    let nearest = others.peek().map_or(parent.to_string(), |(process, stat)| name_of(*process, stat));
    // Above another test, or a program under `cargo run`, cargo is running that and not this binary.
    let cargo = others
        .take_while(|(process, _)| !program(*process).is_some_and(|program| is_built_by_cargo(&program)))
        .find(|(_, stat)| ["cargo", "cargo-nextest"].contains(&&*stat.name));
    let Some((process, stat)) = cargo else { return Some(Starter { name: nearest, cargo: None }) };
    let line = fs::read(format!("/proc/{process}/cmdline")).ok()?;
    let call = CargoCall {
        dir: fs::read_link(format!("/proc/{process}/cwd")).ok()?,
        arguments: line.split(|byte| *byte == 0).map(|word| OsStr::from_bytes(word).to_owned()).collect(),
    };
    Some(Starter { name: name_of(process, &stat), cargo: Some(call) })
}

/// Whether this is the name of a [`Starter`], and that is gone.
pub(crate) fn has_ended(name: &str) -> bool {
    let Some(process) = name.strip_prefix("process-").and_then(|rest| rest.split('-').next()?.parse().ok())
    else {
        return false;
    };
    Stat::read(&format!("/proc/{process}")).is_none_or(|stat| name_of(process, &stat) != name)
}

/// With its start time, since an id alone is used again.
fn name_of(process: u32, stat: &Stat) -> String {
    format!("process-{process}-{}", stat.started)
}

fn is_built_by_cargo(program: &Path) -> bool {
    program.ancestors().skip(1).take(2).any(|folder| folder.join(".fingerprint").is_dir())
}
