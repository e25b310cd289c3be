//! The Gregorian calendar.

// The calendar repeats every 400 years. Years start in March here, which puts the leap day last.
const DAYS_IN_CYCLE: i64 = 146_097;

/// The days from 1 January 1970 to a date in the year 0 or later.
#[inline]
pub fn days_to(year: i64, month: i64, day: i64) -> i64 {
    // One more cycle keeps the year positive, so that each division rounds down.
    let (year, month) = if month > 2 { (year + 400, month - 3) } else { (year + 399, month + 9) };
    year * 365 + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + day - 719_469 - DAYS_IN_CYCLE
}

/// The length of a month from 1 to 12, and 0 for any other.
#[inline]
pub fn days_in_month(year: i64, month: i64) -> i64 {
    match month {
        2 => 28 + (year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)) as i64,
        1..=12 => 30 + (month + month / 8) % 2,
        _ => 0,
    }
}

/// The year, month and day that lie this many days after 1 January 1970.
pub fn date_of(days: i64) -> (i64, u32, u32) {
    let days = days + 719_468;
    let (cycle, day_of_cycle) = (days.div_euclid(DAYS_IN_CYCLE), days.rem_euclid(DAYS_IN_CYCLE));
    let year = (day_of_cycle - day_of_cycle / 1460 + day_of_cycle / 36_524 - day_of_cycle / 146_096) / 365;
    let day_of_year = day_of_cycle - (365 * year + year / 4 - year / 100);
    let from_march = (5 * day_of_year + 2) / 153;
    let (month, day) = ((from_march + 2) % 12 + 1, day_of_year - (153 * from_march + 2) / 5 + 1);
    (400 * cycle + year + i64::from(month <= 2), month as u32, day as u32)
}

#[cfg(test)]
mod tests {
    #[test]
    fn leap_days_fall_where_they_should() {
        let dates = [0, -1, 11_016, 11_017, 47_541].map(super::date_of);
        assert_eq!(dates, [(1970, 1, 1), (1969, 12, 31), (2000, 2, 29), (2000, 3, 1), (2100, 3, 1)]);
    }

    #[test]
    fn each_day_of_a_cycle_is_counted_back() {
        for days in -719_528..-719_528 + super::DAYS_IN_CYCLE {
            let (year, month, day) = super::date_of(days);
            assert_eq!(super::days_to(year, month.into(), day.into()), days);
            let is_last = i64::from(day) == super::days_in_month(year, month.into());
            assert_eq!(is_last, super::date_of(days + 1).2 == 1);
        }
    }
}
