//! Shares jobs out among workers, from one thread.
//!
//! Quick cases are sent in batches, so that a worker never waits for its parent. Jobs that sit behind a
//! slow case are recalled for the other workers.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use super::blame::Retry;
use super::handle::Worker;
use super::keepers::Keepers;
use super::launch::Launcher;
use super::order;
use super::progress::Queue;
use crate::define::suite::Suite;
use crate::execute::job::{Executor, Job, JobId, Jobs, LAST_TEARDOWN, Progress, failed};
use crate::execute::platform::{self, Descendants, TerminationHandler};
use crate::plan::case::Case;
use crate::protocol::event::Cause;
use crate::settings::stages::ExecuteSettings;

const LARGEST_BATCH: usize = 512;
/// Well within a socket's buffer, so that sending does not wait.
const BATCH_BYTES: usize = 64 * 1024;
const TICK: Duration = Duration::from_millis(10);

/// The run was cancelled, and another thread is ending it.
static CANCELLED: AtomicBool = AtomicBool::new(false);
/// A keeper may be running, for which that thread waits.
static KEEPING: AtomicBool = AtomicBool::new(false);

pub(crate) struct Pool {
    settings: &'static ExecuteSettings,
    suite: &'static Suite,
    fresh: Jobs,
    /// Those that come first: given back, or left by a worker that died.
    returned: Queue,
    /// How many are in `fresh`.
    unsent: usize,
    stopped: bool,
    workers: Vec<Worker>,
    keepers: Keepers,
    launcher: Launcher,
    /// Each must be the first job of a new worker.
    retries: Vec<(JobId, Job, Retry)>,
    descendants: Descendants,
    _termination: Option<TerminationHandler>,
    buffer: Vec<u8>,
    /// Whether the last reads were small, as when cases print little.
    quiet: bool,
    checked: Instant,
}

impl Pool {
    pub(in crate::execute) fn new(
        settings: &'static ExecuteSettings,
        suite: &'static Suite,
        cases: &'static [Case],
        fresh: Jobs,
        unsent: usize,
        launcher: Launcher,
        descendants: Descendants,
    ) -> Pool {
        descendants.adopt_orphans();
        // Workers end themselves when the parent dies, but only the parent can find the daemons that it adopted.
        let doomed = descendants.clone();
        let termination = TerminationHandler::install(move || {
            CANCELLED.store(true, Ordering::SeqCst);
            let since = Instant::now();
            while KEEPING.load(Ordering::SeqCst) && since.elapsed() < LAST_TEARDOWN {
                thread::sleep(TICK);
            }
            doomed.kill();
            settings.case.run.scratch.remove();
        });
        let (returned, workers, buffer, checked) =
            (Queue::new(), Vec::new(), vec![0; 64 * 1024], Instant::now());
        Pool {
            settings,
            suite,
            fresh,
            returned,
            unsent,
            stopped: false,
            workers,
            keepers: Keepers::new(settings, suite, cases),
            launcher,
            retries: Vec::new(),
            descendants,
            _termination: termination.ok(),
            buffer,
            quiet: false,
            checked,
        }
    }

    fn waiting(&self) -> usize {
        // With one worker, the cases run in their order.
        let is_held_up = self.settings.threads == 1 && self.keepers.any_job_waits();
        if self.stopped || is_held_up { 0 } else { self.returned.len() + self.unsent }
    }

    /// It passes over those whose `shared` fixtures are not there.
    fn next_job(&mut self, progress: &mut VecDeque<Progress>) -> Option<(JobId, Job)> {
        loop {
            let job =
                self.returned.pop_front().or_else(|| self.fresh.next().inspect(|_| self.unsent -= 1))?;
            if !job.1.test.graph().has_shared {
                return Some(job);
            }
            KEEPING.store(true, Ordering::SeqCst);
            let admitted = self.keepers.admit(job, &mut self.launcher, progress);
            if admitted.is_some() || self.waiting() == 0 || self.settings.fail_fast {
                return admitted;
            }
        }
    }

    fn hand_out(&mut self, progress: &mut VecDeque<Progress>) {
        self.start_retries(progress);
        (0..self.workers.len()).for_each(|worker| self.top_up(worker, progress));
        while self.waiting() > 0 && self.workers.len() < self.settings.threads {
            match self.launcher.spawn() {
                Ok(worker) => {
                    self.workers.push(worker);
                    self.top_up(self.workers.len() - 1, progress);
                }
                // Those that run will get through the jobs.
                Err(_) if !self.workers.is_empty() => return,
                Err(error) => {
                    let cause =
                        Cause::misuse(format!("cannot start a worker: {error}\nhelp: run with --in-process"));
                    let outcome = failed(cause, String::new());
                    let job = self.next_job(progress);
                    progress.extend(job.map(|(job_id, _)| Progress::Finished(job_id, outcome)));
                }
            }
        }
    }

    /// Each takes the place of the worker that gave it up.
    fn start_retries(&mut self, progress: &mut VecDeque<Progress>) {
        while let Some((job_id, job, retry)) = self.retries.pop() {
            match self.launcher.spawn() {
                Ok(mut worker) => {
                    let mut order = Vec::new();
                    order::write(&job, self.settings.case.config, self.suite, &mut order);
                    worker.child.send(&order);
                    worker.state.jobs.push_back((job_id, job));
                    worker.state.retrying = Some(retry);
                    self.workers.push(worker);
                }
                Err(_) => {
                    let first = retry.give_up(progress);
                    progress.push_back(Progress::Finished(job_id, first));
                }
            }
        }
    }

    fn top_up(&mut self, worker: usize, progress: &mut VecDeque<Progress>) {
        let (settings, state) = (self.settings, &self.workers[worker].state);
        if state.recalling || state.leaving.is_some() {
            return;
        }
        let one_by_one = settings.fail_fast
            || !settings.capture
            || state.since.is_some_and(|since| since.elapsed() > TICK);
        let share = self.waiting() / settings.threads;
        let depth = if one_by_one {
            1
        } else {
            (2 * state.streak).min(share + state.jobs.len()).clamp(1, LARGEST_BATCH)
        };
        if 2 * state.jobs.len() > depth {
            return;
        }
        let mut orders = Vec::new();
        for _ in 0..(depth - state.jobs.len()).min(self.waiting()) {
            let Some((job_id, job)) = self.next_job(progress) else { break };
            order::write(&job, settings.case.config, self.suite, &mut orders);
            self.workers[worker].state.jobs.push_back((job_id, job));
            if orders.len() > BATCH_BYTES {
                break;
            }
        }
        self.workers[worker].child.send(&orders);
    }

    fn give_back(&mut self, mut jobs: Queue) {
        jobs.append(&mut self.returned);
        self.returned = jobs;
    }

    fn listen(&mut self, progress: &mut VecDeque<Progress>) {
        // Waking for each quick case would take a core from the workers.
        let least =
            self.workers.iter().map(|worker| worker.state.jobs.len().min(2 * worker.state.streak)).min();
        if let Some(jobs @ 64..) = least.filter(|_| self.quiet) {
            // Well under what those jobs take if they are empty.
            thread::sleep(Duration::from_micros(10 * jobs as u64));
        }
        let ready = platform::wait_for_any(self.workers.iter().map(|worker| &worker.child), TICK);
        // As after Ctrl-Z, or while a pager does not read what we print.
        let pause = self.checked.elapsed();
        if pause > 50 * TICK {
            self.workers
                .iter_mut()
                .chain(self.keepers.workers())
                .for_each(|worker| worker.state.discount(pause));
        }
        let now = Instant::now();
        let check = now - self.checked > TICK;
        if check {
            self.checked = now;
            self.descendants.reap_orphans(|process| {
                self.workers.iter().any(|worker| worker.child.id() == process)
                    || self.keepers.has_process(process)
            });
        }
        self.quiet = true;
        for place in (0..self.workers.len()).rev() {
            let worker = &mut self.workers[place];
            if ready[place].readable {
                self.quiet &= worker.read(&mut self.buffer, progress) < self.buffer.len() / 4;
            }
            let jobs = if ready[place].gone || (check && worker.child.has_exited()) {
                let state = self.workers.remove(place).finish(&mut self.buffer, progress);
                self.retries.extend(state.retries);
                state.returned
            } else {
                worker.check_timeout(now, progress);
                let stuck =
                    worker.state.since.is_some_and(|since| now.saturating_duration_since(since) > 2 * TICK);
                if stuck && worker.state.jobs.len() > 1 && self.settings.threads > 1 {
                    worker.recall();
                }
                std::mem::take(&mut worker.state.returned)
            };
            if !jobs.is_empty() {
                self.give_back(jobs);
            }
        }
        let released = self.keepers.listen(&mut self.buffer, progress);
        if !released.is_empty() {
            self.give_back(released);
        }
    }

    /// Lets the keepers drop what they keep, and waits for the other thread to end the process.
    fn cancel(&mut self) -> ! {
        // The deaths that a cancellation causes are not the cases' fault, and call for no new workers.
        self.workers.iter().for_each(|worker| worker.child.kill());
        while self.keepers.end(TICK, &mut self.buffer, &mut VecDeque::new()) {}
        KEEPING.store(false, Ordering::SeqCst);
        loop {
            thread::park();
        }
    }
}

impl Executor for Pool {
    fn step(&mut self, progress: &mut VecDeque<Progress>) -> bool {
        self.hand_out(progress);
        let any_job_waits = !self.stopped && self.keepers.any_job_waits();
        // An idle worker stays while another may yet give jobs back.
        if self.waiting() == 0
            && !any_job_waits
            && self.workers.iter().all(|worker| worker.state.jobs.len() <= 1 && !worker.state.recalling)
        {
            self.workers.iter_mut().filter(|worker| worker.state.jobs.is_empty()).for_each(Worker::quit);
        }
        if !self.workers.is_empty() || any_job_waits {
            self.listen(progress);
        } else if !self.keepers.end(TICK, &mut self.buffer, progress) {
            KEEPING.store(false, Ordering::SeqCst);
            self.descendants.kill();
            return false;
        }
        if CANCELLED.load(Ordering::SeqCst) {
            self.cancel();
        }
        true
    }

    fn stop(&mut self) {
        self.stopped = true;
    }
}
