//! The references that no write flag and no review may replace.

use std::path::Path;

use super::finding::{Finding, Site};
use super::fixture::Refs;
use super::settings::References;

impl Refs {
    /// Why these differences are not to be accepted, and what to do instead.
    pub(super) fn why_kept(&self, site: &Site<'_>, findings: &[Finding<'_>]) -> Option<String> {
        let of_oracle = findings.iter().find_map(|finding| self.oracle_advice(site, &finding.file));
        of_oracle.or_else(|| Some(findings.first()?.actual.as_ref()?.why_never_written()?.to_owned()))
    }

    /// Names the oracle that writes `file`, if one does.
    pub(super) fn oracle_advice(&self, site: &Site<'_>, file: &Path) -> Option<String> {
        let settings = References::of(&self.context);
        // `location` may lead into the oracle's part of the usual folder.
        let folders = [&site.folder, &settings.folders.usual(&settings.package.dir)];
        let oracle = settings
            .oracles
            .iter()
            .find(|oracle| folders.iter().any(|folder| oracle.writes(folder, file)))?;
        Some(format!(
            "This reference comes from the oracle `{}`, and no test writes it.\n\
             to run the oracle: cargo crosscheck oracles -p {}",
            oracle.command, settings.package.name
        ))
    }
}
