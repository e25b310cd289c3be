//! Typed values that a case attaches to its outcome, for the end of the run and the reporters.
//!
//! The engine carries them as JSON, and so need not know the types of add-ons.

use std::borrow::Cow;

use crosscheck_common::json::{FromJson, Node, Object, Raw, ReadError, ToJson};
use crosscheck_common::json_struct;

pub(crate) trait Attachment: ToJson + FromJson {
    /// Stored results hold it, so it never changes.
    const NAME: &'static str;
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Attachments(Vec<(Cow<'static, str>, Raw)>);

impl Attachments {
    pub(crate) fn add<T: Attachment>(&mut self, value: &T) {
        self.0.push((Cow::Borrowed(T::NAME), Raw(value.to_json())));
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Those of one type, in order. One that another release stored in another shape is left out.
    pub(crate) fn all<T: Attachment>(&self) -> impl Iterator<Item = T> {
        self.0.iter().filter(|(name, _)| name == T::NAME).filter_map(|(_, json)| T::from_json(&json.0).ok())
    }

    /// Removes those of one type. They come from this run, and a verdict may depend on each.
    pub(crate) fn take<T: Attachment>(&mut self) -> Vec<T> {
        let taken = self.0.extract_if(.., |(name, _)| name == T::NAME);
        taken.map(|(_, json)| T::from_json(&json.0).expect("this binary wrote it")).collect()
    }

    /// Those with this name, and the others.
    pub(super) fn partition(&self, wanted: &str) -> (Attachments, Attachments) {
        let (named, others) = self.0.iter().cloned().partition(|(name, _)| name == wanted);
        (Attachments(named), Attachments(others))
    }

    pub(super) fn and(mut self, more: Option<Attachments>) -> Attachments {
        self.0.extend(more.unwrap_or_default().0);
        self
    }
}

impl ToJson for Attachments {
    fn write_json(&self, out: &mut String) {
        Vec::from_iter(self.0.iter().map(|(name, json)| Object::of(&[(name, json)]))).write_json(out);
    }
}

impl FromJson for Attachments {
    fn from_node(node: &Node<'_>) -> Result<Attachments, ReadError> {
        let read = |node: &Node<'_>| {
            node.variant().map(|(name, value)| (name.to_owned().into(), Raw(value.text.into())))
        };
        node.items.iter().map(|item| read(&item.value)).collect::<Result<_, _>>().map(Attachments)
    }
}

/// Said at the end of the run, since the output of a case that passes is not shown.
pub(crate) struct Warning {
    pub(crate) text: String,
}
json_struct!(Warning { text });

impl Attachment for Warning {
    const NAME: &'static str = "Warning";
}

/// Holds the case's verdict back until the run ends, since a later case may attach a [`Conflict`] with it.
pub(crate) struct Provisional;
json_struct!(Provisional);

impl Attachment for Provisional {
    const NAME: &'static str = "Provisional";
}

/// The case has `may_fail`, and its body failed with this many causes. Any further one is no false alarm.
pub(crate) struct OwnFailure {
    pub(crate) causes: usize,
}
json_struct!(OwnFailure { causes });

impl Attachment for OwnFailure {
    const NAME: &'static str = "OwnFailure";
}

/// The case with the id `other` fails too, if its verdict is [`Provisional`].
pub(crate) struct Conflict {
    pub(crate) other: String,
    pub(crate) message: String,
}
json_struct!(Conflict { other, message });

impl Attachment for Conflict {
    const NAME: &'static str = "Conflict";
}
