//! What holds for an act under all of its versions.

use std::sync::Arc;

use indexmap::IndexMap;

use super::application::Day;
use super::author::Author;
use super::dated::calendar_day;
use super::files::{File, Folder};
use super::omission::Omission;
use super::wording::Wording;
use crate::base::date::{Date, Days};
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, Place};
use crate::base::names::{Purpose, VersionName};
use crate::base::words::folded;
use crate::schema::Text;
use crate::schema::act::ActFile;
use crate::schema::provision::Standing;

/// Each fuel with all of its names, folded.
pub type Fuels = IndexMap<String, Vec<String>>;

#[derive(Debug)]
pub struct Act {
    pub name: String,
    pub title: String,
    /// The folder of its files.
    pub folder: String,
    pub succeeds: Option<Succession>,
    pub fuels: Fuels,
    pub facts: Vec<Arc<Wording>>,
    pub purposes: Vec<Purpose>,
    pub declares_purposes: bool,
    pub by_calendar_year: bool,
    pub repealed: Option<Day>,
    pub checked_by: Option<String>,
    /// The day up to which the rules were checked.
    pub current_to: Option<Date>,
    pub amendments_not_encoded: Vec<Omission>,
}

#[derive(Debug)]
pub struct Succession {
    /// The act that is succeeded, as the file names it.
    pub act: String,
    pub cite: String,
    pub place: Place,
}

pub fn fuels(spec: &IndexMap<String, Vec<Text>>) -> Fuels {
    let all_names =
        |name: &str, aliases: &[Text]| aliases.iter().map(AsRef::as_ref).chain([name]).map(folded).collect();
    spec.iter().map(|(name, aliases)| (name.clone(), all_names(name, aliases))).collect()
}

pub fn not_a_fact(name: &str, place: &Place) -> Diagnostic {
    Diagnostic::new(Code::BadValue, format!("the fact `{name}` is not a single, optional input"))
        .help("make it an `input` with `optional: true` or a `default`, and no `when`")
        .at(place.key())
}

impl Act {
    pub(super) fn read(folder: &Folder, problems: &mut Diagnostics) -> Option<Self> {
        if folder.incomplete {
            return None;
        }
        let Some(file) = &folder.act else {
            let problem = Diagnostic::new(Code::File, "this file's folder has no `act.yaml`");
            let help =
                "keep each act's files in a folder of its own, and case files outside the folder of rules";
            problems.push(problem.help(help).at(folder.parts.first().map(|part| part.place.clone())));
            return None;
        };
        let (spec, place) = (&file.spec, &file.place);
        let fuels = fuels(&spec.fuels);
        let mut date =
            |text: &str, place: Place| calendar_day(text, place).map_err(|fault| problems.push(fault)).ok();
        let current_to = spec.current_to.as_ref().and_then(|text| date(text, place.child("current_to")));
        let repealed = spec.repealed.as_ref().and_then(|spec| {
            let date = date(&spec.from, place.child("repealed").child("from"))?;
            Some(Day {
                date,
                cite: spec.cite.to_string(),
                standing: spec.standing.unwrap_or(Standing::Official),
            })
        });
        let facts = facts(file, &fuels, problems);
        let mut amendments_not_encoded = Vec::new();
        for (name, spec) in &spec.amendments_not_encoded {
            let place = place.child("amendments_not_encoded").child(name);
            let omission = Omission::read((name, spec), &place, folder, &facts, problems);
            let is_encoded = folder.parts.iter().any(|part| {
                *part.spec.version == **name && part.spec.applies.is_some() && !part.spec.proposal
            });
            amendments_not_encoded.extend(omission.filter(|_| !is_encoded));
        }
        Some(Self {
            name: spec.act.to_string(),
            title: spec.title.to_string(),
            folder: folder.name.clone(),
            succeeds: spec.succeeds.as_ref().map(|succeeds| Succession {
                act: succeeds.act.to_string(),
                cite: succeeds.cite.to_string(),
                place: place.child("succeeds").child("act"),
            }),
            facts,
            fuels,
            purposes: purposes(file, problems),
            declares_purposes: !spec.purposes.is_empty(),
            by_calendar_year: spec.by_calendar_year,
            repealed,
            checked_by: spec.checked_by.as_ref().map(ToString::to_string),
            current_to,
            amendments_not_encoded,
        })
    }

    /// The days before its repeal.
    pub fn days(&self) -> Days {
        Days::before(Date::MIN, self.repealed.as_ref().map(|repeal| repeal.date))
    }

    #[inline]
    pub fn repeal_by(&self, date: Date) -> Option<&Day> {
        self.repealed.as_ref().filter(|repeal| repeal.date <= date)
    }

    /// The day up to which the rules were checked, if this one is later.
    #[inline]
    pub fn review_before(&self, date: Date) -> Option<Date> {
        self.current_to.filter(|checked| date > *checked)
    }

    pub fn review_words(&self, checked: Date) -> String {
        format!(
            "the rules of {} were checked against the law up to {checked}, and it may have changed since",
            self.name
        )
    }
}

fn facts(file: &File<ActFile>, fuels: &Fuels, problems: &mut Diagnostics) -> Vec<Arc<Wording>> {
    let author = Author {
        version: VersionName::new(&file.spec.act),
        standing: Standing::Official,
        fuels,
        days: Days::ALL,
    };
    let mut facts = Vec::new();
    for (name, tree) in file.tree["facts"].as_object().into_iter().flatten() {
        let place = file.place.child("facts").child(name);
        match author.single(name, tree.clone(), &place, problems) {
            Some(fact) if fact.can_be_fact() => facts.push(Arc::new(fact)),
            Some(_) => problems.push(not_a_fact(name, &place)),
            None => {}
        }
    }
    facts
}

fn purposes(file: &File<ActFile>, problems: &mut Diagnostics) -> Vec<Purpose> {
    let mut purposes: Vec<Purpose> = Vec::new();
    for (index, name) in file.spec.purposes.iter().enumerate() {
        let problem = match Purpose::new(name) {
            Some(_) if purposes.iter().any(|known| folded(known.name()) == folded(name)) => {
                Diagnostic::new(Code::DuplicateKey, format!("there is a purpose `{name}` already"))
                    .help("remove one")
            }
            Some(purpose) => {
                purposes.push(purpose);
                continue;
            }
            None => {
                Diagnostic::new(Code::Limit, format!("a purpose has from 1 to {} letters", Purpose::LONGEST))
                    .help("give it a short name")
            }
        };
        problems.push(problem.at(file.place.child("purposes").child(index)));
    }
    if purposes.is_empty() { Purpose::undeclared().to_vec() } else { purposes }
}
