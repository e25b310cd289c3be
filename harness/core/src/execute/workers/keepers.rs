//! The parent's side of `shared` fixtures. Each is built by a *keeper*: a worker that runs no case, and holds what
//! the fixture keeps until the others have ended. So a fixture that hangs or crashes takes nothing else with it.
//!
//! A job waits here until its fixtures are built, and fails here if one cannot be.

use std::collections::VecDeque;
use std::fs::File;
use std::time::{Duration, Instant};
use std::{mem, ptr};

use super::handle::Worker;
use super::launch::Launcher;
use super::order;
use super::progress::Queue;
use crate::define::context::Attempt;
use crate::define::fixture::def::FixtureDef;
use crate::define::suite::Suite;
use crate::define::test::Test;
use crate::execute::job::{Job, JobId, Progress, failed};
use crate::plan::case::Case;
use crate::protocol::event::{Cause, Setup, Verdict};
use crate::protocol::outcome::Outcome;
use crate::protocol::worker::Order;
use crate::settings::stages::ExecuteSettings;
use crate::support::text::shorten;

/// How much of what a failed fixture printed is shown under each case that needs it.
const OUTPUT: usize = 16 << 10;

pub(super) struct Keepers {
    settings: &'static ExecuteSettings,
    suite: &'static Suite,
    cases: &'static [Case],
    /// Each comes after those that it needs.
    all: Vec<Keeper>,
    waiting: Queue,
    /// nextest's processes each build their own fixtures. They take turns by this lock, so that two never want one port.
    turn: Option<File>,
}

struct Keeper {
    def: &'static FixtureDef,
    /// `None` once it has ended.
    worker: Option<Worker>,
    state: Build,
}

enum Build {
    Running,
    Done,
    /// With the verdict and output of each case that needs it.
    Stopped(Verdict, String),
}

impl Keepers {
    pub(super) fn new(
        settings: &'static ExecuteSettings,
        suite: &'static Suite,
        cases: &'static [Case],
    ) -> Keepers {
        Keepers { settings, suite, cases, all: Vec::new(), waiting: Queue::new(), turn: None }
    }

    pub(super) fn any_job_waits(&self) -> bool {
        !self.waiting.is_empty()
    }

    pub(super) fn workers(&mut self) -> impl Iterator<Item = &mut Worker> {
        self.all.iter_mut().filter_map(|keeper| keeper.worker.as_mut())
    }

    pub(super) fn has_process(&self, id: u32) -> bool {
        self.all.iter().flat_map(|keeper| &keeper.worker).any(|worker| worker.child.id() == id)
    }

    /// Gives the job back if it can run now. Otherwise it waits, or gets its verdict.
    pub(super) fn admit(
        &mut self,
        (job_id, job): (JobId, Job),
        launcher: &mut Launcher,
        progress: &mut VecDeque<Progress>,
    ) -> Option<(JobId, Job)> {
        let graph = job.test.graph();
        // One after the other, as a case builds its other fixtures.
        for def in graph.nodes.iter().filter_map(|node| node.shared()) {
            let place = self.all.iter().position(|keeper| ptr::eq(keeper.def, def));
            let place = place.unwrap_or_else(|| self.start(def, job_id, launcher));
            match &self.all[place].state {
                Build::Done => continue,
                Build::Running => self.waiting.push_back((job_id, job)),
                Build::Stopped(verdict, output) => {
                    let outcome =
                        Outcome { verdict: verdict.clone(), output: output.clone(), ..Outcome::default() };
                    progress.push_back(Progress::Finished(job_id, outcome));
                }
            }
            return None;
        }
        Some((job_id, job))
    }

    /// Returns the keeper's place. The job with this id stands for it where it is slow.
    fn start(&mut self, def: &'static FixtureDef, job_id: JobId, launcher: &mut Launcher) -> usize {
        let run = self.settings.case.run;
        if run.nextest.is_some() && self.turn.is_none() {
            let file = run.binary_dir().and_then(|dir| File::create(dir.join("shared-fixtures.lock")));
            self.turn = file.ok().filter(|file| file.lock().is_ok());
        }
        let (test, node) = self.most_patient_user(def);
        let attempt = Attempt {
            id: test.path.as_str().into(),
            salt: "".into(),
            target: None,
            long: false,
            multiple_runs: false,
            expects_failure: false,
        };
        let (job, mut orders) = (Job { test, attempt }, Order::Keep(node).head().to_vec());
        order::write(&job, self.settings.case.config, self.suite, &mut orders);
        self.all.push(match launcher.spawn() {
            Ok(mut worker) => {
                worker.child.send(&orders);
                worker.state.is_keeper = true;
                worker.state.jobs.push_back((job_id, job));
                Keeper { def, worker: Some(worker), state: Build::Running }
            }
            Err(error) => {
                let cause =
                    Cause::misuse(format!("cannot start its process: {error}\nhelp: run with --in-process"));
                Keeper { def, worker: None, state: Build::stopped(def, failed(cause, String::new())) }
            }
        });
        self.all.len() - 1
    }

    /// Of the tests that will run and need the fixture, that with the longest timeout, and the fixture's node in it.
    fn most_patient_user(&self, def: &FixtureDef) -> (&'static Test, usize) {
        let to_run = self.cases.iter().filter(|case| case.settled().is_none());
        let users = to_run.filter_map(|case| {
            Some((case.test, case.test.graph().nodes.iter().position(|node| node.is(def))?))
        });
        let limit =
            |(test, _): &(&Test, usize)| test.timeout.or(self.settings.timeout).unwrap_or(Duration::MAX);
        users.max_by_key(limit).expect("a job has asked for it")
    }

    /// Reads what the keepers have sent, and returns the jobs that may no longer need to wait.
    pub(super) fn listen(&mut self, buffer: &mut [u8], progress: &mut VecDeque<Progress>) -> Queue {
        let changed = self
            .all
            .iter_mut()
            .filter_map(|keeper| keeper.listen(Duration::ZERO, buffer, progress).then_some(()));
        if changed.count() > 0 { mem::take(&mut self.waiting) } else { Queue::new() }
    }

    /// Waits a short while for the last keeper to drop what it keeps. False once all have ended.
    pub(super) fn end(
        &mut self,
        wait: Duration,
        buffer: &mut [u8],
        progress: &mut VecDeque<Progress>,
    ) -> bool {
        let Some(last) = self.all.last_mut() else { return false };
        match (&mut last.worker, &last.state) {
            (None, _) => drop(self.all.pop()),
            // Nobody waits for it any more.
            (Some(_), Build::Running) => {
                drop(last.worker.take().map(|it| it.finish(buffer, &mut VecDeque::new())))
            }
            (Some(worker), _) => {
                worker.quit();
                last.listen(wait, buffer, progress);
            }
        }
        true
    }
}

impl Keeper {
    /// Whether its state has changed.
    fn listen(&mut self, wait: Duration, buffer: &mut [u8], progress: &mut VecDeque<Progress>) -> bool {
        let Some(worker) = &mut self.worker else { return false };
        let (mut own, is_leaving, mut changed) = (VecDeque::new(), worker.state.leaving.is_some(), false);
        if worker.is_readable(wait) {
            worker.read(buffer, &mut own);
        }
        worker.check_timeout(Instant::now(), &mut own);
        if let Some(worker) = self.worker.take_if(|worker| worker.child.has_exited()) {
            worker.finish(buffer, &mut own);
        }
        for news in own {
            match news {
                Progress::Started(_) => {}
                Progress::Slow(job_id, _) => progress.extend([Progress::Started(job_id), news]),
                Progress::Remark(_) => progress.push_back(news),
                Progress::Finished(_, outcome) => {
                    let is_built = outcome.verdict == Verdict::Passed;
                    (self.state, changed) =
                        (if is_built { Build::Done } else { Build::stopped(self.def, outcome) }, true);
                }
                Progress::FailedOutsideCase(mut outcome) => {
                    let name = self.def.name;
                    if is_leaving {
                        blame(&mut outcome.verdict, &format!("the teardown of `{name}` failed: "));
                    } else {
                        blame(&mut outcome.verdict, &format!("the fixture `{name}` failed: "));
                        self.state =
                            Build::Stopped(outcome.verdict.clone(), shorten(&outcome.output, OUTPUT).into());
                    }
                    progress.push_back(Progress::FailedOutsideCase(outcome));
                }
            }
        }
        changed
    }
}

impl Build {
    fn stopped(def: &FixtureDef, Outcome { mut verdict, output, .. }: Outcome) -> Build {
        blame(&mut verdict, &format!("the fixture `{}` failed: ", def.name));
        Build::Stopped(verdict, shorten(&output, OUTPUT).into())
    }
}

/// Names the fixture in the causes that its process could not word itself.
fn blame(verdict: &mut Verdict, start: &str) {
    let Verdict::Failed(causes) = verdict else { return };
    for cause in causes.iter_mut().filter(|cause| cause.setup.is_none()) {
        cause.message.insert_str(0, start);
        cause.setup = Some(Setup::Fixture);
    }
}
