//! The whole law, and finding its parts by name.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};

use super::act::Act;
use super::files::Files;
use super::line::Line;
use super::version::{Corrigendum, Publication, Version};
use crate::base::date::Date;
use crate::base::diagnostic::{Code, Diagnostic, Source};
use crate::base::names::VersionName;
use crate::base::units::Units;
use crate::base::words::{folded, quoted, series, suggest};

#[derive(Clone, Default)]
pub struct Law {
    pub units: Arc<Units>,
    pub acts: Vec<Arc<Act>>,
    /// Act by act: from the oldest to the newest, and then the proposals.
    pub versions: Vec<Arc<Version>>,
    /// By procedure.
    pub lines: IndexMap<String, Arc<Line>>,
    pub view: View,
    /// What the view leaves out as not yet published, each with its act and its day.
    pub unpublished: Vec<(String, VersionName, Date)>,
    /// For rules from a user's folder: the built-in ones, which they may be a copy of.
    pub built_in: Option<&'static Law>,
    pub(super) files: Arc<Files>,
}

/// A way to see the rule files. The default is the law as it stands.
#[derive(Clone, Default)]
pub struct View {
    /// Leaves out what was published later.
    pub known_on: Option<Date>,
    /// Proposals that count as law.
    pub adopted: Vec<VersionName>,
    /// Versions to leave out.
    pub without: Vec<VersionName>,
}

/// A version's or act's name without what people add to it: `Directive 93/116/EC` is `93/116`.
pub(super) fn bare_name(text: &str) -> String {
    let text = folded(text);
    let text = ["directive", "directiva"].iter().find_map(|word| text.strip_prefix(word)).unwrap_or(&text);
    let ending = ["/ec", "/eec", "/ce", "/cee", "/eu", "/ue", "/eg", "/ewg"]
        .iter()
        .find_map(|end| text.strip_suffix(end));
    ending.unwrap_or(text).to_owned()
}

impl Law {
    /// A version by any of its names. A corrigendum's name leads to the version that it corrects.
    pub fn version(&self, typed: &str) -> Result<&Arc<Version>, Diagnostic> {
        let wanted = bare_name(typed);
        let is_it = |(name, publication)| answers_to(&wanted, name, publication);
        let exact = self.versions.iter().find(|version| version.is_named(typed));
        let found = exact.or_else(|| self.versions.iter().find(|version| publications(version).any(is_it)));
        found.ok_or_else(|| match self.unpublished.iter().find(|(_, name, _)| bare_name(name) == wanted) {
            Some((_, name, day)) => {
                Diagnostic::new(Code::UnknownVersion, format!("{name} was only published on {day}"))
                    .help("ask for the law as known on a later day")
            }
            None if let Some(act) = self.acts.iter().find(|act| bare_name(&act.name) == wanted) => {
                let names = series(self.versions_of(act).map(|version| &version.name), "or");
                Diagnostic::new(Code::UnknownVersion, format!("{} is an act, and no version", act.name))
                    .help(format!("use {names}"))
            }
            None => Diagnostic::new(Code::UnknownVersion, format!("there is no version {}", quoted(typed)))
                .help(suggest(typed, self.versions.iter().map(|version| &version.name))),
        })
    }

    /// Refuses to set a version against its own corrigendum, which is a part of it.
    pub fn check_apart(&self, typed: &[String]) -> Result<(), Diagnostic> {
        let named: Vec<_> =
            typed.iter().filter_map(|typed| Some((typed, self.version(typed).ok()?))).collect();
        for (typed, version) in &named {
            let is_twice = named.iter().filter(|(_, other)| Arc::ptr_eq(other, version)).count() > 1;
            if let Some(corrigendum) = version.corrigenda.iter().find(|own| is_twice && own.is_named(typed)) {
                let message = format!(
                    "{} is a corrigendum, and counts as a part of {}",
                    corrigendum.name, version.name
                );
                let help = "`diff` shows what it changed; and a case `as_known_on` an earlier day is computed without it";
                return Err(Diagnostic::new(Code::Usage, message).help(help));
            }
        }
        Ok(())
    }

    /// That of a version or a corrigendum, by its exact name.
    pub fn publication(&self, name: &str) -> Option<&Publication> {
        self.publications().find(|(own, _)| ***own == *name).map(|(_, publication)| publication)
    }

    pub fn publications(&self) -> impl Iterator<Item = (&VersionName, &Publication)> {
        self.versions.iter().flat_map(|version| publications(version))
    }

    /// An act by its own name, or by that of one of its versions.
    pub fn act(&self, typed: &str) -> Result<&Arc<Act>, Diagnostic> {
        let named = self.acts.iter().find(|act| act.is_named(typed));
        named.or_else(|| Some(&self.version(typed).ok()?.act)).ok_or_else(|| {
            Diagnostic::new(Code::UnknownVersion, format!("there is no act {}", quoted(typed)))
                .help(suggest(typed, self.acts.iter().map(|act| &act.name)))
        })
    }

    /// A procedure's line, and its proper name.
    pub fn procedure(&self, typed: &str) -> Result<(&Arc<Line>, &str), Diagnostic> {
        let wanted = folded(typed);
        let found = self.lines.iter().find(|(name, _)| folded(name) == wanted);
        found.map(|(name, line)| (line, name.as_str())).ok_or_else(|| {
            Diagnostic::new(Code::UnknownProcedure, format!("there is no procedure {}", quoted(typed)))
                .help(suggest(typed, self.lines.keys()))
        })
    }

    /// The files of all versions, each with its tree.
    pub fn version_files(&self) -> impl Iterator<Item = (&Arc<Source>, &serde_json::Value)> {
        let parts = self.files.folders.values().flat_map(|folder| &folder.parts);
        parts.map(|part| (&part.place.source, &part.tree))
    }

    /// Whether two laws are the same files, as known on the same day.
    pub fn is_view_of(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.files, &other.files) && self.view.known_on == other.view.known_on
    }

    /// The same law with other units.
    pub fn with_units(&self, units: &Arc<Units>) -> Self {
        Self { units: Arc::clone(units), ..self.clone() }
    }

    pub fn proposals(&self) -> impl Iterator<Item = &Arc<Version>> {
        self.versions.iter().filter(|version| !version.is_selectable())
    }

    /// The law that amends the same version as a proposal does.
    pub fn rival_of(&self, proposal: &Version) -> Option<&Arc<Version>> {
        let base = &proposal.amended()?.name;
        self.versions
            .iter()
            .find(|own| own.is_selectable() && own.amended().is_some_and(|its| its.name == *base))
    }

    pub fn versions_of<'l>(
        &'l self,
        act: &Act,
    ) -> impl DoubleEndedIterator<Item = &'l Arc<Version>> + use<'l> {
        let act = std::ptr::from_ref(act);
        self.versions.iter().filter(move |version| Arc::as_ptr(&version.act) == act)
    }

    /// The procedures of all an act's versions.
    pub fn procedures_of(&self, act: &Act) -> IndexSet<&str> {
        self.versions_of(act).flat_map(|version| version.procedures()).collect()
    }

    /// An act, and each before it, from the newest.
    pub fn ancestry<'l>(&'l self, act: &'l Arc<Act>) -> impl Iterator<Item = &'l Arc<Act>> {
        let before = |act: &&'l Arc<Act>| super::predecessor(act, &self.acts);
        // A circle is reported, and must not be followed for ever.
        std::iter::successors(Some(act), before).take(self.acts.len())
    }

    /// Puts the oldest line of acts first, and each act after the one that it succeeds.
    pub(super) fn seniority(&self, act: &Arc<Act>) -> (Option<Date>, String, usize) {
        let root = self.ancestry(act).last().unwrap_or(act);
        let versions =
            self.versions.iter().filter(|version| Arc::ptr_eq(&version.act, root) && version.is_selectable());
        (versions.map(|version| version.accepted.date).min(), root.folder.clone(), self.ancestry(act).count())
    }

    /// Whether two acts are one, or one succeeds the other by any number of steps.
    pub fn are_in_line(&self, one: &Arc<Act>, other: &Arc<Act>) -> bool {
        let descends = |later, earlier| self.ancestry(later).any(|act| Arc::ptr_eq(act, earlier));
        descends(one, other) || descends(other, one)
    }

    /// The version that gave a wording, or whose corrigendum did.
    pub fn author(&self, name: &str) -> Option<&Arc<Version>> {
        self.versions.iter().find(|version| version.is_named(name))
    }
}

fn answers_to(bare: &str, name: &VersionName, publication: &Publication) -> bool {
    bare_name(name) == bare || publication.celex.as_deref().is_some_and(|celex| folded(celex) == bare)
}

impl Act {
    pub fn is_named(&self, typed: &str) -> bool {
        bare_name(&self.name) == bare_name(typed)
    }
}

impl Corrigendum {
    pub fn is_named(&self, typed: &str) -> bool {
        answers_to(&bare_name(typed), &self.name, &self.publication)
    }
}

fn publications(version: &Version) -> impl Iterator<Item = (&VersionName, &Publication)> {
    let corrigenda =
        version.corrigenda.iter().map(|corrigendum| (&corrigendum.name, &corrigendum.publication));
    [(&version.name, &version.publication)].into_iter().chain(corrigenda)
}
