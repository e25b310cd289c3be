//! The kit's scenarios. The first of each kind is the plainest: checks that run once use it.
//!
//! The key `fit` holds `x` and `y`, and `predict` holds `x` or `horizon`. Where a scenario is tagged `easy`,
//! both also hold `truth`, the right answer, which no method is given.

pub(super) mod planted;
mod real;
mod series;
mod table;
mod tables;

use crate::edition;
use crate::scenario::ScenarioRecipe;

pub(crate) fn all() -> Vec<ScenarioRecipe> {
    [tables::all(), series::all(), edition::since_second(planted::all)].concat()
}
