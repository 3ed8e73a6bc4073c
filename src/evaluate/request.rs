//! Reads what a case asks for: the procedure, the day, the fuel, and so the version.

use std::sync::Arc;

use super::case::Case;
use super::circumstances::{Circumstances, Reading};
use super::meter::Deadline;
use super::notices::Footing;
use crate::amend::{Act, Version};
use crate::base::date::Date;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::words::{folded, quoted, series, suggest};
use crate::compile::Rulebook;
use crate::compile::program::Program;
use crate::read::dates::{self, DateOrder};
use crate::schema::version::Purpose;
use crate::select::Selector;

#[derive(Clone, Copy)]
pub struct Request<'b> {
    pub book: &'b Rulebook,
    pub act: &'b Arc<Act>,
    pub procedure: &'b str,
    pub fuel: Option<&'b str>,
    pub pinned: Option<&'b Arc<Version>>,
    pub circumstances: Circumstances,
}

/// One of a few words, in any letter case.
fn word<T: Copy + Default>(
    key: &str,
    typed: Option<&str>,
    all: [T; 2],
    name: fn(T) -> &'static str,
) -> Result<T, Diagnostic> {
    let Some(typed) = typed else { return Ok(T::default()) };
    all.into_iter().find(|known| folded(name(*known)) == folded(typed)).ok_or_else(|| {
        Diagnostic::new(Code::BadValue, format!("`{key}` cannot be {}", quoted(typed)))
            .help(suggest(typed, all.map(name)))
            .field(key)
    })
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

    pub fn date(&self) -> Result<Option<Date>, Diagnostic> {
        let order = self.date_order()?;
        self.file
            .date
            .as_deref()
            .map(|text| dates::read(text, order))
            .transpose()
            .map_err(|fault| fault.field("date"))
    }

    pub fn purpose(&self) -> Result<Purpose, Diagnostic> {
        purpose(self.file.purpose.as_deref())
    }
}

pub fn purpose(typed: Option<&str>) -> Result<Purpose, Diagnostic> {
    word("purpose", typed, Purpose::ALL, Purpose::name)
}

pub fn reading(typed: Option<&str>) -> Result<Reading, Diagnostic> {
    word("reading", typed, Reading::ALL, Reading::name)
}

impl<'b> Request<'b> {
    /// Reads a case's settings. The fuel and the date may still be lacking.
    pub fn partial(book: &'b Rulebook, case: &Case) -> Result<Self, Diagnostics> {
        let located = |fault: Diagnostic| vec![case.locate(fault)];
        let typed = case.file.procedure.as_deref().ok_or_else(|| {
            let known = book.law.acts.iter().flat_map(|act| act.procedures());
            located(
                Diagnostic::new(Code::IncompleteCase, "the case names no procedure")
                    .help(format!("give `procedure`: {}", series(known, "or")))
                    .field("procedure"),
            )
        })?;
        let (act, procedure) =
            book.law.procedure(typed).map_err(|fault| located(fault.field("procedure")))?;
        let fuel = case
            .file
            .fuel
            .as_deref()
            .map(|typed| act.fuel(typed).map_err(|fault| fault.field("fuel")))
            .transpose();
        let pinned =
            case.file.under.as_deref().map(|typed| version_of(book, act, procedure, typed)).transpose();
        let reading = reading(case.file.reading.as_deref());
        match (fuel, pinned, case.date(), case.purpose(), reading) {
            (Ok(fuel), Ok(pinned), Ok(date), Ok(purpose), Ok(reading)) => {
                let (date_order, deadline) = (case.date_order()?, Deadline::after(book.time_limit));
                Ok(Self {
                    book,
                    act,
                    procedure,
                    fuel,
                    pinned,
                    circumstances: Circumstances { date, date_order, purpose, reading, deadline },
                })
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
        if request.fuel.is_none() && !request.act.fuels.is_empty() {
            return Err(no_fuel(request.act).into());
        }
        Ok(request)
    }

    pub fn version(&self) -> Result<&'b Arc<Version>, Diagnostic> {
        let pinned = self.pinned.map(|version| self.act.position_of(version));
        let choice = Selector::new(self.act, self.fuel).choose(
            self.act,
            self.fuel,
            pinned,
            self.circumstances.date,
        )?;
        Ok(&self.act.versions[choice.applied])
    }

    pub fn footing(&self, version: &Version) -> Footing<'b> {
        let selected = self.circumstances.date.and_then(|date| self.act.selected(date, self.fuel));
        Footing { act: self.act, fuel: self.fuel, applied: self.act.position_of(version), selected }
    }

    pub fn program(&self, version: &Version) -> Result<Arc<Program>, Diagnostics> {
        self.act.procedure(version, self.procedure, self.fuel)?;
        self.book.program(self.act, version, self.procedure, self.fuel)
    }
}

/// A version that must belong to this procedure's act.
pub fn version_of<'b>(
    book: &'b Rulebook,
    act: &Act,
    procedure: &str,
    typed: &str,
) -> Result<&'b Arc<Version>, Diagnostic> {
    let (owner, version) = book.law.version(typed).map_err(|fault| fault.field("under"))?;
    if owner.name == act.name {
        return Ok(version);
    }
    let message =
        format!("{} is a version of {}, but `{procedure}` belongs to {}", version.name, owner.name, act.name);
    Err(Diagnostic::new(Code::UnknownVersion, message)
        .help(format!("use {}", series(act.versions.iter().map(|version| &version.name), "or")))
        .field("under"))
}

#[cold]
pub fn no_fuel(act: &Act) -> Diagnostic {
    let help = format!("give `fuel`: {}", series(act.fuels.keys(), "or"));
    Diagnostic::new(Code::IncompleteCase, "the case names no fuel").help(help).field("fuel")
}
