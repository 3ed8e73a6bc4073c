//! Builds the units from `units.yaml`.

use std::sync::Arc;

use super::files::File;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::number::Number;
use crate::base::units::{NONE, Unit, Units, spelling};
use crate::schema::act::UnitsFile;

pub fn build(file: &File<UnitsFile>, problems: &mut Diagnostics) -> Units {
    let pure = Unit {
        name: NONE.into(),
        kind: String::new(),
        factor: Number::from(1_i64),
        offset: Number::ZERO,
        spellings: Vec::new(),
    };
    let mut units = Units(vec![Arc::new(pure)]);
    for (kind, members) in &file.spec.units {
        for (name, spec) in members {
            let place = file.place.child("units").child(kind).child(name);
            if units.named(name).is_some() {
                let problem =
                    Diagnostic::new(Code::DuplicateKey, format!("there is a unit `{name}` already"));
                problems.push(
                    problem.help("give it another name, and put this one under `spellings`").at(place.key()),
                );
                continue;
            }
            let factor = fraction(&spec.equals).filter(|factor| *factor > Number::ZERO);
            let offset = spec.plus.as_deref().map_or(Some(Number::ZERO), fraction);
            if factor.is_none() || offset.is_none() {
                let problem = Diagnostic::new(
                    Code::BadValue,
                    format!("the size of `{name}` is not a number above zero"),
                );
                problems.push(
                    problem
                        .help("write a number such as 0.001, or a fraction such as 1/3.6")
                        .at(place.clone()),
                );
            }
            let spellings =
                spec.spellings.iter().map(|other| spelling(other)).chain([spelling(name)]).collect();
            let (factor, offset) = (factor.unwrap_or(Number::ZERO), offset.unwrap_or(Number::ZERO));
            units.0.push(Arc::new(Unit {
                name: name.as_str().into(),
                kind: kind.clone(),
                factor,
                offset,
                spellings,
            }));
        }
    }
    units
}

fn fraction(text: &str) -> Option<Number> {
    let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
    numerator.trim().parse::<Number>().ok()?.div(&denominator.trim().parse().ok()?).ok()
}
