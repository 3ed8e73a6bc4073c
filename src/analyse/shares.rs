//! Ties a changed result to the provisions that changed it.
//!
//! The candidates are the amended provisions on a result's path: those that it was actually
//! computed from, on either side. Each replaced one is then applied alone to the earlier rules and
//! the case is computed again, which gives its share. A provision is said to make no difference
//! only if the others, without it, give all of the later results.

use std::collections::BTreeSet;

use indexmap::{IndexMap, IndexSet};
use serde::Serialize;

use super::changes::{Change, Kind, Quotation};
use super::compare::Side;
use crate::amend::Edition;
use crate::base::diagnostic::Diagnostics;
use crate::base::number::Number;
use crate::compile::Basis;
use crate::compile::program::NodeId;
use crate::evaluate::circumstances::Circumstances;
use crate::evaluate::machine::Machine;
use crate::evaluate::request::Request;
use crate::evaluate::run::{self, Computation, Results};
use crate::evaluate::trace::Shown;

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
}

#[derive(Serialize)]
pub struct Cause {
    #[serde(flatten)]
    pub change: Change,
    /// The moved results on whose path it lies.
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

/// One side of the comparison, with its answer.
struct Computed<'a> {
    request: Request<'a>,
    edition: Edition<'a>,
    computed: &'a Computation,
}

impl<'a> Computed<'a> {
    fn of((side, computed): (&Side<'a>, &'a Computation)) -> Result<Self, Diagnostics> {
        let request = Request::of(side.book, &side.case)?;
        Ok(Self { request, edition: computed.edition(), computed })
    }

    /// The keys of the provisions that a result was computed from, or that decided it does not arise.
    fn path(&self, result: &str) -> IndexSet<&'a str> {
        let program = &self.computed.program;
        let roots = program
            .results
            .iter()
            .filter(|output| output.name == result)
            .flat_map(|output| output.expr.named_nodes());
        let roots: Vec<NodeId> = roots.collect();
        let is_on_path = |id: &NodeId| {
            roots.contains(id) || self.computed.reached.contains(&program.nodes[*id].wording, None)
        };
        let nodes = program
            .closure(roots.clone())
            .into_iter()
            .filter(is_on_path)
            .map(|id| &program.nodes[id].wording);
        program
            .procedure
            .iter()
            .chain(nodes)
            .filter(|wording| !wording.is_column)
            .map(|wording| wording.key.as_str())
            .collect()
    }

    fn method(&self) -> Option<String> {
        Some(self.computed.program.procedure.as_ref()?.procedure()?.method.as_ref()?.to_string())
    }
}

struct Pair<'a> {
    old: Computed<'a>,
    new: Computed<'a>,
}

impl Pair<'_> {
    /// The results under the earlier rules with these provisions in their later wording. What the
    /// later rules add is there for them to use.
    /// They may also need the inputs as the later rules declare them.
    fn with(&self, keys: &[&str]) -> Option<Results> {
        let provisions = self.new.edition.period.provisions.iter();
        let inputs =
            provisions.filter(|(_, entry)| entry.wordings().all(|wording| wording.input().is_some()));
        let with_inputs =
            || inputs.map(|(key, _)| key.as_str()).chain(keys.iter().copied()).collect::<Vec<_>>();
        self.with_only(keys).or_else(|| self.with_only(&with_inputs()))
    }

    fn with_only(&self, keys: &[&str]) -> Option<Results> {
        let Request { book, procedure, fuel, circumstances, .. } = self.old.request;
        let mut provisions = self.old.edition.period.provisions.clone();
        for (key, entry) in &self.new.edition.period.provisions {
            if keys.contains(&key.as_str()) || !provisions.contains_key(key) {
                provisions.insert(key.clone(), entry.clone());
            }
        }
        let program = Basis { provisions: &provisions, ..book.basis(self.old.edition, procedure, fuel) }
            .compile()
            .ok()?;
        let mut inputs = self.old.computed.trace.case.inputs.clone();
        inputs.extend(
            self.new
                .computed
                .trace
                .case
                .inputs
                .iter()
                .filter(|(_, given)| !given.is_string())
                .map(|(name, given)| (name.clone(), given.clone())),
        );
        run::results(&mut Machine::new(&program, circumstances), &inputs).ok()
    }

    fn change(&self, key: &str) -> Option<Change> {
        let [old, new] = [&self.old, &self.new].map(|side| side.edition.wording(key, side.request.fuel));
        Change::between(old, new, [self.old.edition, self.new.edition])
            .or_else(|| self.rereading(key))
            .or_else(|| self.redating(key))
    }

    fn rereading(&self, key: &str) -> Option<Change> {
        let readings = [&self.old, &self.new].map(|side| side.request.circumstances.reading);
        let wording =
            self.new.edition.wording(key, self.new.request.fuel).filter(|_| readings[0] != readings[1])?;
        let errata = [&self.old, &self.new]
            .into_iter()
            .flat_map(|side| &side.computed.errata)
            .filter(|(own, _)| own.as_str() == key);
        let errata: IndexMap<&String, _> = errata.map(|(_, erratum)| (&erratum.printed, erratum)).collect();
        let [old, new] = readings.map(|reading| {
            let figures = errata.values().map(|erratum| {
                if reading == Default::default() {
                    erratum.printed.as_str()
                } else {
                    erratum.corrected.as_str()
                }
            });
            Some(Quotation {
                text: format!("{} ({})", figures.collect::<Vec<_>>().join(", "), reading.name()),
                is_formula: false,
                ..Quotation::of(wording)
            })
        });
        let (name, title, act, clause) =
            (wording.key.clone(), wording.title.clone(), wording.version.clone(), wording.cite.clone());
        (!errata.is_empty()).then_some(Change {
            name,
            title,
            change: Kind::Reread,
            act,
            clause,
            old,
            new,
            cells: Vec::new(),
            is_input: false,
            is_edit: false,
            lapsed: false,
        })
    }

    /// A provision whose formula asks for the date, if the two days alone give other results.
    fn redating(&self, key: &str) -> Option<Change> {
        let days = [self.old.request.circumstances.date?, self.new.request.circumstances.date?];
        let wording = self.new.edition.wording(key, self.new.request.fuel)?;
        if days[0] == days[1] || !wording.mentioned().contains("date") {
            return None;
        }
        let is_unmoved = |side: &Computed<'_>, day| {
            let circumstances = Circumstances { date: Some(day), ..side.request.circumstances };
            let results = run::results(
                &mut Machine::new(&side.computed.program, circumstances),
                &side.computed.trace.case.inputs,
            );
            results.is_ok_and(|results| results == side.computed.values)
        };
        let value = |side: &Computed<'_>| {
            let steps = side.computed.trace.steps.iter().filter(|step| step.name == wording.name());
            steps.map(|step| (step.value.clone(), step.row.clone())).collect::<Vec<_>>()
        };
        if (is_unmoved(&self.old, days[1]) && is_unmoved(&self.new, days[0]))
            || value(&self.old) == value(&self.new)
        {
            return None;
        }
        let change = Change::between(None, Some(wording), [self.new.edition; 2])?;
        Some(Change {
            change: Kind::Redated,
            old: change.new.clone(),
            clause: wording.cite.clone(),
            ..change
        })
    }

    /// The added or repealed provisions that come and go with these replaced ones.
    fn brought_by<'k>(&self, causes: &[&'k str], others: &[&'k str]) -> BTreeSet<&'k str> {
        let (mut found, mut pending) = (BTreeSet::new(), causes.to_vec());
        while let Some(key) = pending.pop() {
            for wording in [&self.old, &self.new]
                .into_iter()
                .filter_map(|side| side.edition.wording(key, side.request.fuel))
            {
                let names = wording.mentioned();
                pending.extend(others.iter().filter(|other| {
                    names.contains(other.rsplit('/').next().unwrap_or(other)) && found.insert(**other)
                }));
            }
        }
        found
    }

    /// Numbers in two units have no difference.
    fn keeps_unit(&self, result: &str) -> bool {
        let [old, new] = [&self.old, &self.new]
            .map(|side| side.computed.trace.results.get(result).map(|outcome| &outcome.unit));
        old.zip(new).is_none_or(|(old, new)| old == new)
    }

    fn shares(&self, results: &[String], alone: &Results) -> IndexMap<String, Share> {
        let share = |name: &String| {
            let places = self
                .new
                .computed
                .program
                .results
                .iter()
                .find(|output| output.name == *name)
                .and_then(|output| output.ty.places);
            let share = delta(&self.old.computed.values, alone, name)
                .filter(|_| self.keeps_unit(name))
                .map(|share| share.to_string());
            (name.clone(), Share { value: alone.get(name).map(|value| Shown::whole(value, places)), share })
        };
        results.iter().map(share).collect()
    }
}

fn delta(old: &Results, new: &Results, name: &str) -> Option<Number> {
    new.get(name)?.number()?.sub(old.get(name)?.number()?).ok()
}

/// What differs between two answers, and the amended provisions that they were computed from.
struct Differences<'a> {
    /// The results that differ, or arise on one side only.
    moved: Vec<String>,
    /// For each result: the provisions on its path, on either side.
    paths: IndexMap<&'a str, IndexSet<&'a str>>,
    changes: IndexMap<&'a str, Change>,
}

impl<'a> Differences<'a> {
    fn of(pair: &Pair<'a>) -> Self {
        let (old, new) = (pair.old.computed, pair.new.computed);
        let names: IndexSet<&str> = old.values.keys().chain(new.values.keys()).map(String::as_str).collect();
        let result = |side: &'a Computation, name: &str| {
            side.trace.results.get(name).map(|outcome| (&outcome.exact, &outcome.unit))
        };
        let moved = names
            .iter()
            .filter(|name| result(old, name) != result(new, name))
            .map(|name| (*name).to_owned())
            .collect();
        let mut paths = IndexMap::new();
        for name in names {
            paths.insert(
                name,
                pair.new.path(name).into_iter().chain(pair.old.path(name)).collect::<IndexSet<_>>(),
            );
        }
        let on_any_path: IndexSet<&str> = paths.values().flatten().copied().collect();
        let changes = on_any_path.into_iter().filter_map(|key| Some((key, pair.change(key)?))).collect();
        Self { moved, paths, changes }
    }

    /// The moved results on whose path a provision lies.
    fn fed_by(&self, key: &str) -> Vec<String> {
        self.moved.iter().filter(|name| self.paths[name.as_str()].contains(key)).cloned().collect()
    }

    /// The provisions that changed in one of these ways, and lie on the path of a moved result.
    fn candidates(&self, kinds: &[Kind]) -> Vec<&'a str> {
        let of_kind = self.changes.iter().filter(|(_, change)| kinds.contains(&change.change));
        of_kind.map(|(key, _)| *key).filter(|key| !self.fed_by(key).is_empty()).collect()
    }
}

/// The provisions that made a difference.
struct Causes<'a> {
    keys: Vec<&'a str>,
    /// What each that can be applied alone then gives.
    alone: IndexMap<&'a str, Results>,
}

impl<'a> Causes<'a> {
    fn of(pair: &Pair<'a>, differences: &Differences<'a>) -> Self {
        let (before, after) = (&pair.old.computed.values, &pair.new.computed.values);
        let (replaced, reread) = (
            differences.candidates(&[Kind::Replaced]),
            differences.candidates(&[Kind::Reread, Kind::Redated]),
        );
        let mut alone: IndexMap<&str, Results> =
            replaced.iter().filter_map(|key| Some((*key, pair.with(&[key])?))).collect();

        // A result that has only another unit shows no trace of its cause in its number.
        let has_new_unit = differences.moved.iter().any(|name| before.get(name) == after.get(name));
        let does_nothing_alone = |key: &str| !has_new_unit && alone.get(key) == Some(before);
        let mut keys: Vec<&str> = replaced.iter().copied().filter(|key| !does_nothing_alone(key)).collect();
        // One that does nothing alone may still do something together with the others.
        if reread.is_empty() && keys.len() < replaced.len() && pair.with(&keys).as_ref() != Some(after) {
            keys = replaced;
        }
        let come_or_gone = differences.candidates(&[Kind::Added, Kind::Repealed]);
        // A provision that only comes into force, or ends, is felt through `given`.
        let is_asked_for = |key: &&str| {
            [&pair.old, &pair.new]
                .iter()
                .any(|side| side.computed.program.out_of_force.iter().any(|own| own.as_str() == *key))
        };
        keys.extend(come_or_gone.iter().copied().filter(is_asked_for));
        keys.extend(pair.brought_by(&keys, &come_or_gone));

        if let ([only], []) = (&reread[..], &keys[..]) {
            alone.insert(only, after.clone());
        }
        keys.extend(reread);
        Self { keys, alone }
    }

    /// What is left of a result's change after the causes' shares, if anything.
    fn interaction(&self, pair: &Pair<'_>, name: &str) -> Option<Number> {
        let before = &pair.old.computed.values;
        let shares: Vec<Number> =
            self.keys.iter().filter_map(|key| delta(before, self.alone.get(key)?, name)).collect();
        let rest = delta(before, &pair.new.computed.values, name)?.sub(&Number::sum(&shares).ok()?).ok()?;
        (pair.keeps_unit(name) && !shares.is_empty() && !rest.is_zero()).then_some(rest)
    }
}

pub fn explain<'a>(
    old: (&Side<'a>, &'a Computation),
    new: (&Side<'a>, &'a Computation),
) -> Result<Explanation, Diagnostics> {
    let pair = Pair { old: Computed::of(old)?, new: Computed::of(new)? };
    let differences = Differences::of(&pair);
    let found = Causes::of(&pair, &differences);
    let (mut causes, mut no_difference) = (Vec::new(), Vec::new());
    for (key, change) in &differences.changes {
        if found.keys.contains(key) {
            let results = differences.fed_by(key);
            let alone = found.alone.get(key).map(|alone| pair.shares(&results, alone));
            causes.push(Cause { change: change.clone(), results, alone });
        } else {
            no_difference.push(change.clone());
        }
    }
    let interaction = differences
        .moved
        .iter()
        .filter_map(|name| Some((name.clone(), found.interaction(&pair, name)?.to_string())));
    Ok(Explanation {
        from: old.0.label.clone(),
        to: new.0.label.clone(),
        method: pair.old.method().zip(pair.new.method()).filter(|(old, new)| old != new).map(Into::into),
        causes,
        interaction: interaction.collect(),
        no_difference,
        moved: differences.moved,
    })
}
