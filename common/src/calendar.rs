//! The Gregorian calendar.

/// The year, month and day that lie this many days after 1 January 1970.
pub fn date_of(days: i64) -> (i64, u32, u32) {
    // The calendar repeats every 400 years. Years start in March here, which puts the leap day last.
    const DAYS_IN_CYCLE: i64 = 146_097;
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
}
