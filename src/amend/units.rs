//! Builds the units from `units.yaml`.

use std::collections::HashSet;
use std::sync::Arc;

use super::dimensions::{self, Kinds};
use super::files::File;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::number::Number;
use crate::base::units::{NONE, Size, Unit, Units, spelling};
use crate::schema::act::{UnitSpec, UnitsFile};

pub fn build(file: &File<UnitsFile>, problems: &mut Diagnostics) -> Units {
    let mut kinds = Kinds::new();
    for (kind, members) in &file.spec.units {
        let sized =
            members.iter().filter_map(|(name, spec)| Some((name.as_str(), factor_and_offset(spec)?.0)));
        kinds.insert(kind, sized.collect());
    }
    let one = Number::from(1_i64);
    let pure = Unit {
        name: NONE.into(),
        kind: String::new(),
        factor: one.clone(),
        offset: Number::ZERO,
        size: Size::pure(),
        spellings: Vec::new(),
    };
    let (mut units, mut names) = (vec![Arc::new(pure)], HashSet::from([NONE]));
    for (kind, members) in &file.spec.units {
        let first = dimensions::size_of_kind(kind, &kinds);
        for (name, spec) in members {
            let place = file.place.child("units").child(kind).child(name);
            if !names.insert(name) {
                let problem =
                    Diagnostic::new(Code::DuplicateKey, format!("there is a unit `{name}` already"));
                problems.push(
                    problem.help("give it another name, and put this one under `spellings`").at(place.key()),
                );
                continue;
            }
            let sized = factor_and_offset(spec).and_then(|(factor, offset)| {
                Some((dimensions::scaled(first.clone(), &factor, 1)?, factor, offset))
            });
            // After the fault the unit is kept, so that what uses it is not reported too.
            let (size, factor, offset) = sized.unwrap_or_else(|| {
                let problem = Diagnostic::new(
                    Code::BadValue,
                    format!("the size of `{name}` is not a number above zero"),
                );
                problems.push(
                    problem.help("write a number such as 0.001, or a fraction such as 1/3.6").at(place),
                );
                (first.clone(), one.clone(), Number::ZERO)
            });
            let spellings =
                spec.spellings.iter().map(|other| spelling(other)).chain([spelling(name)]).collect();
            units.push(Arc::new(Unit {
                name: name.as_str().into(),
                kind: kind.clone(),
                factor,
                offset,
                size,
                spellings,
            }));
        }
    }
    Units(units)
}

fn factor_and_offset(spec: &UnitSpec) -> Option<(Number, Number)> {
    let factor = fraction(&spec.equals).filter(|factor| *factor > Number::ZERO)?;
    Some((factor, spec.plus.as_deref().map_or(Some(Number::ZERO), fraction)?))
}

fn fraction(text: &str) -> Option<Number> {
    let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
    numerator.trim().parse::<Number>().ok()?.div(&denominator.trim().parse().ok()?).ok()
}
