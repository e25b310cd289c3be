//! Summarizing fields: by the source if it can, and otherwise in one streamed scan.
//!
//! Each batch is summarized under the first reading that fits it. The rare field whose batches disagree is
//! scanned again under the reading that fits them all.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use foldhash::HashSet;

use super::reading::{Hints, Measured, Reading, range};
use super::seen::{Seen, key};
use super::stray;
use crate::error::{Error, Result};
use crate::parallel;
use crate::source::question::{Duplicates, Request, Summary};
use crate::source::traits::Source;
use crate::table::Table;
use crate::table::column::{Cells, Column, Origin};
use crate::table::strings::Strings;
use crate::value::cell::Value;
use crate::value::kind::Type;
use crate::value::layout::Layout;
use crate::value::number::{Decimal, Style};

/// All that is known of a field.
#[derive(Clone)]
pub(super) struct Survey {
    /// Its `kind` is `None` if and only if there is nothing but nulls.
    pub(super) summary: Summary,
    pub(super) reading: Reading,
    pub(super) hints: Hints,
    pub(super) by_source: bool,
    /// Whether it is text only because some cell fits no other type.
    pub(super) spoilt: bool,
    pub(super) note: Option<String>,
    /// The decimal mark, if it is numbers in a CSV file that show one.
    pub(super) decimal: Option<Decimal>,
}

/// Passes batches of just `fields` through `work`, on several threads, to `consume`, in order.
pub(super) fn scan<T: Send>(
    source: &mut dyn Source,
    fields: &[&str],
    work: &(dyn Fn(Table) -> Result<T> + Sync),
    consume: &mut dyn FnMut(T) -> Result<()>,
) -> Result<()> {
    parallel::pipeline(
        &mut |each| source.scan(fields, each),
        &|batch| work(batch.into_columns(fields)?),
        consume,
    )
}

pub(super) fn survey(source: &mut dyn Source, requests: &[Request]) -> Result<Vec<Survey>> {
    let mut answers = source.summarize(requests)?;
    answers.resize(requests.len(), None);
    let (mut surveys, mut jobs) = (Vec::new(), Vec::new());
    for (request, answer) in requests.iter().zip(answers) {
        let hints = Hints::new(request);
        let answer = answer.filter(|summary| !(hints.wants_dates() && summary.kind == Some(Type::String)));
        jobs.extend(answer.is_none().then(|| Job::new(surveys.len(), request, hints.clone(), None)));
        let by_source = answer.is_some();
        let summary = completed(answer.unwrap_or_default(), request)?;
        let reading = match &summary.range {
            Some((Value::Decimal(_), _) | (_, Value::Decimal(_))) => Reading::Decimal,
            _ => Reading::of(summary.kind.unwrap_or(Type::String)),
        };
        surveys.push(Survey { summary, reading, hints, by_source, spoilt: false, note: None, decimal: None });
    }
    while !jobs.is_empty() {
        let mut totals: Vec<Total> = jobs.iter().map(|_| Total::default()).collect();
        scan(
            source,
            &Vec::from_iter(jobs.iter().map(|job| job.request.field())),
            &|table| {
                jobs.iter()
                    .zip(table.columns)
                    .map(|(job, column)| job.part(column))
                    .collect::<Result<Vec<_>>>()
            },
            &mut |parts| {
                parts
                    .into_iter()
                    .zip(&mut totals)
                    .zip(&jobs)
                    .for_each(|((part, total), job)| total.add(part, job));
                Ok(())
            },
        )?;
        jobs = jobs
            .into_iter()
            .zip(totals)
            .filter_map(|(job, total)| total.finish(&mut surveys[job.place], job))
            .collect();
    }
    Ok(surveys)
}

/// A source's own summary, unless it lacks something without which a constraint would pass unchecked.
fn completed(mut summary: Summary, request: &Request) -> Result<Summary> {
    let lacking = match summary.kind {
        _ if summary.nulls >= summary.records => {
            summary = Summary { records: summary.records, nulls: summary.records, ..Summary::default() };
            return Ok(summary);
        }
        None => "type",
        Some(kind) if request.range(kind) && summary.range.is_none() => "range",
        Some(Type::String) if summary.lengths.is_none() => "lengths",
        Some(_) => return Ok(summary),
    };
    Err(Error::new(format!("the source's summary of {:?} lacks its {lacking}", request.field)))
}

/// One field in one scan.
struct Job<'a> {
    place: usize,
    request: &'a Request,
    hints: Hints,
    forced: Option<Reading>,
    /// These tell the workers to stop gathering what is no longer needed.
    has_enough_values: AtomicBool,
    has_enough_duplicates: AtomicBool,
}

/// What one batch holds of a field.
#[derive(Default)]
struct Part {
    summary: Summary,
    /// `None` if there is nothing but nulls.
    reading: Option<Reading>,
    untyped: bool,
    /// Every layout that fits, if they are dates.
    layouts: Vec<Layout>,
    numbers: Vec<i64>,
    texts: Strings,
    note: Option<String>,
    decimal: Option<Decimal>,
}

impl<'a> Job<'a> {
    fn new(place: usize, request: &'a Request, hints: Hints, forced: Option<Reading>) -> Job<'a> {
        Job {
            place,
            request,
            hints,
            forced,
            has_enough_values: false.into(),
            has_enough_duplicates: false.into(),
        }
    }

    fn part(&self, column: Column) -> Result<Part> {
        let (request, style, mut part) = (self.request, self.hints.style(&column), Part::default());
        part.summary.records = column.len() as u64;
        part.summary.nulls = column.nulls.iter().filter(|null| **null).count() as u64;
        if part.summary.nulls == part.summary.records {
            return Ok(part);
        }
        let wants_keys =
            |kind| request.duplicates(kind) != Duplicates::None && !self.has_enough_duplicates.load(Relaxed);
        let measure = |reading: Reading| match reading {
            Reading::Text if !request.range(Type::String) => Some(Measured { range: None, keys: Vec::new() }),
            _ => reading.measure(&column, style, wants_keys(reading.kind())),
        };
        let mut candidates =
            self.forced.map_or_else(|| self.hints.candidates(&column), |forced| vec![forced]).into_iter();
        let Some((reading, measured)) = candidates.find_map(|reading| Some((reading, measure(reading)?)))
        else {
            return Err(Error::new(format!(
                "the values of {:?} changed while they were being read",
                request.field
            )));
        };
        if let Reading::Date(first) = reading {
            let fitting =
                |other| if let Reading::Date(layout) = other { measure(other).map(|_| layout) } else { None };
            part.layouts = [first].into_iter().chain(candidates.filter_map(fitting)).collect();
        }
        (part.summary.range, part.numbers) = (measured.range, measured.keys);
        (part.reading, part.untyped) = (Some(reading), column.untyped.is_some());
        if request.discovering && reading.kind().is_number() && matches!(column.origin, Origin::Csv { .. }) {
            part.decimal = shown_mark(&column, reading);
        }
        if reading == Reading::Text {
            part.summary.lengths = lengths(&column);
            part.note = (request.discovering && part.untyped).then(|| stray::note(&column)).flatten();
        }
        if !self.has_enough_values.load(Relaxed) {
            part.summary.values = distinct(&column, reading, style, request.values(reading.kind()));
        }
        if !reading.has_keys() && wants_keys(reading.kind()) {
            present(&column)
                .filter_map(|row| reading.value(&column, row, style))
                .for_each(|value| part.texts.push(&key(&value)));
        }
        Ok(part)
    }
}

fn shown_mark(numbers: &Column, reading: Reading) -> Option<Decimal> {
    match (numbers.untyped?, numbers.decimal_marks()) {
        (_, [false, false]) => None,
        (Decimal::Either, [_, false]) => Some(Decimal::Point),
        // A point beside a comma in one number marks thousands.
        (Decimal::Either, _) => {
            let is_lone_point = |row| numbers.text(row).contains('.') && !numbers.text(row).contains(',');
            Some(if present(numbers).any(is_lone_point) { Decimal::Either } else { Decimal::Comma })
        }
        (Decimal::Point, _) if reading != Reading::Real => None,
        (known, _) => Some(known),
    }
}

fn present(column: &Column) -> impl Iterator<Item = usize> {
    (0..column.len()).filter(|row| !column.is_null(*row))
}

fn lengths(column: &Column) -> Option<(u64, u64)> {
    match &column.cells {
        Cells::Text(cells) if cells.is_ascii() => {
            let bounds = cells.parts().1;
            range(column.len(), &column.nulls, |row| Some(u64::from(bounds[row + 1] - bounds[row])), drop)?
        }
        _ => range(column.len(), &column.nulls, |row| Some(column.text(row).chars().count() as u64), drop)?,
    }
}

/// The values of the distinct cells, unless there are more than `most`.
fn distinct(column: &Column, reading: Reading, style: Style, most: usize) -> Option<Vec<Value<'static>>> {
    let (mut seen, mut values) = (HashSet::default(), Vec::new());
    for row in present(column) {
        if seen.insert(column.text(row)) {
            (values.len() < most).then_some(())?;
            values.push(reading.value(column, row, style)?.into_owned());
        }
    }
    Some(values)
}

/// What the batches so far hold of a field.
#[derive(Default)]
struct Total {
    summary: Summary,
    /// The reading that fits them all.
    reading: Option<Reading>,
    /// Whether they were summarized under different readings.
    mixed: bool,
    untyped: bool,
    layouts: Vec<Layout>,
    values: Vec<Value<'static>>,
    listed: Seen,
    seen: Seen,
    repeated: Seen,
    note: Option<String>,
    decimal: Option<Decimal>,
}

impl Total {
    fn add(&mut self, part: Part, job: &Job<'_>) {
        self.summary.records += part.summary.records;
        self.summary.nulls += part.summary.nulls;
        let Some(reading) = part.reading else { return };
        match self.reading {
            None => self.layouts.clone_from(&part.layouts),
            Some(_) => self.layouts.retain(|layout| part.layouts.contains(layout)),
        }
        self.untyped |= part.untyped;
        self.mixed |= self.reading.is_some_and(|so_far| so_far != reading);
        self.reading = Some(self.reading.map_or(reading, |so_far| so_far.join(reading)));
        if self.mixed {
            job.has_enough_values.store(true, Relaxed);
            job.has_enough_duplicates.store(true, Relaxed);
            return;
        }
        self.add_duplicates(&part, reading, job);
        self.note = self.note.take().or(part.note);
        self.decimal = Decimal::join(self.decimal, part.decimal);
        widen(&mut self.summary.range, part.summary.range);
        widen(&mut self.summary.lengths, part.summary.lengths);
        let complete = part.summary.values.is_some();
        self.values
            .extend(part.summary.values.into_iter().flatten().filter(|value| self.listed.text(&key(value))));
        if !complete || self.values.len() > job.request.values(reading.kind()) {
            job.has_enough_values.store(true, Relaxed);
        }
    }

    fn add_duplicates(&mut self, part: &Part, reading: Reading, job: &Job<'_>) {
        let (found, one_is_enough) =
            (&mut self.summary.duplicates, job.request.duplicates != Duplicates::All);
        if job.has_enough_duplicates.load(Relaxed) {
            return;
        }
        let most = if one_is_enough { 1 } else { usize::MAX };
        let numbers =
            part.numbers.iter().filter(|key| !self.seen.number(**key) && self.repeated.number(**key));
        found.extend(numbers.take(most).map(|key| reading.value_of_key(*key)));
        let texts = (0..part.texts.len()).map(|at| part.texts.get(at));
        let texts = texts.filter(|key| !self.seen.text(key) && self.repeated.text(key));
        let of_keys = if reading == Reading::Decimal { reading } else { Reading::of(reading.kind()) };
        let values = texts.take(most).filter_map(|key| of_keys.parse(key, Style::default()));
        found.extend(values.map(Value::into_owned));
        if one_is_enough && !found.is_empty() {
            job.has_enough_duplicates.store(true, Relaxed);
            self.seen = Seen::default();
        }
    }

    /// Fills in `survey`, or gives the job that must be done first.
    fn finish<'a>(mut self, survey: &mut Survey, job: Job<'a>) -> Option<Job<'a>> {
        let (declared, field) = (&job.request.declared, &job.request.field);
        let fits_64_bits = |(min, max): &(Value<'_>, Value<'_>)| {
            (*min >= 0 && *max <= u64::MAX) || (*min >= i64::MIN && *max <= i64::MAX)
        };
        let settled = self.reading.map(|reading| match (reading, &self.layouts[..]) {
            (Reading::Date(_), [only]) => Reading::Date(*only),
            (Reading::Date(_), []) => Reading::Text,
            (Reading::Date(_), _) => {
                survey.note =
                    Some(format!("{field:?} is read as text: its dates may have the day or the month first"));
                Reading::Text
            }
            // Such long numbers are identifiers.
            (Reading::Wide, _) if self.untyped && !self.mixed && !job.hints.leading_zeros => {
                if self.summary.range.as_ref().is_some_and(fits_64_bits) { reading } else { Reading::Text }
            }
            _ => reading,
        });
        let declared_text = self.untyped && declared.contains(&Type::String);
        let settled = settled.map(|reading| {
            let listed =
                |kind: &Type| *kind == reading.kind() || (kind.is_number() && reading.kind().is_number());
            if declared_text && !declared.iter().any(listed) { Reading::Text } else { reading }
        });
        if self.mixed || settled != self.reading {
            return Some(Job::new(job.place, job.request, job.hints, settled));
        }
        survey.note = survey.note.take().or(self.note);
        if job.request.discovering && matches!(settled, Some(Reading::Date(layout)) if layout.has_short_year)
        {
            survey.note = Some(format!("{field:?} has years of two digits, which are read as 1969 to 2068"));
        }
        survey.decimal = self.decimal;
        self.summary.kind = settled.map(Reading::kind);
        self.summary.values =
            (settled.is_some() && !job.has_enough_values.into_inner()).then_some(self.values);
        survey.spoilt = settled == Some(Reading::Text)
            && (job.forced.is_some() || self.untyped || job.hints.wants_dates())
            && !declared_text;
        (survey.summary, survey.reading) = (self.summary, settled.unwrap_or(Reading::Text));
        None
    }
}

fn widen<T: PartialOrd>(range: &mut Option<(T, T)>, more: Option<(T, T)>) {
    *range = match (range.take(), more) {
        (Some((min, max)), Some((low, high))) => {
            Some((if low < min { low } else { min }, if high > max { high } else { max }))
        }
        (range, more) => range.or(more),
    };
}
