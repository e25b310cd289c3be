//! What a comparison found, and its message, which is short however large the tables are.

use std::fmt;

use crate::value::kind::Type;
use crate::wording::{count, list, shown};

/// How much the message shows.
const SHOWN_ROWS: usize = 6;
const SHOWN_COLUMNS: usize = 8;
const SHOWN_CHARACTERS: usize = 32;
const LINE_CHARACTERS: usize = 120;

/// How one table differs from another. `Display` gives a short message.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// Columns that only the expected table has.
    pub missing: Vec<String>,
    /// Columns that only the actual table has.
    pub extra: Vec<String>,
    /// Columns whose types differ.
    pub retyped: Vec<Retyped>,
    /// The fewest columns that must move to give the same order.
    pub moved: Vec<String>,
    /// Columns that an option names and the expected table lacks.
    pub unknown: Vec<String>,
    /// The number of rows compared: actual, then expected.
    pub lengths: (usize, usize),
    /// The number of rows that only the actual table has.
    pub inserted: usize,
    /// The number of rows that only the expected table has.
    pub removed: usize,
    /// Each column in which cells of paired rows differ, and how many do.
    pub cells: Vec<(String, usize)>,
    /// The columns that `rows` show: of a wide table, the first and those that differ.
    pub columns: Vec<String>,
    /// The first rows that differ.
    pub rows: Vec<RowDifference>,
}

/// A column whose type differs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Retyped {
    /// The column's name.
    pub name: String,
    /// The type that it has.
    pub actual: Type,
    /// The type that it should have.
    pub expected: Type,
}

/// A row that was inserted, removed or changed. Its cells are those of [`Difference::columns`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RowDifference {
    /// Its place in the actual table, from 0, and its cells there.
    pub actual: Option<(usize, Vec<String>)>,
    /// Its place in the expected table, from 0, and its cells there.
    pub expected: Option<(usize, Vec<String>)>,
    /// Which cells differ, if both tables have the row.
    pub differs: Vec<bool>,
}

/// At most `most` of `columns`, in order: the first, which often names the row, then those that differ soonest.
pub(super) fn choose(
    columns: usize,
    most: usize,
    first_marked: impl Fn(usize) -> Option<usize>,
) -> impl Iterator<Item = usize> {
    let mut chosen = Vec::from_iter(0..columns);
    chosen.sort_by_cached_key(|at| (*at > 0, first_marked(*at).unwrap_or(usize::MAX)));
    chosen.truncate(most);
    chosen.sort_unstable();
    chosen.into_iter()
}

impl Difference {
    fn summary(&self) -> Vec<String> {
        let retyped: Vec<_> = self.retyped.iter().map(ToString::to_string).collect();
        let lists = [
            ("columns that the options name but the reference lacks", &self.unknown),
            ("missing columns", &self.missing),
            ("extra columns", &self.extra),
            ("retyped columns", &retyped),
            ("moved columns", &self.moved),
        ];
        let lists = lists.iter().filter(|(_, names)| !names.is_empty());
        let mut lines: Vec<String> =
            lists.map(|(label, names)| format!("{label}: {}", list(*names))).collect();
        let moves = [(self.inserted, "inserted"), (self.removed, "removed")]
            .into_iter()
            .filter(|(rows, _)| *rows > 0);
        let moves: Vec<_> = moves.map(|(rows, verb)| format!("{} {verb}", count(rows, "row"))).collect();
        if !moves.is_empty() {
            let (actual, expected) = (count(self.lengths.0, "row"), self.lengths.1);
            lines.push(format!("{} ({actual}, expected {expected})", moves.join(", ")));
        }
        let total: usize = self.cells.iter().map(|(_, cells)| cells).sum();
        if total > 0 {
            let columns = list(self.cells.iter().map(|(name, cells)| format!("{cells} in {name}")));
            lines.push(format!(
                "{} differ{}: {columns}",
                count(total, "cell"),
                if total == 1 { "s" } else { "" }
            ));
        }
        lines
    }

    /// The rows side by side, with as many columns as fit.
    fn grid(&self) -> Vec<String> {
        let fits = |grid: &Vec<String>| grid.iter().all(|line| line.chars().count() <= LINE_CHARACTERS);
        (3..=SHOWN_COLUMNS).rev().map(|most| self.grid_of(most)).find(fits).unwrap_or_else(|| self.grid_of(2))
    }

    fn grid_of(&self, most_columns: usize) -> Vec<String> {
        let rows = &self.rows[..self.rows.len().min(SHOWN_ROWS)];
        let first_marked = |at: usize| rows.iter().position(|row| row.differs[at]);
        let columns: Vec<usize> = choose(self.columns.len(), most_columns, first_marked).collect();
        let names = columns.iter().map(|at| shown(&self.columns[*at], SHOWN_CHARACTERS));
        let mut grid = vec![Vec::from_iter([" ".into(), "row".into()].into_iter().chain(names))];
        for row in rows {
            let (sign, (place, cells)) = match (&row.actual, &row.expected) {
                (Some(actual), Some(_)) => ("~", actual),
                (Some(actual), None) => ("+", actual),
                (None, Some(expected)) => ("-", expected),
                (None, None) => continue,
            };
            let cell = |&at: &usize| match &row.expected {
                Some((_, expected)) if row.differs[at] => contrast(&cells[at], &expected[at]),
                _ => shown(&cells[at], SHOWN_CHARACTERS),
            };
            grid.push(
                [sign.into(), (place + 1).to_string()].into_iter().chain(columns.iter().map(cell)).collect(),
            );
        }
        let width = |at: usize| grid.iter().map(|line| line[at].chars().count()).max().unwrap_or(0);
        let line = |cells: &Vec<String>| {
            let padded = cells.iter().enumerate().map(|(at, cell)| format!("  {cell:0$}", width(at)));
            padded.collect::<String>().trim_end().to_string()
        };
        grid.iter().map(line).collect()
    }
}

/// Two cells, shown so that the place where they part can be seen.
fn contrast(actual: &str, expected: &str) -> String {
    let common = actual.chars().zip(expected.chars()).take_while(|(a, b)| a == b).count();
    let skipped = if common + 4 > SHOWN_CHARACTERS { common - SHOWN_CHARACTERS / 4 } else { 0 };
    let show = |cell: &str| {
        let rest: String = cell.chars().skip(skipped).take(SHOWN_CHARACTERS + 1).collect();
        let text = format!("{}{}", if skipped > 0 { "…" } else { "" }, shown(&rest, SHOWN_CHARACTERS));
        match cell {
            "" => "null".into(),
            _ if cell == "null" || cell.trim() != cell => format!("\"{text}\""),
            _ => text,
        }
    };
    format!("{} (expected {})", show(actual), show(expected))
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut lines = self.summary();
        if !self.rows.is_empty() {
            lines.extend(self.grid());
        }
        if self.rows.len() > SHOWN_ROWS {
            lines.push("     and more rows".into());
        }
        f.write_str(&lines.join("\n"))
    }
}

impl fmt::Display for Retyped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({}, expected {})", self.name, self.actual, self.expected)
    }
}
