//! Compiles the act's own tables and scales, and checks that bands leave no gap and do not overlap.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use indexmap::IndexMap;

use super::bodies::Compiled;
use super::compiler::{Compiler, SettingId};
use super::figures::{band, constant, figure, unit_named};
use super::program::{Body, Figure};
use super::types::{Kind, Type, Words};
use crate::amend::term::Term;
use crate::base::band::Band;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, Place};
use crate::base::number::Number;
use crate::base::value::Value;
use crate::base::words::{counted, suggest};
use crate::schema::Text;
use crate::schema::provision::Table;

/// A table's rows, in the order of its file, with a way to find one that does not try them all.
#[derive(Debug)]
pub struct Lookup {
    pub rows: Vec<Row>,
    pub keys: Keys,
}

#[derive(Debug)]
pub struct Row {
    pub label: String,
    pub cells: Vec<Figure>,
}

#[derive(Debug)]
pub enum Keys {
    Words(BTreeMap<Arc<str>, usize>),
    Numbers(BTreeMap<Number, usize>),
    /// In rising order, one for each row.
    Bands(Vec<Band>),
}

/// A band of a marginal scale.
#[derive(Debug)]
pub struct Slice {
    pub label: String,
    pub from: Number,
    pub band: Band,
    pub rate: Number,
}

impl Keys {
    /// The position of the row that takes a value.
    pub fn find(&self, value: &Value) -> Option<usize> {
        match (self, value) {
            (Self::Words(rows), Value::Choice(word)) => rows.get(word).copied(),
            (Self::Numbers(rows), Value::Number(number)) => rows.get(number).copied(),
            (Self::Bands(bands), Value::Number(number)) => {
                let at = bands.partition_point(|band| band.ends_below(number));
                bands.get(at)?.contains(number).then_some(at)
            }
            _ => unreachable!("a table's keys are of the type of its formula"),
        }
    }

    /// The key or bound that an approximate number cannot be told from, if there is one.
    pub fn edge_at(&self, number: &Number) -> Option<&Number> {
        let mut edges: Box<dyn Iterator<Item = &Number>> = match self {
            Self::Words(_) => return None,
            Self::Numbers(rows) => Box::new(
                rows.range(..=number)
                    .next_back()
                    .into_iter()
                    .chain(rows.range(number..).next())
                    .map(|(key, _)| key),
            ),
            Self::Bands(bands) => {
                let near = bands
                    .iter()
                    .skip(bands.partition_point(|band| band.ends_below(number)).saturating_sub(1))
                    .take(2);
                Box::new(near.flat_map(|band| band.low.iter().chain(&band.high)).map(|bound| &bound.value))
            }
        };
        edges.find(|edge| number.settled_order(edge).is_none())
    }
}

impl Compiler<'_> {
    pub fn table(&mut self, by: &Term, spec: &Table, setting: SettingId, place: &Place) -> Compiled {
        let (by, operand) = self.formula(by, setting)?;
        let is_by_word = matches!(operand.ty.kind, Kind::Choice(_)) && spec.bands.is_empty();
        self.accept(operand.expect(&if is_by_word {
            operand.ty.as_list(false)
        } else {
            Kind::Number.into()
        }))?;
        if spec.rows.is_empty() == spec.bands.is_empty() {
            let problem = Diagnostic::new(Code::MissingKey, "a table needs either `rows` or `bands`");
            return self.fail(problem.help("`rows` are by key, and `bands` by interval").at(place.key()));
        }
        let before = self.problems.len();
        let mut members = Vec::new();
        for (name, unit) in &spec.columns {
            let unit = self.accept(unit_named(self.units, unit, &place.child("columns").child(name)));
            members.push((name.clone(), Type::number(unit)));
        }
        let lines = place.child(if spec.bands.is_empty() { "rows" } else { "bands" });
        let keys = match &operand.ty.kind {
            Kind::Choice(words) => self.word_keys(spec, words, &lines),
            _ if spec.bands.is_empty() => self.number_keys(spec, &lines),
            _ => Keys::Bands(self.bands(spec.bands.keys(), operand.ty.is_whole, &lines)),
        };
        let rows = spec
            .lines()
            .filter_map(|(label, cells)| self.accept(row(spec, label, cells, place, &lines.child(label))))
            .collect();
        self.problems.extend(stray_errata(spec, place));
        (self.problems.len() == before)
            .then(|| (Body::Table { by, rows: Lookup { rows, keys } }, Kind::Record(members).into()))
    }

    fn word_keys(&mut self, spec: &Table, words: &Words, lines: &Place) -> Keys {
        if let Words::Among(choices) = words {
            let known: HashSet<&str> = choices.iter().map(AsRef::as_ref).collect();
            for label in spec
                .rows
                .keys()
                .filter(|label| !known.contains(label.as_str()))
                .take(crate::base::limits::FAULTS_OF_A_KIND)
            {
                let problem = Diagnostic::new(Code::UnknownName, format!("`{}` is never `{label}`", spec.by));
                self.problems.push(problem.help(suggest(label, choices.iter())).at(lines.child(label).key()));
            }
        }
        Keys::Words(spec.rows.keys().map(|label| Arc::from(label.as_str())).zip(0..).collect())
    }

    fn number_keys(&mut self, spec: &Table, lines: &Place) -> Keys {
        let mut keys = BTreeMap::new();
        for (index, label) in spec.rows.keys().enumerate() {
            let place = lines.child(label).key();
            if let Some(key) = self.accept(constant(label, &place))
                && keys.insert(key.clone(), index).is_some()
            {
                self.problems.push(
                    Diagnostic::new(Code::DuplicateKey, format!("there is a row for {key} already"))
                        .help("remove one")
                        .at(place),
                );
            }
        }
        Keys::Numbers(keys)
    }

    /// Bands that must rise and touch. Those of whole numbers touch if no whole number lies between.
    fn bands<'l>(
        &mut self,
        labels: impl Iterator<Item = &'l String>,
        are_whole: bool,
        lines: &Place,
    ) -> Vec<Band> {
        let parsed: Vec<(&String, Option<Band>)> =
            labels.map(|label| (label, self.accept(band(label, &lines.child(label).key())))).collect();
        for pair in parsed.windows(2) {
            if let [(earlier_label, Some(earlier)), (label, Some(band))] = pair {
                let fault = order_fault((earlier_label, earlier), (label, band), are_whole);
                self.problems.extend(fault.map(|fault| fault.at(lines.child(label).key())));
            }
        }
        parsed.into_iter().filter_map(|(_, band)| band).collect()
    }

    pub fn scale(
        &mut self,
        of: &Term,
        rates: &IndexMap<String, Text>,
        setting: SettingId,
        lines: &Place,
    ) -> Compiled {
        let (of, _) = self.formula_of(&Kind::Number.into(), of, setting)?;
        let before = self.problems.len();
        let bands = self.bands(rates.keys(), false, lines);
        if self.problems.len() > before {
            return None;
        }
        let mut slices = Vec::new();
        for ((label, rate), band) in rates.iter().zip(bands) {
            let Some(from) = band.low.as_ref().map(|low| low.value.clone()) else {
                let problem =
                    Diagnostic::new(Code::BadValue, format!("`{label}` does not say where the scale begins"));
                return self.fail(
                    problem.help("give it a lower bound, as in `0 < x <= 5`").at(lines.child(label).key()),
                );
            };
            slices.push(Slice {
                label: label.clone(),
                from,
                band,
                rate: self.accept(constant(rate, &lines.child(label)))?,
            });
        }
        if slices.is_empty() {
            return self.fail(
                Diagnostic::new(Code::MissingKey, "this scale has no rates")
                    .help("give each band its rate, as in `0 < x <= 5: 10`")
                    .at(lines.key()),
            );
        }
        Some((Body::Scale { of, slices }, Kind::Number.into()))
    }
}

fn row(spec: &Table, label: &str, cells: &[Text], table: &Place, place: &Place) -> Result<Row, Diagnostic> {
    if cells.len() != spec.columns.len() {
        let message = format!(
            "this row has {}, and the table {}",
            counted(cells.len(), "cell"),
            counted(spec.columns.len(), "column")
        );
        return Err(Diagnostic::new(Code::BadValue, message)
            .help("give one number for each column, with decimal points")
            .at(place.clone()));
    }
    let mut figures = Vec::new();
    for (index, (cell, column)) in cells.iter().zip(spec.columns.keys()).enumerate() {
        let erratum = spec.errata.iter().position(|erratum| {
            erratum.row.as_deref() == Some(label) && erratum.column.as_deref() == Some(column)
        });
        let erratum = erratum.map(|at| (&spec.errata[at], table.child("errata").child(at)));
        figures.push(figure(cell, &place.child(index), erratum)?);
    }
    Ok(Row { label: label.to_owned(), cells: figures })
}

/// What is wrong with a band that follows another. Each comes with its label.
fn order_fault(
    (earlier_label, earlier): (&str, &Band),
    (label, band): (&str, &Band),
    are_whole: bool,
) -> Option<Diagnostic> {
    if let Some(shared) = earlier.overlap(band) {
        let fault =
            Diagnostic::new(Code::BandOverlap, format!("`{earlier_label}` and `{label}` both take {shared}"));
        return Some(fault.help("give the shared values to one band: `<=` on one side, `<` on the other"));
    }
    if let Some(gap) = earlier.gap_to(band) {
        let fault = Diagnostic::new(Code::BandGap, format!("no band takes {gap}"));
        return (!are_whole || gap.has_whole_number())
            .then(|| fault.help(format!("begin this band where `{earlier_label}` ends")));
    }
    let touches =
        earlier.high.as_ref().zip(band.low.as_ref()).is_some_and(|(high, low)| high.value == low.value);
    (!touches).then(|| {
        Diagnostic::new(Code::BandOrder, format!("`{label}` lies below `{earlier_label}`"))
            .help("put the bands in rising order")
    })
}

fn stray_errata(spec: &Table, place: &Place) -> Diagnostics {
    let mut faults = Vec::new();
    for (index, erratum) in spec.errata.iter().enumerate() {
        let has_row = erratum
            .row
            .as_deref()
            .is_some_and(|row| spec.rows.contains_key(row) || spec.bands.contains_key(row));
        if !has_row || erratum.column.as_deref().is_none_or(|column| !spec.columns.contains_key(column)) {
            let fault = Diagnostic::new(Code::UnknownName, "this erratum names no cell of the table");
            faults.push(
                fault
                    .help("give its `row` and `column` exactly as the table writes them")
                    .at(place.child("errata").child(index)),
            );
        }
    }
    faults
}
