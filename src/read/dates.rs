//! Dates as people and spreadsheets write them.

use jiff::ToSpan;

use super::numbers::trimmed;
use crate::base::date::{self, Date};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::words::quoted;

/// How to read `01/06/2000`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
}

impl DateOrder {
    pub fn parse(text: &str) -> Result<Self, Diagnostic> {
        match text.trim().to_lowercase().as_str() {
            "dmy" | "day-first" => Ok(Self::DayFirst),
            "mdy" | "month-first" => Ok(Self::MonthFirst),
            _ => Err(Diagnostic::new(Code::BadValue, format!("{} is not an order of dates", quoted(text)))
                .help("use `dmy` or `mdy`")),
        }
    }

    /// The order that a column's dates prove, if they all agree.
    pub fn shown_by<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> Option<Self> {
        let proves = |order: Self, other: Self| {
            let mut unclear = cells.clone().filter(|cell| date::iso(cell).is_none());
            unclear.any(|cell| parse(cell, order).is_some() && parse(cell, other).is_none())
        };
        match (proves(Self::DayFirst, Self::MonthFirst), proves(Self::MonthFirst, Self::DayFirst)) {
            (true, false) => Some(Self::DayFirst),
            (false, true) => Some(Self::MonthFirst),
            _ => None,
        }
    }
}

#[inline]
pub fn read(text: &str, order: Option<DateOrder>) -> Result<Date, Diagnostic> {
    date::iso(text).map_or_else(|| read_other(text, order), Ok)
}

fn read_other(text: &str, order: Option<DateOrder>) -> Result<Date, Diagnostic> {
    let under =
        |tried: DateOrder| order.is_none_or(|order| order == tried).then(|| parse(text, tried)).flatten();
    match (under(DateOrder::DayFirst), under(DateOrder::MonthFirst)) {
        (Some(one), Some(other)) if one != other => {
            Err(Diagnostic::new(Code::Ambiguous, format!("{} can be {one} or {other}", quoted(text)))
                .help("write it as year-month-day, or give `--date-order dmy` or `--date-order mdy`"))
        }
        (Some(date), _) | (_, Some(date)) => Ok(date),
        (None, None) => {
            Err(Diagnostic::new(Code::BadDate, format!("{} is not a day of the calendar", quoted(text)))
                .help("write a day that exists, as in 2000-06-01"))
        }
    }
}

fn parse(text: &str, order: DateOrder) -> Option<Date> {
    let text = without_time(trimmed(text));
    let lower = text.to_lowercase();
    let is_filler = |word: &str| word.is_empty() || ["of", "de", "del"].contains(&word) || is_weekday(word);
    let parts: Vec<&str> =
        lower.split(|c: char| !c.is_alphanumeric()).filter(|word| !is_filler(word)).collect();
    let (year, month, day) = match parts[..] {
        [digits] if digits.len() == 8 && digits.is_ascii() => (&digits[..4], &digits[4..6], &digits[6..]),
        [days] | [days, _] if days.len() == 5 && text.parse::<f64>().is_ok() => {
            return spreadsheet_day(days.parse().ok()?);
        }
        [year, month, day]
            if year.len() == 4 && year.parse::<u16>().is_ok() && month_named(year).is_none() =>
        {
            (year, month, day)
        }
        [day, month, year] if month_named(month).is_some() => (year, month, day),
        [month, day, year] if month_named(month).is_some() => (year, month, day),
        // Dates with points are day first wherever they are used.
        [day, month, year] if order == DateOrder::DayFirst || text.contains('.') => (year, month, day),
        [month, day, year] => (year, month, day),
        _ => return None,
    };
    let year = match (year.len(), year.parse::<i16>().ok()?) {
        (4, year) => year,
        (2, year) => year + if year < 69 { 2000 } else { 1900 },
        _ => return None,
    };
    let day =
        ["st", "nd", "rd", "th", "er"].iter().find_map(|ending| day.strip_suffix(ending)).unwrap_or(day);
    Date::new(year, month_named(month).or_else(|| month.parse().ok())?, day.parse().ok()?).ok()
}

/// Spreadsheets count days from the end of 1899.
pub fn spreadsheet_day(days: i32) -> Option<Date> {
    jiff::civil::date(1899, 12, 30).checked_add((0..3_000_000).contains(&days).then(|| days.days())?).ok()
}

fn without_time(text: &str) -> &str {
    let Some(colon) = text.find(':') else { return text };
    text[..colon].trim_end_matches(|c: char| c.is_ascii_digit()).trim_end_matches(['T', ' ', ','])
}

fn is_weekday(word: &str) -> bool {
    let days = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
    word.len() >= 3 && days.iter().any(|day| day.starts_with(word))
}

/// A month's name or its first letters, in English, Spanish, French or German.
fn month_named(word: &str) -> Option<i8> {
    const MONTHS: [&str; 12] = [
        "january enero janvier januar",
        "february febrero février fevrier februar",
        "march marzo mars märz mrz",
        "april abril avril",
        "may mayo mai",
        "june junio juin juni",
        "july julio juillet juli",
        "august agosto août aout",
        "september septiembre septembre",
        "october octubre octobre oktober",
        "november noviembre novembre",
        "december diciembre décembre decembre dezember",
    ];
    let mut months = (1..)
        .zip(MONTHS)
        .filter(|(_, names)| word.len() >= 3 && names.split(' ').any(|name| name.starts_with(word)));
    months.next().filter(|_| months.next().is_none()).map(|(month, _)| month)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_each_spelling() {
        for text in [
            "2003-03-27",
            "2003-03-27T10:15:00Z",
            "2003-03-27 00:00",
            "27.3.2003",
            "27-Mar-03",
            "27 March 2003",
            "March 27th, 2003",
            "Thursday, 27 March 2003",
            "27 de marzo de 2003",
            "27/03/2003",
            "3/27/2003 1:00 PM",
            "2003/3/27",
            "20030327",
            "37707",
            "37707.5",
        ] {
            assert_eq!(read(text, None).unwrap().to_string(), "2003-03-27", "{text}");
        }
    }

    #[test]
    fn never_guesses_the_order() {
        assert_eq!(read("01/06/2000", None).unwrap_err().code, Code::Ambiguous);
        assert_eq!(read("01/06/2000", Some(DateOrder::MonthFirst)).unwrap().to_string(), "2000-01-06");
        assert_eq!(read("1.6.2000", None).unwrap().to_string(), "2000-06-01");
        assert_eq!(DateOrder::shown_by(["01/06/2000", "13/06/2000"].into_iter()), Some(DateOrder::DayFirst));
        assert_eq!(DateOrder::shown_by(["06/13/2000", "13/06/2000"].into_iter()), None);
        for text in ["2001-02-29", "2000", "2000-06", "soon", "13/13/2000"] {
            assert_eq!(read(text, None).unwrap_err().code, Code::BadDate, "{text}");
        }
    }
}
