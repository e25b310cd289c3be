//! Cargo's own configuration, by cargo's rules: its flags, its variables and the `.cargo/config.toml` files.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fmt, fs};

use toml::de::{DeTable, DeValue};

use super::cfg::{self, TRIPLE};
use crate::execute::platform::{self, CargoCall};
use crate::support::sync::forever;

/// How deep files may include each other. Cargo has refused a circle before we run.
const MOST_INCLUDES: usize = 16;

/// Its sources, in order of precedence.
#[derive(Default)]
pub(crate) struct CargoConfig(Vec<Source>);

struct Source {
    /// `None` stands for the variables.
    table: Option<DeValue<'static>>,
    /// The folder to which its programs are relative.
    base: PathBuf,
}

/// A program through which cargo starts test binaries. Cargo does not tell a binary that it did.
#[derive(Debug, PartialEq)]
pub(crate) struct Runner {
    pub(crate) program: PathBuf,
    pub(crate) arguments: Vec<String>,
}

impl CargoConfig {
    /// `package` is the package's folder.
    pub(crate) fn read(package: &Path) -> CargoConfig {
        // Cargo reads the files around the folder in which it was called, and runs us in the package's.
        let CargoCall { dir, arguments } =
            platform::starter().and_then(|starter| starter.cargo).unwrap_or_default();
        let dir = dir.unwrap_or_else(|| package.to_owned());
        let mut config = CargoConfig::default();
        for value in config_flags(&arguments).iter().rev() {
            match dir.join(value) {
                file if file.is_file() => config.add_file(&file, 0),
                _ => config.add_text(value, &dir, &dir, 0),
            }
        }
        config.0.push(Source { table: None, base: dir.clone() });
        let mut folders: Vec<PathBuf> = dir.ancestors().map(|dir| dir.join(".cargo")).collect();
        let home = env::var_os("CARGO_HOME").map(|home| dir.join(home));
        let home = home.or_else(|| Some(env::home_dir()?.join(".cargo")));
        folders.extend(home.filter(|home| !folders.contains(home)));
        for folder in folders {
            let mut files = ["config", "config.toml"].iter().map(|name| folder.join(name));
            files.find(|file| file.is_file()).inspect(|file| config.add_file(file, 0));
        }
        config
    }

    /// The words of a setting in each source that has it.
    pub(crate) fn lists(&self, keys: &[&str]) -> Vec<Vec<String>> {
        self.0.iter().filter_map(|source| source.words(keys)).collect()
    }

    /// That for this binary's platform.
    pub(crate) fn runner(&self) -> Option<Runner> {
        let by_cfg = |source: &Source| {
            let targets = source.table.as_ref()?.get("target")?.get_ref().as_table()?;
            let mut keys = targets.keys().map(|key| &**key.get_ref());
            keys.find_map(|key| source.runner(key).filter(|_| cfg::matches(key)))
        };
        self.0.iter().find_map(|source| source.runner(TRIPLE)).or_else(|| self.0.iter().find_map(by_cfg))
    }

    fn add_file(&mut self, file: &Path, depth: usize) {
        if let (Ok(text), Some(folder)) = (fs::read_to_string(file), file.parent()) {
            self.add_text(&text, folder, folder.parent().unwrap_or(folder), depth);
        }
    }

    /// Included files are relative to `folder`, and programs to `base`.
    fn add_text(&mut self, text: &str, folder: &Path, base: &Path, depth: usize) {
        let Ok(table) = DeTable::parse(forever(text.to_owned())) else { return };
        let table = DeValue::Table(table.into_inner());
        let included = table.get("include").and_then(|files| files.get_ref().as_array());
        let included = included.into_iter().flat_map(|files| files.iter().rev());
        let included: Vec<PathBuf> = included
            .filter_map(|file| {
                Some(folder.join(file.get_ref().get("path").unwrap_or(file).get_ref().as_str()?))
            })
            .collect();
        self.0.push(Source { table: Some(table), base: base.to_owned() });
        included.iter().filter(|_| depth < MOST_INCLUDES).for_each(|file| self.add_file(file, depth + 1));
    }
}

impl Source {
    fn words(&self, keys: &[&str]) -> Option<Vec<String>> {
        let split = |text: &str| text.split_whitespace().map(str::to_owned).collect();
        let Some(table) = &self.table else {
            let variable = format!("CARGO_{}", keys.join("_").replace(['-', '.'], "_").to_uppercase());
            return env::var(variable).ok().as_deref().map(split);
        };
        match keys.iter().try_fold(table, |table, key| Some(table.get(*key)?.get_ref()))? {
            DeValue::Array(items) => {
                items.iter().map(|item| item.get_ref().as_str().map(str::to_owned)).collect()
            }
            other => other.as_str().map(split),
        }
    }

    /// A program with a folder in its name is relative to the source, and any other is on the `PATH`.
    fn runner(&self, target: &str) -> Option<Runner> {
        let mut words = self.words(&["target", target, "runner"])?.into_iter();
        let program = words.next()?;
        let program =
            if program.contains(std::path::is_separator) { self.base.join(program) } else { program.into() };
        Some(Runner { program, arguments: words.collect() })
    }
}

impl Runner {
    pub(crate) fn command(&self, binary: &Path) -> Command {
        let mut command = Command::new(&self.program);
        command.args(&self.arguments).arg(binary);
        command
    }
}

impl fmt::Display for Runner {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.program.display())?;
        self.arguments.iter().try_for_each(|argument| write!(f, " {argument}"))
    }
}

/// The values of cargo's `--config`.
fn config_flags(arguments: &[OsString]) -> Vec<&str> {
    let mut words = arguments.iter().filter_map(|word| word.to_str()).take_while(|word| *word != "--");
    let mut values = Vec::new();
    while let Some(word) = words.next() {
        values.extend(if word == "--config" { words.next() } else { word.strip_prefix("--config=") });
    }
    values
}

#[cfg(test)]
mod tests {
    use super::*;

    fn runner(texts: &[&str]) -> Option<Runner> {
        let mut config = CargoConfig::default();
        for text in texts {
            config.add_text(&text.replace("OURS", TRIPLE), Path::new("/top/.cargo"), Path::new("/top"), 0);
        }
        config.runner()
    }

    #[test]
    fn the_first_source_wins_and_other_targets_do_not_count() {
        let others = "target.other-triple.runner = 'no'\ntarget.'cfg(any())'.runner = 'no'";
        let by_cfg = "target.'cfg(all())'.runner = 'valgrind  -q'";
        assert_eq!(runner(&[others]), None);
        assert_eq!(
            runner(&[others, by_cfg, "target.'cfg(true)'.runner = 'no'"]).unwrap().to_string(),
            "valgrind -q"
        );
        assert_eq!(
            runner(&[by_cfg, "target.'OURS'.runner = ['tools/run', 'a b']", "target.'OURS'.runner = 'no'"]),
            Some(Runner { program: "/top/tools/run".into(), arguments: vec!["a b".into()] })
        );
    }
}
