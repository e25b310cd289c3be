//! A *child* is a copy of the test binary that a case starts with a filter, as rusty-fork and proptest do.
//!
//! Its parent judges it as libtest's process would be judged, so it runs its test in its own process, lets
//! it exit, and is not narrowed or recorded by the variables that it inherits. This module is how the run
//! tells it so.

use std::env;
use std::ffi::OsStr;
use std::sync::{Mutex, MutexGuard};

use serde_json::{Map, Value, json};

use super::flags::{self, Takes};
use super::{Ignored, Settings, Write};
use crate::sync::lock;

const RUN: &str = "CROSSCHECK_INTERNAL_RUN";
const CASE: &str = "CROSSCHECK_INTERNAL_CASE";
/// rusty-fork sets this in its children.
const FORKED: &str = "RUSTY_FORK_OCCURS";

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Child {
    /// It runs the very case that started it.
    SameCase,
    OtherTest,
}

/// What a child knows of the run that it belongs to.
pub(super) struct Parent(Value);

impl Parent {
    /// `None` unless a run of this same binary started this process.
    pub(super) fn find() -> Option<Parent> {
        let run = read(RUN)?;
        (run["binary"].as_str()? == binary()?).then_some(Parent(run))
    }

    /// Our variables that were already set for the parent, with their values.
    pub(super) fn variables(&self) -> Map<String, Value> {
        self.0["variables"].as_object().cloned().unwrap_or_default()
    }

    /// A child's scratch folder lies inside its parent's, which is removed however the child ends.
    pub(super) fn scratch_key(&self) -> String {
        format!("{}/child-{}", self.0["scratch"].as_str().unwrap_or_default(), std::process::id())
    }

    /// Turns the settings of a run into those of a child. `has_salt` says that it was given its own.
    pub(super) fn adapt(&self, settings: &mut Settings, has_salt: bool) {
        let mut salt = self.0["salt"].as_str().map(str::to_owned);
        let mut same_case = env::var_os(FORKED).is_some();
        let case = read(CASE).and_then(|case| serde_json::from_value::<[String; 3]>(case).ok());
        if let (Some([test, id, own_salt]), [name]) = (case, &settings.filter.names[..]) {
            let (stem, target) = id.split_once('@').unwrap_or((&id, ""));
            if [&test, stem, &id].contains(&&**name) {
                let device = settings.config.targets.iter().find(|it| it.standalone && it.name == target);
                settings.filter.standalone = device.map(|device| device.name.clone());
                (settings.filter.names, settings.filter.exact) = (vec![id], true);
                (salt, same_case) = (Some(own_salt), true);
            }
        }
        if same_case {
            settings.filter.ignored = Ignored::Include;
        }
        if let Some(salt) = salt.filter(|_| !has_salt) {
            (settings.salt, settings.salt_source) = (salt, super::SaltSource::Given);
        }
        if settings.write == Write::Nothing {
            settings.write = match serde_json::from_value::<Vec<String>>(self.0["write"].clone()) {
                Ok(kinds) if kinds.is_empty() => Write::All,
                Ok(kinds) => Write::Kinds(kinds),
                Err(_) => Write::Nothing,
            };
        }
        settings.child = Some(if same_case { Child::SameCase } else { Child::OtherTest });
        (settings.long, settings.in_process, settings.nextest) = (true, true, None);
    }
}

/// Prepares the environment that children will inherit. Call it before any case runs.
pub(crate) fn announce_run(settings: &Settings) {
    let names = flags::OURS.iter().map(|flag| flags::variable(flag.name));
    let variables: Map<String, Value> =
        names.filter_map(|name| Some((name.clone(), env::var(name).ok()?.into()))).collect();
    let write = match &settings.write {
        Write::Nothing => None,
        Write::Kinds(kinds) => Some(&kinds[..]),
        Write::All => Some(&[][..]),
    };
    let (scratch, salt) = (&settings.scratch.key, &settings.salt);
    let run =
        json!({"binary": binary(), "scratch": scratch, "salt": salt, "write": write, "variables": variables});
    set(RUN, run.to_string());
    teach_rusty_fork();
}

/// rusty-fork passes its process's flags on, and refuses one that neither it nor a variable describes.
fn teach_rusty_fork() {
    let arguments: Vec<String> =
        env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    if !arguments.iter().any(|word| word.starts_with('-')) {
        return;
    }
    let variable = |name: &str| format!("RUSTY_FORK_FLAG_{}", name.to_uppercase().replace('-', "_"));
    // `-w` and `-W` share a variable. The kinds after `-w` are dropped as filters, unless they touch it.
    let kind_touches = arguments.iter().any(|word| word.len() > 2 && word.starts_with("-w"));
    for flag in flags::OURS.iter().chain(flags::LIBTEST.iter().filter(|flag| flag.name == "no-capture")) {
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
            set(
                &variable(&short.to_string()),
                how(has_value || (flag.name.starts_with("write") && kind_touches)),
            );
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
    set(CASE, json!([test, id, salt]).to_string());
    announced
}

impl Drop for AnnouncedCase {
    fn drop(&mut self) {
        set(CASE, "");
    }
}

fn set(name: &str, value: impl AsRef<OsStr>) {
    // SAFETY: `std` locks the environment for all Rust code. Only C code on another thread could race, and
    // no case runs beside this call, except with `--in-process`, where tests share that risk as under libtest.
    unsafe { env::set_var(name, value) };
}

fn read(variable: &str) -> Option<Value> {
    env::var(variable).ok()?.parse().ok()
}

fn binary() -> Option<String> {
    Some(env::current_exe().ok()?.to_string_lossy().into_owned())
}
