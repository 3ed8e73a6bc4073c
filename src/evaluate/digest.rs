//! The digests in a trace. Stored traces are verified against them, so what is hashed, and how,
//! must never change within a format.

use std::collections::BTreeSet;
use std::fmt::Write as _;
use std::sync::Arc;

use indexmap::IndexMap;
use serde_json::{Value as Tree, json};
use sha2::{Digest, Sha256};

use super::request::Request;
use super::trace::{Fingerprint, Trace};
use crate::amend::wording::Wording;
use crate::amend::{DateLine, Day, Period, Version};
use crate::base::date::Date;
use crate::base::names::Purpose;
use crate::base::units::Units;
use crate::compile::program::Program;
use crate::select::timing;

/// The prefix of a unit's entry.
pub const UNIT: &str = "unit ";

const INFALLIBLE: &str = "writing JSON to memory cannot fail";

/// The SHA-256 of a tree as compact JSON with sorted keys. Only the key `seal` at its top is left out.
pub fn sha256(tree: &Tree) -> String {
    fn write(tree: &Tree, is_top: bool, out: &mut Vec<u8>) {
        let (brackets, parts): (_, Vec<(Option<&String>, &Tree)>) = match tree {
            Tree::Array(items) => (b"[]", items.iter().map(|item| (None, item)).collect()),
            Tree::Object(entries) => {
                let mut parts: Vec<_> = entries
                    .iter()
                    .filter(|(key, _)| !is_top || *key != "seal")
                    .map(|(key, value)| (Some(key), value))
                    .collect();
                parts.sort_by_key(|(key, _)| *key);
                (b"{}", parts)
            }
            scalar => return serde_json::to_writer(out, scalar).expect(INFALLIBLE),
        };
        out.push(brackets[0]);
        for (index, (key, value)) in parts.into_iter().enumerate() {
            out.extend((index > 0).then_some(b','));
            if let Some(key) = key {
                serde_json::to_writer(&mut *out, key).expect(INFALLIBLE);
                out.push(b':');
            }
            write(value, false, out);
        }
        out.push(brackets[1]);
    }
    let mut bytes = Vec::new();
    write(tree, true, &mut bytes);
    hexadecimal(&Sha256::digest(bytes))
}

pub fn hexadecimal(bytes: &[u8]) -> String {
    bytes.iter().fold(String::new(), |mut hex, byte| {
        let _ = write!(hex, "{byte:02x}");
        hex
    })
}

fn day(day: &Day) -> Tree {
    json!([day.date.to_string(), day.cite, day.standing.name()])
}

fn line(line: &DateLine) -> Tree {
    let purpose = line.purpose.as_ref().map(Purpose::name);
    json!([purpose, line.fuels, line.written, line.from.map(|from| from.to_string()), line.cite])
}

/// When, and to what, a version applies. What format 1 began with keeps its digest.
fn dates(version: &Version) -> Tree {
    let compulsory: Vec<Tree> = version.compulsory.iter().map(line).collect();
    let mut parts =
        vec![day(&version.accepted), json!(version.fuels), json!(version.fuels_cite), json!(compulsory)];
    if !matches!(&version.acceptance[..], [only] if only.is_general() && !only.on_request) {
        parts.push(
            version
                .acceptance
                .iter()
                .map(|own| json!([line(own), own.on_request, own.standing.name()]))
                .collect(),
        );
    }
    Tree::Array(parts)
}

/// What decides the version, and the notices of the day.
fn calendar(request: &Request<'_>, applied: &Version, date: Date) -> IndexMap<String, Tree> {
    let mut entries = IndexMap::new();
    for version in request.line.selectable() {
        entries.insert(format!("dates of {}", version.name), dates(version));
        // The facts of the version that is applied are among its provisions.
        let is_elsewhere = |fact: &&Arc<Wording>| !applied.facts.iter().any(|own| Arc::ptr_eq(own, fact));
        for fact in
            version.facts.iter().filter(is_elsewhere).filter(|fact| request.line.is_decided_by(&fact.key))
        {
            entries.insert(format!("{} of {}", fact.key, fact.version), fact.tree.clone());
        }
    }
    for (act, _) in &request.line.acts {
        entries.extend(act.repeal_by(date).map(|repeal| (format!("repeal of {}", act.name), day(repeal))));
    }
    let act = &applied.act;
    for omission in
        act.amendments_not_encoded.iter().filter(|own| own.concerns(date, &applied.name, request.procedure))
    {
        entries.insert(format!("dates of {}{}", omission.name, omission.scope()), day(&omission.from));
    }
    let review = act.review_before(date);
    entries.extend(review.map(|checked| (format!("review of {}", act.name), json!(checked.to_string()))));
    entries
}

/// All that a case's trace can depend on: the procedure's provisions, the dates, and these units.
pub fn fingerprint<'u>(
    request: &Request<'_>,
    version: &Version,
    program: &Program,
    units: impl IntoIterator<Item = &'u str>,
) -> Fingerprint {
    let date = request.circumstances.date;
    let mut entries = date.map_or_else(IndexMap::new, |date| calendar(request, version, date));
    if !version.is_selectable() {
        entries.insert(format!("standing of {}", version.name), json!("proposal"));
    }
    if version.text.periods().len() > 1 {
        for key in program.provisions().map(|wording| &wording.key).chain(&program.out_of_force) {
            let days = timing(version, key, request.fuel, date).map(|timing| [timing.from, timing.until]);
            entries.extend(
                days.filter(|days| *days != [None, None]).map(|days| (format!("days of {key}"), json!(days))),
            );
        }
    }
    for unit in units.into_iter().filter_map(|name| request.book.law.units.named(name)) {
        entries.insert(
            format!("{UNIT}{}", unit.name),
            json!([unit.factor.to_string(), unit.offset.to_string()]),
        );
    }
    let mut provisions: IndexMap<String, String> =
        entries.into_iter().map(|(name, tree)| (name, sha256(&tree))).collect();
    provisions.extend(
        program.provisions().map(|wording| (wording.key.to_string(), of_wording(wording).to_owned())),
    );
    provisions.sort_keys();
    Fingerprint {
        digest: of_list(&provisions),
        versions: request
            .line
            .versions
            .iter()
            .filter(|own| own.is_selectable() || version.ancestry().any(|used| used.name == own.name))
            .map(|own| own.name.to_string())
            .collect(),
        provisions,
    }
}

/// One digest for all that any case of a procedure can depend on: these programs, the dates and the units.
pub fn of_all<'p>(request: &Request<'_>, programs: impl Iterator<Item = &'p Program>) -> String {
    let wordings: BTreeSet<(&str, &str)> = programs
        .flat_map(Program::provisions)
        .map(|wording| (wording.key.as_str(), of_wording(wording)))
        .collect();
    let versions: Vec<Tree> =
        request.line.versions.iter().map(|version| json!([version.name, dates(version)])).collect();
    let repeals: Vec<Option<Tree>> =
        request.line.acts.iter().map(|(act, _)| act.repeal_by(Date::MAX).map(day)).collect();
    sha256(&json!([wordings, versions, repeals, units(&request.book.law.units)]))
}

/// One digest for a version's consolidated text through time, its dates and those before it, and the units.
pub fn of_version(version: &Version, all_units: &Units) -> String {
    let period = |period: &Period| {
        let mut wordings = BTreeSet::new();
        for (key, entry) in &period.provisions {
            let own = version.fuel_cases().into_iter().filter_map(|fuel| Some((fuel, entry.wording(fuel)?)));
            wordings.extend(own.map(|(fuel, wording)| (key.as_str(), fuel, of_wording(wording))));
        }
        json!([period.days, wordings])
    };
    let periods: Vec<Tree> = version.text.periods().iter().map(period).collect();
    let versions: Vec<Tree> = version.ancestry().map(|own| json!([own.name, dates(own)])).collect();
    sha256(&json!([periods, versions, version.act.repeal_by(Date::MAX).map(day), units(all_units)]))
}

fn units(units: &Units) -> Vec<Tree> {
    units.0.iter().map(|unit| json!([*unit.name, unit.factor.to_string(), unit.offset.to_string()])).collect()
}

pub fn of_list(provisions: &IndexMap<String, String>) -> String {
    sha256(&json!([provisions]))
}

fn of_wording(wording: &Wording) -> &str {
    wording.digest.get_or_init(|| sha256(&json!([wording.version, wording.standing.name(), wording.tree])))
}

impl Trace {
    /// The trace as it is stored, with its seal.
    pub fn sealed(&self) -> Tree {
        let mut tree = json!(self);
        tree["seal"] = Tree::from(sha256(&tree));
        tree
    }
}
