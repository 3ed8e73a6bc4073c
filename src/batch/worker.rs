//! Computes the rows of a chunk. This is the hot path: a row that is in order allocates nothing.

use super::encode::Encoder;
use super::plan::Plan;
use super::settings::{Asked, SettingsReader};
use super::sides::{Lane, Side};
use super::summary::Tally;
use crate::base::date::Date;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::value::Value;
use crate::compile::types::Type;
use crate::evaluate::binding::{Given, Supply};
use crate::evaluate::machine::{Machine, TOP};
use crate::evaluate::run;
use crate::read::marks::Evidence;
use crate::read::table::{Chunk, Drift, Row};
use crate::select::Question;

/// What one side made of a row.
#[derive(Default)]
pub struct Answer<'p> {
    pub version: Option<usize>,
    /// The lane, if the row was computed.
    lane: Option<&'p Lane>,
    values: Vec<Option<Value>>,
}

impl<'p> Answer<'p> {
    /// A result of the plan, if it arises.
    #[inline]
    pub fn result(&self, index: usize) -> Option<(&Value, &'p Type)> {
        let (lane, at) = (self.lane?, self.lane?.results[index]?);
        Some((self.values[at].as_ref()?, &lane.program.results[at].ty))
    }

    pub fn is_computed(&self) -> bool {
        self.lane.is_some()
    }
}

/// A chunk, computed.
pub struct Part {
    pub chunk: Chunk,
    /// The drift that the rows above were taken to have left, and that which its own rows leave.
    pub before: Drift,
    pub after: Drift,
    pub text: String,
    pub tally: Tally,
}

pub struct Worker<'p> {
    plan: &'p Plan<'p>,
    settings: SettingsReader<'p>,
    /// By side, fuel and version.
    machines: Vec<Vec<Vec<Option<Machine<'p>>>>>,
    drift: Drift,
    answers: Vec<Answer<'p>>,
    codes: Vec<&'p str>,
    encoder: Encoder<'p>,
}

impl<'p> Worker<'p> {
    pub fn new(plan: &'p Plan<'p>) -> Self {
        let machine = |lane: &'p Result<Lane, Diagnostics>| {
            lane.as_ref().ok().map(|lane| Machine::new(&lane.program, plan.request.circumstances, false))
        };
        Self {
            plan,
            settings: SettingsReader::new(plan),
            machines: plan
                .sides
                .iter()
                .map(|side| side.lanes.iter().map(|lanes| lanes.iter().map(machine).collect()).collect())
                .collect(),
            drift: Drift::default(),
            answers: plan.sides.iter().map(|_| Answer::default()).collect(),
            codes: Vec::new(),
            encoder: Encoder::new(plan),
        }
    }

    pub fn compute(&mut self, chunk: Chunk, before: Drift) -> Result<Part, Diagnostic> {
        let mut tally = Tally::new(self.plan);
        self.drift = before;
        self.encoder.begin(&chunk);
        self.plan.layout.each_row(&chunk, |row| self.row(row, &mut tally))?;
        Ok(Part { chunk, before, after: self.drift, text: self.encoder.take_text(), tally })
    }

    /// Takes back a part's text once it is written, to use its room again.
    pub fn reuse(&mut self, text: String) {
        self.encoder.reuse(text);
    }

    #[inline]
    fn row(&mut self, row: &Row<'_>, tally: &mut Tally) {
        let plan = self.plan;
        self.codes.clear();
        self.answers.iter_mut().for_each(|answer| (answer.version, answer.lane) = (None, None));
        let mut faults = Vec::new();
        match self.settings.read(row, &mut self.drift) {
            Ok(asked) => {
                for (index, side) in plan.sides.iter().enumerate() {
                    if let Err(own) = self.answer(index, &asked, row) {
                        faults.extend(own.into_iter().map(|fault| {
                            if plan.sides.len() > 1 { fault.prefixed(&side.label) } else { fault }
                        }));
                    }
                }
                if asked.may_be_total {
                    note(&mut self.codes, "possible_total");
                }
                tally.compare(plan, asked.fuel, &self.answers);
            }
            Err(fault) => faults.push(fault),
        }
        if row.is_hidden {
            note(&mut self.codes, "hidden_row");
        }
        tally.count(row.line, &self.answers, &self.codes, faults.first());
        self.encoder.row(row, &self.answers, &self.codes, &faults);
    }

    /// Computes a row on one side.
    #[inline]
    fn answer(&mut self, index: usize, asked: &Asked, row: &Row<'_>) -> Result<(), Diagnostics> {
        let (plan, answer) = (self.plan, &mut self.answers[index]);
        let Asked { date, purpose, reading, .. } = *asked;
        let (side, fuel) = (&plan.sides[index], plan.fuels[asked.fuel]);
        let selected = date.and_then(|date| side.selected(date, asked.fuel));
        let version = match asked.under {
            Some(pinned) => side.counterparts[pinned].clone()?,
            None => side.pinned.or(selected).ok_or_else(|| no_version(side, date, fuel))?,
        };
        answer.version = Some(version);
        let lane = side.lanes[asked.fuel][version].as_ref().map_err(Clone::clone)?;
        let machine = self.machines[index][asked.fuel][version].as_mut().expect("each lane has a machine");
        let circumstances = &mut machine.circumstances;
        (circumstances.date, circumstances.purpose, circumstances.reading) = (date, purpose, reading);
        // The short cut goes by the decimal mark of the first rows.
        let is_bound = self.drift.other_mark.is_none()
            && lane.prepared.as_ref().is_some_and(|prepared| machine.bind_prepared(prepared, row));
        if !is_bound {
            machine.reset();
            bind(plan, lane, machine, (row, fuel), &self.drift)?;
        }
        machine.conclude(&mut answer.values)?;
        answer.lane = Some(lane);

        let mut raise = |code: &'p str, holds: bool| {
            if holds {
                note(&mut self.codes, code);
            }
        };
        if let Some(date) = date {
            let status = || {
                Question { date, fuel, purpose, facts: &run::facts(side.act, machine) }
                    .standpoint(side.act, version)
                    .status
            };
            raise("version_not_applicable", selected != Some(version) && !status().is_applicable());
            raise("amendment_not_encoded", side.incomplete_from.is_some_and(|from| from <= date));
        }
        raise("unused_input", lane.unused.iter().any(|feed| plan.feeds[*feed].text(row, fuel).is_some()));
        machine.notices.iter().for_each(|raised| raise(raised.code, true));
        raise("unconfirmed_source", !machine.unconfirmed.is_empty());
        raise("erratum", !machine.errata.is_empty());
        Ok(())
    }
}

#[inline(never)]
fn note<'p>(codes: &mut Vec<&'p str>, code: &'p str) {
    if !codes.contains(&code) {
        codes.push(code);
    }
}

#[inline(never)]
fn bind(
    plan: &Plan<'_>,
    lane: &Lane,
    machine: &mut Machine<'_>,
    (row, fuel): (&Row<'_>, Option<&str>),
    drift: &Drift,
) -> Result<(), Diagnostics> {
    let has_aliases = !plan.job.batch.alias.is_empty();
    machine.bind(TOP, |id| {
        let (text, style) = plan.feeds[lane.sources[id]?].styled(row, fuel, drift)?;
        let text =
            if has_aliases && lane.program.nodes[id].ty.unit.is_none() { plan.unaliased(text) } else { text };
        Some(Supply {
            given: Given::Text(text),
            style: style.unwrap_or(&plan.plain),
            evidence: Evidence::default(),
        })
    })
}

#[cold]
fn no_version(side: &Side<'_>, date: Option<Date>, fuel: Option<&str>) -> Diagnostic {
    let undated = || {
        Diagnostic::new(Code::IncompleteCase, "the row has no date")
            .help("fill it in, or give --if-blank date=DATE")
    };
    date.and_then(|date| side.act.select(date, fuel).err()).unwrap_or_else(undated)
}
