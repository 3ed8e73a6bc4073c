//! Warnings about what a version takes from the past, or keeps from it, perhaps unseen by its author.

use std::sync::Arc;

use super::lint::programs;
use crate::amend::content::Content;
use crate::amend::term::Term;
use crate::amend::wording::Wording;
use crate::amend::{Consolidation, Corrigendum, Version};
use crate::base::date::Days;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::words::series;
use crate::compile::Rulebook;
use crate::read::formula::Mention;

pub fn findings(book: &Rulebook, version: &Version) -> Diagnostics {
    let redated = version.corrigenda.iter().flat_map(|corrigendum| other_dates(version, corrigendum));
    let mut findings: Diagnostics = redated.collect();
    if let Some(amended) = version.amended() {
        findings.extend(stopped_corrections(version, amended));
    }
    if let Some(earlier) = &version.earlier {
        findings.extend(inherited_figures(book, version, earlier));
    }
    findings
}

/// A corrigendum holds on its own days, whatever those of the wording that it corrects were.
fn other_dates(version: &Version, corrigendum: &Corrigendum) -> Diagnostics {
    let mut findings = Vec::new();
    for key in &corrigendum.keys {
        let of = |text: &'_ Consolidation, is_author: &dyn Fn(&Wording) -> bool| -> Vec<Days> {
            let entries = text.entries(key, version.days()).into_iter();
            let own = entries.filter(|(_, entry)| entry.wordings().any(|wording| is_author(wording)));
            own.filter_map(|(days, _)| days.shared_with(version.days())).collect()
        };
        let is_misprint = |wording: &Wording| {
            version.is_named(&wording.version)
                && wording.version != corrigendum.name
                && wording.days != Days::ALL
        };
        let Some(own) =
            version.own_wordings().find(|wording| wording.version == corrigendum.name && wording.key == *key)
        else {
            continue;
        };
        let (before, after) = (
            of(&corrigendum.before, &is_misprint),
            of(&version.text, &|wording| wording.version == corrigendum.name),
        );
        let is_within = |days: &Days| {
            after.iter().any(|own| own.contains(days.from))
                && after.iter().any(|own| own.contains(days.until))
        };
        let (message, help) = if before.is_empty() || before == after {
            continue;
        } else if own.days == Days::ALL {
            (
                format!("`{key}` has dates of its own in {}, and this corrigendum lifts them", version.name),
                "to keep them, give it the same `from`, `until` or `by_date`",
            )
        } else if before.len() == 1 && !is_within(&before[0]) {
            (
                format!(
                    "{} words `{key}` {}, and on the days that this corrigendum leaves out, that wording stays",
                    version.name, before[0]
                ),
                "to correct the dates themselves, say with `by_date` what holds on each of those days",
            )
        } else {
            continue;
        };
        findings.push(Diagnostic::new(Code::Questionable, message).help(help).at(own.place.key()));
    }
    findings
}

fn stopped_corrections(version: &Version, amended: &Version) -> Diagnostics {
    let mut findings = Vec::new();
    for edition in version.editions() {
        let day = edition.period.days.from.max(version.accepted.date);
        for fuel in version.fuel_cases() {
            for key in edition.period.provisions.keys() {
                let Some((own, old)) =
                    edition.wording(key, fuel).zip(amended.on(Some(day)).wording(key, fuel))
                else {
                    continue;
                };
                let Some((corrigendum, _)) =
                    amended.corrigendum(&old.version).filter(|_| own.version == version.name)
                else {
                    continue;
                };
                // A later act that has other words than the misprint was written in the knowledge of the correction.
                let misprint =
                    corrigendum.before.on(day).provisions.get(key).and_then(|entry| entry.wording(fuel));
                let is_later = version
                    .publication
                    .day
                    .zip(corrigendum.publication.day)
                    .is_some_and(|(own, theirs)| own >= theirs);
                if is_later && misprint.is_none_or(|misprint| !misprint.prescribes_as(own)) {
                    continue;
                }
                let message = format!(
                    "{} words `{key}` anew, so the correction by {} does not reach it",
                    version.name, corrigendum.name
                );
                let help = format!(
                    "if this needs the correction too, write a corrigendum to {0}; if {0} came later, give both their `published_on`",
                    version.name
                );
                findings
                    .push(Diagnostic::new(Code::StoppedCorrection, message).help(help).at(own.place.key()));
            }
        }
    }
    findings
}

fn has_figures(wording: &Wording) -> bool {
    matches!(wording.content, Content::Value { .. } | Content::Table { .. } | Content::Scale { .. })
        || wording.formulas().flat_map(Term::mentions).any(|mention| *mention == Mention::Number)
}

/// A wording that was made for all fuels, and has since been changed for some, is unlikely to suit a new one.
fn inherited_figures(book: &Rulebook, version: &Version, earlier: &Version) -> Diagnostics {
    let mut findings = Vec::new();
    for fuel in version.fuels.iter().filter(|fuel| !earlier.fuels.contains(fuel)) {
        for edition in version.editions() {
            let used = programs(book, edition);
            for (key, entry) in &edition.period.provisions {
                let Some(inherited) =
                    entry.wording(Some(fuel)).filter(|wording| !version.is_named(&wording.version))
                else {
                    continue;
                };
                let differs =
                    |old: &&String| entry.wording(Some(old)).is_some_and(|own| !own.prescribes_as(inherited));
                let others: Vec<&String> = earlier.fuels.iter().filter(differs).collect();
                let is_used = || {
                    used.iter().any(|program| {
                        program.fuel.as_ref() == Some(fuel)
                            && program.wordings().any(|own| Arc::ptr_eq(own, inherited))
                    })
                };
                if !others.is_empty()
                    && has_figures(inherited)
                    && !entry.by_fuel.contains_key(fuel)
                    && is_used()
                {
                    let message = format!(
                        "under {}, {fuel} takes `{key}` from {}, though it is another for {}",
                        version.name,
                        inherited.version,
                        series(others, "and")
                    );
                    let help = format!("word it for {fuel} under `extend`, even if the figure is the same");
                    findings.push(
                        Diagnostic::new(Code::InheritedFigure, message).help(help).at(version.place.clone()),
                    );
                }
            }
        }
    }
    findings
}
