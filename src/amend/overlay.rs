//! Lays one version's additions, replacements and repeals over what was in effect before.

use std::collections::HashSet;

use indexmap::IndexMap;
use serde_json::Value;

use super::Removal;
use super::author::Author;
use super::files::File;
use super::wording::{Entry, Provisions};
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, Place};
use crate::base::names::Key;
use crate::base::words::nearest;
use crate::schema::validate::typed;
use crate::schema::version::{Citation, VersionFile};

/// Names that formulas use for something else.
pub const RESERVED: [&str; 12] =
    ["date", "fuel", "purpose", "pi", "true", "false", "and", "or", "not", "n", "sample", "row_number"];

#[derive(Clone, Copy)]
enum Section {
    Add,
    Replace,
    Extend,
    Repeal,
}

impl Section {
    const ALL: [Self; 4] = [Self::Add, Self::Replace, Self::Extend, Self::Repeal];

    fn key(self) -> &'static str {
        match self {
            Self::Add => "add",
            Self::Replace => "replace",
            Self::Extend => "extend",
            Self::Repeal => "repeal",
        }
    }
}

pub struct Overlay<'a> {
    pub author: Author<'a>,
    pub provisions: Provisions,
    pub removed: IndexMap<Key, Removal>,
    pub problems: &'a mut Diagnostics,
}

impl Overlay<'_> {
    pub fn apply(&mut self, parts: &[File<VersionFile>]) {
        let mut touched = HashSet::new();
        for part in parts {
            for section in Section::ALL {
                for (name, tree) in part.tree[section.key()].as_object().into_iter().flatten() {
                    let place = part.place.child(section.key()).child(name);
                    let outcome = if touched.insert(name) {
                        self.change(section, name, tree, &place)
                    } else {
                        let message = format!("{} changes `{name}` twice", self.author.version);
                        Err(Diagnostic::new(Code::DuplicateKey, message)
                            .help("keep one, or rename the other"))
                    };
                    self.problems.extend(outcome.err().map(|problem| problem.at(place.key())));
                }
            }
            for name in &part.malformed {
                self.provisions.entry(Key::new(name)).or_default().malformed = true;
            }
        }
    }

    fn change(
        &mut self,
        section: Section,
        name: &str,
        tree: &Value,
        place: &Place,
    ) -> Result<(), Diagnostic> {
        match (section, self.provisions.get(name)) {
            (Section::Add, None) | (Section::Replace, Some(_)) => {
                let entry = self.author.entry(name, tree, &Value::Null, place, self.problems);
                let outcome = check_name(name, &entry);
                self.removed.shift_remove(name);
                self.provisions.insert(Key::new(name), entry);
                outcome
            }
            (Section::Add, Some(_)) => Err(Diagnostic::new(
                Code::AlreadyExists,
                format!("`{name}` exists already, so it cannot be added"),
            )
            .help("to change it, move it under `replace`; otherwise choose another name")),
            (Section::Extend, Some(_)) => self.extend(name, tree, place),
            (Section::Repeal, Some(_)) => {
                self.provisions.shift_remove(name);
                let cite = typed::<Citation>(tree, place)?.cite.0;
                let removal =
                    Removal { version: self.author.version.clone(), cite, place: Some(place.key()) };
                self.removed.insert(Key::new(name), removal);
                Ok(())
            }
            (_, None) => {
                let help = match (self.removed.get(name), nearest(name, self.provisions.keys())) {
                    (Some(removal), _) => format!("{} removed it ({})", removal.version, removal.cite),
                    (None, Some(near)) => format!("did you mean `{near}`?"),
                    (None, None) => "a new provision goes under `add`".to_owned(),
                };
                Err(Diagnostic::new(
                    Code::NothingToAmend,
                    format!("there is no `{name}` to {}", section.key()),
                )
                .help(help))
            }
        }
    }

    fn extend(&mut self, name: &str, tree: &Value, place: &Place) -> Result<(), Diagnostic> {
        let entry = &mut self.provisions[name];
        let earlier = entry.wordings().next().map_or(Value::Null, |wording| wording.tree.clone());
        let extension = self.author.entry(name, tree, &earlier, place, self.problems);
        if extension.general.is_some() || extension.fuels.is_some() {
            return Err(Diagnostic::new(
                Code::MisplacedKey,
                format!("under `extend`, `{name}` can only be worded `by_fuel`"),
            )
            .help("to change it for every fuel, move it under `replace`"));
        }
        if let Some(fuels) = &mut entry.fuels {
            fuels.extend(extension.by_fuel.keys().cloned());
        }
        entry.by_fuel.extend(extension.by_fuel);
        entry.malformed |= extension.malformed;
        entry.place = extension.place;
        Ok(())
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
