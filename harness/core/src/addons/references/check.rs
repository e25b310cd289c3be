//! One check of one reference: find it, compare, and then pass, fail, write or propose a change.

use std::path::Path;

use crosscheck_common::system::Canonical;

use super::error::ReferenceError;
use super::finding::{Examine, Failure, Finding, Site};
use super::fixture::Refs;
use super::name::{self, Placeholders};
use super::review::is_summarised;
use super::settings::{References, Write, flag_word};
use super::usage::{Input, Outcome, Use, WentOn};
use super::write_lock::WriteLock;
use super::{files, letter_case, review};
use crate::assert::failure::wants_panic;
use crate::protocol::attachment::Provisional;
use crate::settings::config::INDEPENDENT;
use crate::support::error::{Error, Result};

impl Refs {
    pub(super) fn check(&self, name: &str, examine: Examine<'_, '_>) -> Result<(), Failure> {
        let site = self.site(name)?;
        let settings = References::of(&self.context);
        // What a case gives when it is meant to fail is no truth to keep.
        let may_change = !self.is_meant_to_fail();
        let is_writing = may_change && settings.write != Write::Nothing;
        let lock = is_writing.then(|| WriteLock::take(&self.context, &site.path)).transpose()?;
        self.need(&site, [site.path.clone()])?;
        let findings = examine(&site)?;
        if self.why_kept(&site, &findings).is_some() {
            self.note_use(&site, Outcome::Differed);
            return Err(Failure { message: self.explain(&site, &findings), can_wait: is_writing });
        }
        if let Some(why) = self.named_elsewhere(&site, &findings) {
            self.note_use(&site, Outcome::Differed);
            return Err(Failure { message: self.differences(&site, &findings) + &why, can_wait: is_writing });
        }

        let (outcome, result) = match (lock, review::folder().filter(|_| may_change)) {
            (lock, _) if findings.is_empty() => (Outcome::Matched, lock.map_or(Ok(()), WriteLock::agree)),
            (Some(lock), _) if self.is_written(&settings.write) => {
                return self.write(lock, &site, &findings);
            }
            (_, Some(folder)) => {
                let edits = review::propose(folder, &site, &findings, &settings.package.root)?;
                let message =
                    format!("{} is up for review", files::shown(&site.path, &settings.package.root));
                (Outcome::Proposed(edits), Err(Failure { message, can_wait: true }))
            }
            _ => (
                Outcome::Differed,
                Err(Failure { message: self.explain(&site, &findings), can_wait: is_writing }),
            ),
        };
        self.note_use(&site, outcome);
        result
    }

    /// Whether this run writes references or proposes changes to them.
    pub(super) fn may_mend(&self) -> bool {
        References::of(&self.context).write != Write::Nothing || review::folder().is_some()
    }

    pub(super) fn is_meant_to_fail(&self) -> bool {
        self.context.expects_failure() || self.context.should_panic() || wants_panic()
    }

    /// Ends a verb.
    #[track_caller]
    pub(super) fn conclude(&self, result: Result<(), Failure>) {
        match result {
            Ok(()) => {}
            Err(Failure { message, can_wait: true }) => {
                self.context.attach(&WentOn);
                self.context.fail_later(format!("at {}: {message}", std::panic::Location::caller()));
            }
            Err(Failure { message, .. }) => panic!("{message}"),
        }
    }

    pub(super) fn site<'a>(&self, template: &'a str) -> Result<Site<'a>> {
        let (context, settings) = (&self.context, References::of(&self.context));
        let mut kinds = settings.folders.kinds.iter();
        let folder = match (
            &self.options.location,
            kinds.find(|(kind, _)| Some(kind) == self.options.kind.as_ref()),
        ) {
            (Some(location), _) => settings.package.dir.join(location),
            (None, Some((_, folder))) => folder.clone(),
            (None, None) => settings.folders.usual(&settings.package.dir),
        };
        let with = Placeholders {
            test: context.test(),
            values: &context.values(),
            target: context.target().map_or(INDEPENDENT, |target| &target.name),
            test_differs_only_in_case: &|| letter_case::of_test(context.test()),
            values_differ_only_in_case: &|| letter_case::of_values(context),
        };
        let name = name::fill(template, &with)
            .map_err(|cause| ReferenceError::BadName { name: template.to_owned(), cause: cause.into() })?;
        Ok(Site { path: folder.join(&name), folder, template, name })
    }

    fn is_written(&self, write: &Write) -> bool {
        match write {
            Write::Nothing => false,
            Write::Kinds(kinds) => {
                self.options.kind.as_deref().is_some_and(|own| kinds.contains(&flag_word(own)))
            }
            Write::All => true,
        }
    }

    fn write(&self, lock: WriteLock<'_>, site: &Site<'_>, findings: &[Finding<'_>]) -> Result<(), Failure> {
        let root = &self.context.settings().package.root;
        if lock.is_held() {
            self.note_use(site, Outcome::Disputed);
            return Err(lock.dispute(site, &self.differences(site, findings)));
        }
        let contents = site.mended(findings, root)?;
        let _deleting = self.prepare_to_delete(site, findings)?;
        lock.hold(findings)?;
        for (finding, content) in findings.iter().zip(contents) {
            files::put(&finding.file, content.as_deref(), &site.path).map_err(|cause| {
                Error::from(ReferenceError::CannotWrite {
                    file: files::shown(&finding.file, root),
                    cause: cause.into(),
                })
            })?;
            self.note_use(site, Outcome::Written(finding.file.clone(), finding.change()));
        }
        Ok(())
    }

    pub(super) fn note_use(&self, site: &Site<'_>, outcome: Outcome) {
        if References::of(&self.context).write != Write::Nothing {
            // A later case may want other content.
            self.context.attach(&Provisional);
        }
        if is_summarised(References::of(&self.context)) {
            self.context.attach(&Use {
                folder: files::resolve(&site.folder),
                template: site.template.into(),
                path: files::resolve(&site.path),
                kind: self.options.kind.clone(),
                outcome,
            });
        }
    }

    /// An actual file that is kept among the references is no orphan.
    pub(super) fn note_input(&self, path: &Path) {
        if is_summarised(References::of(&self.context))
            && let Ok(path) = path.canonical()
        {
            self.context.attach(&Input { file: path });
        }
    }
}
