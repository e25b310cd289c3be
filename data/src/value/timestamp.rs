//! Days and instants, and the layouts in which people write them.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;

use crate::Error;

const DAY: i64 = 86_400;

/// A day or an instant, to the nanosecond.
///
/// Timestamps are ordered by instant. A day is its midnight, and a time without an offset is taken as UTC.
///
/// ```
/// use crosscheck_data::Timestamp;
///
/// let noon: Timestamp = "2031-04-09T13:00:00+01:00".parse().unwrap();
/// assert_eq!(noon, "2031-04-09 12:00".parse().unwrap());
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Timestamp {
    seconds: i64,
    nanos: u32,
    form: Form,
}

/// How a timestamp is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Day,
    Time,
    /// With an offset from UTC, in minutes.
    Zoned(i16),
}

/// A way to write the day. A time may follow any of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Layout {
    /// `2020-01-31`, with this separator.
    YearFirst(u8),
    /// `31/01/2020`.
    DayFirst(u8),
    /// `01/31/2020`.
    MonthFirst(u8),
    /// `Jan 31 2020`, `31 January 2020`, `31-Jan-2020`.
    Named,
}

impl Layout {
    pub(crate) const ISO: Layout = Layout::YearFirst(b'-');
    pub(crate) const ALL: [Layout; 9] = [
        Layout::ISO,
        Layout::YearFirst(b'/'),
        Layout::Named,
        Layout::DayFirst(b'/'),
        Layout::MonthFirst(b'/'),
        Layout::DayFirst(b'-'),
        Layout::MonthFirst(b'-'),
        Layout::DayFirst(b'.'),
        Layout::MonthFirst(b'.'),
    ];
}

impl Timestamp {
    /// The day that is `days` after 1970-01-01.
    pub fn from_unix_days(days: i32) -> Timestamp {
        Timestamp { seconds: i64::from(days) * DAY, nanos: 0, form: Form::Day }
    }

    /// The instant that is this long after the start of 1970, shown without an offset.
    pub fn from_unix(seconds: i64, nanos: u32) -> Timestamp {
        let seconds = seconds.saturating_add(i64::from(nanos / 1_000_000_000));
        Timestamp { seconds, nanos: nanos % 1_000_000_000, form: Form::Time }
    }

    /// The same instant, shown at an offset of `minutes` from UTC.
    pub fn with_offset(self, minutes: i16) -> Timestamp {
        Timestamp { form: Form::Zoned(minutes), ..self }
    }

    /// The seconds and nanoseconds since the start of 1970.
    pub fn unix(self) -> (i64, u32) {
        (self.seconds, self.nanos)
    }

    /// The same instant, shown with its time even if it is a day.
    pub(crate) fn with_time(self) -> Timestamp {
        if self.is_day() { Timestamp { form: Form::Time, ..self } } else { self }
    }

    /// The instant and how it is shown, to tell apart timestamps that are equal.
    pub(crate) fn with_form(self) -> (Timestamp, Form) {
        (self, self.form)
    }

    /// Whether its text reads back.
    #[cfg(feature = "arrow")]
    pub(crate) fn has_four_digit_year(self) -> bool {
        (days_from_civil(0, 1, 1) * DAY..days_from_civil(10_000, 1, 1) * DAY).contains(&self.seconds)
    }

    pub(crate) fn is_day(self) -> bool {
        self.form == Form::Day
    }

    pub(crate) fn is_zoned(self) -> bool {
        matches!(self.form, Form::Zoned(_))
    }

    #[inline]
    pub(crate) fn parse(cell: &[u8], layout: Layout) -> Option<Timestamp> {
        let mut cursor = Cursor { cell, at: 0 };
        let (year, month, day) = cursor.day(layout)?;
        let leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
        let days_in_month = match month {
            2 => 28 + leap as i64,
            1..=12 => 30 + (month + month / 8) % 2,
            _ => 0,
        };
        if day < 1 || day > days_in_month {
            return None;
        }
        let seconds = days_from_civil(year, month, day) * DAY;
        if cursor.at == cell.len() {
            return Some(Timestamp { seconds, nanos: 0, form: Form::Day });
        }
        cursor.time(seconds).filter(|_| cursor.at == cell.len())
    }
}

struct Cursor<'a> {
    cell: &'a [u8],
    at: usize,
}

impl Cursor<'_> {
    #[inline(always)]
    fn eat(&mut self, byte: u8) -> bool {
        let found = self.at < self.cell.len() && self.cell[self.at] == byte;
        self.at += found as usize;
        found
    }

    #[inline(always)]
    fn digits(&mut self, fewest: usize, most: usize) -> Option<i64> {
        let (start, mut number) = (self.at, 0);
        while self.at < self.cell.len() && self.at - start < most && self.cell[self.at].is_ascii_digit() {
            number = number * 10 + (self.cell[self.at] - b'0') as i64;
            self.at += 1;
        }
        if self.at - start >= fewest { Some(number) } else { None }
    }

    #[inline(always)]
    fn digits_after(&mut self, separator: u8, fewest: usize, most: usize) -> Option<i64> {
        if self.eat(separator) { self.digits(fewest, most) } else { None }
    }

    /// The year, month and day.
    #[inline(always)]
    fn day(&mut self, layout: Layout) -> Option<(i64, i64, i64)> {
        match layout {
            Layout::YearFirst(by) => {
                Some((self.digits(4, 4)?, self.digits_after(by, 1, 2)?, self.digits_after(by, 1, 2)?))
            }
            Layout::DayFirst(by) | Layout::MonthFirst(by) => {
                let (first, second) = (self.digits(1, 2)?, self.digits_after(by, 1, 2)?);
                let year = self.digits_after(by, 4, 4)?;
                Some(if layout == Layout::DayFirst(by) {
                    (year, second, first)
                } else {
                    (year, first, second)
                })
            }
            Layout::Named => self.named_day(),
        }
    }

    fn named_day(&mut self) -> Option<(i64, i64, i64)> {
        let gap = |cursor: &mut Self| (cursor.eat(b',') | cursor.eat(b' ') || cursor.eat(b'-')).then_some(());
        let (month, day) = match self.digits(1, 2) {
            Some(day) => (gap(self).and_then(|()| self.month())?, day),
            None => (self.month()?, gap(self).and_then(|()| self.digits(1, 2))?),
        };
        Some((gap(self).and_then(|()| self.digits(4, 4))?, month, day))
    }

    fn month(&mut self) -> Option<i64> {
        const MONTHS: &str =
            "january february march april may june july august september october november december";
        let rest = &self.cell[self.at..];
        let word = &rest[..rest.iter().take_while(|byte| byte.is_ascii_alphabetic()).count()];
        self.at += word.len();
        let spelt =
            |name: &str| [name, &name[..3]].iter().any(|name| name.as_bytes().eq_ignore_ascii_case(word));
        MONTHS.split(' ').position(spelt).map(|index| index as i64 + 1)
    }

    fn time(&mut self, midnight: i64) -> Option<Timestamp> {
        if !self.eat(b' ') && !self.eat(b'T') {
            return None;
        }
        let (hour, minute) = (self.digits(1, 2)?, self.digits_after(b':', 2, 2)?);
        let (mut second, mut nanos) = (0, 0);
        if self.eat(b':') {
            second = self.digits(2, 2)?;
            if self.eat(b'.') {
                let start = self.at;
                nanos = self.digits(1, 9)? as u32 * 10_u32.pow((9 - (self.at - start)) as u32);
            }
        }
        if hour > 23 || minute > 59 || second > 59 {
            return None;
        }
        let seconds = midnight + hour * 3600 + minute * 60 + second;
        if self.at == self.cell.len() {
            return Some(Timestamp { seconds, nanos, form: Form::Time });
        }
        let offset = self.offset()?;
        Some(Timestamp { seconds: seconds - offset * 60, nanos, form: Form::Zoned(offset as i16) })
    }

    fn offset(&mut self) -> Option<i64> {
        self.eat(b' ');
        if self.eat(b'Z') {
            return Some(0);
        }
        let sign = if self.eat(b'-') { -1 } else { self.eat(b'+').then_some(1)? };
        let hours = self.digits(2, 2)?;
        let minutes = if self.eat(b':') || self.at < self.cell.len() { self.digits(2, 2)? } else { 0 };
        (hours < 24 && minutes < 60).then_some(sign * (hours * 60 + minutes))
    }
}

// The calendar repeats every 400 years, which are 146,097 days. Years start in March here, so that a leap
// day comes last.
fn days_from_civil(year: i64, month: i64, day: i64) -> i64 {
    let (year, month) = if month > 2 { (year + 400, month - 3) } else { (year + 399, month + 9) };
    year * 365 + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + day - 719_469 - 146_097
}

fn civil_from_days(days: i64) -> (i64, i64, i64) {
    let (era, day) = ((days + 719_468).div_euclid(146_097), (days + 719_468).rem_euclid(146_097));
    let year = (day - day / 1460 + day / 36_524 - day / 146_096) / 365;
    let day = day - (365 * year + year / 4 - year / 100);
    let month = (5 * day + 2) / 153;
    (era * 400 + year + i64::from(month >= 10), (month + 2) % 12 + 1, day - (153 * month + 2) / 5 + 1)
}

impl FromStr for Timestamp {
    type Err = Error;

    /// Reads `2020-01-31` or `2020/01/31`, optionally with a time after a space or `T`, a fraction and an offset.
    fn from_str(text: &str) -> Result<Timestamp, Error> {
        [Layout::ISO, Layout::YearFirst(b'/')]
            .into_iter()
            .find_map(|layout| Timestamp::parse(text.as_bytes(), layout))
            .ok_or_else(|| {
                Error::new(format!("{text:?} is not a date like 2020-01-31 or 2020-01-31 09:05:00"))
            })
    }
}

impl fmt::Display for Timestamp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let offset = if let Form::Zoned(minutes) = self.form { i64::from(minutes) } else { 0 };
        let local = self.seconds.saturating_add(offset * 60);
        let ((year, month, day), time) = (civil_from_days(local.div_euclid(DAY)), local.rem_euclid(DAY));
        write!(f, "{year:04}-{month:02}-{day:02}")?;
        if self.is_day() {
            return Ok(());
        }
        write!(f, " {:02}:{:02}:{:02}", time / 3600, time / 60 % 60, time % 60)?;
        match self.nanos {
            0 => {}
            nanos if nanos % 1000 == 0 => write!(f, ".{:06}", nanos / 1000)?,
            nanos => write!(f, ".{nanos:09}")?,
        }
        if self.is_zoned() {
            let sign = if offset < 0 { '-' } else { '+' };
            write!(f, "{sign}{:02}:{:02}", offset.abs() / 60, offset.abs() % 60)?;
        }
        Ok(())
    }
}

impl Ord for Timestamp {
    #[inline]
    fn cmp(&self, other: &Timestamp) -> Ordering {
        self.unix().cmp(&other.unix())
    }
}

impl PartialOrd for Timestamp {
    #[inline]
    fn partial_cmp(&self, other: &Timestamp) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Timestamp {
    fn eq(&self, other: &Timestamp) -> bool {
        self.unix() == other.unix()
    }
}

impl Eq for Timestamp {}

impl Hash for Timestamp {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.unix().hash(state);
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn readings(text: &str) -> Vec<String> {
        let readings = Layout::ALL.iter().filter_map(|layout| Timestamp::parse(text.as_bytes(), *layout));
        readings.map(|date| date.to_string()).collect()
    }

    #[test]
    fn each_spelling_of_a_day_is_that_day() {
        for text in
            ["2020/01/31", "31.01.2020", "1/31/2020", "Jan 31 2020", "January 31, 2020", "31-JAN-2020"]
        {
            assert_eq!(readings(text), ["2020-01-31"], "{text}");
        }
        assert_eq!(readings("01/02/2020"), ["2020-02-01", "2020-01-02"]);
        assert_eq!("2001-09-09T01:46:40Z".parse::<Timestamp>().unwrap().unix(), (1_000_000_000, 0));
    }

    #[test]
    fn impossible_dates_are_not_dates() {
        for text in ["2021-02-29", "1900-02-29", "2020-09-31", "2020-13-01", "2020-01-01 24:00", "09:05", ""]
        {
            assert_eq!(readings(text), [""; 0], "{text}");
        }
    }

    proptest! {
        #![proptest_config(test_support::seeded(1000))]

        #[test]
        fn a_timestamp_reads_back(seconds in -62e9 as i64..253e9 as i64, nanos in 0..1e9 as u32, offset in -900_i16..900) {
            let date = Timestamp::from_unix(seconds, nanos).with_offset(offset);
            prop_assert_eq!(date.to_string().parse::<Timestamp>().unwrap(), date);
        }
    }
}
