//! The facts of a case, as each version of a line reads them.

use std::sync::Arc;

use super::Footing;
use crate::amend::wording::Wording;
use crate::amend::{FactTest, Line};
use crate::base::diagnostic::Diagnostic;
use crate::base::number::Number;
use crate::base::units::Units;
use crate::base::value::Value;
use crate::compile::input::InputSpec;
use crate::schema::provision::InputType;

#[derive(Clone)]
pub enum Fact {
    Unknown,
    Known(Value),
    /// A choice that only another version has.
    Foreign(Value),
}

/// One for each wording of a fact that its line has.
#[derive(Clone, Default)]
pub struct Facts(Vec<Fact>);

pub struct FactReader {
    /// In the same order.
    pub specs: Vec<InputSpec>,
    /// The facts of a case that gives none.
    pub defaults: Facts,
}

impl FactReader {
    pub fn new(units: &Arc<Units>, line: &Line) -> Result<Self, Diagnostic> {
        let spec = |fact: &Arc<Wording>| {
            Ok(InputSpec::new(units, fact, fact.input().expect("a fact is an input"))?.0)
        };
        let specs: Vec<InputSpec> = line.facts.iter().map(spec).collect::<Result<_, Diagnostic>>()?;
        let defaults = specs.iter().map(|spec| spec.default.clone().map_or(Fact::Unknown, Fact::Known));
        Ok(Self { defaults: Facts(defaults.collect()), specs })
    }

    /// Reads what a case gives. A value that cannot be read is a fault if its fact `matters`;
    /// otherwise it is left to the version that is applied.
    pub fn read(
        &self,
        facts: &mut Facts,
        given: impl Fn(usize, &InputSpec) -> Option<Result<Value, Diagnostic>>,
        matters: impl Fn(&str) -> bool,
    ) -> Result<(), Diagnostic> {
        facts.0.clone_from(&self.defaults.0);
        for (index, spec) in self.specs.iter().enumerate().rev() {
            facts.0[index] = match given(index, spec) {
                None => continue,
                Some(Ok(value)) => Fact::Known(value),
                Some(Err(_)) if !matters(spec.name()) => Fact::Unknown,
                Some(Err(fault)) => {
                    let is_choice =
                        |other: &InputSpec| other.name() == spec.name() && other.kind == InputType::Choice;
                    let mut others = self
                        .specs
                        .iter()
                        .enumerate()
                        .filter(|(_, other)| is_choice(spec) && is_choice(other));
                    let value = others.find_map(|(index, other)| given(index, other)?.ok());
                    Fact::Foreign(value.ok_or_else(|| fault.field(spec.name()))?)
                }
            };
        }
        Ok(())
    }
}

impl Facts {
    #[inline]
    pub fn of(&self, line: &Line, fact: &Arc<Wording>) -> &Fact {
        let index = line.facts.iter().position(|known| Arc::ptr_eq(known, fact));
        &self.0[index.expect("a line has the facts of its versions")]
    }

    pub fn value(&self, line: &Line, fact: &Arc<Wording>) -> Option<&Value> {
        if let Fact::Known(value) = self.of(line, fact) { Some(value) } else { None }
    }

    /// Whether a fact of the version that is applied meets one of these tests, or is unknown.
    pub fn may_meet(&self, footing: Footing<'_>, name: &str, tests: &[FactTest]) -> bool {
        let wording = footing.version().facts.iter().find(|fact| fact.name() == name);
        let fact = self.of(footing.line, wording.expect("a version has the facts of its act"));
        tests.iter().any(|test| test.is_met(fact) != Some(false))
    }

    /// The same with a value for a fact that is unknown.
    pub fn supposing(&self, line: &Line, name: &str, value: &Value) -> Self {
        let supposed = self.0.iter().zip(&line.facts).map(|(fact, wording)| match fact {
            Fact::Unknown if wording.name() == name => Fact::Known(value.clone()),
            other => other.clone(),
        });
        Self(supposed.collect())
    }
}

impl FactTest {
    /// None if the fact is unknown.
    #[inline]
    pub fn is_met(&self, fact: &Fact) -> Option<bool> {
        Some(match (self, fact) {
            (_, Fact::Unknown) => return None,
            (_, Fact::Foreign(_)) => false,
            (Self::Is(wanted), Fact::Known(Value::Choice(word))) => **word == **wanted,
            (Self::Is(wanted), Fact::Known(value)) => *value == Value::Boolean(wanted == "true"),
            (Self::Within(band), Fact::Known(value)) => {
                value.number().is_some_and(|number| band.contains(number))
            }
        })
    }
}

/// Values of a fact of which one behaves, in the tests of a line, as any value does.
pub fn samples(line: &Line, fact: &Wording) -> Vec<Value> {
    let lines =
        line.selectable().iter().flat_map(|version| version.acceptance.iter().chain(&version.compulsory));
    let tests =
        lines.flat_map(|line| &line.when).filter(|(own, _)| own.key == fact.key).map(|(_, test)| test);
    let (mut words, mut edges) = (vec![""], Vec::new());
    for test in tests {
        match test {
            FactTest::Is(word) => words.push(word),
            FactTest::Within(band) => {
                edges.extend(band.low.iter().chain(&band.high).map(|bound| &bound.value))
            }
        }
    }
    let input = fact.input().expect("a fact is an input");
    match input.kind {
        InputType::Boolean => vec![Value::Boolean(false), Value::Boolean(true)],
        InputType::Choice => input.choices.iter().map(|choice| Value::Choice(Arc::from(&**choice))).collect(),
        InputType::Text | InputType::Date => {
            words.into_iter().map(|word| Value::Choice(word.into())).collect()
        }
        InputType::Number | InputType::WholeNumber | InputType::List | InputType::Table => {
            edges.sort();
            let (one, two) = (Number::from(1_i64), Number::from(2_i64));
            let between = edges.windows(2).map(|pair| pair[0].add(pair[1])?.div(&two));
            let beyond = edges
                .first()
                .map(|least| least.sub(&one))
                .into_iter()
                .chain(edges.last().map(|most| most.add(&one)));
            between.chain(beyond).flatten().chain(edges.iter().copied().cloned()).map(Value::Number).collect()
        }
    }
}
