//! When, and to what, a version applies: its two tables of dates.

use std::sync::Arc;

use indexmap::IndexMap;

use super::Act;
use super::author::{Author, misplaced};
use super::dated::{calendar_day, out_of_order};
use super::wording::Wording;
use crate::base::band::Band;
use crate::base::date::Date;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, Place};
use crate::base::names::Purpose;
use crate::base::words::{quoted, suggest};
use crate::schema::Text;
use crate::schema::provision::{InputType, Standing};
use crate::schema::version::{self, Applies};

/// A day, and the clause that sets it.
#[derive(Clone, Debug)]
pub struct Day {
    pub date: Date,
    pub cite: String,
    pub standing: Standing,
}

/// One line of a table of acceptance, or of compulsory application. The first that fits a case counts.
#[derive(Debug)]
pub struct DateLine {
    pub purpose: Option<Purpose>,
    pub fuels: Vec<String>,
    /// Each fact, as this line's version words it.
    pub when: Vec<(Arc<Wording>, FactTest)>,
    /// The same conditions, as the file writes them.
    pub written: IndexMap<String, Text>,
    /// None stands for never.
    pub from: Option<Date>,
    pub cite: String,
    pub standing: Standing,
    pub on_request: bool,
}

#[derive(Debug)]
pub enum FactTest {
    Is(String),
    Within(Band),
}

impl DateLine {
    /// Whether it fits every case.
    pub fn is_general(&self) -> bool {
        self.purpose.is_none() && self.fuels.is_empty() && self.written.is_empty()
    }
}

/// The first day on which a version is accepted for any case. `place` is that of `applies`.
pub fn first_day(applies: &Applies, standing: Standing, place: &Place) -> Result<Day, Diagnostic> {
    let mut days = Vec::new();
    for (line, place) in placed(&applies.accepted, place, "accepted") {
        if &*line.from != "never" {
            let date = calendar_day(&line.from, place.child("from"))?;
            days.push(Day { date, cite: line.cite.to_string(), standing: line.standing.unwrap_or(standing) });
        }
    }
    days.into_iter().min_by_key(|day| day.date).ok_or_else(|| {
        Diagnostic::new(Code::BadDate, "this version is never accepted")
            .help("give the first day, as year-month-day")
            .at(place.child("accepted"))
    })
}

/// Each line with its place. A single line of `accepted` need not stand in a list.
fn placed<'l>(
    lines: &'l [version::DateLine],
    applies: &Place,
    key: &str,
) -> Vec<(&'l version::DateLine, Place)> {
    let table = applies.child(key);
    let place =
        |index: usize| if key == "accepted" && lines.len() == 1 { table.clone() } else { table.child(index) };
    lines.iter().enumerate().map(|(index, line)| (line, place(index))).collect()
}

/// The place of a version's first day.
pub fn place_of_first_day(applies: &Applies, place: &Place) -> Place {
    let lines = placed(&applies.accepted, place, "accepted").into_iter();
    lines
        .min_by_key(|(line, _)| line.from.to_string())
        .map_or_else(|| place.clone(), |(_, place)| place.child("from"))
}

/// Reads the lines of one version.
pub struct LineReader<'r> {
    pub act: &'r Act,
    pub author: &'r Author<'r>,
    pub facts: &'r [Arc<Wording>],
    pub first_day: Date,
    /// That of `applies`.
    pub place: &'r Place,
}

impl LineReader<'_> {
    pub fn table(&self, lines: &[version::DateLine], key: &str, problems: &mut Diagnostics) -> Vec<DateLine> {
        let mut table: Vec<DateLine> = Vec::new();
        for (line, place) in placed(lines, self.place, key) {
            let line = self.line(line, &place, problems);
            if key == "compulsory" {
                if let Some(from) = line.from.filter(|from| *from < self.first_day) {
                    let message =
                        format!("it is compulsory from {from}, before it is accepted on {}", self.first_day);
                    problems.push(out_of_order(message, place.child("from")));
                }
                if line.on_request {
                    problems.push(
                        misplaced("on_request", "under `accepted`").at(place.child("on_request").key()),
                    );
                }
            } else if table.iter().any(DateLine::is_general) {
                let problem = Diagnostic::new(
                    Code::DateOverlap,
                    "this line never counts, as one above it fits every case",
                );
                problems.push(problem.help("move it up").at(place));
            }
            table.push(line);
        }
        table
    }

    fn line(&self, line: &version::DateLine, place: &Place, problems: &mut Diagnostics) -> DateLine {
        let from = (&*line.from != "never").then(|| calendar_day(&line.from, place.child("from")));
        let from = from.and_then(|from| from.map_err(|problem| problems.push(problem)).ok());
        let purpose = line.purpose.as_ref().and_then(|name| {
            let known = self.act.purposes.iter().copied().find(|purpose| purpose.name() == &**name);
            if known.is_none() {
                let problem = Diagnostic::new(
                    Code::BadValue,
                    format!("{} has no purpose {}", self.act.name, quoted(name)),
                );
                let help = suggest(name, self.act.purposes.iter().map(Purpose::name));
                problems.push(problem.help(help).at(place.child("purpose")));
            }
            known
        });
        let mut when = Vec::new();
        for (name, wanted) in &line.when {
            match fact_test(self.facts, name, wanted) {
                Ok(test) => when.push(test),
                Err(problem) => problems.push(problem.at(place.child("when").child(name))),
            }
        }
        DateLine {
            purpose,
            fuels: self.author.known_fuels(
                line.fuels.iter().map(AsRef::as_ref),
                &place.child("fuels"),
                problems,
            ),
            when,
            written: line.when.clone(),
            from,
            cite: line.cite.to_string(),
            standing: line.standing.unwrap_or(self.author.standing),
            on_request: line.on_request,
        }
    }
}

pub(super) fn fact_test(
    facts: &[Arc<Wording>],
    name: &str,
    wanted: &str,
) -> Result<(Arc<Wording>, FactTest), Diagnostic> {
    let fact = facts.iter().find(|fact| fact.key.as_str() == name);
    let Some((fact, input)) = fact.and_then(|fact| Some((Arc::clone(fact), fact.input()?))) else {
        let problem = Diagnostic::new(Code::UnknownName, format!("this version has no fact `{name}`"));
        return Err(problem.help(suggest(name, facts.iter().map(|fact| &fact.key))));
    };
    let problem = Diagnostic::new(Code::BadValue, format!("`{name}` cannot be {}", quoted(wanted)));
    let words: Vec<&str> = match input.kind {
        InputType::Boolean => vec!["true", "false"],
        InputType::Choice => input.choices.iter().map(AsRef::as_ref).collect(),
        InputType::Text => vec![wanted],
        InputType::Date => return Err(problem.help("a date can be asked about in a formula, but not here")),
        InputType::Number | InputType::WholeNumber | InputType::List | InputType::Table => {
            let band =
                Band::parse(wanted).ok_or_else(|| problem.help("write a band, such as `mass > 2500`"))?;
            return Ok((fact, FactTest::Within(band)));
        }
    };
    if words.contains(&wanted) {
        Ok((fact, FactTest::Is(wanted.to_owned())))
    } else {
        Err(problem.help(suggest(wanted, words)))
    }
}
