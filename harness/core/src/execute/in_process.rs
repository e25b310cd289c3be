//! Runs jobs on threads of this process: nothing is captured, and a crash ends the run.

use std::collections::VecDeque;
use std::mem;
use std::sync::Mutex;
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::job::{Executor, JobId, Jobs, Progress, SLOW, timed_out};
use super::{case, exclusive, exit_guard};
use crate::protocol::event::Verdict;
use crate::protocol::outcome::Outcome;
use crate::settings::stages::ExecuteSettings;
use crate::support::sync::{forever, lock};

const TICK: Duration = Duration::from_millis(20);

pub(super) struct Threads {
    settings: &'static ExecuteSettings,
    /// `None` once there are no more.
    jobs: Option<Jobs>,
    /// Time spent at a breakpoint is no timeout.
    debugged: bool,
    running: Vec<Running>,
    numbered: u64,
    /// A job's number, with its outcome or else `None` for its start. ThreadSanitizer would not understand a
    /// channel: see [`lock`].
    news: &'static Mutex<Vec<(u64, Option<Outcome>)>>,
}

struct Running {
    number: u64,
    job_id: JobId,
    since: Option<Instant>,
    timeout: Option<Duration>,
    slow: Duration,
    thread: JoinHandle<()>,
}

impl Threads {
    pub(super) fn new(settings: &'static ExecuteSettings, jobs: Jobs, debugged: bool) -> Threads {
        let news = forever(Mutex::default());
        Threads { settings, jobs: Some(jobs), debugged, running: Vec::new(), numbered: 0, news }
    }

    fn start_jobs(&mut self) {
        while self.running.len() < self.settings.threads {
            let Some((job_id, job)) = self.jobs.as_mut().and_then(Iterator::next) else { return self.stop() };
            self.numbered += 1;
            let (settings, number, news, main) = (self.settings, self.numbered, self.news, thread::current());
            let send = move |outcome| {
                lock(news).push((number, outcome));
                main.unpark();
            };
            let timeout = job.test.timeout.or(settings.timeout).filter(|_| !self.debugged);
            let thread = thread::spawn(move || {
                let started = || send(None);
                let outcome = exit_guard::naming(job.attempt.id.to_string(), || {
                    exclusive::run(&settings.case, job, started)
                });
                send(Some(outcome));
            });
            self.running.push(Running { number, job_id, since: None, timeout, slow: SLOW, thread });
        }
    }

    /// A thread cannot be killed, so one that times out is left behind.
    fn check_timeouts(&mut self, progress: &mut VecDeque<Progress>) {
        self.running.retain_mut(|running| {
            let duration = running.since.map(|since| since.elapsed()).unwrap_or_default();
            if let Some(timeout) = running.timeout.filter(|timeout| duration > *timeout) {
                let verdict = Verdict::Failed(vec![timed_out(timeout)]);
                progress.push_back(Progress::Finished(
                    running.job_id,
                    Outcome { verdict, duration, ..Outcome::default() },
                ));
                return false;
            }
            if duration > running.slow {
                progress.push_back(Progress::Slow(running.job_id, running.slow));
                running.slow *= 2;
            }
            true
        });
    }
}

impl Executor for Threads {
    fn step(&mut self, progress: &mut VecDeque<Progress>) -> bool {
        self.start_jobs();
        if self.running.is_empty() {
            let causes = case::tear_down();
            if !causes.is_empty() {
                progress.push_back(Progress::FailedOutsideCase(Outcome {
                    verdict: Verdict::Failed(causes),
                    ..Outcome::default()
                }));
            }
            return false;
        }
        thread::park_timeout(TICK);
        let news = mem::take(&mut *lock(self.news));
        for (number, outcome) in news {
            let Some(place) = self.running.iter().position(|running| running.number == number) else {
                continue;
            };
            progress.push_back(match outcome {
                Some(mut outcome) => {
                    let Running { job_id, timeout, thread, .. } = self.running.swap_remove(place);
                    // valgrind counts a thread that is not joined as a leak.
                    let _ = thread.join();
                    if let Some(timeout) = timeout.filter(|timeout| outcome.duration > *timeout) {
                        outcome.verdict.fail(timed_out(timeout));
                    }
                    Progress::Finished(job_id, outcome)
                }
                None => {
                    self.running[place].since = Some(Instant::now());
                    Progress::Started(self.running[place].job_id)
                }
            });
        }
        self.check_timeouts(progress);
        true
    }

    fn stop(&mut self) {
        self.jobs = None;
    }
}
