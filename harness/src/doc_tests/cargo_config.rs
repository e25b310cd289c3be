//! What cargo's variables and `.cargo/config.toml` files say about rustdoc.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use toml::de::{DeTable, DeValue};

/// The text of each file, the nearest first.
pub(super) struct CargoConfig(Vec<String>);

impl CargoConfig {
    pub(super) fn read(package: &Path) -> CargoConfig {
        let home =
            env::var_os("CARGO_HOME").map(PathBuf::from).or_else(|| Some(env::home_dir()?.join(".cargo")));
        let mut dirs: Vec<PathBuf> = package.ancestors().map(|dir| dir.join(".cargo")).collect();
        dirs.extend(home.filter(|home| !dirs.contains(home)));
        let read = |dir: &PathBuf| {
            ["config", "config.toml"].iter().find_map(|name| fs::read_to_string(dir.join(name)).ok())
        };
        CargoConfig(dirs.iter().filter_map(read).collect())
    }

    /// The program, if the user named one.
    pub(super) fn rustdoc(&self) -> Option<PathBuf> {
        let configured = || Some(self.lists(&["build", "rustdoc"]).first()?.join(" ").into());
        env::var_os("RUSTDOC").or_else(configured).map(PathBuf::from)
    }

    /// The user's own flags, and the runner of another platform's programs.
    pub(super) fn arguments(&self, rustdoc: &Path, platform: Option<&str>) -> Vec<String> {
        let mut arguments = if let Ok(encoded) = env::var("CARGO_ENCODED_RUSTDOCFLAGS") {
            encoded.split('\x1f').filter(|flag| !flag.is_empty()).map(str::to_owned).collect()
        } else if let Ok(flags) = env::var("RUSTDOCFLAGS") {
            words(&flags)
        } else {
            let asked = self.0.iter().any(|text| text.contains("rustdocflags"));
            let platform = platform.map(str::to_owned).or_else(|| asked.then(|| host(rustdoc))?);
            let own = platform.map(|platform| self.lists(&["target", &platform, "rustdocflags"]));
            let lists =
                own.filter(|own| !own.is_empty()).unwrap_or_else(|| self.lists(&["build", "rustdocflags"]));
            lists.into_iter().rev().flatten().collect()
        };
        let runner =
            platform.and_then(|platform| self.lists(&["target", platform, "runner"]).into_iter().next());
        for (at, word) in runner.iter().flatten().enumerate() {
            arguments.push(format!("--test-runtool{}={word}", if at == 0 { "" } else { "-arg" }));
        }
        arguments
    }

    /// The setting's words in its variable and in each file that has it.
    fn lists(&self, keys: &[&str]) -> Vec<Vec<String>> {
        let variable = format!("CARGO_{}", keys.join("_").replace(['-', '.'], "_").to_uppercase());
        let in_file = |text: &String| {
            let file = DeValue::Table(DeTable::parse(text).ok()?.into_inner());
            match keys.iter().try_fold(&file, |table, key| Some(table.get(*key)?.get_ref()))? {
                DeValue::Array(items) => {
                    items.iter().map(|item| item.get_ref().as_str().map(str::to_owned)).collect()
                }
                other => other.as_str().map(words),
            }
        };
        env::var(variable)
            .ok()
            .map(|text| words(&text))
            .into_iter()
            .chain(self.0.iter().filter_map(in_file))
            .collect()
    }
}

fn words(text: &str) -> Vec<String> {
    text.split_whitespace().map(str::to_owned).collect()
}

fn host(rustdoc: &Path) -> Option<String> {
    let version = String::from_utf8(Command::new(rustdoc).arg("-vV").output().ok()?.stdout).ok()?;
    version.lines().find_map(|line| line.strip_prefix("host: ")).map(str::to_owned)
}
