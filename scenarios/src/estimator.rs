//! An estimator as it is registered: a name, a kind, tags, and named test instances.

use std::any::Any;
use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use crate::kind::AnyKind;
use crate::tag::{self, Side};
use crate::{Instance, Kind};

/// A type of model.
#[derive(Clone)]
pub struct Estimator {
    pub(crate) name: &'static str,
    pub(crate) kind: AnyKind,
    pub(crate) tags: Vec<&'static str>,
    pub(crate) tolerance: f64,
    pub(crate) configs: Vec<Config>,
}

#[derive(Clone)]
pub(crate) struct Config {
    pub(crate) name: String,
    pub(crate) tags: Vec<&'static str>,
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

    /// How far two fits of equivalent data may differ: see [`EstimatorBuilder::tolerance`].
    pub fn tolerance(&self) -> f64 {
        self.tolerance
    }

    /// Builds each of its test instances.
    pub fn instances(&self, seed: u64) -> Vec<Instance> {
        self.recipes().map(|recipe| recipe.build(seed)).collect()
    }

    pub(crate) fn recipes(&self) -> impl Iterator<Item = InstanceRecipe> {
        self.configs.iter().map(|config| {
            let mut estimator = self.clone();
            estimator.tags.extend(&config.tags);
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
        self.estimator.configs.push(Config { name: name.into(), tags: tags.into_iter().collect(), build });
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
