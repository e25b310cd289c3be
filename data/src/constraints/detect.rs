//! Finding the records that break constraints.

use foldhash::{HashMap, HashSet};

use super::conventions::WithMark;
use super::model::Constraints;
use super::report::{Check, Verification};
use super::survey::scan;
use super::suspect::Seat;
use super::verifier::Verifier;
use super::verify::Trial;
use crate::compare::columns::Columns;
use crate::error::{Error, ErrorKind, Result};
use crate::source::question::Duplicates;
use crate::source::traits::Source;
use crate::table::Table;
use crate::table::column::{Cells, Column};
use crate::value::kind::Type;

/// How to detect, and which columns to give.
///
/// By default these are the original fields, a `<field>_<check>_ok` for each constraint that failed, and
/// `n_failures`.
///
/// ```
/// use crosscheck_data::Table;
/// use crosscheck_data::constraints::{Constraints, Detector};
///
/// let rules = Constraints::from_json(r#"{"fields": {"rain": {"min": 0}}}"#)?;
/// let table = Table::from_csv("town,rain\nOban,1.5\nMull,-1.0\n")?;
/// let failing = Detector::new().index(true).output_fields(["town"]).detect(&table, &rules)?;
/// assert_eq!(failing.to_csv(), "RowNumber,town,rain_min_ok,n_failures\n2,Mull,false,1\n");
/// # Ok::<(), crosscheck_data::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Detector {
    verifier: Verifier,
    fields: Columns,
    write_all: bool,
    per_constraint: bool,
    index: bool,
    interleave: bool,
    int: bool,
}

/// What a detection found, apart from the records themselves.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Detection {
    /// Which constraints passed.
    pub verification: Verification,
    /// The number of records that break at least one.
    pub failing: u64,
}

/// Where a column of the output comes from.
#[derive(Clone, Copy, PartialEq)]
enum Origin {
    RowNumber,
    /// This column of the batch.
    Field(usize),
    /// The verdicts of this seat.
    Verdicts(usize),
    Failures,
}

impl Default for Detector {
    fn default() -> Detector {
        let (verifier, fields) = (Verifier::new(), Columns::All);
        Detector {
            verifier,
            fields,
            write_all: false,
            per_constraint: true,
            index: false,
            interleave: false,
            int: false,
        }
    }
}

impl Detector {
    /// The defaults.
    pub fn new() -> Detector {
        Detector::default()
    }

    /// How constraints are checked.
    pub fn verifier(self, verifier: Verifier) -> Detector {
        Detector { verifier, ..self }
    }

    /// The original fields to give. If there are none, `RowNumber` is given.
    pub fn output_fields(self, fields: impl Into<Columns>) -> Detector {
        Detector { fields: fields.into(), ..self }
    }

    /// Whether to give passing records too.
    pub fn write_all(self, write_all: bool) -> Detector {
        Detector { write_all, ..self }
    }

    /// Whether to give the `_ok` columns.
    pub fn per_constraint(self, per_constraint: bool) -> Detector {
        Detector { per_constraint, ..self }
    }

    /// Whether to start with `RowNumber`, from 1.
    pub fn index(self, index: bool) -> Detector {
        Detector { index, ..self }
    }

    /// Whether to put each `_ok` column beside its field.
    pub fn interleave(self, interleave: bool) -> Detector {
        Detector { interleave, ..self }
    }

    /// Whether the `_ok` columns hold 1 and 0 rather than booleans.
    pub fn int(self, int: bool) -> Detector {
        Detector { int, ..self }
    }

    /// The records of `source` that break `constraints`.
    ///
    /// Missing and extra fields blame no record, so an empty table does not mean that all is well: for
    /// that, see [`Detector::stream`] or [`Verifier::verify`].
    pub fn detect(&self, mut source: impl Source, constraints: &Constraints) -> Result<Table> {
        let mut all = Table::default();
        self.run(&mut source, constraints, &mut |records| all.append(records))?;
        Ok(all)
    }

    /// Gives `each` the same records a few at a time, after one table without rows that names the columns.
    pub fn stream(
        &self,
        mut source: impl Source,
        constraints: &Constraints,
        mut each: impl FnMut(Table) -> Result<()>,
    ) -> Result<Detection> {
        self.run(&mut source, constraints, &mut each)
    }

    fn run(
        &self,
        source: &mut dyn Source,
        constraints: &Constraints,
        each: &mut dyn FnMut(Table) -> Result<()>,
    ) -> Result<Detection> {
        let source = &mut WithMark::new(source, &constraints.conventions);
        let mut trial = Trial::open(&self.verifier, source, constraints, Duplicates::All)?;
        if let Some(unknown) = self.fields.required().iter().find(|name| !trial.fields.contains(name)) {
            return Err(Error::of(ErrorKind::NoSuchField { name: unknown.clone(), fields: trial.fields }));
        }
        // The columns depend on which constraints fail. Those known to are counted as the records go by.
        trial.count(source, |check| check.passed)?;
        trial.find_repeated_keys(source, &Vec::from_iter(0..trial.suspects.len()))?;
        let mut checks = std::mem::take(&mut trial.verification.checks);
        let kept: Vec<&str> = match &self.fields {
            Columns::Only(names) => names.iter().map(String::as_str).collect(),
            chosen => trial.fields.iter().map(String::as_str).filter(|name| chosen.includes(name)).collect(),
        };
        let (names, seats) = trial.seat(&Vec::from_iter(&trial.suspects), &kept)?;
        let failed: Vec<&Check> = trial.suspects.iter().map(|suspect| &checks[suspect.check]).collect();
        let layout = self.layout(&kept, &names, &seats, &failed);
        each(Table::of(layout.iter().map(|(name, _)| Column::empty(name.clone())).collect()))?;
        let (mut before, mut failing) = (0, 0);
        if !seats.is_empty() || self.write_all {
            trial.suspects.iter().for_each(|suspect| checks[suspect.check].offenders = Default::default());
            let kinds = trial.kinds(source, &kept)?;
            let work = |table: Table| {
                let verdicts: Vec<_> = seats.iter().map(|seat| seat.verdicts(&table)).collect();
                let offenders: Vec<_> =
                    seats.iter().zip(&verdicts).map(|(seat, all)| seat.offenders(&table, all)).collect();
                Ok((table.len() as u64, offenders, self.records(&table, &verdicts, &layout, &kinds)))
            };
            scan(source, &names, &work, &mut |(rows, offenders, (mut records, failed))| {
                trial
                    .suspects
                    .iter()
                    .zip(offenders)
                    .for_each(|(suspect, found)| checks[suspect.check].blame(found, before));
                if let (Origin::RowNumber, Cells::Int(numbers)) = (layout[0].1, &mut records.columns[0].cells)
                {
                    numbers.iter_mut().for_each(|number| *number += before as i64);
                }
                (before, failing) = (before + rows, failing + failed);
                if records.is_empty() { Ok(()) } else { each(records) }
            })?;
        }
        drop(seats);
        trial.verification.checks = checks;
        Ok(Detection { verification: trial.close(source), failing })
    }

    /// The name and origin of each column of the output.
    fn layout(
        &self,
        kept: &[&str],
        scanned: &[&str],
        seats: &[Seat<'_>],
        failed: &[&Check],
    ) -> Vec<(String, Origin)> {
        let mut taken: HashSet<String> = kept.iter().map(|name| name.to_string()).collect();
        // The input may be the output of an earlier detection.
        let mut fresh = |mut name: String| {
            while !taken.insert(name.clone()) {
                name.push('_');
            }
            name
        };
        let mut layout = Vec::from_iter(
            (self.index || kept.is_empty()).then(|| (fresh("RowNumber".into()), Origin::RowNumber)),
        );
        let mut flags: Vec<_> = failed.iter().enumerate().filter(|_| self.per_constraint).collect();
        let mut flag = |(seat, check): (usize, &&Check)| {
            let short = match check.constraint {
                "max_nulls" => "nonnull",
                "no_duplicates" => "nodups",
                "allowed_values" => "values",
                same => same,
            };
            (fresh(format!("{}_{short}_ok", check.label())), Origin::Verdicts(seat))
        };
        let mut places: HashMap<&str, usize> = scanned.iter().copied().zip(0..).collect();
        for (name, place) in kept.iter().filter_map(|name| places.remove_entry(name)) {
            layout.push((name.into(), Origin::Field(place)));
            layout.extend(
                flags
                    .extract_if(.., |(seat, _)| self.interleave && seats[*seat].columns[0] == place)
                    .map(&mut flag),
            );
        }
        layout.extend(flags.into_iter().map(flag));
        layout.push((fresh("n_failures".into()), Origin::Failures));
        layout
    }

    /// The output for one batch, and how many of its records fail.
    fn records(
        &self,
        table: &Table,
        verdicts: &[Vec<Option<bool>>],
        layout: &[(String, Origin)],
        kinds: &HashMap<String, Type>,
    ) -> (Table, u64) {
        let mut failures = vec![0_i64; table.len()];
        for all in verdicts {
            failures
                .iter_mut()
                .zip(all)
                .for_each(|(count, verdict)| *count += i64::from(*verdict == Some(false)));
        }
        let rows: Vec<usize> = (0..table.len()).filter(|row| self.write_all || failures[*row] > 0).collect();
        let column = |(name, origin): &(String, Origin)| {
            let ints = |of: &dyn Fn(usize) -> i64| Cells::Int(rows.iter().map(|row| of(*row)).collect());
            let (kind, cells, nulls) = match *origin {
                Origin::Field(place) => {
                    return kinds
                        .get(name)
                        .into_iter()
                        .copied()
                        .fold(table.columns[place].take(&rows), Column::with_kind);
                }
                Origin::RowNumber => (Type::Int, ints(&|row| row as i64 + 1), Vec::new()),
                Origin::Failures => (Type::Int, ints(&|row| failures[row]), Vec::new()),
                Origin::Verdicts(seat) => {
                    let passes = |row: usize| verdicts[seat][row] == Some(true);
                    let nulls = rows.iter().map(|row| verdicts[seat][*row].is_none()).collect();
                    match self.int {
                        true => (Type::Int, ints(&|row| passes(row).into()), nulls),
                        false => {
                            (Type::Bool, Cells::Bool(rows.iter().map(|row| passes(*row)).collect()), nulls)
                        }
                    }
                }
            };
            Column::typed(name.clone(), Some(kind), cells, nulls)
        };
        (
            Table::of(layout.iter().map(column).collect()),
            failures.iter().filter(|count| **count > 0).count() as u64,
        )
    }
}
