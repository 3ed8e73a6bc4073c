//! The digests in a trace. Stored traces are verified against them, so what is hashed, and how,
//! must never change within a format.

use std::fmt::Write as _;

use indexmap::IndexMap;
use serde_json::{Value as Tree, json};
use sha2::{Digest, Sha256};

use super::request::Request;
use super::trace::{Fingerprint, Trace};
use crate::amend::wording::Wording;
use crate::amend::{Day, Version};
use crate::compile::program::Program;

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
    Sha256::digest(bytes).iter().fold(String::new(), |mut hex, byte| {
        let _ = write!(hex, "{byte:02x}");
        hex
    })
}

fn day(day: &Day) -> Tree {
    json!([day.date.to_string(), day.cite, day.standing.name()])
}

/// When, and to what, a version applies.
fn dates(version: &Version) -> Tree {
    let lines = version.compulsory.iter().map(|line| {
        json!([
            line.purpose.map(|purpose| purpose.name()),
            line.fuels,
            line.written,
            line.from.map(|from| from.to_string()),
            line.cite
        ])
    });
    json!([day(&version.accepted), version.fuels, version.fuels_cite, lines.collect::<Vec<_>>()])
}

/// All that a case's trace can depend on: the procedure's provisions, the dates, and these units.
pub fn fingerprint<'u>(
    request: &Request<'_>,
    program: &Program,
    units: impl IntoIterator<Item = &'u str>,
) -> Fingerprint {
    let act = request.act;
    let mut entries: IndexMap<String, Tree> = IndexMap::new();
    if let Some(date) = request.circumstances.date {
        entries.extend(
            act.versions.iter().map(|version| (format!("dates of {}", version.name), dates(version))),
        );
        entries.extend(
            act.repealed
                .iter()
                .filter(|repeal| repeal.date <= date)
                .map(|repeal| (format!("repeal of {}", act.name), day(repeal))),
        );
        entries
            .extend(act.missing_amendments(date).map(|(name, from)| (format!("dates of {name}"), day(from))));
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
        versions: act.versions.iter().map(|version| version.name.to_string()).collect(),
        provisions,
    }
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
