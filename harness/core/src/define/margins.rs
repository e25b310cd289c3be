//! Gathers a running case's margins for `--margins`. An assertion is a plain function, and has no other way to its case.

use std::collections::BTreeMap;
use std::panic::Location;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, ThreadId};

use super::context::CaseContext;
use crate::protocol::event::Place;
use crate::protocol::margin::{Allowance, Margin, Worst};
use crate::support::sync::lock;

type Lines = BTreeMap<(&'static str, u32), Worst<()>>;

static IS_ON: AtomicBool = AtomicBool::new(false);
/// By the thread of each running case.
static RUNNING: Mutex<Vec<(ThreadId, Lines)>> = Mutex::new(Vec::new());

pub(crate) fn switch_on() {
    IS_ON.store(true, Ordering::Relaxed);
}

pub(crate) fn is_on() -> bool {
    IS_ON.load(Ordering::Relaxed)
}

/// Runs a case on this thread, and attaches what it records.
pub(crate) fn gather<T>(context: &CaseContext, case: impl FnOnce() -> T) -> T {
    if !is_on() {
        return case();
    }
    let own = thread::current().id();
    lock(&RUNNING).push((own, Lines::new()));
    let ended = case();
    for (_, lines) in lock(&RUNNING).extract_if(.., |(thread, _)| *thread == own) {
        lines.values().flat_map(|worst| &worst.0).for_each(|(margin, ())| context.attach(margin));
    }
    ended
}

/// Says that the comparison at the caller's line took this share of its allowance.
#[track_caller]
pub(crate) fn record(allowance: Allowance, share: f64) {
    if !is_on() || allowance.is_exact() {
        return;
    }
    let (file, line) = (Location::caller().file(), Location::caller().line());
    let (own, mut running) = (thread::current().id(), lock(&RUNNING));
    // Another thread can only be that of a case's own making if no other case runs.
    let is_alone = running.len() == 1;
    if let Some((_, lines)) = running.iter_mut().find(|(thread, _)| is_alone || *thread == own) {
        let margin = Margin { place: Place { file: file.into(), line }, allowance, share };
        lines.entry((file, line)).or_default().add(margin, ());
    }
}
