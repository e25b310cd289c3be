//! A whole run, from flags to exit status. It hands what each stage gives to the next.

mod driver;
mod kept_dirs;
mod session;

use std::any::Any;
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use self::session::Session;
use crate::addon::{Addon, Addons, Planned};
use crate::define::suite::Suite;
use crate::define::{before_run, dropped, hashing, stop};
use crate::execute::exit_guard::ExitGuard;
use crate::execute::host::Host;
use crate::execute::platform::{self, Redirect};
use crate::execute::workers::Link;
use crate::plan::case::Case;
use crate::plan::select::select;
use crate::protocol::event::{Event, RunStart};
use crate::protocol::version::Sender;
use crate::report::choose::reporters;
use crate::report::fixture_list::list_fixtures;
use crate::report::list::list;
use crate::report::logfile::log_listing;
use crate::settings::package::{Origin, Package};
use crate::settings::sources::Sources;
use crate::settings::stages::Settings;
use crate::settings::style::Format;
use crate::settings::{child, read};
use crate::support::error::{Result, error_type};
use crate::support::sync::forever;

const CASE_FAILED: u8 = 101;
const BAD_USAGE: u8 = 2;

error_type! {
    enum RunError {
        ParentLost { cause: io::Error } => ("this worker cannot reach its parent: {cause}"),
        PackageHidden { manifest: PathBuf } => (
            "cannot read {}\n  help: have the runner give the tests the workspace's folder under its own path, as \
             `wasmtime --dir FOLDER` does",
            manifest.display()
        ),
        Isolated => (
            "Crosscheck reads Cargo.toml and crosscheck.toml, which Miri's isolation forbids\n  \
             help: set MIRIFLAGS=-Zmiri-disable-isolation"
        ),
    }
}

/// What the parent and its workers both start from.
struct Loaded {
    sources: &'static Sources,
    settings: &'static Settings,
    addons: Vec<&'static dyn Addon>,
}

pub(crate) fn main(origin: &Origin, addons: &Addons) -> ExitCode {
    start(origin, addons).unwrap_or_else(|error| {
        let _ = writeln!(io::stderr(), "error: {error}");
        ExitCode::from(BAD_USAGE)
    })
}

fn start(origin: &Origin, addons: &Addons) -> Result<ExitCode> {
    if platform::is_isolated() {
        return Err(RunError::Isolated.into());
    }
    // There, a crosscheck.toml that the runner hides could pass for none.
    let manifest = cfg!(target_os = "wasi").then(|| Package::locate(origin).dir.join("Cargo.toml"));
    if let Some(manifest) = manifest.filter(|manifest| !manifest.is_file()) {
        return Err(RunError::PackageHidden { manifest }.into());
    }
    stop::install_hook();
    if let Some(link) = Link::accept() {
        let link = link.map_err(|cause| RunError::ParentLost { cause })?;
        let loaded = Loaded::new(origin, addons, Some(link.key().to_owned()))?;
        loaded.addons.iter().for_each(|addon| addon.start_worker());
        return Ok(link
            .serve(&loaded.settings.execute, loaded.suite()?)
            .map_err(|cause| RunError::ParentLost { cause })?);
    }
    let loaded = Loaded::new(origin, addons, None)?;
    let Sources { flags, run, .. } = loaded.sources;
    child::announce_run(flags, run, &loaded.settings.plan.salts.salt);
    let status = loaded.run(ExitGuard::arm());
    run.scratch.remove();
    status
}

impl Loaded {
    /// A worker passes its parent's `scratch_key`.
    fn new(origin: &Origin, all: &Addons, scratch_key: Option<String>) -> Result<Loaded> {
        let sources = forever(Sources::read(origin, all.features, scratch_key)?);
        let addons = (all.load)(sources)?;
        let mut settings = read::read(sources, addons.iter().any(|addon| addon.needs_this_process()))?;
        settings.execute.case.addons = addons.iter().map(|addon| *addon as &(dyn Any + Sync)).collect();
        settings.report.notices.extend(addons.iter().flat_map(|addon| addon.notices()));
        if cfg!(feature = "seeded-hashing") && !hashing::IS_SEEDED {
            settings
                .report
                .notices
                .push("the feature `seeded-hashing` has no effect except on Linux".to_owned());
        }
        Ok(Loaded { sources, settings: forever(settings), addons })
    }

    fn suite(&self) -> Result<&'static Suite> {
        let mut made = dropped::tests();
        for addon in &self.addons {
            made.extend(addon.tests(self.settings)?);
        }
        Ok(forever(Suite::collect(&self.settings.define, made)?))
    }

    fn run(&self, guard: ExitGuard) -> Result<ExitCode> {
        let settings = self.settings;
        settings.report.notices.iter().for_each(|notice| note(notice));
        if settings.report.lists_fixtures {
            return list_fixtures(&settings.report).map(|()| ExitCode::SUCCESS);
        }
        let host = Host::prepare();
        // What generators print must not get into a listing, nor what cases print into JSON.
        let redirect = Redirect::stdout_to_stderr();
        let suite = self.suite()?;
        let notes = before_run::notes()?;
        // nextest runs each case with `--exact`, and would repeat a note thousands of times.
        notes
            .iter()
            .filter(|_| !settings.plan.list && !settings.plan.filter.exact)
            .for_each(|text| note(text));
        let mut selection = select(&settings.plan, suite)?;
        let redirect =
            Some(redirect).filter(|_| matches!(settings.report.style.format, Format::Json | Format::Junit));
        let out = redirect.as_ref().and_then(Redirect::stdout);
        if settings.plan.list {
            list(&settings.report, out, &selection.cases)?;
            return log_listing(&settings.report, &selection.cases).map(|()| ExitCode::SUCCESS);
        }
        // The exit status of a child's only case is for its parent to judge.
        let _guard = Some(guard).filter(|_| self.sources.run.child.is_none() || selection.to_run() > 1);
        let cases: &[Case] = forever(std::mem::take(&mut selection.cases));
        let planned = Planned { settings, suite, cases };
        self.addons.iter().try_for_each(|addon| addon.prepare(planned))?;
        let mut reporters = reporters(&settings.report, out)?;
        for addon in &self.addons {
            reporters.0.extend(addon.reporter(planned)?);
        }
        let checks = self.addons.iter().filter_map(|addon| addon.check(planned)).collect();
        reporters.tell(&Event::RunStarted(self.start_event(cases.len())));
        let passed = driver::run(Session::start(planned, selection, checks, reporters, host))?;
        Ok(if passed { ExitCode::SUCCESS } else { ExitCode::from(CASE_FAILED) })
    }

    fn start_event(&self, cases: usize) -> RunStart {
        let Sources { package, flags, .. } = self.sources;
        RunStart {
            package: package.name.to_owned(),
            binary: package.binary().to_owned(),
            suite: package.suite(),
            cases,
            salt: self.settings.plan.salts.salt.clone(),
            sender: Some(Sender::this_release(flags.ours().map(|flag| flag.name.to_owned()).collect())),
        }
    }
}

fn note(text: &str) {
    let _ = writeln!(io::stderr(), "note: {text}");
}
