//! Explains beforehand why `cargo test` is about to fail at a new file in `tests/`.

use std::{env, fs};

use crate::options::Settings;
use crate::options::flags::OURS;

/// Cargo runs unit tests first, so their binary says it: libtest itself only says "Unrecognized option".
pub(super) fn remark(settings: &Settings) -> Option<String> {
    let package = &settings.package;
    let is_ours = |argument: &String| {
        let name = argument.split('=').next().unwrap_or(argument);
        let short = name.strip_prefix('-').and_then(|letters| letters.chars().next());
        OURS.iter().any(|flag| {
            name.strip_prefix("--") == Some(flag.name) || (short.is_some() && short == flag.short)
        })
    };
    let mut arguments = env::args_os().skip(1).filter_map(|argument| argument.into_string().ok());
    let flag = arguments.find(is_ours).filter(|_| !package.integration)?;
    if fs::read_to_string(package.dir.join("Cargo.toml")).ok()?.replace(' ', "").contains("\nautotests=false")
    {
        return None;
    }
    let listed = package.test_targets();
    let entries = package.dir.join("tests").read_dir().ok()?.flatten().map(|entry| entry.path());
    let roots = entries.map(|path| if path.is_dir() { path.join("main.rs") } else { path });
    let roots = roots.filter(|path| path.is_file() && path.extension().is_some_and(|end| end == "rs"));
    let file = roots.filter(|path| listed.iter().all(|(_, known)| known != path)).min()?;
    Some(format!(
        "{} is on the default harness, which refuses `{flag}`; `cargo crosscheck init` switches it over",
        file.strip_prefix(&package.root).unwrap_or(&file).display()
    ))
}
