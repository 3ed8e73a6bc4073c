//! A procedure as a straight run of steps on exact fractions, each of which fills a register of its own.
//!
//! A truth is held as one or zero, and a word as its position in a list.

use std::cmp::Ordering;
use std::sync::Arc;

use crate::base::number::{Fraction, Number, RoundingMode, Wide};
use crate::base::value::Value;
use crate::evaluate::machine::put;
use crate::read::formula::Comparison;

pub type Register = usize;

#[derive(Clone, Copy)]
pub enum Action {
    Add,
    Subtract,
    Multiply,
    Divide,
    Compare(Comparison),
    /// Of the left alone.
    Round(i32, RoundingMode),
    /// The left if this register holds true, or else the right.
    Choose(Register),
    GiveUpIf(Comparison),
}

pub struct Step {
    pub action: Action,
    pub left: Register,
    pub right: Register,
    pub into: Register,
}

/// What is known of a value before a case's figures are.
#[derive(Clone)]
pub enum Term {
    Absent,
    Fixed(Value),
    Number(Register),
    Truth(Register),
    Word(Register),
}

#[derive(Default)]
pub struct Tape {
    pub steps: Vec<Step>,
    /// The first are the inputs. Those of constants are filled already.
    pub registers: Vec<Fraction>,
    /// The same for a case that overflows words. It is empty until one does.
    pub wide_registers: Vec<Wide>,
    pub words: Vec<Arc<str>>,
    pub results: Vec<Term>,
    /// Whether a case with no date might be refused.
    pub needs_date: bool,
}

/// What a register holds. Each operation gives None on overflow, and a division by zero does too.
trait Exact: Copy + From<Fraction> + Into<Number> {
    fn add(self, other: Self) -> Option<Self>;
    fn sub(self, other: Self) -> Option<Self>;
    fn mul(self, other: Self) -> Option<Self>;
    fn div(self, other: Self) -> Option<Self>;
    fn round(self, places: i32, mode: RoundingMode) -> Option<Self>;
    fn order(self, other: Self) -> Option<Ordering>;
    /// Of a truth or a word.
    fn position(self) -> usize;
}

macro_rules! exact {
    ($($tier:ty),*) => {$(
        impl Exact for $tier {
            #[inline(always)]
            fn add(self, other: Self) -> Option<Self> {
                Self::add(self, other)
            }

            #[inline(always)]
            fn sub(self, other: Self) -> Option<Self> {
                Self::sub(self, other)
            }

            #[inline(always)]
            fn mul(self, other: Self) -> Option<Self> {
                Self::mul(self, other)
            }

            #[inline(always)]
            fn div(self, other: Self) -> Option<Self> {
                Self::div(self, other)
            }

            #[inline(always)]
            fn round(self, places: i32, mode: RoundingMode) -> Option<Self> {
                Self::round(self, places, mode)
            }

            #[inline(always)]
            fn order(self, other: Self) -> Option<Ordering> {
                self.compare(other).into()
            }

            #[inline(always)]
            fn position(self) -> usize {
                self.numerator() as usize
            }
        }
    )*};
}

exact!(Fraction, Wide);

/// Why the steps did not come to their end.
enum Stop {
    GivenUp,
    Overflow,
}

impl Tape {
    /// Computes a case into `results`, and says whether it could.
    #[inline(always)]
    pub fn run(&mut self, inputs: &[Fraction], results: &mut Vec<Option<Value>>) -> bool {
        self.registers.iter_mut().zip(inputs).for_each(|(register, input)| *register = *input);
        match follow(&self.steps, &mut self.registers) {
            Ok(()) => {
                self.read_off(&self.registers, results);
                true
            }
            Err(Stop::GivenUp) => false,
            Err(Stop::Overflow) => self.run_wide(inputs, results),
        }
    }

    #[inline(never)]
    fn run_wide(&mut self, inputs: &[Fraction], results: &mut Vec<Option<Value>>) -> bool {
        if self.wide_registers.is_empty() {
            self.wide_registers = self.registers.iter().map(|register| (*register).into()).collect();
        }
        self.wide_registers.iter_mut().zip(inputs).for_each(|(register, input)| *register = (*input).into());
        let has_ended = follow(&self.steps, &mut self.wide_registers).is_ok();
        if has_ended {
            self.read_off(&self.wide_registers, results);
        }
        has_ended
    }

    #[inline(always)]
    fn read_off<T: Exact>(&self, registers: &[T], results: &mut Vec<Option<Value>>) {
        if results.len() != self.results.len() {
            results.resize(self.results.len(), None);
        }
        for (term, result) in self.results.iter().zip(results) {
            match (term, result) {
                (Term::Number(at), Some(Value::Number(number))) => put(number, registers[*at].into()),
                (Term::Number(at), result) => *result = Some(Value::Number(registers[*at].into())),
                (Term::Truth(at), result) => *result = Some(Value::Boolean(registers[*at].position() == 1)),
                (Term::Word(at), result) => {
                    *result = Some(Value::Choice(Arc::clone(&self.words[registers[*at].position()])));
                }
                (Term::Fixed(value), result) => *result = Some(value.clone()),
                (Term::Absent, result) => *result = None,
            }
        }
    }
}

#[inline(always)]
fn follow<T: Exact>(steps: &[Step], registers: &mut [T]) -> Result<(), Stop> {
    for step in steps {
        let (left, right) = (registers[step.left], registers[step.right]);
        let holds = |comparison: Comparison| left.order(right).map(|order| comparison.holds(order));
        let value = match step.action {
            Action::Add => left.add(right),
            Action::Subtract => left.sub(right),
            Action::Multiply => left.mul(right),
            Action::Divide => left.div(right),
            Action::Round(places, mode) => left.round(places, mode),
            Action::Compare(comparison) => {
                holds(comparison).map(|truth| Fraction::whole(truth.into()).into())
            }
            Action::Choose(condition) => {
                Some(if registers[condition].position() == 1 { left } else { right })
            }
            Action::GiveUpIf(comparison) => match holds(comparison) {
                Some(false) => continue,
                Some(true) => return Err(Stop::GivenUp),
                None => None,
            },
        };
        registers[step.into] = value.ok_or(Stop::Overflow)?;
    }
    Ok(())
}
