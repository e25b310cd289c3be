//! What narrows a run.

use super::config::Config;
use super::error::SettingsError;
use super::flags::Flags;
use super::marker::Expression;
use super::members;
use super::package::Package;
use super::values::{one_of, words};
use crate::support::error::{Result, Unknown};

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

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Ignored {
    Leave,
    Include,
    Only,
}

#[derive(Clone, Copy)]
pub(crate) struct Shard {
    /// From 1.
    pub(crate) number: u64,
    pub(crate) count: u64,
}

impl Filter {
    pub(super) fn read(flags: &Flags, config: &Config, package: &Package) -> Result<Filter> {
        let markers = |text: &str| {
            let expression = Expression::parse(text)?;
            for name in expression.names() {
                let elsewhere =
                    |error| members::know_marker(package, name, flags.features).then_some(()).ok_or(error);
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
                (true, true) => {
                    return Err(
                        SettingsError::Incompatible { flag: "ignored", other: "include-ignored" }.into()
                    );
                }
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
        !self.names.is_empty() || self.narrows_otherwise()
    }

    /// Texts that each bring every case whose id holds them into the run.
    pub(crate) fn sufficient_names(&self) -> &[String] {
        if self.exact || self.last_failed || self.narrows_otherwise() { &[] } else { &self.names }
    }

    fn narrows_otherwise(&self) -> bool {
        let by_kind = self.ignored == Ignored::Only || self.exclude_should_panic;
        !self.skip.is_empty()
            || by_kind
            || self.markers.is_some()
            || self.tagged
            || self.layer.is_some()
            || self.shard.is_some()
    }
}

impl Shard {
    pub(crate) fn parse(text: &str) -> Result<Shard> {
        let numbers = text
            .split_once('/')
            .and_then(|(number, count)| Some((number.parse().ok()?, count.parse().ok()?)));
        match numbers {
            Some((number, count)) if (1..=count).contains(&number) => Ok(Shard { number, count }),
            _ => Err(SettingsError::NotAShard { found: text.to_owned() }.into()),
        }
    }
}

fn target(config: &Config, name: &str, device: bool) -> Result<String> {
    match config.targets.iter().find(|target| target.name == name) {
        Some(target) if target.standalone == device => Ok(name.to_owned()),
        Some(_) if device => Err(SettingsError::NotADevice { name: name.to_owned() }.into()),
        Some(_) => Err(SettingsError::IsADevice { name: name.to_owned() }.into()),
        None => {
            let names =
                config.targets.iter().filter(|target| target.standalone == device).map(|target| &target.name);
            Err(Unknown::new(if device { "device" } else { "target" }, name, names).into())
        }
    }
}
