use std::fmt;

use super::case::Case;
use super::error::Error;
use super::report::Trace;
use super::rules::Rules;
use super::value::{Number, Value};
use crate::base::date::Date;
use crate::base::value;
use crate::evaluate::evaluator::Evaluator;
use crate::evaluate::worksheet::{Blank, Worksheet};

/// A procedure that is ready to be computed many times, under any version and for any fuel. It can
/// be shared between threads, each with a [`Calculator`] of its own.
///
/// ```
/// use acquis::{Case, Date, Number, Rules};
///
/// let rules = Rules::built_in()?;
/// let prepared = rules.prepare(&Case::new().procedure("fuel-consumption").fuel("lpg").input("hc", "50 mg/km"))?;
/// let mut calculator = prepared.calculator();
/// calculator.date(Date::constant(2000, 6, 1)).set("co", Number::decimal(42, 2))?;
///
/// for (co2, fc) in [(1724, 107), (3448, 213)] {
///     let answer = calculator.set("co2", Number::decimal(co2, 1))?.evaluate()?;
///     assert_eq!(answer.number("fc"), Some(Number::decimal(fc, 1)));
/// }
/// // Steps are only recorded on demand.
/// assert!(calculator.trace()?.steps().any(|step| step.cite == "Annex I, 7.2(b)"));
/// # Ok::<(), acquis::Error>(())
/// ```
pub struct Prepared {
    rules: Rules,
    blank: Blank,
}

impl Rules {
    /// Prepares a case's procedure. Whatever else the case gives is what each [`Calculator`] starts with.
    pub fn prepare(&self, shared: &Case) -> Result<Prepared, Error> {
        Ok(Prepared { rules: self.clone(), blank: Blank::new(self.book(), &shared.0)? })
    }
}

impl Prepared {
    /// A case to fill in and compute, as often as wanted.
    pub fn calculator(&self) -> Calculator<'_> {
        Calculator {
            prepared: self,
            sheet: Worksheet::new(&self.blank),
            evaluator: Evaluator::new(&self.blank.prepared),
        }
    }
}

/// One case of a [`Prepared`] procedure. What is set stays so until it is set again, or until [`Calculator::reset`].
pub struct Calculator<'p> {
    prepared: &'p Prepared,
    sheet: Worksheet<'p>,
    evaluator: Evaluator<'p>,
}

impl<'p> Calculator<'p> {
    /// Sets the day that selects the version.
    #[inline]
    pub fn date(&mut self, date: Date) -> &mut Self {
        self.sheet.circumstances.date = Some(date);
        self
    }

    /// Sets the fuel, by any of its names.
    pub fn fuel(&mut self, name: &str) -> Result<&mut Self, Error> {
        self.sheet.set_fuel(name)?;
        Ok(self)
    }

    /// Sets an input. A number is in the unit that the applied version declares for it.
    #[inline]
    pub fn set(&mut self, name: &str, value: impl Into<Value>) -> Result<&mut Self, Error> {
        self.sheet.set(name, Some(value.into().into_input()))?;
        Ok(self)
    }

    /// Leaves an input out.
    pub fn unset(&mut self, name: &str) -> Result<&mut Self, Error> {
        self.sheet.set(name, None)?;
        Ok(self)
    }

    /// Goes back to the case that was prepared.
    pub fn reset(&mut self) -> &mut Self {
        self.sheet = Worksheet::new(&self.prepared.blank);
        self
    }

    /// Computes the case, and records nothing.
    pub fn evaluate(&mut self) -> Result<Answer<'_>, Error> {
        self.sheet.evaluate(&mut self.evaluator)?;
        Ok(Answer { blank: &self.prepared.blank, evaluator: &self.evaluator })
    }

    /// Computes the case with every step, as [`Rules::run`] does.
    pub fn trace(&self) -> Result<Trace, Error> {
        self.prepared.rules.run(&Case(self.sheet.case()?))
    }
}

/// What a [`Calculator`] gave.
#[derive(Clone, Copy)]
pub struct Answer<'a> {
    blank: &'a Blank,
    evaluator: &'a Evaluator<'a>,
}

impl<'a> Answer<'a> {
    /// The version that was applied.
    pub fn version(self) -> &'a str {
        &self.blank.prepared.line.versions[self.evaluator.version.expect("a computed case has a version")]
            .name
    }

    fn position(self, name: &str) -> Option<usize> {
        self.blank.prepared.results.iter().position(|own| own == name)
    }

    /// A result, if it arises.
    pub fn value(self, name: &str) -> Option<Value> {
        self.evaluator.result(self.position(name)?).map(|(value, _)| Value::of(value))
    }

    /// The same, if it is a number.
    pub fn number(self, name: &str) -> Option<Number> {
        self.evaluator
            .result(self.position(name)?)
            .and_then(|(value, _)| value::Value::number(value))
            .cloned()
            .map(Number)
    }

    /// A result's unit, if it has one.
    pub fn unit(self, name: &str) -> Option<&'a str> {
        self.evaluator.unit(self.position(name)?)
    }

    /// Each result that arises, by name.
    pub fn values(self) -> impl Iterator<Item = (&'a str, Value)> {
        self.evaluator.results().map(|(name, value)| (name, Value::of(value)))
    }

    /// The codes of its notices, each once. [`Calculator::trace`] has their words.
    pub fn notices(self) -> impl Iterator<Item = &'a str> {
        self.evaluator.codes.iter().copied()
    }
}

impl fmt::Debug for Prepared {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Prepared").field(&self.blank.procedure).finish()
    }
}

impl fmt::Debug for Calculator<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Calculator").field(self.prepared).finish()
    }
}

impl fmt::Debug for Answer<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_map().entries(self.values()).finish()
    }
}
