//! `init` on the sources of published crates, which cargo fetches.

use std::fs;
use std::path::Path;

use test_support::Project;

use crate::init::{init, plain, switch};

/// A copy of the crate, less its benchmarks' heavy dependencies.
fn fetch(name: &str, version: &str) -> Project {
    let fetcher = plain(
        "fetcher",
        &format!("[dependencies]\n{name} = {{ version = \"={version}\", default-features = false }}\n"),
    );
    fetcher.write("src/lib.rs", "");
    let metadata: serde_json::Value =
        serde_json::from_str(&fetcher.cargo(&["metadata", "--format-version=1"]).exits(0).stdout).unwrap();
    let package =
        metadata["packages"].as_array().unwrap().iter().find(|package| package["name"] == name).unwrap();
    let project = Project::empty();
    copy(Path::new(package["manifest_path"].as_str().unwrap()).parent().unwrap(), "", &project);
    let mut manifest: toml_edit::DocumentMut = project.read("Cargo.toml").parse().unwrap();
    if let Some(dependencies) = manifest.get_mut("dev-dependencies").and_then(|table| table.as_table_mut()) {
        dependencies.remove("criterion");
    }
    project.write("Cargo.toml", manifest.to_string()).pin_versions();
    project
}

fn copy(dir: &Path, prefix: &str, project: &Project) {
    for entry in fs::read_dir(dir).unwrap().map(Result::unwrap) {
        let name = format!("{prefix}{}", entry.file_name().display());
        if entry.path().is_dir() {
            copy(&entry.path(), &format!("{name}/"), project);
        } else {
            project.write(&name, fs::read(entry.path()).unwrap());
        }
    }
}

/// `old` is the file's text from before, which must stand unbroken in the new one.
fn converts(name: &str, version: &str, cargo_flags: &[&str], file: &str) {
    let project = fetch(name, version);
    let old = project.read(file);
    switch(&project, cargo_flags).says(&format!("converted {file}")).never_says("left  ");
    assert!(project.read(file).starts_with(&old));
    init(&project, &["--check"]).exits(0);
}

#[test]
fn semver() {
    converts("semver", "1.0.27", &[], "tests/test_version.rs");
}

#[test]
fn strsim() {
    converts("strsim", "0.11.1", &[], "tests/lib.rs");
}

#[test]
fn humantime() {
    converts("humantime", "2.3.0", &[], "src/lib.rs");
}

#[test]
fn indexmap() {
    converts("indexmap", "2.12.0", &["--lib", "--test=quick", "--test=tests"], "tests/quick.rs");
}
