//! Runs jobs one by one on the calling thread, where there is no other. Nothing can stop a case that hangs.

use std::collections::VecDeque;

use super::job::{Executor, Job, JobId, Jobs, Progress, timed_out};
use super::{case, exit_guard};
use crate::protocol::event::Verdict;
use crate::protocol::outcome::Outcome;
use crate::settings::stages::ExecuteSettings;

pub(super) struct ThisThread {
    settings: &'static ExecuteSettings,
    /// `None` once there are no more.
    jobs: Option<Jobs>,
    /// It runs in the step after its start is told, so that the start is printed first.
    announced: Option<(JobId, Job)>,
}

impl ThisThread {
    pub(super) fn new(settings: &'static ExecuteSettings, jobs: Jobs) -> ThisThread {
        ThisThread { settings, jobs: Some(jobs), announced: None }
    }
}

impl Executor for ThisThread {
    fn step(&mut self, progress: &mut VecDeque<Progress>) -> bool {
        if let Some((job_id, job)) = self.announced.take() {
            let timeout = job.test.timeout.or(self.settings.timeout);
            let mut outcome =
                exit_guard::naming(job.attempt.id.to_string(), || case::run(&self.settings.case, job));
            if let Some(timeout) = timeout.filter(|timeout| outcome.duration > *timeout) {
                outcome.verdict.fail(timed_out(timeout));
            }
            progress.push_back(Progress::Finished(job_id, outcome));
            return true;
        }
        self.announced = self.jobs.as_mut().and_then(Iterator::next);
        if let Some((job_id, _)) = self.announced {
            progress.push_back(Progress::Started(job_id));
            return true;
        }
        let causes = case::tear_down();
        if !causes.is_empty() {
            let verdict = Verdict::Failed(causes);
            progress.push_back(Progress::FailedOutsideCase(Outcome { verdict, ..Outcome::default() }));
        }
        false
    }

    fn stop(&mut self) {
        self.jobs = None;
    }
}
