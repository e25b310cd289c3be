//! Kinds of estimator: a trait, its methods by name, and the tags that mean something for it.

use std::any::TypeId;

use crate::any_kind::AnyKind;
use crate::error::{CallError, Result, unknown};
use crate::estimator::Estimator;
use crate::tag::Tag;
use crate::value::{Args, Value};

/// A method's name, and how to call it with a scenario's arguments.
pub type Method<K> = (&'static str, fn(&mut K, &Args) -> Result<Value>);

/// A family of interchangeable implementations. Implement it for `dyn YourTrait`.
///
/// ```
/// use crosscheck_scenarios::{Kind, Method, Tag, Value};
///
/// trait Codec {
///     fn encode(&self, text: &str) -> Vec<u8>;
/// }
///
/// impl Kind for dyn Codec {
///     const NAME: &str = "codec";
///     const TAGS: &[Tag] = &[Tag::ability("unicode")];
///     const METHODS: &[Method<Self>] =
///         &[("encode", |codec, args| Ok(Value::new(codec.encode(args.get::<String>("text")?))))];
/// }
/// ```
pub trait Kind: 'static {
    /// The kind's name in messages.
    const NAME: &'static str;
    /// The tags that its estimators and scenarios may carry.
    const TAGS: &'static [Tag] = &[];
    /// The methods that scenarios may call.
    const METHODS: &'static [Method<Self>];
    /// The method sequence of a scenario that gives neither sequence.
    const DEFAULT_METHODS: &'static [&'static str] = &[];

    /// The key whose arguments stand for `key`, in a scenario with no look-up of its own.
    fn look_up<'a>(key: &'a str, _estimator: &Estimator) -> &'a str {
        key
    }
}

pub(crate) type LookUp = for<'a> fn(&'a str, &Estimator) -> &'a str;

impl AnyKind {
    pub(crate) fn of<K: Kind + ?Sized>() -> AnyKind {
        AnyKind {
            id: TypeId::of::<K>(),
            name: K::NAME,
            tags: K::TAGS,
            default_methods: K::DEFAULT_METHODS,
            find_method: |name| {
                let names = || K::METHODS.iter().map(|method| method.0);
                let missing = || CallError::Misuse(unknown(&format!("{} method", K::NAME), name, names()));
                names().position(|other| other == name).ok_or_else(missing)
            },
            call: |model, method, args| {
                let model = model.downcast_mut::<Box<K>>().expect("an instance holds a model of its kind");
                K::METHODS[method].1(model, args)
            },
        }
    }
}
