//! The keys of a case that a row can give besides its inputs, and what one row makes of them.

use super::feeds::Feed;
use super::plan::Plan;
use crate::base::date::{self, Date};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::value::Value;
use crate::base::words::{folded, quoted};
use crate::evaluate::circumstances::Circumstances;
use crate::evaluate::request;
use crate::read::dates::{self, DateOrder};
use crate::read::table::{Drift, Oddity, Role, Row, Wanted};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    Date,
    Fuel,
    Purpose,
    Under,
    Reading,
    DateOrder,
    Procedure,
    AsKnownOn,
}

impl Setting {
    pub const ALL: [Self; 8] = [
        Self::Date,
        Self::Fuel,
        Self::Purpose,
        Self::Under,
        Self::Reading,
        Self::DateOrder,
        Self::Procedure,
        Self::AsKnownOn,
    ];

    /// Its key in a case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Date => "date",
            Self::Fuel => "fuel",
            Self::Purpose => "purpose",
            Self::Under => "under",
            Self::Reading => "reading",
            Self::DateOrder => "date_order",
            Self::Procedure => "procedure",
            Self::AsKnownOn => "as_known_on",
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Date => "The date of the case",
            Self::Fuel => "The fuel of the case",
            Self::Purpose => "The purpose of the case",
            Self::Under => "The version to apply, whatever the date",
            Self::Reading => "The reading of suspected misprints",
            Self::DateOrder => "The order of day and month in the date",
            Self::Procedure => "The procedure that the row is meant for",
            Self::AsKnownOn => "The day of knowledge that the row is meant for",
        }
    }

    /// `takes_year` is whether the act works by calendar year.
    pub fn wanted(self, takes_year: bool) -> Wanted {
        let (role, other) = match self {
            Self::Date => (Role::Date, Some(if takes_year { "year" } else { "testdate" })),
            Self::Fuel => (Role::Word, Some("fueltype")),
            _ => (Role::Word, None),
        };
        let spellings = [self.name()].into_iter().chain(other).map(folded).collect();
        Wanted {
            is_optional: !matches!(self, Self::Date | Self::Fuel),
            ..Wanted::new(self.name(), spellings, role)
        }
    }
}

/// What a row asks of the rules.
#[derive(Clone, Copy)]
pub struct Asked {
    /// A position in the plan's fuels.
    pub fuel: usize,
    pub circumstances: Circumstances,
    /// The version that the row pins, as a position in the line.
    pub under: Option<usize>,
    pub may_be_total: bool,
}

/// The part of that which most tables give alone.
#[derive(Clone, Copy)]
pub struct Opening {
    pub date: Option<Date>,
    pub fuel: usize,
    pub may_be_total: bool,
}

/// Reads the settings of one row after another.
pub struct SettingsReader<'p> {
    plan: &'p Plan<'p>,
    date: Option<&'p Feed>,
    fuel: Option<&'p Feed>,
    date_order: Option<&'p Feed>,
    /// The date of all rows, once it is read.
    shared_date: Option<Date>,
    /// Whether a bare year is a date.
    takes_year: bool,
    /// The others that have a column or a value.
    rare: Vec<(Setting, &'p Feed)>,
    /// Fuels as this file spells them.
    spellings: Vec<(Spelling, usize)>,
    /// The last row's inputs that are dates, each with its feed.
    pub days: Vec<(usize, Value)>,
}

impl<'p> SettingsReader<'p> {
    pub fn new(plan: &'p Plan<'p>) -> Self {
        let is_pinned = plan.sides[0].pinned.is_some();
        let rare =
            [Setting::Purpose, Setting::Under, Setting::Reading, Setting::Procedure, Setting::AsKnownOn];
        let rare = rare.into_iter().filter(|setting| *setting != Setting::Under || !is_pinned);
        Self {
            plan,
            date: plan.fed(Setting::Date),
            fuel: plan.fed(Setting::Fuel),
            date_order: plan.fed(Setting::DateOrder),
            shared_date: None,
            takes_year: plan.request.line.by_calendar_year(),
            rare: rare.filter_map(|setting| Some((setting, plan.fed(setting)?))).collect(),
            spellings: Vec::new(),
            days: Vec::new(),
        }
    }

    /// Whether a row can say more than its opening.
    pub fn reads_more(&self) -> bool {
        let varies = |(_, feed): &(Setting, &Feed)| feed.column.is_some();
        !self.plan.date_inputs.is_empty() || self.rare.iter().any(varies)
    }

    /// Rows must come in their order, each with the drift that those above it left.
    pub fn read(&mut self, row: &Row<'_>, drift: &mut Drift) -> Result<Asked, Diagnostic> {
        let opening = self.open(row, drift)?;
        self.complete(opening, row, drift)
    }

    /// The same for a row that is known to be a case.
    pub fn read_sound(&mut self, row: &Row<'_>, drift: &mut Drift) -> Result<Asked, Diagnostic> {
        let opening = self.open_sound(row, drift, false)?;
        self.complete(opening, row, drift)
    }

    /// The first half of `read`.
    #[inline(always)]
    pub fn open(&mut self, row: &Row<'_>, drift: &mut Drift) -> Result<Opening, Diagnostic> {
        let may_be_total = match self.plan.inspector.inspect(row, drift) {
            None => false,
            Some(Oddity::PerhapsTotal(_)) => true,
            Some(Oddity::Unsound(fault) | Oddity::Aside(fault)) => return Err(fault),
        };
        self.open_sound(row, drift, may_be_total)
    }

    #[inline(always)]
    fn open_sound(
        &mut self,
        row: &Row<'_>,
        drift: &mut Drift,
        may_be_total: bool,
    ) -> Result<Opening, Diagnostic> {
        // The date is read even if the fuel is unknown, since it may show that the order has changed.
        let (date, fuel) = (self.date(row, drift), self.fuel(row));
        Ok(Opening { fuel: fuel?, date: date?, may_be_total })
    }

    /// The second half.
    pub fn complete(
        &mut self,
        opening: Opening,
        row: &Row<'_>,
        drift: &mut Drift,
    ) -> Result<Asked, Diagnostic> {
        let Opening { date, fuel, may_be_total } = opening;
        let circumstances = Circumstances { date, ..self.plan.request.circumstances };
        let mut asked = Asked { fuel, circumstances, under: None, may_be_total };
        if !self.plan.date_inputs.is_empty() {
            self.read_days(row, drift)?;
        }
        for (setting, feed) in &self.rare {
            if let Some(text) = feed.text(row, None) {
                self.take(*setting, text, &mut asked)?;
            }
        }
        Ok(asked)
    }

    #[inline(always)]
    fn order(&self, row: &Row<'_>) -> Result<Option<DateOrder>, Diagnostic> {
        self.date_order.and_then(|feed| feed.text(row, None)).map(DateOrder::parse).transpose()
    }

    fn read_days(&mut self, row: &Row<'_>, drift: &mut Drift) -> Result<(), Diagnostic> {
        self.days.clear();
        for (index, column) in &self.plan.date_inputs {
            let feed = &self.plan.feeds[*index];
            let Some(cell) = feed.cell(row) else { continue };
            let day = column
                .read(cell, self.order(row)?, row.line, drift)
                .map_err(|fault| fault.prefixed(&quoted(&feed.name)).field(&feed.name))?;
            self.days.push((*index, Value::Date(day)));
        }
        Ok(())
    }

    #[inline(always)]
    fn date(&mut self, row: &Row<'_>, drift: &mut Drift) -> Result<Option<Date>, Diagnostic> {
        let Some(feed) = self.date else { return Ok(None) };
        if self.date_order.is_some_and(|order| order.column.is_some()) {
            return self.date_of(feed, row, drift);
        }
        match (feed.column, self.shared_date) {
            (Some(column), _)
                if self.date_order.is_none()
                    && let Some(day) = date::iso(row.cell(column).text) =>
            {
                Ok(Some(day))
            }
            (Some(_), _) => self.date_of(feed, row, drift),
            (None, Some(day)) => Ok(Some(day)),
            (None, None) => self.date_of(feed, row, drift).inspect(|day| self.shared_date = *day),
        }
    }

    #[inline(never)]
    fn date_of(&self, feed: &Feed, row: &Row<'_>, drift: &mut Drift) -> Result<Option<Date>, Diagnostic> {
        let order = self.order(row)?;
        if self.takes_year
            && let Some(day) = feed.text(row, None).and_then(dates::year_end)
        {
            return Ok(Some(day));
        }
        match (&self.plan.dates, feed.cell(row)) {
            (Some(dates), Some(cell)) => dates.read(cell, order, row.line, drift).map(Some),
            _ => feed.text(row, None).map(|text| dates::read(text, order)).transpose(),
        }
    }

    #[inline(always)]
    fn fuel(&mut self, row: &Row<'_>) -> Result<usize, Diagnostic> {
        const REMEMBERED: usize = 64;
        let Some(typed) = self.fuel.and_then(|feed| feed.text(row, None)) else {
            if self.plan.fuels[0].is_none() {
                return Ok(0);
            }
            return Err(Diagnostic::new(Code::IncompleteCase, "the row names no fuel")
                .help("fill it in, or give --if-blank fuel=FUEL"));
        };
        if let Some((_, fuel)) = self.spellings.iter().find(|(known, _)| known.is(typed)) {
            return Ok(*fuel);
        }
        let fuel = self.plan.fuel_named(typed)?;
        if self.spellings.len() < REMEMBERED {
            self.spellings.push((Spelling(typed.to_owned()), fuel));
        }
        Ok(fuel)
    }

    fn take(&self, setting: Setting, text: &str, asked: &mut Asked) -> Result<(), Diagnostic> {
        let request = &self.plan.request;
        match setting {
            Setting::Purpose => asked.circumstances.purpose = request.line.purpose(Some(text))?,
            Setting::Reading => asked.circumstances.reading = request::reading(Some(text))?,
            Setting::Under => {
                let version =
                    request::version_of(request.book, request.line, request.procedure, text.trim())?;
                asked.under = request.line.position(&version.name);
            }
            Setting::Procedure if folded(text) != folded(request.procedure) => {
                let message = format!(
                    "this row is meant for {}, but the batch computes `{}`",
                    quoted(text.trim()),
                    request.procedure
                );
                return Err(Diagnostic::new(Code::Usage, message)
                    .help("compute it in a batch of its own, or give --ignore procedure"));
            }
            Setting::AsKnownOn => {
                let day = dates::read(text, request.circumstances.date_order)
                    .map_err(|fault| fault.field(setting.name()))?;
                asked.circumstances.known_on = Some(day);
                let books = [self.plan.job.book].into_iter().chain(self.plan.job.against);
                if books.into_iter().any(|book| {
                    !std::ptr::eq(book.as_known_on(Some(day)), book.as_known_on(request.known_on))
                }) {
                    let message = format!(
                        "this row is meant for the law as known on {day}, which is not that of the batch"
                    );
                    return Err(Diagnostic::new(Code::Usage, message)
                        .help(format!("compute it in a batch of its own, with --as-known-on {day}")));
                }
            }
            Setting::Procedure | Setting::Date | Setting::Fuel | Setting::DateOrder => {}
        }
        Ok(())
    }
}

struct Spelling(String);

impl Spelling {
    /// Most names of fuels are so short that their two halves tell, with no call to compare them.
    #[inline(always)]
    fn is(&self, typed: &str) -> bool {
        let (own, typed) = (self.0.as_bytes(), typed.as_bytes());
        match own.len() {
            length if length != typed.len() => false,
            4..=8 => {
                own.first_chunk::<4>() == typed.first_chunk() && own.last_chunk::<4>() == typed.last_chunk()
            }
            _ => own == typed,
        }
    }
}
