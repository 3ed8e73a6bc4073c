//! Says in words which wording of a provision holds on a day, and why.

use schemars::JsonSchema;
use serde::Serialize;

use crate::amend::wording::Wording;
use crate::amend::{Stretch, Version};
use crate::base::date::{Date, Days};

/// A provision whose wording turns on the day, or that a corrigendum has corrected.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Timing {
    pub name: String,
    /// The act whose wording applies. It is left out if the provision is not in force.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub act: Option<String>,
    /// The first day of that wording, if the version has had another before it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub from: Option<String>,
    /// Its last day, if it has one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub until: Option<String>,
    /// Why, with the clauses.
    pub reason: String,
}

/// None if the provision has one wording all along, and no corrigendum gave it.
pub fn timing(version: &Version, key: &str, fuel: Option<&str>, date: Option<Date>) -> Option<Timing> {
    let day = date.unwrap_or(version.accepted.date);
    let stretches = version.text.stretches(key, fuel, Days::since(day.min(version.accepted.date)));
    let at = stretches.iter().position(|stretch| stretch.days.contains(day))?;
    let (own, before, after) =
        (stretches[at], at.checked_sub(1).map(|at| stretches[at]), stretches.get(at + 1).copied());
    let correction = own.wording.and_then(|wording| version.corrigendum(&wording.version));
    if stretches.len() == 1 && correction.is_none() {
        return None;
    }
    let mut reason = match (own.wording, own.removal) {
        (Some(wording), _) => format!("the wording of {} applies", source(wording)),
        (None, Some(removal)) => format!("it is repealed by {} ({})", removal.version, removal.cite),
        (None, None) => "it has no force".to_owned(),
    };
    let ends = [before.map(|before| beginning(own, before)), after.map(|after| end(own, after))];
    let ends: Vec<String> = ends.into_iter().flatten().collect();
    if !ends.is_empty() {
        reason += &format!(" {}", ends.join(if ends[0].contains(", as ") { ", and " } else { " " }));
    }
    if let Some((corrigendum, corrected)) = correction {
        let published =
            corrigendum.publication.day.map_or_else(String::new, |day| format!(", published on {day},"));
        reason += &format!(
            ". That is a corrigendum{published} which counts from the first day of {}",
            corrected.name
        );
    }
    Some(Timing {
        name: key.to_owned(),
        act: own.wording.map(|wording| wording.version.to_string()),
        from: before.map(|_| own.days.from.to_string()),
        until: after.map(|_| own.days.until.to_string()),
        reason,
    })
}

/// `2012/1 (Annex I, 4; by its Article 1)`.
fn source(wording: &Wording) -> String {
    let by = wording.amended_by.as_ref().map_or_else(String::new, |clause| format!("; by {clause}"));
    format!("{} ({}{by})", wording.version, wording.cite)
}

fn beginning(own: Stretch<'_>, before: Stretch<'_>) -> String {
    let (from, eve) = (own.days.from, before.days.until);
    match (before.wording, before.removal) {
        _ if own.wording.map_or(own.removal.is_some(), |wording| wording.days.from == from) => {
            format!("from {from}")
        }
        (Some(ended), _) => format!("from {from}, as that of {} ended on {eve}", source(ended)),
        (None, Some(removal)) => {
            format!("from {from}, as its repeal by {} ({}) ended on {eve}", removal.version, removal.cite)
        }
        (None, None) => format!("from {from}"),
    }
}

fn end(own: Stretch<'_>, after: Stretch<'_>) -> String {
    let (until, next) = (own.days.until, after.days.from);
    match (after.wording, after.removal) {
        _ if own.wording.is_some_and(|wording| wording.days.until == until) => format!("until {until}"),
        (Some(later), _) => format!("until {until}, as that of {} only applies from {next}", source(later)),
        (None, Some(removal)) => {
            format!("until {until}, as {} repeals it from {next} ({})", removal.version, removal.cite)
        }
        (None, None) => format!("until {until}"),
    }
}
