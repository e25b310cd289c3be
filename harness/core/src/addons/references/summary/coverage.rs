//! Which files one binary uses, and whether a run has seen enough to know.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crosscheck_common::json_struct;

use crate::addons::references::fixture::REFS;
use crate::addons::references::name;
use crate::addons::references::usage::{Input, Use};
use crate::define::suite::Suite;
use crate::define::target::TARGET;
use crate::define::test::Test;
use crate::plan::expand;
use crate::protocol::event::CaseResult;
use crate::settings::stages::PlanSettings;

/// All that a binary uses or may use.
#[derive(Clone)]
pub(super) struct Coverage {
    pub(super) started: SystemTime,
    pub(super) folders: BTreeSet<PathBuf>,
    /// Files, and the tops of trees.
    pub(super) used: HashSet<PathBuf>,
    pub(super) reserved: Vec<Reserved>,
}

/// The names that the cases of a test which did not finish may use, going by those which did.
#[derive(Clone)]
pub(super) struct Reserved {
    pub(super) test: String,
    folder: PathBuf,
    start: String,
    extension: String,
}

json_struct!(Coverage { started, folders, used, reserved });
json_struct!(Reserved { test, folder, start, extension });

impl Reserved {
    pub(super) fn holds(&self, file: &Path) -> bool {
        let Ok(name) = file.strip_prefix(&self.folder) else { return false };
        // The name may be that of a tree.
        let fits = |name: &Path| {
            let name = name.to_string_lossy().replace('\\', "/");
            name.starts_with(&self.start) && name.ends_with(&self.extension)
        };
        name.ancestors().any(fits)
    }
}

pub(super) struct Tracker {
    coverage: Coverage,
    tests: HashMap<String, Progress>,
}

#[derive(Default)]
struct Progress {
    /// The cases that ran to their end, without their targets.
    finished: HashSet<String>,
    /// A case that did not.
    unfinished: Option<String>,
    targets: BTreeSet<String>,
    /// Each folder and name with placeholders, and the cases that gave it.
    templates: BTreeMap<(PathBuf, String), Givers>,
}

enum Givers {
    One(String),
    Several,
}

impl Tracker {
    pub(super) fn new() -> Tracker {
        let (folders, used, reserved) = Default::default();
        Tracker {
            coverage: Coverage { started: SystemTime::now(), folders, used, reserved },
            tests: HashMap::new(),
        }
    }

    /// Whether no reference was used.
    pub(super) fn is_empty(&self) -> bool {
        self.coverage.folders.is_empty()
    }

    pub(super) fn add(&mut self, result: &CaseResult, reached_end: bool) {
        let progress = self.tests.entry(result.test().into()).or_default();
        let stem = result.id.split('@').next().unwrap_or_default();
        progress.targets.extend(result.target.clone());
        if reached_end {
            progress.finished.insert(stem.into());
        } else {
            progress.unfinished.get_or_insert_with(|| result.id.to_string());
        }
        self.coverage.used.extend(result.attachments.all().map(|Input { file }| file));
        for Use { path, folder, template, .. } in result.attachments.all() {
            self.coverage.used.insert(path);
            self.coverage.folders.insert(folder.clone());
            let givers =
                progress.templates.entry((folder, template)).or_insert_with(|| Givers::One(stem.into()));
            if matches!(givers, Givers::One(first) if first != stem) {
                *givers = Givers::Several;
            }
        }
    }

    /// An `Err` says why the run cannot know.
    pub(super) fn finish(mut self, settings: &PlanSettings, suite: &Suite) -> Result<Coverage, String> {
        let filter = &settings.filter;
        if filter.narrows() || filter.targets.is_some() || !filter.independent {
            return Err("the run was filtered".into());
        }
        // A test whose fixtures could not be worked out may need any of them.
        let may_use = |test: &&Test| {
            test.graph().misuse.is_some() || test.graph().nodes.iter().any(|node| node.is(&REFS))
        };
        for test in suite.tests.iter().filter(may_use) {
            let progress = self.tests.remove(&test.path).unwrap_or_default();
            let mut left = progress.unfinished.clone();
            let _ = expand::all(settings.package, test, &mut |found| {
                if left.is_none() && !progress.finished.contains(found.stem) {
                    left = Some(found.stem.into());
                }
                Ok(())
            });
            // Targets share their references, unless the test can tell them apart.
            let device = device_left_out(settings, &progress);
            if test.graph().inputs.iter().any(|input| test.graph().nodes[input.node].is(&TARGET))
                && test.markers.iter().any(|marker| marker.starts_with("standalone_"))
            {
                left = left.or(device.map(|device| format!("{}@{device}", test.path)));
            }
            if let Some(case) = left.as_ref().filter(|_| !progress.shows_its_names()) {
                let rests = test.ignore.is_some() || (test.markers.contains(&"long") && !settings.long);
                let help = if rests { "; add --include-ignored" } else { "" };
                return Err(format!("`{case}` did not run to its end, and may use any of them{help}"));
            }
            for (folder, template) in progress.templates.into_keys() {
                if (left.is_some() && template.contains("{case}"))
                    || (left.is_some() || device.is_some()) && template.contains("{target}")
                {
                    let (start, extension) = name::outline(&template, &test.path);
                    self.coverage.reserved.push(Reserved {
                        test: test.path.clone(),
                        folder,
                        start,
                        extension,
                    });
                }
            }
        }
        Ok(self.coverage)
    }
}

impl Progress {
    /// Whether the finished cases show how the others name their references: alike, or by a placeholder.
    fn shows_its_names(&self) -> bool {
        let is_plain = |((_, template), givers): (&(PathBuf, String), &Givers)| {
            matches!(givers, Givers::Several)
                || (template.contains("{case}") || template.contains("{target}"))
        };
        !self.finished.is_empty() && !self.templates.is_empty() && self.templates.iter().all(is_plain)
    }
}

fn device_left_out<'a>(settings: &'a PlanSettings, progress: &Progress) -> Option<&'a str> {
    let covers = |names: &Vec<String>| names.iter().any(|name| settings.package.is_binary(name));
    let devices =
        settings.config.targets.iter().filter(|it| it.standalone && it.binaries.as_ref().is_none_or(covers));
    devices.map(|device| device.name.as_str()).find(|name| !progress.targets.contains(*name))
}
