//! A *child* is a copy of the test binary that a case starts with a filter, as rusty-fork and proptest do.
//!
//! Its parent judges it as libtest's process would be judged, so it runs its test in its own process, lets
//! it exit, and is not narrowed or recorded by the variables that it inherits. This module is how the run
//! tells it so.

use std::collections::BTreeMap;
use std::env;
use std::ffi::OsStr;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard};

use crosscheck_common::json::{FromJson, ToJson};
use crosscheck_common::json_struct;

use super::flags::Flags;
use super::run::{Child, Run};
use crate::protocol::flags::{self, Takes};
use crate::support::sync::lock;

const RUN: &str = "CROSSCHECK_INTERNAL_RUN";
const CASE: &str = "CROSSCHECK_INTERNAL_CASE";
/// rusty-fork sets this in its children.
const FORKED: &str = "RUSTY_FORK_OCCURS";

/// What a child knows of the run that it belongs to.
pub(super) struct Parent {
    binary: PathBuf,
    scratch: String,
    pub(super) salt: String,
    /// Our variables that were already set for the parent, with their values.
    pub(super) variables: BTreeMap<String, String>,
}
json_struct!(Parent { binary, scratch, salt, variables });

/// The case that started this process to run itself again.
pub(super) struct RepeatedCase {
    test: String,
    pub(super) id: String,
    pub(super) salt: String,
}
json_struct!(RepeatedCase { test, id, salt });

impl Parent {
    /// `None` unless a run of this same binary started this process.
    pub(super) fn find() -> Option<Parent> {
        read::<Parent>(RUN).filter(|parent| env::current_exe().is_ok_and(|own| own == parent.binary))
    }

    /// A child's scratch folder lies inside its parent's, which is removed however the child ends.
    pub(super) fn scratch_key(&self) -> String {
        format!("{}/child-{}", self.scratch, crosscheck_common::system::process_id())
    }

    /// What this child is to run, given its filters.
    pub(super) fn task(&self, filters: &[String]) -> (Child, Option<RepeatedCase>) {
        let case = read::<RepeatedCase>(CASE).filter(|RepeatedCase { test, id, .. }| {
            matches!(filters, [name] if name == test || name == id || id.split('@').next() == Some(name))
        });
        let is_same = case.is_some() || env::var_os(FORKED).is_some();
        (if is_same { Child::SameCase } else { Child::OtherTest }, case)
    }
}

/// Prepares the environment that children will inherit. Call it before any case runs.
pub(crate) fn announce_run(flags: &Flags, run: &Run, salt: &str) {
    let names = flags.ours().map(|flag| flags::variable(flag.name));
    let parent = Parent {
        binary: env::current_exe().unwrap_or_default(),
        scratch: run.scratch.key.clone(),
        salt: salt.to_owned(),
        variables: names.filter_map(|name| Some((name.clone(), env::var(name).ok()?))).collect(),
    };
    set(RUN, parent.to_json());
    teach_rusty_fork(flags);
}

/// rusty-fork passes its process's flags on, and refuses one that neither it nor a variable describes.
fn teach_rusty_fork(flags: &Flags) {
    let arguments: Vec<String> =
        env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    if !arguments.iter().any(|word| word.starts_with('-')) {
        return;
    }
    let variable = |name: &str| format!("RUSTY_FORK_FLAG_{}", name.to_uppercase().replace('-', "_"));
    for flag in flags.ours().chain(flags::LIBTEST.iter().filter(|flag| flag.name == "no-capture")) {
        let has_value = matches!(flag.takes, Takes::One(_));
        let how = |has_value: bool| if has_value { "drop-arg" } else { "drop" };
        if arguments
            .iter()
            .any(|word| word.strip_prefix("--").is_some_and(|word| word.starts_with(flag.name)))
        {
            set(&variable(flag.name), how(has_value));
        }
        let is_given = |short: &char| {
            arguments
                .iter()
                .any(|word| word.starts_with('-') && !word.starts_with("--") && word.contains(*short))
        };
        if let Some(short) = flag.short.filter(is_given) {
            // `-w` and `-W` share a variable. The values after `-w` are dropped as filters, unless they touch it.
            let touched = |word: &String| {
                word.len() > 2 && word.starts_with(&format!("-{}", short.to_ascii_lowercase()))
            };
            let has_value = has_value || (short.is_alphabetic() && arguments.iter().any(touched));
            set(&variable(&short.to_string()), how(has_value));
        }
    }
}

/// While it lives, a child that is given the test's path runs this one case of it.
pub(crate) struct AnnouncedCase {
    _turn: MutexGuard<'static, ()>,
}

/// Cases that share a process share its environment, so they take turns.
pub(crate) fn announce_case(test: &str, id: &str, salt: &str) -> AnnouncedCase {
    static TURN: Mutex<()> = Mutex::new(());
    let announced = AnnouncedCase { _turn: lock(&TURN) };
    set(CASE, RepeatedCase { test: test.into(), id: id.into(), salt: salt.into() }.to_json());
    announced
}

impl Drop for AnnouncedCase {
    fn drop(&mut self) {
        set(CASE, "");
    }
}

/// Sets a variable for children.
pub(crate) fn set(name: &str, value: impl AsRef<OsStr>) {
    // SAFETY: `std` locks the environment for all Rust code. Only C code on another thread could race, and
    // no case runs beside this call, except with `--in-process`, where tests share that risk as under libtest.
    unsafe { env::set_var(name, value) };
}

/// The value of a variable that [`set`] gave JSON.
pub(crate) fn read<T: FromJson>(variable: &str) -> Option<T> {
    T::from_json(&env::var(variable).ok()?).ok()
}
