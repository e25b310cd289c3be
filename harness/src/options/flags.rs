//! The flags, and their values from the command line or else the environment.

use std::env;
use std::ffi::OsString;

use clap::parser::ValueSource;
use clap::{Arg, ArgAction, ArgMatches, Command};
use serde_json::{Map, Value};

use crate::error::{Error, Result};

#[derive(Clone, Copy, PartialEq)]
pub enum Takes {
    Nothing,
    One(&'static str),
    /// One value each time that it is given.
    Repeated(&'static str),
    /// Any number of values, none too.
    Any(&'static str),
}

pub struct Flag {
    pub name: &'static str,
    pub short: Option<char>,
    pub takes: Takes,
    /// Empty for a flag that is only accepted, so that tools which pass it work.
    pub help: &'static str,
}

const fn flag(name: &'static str, short: Option<char>, takes: Takes, help: &'static str) -> Flag {
    Flag { name, short, takes, help }
}

/// Each of these has an environment variable.
#[rustfmt::skip]
pub const OURS: &[Flag] = &[
    flag("markers", Some('m'), Takes::One("EXPR"), "Run the cases whose markers satisfy EXPR, as in \"gpu and not long\""),
    flag("tagged", Some('1'), Takes::Nothing, "Run only the tagged tests"),
    flag("istagged", Some('0'), Takes::Nothing, "List the tagged tests"),
    flag("long", None, Takes::Nothing, "Include the tests marked long"),
    flag("layer", None, Takes::One("NAME"), "Run one layer"),
    flag("targets", None, Takes::One("A,B"), "Run on these targets only; --targets= for none"),
    flag("standalone", None, Takes::One("NAME"), "Also run on this device"),
    flag("no-independent", None, Takes::Nothing, "Leave out the tests marked codegen_independent"),
    flag("shard", None, Takes::One("K/N"), "Run the Kth of N stable shares of the cases"),
    flag("last-failed", None, Takes::Nothing, "Run the cases that failed last time"),
    flag("salt", None, Takes::One("SALT"), "Reseed every case; \"random\" picks a salt and prints it"),
    flag("salts", None, Takes::One("N"), "Run each seeded case under N salts, and list those that fail"),
    flag("write", Some('w'), Takes::Any("KIND"), "Rewrite references of these kinds, or all; put filters before it"),
    flag("write-all", Some('W'), Takes::Nothing, "Rewrite all references"),
    flag("orphans", None, Takes::Nothing, "List the references that no test used"),
    flag("timeout", None, Takes::One("TIME"), "Fail a case that takes longer, as in 30s"),
    flag("in-process", None, Takes::Nothing, "Run without worker processes, and so without capture"),
    flag("shuffle", None, Takes::Nothing, "Run in an order drawn from the salt"),
    flag("fail-fast", None, Takes::Nothing, "Start no case after the first failure"),
    flag("durations", None, Takes::One("N"), "List the N slowest cases; 0 for all"),
    flag("junit", None, Takes::One("FILE"), "Write a JUnit report"),
    flag("html", None, Takes::One("FILE"), "Write an HTML report"),
];

#[rustfmt::skip]
pub const LIBTEST: &[Flag] = &[
    flag("exact", None, Takes::Nothing, "Filters match a whole case id, or a whole test path"),
    flag("skip", None, Takes::Repeated("FILTER"), "Leave out the cases that match FILTER"),
    flag("list", None, Takes::Nothing, "List the cases, and run none"),
    flag("ignored", None, Takes::Nothing, "Run only the ignored and long cases"),
    flag("include-ignored", None, Takes::Nothing, "Run the ignored and long cases too"),
    flag("exclude-should-panic", None, Takes::Nothing, "Leave out the tests marked should_panic"),
    flag("no-capture", None, Takes::Nothing, "Let cases print as they run (also --nocapture)"),
    flag("show-output", None, Takes::Nothing, "Show the output of every case, and group no failures"),
    flag("test-threads", None, Takes::One("N"), "Run N cases at a time"),
    flag("format", None, Takes::One("pretty|terse|json|junit"), "How to print the run"),
    flag("quiet", Some('q'), Takes::Nothing, "The same as --format terse"),
    flag("color", None, Takes::One("auto|always|never"), "When to use colour"),
    flag("nocapture", None, Takes::Nothing, ""),
    flag("force-run-in-process", None, Takes::Nothing, ""),
    flag("test", None, Takes::Nothing, ""),
    flag("bench", None, Takes::Nothing, ""),
    flag("unstable", Some('Z'), Takes::Repeated("OPTION"), ""),
];

/// libtest takes these only on a nightly compiler or with a warning, so `cargo crosscheck` does not pass them on.
#[rustfmt::skip]
const LIBTEST_UNSTABLE: &[Flag] = &[
    flag("report-time", None, Takes::Nothing, "Show the time of each case"),
    flag("ensure-time", None, Takes::Nothing, "Fail a case that reaches the limit of RUST_TEST_TIME_UNIT or RUST_TEST_TIME_INTEGRATION"),
    flag("shuffle-seed", None, Takes::One("SEED"), "Run in an order drawn from this number"),
    flag("logfile", None, Takes::One("FILE"), "Write a line for each case"),
];

/// Lists the flags that `cargo crosscheck` passed as variables, which are no surprise to the user.
pub const PASSED_AS_VARIABLES: &str = "CROSSCHECK_INTERNAL_FLAGS";

impl Flag {
    pub fn argument(&self) -> Arg {
        let argument =
            Arg::new(self.name).long(self.name).short(self.short).help(self.help).hide(self.help.is_empty());
        match self.takes {
            Takes::Nothing => argument.action(ArgAction::SetTrue),
            Takes::One(value) => argument.value_name(value).allow_negative_numbers(true),
            Takes::Repeated(value) => argument.value_name(value).action(ArgAction::Append),
            Takes::Any(value) => argument.value_name(value).action(ArgAction::Append).num_args(0..),
        }
    }
}

/// The environment variable of one of our flags.
pub fn variable(flag: &str) -> String {
    format!("CROSSCHECK_{}", flag.to_ascii_uppercase().replace('-', "_"))
}

pub(super) struct Flags {
    /// `None` for an empty command line, which spares every worker of a plain run the parser's set-up.
    matches: Option<ArgMatches>,
    /// In a child, the variables that were meant for its parent.
    pub(super) inherited: Map<String, Value>,
}

impl Flags {
    pub(super) fn parse(arguments: Vec<OsString>) -> std::result::Result<Flags, clap::Error> {
        if arguments.is_empty() {
            return Ok(Flags { matches: None, inherited: Map::new() });
        }
        let filters = Arg::new("filters").value_name("FILTER").action(ArgAction::Append);
        let command = Command::new("cargo test --")
            .about("Runs Crosscheck tests")
            .after_help("Each flag under \"Crosscheck\" has a variable, such as CROSSCHECK_SALT for --salt.")
            .no_binary_name(true)
            .args_override_self(true)
            .arg(filters.help("Run the cases whose id holds any of these"))
            .args(LIBTEST.iter().chain(LIBTEST_UNSTABLE).map(Flag::argument))
            .args(OURS.iter().map(|flag| flag.argument().help_heading("Crosscheck")));
        Ok(Flags { matches: Some(command.try_get_matches_from(arguments)?), inherited: Map::new() })
    }

    /// Whether this switch is on the command line.
    pub(super) fn given(&self, name: &str) -> bool {
        self.matches.as_ref().is_some_and(|matches| matches.get_flag(name))
    }

    /// The values on the command line, if the flag is there.
    pub(super) fn values(&self, name: &str) -> Option<Vec<String>> {
        Some(self.matches.as_ref()?.get_many::<String>(name)?.cloned().collect())
    }

    /// Whether this switch is on, by flag or variable.
    pub(super) fn switch(&self, name: &str) -> Result<bool> {
        if self.given(name) {
            return Ok(true);
        }
        match self.variable(name)?.unwrap_or_default().to_ascii_lowercase().as_str() {
            "1" | "true" | "yes" | "on" => Ok(true),
            "" | "0" | "false" | "no" | "off" => Ok(false),
            other => Err(Error::new(format!("expected 1 or 0, found `{other}`")).at(variable(name))),
        }
    }

    /// The flag's value or else its variable's, converted by `read`.
    pub(super) fn value<T>(&self, name: &str, read: impl Fn(&str) -> Result<T>) -> Result<Option<T>> {
        if let Some(values) = self.values(name) {
            return read(&values.join(",")).map(Some).map_err(|error| error.at(format!("--{name}")));
        }
        // CI files often set a variable to nothing, which means something only for these two.
        let text =
            self.variable(name)?.filter(|text| !text.is_empty() || ["salt", "targets"].contains(&name));
        text.map(|text| read(&text).map_err(|error| error.at(variable(name)))).transpose()
    }

    /// `NAME=value`, if the flag's variable is set and the user typed no flag in its place.
    pub(super) fn assignment(&self, name: &str) -> Option<String> {
        let value = self.variable(name).ok()??;
        let typed = self.matches.as_ref().and_then(|matches| matches.value_source(name))
            == Some(ValueSource::CommandLine)
            || env::var(PASSED_AS_VARIABLES).is_ok_and(|list| list.split(',').any(|passed| passed == name));
        (!typed).then(|| format!("{}={}", variable(name), super::rerun::quote(&value)))
    }

    fn variable(&self, name: &str) -> Result<Option<String>> {
        if !OURS.iter().any(|flag| flag.name == name) {
            return Ok(None);
        }
        let name = variable(name);
        let value = env::var_os(&name).map(OsString::into_string).transpose();
        let value = value.map_err(|_| Error::new("the value is not UTF-8").at(&name))?;
        Ok(value.filter(|value| self.inherited.get(&name).is_none_or(|inherited| inherited != value)))
    }
}
