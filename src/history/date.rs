//! Dates, in UTC.

use crate::source::Finding;

/// The end of the year 9999.
const LAST_SECOND: i64 = 253_402_300_799;

/// The date that `SOURCE_DATE_EPOCH` gives, if it is set.
pub fn from_environment() -> Result<Option<String>, Finding> {
    let Some(text) = std::env::var_os("SOURCE_DATE_EPOCH").filter(|text| !text.is_empty()) else {
        return Ok(None);
    };
    match text.to_string_lossy().trim().parse() {
        Ok(seconds @ 0..=LAST_SECOND) => Ok(Some(of(seconds))),
        _ => Err(finding!(BadValue, "SOURCE_DATE_EPOCH is `{}`", text.display())
            .hint("set it to a whole number of seconds since 1970, or unset it")),
    }
}

/// For a record of something that happens now. No result may use it.
pub fn today() -> Result<String, Finding> {
    let now = std::time::UNIX_EPOCH.elapsed().map_or(0, |elapsed| elapsed.as_secs());
    Ok(from_environment()?.unwrap_or_else(|| of(now.try_into().unwrap_or(LAST_SECOND))))
}

/// YYYY-MM-DD, from seconds since 1970.
pub fn of(seconds: i64) -> String {
    let mut days = seconds.clamp(0, LAST_SECOND) / 86_400;
    let (mut year, mut month) = (1970, 1);
    loop {
        let length = match month {
            2 => 28 + i64::from(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)),
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        };
        if days < length {
            return format!("{year}-{month:02}-{:02}", days + 1);
        }
        days -= length;
        (year, month) = (year + month / 12, month % 12 + 1);
    }
}

#[cfg(test)]
mod tests {
    /// Each as GNU `date -u -d @SECONDS +%F` gives it.
    #[test]
    fn leap_days_and_year_ends() {
        for (seconds, date) in [
            (0, "1970-01-01"),
            (951_782_400, "2000-02-29"),
            (1_735_689_599, "2024-12-31"),
            (4_107_542_400, "2100-03-01"),
            (super::LAST_SECOND, "9999-12-31"),
        ] {
            assert_eq!(super::of(seconds), date);
        }
    }
}
