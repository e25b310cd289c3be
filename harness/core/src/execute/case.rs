//! Runs one case in this process: builds its fixtures, calls its body, tears down, and gives a verdict.

use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant};

use super::job::Job;
use super::platform::{HAS_THREADS, SURVIVES_PANICS};
#[cfg(feature = "tokio")]
use super::runtime;
use super::unequal;
use crate::define::context::CaseContext;
use crate::define::fixture::args::Args;
use crate::define::fixture::build::build;
use crate::define::fixture::frame::Frame;
use crate::define::fixture::{once, shown};
use crate::define::params::values::Choice;
use crate::define::registry::Body;
use crate::define::stop::Stop;
use crate::define::test::{Code, Test};
use crate::define::{has_failed, hashing, margins};
use crate::plan::axis;
use crate::protocol::attachment::OwnFailure;
use crate::protocol::event::{Cause, Verdict};
use crate::protocol::evidence::Unequal;
use crate::protocol::outcome::Outcome;
use crate::settings::child;
use crate::settings::stages::CaseSettings;

/// Runs the job on a fresh thread that bears its id, and waits for that to end.
pub(crate) fn run(settings: &'static CaseSettings, Job { test, attempt }: Job) -> Outcome {
    let builder = thread::Builder::new().name(attempt.id.to_string());
    // A test's path is enough to find a case that has no values, seed or target, and holds no lock.
    let _announced = (test.may_fork
        && (attempt.target.is_some() || !test.graph().nodes.is_empty() || !test.exclusive.is_empty()))
    .then(|| child::announce_case(&test.path, &attempt.id, &attempt.salt));
    let should_panic = test.should_panic_of(&attempt.id).is_some();
    if !SURVIVES_PANICS && (should_panic || attempt.expects_failure) {
        let reason = "it is meant to fail, and on this platform a panic ends the run";
        return Outcome { verdict: Verdict::Ignored(reason.to_owned()), ..Outcome::default() };
    }
    let context = CaseContext::new(settings, &test.path, should_panic, attempt);
    let context = Arc::new(context.salted(test.salt.is_none() && test.graph().is_seeded()));
    let own = Arc::clone(&context);
    let timed = move || {
        let start = Instant::now();
        (margins::gather(&own, || execute(test, &own)), start.elapsed())
    };
    let ended = if HAS_THREADS { builder.spawn(timed).map(|thread| thread.join()) } else { Ok(Ok(timed())) };
    let (mut verdict, duration) = match ended {
        Ok(Ok(ended)) => ended,
        Ok(Err(_)) => (
            Verdict::Failed(vec![Cause::misuse("the case's thread panicked outside the test")]),
            Duration::ZERO,
        ),
        Err(error) => {
            (Verdict::Failed(vec![Cause::misuse(format!("cannot start a thread: {error}"))]), Duration::ZERO)
        }
    };
    let (mut attachments, failures) = context.finish();
    for cause in failures {
        verdict.fail(cause);
    }
    if let Verdict::Failed(causes) = &verdict
        && test.may_fail.is_some()
        && causes.iter().all(|cause| !cause.misuse && cause.setup.is_none())
    {
        attachments.add(&OwnFailure { causes: causes.len() });
    }
    Outcome { verdict, duration, attachments, ..Outcome::default() }
}

/// Builds only the `shared` fixture at this node of the job's test. It does so on this thread, which lasts as long
/// as what the fixture keeps.
pub(super) fn build_shared(
    settings: &'static CaseSettings,
    Job { test, attempt }: Job,
    last: usize,
) -> Outcome {
    let (graph, context) = (test.graph(), Arc::new(CaseContext::new(settings, &test.path, false, attempt)));
    let frame = Frame::new(&graph.labels, &test.path, Some(&context));
    // The earlier ones are built already, and are only read.
    let mut nodes = (0..=last).filter(|&node| graph.nodes[node].shared().is_some());
    let mut build_all = || nodes.try_for_each(|node| build(graph, &frame, node, &[]));
    #[cfg(feature = "tokio")]
    let mut build_all = || runtime::around(graph, &mut build_all);
    let verdict = match build_all() {
        Ok(()) => Verdict::Passed,
        Err(Stop::Failed(cause)) => Verdict::Failed(vec![cause]),
        Err(Stop::Skipped(reason)) => Verdict::Ignored(reason),
    };
    Outcome { verdict, ..Outcome::default() }
}

/// Drops the `once` and `shared` fixtures, and returns the failures.
pub(crate) fn tear_down() -> Vec<Cause> {
    #[cfg(feature = "tokio")]
    return runtime::around_teardown(once::drop_all);
    #[cfg(not(feature = "tokio"))]
    return once::drop_all();
}

fn execute(test: &Test, context: &Arc<CaseContext>) -> Verdict {
    if hashing::IS_SEEDED && !hashing::seed_case(context.seed("hashing")) {
        let message =
            "the feature `seeded-hashing` is on, but this build of std takes its hash keys from elsewhere";
        return Verdict::Failed(vec![Cause::misuse(message)]);
    }
    let chosen = match hashing::apart(|| axis::resolve(context.settings().package, test, context.stem())) {
        Ok(Some((chosen, None))) => context.chosen.get_or_init(|| chosen),
        Ok(Some((_, Some(Stop::Failed(cause))))) => return Verdict::Failed(vec![cause]),
        Ok(_) => {
            let message = "this case's values were not there when it came to run\n\
                           help: a generator must give the same names each time that it runs";
            return Verdict::Failed(vec![Cause::misuse(message)]);
        }
        Err(error) => return Verdict::Failed(vec![Cause::misuse(error.to_string())]),
    };
    #[cfg(feature = "tokio")]
    return runtime::around(test.graph(), || with_fixtures(test, context, chosen));
    #[cfg(not(feature = "tokio"))]
    return with_fixtures(test, context, chosen);
}

fn with_fixtures(test: &Test, context: &Arc<CaseContext>, chosen: &[Choice]) -> Verdict {
    let graph = test.graph();
    let mut frame = Frame::new(&graph.labels, &test.path, Some(context));
    frame.should_panic = test.should_panic_of(context.id());
    match ((0..graph.nodes.len()).try_for_each(|node| build(graph, &frame, node, chosen)), &test.code) {
        (Err(stop), _) => frame.note(stop),
        (Ok(()), Code::Registered(Body::Plain(body))) => frame.run_body(body),
        (Ok(()), Code::Registered(Body::Arguments { run, .. })) => run(&Args::new(&frame, &graph.inputs)),
        (Ok(()), Code::Made(body)) => frame.run_body(|| body(context)),
    }
    frame.drop_from(0);
    if has_failed::is_set() && !graph.nodes.is_empty() {
        context.attach(&shown::collect(graph, &frame, chosen, context.settings().package.crate_name));
    }
    let (body, others) = (frame.body.take(), frame.stops.take());
    if matches!(body, Some(Ok(()))) && others.is_empty() {
        return Verdict::Passed;
    }
    assert!(body.is_some() || !others.is_empty(), "a test's body runs unless something stops the case");
    let mut verdict = Verdict::Passed;
    for stop in body.and_then(Result::err).into_iter().chain(others) {
        match stop {
            Stop::Failed(cause) => {
                if let Some(difference) = unequal::difference(&cause.message) {
                    context.attach(&Unequal { difference });
                }
                verdict.fail(cause);
            }
            Stop::Skipped(reason) if verdict == Verdict::Passed => verdict = Verdict::Ignored(reason),
            Stop::Skipped(_) => {}
        }
    }
    verdict
}
