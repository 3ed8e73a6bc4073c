//! A formula or a message of a provision, with its place. It is parsed once, when it is first needed.

use std::sync::OnceLock;

use crate::base::diagnostic::{Diagnostic, Place};
use crate::read::formula::{self, Ast, Fault, Mention, Requirement};

#[derive(Debug)]
pub struct Term {
    pub text: String,
    pub place: Place,
    /// Whether comparisons may be chained in it, as only in a requirement.
    is_chain: bool,
    parsed: OnceLock<Result<Requirement, Fault>>,
    mentions: OnceLock<Vec<Mention>>,
}

impl Term {
    pub fn new(text: &str, place: Place) -> Self {
        Self {
            text: text.to_owned(),
            place,
            is_chain: false,
            parsed: OnceLock::new(),
            mentions: OnceLock::new(),
        }
    }

    pub fn chain(text: &str, place: Place) -> Self {
        Self { is_chain: true, ..Self::new(text, place) }
    }

    /// Its value, and its limits if it is a chain.
    pub fn parts(&self) -> Result<&Requirement, Diagnostic> {
        let parsed = self.parsed.get_or_init(|| {
            if self.is_chain {
                formula::parse_requirement(&self.text)
            } else {
                formula::parse(&self.text).map(|subject| Requirement { subject, limits: Vec::new() })
            }
        });
        parsed.as_ref().map_err(|fault| fault.at(&self.place, &self.text))
    }

    pub fn ast(&self) -> Result<&Ast, Diagnostic> {
        self.parts().map(|parts| &parts.subject)
    }

    /// Its names, calls and numbers, in order. A malformed formula has none.
    pub fn mentions(&self) -> &[Mention] {
        self.mentions.get_or_init(|| formula::mentions(&self.text))
    }
}

/// Words, each run of them followed by a `{formula}` or by the end.
#[derive(Debug)]
pub struct Template(pub Vec<(String, Option<Term>)>);

impl Template {
    pub fn new(mut text: &str, place: &Place) -> Self {
        let mut parts = Vec::new();
        while let Some((words, rest)) = text.split_once('{')
            && let Some((formula, rest)) = rest.split_once('}')
        {
            parts.push((words.to_owned(), Some(Term::new(formula, place.clone()))));
            text = rest;
        }
        parts.push((text.to_owned(), None));
        Self(parts)
    }

    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        self.0.iter().filter_map(|(_, term)| term.as_ref())
    }
}
