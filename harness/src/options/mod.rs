//! Reads flags, environment and `crosscheck.toml` once, into checked settings.

pub(crate) mod child;
pub(crate) mod config;
pub(crate) mod duration;
pub(crate) mod file_pattern;
#[doc(hidden)]
pub(crate) mod flags;
#[doc(hidden)]
pub(crate) mod layers;
pub(crate) mod libtest;
pub(crate) mod marker;
mod members;
mod notices;
pub(crate) mod package;
mod requirement;
pub(crate) mod rerun;
mod scratch;
mod toml_value;

use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{env, fs, io, thread};

use anstream::ColorChoice;

use self::child::{Child, Parent};
use self::config::Config;
use self::flags::Flags;
use self::libtest::TimeLimits;
use self::marker::Expression;
use self::package::{Origin, Package};
use self::scratch::Scratch;
use crate::error::{Error, Result};

const MOST_SALTS: usize = 100_000;

pub(crate) struct Settings {
    pub(crate) package: Package,
    pub(crate) config: Config,
    pub(crate) scratch: Scratch,
    /// nextest's id of the run, if it started this process.
    pub(crate) nextest: Option<String>,
    /// Set if a case of this binary started this process.
    pub(crate) child: Option<Child>,
    /// To be said at the start of the run and at its end.
    pub(crate) notices: Vec<String>,

    pub(crate) filter: Filter,
    pub(crate) long: bool,
    /// `cargo bench` runs test binaries too, and expects them to ignore their tests.
    pub(crate) bench: bool,

    pub(crate) salt: String,
    pub(crate) salt_source: SaltSource,
    pub(crate) salts: Option<usize>,
    pub(crate) write: Write,
    pub(crate) orphans: bool,

    pub(crate) list: bool,
    pub(crate) threads: usize,
    pub(crate) timeout: Option<Duration>,
    pub(crate) capture: bool,
    pub(crate) in_process: bool,
    pub(crate) shuffle: bool,
    pub(crate) fail_fast: bool,

    pub(crate) style: Style,
    pub(crate) junit: Option<PathBuf>,
    pub(crate) html: Option<PathBuf>,
    pub(crate) logfile: Option<PathBuf>,
}

/// What narrows a run.
pub(crate) struct Filter {
    pub(crate) names: Vec<String>,
    pub(crate) skip: Vec<String>,
    pub(crate) exact: bool,
    pub(crate) ignored: Ignored,
    pub(crate) exclude_should_panic: bool,
    pub(crate) markers: Option<Expression>,
    pub(crate) tagged: bool,
    pub(crate) layer: Option<String>,
    pub(crate) targets: Option<Vec<String>>,
    pub(crate) standalone: Option<String>,
    pub(crate) independent: bool,
    pub(crate) shard: Option<Shard>,
    pub(crate) last_failed: bool,
}

/// How the run is printed.
#[derive(Clone, Copy)]
pub(crate) struct Style {
    pub(crate) format: Format,
    pub(crate) color: ColorChoice,
    pub(crate) show_output: bool,
    pub(crate) report_time: bool,
    pub(crate) time_limits: Option<TimeLimits>,
    pub(crate) shuffle_seed: Option<u64>,
    pub(crate) durations: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Format {
    Pretty,
    Terse,
    Json,
    Junit,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Ignored {
    Leave,
    Include,
    Only,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum SaltSource {
    /// The configuration's, or the empty one.
    Default,
    Given,
    Random,
}

/// Which references are rewritten.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Write {
    Nothing,
    Kinds(Vec<String>),
    All,
}

#[derive(Clone, Copy)]
pub(crate) struct Shard {
    /// From 1.
    pub(crate) number: u64,
    pub(crate) count: u64,
}

impl Settings {
    /// Exits for `--help` or a flag that does not exist. A worker passes its parent's `scratch_key`.
    pub(crate) fn read(origin: &Origin, scratch_key: Option<String>) -> Result<Settings> {
        let mut flags = Flags::parse(env::args_os().skip(1).collect()).unwrap_or_else(|error| error.exit());
        let parent =
            (scratch_key.is_none() && flags.values("filters").is_some()).then(Parent::find).flatten();
        flags.inherited = parent.as_ref().map(Parent::variables).unwrap_or_default();
        let package = Package::locate(origin);
        let config = Config::find(&package)?;
        let scratch = Scratch::new(scratch_key.or(parent.as_ref().map(Parent::scratch_key)));
        let nextest = env::var("NEXTEST_RUN_ID").ok().filter(|_| flags.given("exact"));
        let filter = Filter::read(&flags, &config, &package)?;
        let given_salt = flags.value("salt", |salt| Ok(salt.to_owned()))?;
        let source = if given_salt.is_some() { SaltSource::Given } else { SaltSource::Default };
        let (salt, salt_source) = match given_salt.or(config.salt.clone()).unwrap_or_default() {
            // All of nextest's processes must pick the same salt.
            salt if salt == "random" => {
                (nextest.as_ref().unwrap_or(&scratch.key).chars().take(8).collect(), SaltSource::Random)
            }
            salt => (salt, source),
        };
        let path = |name: &str| {
            flags.value(name, |path| std::path::absolute(path).map_err(|error| Error::new(error.to_string())))
        };
        let no_capture = env::var_os("RUST_TEST_NOCAPTURE").is_some_and(|value| value != "0");
        let mut settings = Settings {
            long: flags.switch("long")?
                || filter.markers.as_ref().is_some_and(|markers| markers.names().contains(&"long")),
            bench: flags.given("bench") && !flags.given("test"),
            salt,
            salt_source,
            salts: flags.value("salts", |text| count(text, 1, MOST_SALTS))?,
            write: Write::read(&flags)?,
            orphans: flags.switch("orphans")?,
            list: flags.given("list") || flags.switch("istagged")?,
            threads: threads(&flags)?,
            timeout: flags.value("timeout", duration::read)?.or(config.timeout),
            capture: !(no_capture || flags.given("nocapture") || flags.given("no-capture")),
            in_process: flags.switch("in-process")? || flags.given("force-run-in-process"),
            shuffle: flags.switch("shuffle")?,
            fail_fast: flags.switch("fail-fast")?,
            style: Style::read(&flags, &package)?,
            junit: path("junit")?,
            html: path("html")?,
            logfile: path("logfile")?,
            child: None,
            notices: Vec::new(),
            package,
            config,
            scratch,
            nextest,
            filter,
        };
        if settings.salts.is_some() && settings.write != Write::Nothing {
            return Err(Error::new(
                "`--salts` cannot go with `--write`: each salt would write its own reference",
            ));
        }
        settings.notices = notices::about(&flags, &settings);
        if let Some(parent) = parent {
            parent.adapt(&mut settings, source == SaltSource::Given);
        }
        Ok(settings)
    }

    /// A folder that every process of this run shares, nextest's too. It is made on first use.
    pub(crate) fn run_dir(&self) -> io::Result<PathBuf> {
        let dir = match &self.nextest {
            Some(run) => self.package.state_dir.join("runs").join(run),
            None => self.scratch.create()?.join("run"),
        };
        if self.nextest.is_some() && !dir.exists() {
            remove_old_runs(&self.package.state_dir.join("runs"));
        }
        fs::create_dir_all(&dir).map(|()| dir)
    }
}

/// No process knows that it is the last of a nextest run, so a later run tidies up.
fn remove_old_runs(runs: &Path) {
    for run in fs::read_dir(runs).into_iter().flatten().flatten() {
        let age = run.metadata().and_then(|run| run.modified()).ok().and_then(|time| time.elapsed().ok());
        if age.is_some_and(|age| age > Duration::from_secs(24 * 60 * 60)) {
            let _ = fs::remove_dir_all(run.path());
        }
    }
}

impl Filter {
    fn read(flags: &Flags, config: &Config, package: &Package) -> Result<Filter> {
        let markers = |text: &str| {
            let expression = Expression::parse(text)?;
            for name in expression.names() {
                let elsewhere = |error| members::know_marker(package, name).then_some(()).ok_or(error);
                config.check_marker(name).or_else(elsewhere)?;
            }
            Ok(expression)
        };
        let targets = |text: &str| words(text).iter().map(|name| target(config, name, false)).collect();
        let layers: Vec<(&str, &str)> =
            config.layers.iter().map(|layer| (&*layer.name, &*layer.name)).collect();
        Ok(Filter {
            names: flags.values("filters").unwrap_or_default(),
            skip: flags.values("skip").unwrap_or_default(),
            exact: flags.given("exact"),
            ignored: match (flags.given("ignored"), flags.given("include-ignored")) {
                (true, true) => return Err(Error::new("`--ignored` cannot go with `--include-ignored`")),
                (true, false) => Ignored::Only,
                (false, true) => Ignored::Include,
                (false, false) => Ignored::Leave,
            },
            exclude_should_panic: flags.given("exclude-should-panic"),
            markers: flags.value("markers", markers)?,
            tagged: flags.switch("tagged")? || flags.switch("istagged")?,
            layer: flags.value("layer", |name| one_of("layer", name, &layers).map(str::to_owned))?,
            targets: flags.value("targets", targets)?,
            standalone: flags.value("standalone", |name| target(config, name, true))?,
            independent: !flags.switch("no-independent")?,
            shard: flags.value("shard", Shard::parse)?,
            last_failed: flags.switch("last-failed")?,
        })
    }

    /// Whether the user asked for less than the whole suite, apart from choosing targets.
    pub(crate) fn narrows(&self) -> bool {
        self.last_failed || self.narrows_apart_from_last_failed()
    }

    pub(crate) fn narrows_apart_from_last_failed(&self) -> bool {
        let by_name = !self.names.is_empty() || !self.skip.is_empty();
        let by_kind = self.ignored == Ignored::Only || self.exclude_should_panic;
        by_name
            || by_kind
            || self.markers.is_some()
            || self.tagged
            || self.layer.is_some()
            || self.shard.is_some()
    }
}

impl Style {
    fn read(flags: &Flags, package: &Package) -> Result<Style> {
        let time_limits = TimeLimits::read(flags, package.integration)?;
        let formats = [
            ("pretty", Format::Pretty),
            ("terse", Format::Terse),
            ("json", Format::Json),
            ("junit", Format::Junit),
        ];
        let colors =
            [("auto", ColorChoice::Auto), ("always", ColorChoice::Always), ("never", ColorChoice::Never)];
        let format = flags.value("format", |name| one_of("format", name, &formats))?;
        Ok(Style {
            format: format.unwrap_or(if flags.given("quiet") { Format::Terse } else { Format::Pretty }),
            color: flags.value("color", |name| one_of("choice", name, &colors))?.unwrap_or(ColorChoice::Auto),
            show_output: flags.given("show-output"),
            report_time: time_limits.is_some(),
            time_limits,
            shuffle_seed: libtest::shuffle_seed(flags)?,
            durations: flags.value("durations", |text| count(text, 0, usize::MAX))?,
        })
    }
}

impl Write {
    fn read(flags: &Flags) -> Result<Write> {
        // `--write KIND` beats the variable of `--write-all` too.
        if flags.given("write-all") || (flags.values("write").is_none() && flags.switch("write-all")?) {
            return Ok(Write::All);
        }
        Ok(match flags.value("write", |text| Ok(words(text)))? {
            None => Write::Nothing,
            Some(kinds) if kinds.is_empty() => Write::All,
            Some(kinds) => Write::Kinds(kinds),
        })
    }
}

impl Shard {
    pub(crate) fn parse(text: &str) -> Result<Shard> {
        let numbers = text
            .split_once('/')
            .and_then(|(number, count)| Some((number.parse().ok()?, count.parse().ok()?)));
        match numbers {
            Some((number, count)) if (1..=count).contains(&number) => Ok(Shard { number, count }),
            _ => Err(Error::new(format!("expected K/N with K from 1 to N, found `{text}`"))),
        }
    }
}

fn target(config: &Config, name: &str, device: bool) -> Result<String> {
    match config.targets.iter().find(|target| target.name == name) {
        Some(target) if target.standalone == device => Ok(name.to_owned()),
        Some(_) if device => {
            Err(Error::new(format!("`{name}` is not a device")).help(format!("use `--targets {name}`")))
        }
        Some(_) => {
            Err(Error::new(format!("`{name}` is a device")).help(format!("use `--standalone {name}`")))
        }
        None => {
            let names =
                config.targets.iter().filter(|target| target.standalone == device).map(|target| &target.name);
            Err(Error::unknown(if device { "device" } else { "target" }, name, names))
        }
    }
}

fn threads(flags: &Flags) -> Result<usize> {
    let read = |text: &str| count(text, 1, usize::MAX);
    match (flags.value("test-threads", read)?, env::var("RUST_TEST_THREADS")) {
        (Some(threads), _) => Ok(threads),
        (None, Ok(text)) => read(&text).map_err(|error| error.at("RUST_TEST_THREADS")),
        (None, Err(_)) => Ok(thread::available_parallelism().map_or(1, usize::from)),
    }
}

fn count(text: &str, least: usize, most: usize) -> Result<usize> {
    match text.parse() {
        Ok(count) if count > most => Err(Error::new(format!("{count} is above the limit of {most}"))),
        Ok(count) if count >= least => Ok(count),
        _ => Err(Error::new(format!("expected a whole number from {least}, found `{text}`"))),
    }
}

fn one_of<T: Copy>(what: &str, name: &str, choices: &[(&str, T)]) -> Result<T> {
    let found = choices.iter().find(|(choice, _)| *choice == name).map(|(_, value)| *value);
    found.ok_or_else(|| Error::unknown(what, name, choices.iter().map(|(choice, _)| choice)))
}

fn words(text: &str) -> Vec<String> {
    text.split([',', ' ']).filter(|word| !word.is_empty()).map(str::to_owned).collect()
}
