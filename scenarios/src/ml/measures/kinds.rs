//! The traits of metrics and distances, with their tags and adapters.

use crate::builder::EstimatorBuilder;
use crate::error::Result;
use crate::estimator::Estimator;
use crate::kind::{Kind, Method};
use crate::ml::adapter::Adapter;
use crate::tag::Tag;
use crate::value::Value;

/// Scores answers against the truth. It needs edition 2.
pub trait Metric {
    /// The score: less is better, unless it is tagged `greater_is_better`. Labels come as whole numbers.
    fn score(&self, truth: &[f64], answers: &[f64]) -> Result<f64>;
}

/// Says how far apart two rows are. It needs edition 2.
pub trait Distance {
    /// The distance between them.
    fn distance(&self, a: &[f64], b: &[f64]) -> Result<f64>;
}

const TAGS: &[Tag] = &[
    Tag::ability("multiclass"),
    Tag::ability("labels").needs("labels"),
    Tag::estimator("positive_only").needs("positive"),
    Tag::estimator("single_precision").spared("offset"),
    Tag::estimator("any_lengths"),
    Tag::estimator("greater_is_better"),
    Tag::estimator("symmetric"),
    Tag::estimator("no_triangle"),
    Tag::estimator("shift_invariant"),
    Tag::estimator("scale_invariant"),
    Tag::scenario("positive"),
    Tag::scenario("offset"),
];

/// Both kinds have one method, of the arguments `a` and `b`.
macro_rules! measure {
    ($kind:ident, $name:ident, $method:ident) => {
        impl Kind for dyn $kind {
            const NAME: &'static str = stringify!($name);
            const TAGS: &'static [Tag] = TAGS;
            const DEFAULT_METHODS: &'static [&'static str] = &[stringify!($method)];
            const METHODS: &'static [Method<Self>] = &[(stringify!($method), |measure, args| {
                measure.$method(args.get::<Vec<f64>>("a")?, args.get::<Vec<f64>>("b")?).map(Value::new)
            })];
        }

        impl<F: Fn(&[f64], &[f64]) -> Result<f64>> $kind for Function<F> {
            fn $method(&self, a: &[f64], b: &[f64]) -> Result<f64> {
                self.0(a, b)
            }
        }

        impl Estimator {
            #[doc = concat!("Starts to describe a [`", stringify!($kind), "`].")]
            pub fn $name(name: &'static str) -> EstimatorBuilder<dyn $kind> {
                Estimator::of(name)
            }
        }

        impl Adapter<(), (), f64> {
            #[doc = concat!("A [`", stringify!($kind), "`].")]
            pub fn $name($method: impl Fn(&[f64], &[f64]) -> Result<f64> + 'static) -> Box<dyn $kind> {
                Box::new(Function($method))
            }
        }
    };
}

struct Function<F>(F);

measure!(Metric, metric, score);
measure!(Distance, distance, distance);
