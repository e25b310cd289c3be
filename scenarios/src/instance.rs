//! A built model, and the one place where calls into it are made.

use std::any::Any;
use std::cell::Cell;
use std::fmt;
use std::panic::{self, AssertUnwindSafe};

use crate::error::CallError;
use crate::estimator::{Estimator, InstanceRecipe, Refused, Role};
use crate::kind::Kind;
use crate::value::{Args, Value};

/// One configuration of an estimator, built for one case.
pub struct Instance {
    recipe: InstanceRecipe,
    seed: u64,
    model: Box<dyn Any>,
}

impl Estimator {
    /// Builds each of its test instances.
    pub fn instances(&self, seed: u64) -> Vec<Instance> {
        let ordinary = self.recipes().filter(|recipe| recipe.estimator().role == Role::Instance);
        ordinary.map(|recipe| recipe.build(seed)).collect()
    }

    /// Builds the instance of this name, as case ids spell it. It may be one of a parameter's values.
    pub fn instance_named(&self, name: &str, seed: u64) -> Option<Instance> {
        self.recipes().find(|recipe| recipe.name() == name).map(|recipe| recipe.build(seed))
    }
}

impl InstanceRecipe {
    pub(crate) fn build(&self, seed: u64) -> Instance {
        Instance { recipe: self.clone(), seed, model: (self.0.config.build)(seed) }
    }

    /// For a fixture. A constructor's panic is the fault of the estimator and not of the fixture, so it is
    /// put off until the test uses the instance.
    pub(crate) fn build_for_case(&self, seed: u64) -> Instance {
        panic::catch_unwind(AssertUnwindSafe(|| self.build(seed))).unwrap_or_else(|payload| {
            let message = format!("the constructor of {} panicked: {}", self.name(), message_of(payload));
            Instance {
                recipe: self.clone(),
                seed,
                model: Box::new(Unbuilt { message, told: Cell::new(false) }),
            }
        })
    }
}

/// Stands for a model whose constructor panicked.
struct Unbuilt {
    message: String,
    told: Cell<bool>,
}

impl Drop for Unbuilt {
    /// A test that never uses the model fails too.
    fn drop(&mut self) {
        assert!(self.told.get() || std::thread::panicking(), "{}", self.message);
    }
}

fn message_of(payload: Box<dyn Any + Send>) -> String {
    let text = payload.downcast_ref::<&str>().copied();
    match text.or(payload.downcast_ref::<String>().map(String::as_str)) {
        Some(message) => message.to_owned(),
        // Not a message: `skip!`, for one, which is the harness's to handle.
        None => panic::resume_unwind(payload),
    }
}

impl Instance {
    /// Its name in case ids: the estimator's, a hyphen, and its own.
    pub fn name(&self) -> &str {
        self.recipe.name()
    }

    /// Its estimator, with this instance's tags added.
    pub fn estimator(&self) -> &Estimator {
        self.recipe.estimator()
    }

    /// The seed that it was built with.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// A newly built instance with the same configuration and seed.
    #[must_use]
    pub fn fresh(&self) -> Instance {
        self.reseeded(self.seed)
    }

    /// A newly built instance with the same configuration and another seed.
    #[must_use]
    pub fn reseeded(&self, seed: u64) -> Instance {
        self.ensure_built();
        self.recipe.build(seed)
    }

    /// The model, through its kind's trait, if it is of that kind.
    pub fn model<K: Kind + ?Sized>(&mut self) -> Option<&mut K> {
        self.ensure_built();
        self.model.downcast_mut::<Box<K>>().map(|model| &mut **model)
    }

    /// Panics if its constructor did.
    pub(crate) fn ensure_built(&self) {
        if let Some(unbuilt) = self.model.downcast_ref::<Unbuilt>() {
            unbuilt.told.set(true);
            panic!("{}", unbuilt.message);
        }
    }

    /// Calls a method by name. A panic in the model comes back as an error.
    pub fn call(&mut self, method: &str, args: &Args) -> Result<Value, CallError> {
        self.ensure_built();
        let kind = self.estimator().kind;
        let index = (kind.find_method)(method)?;
        if let Some(Refused(message)) = self.model.downcast_ref() {
            return Err(CallError::Refused { method: "new".to_owned(), message: message.clone() });
        }
        let adapted = self.recipe.0.adapters.iter().find_map(|adapt| adapt(args));
        let args = adapted.as_ref().unwrap_or(args);
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| (kind.call)(&mut *self.model, index, args)));
        let method = method.to_owned();
        match outcome {
            Ok(Ok(value)) => Ok(value),
            Ok(Err(error)) => Err(match error.downcast_ref() {
                Some(CallError::Unimplemented { .. }) => CallError::Unimplemented { method },
                Some(CallError::Misuse(message)) => CallError::Misuse(format!("`{method}`: {message}")),
                _ => CallError::Refused { method, message: error.to_string() },
            }),
            Err(payload) => Err(CallError::Panicked { method, message: message_of(payload) }),
        }
    }
}

impl fmt::Debug for Instance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} (seed {})", self.name(), self.seed)
    }
}
