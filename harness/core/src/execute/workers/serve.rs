//! A worker's side: takes jobs, runs them one at a time, and never outlives its parent.

use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::mem;
use std::process::{self, ExitCode};
use std::sync::Mutex;
use std::thread::{self, Thread};
use std::time::{Duration, Instant};

use super::cleanup::Cleanup;
use super::order;
use super::outbox::Outbox;
use crate::define::suite::Suite;
use crate::execute::job::{Job, LAST_TEARDOWN};
use crate::execute::platform::{self, CrashHandler, Parent};
use crate::execute::{case, exclusive};
use crate::protocol::worker::{Order, Reply};
use crate::settings::stages::ExecuteSettings;
use crate::support::sync::{forever, lock};

/// A worker's connection to its parent.
pub(crate) struct Link(Parent);

struct Shared {
    inbox: Mutex<Inbox>,
    /// It parks while the inbox is empty. ThreadSanitizer would not understand a `Condvar`: see [`lock`].
    main: Thread,
    outbox: Mutex<Outbox>,
}

#[derive(Default)]
struct Inbox {
    jobs: VecDeque<Job>,
    /// See [`Order::Keep`].
    keep: Option<usize>,
    /// That fixture is built, and is not yet dropped.
    is_keeping: bool,
    /// The parent is gone, and the thread that listened to it will end the process.
    is_orphan: bool,
    quit: bool,
    /// The worker has stopped listening, so the end of the orders does not mean that the parent is gone.
    closed: bool,
}

impl Link {
    /// `None` unless this process is a worker.
    pub(crate) fn accept() -> Option<io::Result<Link>> {
        Parent::connect().map(|parent| parent.map(Link))
    }

    /// The same in every process of the run.
    pub(crate) fn key(&self) -> &str {
        &self.0.key
    }

    pub(crate) fn serve(
        self,
        settings: &'static ExecuteSettings,
        suite: &'static Suite,
    ) -> io::Result<ExitCode> {
        let channel = self.0.channel;
        let outbox = Mutex::new(Outbox::new(channel.replies(settings.capture)?, self.key()));
        let shared = forever(Shared { inbox: Mutex::default(), main: thread::current(), outbox });
        let mut told = false;
        let _crash_handler = CrashHandler::install(move |thread| {
            if !mem::replace(&mut told, true) {
                let mut outbox = lock(&shared.outbox);
                outbox.put(&Reply::Dying(thread)).send();
                // No case may start or end in a process that is dying.
                mem::forget(outbox);
            }
            // What the case printed last may be in a buffer: a line without its end, or C's output.
            platform::flush();
        })?;
        let listener =
            thread::Builder::new().spawn(move || listen(channel.orders(), shared, settings, suite))?;
        let mut cleanup = Cleanup::new()?;
        platform::flush();
        lock(&shared.outbox).put(&Reply::Ready { emulated: platform::is_emulated() });
        while let Some(job) = shared.next_job() {
            let keep = lock(&shared.inbox).keep;
            if let Some(node) = keep {
                lock(&shared.outbox).start();
                let outcome = case::build_shared(&settings.case, job, node);
                lock(&shared.inbox).is_keeping = true;
                platform::flush();
                lock(&shared.outbox).finish(outcome);
                continue;
            }
            // One write tells of the last case's end and this one's start, unless it may have to wait.
            if !job.test.exclusive.is_empty() {
                lock(&shared.outbox).send();
            }
            let outcome = exclusive::run(&settings.case, job, || lock(&shared.outbox).start());
            platform::flush();
            let reusable = cleanup.after(&outcome, &shared.outbox);
            lock(&shared.outbox).finish(outcome);
            if !reusable {
                lock(&shared.outbox).put(&Reply::Retiring).send();
                break;
            }
        }
        let causes = case::tear_down();
        lock(&shared.inbox).is_keeping = false;
        while lock(&shared.inbox).is_orphan {
            thread::park();
        }
        platform::flush();
        lock(&shared.outbox).put(&Reply::Ended(causes)).send();
        // valgrind counts a thread that is not joined as a leak.
        lock(&shared.inbox).closed = true;
        platform::die_with_parent();
        if channel.stop_orders() {
            let _ = listener.join();
        }
        Ok(ExitCode::SUCCESS)
    }
}

impl Shared {
    /// For a keeper whose parent is gone.
    fn drop_what_is_kept(&self) {
        let since = Instant::now();
        lock(&self.inbox).is_orphan = true;
        while lock(&self.inbox).is_keeping && since.elapsed() < LAST_TEARDOWN {
            lock(&self.inbox).quit = true;
            self.main.unpark();
            thread::sleep(Duration::from_millis(10));
        }
    }

    /// `None` means quit.
    fn next_job(&self) -> Option<Job> {
        if let Some(job) = lock(&self.inbox).jobs.pop_front() {
            return Some(job);
        }
        lock(&self.outbox).send();
        loop {
            let mut inbox = lock(&self.inbox);
            if inbox.quit || !inbox.jobs.is_empty() {
                return inbox.jobs.pop_front();
            }
            drop(inbox);
            thread::park();
        }
    }
}

/// Runs on its own thread, so that a case that hangs cannot keep the worker from hearing its parent.
fn listen(orders: impl Read, shared: &Shared, settings: &'static ExecuteSettings, suite: &'static Suite) {
    let mut orders = BufReader::with_capacity(64 * 1024, orders);
    while orders
        .fill_buf()
        .map_or_else(|error| error.kind() == io::ErrorKind::Interrupted, |bytes| !bytes.is_empty())
    {
        match Order::read(&mut orders) {
            Ok(Order::Run(job)) => match order::read(job, settings.case.config, suite) {
                Ok(job) => lock(&shared.inbox).jobs.push_back(job),
                Err(error) => give_up(&error),
            },
            Ok(Order::Keep(node)) => lock(&shared.inbox).keep = Some(node),
            Ok(Order::Quit) => lock(&shared.inbox).quit = true,
            Ok(Order::Kill) => {
                platform::flush();
                platform::kill_own_tree(|| ());
            }
            Ok(Order::Recall) => {
                let returned = mem::take(&mut lock(&shared.inbox).jobs).len();
                lock(&shared.outbox).put(&Reply::Returned(returned)).send();
            }
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => break,
            Err(error) => give_up(&error),
        }
        if orders.buffer().is_empty() {
            shared.main.unpark();
        }
    }
    if !lock(&shared.inbox).closed {
        shared.drop_what_is_kept();
        platform::kill_own_tree(|| settings.case.run.scratch.remove());
    }
}

fn give_up(error: &io::Error) -> ! {
    let _ = writeln!(io::stderr(), "error: {error}");
    process::exit(2)
}
