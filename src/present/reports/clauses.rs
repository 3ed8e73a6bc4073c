//! The clause map: each clause with its provisions, or why it is not computed; then every doubt.

use std::collections::BTreeMap;

use indexmap::IndexSet;
use serde_json::{Value as Tree, json};

use crate::amend::content::Content;
use crate::amend::wording::Wording;
use crate::amend::{Law, Version};
use crate::base::date::Days;
use crate::base::limits;
use crate::present::document::{Document, Span, Tone};
use crate::schema::provision::{Erratum, Standing};

/// The clauses that a wording and its branches cite.
pub fn cited(wording: &Wording) -> Vec<&str> {
    let branches = wording.branches().iter().filter_map(|branch| branch.cite.as_deref());
    [wording.cite.as_str()]
        .into_iter()
        .chain(branches)
        .chain(wording.columns().iter().map(|column| column.cite.as_str()))
        .collect()
}

/// Sorts clauses by their words and numbers, so that 9.2 comes before 10.
pub fn order(clause: &str) -> Vec<(u32, String)> {
    let parts = clause.split([' ', ',', '.', '(', ')']).filter(|part| !part.is_empty());
    parts
        .map(|part| part.parse().map_or_else(|_| (0, part.to_owned()), |number| (number, String::new())))
        .collect()
}

fn own(version: &Version) -> impl Iterator<Item = &Wording> {
    version.own_wordings().map(|wording| &**wording)
}

/// What this version itself says of each clause: its provisions, and why something is not computed.
fn clauses<'v>(version: &'v Version, earlier: Option<&Version>) -> Vec<[String; 3]> {
    let mut map: BTreeMap<_, (&str, IndexSet<String>, String)> = BTreeMap::new();
    let mut at = |clause: &'v str, add: &dyn Fn(&mut IndexSet<String>, &mut String)| {
        let (_, names, why) =
            map.entry(order(clause)).or_insert_with(|| (clause, IndexSet::new(), String::new()));
        add(names, why);
    };
    for wording in own(version) {
        cited(wording)
            .into_iter()
            .for_each(|clause| at(clause, &|names, _| _ = names.insert(format!("`{}`", wording.key))));
    }
    let is_new = |clause: &str, why: &String| {
        earlier.is_none_or(|earlier| earlier.not_computed.get(clause) != Some(why))
    };
    for (clause, reason) in version.not_computed.iter().filter(|(clause, why)| is_new(clause, why)) {
        at(clause, &|_, why| why.clone_from(reason));
    }
    let removals = version.text.periods().iter().flat_map(|period| &period.removed);
    let repeals =
        removals.filter(|(_, removal)| version.is_named(&removal.version) && removal.place.is_some());
    let repealed: IndexSet<[String; 3]> = repeals
        .filter_map(|(key, removal)| {
            let (_, entry) = earlier?.text.entries(key, Days::ALL).pop()?;
            Some([
                entry.wordings().next()?.cite.clone(),
                String::new(),
                format!("`{key}` is repealed ({}).", removal.cite),
            ])
        })
        .collect();
    let mut rows: Vec<[String; 3]> = map
        .into_values()
        .map(|(clause, names, why)| [clause.to_owned(), Vec::from_iter(names).join(", "), why])
        .chain(repealed)
        .collect();
    rows.sort_by_key(|[clause, ..]| order(clause));
    rows
}

fn errata(wording: &Wording) -> Vec<String> {
    let told = |printed: &str, erratum: &Erratum| {
        format!("printed {printed}, corrected {}. {}", erratum.corrected, erratum.reason)
    };
    match &wording.content {
        Content::Value { figure, erratum: Some(erratum) } => vec![told(figure, erratum)],
        Content::Table { spec, .. } => {
            let of_cell = |erratum: &Erratum| {
                let (row, cells) =
                    spec.lines().find(|(label, _)| Some(label.as_str()) == erratum.row.as_deref())?;
                let printed = cells.get(spec.columns.get_index_of(erratum.column.as_deref()?)?)?;
                Some(format!("Row {row}: {}", told(printed, erratum)))
            };
            spec.errata.iter().filter_map(of_cell).collect()
        }
        _ => Vec::new(),
    }
}

pub fn report(law: &Law) -> (Document, Tree) {
    let mut page = Document::new("Clause map", "Generated from the rule files.");
    page.say("Each version lists the clauses that it words, with their provisions, or with the reason that they are not computed. A clause stands for its subclauses, unless they are listed too. An amending version keeps the rest of the one before it, unless it replaces everything.");
    let mut versions = Vec::new();
    for version in &law.versions {
        let rows = clauses(version, version.amended());
        let mark = if version.is_selectable() { "" } else { " (a proposal)" };
        page.section(
            &format!("{}: {}{mark}", version.name, version.publication.title),
            &["Clause", "Provisions", "Not computed"],
            rows.iter().map(|row| row.each_ref().map(Span::from).to_vec()),
        );
        versions.push(json!({"version": version.name, "clauses": rows.iter().map(|[clause, provisions, why]| json!({"clause": clause, "provisions": provisions, "not_computed": why})).collect::<Tree>()}));
    }
    let mut tree = json!({"format": limits::FORMAT, "versions": versions});
    type Remarks = fn(&Wording) -> Vec<String>;
    let remarks: [(&str, &str, Remarks); 4] = [
        ("errata", "Errata", errata),
        ("interpretations", "Interpretations", |wording| {
            wording.interpretation.iter().map(ToString::to_string).collect()
        }),
        ("notes", "Notes on the texts", |wording| {
            wording.note.iter().filter(|_| wording.input().is_none()).map(ToString::to_string).collect()
        }),
        ("unconfirmed", "Provisions that are confirmed against no text", |wording| {
            (wording.standing == Standing::Unconfirmed).then(|| wording.title.clone()).into_iter().collect()
        }),
    ];
    for (key, heading, texts) in remarks {
        let wordings = law.versions.iter().flat_map(|version| own(version));
        let found: IndexSet<[String; 4]> = wordings
            .flat_map(|wording| {
                texts(wording).into_iter().map(|text| {
                    [wording.version.to_string(), wording.cite.clone(), wording.key.to_string(), text]
                })
            })
            .collect();
        page.section(
            heading,
            &["Clause", "Provision", ""],
            found.iter().map(|[act, cite, name, text]| {
                vec![format!("{act}, {cite}").into(), Tone::Name.of(name), text.into()]
            }),
        );
        tree[key] = found
            .iter()
            .map(|[act, cite, name, text]| json!({"act": act, "cite": cite, "name": name, "text": text}))
            .collect();
    }
    let unseen: Vec<[&str; 2]> = law
        .versions
        .iter()
        .flat_map(|version| version.corrigenda_not_seen.iter().map(|text| [version.name.as_str(), text]))
        .collect();
    page.section(
        "Corrigenda that were not seen",
        &["Act", "Its content is unknown, and may change any of the above"],
        unseen.iter().map(|row| row.map(Span::from).to_vec()),
    );
    tree["corrigenda_not_seen"] = json!(unseen);
    (page, tree)
}
