//! Units that a table gives elsewhere than in a heading: in a title, a note, or a column of their own.

use indexmap::IndexSet;

use super::cell::{KeptRow, Row};
use super::heading::{bare_unit, units_mentioned};
use super::layout::Layout;
use super::matching::Matching;
use super::wanted::{Vocabulary, Wanted};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::units::Units;
use crate::base::words::quoted;
use crate::read::numbers::trimmed;

pub struct Mention<'a> {
    pub text: &'a str,
    pub place: String,
    /// The column of units that it is in, if its header says that it is one.
    pub column: Option<usize>,
}

/// The units in one cell.
fn in_cell<'t>(text: &'t str, units: &Units) -> impl Iterator<Item = &'t str> {
    let alone = bare_unit(text, units).filter(|unit| unit.len() > 1);
    units_mentioned(text, units).into_iter().chain(alone)
}

fn is_of_units(layout: &Layout, column: usize) -> bool {
    let words = layout.headings[column].words();
    words.iter().any(|word| ["unit", "units", "uom", "einheit", "unité", "unidad"].contains(&word.as_str()))
}

/// Those above the header and in the sample. `spare` are the columns that feed no input.
pub fn find<'a>(layout: &'a Layout, spare: &[usize], units: &Units) -> Vec<Mention<'a>> {
    /// A column with more different texts that hold a slash has something else, such as addresses.
    const MOST_TEXTS: usize = 50;
    let mut mentions = Vec::new();
    // In `Distance,11.007,km` the unit is that figure's.
    let is_prose = |row: &&KeptRow| !row.has_figure(units);
    let notes = layout.sample.iter().filter(|row| 2 * row.filled().count() <= layout.headings.len().max(2));
    for row in layout.preamble.iter().chain(notes).filter(is_prose) {
        let place = format!("{} {}", layout.line_word(), row.line);
        let found = row.filled().flat_map(|(_, cell)| in_cell(cell.text, units));
        mentions.extend(found.map(|text| Mention { text, place: place.clone(), column: None }));
    }
    for &column in spare {
        let label = layout.headings[column].label();
        let place = if label.is_empty() {
            format!("column {}", column + 1)
        } else {
            format!("the column {}", quoted(label))
        };
        let texts = layout.sample.iter().map(|row| trimmed(row.cell(column).text));
        if is_of_units(layout, column) {
            let found: IndexSet<&str> = texts
                .collect::<IndexSet<_>>()
                .into_iter()
                .flat_map(|text| in_cell(text, units).chain([text]))
                .collect();
            mentions.extend(found.into_iter().map(|text| Mention {
                text,
                place: place.clone(),
                column: Some(column),
            }));
            continue;
        }
        // A column with no header may hold any unit. In others, only one with a slash is unmistakable.
        let is_unnamed = layout.headings[column].title.trim().is_empty();
        let likely: IndexSet<&str> = texts
            .filter(|text| (is_unnamed || text.contains('/')) && text.contains(char::is_alphabetic))
            .collect();
        let found: IndexSet<&str> = likely
            .into_iter()
            .take(MOST_TEXTS)
            .flat_map(|text| in_cell(text, units))
            .filter(|text| units.knows(text))
            .collect();
        mentions.extend(found.into_iter().map(|text| Mention { text, place: place.clone(), column: None }));
    }
    mentions
}

/// Whether no input can be in this unit, whether the rules know it or not.
pub fn fits_no_input(text: &str, vocabulary: Vocabulary<'_>) -> bool {
    let mut measures = vocabulary.wanted.iter().filter_map(|wanted| wanted.measure.as_ref());
    measures.all(|measure| vocabulary.units.typed(text, &measure.unit).is_none())
}

/// Looks for units in the rows below the sample, when the columns have been settled without them.
pub struct UnitWatch<'a> {
    units: &'a Units,
    /// The inputs whose columns name no unit.
    bare: Vec<&'a Wanted>,
    /// Each column of units, with the texts that the sample has in it.
    columns: Vec<(usize, IndexSet<&'a str>)>,
    last_sampled: usize,
}

impl<'a> UnitWatch<'a> {
    pub fn new(layout: &'a Layout, matching: &Matching, vocabulary: Vocabulary<'a>) -> Self {
        let all = vocabulary.wanted.iter().zip(&matching.columns);
        let bare: Vec<&Wanted> = all
            .filter(|(_, column)| column.as_ref().is_some_and(|column| column.is_bare))
            .map(|(wanted, _)| wanted)
            .collect();
        let watched = matching
            .spare(layout)
            .into_iter()
            .filter(|column| !bare.is_empty() && is_of_units(layout, *column));
        let texts = |column: usize| layout.sample.iter().map(|row| trimmed(row.cell(column).text)).collect();
        Self {
            units: vocabulary.units,
            columns: watched.map(|column| (column, texts(column))).collect(),
            bare,
            last_sampled: layout.sample.last().map_or(0, |row| row.line),
        }
    }

    pub fn watches_cases(&self) -> bool {
        !self.columns.is_empty()
    }

    #[inline]
    pub fn check_case(&self, row: &Row<'_>) -> Result<(), Diagnostic> {
        for (column, known) in &self.columns {
            let text = trimmed(row.cell(*column).text);
            if !known.contains(text)
                && let Some(unit) = in_cell(text, self.units).next()
            {
                let message =
                    format!("this row gives the unit {}, which the first rows do not", quoted(unit));
                return Err(Diagnostic::new(Code::Ambiguous, message)
                    .help("write the unit after each figure, in the same cell"));
            }
        }
        Ok(())
    }

    pub fn check_note(&self, row: &Row<'_>) -> Result<(), Diagnostic> {
        if row.line <= self.last_sampled {
            return Ok(());
        }
        for text in row.texts.iter().flat_map(|text| in_cell(text, self.units)) {
            let is_another = |wanted: &&&Wanted| {
                wanted.measure.as_ref().is_some_and(|measure| {
                    self.units.typed(text, &measure.unit).is_some_and(|unit| unit.name != measure.unit.name)
                })
            };
            if let Some(wanted) = self.bare.iter().find(is_another) {
                let message = format!(
                    "this note gives the unit {text}, but `{}` was not read in it in the rows above",
                    wanted.name
                );
                return Err(Diagnostic::new(Code::UnknownUnit, message)
                    .help("give each column its unit, and compute them again"));
            }
        }
        Ok(())
    }
}
