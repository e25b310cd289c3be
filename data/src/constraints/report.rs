//! What a verification found, as values, text and JSON.

use std::fmt;

use super::json::Json;
use super::model::Misspelling;
use crate::source::question::Offenders;
use crate::wording::{count, list, shown};

/// Stands for the constraint in the check that a misspelt key fails.
const SPELLING: &str = "spelling";
/// The same, for a pattern that matches no field.
const PATTERN: &str = "pattern";

/// Which constraints passed. `Display` lists the failures, then the totals.
///
/// ```
/// use crosscheck_data::Table;
/// use crosscheck_data::constraints::{self, Constraints};
///
/// let rules = Constraints::from_json(r#"{"fields": {"rain": {"min": 0, "max": 9}}}"#)?;
/// let verification = constraints::verify(&Table::from_csv("rain\n1\n12\n")?, &rules)?;
/// let broken = verification.checks.iter().find(|check| !check.passed).unwrap();
/// assert_eq!((broken.constraint, broken.offenders.record), ("max", Some(2)));
/// # Ok::<(), crosscheck_data::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[must_use]
pub struct Verification {
    /// One for each constraint, in the order of the file.
    pub checks: Vec<Check>,
    /// The fields that are there but not allowed, if the constraints have a `dataset` part.
    pub extra_fields: Option<Vec<String>>,
    /// The fields that are required but not there, if the constraints have a `dataset` part.
    pub missing_fields: Option<Vec<String>>,
    /// The number of records.
    pub records: u64,
    /// What was assumed about the data.
    pub notes: Vec<String>,
}

/// The result of one constraint. `Display` says what was wanted and what was found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Check {
    /// The field, or `dataset` for a constraint on the whole.
    pub field: String,
    /// The second field, if it is a constraint between two.
    pub other: Option<String>,
    /// The constraint's key, such as `min` or `lte`.
    pub constraint: &'static str,
    /// Whether it passed.
    pub passed: bool,
    /// The records that are to blame.
    pub offenders: Offenders,
    pub(super) cause: Option<String>,
    wanted: String,
    section: Section,
}

/// The part of a `.tdda` file that a check comes from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Section {
    Fields,
    Pattern(String),
    Groups,
    Dataset,
    /// One of the keys in `unique`.
    Key(Vec<String>),
}

impl Check {
    pub(super) fn new(field: &str, other: Option<&str>, constraint: &'static str, wanted: String) -> Check {
        let section = if other.is_some() { Section::Groups } else { Section::Fields };
        let (field, other) = (field.into(), other.map(String::from));
        Check {
            field,
            other,
            constraint,
            passed: true,
            offenders: Offenders::default(),
            cause: None,
            wanted,
            section,
        }
    }

    pub(super) fn in_section(self, section: Section) -> Check {
        Check { section, ..self }
    }

    pub(super) fn of_dataset(constraint: &'static str, wanted: String) -> Check {
        Check::new("dataset", None, constraint, wanted).in_section(Section::Dataset)
    }

    pub(super) fn of_key(fields: &[String]) -> Check {
        Check::of_dataset("unique", Json::list(fields).to_string()).in_section(Section::Key(fields.into()))
    }

    pub(super) fn unmatched(pattern: &str) -> Check {
        let check = Check::new(pattern, None, PATTERN, "the pattern matches no field".into());
        Check { passed: false, section: Section::Pattern(pattern.into()), ..check }
    }

    pub(super) fn fail(&mut self, cause: Option<String>) {
        (self.passed, self.cause) = (false, cause);
    }

    /// Lets a check pass that has few enough offenders among `total` values.
    pub(super) fn tolerate(&mut self, share: f64, total: u64) {
        if self.passed || self.offenders.count == 0 {
            return;
        }
        let satisfying = total.saturating_sub(self.offenders.count);
        self.passed = satisfying as f64 / total as f64 >= share;
        let found = format!("it holds for {satisfying} of {total}, and `mostly` asks for {share}");
        self.cause = Some(self.cause.iter().fold(found, |found, cause| format!("{cause}; {found}")));
    }

    /// What it is about, as a part of a column's name.
    pub(super) fn label(&self) -> String {
        match &self.section {
            Section::Key(fields) => fields.join("_"),
            _ => self.other.iter().fold(self.field.clone(), |field, other| format!("{field}_{other}")),
        }
    }

    /// The keys that lead to its constraint in the file. For a key of `unique`, its fields follow.
    #[doc(hidden)]
    pub fn place_in_file(&self) -> Vec<String> {
        let (section, name) = match &self.section {
            Section::Fields => ("fields", self.field.clone()),
            Section::Groups => ("field_groups", self.subject()),
            Section::Pattern(pattern) if self.constraint == PATTERN => {
                return vec!["field_patterns".into(), pattern.clone()];
            }
            Section::Pattern(pattern) => ("field_patterns", pattern.clone()),
            Section::Dataset => return vec!["dataset".into(), self.constraint.into()],
            Section::Key(fields) => return [&["dataset".into(), "unique".into()], &fields[..]].concat(),
        };
        vec![section.into(), name, self.constraint.into()]
    }

    fn is_of_dataset(&self) -> bool {
        matches!(self.section, Section::Dataset | Section::Key(_))
    }

    pub(super) fn misspelt(key: &Misspelling) -> Check {
        let subject = key.path.get(1).or(key.path.first()).unwrap_or(&key.key);
        Check { passed: false, ..Check::new(subject, None, SPELLING, key.to_string()) }
    }

    /// Adds offenders from a batch that follows `before` records.
    pub(super) fn blame(&mut self, found: Offenders, before: u64) {
        self.passed &= found.count == 0;
        if self.offenders.count == 0 {
            self.offenders = Offenders { record: found.record.map(|record| before + record), ..found };
        } else {
            self.offenders.count += found.count;
        }
    }

    /// The field, or `a,b` for two.
    pub fn subject(&self) -> String {
        self.other.as_ref().map_or_else(|| self.field.clone(), |other| format!("{},{other}", self.field))
    }
}

impl Verification {
    fn verdicts(&self) -> impl Iterator<Item = bool> {
        let dataset = [&self.extra_fields, &self.missing_fields].into_iter().flatten().map(Vec::is_empty);
        self.checks.iter().map(|check| check.passed).chain(dataset)
    }

    /// Whether every constraint passed.
    pub fn passed(&self) -> bool {
        self.failures() == 0
    }

    /// The number of constraints that passed. Extra fields count as one, and so do missing ones.
    pub fn passes(&self) -> usize {
        self.verdicts().filter(|passed| *passed).count()
    }

    /// The number of constraints that failed.
    pub fn failures(&self) -> usize {
        self.verdicts().filter(|passed| !passed).count()
    }

    /// `{"passes": n, "failures": n, "fields": {"price": {"min": true, "max": false}}}`, then `field_groups`, `dataset`,
    /// `extra_fields` and `missing_fields` if the constraints have them.
    pub fn to_json(&self) -> String {
        let checks = |grouped: bool| {
            let checks =
                self.checks.iter().filter(|check| check.other.is_some() == grouped && !check.is_of_dataset());
            Json::nested(checks.map(|check| (check.subject(), check.constraint, check.passed)))
        };
        let mut top = vec![
            ("passes", Json::of(self.passes())),
            ("failures", Json::of(self.failures())),
            ("fields", checks(false)),
        ];
        top.extend(
            self.checks.iter().any(|check| check.other.is_some()).then(|| ("field_groups", checks(true))),
        );
        let dataset = self.checks.iter().filter(|check| check.is_of_dataset());
        let Json::Object(dataset) =
            Json::nested(dataset.map(|check| (check.field.clone(), check.constraint, check.passed)))
        else {
            unreachable!("it is an object of objects")
        };
        top.extend(dataset.into_iter().map(|(_, checks)| ("dataset", checks)));
        top.extend(self.extra_fields.iter().map(|names| ("extra_fields", Json::list(names))));
        top.extend(self.missing_fields.iter().map(|names| ("missing_fields", Json::list(names))));
        Json::object(top).to_string()
    }

    /// The lines that name extra and missing fields, and give the totals.
    pub fn summary(&self) -> String {
        let mut lines = Vec::new();
        for (label, names) in [("extra fields", &self.extra_fields), ("missing fields", &self.missing_fields)]
        {
            lines.extend(
                names
                    .iter()
                    .filter(|names| !names.is_empty())
                    .map(|names| format!("{label}: {}", list(names))),
            );
        }
        let (passes, records) = (count(self.passes(), "constraint"), count(self.records, "record"));
        lines.push(format!("{passes} passed and {} failed, on {records}", self.failures()));
        lines.join("\n")
    }
}

impl fmt::Display for Check {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Offenders { count: records, example, record } = &self.offenders;
        match (&self.other, self.constraint) {
            (_, SPELLING | PATTERN) => write!(f, "{}", shown(&self.wanted, 200))?,
            (Some(_), _) => write!(f, "{}", shown(&self.wanted, 120))?,
            (_, "no_duplicates") => write!(f, "no_duplicates")?,
            _ => write!(f, "{} {}", self.constraint, shown(&self.wanted, 80))?,
        }
        if let Some(cause) = &self.cause {
            write!(f, ": {cause}")?;
        }
        if *records == 0 {
            return Ok(());
        }
        let separator = if self.cause.is_some() { ";" } else { ":" };
        write!(f, "{separator} broken by {}", count(*records, "record"))?;
        let example: Vec<String> = example.iter().map(|text| format!("\"{}\"", shown(text, 60))).collect();
        match (example.join(" and "), record, if *records == 1 { ":" } else { ", such as" }) {
            (example, Some(record), lead) if example.is_empty() => write!(f, "{lead} record {record}"),
            (example, None, _) if example.is_empty() => Ok(()),
            (example, Some(record), lead) => write!(f, "{lead} {example} in record {record}"),
            (example, None, lead) => write!(f, "{lead} {example}"),
        }
    }
}

impl fmt::Display for Verification {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 40;
        let mut failures = self.checks.iter().filter(|check| !check.passed);
        for check in failures.by_ref().take(SHOWN) {
            writeln!(f, "{}: {check}", shown(&check.subject(), 80))?;
        }
        if failures.next().is_some() {
            writeln!(f, "and more")?;
        }
        self.notes.iter().try_for_each(|note| writeln!(f, "note: {note}"))?;
        f.write_str(&self.summary())
    }
}
