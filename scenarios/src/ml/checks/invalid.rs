//! Bad input gives an informative error: never a panic, a crash or an answer.
//!
//! Each check first runs the scenario unspoilt, so that a model that refuses everything does not pass.

use super::define::check;
use super::trial::{IN_SAMPLE, INTERVALS, INVERSE, PROBABILITIES, Trial, as_matrix, ask, select_rows};
use crate::check::{Check, Tier};
use crate::error::Result;
use crate::evidence::{ensure, refusal};
use crate::ml::kinds::{Classifier, Forecaster, MultiRegressor, Regressor};
use crate::ml::matrix::Matrix;
use crate::value::Args;

pub(super) fn checks() -> Vec<Check> {
    let asked = |check: Check| check.of_rows().unless("transductive");
    let checks = [
        check("refuses_nan_in_fit", "NaN among the training rows gives an error", |t| spoil_fit(t, f64::NAN))
            .of_rows()
            .unless("missing_values"),
        check("refuses_infinity_in_fit", "infinity among the training rows gives an error", |trial| {
            spoil_fit(trial, f64::INFINITY)
        })
        .of_rows(),
        asked(check("refuses_nan_in_query", "NaN in a query gives an error", |t| spoil_query(t, f64::NAN)))
            .unless("missing_values"),
        asked(check("refuses_infinity_in_query", "infinity in a query gives an error", |trial| {
            spoil_query(trial, f64::INFINITY)
        })),
        check("refuses_nan_target", "NaN among the targets gives an error", |t| spoil_target(t, f64::NAN))
            .of_numbers()
            .when(|estimator, _| !(estimator.is::<dyn Forecaster>() && estimator.has("missing_values"))),
        check("refuses_infinite_target", "infinity among the targets gives an error", |trial| {
            spoil_target(trial, f64::INFINITY)
        })
        .of_numbers(),
        check("refuses_empty_fit", "a fit of nothing gives an error", |trial| {
            fit_refuses(trial, "no rows", &select_rows(&trial.fit, &[]))
        })
        .of_all(),
        check("refuses_no_features", "a fit of rows without features gives an error", |trial| {
            fit_refuses(
                trial,
                "rows of no features",
                &trial.fit.clone().with("x", trial.x()?.select_columns(&[])),
            )
        })
        .of_rows(),
        check("refuses_fewer_targets", "fewer targets than rows give an error", |trial| unequal(trial, 0, 1))
            .kind::<dyn Classifier>()
            .kind::<dyn Regressor>()
            .kind::<dyn MultiRegressor>(),
        check("refuses_more_targets", "more targets than rows give an error", |trial| unequal(trial, 1, 0))
            .kind::<dyn Classifier>()
            .kind::<dyn Regressor>()
            .kind::<dyn MultiRegressor>(),
        asked(check("refuses_narrow_query", "a query with a feature too few gives an error", |t| {
            width(t, -1)
        })),
        asked(check("refuses_wide_query", "a query with a feature too many gives an error", |t| width(t, 1))),
        check("refuses_use_before_fit", "a query before any fit gives an error", |trial| {
            trial.each_method(&[PROBABILITIES, INVERSE, INTERVALS, IN_SAMPLE], |trial| {
                refusal("a query before any fit", trial.model.fresh().call(trial.method, &trial.query))
            })
        })
        .of_all(),
        check("handles_empty_query", "a query about nothing gives an error or an empty answer", empty_query)
            .of_all()
            .unless("transductive"),
        check("refuses_corrupt_save", "loading half of a saved model gives an error", |trial| {
            let mut bytes = trial.model.call("save", &trial.fit)?.get::<Vec<u8>>()?.clone();
            bytes.truncate(bytes.len() / 2);
            refusal(
                "half of a saved model",
                trial.model.fresh().call("load", &Args::new().with("bytes", bytes)),
            )
        })
        .of_all()
        .needs("serialisable"),
        check("refuses_bad_level", "a level outside 0 to 1 gives an error", |trial| {
            [1.5, -0.5, f64::NAN].into_iter().try_for_each(|level| {
                let outcome = trial.model.call("predict_interval", &trial.query.clone().with("level", level));
                refusal(&format!("the level {level}"), outcome)
            })
        })
        .kind::<dyn Forecaster>()
        .needs("intervals"),
        check("refuses_missing_exogenous", "a forecast without the exogenous data gives an error", |trial| {
            refusal("no exogenous data", trial.model.call("predict", &trial.query.clone().without("x")))
        })
        .kind::<dyn Forecaster>()
        .on("exogenous"),
        check(
            "refuses_bad_exogenous",
            "exogenous data of a wrong shape, or infinite, give an error",
            bad_exogenous,
        )
        .kind::<dyn Forecaster>()
        .on("exogenous"),
        check("same_after_refusal", "a query that is refused leaves the model as it was", |trial| {
            let x = trial.query_x()?;
            let _ = trial.ask_about(x.select_columns(&vec![0; x.columns() + 1]));
            let actual = ask(trial.model, &trial.query)?;
            trial.identical("after a query with a feature too many", &actual)
        })
        .of_rows(),
    ];
    checks.map(|check| check.in_tier(Tier::InvalidInput).once()).into()
}

/// The error must come from `fit`: one from a later query would blame the wrong data.
fn fit_refuses(trial: &Trial<'_>, input: &str, fit: &Args) -> Result<()> {
    refusal(&format!("{input} to `fit`"), trial.model.fresh().call("fit", fit))
}

/// The matrix with `value` at the start of its last row.
fn spoilt(mut x: Matrix, value: f64) -> Matrix {
    if let Some(row) = x.rows().checked_sub(1).filter(|_| x.columns() > 0) {
        x[(row, 0)] = value;
    }
    x
}

fn spoil_fit(trial: &mut Trial<'_>, value: f64) -> Result<()> {
    let fit = trial.fit.clone().with("x", spoilt(trial.x()?, value));
    fit_refuses(trial, &format!("one feature of {value}"), &fit)
}

fn spoil_query(trial: &mut Trial<'_>, value: f64) -> Result<()> {
    trial.each_query(|trial| {
        let x = spoilt(trial.query_x()?.select_rows(&[0]), value);
        query_refuses(trial, &format!("the query {x:?}"), x)
    })
}

fn query_refuses(trial: &mut Trial<'_>, input: &str, x: Matrix) -> Result<()> {
    refusal(input, trial.model.call(trial.method, &trial.query.clone().with("x", x)))
}

fn empty_query(trial: &mut Trial<'_>) -> Result<()> {
    let query = select_rows(&trial.query, &[]).with("horizon", 0_usize);
    match trial.model.call(trial.method, &query) {
        Ok(answer) => {
            let count = as_matrix(&answer)?.rows();
            ensure!(count == 0, "a query about nothing gave {count} outputs");
            Ok(())
        }
        error => refusal("a query about nothing", error),
    }
}

fn bad_exogenous(trial: &mut Trial<'_>) -> Result<()> {
    let short = |x: &Matrix| x.select_rows(&Vec::from_iter(1..x.rows()));
    let (past, future) = (trial.x()?, trial.query_x()?);
    let wide = future.select_columns(&vec![0; future.columns() + 1]);
    fit_refuses(trial, "an exogenous row too few", &trial.fit.clone().with("x", short(&past)))?;
    fit_refuses(
        trial,
        "an infinite exogenous value",
        &trial.fit.clone().with("x", spoilt(past, f64::INFINITY)),
    )?;
    query_refuses(trial, "an exogenous row too few", short(&future))?;
    query_refuses(trial, "an exogenous feature too many", wide)?;
    query_refuses(trial, "an infinite exogenous value", spoilt(future, f64::INFINITY))
}

fn spoil_target(trial: &mut Trial<'_>, value: f64) -> Result<()> {
    let mut y = trial.y()?;
    let middle = y.len() / 2;
    y[middle] = value;
    fit_refuses(trial, &format!("one target of {value}"), &trial.fit.clone().with("y", y))
}

fn unequal(trial: &mut Trial<'_>, rows_dropped: usize, targets_dropped: usize) -> Result<()> {
    let x = trial.x()?;
    let (rows, targets) = (x.rows() - rows_dropped, x.rows() - targets_dropped);
    let fit = select_rows(&trial.fit, &Vec::from_iter(0..targets))
        .with("x", x.select_rows(&Vec::from_iter(0..rows)));
    fit_refuses(trial, &format!("{rows} rows and {targets} targets"), &fit)
}

fn width(trial: &mut Trial<'_>, more: isize) -> Result<()> {
    trial.each_query(|trial| {
        let x = trial.query_x()?;
        let columns: Vec<usize> =
            (0..x.columns()).cycle().take(x.columns().saturating_add_signed(more)).collect();
        query_refuses(
            trial,
            &format!("{} features in place of {}", columns.len(), x.columns()),
            x.select_columns(&columns),
        )
    })
}
