//! Applies one provision of each kind.

use super::circumstances::Reading;
use super::functions::{self, number_of};
use super::lists;
use super::machine::{FrameId, Machine, Slot, TOP, put};
use super::notices::NoticeCode;
use super::record::Working;
use super::statistics;
use super::trace::{Rounds, Shown};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::base::number::{Number, NumberError};
use crate::base::value::Value;
use crate::base::words::counted;
use crate::compile::expr::Expr;
use crate::compile::functions::number_fault;
use crate::compile::program::{Body, Branch, Figure, Formula, Message, NodeId, Requirement, Sequence};
use crate::compile::tables::{Lookup, Slice};
use crate::read::formula::Comparison;

type Applied<'p> = Result<(Value, Working<'p>), Diagnostic>;

impl<'p> Machine<'p> {
    /// Works out a provision in its own frame, and puts its value in its slot.
    #[inline]
    pub fn apply(&mut self, id: NodeId, slot: usize, frame: FrameId) -> Result<(), Diagnostic> {
        let node = &self.program.nodes[id];
        let arises = node.when.as_ref().map_or(Ok(true), |when| self.truth(&when.expr, frame))?;
        let is_number = node.ty.unit.is_some() && !node.ty.list && self.record.is_none();
        self.slots[slot] = match &node.body {
            _ if !arises => Slot::Absent,
            // Inputs are bound before anything can ask for them.
            Body::Input(_) => Slot::Absent,
            Body::Requirement(requirement)
                if let Some(when) = &requirement.judged_when
                    && !self.truth(&when.expr, frame)? =>
            {
                Slot::NotJudged
            }
            // The commonest provisions, with nothing to record, skip the general wrapping.
            Body::Formula(formula) if is_number => {
                let number = self.number(&formula.expr, frame)?;
                put(&mut self.slots[slot], Slot::Full(Value::Number(number)));
                return Ok(());
            }
            Body::Round { formula, places, mode } if is_number => {
                let number =
                    functions::round(&self.number(&formula.expr, frame)?, *places, *mode, &mut self.meter);
                put(&mut self.slots[slot], Slot::Full(Value::Number(number)));
                return Ok(());
            }
            _ => Slot::Full(self.apply_and_record(id, frame)?),
        };
        Ok(())
    }

    fn apply_and_record(&mut self, id: NodeId, frame: FrameId) -> Result<Value, Diagnostic> {
        let passing = self.meter.passing;
        let (value, working) = self.apply_body(id, frame)?;
        self.meter.passing = passing;
        if value.length().is_some() {
            self.meter.keep(value.distinct().iter().map(Value::weight).sum())?;
        }
        if self.record.is_some() {
            self.record_step(id, frame, &value, working);
        }
        Ok(value)
    }

    fn apply_body(&mut self, id: NodeId, frame: FrameId) -> Applied<'p> {
        let node = &self.program.nodes[id];
        let plain = |value: Value| (value, Working::None);
        match &node.body {
            Body::Constant(figure) => Ok(plain(self.figure(figure))),
            Body::Formula(formula) => self.value(&formula.expr, frame).map(plain),
            Body::Round { formula, places, mode } => {
                let unrounded = self.value(&formula.expr, frame)?;
                let rounded = lists::each(&unrounded, &mut self.meter, |x, meter| {
                    Ok(Value::Number(functions::round(number_of(x), *places, *mode, meter)))
                })?;
                Ok((rounded, unrounded.number().cloned().map_or(Working::None, Working::Unrounded)))
            }
            Body::Cases(branches) => self.cases(branches, id, frame),
            Body::Table { by, rows } => self.look_up(by, rows, frame),
            Body::Scale { of, slices } => self.scale(of, slices, frame),
            Body::Requirement(requirement) => self.requirement(requirement, frame),
            Body::Application(application) => self.application(application, id, frame).map(plain),
            Body::AllOf(requirements) => {
                let mut is_met = true;
                for &requirement in requirements {
                    is_met &= self.node(requirement, frame)? != Some(&Value::Boolean(false));
                }
                Ok(plain(Value::Boolean(is_met)))
            }
            Body::Sequence(test) => self.sequence(test, id, frame),
            Body::Regression { of, on } => {
                let (y, x) = (self.value(&of.expr, frame)?, self.value(&on.expr, frame)?);
                Ok((statistics::regression(&y, &x, self.meter.deadline)?, Working::Points(x, y)))
            }
            Body::Refusal(message) => {
                let refusal = self.refusal(message, id, None, frame);
                Err(if let Some(row) = self.row_of(id, frame) { refusal.prefixed(&row) } else { refusal })
            }
            Body::Notice { code, message } => {
                let words = self.words(message, frame)?;
                self.raise_in(frame, NoticeCode::OfRule(code), node.name(), |machine| {
                    let row = machine.row_of(id, frame).map_or_else(String::new, |row| format!("{row}: "));
                    format!("{row}{words} ({})", node.wording.citation())
                });
                Ok(plain(Value::Boolean(true)))
            }
            Body::Input(_) => unreachable!("an input is bound before anything asks for it"),
        }
    }

    /// The row or round in which a check is tried, if it is in one.
    fn row_of(&self, id: NodeId, frame: FrameId) -> Option<String> {
        if frame == TOP { None } else { self.context(id, frame) }
    }

    /// Says in which provision a calculation failed. A fault from a provision that it uses has said so.
    #[cold]
    pub fn in_provision(&self, fault: Diagnostic, id: NodeId, frame: FrameId) -> Diagnostic {
        let wording = &self.program.nodes[id].wording;
        let is_own = fault.place.as_ref().is_none_or(|at| {
            at.source.name == wording.place.source.name && at.path.starts_with(&wording.place.path)
        });
        if !is_own || !matches!(fault.code, Code::Arithmetic | Code::NoRow | Code::Limit) {
            return fault;
        }
        let context = self.context(id, frame).map_or_else(String::new, |context| format!(", {context}"));
        fault
            .prefixed(&format!("{} ({}){context}", wording.title.as_str(), wording.citation()))
            .at(wording.body_place().key())
    }

    fn figure(&mut self, figure: &Figure) -> Value {
        self.has_used_errata |= figure.erratum.is_some();
        Value::Number(match (&figure.erratum, self.circumstances.reading) {
            (Some((corrected, _)), Reading::Corrected) => corrected.clone(),
            _ => figure.printed.clone(),
        })
    }

    fn cases(&mut self, branches: &'p [Branch], id: NodeId, frame: FrameId) -> Applied<'p> {
        for branch in branches {
            if branch.when.as_ref().map_or(Ok(true), |when| self.truth(&when.expr, frame))? {
                return match &branch.outcome {
                    Ok(formula) => Ok((self.value(&formula.expr, frame)?, Working::Branch(branch))),
                    Err(message) => Err(self.refusal(message, id, Some(branch.index), frame)),
                };
            }
        }
        Err(Diagnostic::new(Code::NoRow, "no branch fits this case").help("the rule needs a branch for it"))
    }

    fn look_up(&mut self, by: &Formula, table: &'p Lookup, frame: FrameId) -> Applied<'p> {
        let mut key = self.value(&by.expr, frame)?;
        if key.is_approximate()
            && let Some(edge) = table.keys.edge_at(number_of(&key))
        {
            key = Value::Number(edge.clone());
            self.meter.is_unsettled = true;
        }
        let Some(row) = table.keys.find(&key).map(|at| &table.rows[at]) else {
            let (first, last) = (&table.rows[0].label, &table.rows[table.rows.len() - 1].label);
            return Err(Diagnostic::new(Code::NoRow, format!("no row takes {} = {key}", by.text))
                .help(format!("the rows run from `{first}` to `{last}`")));
        };
        Ok((Value::List(row.cells.iter().map(|cell| self.figure(cell)).collect()), Working::Row(row)))
    }

    fn scale(&mut self, of: &Formula, slices: &'p [Slice], frame: FrameId) -> Applied<'p> {
        let amount = self.number(&of.expr, frame)?;
        let last = &slices[slices.len() - 1];
        if last.band.ends_below(&amount) {
            return Err(Diagnostic::new(Code::NoRow, format!("no rate takes {} = {amount}", of.text))
                .help(format!("the scale ends with `{}`", last.label)));
        }
        let share = |slice: &'p Slice| -> Result<_, NumberError> {
            let top = slice.band.high.as_ref().map_or(&amount, |high| (&high.value).min(&amount));
            let part = top.sub(&slice.from)?;
            Ok((slice, part.mul(&slice.rate)?, part))
        };
        let shares: Vec<_> = slices
            .iter()
            .take_while(|slice| slice.from < amount)
            .map(share)
            .collect::<Result<_, _>>()
            .map_err(number_fault)?;
        let total = Number::sum(shares.iter().map(|(_, due, _)| due)).map_err(number_fault)?;
        Ok((Value::Number(total), Working::Slices(shares)))
    }

    fn requirement(
        &mut self,
        Requirement { subject, limits, .. }: &Requirement,
        frame: FrameId,
    ) -> Applied<'p> {
        if let Some((input, bounded)) = self.bounded(&subject.expr, frame) {
            let bounds = self.limits(limits, frame)?;
            let is_met = self.judge_bounded((input, &bounded), &bounds, frame)?;
            return Ok((Value::Boolean(is_met), Working::Limits(bounded.shown(), bounds)));
        }
        let measured = self.value(&subject.expr, frame)?;
        let (mut is_met, bounds) = (measured != Value::Boolean(false), self.limits(limits, frame)?);
        for (comparison, limit) in &bounds {
            is_met &= comparison.holds(self.meter.noting(measured.compare(&Value::Number(limit.clone()))));
        }
        Ok((Value::Boolean(is_met), Working::Limits(measured, bounds)))
    }

    fn limits(
        &mut self,
        limits: &[(Comparison, Formula)],
        frame: FrameId,
    ) -> Result<Vec<(Comparison, Number)>, Diagnostic> {
        limits.iter().map(|(comparison, limit)| Ok((*comparison, self.number(&limit.expr, frame)?))).collect()
    }

    fn sequence(&mut self, test: &Sequence, id: NodeId, frame: FrameId) -> Applied<'p> {
        let values = self.value(&test.of.expr, frame)?;
        let (values, from) = (values.items(), test.from);
        if !(from..=limits::SEQUENCE_LENGTH).contains(&values.len()) {
            let message = format!(
                "the test takes {from} to {} values, and there are {}",
                limits::SEQUENCE_LENGTH,
                values.len()
            );
            return Err(Diagnostic::new(Code::Arithmetic, message)
                .help(format!("give at least {}", counted(from, "value"))));
        }
        let (mut rows, mut n) = (Vec::new(), from);
        loop {
            let round = self.open(test.scope, frame, (id, n), true)?;
            self.meter.keep(size_of_val(&values[..n]))?;
            self.frames[round].sample = Some(Value::List(values[..n].into()));
            let is_decided = self.truth(&test.until.expr, round)?;
            rows.extend(self.round_as_shown(test, n, round)?);
            if is_decided || n == values.len() {
                let columns = ["n"].into_iter().chain(test.show.iter().map(|(heading, ..)| heading.as_str()));
                let working = if rows.is_empty() {
                    Working::None
                } else {
                    Working::Rounds(Box::new(Rounds { columns: columns.map(str::to_owned).collect(), rows }))
                };
                return Ok((Value::Frames { first: round.0, count: 1 }, working));
            }
            self.frames[round].shown = false;
            n += 1;
        }
    }

    /// A round's row of the trace's table, while recording. Its cells are worked out anyway, since they may refuse the case.
    fn round_as_shown(
        &mut self,
        test: &Sequence,
        n: usize,
        round: FrameId,
    ) -> Result<Option<Vec<Shown>>, Diagnostic> {
        let mut row = self.record.as_ref().map(|_| vec![Shown::Text(n.to_string())]);
        for (_, formula, ty) in &test.show {
            let cell = self.optional(&formula.expr, round)?;
            if let Some(row) = &mut row {
                row.push(cell.map_or(Shown::Text(String::new()), |cell| Shown::of(&cell, ty.places)));
            }
        }
        Ok(row)
    }

    fn words(&mut self, message: &Message, frame: FrameId) -> Result<String, Diagnostic> {
        const DIGITS: u32 = 8;
        const LISTED: usize = 100;
        let short = |item: &Value| {
            item.number().map_or_else(|| item.to_string(), |number: &Number| number.significant(DIGITS))
        };
        let mut text = String::new();
        for (words, expr) in &message.0 {
            text.push_str(words);
            if let Some(expr) = expr {
                let value = self.value(expr, frame)?;
                let count = value.length().unwrap_or(1);
                text +=
                    &Vec::from_iter((0..count.min(LISTED)).map(|index| short(value.item(index)))).join(", ");
                if count > LISTED {
                    text += &format!(" and {} more", count - LISTED);
                }
            }
        }
        Ok(text)
    }

    fn refusal(
        &mut self,
        message: &Message,
        id: NodeId,
        branch: Option<usize>,
        frame: FrameId,
    ) -> Diagnostic {
        let node = &self.program.nodes[id];
        self.reach(id, None);
        self.reach(id, branch);
        let words = match self.words(message, frame) {
            Ok(words) => words,
            Err(fault) => return fault,
        };
        let refusal = Diagnostic::new(Code::Refused, words).help(format!("see {}", node.wording.citation()));
        let is_given = |id: &NodeId| {
            self.program.nodes[*id].input().is_some() && self.peek(&Expr::Node(*id), TOP).is_some()
        };
        let inputs = self
            .program
            .closure(vec![id])
            .into_iter()
            .filter(is_given)
            .map(|id| self.program.nodes[id].name());
        // The inputs that the message names are the ones to mark.
        let named: Vec<&str> = inputs.filter(|name| refusal.message.contains(&format!("`{name}`"))).collect();
        named.into_iter().fold(refusal, Diagnostic::field)
    }
}
