//! What goes into a call and what comes out. Any type will do, so that kinds stay open.

use std::any::{Any, type_name};
use std::collections::BTreeMap;
use std::fmt::{self, Debug};
use std::sync::Arc;

use crate::error::{CallError, unknown};

trait Content: Any + Debug + Send + Sync {
    fn equals(&self, other: &dyn Any) -> bool;
    fn type_name(&self) -> &'static str;
}

impl<T: Any + Debug + PartialEq + Send + Sync> Content for T {
    fn equals(&self, other: &dyn Any) -> bool {
        other.downcast_ref() == Some(self)
    }

    fn type_name(&self) -> &'static str {
        type_name::<T>()
    }
}

/// One argument or output, of any type.
#[derive(Clone)]
pub struct Value(Arc<dyn Content>);

impl Value {
    /// Wraps a value.
    pub fn new<T: Any + Debug + PartialEq + Send + Sync>(value: T) -> Value {
        Value(Arc::new(value))
    }

    /// The value, or an error that names its real type.
    pub fn get<T: Any>(&self) -> Result<&T, CallError> {
        self.any().downcast_ref().ok_or_else(|| {
            CallError::Misuse(format!(
                "the value is a `{}`, not a `{}`",
                (*self.0).type_name(),
                type_name::<T>()
            ))
        })
    }

    fn any(&self) -> &dyn Any {
        &*self.0
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Value) -> bool {
        (*self.0).equals(other.any())
    }
}

impl Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// The named arguments of one call.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Args(BTreeMap<&'static str, Value>);

impl Args {
    /// No arguments.
    pub fn new() -> Args {
        Args::default()
    }

    /// Adds or replaces an argument.
    #[must_use]
    pub fn with<T: Any + Debug + PartialEq + Send + Sync>(mut self, name: &'static str, value: T) -> Args {
        self.0.insert(name, Value::new(value));
        self
    }

    /// Removes an argument, if it is there.
    #[must_use]
    pub fn without(mut self, name: &str) -> Args {
        self.0.remove(name);
        self
    }

    /// An argument that must be there.
    pub fn get<T: Any>(&self, name: &str) -> Result<&T, CallError> {
        self.optional(name)?
            .ok_or_else(|| CallError::Misuse(unknown("argument", name, self.0.keys().copied())))
    }

    /// An argument that may be absent. One of another type is still an error.
    pub fn optional<T: Any>(&self, name: &str) -> Result<Option<&T>, CallError> {
        let value = self.0.get(name).map(Value::get).transpose();
        value.map_err(|error| CallError::Misuse(format!("argument `{name}`: {error}")))
    }
}

/// A scenario's sets of arguments, each under a key, which is usually a method's name.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ArgSets(BTreeMap<&'static str, Args>);

impl ArgSets {
    /// No sets.
    pub fn new() -> ArgSets {
        ArgSets::default()
    }

    /// Adds or replaces the set under `key`.
    #[must_use]
    pub fn with(mut self, key: &'static str, args: Args) -> ArgSets {
        self.0.insert(key, args);
        self
    }

    pub(crate) fn get(&self, key: &str) -> Result<&Args, CallError> {
        self.0.get(key).ok_or_else(|| CallError::Misuse(unknown("argument key", key, self.0.keys().copied())))
    }
}

/// The outputs of a scenario's calls, in order.
#[derive(Clone, Debug, PartialEq)]
pub struct Outputs(pub(crate) Vec<Value>);

impl Outputs {
    /// The output of the last call.
    pub fn last<T: Any>(&self) -> Result<&T, CallError> {
        self.get(self.0.len().saturating_sub(1))
    }

    /// The output of one call, counted from 0.
    pub fn get<T: Any>(&self, call: usize) -> Result<&T, CallError> {
        let missing = || CallError::Misuse(format!("there is no call {call}: {} were made", self.0.len()));
        self.0.get(call).ok_or_else(missing)?.get()
    }

    /// Every output.
    pub fn all(&self) -> &[Value] {
        &self.0
    }
}
