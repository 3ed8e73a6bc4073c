//! Applies one provision of each kind.

use super::machine::{FrameId, Machine, Reading, Slot, put};
use super::record::Working;
use super::series;
use super::trace::{Rounds, Shown};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::base::number::Number;
use crate::base::value::Value;
use crate::base::words::counted;
use crate::compile::program::{Body, Branch, Expr, Figure, Formula, Message, NodeId, Row, RowKey};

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
            // The commonest provisions, with nothing to record, skip the general wrapping.
            Body::Formula(formula) if is_number => {
                let number = self.number(&formula.expr, frame)?;
                put(&mut self.slots[slot], Slot::Full(Value::Number(number)));
                return Ok(());
            }
            Body::Round { formula, places, mode } if is_number => {
                let number = self.number(&formula.expr, frame)?.round(*places as i32, *mode);
                put(&mut self.slots[slot], Slot::Full(Value::Number(number)));
                return Ok(());
            }
            _ => {
                let (value, working) = self.apply_other(id, frame)?;
                if self.record.is_some() {
                    self.record_step(id, frame, &value, working);
                }
                Slot::Full(value)
            }
        };
        Ok(())
    }

    fn apply_other(&mut self, id: NodeId, frame: FrameId) -> Applied<'p> {
        let node = &self.program.nodes[id];
        let plain = |value: Value| (value, Working::None);
        match &node.body {
            Body::Constant(figure) => Ok(plain(self.figure(figure, id))),
            Body::Formula(formula) => self.value(&formula.expr, frame).map(plain),
            Body::Round { formula, places, mode } => {
                let unrounded = self.value(&formula.expr, frame)?;
                let rounded =
                    series::each(&unrounded, &self.circumstances, |x| Ok(x.round(*places as i32, *mode)))?;
                Ok((rounded, unrounded.number().cloned().map_or(Working::None, Working::Unrounded)))
            }
            Body::Cases(branches) => self.cases(branches, id, frame),
            Body::Table { by, rows } => self.look_up(by, rows, id, frame),
            Body::Requirement { subject, limits, .. } => {
                let measured = self.value(&subject.expr, frame)?;
                let (mut met, mut bounds) = (measured != Value::Boolean(false), Vec::new());
                for (comparison, limit) in limits {
                    let limit = self.number(&limit.expr, frame)?;
                    met &= measured.number().is_some_and(|number| comparison.holds(number.cmp(&limit)));
                    bounds.push((*comparison, limit));
                }
                Ok((Value::Boolean(met), Working::Limits(measured, bounds)))
            }
            Body::AllOf(requirements) => {
                let mut met = true;
                for &requirement in requirements {
                    met &= self.node(requirement, frame)? != Some(&Value::Boolean(false));
                }
                Ok(plain(Value::Boolean(met)))
            }
            Body::Sequence { .. } => self.sequence(id, frame),
            Body::Regression { of, on } => {
                let (y, x) = (self.value(&of.expr, frame)?, self.value(&on.expr, frame)?);
                Ok((series::regression(&y, &x, &self.circumstances)?, Working::Points(x, y)))
            }
            Body::Refusal(message) => Err(self.refusal(message, id, None, frame)),
            Body::Notice { code, message } => {
                let words = self.words(message, frame)?;
                self.raise(code, node.name(), || format!("{words} ({})", node.wording.citation()));
                Ok(plain(Value::Boolean(true)))
            }
            Body::Input(_) => Err(Diagnostic::new(Code::TypeClash, "an input is bound, not worked out")),
        }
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
        let context = self.context(id, frame).map(|context| format!(", {context}")).unwrap_or_default();
        fault
            .prefixed(&format!("{} ({}){context}", wording.title(), wording.citation()))
            .at(wording.place.child(wording.body()).key())
    }

    fn figure(&mut self, figure: &Figure, id: NodeId) -> Value {
        if figure.erratum.is_some() && !self.errata.contains(&id) {
            self.errata.push(id);
        }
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

    fn look_up(&mut self, by: &Formula, rows: &'p [Row], id: NodeId, frame: FrameId) -> Applied<'p> {
        let key = self.value(&by.expr, frame)?;
        let fits = |row: &&Row| match &row.key {
            RowKey::Is(own) => *own == key,
            RowKey::Within(band) => key.number().is_some_and(|number| band.contains(number)),
        };
        let row = rows.iter().find(fits).ok_or_else(|| {
            let [first, last] = [rows.first(), rows.last()].map(|row| row.map_or("", |row| &row.label));
            Diagnostic::new(Code::NoRow, format!("no row takes {} = {key}", by.text))
                .help(format!("the rows run from `{first}` to `{last}`"))
        })?;
        Ok((Value::List(row.cells.iter().map(|cell| self.figure(cell, id)).collect()), Working::Row(row)))
    }

    fn sequence(&mut self, id: NodeId, frame: FrameId) -> Applied<'p> {
        let Body::Sequence { of, from, scope, until, show } = &self.program.nodes[id].body else {
            return Ok((Value::Boolean(false), Working::None));
        };
        let values = self.value(&of.expr, frame)?;
        let values = values.items();
        if !(*from..=limits::SEQUENCE_LENGTH).contains(&values.len()) {
            let message = format!(
                "the test takes {from} to {} values, and there are {}",
                limits::SEQUENCE_LENGTH,
                values.len()
            );
            return Err(Diagnostic::new(Code::Arithmetic, message)
                .help(format!("give at least {}", counted(from, "value"))));
        }
        let columns = ["n".to_owned()].into_iter().chain(show.iter().map(|(heading, ..)| heading.clone()));
        let mut rounds = Rounds {
            columns: if self.record.is_some() { columns.collect() } else { Vec::new() },
            rows: Vec::new(),
        };
        let mut n = *from;
        loop {
            let round = self.open(*scope, frame, (id, n), true);
            self.frames[round].sample = Some(Value::List(values[..n].into()));
            let decided = self.truth(&until.expr, round)?;
            let cells: Vec<Option<Value>> = show
                .iter()
                .map(|(_, formula, _)| self.optional(&formula.expr, round))
                .collect::<Result<_, _>>()?;
            if self.record.is_some() {
                let cells = cells.iter().zip(show).map(|(cell, (_, _, ty))| {
                    cell.as_ref().map_or(Shown::Text(String::new()), |cell| Shown::of(cell, ty.places))
                });
                rounds.rows.push([Shown::Text(n.to_string())].into_iter().chain(cells).collect());
            }
            if decided || n == values.len() {
                return Ok((Value::Frames { first: round, count: 1 }, Working::Rounds(Box::new(rounds))));
            }
            self.frames[round].shown = false;
            n += 1;
        }
    }

    fn words(&mut self, message: &Message, frame: FrameId) -> Result<String, Diagnostic> {
        const DIGITS: u32 = 8;
        let short = |item: &Value| {
            item.number().map_or_else(|| item.to_string(), |number: &Number| number.significant(DIGITS))
        };
        let mut text = String::new();
        for (words, expr) in &message.0 {
            text.push_str(words);
            if let Some(expr) = expr {
                text.push_str(
                    &self.value(expr, frame)?.items().iter().map(short).collect::<Vec<_>>().join(", "),
                );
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
            self.program.nodes[*id].input().is_some()
                && self.peek(&Expr::Node(*id), super::machine::TOP).is_some()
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
