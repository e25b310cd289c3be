//! Days and instants.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;

use crosscheck_common::calendar;

use super::layout::{Layout, Time, Written};
use crate::error::Error;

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
    #[allow(dead_code, reason = "only Arrow and the databases give other years")]
    pub(crate) fn has_four_digit_year(self) -> bool {
        (calendar::days_to(0, 1, 1) * DAY..calendar::days_to(10_000, 1, 1) * DAY).contains(&self.seconds)
    }

    pub(crate) fn is_day(self) -> bool {
        self.form == Form::Day
    }

    pub(crate) fn is_zoned(self) -> bool {
        matches!(self.form, Form::Zoned(_))
    }

    #[inline]
    pub(crate) fn parse(cell: &[u8], layout: Layout) -> Option<Timestamp> {
        let Written { day: (year, month, day), time } = layout.read(cell)?;
        let midnight = calendar::days_to(year, month, day) * DAY;
        let Some(Time { seconds, nanos, offset }) = time else {
            return Some(Timestamp { seconds: midnight, nanos: 0, form: Form::Day });
        };
        let seconds = midnight + seconds - i64::from(offset.unwrap_or(0)) * 60;
        Some(Timestamp { seconds, nanos, form: offset.map_or(Form::Time, Form::Zoned) })
    }
}

impl FromStr for Timestamp {
    type Err = Error;

    /// Reads `2020-01-31` or `2020/01/31`, optionally with a time after a space or `T`, a fraction and an offset.
    fn from_str(text: &str) -> Result<Timestamp, Error> {
        [Layout::ISO, Layout::SLASHES]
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
        let ((year, month, day), time) = (calendar::date_of(local.div_euclid(DAY)), local.rem_euclid(DAY));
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
        let readings = Layout::all(true).filter_map(|layout| Timestamp::parse(text.as_bytes(), layout));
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
    fn common_layouts_are_read_unless_only_the_plain_ones_are_asked_for() {
        for (text, expected) in [
            ("1/20/2024 3:04 PM", "2024-01-20 15:04:00"),
            ("1/20/2024, 12:04:05\u{202f}am", "2024-01-20 00:04:05"),
            ("2024-01-20 12:00pm", "2024-01-20 12:00:00"),
            ("20240131T0930", "2024-01-31 09:30:00"),
            ("20240131T093005.5+0100", "2024-01-31 09:30:05.500000+01:00"),
            ("2024.01.31", "2024-01-31"),
            ("31/1/68", "2068-01-31"),
            ("31.01.69", "1969-01-31"),
            ("31JAN2024", "2024-01-31"),
            ("31-Jan-24", "2024-01-31"),
            ("Sept. 3rd, 2024", "2024-09-03"),
            ("Wed, 31 Jan 2024 09:30:00 GMT", "2024-01-31 09:30:00+00:00"),
            ("2024-01-31 09:30:00 UTC", "2024-01-31 09:30:00+00:00"),
        ] {
            assert_eq!(readings(text), [expected], "{text}");
            assert!(
                Layout::all(false).all(|layout| Timestamp::parse(text.as_bytes(), layout).is_none()),
                "{text}"
            );
        }
        assert_eq!(readings("24-01-31"), ["2031-01-24", "2024-01-31"]);
        for text in ["20240131", "1.2.10", "1/2/2024 13:04 PM", "1/2/2024 0:04 AM", "20240131T9", "1/2/202"] {
            assert_eq!(readings(text), [""; 0], "{text}");
        }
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
