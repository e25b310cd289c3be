//! The declaration of a tag.

use crate::value::Args;

/// Gives the arguments of a call in another form, if they need it.
pub(crate) type Adapt = fn(&Args) -> Option<Args>;

/// The declaration of a tag: who may carry it, and what it means for which scenarios apply.
#[derive(Clone, Copy, Debug)]
pub struct Tag {
    pub(crate) name: &'static str,
    pub(crate) on_estimators: bool,
    pub(crate) on_scenarios: bool,
    pub(crate) needs: Option<&'static str>,
    pub(crate) refuses: Option<&'static str>,
    pub(crate) spared: Option<&'static str>,
    pub(crate) adapt: Option<Adapt>,
    /// Whether it exists only in edition 2.
    pub(crate) is_second: bool,
}

impl Tag {
    /// A tag that describes an estimator.
    pub const fn estimator(name: &'static str) -> Tag {
        Tag {
            name,
            on_estimators: true,
            on_scenarios: false,
            needs: None,
            refuses: None,
            spared: None,
            adapt: None,
            is_second: false,
        }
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

    /// An estimator with this tag gets its arguments through `adapt`.
    pub(crate) const fn adapting(self, adapt: Adapt) -> Tag {
        Tag { adapt: Some(adapt), ..self }
    }

    /// Keeps it out of edition 1, where its name is the user's to register.
    pub(crate) const fn second(self) -> Tag {
        Tag { is_second: true, ..self }
    }
}
