//! Turns a program into a tape, for the cases that give a certain set of inputs.
//!
//! Where a figure decides a branch, the tape works out both and then chooses. So it does all that the
//! machine would, and more; and whatever would stop the machine makes the tape give up. Each function
//! gives None for what a tape cannot do.

use std::sync::Arc;

use super::tape::{Action, Register, Step, Tape, Term};
use crate::base::number::{Fraction, Number};
use crate::base::stack;
use crate::base::value::Value;
use crate::compile::expr::Expr;
use crate::compile::functions::Function;
use crate::compile::program::{Body, Branch, Formula, NodeId, Program, ROOT, Requirement};
use crate::read::formula::{Comparison, Operator};

const YES: Term = Term::Fixed(Value::Boolean(true));
const NO: Term = Term::Fixed(Value::Boolean(false));
const ZERO: Term = Term::Fixed(Value::Number(Number::ZERO));

struct Flattener<'p> {
    program: &'p Program,
    /// By node, once it is known.
    terms: Vec<Option<Term>>,
    tape: Tape,
    /// How many of its registers are taken.
    used: usize,
    constants: Vec<Register>,
}

/// `fed` has the input of each of the first registers, and whether the cases give it.
pub fn flatten(program: &Program, fed: &[(NodeId, bool)]) -> Option<Tape> {
    let mut flattener = Flattener {
        program,
        terms: vec![None; program.nodes.len()],
        tape: Tape::new(program.undated.is_some()),
        used: fed.len(),
        constants: Vec::new(),
    };
    stack::with_room(|| flattener.bind(fed).and_then(|()| flattener.conclude()))?;
    Some(flattener.tape)
}

/// An approximate value could leave a comparison unsettled, which needs a notice.
fn fixed(value: &Value) -> Option<Term> {
    (!value.is_approximate() && value.length().is_none()).then(|| Term::Fixed(value.clone()))
}

fn decided(term: &Term) -> Option<bool> {
    if let Term::Fixed(Value::Boolean(truth)) = term { Some(*truth) } else { None }
}

impl Flattener<'_> {
    fn bind(&mut self, fed: &[(NodeId, bool)]) -> Option<()> {
        let program = self.program;
        for &id in &program.scopes[ROOT].inputs {
            let node = &program.nodes[id];
            if node.departs || !node.findings.is_empty() {
                return None;
            }
            let applies = decided(&self.condition(node.when.as_ref())?)?;
            let term = match (applies, fed.iter().position(|input| *input == (id, true))) {
                (true, Some(register)) => Term::Number(register.try_into().ok()?),
                (true, None) => node.input()?.default.as_ref().map_or(Some(Term::Absent), fixed)?,
                (false, None) => Term::Absent,
                // It needs a notice.
                (false, Some(_)) => return None,
            };
            self.terms[id.0] = Some(term);
        }
        Some(())
    }

    fn conclude(&mut self) -> Option<()> {
        let program = self.program;
        for check in program.checks.refusals.iter().chain(&program.checks.notices) {
            match check.within {
                None => _ = self.node(check.node)?,
                Some(table) if matches!(self.node(table)?, Term::Absent) => {}
                Some(_) => return None,
            }
        }
        for output in &program.results {
            let term = self.optional(&output.expr)?;
            self.tape.results.push(term);
        }
        Some(())
    }

    fn node(&mut self, id: NodeId) -> Option<Term> {
        if self.terms[id.0].is_none() {
            self.terms[id.0] = Some(self.provision(id)?);
        }
        self.terms[id.0].clone()
    }

    fn provision(&mut self, id: NodeId) -> Option<Term> {
        let node = &self.program.nodes[id];
        if node.scope != ROOT || node.is_doubtful {
            return None;
        }
        self.tape.needs_date |= node.undated.is_some();
        if let Body::Refusal(_) | Body::Notice { .. } = node.body {
            return self.give_up_if(&node.when.as_ref()?.expr).map(|()| Term::Absent);
        }
        if !decided(&self.condition(node.when.as_ref())?)? {
            return Some(Term::Absent);
        }
        match &node.body {
            Body::Constant(figure) if figure.erratum.is_none() => {
                fixed(&Value::Number(figure.printed.clone()))
            }
            Body::Formula(formula) => self.value(&formula.expr),
            Body::Round { formula, places, mode } => {
                let unrounded = self.value(&formula.expr)?;
                self.step(Action::Round(*places, *mode), &unrounded, &unrounded).map(Term::Number)
            }
            Body::Cases(branches) => self.cases(branches),
            Body::Requirement(requirement) => self.requirement(requirement),
            Body::AllOf(requirements) => {
                requirements.iter().try_fold(YES, |all, id| match self.node(*id)? {
                    Term::Absent => Some(all),
                    is_met => self.choose(&all, is_met, NO),
                })
            }
            Body::Constant(_)
            | Body::Input(_)
            | Body::Table { .. }
            | Body::Scale { .. }
            | Body::Sequence(_)
            | Body::Regression { .. }
            | Body::Application(_)
            | Body::Refusal(_)
            | Body::Notice { .. } => None,
        }
    }

    fn condition(&mut self, when: Option<&Formula>) -> Option<Term> {
        when.map_or(Some(YES), |when| self.value(&when.expr))
    }

    fn cases(&mut self, branches: &[Branch]) -> Option<Term> {
        let (branch, others) = branches.split_first()?;
        let Ok(formula) = &branch.outcome else {
            self.give_up_if(&branch.when.as_ref()?.expr)?;
            return self.cases(others);
        };
        let fits = self.condition(branch.when.as_ref())?;
        self.either(&fits, |this| this.value(&formula.expr), |this| this.cases(others))
    }

    fn requirement(
        &mut self,
        Requirement { subject, limits, judged_when, .. }: &Requirement,
    ) -> Option<Term> {
        if !decided(&self.condition(judged_when.as_ref())?)? {
            return Some(Term::Absent);
        }
        let measured = self.value(&subject.expr)?;
        if limits.is_empty() {
            return Some(measured);
        }
        limits.iter().try_fold(YES, |all, (comparison, limit)| {
            let limit = self.value(&limit.expr)?;
            let is_met = self.operate(Operator::Compare(*comparison), &measured, &limit)?;
            self.choose(&all, is_met, NO)
        })
    }

    fn give_up_if(&mut self, condition: &Expr) -> Option<()> {
        match condition {
            Expr::Logic(either) if either.operator == Operator::Or => {
                self.give_up_if(&either.left).and_then(|()| self.give_up_if(&either.right))
            }
            // The least is below a limit if any is.
            Expr::Logic(test)
                if let (
                    Operator::Compare(below @ (Comparison::Below | Comparison::AtMost)),
                    Expr::Call(Function::Min, values, _),
                ) = (test.operator, &test.left) =>
            {
                values.iter().try_for_each(|value| self.give_up_on(below, value, &test.right))
            }
            Expr::Logic(test) if let Operator::Compare(comparison) = test.operator => {
                self.give_up_on(comparison, &test.left, &test.right)
            }
            other => self.give_up_on(Comparison::Equal, other, &Expr::Constant(Value::Boolean(true))),
        }
    }

    fn give_up_on(&mut self, comparison: Comparison, left: &Expr, right: &Expr) -> Option<()> {
        let (left, right) = (self.value(left)?, self.value(right)?);
        match (&left, &right) {
            (Term::Fixed(left), Term::Fixed(right)) => {
                (!comparison.holds(left.compare(right).0)).then_some(())
            }
            (_, Term::Fixed(Value::Number(limit))) if comparison == Comparison::Below && limit.is_zero() => {
                self.step(Action::GiveUpIfNegative, &left, &left).map(drop)
            }
            _ => self.step(Action::GiveUpIf(comparison), &left, &right).map(drop),
        }
    }

    fn optional(&mut self, expr: &Expr) -> Option<Term> {
        match expr {
            Expr::Node(id) => self.node(*id),
            Expr::Absent => Some(Term::Absent),
            other => self.value(other),
        }
    }

    fn value(&mut self, expr: &Expr) -> Option<Term> {
        match expr {
            Expr::Constant(value) => fixed(value),
            Expr::Node(id) => self.node(*id).filter(|term| !matches!(term, Term::Absent)),
            Expr::Given(inner) | Expr::Known(inner) => {
                Some(if matches!(self.optional(inner)?, Term::Absent) { NO } else { YES })
            }
            Expr::If(parts, _) => {
                let condition = self.value(&parts[0])?;
                self.either(&condition, |this| this.value(&parts[1]), |this| this.value(&parts[2]))
            }
            Expr::Arithmetic(sum)
                if let (Operator::Add, Expr::Arithmetic(product)) = (sum.operator, &sum.right)
                    && product.operator == Operator::Multiply =>
            {
                let (addend, left, right) =
                    (self.value(&sum.left)?, self.value(&product.left)?, self.value(&product.right)?);
                let addend = self.register_of(&addend)?;
                self.step(Action::MultiplyAdd(addend), &left, &right).map(Term::Number)
            }
            Expr::Arithmetic(operation) | Expr::Logic(operation) => {
                let left = self.value(&operation.left)?;
                let right = |this: &mut Self| this.value(&operation.right);
                match operation.operator {
                    Operator::And => self.either(&left, right, |_| Some(NO)),
                    Operator::Or => self.either(&left, |_| Some(YES), right),
                    operator => right(self).and_then(|right| self.operate(operator, &left, &right)),
                }
            }
            Expr::Call(function, arguments, _) => {
                let arguments =
                    arguments.iter().map(|argument| self.value(argument)).collect::<Option<_>>()?;
                self.call(*function, arguments)
            }
            Expr::Absent
            | Expr::Date
            | Expr::Purpose
            | Expr::Counter(_)
            | Expr::Sample(_)
            | Expr::Key(_)
            | Expr::Listed(..)
            | Expr::Member(..)
            | Expr::EachRow(..)
            | Expr::LastRound(..)
            | Expr::Converted(_)
            | Expr::Itemwise(_) => None,
        }
    }

    fn call(&mut self, function: Function, arguments: Vec<Term>) -> Option<Term> {
        let mut arguments = arguments.into_iter();
        let first = arguments.next()?;
        match function {
            Function::Negate => self.operate(Operator::Subtract, &ZERO, &first),
            Function::Not => self.choose(&first, NO, YES),
            Function::Abs => {
                let negated = self.operate(Operator::Subtract, &ZERO, &first)?;
                self.extreme(Comparison::Above, first, negated)
            }
            Function::Min => {
                arguments.try_fold(first, |one, other| self.extreme(Comparison::Below, one, other))
            }
            Function::Max => {
                arguments.try_fold(first, |one, other| self.extreme(Comparison::Above, one, other))
            }
            _ => None,
        }
    }

    fn extreme(&mut self, side: Comparison, one: Term, other: Term) -> Option<Term> {
        let is_beyond = self.operate(Operator::Compare(side), &other, &one)?;
        self.choose(&is_beyond, other, one)
    }

    fn operate(&mut self, operator: Operator, left: &Term, right: &Term) -> Option<Term> {
        if let (Term::Fixed(left), Term::Fixed(right)) = (left, right) {
            return fixed(&operator.apply(left, right).ok()?.0);
        }
        let action = match operator {
            Operator::Add => Action::Add,
            Operator::Subtract => Action::Subtract,
            Operator::Multiply => Action::Multiply,
            Operator::Divide => Action::Divide,
            Operator::Compare(comparison) => {
                return self.step(Action::Compare(comparison), left, right).map(Term::Truth);
            }
            Operator::Power | Operator::And | Operator::Or => return None,
        };
        self.step(action, left, right).map(Term::Number)
    }

    /// A branch that is ruled out already is not looked at.
    fn either(
        &mut self,
        condition: &Term,
        yes: impl FnOnce(&mut Self) -> Option<Term>,
        no: impl FnOnce(&mut Self) -> Option<Term>,
    ) -> Option<Term> {
        match decided(condition) {
            Some(true) => yes(self),
            Some(false) => no(self),
            None => {
                let (yes, no) = (yes(self)?, no(self)?);
                self.choose(condition, yes, no)
            }
        }
    }

    fn choose(&mut self, condition: &Term, yes: Term, no: Term) -> Option<Term> {
        let &Term::Truth(condition) = condition else {
            return Some(if decided(condition)? { yes } else { no });
        };
        let chosen = self.step(Action::Choose(condition), &yes, &no)?;
        match yes {
            Term::Number(_) | Term::Fixed(Value::Number(_)) => Some(Term::Number(chosen)),
            Term::Truth(_) | Term::Fixed(Value::Boolean(_)) => Some(Term::Truth(chosen)),
            Term::Word(_) | Term::Fixed(Value::Choice(_)) => Some(Term::Word(chosen)),
            Term::Fixed(_) | Term::Absent => None,
        }
    }

    fn step(&mut self, action: Action, left: &Term, right: &Term) -> Option<Register> {
        let (left, right) = (self.register_of(left)?, self.register_of(right)?);
        let is_same = |step: &&Step| (step.action, step.left, step.right) == (action, left, right);
        if let Some(earlier) = self.tape.steps.iter().find(is_same) {
            return Some(earlier.into);
        }
        let into = self.new_register()?;
        self.tape.steps.push(Step { action, left, right, into });
        Some(into)
    }

    fn register_of(&mut self, term: &Term) -> Option<Register> {
        let constant = match term {
            Term::Number(register) | Term::Truth(register) | Term::Word(register) => return Some(*register),
            Term::Fixed(Value::Number(number)) => number.fraction()?,
            Term::Fixed(Value::Boolean(truth)) => Fraction::whole((*truth).into()),
            Term::Fixed(Value::Choice(word)) => Fraction::whole(self.position_of(word).try_into().ok()?),
            Term::Fixed(_) | Term::Absent => return None,
        };
        let holds_it = |at: &&Register| self.tape.registers[usize::from(**at)].has_terms_of(constant);
        if let Some(known) = self.constants.iter().find(holds_it) {
            return Some(*known);
        }
        let register = self.new_register()?;
        self.tape.registers[usize::from(register)] = constant;
        self.constants.push(register);
        Some(register)
    }

    fn new_register(&mut self) -> Option<Register> {
        self.used += 1;
        Register::try_from(self.used - 1).ok()
    }

    fn position_of(&mut self, word: &str) -> usize {
        let words = &mut self.tape.words;
        words.iter().position(|known| **known == *word).unwrap_or_else(|| {
            // A copy of its own, so that threads do not share its count of users.
            words.push(Arc::from(word));
            words.len() - 1
        })
    }
}

/// The tests of what a tape gives would pass if there were none.
#[cfg(test)]
#[test]
fn the_commonest_procedures_have_a_tape() {
    let book = crate::compile::Rulebook::new(crate::amend::BUILT_IN.clone(), None);
    let bag = "distance volume hc_sample hc_air co_sample co_air co2_sample co2_air";
    for (procedure, inputs) in [
        ("fuel-consumption", "hc co co2 density"),
        ("mass-emissions", bag),
        ("extension", "approved_co2 measured_co2"),
    ] {
        let program =
            book.program(book.law.version("1999/100").unwrap().on(None), procedure, Some("diesel")).unwrap();
        let is_given = |name: &str| inputs.split(' ').any(|input| input == name);
        let fed =
            Vec::from_iter(program.inputs(ROOT).into_iter().map(|(id, spec)| (id, is_given(spec.name()))));
        assert!(flatten(&program, &fed).is_some(), "{procedure}");
    }
}
