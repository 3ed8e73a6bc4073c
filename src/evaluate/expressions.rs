//! Evaluates expressions.

use std::sync::Arc;

use super::functions::{self, number_of};
use super::machine::{FrameId, Machine, Slot, frames_of};
use crate::base::column::Column;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::{Fraction, Number};
use crate::base::value::Value;
use crate::compile::expr::{Conversion, Expr, Instruction, Leaf, Operation, RUN_DEPTH};
use crate::compile::functions::{Function, number_fault};
use crate::compile::program::NodeId;
use crate::read::formula::Operator;

impl Conversion {
    pub fn apply(&self, value: &Value) -> Result<Value, Diagnostic> {
        let one = |item: &Value| {
            self.from.convert(number_of(item), &self.to).map(Value::Number).map_err(number_fault)
        };
        match value {
            Value::List(items) => items.iter().map(one).collect::<Result<_, _>>().map(Value::List),
            Value::Column(column) => {
                let values = column.values.iter().map(one).collect::<Result<_, _>>()?;
                Ok(Column::value(Arc::clone(&column.classes), values))
            }
            single => one(single),
        }
    }
}

#[inline(always)]
fn in_words(operator: Operator, left: Fraction, right: Fraction) -> Option<Fraction> {
    match operator {
        Operator::Multiply => left.mul(right),
        Operator::Add => left.add(right),
        Operator::Subtract => left.sub(right),
        Operator::Divide => left.div(right),
        Operator::Power | Operator::Compare(_) | Operator::And | Operator::Or => None,
    }
}

impl Machine<'_> {
    /// The value of an expression that may be a name of something that does not arise.
    pub fn optional(&mut self, expr: &Expr, frame: FrameId) -> Result<Option<Value>, Diagnostic> {
        Ok(match expr {
            Expr::Node(id) => self.node(*id, frame)?.cloned(),
            Expr::Absent => None,
            Expr::Date => self.circumstances.date.map(Value::Date),
            Expr::Member(id, index) => self.node(*id, frame)?.map(|cells| cells.items()[*index].clone()),
            Expr::Listed(id, _) => {
                self.node(*id, frame)?;
                self.peek(expr, frame)
            }
            Expr::LastRound(id, inner) => {
                match self.node(*id, frame)?.and_then(|test| frames_of(test).next()) {
                    Some(round) => self.optional(inner, round)?,
                    None => None,
                }
            }
            Expr::EachRow(id, inner) => match self.node(*id, frame)?.cloned() {
                Some(Value::Rows { table, .. }) => Some(self.long_list(table, inner)?),
                Some(rows) => {
                    let items: Arc<[Value]> =
                        frames_of(&rows).map(|row| self.value(inner, row)).collect::<Result<_, _>>()?;
                    self.meter.pass(size_of_val(&*items))?;
                    Some(Value::List(items))
                }
                None => None,
            },
            Expr::Converted(conversion) => {
                if let Some(record) = &mut self.record {
                    record.units.extend([&conversion.from, &conversion.to].map(|unit| unit.name.to_string()));
                }
                self.optional(&conversion.value, frame)?.map(|value| conversion.apply(&value)).transpose()?
            }
            other => Some(self.value(other, frame)?),
        })
    }

    pub fn value(&mut self, expr: &Expr, frame: FrameId) -> Result<Value, Diagnostic> {
        Ok(match expr {
            Expr::Constant(value) => value.clone(),
            Expr::Absent
            | Expr::Date
            | Expr::Node(_)
            | Expr::Member(..)
            | Expr::Listed(..)
            | Expr::EachRow(..)
            | Expr::LastRound(..)
            | Expr::Converted(_) => self.optional(expr, frame)?.ok_or_else(|| self.no_value(expr, frame))?,
            Expr::Purpose => Value::Choice(self.circumstances.purpose.name().into()),
            Expr::Counter(_) | Expr::Sample(_) | Expr::Key(_) => {
                self.of_frame(expr, frame).ok_or_else(|| self.no_value(expr, frame))?
            }
            Expr::Given(inner) => {
                let is_typed = matches!(**inner, Expr::Node(id) if matches!(self.slots[self.slot_of(id, frame)], Slot::Unreadable | Slot::Bounded(_)));
                Value::Boolean(is_typed || self.optional(inner, frame)?.is_some())
            }
            Expr::Known(inner) => {
                Value::Boolean(self.bounded(inner, frame).is_none() && self.optional(inner, frame)?.is_some())
            }
            Expr::If(parts, _) => {
                let chosen = if self.truth(&parts[0], frame)? { &parts[1] } else { &parts[2] };
                self.value(chosen, frame)?
            }
            Expr::Arithmetic(operation) => Value::Number(self.arithmetic(operation, frame)?),
            Expr::Logic(operation)
                if let Operator::Compare(comparison) = operation.operator
                    && comparison.is_ordering()
                    && let Some((input, bounded)) = self.bounded(&operation.left, frame) =>
            {
                let limit = self.number(&operation.right, frame)?;
                Value::Boolean(self.judge_bounded((input, &bounded), &[(comparison, limit)], frame)?)
            }
            Expr::Logic(operation) | Expr::Itemwise(operation) => {
                let left = self.value(&operation.left, frame)?;
                let is_decided = matches!(
                    (operation.operator, &left),
                    (Operator::And, Value::Boolean(false)) | (Operator::Or, Value::Boolean(true))
                );
                if is_decided && matches!(expr, Expr::Logic(_)) {
                    return Ok(left);
                }
                let right = self.value(&operation.right, frame)?;
                functions::operate(operation.operator, &left, &right, &mut self.meter)
                    .map_err(|fault| fault.at(operation.place.clone()))?
            }
            Expr::Call(Function::Filled, arguments, _) => self.filled(&arguments[0], frame)?,
            Expr::Call(function, arguments, place) => {
                let arguments: Vec<Value> =
                    arguments.iter().map(|argument| self.value(argument, frame)).collect::<Result<_, _>>()?;
                functions::call(*function, &arguments, &mut self.meter)
                    .map_err(|fault| fault.at((**place).clone()))?
            }
        })
    }

    /// The list of a value over the rows that have one.
    fn filled(&mut self, list: &Expr, frame: FrameId) -> Result<Value, Diagnostic> {
        let (id, inner) = match list {
            Expr::Converted(conversion) => return conversion.apply(&self.filled(&conversion.value, frame)?),
            Expr::EachRow(id, inner) => (*id, inner),
            _ => unreachable!("the compiler has checked that it is over rows"),
        };
        match self.value(&Expr::Node(id), frame)? {
            Value::Rows { table, .. } => self.long_list_of_filled(table, inner),
            rows => {
                let items: Arc<[Value]> = frames_of(&rows)
                    .filter_map(|row| self.optional(inner, row).transpose())
                    .collect::<Result<_, _>>()?;
                self.meter.pass(size_of_val(&*items)).map(|()| Value::List(items))
            }
        }
    }

    /// The number of a row or round, a round's sample, or a group's key.
    pub fn of_frame(&self, expr: &Expr, frame: FrameId) -> Option<Value> {
        match expr {
            Expr::Counter(scope) => self.frames[self.frame_of(*scope, frame)]
                .owner
                .map(|(_, number)| Value::Number(number.into())),
            Expr::Sample(scope) | Expr::Key(scope) => {
                self.frames[self.frame_of(*scope, frame)].sample.clone()
            }
            _ => None,
        }
    }

    /// The same as `value`, for a single number.
    #[inline]
    pub fn number(&mut self, expr: &Expr, frame: FrameId) -> Result<Number, Diagnostic> {
        match expr {
            Expr::Arithmetic(operation) => self.arithmetic(operation, frame),
            Expr::Node(id) if let Some(Value::Number(number)) = self.node(*id, frame)? => Ok(number.clone()),
            _ => self.value(expr, frame).map(|value| number_of(&value).clone()),
        }
    }

    fn arithmetic(&mut self, operation: &Operation, frame: FrameId) -> Result<Number, Diagnostic> {
        if let Some(fraction) = self.run(&operation.run, frame)? {
            return Ok(fraction.into());
        }
        let (left, right) = (self.number(&operation.left, frame)?, self.number(&operation.right, frame)?);
        operation
            .operator
            .compute(&left, &right)
            .map_err(|error| number_fault(error).at(operation.place.clone()))
    }

    /// Arithmetic for as long as it fits in words. It asks for its operands in the same order as the
    /// general way, so it can simply be given up.
    #[inline(always)]
    fn run(&mut self, run: &[Instruction], frame: FrameId) -> Result<Option<Fraction>, Diagnostic> {
        let (mut value, mut aside, mut depth) = (Fraction::ZERO, [Fraction::ZERO; RUN_DEPTH], 0);
        for instruction in run {
            let next = match instruction {
                Instruction::Add(leaf) => self.leaf(leaf, frame)?.and_then(|right| value.add(right)),
                Instruction::Subtract(leaf) => self.leaf(leaf, frame)?.and_then(|right| value.sub(right)),
                Instruction::Multiply(leaf) => self.leaf(leaf, frame)?.and_then(|right| value.mul(right)),
                Instruction::Divide(leaf) => self.leaf(leaf, frame)?.and_then(|right| value.div(right)),
                Instruction::BeginWithProduct(factor, leaf) => {
                    aside[depth] = value;
                    depth += 1;
                    self.leaf(leaf, frame)?.and_then(|right| factor.mul(right))
                }
                Instruction::Begin(leaf) => {
                    aside[depth] = value;
                    depth += 1;
                    self.leaf(leaf, frame)?
                }
                Instruction::Join(operator) => {
                    depth -= 1;
                    in_words(*operator, aside[depth], value)
                }
            };
            let Some(next) = next else { return Ok(None) };
            value = next;
        }
        Ok((!run.is_empty()).then_some(value))
    }

    #[inline(always)]
    fn leaf(&mut self, leaf: &Leaf, frame: FrameId) -> Result<Option<Fraction>, Diagnostic> {
        match leaf {
            Leaf::Literal(fraction) => Ok(Some(*fraction)),
            Leaf::Outer(_, slot) if let Slot::Full(Value::Number(number)) = &self.slots[*slot] => {
                Ok(number.fraction())
            }
            Leaf::Outer(id, _) | Leaf::Inner(id) => {
                Ok(self.node(*id, frame)?.and_then(|value| value.number()?.fraction()))
            }
        }
    }

    pub fn truth(&mut self, expr: &Expr, frame: FrameId) -> Result<bool, Diagnostic> {
        if let Expr::Logic(operation) = expr {
            let Operation { operator, left, right, .. } = &**operation;
            match operator {
                Operator::And => return Ok(self.truth(left, frame)? && self.truth(right, frame)?),
                Operator::Or => return Ok(self.truth(left, frame)? || self.truth(right, frame)?),
                Operator::Compare(comparison)
                    if let Some((left, right)) =
                        self.at_hand(left, frame).zip(self.at_hand(right, frame)) =>
                {
                    return Ok(comparison.holds(left.compare(right)));
                }
                _ => {}
            }
        }
        Ok(matches!(self.value(expr, frame)?, Value::Boolean(true)))
    }

    /// A number that fits in words, and that needs no working out.
    #[inline(always)]
    fn at_hand(&self, expr: &Expr, frame: FrameId) -> Option<Fraction> {
        match expr {
            Expr::Constant(Value::Number(number)) => number.fraction(),
            Expr::Node(id)
                if let Slot::Full(Value::Number(number)) = &self.slots[self.slot_of(*id, frame)] =>
            {
                number.fraction()
            }
            _ => None,
        }
    }

    #[cold]
    fn no_value(&self, expr: &Expr, frame: FrameId) -> Diagnostic {
        let nodes = expr.named_nodes();
        let is_absent = |id: &&NodeId| !matches!(self.slots[self.slot_of(**id, frame)], Slot::Full(_));
        let Some(node) = nodes.first().filter(is_absent).or(nodes.last()).map(|id| &self.program.nodes[*id])
        else {
            return Diagnostic::new(Code::IncompleteCase, "this turns on the date, and the case has none")
                .help("give `date`")
                .field("date");
        };
        let (name, title) = (node.name(), node.wording.title.as_str());
        match node.input() {
            Some(spec) => {
                Diagnostic::new(Code::MissingInput, format!("`{name}` ({title}) is needed, but not given"))
                    .help(format!("give {}", spec.expectation()))
                    .field(name)
            }
            None => Diagnostic::new(
                Code::Arithmetic,
                format!("`{name}` ({title}) does not arise in this case, but is used"),
            )
            .help(format!("the rule that uses it should ask `given({name})` first"))
            .at(node.wording.place.child("when")),
        }
    }
}
