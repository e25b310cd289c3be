//! Planted classes, clusters and outliers.

use std::collections::BTreeMap;

use super::measure::measure;
use crate::check::Check;
use crate::error::Result;
use crate::evidence::ensure;
use crate::ml::checks::trial::Trial;
use crate::ml::kinds::{Classifier, Clusterer, NOISE, OutlierDetector, Transformer};
use crate::ml::statistics::distance;

/// The scenarios whose groups lie so far apart that the best possible model makes no mistake.
pub(super) const APART: &[&str] = &["planted_pair", "planted_three", "planted_four"];

pub(super) fn checks() -> Vec<Check> {
    let checks = [
        measure("recovers_every_class", "classes that lie well apart are each recognised", every_class)
            .kind::<dyn Classifier>()
            .planted(APART),
        measure("recovers_groups", "no cluster mixes two groups that lie well apart", groups)
            .kind::<dyn Clusterer>()
            .planted(APART),
        // A random projection may happen to lie across the gap.
        measure("keeps_groups_apart", "groups that lie well apart do so in the output too", kept_apart)
            .kind::<dyn Transformer>()
            .unless("randomised")
            .seeded()
            .planted(APART),
        measure("recovers_outliers", "rows far from all others get the greatest scores", outliers)
            .kind::<dyn OutlierDetector>()
            .planted(&["planted_outliers"]),
    ];
    checks.map(|check| check.unless("poor_score")).into()
}

fn truth(trial: &Trial<'_>) -> Result<Vec<i64>> {
    Ok(trial.query.get::<Vec<i64>>("truth")?.clone())
}

fn every_class(trial: &mut Trial<'_>) -> Result<()> {
    let (truth, mut all_right) = (truth(trial)?, 0);
    for class in trial.classes()? {
        let answers = || truth.iter().zip(trial.output.values()).filter(|(truth, _)| **truth == class);
        let (right, rows) =
            (answers().filter(|(_, label)| **label == class as f64).count(), answers().count());
        ensure!(5 * right >= 3 * rows, "only {right} of the {rows} rows of class {class} get its label");
        all_right += right;
    }
    ensure!(20 * all_right >= 17 * truth.len(), "only {all_right} of {} rows get their label", truth.len());
    Ok(())
}

/// A model that was asked for more clusters may split a group.
fn groups(trial: &mut Trial<'_>) -> Result<()> {
    let (truth, mut members) = (truth(trial)?, BTreeMap::<i64, [usize; 2]>::new());
    for (group, cluster) in truth.iter().zip(trial.output.values()) {
        members.entry(*cluster as i64).or_default()[*group as usize] += 1;
    }
    let (noise, rows) = (members.remove(&NOISE).unwrap_or_default(), truth.len());
    for (group, lost) in noise.into_iter().enumerate() {
        ensure!(lost < rows / 2, "every row of group {group} is taken for noise");
    }
    let strays: usize = members.values().map(|[first, second]| first.min(second)).sum();
    ensure!(10 * strays <= rows, "{strays} of {rows} rows are in a cluster of the other group");
    Ok(())
}

fn kept_apart(trial: &mut Trial<'_>) -> Result<()> {
    let (truth, rows) = (truth(trial)?, trial.output.to_rows());
    let nearest = |row: usize, own_group: bool| {
        let others =
            (0..rows.len()).filter(|other| *other != row && (truth[*other] == truth[row]) == own_group);
        others.map(|other| distance(&rows[row], &rows[other])).fold(f64::INFINITY, f64::min)
    };
    // Chance would keep half of them.
    let kept = (0..rows.len()).filter(|row| nearest(*row, true) < nearest(*row, false)).count();
    ensure!(
        5 * kept >= 4 * rows.len(),
        "only {kept} of {} outputs lie nearest to one of their own group",
        rows.len()
    );
    Ok(())
}

fn outliers(trial: &mut Trial<'_>) -> Result<()> {
    let truth = truth(trial)?;
    let scores = |label| {
        Vec::from_iter(
            truth.iter().zip(trial.output.values()).filter(|row| *row.0 == label).map(|row| *row.1),
        )
    };
    let (usual, far) = (scores(0), scores(1));
    let right: usize = far.iter().map(|far| usual.iter().filter(|usual| far > usual).count()).sum();
    let pairs = usual.len() * far.len();
    ensure!(10 * right >= 9 * pairs, "an outlier outscores a usual row in only {right} of {pairs} pairs");
    Ok(())
}
