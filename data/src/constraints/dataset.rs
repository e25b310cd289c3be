//! What is asked of a table as a whole: which fields it has, and how many records.

use foldhash::{HashMap, HashSet};

use super::model::{Constraint, Constraints};
use super::report::{Check, Section, Verification};
use crate::wording::count;

/// Some constraints of a field, and the part of the file that they are in.
pub(super) type Applied<'a> = (Section, &'a [Constraint]);

/// For each field that is listed or matches a pattern, its own constraints and then those of its patterns.
pub(super) fn by_field<'a>(
    constraints: &'a Constraints,
    fields: &'a [String],
) -> Vec<(&'a str, Vec<Applied<'a>>)> {
    let own = |(name, all): &'a (String, Vec<Constraint>)| (name.as_str(), vec![(Section::Fields, &all[..])]);
    let mut applied: Vec<_> = constraints.fields.iter().map(own).collect();
    let mut places: HashMap<&str, usize> = applied.iter().map(|(name, _)| *name).zip(0..).collect();
    for name in fields {
        for (pattern, all) in constraints.field_patterns.iter().filter(|(pattern, _)| matches(pattern, name))
        {
            let place = *places.entry(name).or_insert(applied.len());
            applied.extend((place == applied.len()).then(|| (name.as_str(), Vec::new())));
            applied[place].1.push((Section::Pattern(pattern.clone()), all));
        }
    }
    applied
}

/// The checks of the number of records, and one that fails for each pattern that matches no field.
pub(super) fn checks(constraints: &Constraints, fields: &[String], records: u64) -> Vec<Check> {
    let unmatched = constraints
        .field_patterns
        .iter()
        .filter(|(pattern, _)| !fields.iter().any(|name| matches(pattern, name)));
    let mut checks: Vec<Check> = unmatched.map(|(pattern, _)| Check::unmatched(pattern)).collect();
    let bounds = [
        constraints.min_records.map(|least| ("min_records", least, records >= least)),
        constraints.max_records.map(|most| ("max_records", most, records <= most)),
    ];
    for (name, bound, passed) in bounds.into_iter().flatten() {
        let mut check = Check::of_dataset(name, bound.to_string());
        if !passed {
            check.fail(Some(format!("the data has {}", count(records, "record"))));
        }
        checks.push(check);
    }
    checks
}

impl Verification {
    /// The extra and missing fields.
    pub(super) fn of_fields(constraints: &Constraints, fields: &[String]) -> Verification {
        let (allowed, required) = (constraints.allowed_fields.as_ref(), constraints.required_fields.as_ref());
        if allowed.is_none() && required.is_none() {
            return Verification::default();
        }
        let listed = || constraints.fields.iter().map(|(name, _)| name);
        let grouped = constraints.groups.iter().flat_map(|group| [&group.left, &group.right]);
        let known: HashSet<&String> = listed()
            .chain(grouped)
            .chain(required.into_iter().chain(&constraints.unique).flatten())
            .collect();
        let is_extra = |name: &&String| {
            !known.contains(name)
                && !constraints.field_patterns.iter().any(|(pattern, _)| matches(pattern, name))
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
