//! Checks the flags and `crosscheck.toml`, and shares their values out among the stages.

use std::{env, thread};

use super::filter::{Filter, Ignored};
use super::flags::Flags;
use super::rerun::Rerun;
use super::run::Child;
use super::salts::{SaltSource, Salts};
use super::sources::Sources;
use super::stages::{
    CaseSettings, DefineSettings, ExecuteSettings, JudgeSettings, PlanSettings, ReportSettings, Settings,
};
use super::style::Style;
use super::values::count;
use super::{duration, notices};
use crate::execute::platform;
use crate::support::error::{At, Location, Result};
use crate::support::sync::forever;

/// `in_process` says that the cases must run in this process, whatever the flags are.
pub(crate) fn read(sources: &'static Sources, in_process: bool) -> Result<Settings> {
    let Sources { flags, package, config, run, .. } = sources;
    let (mut filter, mut salts) = (Filter::read(flags, config, package)?, Salts::read(flags, config, run)?);
    let notices = notices::about(flags, &filter);
    follow_parent(sources, &mut filter, &mut salts)?;
    let (filter, salts, style) = (forever(filter), forever(salts), Style::read(flags, package, run)?);
    let timeout = flags.value("timeout", duration::read)?.or(config.timeout);
    let no_capture = env::var_os("RUST_TEST_NOCAPTURE").is_some_and(|value| value != "0");
    let capture = !(no_capture || flags.given("nocapture") || flags.given("no-capture"));
    let in_process = flags.switch("in-process")?
        || flags.given("force-run-in-process")
        || run.child.is_some()
        || in_process
        || !platform::HAS_WORKERS;
    let rerun = Rerun {
        package,
        config,
        filter,
        timeout: timeout.filter(|timeout| Some(*timeout) != config.timeout),
        ensure_time: style.time_limits.is_some_and(|limits| limits.ensured),
    };
    let shard = filter.shard.map(|shard| format!("shard {}/{}", shard.number, shard.count));
    Ok(Settings {
        define: DefineSettings {
            package,
            config,
            exact_names: if filter.exact { &filter.names } else { &[] },
        },
        plan: PlanSettings {
            package,
            config,
            run,
            filter,
            salts,
            long: flags.switch("long")?
                || run.child.is_some()
                || filter.markers.as_ref().is_some_and(|markers| markers.names().contains(&"long")),
            bench: flags.given("bench") && !flags.given("test"),
            list: flags.given("list") || flags.switch("istagged")?,
            shuffle: flags.switch("shuffle")?,
            shuffle_seed: style.shuffle_seed,
            own_flag: flags.first_of_ours(),
        },
        execute: ExecuteSettings {
            case: CaseSettings { package, config, run, rerun, addons: Vec::new() },
            threads: threads(flags)?,
            timeout,
            capture,
            in_process,
            fail_fast: flags.switch("fail-fast")?,
        },
        judge: JudgeSettings { run, salts, time_limits: style.time_limits },
        report: ReportSettings {
            package,
            run,
            style,
            is_captured: capture && !in_process,
            lists_fixtures: flags.switch("fixtures")?,
            junit: flags.path("junit")?,
            logfile: flags.path("logfile")?,
            part: run.nextest.as_ref().map(|_| filter.names.join(" ")).or(shard),
            notices,
        },
    })
}

/// In a child, selects the case that started it, and takes the parent's salt unless it was given its own.
fn follow_parent(sources: &Sources, filter: &mut Filter, salts: &mut Salts) -> Result<()> {
    let Some(parent) = &sources.parent else { return Ok(()) };
    if let Some(case) = &sources.repeated_case {
        let target = case.id.split_once('@').map(|(_, target)| target);
        let device = sources.config.targets.iter().find(|it| it.standalone && Some(&*it.name) == target);
        filter.standalone = device.map(|device| device.name.clone());
        (filter.names, filter.exact) = (vec![case.id.clone()], true);
    }
    if sources.run.child == Some(Child::SameCase) {
        filter.ignored = Ignored::Include;
    }
    if sources.flags.value("salt", |_| Ok(()))?.is_none() {
        let salt = sources.repeated_case.as_ref().map_or(&parent.salt, |case| &case.salt);
        (salts.salt, salts.source) = (salt.clone(), SaltSource::Given);
    }
    Ok(())
}

fn threads(flags: &Flags) -> Result<usize> {
    let read = |text: &str| count(text, 1, usize::MAX);
    match (flags.value("test-threads", read)?, env::var("RUST_TEST_THREADS")) {
        (Some(threads), _) => Ok(threads),
        (None, Ok(text)) => {
            read(&text).map_err(|error| error.at(Location::Variable("RUST_TEST_THREADS".to_owned())))
        }
        (None, Err(_)) => Ok(thread::available_parallelism().map_or(1, usize::from)),
    }
}
