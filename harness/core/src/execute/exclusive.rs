//! Keeps the cases of an `exclusive` group apart, across threads, workers and nextest's processes.

use std::fs::{self, File};
use std::io;

use crosscheck_common::system;

use super::case;
use super::job::Job;
use crate::define::seed;
use crate::define::test::{Group, Reach};
use crate::protocol::event::{Cause, Verdict};
use crate::protocol::outcome::Outcome;
use crate::settings::run::Child;
use crate::settings::stages::CaseSettings;

/// Waits for the job's groups, calls `started`, and runs it.
pub(super) fn run(settings: &'static CaseSettings, job: Job, started: impl FnOnce()) -> Outcome {
    // A child that repeats its parent's case would wait for that case.
    if job.test.exclusive.is_empty() || settings.run.child == Some(Child::SameCase) {
        started();
        return case::run(settings, job);
    }
    // One order for all, so that two cases cannot each wait for the other.
    let mut groups = job.test.exclusive.clone();
    groups.sort_unstable();
    groups.dedup_by_key(|group| (group.reach, group.name));
    let locks: io::Result<Vec<Lock>> = groups.iter().map(|group| Lock::wait(settings, group)).collect();
    started();
    match locks {
        Ok(_locks) => case::run(settings, job),
        Err(error) => {
            let message = format!(
                "cannot lock its exclusive group in {}: {error}",
                settings.package.state_dir.display()
            );
            Outcome { verdict: Verdict::Failed(vec![Cause::misuse(message)]), ..Outcome::default() }
        }
    }
}

/// The system releases it if the process dies.
struct Lock(File);

impl Lock {
    fn wait(settings: &CaseSettings, group: &Group) -> io::Result<Lock> {
        let dir = match group.reach {
            Reach::TargetFolder => settings.package.state_dir.join("exclusive"),
            Reach::Run => settings.run.binary_dir()?.join("serial"),
        };
        fs::create_dir_all(&dir)?;
        // As file names, `db` and `DB` are one on Windows and macOS, and `aux` is a device.
        let name = format!("{:016x}.lock", seed::derive("exclusive", "", group.name));
        let file = system::lock_file(&dir.join(name))?;
        if group.shared { file.lock_shared() } else { file.lock() }.map(|()| Lock(file))
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        // Closing is not enough while a forked child shares the file.
        let _ = self.0.unlock();
    }
}
