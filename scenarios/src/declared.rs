//! The tags that a suite has, and the default rule by which they match scenarios to estimators.

use std::sync::LazyLock;

use crate::any_kind::AnyKind;
use crate::edition;
use crate::error::unknown;
use crate::tag::{Adapt, Tag};

/// Who carries a tag.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Side {
    Estimator,
    Scenario,
}

static REGISTERED: LazyLock<Vec<Tag>> = LazyLock::new(crosscheck::registered);

const OF_EVERY_KIND: &[Tag] = &[Tag::estimator("unseeded").second()];

fn of_any_edition(kind: &AnyKind) -> impl Iterator<Item = &'static Tag> + use<> {
    kind.tags.iter().chain(OF_EVERY_KIND).chain(REGISTERED.iter())
}

fn exists(tag: &Tag) -> bool {
    !tag.is_second || edition::is_second()
}

fn declared(kind: &AnyKind) -> impl Iterator<Item = &'static Tag> + use<> {
    of_any_edition(kind).filter(|tag| exists(tag))
}

/// How the arguments are adapted for an estimator with these tags.
pub(crate) fn adapters(kind: &AnyKind, tags: &[&str]) -> Vec<Adapt> {
    declared(kind).filter_map(|tag| tag.adapt.filter(|_| tags.contains(&tag.name))).collect()
}

/// Fails unless one of `kinds` declares `name` for that side.
pub(crate) fn validate(kinds: &[AnyKind], side: Side, name: &str) -> Result<(), String> {
    let fits = |tag: &&Tag| if side == Side::Estimator { tag.on_estimators } else { tag.on_scenarios };
    let names = || kinds.iter().flat_map(declared).filter(fits).map(|tag| tag.name);
    if names().any(|other| other == name) {
        return Ok(());
    }
    let message =
        unknown(if side == Side::Estimator { "estimator tag" } else { "scenario tag" }, name, names());
    match kinds.iter().flat_map(of_any_edition).filter(fits).any(|tag| tag.name == name) {
        true => Err(format!("{message}\n  help: `{name}` {}", edition::ADVICE)),
        false => Err(message),
    }
}

/// Fails if a declaration of `kind` refers to a scenario tag that does not exist.
pub(crate) fn validate_declarations(kind: AnyKind) -> Result<(), String> {
    kind.tags.iter().filter(|tag| exists(tag)).try_for_each(|tag| validate_references(&[kind], tag))
}

/// The same for the tags of `register_tag!`, which may refer to those of any kind.
pub(crate) fn validate_registered(kinds: &[AnyKind]) -> Result<(), String> {
    REGISTERED.iter().try_for_each(|tag| validate_references(kinds, tag))
}

fn validate_references(kinds: &[AnyKind], tag: &Tag) -> Result<(), String> {
    let known =
        |name| validate(kinds, Side::Scenario, name).map_err(|why| format!("tag `{}`: {why}", tag.name));
    [tag.needs, tag.refuses].into_iter().flatten().try_for_each(known)
}

/// Whether `tags` holds `name`. A misspelt name must not pass for an absent tag.
#[track_caller]
pub(crate) fn has(kind: AnyKind, side: Side, tags: &[&str], name: &str) -> bool {
    if tags.contains(&name) {
        return true;
    }
    if let Err(message) = validate(&[kind], side, name) {
        panic!("{message}");
    }
    false
}

/// What an estimator's tags ask of a scenario's.
#[derive(Default)]
pub(crate) struct Demands {
    needed: Vec<&'static str>,
    refused: Vec<&'static str>,
    spared: Vec<&'static str>,
}

impl Demands {
    pub(crate) fn of(kind: &AnyKind, tags: &[&str]) -> Demands {
        let mut demands = Demands::default();
        for tag in declared(kind) {
            if tags.contains(&tag.name) {
                demands.needed.extend(tag.needs);
                demands.refused.extend(tag.refuses);
                demands.spared.extend(tag.spared);
            } else if tag.on_estimators && tag.on_scenarios {
                demands.refused.push(tag.name);
            }
        }
        demands
    }

    pub(crate) fn allow(&self, scenario: &[&str]) -> bool {
        self.needed.iter().all(|tag| scenario.contains(tag))
            && !self.refused.iter().any(|tag| scenario.contains(tag))
    }

    pub(crate) fn spare(&self, scenario: &[&str]) -> bool {
        self.spared.iter().any(|tag| scenario.contains(tag))
    }
}
