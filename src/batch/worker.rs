//! Computes the rows of a chunk. This is the hot path: a row that is in order allocates nothing.

use super::columns::Feed;
use super::encode::Encoder;
use super::plan::{Lane, Plan, Side};
use super::summary::Tally;
use crate::base::date::Date;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::value::Value;
use crate::compile::types::Type;
use crate::evaluate::binding::{Given, Supply};
use crate::evaluate::machine::{Machine, TOP};
use crate::evaluate::{request, run};
use crate::read::dates;
use crate::read::stream::{Chunk, Row};
use crate::schema::version::Purpose;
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

/// A setting's feed, and the value that is set for all rows.
type Setting<'p> = Option<(&'p Feed, Option<&'p str>)>;

pub struct Worker<'p> {
    plan: &'p Plan<'p>,
    settings: [Setting<'p>; 3],
    /// By side, fuel and version.
    machines: Vec<Vec<Vec<Option<Machine<'p>>>>>,
    /// Fuels as this file spells them.
    spellings: Vec<(String, usize)>,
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
            settings: ["date", "fuel", "purpose"].map(|name| {
                plan.feeds.get(name).filter(|feed| feed.is_fed(None)).map(|feed| (feed, feed.fixed_for(None)))
            }),
            machines: plan
                .sides
                .iter()
                .map(|side| side.lanes.iter().map(|lanes| lanes.iter().map(machine).collect()).collect())
                .collect(),
            spellings: Vec::new(),
            answers: plan.sides.iter().map(|_| Answer::default()).collect(),
            codes: Vec::new(),
            encoder: Encoder::new(plan),
        }
    }

    /// A chunk's output, and its part of the summary.
    pub fn chunk(&mut self, chunk: &Chunk) -> Result<(&str, Tally), Diagnostic> {
        let mut tally = Tally::new(self.plan);
        self.encoder.clear();
        self.plan.layout.each_row(chunk, |row| self.row(&row, &mut tally))?;
        Ok((self.encoder.text(), tally))
    }

    #[inline]
    fn row(&mut self, row: &Row<'_>, tally: &mut Tally) {
        let plan = self.plan;
        self.codes.clear();
        self.answers.iter_mut().for_each(|answer| (answer.version, answer.lane) = (None, None));
        let mut faults = Vec::new();
        match self.settings(row) {
            Ok((fuel, date, purpose)) => {
                for (index, side) in plan.sides.iter().enumerate() {
                    if let Err(own) = self.compute(index, fuel, date, purpose, row.cells) {
                        faults.extend(own.into_iter().map(|fault| {
                            if plan.sides.len() > 1 { fault.prefixed(&side.label) } else { fault }
                        }));
                    }
                }
                tally.compare(plan, fuel, &self.answers);
            }
            Err(fault) => faults.push(fault),
        }
        tally.count(&self.answers, &self.codes, faults.first());
        self.encoder.row(row, &self.answers, &self.codes, &faults);
    }

    /// A row's fuel, as a position in the plan, its date and its purpose.
    #[inline]
    fn settings(&mut self, row: &Row<'_>) -> Result<(usize, Option<Date>, Purpose), Diagnostic> {
        const REMEMBERED: usize = 64;
        let plan = self.plan;
        if let Some(fault) = plan.row_fault(row) {
            return Err(fault);
        }
        let typed = |setting: Setting<'p>| {
            setting.and_then(|(feed, fixed)| fixed.or_else(|| Some(feed.text(row.cells)?.0)))
        };
        let (date, fuel, purpose) =
            (typed(self.settings[0]), typed(self.settings[1]), typed(self.settings[2]));
        let fuel = match fuel {
            Some(typed) if let Some((_, at)) = self.spellings.iter().find(|(known, _)| known == typed) => *at,
            Some(typed) => {
                let at = plan.fuel_named(typed)?;
                self.spellings.extend((self.spellings.len() < REMEMBERED).then(|| (typed.to_owned(), at)));
                at
            }
            None if plan.fuels[0].is_none() => 0,
            None => {
                return Err(Diagnostic::new(Code::IncompleteCase, "the row names no fuel")
                    .help("fill it in, or give --if-blank fuel=FUEL"));
            }
        };
        let date = date.map(|typed| dates::read(typed, plan.date_order)).transpose()?;
        let purpose =
            if purpose.is_some() { request::purpose(purpose)? } else { plan.request.circumstances.purpose };
        Ok((fuel, date, purpose))
    }

    #[inline]
    fn compute(
        &mut self,
        index: usize,
        fuel: usize,
        date: Option<Date>,
        purpose: Purpose,
        cells: &[&str],
    ) -> Result<(), Diagnostics> {
        let (plan, answer) = (self.plan, &mut self.answers[index]);
        let side = &plan.sides[index];
        let selected = date.and_then(|date| side.selected(date, fuel));
        let version = side.pinned.or(selected).ok_or_else(|| no_version(side, date, plan.fuels[fuel]))?;
        answer.version = Some(version);
        let lane = side.lanes[fuel][version].as_ref().map_err(Clone::clone)?;
        let Some(machine) = &mut self.machines[index][fuel][version] else { return Ok(()) };
        (machine.circumstances.date, machine.circumstances.purpose) = (date, purpose);
        if !lane.prepared.as_ref().is_some_and(|prepared| machine.bind_prepared(prepared, cells)) {
            machine.reset();
            bind(plan, lane, machine, cells)?;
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
                Question { date, fuel: plan.fuels[fuel], purpose, facts: &run::facts(side.act, machine) }
                    .standpoint(side.act, version)
                    .status
            };
            raise("version_not_applicable", selected != Some(version) && !status().is_applicable());
            raise("amendment_not_encoded", side.incomplete_from.is_some_and(|from| from <= date));
        }
        let is_given = |feed: &Feed| feed.text(cells).is_some() || feed.fixed_for(plan.fuels[fuel]).is_some();
        raise("unused_input", lane.unused.iter().any(|feed| is_given(&plan.feeds[*feed])));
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
fn bind(plan: &Plan<'_>, lane: &Lane, machine: &mut Machine<'_>, cells: &[&str]) -> Result<(), Diagnostics> {
    let has_aliases = !plan.job.batch.alias.is_empty();
    machine.bind(TOP, |id| {
        let (feed, fixed) = lane.sources[id].as_ref()?;
        let feed = &plan.feeds[*feed];
        let (text, is_cell) = fixed.as_deref().map(|text| (text, false)).or_else(|| feed.text(cells))?;
        let text =
            if has_aliases && lane.program.nodes[id].ty.unit.is_none() { plan.unaliased(text) } else { text };
        let style = if is_cell { &feed.style } else { &plan.plain };
        Some(Supply { given: Given::Text(text), style, evidence: style.convention.file })
    })
}

impl Side<'_> {
    /// The same as `Act::selected`, without comparing names of fuels.
    #[inline]
    fn selected(&self, date: Date, fuel: usize) -> Option<usize> {
        let (_, version) = self.starts[fuel].iter().find(|(start, _)| *start <= date)?;
        self.act.repealed.as_ref().is_none_or(|repeal| date < repeal.date).then_some(*version)
    }
}

#[cold]
fn no_version(side: &Side<'_>, date: Option<Date>, fuel: Option<&str>) -> Diagnostic {
    let undated = || {
        Diagnostic::new(Code::IncompleteCase, "the row has no date")
            .help("fill it in, or give --if-blank date=DATE")
    };
    date.and_then(|date| side.act.select(date, fuel).err()).unwrap_or_else(undated)
}
