use super::report::Trace;
use super::value::{Number, Value};
use crate::read::formula::Comparison;

/// One provision, applied.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step<'t> {
    /// The provision's name.
    pub name: &'t str,
    /// What it is.
    pub title: &'t str,
    /// The act that worded it.
    pub act: &'t str,
    /// Its clause.
    pub cite: &'t str,
    /// The row, round, substitution or call that it was applied in.
    pub context: Option<&'t str>,
    /// None for a table's row, a regression line and a sequential test.
    pub value: Option<Value>,
    /// The unit of its value.
    pub unit: Option<&'t str>,
}

/// A requirement, with its verdict.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Requirement<'t> {
    /// The provision's name.
    pub name: &'t str,
    /// What it is, and the row if it was tried in one.
    pub title: &'t str,
    /// Its clause.
    pub cite: &'t str,
    /// The verdict.
    pub met: bool,
    /// What is held against the limits; or, if there are none, the condition's own value.
    pub value: Value,
    /// The unit of the value, the limits and the margin.
    pub unit: Option<&'t str>,
    /// What the value must be.
    pub limits: Vec<(Relation, Number)>,
    /// The distance to the nearest limit. It is negative on the wrong side.
    pub margin: Option<Number>,
}

/// How a value must stand to a limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Relation {
    /// `<`
    Below,
    /// `<=`
    AtMost,
    /// `>`
    Above,
    /// `>=`
    AtLeast,
}

impl Relation {
    fn of(comparison: Comparison) -> Self {
        match comparison {
            Comparison::Below => Self::Below,
            Comparison::AtMost => Self::AtMost,
            Comparison::Above => Self::Above,
            Comparison::AtLeast => Self::AtLeast,
            Comparison::Equal | Comparison::Unequal => {
                unreachable!("an equation is a plain condition, with no limits")
            }
        }
    }
}

impl Trace {
    /// A result, exactly, if it arises.
    pub fn value(&self, name: &str) -> Option<Value> {
        self.data.results.get(name).map(|outcome| Value::of(&outcome.exact))
    }

    /// Each result that arises, by name.
    pub fn values(&self) -> impl Iterator<Item = (&str, Value)> {
        self.data.results.iter().map(|(name, outcome)| (name.as_str(), Value::of(&outcome.exact)))
    }

    /// Each step, after those that it uses. Of a long table, only the first row has its steps here.
    pub fn steps(&self) -> impl Iterator<Item = Step<'_>> {
        self.data.steps.iter().map(|step| Step {
            name: &step.name,
            title: &step.title,
            act: &step.act,
            cite: &step.cite,
            context: step.context.as_deref(),
            value: step.exact.as_ref().map(Value::of),
            unit: step.unit.as_deref(),
        })
    }

    /// Each requirement that was tried.
    pub fn requirements(&self) -> impl Iterator<Item = Requirement<'_>> {
        self.data.requirements.iter().map(|requirement| Requirement {
            name: &requirement.name,
            title: &requirement.title,
            cite: &requirement.cite,
            met: requirement.met,
            value: Value::of(&requirement.exact.value),
            unit: requirement.unit.as_deref(),
            limits: requirement
                .exact
                .limits
                .iter()
                .map(|(comparison, limit)| (Relation::of(*comparison), Number(limit.clone())))
                .collect(),
            margin: requirement.exact.margin.clone().map(Number),
        })
    }
}
