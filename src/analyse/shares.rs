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
use crate::amend::Version;
use crate::base::diagnostic::Diagnostics;
use crate::base::number::Number;
use crate::base::value::Value;
use crate::compile::{Basis, mentioned};
use crate::evaluate::machine::Machine;
use crate::evaluate::request::Request;
use crate::evaluate::run::{self, Computation};
use crate::evaluate::trace::Shown;

type Results = IndexMap<String, Value>;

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

/// One side of the comparison, computed.
struct Leg<'a> {
    request: Request<'a>,
    version: &'a Version,
    computed: &'a Computation,
}

impl<'a> Leg<'a> {
    fn of((side, computed): (&Side<'a>, &'a Computation)) -> Result<Self, Diagnostics> {
        let request = Request::of(side.book, &side.case)?;
        Ok(Self { request, version: request.version()?, computed })
    }

    /// The keys of the provisions that a result was computed from, or that decided it does not arise.
    fn path(&self, result: &str) -> IndexSet<&'a str> {
        let program = &self.computed.program;
        let roots = program
            .results
            .iter()
            .filter(|output| output.name == result)
            .flat_map(|output| output.expr.named_nodes());
        let roots: Vec<usize> = roots.collect();
        let is_on_path = |id: &usize| {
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
        Some(self.computed.program.procedure.as_ref()?.spec.procedure.as_ref()?.method.as_ref()?.to_string())
    }
}

struct Pair<'a> {
    old: Leg<'a>,
    new: Leg<'a>,
}

impl Pair<'_> {
    /// The results under the earlier rules with these provisions in their later wording. What the
    /// later rules add is there for them to use.
    /// They may also need the inputs as the later rules declare them.
    fn with(&self, keys: &[&str]) -> Option<Results> {
        let provisions = self.new.version.provisions.iter();
        let inputs =
            provisions.filter(|(_, entry)| entry.wordings().all(|wording| wording.spec.input.is_some()));
        let with_inputs =
            || inputs.map(|(key, _)| key.as_str()).chain(keys.iter().copied()).collect::<Vec<_>>();
        self.with_only(keys).or_else(|| self.with_only(&with_inputs()))
    }

    fn with_only(&self, keys: &[&str]) -> Option<Results> {
        let Request { book, act, procedure, fuel, circumstances, .. } = self.old.request;
        let mut provisions = self.old.version.provisions.clone();
        for (key, entry) in &self.new.version.provisions {
            if keys.contains(&key.as_str()) || !provisions.contains_key(key) {
                provisions.insert(key.clone(), entry.clone());
            }
        }
        let program = Basis { provisions: &provisions, ..book.basis(act, self.old.version, procedure, fuel) }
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
        run::results(&mut Machine::new(&program, circumstances, false), &inputs).ok()
    }

    fn change(&self, key: &str) -> Option<Change> {
        let [old, new] = [&self.old, &self.new].map(|leg| leg.version.wording(key, leg.request.fuel));
        Change::between(old, new, [self.old.version, self.new.version]).or_else(|| self.rereading(key))
    }

    fn rereading(&self, key: &str) -> Option<Change> {
        let readings = [&self.old, &self.new].map(|leg| leg.request.circumstances.reading);
        let wording =
            self.new.version.wording(key, self.new.request.fuel).filter(|_| readings[0] != readings[1])?;
        let errata = [&self.old, &self.new]
            .into_iter()
            .flat_map(|leg| &leg.computed.errata)
            .filter(|(own, _)| own == key);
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
            (key.to_owned(), wording.title().to_owned(), wording.version.clone(), wording.cite().to_owned());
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
        })
    }

    /// The added or repealed provisions that come and go with these replaced ones.
    fn brought_by<'k>(&self, causes: &[&'k str], others: &[&'k str]) -> BTreeSet<&'k str> {
        let (mut found, mut pending) = (BTreeSet::new(), causes.to_vec());
        while let Some(key) = pending.pop() {
            for wording in [&self.old, &self.new]
                .into_iter()
                .filter_map(|leg| leg.version.wording(key, leg.request.fuel))
            {
                let names = mentioned(wording);
                pending.extend(others.iter().filter(|other| {
                    names.contains(other.rsplit('/').next().unwrap_or(other)) && found.insert(**other)
                }));
            }
        }
        found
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
            let share = delta(&self.old.computed.values, alone, name).map(|share| share.to_string());
            (name.clone(), Share { value: alone.get(name).map(|value| Shown::whole(value, places)), share })
        };
        results.iter().map(share).collect()
    }
}

fn delta(old: &Results, new: &Results, name: &str) -> Option<Number> {
    new.get(name)?.number()?.sub(old.get(name)?.number()?).ok()
}

pub fn explain<'a>(
    old: (&Side<'a>, &'a Computation),
    new: (&Side<'a>, &'a Computation),
) -> Result<Explanation, Diagnostics> {
    let pair = Pair { old: Leg::of(old)?, new: Leg::of(new)? };
    let (before, after) = (&old.1.values, &new.1.values);
    let names: IndexSet<&String> = before.keys().chain(after.keys()).collect();
    let unit = |computed: &Computation, name: &str| {
        computed.trace.results.get(name).map(|outcome| outcome.unit.clone())
    };
    let moved: Vec<String> = names
        .iter()
        .filter(|name| before.get(**name) != after.get(**name) || unit(old.1, name) != unit(new.1, name))
        .map(|name| (*name).clone())
        .collect();
    let paths: IndexMap<&String, IndexSet<&str>> = names
        .iter()
        .map(|name| (*name, pair.new.path(name).into_iter().chain(pair.old.path(name)).collect()))
        .collect();
    let changes: IndexMap<&str, Change> = paths
        .values()
        .flatten()
        .collect::<IndexSet<_>>()
        .into_iter()
        .filter_map(|key| Some((*key, pair.change(key)?)))
        .collect();
    let feeds = |key: &str| -> Vec<String> {
        moved.iter().filter(|name| paths[*name].contains(key)).cloned().collect()
    };
    let of_kind = |kinds: &[Kind]| -> Vec<&str> {
        changes
            .iter()
            .filter(|(key, change)| kinds.contains(&change.change) && !feeds(key).is_empty())
            .map(|(key, _)| *key)
            .collect()
    };

    let (replaced, reread) = (of_kind(&[Kind::Replaced]), of_kind(&[Kind::Reread]));
    let mut alone: IndexMap<&str, Results> =
        replaced.iter().filter_map(|key| Some((*key, pair.with(&[key])?))).collect();
    let is_felt = |key: &&str| {
        alone.get(key).is_none_or(|results| {
            results != before || moved.iter().any(|name| before.get(name) == after.get(name))
        })
    };
    let mut causes: Vec<&str> = replaced.iter().copied().filter(is_felt).collect();
    if reread.is_empty() && causes.len() < replaced.len() && pair.with(&causes).as_ref() != Some(after) {
        causes = replaced;
    }
    causes.extend(pair.brought_by(&causes, &of_kind(&[Kind::Added, Kind::Repealed])));
    if let ([only], true) = (&reread[..], causes.is_empty()) {
        alone.insert(only, after.clone());
    }
    causes.extend(reread);

    let interaction = moved.iter().filter_map(|name| {
        let shares: Vec<Number> =
            causes.iter().filter_map(|key| delta(before, alone.get(key)?, name)).collect();
        let rest = delta(before, after, name)?.sub(&Number::sum(&shares).ok()?).ok()?;
        (!shares.is_empty() && !rest.is_zero()).then(|| (name.clone(), rest.to_string()))
    });
    let interaction = interaction.collect();
    let (felt, unfelt): (Vec<_>, Vec<_>) = changes.into_iter().partition(|(key, _)| causes.contains(key));
    let cause = |(key, change): (&str, Change)| Cause {
        change,
        alone: alone.get(key).map(|alone| pair.shares(&feeds(key), alone)),
        results: feeds(key),
    };
    Ok(Explanation {
        from: old.0.label.clone(),
        to: new.0.label.clone(),
        method: pair.old.method().zip(pair.new.method()).filter(|(old, new)| old != new).map(Into::into),
        causes: felt.into_iter().map(cause).collect(),
        interaction,
        no_difference: unfelt.into_iter().map(|(_, change)| change).collect(),
        moved,
    })
}
