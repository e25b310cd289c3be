//! The parent's side of one worker: its jobs, its output, its clock and its death.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, Read, Write};
use std::os::fd::{AsRawFd, OwnedFd, RawFd};
use std::os::unix::net::UnixStream;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command};
use std::time::{Duration, Instant};
use std::{env, mem};

use super::capture::Capture;
use super::message::{Order, Reply};
use super::stream::{self, Piece, Splitter};
use super::{WORKER_VARIABLE, system};
use crate::case::{Job, Outcome};
use crate::event::{Cause, Verdict};
use crate::options::Settings;
use crate::worker::{Progress, SLOW, Ticket, timed_out, timeout_of};

/// How long a worker that timed out has to flush its output.
const GRACE: Duration = Duration::from_secs(2);
/// The least time that `once` fixtures get to drop, where a timeout is set.
const TEARDOWN: Duration = Duration::from_secs(10);

/// Cases that take less are sent in batches.
const QUICK: Duration = Duration::from_millis(2);

pub(super) type Queue = VecDeque<(Ticket, Job)>;

pub(super) struct Worker {
    child: Child,
    socket: UnixStream,
    /// The pipe or, without capture, the socket again. `None` once it has closed.
    replies: Option<File>,
    splitter: Splitter,
    pub(super) state: State,
}

#[derive(Default)]
pub(super) struct State {
    /// Sent and not finished, in order.
    pub(super) jobs: Queue,
    /// Given back, for the pool to take.
    pub(super) returned: Queue,
    /// Since when the first job runs.
    pub(super) since: Option<Instant>,
    pub(super) recalling: bool,
    /// Since when it takes no more jobs.
    pub(super) leaving: Option<Instant>,
    /// How many quick cases it has run in a row.
    pub(super) streak: usize,
    last: Option<Job>,
    slow: Duration,
    /// The limit that it passed, and when it was told to die.
    timed_out: Option<(Duration, Instant)>,
    ended: bool,
    capture: Capture,
}

impl Worker {
    /// `number` differs for each worker of the run.
    pub(super) fn spawn(settings: &Settings, number: usize) -> io::Result<Worker> {
        let (socket, theirs) = UnixStream::pair()?;
        // This path still names our binary after a rebuild has replaced the file.
        let same = std::path::Path::new("/proc/self/exe");
        let binary = env::current_exe()?;
        let mut command = Command::new(if binary.exists() { &binary } else { same });
        let mut arguments = env::args_os();
        command.arg0(arguments.next().unwrap_or_default()).args(arguments);
        command.env(WORKER_VARIABLE, &settings.scratch.key).stdin(OwnedFd::from(theirs)).process_group(0);
        // Coverage from processes that share one plain file name would overwrite each other's.
        if let Some(name) = env::var("LLVM_PROFILE_FILE").ok().filter(|name| !name.contains('%')) {
            let stem = name.strip_suffix(".profraw").unwrap_or(&name);
            command.env("LLVM_PROFILE_FILE", format!("{stem}-worker{number}-%p.profraw"));
        }
        let replies: OwnedFd = if settings.capture {
            let (ours, theirs) = io::pipe()?;
            command.stderr(theirs.try_clone()?).stdout(theirs);
            ours.into()
        } else {
            socket.try_clone()?.into()
        };
        let (child, splitter) = (command.spawn()?, Splitter::new(&stream::mark(&settings.scratch.key)));
        Ok(Worker { child, socket, replies: Some(replies.into()), splitter, state: State::default() })
    }

    pub(super) fn id(&self) -> u32 {
        self.child.id()
    }

    /// A worker that has died cannot be written to, which the next poll shows.
    pub(super) fn send(&mut self, orders: &[u8]) {
        let _ = self.socket.write_all(orders);
    }

    pub(super) fn recall(&mut self) {
        if !mem::replace(&mut self.state.recalling, true) {
            self.send(&Order::Recall.signal());
        }
    }

    pub(super) fn quit(&mut self) {
        if self.state.leaving.is_none() {
            self.state.leaving = Some(Instant::now());
            self.send(&Order::Quit.signal());
        }
    }

    /// The replies, and a descriptor that becomes readable only at the worker's death. The pipe cannot
    /// show that, since the worker's children may hold it open.
    pub(super) fn descriptors(&self, settings: &Settings) -> [RawFd; 2] {
        let replies = self.replies.as_ref().map_or(-1, File::as_raw_fd);
        [replies, if settings.capture || replies < 0 { self.socket.as_raw_fd() } else { -1 }]
    }

    /// Reads once, and returns how many bytes came.
    pub(super) fn read(&mut self, buffer: &mut [u8], progress: &mut VecDeque<Progress>) -> usize {
        let count = match self.replies.as_mut().map_or(Ok(0), |replies| replies.read(buffer)) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => return 0,
            count => count.unwrap_or(0),
        };
        if count == 0 {
            self.replies = None;
        }
        let (state, process, now) = (&mut self.state, self.child.id(), Instant::now());
        self.splitter.feed(&buffer[..count], &mut |piece| match piece {
            Piece::Output(bytes) => state.capture.push(bytes),
            Piece::Reply(bytes) => {
                if Reply::decode(bytes).and_then(|reply| state.hear(reply, now, progress)).is_none() {
                    state.capture.push(b"\nerror: the worker's reply made no sense\n");
                    system::kill_group(process);
                }
            }
        });
        count
    }

    /// A child that it forked may keep the socket open.
    pub(super) fn has_exited(&mut self) -> bool {
        !matches!(self.child.try_wait(), Ok(None))
    }

    /// Takes off the case's clock a time in which the parent was not listening, and so may have held it up.
    pub(super) fn excuse(&mut self, absence: Duration) {
        self.state
            .since
            .iter_mut()
            .chain(&mut self.state.leaving)
            .for_each(|since| *since = (*since + absence).min(Instant::now()));
    }

    pub(super) fn watch_clock(
        &mut self,
        settings: &Settings,
        now: Instant,
        progress: &mut VecDeque<Progress>,
    ) {
        let state = &mut self.state;
        if let Some((_, told)) = state.timed_out {
            if now - told > GRACE {
                system::kill_group(self.child.id());
            }
            return;
        }
        let (since, limit) = match (state.since, state.jobs.front(), state.leaving) {
            (Some(since), Some((ticket, job)), _) => {
                if now - since > state.slow {
                    progress.push_back(Progress::Slow(*ticket, state.slow));
                    state.slow *= 2;
                }
                (since, timeout_of(settings, job))
            }
            (.., Some(since)) => (since, settings.timeout.map(|timeout| timeout.max(TEARDOWN))),
            _ => return,
        };
        if let Some(limit) = limit.filter(|limit| now - since > *limit) {
            state.timed_out = Some((limit, now));
            self.send(&Order::Abandon.signal());
        }
    }

    /// Ends it and all that it started, blames whoever is to blame, and returns the jobs that are left.
    pub(super) fn bury(
        mut self,
        settings: &Settings,
        buffer: &mut [u8],
        progress: &mut VecDeque<Progress>,
    ) -> Queue {
        system::kill_group(self.child.id());
        let how = self.child.wait().map_or_else(|error| format!("was lost: {error}"), system::describe);
        // No more than a pipe holds can be the worker's; a child that left its group might write for ever.
        for _ in 0..64 {
            let ready = system::poll(&self.descriptors(settings)[..1], Duration::ZERO)[0];
            if !ready || self.read(buffer, progress) == 0 {
                break;
            }
        }
        let mut state = self.state;
        state.capture.push(self.splitter.remainder());
        if !state.ended {
            state.blame(&how, progress);
        }
        state.returned.append(&mut state.jobs);
        state.returned
    }
}

impl State {
    /// `None` if the reply does not fit what was sent.
    fn hear(&mut self, reply: Reply, now: Instant, progress: &mut VecDeque<Progress>) -> Option<()> {
        match reply {
            // Once a case has timed out, that is its verdict, whatever it still manages.
            Reply::Started | Reply::Finished(_) | Reply::PassedOn(_) | Reply::Ended(_)
                if self.timed_out.is_some() => {}
            Reply::Ready => drop(self.capture.take()),
            Reply::Started => {
                progress.push_back(Progress::Started(self.jobs.front()?.0));
                (self.since, self.slow) = (Some(now), SLOW);
            }
            Reply::Finished(mut outcome) => {
                self.since.take()?;
                let (ticket, job) = self.jobs.pop_front()?;
                self.streak = if outcome.duration < QUICK { self.streak + 1 } else { 0 };
                self.last = Some(job);
                outcome.output = self.capture.take();
                progress.push_back(Progress::Finished(ticket, outcome));
            }
            Reply::PassedOn(duration) => {
                self.hear(Reply::Finished(Outcome { duration, ..Outcome::default() }), now, progress)?;
                self.hear(Reply::Started, now, progress)?;
            }
            Reply::Retiring => self.leaving = Some(now),
            Reply::Returned(count) => {
                let kept = self.jobs.len().checked_sub(count)?;
                self.returned.extend(self.jobs.drain(kept..));
                (self.recalling, self.streak) = (false, 0);
            }
            Reply::Ended(causes) => {
                self.ended = true;
                if !causes.is_empty() {
                    let (verdict, output) = (Verdict::Failed(causes), self.capture.take());
                    progress.push_back(Progress::Trouble(Outcome { verdict, output, ..Outcome::default() }));
                }
            }
        }
        Some(())
    }

    fn blame(&mut self, how: &str, progress: &mut VecDeque<Progress>) {
        let output = self.capture.take();
        let overflowed = how.starts_with("aborted") && output.contains("has overflowed its stack");
        let cause = match (self.timed_out, self.since, &self.last) {
            (Some((limit, _)), Some(_), _) => timed_out(limit),
            (Some((limit, _)), None, _) => {
                Cause::new(format!("the teardown of `once` fixtures {}", timed_out(limit).message))
            }
            (None, Some(_), _) if overflowed => {
                Cause::new("the case overflowed its stack, and aborted (SIGABRT)")
            }
            (None, Some(_), _) => Cause::new(format!("the case's process {how}")),
            (None, None, None) => Cause::misuse(format!("the worker {how} before the case could start")),
            (None, None, Some(last)) if self.leaving.is_some() => Cause::new(format!(
                "the worker {how} while it dropped its `once` fixtures, after `{}`",
                last.turn.id
            )),
            (None, None, Some(last)) => {
                Cause::new(format!("the worker {how} after `{}` had ended", last.turn.id))
            }
        };
        let duration = self.since.map(|since| since.elapsed()).unwrap_or_default();
        let outcome =
            Outcome { verdict: Verdict::Failed(vec![cause]), duration, output, ..Outcome::default() };
        // A worker that cannot start takes a job with it, so that the run ends.
        let blamed = if self.since.is_some() || self.last.is_none() { self.jobs.pop_front() } else { None };
        progress.push_back(match blamed {
            Some((ticket, _)) => Progress::Finished(ticket, outcome),
            None => Progress::Trouble(outcome),
        });
    }
}
