//! An estimator as it is registered: a name, a kind, tags, and named test instances.

use std::any::Any;
use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use crate::kind::AnyKind;
use crate::tag::{self, Side};
use crate::{Instance, Kind, Result, edition};

/// A type of model.
#[derive(Clone)]
pub struct Estimator {
    pub(crate) name: &'static str,
    pub(crate) kind: AnyKind,
    pub(crate) tags: Vec<&'static str>,
    pub(crate) tolerance: f64,
    pub(crate) configs: Vec<Config>,
    /// What has been said about single instances, after their names.
    pub(crate) claims: Vec<(String, Claim)>,
    // The rest is set only on the estimator of an instance.
    pub(crate) role: Role,
    pub(crate) peers: Vec<String>,
    pub(crate) output_size: Option<usize>,
}

#[derive(Clone)]
pub(crate) enum Claim {
    AgreesWith(String),
    OutputSize(usize),
}

/// What an instance is there for, and so which checks it gets.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    Instance,
    EdgeParameter,
    BadParameter,
}

/// Stands in for the model of a constructor that returned an error.
pub(crate) struct Refused(pub(crate) String);

#[derive(Clone)]
pub(crate) struct Config {
    pub(crate) name: String,
    pub(crate) tags: Vec<&'static str>,
    pub(crate) role: Role,
    pub(crate) build: Arc<dyn Fn(u64) -> Box<dyn Any> + Send + Sync>,
}

impl Estimator {
    /// Starts to describe an estimator of the kind `K`, for [`register_estimator!`](crate::register_estimator).
    pub fn of<K: Kind + ?Sized>(name: &'static str) -> EstimatorBuilder<K> {
        let estimator = Estimator {
            name,
            kind: AnyKind::of::<K>(),
            tags: Vec::new(),
            tolerance: 1e-6,
            configs: Vec::new(),
            claims: Vec::new(),
            role: Role::Instance,
            peers: Vec::new(),
            output_size: None,
        };
        EstimatorBuilder { estimator, kind: PhantomData }
    }

    /// Its name.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The name of its kind.
    pub fn kind(&self) -> &'static str {
        self.kind.name
    }

    /// Whether it is of the kind `K`.
    pub fn is<K: Kind + ?Sized>(&self) -> bool {
        self.kind.is::<K>()
    }

    /// Its tags. The estimator of an [`Instance`] also has that instance's own.
    pub fn tags(&self) -> &[&'static str] {
        &self.tags
    }

    /// Whether it has a tag.
    ///
    /// # Panics
    /// If its kind has no such tag.
    #[track_caller]
    pub fn has(&self, tag: &str) -> bool {
        tag::has(self.kind, Side::Estimator, &self.tags, tag)
    }

    /// Whether it has a tag of edition 2. Before that, the name was the user's to register.
    pub(crate) fn has_second(&self, tag: &str) -> bool {
        edition::is_second() && self.tags.contains(&tag)
    }

    /// How far two fits of equivalent data may differ: see [`EstimatorBuilder::tolerance`].
    pub fn tolerance(&self) -> f64 {
        self.tolerance
    }

    /// Builds each of its test instances.
    pub fn instances(&self, seed: u64) -> Vec<Instance> {
        let ordinary = self.recipes().filter(|recipe| recipe.estimator().role == Role::Instance);
        ordinary.map(|recipe| recipe.build(seed)).collect()
    }

    /// Builds the instance of this name, as case ids spell it. It may be one of a parameter's values.
    pub fn instance_named(&self, name: &str, seed: u64) -> Option<Instance> {
        self.recipes().find(|recipe| recipe.name() == name).map(|recipe| recipe.build(seed))
    }

    pub(crate) fn recipes(&self) -> impl Iterator<Item = InstanceRecipe> {
        self.configs.iter().map(|config| {
            let mut estimator = self.clone();
            estimator.tags.extend(&config.tags);
            (estimator.role, estimator.peers, estimator.output_size) = (config.role, Vec::new(), None);
            for (_, claim) in self.claims.iter().filter(|(instance, _)| *instance == config.name) {
                match claim {
                    Claim::AgreesWith(peer) => estimator.peers.push(peer.clone()),
                    Claim::OutputSize(size) => estimator.output_size = Some(*size),
                }
            }
            let name = format!("{}-{}", self.name, config.name);
            InstanceRecipe(Arc::new(Recipe { name, estimator, config: config.clone() }))
        })
    }
}

impl fmt::Debug for Estimator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} {:?}", self.kind.name, self.name, self.tags)
    }
}

/// An [`Estimator`] of the kind `K` that is being described.
#[must_use]
pub struct EstimatorBuilder<K: ?Sized> {
    estimator: Estimator,
    kind: PhantomData<fn(&K)>,
}

impl<K: Kind + ?Sized> EstimatorBuilder<K> {
    /// Adds tags that hold for every instance.
    pub fn tags(mut self, tags: impl IntoIterator<Item = &'static str>) -> Self {
        self.estimator.tags.extend(tags);
        self
    }

    /// How far two fits of equivalent data may differ, as a share of the output's range. The default is 1e-6.
    /// An iterative solver needs about what it is told to converge to.
    pub fn tolerance(mut self, tolerance: f64) -> Self {
        self.estimator.tolerance = tolerance;
        self
    }

    /// Adds a test instance. `build` is given the seed for any randomness, and returns an unfitted model.
    pub fn instance(
        self,
        name: impl Into<String>,
        build: impl Fn(u64) -> Box<K> + Send + Sync + 'static,
    ) -> Self {
        self.tagged_instance(name, [], build)
    }

    /// Adds a test instance that has more tags than its estimator.
    pub fn tagged_instance(
        mut self,
        name: impl Into<String>,
        tags: impl IntoIterator<Item = &'static str>,
        build: impl Fn(u64) -> Box<K> + Send + Sync + 'static,
    ) -> Self {
        let build = Arc::new(move |seed| Box::new(build(seed)) as Box<dyn Any>);
        let tags = tags.into_iter().collect();
        self.estimator.configs.push(Config { name: name.into(), tags, role: Role::Instance, build });
        self
    }

    /// Declares that one of its instances computes the same thing as `peer`, an instance of any estimator
    /// of its kind, named as in case ids: `"other.Estimator-instance"`. It needs edition 2.
    pub fn agrees_with(self, instance: impl Into<String>, peer: impl Into<String>) -> Self {
        self.claim(instance.into(), Claim::AgreesWith(peer.into()))
    }

    /// Tries values of one parameter, each as a case of its own. It needs edition 2.
    ///
    /// Each of `edges`, the extreme values that may make sense, must give an answer or an error. Each of `bad`
    /// must give an error, from `build` or a later call. `build` is given the value and the seed.
    pub fn parameter<T: Clone + fmt::Debug + Send + Sync + 'static>(
        mut self,
        name: &str,
        edges: impl IntoIterator<Item = T>,
        bad: impl IntoIterator<Item = T>,
        build: impl Fn(T, u64) -> Result<Box<K>> + Send + Sync + 'static,
    ) -> Self {
        let build = Arc::new(build);
        let edges = edges.into_iter().map(|value| (value, Role::EdgeParameter));
        for (value, role) in edges.chain(bad.into_iter().map(|value| (value, Role::BadParameter))) {
            let (name, build) = (format!("{name}={value:?}"), Arc::clone(&build));
            let build = Arc::new(move |seed| match build(value.clone(), seed) {
                Ok(model) => Box::new(model) as Box<dyn Any>,
                Err(error) => Box::new(Refused(error.to_string())),
            });
            self.estimator.configs.push(Config { name, tags: Vec::new(), role, build });
        }
        self
    }

    pub(crate) fn claim(mut self, instance: String, claim: Claim) -> Self {
        self.estimator.claims.push((instance, claim));
        self
    }
}

impl<K: ?Sized> From<EstimatorBuilder<K>> for Estimator {
    fn from(builder: EstimatorBuilder<K>) -> Estimator {
        builder.estimator
    }
}

/// A test instance before it has a seed.
#[derive(Clone)]
pub(crate) struct InstanceRecipe(pub(crate) Arc<Recipe>);

pub(crate) struct Recipe {
    pub(crate) name: String,
    pub(crate) estimator: Estimator,
    pub(crate) config: Config,
}

impl InstanceRecipe {
    pub(crate) fn name(&self) -> &str {
        &self.0.name
    }

    pub(crate) fn estimator(&self) -> &Estimator {
        &self.0.estimator
    }
}
