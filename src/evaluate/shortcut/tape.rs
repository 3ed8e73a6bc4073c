//! A procedure as a straight run of steps on exact fractions, each of which fills a register of its own.
//!
//! A truth is held as one or zero, and a word as its position in a list.

use std::cmp::Ordering;
use std::sync::Arc;

use crate::base::number::{Fraction, Number, RoundingMode, Wide};
use crate::base::value::Value;
use crate::evaluate::machine::put;
use crate::read::formula::Comparison;

/// A longer procedure has no tape.
pub type Register = u8;

const REGISTERS: usize = Register::MAX as usize + 1;
const WIDE_TURNS: u8 = 32;

#[derive(Clone, Copy, PartialEq)]
pub enum Action {
    Add,
    Subtract,
    Multiply,
    Divide,
    /// Their product, plus this register.
    MultiplyAdd(Register),
    Compare(Comparison),
    /// Of the left alone.
    Round(i32, RoundingMode),
    /// The left if this register holds true, or else the right.
    Choose(Register),
    GiveUpIf(Comparison),
    /// The commonest check, of the left alone.
    GiveUpIfNegative,
}

#[derive(Clone, Copy)]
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

pub struct Tape {
    pub steps: Vec<Step>,
    /// The first are the inputs. Those of constants are filled already.
    pub registers: Box<[Fraction; REGISTERS]>,
    /// The same for the cases that overflow words, from the first that does.
    wide: Option<Box<[Wide; REGISTERS]>>,
    /// How many cases are still to begin there. One that overflows is seldom alone.
    wide_turns: u8,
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
    fn numerator(self) -> i128;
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
            fn numerator(self) -> i128 {
                Self::numerator(self).into()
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
    pub fn new(needs_date: bool) -> Self {
        Self {
            steps: Vec::new(),
            registers: Box::new([Fraction::ZERO; REGISTERS]),
            wide: None,
            wide_turns: 0,
            words: Vec::new(),
            results: Vec::new(),
            needs_date,
        }
    }

    /// Computes a case into `results`, and says whether it could.
    #[inline(never)]
    pub fn run(&mut self, inputs: &[Fraction], results: &mut Vec<Option<Value>>) -> bool {
        if self.wide_turns == 0 {
            match follow(&self.steps, inputs, &mut self.registers) {
                Ok(()) => {
                    read_off(&self.results, &self.words, &self.registers, results);
                    return true;
                }
                Err(Stop::GivenUp) => return false,
                Err(Stop::Overflow) => self.wide_turns = WIDE_TURNS,
            }
        }
        self.run_wide(inputs, results)
    }

    #[inline(never)]
    fn run_wide(&mut self, inputs: &[Fraction], results: &mut Vec<Option<Value>>) -> bool {
        self.wide_turns -= 1;
        let registers = self.wide.get_or_insert_with(|| Box::new(self.registers.map(Wide::from)));
        let has_ended = follow(&self.steps, inputs, registers).is_ok();
        if has_ended {
            read_off(&self.results, &self.words, registers, results);
        }
        has_ended
    }
}

#[inline(always)]
fn follow<T: Exact>(steps: &[Step], inputs: &[Fraction], registers: &mut [T; REGISTERS]) -> Result<(), Stop> {
    registers.iter_mut().zip(inputs).for_each(|(register, input)| *register = (*input).into());
    for step in steps {
        let [left, right, into] = [step.left, step.right, step.into].map(usize::from);
        match step.action {
            Action::Add => registers[into] = registers[left].add(registers[right]).ok_or(Stop::Overflow)?,
            Action::Subtract => {
                registers[into] = registers[left].sub(registers[right]).ok_or(Stop::Overflow)?
            }
            Action::Multiply => {
                registers[into] = registers[left].mul(registers[right]).ok_or(Stop::Overflow)?
            }
            Action::Divide => {
                registers[into] = registers[left].div(registers[right]).ok_or(Stop::Overflow)?
            }
            Action::MultiplyAdd(addend) => {
                let product = registers[left].mul(registers[right]).ok_or(Stop::Overflow)?;
                registers[into] = registers[usize::from(addend)].add(product).ok_or(Stop::Overflow)?;
            }
            Action::Round(places, mode) => {
                registers[into] = registers[left].round(places, mode).ok_or(Stop::Overflow)?;
            }
            Action::Compare(comparison) => {
                let order = registers[left].order(registers[right]).ok_or(Stop::Overflow)?;
                registers[into] = Fraction::whole(comparison.holds(order).into()).into();
            }
            Action::Choose(condition) => {
                let holds = registers[usize::from(condition)].numerator() == 1;
                registers[into] = registers[if holds { left } else { right }];
            }
            Action::GiveUpIfNegative if registers[left].numerator() < 0 => return Err(Stop::GivenUp),
            Action::GiveUpIfNegative => {}
            Action::GiveUpIf(comparison) => {
                if comparison.holds(registers[left].order(registers[right]).ok_or(Stop::Overflow)?) {
                    return Err(Stop::GivenUp);
                }
            }
        }
    }
    Ok(())
}

#[inline(always)]
fn read_off<T: Exact>(
    terms: &[Term],
    words: &[Arc<str>],
    registers: &[T; REGISTERS],
    results: &mut Vec<Option<Value>>,
) {
    if results.len() != terms.len() {
        results.resize(terms.len(), None);
    }
    let held = |register: &Register| registers[usize::from(*register)];
    for (term, result) in terms.iter().zip(results) {
        match (term, result) {
            (Term::Number(at), Some(Value::Number(number))) => put(number, held(at).into()),
            (Term::Number(at), result) => *result = Some(Value::Number(held(at).into())),
            (Term::Truth(at), result) => *result = Some(Value::Boolean(held(at).numerator() == 1)),
            (Term::Word(at), result) => {
                *result = Some(Value::Choice(Arc::clone(&words[held(at).numerator() as usize])))
            }
            (Term::Fixed(value), result) => *result = Some(value.clone()),
            (Term::Absent, result) => *result = None,
        }
    }
}
