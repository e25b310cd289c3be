//! Scenarios: arguments under keys, and the sequence of calls that uses them.

use std::fmt;
use std::sync::Arc;

use crosscheck::prelude::SeededRng;

use crate::any_kind::AnyKind;
use crate::declared::{self, Demands, Side};
use crate::error::CallError;
use crate::estimator::Estimator;
use crate::instance::Instance;
use crate::kind::{Kind, LookUp};
use crate::value::{ArgSets, Args, Outputs};

/// A scenario as it is registered, before a seed gives it data.
#[derive(Clone)]
#[must_use]
pub struct ScenarioRecipe {
    pub(crate) name: &'static str,
    pub(crate) kind: AnyKind,
    pub(crate) tags: Vec<&'static str>,
    /// If it is too large for every check: the tag by which a check asks for it.
    pub(crate) reserved: Option<&'static str>,
    /// Whether an estimator that it does not apply to must refuse it.
    refused: bool,
    data: Arc<dyn Fn(&mut SeededRng) -> ArgSets + Send + Sync>,
    defaults: Sequences,
    look_up: LookUp,
    applies: Option<Arc<Applies>>,
}

type Applies = dyn Fn(&Estimator) -> bool + Send + Sync;

#[derive(Clone, Default)]
struct Sequences {
    methods: Option<Vec<String>>,
    keys: Option<Vec<String>>,
}

impl Sequences {
    /// Both sequences, each standing in for the other, if either is given.
    fn pair(&self) -> Option<(Vec<String>, Vec<String>)> {
        let methods = self.methods.as_ref().or(self.keys.as_ref())?;
        Some((methods.clone(), self.keys.as_ref().unwrap_or(methods).clone()))
    }
}

fn sequence<'a>(names: impl IntoIterator<Item = &'a str>) -> Option<Vec<String>> {
    Some(names.into_iter().map(str::to_owned).collect())
}

impl ScenarioRecipe {
    /// Adds tags.
    pub fn tags(mut self, tags: impl IntoIterator<Item = &'static str>) -> Self {
        self.tags.extend(tags);
        self
    }

    /// Sets the default method sequence.
    pub fn methods<'a>(mut self, methods: impl IntoIterator<Item = &'a str>) -> Self {
        self.defaults.methods = sequence(methods);
        self
    }

    /// Sets the default argument sequence: one key for each call.
    pub fn keys<'a>(mut self, keys: impl IntoIterator<Item = &'a str>) -> Self {
        self.defaults.keys = sequence(keys);
        self
    }

    /// Replaces the look-up, which maps the key that is asked for to the key that holds its arguments.
    pub fn look_up(mut self, look_up: for<'a> fn(&'a str, &Estimator) -> &'a str) -> Self {
        self.look_up = look_up;
        self
    }

    /// Decides which estimators of its kind it applies to, in place of the tags.
    pub fn applies_to(mut self, applies: impl Fn(&Estimator) -> bool + Send + Sync + 'static) -> Self {
        self.applies = Some(Arc::new(applies));
        self
    }

    /// Adds a tag, and keeps it from the checks that do not ask for that tag.
    pub(crate) fn reserved(mut self, tag: &'static str) -> Self {
        self.reserved = Some(tag);
        self.tags([tag]).never_refused()
    }

    /// Keeps it from the estimators that it does not apply to.
    pub(crate) fn never_refused(self) -> Self {
        ScenarioRecipe { refused: false, ..self }
    }

    /// Its name.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The name of its kind.
    pub fn kind(&self) -> &'static str {
        self.kind.name
    }

    /// Whether it has a tag.
    ///
    /// # Panics
    /// If its kind has no such tag.
    #[track_caller]
    pub fn has(&self, tag: &str) -> bool {
        declared::has(self.kind, Side::Scenario, &self.tags, tag)
    }

    /// Whether the estimator is of its kind, and should be able to handle it.
    pub fn is_applicable(&self, estimator: &Estimator) -> bool {
        self.applicability(estimator, &Demands::of(&estimator.kind, &estimator.tags)) == Some(true)
    }

    /// Whether the estimator must handle it or refuse it. `None` if it need do neither.
    pub(crate) fn applicability(&self, estimator: &Estimator, demands: &Demands) -> Option<bool> {
        if self.kind != estimator.kind || demands.spare(&self.tags) {
            return None;
        }
        let applies =
            self.applies.as_ref().map_or_else(|| demands.allow(&self.tags), |applies| applies(estimator));
        (applies || self.refused).then_some(applies)
    }

    /// Builds its data from a seed.
    pub fn build(&self, seed: u64) -> Scenario {
        let data = (self.data)(&mut SeededRng::new(seed));
        Scenario { recipe: self.clone(), data, overrides: Sequences::default() }
    }
}

/// A scenario with the data of one case.
#[derive(Clone)]
pub struct Scenario {
    recipe: ScenarioRecipe,
    data: ArgSets,
    overrides: Sequences,
}

impl Scenario {
    /// Starts to describe a scenario for the kind `K`, for [`register_scenario!`](crate::register_scenario).
    pub fn of<K: Kind + ?Sized>(
        name: &'static str,
        data: impl Fn(&mut SeededRng) -> ArgSets + Send + Sync + 'static,
    ) -> ScenarioRecipe {
        let kind = AnyKind::of::<K>();
        let (data, defaults) = (Arc::new(data), Sequences::default());
        ScenarioRecipe {
            name,
            kind,
            tags: Vec::new(),
            reserved: None,
            refused: true,
            data,
            defaults,
            look_up: K::look_up,
            applies: None,
        }
    }

    /// Its name.
    pub fn name(&self) -> &'static str {
        self.recipe.name
    }

    /// Whether it has a tag.
    ///
    /// # Panics
    /// If its kind has no such tag.
    #[track_caller]
    pub fn has(&self, tag: &str) -> bool {
        self.recipe.has(tag)
    }

    /// Whether the estimator is of its kind, and should be able to handle it.
    pub fn is_applicable(&self, estimator: &Estimator) -> bool {
        self.recipe.is_applicable(estimator)
    }

    /// The arguments that `key` stands for in a call to this estimator.
    pub fn args(&self, key: &str, estimator: &Estimator) -> Result<&Args, CallError> {
        self.data.get((self.recipe.look_up)(key, estimator)).map_err(|error| self.misuse(error))
    }

    /// The same scenario with another method sequence, which is also the argument sequence unless
    /// [`keys`](Scenario::keys) gives one.
    #[must_use]
    pub fn methods<'a>(&self, methods: impl IntoIterator<Item = &'a str>) -> Scenario {
        let mut scenario = self.clone();
        scenario.overrides.methods = sequence(methods);
        scenario
    }

    /// The same scenario with another argument sequence, which is also the method sequence unless
    /// [`methods`](Scenario::methods) gives one.
    #[must_use]
    pub fn keys<'a>(&self, keys: impl IntoIterator<Item = &'a str>) -> Scenario {
        let mut scenario = self.clone();
        scenario.overrides.keys = sequence(keys);
        scenario
    }

    /// Makes the calls, and returns their outputs or the first error.
    ///
    /// An unknown method or key is found before any call is made.
    pub fn run(&self, instance: &mut Instance) -> Result<Outputs, CallError> {
        let calls = self.plan(instance.estimator())?;
        calls.iter().map(|(method, args)| instance.call(method, args)).collect::<Result<_, _>>().map(Outputs)
    }

    pub(crate) fn with_data(&self, data: ArgSets) -> Scenario {
        Scenario { data, ..self.clone() }
    }

    /// Each method that `run` would call, with its arguments.
    pub(crate) fn plan(&self, estimator: &Estimator) -> Result<Vec<(String, &Args)>, CallError> {
        let kind = self.recipe.kind;
        if kind != estimator.kind {
            return Err(self.misuse(format_args!("it is for a {}, not a {}", kind.name, estimator.kind.name)));
        }
        let of_kind = Sequences { methods: sequence(kind.default_methods.iter().copied()), keys: None };
        let sequences = [&self.overrides, &self.recipe.defaults, &of_kind];
        let (methods, keys) = sequences.into_iter().find_map(Sequences::pair).unwrap_or_default();
        if methods.len() != keys.len() {
            return Err(self.misuse(format_args!("the methods {methods:?} need one key each, not {keys:?}")));
        }
        if methods.is_empty() {
            return Err(self.misuse("it makes no calls: give it `methods` or `keys`"));
        }
        let call = |(method, key): (String, String)| {
            (kind.find_method)(&method).map_err(|error| self.misuse(error))?;
            Ok((method, self.args(&key, estimator)?))
        };
        methods.into_iter().zip(keys).map(call).collect()
    }

    fn misuse(&self, what: impl fmt::Display) -> CallError {
        CallError::Misuse(format!("scenario `{}`: {what}", self.name()))
    }
}

impl fmt::Debug for Scenario {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {:?}", self.name(), self.data)
    }
}
