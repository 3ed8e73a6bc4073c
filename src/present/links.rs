//! Which provision a name in a formula means, so that the workbench can link to it.

use std::collections::HashMap;

use indexmap::IndexMap;

use super::document::Link;
use crate::amend::wording::Wording;
use crate::amend::{Law, Version};
use crate::base::date::Days;
use crate::base::names::Key;
use crate::evaluate::trace::{Step, Trace};

/// By name.
pub type Links = IndexMap<String, Link>;

pub struct Linker<'l> {
    version: &'l Version,
    by_name: HashMap<&'l str, Vec<&'l Wording>>,
    /// The procedure whose own provisions hide the shared ones.
    procedure: Option<&'l str>,
}

impl<'l> Linker<'l> {
    pub fn of_version(version: &'l Version) -> Self {
        Self::new(version, None, |_| true)
    }

    /// It knows only the provisions that the trace could use.
    pub fn of_trace(law: &'l Law, trace: &'l Trace) -> Option<Self> {
        let is_used = |key: &Key| trace.rules.provisions.contains_key(key.as_str());
        Some(Self::new(law.version(&trace.version).ok()?, Some(&trace.subject.procedure), is_used))
    }

    fn new(version: &'l Version, procedure: Option<&'l str>, counts: impl Fn(&Key) -> bool) -> Self {
        let mut by_name: HashMap<&str, Vec<&Wording>> = HashMap::new();
        for wording in version.text.wordings_of(|key, _| counts(key), Days::ALL) {
            by_name.entry(wording.name()).or_default().push(wording);
        }
        Self { version, by_name, procedure }
    }

    /// The wording that a step applied.
    pub fn wording_of(&self, step: &Step) -> Option<&'l Wording> {
        let named = self.by_name.get(step.name.as_str())?.iter().copied();
        let fitting = named.filter(|own| own.title == step.title && *own.version == *step.act);
        fitting.min_by_key(|own| (own.cite != step.cite, own.key.procedure() != self.procedure))
    }

    pub fn to(&self, key: &Key) -> Link {
        Link::Browse { version: self.version.name.to_string(), name: Some(key.to_string()) }
    }

    /// A link for each name that a wording mentions, unless several provisions could be meant.
    pub fn of(&self, wording: &Wording) -> Links {
        let link = |name: &str| Some((name.to_owned(), self.to(self.meant(name, &wording.key)?)));
        wording.mentioned().into_iter().filter_map(link).collect()
    }

    fn meant(&self, name: &str, user: &Key) -> Option<&'l Key> {
        let named = self.by_name.get(name)?;
        let in_scope = |scope: Option<&str>| named.iter().find(|own| own.key.procedure() == scope);
        let own = user.procedure().or(self.procedure).and_then(|scope| in_scope(Some(scope)));
        let only = || named.first().filter(|first| named.iter().all(|own| own.key == first.key));
        own.or_else(|| in_scope(None)).or_else(only).map(|wording| &wording.key)
    }
}
