//! A case that a program fills in with values, for a prepared procedure.

use std::cell::OnceCell;
use std::time::Duration;

use serde_json::Value as Tree;

use super::attach;
use super::binding::{Given, Supply, evidence_of};
use super::case::Case;
use super::circumstances::Circumstances;
use super::evaluator::Evaluator;
use super::input_names::unknown_input;
use super::meter::Deadline;
use super::prepared::{Offer, Prepared, Query, Quick, Supplier};
use super::request::Request;
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::number::{Fraction, Number};
use crate::base::value::Value;
use crate::compile::Rulebook;
use crate::compile::input::{InputSpec, Style};
use crate::compile::program::ROOT;
use crate::read::marks::Evidence;
use crate::read::numbers::unmistakable;
use crate::select::no_fuel;

/// A prepared procedure, with the case that each sheet starts from.
pub struct Blank {
    pub prepared: Prepared,
    pub procedure: String,
    case: Case,
    fuel: Option<usize>,
    pinned: Option<usize>,
    circumstances: Circumstances,
    time_limit: Option<Duration>,
    /// Whether the case gives a table, which must be read for each version anew.
    has_tables: bool,
}

impl Blank {
    pub fn new(book: &Rulebook, case: &Case) -> Result<Self, Diagnostics> {
        let request = Request::partial(book, case)?;
        let names = request.known_inputs();
        let unknown: Diagnostics = case
            .file
            .inputs
            .keys()
            .filter(|name| !names.contains(*name))
            .map(|name| case.locate(request.unknown_input(name)))
            .collect();
        if !unknown.is_empty() {
            return Err(unknown);
        }
        let fuels = request.line.fuel_cases();
        let offers =
            names.into_iter().map(|name| Offer { name, unit: None, by_fuel: vec![true; fuels.len()] });
        let prepared = Prepared::new(request, &fuels, offers.collect())?;
        let has_tables = prepared
            .routes()
            .flat_map(|route| route.program.inputs(ROOT))
            .any(|(_, spec)| spec.rows.is_some() && case.file.inputs.contains_key(spec.name()));
        Ok(Self {
            prepared,
            procedure: request.procedure.to_owned(),
            case: case.clone(),
            fuel: fuels.iter().position(|fuel| *fuel == request.fuel),
            pinned: request.pinned.map(|version| request.line.position_of(version)),
            circumstances: request.circumstances,
            time_limit: book.time_limit,
            has_tables,
        })
    }
}

#[derive(Clone)]
enum Entry<'b> {
    Nothing,
    /// As the shared case gives it.
    Typed(&'b Tree),
    Value(Value),
}

pub struct Worksheet<'b> {
    blank: &'b Blank,
    pub circumstances: Circumstances,
    fuel: Option<usize>,
    /// By offer.
    entries: Vec<Entry<'b>>,
}

impl<'b> Worksheet<'b> {
    pub fn new(blank: &'b Blank) -> Self {
        let entry = |offer: &Offer| {
            blank
                .case
                .file
                .inputs
                .get(&offer.name)
                .filter(|tree| Given::of(tree).is_some())
                .map_or(Entry::Nothing, Entry::Typed)
        };
        Self {
            blank,
            circumstances: blank.circumstances,
            fuel: blank.fuel,
            entries: blank.prepared.offers.iter().map(entry).collect(),
        }
    }

    pub fn set_fuel(&mut self, typed: &str) -> Result<(), Diagnostic> {
        let prepared = &self.blank.prepared;
        let position = |name: &str| prepared.fuels.iter().position(|fuel| fuel.name.as_deref() == Some(name));
        self.fuel = match position(typed) {
            None => position(prepared.line.fuel(typed).map_err(|fault| fault.field("fuel"))?),
            known => known,
        };
        Ok(())
    }

    #[inline]
    pub fn set(&mut self, name: &str, value: Option<Value>) -> Result<(), Diagnostic> {
        let names = self.blank.prepared.offers.iter().map(|offer| offer.name.as_str());
        let offer = names
            .clone()
            .position(|own| own == name)
            .ok_or_else(|| unknown_input(&self.blank.procedure, name, names))?;
        self.entries[offer] = value.map_or(Entry::Nothing, Entry::Value);
        Ok(())
    }

    fn query(&self) -> Result<Query, Diagnostic> {
        let fuel = self.fuel.ok_or_else(|| no_fuel(&self.blank.prepared.line))?;
        let circumstances =
            Circumstances { deadline: Deadline::after(self.blank.time_limit), ..self.circumstances };
        Ok(Query { fuel, pinned: self.blank.pinned, circumstances })
    }

    pub fn evaluate(&self, evaluator: &mut Evaluator<'_>) -> Result<(), Diagnostics> {
        let query = self.query()?;
        if !self.blank.has_tables {
            return evaluator
                .evaluate(&query, &Filled { entries: &self.entries, query: &query, style: OnceCell::new() });
        }
        let as_given = Filled { entries: &self.entries, query: &query, style: OnceCell::new() };
        let program = &self.blank.prepared.route(&query, &as_given)?.program;
        let mut attached = Vec::new();
        for (index, (entry, offer)) in self.entries.iter().zip(&self.blank.prepared.offers).enumerate() {
            if let Entry::Typed(tree) = entry {
                let mut tree = Tree::clone(tree);
                attach::attach(program, ROOT, &offer.name, &mut tree, &self.blank.case)
                    .map_err(|fault| fault.field(&offer.name))?;
                attached.push((index, tree));
            }
        }
        let mut entries = self.entries.clone();
        attached.iter().for_each(|(index, tree)| entries[*index] = Entry::Typed(tree));
        evaluator.evaluate(&query, &Filled { entries: &entries, query: &query, style: OnceCell::new() })
    }

    /// The same case with its values written out, as a trace must hold it.
    pub fn case(&self) -> Result<Case, Diagnostic> {
        let (blank, query) = (self.blank, self.query()?);
        let date = self.circumstances.date.map(|date| date.to_string());
        let mut case = blank
            .case
            .clone()
            .with("date", date.as_deref())
            .with("fuel", blank.prepared.fuels[query.fuel].name.as_deref());
        for (entry, offer) in self.entries.iter().zip(&blank.prepared.offers) {
            match entry {
                Entry::Nothing => _ = case.file.inputs.shift_remove(&offer.name),
                Entry::Typed(_) => {}
                Entry::Value(value) => case = case.with_tree(&offer.name, written(value)),
            }
        }
        Ok(case)
    }
}

fn written(value: &Value) -> Tree {
    match value {
        Value::Number(number) => written_exactly(number).into(),
        Value::List(items) => items.iter().map(written).collect(),
        other => other.to_string().into(),
    }
}

/// A decimal if it ends soon, and otherwise a fraction.
fn written_exactly(number: &Number) -> String {
    let text = number.to_string();
    if text.parse::<Number>().is_ok_and(|read| read == *number) {
        return unmistakable(text);
    }
    let (numerator, denominator) = number.terms();
    format!("({numerator}/{denominator})")
}

struct Filled<'f> {
    entries: &'f [Entry<'f>],
    query: &'f Query,
    /// How the shared case's own text is read, with what the whole case shows of its decimal mark.
    style: OnceCell<(Style, Evidence)>,
}

impl Supplier for Filled<'_> {
    #[inline]
    fn quick(&self, offer: usize) -> Quick {
        let number = match &self.entries[offer] {
            Entry::Nothing => return Quick::Nothing,
            Entry::Value(value) => value.number().and_then(Number::fraction),
            Entry::Typed(tree) => {
                tree.as_str().and_then(|text| Fraction::from_digits(text.as_bytes(), Some(b'.')))
            }
        };
        number.map_or(Quick::Other, Quick::Own)
    }

    fn supply(&self, offer: usize, _: &InputSpec) -> Option<Supply<'_>> {
        let given = match &self.entries[offer] {
            Entry::Nothing => return None,
            Entry::Typed(tree) => Given::of(tree)?,
            Entry::Value(value) => Given::Value(value),
        };
        let (style, evidence) = self.style.get_or_init(|| {
            let evidence = self.evidence();
            (Style::of_case(evidence, self.query.circumstances.date_order), evidence)
        });
        Some(Supply { given, style, evidence: *evidence })
    }
}

impl Filled<'_> {
    /// The values count as they will be written in a trace, so that it reads the text as this does.
    fn evidence(&self) -> Evidence {
        let typed = self
            .entries
            .iter()
            .filter_map(|entry| if let Entry::Typed(tree) = entry { Some(*tree) } else { None });
        if typed.clone().all(|tree| tree.as_str().is_some_and(|text| !text.contains(','))) {
            return Evidence::default();
        }
        let values = self
            .entries
            .iter()
            .filter_map(|entry| if let Entry::Value(value) = entry { Some(written(value)) } else { None });
        evidence_of(typed).and(evidence_of(&values.collect::<Vec<_>>()))
    }
}
