//! `--html`: one page with the results as data, and a script that shows them.

mod file;
mod part;
pub(super) mod reporter;

use std::path::PathBuf;

use self::reporter::Html;
use crate::addon::{Addon, Planned};
use crate::report::reporter::Reporter;
use crate::settings::sources::Sources;
use crate::support::error::Result;

pub(super) struct HtmlReport(Option<PathBuf>);

impl HtmlReport {
    pub(super) fn load(sources: &Sources) -> Result<HtmlReport> {
        sources.flags.path("html").map(HtmlReport)
    }
}

impl Addon for HtmlReport {
    fn reporter(&self, run: Planned) -> Result<Option<Box<dyn Reporter>>> {
        let Some(path) = &self.0 else { return Ok(None) };
        Ok(Some(Box::new(Html::new(path, run.settings.report.run)?)))
    }
}
