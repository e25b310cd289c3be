//! Adapters made of closures, for libraries whose `fit` returns a model.

use crate::error::{Result, unimplemented};
use crate::ml::kinds::{
    Attributes, Classifier, Clusterer, MultiRegressor, OutlierDetector, Regressor, Transformer,
};
use crate::ml::matrix::Matrix;

type Fit<M, Y> = Box<dyn Fn(&Matrix, &[Y]) -> Result<M>>;
type WeightedFit<M, Y> = Box<dyn Fn(&Matrix, &[Y], &[f64]) -> Result<M>>;
type PartialFit<M, Y> = Box<dyn Fn(Option<M>, &Matrix, &[Y]) -> Result<M>>;
type Query<M, Out> = Box<dyn Fn(&M, &Matrix) -> Result<Out>>;
type Read<M, Out> = Box<dyn Fn(&M) -> Result<Out>>;
type Storage<M> = (Read<M, Vec<u8>>, Box<dyn Fn(&[u8]) -> Result<M>>);

/// A model of any kind that takes rows, made of closures over a fitted model `M`.
///
/// It comes boxed, ready to be returned as an instance.
///
/// ```
/// use crosscheck_scenarios::{Adapter, Regressor};
///
/// fn mean() -> Box<dyn Regressor> {
///     Adapter::regressor(
///         |_x, y| Ok(y.iter().sum::<f64>() / y.len() as f64),
///         |mean, x| Ok(vec![*mean; x.rows()]),
///     )
///     .with_attributes(|mean| vec![("mean", vec![*mean])])
/// }
/// ```
pub struct Adapter<M, Y, Out> {
    fitted: Option<M>,
    fit: Fit<M, Y>,
    weighted_fit: Option<WeightedFit<M, Y>>,
    partial_fit: Option<PartialFit<M, Y>>,
    output: Query<M, Out>,
    probabilities: Option<Query<M, Matrix>>,
    inverse: Option<Query<M, Matrix>>,
    attributes: Option<Read<M, Attributes>>,
    storage: Option<Storage<M>>,
}

/// Gives a value to a model that borrows its training data or parameters.
///
/// The value is never freed, which suits data as small as a scenario's.
pub fn keep<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

impl<M: 'static> Adapter<M, i64, Vec<i64>> {
    /// A [`Classifier`].
    pub fn classifier(
        fit: impl Fn(&Matrix, &[i64]) -> Result<M> + 'static,
        predict: impl Fn(&M, &Matrix) -> Result<Vec<i64>> + 'static,
    ) -> Box<Self> {
        Adapter::of(Box::new(fit), Box::new(predict))
    }
}

impl<M: 'static> Adapter<M, f64, Vec<f64>> {
    /// A [`Regressor`].
    pub fn regressor(
        fit: impl Fn(&Matrix, &[f64]) -> Result<M> + 'static,
        predict: impl Fn(&M, &Matrix) -> Result<Vec<f64>> + 'static,
    ) -> Box<Self> {
        Adapter::of(Box::new(fit), Box::new(predict))
    }
}

impl<M: 'static> Adapter<M, i64, Matrix> {
    /// A [`Transformer`].
    pub fn transformer(
        fit: impl Fn(&Matrix, &[i64]) -> Result<M> + 'static,
        transform: impl Fn(&M, &Matrix) -> Result<Matrix> + 'static,
    ) -> Box<Self> {
        Adapter::of(Box::new(fit), Box::new(transform))
    }

    /// Adds `inverse_transform`.
    pub fn with_inverse(
        mut self: Box<Self>,
        inverse: impl Fn(&M, &Matrix) -> Result<Matrix> + 'static,
    ) -> Box<Self> {
        self.inverse = Some(Box::new(inverse));
        self
    }
}

impl<M: 'static> Adapter<M, (), Vec<i64>> {
    /// A [`Clusterer`].
    pub fn clusterer(
        fit: impl Fn(&Matrix) -> Result<M> + 'static,
        predict: impl Fn(&M, &Matrix) -> Result<Vec<i64>> + 'static,
    ) -> Box<Self> {
        Adapter::of(Box::new(move |x, _| fit(x)), Box::new(predict))
    }
}

impl<M: 'static> Adapter<M, Matrix, Matrix> {
    /// A [`MultiRegressor`].
    pub fn multi_regressor(
        fit: impl Fn(&Matrix, &Matrix) -> Result<M> + 'static,
        predict: impl Fn(&M, &Matrix) -> Result<Matrix> + 'static,
    ) -> Box<Self> {
        Adapter::of(Box::new(move |x, y| fit(x, &y[0])), Box::new(predict))
    }
}

impl<M: 'static> Adapter<M, (), Vec<f64>> {
    /// An [`OutlierDetector`].
    pub fn outlier_detector(
        fit: impl Fn(&Matrix) -> Result<M> + 'static,
        score: impl Fn(&M, &Matrix) -> Result<Vec<f64>> + 'static,
    ) -> Box<Self> {
        Adapter::of(Box::new(move |x, _| fit(x)), Box::new(score))
    }
}

impl Adapter<(Matrix, Vec<i64>), (), Vec<i64>> {
    /// A [`Clusterer`] that can only label the rows that it is fitted on. Tag it `transductive`.
    pub fn transductive_clusterer(cluster: impl Fn(&Matrix) -> Result<Vec<i64>> + 'static) -> Box<Self> {
        Adapter::of(Box::new(move |x, _| Ok((x.clone(), cluster(x)?))), Box::new(recall))
    }
}

impl Adapter<(Matrix, Matrix), i64, Matrix> {
    /// A [`Transformer`] that can only embed the rows that it is fitted on. Tag it `transductive`.
    pub fn transductive_transformer(embed: impl Fn(&Matrix) -> Result<Matrix> + 'static) -> Box<Self> {
        Adapter::of(Box::new(move |x, _| Ok((x.clone(), embed(x)?))), Box::new(recall))
    }
}

fn recall<Out: Clone>((fitted_on, output): &(Matrix, Out), x: &Matrix) -> Result<Out> {
    // By bits, so that NaN finds itself.
    let same = (x.rows(), x.columns()) == (fitted_on.rows(), fitted_on.columns())
        && x.cells().all(|cell| x[cell].to_bits() == fitted_on[cell].to_bits());
    if same { Ok(output.clone()) } else { Err("a transductive model knows only its training rows".into()) }
}

impl<M: 'static, Y> Adapter<M, Y, Vec<i64>> {
    /// Adds `predict_probabilities`.
    pub fn with_probabilities(
        mut self: Box<Self>,
        probabilities: impl Fn(&M, &Matrix) -> Result<Matrix> + 'static,
    ) -> Box<Self> {
        self.probabilities = Some(Box::new(probabilities));
        self
    }
}

impl<M: 'static, Y, Out> Adapter<M, Y, Out> {
    fn of(fit: Fit<M, Y>, output: Query<M, Out>) -> Box<Self> {
        let (probabilities, inverse, attributes, storage) = (None, None, None, None);
        Box::new(Adapter {
            fitted: None,
            fit,
            weighted_fit: None,
            partial_fit: None,
            output,
            probabilities,
            inverse,
            attributes,
            storage,
        })
    }

    /// Adds `fit_weighted`, which is given rows, targets and weights.
    pub fn with_weights(
        mut self: Box<Self>,
        fit: impl Fn(&Matrix, &[Y], &[f64]) -> Result<M> + 'static,
    ) -> Box<Self> {
        self.weighted_fit = Some(Box::new(fit));
        self
    }

    /// Adds `partial_fit`, which is given the model so far, if there is one, and a batch.
    pub fn with_partial_fit(
        mut self: Box<Self>,
        fit: impl Fn(Option<M>, &Matrix, &[Y]) -> Result<M> + 'static,
    ) -> Box<Self> {
        self.partial_fit = Some(Box::new(fit));
        self
    }

    /// Adds `attributes`.
    pub fn with_attributes(
        mut self: Box<Self>,
        attributes: impl Fn(&M) -> Attributes + 'static,
    ) -> Box<Self> {
        self.attributes = Some(Box::new(move |model| Ok(attributes(model))));
        self
    }

    /// Adds `save` and `load`.
    pub fn with_storage(
        mut self: Box<Self>,
        save: impl Fn(&M) -> Result<Vec<u8>> + 'static,
        load: impl Fn(&[u8]) -> Result<M> + 'static,
    ) -> Box<Self> {
        self.storage = Some((Box::new(save), Box::new(load)));
        self
    }

    fn train(&mut self, x: &Matrix, y: &[Y]) -> Result<()> {
        self.fitted = Some((self.fit)(x, y)?);
        Ok(())
    }

    fn model(&self) -> Result<&M> {
        self.fitted.as_ref().ok_or_else(|| "the model has not been fitted".into())
    }

    fn ask(&self, method: Option<&Query<M, Matrix>>, x: &Matrix) -> Result<Matrix> {
        method.map_or_else(unimplemented, |method| method(self.model()?, x))
    }
}

macro_rules! shared_methods {
    () => {
        fn attributes(&self) -> Result<Attributes> {
            self.attributes.as_ref().map_or(Ok(Attributes::new()), |read| read(self.model()?))
        }

        fn save(&self) -> Result<Vec<u8>> {
            self.storage.as_ref().map_or_else(unimplemented, |(save, _)| save(self.model()?))
        }

        fn load(&mut self, bytes: &[u8]) -> Result<()> {
            self.fitted = Some(self.storage.as_ref().map_or_else(unimplemented, |(_, load)| load(bytes))?);
            Ok(())
        }
    };
}

macro_rules! other_fits {
    ($target:ty) => {
        fn fit_weighted(&mut self, x: &Matrix, y: &[$target], weights: &[f64]) -> Result<()> {
            self.fitted =
                Some(self.weighted_fit.as_ref().map_or_else(unimplemented, |fit| fit(x, y, weights))?);
            Ok(())
        }

        fn partial_fit(&mut self, x: &Matrix, y: &[$target]) -> Result<()> {
            let Some(fit) = &self.partial_fit else { return unimplemented() };
            self.fitted = Some(fit(self.fitted.take(), x, y)?);
            Ok(())
        }
    };
}

impl<M: 'static> Classifier for Adapter<M, i64, Vec<i64>> {
    shared_methods!();
    other_fits!(i64);

    fn fit(&mut self, x: &Matrix, y: &[i64]) -> Result<()> {
        self.train(x, y)
    }

    fn predict(&self, x: &Matrix) -> Result<Vec<i64>> {
        (self.output)(self.model()?, x)
    }

    fn predict_probabilities(&self, x: &Matrix) -> Result<Matrix> {
        self.ask(self.probabilities.as_ref(), x)
    }
}

impl<M: 'static> Regressor for Adapter<M, f64, Vec<f64>> {
    shared_methods!();
    other_fits!(f64);

    fn fit(&mut self, x: &Matrix, y: &[f64]) -> Result<()> {
        self.train(x, y)
    }

    fn predict(&self, x: &Matrix) -> Result<Vec<f64>> {
        (self.output)(self.model()?, x)
    }
}

impl<M: 'static> Transformer for Adapter<M, i64, Matrix> {
    shared_methods!();
    other_fits!(i64);

    fn fit(&mut self, x: &Matrix, y: &[i64]) -> Result<()> {
        self.train(x, y)
    }

    fn transform(&self, x: &Matrix) -> Result<Matrix> {
        (self.output)(self.model()?, x)
    }

    fn inverse_transform(&self, x: &Matrix) -> Result<Matrix> {
        self.ask(self.inverse.as_ref(), x)
    }
}

impl<M: 'static> Clusterer for Adapter<M, (), Vec<i64>> {
    shared_methods!();

    fn fit(&mut self, x: &Matrix) -> Result<()> {
        self.train(x, &[])
    }

    fn predict(&self, x: &Matrix) -> Result<Vec<i64>> {
        (self.output)(self.model()?, x)
    }

    fn predict_probabilities(&self, x: &Matrix) -> Result<Matrix> {
        self.ask(self.probabilities.as_ref(), x)
    }
}

impl<M: 'static> MultiRegressor for Adapter<M, Matrix, Matrix> {
    shared_methods!();

    fn fit(&mut self, x: &Matrix, y: &Matrix) -> Result<()> {
        self.train(x, std::slice::from_ref(y))
    }

    fn predict(&self, x: &Matrix) -> Result<Matrix> {
        (self.output)(self.model()?, x)
    }
}

impl<M: 'static> OutlierDetector for Adapter<M, (), Vec<f64>> {
    shared_methods!();

    fn fit(&mut self, x: &Matrix) -> Result<()> {
        self.train(x, &[])
    }

    fn predict(&self, x: &Matrix) -> Result<Vec<f64>> {
        (self.output)(self.model()?, x)
    }
}
