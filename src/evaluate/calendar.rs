//! The functions of dates.

use jiff::Span;

use crate::base::date::Date;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::Number;

/// Negative if `to` is the earlier.
pub fn days(from: Date, to: Date) -> i64 {
    (to - from).get_days().into()
}

/// A day that the month lacks becomes its last: a month after 31 January is the end of February.
pub fn add_months(day: Date, months: &Number) -> Result<Date, Diagnostic> {
    let moved = months.to_i64().and_then(|months| day.checked_add(Span::new().try_months(months).ok()?).ok());
    moved.filter(|day| day.year() > 0).ok_or_else(|| {
        Diagnostic::new(Code::Arithmetic, format!("{day} and {months} months give no day of the calendar"))
            .help("the months must be a whole number")
    })
}

/// The years that are complete on `to`. One that began on 29 February is complete on the 28th, as for `add_months`.
pub fn whole_years(from: Date, to: Date) -> i64 {
    if to < from {
        return -whole_years(to, from);
    }
    let anniversary = (
        from.month(),
        if from.month() == to.month() { from.day().min(to.days_in_month()) } else { from.day() },
    );
    i64::from(to.year() - from.year()) - i64::from((to.month(), to.day()) < anniversary)
}
