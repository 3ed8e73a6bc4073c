//! Computes a case under the rules of one side, with some changes taken from the other.

use indexmap::IndexMap;

use super::pair::{Computed, Pair};
use crate::amend::SharedEntry;
use crate::amend::wording::Provisions;
use crate::base::diagnostic::Code;
use crate::base::value::Value;
use crate::compile::Basis;
use crate::compile::expr::Expr;
use crate::compile::program::{Body, Formula, Program, ROOT};
use crate::compile::types::Kind;
use crate::evaluate::circumstances::Circumstances;
use crate::evaluate::machine::Machine;
use crate::evaluate::run::{self, Results};

/// Something in which the two sides differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Factor<'a> {
    /// A provision's wording, or whether it arises.
    Wording(&'a str),
    /// What a provision gives, as on another day or in another reading.
    Value(&'a str),
    /// The day, as one provision alone sees it.
    Day(&'a str),
    Units,
    /// The day and the reading.
    Circumstances,
}

/// Each result that arises, with its unit.
pub type Answer = IndexMap<String, (Value, Option<String>)>;

fn answer(program: &Program, results: &Results) -> Answer {
    let with_unit = |name: &String, value: &Value| {
        let output = program.results.iter().find(|output| output.name == *name);
        (name.clone(), (value.clone(), output.and_then(|output| output.ty.unit_label()).map(str::to_owned)))
    };
    results.iter().map(|(name, value)| with_unit(name, value)).collect()
}

/// One side, and the other that it can take changes from.
pub struct Mixer<'m, 'a> {
    own: &'m Computed<'a>,
    other: &'m Computed<'a>,
}

impl<'a> Pair<'a> {
    /// To apply changes to the earlier side.
    pub fn forwards(&self) -> Mixer<'_, 'a> {
        Mixer { own: &self.old, other: &self.new }
    }

    /// To leave changes out of the later side.
    pub fn backwards(&self) -> Mixer<'_, 'a> {
        Mixer { own: &self.new, other: &self.old }
    }

    /// Whether a provision that one side lacks has an effect by being there, and not only when another uses it.
    pub fn stands_alone(&self, key: &str) -> bool {
        let hides_another = |side: &&Computed<'_>| {
            let provisions = &side.edition.period.provisions;
            !provisions.contains_key(key)
                && key.split_once('/').is_some_and(|(_, name)| provisions.contains_key(name))
        };
        self.sides().iter().any(|side| side.asks_for(key) || hides_another(side))
    }
}

impl Mixer<'_, '_> {
    pub fn unmixed(&self) -> Answer {
        answer(&self.own.computed.program, &self.own.computed.values)
    }

    /// None if they cannot be taken without others. A wording that does not fit the rest gives its value instead.
    pub fn with(&self, factors: &[Factor<'_>]) -> Option<Answer> {
        let is_wording = |factor: &Factor<'_>| matches!(factor, Factor::Wording(_));
        self.mixed(factors, |_| {}).or_else(|| {
            let values = factors
                .iter()
                .map(|factor| if let Factor::Wording(key) = factor { Factor::Value(key) } else { *factor });
            factors.iter().any(is_wording).then(|| self.mixed(&values.collect::<Vec<_>>(), |_| {}))?
        })
    }

    /// The same wordings, together with the inputs as the other side declares them.
    pub fn with_inputs(&self, factors: &[Factor<'_>]) -> Option<Answer> {
        let is_input =
            |(_, entry): &(_, &SharedEntry)| entry.wordings().all(|wording| wording.input().is_some());
        let inputs = self.other.edition.period.provisions.iter().filter(is_input);
        self.mixed(factors, |provisions| {
            provisions.extend(inputs.map(|(key, entry)| (key.clone(), entry.clone())))
        })
    }

    /// Its own rules, as if a provision arose for no case.
    pub fn without(&self, key: &str) -> Option<Answer> {
        self.mixed(&[], |provisions| {
            if let Some(entry) = provisions.get_mut(key) {
                entry.change(|entry| {
                    (entry.fuels, entry.general, entry.by_fuel) = (Some(Vec::new()), None, IndexMap::new())
                });
            }
        })
    }

    fn mixed(&self, factors: &[Factor<'_>], adjust: impl FnOnce(&mut Provisions)) -> Option<Answer> {
        let (own, other) = (&self.own.request, &self.other.request);
        let mut provisions = self.provisions(factors);
        adjust(&mut provisions);
        let law = factors.contains(&Factor::Units).then(|| own.book.law.with_units(&other.book.law.units));
        let basis = own.book.basis(self.own.edition, own.procedure, own.fuel);
        let redated =
            factors.iter().find_map(|factor| if let Factor::Day(key) = factor { Some(*key) } else { None });
        let other_day = redated.zip(other.circumstances.date);
        let mut program =
            Basis { provisions: &provisions, law: law.as_ref().unwrap_or(basis.law), other_day, ..basis }
                .compile()
                .ok()?;
        // A figure in one side's unit means nothing to a formula in the other's.
        let slips = |program: &Program| {
            let findings = program.nodes.iter().flat_map(|node| &node.findings);
            findings.filter(|finding| finding.code == Code::UnitMismatch).count()
        };
        let known = slips(&self.own.computed.program).max(slips(&self.other.computed.program));
        if slips(&program) > known && law.is_none() {
            return None;
        }
        for factor in factors {
            if let Factor::Value(key) = factor {
                self.pin(&mut program, key)?;
            }
        }
        let circumstances = if factors.contains(&Factor::Circumstances) {
            Circumstances {
                date: other.circumstances.date,
                reading: other.circumstances.reading,
                ..own.circumstances
            }
        } else {
            own.circumstances
        };
        // Each side has read the tables that it uses.
        let (mut case, theirs) = (self.own.computed.trace.case.clone(), &self.other.computed.trace.case);
        for (name, given) in theirs.inputs.iter().filter(|(_, given)| !given.is_string()) {
            if case.inputs.get(name).is_none_or(|own| own.is_string()) {
                case.inputs.insert(name.clone(), given.clone());
                case.long_tables
                    .extend(theirs.long_tables.get(name).map(|table| (name.clone(), table.clone())));
            }
        }
        let results = run::results(&mut Machine::new(&program, circumstances), &case).ok()?;
        Some(answer(&program, &results))
    }

    /// What only the other side has is there for its wordings to use.
    fn provisions(&self, factors: &[Factor<'_>]) -> Provisions {
        let (own, other) = (&self.own.edition.period.provisions, &self.other.edition.period.provisions);
        let mut provisions = own.clone();
        for (key, entry) in other {
            let is_felt_unasked =
                self.own.asks_for(key) || (key.procedure().is_some() && own.contains_key(key.name()));
            if factors.contains(&Factor::Wording(key)) || !(own.contains_key(key) || is_felt_unasked) {
                provisions.insert(key.clone(), entry.clone());
            }
        }
        provisions.retain(|key, _| other.contains_key(key) || !factors.contains(&Factor::Wording(key)));
        provisions
    }

    /// Gives a provision the value, or the cells, that it had on the other side. It must be applied once on each.
    fn pin(&self, program: &mut Program, key: &str) -> Option<()> {
        let mut nodes = program.nodes.iter_mut().filter(|node| *node.wording.key == *key);
        let (mut steps, own) = (self.other.steps(key), self.own.steps(key).next());
        let (node, step) = (nodes.next()?, steps.next()?);
        if nodes.next().is_some() || steps.next().is_some() || node.scope != ROOT || node.input().is_some() {
            return None;
        }
        let value = match &node.ty.kind {
            Kind::Record(members) => {
                let cell = |name: &str, unit: Option<&str>| {
                    let cell = step
                        .members
                        .get(name)
                        .or_else(|| own?.members.get(name))
                        .filter(|cell| cell.unit.as_deref() == unit)?;
                    cell.value.number().map(Value::Number)
                };
                Value::List(
                    members.iter().map(|(name, ty)| cell(name, ty.unit_label())).collect::<Option<_>>()?,
                )
            }
            _ => {
                let theirs =
                    self.other.computed.program.nodes.iter().find(|node| *node.wording.key == *key)?;
                let fits = theirs.ty.is(&node.ty.kind)
                    && theirs.ty.list == node.ty.list
                    && theirs.ty.unit_label() == node.ty.unit_label();
                step.exact.clone().filter(|_| fits)?
            }
        };
        node.when = None;
        node.body =
            Body::Formula(Formula { text: String::new(), expr: Expr::Constant(value), names: Vec::new() });
        Some(())
    }
}
