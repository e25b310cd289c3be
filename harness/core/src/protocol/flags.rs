//! The engine's flags. `cargo crosscheck` takes the same ones, and passes them on as variables.

#![allow(missing_docs, reason = "not a public interface")]

use clap::{Arg, ArgAction};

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

pub(crate) const fn flag(name: &'static str, short: Option<char>, takes: Takes, help: &'static str) -> Flag {
    Flag { name, short, takes, help }
}

/// Each of these has an environment variable.
#[rustfmt::skip]
pub(crate) const ENGINE: &[Flag] = &[
    flag("markers", Some('m'), Takes::One("EXPR"), "Run the cases whose markers satisfy EXPR, as in \"gpu and not long\""),
    flag("tagged", Some('1'), Takes::Nothing, "Run only the tagged tests"),
    flag("istagged", Some('0'), Takes::Nothing, "List the tagged tests"),
    flag("fixtures", None, Takes::Nothing, "List the fixtures, and run nothing"),
    flag("long", None, Takes::Nothing, "Include the tests marked long"),
    flag("layer", None, Takes::One("NAME"), "Run one layer"),
    flag("targets", None, Takes::One("A,B"), "Run on these targets only; --targets= for none"),
    flag("standalone", None, Takes::One("NAME"), "Also run on this device"),
    flag("no-independent", None, Takes::Nothing, "Leave out the tests marked codegen_independent"),
    flag("shard", None, Takes::One("K/N"), "Run the Kth of N stable shares of the cases"),
    flag("last-failed", None, Takes::Nothing, "Run the cases that failed last time"),
    flag("salt", None, Takes::One("SALT"), "Reseed every case; \"random\" picks a salt and prints it"),
    flag("salts", None, Takes::One("N"), "Run each seeded case under N salts, and list those that fail"),
    flag("repeat", None, Takes::One("N"), "Run each case N times under one salt, and fail it if any run fails"),
    flag("margins", None, Takes::Nothing, "List the share of each tolerance that was used, worst first"),
    flag("timeout", None, Takes::One("TIME"), "Fail a case that takes longer, as in 30s"),
    flag("in-process", None, Takes::Nothing, "Run without worker processes, and so without capture"),
    flag("shuffle", None, Takes::Nothing, "Run in an order drawn from the salt"),
    flag("fail-fast", None, Takes::Nothing, "Start no case after the first failure"),
    flag("durations", None, Takes::One("N"), "List the N slowest cases; 0 for all"),
    flag("junit", None, Takes::One("FILE"), "Write a JUnit report"),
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
pub(crate) const LIBTEST_UNSTABLE: &[Flag] = &[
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
