//! Two tables side by side: their columns paired by name, and their rows picked and sorted.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::collections::{HashMap, HashSet};

use super::align::{Rows, longest_rising};
use super::columns::Columns;
use super::difference::{Difference, Retyped};
use super::options::Comparison;
use super::pair::{Pair, nulls_last, round};
use crate::table::Table;
use crate::table::column::Column;

pub(super) struct Matching<'a> {
    /// The columns that both have, in the expected order.
    pub(super) shared: Vec<Pair<'a>>,
    /// The places in `shared` of the columns whose values must agree.
    checked: Vec<usize>,
    /// The places in `shared` of the columns that pair rows. With none, rows pair by place.
    keys: Vec<usize>,
    /// How the columns differ.
    pub(super) header: Difference,
    /// The rows to compare, actual then expected, unless the columns that pick them may be absent.
    pub(super) rows: Option<(Rows, Rows)>,
}

impl Comparison {
    /// `table` with those of its hidden columns that count: the `other` table has them too, or an option names them.
    pub(super) fn visible<'a>(&self, table: &'a Table, other: &Table) -> Cow<'a, Table> {
        let options = [&self.data, &self.types, &self.order].into_iter().chain(&self.sort);
        table.showing(|name| {
            // Under a key, the places that pandas recorded for the rows mean nothing.
            let is_shared = if self.is_keyed {
                other.names().any(|own| own == name)
            } else {
                other.column(name).is_some()
            };
            is_shared || options.clone().flat_map(Columns::required).any(|named| named == name)
        })
    }
}

impl<'a> Matching<'a> {
    pub(super) fn new(options: &'a Comparison, actual: &'a Table, expected: &'a Table) -> Matching<'a> {
        let places: HashMap<&str, usize> = actual.names().zip(0..).collect();
        let known: HashSet<&str> = expected.names().collect();
        let sort = options.sort.as_ref().unwrap_or(&Columns::None);
        let pair = |column: &'a Column| {
            Some(Pair::new(&actual.columns[*places.get(column.name())?], column, options))
        };
        let shared: Vec<Pair<'a>> = expected.columns.iter().filter_map(pair).collect();

        let mut header = Difference::default();
        let needed = |name: &str| {
            options.data.includes(name)
                || options.types.includes(name)
                || sort.required().iter().any(|key| key == name)
        };
        header.missing = owned(expected.names().filter(|name| !places.contains_key(name) && needed(name)));
        header.extra =
            owned(actual.names().filter(|name| !known.contains(name) && options.extra.includes(name)));
        for name in
            [&options.data, &options.types, &options.order, sort].into_iter().flat_map(Columns::required)
        {
            if !known.contains(name.as_str()) && !header.unknown.contains(name) {
                header.unknown.push(name.clone());
            }
        }
        let retyped = |pair: &&Pair<'_>| {
            options.types.includes(pair.name()) && !pair.is_identical() && !pair.types_agree()
        };
        let retyping = |pair: &Pair<'_>| Retyped {
            name: pair.name().into(),
            actual: pair.actual.kind(),
            expected: pair.expected.kind(),
        };
        header.retyped = shared.iter().filter(retyped).map(retyping).collect();
        let ordered: Vec<&str> =
            shared.iter().map(Pair::name).filter(|name| options.order.includes(name)).collect();
        let stayed = longest_rising(&Vec::from_iter(ordered.iter().map(|name| places[name])));
        header.moved =
            owned((0..ordered.len()).filter(|at| stayed.binary_search(at).is_err()).map(|at| ordered[at]));

        let sorted: Option<Vec<usize>> = match sort {
            Columns::Only(names) => {
                names.iter().map(|name| shared.iter().position(|pair| pair.name() == name)).collect()
            }
            _ => Some((0..shared.len()).filter(|at| sort.includes(shared[*at].name())).collect()),
        };
        // A condition panics at a column that is not there, and the difference in the header says more.
        let askable = options.conditions.is_empty() || (header.missing.is_empty() && header.extra.is_empty());
        let checked =
            Vec::from_iter((0..shared.len()).filter(|at| options.data.includes(shared[*at].name())));
        let rows = sorted.as_ref().filter(|_| askable).map(|sorted| {
            // Rows that share a key may come in any order too.
            let ties = checked.iter().filter(|_| options.is_keyed);
            let keys = Vec::from_iter(sorted.iter().chain(ties).map(|at| &shared[*at]));
            let mut rows = (pick(options, actual, &keys), pick(options, expected, &keys));
            sort_both(&mut rows, &keys, None);
            let agree = |(actual, expected): &(Rows, Rows)| {
                let agree_at =
                    |place| checked.iter().all(|&at| shared[at].agree(actual.at(place), expected.at(place)));
                actual.len() == expected.len() && (0..actual.len()).all(agree_at)
            };
            // Keys that agree by a tolerance can round apart, so an order in which all agrees is kept.
            // Otherwise it still decides among the rows whose rounded keys tie.
            if options.precision.is_some() && !options.is_keyed && !keys.is_empty() && !agree(&rows) {
                sort_both(&mut rows, &keys, options.precision);
            }
            rows
        });
        let keys = sorted.filter(|_| options.is_keyed).unwrap_or_default();
        Matching { shared, checked, keys, header, rows }
    }

    pub(super) fn keys(&self) -> Vec<&Pair<'a>> {
        self.keys.iter().map(|at| &self.shared[*at]).collect()
    }

    /// The columns whose values must agree.
    pub(super) fn checked(&self) -> Vec<&Pair<'a>> {
        self.checked.iter().map(|at| &self.shared[*at]).collect()
    }
}

fn owned<'a>(names: impl Iterator<Item = &'a str>) -> Vec<String> {
    names.map(String::from).collect()
}

fn pick(options: &Comparison, table: &Table, keys: &[&Pair<'_>]) -> Rows {
    if keys.is_empty() && options.conditions.is_empty() {
        return Rows::All(table.len());
    }
    let kept = table.rows().filter(|row| options.conditions.iter().all(|keeps| keeps(*row)));
    Rows::Picked(kept.map(|row| row.index()).collect())
}

fn sort_both(rows: &mut (Rows, Rows), keys: &[&Pair<'_>], precision: Option<u32>) {
    if let (Rows::Picked(actual), Rows::Picked(expected)) = rows {
        sort_side(actual, keys, precision, |pair| pair.actual);
        sort_side(expected, keys, precision, |pair| pair.expected);
    }
}

/// Rows that tie on all keys stay in their order.
fn sort_side<'a>(
    rows: &mut [usize],
    keys: &[&Pair<'a>],
    precision: Option<u32>,
    side: fn(&Pair<'a>) -> &'a Column,
) {
    // Each key sorts only the segments that the keys before it left tied.
    let mut ties = Vec::from_iter(Some(0..rows.len()));
    for pair in keys {
        for tie in std::mem::take(&mut ties) {
            let key = |row| precision.into_iter().fold(pair.key(side(pair), row), round);
            let mut keyed = Vec::from_iter(rows[tie.clone()].iter().map(|&row| (key(row), row)));
            keyed.sort_by(|(a, _), (b, _)| nulls_last(a, b));
            let mut start = tie.start;
            for equal in keyed.chunk_by(|(a, _), (b, _)| a.order(b) == Some(Ordering::Equal)) {
                ties.extend((equal.len() > 1).then_some(start..start + equal.len()));
                start += equal.len();
            }
            rows[tie].iter_mut().zip(keyed).for_each(|(row, (_, sorted))| *row = sorted);
        }
    }
}
