//! A worker's side: takes jobs, runs them one at a time, and never outlives its parent.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Write};
use std::os::fd::AsFd;
use std::process::ExitCode;
use std::sync::{Condvar, Mutex, PoisonError};
use std::{env, process, thread};

use super::message::{Order, Reply};
use super::outbox::Outbox;
use super::restore::Original;
use super::{WORKER_VARIABLE, last_words, system};
use crate::case::{self, Job};
use crate::collect::Suite;
use crate::fixture::once;
use crate::options::Settings;
use crate::sync::lock;
use crate::worker::exclusive;

/// A worker's connection to its parent.
pub(crate) struct Link {
    pub(crate) key: String,
    socket: File,
}

struct Shared {
    inbox: Mutex<Inbox>,
    arrived: Condvar,
    outbox: Mutex<Outbox>,
}

#[derive(Default)]
struct Inbox {
    jobs: VecDeque<Job>,
    quit: bool,
}

impl Link {
    /// `None` unless this process is a worker. Call it before any thread starts.
    pub(crate) fn accept() -> Option<io::Result<Link>> {
        let key = env::var(WORKER_VARIABLE).ok()?;
        // SAFETY: no other thread has started. Without the variable, a copy that a test spawns is no worker.
        unsafe { env::remove_var(WORKER_VARIABLE) };
        Some(io::stdin().as_fd().try_clone_to_owned().and_then(|socket| {
            system::point(0, &File::open("/dev/null")?);
            Ok(Link { key, socket: socket.into() })
        }))
    }

    pub(crate) fn serve(self, settings: &'static Settings, suite: &'static Suite) -> io::Result<ExitCode> {
        let file = if settings.capture {
            io::stdout().as_fd().try_clone_to_owned()?.into()
        } else {
            self.socket.try_clone()?
        };
        let outbox = Mutex::new(Outbox::new(file, &self.key));
        let shared: &Shared =
            Box::leak(Box::new(Shared { inbox: Mutex::default(), arrived: Condvar::new(), outbox }));
        let mut original = Original::note()?;
        last_words::install();
        crate::assert::capture_all_threads();
        thread::spawn(move || listen(self.socket, shared, settings, suite));
        system::flush();
        lock(&shared.outbox).put(&Reply::Ready);
        while let Some(job) = shared.next_job() {
            // One write tells of the last case's end and this one's start, unless it may have to wait.
            if !job.test.exclusive.is_empty() {
                lock(&shared.outbox).send();
            }
            let outcome = exclusive::run(settings, job, || lock(&shared.outbox).start());
            system::flush();
            original.restore();
            lock(&shared.outbox).finish(outcome);
            // A child that the case left would print into the next one. That of a `once` fixture must stay.
            if system::has_children() && !once::any_used() {
                lock(&shared.outbox).put(&Reply::Retiring).send();
                break;
            }
        }
        let causes = case::tear_down();
        system::flush();
        lock(&shared.outbox).put(&Reply::Ended(causes)).send();
        Ok(ExitCode::SUCCESS)
    }
}

impl Shared {
    /// `None` means quit.
    fn next_job(&self) -> Option<Job> {
        if let Some(job) = lock(&self.inbox).jobs.pop_front() {
            return Some(job);
        }
        lock(&self.outbox).send();
        let waited = self.arrived.wait_while(lock(&self.inbox), |inbox| inbox.jobs.is_empty() && !inbox.quit);
        waited.unwrap_or_else(PoisonError::into_inner).jobs.pop_front()
    }
}

/// Runs on its own thread, so that a case that hangs cannot keep the worker from hearing its parent.
fn listen(socket: File, shared: &Shared, settings: &'static Settings, suite: &'static Suite) {
    let mut orders = BufReader::with_capacity(64 * 1024, socket);
    while orders
        .fill_buf()
        .map_or_else(|error| error.kind() == io::ErrorKind::Interrupted, |bytes| !bytes.is_empty())
    {
        match Order::read(&mut orders, settings, suite) {
            Ok(Order::Run(job)) => lock(&shared.inbox).jobs.push_back(job),
            Ok(Order::Quit) => lock(&shared.inbox).quit = true,
            Ok(Order::Abandon) => {
                system::flush();
                system::kill_descendants();
                system::kill_group(process::id());
            }
            Ok(Order::Recall) => {
                let returned = std::mem::take(&mut lock(&shared.inbox).jobs).len();
                lock(&shared.outbox).put(&Reply::Returned(returned)).send();
            }
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => break,
            Err(error) => {
                let _ = writeln!(io::stderr(), "error: {error}");
                process::exit(2);
            }
        }
        if orders.buffer().is_empty() {
            shared.arrived.notify_one();
        }
    }
    system::kill_descendants();
    settings.scratch.remove();
    system::kill_group(process::id());
    process::abort();
}
