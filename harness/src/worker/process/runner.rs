//! Finds cargo's target runner, by cargo's rules. Cargo does not tell a test binary that it used one.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fmt, fs};

use toml::de::{DeTable, DeValue};

use super::system::{self, CargoProcess};

/// The build script gives both. Each line of the second is `name` or `name="value"`.
const TRIPLE: &str = env!("CROSSCHECK_TARGET_TRIPLE");
const CFG: &str = include_str!(concat!(env!("OUT_DIR"), "/cfg.txt"));

/// How deep files may include each other. Cargo has refused a circle before we run.
const MOST_INCLUDES: usize = 16;

#[derive(Debug, PartialEq)]
pub(super) struct Runner {
    program: PathBuf,
    arguments: Vec<String>,
}

impl Runner {
    /// `None` also where cargo did not start this process. `package` is the package's folder.
    pub(super) fn find(package: &Path) -> Option<Runner> {
        env::var_os("CARGO")?;
        // Cargo reads the files around the folder in which it was called, and runs us in the package's.
        let CargoProcess { dir, arguments } = system::cargo_process()
            .unwrap_or_else(|| CargoProcess { dir: package.to_owned(), arguments: Vec::new() });
        let mut search = Search::default();
        for value in config_flags(&arguments).iter().rev() {
            match dir.join(value) {
                file if file.is_file() => search.read_file(&file, 0),
                _ => search.read_text(value, &dir, &dir, 0),
            }
        }
        let variable = format!("CARGO_TARGET_{}_RUNNER", TRIPLE.to_uppercase().replace(['-', '.'], "_"));
        if let Ok(words) = env::var(variable) {
            search.by_triple = search.by_triple.or(Runner::new(words.split_whitespace(), &dir));
        }
        let home = env::var_os("CARGO_HOME")
            .map(|home| dir.join(home))
            .or_else(|| Some(env::home_dir()?.join(".cargo")));
        for folder in dir.ancestors().map(|dir| dir.join(".cargo")).chain(home) {
            if let Some(file) =
                ["config", "config.toml"].iter().map(|name| folder.join(name)).find(|file| file.is_file())
            {
                search.read_file(&file, 0);
            }
        }
        search.by_triple.or(search.by_cfg)
    }

    /// A program with a folder in its name is relative to `base`, and any other is on the `PATH`.
    fn new<'a>(mut words: impl Iterator<Item = &'a str>, base: &Path) -> Option<Runner> {
        let program = words.next()?;
        let program =
            if program.contains(std::path::is_separator) { base.join(program) } else { program.into() };
        Some(Runner { program, arguments: words.map(str::to_owned).collect() })
    }

    pub(super) fn command(&self, binary: &Path) -> Command {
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

/// The first runner of each kind, from sources that are read in order of precedence.
#[derive(Default)]
struct Search {
    by_triple: Option<Runner>,
    by_cfg: Option<Runner>,
}

impl Search {
    fn read_file(&mut self, file: &Path, depth: usize) {
        if let (Ok(text), Some(folder)) = (fs::read_to_string(file), file.parent()) {
            self.read_text(&text, folder, folder.parent().unwrap_or(folder), depth);
        }
    }

    /// Included files are relative to `folder`, and programs to `base`.
    fn read_text(&mut self, text: &str, folder: &Path, base: &Path, depth: usize) {
        let Ok(config) = DeTable::parse(text) else { return };
        let entry = |key: &str| config.get_ref().get(key).map(|value| value.get_ref());
        for (key, target) in entry("target").and_then(DeValue::as_table).into_iter().flatten() {
            let runner = target.get_ref().get("runner").and_then(|runner| match runner.get_ref() {
                DeValue::Array(words) => {
                    Runner::new(words.iter().filter_map(|word| word.get_ref().as_str()), base)
                }
                words => Runner::new(words.as_str()?.split_whitespace(), base),
            });
            if key.get_ref() == TRIPLE {
                self.by_triple = self.by_triple.take().or(runner);
            } else if key.get_ref().starts_with("cfg(") && holds(&mut &key.get_ref()[..], CFG) == Some(true) {
                self.by_cfg = self.by_cfg.take().or(runner);
            }
        }
        let included = entry("include").and_then(DeValue::as_array).filter(|_| depth < MOST_INCLUDES);
        for file in included.into_iter().flat_map(|files| files.iter().rev()) {
            if let Some(path) = file.get_ref().get("path").unwrap_or(file).get_ref().as_str() {
                self.read_file(&folder.join(path), depth + 1);
            }
        }
    }
}

/// Reads one `cfg` expression from the start of `text`, and says whether it holds. `None` if it is malformed.
fn holds(text: &mut &str, cfg: &str) -> Option<bool> {
    fn take(text: &mut &str, sign: char) -> bool {
        text.trim_start().strip_prefix(sign).map(|rest| *text = rest).is_some()
    }
    let rest = text.trim_start();
    let (name, rest) =
        rest.split_at(rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len()));
    *text = rest;
    if name.is_empty() {
        return None;
    }
    if take(text, '=') {
        let (value, rest) = text.trim_start().strip_prefix('"')?.split_once('"')?;
        *text = rest;
        return Some(cfg.lines().any(|line| line == format!("{name}=\"{value}\"")));
    }
    if !take(text, '(') {
        return Some(name == "true" || cfg.lines().any(|line| line == name));
    }
    let mut parts = Vec::new();
    while !take(text, ')') {
        parts.push(holds(text, cfg)?);
        take(text, ',');
    }
    match (name, &parts[..]) {
        ("all", _) => Some(!parts.contains(&false)),
        ("any", _) => Some(parts.contains(&true)),
        ("not", [part]) => Some(!part),
        ("cfg", [part]) => Some(*part),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    const LINUX: &str = "unix\ntarget_os=\"linux\"\n";

    /// An expression, and whether it holds on Linux.
    fn expression() -> impl Strategy<Value = (String, bool)> {
        let leaves = [
            ("unix", true),
            ("windows", false),
            ("true", true),
            ("false", false),
            ("target_os = \"linux\"", true),
            ("target_os=\"a,(b\"", false),
            ("target_os", false),
        ];
        let leaf = prop::sample::select(leaves.to_vec()).prop_map(|(text, value)| (text.to_owned(), value));
        leaf.prop_recursive(3, 12, 3, |inner| {
            let list =
                (prop::collection::vec(inner.clone(), 0..3), any::<bool>()).prop_map(|(parts, all)| {
                    let (texts, values): (Vec<String>, Vec<bool>) = parts.into_iter().unzip();
                    let (name, value) =
                        if all { ("all", !values.contains(&false)) } else { ("any", values.contains(&true)) };
                    (format!("{name}( {})", texts.join(" , ")), value)
                });
            prop_oneof![list, inner.prop_map(|(text, value)| (format!("not({text})"), !value))]
        })
    }

    proptest! {
        #![proptest_config(test_support::seeded(256))]

        #[test]
        fn cfg_expressions_are_read_whole_or_not_at_all((text, value) in expression(), cut in any::<prop::sample::Index>()) {
            let text = format!("cfg({text})");
            prop_assert_eq!(holds(&mut &text[..], LINUX), Some(value));
            prop_assert_eq!(holds(&mut &text[..4 + cut.index(text.len() - 4)], LINUX), None);
        }
    }

    #[test]
    fn the_first_source_wins_and_other_targets_do_not_count() {
        let mut search = Search::default();
        for text in [
            "target.other-triple.runner = 'no'\ntarget.'cfg(not(unix))'.runner = 'no'".to_owned(),
            format!(
                "target.'{TRIPLE}'.runner = ['tools/run', 'a b']\ntarget.'cfg(unix)'.runner = 'valgrind  -q'"
            ),
            format!("target.'{TRIPLE}'.runner = 'no'\ntarget.'cfg(all())'.runner = 'no'"),
        ] {
            search.read_text(&text, Path::new("/work/.cargo"), Path::new("/work"), 0);
        }
        assert_eq!(
            search.by_triple,
            Some(Runner { program: "/work/tools/run".into(), arguments: vec!["a b".into()] })
        );
        assert_eq!(search.by_cfg.unwrap().to_string(), "valgrind -q");
    }
}
