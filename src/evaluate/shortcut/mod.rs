//! A short cut for the cases that are in order, where a procedure only calculates on single numbers.
//!
//! Once the [`Machine`](super::machine::Machine) has computed a case, all that does not turn on its figures is
//! known for every case that gives the same inputs. So the program is [flattened](flatten) into a
//! [`Tape`] for those inputs. The tape decides nothing unusual: at a value outside its usual range, a
//! check that holds, a division by zero or an overflow it gives up, and the machine takes the case.

mod flatten;
mod plain;
mod tape;

use self::plain::Plain;
use self::tape::Tape;
use super::prepared::{Offer, Quick, Supplier};
use crate::base::number::Fraction;
use crate::base::value::Value;
use crate::compile::program::{NodeId, Program, ROOT};

/// A bit for each input that an offer feeds, which is set if a case gives it.
type Given = u64;

/// Cases that give yet other inputs are left to the machine.
pub const MOST_TAPES: usize = 16;

pub struct Shortcut<'p> {
    program: &'p Program,
    fed: Vec<Fed>,
    /// Their values in the last case.
    values: Vec<Fraction>,
    /// None where the program cannot be flattened.
    tapes: Vec<(Given, Option<Tape>)>,
    /// The inputs of the last case, if they were plain and have no tape yet.
    untried: Option<Given>,
}

struct Fed {
    node: NodeId,
    offer: usize,
    /// None if it is no single number.
    plain: Option<Plain>,
}

impl<'p> Shortcut<'p> {
    /// `sources` has, by node, the offer that feeds an input.
    pub fn new(program: &'p Program, sources: &[Option<usize>], offers: &[Offer]) -> Option<Self> {
        let mut fed = Vec::new();
        for (node, spec) in program.inputs(ROOT) {
            fed.extend(sources[node.0].map(|offer| Fed {
                node,
                offer,
                plain: Plain::new(spec, &offers[offer]),
            }));
        }
        let values = vec![Fraction::ZERO; fed.len()];
        (fed.len() <= Given::BITS as usize).then_some(Self {
            program,
            fed,
            values,
            tapes: Vec::new(),
            untried: None,
        })
    }

    /// Computes a case into `results` if it can, and gives the number of its tape.
    #[inline(always)]
    pub fn take(
        &mut self,
        supplier: &impl Supplier,
        has_date: bool,
        results: &mut Vec<Option<Value>>,
    ) -> Option<usize> {
        self.untried = None;
        let given = read(&self.fed, supplier, &mut self.values)?;
        let Some(number) = self.tapes.iter().position(|(own, _)| *own == given) else {
            self.untried = Some(given);
            return None;
        };
        let tape = self.tapes[number].1.as_mut()?;
        ((has_date || !tape.needs_date) && tape.run(&self.values, results)).then_some(number)
    }

    /// The machine has computed the case that this could not take. So its inputs are complete, and go together.
    pub fn learn(&mut self) {
        if let Some(given) = self.untried.take().filter(|_| self.tapes.len() < MOST_TAPES) {
            let inputs =
                self.fed.iter().enumerate().map(|(index, input)| (input.node, given >> index & 1 == 1));
            self.tapes.push((given, flatten::flatten(self.program, &Vec::from_iter(inputs))));
        }
    }
}

/// Reads the values of a case, if all are plain, and says which it gives.
#[inline(never)]
fn read(fed: &[Fed], supplier: &impl Supplier, values: &mut [Fraction]) -> Option<Given> {
    let mut left_out: Given = 0;
    for (index, (input, value)) in fed.iter().zip(values).enumerate() {
        match supplier.quick(input.offer) {
            Quick::Offered(offered) => *value = input.plain.as_ref()?.take_offered(offered)?,
            Quick::Own(own) => *value = input.plain.as_ref()?.take(own)?,
            Quick::Nothing => left_out |= 1 << index,
            Quick::Other => return None,
        }
    }
    Some(!left_out)
}
