//! Finds the cargo or nextest among the ancestors of this process.

use std::path::Path;
use std::{env, iter};

use super::types::{CargoCall, Process};

/// A target runner may stand between cargo and this binary, and again before a worker.
const MOST_BETWEEN: usize = 6;

/// The cargo or nextest that started this binary, or else the process that did.
pub(crate) struct Starter {
    /// No other process has it, then or later.
    pub(crate) name: String,
    pub(crate) cargo: Option<CargoCall>,
}

pub(super) fn find(
    parent: u32,
    process: fn(u32) -> Option<Process>,
    call_of: fn(u32) -> CargoCall,
) -> Starter {
    let own = env::current_exe().ok();
    // Windows keeps the id of a parent that has ended, which a later process may have by now.
    let parent_of = |child: &Process| process(child.parent).filter(|parent| parent.started <= child.started);
    let ancestors = iter::successors(process(parent), parent_of).take(MOST_BETWEEN);
    let mut others = ancestors.filter(|ancestor| ancestor.program != own).peekable();
    let nearest = others.peek().map_or(parent.to_string(), name_of);
    // Above another test, or a program under `cargo run`, cargo is running that and not this binary.
    let cargo = others
        .take_while(|ancestor| !ancestor.program.as_deref().is_some_and(is_built_by_cargo))
        .find(|ancestor| ["cargo", "cargo-nextest"].contains(&&*ancestor.name));
    match cargo {
        Some(cargo) => Starter { name: name_of(&cargo), cargo: Some(call_of(cargo.id)) },
        None => Starter { name: nearest, cargo: None },
    }
}

pub(super) fn has_ended(name: &str, process: fn(u32) -> Option<Process>) -> bool {
    let id = name.strip_prefix("process-").and_then(|rest| rest.split('-').next()?.parse().ok());
    id.is_some_and(|id| process(id).is_none_or(|process| name_of(&process) != name))
}

/// With its start time, since an id alone is used again.
fn name_of(process: &Process) -> String {
    format!("process-{}-{}", process.id, process.started)
}

fn is_built_by_cargo(program: &Path) -> bool {
    program.ancestors().skip(1).take(2).any(|folder| folder.join(".fingerprint").is_dir())
}
