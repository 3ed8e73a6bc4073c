//! Recomputes a stored trace from the case inside it, and checks every value.

use std::sync::Arc;

use indexmap::IndexMap;
use serde::Serialize;
use serde_json::Value as Tree;

use crate::amend::View;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, Place, Source};
use crate::base::limits;
use crate::base::names::Key;
use crate::base::words::{quoted, series};
use crate::compile::Rulebook;
use crate::evaluate::case::Case;
use crate::evaluate::digest;
use crate::evaluate::notices::NoticeCode;
use crate::evaluate::request::Request;
use crate::evaluate::run::{Computation, ENGINE, run};
use crate::evaluate::trace::Trace;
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
    /// The first value that is not what recomputing gives. If the rules have changed, the first result.
    pub difference: Option<Mismatch>,
    /// The provisions that are not as the trace records them.
    pub provisions: Vec<String>,
    pub remarks: Vec<String>,
}

#[derive(Serialize)]
pub struct Mismatch {
    pub path: String,
    pub stored: Tree,
    pub recomputed: Tree,
}

const FIRST_RELEASE: &str = "acquis 0.1.0";

/// What may differ between a stored trace and its recomputation.
#[derive(Clone, Copy)]
struct Allowance {
    /// Prose may be reworded, and keys may be added.
    prose: bool,
    false_digits: bool,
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

pub fn verify(book: &Rulebook, source: &Arc<Source>) -> Result<Verification, Diagnostic> {
    let stored = parse(source)?;
    let recorded: IndexMap<String, String> =
        serde_json::from_value(stored["rules"]["provisions"].clone()).unwrap_or_default();
    let is_intact =
        stored["seal"] == digest::sha256(&stored) && stored["rules"]["digest"] == digest::of_list(&recorded);
    let mut remarks = Vec::new();
    let case = typed(&stored["case"], &Place::root(source).child("case")).map(Case::of_file);
    let earlier = case.as_ref().ok().and_then(|case| as_it_was(book, case, &stored, &mut remarks));
    let book = earlier.as_ref().unwrap_or(book);
    let changed =
        case.as_ref().map(|case| changed_provisions(book, case, &stored, &recorded)).unwrap_or_default();
    let recomputed = case
        .map_err(Diagnostics::from)
        .and_then(|case| run(book, &case))
        .inspect(|computed| remarks.extend(corrections(computed, &changed)))
        .map(|computed| as_its_release_wrote(computed.trace, &stored, &mut remarks).sealed());
    if let Err(faults) = &recomputed {
        remarks.extend(faults.iter().map(|fault| format!("Its case is now refused: {}.", fault.message)));
    }
    // Under a whole seal, other prose is that of another build, even one with the same version number.
    let allowance = Allowance {
        prose: is_intact || stored["engine"] != ENGINE,
        false_digits: is_intact
            && stored["engine"] == FIRST_RELEASE
            && stored["steps"].as_array().into_iter().flatten().any(|step| step["approximate"] == true),
    };
    let differs = |path: &str, part: fn(&Tree) -> &Tree| {
        first_difference(part(&stored), part(recomputed.as_ref().ok()?), path, allowance)
    };
    let is_reworded = recomputed.as_ref().is_ok_and(|recomputed| recomputed["seal"] != stored["seal"]);
    let (verdict, difference) = match differs("", |trace| trace) {
        _ if is_intact && !changed.is_empty() => {
            (Verdict::RulesChanged, differs("results", |trace| &trace["results"]))
        }
        None if is_intact && recomputed.is_ok() => (Verdict::Confirmed, None),
        difference => (Verdict::Altered, difference),
    };
    remarks.extend(match (verdict, &difference, recomputed.is_ok()) {
        (Verdict::RulesChanged, None, true) => Some("The results are the same under the rules as they are now.".to_owned()),
        (Verdict::Altered, None, true) => Some("Every computed value holds, but the seal does not: a value that feeds none, such as the title, or the seal itself was changed.".to_owned()),
        (Verdict::Confirmed, ..) if is_reworded => Some(format!("It is not word for word what this release ({ENGINE}) writes. The wording of its reasons and notices is checked by the seal alone.")),
        _ => None,
    });
    Ok(Verification {
        format: limits::FORMAT,
        verdict,
        difference,
        provisions: if verdict == Verdict::RulesChanged { changed } else { Vec::new() },
        remarks,
    })
}

/// A trace without the notices that the release which stored it did not know. Each is told of.
fn as_its_release_wrote(mut trace: Trace, stored: &Tree, remarks: &mut Vec<String>) -> Trace {
    if stored["engine"] == FIRST_RELEASE {
        let stored_codes: Vec<&Tree> =
            stored["notices"].as_array().into_iter().flatten().map(|notice| &notice["code"]).collect();
        let is_new = |code: &str| {
            NoticeCode::SINCE_FIRST_RELEASE.iter().any(|new| new.name() == code)
                && stored_codes.iter().all(|old| **old != code)
        };
        let new = trace.notices.extract_if(.., |notice| is_new(&notice.code));
        remarks.extend(
            new.map(|notice| format!("This release adds the notice {}: {}.", notice.code, notice.message)),
        );
    }
    trace
}

/// Whether two figures differ only in digits that the first release could not know: it let the errors
/// of approximate numbers grow unseen, and printed 18 digits whatever they were.
fn differ_in_false_digits(stored: &Tree, recomputed: &Tree) -> bool {
    let Some((old, new)) = stored.as_str().zip(recomputed.as_str()) else { return false };
    let has_many_digits = |text: &str| text.bytes().filter(u8::is_ascii_digit).count() >= 18;
    let is_near = |(old, new): (f64, f64)| (old - new).abs() <= 1e-15 * old.abs() + 1e-24;
    (has_many_digits(old) || has_many_digits(new))
        && old.parse().ok().zip(new.parse().ok()).is_some_and(is_near)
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

fn first_difference(stored: &Tree, recomputed: &Tree, path: &str, allowance: Allowance) -> Option<Mismatch> {
    match (stored, recomputed) {
        (Tree::Object(old), Tree::Object(new)) => {
            let added =
                new.keys().filter(|key| !old.contains_key(*key) && (!allowance.prose || path == "results"));
            let is_prose = |key: &str| {
                ["reason", "message", "engine"].contains(&key)
                    && !path.contains("inputs")
                    && !path.contains("values")
            };
            let mut keys = old
                .keys()
                .chain(added)
                .filter(|key| !((path.is_empty() && *key == "seal") || (allowance.prose && is_prose(key))));
            keys.find_map(|key| {
                first_difference(
                    &stored[key],
                    &recomputed[key],
                    format!("{path}.{key}").trim_start_matches('.'),
                    allowance,
                )
            })
        }
        (Tree::Array(old), Tree::Array(new)) => (0..old.len().max(new.len())).find_map(|index| {
            first_difference(&stored[index], &recomputed[index], &format!("{path}[{index}]"), allowance)
        }),
        _ if allowance.false_digits && differ_in_false_digits(stored, recomputed) => None,
        _ => (stored != recomputed).then(|| Mismatch {
            path: path.to_owned(),
            stored: stored.clone(),
            recomputed: recomputed.clone(),
        }),
    }
}
