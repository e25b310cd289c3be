//! The checks of the kinds that are fitted.
//!
//! A check whose name starts with `same_` or `follows_` compares two runs, so that one pattern in
//! `[[expect]]` can cover an estimator that is not deterministic.

mod agreement;
mod answers;
mod attributes;
mod batches;
mod classes;
mod declaration;
mod define;
mod degenerate;
mod forecasts;
mod invalid;
mod invariance;
mod output;
mod peers;
mod recovery;
pub(crate) mod shrink;
mod sizes;
mod skill;
mod state;
mod ties;
mod transforms;
mod trial;
mod updates;
mod weights;

pub(crate) use self::degenerate::answers_or_refuses;
pub(crate) use self::peers::same_as;
pub(crate) use self::state::same_for_same_seed;
use crate::check::Check;
use crate::edition;

pub(crate) fn all() -> Vec<Check> {
    [
        declaration::checks(),
        output::checks(),
        attributes::checks(),
        state::checks(),
        invariance::checks(),
        classes::checks(),
        transforms::checks(),
        forecasts::checks(),
        skill::checks(),
        invalid::checks(),
        edition::since_second(second_edition),
    ]
    .concat()
}

fn second_edition() -> Vec<Check> {
    [
        declaration::second_checks(),
        recovery::checks(),
        degenerate::checks(),
        sizes::checks(),
        ties::checks(),
        weights::checks(),
        batches::checks(),
        updates::checks(),
    ]
    .concat()
}
