//! `--salts N`: how many times a case runs, and under which salts.

use std::borrow::Cow;

use super::case::Case;
use crate::settings::salts::Salts;

/// How many times the case runs.
pub(crate) fn rounds(salts: &Salts, case: &Case) -> usize {
    match (case.settled(), salts.count) {
        (Some(_), _) => 0,
        (None, Some(count)) if case.test.salt.is_none() && case.test.graph().is_seeded() => count,
        (None, _) => 1,
    }
}

pub(crate) fn salt<'a>(salts: &'a Salts, case: &'a Case, round: usize) -> Cow<'a, str> {
    match (salts.count.is_some() && case.test.salt.is_none() && case.test.graph().is_seeded(), &*salts.salt) {
        (false, salt) => case.own_salt().unwrap_or(salt).into(),
        (true, "") => (round + 1).to_string().into(),
        (true, base) => format!("{base}-{}", round + 1).into(),
    }
}
