//! Looks for each figure of a version in the text of its act.

use std::sync::Arc;

use indexmap::IndexMap;
use serde::Serialize;

use super::figures::{Figure, Kind, figures};
use crate::amend::Law;
use crate::amend::wording::Wording;
use crate::base::date::Days;
use crate::base::diagnostic::{Code, Diagnostic, Place, Source};
use crate::base::limits;
use crate::base::names::{Key, VersionName};
use crate::read::legal::{self, Citation, Line, Numeral};
use crate::read::yaml;

#[derive(Serialize)]
pub struct Proofreading {
    pub format: u32,
    pub version: VersionName,
    pub text: String,
    pub figures: Vec<Sighting>,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    InClause,
    Elsewhere,
    NotFound,
}

#[derive(Serialize)]
pub struct Sighting {
    pub provision: Key,
    pub figure: String,
    /// Of the act's text.
    pub line: Option<usize>,
    pub status: Status,
    pub cite: String,
    /// Whether the text has the cited clause at all.
    pub has_clause: bool,
    /// The key or band of its row.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub row: Option<String>,
    /// Its file and line in the rules. Only a figure in doubt has it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub place: Option<String>,
}

pub fn proofread(law: &Law, typed: &str, text: &Source) -> Result<Proofreading, Diagnostic> {
    let version = law.version(typed)?;
    let name =
        version.corrigenda.iter().find(|own| own.is_named(typed)).map_or(&version.name, |own| &own.name);
    let lines = legal::lines(&text.text);
    if lines.is_empty() || text.text.starts_with("%PDF") {
        let what = if lines.is_empty() { "is empty" } else { "is a PDF" };
        return Err(
            Diagnostic::new(Code::File, format!("{} {what}", text.name)).help("give the act as plain text")
        );
    }
    // What a corrigendum replaced is still in the act as it was printed.
    let texts = version.corrigenda.iter().map(|own| &own.before).chain([&version.text]);
    let own = texts.flat_map(|text| text.wordings(Days::ALL)).filter(|wording| wording.version == *name);
    let own: IndexMap<_, _> = own.map(|wording| (Arc::as_ptr(wording), wording)).collect();
    let figures = own.values().flat_map(|wording| sightings(wording, &lines)).collect();
    Ok(Proofreading { format: limits::FORMAT, version: name.clone(), text: text.name.clone(), figures })
}

impl Figure<'_> {
    pub fn is_printed_as(&self, numeral: &Numeral) -> bool {
        if self.kind == Kind::InFormula { numeral.is_of_size(&self.number) } else { numeral.is(&self.number) }
    }

    fn is_in(&self, line: &Line<'_>) -> bool {
        line.numerals.iter().any(|numeral| self.is_printed_as(numeral))
    }
}

fn sightings(wording: &Wording, lines: &[Line<'_>]) -> Vec<Sighting> {
    let all: Vec<Figure<'_>> = figures(wording).into_iter().filter(Figure::is_printed).collect();
    let mut clauses: IndexMap<&str, Vec<&Line<'_>>> = IndexMap::new();
    let mut found = IndexMap::new();
    for figure in &all {
        let clause = clauses.entry(figure.cite).or_insert_with(|| {
            let citation = Citation::read(figure.cite);
            lines.iter().filter(|line| citation.holds(line)).collect()
        });
        let own_row = line_of_row(figure, &all, clause);
        let near = own_row.as_ref().map_or(&clause[..], std::slice::from_ref);
        let in_clause = near.iter().copied().find(|line| figure.is_in(line));
        let elsewhere = || clause.iter().copied().chain(lines).find(|line| figure.is_in(line));
        let line = in_clause.or_else(elsewhere);
        let status = match (in_clause, line) {
            (Some(_), _) => Status::InClause,
            (None, Some(_)) => Status::Elsewhere,
            (None, None) => Status::NotFound,
        };
        let cell = figure.row.map(|_| &figure.path);
        found.entry((figure.number.to_string(), figure.cite, cell)).or_insert_with(|| Sighting {
            provision: wording.key.clone(),
            figure: figure.number.to_string(),
            line: line.map(|line| line.number),
            status,
            cite: figure.cite.to_owned(),
            has_clause: !clause.is_empty(),
            row: figure.row.map(str::to_owned),
            place: (status != Status::InClause).then(|| place(wording, figure)),
        });
    }
    found.into_values().collect()
}

/// The line that prints a figure's row, so that a cell is not found in a neighbour's. It is the first
/// that has the most of the row's figures, which are at least two, and lacks at most one.
fn line_of_row<'l, 't>(
    figure: &Figure<'_>,
    all: &[Figure<'_>],
    clause: &[&'l Line<'t>],
) -> Option<&'l Line<'t>> {
    let label = figure.row?;
    let mut row: Vec<&Figure<'_>> = all.iter().filter(|other| other.row == Some(label)).collect();
    row.sort_by(|one, other| one.number.cmp(&other.number));
    row.dedup_by(|one, other| one.number == other.number);
    let count = |line: &Line<'_>| row.iter().filter(|own| own.is_in(line)).count();
    let most =
        clause.iter().map(|line| count(line)).max().filter(|most| *most >= 2 && most + 1 >= row.len())?;
    // Where the act prints rows as columns, two figures can share a line by chance.
    let is_telling = most > 2 || row.iter().any(|own| own.kind == Kind::RowLabel);
    clause.iter().copied().find(|line| is_telling && count(line) == most)
}

fn place(wording: &Wording, figure: &Figure<'_>) -> String {
    let place = figure.path.iter().fold(wording.place.clone(), |place: Place, key| place.child(key));
    let formula = wording.formulas().find(|term| term.place.path == place.path);
    let place =
        formula.zip(figure.span.as_ref()).map_or(place, |(term, span)| term.place.within(&term.text, span));
    let (line, _) = place.source.line_at(yaml::locate(&place).start);
    format!("{}:{line}", place.source.name)
}
