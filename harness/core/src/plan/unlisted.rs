//! Explains beforehand why `cargo test` is about to fail at a new file in `tests/`.

use crate::settings::stages::PlanSettings;

/// Cargo runs unit tests first, so their binary says it: libtest itself only says "Unrecognized option".
pub(super) fn remark(settings: &PlanSettings) -> Option<String> {
    let package = &settings.package;
    let flag =
        settings.own_flag.as_ref().filter(|_| !package.integration && package.manifest().finds_tests())?;
    let listed = package.manifest().targets();
    let entries = package.dir.join("tests").read_dir().ok()?.flatten().map(|entry| entry.path());
    let roots = entries.map(|path| if path.is_dir() { path.join("main.rs") } else { path });
    let roots = roots.filter(|path| path.is_file() && path.extension().is_some_and(|end| end == "rs"));
    let file = roots.filter(|path| listed.iter().all(|known| known.source != *path)).min()?;
    Some(format!(
        "{} is on the default harness, which refuses `{flag}`; `cargo crosscheck init` switches it over",
        file.strip_prefix(&package.root).unwrap_or(&file).display()
    ))
}
