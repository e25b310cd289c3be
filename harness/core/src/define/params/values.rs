//! The values of one axis of a test, with their type erased and their names as case ids spell them.

use std::any::Any;
use std::fmt::Write;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use super::{Params, Traits};
use crate::support::sync::lock;

/// Copies the value at an index.
type Copier = Box<dyn Fn(usize) -> Box<dyn Any> + Send>;

#[doc(hidden)]
pub struct Values {
    names: Vec<(String, Option<Box<Traits>>)>,
    /// Places in `names`, in order of name.
    order: Vec<usize>,
    repeated: Option<usize>,
    last_found: AtomicUsize,
    /// Whether any value has [`Traits`].
    pub(crate) has_traits: bool,
    /// Values need not be `Sync`.
    copier: Mutex<Copier>,
    pub(crate) if_empty: Option<String>,
}

impl Values {
    pub(crate) fn new<T: Clone + Send + 'static>(params: Params<T>) -> Values {
        let (mut names, mut values) =
            (Vec::with_capacity(params.list.len()), Vec::with_capacity(params.list.len()));
        for param in params.list {
            names.push((escape(param.name), param.traits));
            values.push(param.value);
        }
        let mut order: Vec<usize> = (0..names.len()).collect();
        order.sort_by(|&a, &b| by_length(names[a].0.as_bytes(), names[b].0.as_bytes()));
        let repeated = order.windows(2).find(|pair| names[pair[0]].0 == names[pair[1]].0).map(|pair| pair[0]);
        let copier = Box::new(move |index: usize| Box::new(values[index].clone()) as Box<dyn Any>);
        let has_traits = names.iter().any(|(_, traits)| traits.is_some());
        Values {
            names,
            order,
            has_traits,
            last_found: AtomicUsize::new(0),
            repeated,
            copier: Mutex::new(copier),
            if_empty: params.if_empty,
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.names.len()
    }

    pub(crate) fn name(&self, index: usize) -> &str {
        &self.names[index].0
    }

    pub(crate) fn find(&self, name: &[u8]) -> Option<usize> {
        let (names, last) = (&*self.names, self.last_found.load(Ordering::Relaxed));
        // Cases mostly come in order, so it is the last value again or the next.
        let index = if last < names.len() && names[last].0.as_bytes() == name {
            return Some(last);
        } else if last + 1 < names.len() && names[last + 1].0.as_bytes() == name {
            last + 1
        } else {
            self.order
                [self.order.binary_search_by(|&index| by_length(names[index].0.as_bytes(), name)).ok()?]
        };
        self.last_found.store(index, Ordering::Relaxed);
        Some(index)
    }

    /// A name that two values have.
    pub(crate) fn repeated(&self) -> Option<&str> {
        self.repeated.map(|index| &*self.names[index].0)
    }
}

/// Numbered names are already in this order, which makes sorting them linear.
fn by_length(a: &[u8], b: &[u8]) -> std::cmp::Ordering {
    a.len().cmp(&b.len()).then_with(|| a.cmp(b))
}

/// One value of an axis.
#[derive(Clone)]
pub(crate) struct Choice {
    pub(crate) values: Arc<Values>,
    pub(crate) index: usize,
}

impl Choice {
    pub(crate) fn name(&self) -> &str {
        self.values.name(self.index)
    }

    pub(crate) fn traits(&self) -> Option<&Traits> {
        self.values.names[self.index].1.as_deref()
    }

    /// The first topic that it answers differently from one of `others`.
    pub(crate) fn disagreement(&self, others: &[Choice]) -> Option<&'static str> {
        let theirs = || others.iter().filter_map(Choice::traits).flat_map(|traits| &traits.agreements);
        let mut own = self.traits()?.agreements.iter();
        own.find(|own| theirs().any(|other| own.0 == other.0 && own.1 != other.1)).map(|own| own.0)
    }

    pub(crate) fn copy(&self) -> Box<dyn Any> {
        lock(&self.values.copier)(self.index)
    }
}

/// Makes a name safe in a shell, and keeps different names different. Seeds depend on the result, so
/// this must never change.
pub(crate) fn escape(name: String) -> String {
    let plain =
        |byte: u8| matches!(byte, b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'+'..=b'/' | b'=');
    if name.is_empty() {
        return "%".to_owned();
    }
    if name.bytes().all(plain) {
        return name;
    }
    name.bytes().fold(String::new(), |mut escaped, byte| {
        if plain(byte) {
            escaped.push(byte.into());
        } else {
            let _ = write!(escaped, "%{byte:02X}");
        }
        escaped
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::escape;

    #[test]
    fn names_are_spelled_as_they_always_were() {
        let spelled = ["a+b", "a/b", "-1.5e3", "k=1,n_2", "a b", "", "%", "a::b", "é@"]
            .map(|name| escape(name.to_owned()));
        assert_eq!(
            spelled,
            ["a+b", "a/b", "-1.5e3", "k=1,n_2", "a%20b", "%", "%25", "a%3A%3Ab", "%C3%A9%40"]
        );
    }

    proptest! {
        #![proptest_config(test_support::seeded(512))]

        #[test]
        fn different_names_stay_different_and_are_safe(a in "[a%20 :@é]{0,4}", b in "[a%20 :@é]{0,4}") {
            let (escaped, other) = (escape(a.clone()), escape(b.clone()));
            prop_assert_eq!(a == b, escaped == other);
            prop_assert_eq!(crate::support::shell::quote_posix(&escaped), escaped.as_str());
            prop_assert!(!escaped.contains([':', '@']));
        }
    }
}
