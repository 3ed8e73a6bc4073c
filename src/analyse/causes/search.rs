//! Finds the changes that made a difference.

use indexmap::{IndexMap, IndexSet};

use super::mixture::{Answer, Factor, Mixer};
use super::pair::Pair;
use crate::analyse::changes::{Change, Kind};

/// What differs between two answers, and the changed provisions that they were computed from.
pub struct Differences<'a> {
    pub before: Answer,
    pub after: Answer,
    /// The results that differ, or arise on one side only.
    pub moved: Vec<String>,
    /// For each result: the provisions on its path, on either side.
    paths: IndexMap<String, IndexSet<&'a str>>,
    pub changes: IndexMap<&'a str, Change>,
}

/// What one change does.
#[derive(Default)]
pub struct Effect {
    pub results: IndexSet<String>,
    /// What the earlier side gives with it alone, if it can be applied so.
    pub alone: Option<Answer>,
}

fn differing(one: &Answer, other: &Answer) -> IndexSet<String> {
    one.keys().chain(other.keys()).filter(|name| one.get(*name) != other.get(*name)).cloned().collect()
}

impl<'a> Differences<'a> {
    pub fn of(pair: &Pair<'a>) -> Self {
        let (before, after) = (pair.forwards().unmixed(), pair.backwards().unmixed());
        let mut paths = IndexMap::new();
        for name in before.keys().chain(after.keys()) {
            let mut path: IndexSet<&str> =
                pair.new.path(name).into_iter().chain(pair.old.path(name)).collect();
            // What does not arise has no step, but a provision may ask about it.
            for side in pair.sides() {
                let wordings = path.iter().filter_map(|key| side.edition.wording(key, side.request.fuel));
                let names: IndexSet<&str> = wordings
                    .filter(|wording| wording.procedure().is_none())
                    .flat_map(|wording| wording.mentioned())
                    .collect();
                let keys = pair.sides().into_iter().flat_map(|side| side.edition.period.provisions.keys());
                let absent = keys.filter(|key| {
                    let own = format!("{}/{}", side.request.procedure, key.name());
                    names.contains(key.name())
                        && [key.as_str(), &own]
                            .iter()
                            .all(|key| side.edition.wording(key, side.request.fuel).is_none())
                });
                path.extend(
                    absent
                        .filter(|key| key.procedure().is_none_or(|own| own == side.request.procedure))
                        .map(|key| key.as_str()),
                );
            }
            paths.insert(name.clone(), path);
        }
        let on_any_path: IndexSet<&str> = paths.values().flatten().copied().collect();
        let changes = on_any_path.into_iter().filter_map(|key| Some((key, pair.change(key)?))).collect();
        Self { moved: Vec::from_iter(differing(&before, &after)), before, after, paths, changes }
    }

    /// The moved results on whose path a factor lies.
    fn fed_by(&self, factor: Factor<'_>) -> IndexSet<String> {
        let is_fed = |name: &&String| match factor {
            Factor::Wording(key) | Factor::Value(key) | Factor::Day(key) => {
                self.paths[name.as_str()].contains(key)
            }
            Factor::Units | Factor::Circumstances => true,
        };
        self.moved.iter().filter(is_fed).cloned().collect()
    }

    /// The changes that can be tried one by one.
    fn factors(&self, pair: &Pair<'a>, has_other_units: bool) -> Vec<Factor<'a>> {
        // The same words hold for other units if they are enacted again after a restatement.
        let converts = pair
            .sides()
            .iter()
            .any(|side| side.computed.trace.steps.iter().any(|step| !step.converted.is_empty()));
        let factor = |(key, change): (&&'a str, &Change)| match change.change {
            Kind::Replaced => Some(Factor::Wording(key)),
            Kind::Restated => converts.then_some(Factor::Wording(key)),
            Kind::Added | Kind::Repealed | Kind::NowEncoded => {
                (change.is_of_scope || pair.stands_alone(key)).then_some(Factor::Wording(key))
            }
            Kind::Reread | Kind::Redated => Some(Factor::Value(key)),
        };
        self.changes.iter().filter_map(factor).chain(has_other_units.then_some(Factor::Units)).collect()
    }

    pub fn effects(&self, pair: &Pair<'a>, has_other_units: bool) -> IndexMap<Factor<'a>, Effect> {
        let factors = self.factors(pair, has_other_units);
        let mut effects: IndexMap<Factor<'a>, Effect> =
            factors.iter().map(|factor| (*factor, self.effect(pair, *factor))).collect();
        for result in &self.moved {
            if effects.values().all(|effect| !effect.results.contains(result)) {
                for factor in self.jointly(pair, &factors, result) {
                    effects[&factor].results.insert(result.clone());
                }
            }
        }
        effects.retain(|_, effect| !effect.results.is_empty());
        self.add_attendants(pair, &mut effects);
        effects
    }

    /// A change matters if it does alone, or when it alone is left out.
    fn effect(&self, pair: &Pair<'a>, factor: Factor<'a>) -> Effect {
        let tried = |mixer: Mixer<'_, '_>| {
            mixer.with(&[factor]).or_else(|| match factor {
                Factor::Wording(_) => mixer.with_inputs(&[factor]),
                // It has no value on the other side, if it was not needed there.
                Factor::Value(key) if self.changes[key].change == Kind::Redated => {
                    mixer.with(&[Factor::Day(key)])
                }
                Factor::Value(_) => mixer.with(&[Factor::Circumstances]),
                Factor::Day(_) | Factor::Units | Factor::Circumstances => None,
            })
        };
        let (alone, left_out) = (tried(pair.forwards()), tried(pair.backwards()));
        let mut results: IndexSet<String> =
            alone.iter().flat_map(|alone| differing(&self.before, alone)).collect();
        results.extend(left_out.iter().flat_map(|left_out| differing(&self.after, left_out)));
        if let Factor::Wording(key) | Factor::Value(key) = factor {
            if alone.is_none() && left_out.is_none() && !pair.gives_the_same(key) {
                results = self.fed_by(factor);
            }
            results.retain(|name| self.paths.get(name).is_none_or(|path| path.contains(key)));
        }
        Effect { results, alone }
    }

    /// For a result that no single change moves: those that matter in some combination.
    fn jointly(&self, pair: &Pair<'a>, factors: &[Factor<'a>], result: &str) -> Vec<Factor<'a>> {
        const ALL_COMBINATIONS_UP_TO: usize = 8;
        let on_path: Vec<Factor<'a>> =
            factors.iter().copied().filter(|factor| self.fed_by(*factor).contains(result)).collect();
        let mut found = Vec::new();
        if on_path.len() <= ALL_COMBINATIONS_UP_TO {
            found = Self::in_any_combination(pair, &on_path, result);
        }
        if found.is_empty() { self.one_after_another(pair, &on_path, result) } else { found }
    }

    fn in_any_combination(pair: &Pair<'a>, factors: &[Factor<'a>], result: &str) -> Vec<Factor<'a>> {
        // A combination is a number, with a bit for each factor.
        let having = |wanted: &dyn Fn(usize) -> bool| -> Vec<Factor<'a>> {
            (0..factors.len()).filter(|index| wanted(1 << index)).map(|index| factors[index]).collect()
        };
        let gives: Vec<Option<_>> = (0..1_usize << factors.len())
            .map(|bits| Some(pair.forwards().with(&having(&|bit| bits & bit != 0))?.swap_remove(result)))
            .collect();
        having(&|bit| {
            let pairs =
                (0..gives.len()).filter_map(|bits| gives[bits].as_ref().zip(gives[bits | bit].as_ref()));
            pairs.into_iter().any(|(without, with)| without != with)
        })
    }

    /// The changes at which a result moves when they are applied in turn.
    fn one_after_another(&self, pair: &Pair<'a>, on_path: &[Factor<'a>], result: &str) -> Vec<Factor<'a>> {
        let (mut found, mut last, mut since) = (Vec::new(), self.before.get(result).cloned(), 0);
        for count in 1..=on_path.len() {
            let answer = if count == on_path.len() {
                Some(self.after.clone())
            } else {
                pair.forwards().with(&on_path[..count])
            };
            let Some(mut answer) = answer else { continue };
            let now = answer.swap_remove(result);
            if now != last {
                found.extend(&on_path[since..count]);
            }
            (last, since) = (now, count);
        }
        found
    }

    /// Adds the provisions that come or go with a cause, unless its results are the same without them.
    fn add_attendants(&self, pair: &Pair<'a>, effects: &mut IndexMap<Factor<'a>, Effect>) {
        let mut next = 0;
        while let Some((factor, effect)) = effects.get_index(next) {
            next += 1;
            let (Factor::Wording(user) | Factor::Value(user), theirs) = (*factor, effect.results.clone())
            else {
                continue;
            };
            let wordings =
                pair.sides().into_iter().filter_map(|side| side.edition.wording(user, side.request.fuel));
            let names: IndexSet<&str> = wordings.flat_map(|wording| wording.mentioned()).collect();
            for (key, change) in &self.changes {
                let (factor, is_added) = (Factor::Wording(key), change.old.is_none());
                let comes_or_goes = change.old.is_none() != change.new.is_none() && !change.is_of_scope;
                if !comes_or_goes || !names.contains(change.name.name()) || effects.contains_key(&factor) {
                    continue;
                }
                let mixer = if is_added { pair.backwards() } else { pair.forwards() };
                let mut results = mixer
                    .without(key)
                    .map_or_else(|| self.fed_by(factor), |answer| differing(&mixer.unmixed(), &answer));
                results.retain(|name| theirs.contains(name));
                if !results.is_empty() {
                    effects.insert(factor, Effect { results, alone: None });
                }
            }
        }
    }
}
