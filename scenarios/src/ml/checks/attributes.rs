//! What a fitted model says that it has learnt.

use super::define::check;
use super::shrink::smallest;
use super::trial::Trial;
use crate::check::Check;
use crate::error::Result;
use crate::evidence::ensure;
use crate::ml::kinds::Transformer;
use crate::ml::statistics::covariance;

pub(super) fn checks() -> Vec<Check> {
    vec![
        check("finite_attributes", "valid input gives finite fitted attributes", |trial| {
            no_attribute(trial, |value| !value.is_finite())
        })
        .of_all()
        .shrinking(smallest),
        check("sensible_attributes", "no fitted attribute dwarfs the square of the largest input", |trial| {
            let limit = 1e10 * trial.input_size().max(1.0).powi(2);
            no_attribute(trial, |value| value.is_finite() && value.abs() > limit)
        })
        .of_all()
        .not_on("rescaled"),
        check("importances_fit_features", "each feature has one importance, of at least 0", importances)
            .of_rows()
            .needs("importances"),
        check(
            "explained_variance_is_true",
            "the explained variance is that of the output",
            explained_variance,
        )
        .kind::<dyn Transformer>()
        .needs("explains_variance")
        .well_posed(),
    ]
}

fn no_attribute(trial: &mut Trial<'_>, wrong: impl Fn(f64) -> bool) -> Result<()> {
    for (name, values) in trial.attributes()? {
        for (at, value) in values.into_iter().enumerate() {
            ensure!(!wrong(value), "`{name}[{at}]` is {value:?}");
        }
    }
    Ok(())
}

pub(super) fn named(trial: &mut Trial<'_>, name: &str) -> Result<Vec<f64>> {
    let found = trial.attributes()?.into_iter().find(|attribute| attribute.0 == name);
    Ok(found.ok_or_else(|| format!("there is no attribute `{name}`"))?.1)
}

fn importances(trial: &mut Trial<'_>) -> Result<()> {
    let (importances, features) = (named(trial, "feature_importances")?, trial.x()?.columns());
    ensure!(importances.len() == features, "{features} features have {} importances", importances.len());
    for (feature, importance) in importances.into_iter().enumerate() {
        ensure!(
            importance.is_nan() || importance > -1e-9,
            "feature {feature} has the importance {importance:?}"
        );
    }
    Ok(())
}

fn explained_variance(trial: &mut Trial<'_>) -> Result<()> {
    let (claims, output) = (named(trial, "explained_variance")?, trial.ask_about(trial.x()?)?);
    ensure!(claims.len() == output.columns(), "{} columns have {} variances", output.columns(), claims.len());
    let rows = output.rows() as f64;
    for (at, claim) in claims.into_iter().enumerate() {
        let variance = covariance(&output.column(at), &output.column(at));
        // Either divisor will do.
        let fits =
            [variance, variance * rows / (rows - 1.0)].iter().any(|real| (claim - real).abs() <= 1e-3 * real);
        ensure!(fits, "`explained_variance[{at}]` is {claim:?}, but that column's variance is {variance:?}");
    }
    Ok(())
}
