//! What the compiler must know of provisions that have dates of their own.

use super::Basis;
use crate::base::diagnostic::{Code, Diagnostic, Place};
use crate::base::names::Key;
use crate::base::words::series;

impl<'a> Basis<'a> {
    /// The refusal of a case that has no date, if a provision's wording turns on one.
    pub fn undated(&self, key: &str) -> Option<Diagnostic> {
        let version = self.edition.version;
        if version.text.periods().len() == 1 {
            return None;
        }
        let stretches = version.text.stretches(key, self.fuel, version.days());
        let days: Vec<String> =
            stretches.iter().skip(1).map(|stretch| stretch.days.from.to_string()).collect();
        (!days.is_empty()).then(|| {
            let message = format!(
                "this turns on the date, and the case has none: under {}, `{key}` changes on {}",
                version.name,
                series(days, "and")
            );
            Diagnostic::new(Code::IncompleteCase, message).help("give `date`").field("date")
        })
    }

    /// The provision that a name means on other days, though it means none in this period. It may have ended
    /// before this version began, and what the version inherits may still ask whether it is `given`.
    pub fn out_of_force(&self, name: &str) -> Option<&'a Key> {
        if self.entry(name).is_some() {
            return None;
        }
        let periods = self.edition.version.text.periods();
        let named =
            |key: &str| periods.iter().find_map(|period| Some(period.provisions.get_key_value(key)?.0));
        named(&format!("{}/{name}", self.procedure)).or_else(|| named(name))
    }

    /// `user` uses, at this place, a provision that is not in force.
    pub fn not_in_force(&self, key: &Key, user: &str, place: &Place) -> Diagnostic {
        let version = self.edition.version;
        let stretches = version.text.stretches(key, self.fuel, self.edition.period.days);
        let gap = stretches.first().map_or(self.edition.period.days, |stretch| stretch.days);
        let gap = gap.shared_with(version.days()).unwrap_or(gap);
        Diagnostic::new(
            Code::OutOfForce,
            format!("under {}, `{user}` uses `{key}`, which is not in force {gap}", version.name),
        )
        .help(format!("give the two the same dates, or ask `given({})` first", key.name()))
        .at(place.clone())
    }
}
