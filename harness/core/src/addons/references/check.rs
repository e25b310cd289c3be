//! One check of one reference: find it, compare, and then pass, fail, write or propose a change.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::actual::Actual;
use super::name::{self, Placeholders};
use super::settings::{References, Write};
use super::usage::{Change, Input, Outcome, Use, WentOn};
use super::write_lock::WriteLock;
use super::{Refs, files, letter_case, review};
use crate::assert::failure::wants_panic;
use crate::protocol::attachment::Provisional;
use crate::protocol::difference::Difference;
use crate::settings::config::INDEPENDENT;

/// What to do about a reference that no write may replace.
pub(super) const BY_HAND: &str = "help: mend the file by hand, or delete it and write it anew";

/// One file that is not as it should be.
pub(super) struct Finding<'a> {
    pub(super) file: PathBuf,
    /// `None` if the file should not be there.
    pub(super) actual: Option<Rc<dyn Actual + 'a>>,
    /// `None` if the file is missing.
    pub(super) old: Option<Vec<u8>>,
    pub(super) difference: Difference,
    /// The difference is that the reference's content makes no sense.
    is_unreadable: bool,
    /// The actual file, if neither it nor the reference was read: the finding can be told, but not mended.
    pub(super) unread: Option<PathBuf>,
}

/// Compares a value with the reference at a site.
pub(super) type Examine<'e, 'a> = &'e dyn Fn(&Site<'_>) -> Result<Vec<Finding<'a>>, String>;

impl<'a> Finding<'a> {
    /// Compares `actual` with the reference `file`.
    pub(super) fn of(file: &Path, actual: Rc<dyn Actual + 'a>) -> Result<Option<Finding<'a>>, String> {
        let old = files::read(file).map_err(|error| files::unreadable("the reference", file, error))?;
        let Some(expected) = &old else { return Ok(Some(Finding::only_in_actual(file, actual))) };
        // Content that makes no sense, as after a bad merge, can be rewritten like any other.
        let unreadable = |cause| Some(Difference::saying(format!("the reference cannot be read: {cause}")));
        let compared = actual.compare(file, expected);
        let (is_unreadable, difference) = (compared.is_err(), compared.unwrap_or_else(unreadable));
        Ok(difference.map(|difference| Finding {
            file: file.into(),
            actual: Some(actual),
            old,
            difference,
            is_unreadable,
            unread: None,
        }))
    }

    pub(super) fn only_in_actual(file: &Path, actual: Rc<dyn Actual + 'a>) -> Finding<'a> {
        Finding {
            file: file.into(),
            actual: Some(actual),
            old: None,
            difference: Difference::default(),
            is_unreadable: false,
            unread: None,
        }
    }

    pub(super) fn only_in_reference(file: &Path) -> Result<Finding<'a>, String> {
        let old = files::read(file).map_err(|error| files::unreadable("the reference", file, error))?;
        Ok(Finding {
            file: file.into(),
            actual: None,
            old,
            difference: Difference::default(),
            is_unreadable: false,
            unread: None,
        })
    }

    pub(super) fn unread(file: &Path, actual: &Path, difference: Difference) -> Finding<'a> {
        Finding {
            file: file.into(),
            actual: None,
            old: None,
            difference,
            is_unreadable: false,
            unread: Some(actual.into()),
        }
    }

    pub(super) fn change(&self) -> Change {
        match (&self.old, &self.actual) {
            _ if self.unread.is_some() => Change::Updated,
            (None, _) => Change::Created,
            (_, None) => Change::Removed,
            _ => Change::Updated,
        }
    }

    /// Whether the reference makes no sense, and yet must be kept.
    pub(super) fn needs_a_person(&self) -> bool {
        let both = self.actual.as_ref().zip(self.old.as_ref());
        both.is_some_and(|(actual, old)| self.is_unreadable && !actual.may_replace(old))
    }

    /// What the file should hold. It is tried first, so that the run after a write passes.
    pub(super) fn mended(&self) -> Result<Option<Vec<u8>>, String> {
        assert!(self.unread.is_none(), "a run that mends references reads them");
        let Some(actual) = &self.actual else { return Ok(None) };
        let nearest = self.old.as_ref().and_then(|old| actual.rewrite(&self.file, old));
        if let Some(content) = nearest.filter(|content| actual.compare(&self.file, content) == Ok(None)) {
            return Ok(Some(content));
        }
        if self.old.as_ref().is_some_and(|old| !actual.may_replace(old)) {
            let found = self.difference.summary.join("\n");
            return Err(format!("it would have to be replaced whole\n{found}\n{BY_HAND}"));
        }
        let content = actual.content(&self.file)?;
        let left = match actual.compare(&self.file, &content) {
            Ok(None) => return Ok(Some(content.into_owned())),
            Ok(Some(difference)) => difference.summary.join("; "),
            Err(cause) => cause,
        };
        Err(format!("the value would not match what is written for it: {left}"))
    }
}

/// Why a verb fails.
pub(super) struct Failure {
    pub(super) message: String,
    /// Whether the case goes on, so that its later references are written or reviewed too.
    pub(super) can_wait: bool,
}

impl Failure {
    pub(super) fn and(self, other: Failure) -> Failure {
        Failure { message: self.message + "\n\n" + &other.message, can_wait: self.can_wait && other.can_wait }
    }
}

impl From<String> for Failure {
    fn from(message: String) -> Failure {
        Failure { message, can_wait: false }
    }
}

/// Where a reference is.
pub(super) struct Site<'a> {
    pub(super) folder: PathBuf,
    /// With its placeholders.
    template: &'a str,
    pub(super) name: String,
    pub(super) path: PathBuf,
}

impl Site<'_> {
    /// What each file should hold, unless a link leads one of them out of the folder.
    pub(super) fn mended(
        &self,
        findings: &[Finding<'_>],
        root: &Path,
    ) -> Result<Vec<Option<Vec<u8>>>, String> {
        let folder = files::resolve(&self.folder);
        let mend = |finding: &Finding<'_>| match files::resolve(&finding.file) {
            real if real.starts_with(&folder) => finding.mended(),
            real => Err(format!("a link leads outside the reference folder, to {}", real.display())),
        };
        let refused = |file: &Path, cause| format!("cannot write {}: {cause}", files::shown(file, root));
        findings.iter().map(|finding| mend(finding).map_err(|cause| refused(&finding.file, cause))).collect()
    }
}

/// Whether the run wants to hear of every reference that is used. A plain run is spared the cost.
pub(super) fn is_summarised(settings: &References) -> bool {
    settings.orphans || settings.write != Write::Nothing || review::folder().is_some()
}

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

    fn site<'a>(&self, template: &'a str) -> Result<Site<'a>, String> {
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
            .map_err(|error| format!("the reference name {template:?}: {error}"))?;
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
            files::put(&finding.file, content.as_deref(), &site.path)
                .map_err(|error| format!("cannot write {}: {error}", files::shown(&finding.file, root)))?;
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
            && let Ok(path) = path.canonicalize()
        {
            self.context.attach(&Input { file: path });
        }
    }
}

/// A kind as `--write` spells it, where spaces and commas separate kinds.
pub(super) fn flag_word(kind: &str) -> String {
    kind.replace([' ', ','], "-")
}
