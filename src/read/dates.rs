//! Dates as people and spreadsheets write them.

use std::fmt;

use jiff::ToSpan;

use super::numbers::trimmed;
use crate::base::date::{self, Date};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::words::quoted;

/// How to read `01/06/2000`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
pub enum DateOrder {
    #[serde(rename = "dmy")]
    DayFirst,
    #[serde(rename = "mdy")]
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

    /// The order in a pattern that a header gives, as in `Date (dd/mm/yyyy)`.
    pub fn spelt_in(header: &str) -> Option<Self> {
        let letters = pattern_letters(header);
        let has = |patterns: &[&str]| patterns.iter().any(|pattern| letters.contains(pattern));
        if has(&["ddmmyy", "ttmmjj", "jjmmaa", "ddmmaa"]) {
            Some(Self::DayFirst)
        } else {
            has(&["mmddyy"]).then_some(Self::MonthFirst)
        }
    }
}

impl fmt::Display for DateOrder {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(if *self == Self::DayFirst { "day first" } else { "month first" })
    }
}

fn pattern_letters(header: &str) -> String {
    header.to_lowercase().chars().filter(|c| !"/-. ".contains(*c)).collect()
}

/// Whether a header gives a pattern such as `yy.mm.dd`.
pub fn spells_year_first(header: &str) -> bool {
    let letters = pattern_letters(header);
    ["yymmdd", "jjmmtt", "aammjj", "aammdd"].iter().any(|pattern| letters.contains(pattern))
}

/// A bare year, as its last day.
#[inline]
pub fn year_end(text: &str) -> Option<Date> {
    let text = trimmed(text);
    let is_year = text.len() == 4 && text.bytes().all(|byte| byte.is_ascii_digit());
    Date::new(is_year.then(|| text.parse().ok())??, 12, 31).ok()
}

/// Reads a date whose year comes first, and may have two digits.
pub fn read_year_first(text: &str) -> Result<Date, Diagnostic> {
    let bare = without_time(trimmed(text));
    let day = match bare.split(['.', '/', '-']).collect::<Vec<_>>()[..] {
        [year, month, day] if year.len() == 2 => parse(&format!("{day} {month} {year}"), DateOrder::DayFirst),
        [digits] if digits.len() == 6 && digits.is_ascii() => {
            return read_year_first(&[&digits[..2], &digits[2..4], &digits[4..]].join("-"));
        }
        _ => return Readings::of(text).only(),
    };
    day.ok_or_else(|| Readings::of(text).no_day(None))
}

pub fn read(text: &str, order: Option<DateOrder>) -> Result<Date, Diagnostic> {
    date::iso(text).map_or_else(|| Readings::of(text).choose(order), Ok)
}

/// The day that a text means in each order.
pub struct Readings<'t> {
    text: &'t str,
    day_first: Option<Date>,
    month_first: Option<Date>,
}

impl<'t> Readings<'t> {
    pub fn of(text: &'t str) -> Self {
        let bare = without_time(trimmed(text));
        Self {
            text,
            day_first: parse(bare, DateOrder::DayFirst),
            month_first: parse(bare, DateOrder::MonthFirst),
        }
    }

    pub fn is_date(&self) -> bool {
        self.day_first.or(self.month_first).is_some()
    }

    pub fn turns_on_order(&self) -> bool {
        self.day_first != self.month_first
    }

    pub fn has_points(&self) -> bool {
        without_time(self.text).contains('.')
    }

    /// The order in which alone it is a day.
    pub fn proves(&self) -> Option<DateOrder> {
        match (self.day_first, self.month_first) {
            (Some(_), None) => Some(DateOrder::DayFirst),
            (None, Some(_)) => Some(DateOrder::MonthFirst),
            _ => None,
        }
    }

    /// The day in this order. With none given, a date with points has the day first, as nearly all who write so mean it.
    pub fn choose(&self, order: Option<DateOrder>) -> Result<Date, Diagnostic> {
        let with_points = self.day_first.filter(|_| self.has_points());
        let chosen = match order {
            Some(DateOrder::DayFirst) => self.day_first,
            Some(DateOrder::MonthFirst) => self.month_first.or(with_points),
            None => return with_points.map_or_else(|| self.only(), Ok),
        };
        chosen.ok_or_else(|| self.no_day(order.filter(|_| self.is_date())))
    }

    /// The day, if the order makes no difference.
    pub fn only(&self) -> Result<Date, Diagnostic> {
        match (self.day_first, self.month_first) {
            (Some(one), Some(other)) if one != other => Err(Diagnostic::new(
                Code::Ambiguous,
                format!("{} can be {one} or {other}", quoted(self.text)),
            )
            .help("write it as year-month-day, or give `--date-order dmy` or `--date-order mdy`")),
            (Some(date), _) | (_, Some(date)) => Ok(date),
            (None, None) => Err(self.no_day(None)),
        }
    }

    fn no_day(&self, order: Option<DateOrder>) -> Diagnostic {
        let with = order.map(|order| format!(", with the {order}")).unwrap_or_default();
        Diagnostic::new(Code::BadDate, format!("{} is not a day of the calendar{with}", quoted(self.text)))
            .help("write a day that exists, as in 2000-06-01")
    }
}

fn parse(text: &str, order: DateOrder) -> Option<Date> {
    if let Some(day) = day_number(text, 0) {
        return Some(day);
    }
    let lower = text.to_lowercase();
    let is_filler = |word: &str| word.is_empty() || ["of", "de", "del"].contains(&word) || is_weekday(word);
    let parts: Vec<&str> =
        lower.split(|c: char| !c.is_alphanumeric()).filter(|word| !is_filler(word)).collect();
    let (year, month, day) = match parts[..] {
        [digits] if digits.len() == 8 && digits.is_ascii() => (&digits[..4], &digits[4..6], &digits[6..]),
        [year, month, day]
            if year.len() == 4 && year.parse::<u16>().is_ok() && month_named(year).is_none() =>
        {
            (year, month, day)
        }
        [day, month, year] if month_named(month).is_some() => (year, month, day),
        [month, day, year] if month_named(month).is_some() => (year, month, day),
        [day, month, year] if order == DateOrder::DayFirst => (year, month, day),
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

/// Spreadsheets count days from here, unless they say otherwise.
const END_OF_1899: Date = jiff::civil::date(1899, 12, 30);

/// A spreadsheet's day number of five digits, counted from so many days after the usual start.
pub fn day_number(text: &str, epoch: i32) -> Option<Date> {
    let (days, time) = text.split_once('.').unwrap_or((text, ""));
    if days.len() != 5 || !days.bytes().chain(time.bytes()).all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    END_OF_1899.checked_add((days.parse::<i32>().ok()? + epoch).days()).ok()
}

#[cfg(feature = "spreadsheets")]
pub fn days_since_1899(day: Date) -> i32 {
    (day - END_OF_1899).get_days()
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
        assert_eq!(read("1.6.2000", Some(DateOrder::MonthFirst)).unwrap().to_string(), "2000-01-06");
        assert_eq!(read("27.3.2003", Some(DateOrder::MonthFirst)).unwrap().to_string(), "2003-03-27");
        for text in ["2001-02-29", "2000", "2000-06", "soon", "13/13/2000"] {
            assert_eq!(read(text, None).unwrap_err().code, Code::BadDate, "{text}");
        }
    }
}
