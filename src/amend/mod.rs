//! Stage 3: each version's changes are laid over the one before it, and over the days that they name.
//!
//! A version holds only what it changes. What comes out is every version's consolidated text, period
//! by period, in which each provision remembers the act that worded it. Another [`View`] of the same
//! files, such as the law as it was known on a day, is simply built again from them.
//!
//! Nothing stops at the first fault. A provision that is malformed is kept as a marker, so that
//! what uses it is not reported too, and the rest of its version is still checked.

mod act;
mod application;
mod author;
mod build;
mod consolidation;
pub mod content;
mod dated;
mod descent;
mod dimensions;
mod examples;
mod files;
mod kept;
mod law;
mod line;
mod omission;
mod overlay;
mod restatement;
mod shared_entry;
mod substance;
pub mod term;
mod units;
mod version;
pub mod wording;

use std::collections::HashMap;
use std::sync::{Arc, LazyLock};

use self::build::Builder;
use self::descent::{Descent, Instrument};
use self::files::Folder;
use crate::base::date;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::names::VersionName;
use crate::base::words::{quoted, suggest};
use crate::read::built_in;
use crate::read::folder::RuleFiles;

pub use act::Act;
pub use application::{DateLine, Day, FactTest};
#[cfg(test)]
pub use author::Author;
pub use author::{EXTENDED, SHARED};
pub use consolidation::{Consolidation, Period, Stretch};
pub use examples::WorkedExample;
pub use files::{FileKind, Trust};
pub use law::{Law, View};
pub use line::Line;
pub use overlay::RESERVED;
pub use shared_entry::SharedEntry;
pub use version::{Corrigendum, Edition, Enactment, Version};

/// The rules that are compiled in. The tests see to it that nothing is wrong with them.
pub static BUILT_IN: LazyLock<Law> = LazyLock::new(|| load(&built_in::files(None), Trust::BuiltIn).0);

/// Builds as much of the law as the files allow, and says what is wrong with them.
pub fn load(files: &RuleFiles, trust: Trust) -> (Law, Diagnostics) {
    let mut problems = files.problems.clone();
    let read = files::read(files, trust, &mut problems);
    let Some(units) = read.units.as_ref().map(|file| units::build(file, &mut problems)) else {
        return (Law::default(), problems);
    };
    let built_in = (trust == Trust::Unchecked).then(|| &*BUILT_IN);
    let (law, more) = Law { units: Arc::new(units), files: Arc::new(read), built_in, ..Law::default() }
        .seen(View::default());
    problems.extend(more);
    (law, problems)
}

fn predecessor<'a>(act: &Act, all: &'a [Arc<Act>]) -> Option<&'a Arc<Act>> {
    let wanted = law::bare_name(&act.succeeds.as_ref()?.act);
    all.iter().find(|other| law::bare_name(&other.name) == wanted)
}

impl Law {
    /// The same files in another view, and what is wrong with them there.
    pub fn seen(&self, view: View) -> (Self, Diagnostics) {
        let mut problems = Vec::new();
        let mut law = Self {
            units: Arc::clone(&self.units),
            files: Arc::clone(&self.files),
            built_in: self.built_in,
            view,
            ..Self::default()
        };
        let mut folders = Vec::new();
        for folder in self.files.folders.values() {
            if let Some(act) = Act::read(folder, &mut problems) {
                law.acts.push(Arc::new(act));
                folders.push(folder);
            }
        }
        // An act that was lost to a fault may be the one that another succeeds.
        let is_whole = folders.len() == self.files.folders.len();
        let mut pending: Vec<(Arc<Act>, &Folder)> = law.acts.iter().cloned().zip(folders).collect();
        pending.retain(|(act, _)| match law.check_succession(act) {
            Ok(()) => true,
            Err(fault) => {
                problems.extend(fault.filter(|_| is_whole));
                false
            }
        });
        pending.sort_by_key(|(act, _)| law.ancestry(act).count());
        for (act, folder) in pending {
            law.add_versions(&act, folder, &mut problems);
        }
        let mut acts = law.acts.clone();
        acts.sort_by_cached_key(|act| law.seniority(act));
        law.acts.clone_from(&acts);
        law.versions.sort_by_key(|version| acts.iter().position(|act| Arc::ptr_eq(act, &version.act)));
        law.draw_lines(&mut problems);
        (law, problems)
    }

    /// Whether the acts before this one have a beginning. The fault is None if it lies with one of those.
    fn check_succession(&self, act: &Arc<Act>) -> Result<(), Option<Diagnostic>> {
        let ancestry: Vec<&Arc<Act>> = self.ancestry(act).collect();
        let Some(succession) = &act.succeeds else { return Ok(()) };
        if ancestry.last().is_some_and(|oldest| oldest.succeeds.is_none()) {
            return Ok(());
        }
        let fault = |message: String, help: String| {
            Diagnostic::new(Code::Succession, message).help(help).at(succession.place.clone())
        };
        if predecessor(act, &self.acts).is_none() {
            let others = self.acts.iter().map(|other| &other.name).filter(|name| **name != act.name);
            return Err(Some(fault(
                format!("there is no act {}", quoted(&succession.act)),
                suggest(&succession.act, others),
            )));
        }
        let leads_back =
            |other: &&Arc<Act>| predecessor(other, &self.acts).is_some_and(|before| Arc::ptr_eq(before, act));
        Err(ancestry.iter().position(leads_back).map(|last| {
            let circle: Vec<&str> =
                ancestry[..=last].iter().chain([&act]).map(|act| act.name.as_str()).collect();
            fault(
                format!("{} succeeds itself: {}", act.name, circle.join(" → ")),
                "take `succeeds` from the oldest of them".to_owned(),
            )
        }))
    }

    fn add_versions(&mut self, act: &Arc<Act>, folder: &Folder, problems: &mut Diagnostics) {
        let place = &folder.act.as_ref().expect("an act was read from it").place;
        let Some(mut descent) = Descent::new(&folder.parts, place, problems) else { return };
        self.view.adopted.iter().for_each(|name| descent.adopt(name));
        let before = predecessor(act, &self.acts);
        let old: Vec<Arc<Version>> = before
            .into_iter()
            .flat_map(|before| self.versions_of(before))
            .filter(|version| version.is_selectable())
            .cloned()
            .collect();
        // A successor follows the old act as it stood on the successor's own first day.
        let predecessor = |first: &Instrument<'_>| {
            let day = first.first_day().and_then(date::iso);
            old.iter().rfind(|version| Some(version.accepted.date) <= day).or(old.first())
        };

        // What stands for each version in this view: itself, or if it is left out the last before it.
        let mut standing_for: HashMap<&str, Arc<Version>> = HashMap::new();
        let mut last: Option<Arc<Version>> = None;
        let enacted = descent.enacted.iter().map(|own| (own, true));
        for (index, (own, is_in_line)) in
            enacted.chain(descent.proposals.iter().map(|own| (own, false))).enumerate()
        {
            let is_first = if is_in_line { index == 0 } else { own.amends().is_none() };
            let amended = if is_in_line {
                last.clone()
            } else {
                own.amends().and_then(|name| standing_for.get(name).cloned())
            };
            let mut corrigenda: Vec<&Instrument<'_>> =
                descent.corrigenda.iter().filter(|one| one.corrects() == Some(own.name())).collect();
            corrigenda.retain(|one| self.is_seen(act, one));
            let version = if self.is_seen(act, own) && (is_first || amended.is_some()) {
                let enactment = match (own.head().spec.proposal, is_in_line) {
                    (false, _) => Enactment::Law,
                    (true, true) => Enactment::AsIfAdopted,
                    (true, false) => Enactment::Proposal,
                };
                let earlier = amended.as_ref().or_else(|| predecessor(own));
                let version =
                    Arc::new(Builder { act, own, corrigenda, enactment, earlier }.version(problems));
                problems.extend(self.name_clash(&version));
                self.versions.push(Arc::clone(&version));
                Some(version)
            } else {
                amended
            };
            standing_for.extend(version.clone().map(|version| (own.name(), version)));
            if is_in_line {
                last = version;
            }
        }
    }

    /// Whether the view has a version or a corrigendum. One that is not yet published is noted.
    fn is_seen(&mut self, act: &Act, own: &Instrument<'_>) -> bool {
        if let Some((day, _)) = own.published_on.zip(self.view.known_on).filter(|(day, known)| day > known) {
            self.unpublished.push((act.name.clone(), VersionName::new(own.name()), day));
            return false;
        }
        !self.view.without.iter().any(|name| **name == *own.name())
    }

    /// A version's name must lead to one act.
    fn name_clash(&self, version: &Version) -> Option<Diagnostic> {
        let (name, _) = self.publications().find(|(name, _)| version.is_named(name))?;
        let message = format!("{} has a version {name} already", self.author(name)?.act.name);
        let problem = Diagnostic::new(Code::DuplicateKey, message);
        Some(
            problem
                .help("move this file into that act's folder, or rename the version")
                .at(version.place.clone()),
        )
    }

    /// Gives each procedure its line. The acts that have it must succeed each other.
    fn draw_lines(&mut self, problems: &mut Diagnostics) {
        let mut owners: indexmap::IndexMap<&str, Vec<&Arc<Act>>> = indexmap::IndexMap::new();
        for version in &self.versions {
            for (name, entry) in version.editions().flat_map(Edition::procedure_entries) {
                let acts = owners.entry(name).or_default();
                if let Some(rival) = acts.iter().find(|other| !self.are_in_line(other, &version.act)) {
                    let problem = Diagnostic::new(
                        Code::DuplicateKey,
                        format!("{} has a procedure `{name}` already", rival.name),
                    );
                    problems.push(
                        problem
                            .help(
                                "choose another name; or say in `act.yaml` that this act `succeeds` that one",
                            )
                            .at(entry.wordings().next().map(|wording| wording.place.key())),
                    );
                } else if !acts.iter().any(|other| Arc::ptr_eq(other, &version.act)) {
                    acts.push(&version.act);
                }
            }
        }
        let mut lines = indexmap::IndexMap::new();
        for (name, mut acts) in owners {
            acts.sort_by_key(|act| self.ancestry(act).count());
            lines.insert(name.to_owned(), Arc::new(Line::new(&acts, &self.versions, Some(name))));
        }
        self.lines = lines;
    }
}
