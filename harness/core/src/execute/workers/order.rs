//! Turns a job into an order for a worker, and back.

use std::borrow::Cow;
use std::io;

use crate::define::context::Attempt;
use crate::define::suite::Suite;
use crate::execute::job::Job;
use crate::protocol::worker::JobOrder;
use crate::settings::config::Config;

pub(super) fn write(Job { test, attempt }: &Job, config: &Config, suite: &Suite, out: &mut Vec<u8>) {
    let order = JobOrder {
        id: Cow::Borrowed(&attempt.id),
        salt: Cow::Borrowed(&attempt.salt),
        test: suite.tests.element_offset(test).expect("the test is one of the suite's"),
        target: attempt.target.and_then(|target| config.targets.element_offset(target)),
        switches: attempt.long as u8
            | (attempt.multiple_runs as u8) << 1
            | (attempt.expects_failure as u8) << 2,
    };
    order.write(out);
}

pub(super) fn read(
    order: JobOrder<'static>,
    config: &'static Config,
    suite: &'static Suite,
) -> io::Result<Job> {
    let JobOrder { id, salt, test, target, switches } = order;
    let changed = || io::Error::other("the test binary or crosscheck.toml changed during the run");
    let test = suite.tests.get(test).filter(|test| id.starts_with(&test.path)).ok_or_else(changed)?;
    let target = target.map(|place| config.targets.get(place).ok_or_else(changed)).transpose()?;
    let (long, multiple_runs, expects_failure) = (switches & 1 != 0, switches & 2 != 0, switches & 4 != 0);
    Ok(Job { test, attempt: Attempt { id, salt, target, long, multiple_runs, expects_failure } })
}
