//! Says what the other reading of a case's errata would give.

use super::circumstances::Circumstances;
use super::machine::Machine;
use super::run::{self, Results};
use super::trace::Shown;
use crate::base::value::Value;
use crate::base::words::{series, with_unit};
use crate::compile::program::{Output, Program};
use crate::schema::case::CaseFile;

/// `values` are the results in the reading of these circumstances.
pub fn other_reading(
    program: &Program,
    circumstances: Circumstances,
    case: &CaseFile,
    values: &Results,
) -> String {
    let reading = circumstances.reading.other();
    let effect =
        match run::results(&mut Machine::new(program, Circumstances { reading, ..circumstances }), case) {
            Ok(other) if other == *values => "gives the same results".to_owned(),
            Ok(other) => {
                let changed = program
                    .results
                    .iter()
                    .filter(|output| other.get(&output.name) != values.get(&output.name));
                format!(
                    "gives {}",
                    series(changed.map(|output| stated(output, other.get(&output.name))), "and")
                )
            }
            Err(faults) => {
                format!("refuses the case: {}", series(faults.iter().map(|fault| &fault.message), "and"))
            }
        };
    format!("This is the {} reading; the {} one {effect}", circumstances.reading.name(), reading.name())
}

fn stated(output: &Output, value: Option<&Value>) -> String {
    const DIGITS: u32 = 8;
    let figure = match (value, output.ty.places) {
        (None, _) => return format!("no {}", output.name),
        (Some(Value::Number(number)), None) => number.significant(DIGITS),
        (Some(value), places) => Shown::whole(value, places).to_string(),
    };
    format!("{} = {}", output.name, with_unit(figure, output.ty.unit_label()))
}
