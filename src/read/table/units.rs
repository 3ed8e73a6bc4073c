//! Finds the unit of a column. One that the table gives anywhere is used or asked about, and never passed over.

use std::sync::Arc;

use super::heading::{self, Heading, is_unit_like};
use super::layout::Layout;
use super::matching::{Puzzle, Remedy};
use super::mentions::{self, Mention};
use super::sizes;
use super::wanted::{Measure, Vocabulary, Wanted};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::base::units::Unit;
use crate::base::words::{quoted, series};
use crate::read::marks::Convention;

pub struct UnitSearch<'a> {
    layout: &'a Layout,
    vocabulary: Vocabulary<'a>,
    mentions: Vec<Mention<'a>>,
    spare: Vec<usize>,
}

impl<'a> UnitSearch<'a> {
    /// `spare` are the columns that feed no input.
    pub fn new(layout: &'a Layout, vocabulary: Vocabulary<'a>, spare: Vec<usize>) -> Self {
        Self { layout, vocabulary, mentions: mentions::find(layout, &spare, vocabulary.units), spare }
    }

    /// Tells of each unit in a title or a note that no input can be in. It may be for another column, or not.
    pub fn remarks(&self) -> Vec<String> {
        let strays = self.mentions.iter().filter(|mention| {
            mention.column.is_none() && mentions::fits_no_input(mention.text, self.vocabulary)
        });
        let remark = |mention: &Mention<'_>| {
            format!(
                "The unit {}, which {} gives, is applied to no column.",
                quoted(mention.text),
                mention.place
            )
        };
        strays
            .map(remark)
            .collect::<indexmap::IndexSet<_>>()
            .into_iter()
            .take(limits::FAULTS_OF_A_KIND)
            .collect()
    }

    /// The unit that the table or the user gives an input's column, if any.
    pub fn unit_of(
        &self,
        wanted: &Wanted,
        index: usize,
        convention: Convention,
    ) -> Result<Option<Arc<Unit>>, Puzzle> {
        let Some(measure) = wanted.measure.as_ref().filter(|_| !wanted.is_set) else { return Ok(None) };
        let question = Question {
            search: self,
            wanted,
            measure,
            heading: &self.layout.headings[index],
            index,
            convention,
        };
        match &wanted.stated_unit {
            Some(stated) => question.converting(stated).map(Some),
            None => question.answer(),
        }
    }
}

/// Which unit one column has.
struct Question<'q> {
    search: &'q UnitSearch<'q>,
    wanted: &'q Wanted,
    measure: &'q Measure,
    heading: &'q Heading,
    index: usize,
    convention: Convention,
}

impl Question<'_> {
    fn answer(&self) -> Result<Option<Arc<Unit>>, Puzzle> {
        if let Some(unit) = self.own()? {
            return Ok(Some(unit));
        }
        if let Some(unit) = self.of_group()? {
            return Ok(Some(unit));
        }
        self.check_mentions().map(|()| None)
    }

    fn typed(&self, text: &str) -> Option<Arc<Unit>> {
        self.search.vocabulary.units.typed(text, &self.measure.unit)
    }

    fn puzzle(&self, code: Code, message: &str, unit: &Unit) -> Puzzle {
        let fault = Diagnostic::new(code, format!("column {}: {message}", quoted(self.heading.label())))
            .field(&self.wanted.name);
        Puzzle {
            fault,
            remedy: Some(Remedy::StateUnit { input: self.wanted.name.clone(), unit: unit.name.to_string() }),
        }
    }

    fn converting(&self, text: &str) -> Result<Arc<Unit>, Puzzle> {
        let own = &self.measure.unit;
        if text.trim() == &*own.name {
            return Ok(Arc::clone(own));
        }
        self.typed(text).ok_or_else(|| {
            let known = series(self.search.vocabulary.units.like(own).filter_map(|unit| unit.label()), "or");
            let takes = if known.is_empty() { "has none".to_owned() } else { format!("can be in {known}") };
            self.puzzle(
                Code::UnknownUnit,
                &format!("{} is not a unit of `{}`, which {takes}", quoted(text), self.wanted.name),
                own,
            )
        })
    }

    /// The unit in the column's name, or in its own cell above or below that.
    fn own(&self) -> Result<Option<Arc<Unit>>, Puzzle> {
        let units = self.search.vocabulary.units;
        let in_name = self.heading.names.iter().find_map(|name| match self.wanted.named_by(name, units) {
            Some(naming) => naming.unit,
            None => heading::unit_in(name, &self.measure.unit, units),
        });
        let written = in_name.into_iter().chain(self.heading.units.iter().map(String::as_str));
        let found: Vec<Arc<Unit>> = written.map(|text| self.converting(text)).collect::<Result<_, _>>()?;
        match found.iter().find(|unit| unit.name != found[0].name) {
            Some(other) => Err(self.puzzle(
                Code::Ambiguous,
                &format!("it is headed both {} and {}", found[0].name, other.name),
                other,
            )),
            None => Ok(found.into_iter().next()),
        }
    }

    /// The unit of a cell that stands over this column and others.
    fn of_group(&self) -> Result<Option<Arc<Unit>>, Puzzle> {
        let Some(group) = &self.heading.group_unit else { return Ok(None) };
        let is_for_others =
            self.search.vocabulary.units.knows(&group.text) || self.measure.unit.label().is_none();
        if self.typed(&group.text).is_none() && !group.is_first && is_for_others {
            return Ok(None);
        }
        let unit = self.converting(&group.text)?;
        if self.rules_out(&unit) == Some(true) {
            let message = format!(
                "the header above it gives {}, but its figures look like {}",
                unit.name, self.measure.unit.name
            );
            return Err(self.puzzle(Code::Ambiguous, &message, &self.measure.unit));
        }
        Ok(Some(unit))
    }

    /// Whether the column's figures fit the input's own unit and not this one. None if it has no bare figures.
    fn rules_out(&self, unit: &Unit) -> Option<bool> {
        let median = sizes::median(self.search.layout, self.index, self.convention)?;
        Some(
            self.measure.is_plausible(&median, &self.measure.unit)
                && !self.measure.is_plausible(&median, unit),
        )
    }

    /// Refuses a column that has no unit, if the table names one elsewhere that may be its.
    fn check_mentions(&self) -> Result<(), Puzzle> {
        let beside = self.heading.unit_beside.as_deref().map(|text| Mention {
            text,
            place: "the header to its left".to_owned(),
            column: None,
        });
        for mention in beside.iter().chain(&self.search.mentions) {
            if mention.column.is_some_and(|column| self.is_foreign(mention.text, column)) {
                let message = format!(
                    "it names no unit, and {} gives {}, which does not convert",
                    mention.place,
                    quoted(mention.text)
                );
                return Err(self.puzzle(Code::UnknownUnit, &message, &self.measure.unit));
            }
            let Some(unit) = self.typed(mention.text).filter(|unit| unit.name != self.measure.unit.name)
            else {
                continue;
            };
            let may_be_meant = match mention.column {
                // A column of units can differ from row to row, so the middle value settles nothing.
                Some(column) => !self.is_for_another(column) && self.rules_out(&unit).is_some(),
                None => self.rules_out(&unit) == Some(false),
            };
            if may_be_meant {
                let message =
                    format!("it names no unit, and may be in {}, which {} gives", unit.name, mention.place);
                return Err(self.puzzle(Code::Ambiguous, &message, &unit));
            }
        }
        Ok(())
    }

    /// Whether a column of units has one that no input can be in, and that is not for an unused column to its left.
    fn is_foreign(&self, text: &str, column: usize) -> bool {
        let UnitSearch { layout, vocabulary, spare, .. } = self.search;
        let is_for_spare = column.checked_sub(1).is_some_and(|left| {
            spare.contains(&left) && sizes::median(layout, left, Convention::OPEN).is_some()
        });
        text.len() > 1
            && is_unit_like(text, vocabulary.units)
            && mentions::fits_no_input(text, *vocabulary)
            && self.measure.unit.label().is_some()
            && !is_for_spare
            && !self.is_for_another(column)
    }

    /// Whether a column of units says whose they are, as `hc_unit` does, and they are not this input's.
    fn is_for_another(&self, column: usize) -> bool {
        let is_named =
            |wanted: &Wanted| self.search.layout.headings[column].words_around(&wanted.spellings).is_some();
        !is_named(self.wanted) && self.search.vocabulary.wanted.iter().any(is_named)
    }
}
