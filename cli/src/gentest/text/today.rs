//! Finds dates and times in a line, and tells those of the runs from all others.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};
use std::ops::{Range, RangeInclusive};

use chrono::{DateTime, Datelike, FixedOffset, NaiveDate, TimeDelta, Timelike};
use regex::{Captures, Regex};

const NUMERIC: [&str; 16] = [
    "%Y-%m-%d", "%Y/%m/%d", "%Y.%m.%d", "%Y_%m_%d", "%Y%m%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%d-%m-%Y",
    "%m-%d-%Y", "%d/%m/%y", "%m/%d/%y", "%d.%m.%y", "%y-%m-%d", "%d-%b-%Y", "%d/%b/%Y",
];
const WORDY: [&str; 5] = ["%d %b %Y", "%b %d %Y", "%b %d, %Y", "%d %b", "%b %d"];
const WEEKDAYS: [&str; 3] = ["", "%a ", "%a, "];

/// Each field of a layout: the ways to write it, and a regex for any day's.
const FIELDS: [(&str, &[&str], &str); 6] = [
    ("%Y", &["%Y"], "[0-9]{4}"),
    ("%y", &["%y"], "[0-9]{2}"),
    ("%m", &["%m", "%-m"], "[0-9]{1,2}"),
    ("%d", &["%d", "%-d", "%e"], " ?[0-9]{1,2}"),
    ("%b", &["%b", "%B"], "[A-Za-z]{3,9}"),
    ("%a", &["%a", "%A"], "[A-Za-z]{3,9}"),
];

const ZONE_NAMES: &str = "UTC|GMT|[ECMP][SD]T|[BIJK]ST|[CEW]ES?T|A[CEW][SD]T|NZ[SD]T|MSK|HKT|SGT";

/// A date or a time in a line.
pub(super) struct Moment {
    pub(super) range: Range<usize>,
    /// Matches any other in the same layout.
    pub(super) pattern: String,
    /// Whether it fell within the runs.
    pub(super) is_now: bool,
}

/// The time during which the command ran.
pub(in crate::gentest) struct Today {
    /// Each way to write the day, in lower case, with the pattern for that layout.
    dates: HashMap<String, String>,
    /// Hour, minute and second, both local and universal.
    times: HashSet<[u32; 3]>,
    epoch: RangeInclusive<i64>,
    year: i32,
    finder: Regex,
    compact_time: Regex,
}

impl Today {
    pub(in crate::gentest) fn between(start: DateTime<FixedOffset>, end: DateTime<FixedOffset>) -> Today {
        let seconds = (0..=end.timestamp() - start.timestamp()).map(|n| start + TimeDelta::seconds(n));
        let instants: Vec<_> = seconds.flat_map(|at| [at.naive_local(), at.naive_utc()]).collect();
        let days: HashSet<NaiveDate> = instants.iter().map(|at| at.date()).collect();
        let dates: HashMap<String, String> = days.into_iter().flat_map(spellings).collect();
        let mut texts: Vec<&String> = dates.keys().collect();
        texts.sort_by_key(|text| (Reverse(text.len()), *text));
        let today = texts.into_iter().map(|text| regex::escape(text)).collect::<Vec<_>>().join("|");
        let finder = format!(
            r"(?<today>(?i-u:{today}))|(?<date>[0-9]{{4}}-[0-9]{{2}}-[0-9]{{2}})|(?<epoch>[0-9]{{10}})(?:[0-9]{{3}})*(?<part>\.[0-9]+)?|(?<h>[0-9]{{1,2}}):(?<m>[0-9]{{2}})(?::(?<s>[0-9]{{2}})(?<fraction>\.[0-9]+)?)?(?<half> ?[AaPp][Mm](?-u:\b))?(?:(?<zone> (?:{ZONE_NAMES})(?-u:\b))|(?<offset> ?[-+][01][0-9]:?[034][05]))?"
        );
        Today {
            dates,
            times: instants.iter().map(|at| [at.hour(), at.minute(), at.second()]).collect(),
            epoch: start.timestamp()..=end.timestamp(),
            year: start.year(),
            finder: Regex::new(&finder).expect("the dates are escaped"),
            compact_time: Regex::new(
                "^[T_-]?(?<h>[0-9]{2})[-_.]?(?<m>[0-9]{2})(?:[-_.]?(?<s>[0-9]{2})[0-9]*)?",
            )
            .expect("a valid regex"),
        }
    }

    pub(super) fn moments(&self, line: &str) -> Vec<Moment> {
        let is_digit =
            |at: Option<usize>| at.and_then(|at| line.as_bytes().get(at)).is_some_and(u8::is_ascii_digit);
        let (mut moments, mut at) = (Vec::new(), 0);
        while let Some(found) = self.finder.captures_at(line, at) {
            let start = found.get_match().start();
            match self.read(&found, line) {
                Some(moment) if !is_digit(start.checked_sub(1)) && !is_digit(Some(moment.range.end)) => {
                    at = moment.range.end;
                    moments.push(moment);
                }
                _ => at = start + 1,
            }
        }
        moments
    }

    fn read(&self, found: &Captures<'_>, line: &str) -> Option<Moment> {
        let mut range = found.get_match().range();
        let rest = &line[range.end..];
        let optional = |name: &str, pattern| found.name(name).map_or("", |_| pattern);
        let (pattern, is_now) = if let Some(today) = found.name("today") {
            // "Dec 21" is not today in "Dec 21, 1999".
            let year = rest.trim_start_matches([',', ' ']).split(|c: char| !c.is_ascii_digit()).next()?;
            let lacks_year = !today.as_str().contains(&self.year.to_string()) && today.as_str().contains(' ');
            if lacks_year && year.len() == 4 {
                return None;
            }
            let mut pattern = self.dates[&today.as_str().to_ascii_lowercase()].clone();
            if let Some(time) = self.compact_time.captures(rest).filter(|time| self.is_now(time)) {
                range.end += time[0].len();
                let runs = time[0].as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
                pattern.extend(runs.map(|run| match run[0] {
                    b'0'..=b'9' => format!("[0-9]{{{}}}", run.len()),
                    _ => super::escape(&String::from_utf8_lossy(run)),
                }));
            }
            (pattern, true)
        } else if found.name("date").is_some() {
            ("[0-9]{4}-[0-9]{2}-[0-9]{2}".to_owned(), false)
        } else if let Some(epoch) = found.name("epoch") {
            self.epoch.contains(&epoch.as_str().parse().ok()?).then_some(())?;
            (format!("[0-9]{{10,}}{}", optional("part", r"\.[0-9]+")), true)
        } else {
            let mut pattern = [
                "[0-9]{1,2}:[0-9]{2}",
                optional("s", ":[0-9]{2}"),
                optional("fraction", r"(\.[0-9]+)?"),
                optional("half", " ?[AaPp][Mm]"),
                optional("zone", " ([A-Z]{3,5}|[-+][0-9]{2,4})"),
                optional("offset", " ?[-+][0-9]{2}:?[0-9]{2}"),
            ]
            .concat();
            // `date` puts the year after the time.
            let year = format!(" {}", self.year);
            if rest.starts_with(&year) {
                range.end += year.len();
                pattern += " [0-9]{4}";
            }
            (pattern, self.is_now(found))
        };
        Some(Moment { range, pattern, is_now })
    }

    fn is_now(&self, time: &Captures<'_>) -> bool {
        let number = |name| time.name(name).and_then(|digits| digits.as_str().parse::<u32>().ok());
        let (Some(hour), Some(minute)) = (number("h"), number("m")) else { return false };
        let hour = time
            .name("half")
            .map_or(hour, |half| hour % 12 + 12 * u32::from(half.as_str().contains(['P', 'p'])));
        let mut seconds = number("s").map_or(0..=59, |second| second..=second);
        seconds.any(|second| self.times.contains(&[hour, minute, second]))
    }
}

fn spellings(day: NaiveDate) -> Vec<(String, String)> {
    let wordy = WEEKDAYS.iter().flat_map(|weekday| WORDY.map(|layout| format!("{weekday}{layout}")));
    let mut spellings = Vec::new();
    for layout in NUMERIC.map(str::to_owned).into_iter().chain(wordy) {
        let (mut forms, mut pattern) = (vec![layout.clone()], super::escape(&layout));
        for (field, mut ways, mut any) in FIELDS {
            if matches!(field, "%m" | "%d") && layout[1..].starts_with(['Y', 'y']) {
                (ways, any) = (&ways[..1], "[0-9]{2}");
            } else if field == "%d" && !layout.contains(" %d") {
                (ways, any) = (&ways[..2], "[0-9]{1,2}");
            }
            forms = forms.iter().flat_map(|form| ways.iter().map(|way| form.replace(field, way))).collect();
            pattern = pattern.replace(field, any);
        }
        spellings
            .extend(forms.iter().map(|form| (day.format(form).to_string().to_lowercase(), pattern.clone())));
    }
    spellings
}
