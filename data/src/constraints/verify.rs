//! Checking data against constraints.

use foldhash::{HashMap, HashSet};

use super::judge::{Demand, Judge};
use super::plan::{self, Standing};
use super::report::{Check, Verification};
use super::survey::{Survey, scan, survey};
use super::tdda::spell;
use super::{Constraints, DateOrder, Verifier};
use crate::source::{Duplicates, Offenders, Request, Rule, Source};
use crate::{Column, Error, Result, Table, Type, Value};

impl Verifier {
    /// Which of `constraints` the records of `source` satisfy.
    pub fn verify(&self, mut source: impl Source, constraints: &Constraints) -> Result<Verification> {
        self.run(&mut source, constraints)
    }

    fn run(&self, source: &mut dyn Source, constraints: &Constraints) -> Result<Verification> {
        let mut trial = Trial::open(self, source, constraints, Duplicates::Any)?;
        trial.count(source, |_| true)?;
        Ok(trial.close(source))
    }
}

/// A verification under way.
pub(super) struct Trial {
    pub(super) fields: Vec<String>,
    pub(super) verification: Verification,
    /// The checks that fail or may fail.
    pub(super) suspects: Vec<Suspect>,
    requests: Vec<Request>,
    surveys: Vec<Survey>,
    date_order: Option<DateOrder>,
}

pub(super) struct Suspect {
    /// Its place among the checks.
    pub(super) check: usize,
    demand: Demand,
    /// The places among the requests of its field, and of the other field in a group.
    field: usize,
    other: Option<usize>,
}

/// A judge, and the places in a batch of the columns that it looks at.
pub(super) struct Seat<'a> {
    judge: Judge<'a>,
    pub(super) column: usize,
    other: Option<usize>,
}

impl Trial {
    /// Settles all that summaries can.
    pub(super) fn open(
        options: &Verifier,
        source: &mut dyn Source,
        constraints: &Constraints,
        duplicates: Duplicates,
    ) -> Result<Trial> {
        if !(options.epsilon >= 0.0 && options.epsilon.is_finite()) {
            return Err(Error::new(format!(
                "epsilon must be finite and not negative, not {}",
                options.epsilon
            )));
        }
        let fields = source.fields()?;
        let declared: HashMap<&str, _> =
            constraints.fields.iter().map(|(name, all)| (name.as_str(), all)).collect();
        let grouped: HashSet<&String> =
            constraints.groups.iter().flat_map(|group| [&group.left, &group.right]).collect();
        let request = |name: &String| match declared.get(name.as_str()) {
            None if !grouped.contains(name) => None,
            all => Some(plan::request(name, all.map_or(&[], |all| &all[..]), duplicates)),
        };
        let mut requests: Vec<Request> = fields.iter().filter_map(request).collect();
        // Malformed records are an error even if no field is constrained.
        if requests.is_empty() {
            requests.extend(fields.first().map(|name| plan::request(name, &[], duplicates)));
        }
        let surveys = survey(source, &requests, options.date_order)?;
        let places: HashMap<&str, usize> = requests.iter().map(Request::field).zip(0..).collect();
        let mut verification = Verification::of_fields(constraints, &fields);
        verification.records = surveys.first().map_or(0, |survey| survey.summary.records);
        verification.notes.extend(respelt(constraints, &fields));
        let mut suspects = Vec::new();
        let mut add = |mut check: Check, found: Option<(Standing, usize, Option<usize>)>| {
            match found {
                None => (check.passed, check.cause) = (false, Some("the field is missing".into())),
                Some((Standing::Passes, ..)) => {}
                Some((Standing::Open(rule), field, other)) => {
                    suspects.push(Suspect {
                        check: verification.checks.len(),
                        demand: Demand::Rule(rule),
                        field,
                        other,
                    });
                }
                Some((Standing::Fails(demand, cause), field, other)) => {
                    (check.passed, check.cause) = (false, cause);
                    suspects.push(Suspect { check: verification.checks.len(), demand, field, other });
                }
            }
            verification.checks.push(check);
        };
        for (name, all) in &constraints.fields {
            let place = places.get(name.as_str()).copied();
            // `required_fields` speaks for missing fields, if it is there.
            for constraint in all.iter().filter(|_| place.is_some() || constraints.required_fields.is_none())
            {
                let standing = place.map(|at| {
                    options.standing(constraint, &surveys[at]).map(|standing| (standing, at, None))
                });
                let standing =
                    standing.transpose().map_err(|error| Error::new(format!("field {name:?}: {error}")))?;
                add(Check::new(name, None, constraint.name(), spell(constraint).to_string()), standing);
            }
        }
        for group in &constraints.groups {
            let both = places.get(group.left.as_str()).zip(places.get(group.right.as_str()));
            let standing = both.map(|(&left, &right)| {
                (
                    plan::group_standing(group.relation, &surveys[left], &surveys[right], &group.right),
                    left,
                    Some(right),
                )
            });
            let standing = if group.enforced { standing } else { Some((Standing::Passes, 0, None)) };
            let wanted = format!("{} {} {}", group.left, group.relation.symbol(), group.right);
            add(Check::new(&group.left, Some(&group.right), group.relation.name(), wanted), standing);
        }
        verification.checks.extend(constraints.misspelt.iter().map(Check::misspelt));
        Ok(Trial { fields, verification, suspects, requests, surveys, date_order: options.date_order })
    }

    /// Counts the offenders against the suspects whose checks `wanted` accepts, and drops those with none.
    pub(super) fn count(&mut self, source: &mut dyn Source, wanted: fn(&Check) -> bool) -> Result<()> {
        let mut left = Vec::new();
        for (place, suspect) in self.suspects.iter().enumerate() {
            let check = &mut self.verification.checks[suspect.check];
            if wanted(check) {
                match suspect.ask(source, check, &self.surveys)? {
                    Some(offenders) => check.blame(offenders, 0),
                    None => left.push(place),
                }
            }
        }
        if !left.is_empty() {
            self.find_duplicates(source, &left)?;
            let mut checks = std::mem::take(&mut self.verification.checks);
            let suspects: Vec<&Suspect> = left.iter().map(|place| &self.suspects[*place]).collect();
            let (names, seats) = self.seat(&suspects, &[])?;
            let tally = |table: Table| {
                let offenders = seats.iter().map(|seat| seat.offenders(&table, &seat.verdicts(&table)));
                Ok((table.len() as u64, Vec::from_iter(offenders)))
            };
            let mut before = 0;
            scan(source, &names, &tally, &mut |(records, offenders)| {
                suspects
                    .iter()
                    .zip(offenders)
                    .for_each(|(suspect, found)| checks[suspect.check].blame(found, before));
                before += records;
                Ok(())
            })?;
            drop(seats);
            self.verification.checks = checks;
        }
        self.suspects.retain(|suspect| !self.verification.checks[suspect.check].passed);
        Ok(())
    }

    /// Completes the lists of duplicates that these suspects need.
    fn find_duplicates(&mut self, source: &mut dyn Source, suspects: &[usize]) -> Result<()> {
        let suspects = suspects.iter().map(|place| &self.suspects[*place]);
        let fields = suspects
            .filter(|suspect| matches!(suspect.demand, Demand::Rule(Rule::Unique)))
            .map(|suspect| suspect.field);
        let fields: Vec<usize> =
            fields.filter(|field| self.requests[*field].duplicates != Duplicates::All).collect();
        if !fields.is_empty() {
            let again = fields
                .iter()
                .map(|field| Request { duplicates: Duplicates::All, ..self.requests[*field].clone() });
            for (field, found) in fields.iter().zip(survey(source, &Vec::from_iter(again), self.date_order)?)
            {
                self.surveys[*field] = found;
            }
        }
        Ok(())
    }

    /// The fields to scan for `suspects` and for `also`, in the source's order, and a seat for each suspect.
    pub(super) fn seat<'a>(
        &'a self,
        suspects: &[&'a Suspect],
        also: &[&str],
    ) -> Result<(Vec<&'a str>, Vec<Seat<'a>>)> {
        let name = |field: usize| self.requests[field].field();
        let judged =
            suspects.iter().flat_map(|suspect| [Some(suspect.field), suspect.other]).flatten().map(name);
        let wanted: HashSet<&str> = judged.chain(also.iter().copied()).collect();
        let mut names: Vec<&str> =
            self.fields.iter().map(String::as_str).filter(|name| wanted.contains(name)).collect();
        // Records are counted by their cells.
        names.extend(self.fields.first().filter(|_| names.is_empty()).map(String::as_str));
        let places: HashMap<&str, usize> = names.iter().copied().zip(0..).collect();
        let seat = |suspect: &&'a Suspect| {
            let judge = Judge::new(
                &suspect.demand,
                &self.surveys[suspect.field],
                suspect.other.map(|other| &self.surveys[other]),
            )?;
            Ok(Seat {
                judge,
                column: places[name(suspect.field)],
                other: suspect.other.map(|other| places[name(other)]),
            })
        };
        Ok((names, suspects.iter().map(seat).collect::<Result<_>>()?))
    }

    pub(super) fn close(mut self, source: &dyn Source) -> Verification {
        self.verification.notes.extend(source.notes());
        self.verification.notes.extend(self.surveys.into_iter().filter_map(|survey| survey.note));
        self.verification
    }
}

/// A note on a field that is missing only because it is there in another letter case.
fn respelt(constraints: &Constraints, fields: &[String]) -> Option<String> {
    let exact: HashSet<&String> = fields.iter().collect();
    let loose: HashMap<String, &String> = fields.iter().map(|name| (name.to_lowercase(), name)).collect();
    let mut missing = constraints.fields.iter().map(|(name, _)| name).filter(|name| !exact.contains(name));
    missing.find_map(|name| {
        Some(format!("letter case matters: there is {:?}, but no {name:?}", loose.get(&name.to_lowercase())?))
    })
}

impl Suspect {
    /// The offenders, if they can be had without a scan.
    fn ask(&self, source: &mut dyn Source, check: &Check, surveys: &[Survey]) -> Result<Option<Offenders>> {
        let (own, other) = (&surveys[self.field], self.other.map(|other| &surveys[other]));
        if !own.by_source || other.is_some_and(|other| !other.by_source) {
            return Ok(None);
        }
        let is_bool = |survey: &Survey| survey.summary.kind == Some(Type::Bool);
        match &self.demand {
            Demand::Rule(Rule::NotNull) => Ok(Some(Offenders::new(own.summary.nulls, []))),
            Demand::Null => {
                let example = own.summary.range.as_ref().map(|(min, _)| min.clone());
                Ok(Some(Offenders::new(own.summary.records - own.summary.nulls, example)))
            }
            Demand::Rule(Rule::Limit(_, limit)) if is_bool(own) && !matches!(limit, Value::Bool(_)) => {
                Ok(None)
            }
            Demand::Rule(_)
                if check.cause.is_some() || other.is_some_and(|other| is_bool(other) != is_bool(own)) =>
            {
                Ok(None)
            }
            Demand::Rule(rule) => source.offenders(&check.field, rule),
            _ => Ok(None),
        }
    }
}

impl Seat<'_> {
    pub(super) fn verdicts(&self, table: &Table) -> Vec<Option<bool>> {
        self.judge.verdicts(&table.columns[self.column], self.other.map(|other| &table.columns[other]))
    }

    pub(super) fn offenders(&self, table: &Table, verdicts: &[Option<bool>]) -> Offenders {
        let Some(first) = verdicts.iter().position(|verdict| *verdict == Some(false)) else {
            return Offenders::default();
        };
        let columns =
            [Some(self.column), self.other].into_iter().flatten().map(|place| &table.columns[place]);
        Offenders {
            count: verdicts.iter().filter(|verdict| **verdict == Some(false)).count() as u64,
            example: columns
                .filter(|column| !column.is_null(first))
                .map(|column: &Column| column.text(first).into())
                .collect(),
            record: Some(first as u64 + 1),
        }
    }
}
