//! Reads `/proc`. Where that is absent, it finds nothing.

use std::ffi::OsStr;
use std::fs;
use std::os::unix::ffi::OsStrExt;

use crate::execute::platform::types::{CargoCall, Process};

/// What `/proc` says of a process or thread.
pub(super) struct Stat {
    name: String,
    parent: u32,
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

pub(crate) fn process(id: u32) -> Option<Process> {
    let Stat { name, parent, started, .. } = Stat::read(&format!("/proc/{id}"))?;
    Some(Process { id, parent, started, name, program: fs::read_link(format!("/proc/{id}/exe")).ok() })
}

/// The id of every process, and that of its parent.
pub(crate) fn parents() -> Vec<(u32, u32)> {
    let entries = fs::read_dir("/proc").into_iter().flatten().flatten();
    let ids = entries.filter_map(|entry| entry.file_name().to_str()?.parse::<u32>().ok());
    ids.filter_map(|id| Some((id, Stat::read(&format!("/proc/{id}"))?.parent))).collect()
}

pub(crate) fn cargo_call(id: u32) -> CargoCall {
    let line = fs::read(format!("/proc/{id}/cmdline")).unwrap_or_default();
    CargoCall {
        dir: fs::read_link(format!("/proc/{id}/cwd")).ok(),
        arguments: line.split(|byte| *byte == 0).map(|word| OsStr::from_bytes(word).to_owned()).collect(),
    }
}

pub(crate) fn is_debugged() -> bool {
    own_status("TracerPid:") != 0
}

/// The memory that this process has claimed, or 0 where the system does not say.
pub(crate) fn claimed_bytes() -> usize {
    own_status("VmData:").saturating_mul(1000)
}

fn own_status(field: &str) -> usize {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    status
        .lines()
        .find_map(|line| line.strip_prefix(field)?.split_whitespace().next()?.parse().ok())
        .unwrap_or(0)
}
