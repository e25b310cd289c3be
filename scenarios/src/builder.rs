//! Describes an estimator of a known kind.

use std::any::Any;
use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use crate::any_kind::AnyKind;
use crate::error::Result;
use crate::estimator::{Claim, Config, Estimator, Refused, Role};
use crate::kind::Kind;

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

    /// Whether it is of the kind `K`.
    pub fn is<K: Kind + ?Sized>(&self) -> bool {
        self.kind.is::<K>()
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
