//! Lays one version's additions, replacements and repeals over what was in effect before.

use std::sync::Arc;

use foldhash::HashSet;
use serde_json::Value;

use super::author::Author;
use super::consolidation::{Consolidation, Removal};
use super::dated::days_of;
use super::files::File;
use super::shared_entry::{Origin, SharedEntry};
use super::wording::Entry;
use crate::base::date::{Date, Days};
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, Place};
use crate::base::limits;
use crate::base::names::Key;
use crate::base::words::nearest;
use crate::schema::validate::typed;
use crate::schema::version::{Repeal, VersionFile};

/// Names that formulas use for something else.
pub const RESERVED: [&str; 12] =
    ["date", "fuel", "purpose", "pi", "true", "false", "and", "or", "not", "n", "sample", "row_number"];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    /// Adds a fact, or replaces it.
    Facts,
    Add,
    Replace,
    Extend,
    Repeal,
}

impl Section {
    const ALL: [Self; 5] = [Self::Facts, Self::Add, Self::Replace, Self::Extend, Self::Repeal];

    fn key(self) -> &'static str {
        match self {
            Self::Facts => "facts",
            Self::Add => "add",
            Self::Replace => "replace",
            Self::Extend => "extend",
            Self::Repeal => "repeal",
        }
    }
}

pub struct Overlay<'a> {
    pub author: Author<'a>,
    /// The days on which the version can apply.
    pub life: Days,
    pub text: &'a mut Consolidation,
    pub problems: &'a mut Diagnostics,
}

impl Overlay<'_> {
    /// Gives the provisions that it touches.
    pub fn apply(&mut self, parts: &[&File<VersionFile>]) -> HashSet<Key> {
        let mut touched = HashSet::default();
        let fuels = Arc::new(self.author.fuels.clone());
        for part in parts {
            let origin = Origin::new(&self.author, &fuels, &part.place);
            for section in Section::ALL {
                for provision in part.packed_under(section.key()) {
                    let key = Key::new(provision.name);
                    if provision.is_dated {
                        let place = part.place.child(section.key()).child(provision.name);
                        let outcome = self.change(section, provision.name, &provision.tree(), &place);
                        self.problems.extend(outcome.err().map(|problem| problem.at(place.key())));
                    } else {
                        self.put(&key, &SharedEntry::packed(provision, &origin), Days::ALL);
                    }
                    touched.insert(key);
                }
                for (name, tree) in part.tree[section.key()].as_object().into_iter().flatten() {
                    let place = part.place.child(section.key()).child(name);
                    let outcome = if touched.insert(Key::new(name)) {
                        self.change(section, name, tree, &place)
                    } else {
                        let message = format!("{} changes `{name}` twice", self.author.version);
                        Err(Diagnostic::new(Code::DuplicateKey, message).help(
                            "keep one, or rename the other; `by_date` gives one provision several wordings",
                        ))
                    };
                    self.problems.extend(outcome.err().map(|problem| problem.at(place.key())));
                }
            }
            part.malformed.iter().for_each(|name| self.mark_malformed(name));
        }
        self.text.tidy();
        touched
    }

    fn mark_malformed(&mut self, name: &str) {
        for period in self.text.cut_out(Days::ALL) {
            let entry = period.provisions.entry(Key::new(name)).or_insert_with(|| Entry::default().into());
            entry.change(|entry| entry.malformed = true);
        }
    }

    fn put(&mut self, key: &Key, entry: &SharedEntry, days: Days) {
        for period in self.text.cut_out(days) {
            period.removed.shift_remove(key);
            period.provisions.insert(key.clone(), entry.clone());
        }
    }

    fn change(
        &mut self,
        section: Section,
        name: &str,
        tree: &Value,
        place: &Place,
    ) -> Result<(), Diagnostic> {
        let days = days_of(tree, self.life, place).inspect_err(|_| self.mark_malformed(name))?;
        let new_days =
            tree["by_date"].as_object().map_or(0, serde_json::Map::len) + usize::from(days != Days::ALL);
        if new_days > 0 && self.text.periods().len() + new_days > limits::PERIODS {
            self.mark_malformed(name);
            let message =
                format!("the provisions of a version can change on at most {} days", limits::PERIODS);
            return Err(Diagnostic::new(Code::Limit, message).help("write a long series as a table"));
        }
        // It can be amended on the days on which both it and this version are there.
        let open = days.shared_with(self.life).unwrap_or(days);
        let existing = self.text.entries(name, open).first().map(|(own, entry)| (*own, (*entry).clone()));
        let has_existed = !self.text.entries(name, Days::ALL).is_empty();
        match (section, existing) {
            (Section::Add | Section::Facts, None) | (Section::Replace | Section::Facts, Some(_)) => {
                self.word(section, name, tree, days, place)
            }
            (Section::Replace, None) if has_existed => self.word(section, name, tree, days, place),
            // After a fault the wording is kept, so that what uses it is not reported too.
            (Section::Replace, None) => {
                let fault = self.nothing_to(section, name, open);
                self.word(section, name, tree, days, place).and(Err(fault))
            }
            (Section::Add, Some((own, _))) => {
                self.word(section, name, tree, days, place).and(Err(exists_already(name, own, days)))
            }
            (Section::Extend, Some((_, earlier))) => self.extend(name, (tree, &earlier), days, place),
            (Section::Repeal, Some(_)) => {
                let cite = typed::<Repeal>(tree, place)?.cite.0;
                let removal =
                    Removal { version: self.author.version.clone(), cite, days, place: Some(place.key()) };
                for period in self.text.cut_out(days) {
                    period.provisions.shift_remove(name);
                    period.removed.insert(Key::new(name), removal.clone());
                }
                Ok(())
            }
            (Section::Extend | Section::Repeal, None) => Err(self.nothing_to(section, name, open)),
        }
    }

    fn nothing_to(&self, section: Section, name: &str, days: Days) -> Diagnostic {
        let period = self.text.on(days.from);
        let help = match (self.text.entries(name, Days::ALL).first(), period.removed.get(name)) {
            (Some((own, _)), _) => format!("it is in force only {own}"),
            (None, Some(removal)) => format!("{} removed it ({})", removal.version, removal.cite),
            (None, None) => nearest(name, period.provisions.keys()).map_or_else(
                || "a new provision goes under `add`".to_owned(),
                |near| format!("did you mean `{near}`?"),
            ),
        };
        Diagnostic::new(Code::NothingToAmend, format!("there is no `{name}` to {}", section.key())).help(help)
    }

    fn entries(
        &mut self,
        name: &str,
        trees: (&Value, &Value),
        days: Days,
        place: &Place,
    ) -> Vec<(Days, Entry)> {
        Author { days, ..self.author.clone() }.entries(name, trees, self.life.from, place, self.problems)
    }

    fn word(
        &mut self,
        section: Section,
        name: &str,
        tree: &Value,
        days: Days,
        place: &Place,
    ) -> Result<(), Diagnostic> {
        let mut entries = self.entries(name, (tree, &Value::Null), days, place);
        // What a version has from its first day, it has for a case that is pinned to it on an earlier one.
        if let Some((first, _)) = entries.first_mut().filter(|(first, _)| first.from <= self.life.from)
            && section != Section::Replace
        {
            first.from = Date::MIN;
        }
        let named = entries.iter().try_for_each(|(_, entry)| check_name(name, entry));
        for (days, entry) in entries {
            self.put(&Key::new(name), &entry.into(), days);
        }
        named
    }

    fn extend(
        &mut self,
        name: &str,
        (tree, earlier): (&Value, &Entry),
        days: Days,
        place: &Place,
    ) -> Result<(), Diagnostic> {
        let outer = earlier.wordings().next().map_or(&Value::Null, |wording| &wording.tree);
        for (days, extension) in self.entries(name, (tree, outer), days, place) {
            if extension.general.is_some() || extension.fuels.is_some() {
                let message = format!("under `extend`, `{name}` can only be worded `by_fuel`");
                return Err(Diagnostic::new(Code::MisplacedKey, message)
                    .help("to change it for every fuel, move it under `replace`"));
            }
            for entry in
                self.text.cut_out(days).iter_mut().filter_map(|period| period.provisions.get_mut(name))
            {
                entry.change(|entry| {
                    if let Some(fuels) = &mut entry.fuels {
                        fuels.extend(extension.by_fuel.keys().cloned());
                    }
                    entry.by_fuel.extend(extension.by_fuel.clone());
                    entry.malformed |= extension.malformed;
                    entry.place.clone_from(&extension.place);
                });
            }
        }
        Ok(())
    }
}

fn exists_already(name: &str, own: Days, added: Days) -> Diagnostic {
    match own.shared_with(added) {
        Some(shared) if own != Days::ALL => Diagnostic::new(
            Code::DateOverlap,
            format!("`{name}` is in force already {shared}, so it cannot be added"),
        )
        .help("let this one begin when that one has ended, or move it under `replace`"),
        _ => Diagnostic::new(Code::AlreadyExists, format!("`{name}` exists already, so it cannot be added"))
            .help("to change it, move it under `replace`; otherwise choose another name"),
    }
}

fn check_name(key: &str, entry: &Entry) -> Result<(), Diagnostic> {
    let is_procedure = entry.wordings().any(|wording| wording.procedure().is_some());
    let name = if is_procedure { key } else { key.split_once('/').map_or(key, |(_, name)| name) };
    let is_allowed = |c: char| c.is_alphanumeric() || c == '_' || (is_procedure && c == '-');
    if RESERVED.contains(&name) {
        Err(Diagnostic::new(Code::BadValue, format!("`{name}` has a meaning of its own in formulas"))
            .help("choose another name"))
    } else if name.starts_with(char::is_alphabetic) && name.chars().all(is_allowed) {
        Ok(())
    } else {
        Err(Diagnostic::new(Code::BadValue, format!("`{name}` cannot be used as a name"))
            .help("begin with a letter, and go on with letters, digits and `_`"))
    }
}
