//! The user's own `libtest-mimic` trials, from `main!(trials = …)`, as cases.

use std::collections::BTreeMap;
use std::fs;
use std::sync::Mutex;

use libtest_mimic::{Arguments, ColorSetting, Trial};

use crate::addon::Addon;
use crate::define::context::CaseContext;
use crate::define::registry::{self, Entry, TrialSource};
use crate::define::seed;
use crate::define::stop::{self, Stop};
use crate::define::test::Test;
use crate::settings::run::Run;
use crate::settings::stages::Settings;
use crate::support::error::Result;
use crate::support::sync::lock;

/// The case that stands for the trials if their function gives none, or panics.
const STAND_IN: &str = "(trials)";

pub(super) struct Trials {
    run: &'static Run,
    /// By id, those that this process has made and not run. A trial can run only once.
    waiting: Mutex<BTreeMap<String, Trial>>,
}

impl Addon for Trials {
    fn tests(&'static self, _settings: &'static Settings) -> Result<Vec<Test>> {
        let source =
            |entry: &'static Entry| if let Entry::Trials(source) = entry { Some(source) } else { None };
        Ok(registry::entries().filter_map(source).flat_map(|source| self.tests_of(source)).collect())
    }
}

impl Trials {
    pub(super) fn new(run: &'static Run) -> Trials {
        Trials { run, waiting: Mutex::default() }
    }

    fn tests_of(&'static self, source: &'static TrialSource) -> Vec<Test> {
        let stopped = match stop::catch_quietly(source.make) {
            Ok(trials) if trials.is_empty() => {
                Stop::Skipped("no cases: the function gave no trials".to_owned())
            }
            Ok(trials) => return trials.into_iter().map(|trial| self.test_of(source, trial)).collect(),
            Err(stopped) => stopped.during("the function that makes the trials failed"),
        };
        let has_failed = matches!(stopped, Stop::Failed(_));
        let body = move |case: &_| match &stopped {
            Stop::Failed(cause) => CaseContext::fail_later(case, &cause.message),
            Stop::Skipped(reason) => stop::skip(format_args!("{reason}")),
        };
        let mut test = Test::without_code(
            STAND_IN.to_owned(),
            source.file,
            source.line,
            Box::new(move |case| body(case)),
        );
        test.hides_cases = has_failed;
        vec![test]
    }

    fn test_of(&'static self, source: &'static TrialSource, trial: Trial) -> Test {
        let mut test = Test::without_code(
            id_of(&trial),
            source.file,
            source.line,
            Box::new(|case| self.run(source, case)),
        );
        test.ignore = trial.has_ignored_flag().then_some("");
        lock(&self.waiting).insert(test.path.clone(), trial);
        test
    }

    fn run(&self, source: &TrialSource, case: &CaseContext) {
        let waiting = lock(&self.waiting).remove(case.test());
        let again = || (source.make)().into_iter().find(|trial| id_of(trial) == case.test());
        let Some(trial) = waiting.or_else(again) else {
            return case.fail_later("the trial was not there when it came to run");
        };
        // Only its log tells why a trial failed or was ignored.
        let name = format!("trial-{:016x}", seed::derive("trial", case.salt(), case.id()));
        let log = self.run.scratch.create().expect("the temporary folder can be made").join(name);
        let arguments = Arguments {
            logfile: Some(log.to_string_lossy().into_owned()),
            test_threads: Some(1),
            include_ignored: true,
            color: Some(ColorSetting::Never),
            ..Arguments::default()
        };
        let heading = format!("\n---- {} ----\n", trial.name());
        let conclusion = libtest_mimic::run(&arguments, vec![trial]);
        let text = fs::read_to_string(&log).unwrap_or_default();
        let _ = fs::remove_file(log);
        let between = |start: &str, end: &str| Some(text.split_once(start)?.1.rsplit_once(end)?.0.trim_end());
        if conclusion.num_ignored > 0 {
            stop::skip(format_args!("{}", between(" ... ignored (", ")\n").unwrap_or_default()));
        } else if conclusion.num_passed + conclusion.num_measured == 0 {
            let message = between(&heading, "\nfailures:\n").filter(|message| !message.is_empty());
            case.fail_later(message.unwrap_or("the trial failed"));
        }
    }
}

/// As `libtest-mimic` lists it.
fn id_of(trial: &Trial) -> String {
    match trial.kind() {
        "" => trial.name().to_owned(),
        kind => format!("[{kind}] {}", trial.name()),
    }
}
