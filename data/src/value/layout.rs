//! The layouts in which people write days and times.

use crosscheck_common::calendar;

/// A way to write the day. A time may follow any of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Layout {
    pub(crate) order: Order,
    /// Whether the year has two digits. As in POSIX, they stand for 1969 to 2068.
    pub(crate) has_short_year: bool,
    /// Whether it allows what is written for people: `3:04 PM`, `UTC`, `Wed, 3rd Sept.`.
    is_loose: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Order {
    /// `2020-01-31`, with this separator.
    YearFirst(u8),
    /// `31/01/2020`.
    DayFirst(u8),
    /// `01/31/2020`.
    MonthFirst(u8),
    /// `Jan 31 2020`, `31 January 2020`, `31-Jan-2020`.
    Named,
    /// `20200131T0930`. Without its time it would be a number.
    Compact,
}

/// Which comes first in dates like `01/02/2020`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DateOrder {
    /// The 1st of February.
    DayFirst,
    /// January the 2nd.
    MonthFirst,
}

/// The parts of a timestamp, each within its range.
pub(super) struct Written {
    /// The year, month and day.
    pub(super) day: (i64, i64, i64),
    pub(super) time: Option<Time>,
}

pub(super) struct Time {
    /// Since midnight.
    pub(super) seconds: i64,
    pub(super) nanos: u32,
    /// From UTC, in minutes.
    pub(super) offset: Option<i16>,
}

const PLAIN: [Order; 9] = [
    Order::YearFirst(b'-'),
    Order::YearFirst(b'/'),
    Order::Named,
    Order::DayFirst(b'/'),
    Order::MonthFirst(b'/'),
    Order::DayFirst(b'-'),
    Order::MonthFirst(b'-'),
    Order::DayFirst(b'.'),
    Order::MonthFirst(b'.'),
];

impl Layout {
    pub(crate) const ISO: Layout = Layout { order: PLAIN[0], has_short_year: false, is_loose: false };
    pub(crate) const SLASHES: Layout = Layout { order: PLAIN[1], ..Layout::ISO };

    /// The plain layouts, or with `is_loose` all that are known.
    pub(crate) fn all(is_loose: bool) -> impl Iterator<Item = Layout> {
        let rare = [Order::YearFirst(b'.'), Order::Compact].map(|order| (order, false));
        let short = PLAIN[2..].iter().chain(&PLAIN[..1]).map(|order| (*order, true));
        let more = rare.into_iter().chain(short).filter(move |_| is_loose);
        let all = PLAIN.map(|order| (order, false)).into_iter().chain(more);
        all.map(move |(order, has_short_year)| Layout { order, has_short_year, is_loose })
    }

    /// Which of day and month comes first, if the layout leaves a doubt.
    pub(crate) fn date_order(self) -> Option<DateOrder> {
        match self.order {
            Order::DayFirst(_) => Some(DateOrder::DayFirst),
            Order::MonthFirst(_) => Some(DateOrder::MonthFirst),
            _ => None,
        }
    }

    #[inline]
    pub(super) fn read(self, cell: &[u8]) -> Option<Written> {
        let mut cursor = Cursor { cell, at: 0, layout: self };
        let day = cursor.day()?;
        if cursor.at == cell.len() {
            return (self.order != Order::Compact).then_some(Written { day, time: None });
        }
        let time = cursor.time().filter(|_| cursor.at == cell.len())?;
        Some(Written { day, time: Some(time) })
    }

    /// Whether `cell` is a day and then a space, whatever follows.
    pub(crate) fn starts(self, cell: &[u8]) -> bool {
        let mut cursor = Cursor { cell, at: 0, layout: self };
        self.order != Order::Compact && cursor.day().is_some() && (cursor.eat(b' ') || cursor.eat(b'T'))
    }
}

struct Cursor<'a> {
    cell: &'a [u8],
    at: usize,
    layout: Layout,
}

impl Cursor<'_> {
    #[inline(always)]
    fn eat(&mut self, byte: u8) -> bool {
        let found = self.at < self.cell.len() && self.cell[self.at] == byte;
        self.at += found as usize;
        found
    }

    /// Passes the first of `words` that comes next, in any letter case, if the layout is loose.
    fn eat_loose(&mut self, words: &[&str]) -> Option<usize> {
        let rest = self.layout.is_loose.then(|| &self.cell[self.at..])?;
        let is_next = |word: &&str| {
            rest.get(..word.len()).is_some_and(|next| next.eq_ignore_ascii_case(word.as_bytes()))
        };
        words.iter().position(is_next).inspect(|place| self.at += words[*place].len())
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

    #[inline(always)]
    fn year(&mut self) -> Option<i64> {
        if self.layout.has_short_year {
            self.digits(2, 2).map(|year| year + if year < 69 { 2000 } else { 1900 })
        } else {
            self.digits(4, 4)
        }
    }

    /// The year, month and day.
    #[inline(always)]
    fn day(&mut self) -> Option<(i64, i64, i64)> {
        let (year, month, day) = match self.layout.order {
            Order::YearFirst(by) => {
                (self.year()?, self.digits_after(by, 1, 2)?, self.digits_after(by, 1, 2)?)
            }
            order @ (Order::DayFirst(by) | Order::MonthFirst(by)) => {
                // `1.2.10` is a version, and `1-2-10` a code.
                let fewest = 1 + (self.layout.has_short_year && by != b'/') as usize;
                let (first, second) = (self.digits(fewest, 2)?, self.digits_after(by, fewest, 2)?);
                let year = if self.eat(by) { self.year()? } else { return None };
                if order == Order::DayFirst(by) { (year, second, first) } else { (year, first, second) }
            }
            Order::Named => self.named_day()?,
            Order::Compact => (self.year()?, self.digits(2, 2)?, self.digits(2, 2)?),
        };
        if day >= 1 && day <= calendar::days_in_month(year, month) { Some((year, month, day)) } else { None }
    }

    fn named_day(&mut self) -> Option<(i64, i64, i64)> {
        const WEEKDAYS: &str = "monday tuesday wednesday thursday friday saturday sunday";
        const MONTHS: &str =
            "january february march april may june july august september october november december";
        let gap = |cursor: &mut Self| (cursor.eat(b',') | cursor.eat(b' ') || cursor.eat(b'-')).then_some(());
        let number = |cursor: &mut Self| {
            cursor.digits(1, 2).inspect(|_| _ = cursor.eat_loose(&["st", "nd", "rd", "th"]))
        };
        if self.layout.is_loose && self.name(WEEKDAYS).is_some() {
            gap(self)?;
        }
        let (month, day) = match number(self) {
            // `31JAN2020`, as SAS and Stata write it.
            Some(day)
                if self.layout.is_loose && self.cell.get(self.at).is_some_and(u8::is_ascii_alphabetic) =>
            {
                let month = self.name(MONTHS)?;
                return Some((self.year()?, month, day));
            }
            Some(day) => (gap(self).and_then(|()| self.name(MONTHS))?, day),
            None => (self.name(MONTHS)?, gap(self).and_then(|()| number(self))?),
        };
        Some((gap(self).and_then(|()| self.year())?, month, day))
    }

    /// The place, from 1, of the next word among `names`. It may be cut to three letters.
    fn name(&mut self, names: &str) -> Option<i64> {
        let rest = &self.cell[self.at..];
        let word = &rest[..rest.iter().take_while(|byte| byte.is_ascii_alphabetic()).count()];
        let spelt = |name: &str| {
            let is_cut_well =
                word.len() == 3 || word.len() == name.len() || (self.layout.is_loose && word.len() == 4);
            is_cut_well
                && name.as_bytes().get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
        };
        let place = names.split(' ').position(spelt)?;
        self.at += word.len();
        self.eat_loose(&["."]);
        Some(place as i64 + 1)
    }

    fn time(&mut self) -> Option<Time> {
        let is_compact = self.layout.order == Order::Compact;
        if !self.eat(b'T') && (is_compact || !(self.eat(b' ') || self.eat_loose(&[", "]).is_some())) {
            return None;
        }
        let (mut hour, minute) = match is_compact {
            true => (self.digits(2, 2)?, self.digits(2, 2)?),
            false => (self.digits(1, 2)?, self.digits_after(b':', 2, 2)?),
        };
        let (mut second, mut nanos, mut offset) = (0, 0, None);
        if if is_compact { self.cell.get(self.at).is_some_and(u8::is_ascii_digit) } else { self.eat(b':') } {
            second = self.digits(2, 2)?;
            if self.eat(b'.') {
                let start = self.at;
                nanos = self.digits(1, 9)? as u32 * 10_u32.pow((9 - (self.at - start)) as u32);
            }
        }
        if self.at < self.cell.len()
            && let Some(half) = self.eat_loose(&[" am", " pm", "am", "pm", "\u{202f}am", "\u{202f}pm"])
        {
            hour = (1..=12).contains(&hour).then_some(hour % 12 + 12 * (half as i64 % 2))?;
        }
        if self.at < self.cell.len() {
            offset = Some(self.offset()?);
        }
        (hour < 24 && minute < 60 && second < 60).then_some(Time {
            seconds: hour * 3600 + minute * 60 + second,
            nanos,
            offset,
        })
    }

    fn offset(&mut self) -> Option<i16> {
        self.eat(b' ');
        if self.eat(b'Z') || self.eat_loose(&["utc", "gmt"]).is_some() {
            return Some(0);
        }
        let sign = if self.eat(b'-') { -1 } else { self.eat(b'+').then_some(1)? };
        let hours = self.digits(2, 2)?;
        let minutes = if self.eat(b':') || self.at < self.cell.len() { self.digits(2, 2)? } else { 0 };
        (hours < 24 && minutes < 60).then_some((sign * (hours * 60 + minutes)) as i16)
    }
}
