//! The worked examples whose results a draft changes.

use serde::Serialize;

use super::examples::{NOTHING, refusal};
use crate::amend::Version;
use crate::base::date::Days;
use crate::base::diagnostic::Diagnostics;
use crate::base::words::with_unit;
use crate::compile::Rulebook;
use crate::evaluate::case::Case;
use crate::evaluate::meter::Deadline;
use crate::evaluate::run::{Computation, run};

/// A worked example whose results a draft changes.
#[derive(Serialize)]
pub struct Impact {
    pub example: String,
    pub from: String,
    pub to: String,
    /// The example's own day is before that version's first, so only pinning brings it there.
    pub is_too_early: bool,
    pub results: Vec<Moved>,
}

#[derive(Serialize)]
pub struct Moved {
    pub name: String,
    pub before: String,
    pub after: String,
}

#[derive(Serialize)]
pub struct Impacts {
    pub changed: Vec<Impact>,
    /// False if the time ran out before all examples were tried.
    pub complete: bool,
}

/// Runs the examples of some rules under those and under a draft.
pub fn impacts(book: &Rulebook, draft: &Rulebook) -> Impacts {
    let (mut changed, deadline) = (Vec::new(), Deadline::after(draft.time_limit));
    for version in &book.law.versions {
        let pairs = pairs(book, draft, version);
        for (example, &(from, to)) in
            version.examples().iter().flat_map(|example| pairs.iter().map(move |pair| (example, pair)))
        {
            let case = Case::of_example(example, version);
            let days =
                case.date(false).ok().flatten().zip(draft.law.version(to).ok().map(|own| own.accepted.date));
            let is_too_early = to != version.name.as_str() && days.is_some_and(|(own, first)| own < first);
            let before = run(book, &case.clone().with("under", Some(from)));
            let results = if before.is_ok() || from == version.name.as_str() {
                moved(before.as_ref(), run(draft, &case.with("under", Some(to))).as_ref())
            } else {
                Vec::new()
            };
            if deadline.check().is_err() {
                return Impacts { changed, complete: false };
            }
            let example = format!("{} {}", version.name, example.name);
            changed.extend((!results.is_empty()).then(|| Impact {
                example,
                from: from.to_owned(),
                to: to.to_owned(),
                is_too_early,
                results,
            }));
        }
    }
    Impacts { changed, complete: true }
}

/// The versions under which a version's examples are run, before and after. The first is its own, if that may differ. A version
/// that only the draft has is set against the one that it amends. A later one that the draft rewords is set
/// against itself, since it may have no examples of its own.
fn pairs<'b>(book: &'b Rulebook, draft: &'b Rulebook, version: &'b Version) -> Vec<(&'b str, &'b str)> {
    let twin =
        |of: &'b Rulebook, version: &Version| of.law.versions.iter().find(|own| own.name == version.name);
    if !version.is_selectable() && twin(draft, version).is_none() {
        return Vec::new();
    }
    // Adopting a proposal leaves most versions as they are, and running their examples would be most of the work.
    let descent = |version: &'b Version| version.ancestry().map(|own| &own.name);
    let is_untouched = book.law.is_view_of(&draft.law)
        && twin(draft, version).is_some_and(|own| descent(own).eq(descent(version)));
    let mut pairs = Vec::from_iter((!is_untouched).then_some((version.name.as_str(), version.name.as_str())));
    if !version.is_selectable() {
        return pairs;
    }
    let mut base = None;
    for other in draft.law.versions.iter().filter(|other| other.act.name == version.act.name) {
        let name = other.name.as_str();
        match twin(book, other).filter(|own| own.is_selectable() == other.is_selectable()) {
            Some(own) => {
                base = if own.is_selectable() { Some(name) } else { base };
                if own.is_later_than(version) && is_reworded(own, other) {
                    pairs.push((name, name));
                }
            }
            // The examples of a version that comes after it are no cases of the one that it amends.
            None if other.is_selectable() && other.ancestry().any(|own| own.name == version.name) => {
                pairs.extend(base.map(|base| (base, name)));
            }
            None => {}
        }
    }
    pairs
}

fn is_reworded(one: &Version, other: &Version) -> bool {
    let trees = |version: &Version| -> Vec<_> {
        version.own_wordings().map(|own| (own.tree.clone(), own.days)).collect()
    };
    trees(one) != trees(other) || one.text.keys(Days::ALL) != other.text.keys(Days::ALL)
}

pub fn moved(
    before: Result<&Computation, &Diagnostics>,
    after: Result<&Computation, &Diagnostics>,
) -> Vec<Moved> {
    let whole = |before: String, after: String| vec![Moved { name: "the case".to_owned(), before, after }];
    let (old, new) = match (before, after) {
        (Ok(old), Ok(new)) => (&old.trace.results, &new.trace.results),
        (Ok(_), Err(faults)) => return whole("an answer".to_owned(), refusal(faults)),
        (Err(faults), Ok(_)) => return whole(refusal(faults), "an answer".to_owned()),
        (Err(_), Err(_)) => return Vec::new(),
    };
    let names: indexmap::IndexSet<&String> = old.keys().chain(new.keys()).collect();
    let both = names.into_iter().map(|name| {
        let [before, after] = [old, new].map(|results| {
            results.get(name).map_or_else(
                || NOTHING.to_owned(),
                |outcome| with_unit(&outcome.value, outcome.unit.as_deref()),
            )
        });
        Moved { name: name.clone(), before, after }
    });
    both.filter(|moved| moved.before != moved.after).collect()
}
