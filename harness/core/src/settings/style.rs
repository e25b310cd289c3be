//! How the run is printed.

use anstream::ColorChoice;

use super::flags::Flags;
use super::libtest::{self, TimeLimits};
use super::package::Package;
use super::run::Run;
use super::values::{count, one_of};
use crate::execute::platform;
use crate::support::error::Result;

#[derive(Clone, Copy)]
pub(crate) struct Style {
    pub(crate) format: Format,
    /// Whether `--format` named it, as a program does that reads a line for each case.
    pub(crate) is_format_given: bool,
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

impl Style {
    pub(super) fn read(flags: &Flags, package: &Package, run: &Run) -> Result<Style> {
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
        let is_quiet = || flags.given("quiet") || (run.child.is_none() && platform::is_cargo_quiet());
        Ok(Style {
            format: format.unwrap_or_else(|| if is_quiet() { Format::Terse } else { Format::Pretty }),
            is_format_given: format.is_some(),
            color: flags.value("color", |name| one_of("choice", name, &colors))?.unwrap_or(ColorChoice::Auto),
            show_output: flags.given("show-output"),
            report_time: time_limits.is_some(),
            time_limits,
            shuffle_seed: libtest::shuffle_seed(flags)?,
            durations: flags.value("durations", |text| count(text, 0, usize::MAX))?,
        })
    }
}
