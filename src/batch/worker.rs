//! Computes the rows of a chunk. This is the hot path: a row that is in order allocates nothing.

use super::encode::Encoder;
use super::groups::{Collected, GroupCase};
use super::order::Task;
use super::plan::Plan;
use super::settings::{Asked, Opening, SettingsReader};
use super::summary::Tally;
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::number::Fraction;
use crate::base::value::Value;
use crate::compile::input::InputSpec;
use crate::evaluate::binding::{Given, Supply};
use crate::evaluate::evaluator::Evaluator;
use crate::evaluate::prepared::{Query, Quick, Supplier};
use crate::read::marks::Evidence;
use crate::read::table::{Chunk, Drift, KeptRow, Row};

/// A chunk, computed.
pub struct Part {
    pub text: String,
    pub tally: Tally,
}

pub struct Worker<'p> {
    plan: &'p Plan<'p>,
    settings: SettingsReader<'p>,
    /// By side.
    evaluators: Vec<Evaluator<'p>>,
    /// Whether rows differ in nothing but their date, their fuel and their inputs, and there is one side.
    has_precedents: bool,
    drift: Drift,
    codes: Vec<&'p str>,
    encoder: Encoder<'p>,
}

impl Task for Worker<'_> {
    type Done = Part;

    fn compute(&mut self, chunk: &Chunk, drift: &mut Drift) -> Result<Part, Diagnostic> {
        let mut tally = Tally::new(self.plan);
        self.drift = *drift;
        self.encoder.begin(chunk);
        self.plan.layout.each_row(chunk, |row| self.row(row, &mut tally))?;
        *drift = self.drift;
        Ok(Part { text: self.encoder.take_text(), tally })
    }
}

impl<'p> Worker<'p> {
    /// `titles` are those of the input's columns that the output repeats.
    pub fn new(plan: &'p Plan<'p>, titles: &'p [String]) -> Self {
        let settings = SettingsReader::new(plan);
        Self {
            plan,
            has_precedents: plan.sides.len() == 1 && plan.by.is_empty() && !settings.reads_more(),
            settings,
            evaluators: plan.sides.iter().map(|side| Evaluator::new(&side.prepared)).collect(),
            drift: Drift::default(),
            codes: Vec::new(),
            encoder: Encoder::new(plan, titles),
        }
    }

    /// Computes a group, and gives its row of the output, which begins with the cells of `shown`.
    pub fn group(
        &mut self,
        case: Result<GroupCase, Diagnostic>,
        (name, shown): (impl FnOnce() -> String, &KeptRow),
        notices: &[&'static str],
        drift: Drift,
        tally: &mut Tally,
    ) -> String {
        self.codes.clear();
        self.drift = drift;
        let mut faults = Vec::new();
        match case {
            Ok(GroupCase { shared, asked, days, gathered }) => {
                self.settings.days = days;
                shared.lend(|row| self.evaluate(&asked, row, &gathered, &mut faults));
                tally.compare(self.plan, asked.fuel, None, &self.evaluators);
                tally.compare_group(self.plan, name, &self.evaluators);
            }
            Err(fault) => {
                self.evaluators.iter_mut().for_each(Evaluator::clear);
                faults.push(fault);
            }
        }
        self.codes.extend(notices);
        tally.count(shown.line, &self.evaluators, &self.codes, faults.first());
        shown.lend(|row| self.encoder.row(row, &self.evaluators, &self.codes, &faults));
        self.encoder.take_text()
    }

    /// Takes back a part's text once it is written, to use its room again.
    pub fn reuse(&mut self, text: String) {
        self.encoder.reuse(text);
    }

    #[inline(always)]
    fn row(&mut self, row: &Row<'_>, tally: &mut Tally) {
        let opening = self.settings.open(row, &mut self.drift);
        if let (Ok(Opening { date, fuel, may_be_total: false }), [evaluator]) =
            (&opening, &mut self.evaluators[..])
            && self.has_precedents
            && !row.is_hidden
        {
            let cells = Cells::new(self.plan, row, *fuel, &self.drift);
            if let Some(shape) = evaluator.follow_precedent(*date, *fuel, &cells) {
                tally.count(row.line, std::slice::from_ref(evaluator), &evaluator.codes, None);
                return self.encoder.row_of(shape, row, evaluator);
            }
        }
        self.row_in_full(opening, row, tally);
    }

    #[inline(never)]
    fn row_in_full(&mut self, opening: Result<Opening, Diagnostic>, row: &Row<'_>, tally: &mut Tally) {
        self.codes.clear();
        let mut faults = Vec::new();
        match opening.and_then(|opening| self.settings.complete(opening, row, &mut self.drift)) {
            Ok(asked) => {
                self.evaluate(&asked, row, &[], &mut faults);
                self.codes.extend(asked.may_be_total.then_some("possible_total"));
                tally.compare(self.plan, asked.fuel, Some(row), &self.evaluators);
            }
            Err(fault) => {
                self.evaluators.iter_mut().for_each(Evaluator::clear);
                faults.push(fault);
            }
        }
        if row.is_hidden {
            self.codes.push("hidden_row");
        }
        tally.count(row.line, &self.evaluators, &self.codes, faults.first());
        self.encoder.row(row, &self.evaluators, &self.codes, &faults);
    }

    /// Computes a row on each side.
    fn evaluate(
        &mut self,
        asked: &Asked,
        row: &Row<'_>,
        gathered: &[(usize, Collected)],
        faults: &mut Diagnostics,
    ) {
        let plan = self.plan;
        let cells = Cells::new(plan, row, asked.fuel, &self.drift).with(&self.settings.days, gathered);
        for (side, evaluator) in plan.sides.iter().zip(&mut self.evaluators) {
            let outcome = match side.pin(asked.under) {
                Ok(pinned) => {
                    let query = Query { fuel: asked.fuel, pinned, circumstances: asked.circumstances };
                    let outcome = evaluator.evaluate(&query, &cells);
                    if self.has_precedents {
                        evaluator.remember(&query, &cells);
                    }
                    outcome
                }
                Err(fault) => {
                    evaluator.clear();
                    Err(fault.into())
                }
            };
            if let Err(own) = outcome {
                faults.extend(
                    own.into_iter()
                        .map(|fault| if plan.sides.len() > 1 { fault.prefixed(&side.label) } else { fault }),
                );
            }
            for code in &evaluator.codes {
                if !self.codes.contains(code) {
                    self.codes.push(code);
                }
            }
        }
    }
}

/// A row's inputs.
pub struct Cells<'c> {
    pub plan: &'c Plan<'c>,
    pub row: &'c Row<'c>,
    pub fuel: Option<&'c str>,
    pub drift: &'c Drift,
    /// The inputs that are dates, which are read already, each with its feed.
    pub days: &'c [(usize, Value)],
    /// The tables and lists of a group, each with its feed.
    pub gathered: &'c [(usize, Collected)],
    /// The row's own, and the plan's for as long as they hold.
    texts: &'c [&'c str],
    plain_columns: &'c [Option<(usize, u8)>],
}

impl<'c> Cells<'c> {
    /// `fuel` is a position in the plan's. There are no days, and nothing is gathered.
    #[inline(always)]
    pub fn new(plan: &'c Plan<'c>, row: &'c Row<'c>, fuel: usize, drift: &'c Drift) -> Self {
        let plain_columns = if drift.other_mark.is_none() { &plan.plain_columns[..] } else { &[] };
        Self {
            plan,
            row,
            fuel: plan.fuels[fuel],
            drift,
            days: &[],
            gathered: &[],
            texts: row.texts,
            plain_columns,
        }
    }

    pub fn with(self, days: &'c [(usize, Value)], gathered: &'c [(usize, Collected)]) -> Self {
        Self { days, gathered, ..self }
    }
}

impl Supplier for Cells<'_> {
    #[inline(always)]
    fn quick(&self, index: usize) -> Quick {
        // Plain digits in the feed's own column need no second look.
        if let Some((column, mark)) = self.plain_columns.get(index).copied().flatten()
            && let Some(text) = self.texts.get(column)
            && let Some(number) = Fraction::from_digits(text.as_bytes(), Some(mark))
        {
            return Quick::Offered(number);
        }
        self.quick_otherwise(index)
    }

    fn supply(&self, feed: usize, spec: &InputSpec) -> Option<Supply<'_>> {
        if let Some(collected) = self.gathered_for(feed) {
            return Some(Supply {
                given: collected.given(),
                style: &self.plan.plain,
                evidence: Evidence::default(),
            });
        }
        let (text, style) = self.plan.feeds[feed].styled(self.row, self.fuel, self.drift)?;
        let given = match self.days.iter().find(|(own, _)| *own == feed) {
            Some((_, day)) if style.is_some() => Given::Value(day),
            _ if spec.unit.is_none() => Given::Text(self.plan.unaliased(text)),
            _ => Given::Text(text),
        };
        Some(Supply { given, style: style.unwrap_or(&self.plan.plain), evidence: Evidence::default() })
    }
}

impl Cells<'_> {
    #[inline(always)]
    fn gathered_for(&self, feed: usize) -> Option<&Collected> {
        self.gathered.iter().find(|(own, _)| *own == feed).map(|(_, collected)| collected)
    }

    #[inline(never)]
    fn quick_otherwise(&self, index: usize) -> Quick {
        if self.gathered_for(index).is_some() {
            return Quick::Other;
        }
        match self.plan.feeds[index].styled(self.row, self.fuel, self.drift) {
            None => Quick::Nothing,
            Some((text, Some(style))) => Fraction::from_digits(text.as_bytes(), style.plain_mark())
                .map_or(Quick::Other, Quick::Offered),
            Some((text, None)) => {
                Fraction::from_digits(text.as_bytes(), Some(b'.')).map_or(Quick::Other, Quick::Own)
            }
        }
    }
}
