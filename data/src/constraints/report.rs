//! What a verification found, as values, text and JSON.

use std::fmt;

use foldhash::HashSet;

use super::Constraints;
use super::json::Json;
use super::model::Misspelling;
use crate::source::Offenders;
use crate::wording::{count, list, shown};

/// Stands for the constraint in the check that a misspelt key fails.
const SPELLING: &str = "spelling";

/// Which constraints passed. `Display` lists the failures, then the totals.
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
    /// The field.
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
}

impl Check {
    pub(super) fn new(field: &str, other: Option<&str>, constraint: &'static str, wanted: String) -> Check {
        let (field, other) = (field.into(), other.map(String::from));
        Check { field, other, constraint, passed: true, offenders: Offenders::default(), cause: None, wanted }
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
    /// The checks of the `dataset` part.
    pub(super) fn of_fields(constraints: &Constraints, fields: &[String]) -> Verification {
        let (allowed, required) = (constraints.allowed_fields.as_ref(), constraints.required_fields.as_ref());
        if allowed.is_none() && required.is_none() {
            return Verification::default();
        }
        let listed = || constraints.fields.iter().map(|(name, _)| name);
        let grouped = constraints.groups.iter().flat_map(|group| [&group.left, &group.right]);
        let known: HashSet<&String> = listed().chain(grouped).chain(required.into_iter().flatten()).collect();
        let is_extra = |name: &&String| {
            !known.contains(name)
                && allowed.is_some_and(|allowed| !allowed.iter().any(|pattern| matches(pattern, name)))
        };
        let required = required.map_or(&[][..], |patterns| patterns);
        let by_pattern = listed().filter(|name| required.iter().any(|pattern| matches(pattern, name)));
        let by_name = required.iter().filter(|pattern| !pattern.contains(['*', '?']));
        let mut accounted: HashSet<&String> = fields.iter().collect();
        Verification {
            extra_fields: Some(fields.iter().filter(is_extra).cloned().collect()),
            missing_fields: Some(
                by_pattern.chain(by_name).filter(|name| accounted.insert(name)).cloned().collect(),
            ),
            ..Verification::default()
        }
    }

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

    /// `{"passes": n, "failures": n, "fields": {"price": {"min": true, "max": false}}}`, then `field_groups`,
    /// `extra_fields` and `missing_fields` if the constraints have them.
    pub fn to_json(&self) -> String {
        let checks = |grouped: bool| {
            let checks = self.checks.iter().filter(|check| check.other.is_some() == grouped);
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

/// Whether `name` is `pattern`, in which `*` is any text and `?` any character.
fn matches(pattern: &str, name: &str) -> bool {
    let (pattern, name): (Vec<char>, Vec<char>) = (pattern.chars().collect(), name.chars().collect());
    // `reached[n]` is whether the pattern so far matches the first `n` characters.
    let mut reached = vec![false; name.len() + 1];
    reached[0] = true;
    for wanted in pattern {
        if wanted == '*' {
            (1..reached.len()).for_each(|n| reached[n] |= reached[n - 1]);
        } else {
            (0..name.len())
                .rev()
                .for_each(|n| reached[n + 1] = reached[n] && (wanted == '?' || wanted == name[n]));
            reached[0] = false;
        }
    }
    reached[name.len()]
}

impl fmt::Display for Check {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Offenders { count: records, example, record } = &self.offenders;
        match (&self.other, self.constraint) {
            (_, SPELLING) => write!(f, "{}", shown(&self.wanted, 200))?,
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
