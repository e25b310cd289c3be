//! The harness's flags, from its own table. Ours travel as variables, which other harnesses do not refuse.

use std::env;
use std::hash::{BuildHasher, RandomState};
use std::path::PathBuf;

use clap::{Arg, ArgAction, ArgMatches, Command};
use crosscheck::__private::flags::{self, Flag, Takes};

/// The flags that were given, in the order of the table, each with its values.
#[derive(Clone)]
pub(crate) struct HarnessFlags {
    given: Vec<(&'static str, Vec<String>)>,
    pub(crate) filters: Vec<String>,
}

/// The flags of libtest that the command acts on itself, since it must be able to read the output.
const PRINTING: [&str; 3] = ["format", "quiet", "color"];

fn libtest() -> impl Iterator<Item = &'static Flag> {
    flags::LIBTEST.iter().filter(|flag| !flag.help.is_empty() || flag.name == "nocapture")
}

impl clap::Args for HarnessFlags {
    fn augment_args(command: Command) -> Command {
        let filters =
            Arg::new("filters").value_name("FILTER").action(ArgAction::Append).help_heading("Arguments");
        command
            .args_override_self(true)
            .arg(filters.help("Run the tests whose name holds any of these"))
            .args(flags::ours().map(|flag| flag.argument().help_heading("Crosscheck")))
            .args(libtest().map(|flag| flag.argument().help_heading("Every harness")))
            .mut_arg("format", |format| format.value_name("FORMAT").value_parser(["pretty", "terse"]))
            .mut_arg("color", |color| color.value_name("WHEN").value_parser(["auto", "always", "never"]))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for HarnessFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<HarnessFlags, clap::Error> {
        let values =
            |name: &str| matches.get_many::<String>(name).map(|values| values.cloned().collect::<Vec<_>>());
        let given = flags::ours().chain(libtest()).filter_map(|flag| match flag.takes {
            Takes::Nothing => matches.get_flag(flag.name).then(|| (flag.name, Vec::new())),
            _ => Some((flag.name, values(flag.name)?)),
        });
        Ok(HarnessFlags { given: given.collect(), filters: values("filters").unwrap_or_default() })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|new| *self = new)
    }
}

impl HarnessFlags {
    /// The flag's value, or else that of its variable.
    pub(crate) fn value(&self, name: &str) -> Option<String> {
        let variable =
            || env::var(flags::variable(name)).ok().filter(|value| !value.is_empty() && is_ours(name));
        self.values(name).map(|values| values.join(",")).or_else(variable)
    }

    pub(crate) fn is_on(&self, name: &str) -> bool {
        self.value(name).is_some_and(|value| !["0", "false", "no", "off"].contains(&&*value.to_lowercase()))
    }

    pub(crate) fn path(&self, name: &str) -> Option<PathBuf> {
        self.value(name).map(PathBuf::from)
    }

    pub(crate) fn set(&mut self, name: &'static str, value: &str) {
        self.given.retain(|(known, _)| *known != name);
        self.given.push((name, vec![value.to_owned()]));
    }

    /// Picks a random salt here, so that all binaries share it, and returns it.
    pub(crate) fn pick_salt(&mut self) -> Option<String> {
        self.value("salt").filter(|salt| salt == "random")?;
        let salt = format!("{:08x}", RandomState::new().hash_one(0) as u32);
        self.set("salt", &salt);
        Some(salt)
    }

    /// Sets the variables for our flags. The reports are left out: the command writes one of each for all.
    pub(crate) fn export(&self, command: &mut std::process::Command) {
        for (name, values) in self.given.iter().filter(|(name, _)| is_ours(name)) {
            match (*name, values.join(",")) {
                // An empty variable would count as unset.
                ("write", kinds) if kinds.is_empty() => command.env(flags::variable("write-all"), "1"),
                ("write", kinds) if self.values("write-all").is_none() => {
                    command.env_remove(flags::variable("write-all")).env(flags::variable(name), kinds)
                }
                _ if values.is_empty() => command.env(flags::variable(name), "1"),
                (_, value) => command.env(flags::variable(name), value),
            };
        }
        let passed =
            self.given.iter().map(|(name, _)| if *name == "write" { "write,write-all" } else { name });
        command.env(flags::PASSED_AS_VARIABLES, passed.collect::<Vec<_>>().join(","));
        command.env_remove(flags::variable("junit")).env_remove(flags::variable("html"));
    }

    /// The names of our flags that are given, by flag or variable.
    pub(crate) fn ours(&self) -> Vec<&'static str> {
        flags::ours().map(|flag| flag.name).filter(|name| self.is_on(name)).collect()
    }

    /// The filters and flags that every harness takes.
    pub(crate) fn for_every_harness(&self) -> Vec<String> {
        let mut arguments = self.filters.clone();
        for (name, values) in self.given.iter().filter(|(name, _)| !is_ours(name) && !PRINTING.contains(name))
        {
            // Older tools know only this spelling.
            let flag = format!("--{}", name.replace("no-capture", "nocapture"));
            if values.is_empty() && !arguments.contains(&flag) {
                arguments.push(flag.clone());
            }
            arguments.extend(values.iter().flat_map(|value| [flag.clone(), value.clone()]));
        }
        arguments
    }

    /// Whether the filters and `--skip` let a case of this name run.
    pub(crate) fn selects(&self, id: &str) -> bool {
        let matches = |filter: &String| if self.is_on("exact") { id == filter } else { id.contains(filter) };
        (self.filters.is_empty() || self.filters.iter().any(matches))
            && !self.values("skip").unwrap_or_default().iter().any(matches)
    }

    /// Takes a flag away, and returns its value.
    pub(crate) fn remove(&mut self, name: &str) -> Option<String> {
        let index = self.given.iter().position(|(known, _)| *known == name)?;
        Some(self.given.remove(index).1.join(","))
    }

    fn values(&self, name: &str) -> Option<&[String]> {
        self.given.iter().find(|(known, _)| *known == name).map(|(_, values)| values.as_slice())
    }
}

fn is_ours(name: &str) -> bool {
    flags::ours().any(|flag| flag.name == name)
}
