//! Recomputes a stored trace from the case inside it, and checks every value.

use std::fs::File;
use std::path::Path;
use std::sync::Arc;

use indexmap::IndexMap;
use serde::Serialize;
use serde_json::Value as Tree;

use super::collation::{self, Collation, Mismatch};
use super::impacts::{self, Moved};
use crate::amend::View;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, Place, Source};
use crate::base::limits;
use crate::base::names::Key;
use crate::base::words::{quoted, series};
use crate::compile::Rulebook;
use crate::evaluate::case::Case;
use crate::evaluate::reference::Reference;
use crate::evaluate::request::Request;
use crate::evaluate::run::{Computation, run};
use crate::evaluate::{attach, digest};
use crate::read::json;
use crate::schema::validate::{check_format, typed};

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    Confirmed,
    Altered,
    RulesChanged,
}

#[derive(Serialize)]
pub struct Verification {
    pub format: u32,
    pub verdict: Verdict,
    pub today: Option<Today>,
    /// The first value that is not what recomputing gives. If the rules have changed, the first result.
    pub difference: Option<Mismatch>,
    /// In a trace of another release: the reasons and notices that this one words otherwise.
    pub wording: Vec<Mismatch>,
    /// The provisions that are not as the trace records them.
    pub provisions: Vec<String>,
    pub remarks: Vec<String>,
}

/// Another answer to the same case, under versions that were added after the trace was made.
#[derive(Serialize)]
pub struct Today {
    /// None if the case is now refused.
    pub version: Option<String>,
    pub results: Vec<Moved>,
}

fn parse(source: &Arc<Source>) -> Result<Tree, Diagnostic> {
    let help = "give a file that `acquis run --format json` wrote";
    let stored: Tree = serde_json::from_str(&source.text).map_err(|error| {
        Diagnostic::new(Code::Syntax, format!("{} is not valid JSON: {error}", source.name)).help(help)
    })?;
    if let Some(repeat) = json::repeated_key(&source.text) {
        let message =
            format!("{}, line {}: {} is given twice", source.name, repeat.line, quoted(&repeat.key));
        return Err(Diagnostic::new(Code::DuplicateKey, message).help(help));
    }
    if ["format", "steps", "seal", "rules"].iter().filter(|key| stored.get(key).is_some()).count() < 2 {
        return Err(Diagnostic::new(Code::MissingKey, format!("{} is not a trace", source.name)).help(help));
    }
    check_format(&stored, &Place::root(source))?;
    Ok(stored)
}

/// `places` are files of long tables, and folders in which to look for them.
pub fn verify(whole: &Rulebook, source: &Arc<Source>, places: &[&Path]) -> Result<Verification, Diagnostic> {
    let stored = parse(source)?;
    let recorded: IndexMap<String, String> =
        serde_json::from_value(stored["rules"]["provisions"].clone()).unwrap_or_default();
    let is_intact =
        stored["seal"] == digest::sha256(&stored) && stored["rules"]["digest"] == digest::of_list(&recorded);
    let mut remarks = Vec::new();
    let case = typed(&stored["case"], &Place::root(source).child("case")).map(Case::of_file);
    let case = match case {
        Ok(case) => Ok(with_table_files(case, places)?),
        Err(fault) => Err(fault),
    };
    let earlier = case.as_ref().ok().and_then(|case| as_it_was(whole, case, &stored, &mut remarks));
    let book = earlier.as_ref().unwrap_or(whole);
    let changed =
        case.as_ref().map(|case| changed_provisions(book, case, &stored, &recorded)).unwrap_or_default();
    let computed = case.clone().map_err(Diagnostics::from).and_then(|case| run(book, &case));
    match &computed {
        Ok(computed) => remarks.extend(corrections(computed, &changed)),
        Err(faults) => {
            remarks.extend(faults.iter().map(|fault| format!("Its case is now refused: {}.", fault.message)))
        }
    }
    let found = computed
        .as_ref()
        .ok()
        .map(|computed| collation::collate(&stored, computed.trace.sealed(), is_intact));
    let is_recomputed = found.is_some();
    let Collation { first, first_result, wording, remarks: more } = found.unwrap_or_default();
    remarks.extend(more);
    let working = computed
        .as_ref()
        .ok()
        .filter(|_| is_intact && !changed.is_empty())
        .and_then(|computed| collation::first_in_working(&stored, &computed.trace.sealed()));
    // Other dates can select another version, but cannot change the working under the same one.
    let is_unexplained = changed.iter().all(|name| name.starts_with("dates of "))
        && computed.as_ref().is_ok_and(|computed| stored["version"] == computed.trace.version);
    let (verdict, difference) = match first {
        _ if working.is_some() && is_unexplained => (Verdict::Altered, working.clone()),
        _ if is_intact && !changed.is_empty() => (Verdict::RulesChanged, first_result),
        None if is_intact && is_recomputed => (Verdict::Confirmed, None),
        difference => (Verdict::Altered, difference),
    };
    remarks.extend(match (verdict, &difference, is_recomputed) {
        (Verdict::RulesChanged, None, true) => Some(working.map_or_else(
            || "The results are the same under the rules as they are now, and so is every step.".to_owned(),
            |found| format!("The results are the same under the rules as they are now, but `{}` is not.", found.path),
        )),
        (Verdict::Altered, None, true) => Some("Every computed value holds, but the seal does not: a value that feeds none, such as the title, or the seal itself was changed.".to_owned()),
        _ => None,
    });
    let today = case
        .ok()
        .zip(computed.ok())
        .filter(|_| earlier.is_some())
        .and_then(|(case, then)| today(whole, &case, &then));
    Ok(Verification {
        format: limits::FORMAT,
        verdict,
        today,
        difference,
        wording: if verdict == Verdict::Confirmed { wording } else { Vec::new() },
        provisions: if verdict == Verdict::RulesChanged { changed } else { Vec::new() },
        remarks,
    })
}

/// Finds the file of each long table: by its name, or else as the one file that is given.
fn with_table_files(mut case: Case, places: &[&Path]) -> Result<Case, Diagnostic> {
    let references =
        case.file.inputs.iter().filter_map(|(input, given)| Some((input, Reference::of(given)?.ok()?)));
    let references: Vec<_> = references.filter(|(_, reference)| reference.sha256.is_some()).collect();
    let (folders, files): (Vec<&Path>, Vec<&Path>) = places.iter().partition(|place| place.is_dir());
    for (input, reference) in &references {
        let name = attach::file_name(Path::new(&reference.file));
        let named = files.iter().find(|file| attach::file_name(file) == name);
        let only = files.first().filter(|_| files.len() == 1 && references.len() == 1);
        let beside = || folders.iter().map(|folder| folder.join(&name)).find(|path| path.is_file());
        let Some(path) = named.or(only).map(|file| file.to_path_buf()).or_else(beside) else {
            let message =
                format!("the trace has only the digest of the table `{input}`, and {name} is not at hand");
            return Err(Diagnostic::new(Code::File, message)
                .help("put that file beside the trace, or name it after the trace"));
        };
        // A file that cannot be read says nothing against the trace.
        File::open(&path).map_err(|error| Diagnostic::io("read", &path, &error))?;
        case.table_files.insert((*input).clone(), path);
    }
    Ok(case)
}

/// What the case gives with the versions that were added since, if that is something else.
fn today(book: &Rulebook, case: &Case, then: &Computation) -> Option<Today> {
    let now = run(book, case);
    let results = impacts::moved(Ok(then), now.as_ref());
    (!results.is_empty()).then(|| Today { version: now.ok().map(|now| now.trace.version), results })
}

/// The rules without the versions that were added since, if there are any: a later amendment does not unmake a trace.
fn as_it_was(book: &Rulebook, case: &Case, stored: &Tree, remarks: &mut Vec<String>) -> Option<Rulebook> {
    let listed = |name: &str| {
        stored["rules"]["versions"].as_array().is_some_and(|names| names.iter().any(|listed| listed == name))
    };
    let line = Request::partial(book, case).ok()?.line;
    if !line.versions.iter().any(|version| listed(&version.name)) {
        return None;
    }
    let later: Vec<_> = line.selectable().iter().filter(|version| !listed(&version.name)).collect();
    remarks.extend(later.iter().map(|version| {
        format!(
            "The rules now also hold {}, accepted from {}. It was left aside.",
            version.name, version.accepted.date
        )
    }));
    let without: Vec<_> = later.iter().map(|version| version.name.clone()).collect();
    (!without.is_empty()).then(|| book.seen(View { without, ..book.law.view.clone() }))
}

/// A remark for each corrigendum that has changed some of these provisions.
fn corrections(computed: &Computation, changed: &[String]) -> Vec<String> {
    let version = computed.edition().version;
    let mut remarks = Vec::new();
    for corrigendum in version.ancestry().flat_map(|version| &version.corrigenda) {
        let is_corrected = |key: &&Key| {
            changed.iter().any(|name| name == key.as_str())
                && computed
                    .program
                    .provisions()
                    .all(|wording| wording.key != **key || wording.version == corrigendum.name)
        };
        let keys: Vec<String> = corrigendum.keys.iter().filter(is_corrected).map(quoted).collect();
        if !keys.is_empty() {
            let day =
                corrigendum.publication.day.map_or_else(String::new, |day| format!(", published on {day},"));
            remarks.push(format!(
                "The corrigendum {}{day} has corrected {}.",
                corrigendum.name,
                series(keys, "and")
            ));
        }
    }
    remarks
}

fn changed_provisions(
    book: &Rulebook,
    case: &Case,
    stored: &Tree,
    recorded: &IndexMap<String, String>,
) -> Vec<String> {
    let version = stored["version"].as_str().unwrap_or_default();
    let case = case.clone().with("under", Some(version));
    let now = Request::of(book, &case).and_then(|request| {
        let units = recorded.keys().filter_map(|name| name.strip_prefix(digest::UNIT));
        let edition = request.footing(&case)?.edition();
        Ok(digest::fingerprint(&request, edition.version, &*request.program(edition)?, units))
    });
    let Ok(now) = now else {
        return vec![format!(
            "{} under {version}",
            stored["subject"]["procedure"].as_str().unwrap_or_default()
        )];
    };
    let names: indexmap::IndexSet<&String> = recorded.keys().chain(now.provisions.keys()).collect();
    let mut changed: Vec<String> =
        names.into_iter().filter(|name| recorded.get(*name) != now.provisions.get(*name)).cloned().collect();
    let listed = stored["rules"]["versions"].as_array().into_iter().flatten().filter_map(Tree::as_str);
    changed.extend(
        listed
            .filter(|name| !now.versions.iter().any(|version| version == name))
            .map(|name| format!("version {name}")),
    );
    changed
}
