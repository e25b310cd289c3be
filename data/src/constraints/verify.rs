//! Checking data against constraints.

use foldhash::{HashMap, HashSet};

use super::conventions::WithMark;
use super::judge::{Demand, Judge};
use super::model::{Constraint, Constraints};
use super::plan::{self, Standing};
use super::report::{Check, Verification};
use super::saving::spell;
use super::survey::{Survey, scan, survey};
use super::suspect::{Seat, Suspect};
use super::verifier::Verifier;
use super::{dataset, keys};
use crate::error::{Error, Result};
use crate::source::question::{Duplicates, Request, Rule};
use crate::source::traits::Source;
use crate::table::Table;
use crate::value::kind::Type;

impl Verifier {
    /// Which of `constraints` the records of `source` satisfy.
    pub fn verify(&self, mut source: impl Source, constraints: &Constraints) -> Result<Verification> {
        self.run(&mut WithMark::new(&mut source, &constraints.conventions), constraints)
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
        let (mut fields, hidden) = (source.fields()?, source.hidden_fields()?);
        let grouped = constraints.groups.iter().flat_map(|group| [&group.left, &group.right]);
        let combined: HashSet<&String> = grouped.chain(constraints.unique.iter().flatten()).collect();
        let listed = || {
            constraints
                .fields
                .iter()
                .map(|(name, _)| name)
                .chain(constraints.required_fields.iter().flatten())
        };
        fields.extend(
            hidden.into_iter().filter(|name| combined.contains(name) || listed().any(|own| own == name)),
        );

        let applied = dataset::by_field(constraints, &fields);
        let declared: HashMap<&str, _> = applied.iter().map(|(name, all)| (*name, all)).collect();
        let request = |name: &String| {
            let all = declared.get(name.as_str()).into_iter().copied().flatten().flat_map(|(_, all)| *all);
            let date_order = options.date_order.or(constraints.conventions.date_order(name));
            Request { date_order, ..plan::request(name, all, duplicates) }
        };
        let is_wanted = |name: &&String| declared.contains_key(name.as_str()) || combined.contains(name);
        let mut requests: Vec<Request> = fields.iter().filter(is_wanted).map(request).collect();
        // Malformed records are an error even if no field is constrained.
        if requests.is_empty() {
            requests.extend(fields.first().map(request));
        }
        let surveys = survey(source, &requests)?;
        let mut verification = Verification::of_fields(constraints, &fields);
        verification.records = surveys.first().map_or(0, |survey| survey.summary.records);
        verification.notes.extend(respelt(constraints, &fields));
        let places: HashMap<String, usize> =
            requests.iter().map(|request| request.field.clone()).zip(0..).collect();
        let mut trial =
            Trial { fields: fields.clone(), verification, suspects: Vec::new(), requests, surveys };

        for (name, all) in applied {
            // `required_fields` speaks for missing fields, if it is there.
            let place = places.get(name).copied();
            for (section, all) in
                all.into_iter().filter(|_| place.is_some() || constraints.required_fields.is_none())
            {
                for constraint in all.iter().filter(|constraint| !matches!(constraint, Constraint::Mostly(_)))
                {
                    let check = Check::new(name, None, constraint.name(), spell(constraint).to_string());
                    let standing =
                        place.map(|at| options.standing(constraint, &trial.surveys[at])).transpose();
                    let standing =
                        standing.map_err(|error| Error::new(format!("field {name:?}: {error}")))?;
                    trial.add(
                        check.in_section(section.clone()),
                        standing,
                        Vec::from_iter(place),
                        share(all, constraint),
                    );
                }
            }
        }
        trial.add_combined(constraints, &places);
        trial.verification.checks.extend(constraints.misspelt.iter().map(Check::misspelt));
        Ok(trial)
    }

    /// Adds the checks of groups, of the whole table and of keys. `places` are those among the requests.
    fn add_combined(&mut self, constraints: &Constraints, places: &HashMap<String, usize>) {
        let all = |names: &[&String]| {
            names.iter().map(|name| places.get(*name).copied()).collect::<Option<Vec<_>>>()
        };
        for group in &constraints.groups {
            let both = all(&[&group.left, &group.right]);
            let standing = both.as_ref().map(|both| {
                plan::group_standing(
                    group.relation,
                    &self.surveys[both[0]],
                    &self.surveys[both[1]],
                    &group.right,
                )
            });
            let wanted = format!("{} {} {}", group.left, group.relation.symbol(), group.right);
            let check = Check::new(&group.left, Some(&group.right), group.relation.name(), wanted);
            self.add(
                check,
                if group.enforced { standing } else { Some(Standing::Passes) },
                both.unwrap_or_default(),
                None,
            );
        }
        self.verification.checks.extend(dataset::checks(
            constraints,
            &self.fields,
            self.verification.records,
        ));
        for key in &constraints.unique {
            let mut seen = HashSet::default();
            let names: Vec<&String> = key.iter().filter(|name| seen.insert(*name)).collect();
            let fields = all(&names).filter(|fields| !fields.is_empty());
            let others = || names[1..].iter().copied().cloned().collect();
            let standing = fields.as_ref().map(|_| Standing::Open(Rule::UniqueWith(others())));
            self.add(Check::of_key(key), standing, fields.unwrap_or_default(), None);
        }
    }

    /// `standing` is `None` if a field is missing.
    fn add(&mut self, mut check: Check, standing: Option<Standing>, fields: Vec<usize>, share: Option<f64>) {
        let demand = match standing {
            None => {
                check.fail(Some("the field is missing".into()));
                None
            }
            Some(Standing::Passes) => None,
            Some(Standing::Open(rule)) => Some(Demand::Rule(rule)),
            Some(Standing::Fails(demand, cause)) => {
                check.fail(cause);
                Some(demand)
            }
        };
        self.suspects.extend(demand.map(|demand| Suspect {
            check: self.verification.checks.len(),
            demand,
            fields,
            share,
        }));
        self.verification.checks.push(check);
    }

    /// Counts the offenders against the suspects whose checks `wanted` accepts, and drops those that pass.
    pub(super) fn count(&mut self, source: &mut dyn Source, wanted: fn(&Check) -> bool) -> Result<()> {
        let mut left = Vec::new();
        for (place, suspect) in self.suspects.iter().enumerate() {
            let check = &mut self.verification.checks[suspect.check];
            if wanted(check) || suspect.share.is_some() {
                match suspect.ask(source, self.requests[suspect.fields[0]].field(), check, &self.surveys)? {
                    Some(offenders) => check.blame(offenders, 0),
                    None => left.push(place),
                }
            }
        }
        self.find_repeated_keys(source, &left)?;
        left.retain(
            |place| !matches!(&self.suspects[*place].demand, Demand::NotRepeated(keys) if keys.is_empty()),
        );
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
        for suspect in &self.suspects {
            let (check, summary) =
                (&mut self.verification.checks[suspect.check], &self.surveys[suspect.fields[0]].summary);
            let exempt =
                if matches!(suspect.demand, Demand::Rule(Rule::NotNull)) { 0 } else { summary.nulls };
            suspect.share.inspect(|share| check.tolerate(*share, summary.records - exempt));
        }
        self.suspects.retain(|suspect| !self.verification.checks[suspect.check].passed);
        Ok(())
    }

    /// Finds the keys that occur more than once, for those of these suspects that are keys.
    pub(super) fn find_repeated_keys(&mut self, source: &mut dyn Source, suspects: &[usize]) -> Result<()> {
        for place in suspects {
            let suspect = &mut self.suspects[*place];
            if let Demand::Rule(Rule::UniqueWith(_)) = suspect.demand {
                let of = |field: &usize| (self.requests[*field].field(), &self.surveys[*field]);
                let (names, surveys): (Vec<_>, Vec<_>) = suspect.fields.iter().map(of).unzip();
                suspect.demand = Demand::NotRepeated(keys::repeated(source, &names, &surveys)?);
            }
        }
        Ok(())
    }

    /// The type that each of `fields` has as a whole, unless it is all nulls. Dates in a CSV file count as text.
    pub(super) fn kinds(&self, source: &mut dyn Source, fields: &[&str]) -> Result<HashMap<String, Type>> {
        let known: HashSet<&str> = self.requests.iter().map(Request::field).collect();
        let mut seen = HashSet::default();
        let unknown = fields.iter().filter(|name| !known.contains(*name) && seen.insert(**name));
        let more: Vec<Request> = unknown.map(|name| plan::request(name, [], Duplicates::None)).collect();
        let surveys = if more.is_empty() { Vec::new() } else { survey(source, &more)? };
        let kind = |(request, survey): (&Request, &Survey)| {
            Some((
                request.field.clone(),
                survey.summary.kind.map(|kind| if kind == Type::Date { Type::String } else { kind })?,
            ))
        };
        Ok(self
            .requests
            .iter()
            .zip(&self.surveys)
            .chain(more.iter().zip(&surveys))
            .filter_map(kind)
            .collect())
    }

    /// Completes the lists of duplicates that these suspects need.
    fn find_duplicates(&mut self, source: &mut dyn Source, suspects: &[usize]) -> Result<()> {
        let suspects = suspects.iter().map(|place| &self.suspects[*place]);
        let fields = suspects
            .filter(|suspect| matches!(suspect.demand, Demand::Rule(Rule::Unique)))
            .map(|suspect| suspect.fields[0]);
        let mut fields: Vec<usize> =
            fields.filter(|field| self.requests[*field].duplicates != Duplicates::All).collect();
        fields.sort_unstable();
        fields.dedup();
        if !fields.is_empty() {
            let again = fields
                .iter()
                .map(|field| Request { duplicates: Duplicates::All, ..self.requests[*field].clone() });
            for (field, found) in fields.iter().zip(survey(source, &Vec::from_iter(again))?) {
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
        let judged = suspects.iter().flat_map(|suspect| &suspect.fields).copied().map(name);
        let wanted: HashSet<&str> = judged.chain(also.iter().copied()).collect();
        let mut names: Vec<&str> =
            self.fields.iter().map(String::as_str).filter(|name| wanted.contains(name)).collect();
        // Records are counted by their cells.
        names.extend(self.fields.first().filter(|_| names.is_empty()).map(String::as_str));
        let places: HashMap<&str, usize> = names.iter().copied().zip(0..).collect();
        let seat = |suspect: &&'a Suspect| {
            let surveys: Vec<&Survey> = suspect.fields.iter().map(|field| &self.surveys[*field]).collect();
            let columns = suspect.fields.iter().map(|field| places[name(*field)]).collect();
            Ok(Seat { judge: Judge::new(&suspect.demand, surveys[0], &surveys[1..])?, columns })
        };
        Ok((names, suspects.iter().map(seat).collect::<Result<_>>()?))
    }

    pub(super) fn close(mut self, source: &dyn Source) -> Verification {
        self.verification.notes.extend(source.notes());
        self.verification.notes.extend(self.surveys.into_iter().filter_map(|survey| survey.note));
        self.verification
    }
}

/// The share that `mostly`, among `all` the constraints of a field, gives one of them.
fn share(all: &[Constraint], constraint: &Constraint) -> Option<f64> {
    let shares = all
        .iter()
        .find_map(|other| if let Constraint::Mostly(shares) = other { Some(shares) } else { None })?;
    shares.iter().find(|(name, _)| *name == constraint.name()).map(|(_, share)| *share)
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
