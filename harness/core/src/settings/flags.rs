//! The values of flags, from the command line or else the environment.

use std::collections::BTreeMap;
use std::env;
use std::ffi::OsString;
use std::path::PathBuf;

use clap::parser::ValueSource;
use clap::{Arg, ArgAction, ArgMatches, Command};

use super::error::SettingsError;
use super::feature::{self, Feature};
use crate::protocol::flags::{Flag, LIBTEST, LIBTEST_UNSTABLE, PASSED_AS_VARIABLES, Takes, variable};
use crate::support::error::{At, Error, Location, Result};
use crate::support::shell::quote;

pub(crate) struct Flags {
    /// `None` for an empty command line, which spares every worker of a plain run the parser's set-up.
    matches: Option<ArgMatches>,
    /// In a child, the variables that were meant for its parent.
    pub(super) inherited: BTreeMap<String, String>,
    pub(crate) features: &'static [Feature],
}

impl Flags {
    pub(super) fn parse(
        arguments: Vec<OsString>,
        features: &'static [Feature],
    ) -> Result<Flags, clap::Error> {
        if arguments.is_empty() {
            return Ok(Flags { matches: None, inherited: BTreeMap::new(), features });
        }
        let filters = Arg::new("filters").value_name("FILTER").action(ArgAction::Append);
        let command = Command::new("cargo test --")
            .about("Runs Crosscheck tests")
            .after_help("Each flag under \"Crosscheck\" has a variable, such as CROSSCHECK_SALT for --salt.")
            .no_binary_name(true)
            .args_override_self(true)
            .arg(filters.help("Run the cases whose id holds any of these"))
            .args(LIBTEST.iter().chain(LIBTEST_UNSTABLE).map(Flag::argument))
            .args(feature::flags(features).map(|flag| flag.argument().help_heading("Crosscheck")));
        Ok(Flags {
            matches: Some(command.try_get_matches_from(arguments)?),
            inherited: BTreeMap::new(),
            features,
        })
    }

    /// Those that are not libtest's.
    pub(crate) fn ours(&self) -> impl Iterator<Item = &'static Flag> + Clone + use<> {
        feature::flags(self.features)
    }

    /// Refuses a flag or variable whose add-on is not compiled in.
    pub(super) fn check_features(&self) -> Result<()> {
        for feature in self.features.iter().filter(|feature| !feature.is_on) {
            let absent = || Error::from(SettingsError::NeedsFeature { feature: feature.name });
            for flag in feature.flags {
                if flag.takes != Takes::Nothing {
                    self.value(flag.name, |_| Err::<(), _>(absent()))?;
                } else if self.given(flag.name) {
                    return Err(absent().at(Location::Flag(flag.name)));
                } else if self.switch(flag.name)? {
                    return Err(absent().at(Location::Variable(variable(flag.name))));
                }
            }
        }
        Ok(())
    }

    /// The first of our flags on the command line, as it was typed.
    pub(super) fn first_of_ours(&self) -> Option<String> {
        let is_ours = |argument: &String| {
            let name = argument.split('=').next().unwrap_or(argument);
            let short = name.strip_prefix('-').and_then(|letters| letters.chars().next());
            self.ours().any(|flag| {
                name.strip_prefix("--") == Some(flag.name) || (short.is_some() && short == flag.short)
            })
        };
        env::args_os().skip(1).filter_map(|argument| argument.into_string().ok()).find(is_ours)
    }

    /// The full path that the flag names.
    pub(crate) fn path(&self, name: &'static str) -> Result<Option<PathBuf>> {
        self.value(name, |path| Ok(std::path::absolute(path)?))
    }

    /// Whether this switch is on the command line.
    pub(crate) fn given(&self, name: &str) -> bool {
        self.matches.as_ref().is_some_and(|matches| matches.get_flag(name))
    }

    /// The values on the command line, if the flag is there.
    pub(crate) fn values(&self, name: &str) -> Option<Vec<String>> {
        Some(self.matches.as_ref()?.get_many::<String>(name)?.cloned().collect())
    }

    /// Whether this switch is on, by flag or variable.
    pub(crate) fn switch(&self, name: &str) -> Result<bool> {
        if self.given(name) {
            return Ok(true);
        }
        match self.variable(name)?.unwrap_or_default().to_ascii_lowercase().as_str() {
            "1" | "true" | "yes" | "on" => Ok(true),
            "" | "0" | "false" | "no" | "off" => Ok(false),
            other => {
                Err(SettingsError::NotASwitch { found: other.to_owned() }
                    .at(Location::Variable(variable(name))))
            }
        }
    }

    /// The flag's value or else its variable's, converted by `read`.
    pub(crate) fn value<T>(&self, name: &'static str, read: impl Fn(&str) -> Result<T>) -> Result<Option<T>> {
        if let Some(values) = self.values(name) {
            return read(&values.join(",")).map(Some).map_err(|error| error.at(Location::Flag(name)));
        }
        // CI files often set a variable to nothing, which means something only for these two.
        let text =
            self.variable(name)?.filter(|text| !text.is_empty() || ["salt", "targets"].contains(&name));
        text.map(|text| read(&text).map_err(|error| error.at(Location::Variable(variable(name))))).transpose()
    }

    /// Says that the flag's variable has this `effect`, if it is set and the user typed no flag in its place. One
    /// that was left in a shell or a CI job is easily forgotten.
    pub(crate) fn notice(&self, name: &str, effect: &str) -> Option<String> {
        let value = self.variable(name).ok()??;
        let typed = self.matches.as_ref().and_then(|matches| matches.value_source(name))
            == Some(ValueSource::CommandLine)
            || env::var(PASSED_AS_VARIABLES).is_ok_and(|list| list.split(',').any(|passed| passed == name));
        (!typed).then(|| format!("the variable {}={} {effect}", variable(name), quote(&value)))
    }

    fn variable(&self, name: &str) -> Result<Option<String>> {
        if !self.ours().any(|flag| flag.name == name) {
            return Ok(None);
        }
        let name = variable(name);
        let value = env::var_os(&name).map(OsString::into_string).transpose();
        let value = value.map_err(|_| SettingsError::NotUtf8.at(Location::Variable(name.clone())))?;
        Ok(value.filter(|value| self.inherited.get(&name).is_none_or(|inherited| inherited != value)))
    }
}
