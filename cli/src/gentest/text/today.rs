//! Finds dates and times in a line, and tells those of the runs from all others.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap, HashSet};
use std::ops::{Range, RangeInclusive};

use chrono::{DateTime, Datelike, FixedOffset, Months, NaiveDate, TimeDelta, Timelike};
use regex::{Captures, Regex};

use super::escape::escape;

const NUMERIC: [&str; 16] = [
    "%Y-%m-%d", "%Y/%m/%d", "%Y.%m.%d", "%Y_%m_%d", "%Y%m%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%d-%m-%Y",
    "%m-%d-%Y", "%d/%m/%y", "%m/%d/%y", "%d.%m.%y", "%y-%m-%d", "%d-%b-%Y", "%d/%b/%Y",
];
const WORDY: [&str; 5] = ["%d %b %Y", "%b %d %Y", "%b %d, %Y", "%d %b", "%b %d"];
const MONTHS: [&str; 6] = ["%Y-%m", "%Y/%m", "%m/%Y", "%b %Y", "%b, %Y", "%b-%Y"];
const WEEKDAYS: [&str; 3] = ["", "%a ", "%a, "];

/// Each field of a layout: the ways to write it, and a regex for any day's.
const FIELDS: [(&str, &[&str], &str); 6] = [
    ("%Y", &["%Y"], "[0-9]{4}"),
    ("%y", &["%y"], "[0-9]{2}"),
    ("%m", &["%m", "%-m"], "[0-9]{1,2}"),
    ("%d", &["%d", "%-d", "%e"], " ?[0-9]{1,2}"),
    ("%b", &["%b", "%B"], MONTH_NAME),
    ("%a", &["%a", "%A"], DAY_NAME),
];
pub(super) const MONTH_NAME: &str = "(Jan(uary)?|Feb(ruary)?|Mar(ch)?|Apr(il)?|May|June?|July?|Aug(ust)?|Sep(t|tember)?|Oct(ober)?|Nov(ember)?|Dec(ember)?)";
pub(super) const DAY_NAME: &str =
    "(Mon(day)?|Tue(sday)?|Wed(nesday)?|Thu(rsday)?|Fri(day)?|Sat(urday)?|Sun(day)?)";

/// As likely to be ordinary numbers and words as to be the present, so they stay checked.
const DOUBTFUL: [&str; 11] =
    ["%Y", "%Y%m", "%y%m%d", "%d%m%Y", "%m%d%Y", "%H%M", "%H%M%S", "%A", "%a", "%B", "%b"];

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
#[derive(Clone)]
pub(in crate::gentest) struct Today {
    /// Each way to write the day, in lower case, with the pattern for that layout.
    dates: HashMap<String, String>,
    /// The same for the month.
    months: HashMap<String, String>,
    /// Each way to write the months before and after it.
    neighbours: Vec<String>,
    doubtful: HashSet<String>,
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
        let wordy = WEEKDAYS.iter().flat_map(|weekday| WORDY.map(|layout| format!("{weekday}{layout}")));
        let layouts: Vec<String> = NUMERIC.map(str::to_owned).into_iter().chain(wordy).collect();
        let dates: HashMap<String, String> = days.iter().flat_map(|day| spellings(*day, &layouts)).collect();
        let month = |day: NaiveDate| spellings(day, &MONTHS.map(str::to_owned));
        let months: HashMap<String, String> = days.iter().copied().flat_map(month).collect();
        let around = [start.date_naive() - Months::new(1), start.date_naive() + Months::new(1)];
        let neighbours = around.into_iter().flat_map(month).map(|(text, _)| text);
        let (today, this_month) = (any_of(&dates), any_of(&months));
        let finder = format!(
            r"(?<today>(?i-u:{today}))|(?<date>[0-9]{{4}}-[0-9]{{2}}-[0-9]{{2}})|(?<month>(?i-u:{this_month}))|(?<epoch>[0-9]{{10}})(?:[0-9]{{3}})*(?<part>\.[0-9]+)?|(?<h>[0-9]{{1,2}}):(?<m>[0-9]{{2}})(?::(?<s>[0-9]{{2}})(?<fraction>\.[0-9]+)?)?(?<half> ?[AaPp][Mm](?-u:\b))?(?:(?<zone> (?:{ZONE_NAMES})(?-u:\b))|(?<offset> ?[-+][01][0-9]:?[034][05]))?"
        );
        Today {
            dates,
            neighbours: neighbours.filter(|text| !months.contains_key(text)).collect(),
            months,
            doubtful: instants
                .iter()
                .flat_map(|at| DOUBTFUL.map(|layout| at.format(layout).to_string()))
                .collect(),
            times: instants.iter().map(|at| [at.hour(), at.minute(), at.second()]).collect(),
            epoch: start.timestamp()..=end.timestamp(),
            year: start.year(),
            finder: Regex::new(&finder).expect("the dates are escaped"),
            compact_time: Regex::new(
                "^[T_-]?(?<h>[0-9]{2})(?:[-_.]?(?<m>[0-9]{2})(?:[-_.]?(?<s>[0-9]{2})[0-9]*)?)?",
            )
            .expect("a valid regex"),
        }
    }

    /// In a text that lists months, the present one is only one of them.
    pub(in crate::gentest) fn for_text(&self, text: &str) -> Cow<'_, Today> {
        let (mut today, text) = (Cow::Borrowed(self), text.to_ascii_lowercase());
        let is_listed = |month: &String| {
            text.match_indices(month).any(|(at, _)| is_whole_month(&text, at..at + month.len()))
        };
        if self.neighbours.iter().any(is_listed) {
            today.to_mut().months.clear();
        }
        today
    }

    /// The words of `text`, outside its dates and times, that may or may not tell the present.
    pub(in crate::gentest) fn doubtful_words(&self, text: &str) -> BTreeSet<String> {
        let words = |text: &str| -> Vec<String> {
            let words =
                text.split(|c: char| !c.is_alphanumeric()).filter(|word| self.doubtful.contains(*word));
            words.map(str::to_owned).collect()
        };
        let mut found = BTreeSet::new();
        for line in text.lines().filter(|line| !words(line).is_empty()) {
            let mut rest = line.to_owned();
            self.moments(line).into_iter().rev().for_each(|moment| rest.replace_range(moment.range, " "));
            found.extend(words(&rest));
        }
        found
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
            let mut pattern = in_case_of(today.as_str(), &self.dates[&today.as_str().to_ascii_lowercase()]);
            let is_time = |time: &Captures<'_>| match time.name("m") {
                Some(_) => self.is_now(time),
                // After `-` or `_`, two digits may as well be a serial number.
                None => {
                    !time[0].starts_with(['-', '_'])
                        && !rest[time[0].len()..].starts_with(':')
                        && self.times.iter().any(|[hour, ..]| time["h"].parse() == Ok(*hour))
                }
            };
            if let Some(time) = self.compact_time.captures(rest).filter(is_time) {
                range.end += time[0].len();
                let runs = time[0].as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
                pattern.extend(runs.map(|run| match run[0] {
                    b'0'..=b'9' => format!("[0-9]{{{}}}", run.len()),
                    _ => escape(&String::from_utf8_lossy(run)),
                }));
            }
            (pattern, true)
        } else if found.name("date").is_some() {
            ("[0-9]{4}-[0-9]{2}-[0-9]{2}".to_owned(), false)
        } else if let Some(month) = found.name("month") {
            let pattern = self.months.get(&month.as_str().to_ascii_lowercase())?;
            is_whole_month(line, range.clone()).then_some(())?;
            (in_case_of(month.as_str(), pattern), true)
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

/// Whether a month and year stand alone, and are not part of some day's date or of a word.
fn is_whole_month(line: &str, range: Range<usize>) -> bool {
    let (before, after) = (&line[..range.start], &line[range.end..]);
    let is_digit = |c: char| c.is_ascii_digit();
    let day = before.trim_end_matches([' ', '-', '/', '.']).trim_end_matches("of").trim_end();
    let day = ["st", "nd", "rd", "th"].iter().find_map(|end| day.strip_suffix(end)).unwrap_or(day);
    let has_day = if line[range].starts_with(is_digit) {
        before.strip_suffix(['-', '/', '.']).is_some_and(|before| before.ends_with(is_digit))
            || after.strip_prefix(['-', '/', '.']).is_some_and(|after| after.starts_with(is_digit))
    } else {
        (1..=2).contains(&(day.len() - day.trim_end_matches(is_digit).len()))
    };
    !has_day && !before.ends_with(char::is_alphanumeric) && !after.starts_with(char::is_alphanumeric)
}

/// `pattern` with its names in capitals or small letters, if `text` has them so.
fn in_case_of(text: &str, pattern: &str) -> String {
    match (text.contains(char::is_uppercase), text.contains(char::is_lowercase)) {
        (true, false) => pattern.to_uppercase(),
        (false, true) => pattern.to_lowercase(),
        _ => pattern.to_owned(),
    }
}

/// A regex for the spellings, which tries the longest first.
fn any_of(spellings: &HashMap<String, String>) -> String {
    let mut texts: Vec<&String> = spellings.keys().collect();
    texts.sort_by_key(|text| (Reverse(text.len()), *text));
    texts.into_iter().map(|text| regex::escape(text)).collect::<Vec<_>>().join("|")
}

fn spellings(day: NaiveDate, layouts: &[String]) -> Vec<(String, String)> {
    let mut spellings = Vec::new();
    for layout in layouts {
        let (mut forms, mut pattern) = (vec![layout.clone()], escape(layout));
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
