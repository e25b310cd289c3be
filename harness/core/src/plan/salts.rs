//! `--salts N` and `--repeat N`: how many times a case runs, and under which salts.

use std::borrow::Cow;

use super::case::Case;
use crate::settings::salts::Salts;

/// How many times the case runs. The rounds under one salt follow each other.
pub(crate) fn rounds(salts: &Salts, case: &Case) -> usize {
    match case.settled() {
        Some(_) => 0,
        None => salt_count(salts, case).unwrap_or(1) * salts.repeat,
    }
}

/// The value of `--salts`, if it applies to the case.
pub(crate) fn salt_count(salts: &Salts, case: &Case) -> Option<usize> {
    match salts.count {
        Some(count) if case.test.salt.is_none() && case.test.graph().is_seeded() => Some(count),
        _ => None,
    }
}

pub(crate) fn salt<'a>(salts: &'a Salts, case: &'a Case, round: usize) -> Cow<'a, str> {
    let number = round / salts.repeat + 1;
    match (salt_count(salts, case), &*salts.salt) {
        (None, salt) => case.own_salt().unwrap_or(salt).into(),
        (Some(_), "") => number.to_string().into(),
        (Some(_), base) => format!("{base}-{number}").into(),
    }
}
