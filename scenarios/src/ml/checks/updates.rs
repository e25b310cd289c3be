//! An update that keeps the fitted parameters, and so need not equal a new fit.

use super::define::check;
use super::forecasts::{and_intervals, forecast_slack};
use super::trial::{Trial, as_matrix, select_rows};
use crate::check::Check;
use crate::error::Result;
use crate::evidence::ensure;
use crate::ml::kinds::Forecaster;
use crate::ml::matrix::Matrix;
use crate::ml::statistics::{deviation, distance};

pub(super) fn checks() -> Vec<Check> {
    let checks = [
        check("same_for_split_update", "two updates give what one update of both parts gives", |trial| {
            and_intervals(trial, |trial| {
                let (whole, split) = (updated(trial, &[3])?, updated(trial, &[2, 1])?);
                trial.within(
                    "if 3 steps come by two calls of `update`",
                    &split,
                    &whole,
                    forecast_slack(trial)?,
                )
            })
        })
        .seeded()
        .not_on("few_rows"),
        check("update_moves_forecast", "after an update, the forecast starts from the new last step", moves)
            .unless("poor_score")
            .planted(&["planted_trend", "planted_week"]),
    ];
    checks.map(|check| check.kind::<dyn Forecaster>().needs("updatable").needs("keeps_parameters")).into()
}

/// The answer after a fit of all but the last 3 steps, and then updates of these sizes.
fn updated(trial: &Trial<'_>, sizes: &[usize]) -> Result<Matrix> {
    let (mut model, mut seen) = (trial.model.fresh(), trial.y()?.len().saturating_sub(3));
    model.call("fit", &select_rows(&trial.fit, &Vec::from_iter(0..seen)))?;
    for size in sizes {
        model.call("update", &select_rows(&trial.fit, &Vec::from_iter(seen..seen + size)))?;
        seen += size;
    }
    as_matrix(&model.call(trial.method, &trial.query)?)
}

fn moves(trial: &mut Trial<'_>) -> Result<()> {
    let off = |answer: Matrix| distance(answer.values(), trial.output.values());
    let (before, after) = (off(updated(trial, &[])?), off(updated(trial, &[3])?));
    // Other parameters may matter more than 3 steps do to a model that misses the pattern anyway.
    let own_error = distance(trial.output.values(), trial.query.get::<Vec<f64>>("truth")?);
    let allowed = 0.25 * before + 0.25 * own_error + 0.01 * deviation(&trial.y()?);
    let fits = after <= allowed || (trial.fit.get::<usize>("period")? > &1 && !trial.has("seasonal"));
    ensure!(
        fits,
        "the forecast lies {before:.3} from that of a new fit before the update, and {after:.3} after it"
    );
    Ok(())
}
