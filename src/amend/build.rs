//! Makes a version from its files, its corrigenda and the version before it.

use std::sync::{Arc, OnceLock};

use indexmap::{IndexMap, IndexSet};

use super::act::{self, Act, Fuels};
use super::application::{self, Day, LineReader};
use super::author::{Author, misplaced};
use super::consolidation::{Consolidation, Removal, Removals};
use super::dated::out_of_order;
use super::descent::Instrument;
use super::examples::Examples;
use super::files::File;
use super::kept;
use super::overlay::Overlay;
use super::version::{Corrigendum, Enactment, Publication, Version};
use super::wording::{Entry, Provisions, Wording};
use crate::base::date::{Date, Days};
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::names::VersionName;
use crate::base::words::suggest;
use crate::schema::provision::Standing;
use crate::schema::version::{Applies, InWords, VersionFile};

pub struct Builder<'b> {
    pub act: &'b Arc<Act>,
    pub own: &'b Instrument<'b>,
    pub corrigenda: Vec<&'b Instrument<'b>>,
    pub enactment: Enactment,
    /// The version that it amends, or that of the act which its own succeeds.
    pub earlier: Option<&'b Arc<Version>>,
}

impl<'b> Builder<'b> {
    pub fn version(&self, problems: &mut Diagnostics) -> Version {
        let head = self.own.head();
        let applies = head.spec.applies.as_ref().expect("a version's first file says when it applies");
        let place = head.place.child("applies");
        let (publication, known_fuels) = (publication(self.own, problems), self.known_fuels());
        let author = author(self.own, &known_fuels);
        let accepted = self.first_day(applies, author.standing, problems);
        let (fuels, fuels_cite) = self.fuels(applies, &author, &accepted, problems);

        let life = Days { from: accepted.date, until: self.act.days().until.max(accepted.date) };
        let mut text = self.inherited_text(problems);
        Overlay { author: author.clone(), life, text: &mut text, problems }.apply(&self.own.parts);
        let corrigenda = self.correct(&mut text, life, &known_fuels, problems);

        let facts = self.facts(applies, &text.on(accepted.date).provisions, problems);
        let lines = LineReader {
            act: self.act,
            author: &author,
            facts: &facts,
            first_day: accepted.date,
            place: &place,
        };
        let acceptance = lines.table(&applies.accepted, "accepted", problems);
        let compulsory = lines.table(&applies.compulsory, "compulsory", problems);

        let parts: Vec<_> =
            [self.own].iter().chain(&self.corrigenda).flat_map(|one| one.parts.iter().copied()).collect();
        let mut not_computed =
            self.continued().map(|earlier| earlier.not_computed.clone()).unwrap_or_default();
        not_computed.extend(
            parts
                .iter()
                .flat_map(|part| &part.spec.not_computed)
                .map(|(clause, why)| (clause.clone(), why.to_string())),
        );
        Version {
            act: Arc::clone(self.act),
            name: author.version.clone(),
            publication,
            enactment: self.enactment,
            rests_on_proposal: match self.enactment {
                Enactment::Law => {
                    let source =
                        self.continued().or(self.earlier.filter(|_| head.tree.get("keeps").is_some()));
                    source.and_then(|source| source.rests_on_proposal.clone())
                }
                Enactment::Proposal | Enactment::AsIfAdopted => Some(author.version.clone()),
            },
            earlier: self.earlier.cloned(),
            accepted,
            acceptance,
            compulsory,
            fuels,
            fuels_cite,
            facts,
            wholesale: self.wholesale(),
            summary: head.spec.summary.as_ref().map(ToString::to_string),
            in_words: in_words(&parts, &text, problems),
            restates_units: OnceLock::new(),
            text,
            corrigenda,
            known_fuels,
            not_computed,
            corrigenda_not_seen: parts
                .iter()
                .flat_map(|part| &part.spec.corrigenda_not_seen)
                .map(ToString::to_string)
                .collect(),
            examples: Examples::read(&parts, problems),
            place: head.place.child("version"),
        }
    }

    fn amended(&self) -> Option<&'b Arc<Version>> {
        self.earlier.filter(|earlier| Arc::ptr_eq(&earlier.act, self.act))
    }

    /// The version whose provisions it goes on with.
    fn continued(&self) -> Option<&'b Arc<Version>> {
        self.amended().filter(|_| self.own.head().spec.replaces_everything.is_none())
    }

    fn wholesale(&self) -> Option<(VersionName, String)> {
        let cite = match (&self.own.head().spec.replaces_everything, self.amended()) {
            (Some(citation), _) => citation.cite.to_string(),
            (None, Some(amended)) => return amended.wholesale.clone(),
            (None, None) => self.act.succeeds.as_ref()?.cite.clone(),
        };
        Some((VersionName::new(self.own.name()), cite))
    }

    fn known_fuels(&self) -> Fuels {
        let mut known = self.amended().map_or(&self.act.fuels, |amended| &amended.known_fuels).clone();
        for (fuel, names) in self.own.parts.iter().flat_map(|part| act::fuels(&part.spec.fuels)) {
            known.entry(fuel).or_default().extend(names);
        }
        known
    }

    fn first_day(&self, applies: &Applies, standing: Standing, problems: &mut Diagnostics) -> Day {
        let place = self.own.head().place.child("applies");
        let accepted = application::first_day(applies, standing, &place).unwrap_or_else(|fault| {
            problems.push(fault);
            // The stand-in only lets the checks go on.
            Day {
                date: self.amended().map_or(Date::MIN, |amended| amended.accepted.date),
                cite: String::new(),
                standing,
            }
        });
        let mut fault = |message: String| {
            problems.push(out_of_order(message, application::place_of_first_day(applies, &place)))
        };
        if let Some(amended) = self.amended().filter(|amended| accepted.date < amended.accepted.date) {
            fault(format!(
                "{} is before {}, from when the amended version {} is accepted",
                accepted.date, amended.accepted.date, amended.name
            ));
        }
        if let Some(repeal) = self.act.repeal_by(accepted.date) {
            fault(format!(
                "this version would never apply: `act.yaml` has {} repealed from {}",
                self.act.name, repeal.date
            ));
        }
        accepted
    }

    /// The fuels that it covers, and the clause that says so.
    fn fuels(
        &self,
        applies: &Applies,
        author: &Author<'_>,
        accepted: &Day,
        problems: &mut Diagnostics,
    ) -> (Vec<String>, String) {
        match (&applies.fuels, self.amended()) {
            (Some(fuels), _) => {
                let place = self.own.head().place.child("applies").child("fuels").child("covers");
                (
                    author.known_fuels(fuels.covers.iter().map(AsRef::as_ref), &place, problems),
                    fuels.cite.to_string(),
                )
            }
            (None, Some(amended)) => {
                let new = author.fuels.keys().filter(|fuel| !amended.known_fuels.contains_key(*fuel));
                let fuels: Vec<String> = amended.fuels.iter().chain(new).cloned().collect();
                let cite = if fuels == amended.fuels { &amended.fuels_cite } else { &accepted.cite };
                (fuels, cite.clone())
            }
            (None, None) => (author.fuels.keys().cloned().collect(), accepted.cite.clone()),
        }
    }

    /// The text before its own changes.
    fn inherited_text(&self, problems: &mut Diagnostics) -> Consolidation {
        let head = self.own.head();
        if head.tree.get("keeps").is_some() && (self.amended().is_some() || self.act.succeeds.is_none()) {
            let problem = misplaced("keeps", "in the first version of an act that `succeeds` another");
            problems.push(problem.at(head.place.child("keeps").key()));
        }
        if let Some(continued) = self.continued() {
            return continued.text.clone();
        }
        let facts: Provisions =
            self.act.facts.iter().map(|fact| (fact.key.clone(), Entry::only(fact).into())).collect();
        let mut removed = Removals::default();
        if let Some((amended, citation)) = self.amended().zip(head.spec.replaces_everything.as_ref()) {
            removed.clone_from(&amended.on(None).period.removed);
            let removal = Removal {
                version: VersionName::new(self.own.name()),
                cite: citation.cite.to_string(),
                days: Days::ALL,
                place: None,
            };
            let gone = amended.text.keys(Days::ALL).into_iter().filter(|key| !facts.contains_key(*key));
            removed.extend(gone.map(|key| (key.clone(), removal.clone())));
        }
        let mut text = Consolidation::new(facts, removed);
        if let (None, Some(earlier)) = (self.amended(), self.earlier) {
            kept::keep(self.own, earlier, &mut text, problems);
        }
        text
    }

    fn correct(
        &self,
        text: &mut Consolidation,
        life: Days,
        fuels: &Fuels,
        problems: &mut Diagnostics,
    ) -> Vec<Corrigendum> {
        let mut corrigenda: Vec<Corrigendum> = Vec::new();
        for own in &self.corrigenda {
            let before = text.clone();
            let touched = Overlay { author: author(own, fuels), life, text, problems }.apply(&own.parts);
            let mut keys = Vec::from_iter(touched);
            keys.sort();
            // Only the days of their publication put two corrigenda in order.
            let is_unordered = |other: &&Corrigendum| {
                other.publication.day.zip(own.published_on).is_none_or(|(one, other)| one == other)
            };
            for other in corrigenda.iter().filter(is_unordered) {
                if let Some(key) = keys.iter().find(|key| other.keys.contains(key)) {
                    let message = format!(
                        "{} and {} both correct `{key}`, and neither is the later",
                        other.name,
                        own.name()
                    );
                    let problem =
                        Diagnostic::new(Code::DateOverlap, message).help("give each its own `published_on`");
                    problems.push(problem.at(own.head().place.child("version")));
                }
            }
            corrigenda.push(Corrigendum {
                name: VersionName::new(own.name()),
                publication: publication(own, problems),
                keys,
                before,
            });
        }
        corrigenda
    }

    /// The facts of its act and of the versions before it, its own, and any input that its dates ask about.
    fn facts(
        &self,
        applies: &Applies,
        provisions: &Provisions,
        problems: &mut Diagnostics,
    ) -> Vec<Arc<Wording>> {
        let as_fact = |name: &str| {
            let entry =
                provisions.get(name).filter(|entry| entry.by_fuel.is_empty() && entry.fuels.is_none());
            entry?
                .general
                .as_ref()
                .filter(|wording| wording.can_be_fact() && wording.key.procedure().is_none())
        };
        let inherited = self.continued().map_or(&self.act.facts, |continued| &continued.facts);
        let mut names: IndexSet<&str> = inherited.iter().map(|fact| fact.key.as_str()).collect();
        for part in &self.own.parts {
            for name in part.tree["facts"].as_object().into_iter().flat_map(|facts| facts.keys()) {
                if as_fact(name).is_none()
                    && provisions.get(name.as_str()).is_none_or(|entry| !entry.malformed)
                {
                    problems.push(act::not_a_fact(name, &part.place.child("facts").child(name)));
                }
                names.insert(name);
            }
        }
        names.extend(
            applies
                .accepted
                .iter()
                .chain(&applies.compulsory)
                .flat_map(|line| line.when.keys())
                .map(String::as_str),
        );
        let of_act = |name: &str| self.act.facts.iter().find(|fact| *fact.key == *name);
        names.into_iter().filter_map(|name| as_fact(name).or_else(|| of_act(name))).cloned().collect()
    }
}

fn in_words(
    parts: &[&File<VersionFile>],
    text: &Consolidation,
    problems: &mut Diagnostics,
) -> IndexMap<String, InWords> {
    let mut all = IndexMap::new();
    for (part, (clause, change)) in
        parts.iter().flat_map(|part| part.spec.in_words.iter().map(move |own| (part, own)))
    {
        let keys = text.keys(Days::ALL);
        for (list, names) in [("changes_test_of", &change.changes_test_of), ("redefines", &change.redefines)]
        {
            for (index, name) in
                names.iter().enumerate().filter(|(_, name)| keys.iter().all(|key| key.as_str() != &***name))
            {
                let problem = Diagnostic::new(Code::UnknownName, format!("this version has no `{name}`"));
                problems.push(
                    problem.help(suggest(name, &keys)).at(part
                        .place
                        .child("in_words")
                        .child(clause)
                        .child(list)
                        .child(index)),
                );
            }
        }
        all.insert(clause.clone(), change.clone());
    }
    all
}

fn author<'a>(own: &Instrument<'_>, fuels: &'a Fuels) -> Author<'a> {
    // A standing that is not stated is reported.
    let standing = own.head().spec.standing.unwrap_or(Standing::Unconfirmed);
    Author { version: VersionName::new(own.name()), standing, fuels, days: Days::ALL }
}

fn publication(own: &Instrument<'_>, problems: &mut Diagnostics) -> Publication {
    let head = own.head();
    for (key, help) in [
        ("title", "add `title:`, with the act's full name"),
        ("standing", "add `standing: official`, or secondary or unconfirmed"),
    ] {
        if head.tree.get(key).is_none() {
            let problem = Diagnostic::new(Code::MissingKey, format!("{} has no `{key}`", own.name()));
            problems.push(problem.help(help).at(head.place.child("version")));
        }
    }
    Publication {
        title: head.spec.title.as_deref().unwrap_or(own.name()).to_owned(),
        celex: head.spec.celex.as_ref().map(ToString::to_string),
        source: head.spec.published.as_ref().map(ToString::to_string),
        day: own.published_on,
        consolidated_on: own.consolidated_on,
    }
}
