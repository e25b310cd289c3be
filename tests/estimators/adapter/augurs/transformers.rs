use augurs::forecaster::Transformer as Transform;
use augurs::forecaster::transforms::{
    BoxCox, Error, LinearInterpolator, Log, Logit, MinMaxScaler, StandardScaler, YeoJohnson,
};
use crosscheck_scenarios::prelude::*;
use crosscheck_scenarios::{Layout, Result, Transformer};

/// A transform of one series, applied to each column. A refit reaches the library's own objects.
struct ByColumn<T> {
    build: fn() -> T,
    columns: Vec<T>,
}

fn by_column<T: Transform + 'static>(build: fn() -> T) -> Box<dyn Transformer> {
    Box::new(ByColumn { build, columns: Vec::new() })
}

impl<T> ByColumn<T> {
    fn apply(&self, x: &Matrix, method: fn(&T, &mut [f64]) -> Result<(), Error>) -> Result<Matrix> {
        if x.columns() != self.columns.len() {
            return Err(format!("it was fitted on {} series, not {}", self.columns.len(), x.columns()).into());
        }
        let mut values = x.with_layout(Layout::ColumnMajor).values().to_vec();
        for (transform, series) in self.columns.iter().zip(values.chunks_mut(x.rows().max(1))) {
            method(transform, series)?;
        }
        Ok(Matrix::new(x.rows(), x.columns(), Layout::ColumnMajor, values))
    }
}

impl<T: Transform> Transformer for ByColumn<T> {
    fn fit(&mut self, x: &Matrix, _: &[i64]) -> Result<()> {
        if x.columns() == 0 {
            return Err("there is no series".into());
        }
        self.columns.resize_with(x.columns(), self.build);
        Ok(self
            .columns
            .iter_mut()
            .enumerate()
            .try_for_each(|(at, transform)| transform.fit(&x.column(at)))?)
    }

    fn transform(&self, x: &Matrix) -> Result<Matrix> {
        self.apply(x, T::transform)
    }

    fn inverse_transform(&self, x: &Matrix) -> Result<Matrix> {
        self.apply(x, T::inverse_transform)
    }
}

register_estimator!(
    Estimator::transformer("augurs.StandardScaler")
        .tags(["inverse", "centres", "unit_variance", "shift_invariant", "scale_invariant"])
        .instance("default", |_| by_column(StandardScaler::new))
);

register_estimator!(
    Estimator::transformer("augurs.MinMaxScaler")
        .tags(["inverse", "varying_only", "shift_invariant", "scale_invariant"])
        .instance("default", |_| by_column(MinMaxScaler::new))
);

register_estimator!(
    Estimator::transformer("augurs.BoxCox")
        .tags(["inverse", "varying_only", "positive_only", "exponential"])
        .tolerance(1e-2)
        .instance("default", |_| by_column(BoxCox::new))
);

register_estimator!(
    Estimator::transformer("augurs.YeoJohnson")
        .tags(["inverse", "varying_only", "exponential"])
        .tolerance(1e-2)
        .instance("default", |_| by_column(YeoJohnson::new))
);

register_estimator!(
    Estimator::transformer("augurs.Log")
        .tags(["inverse", "positive_only"])
        .instance("default", |_| by_column(Log::new))
);

register_estimator!(
    Estimator::transformer("augurs.Logit")
        .tags(["inverse", "proportions_only"])
        .instance("default", |_| by_column(Logit::new))
);

register_estimator!(
    Estimator::transformer("augurs.LinearInterpolator")
        .tags(["inverse", "missing_values", "row_context"])
        .instance("default", |_| by_column(LinearInterpolator::new))
);
