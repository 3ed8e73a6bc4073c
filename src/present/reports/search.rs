//! Finds provisions by the words, figures and fuels that a reader remembers.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use serde::Serialize;
use serde_json::{Value as Tree, json};

use super::clauses::cited;
use crate::amend::wording::Wording;
use crate::amend::{Law, Version};
use crate::analyse::figures::figures;
use crate::base::limits;
use crate::base::number::Number;
use crate::base::words::{counted, folded, with_unit};
use crate::present::document::{Document, NO_HEADER, Span, Tone};

#[derive(Serialize)]
struct Found<'l> {
    version: &'l str,
    /// None for a clause that is not computed.
    name: Option<&'l str>,
    cite: &'l str,
    title: &'l str,
    /// Those of the wordings that fit, if they are not for all.
    fuels: IndexSet<&'l str>,
    /// Those of them that are constants.
    values: IndexSet<String>,
}

/// A word of the search, or a few that together name a fuel.
struct Term {
    text: String,
    /// With a comma or a point, a figure can be read in two ways.
    numbers: Vec<Number>,
    fuel: Option<String>,
}

fn terms(law: &Law, text: &str) -> Vec<Term> {
    const LONGEST_FUEL: usize = 3;
    let fuel_named = |words: &[&str]| {
        let (name, mut fuels) =
            (folded(&words.concat()), law.versions.iter().flat_map(|own| &own.known_fuels));
        fuels.find(|(_, names)| names.contains(&name)).map(|(fuel, _)| fuel.clone())
    };
    let is_spaced_number = |words: &[&str]| {
        words.iter().all(|word| word.bytes().all(|c| c.is_ascii_digit()))
            && words[1..].iter().all(|word| word.len() == 3)
    };
    let words: Vec<&str> = text.split_whitespace().map(|word| word.trim_end_matches(',')).collect();
    let (mut terms, mut rest) = (Vec::new(), &words[..]);
    while !rest.is_empty() {
        let is_one =
            |length: &usize| fuel_named(&rest[..*length]).is_some() || is_spaced_number(&rest[..*length]);
        let (own, after) = rest.split_at((2..=LONGEST_FUEL.min(rest.len())).rev().find(is_one).unwrap_or(1));
        let figure = own.concat();
        let numbers = [figure.replace(',', "."), figure.replace(',', "")];
        let readings = if figure.starts_with('0') { &numbers[..1] } else { &numbers };
        let numbers = readings.iter().filter_map(|text| text.parse().ok()).collect();
        terms.push(Term { text: own.join(" ").to_lowercase(), numbers, fuel: fuel_named(own) });
        rest = after;
    }
    terms
}

impl Term {
    /// `described` is the wording's name, title and clauses, in small letters.
    fn fits(&self, wording: &Wording, described: &str, fuels: &[&str]) -> bool {
        let has_word = |word: &str| described.split(|c: char| !c.is_alphanumeric()).any(|own| own == word);
        if let Some(fuel) = &self.fuel {
            return fuels.contains(&fuel.as_str()) || has_word(fuel) || has_word(&self.text);
        }
        let is_meant = |own: &Number| self.numbers.iter().any(|number| number.abs() == own.abs());
        described.contains(&self.text)
            || (!self.numbers.is_empty() && figures(wording).iter().any(|figure| is_meant(&figure.number)))
    }
}

/// The fuels that a wording is for, if it is not for all.
fn fuels<'v>(version: &'v Version, wording: &Arc<Wording>) -> Vec<&'v str> {
    let entries = version.text.periods().iter().filter_map(|period| period.provisions.get(&wording.key));
    let is_its = |fuel: &&str| {
        entries.clone().any(|entry| entry.wording(Some(fuel)).is_some_and(|own| Arc::ptr_eq(own, wording)))
    };
    let own: Vec<&str> = version.fuels.iter().map(String::as_str).filter(is_its).collect();
    if own.len() < version.fuels.len() { own } else { Vec::new() }
}

fn found<'l>(law: &'l Law, text: &str) -> Vec<Found<'l>> {
    let (phrase, terms) = (text.trim().to_lowercase(), terms(law, text));
    let mut found: IndexMap<[&str; 4], Found<'l>> = IndexMap::new();
    let blank = |[version, name, cite, title]: [&'l str; 4]| Found {
        version,
        name: Some(name).filter(|name| !name.is_empty()),
        cite,
        title,
        fuels: IndexSet::new(),
        values: IndexSet::new(),
    };
    for version in &law.versions {
        for wording in version.own_wordings() {
            let described =
                format!("{}\n{}\n{}", wording.key, wording.title, cited(wording).join("\n")).to_lowercase();
            let fuels = fuels(version, wording);
            if described.contains(&phrase) || terms.iter().all(|term| term.fits(wording, &described, &fuels))
            {
                let row = [version.name.as_str(), &wording.key, &wording.cite, &wording.title];
                let found = found.entry(row).or_insert_with(|| blank(row));
                found.fuels.extend(fuels);
                let unit = wording.unit.as_deref().filter(|unit| *unit != "none");
                found.values.extend(wording.tree["value"].as_str().map(|value| with_unit(value, unit)));
            }
        }
        for (clause, why) in &version.not_computed {
            if clause.to_lowercase().contains(&phrase) {
                let row = [version.name.as_str(), "", clause, why];
                found.insert(row, blank(row));
            }
        }
    }
    found.into_values().collect()
}

pub fn report(law: &Law, text: &str) -> (Document, Tree) {
    let found = found(law, text);
    let mut page = Document::new(format!("Search for {}", text.trim()), counted(found.len(), "result"));
    page.section("", NO_HEADER, found.iter().map(|found| row(law, found)));
    (page, json!({"format": limits::FORMAT, "found": found}))
}

fn row(law: &Law, found: &Found<'_>) -> Vec<Span> {
    let mut title = found.title.to_owned();
    if !found.fuels.is_empty() {
        title += &format!(", for {}", Vec::from_iter(found.fuels.iter().copied()).join(", "));
    }
    if let (Some(value), 1) = (found.values.first(), found.values.len()) {
        title += &format!(": {value}");
    }
    let name = found
        .name
        .map_or_else(|| Tone::Muted.of("not computed"), |name| Span::provision(found.version, name));
    vec![name, title.into(), Span::citation(law, found.version, found.cite)]
}
