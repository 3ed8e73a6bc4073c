//! Reads what a case asks for: the procedure, the day, the fuel, and so the version.

use std::sync::Arc;

use super::binding::{Given, Supply, evidence_of};
use super::case::Case;
use super::circumstances::{Circumstances, Reading};
use super::meter::Deadline;
use crate::amend::{Edition, Line, Version};
use crate::base::date::Date;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::words::{folded, quoted, series, suggest};
use crate::compile::Rulebook;
use crate::compile::input::Style;
use crate::compile::program::Program;
use crate::read::dates::{self, DateOrder};
use crate::select::{Asking, FactReader, Facts, Footing, no_fuel};

#[derive(Clone, Copy)]
pub struct Request<'b> {
    /// The rules as they were known on the day that the case asks for.
    pub book: &'b Rulebook,
    pub known_on: Option<Date>,
    pub line: &'b Arc<Line>,
    pub procedure: &'b str,
    pub fuel: Option<&'b str>,
    pub pinned: Option<&'b Arc<Version>>,
    pub circumstances: Circumstances,
}

impl Case {
    pub fn date_order(&self) -> Result<Option<DateOrder>, Diagnostic> {
        self.file
            .date_order
            .as_deref()
            .map(DateOrder::parse)
            .transpose()
            .map_err(|fault| fault.field("date_order"))
    }

    pub fn day(&self, key: &str, text: Option<&str>) -> Result<Option<Date>, Diagnostic> {
        let order = self.date_order()?;
        text.map(|text| dates::read(text, order)).transpose().map_err(|fault| fault.field(key))
    }

    /// `takes_year` is whether the act works by calendar year.
    pub fn date(&self, takes_year: bool) -> Result<Option<Date>, Diagnostic> {
        match self.file.date.as_deref() {
            Some(text) if takes_year && let Some(day) = dates::year_end(text) => Ok(Some(day)),
            text => self.day("date", text),
        }
    }

    /// The day after which nothing that was published counts: its own, or that of the rules if it is earlier.
    pub fn known_on(&self, book: &Rulebook) -> Result<Option<Date>, Diagnostic> {
        let own = self.day("as_known_on", self.file.as_known_on.as_deref())?;
        Ok(own.into_iter().chain(book.law.view.known_on).min())
    }

    /// The facts that it gives. One that cannot be read is only a fault here if it `matters`.
    pub fn facts(&self, reader: &FactReader, matters: impl Fn(&str) -> bool) -> Result<Facts, Diagnostic> {
        let mut facts = reader.defaults.clone();
        if reader.specs.iter().any(|spec| self.file.inputs.contains_key(spec.name())) {
            let evidence = evidence_of(self.file.inputs.values());
            let style = Style::of_case(evidence, self.date_order()?);
            let supply = |name: &str| {
                Some(Supply { given: Given::of(self.file.inputs.get(name)?)?, style: &style, evidence })
            };
            reader.read(&mut facts, |_, spec| Some(supply(spec.name())?.single(spec)), matters)?;
        }
        Ok(facts)
    }
}

pub fn reading(typed: Option<&str>) -> Result<Reading, Diagnostic> {
    let Some(typed) = typed else { return Ok(Reading::default()) };
    Reading::ALL.into_iter().find(|known| known.name() == folded(typed)).ok_or_else(|| {
        Diagnostic::new(Code::BadValue, format!("`reading` cannot be {}", quoted(typed)))
            .help(suggest(typed, Reading::ALL.map(Reading::name)))
            .field("reading")
    })
}

impl<'b> Request<'b> {
    /// Reads a case's settings. The fuel and the date may still be lacking.
    pub fn partial(whole: &'b Rulebook, case: &Case) -> Result<Self, Diagnostics> {
        let located = |fault: Diagnostic| vec![case.locate(fault)];
        let known_on = case.known_on(whole).map_err(located)?;
        let book = whole.as_known_on(known_on);
        let (line, procedure) =
            procedure_of(whole, known_on, case).map_err(|fault| located(fault.field("procedure")))?;
        let file = &case.file;
        let fuel = file
            .fuel
            .as_deref()
            .map(|typed| line.fuel(typed).map_err(|fault| fault.field("fuel")))
            .transpose();
        let pinned = file.under.as_deref().map(|typed| version_of(book, line, procedure, typed)).transpose();
        let (purpose, reading) = (line.purpose(file.purpose.as_deref()), reading(file.reading.as_deref()));
        match (fuel, pinned, case.date(line.by_calendar_year()), purpose, reading) {
            (Ok(fuel), Ok(pinned), Ok(date), Ok(purpose), Ok(reading)) => {
                let (date_order, deadline) = (case.date_order()?, Deadline::after(book.time_limit));
                let circumstances = Circumstances { date, known_on, date_order, purpose, reading, deadline };
                Ok(Self { book, known_on, line, procedure, fuel, pinned, circumstances })
            }
            (a, b, c, d, e) => Err([a.err(), b.err(), c.err(), d.err(), e.err()]
                .into_iter()
                .flatten()
                .flat_map(located)
                .collect()),
        }
    }

    pub fn of(book: &'b Rulebook, case: &Case) -> Result<Self, Diagnostics> {
        let request = Self::partial(book, case)?;
        if request.fuel.is_none() && request.line.needs_fuel() {
            return Err(no_fuel(request.line).into());
        }
        Ok(request)
    }

    pub fn facts(&self, case: &Case) -> Result<Facts, Diagnostic> {
        case.facts(&FactReader::new(&self.book.law.units, self.line)?, |name| self.line.is_decided_by(name))
    }

    pub fn asking<'c>(&'c self, facts: &'c Facts) -> Asking<'b, 'c> {
        let Circumstances { date, purpose, .. } = &self.circumstances;
        let pinned = self.pinned.map(|version| self.line.position_of(version));
        Asking { line: self.line, fuel: self.fuel, pinned, date: *date, purpose, facts }
    }

    pub fn footing(&self, case: &Case) -> Result<Footing<'b>, Diagnostic> {
        self.asking(&self.facts(case)?).footing()
    }

    /// What a version of the `current` line has become in this request's, which is that of a draft:
    /// the last of the new versions that follow it in its act, or itself.
    pub fn counterpart(&self, own: &Version, current: &Line) -> Result<&'b Arc<Version>, Diagnostic> {
        let later = self.line.selectable().iter().skip_while(|version| version.name != own.name).skip(1);
        match later
            .take_while(|version| version.act.name == own.act.name && !current.is_law(&version.name))
            .last()
        {
            Some(newer) if own.is_selectable() => Ok(newer),
            _ => version_of(self.book, self.line, self.procedure, &own.name),
        }
    }

    pub fn program(&self, edition: Edition<'_>) -> Result<Arc<Program>, Diagnostics> {
        self.line.procedure(edition, self.procedure, self.fuel)?;
        self.book.program(edition, self.procedure, self.fuel)
    }
}

fn procedure_of<'b>(
    whole: &'b Rulebook,
    known_on: Option<Date>,
    case: &Case,
) -> Result<(&'b Arc<Line>, &'b str), Diagnostic> {
    let Some(typed) = case.file.procedure.as_deref() else {
        return Err(Diagnostic::new(Code::IncompleteCase, "the case names no procedure")
            .help(format!("give `procedure`: {}", series(whole.law.lines.keys(), "or"))));
    };
    let (_, name) = whole.law.procedure(typed)?;
    whole.as_known_on(known_on).law.procedure(name).map_err(|fault| match known_on {
        Some(day) => {
            Diagnostic::new(Code::NotInForce, format!("nothing that was published by {day} has `{name}`"))
                .help("ask for the law as known on a later day")
        }
        None => fault,
    })
}

/// A version that must belong to this procedure's line.
pub fn version_of<'b>(
    book: &'b Rulebook,
    line: &Line,
    procedure: &str,
    typed: &str,
) -> Result<&'b Arc<Version>, Diagnostic> {
    let version = book.law.version(typed).map_err(|fault| fault.field("under"))?;
    if line.position(&version.name).is_some() {
        return Ok(version);
    }
    let message = format!(
        "{} is a version of {}, but `{procedure}` belongs to {}",
        version.name,
        version.act.name,
        line.name()
    );
    Err(Diagnostic::new(Code::UnknownVersion, message)
        .help(format!("use {}", series(line.versions.iter().map(|version| &version.name), "or")))
        .field("under"))
}
