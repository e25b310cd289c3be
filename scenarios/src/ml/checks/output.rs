//! The shape and size of an answer.

use super::define::check;
use super::shrink::smallest;
use super::trial::Trial;
use crate::check::Check;
use crate::error::Result;
use crate::evidence::ensure;
use crate::ml::kinds::{MultiRegressor, Transformer};
use crate::ml::statistics::bounds;

pub(super) fn checks() -> Vec<Check> {
    vec![
        check("one_output_per_row", "there is one output for each row", |trial| {
            let (rows, outputs) = (trial.query_x()?.rows(), trial.output.rows());
            ensure!(outputs == rows, "{rows} rows gave {outputs} outputs");
            Ok(())
        })
        .of_rows(),
        check("finite_output", "valid input gives finite output", finite_output)
            .of_all()
            .also_reserved()
            .shrinking(smallest),
        check("sensible_output", "no output dwarfs the largest input", |trial| {
            let size = trial.input_size();
            // A transformer may multiply features together.
            let power = if trial.estimator().is::<dyn Transformer>() { 3 } else { 1 };
            trial
                .no_output(|value| value.is_finite() && value.abs() > 1e6 * size.max(1.0).powi(power))
                .map_err(|evidence| format!("{evidence}, though no input exceeds {size:?}").into())
        })
        .of_numbers()
        .kind::<dyn Transformer>()
        .kind::<dyn MultiRegressor>()
        .excused_by("exponential")
        .shrinking(smallest),
        check(
            "within_target_range",
            "an average of targets lies between the least and the greatest",
            |trial| {
                let y = trial.y()?;
                let ((least, greatest), slack) = (bounds(&y), trial.slack(&y, 0.0));
                trial
                    .no_output(|value| value < least - slack || value > greatest + slack)
                    .map_err(|evidence| format!("{evidence}, outside {least:?} to {greatest:?}").into())
            },
        )
        .of_numbers()
        .needs("averages"),
    ]
}

fn finite_output(trial: &mut Trial<'_>) -> Result<()> {
    // A transformer may hand a missing value on.
    let missing = trial.query_x().ok().filter(|_| trial.estimator().is::<dyn Transformer>());
    let excused =
        |row| missing.as_ref().is_some_and(|x| row < x.rows() && x.row(row).iter().any(|v| v.is_nan()));
    let output = &trial.output;
    for cell in output.cells().filter(|cell| !excused(cell.0)) {
        ensure!(output[cell].is_finite(), "{} gives {:?}", trial.place(output, cell), output[cell]);
    }
    Ok(())
}

impl Trial<'_> {
    /// Fails at the first output that is `wrong`.
    pub(super) fn no_output(&self, wrong: impl Fn(f64) -> bool) -> Result<()> {
        match self.output.find(wrong) {
            Some(cell) => {
                Err(format!("{} gives {:?}", self.place(&self.output, cell), self.output[cell]).into())
            }
            None => Ok(()),
        }
    }
}
