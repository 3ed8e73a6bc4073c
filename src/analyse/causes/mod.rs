//! Ties a changed result to the changes that moved it.
//!
//! Each change on a result's path is tried alone on the earlier rules, and alone left out of the later
//! ones. It is a cause if either moves a result. So a change that matters in no combination is none.
//! If a moved result has no cause then, it gets the changes that matter together with others.

mod edits;
mod mixture;
mod pair;
mod search;

use indexmap::{IndexMap, IndexSet};
use serde::Serialize;

use self::mixture::{Answer, Factor};
use self::pair::{Computed, Pair};
use self::search::{Differences, Effect};
use super::changes::{Change, Unseen};
use super::sides::Side;
use crate::base::diagnostic::Diagnostics;
use crate::base::names::Key;
use crate::base::number::Number;
use crate::compile::program::NodeId;
use crate::evaluate::request::Request;
use crate::evaluate::run::Computation;
use crate::evaluate::trace::{Outcome, Requirement, Shown};

#[derive(Serialize)]
pub struct Explanation {
    pub from: String,
    pub to: String,
    /// The results that differ, or arise on one side only.
    pub moved: Vec<String>,
    /// The old and the new method, if it changed.
    pub method: Option<[String; 2]>,
    pub causes: Vec<Cause>,
    /// For a result that several causes feed: what is left of its change after their shares.
    pub interaction: IndexMap<String, String>,
    /// Amended provisions on the results' paths that made no difference.
    pub no_difference: Vec<Change>,
    /// Changes to the test itself that are not computed, so that equal figures do not mean an equal test.
    pub not_computed: Vec<Unseen>,
    #[serde(skip)]
    pub moves: Vec<Move>,
}

#[derive(Serialize)]
pub struct Cause {
    #[serde(flatten)]
    pub change: Change,
    /// The results that it bears on.
    pub results: Vec<String>,
    /// What applying it alone does to those results. None if it cannot be applied alone.
    pub alone: Option<IndexMap<String, Share>>,
}

#[derive(Serialize)]
pub struct Share {
    /// The result that it then gives.
    pub value: Option<Shown>,
    /// That result less the earlier one.
    pub share: Option<String>,
}

/// One result that moved.
pub struct Move {
    pub name: String,
    pub outcomes: [Option<Outcome>; 2],
    /// The requirements on its path whose verdict turned.
    pub turns: Vec<Turn>,
    /// The names, such as `table.column`, that were read for it on either side.
    pub read: IndexSet<String>,
}

pub struct Turn {
    pub old: Requirement,
    pub new: Requirement,
    /// The provisions that it was computed from.
    pub path: IndexSet<Key>,
}

pub fn explain<'a>(
    old: (&Side<'a>, &'a Computation),
    new: (&Side<'a>, &'a Computation),
) -> Result<Explanation, Diagnostics> {
    let pair = Pair { old: Computed::of(old)?, new: Computed::of(new)? };
    let (differences, units) = (Differences::of(&pair), pair.units());
    let effects = differences.effects(&pair, !units.is_empty());
    let cause = |change: &Change, effect: &Effect| Cause {
        change: change.clone(),
        results: effect.results.iter().cloned().collect(),
        alone: effect.alone.as_ref().map(|alone| shares(&pair, &differences.before, alone, &effect.results)),
    };
    let everything = Effect { results: differences.moved.iter().cloned().collect(), alone: None };
    let mut causes: Vec<Cause> = pair
        .dates()
        .iter()
        .filter(|_| !differences.moved.is_empty())
        .map(|change| cause(change, &everything))
        .collect();
    let mut no_difference = Vec::new();
    let provisions = differences.changes.iter().map(|(key, change)| {
        (change, effects.get(&Factor::Wording(key)).or_else(|| effects.get(&Factor::Value(key))))
    });
    for (change, effect) in provisions.chain(units.iter().map(|change| (change, effects.get(&Factor::Units))))
    {
        match effect {
            Some(effect) => causes.push(cause(change, effect)),
            None => no_difference.push(change.clone()),
        }
    }
    let rest =
        |name: &String| Some((name.clone(), interaction(&differences, effects.values(), name)?.to_string()));
    Ok(Explanation {
        from: old.0.label.clone(),
        to: new.0.label.clone(),
        method: pair.old.method().zip(pair.new.method()).filter(|(old, new)| old != new).map(Into::into),
        causes,
        interaction: differences.moved.iter().filter_map(rest).collect(),
        no_difference,
        not_computed: not_computed(&pair),
        moves: differences.moved.iter().map(|name| movement(&pair, name)).collect(),
        moved: differences.moved,
    })
}

/// Numbers in two units have no difference.
fn delta(old: &Answer, new: &Answer, name: &str) -> Option<Number> {
    let ((before, old_unit), (after, new_unit)) = (old.get(name)?, new.get(name)?);
    if old_unit == new_unit { after.number()?.sub(before.number()?).ok() } else { None }
}

fn shares(
    pair: &Pair<'_>,
    before: &Answer,
    alone: &Answer,
    results: &IndexSet<String>,
) -> IndexMap<String, Share> {
    let share = |name: &String| {
        let output = pair.new.computed.program.results.iter().find(|output| output.name == *name);
        let value =
            alone.get(name).map(|(value, _)| Shown::whole(value, output.and_then(|output| output.ty.places)));
        (name.clone(), Share { value, share: delta(before, alone, name).map(|share| share.to_string()) })
    };
    results.iter().map(share).collect()
}

/// What is left of a result's change after the causes' shares, if anything.
fn interaction<'e>(
    differences: &Differences<'_>,
    effects: impl Iterator<Item = &'e Effect>,
    name: &str,
) -> Option<Number> {
    let own = effects.filter(|effect| effect.results.contains(name));
    let shares: Vec<Number> =
        own.filter_map(|effect| delta(&differences.before, effect.alone.as_ref()?, name)).collect();
    let rest = delta(&differences.before, &differences.after, name)?.sub(&Number::sum(&shares).ok()?).ok()?;
    (!shares.is_empty() && !rest.is_zero()).then_some(rest)
}

fn not_computed(pair: &Pair<'_>) -> Vec<Unseen> {
    let is_used = |key: &str| {
        pair.sides().iter().all(|side| {
            side.computed.trace.inputs.iter().any(|input| input.name == key)
                || side.steps(key).next().is_some()
        })
    };
    let bears = |unseen: &Unseen| {
        unseen.changes_test_of.iter().any(|name| name == pair.new.request.procedure)
            || unseen.redefines.iter().any(|key| is_used(key))
    };
    // A draft may reword them in a version that both sides have.
    let [old, new] =
        pair.sides().map(|side| side.edition.version.ancestry().flat_map(Unseen::of).collect::<Vec<_>>());
    let only_new = new.iter().rev().filter(|own| !old.contains(own));
    let is_reworded =
        |own: &Unseen| new.iter().any(|other| (&other.act, &other.clause) == (&own.act, &own.clause));
    only_new
        .chain(old.iter().rev().filter(|own| !is_reworded(own)))
        .filter(|own| bears(own))
        .cloned()
        .collect()
}

/// That one side has an answer and the next has none, or the reverse.
#[derive(Serialize)]
pub struct Gap {
    pub answered: String,
    pub refused: String,
    /// A draft's changes to dates and fuels, where they take the case out of its version or bring it in.
    pub causes: Vec<Change>,
}

/// `sides` are in the order of their columns.
pub fn gap(sides: [&Side<'_>; 2], is_answered: [bool; 2], version: &str) -> Gap {
    let [answered, refused] = if is_answered[0] { sides } else { [sides[1], sides[0]] };
    let cause = || {
        let [old, new] = sides.map(|side| Request::partial(side.book, &side.case).ok());
        let request = Request::partial(refused.book, &refused.case).ok()?;
        let is_kept = request.footing(&refused.case).is_ok_and(|footing| *footing.version().name == *version);
        edits::redated(old?.line, new?.line, version).filter(|_| !is_kept)
    };
    Gap { answered: answered.label.clone(), refused: refused.label.clone(), causes: Vec::from_iter(cause()) }
}

fn movement(pair: &Pair<'_>, name: &str) -> Move {
    let [old, new] = pair.sides().map(|side| &side.computed.trace);
    let (path, program) = (pair.new.path(name), &pair.new.computed.program);
    let mut turns = Vec::new();
    for now in &new.requirements {
        let mut same = old.requirements.iter().filter(|before| before.name == now.name);
        let before = same
            .clone()
            .find(|before| before.title == now.title)
            .or_else(|| same.next().filter(|_| same.next().is_none()));
        let nodes = (0..program.nodes.len()).map(NodeId).filter(|id| program.nodes[*id].name() == now.name);
        let nodes: Vec<NodeId> =
            nodes.filter(|id| path.contains(program.nodes[*id].wording.key.as_str())).collect();
        if let Some(before) = before.filter(|before| before.met != now.met && !nodes.is_empty()) {
            turns.push(Turn {
                old: before.clone(),
                new: now.clone(),
                path: pair.new.closure(nodes).into_iter().map(Key::new).collect(),
            });
        }
    }
    let read = pair.sides().into_iter().flat_map(|side| side.names_read(Some(name))).map(str::to_owned);
    let outcomes = [old, new].map(|trace| trace.results.get(name).cloned());
    Move { name: name.to_owned(), outcomes, turns, read: read.collect() }
}
