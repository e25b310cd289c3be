//! Tags, and the default rule by which they match scenarios to estimators.

use std::sync::LazyLock;

use crate::error::unknown;
use crate::kind::AnyKind;
use crate::{Estimator, edition, family, general};

/// The declaration of a tag: who may carry it, and what it means for which scenarios apply.
#[derive(Clone, Copy, Debug)]
pub struct Tag {
    name: &'static str,
    on_estimators: bool,
    on_scenarios: bool,
    needs: Option<&'static str>,
    refuses: Option<&'static str>,
    spared: Option<&'static str>,
}

impl Tag {
    /// A tag that describes an estimator.
    pub const fn estimator(name: &'static str) -> Tag {
        Tag { name, on_estimators: true, on_scenarios: false, needs: None, refuses: None, spared: None }
    }

    /// A tag that describes a scenario.
    pub const fn scenario(name: &'static str) -> Tag {
        Tag { on_estimators: false, on_scenarios: true, ..Tag::estimator(name) }
    }

    /// A tag for both: a scenario that has it applies only to estimators that have it.
    pub const fn ability(name: &'static str) -> Tag {
        Tag { on_scenarios: true, ..Tag::estimator(name) }
    }

    /// An estimator with this tag gets only the scenarios tagged `scenario_tag`.
    #[must_use]
    pub const fn needs(self, scenario_tag: &'static str) -> Tag {
        Tag { needs: Some(scenario_tag), ..self }
    }

    /// An estimator with this tag gets none of the scenarios tagged `scenario_tag`.
    #[must_use]
    pub const fn refuses(self, scenario_tag: &'static str) -> Tag {
        Tag { refuses: Some(scenario_tag), ..self }
    }

    /// An estimator with this tag need neither handle nor refuse the scenarios tagged `scenario_tag`.
    pub(crate) const fn spared(self, scenario_tag: &'static str) -> Tag {
        Tag { spared: Some(scenario_tag), ..self }
    }
}

/// Who carries a tag.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Side {
    Estimator,
    Scenario,
}

static REGISTERED: LazyLock<Vec<Tag>> = LazyLock::new(crosscheck::registered);

fn declared(kind: &AnyKind) -> impl Iterator<Item = &'static Tag> + use<> {
    let second = edition::is_second().then(|| second_tags(kind));
    kind.tags.iter().chain(second.into_iter().flatten()).chain(REGISTERED.iter())
}

fn second_tags(kind: &AnyKind) -> impl Iterator<Item = &'static Tag> + use<> {
    general::SECOND_TAGS.iter().chain(family::of(kind).second_tags())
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
    match kinds.iter().flat_map(second_tags).filter(fits).any(|tag| tag.name == name) {
        true => Err(format!("{message}\n  help: `{name}` {}", edition::ADVICE)),
        false => Err(message),
    }
}

/// Fails if a declaration of `kind` refers to a scenario tag that does not exist.
pub(crate) fn validate_declarations(kind: AnyKind) -> Result<(), String> {
    kind.tags.iter().try_for_each(|tag| validate_references(&[kind], tag))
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
    pub(crate) fn of(estimator: &Estimator) -> Demands {
        let mut demands = Demands::default();
        for tag in declared(&estimator.kind) {
            if estimator.tags.contains(&tag.name) {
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
