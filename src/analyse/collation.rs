//! Holds a stored trace against its recomputation. Nothing may be missing, and nothing added.
//!
//! A trace of this release must match word for word. One of another is held to what that release
//! recorded, and its words may differ: those places are listed.

use indexmap::IndexSet;
use serde::Serialize;
use serde_json::Value as Tree;

use crate::evaluate::notices::NoticeCode;
use crate::evaluate::run::ENGINE;

const FIRST_RELEASE: &str = "acquis 0.1.0";
/// Keys of a trace, each with the releases that did not write it yet.
const LATER_KEYS: [(&str, &[&str]); 2] =
    [("wordings", &[FIRST_RELEASE]), ("workings", &[FIRST_RELEASE, "acquis 0.2.0"])];

#[derive(Clone, Serialize)]
pub struct Mismatch {
    pub path: String,
    pub stored: Tree,
    pub recomputed: Tree,
}

#[derive(Default)]
pub struct Collation {
    pub first: Option<Mismatch>,
    /// The first among the results.
    pub first_result: Option<Mismatch>,
    pub wording: Vec<Mismatch>,
    pub remarks: Vec<String>,
}

pub fn collate(stored: &Tree, mut recomputed: Tree, is_intact: bool) -> Collation {
    let (mut stored, mut remarks) = (stored.clone(), Vec::new());
    let (is_of_other, is_of_first) = (stored["engine"] != ENGINE, stored["engine"] == FIRST_RELEASE);
    recomputed["seal"] = stored["seal"].clone();
    if is_of_other && stored["engine"].as_str().is_some_and(|engine| engine.starts_with("acquis ")) {
        recomputed["engine"] = stored["engine"].clone();
        // Each release holds a user's rules against its own.
        let differs = NoticeCode::DiffersFromBuiltIn.name();
        take_notices(&mut stored, |code| code == differs);
        let is_unknown =
            |code: &str| is_of_first && NoticeCode::SINCE_FIRST_RELEASE.iter().any(|new| new.name() == code);
        for notice in take_notices(&mut recomputed, |code| code == differs || is_unknown(code)) {
            let [code, message] =
                ["code", "message"].map(|key| notice[key].as_str().expect("a notice has both"));
            remarks.push(format!("This release adds the notice {code}: {message}."));
        }
    }
    if let Some(keys) = recomputed.as_object_mut() {
        for (key, _) in
            LATER_KEYS.iter().filter(|(_, lacking)| lacking.iter().any(|engine| stored["engine"] == *engine))
        {
            keys.shift_remove(*key);
        }
    }
    let has_approximations =
        stored["steps"].as_array().into_iter().flatten().any(|step| step["approximate"] == true);
    let mut all = Vec::new();
    mismatches(&stored, &recomputed, "", &mut all);
    all.retain(|found| !(is_intact && is_of_first && has_approximations && differ_in_false_digits(found)));
    let (wording, values): (Vec<_>, Vec<_>) =
        all.into_iter().partition(|found| is_of_other && is_wording(found));
    let first_result = values.iter().find(|found| found.path.starts_with("results")).cloned();
    Collation { first: values.into_iter().next(), first_result, wording, remarks }
}

/// The first place at which the working differs, leaving aside all that turns on the versions' dates.
pub fn first_in_working(stored: &Tree, recomputed: &Tree) -> Option<Mismatch> {
    let [stored, recomputed] = [stored, recomputed].map(|trace| {
        let mut trace = trace.clone();
        take_notices(&mut trace, |code| NoticeCode::OF_THE_CALENDAR.iter().any(|own| own.name() == code));
        if let Some(keys) = trace.as_object_mut() {
            keys.retain(|key, _| !["selection", "wordings", "inputs", "rules"].contains(&key.as_str()));
        }
        trace
    });
    collate(&stored, recomputed, true).first
}

fn take_notices(trace: &mut Tree, is_taken: impl Fn(&str) -> bool) -> Vec<Tree> {
    let Some(notices) = trace.get_mut("notices").and_then(Tree::as_array_mut) else { return Vec::new() };
    notices.extract_if(.., |notice| notice["code"].as_str().is_some_and(&is_taken)).collect()
}

/// Whether it lies in the words that the engine makes up, and not in those of the rules or the case.
fn is_wording(found: &Mismatch) -> bool {
    let is_in = |list: &str, key: &str| found.path.starts_with(list) && found.path.ends_with(key);
    let is_prose =
        is_in("selection[", "].reason") || is_in("wordings[", "].reason") || is_in("notices[", "].message");
    is_prose && found.stored.is_string() && found.recomputed.is_string()
}

/// Whether two figures differ only in digits that the first release could not know: it let the errors
/// of approximate numbers grow unseen, and printed 18 digits whatever they were.
fn differ_in_false_digits(found: &Mismatch) -> bool {
    let Some((old, new)) = found.stored.as_str().zip(found.recomputed.as_str()) else { return false };
    let has_many_digits = |text: &str| text.bytes().filter(u8::is_ascii_digit).count() >= 18;
    let is_near = |(old, new): (f64, f64)| (old - new).abs() <= 1e-15 * old.abs() + 1e-24;
    (has_many_digits(old) || has_many_digits(new))
        && old.parse().ok().zip(new.parse().ok()).is_some_and(is_near)
}

fn mismatches(stored: &Tree, recomputed: &Tree, path: &str, found: &mut Vec<Mismatch>) {
    match (stored, recomputed) {
        _ if stored == recomputed => {}
        (Tree::Object(old), Tree::Object(new)) => {
            for key in old.keys().chain(new.keys()).collect::<IndexSet<_>>() {
                let path = if path.is_empty() { key.clone() } else { format!("{path}.{key}") };
                match (old.get(key), new.get(key)) {
                    (Some(stored), Some(recomputed)) => mismatches(stored, recomputed, &path, found),
                    _ => found.push(Mismatch {
                        path,
                        stored: stored[key].clone(),
                        recomputed: recomputed[key].clone(),
                    }),
                }
            }
        }
        (Tree::Array(old), Tree::Array(new)) => {
            for index in 0..old.len().max(new.len()) {
                let path = format!("{path}[{index}]");
                match (old.get(index), new.get(index)) {
                    (Some(stored), Some(recomputed)) => mismatches(stored, recomputed, &path, found),
                    _ => found.push(Mismatch {
                        path,
                        stored: stored[index].clone(),
                        recomputed: recomputed[index].clone(),
                    }),
                }
            }
        }
        _ => found.push(Mismatch {
            path: path.to_owned(),
            stored: stored.clone(),
            recomputed: recomputed.clone(),
        }),
    }
}
