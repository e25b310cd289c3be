//! An estimator as it is registered: a name, a kind, tags, and named test instances.

use std::any::Any;
use std::fmt;
use std::sync::Arc;

use crate::any_kind::AnyKind;
use crate::declared::{self, Side};
use crate::edition;
use crate::tag::Adapt;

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
    /// Its name.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The name of its kind.
    pub fn kind(&self) -> &'static str {
        self.kind.name
    }

    /// Its tags. The estimator of an [`Instance`](crate::Instance) also has that instance's own.
    pub fn tags(&self) -> &[&'static str] {
        &self.tags
    }

    /// Whether it has a tag.
    ///
    /// # Panics
    /// If its kind has no such tag.
    #[track_caller]
    pub fn has(&self, tag: &str) -> bool {
        declared::has(self.kind, Side::Estimator, &self.tags, tag)
    }

    /// Whether it has a tag of edition 2. Before that, the name was the user's to register.
    pub(crate) fn has_second(&self, tag: &str) -> bool {
        edition::is_second() && self.tags.contains(&tag)
    }

    /// How far two fits of equivalent data may differ: see [`tolerance`](crate::EstimatorBuilder::tolerance).
    pub fn tolerance(&self) -> f64 {
        self.tolerance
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
            let adapters = declared::adapters(&estimator.kind, &estimator.tags);
            InstanceRecipe(Arc::new(Recipe { name, estimator, adapters, config: config.clone() }))
        })
    }
}

impl fmt::Debug for Estimator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} {:?}", self.kind.name, self.name, self.tags)
    }
}

/// A test instance before it has a seed.
#[derive(Clone)]
pub(crate) struct InstanceRecipe(pub(crate) Arc<Recipe>);

pub(crate) struct Recipe {
    pub(crate) name: String,
    pub(crate) estimator: Estimator,
    /// Those of its tags.
    pub(crate) adapters: Vec<Adapt>,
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
