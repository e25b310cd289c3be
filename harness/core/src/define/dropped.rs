//! A failing test for each one that is written in the crate, and that Rust dropped under `harness = false`.

use std::collections::BTreeMap;

use super::registry::{self, Entry, TestDef, Written};
use super::suite::is_within;
use super::test::Test;

pub(crate) fn tests() -> Vec<Test> {
    let lists = registry::entries().filter_map(|entry| match entry {
        Entry::Written(tests) => Some(*tests),
        _ => None,
    });
    let mut written: Vec<&Written> = lists.flatten().collect();
    if written.is_empty() {
        return Vec::new();
    }
    written.sort();
    written.dedup_by_key(|(path, ..)| *path);
    let registered = registry::entries().filter_map(|entry| match entry {
        Entry::Test(def) => Some((Test::path_of(def).replace("r#", ""), def)),
        _ => None,
    });
    let registered: BTreeMap<String, &TestDef> = registered.collect();
    written.into_iter().filter(|written| !is_among(written, &registered)).map(failing).collect()
}

/// A macro may make a module of the function's name, or give its tests other names.
fn is_among((path, _, file, first, last): &Written, registered: &BTreeMap<String, &TestDef>) -> bool {
    let (path, name) = (path.replace("r#", ""), file.rsplit(['/', '\\']).next().unwrap_or(file));
    let mut below = registered.range(path.clone()..).take_while(|(known, _)| known.starts_with(&path));
    below.any(|(known, _)| is_within(known, &path))
        || registered.values().any(|def| (first..=last).contains(&&def.line) && def.file.ends_with(name))
}

fn failing(&(path, attribute, file, line, _): &Written) -> Test {
    let message = format!(
        "this test did not run: `#[{attribute}]` at {file}:{line} comes down to the built-in `#[test]`, \
         which Rust drops under `harness = false`\n  help: `cargo crosscheck init` makes it run"
    );
    Test::without_code(path.to_owned(), file, line, Box::new(move |case| case.fail_later(&message)))
}
