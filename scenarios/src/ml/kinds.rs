//! The traits of the kinds that are fitted, and their methods by name.

use super::tags::TAGS;
use crate::any_kind::AnyKind;
use crate::builder::EstimatorBuilder;
use crate::error::{Result, unimplemented};
use crate::estimator::{Claim, Estimator};
use crate::kind::{Kind, Method};
use crate::ml::matrix::Matrix;
use crate::tag::Tag;
use crate::value::{Args, Value};

/// The numbers that a model has learnt, by name, such as `("coefficients", vec![0.5, 2.0])`.
///
/// The tags `importances` and `explains_variance` promise `feature_importances` and `explained_variance`.
pub type Attributes = Vec<(&'static str, Vec<f64>)>;

/// The cluster of a row that belongs to none.
pub const NOISE: i64 = -1;

/// Defines a kind's trait with the optional methods that all share, and implements [`Kind`] for it.
macro_rules! kind {
    (
        $(#[$doc:meta])* $kind:ident, $name:ident, $output:literal { $($items:tt)* }
        $($method:literal => |$model:ident, $args:pat_param| $call:expr,)*
    ) => {
        $(#[$doc])*
        pub trait $kind {
            $($items)*

            /// What the fitted model has learnt.
            fn attributes(&self) -> Result<Attributes> {
                Ok(Attributes::new())
            }

            /// The fitted model as bytes, for the tag `serialisable`.
            fn save(&self) -> Result<Vec<u8>> {
                unimplemented()
            }

            /// Becomes the model that `save` wrote.
            fn load(&mut self, _bytes: &[u8]) -> Result<()> {
                unimplemented()
            }
        }

        impl Kind for dyn $kind {
            const NAME: &'static str = stringify!($name);
            const TAGS: &'static [Tag] = TAGS;
            const DEFAULT_METHODS: &'static [&'static str] = &["fit", $output];
            const METHODS: &'static [Method<Self>] = &[
                $(($method, |$model, $args| $call.map(Value::new)),)*
                ("attributes", |model, _| model.attributes().map(Value::new)),
                ("save", |model, _| model.save().map(Value::new)),
                ("load", |model, args| model.load(args.get::<Vec<u8>>("bytes")?).map(Value::new)),
            ];

            fn look_up<'a>(key: &'a str, estimator: &Estimator) -> &'a str {
                look_up(key, estimator)
            }
        }

        impl Estimator {
            #[doc = concat!("Starts to describe a [`", stringify!($kind), "`].")]
            pub fn $name(name: &'static str) -> EstimatorBuilder<dyn $kind> {
                Estimator::of(name)
            }
        }
    };
}

/// Every method that answers a query takes `predict`'s arguments; a transductive model is asked about the
/// rows that it was fitted on.
fn look_up<'a>(key: &'a str, estimator: &Estimator) -> &'a str {
    match key {
        "attributes" | "save" => "fit",
        _ if key != "transform" && key != "predict" && !key.starts_with("predict_") => key,
        _ if estimator.tags.contains(&"transductive") => "fit",
        _ => "predict",
    }
}

kind! {
    /// Learns to give each row a label.
    Classifier, classifier, "predict" {
        /// Learns from rows and their labels, forgetting any earlier fit.
        fn fit(&mut self, x: &Matrix, y: &[i64]) -> Result<()>;

        /// As `fit`, where a row counts as often as its weight says, for the tag `weighted`.
        fn fit_weighted(&mut self, _x: &Matrix, _y: &[i64], _weights: &[f64]) -> Result<()> {
            unimplemented()
        }

        /// Learns from one more batch of rows, or from the first, for the tag `incremental`. The first has every class.
        fn partial_fit(&mut self, _x: &Matrix, _y: &[i64]) -> Result<()> {
            unimplemented()
        }

        /// A label for each row.
        fn predict(&self, x: &Matrix) -> Result<Vec<i64>>;

        /// For each row, the probability of each label in ascending order, for the tag `probabilities`.
        fn predict_probabilities(&self, _x: &Matrix) -> Result<Matrix> {
            unimplemented()
        }
    }
    "fit" => |model, args| model.fit(args.get("x")?, args.get::<Vec<i64>>("y")?),
    "fit_weighted" => |model, args| {
        model.fit_weighted(args.get("x")?, args.get::<Vec<i64>>("y")?, args.get::<Vec<f64>>("weights")?)
    },
    "partial_fit" => |model, args| model.partial_fit(args.get("x")?, args.get::<Vec<i64>>("y")?),
    "predict" => |model, args| model.predict(args.get("x")?),
    "predict_probabilities" => |model, args| model.predict_probabilities(args.get("x")?),
}

kind! {
    /// Learns to give each row a number.
    Regressor, regressor, "predict" {
        /// Learns from rows and their targets, forgetting any earlier fit.
        fn fit(&mut self, x: &Matrix, y: &[f64]) -> Result<()>;

        /// As `fit`, where a row counts as often as its weight says, for the tag `weighted`.
        fn fit_weighted(&mut self, _x: &Matrix, _y: &[f64], _weights: &[f64]) -> Result<()> {
            unimplemented()
        }

        /// Learns from one more batch of rows, or from the first, for the tag `incremental`.
        fn partial_fit(&mut self, _x: &Matrix, _y: &[f64]) -> Result<()> {
            unimplemented()
        }

        /// A number for each row.
        fn predict(&self, x: &Matrix) -> Result<Vec<f64>>;
    }
    "fit" => |model, args| model.fit(args.get("x")?, args.get::<Vec<f64>>("y")?),
    "fit_weighted" => |model, args| {
        model.fit_weighted(args.get("x")?, args.get::<Vec<f64>>("y")?, args.get::<Vec<f64>>("weights")?)
    },
    "partial_fit" => |model, args| model.partial_fit(args.get("x")?, args.get::<Vec<f64>>("y")?),
    "predict" => |model, args| model.predict(args.get("x")?),
}

kind! {
    /// Learns to turn rows into other rows.
    Transformer, transformer, "transform" {
        /// Learns from rows, forgetting any earlier fit. Only one tagged `supervised` may use the labels.
        fn fit(&mut self, x: &Matrix, y: &[i64]) -> Result<()>;

        /// As `fit`, where a row counts as often as its weight says, for the tag `weighted`.
        fn fit_weighted(&mut self, _x: &Matrix, _y: &[i64], _weights: &[f64]) -> Result<()> {
            unimplemented()
        }

        /// Learns from one more batch of rows, or from the first, for the tag `incremental`.
        fn partial_fit(&mut self, _x: &Matrix, _y: &[i64]) -> Result<()> {
            unimplemented()
        }

        /// A new row for each row.
        fn transform(&self, x: &Matrix) -> Result<Matrix>;

        /// The rows that `transform` would turn into these, for the tag `inverse`.
        fn inverse_transform(&self, _x: &Matrix) -> Result<Matrix> {
            unimplemented()
        }
    }
    "fit" => |model, args| model.fit(args.get("x")?, args.get::<Vec<i64>>("y")?),
    "fit_weighted" => |model, args| {
        model.fit_weighted(args.get("x")?, args.get::<Vec<i64>>("y")?, args.get::<Vec<f64>>("weights")?)
    },
    "partial_fit" => |model, args| model.partial_fit(args.get("x")?, args.get::<Vec<i64>>("y")?),
    "transform" => |model, args| model.transform(args.get("x")?),
    "inverse_transform" => |model, args| model.inverse_transform(args.get("x")?),
}

kind! {
    /// Finds groups of rows.
    Clusterer, clusterer, "predict" {
        /// Learns from rows, forgetting any earlier fit.
        fn fit(&mut self, x: &Matrix) -> Result<()>;

        /// The cluster of each row, counted from 0, or [`NOISE`].
        fn predict(&self, x: &Matrix) -> Result<Vec<i64>>;

        /// For each row, the probability of each cluster, for the tag `probabilities`.
        fn predict_probabilities(&self, _x: &Matrix) -> Result<Matrix> {
            unimplemented()
        }
    }
    "fit" => |model, args| model.fit(args.get("x")?),
    "predict" => |model, args| model.predict(args.get("x")?),
    "predict_probabilities" => |model, args| model.predict_probabilities(args.get("x")?),
}

kind! {
    /// Learns to give each row several numbers. It needs edition 2.
    MultiRegressor, multi_regressor, "predict" {
        /// Learns from rows and a row of targets for each, forgetting any earlier fit.
        fn fit(&mut self, x: &Matrix, y: &Matrix) -> Result<()>;

        /// A row of numbers for each row.
        fn predict(&self, x: &Matrix) -> Result<Matrix>;
    }
    "fit" => |model, args| model.fit(args.get("x")?, args.get("y")?),
    "predict" => |model, args| model.predict(args.get("x")?),
}

kind! {
    /// Learns what rows are usually like. It needs edition 2.
    OutlierDetector, outlier_detector, "predict" {
        /// Learns from rows, forgetting any earlier fit.
        fn fit(&mut self, x: &Matrix) -> Result<()>;

        /// A score for each row: the more unusual, the greater.
        fn predict(&self, x: &Matrix) -> Result<Vec<f64>>;
    }
    "fit" => |model, args| model.fit(args.get("x")?),
    "predict" => |model, args| model.predict(args.get("x")?),
}

impl EstimatorBuilder<dyn Transformer> {
    /// Declares how many columns one of its instances was asked to give. It needs edition 2.
    pub fn output_size(self, instance: impl Into<String>, columns: usize) -> Self {
        self.claim(instance.into(), Claim::OutputSize(columns))
    }
}

impl EstimatorBuilder<dyn Clusterer> {
    /// Declares how many clusters one of its instances was asked to find. It needs edition 2.
    pub fn output_size(self, instance: impl Into<String>, clusters: usize) -> Self {
        self.claim(instance.into(), Claim::OutputSize(clusters))
    }
}

kind! {
    /// Continues a series.
    Forecaster, forecaster, "predict" {
        /// Learns from a series, forgetting any earlier fit.
        fn fit(&mut self, history: &History<'_>) -> Result<()>;

        /// A value for each step of the horizon.
        fn predict(&self, horizon: &Horizon<'_>) -> Result<Vec<f64>>;

        /// Bounds that hold each step's value with the probability `level`, for the tag `intervals`.
        fn predict_interval(&self, _horizon: &Horizon<'_>, _level: f64) -> Result<Interval> {
            unimplemented()
        }

        /// A fitted value for each step of the history, for the tag `in_sample`. NaN stands for none.
        fn predict_in_sample(&self) -> Result<Vec<f64>> {
            unimplemented()
        }

        /// Takes in the steps that follow those it has seen, for the tag `updatable`.
        fn update(&mut self, _history: &History<'_>) -> Result<()> {
            unimplemented()
        }
    }
    "fit" => |model, args| model.fit(&History::of(args)?),
    "predict" => |model, args| model.predict(&Horizon::of(args)?),
    "predict_interval" => |model, args| {
        model.predict_interval(&Horizon::of(args)?, args.optional("level")?.copied().unwrap_or(0.9))
    },
    "predict_in_sample" => |model, _| model.predict_in_sample(),
    "update" => |model, args| model.update(&History::of(args)?),
}

/// The past of a series.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct History<'a> {
    /// The values, oldest first.
    pub y: &'a [f64],
    /// A row of exogenous data for each value.
    pub x: Option<&'a Matrix>,
    /// The number of steps in a season: 1 if it has none.
    pub period: usize,
    /// The number of steps that will be asked for, if that is known already.
    pub horizon: Option<usize>,
}

impl History<'_> {
    /// A series with no exogenous data, season or known horizon. Set the fields to give it any.
    pub fn new(y: &[f64]) -> History<'_> {
        History { y, x: None, period: 1, horizon: None }
    }

    fn of(args: &Args) -> Result<History<'_>> {
        Ok(History {
            y: args.get::<Vec<f64>>("y")?,
            x: args.optional("x")?,
            period: args.optional("period")?.copied().unwrap_or(1),
            horizon: args.optional("horizon")?.copied(),
        })
    }
}

/// The steps to forecast.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Horizon<'a> {
    /// How many.
    pub steps: usize,
    /// A row of exogenous data for each.
    pub x: Option<&'a Matrix>,
}

impl Horizon<'_> {
    /// So many steps, with no exogenous data.
    pub fn new(steps: usize) -> Self {
        Horizon { steps, x: None }
    }

    fn of(args: &Args) -> Result<Horizon<'_>> {
        Ok(Horizon { steps: *args.get("horizon")?, x: args.optional("x")? })
    }
}

/// The bounds of a forecast.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Interval {
    /// The lower bound of each step.
    pub lower: Vec<f64>,
    /// The upper bound of each step.
    pub upper: Vec<f64>,
}

impl Interval {
    /// Bounds as the library gives them, whatever their lengths.
    pub fn new(lower: Vec<f64>, upper: Vec<f64>) -> Interval {
        Interval { lower, upper }
    }
}

pub(super) fn is_of_second_edition(kind: &AnyKind) -> bool {
    kind.is::<dyn MultiRegressor>() || kind.is::<dyn OutlierDetector>()
}
