//! `--margins`: the share of each tolerance that the run used.

use std::collections::HashMap;
use std::fmt::Write;

use crate::addon::{Addon, Planned};
use crate::define::margins;
use crate::judge::check::{Check, Entry};
use crate::plan::salts;
use crate::protocol::event::Place;
use crate::protocol::margin::{Allowance, Margin, Worst};
use crate::settings::sources::Sources;
use crate::support::error::Result;
use crate::support::shell::quote;

/// A tolerance that is suggested is at least this many times the worst difference.
const ROOM: f64 = 4.0;
/// From this share on, a tolerance is called tight, and below the next, wide.
const TIGHT: f64 = 0.5;
const WIDE: f64 = 0.001;

pub(super) struct Margins;

impl Margins {
    pub(super) fn load(sources: &Sources) -> Result<Margins> {
        if sources.flags.switch("margins")? {
            margins::switch_on();
        }
        Ok(Margins)
    }
}

impl Addon for Margins {
    fn check(&self, run: Planned) -> Option<Box<dyn Check>> {
        margins::is_on().then(|| Box::new(Table { run, lines: HashMap::new() }) as Box<dyn Check>)
    }
}

struct Table {
    run: Planned,
    /// With the case and the round of each.
    lines: HashMap<Place, Worst<(usize, usize)>>,
}

impl Check for Table {
    fn record(&mut self, (job_id, mut outcome): Entry) -> Vec<Entry> {
        let (case, margins) = (&self.run.cases[job_id.case], outcome.attachments.take::<Margin>());
        if case.expected().is_none() && case.test.should_panic_of(&case.id).is_none() {
            for margin in margins {
                self.lines.entry(margin.place.clone()).or_default().add(margin, (job_id.case, job_id.round));
            }
        }
        vec![(job_id, outcome)]
    }

    fn close(&mut self) -> Vec<Entry> {
        Vec::new()
    }

    fn remarks(&self) -> Vec<String> {
        let mut worst = Vec::from_iter(self.lines.values().flat_map(|worst| &worst.0));
        if worst.is_empty() {
            return vec!["--margins saw no comparison with a tolerance".to_owned()];
        }
        worst.sort_by_key(|(margin, seen)| (&margin.place.file, margin.place.line, *seen));
        worst.sort_by(|a, b| b.0.share.total_cmp(&a.0.share));
        let mut rows = vec![["used", "", "line", "tolerance", "would fit", "worst case"].map(str::to_owned)];
        rows.extend(worst.into_iter().map(|(margin, seen)| self.row(margin, *seen)));
        let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
        let [a, b, c, d, e] = [0, 1, 2, 3, 4].map(width);
        let mut text = "the share of each tolerance that was used, worst first:".to_owned();
        for [used, word, line, tolerance, fitting, case] in &rows {
            let _ =
                write!(text, "\n    {used:>a$} {word:b$}  {line:c$}  {tolerance:d$}  {fitting:e$}  {case}");
        }
        vec![text]
    }
}

impl Table {
    fn row(&self, Margin { place, allowance, share }: &Margin, (case, round): (usize, usize)) -> [String; 6] {
        let (case, settings) = (&self.run.cases[case], self.run.settings.plan.salts);
        let mut seen = case.id.to_string();
        if salts::salt_count(settings, case).is_some() {
            seen += &format!(" --salt {}", quote(&salts::salt(settings, case, round)));
        }
        let word = match *share {
            share if share > 1.0 => "fails",
            TIGHT.. => "tight",
            ..WIDE => "wide",
            _ => "",
        };
        let fitting = fitting(*allowance, *share).map_or("none".to_owned(), |fitting| fitting.to_string());
        [
            percent(*share),
            word.to_owned(),
            place.to_string(),
            shortened(*allowance).to_string(),
            fitting,
            seen,
        ]
    }
}

/// To three digits, since a multiple of `f64::EPSILON` has sixteen.
fn shortened(allowance: Allowance) -> Allowance {
    let short = |bound: f64| format!("{bound:.2e}").parse().unwrap_or(bound);
    match allowance {
        Allowance::Tolerance { abs, rel } => Allowance::Tolerance { abs: short(abs), rel: short(rel) },
        ulps => ulps,
    }
}

fn percent(share: f64) -> String {
    match 100.0 * share {
        f64::INFINITY => "-".to_owned(),
        percent @ (0.0 | 9.95..1e6) => format!("{percent:.0}%"),
        percent @ 0.995..9.95 => format!("{percent:.1}%"),
        percent @ 0.1..0.995 => format!("{percent:.2}%"),
        percent => format!("{percent:.1e}%"),
    }
}

/// Both bounds change by one factor, since it is not known which of them each element relied on.
fn fitting(allowance: Allowance, share: f64) -> Option<Allowance> {
    share.is_finite().then(|| match allowance {
        Allowance::Tolerance { abs, rel } => {
            Allowance::Tolerance { abs: round_up(abs * share * ROOM), rel: round_up(rel * share * ROOM) }
        }
        Allowance::Ulps(ulps) => Allowance::Ulps(((ulps as f64 * share).round() * ROOM) as u64),
    })
}

/// To one significant digit. What is above that only by the error of the measurement is rounded down.
fn round_up(value: f64) -> f64 {
    let text = format!("{value:.1e}");
    let parts =
        text.split_once('e').and_then(|(digits, exponent)| Some((digits.parse::<f64>().ok()?, exponent)));
    parts.and_then(|(digits, exponent)| format!("{}e{exponent}", digits.ceil()).parse().ok()).unwrap_or(value)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn a_share_keeps_two_digits() {
        let shown = [0.0, 3e-9, 0.0025, 0.0312, 0.5, 12.0, 1e9, f64::INFINITY].map(percent);
        assert_eq!(shown, ["0%", "3.0e-7%", "0.25%", "3.1%", "50%", "1200%", "1.0e11%", "-"]);
    }

    proptest! {
        #![proptest_config(test_support::seeded(256))]

        #[test]
        fn the_suggestion_fits_with_room_and_not_much_more(exponent in -200.0..200.0_f64) {
            let share = 10_f64.powf(exponent);
            let fitting = fitting(Allowance::Tolerance { abs: 1.0, rel: 0.0 }, share);
            prop_assert!(matches!(fitting, Some(Allowance::Tolerance { abs, rel: 0.0 }) if (3.8..8.0).contains(&(abs / share))), "{fitting:?}");
        }
    }
}
