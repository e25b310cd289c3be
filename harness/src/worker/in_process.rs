//! Runs jobs on threads of this process: nothing is captured, and a crash ends the run.

use std::collections::VecDeque;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::{Duration, Instant};

use super::{Executor, Jobs, Progress, SLOW, Ticket, exclusive, exit_guard, timed_out, timeout_of};
use crate::case::{self, Outcome};
use crate::event::Verdict;
use crate::options::Settings;

const TICK: Duration = Duration::from_millis(20);

pub(super) struct Threads {
    settings: &'static Settings,
    /// `None` once there are no more.
    jobs: Option<Jobs>,
    /// Time spent at a breakpoint is no timeout.
    debugged: bool,
    running: Vec<Running>,
    numbered: u64,
    /// A job's number, with its outcome or else `None` for its start.
    sender: Sender<(u64, Option<Outcome>)>,
    receiver: Receiver<(u64, Option<Outcome>)>,
}

struct Running {
    number: u64,
    ticket: Ticket,
    since: Option<Instant>,
    timeout: Option<Duration>,
    slow: Duration,
}

impl Threads {
    pub(super) fn new(settings: &'static Settings, jobs: Jobs, debugged: bool) -> Threads {
        let (sender, receiver) = mpsc::channel();
        Threads { settings, jobs: Some(jobs), debugged, running: Vec::new(), numbered: 0, sender, receiver }
    }

    fn start_jobs(&mut self) {
        while self.running.len() < self.settings.threads {
            let Some((ticket, job)) = self.jobs.as_mut().and_then(Iterator::next) else { return self.stop() };
            self.numbered += 1;
            let (settings, number, sender) = (self.settings, self.numbered, self.sender.clone());
            let timeout = timeout_of(settings, &job).filter(|_| !self.debugged);
            self.running.push(Running { number, ticket, since: None, timeout, slow: SLOW });
            thread::spawn(move || {
                let started = || drop(sender.send((number, None)));
                let outcome =
                    exit_guard::naming(job.turn.id.to_string(), || exclusive::run(settings, job, started));
                let _ = sender.send((number, Some(outcome)));
            });
        }
    }

    /// A thread cannot be killed, so one that times out is left behind.
    fn watch_clocks(&mut self, progress: &mut VecDeque<Progress>) {
        self.running.retain_mut(|running| {
            let duration = running.since.map(|since| since.elapsed()).unwrap_or_default();
            if let Some(timeout) = running.timeout.filter(|timeout| duration > *timeout) {
                let verdict = Verdict::Failed(vec![timed_out(timeout)]);
                progress.push_back(Progress::Finished(
                    running.ticket,
                    Outcome { verdict, duration, ..Outcome::default() },
                ));
                return false;
            }
            if duration > running.slow {
                progress.push_back(Progress::Slow(running.ticket, running.slow));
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
                progress.push_back(Progress::Trouble(Outcome {
                    verdict: Verdict::Failed(causes),
                    ..Outcome::default()
                }));
            }
            return false;
        }
        for (number, outcome) in self.receiver.recv_timeout(TICK).into_iter().chain(self.receiver.try_iter())
        {
            let Some(place) = self.running.iter().position(|running| running.number == number) else {
                continue;
            };
            progress.push_back(match outcome {
                Some(outcome) => Progress::Finished(self.running.swap_remove(place).ticket, outcome),
                None => {
                    self.running[place].since = Some(Instant::now());
                    Progress::Started(self.running[place].ticket)
                }
            });
        }
        self.watch_clocks(progress);
        true
    }

    fn stop(&mut self) {
        self.jobs = None;
    }
}
