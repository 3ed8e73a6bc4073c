//! What a successor keeps of the act before it.

use foldhash::HashSet;
use indexmap::IndexSet;
use serde_json::Value;

use super::Version;
use super::consolidation::Consolidation;
use super::descent::Instrument;
use crate::base::date::Days;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::names::Key;
use crate::base::words::suggest;

/// Puts into a first version's text the provisions that it names under `keeps`, and those that they use.
/// `earlier` is the version of the act before it on its first day.
pub fn keep(first: &Instrument<'_>, earlier: &Version, text: &mut Consolidation, problems: &mut Diagnostics) {
    let (head, available) = (first.head(), earlier.text.keys(earlier.days()));
    let place = head.place.child("keeps");
    let named: Vec<_> = match &head.tree["keeps"] {
        Value::Array(names) => names
            .iter()
            .enumerate()
            .map(|(index, name)| (name.as_str().unwrap_or(""), place.child(index)))
            .collect(),
        other => other
            .as_object()
            .into_iter()
            .flatten()
            .map(|(name, _)| (name.as_str(), place.child(name).key()))
            .collect(),
    };
    let mut wanted = IndexSet::new();
    for (name, place) in named {
        match available.iter().find(|key| key.as_str() == name) {
            Some(key) => _ = wanted.insert(*key),
            None => {
                let problem = Diagnostic::new(
                    Code::NothingToAmend,
                    format!("{} has no `{name}` to keep", earlier.name),
                );
                problems.push(problem.help(suggest(name, &available)).at(place));
            }
        }
    }
    // What the successor words itself is not drawn in by use.
    let worded = first.parts.iter().flat_map(|part| part.names_under("add").chain(part.names_under("facts")));
    let mut own: HashSet<String> = worded.map(|(name, _)| name.to_owned()).collect();
    own.extend(text.keys(Days::ALL).into_iter().map(String::from));
    let mut kept = with_those_used(wanted, earlier, &own);
    drop_hidden(&mut kept, first, earlier);
    for key in available.into_iter().filter(|key| kept.contains(key)) {
        for (days, entry) in earlier.text.entries(key, Days::ALL) {
            for period in text.cut_out(days) {
                period.provisions.insert(key.clone(), entry.clone());
            }
        }
    }
}

fn with_those_used<'v>(
    mut kept: IndexSet<&'v Key>,
    earlier: &'v Version,
    own: &HashSet<String>,
) -> IndexSet<&'v Key> {
    let available = earlier.text.keys(earlier.days());
    let mut used: HashSet<&str> = HashSet::default();
    let mut done = 0;
    while done < kept.len() {
        for key in kept.iter().skip(done) {
            for (_, entry) in earlier.text.entries(key, Days::ALL) {
                let wordings = entry.wordings().flat_map(|wording| wording.columns().iter().chain([wording]));
                used.extend(wordings.flat_map(|wording| wording.mentioned()));
            }
        }
        done = kept.len();
        // A name may mean a procedure's own provision, if the successor has that procedure.
        let has =
            |procedure: &str| own.contains(procedure) || kept.iter().any(|key| key.as_str() == procedure);
        let is_needed = |key: &&&Key| {
            used.contains(key.name()) && !own.contains(key.as_str()) && key.procedure().is_none_or(has)
        };
        let more: Vec<&Key> = available.iter().filter(is_needed).copied().collect();
        kept.extend(more);
    }
    kept
}

/// Leaves out a provision that was drawn in by its name, if every procedure has its own of that name.
fn drop_hidden(kept: &mut IndexSet<&Key>, first: &Instrument<'_>, earlier: &Version) {
    let added = first.parts.iter().flat_map(|part| part.names_under("add"));
    let added = added.filter(|(_, is_procedure)| *is_procedure).map(|(name, _)| name);
    let earlier_procedures = earlier.procedures();
    let inherited = kept.iter().map(|key| key.as_str()).filter(|name| earlier_procedures.contains(name));
    let procedures: Vec<&str> = added.chain(inherited).collect();
    let all = kept.clone();
    let has_own = |procedure: &str, name: &str| {
        all.iter().any(|key| key.procedure() == Some(procedure) && key.name() == name)
    };
    kept.retain(|key| {
        key.procedure().is_some()
            || procedures.is_empty()
            || !procedures.iter().all(|procedure| has_own(procedure, key.name()))
    });
}
