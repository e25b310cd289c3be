//! One test, with all that its attributes and modules say about it.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use super::context::CaseContext;
use super::error::DefineError;
use super::fixture::def::Need;
use super::fixture::graph::FixtureGraph;
use super::fixture::replace::Replacement;
use super::params::values::escape;
use super::registry::{Body, TestDef, TestOption};
use crate::protocol::event::Place;
use crate::settings::config::{Config, Layer};
use crate::support::error::{At, Location, Result};

pub(crate) struct Test {
    /// `module::test`, without the crate's name.
    pub(crate) path: String,
    pub(crate) file: &'static str,
    pub(crate) line: u32,
    pub(crate) code: Code,
    pub(crate) markers: Vec<&'static str>,
    pub(crate) requires: Vec<&'static str>,
    pub(crate) layer: Option<&'static Layer>,
    pub(crate) xfail: Option<&'static str>,
    pub(crate) fails_with: Option<&'static str>,
    /// Its rate of false alarms, in per cent.
    pub(crate) may_fail: Option<f64>,
    pub(crate) exclusive: Vec<Group>,
    pub(crate) may_fork: bool,
    /// It fails in place of tests that could not be made, whose names nobody knows. No filter by name leaves it out.
    pub(crate) hides_cases: bool,
    pub(crate) salt: Option<&'static str>,
    pub(crate) timeout: Option<Duration>,
    /// These two hold for every row.
    pub(crate) ignore: Option<&'static str>,
    pub(crate) should_panic: Option<&'static str>,
    /// The place of the table among its needs, and the options of its rows by their names in ids.
    rows: Option<(usize, BTreeMap<String, &'static [TestOption]>)>,
    pub(super) autouse: Vec<fn() -> Need>,
    pub(super) replacements: Vec<Replacement>,
    graph: OnceLock<FixtureGraph>,
}

/// Cases that must not run at the same time.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Group {
    pub(crate) reach: Reach,
    pub(crate) name: &'static str,
    /// Whether it may run beside others of which this is true.
    pub(crate) shared: bool,
}

/// Among which processes a group holds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Reach {
    TargetFolder,
    Run,
}

/// It fails by a panic, or by [`CaseContext::fail_later`].
pub(crate) type MadeBody = Box<dyn Fn(&Arc<CaseContext>) + Send + Sync>;

pub(crate) enum Code {
    Registered(&'static Body),
    Made(MadeBody),
}

impl Test {
    fn new(path: String, file: &'static str, line: u32, code: Code) -> Test {
        Test {
            path,
            file,
            line,
            code,
            markers: Vec::new(),
            requires: Vec::new(),
            layer: None,
            xfail: None,
            fails_with: None,
            may_fail: None,
            exclusive: Vec::new(),
            salt: None,
            timeout: None,
            ignore: None,
            should_panic: None,
            rows: None,
            may_fork: false,
            hides_cases: false,
            autouse: Vec::new(),
            replacements: Vec::new(),
            graph: OnceLock::new(),
        }
    }

    /// A test of `layer` that no function declares. It runs once, on no target.
    pub(crate) fn made(path: String, layer: &'static Layer, body: MadeBody) -> Test {
        let test = Test::new(path, "crosscheck.toml", 1, Code::Made(body));
        Test { markers: vec!["codegen_independent"], layer: Some(layer), ..test }
    }

    /// A test that is not in this binary's code, and for which `body` gives the verdict. It runs on no target.
    pub(crate) fn without_code(path: String, file: &'static str, line: u32, body: MadeBody) -> Test {
        Test { markers: vec!["codegen_independent"], ..Test::new(path, file, line, Code::Made(body)) }
    }

    pub(super) fn path_of(def: &TestDef) -> String {
        match def.module.split_once("::") {
            Some((_crate, module)) => [module, def.name].join("::"),
            None => def.name.to_owned(),
        }
    }

    pub(super) fn registered(def: &'static TestDef) -> Test {
        let mut test = Test::new(Test::path_of(def), def.file, def.line, Code::Registered(&def.body));
        for option in def.options {
            match *option {
                TestOption::Marker(name) => test.markers.push(name),
                TestOption::Requires(name) => test.requires.push(name),
                TestOption::Xfail(reason) => test.xfail = Some(reason),
                TestOption::FailsWith(text) => test.fails_with = Some(text),
                TestOption::MayFail(percent) => test.may_fail = Some(percent),
                TestOption::Exclusive(name) => {
                    test.exclusive.push(Group { reach: Reach::TargetFolder, name, shared: false })
                }
                TestOption::Serial(name) => {
                    test.exclusive.push(Group { reach: Reach::Run, name, shared: false })
                }
                TestOption::Parallel(name) => {
                    test.exclusive.push(Group { reach: Reach::Run, name, shared: true })
                }
                TestOption::MayFork => test.may_fork = true,
                TestOption::Row { need, name, options } => {
                    test.rows
                        .get_or_insert((need, BTreeMap::new()))
                        .1
                        .insert(escape(name.to_owned()), options);
                }
                TestOption::Salt(salt) => test.salt = Some(salt),
                TestOption::Timeout(timeout) => test.timeout = Some(timeout),
                TestOption::Ignore(reason) => test.ignore = Some(reason),
                TestOption::ShouldPanic(text) => test.should_panic = Some(text),
            }
        }
        test
    }

    pub(super) fn check(&self, config: &Config) -> Result<()> {
        if self.may_fail.is_some() && self.graph().misuse.is_none() && !self.graph().is_seeded() {
            return Err(DefineError::MayFailWithoutSeed.at(self.location()));
        }
        let markers = self.markers.iter().try_for_each(|marker| config.check_marker(marker));
        let checked = markers
            .and_then(|()| self.requires.iter().try_for_each(|name| config.requirement(name).map(drop)));
        checked.map_err(|error| error.at(self.location()))
    }

    /// Whether some row of its table has options of its own.
    pub(crate) fn rows_differ(&self) -> bool {
        self.rows.is_some()
    }

    /// Why the case with this id is ignored, if it is.
    pub(crate) fn ignore_of(&self, id: &str) -> Option<&'static str> {
        let own =
            |option: &TestOption| if let TestOption::Ignore(reason) = option { Some(*reason) } else { None };
        if self.rows.is_none() { self.ignore } else { self.of_row(id, own).or(self.ignore) }
    }

    /// With which text the case with this id should panic, if it should.
    pub(crate) fn should_panic_of(&self, id: &str) -> Option<&'static str> {
        let own =
            |option: &TestOption| if let TestOption::ShouldPanic(text) = option { Some(*text) } else { None };
        if self.rows.is_none() { self.should_panic } else { self.of_row(id, own).or(self.should_panic) }
    }

    fn of_row(&self, id: &str, find: fn(&TestOption) -> Option<&'static str>) -> Option<&'static str> {
        let ((need, rows), graph) = (self.rows.as_ref()?, self.graph());
        let axis = graph.nodes[graph.inputs.get(*need)?.node].axis;
        let values = id[self.path.len()..].split('@').next()?;
        rows.get(values.split("::").nth(1 + axis)?)?.iter().find_map(find)
    }

    pub(crate) fn place(&self) -> Place {
        Place { file: Cow::Borrowed(self.file), line: self.line }
    }

    /// Names the test in an error.
    pub(crate) fn location(&self) -> Location {
        Location::Test { path: self.path.clone(), file: self.file, line: self.line }
    }

    pub(crate) fn graph(&self) -> &FixtureGraph {
        self.graph.get_or_init(|| {
            let needs = match self.code {
                Code::Registered(Body::Arguments { needs, .. }) => needs(),
                Code::Registered(Body::Plain(_)) | Code::Made(_) => Vec::new(),
            };
            let autouse = self.autouse.iter().map(|need| need()).collect();
            FixtureGraph::new(&self.path, &self.replacements, autouse, needs)
        })
    }
}
