//! Finding the difference between two tables whose columns are matched.

use super::align::Sides;
use super::difference::{Difference, RowDifference, choose};
use super::matching::Matching;
use super::options::Comparison;
use super::pair::Pair;
use crate::table::Table;
use crate::table::column::Column;

/// How many rows and columns are kept as examples.
const KEPT_ROWS: usize = 50;
const KEPT_COLUMNS: usize = 30;

impl Comparison {
    /// How `actual` differs from `expected`, if it does.
    #[must_use]
    pub fn difference(&self, actual: &Table, expected: &Table) -> Option<Difference> {
        let (actual, expected) = (self.visible(actual, expected), self.visible(expected, actual));
        Matching::new(self, &actual, &expected).difference()
    }
}

impl Matching<'_> {
    pub(super) fn difference(&self) -> Option<Difference> {
        let mut found = self.header.clone();
        if let Some((actual, expected)) = &self.rows {
            self.add_rows(&Sides { pairs: self.checked(), actual, expected }, &mut found);
        }
        let nothing = Difference { lengths: found.lengths, ..Difference::default() };
        (found != nothing).then_some(found)
    }

    fn add_rows(&self, sides: &Sides<'_>, found: &mut Difference) {
        let keys = self.keys();
        let alignment = if keys.is_empty() { sides.align() } else { sides.align_by(&keys) };
        found.lengths = (sides.actual.len(), sides.expected.len());
        (found.inserted, found.removed) =
            (found.lengths.0 - alignment.paired(), found.lengths.1 - alignment.paired());
        let counts = sides.pairs.iter().zip(&alignment.differing).filter(|(_, cells)| **cells > 0);
        let changed: Vec<&Pair<'_>> = counts.clone().map(|(pair, _)| *pair).collect();
        found.cells = counts.map(|(pair, cells)| (pair.name().into(), *cells)).collect();
        if changed.is_empty() && found.inserted + found.removed == 0 {
            return;
        }
        let differs = |pair: &Pair<'_>, step| matches!(step, (Some(actual), Some(expected)) if !pair.agree(actual, expected));
        let is_example = |step: &(Option<usize>, Option<usize>)| {
            step.0.is_none() || step.1.is_none() || changed.iter().any(|pair| differs(pair, *step))
        };
        let most = found.inserted + found.removed + alignment.differing.iter().sum::<usize>();
        let steps: Vec<_> =
            sides.steps(&alignment.runs).filter(is_example).take(most.min(KEPT_ROWS)).collect();
        let names: foldhash::HashSet<&str> = changed.iter().map(|pair| pair.name()).collect();
        let marked = |pair: &Pair<'_>, step| names.contains(pair.name()) && differs(pair, step);
        let first_marked = |at: usize| steps.iter().position(|step| marked(&self.shared[at], *step));
        let pairs: Vec<_> =
            choose(self.shared.len(), KEPT_COLUMNS, first_marked).map(|at| &self.shared[at]).collect();
        found.columns = pairs.iter().map(|pair| pair.name().into()).collect();
        for step in steps {
            let text = |column: &Column, row| column.text(row).into_owned();
            found.rows.push(RowDifference {
                actual: step.0.map(|row| (row, pairs.iter().map(|pair| text(pair.actual, row)).collect())),
                expected: step
                    .1
                    .map(|row| (row, pairs.iter().map(|pair| text(pair.expected, row)).collect())),
                differs: pairs.iter().map(|pair| marked(pair, step)).collect(),
            });
        }
    }
}
