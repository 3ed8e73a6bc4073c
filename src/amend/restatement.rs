//! Tells whether a version may give some name another unit than it had.

use std::sync::Arc;

use super::version::Version;
use super::wording::{Provisions, Wording};

impl Version {
    /// Whether it, or a version before it, may do so.
    pub fn restates_units(&self) -> bool {
        self.ancestry().any(|version| *version.restates_units.get_or_init(|| version.restates_units_itself()))
    }

    fn restates_units_itself(&self) -> bool {
        let periods = self.text.periods();
        let within = periods.windows(2).map(|pair| (&pair[0], &pair[1]));
        let across = self
            .earlier
            .iter()
            .flat_map(|earlier| periods.iter().map(|period| (earlier.text.on(period.days.from), period)));
        within.chain(across).any(|(old, new)| differ_in_units(&old.provisions, &new.provisions))
    }
}

fn differ_in_units(earlier: &Provisions, later: &Provisions) -> bool {
    fn units(wording: &Wording) -> Vec<Option<&str>> {
        let cells =
            wording.table().into_iter().flat_map(|table| table.columns.values()).map(|unit| Some(&**unit));
        [wording.unit.as_deref()]
            .into_iter()
            .chain(cells)
            .chain(wording.parameters.values().map(|unit| Some(&**unit)))
            .chain(wording.columns().iter().flat_map(|column| units(column)))
            .collect()
    }
    later.iter().any(|(key, entry)| {
        let Some(before) = earlier.get(key) else {
            return key.procedure().is_some() && earlier.contains_key(key.name());
        };
        if before.is_same_as(entry) {
            return false;
        }
        let fuels =
            entry.by_fuel.keys().chain(before.by_fuel.keys()).map(|fuel| Some(fuel.as_str())).chain([None]);
        let mut pairs = fuels.filter_map(|fuel| {
            Some((before.wording(fuel).or(before.wordings().next())?, entry.wording(fuel)?))
        });
        // One that declares no unit has that of whatever it passes on.
        pairs.any(|(old, new)| !Arc::ptr_eq(old, new) && (units(old) != units(new) || new.unit.is_none()))
    })
}
