//! Finds the jobs in a project's CI that test on a platform where the harness has limits.

use std::fs;
use std::path::{Path, PathBuf};

use crate::cargo::workspace::Workspace;

/// Where projects describe their CI, and the commands that it runs.
const FILES: [&str; 15] = [
    ".appveyor.yml",
    ".circleci/config.yml",
    ".cirrus.yml",
    ".drone.yml",
    ".gitlab-ci.yml",
    ".travis.yml",
    ".woodpecker.yml",
    "Jenkinsfile",
    "Justfile",
    "Makefile",
    "Makefile.toml",
    "appveyor.yml",
    "azure-pipelines.yml",
    "bitbucket-pipelines.yml",
    "justfile",
];
const FOLDERS: [&str; 6] =
    [".buildkite", ".ci", ".forgejo/workflows", ".github/workflows", ".woodpecker", "ci"];

const MIRI: &str = "tests under Miri need `MIRIFLAGS=-Zmiri-disable-isolation` with Crosscheck, which has not itself \
                    been tested there";
const WASI: &str = "tests on WASI need a runner that gives them the workspace's folder, as `wasmtime --dir` does. The \
                    first panic ends the run there";
const BARE_WASM: &str = "Crosscheck runs no tests on this target, and `wasm-bindgen-test` needs the default harness. \
                         Keep those in a test target of their own, and convert the others with `--lib` and `--test`";

/// One for each such platform, at the first line that names it.
pub(super) fn warnings(workspace: &Workspace) -> Vec<String> {
    let mut found: Vec<(&str, String)> = Vec::new();
    for file in files(&workspace.root) {
        for (index, line) in fs::read_to_string(&file).unwrap_or_default().lines().enumerate() {
            for limit in limits(line) {
                if found.iter().all(|(known, _)| *known != limit) {
                    found.push((limit, format!("{}:{}", workspace.short(&file), index + 1)));
                }
            }
        }
    }
    found.into_iter().map(|(limit, place)| format!("{place}: {limit}")).collect()
}

/// Those of the workspace, and of the repository around it.
fn files(root: &Path) -> Vec<PathBuf> {
    let repository = root.ancestors().find(|folder| folder.join(".git").exists()).filter(|top| *top != root);
    let mut files = Vec::new();
    for top in [root].into_iter().chain(repository) {
        files.extend(FILES.map(|file| top.join(file)));
        let entries = FOLDERS.iter().flat_map(|folder| fs::read_dir(top.join(folder))).flatten().flatten();
        files.extend(entries.map(|entry| entry.path()));
    }
    files.retain(|file| file.is_file());
    files.sort();
    files
}

fn limits(line: &str) -> impl Iterator<Item = &'static str> {
    let code = line.split('#').next().unwrap_or(line);
    let words: Vec<&str> = code.split(|letter: char| !letter.is_alphanumeric() && letter != '-').collect();
    // Many projects only build for the web, which the harness takes no part in.
    let tests_bare_wasm = words.contains(&"wasm-bindgen-test-runner")
        || (words.contains(&"test")
            && words.iter().any(|word| ["wasm-pack", "wasm32-unknown-unknown"].contains(word)));
    let names_wasi = words.iter().any(|word| word.starts_with("wasm32-wasi"));
    let named = [(words.contains(&"miri"), MIRI), (names_wasi, WASI), (tests_bare_wasm, BARE_WASM)];
    named.into_iter().filter_map(|(is_named, limit)| is_named.then_some(limit))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_line_that_names_the_platform_counts() {
        for (line, expected) in [
            ("- run: cargo +nightly miri test", &[MIRI][..]),
            ("target: [x86_64-pc-windows-msvc, wasm32-wasip1]", &[WASI]),
            ("wasm-pack test --node", &[BARE_WASM]),
            ("cargo build --target wasm32-unknown-unknown", &[]),
            ("cargo test -p admiring # not under miri", &[]),
        ] {
            assert_eq!(Vec::from_iter(limits(line)), expected, "{line}");
        }
    }
}
