//! Later law that the rules lack, and the cases that it concerns.

use std::sync::Arc;

use indexmap::IndexMap;

use super::application::{Day, FactTest, fact_test};
use super::dated::calendar_day;
use super::files::Folder;
use super::wording::Wording;
use crate::base::date::Date;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, Place};
use crate::base::words::{quoted, series, suggest};
use crate::schema::Text;
use crate::schema::act::NotEncoded;
use crate::schema::provision::Standing;

#[derive(Debug)]
pub struct Omission {
    pub name: String,
    pub from: Day,
    says: Option<String>,
    /// The versions and the procedures that it concerns. If there are none, it concerns all.
    under: Vec<Text>,
    procedures: Vec<Text>,
    /// Each fact, with tests of which it must meet one.
    pub when: Vec<(String, Vec<FactTest>)>,
    written: IndexMap<String, Vec<Text>>,
}

impl Omission {
    /// `facts` are those of the act.
    pub(super) fn read(
        (name, spec): (&str, &NotEncoded),
        place: &Place,
        folder: &Folder,
        facts: &[Arc<Wording>],
        problems: &mut Diagnostics,
    ) -> Option<Self> {
        let date =
            calendar_day(&spec.from, place.child("from")).map_err(|fault| problems.push(fault)).ok()?;
        let versions: Vec<&str> = folder.parts.iter().map(|part| &*part.spec.version).collect();
        problems.extend(unknown("version", &spec.under, &versions, &place.child("under")));
        problems.extend(unknown(
            "procedure",
            &spec.procedures,
            &procedures(folder),
            &place.child("procedures"),
        ));
        let mut when = Vec::new();
        for (fact, values) in &spec.when {
            match values
                .iter()
                .map(|value| Ok(fact_test(facts, fact, value)?.1))
                .collect::<Result<_, Diagnostic>>()
            {
                Ok(tests) => when.push((fact.clone(), tests)),
                Err(fault) => problems.push(fault.at(place.child("when").child(fact))),
            }
        }
        Some(Self {
            name: name.to_owned(),
            from: Day {
                date,
                cite: spec.cite.to_string(),
                standing: spec.standing.unwrap_or(Standing::Official),
            },
            says: spec.says.as_ref().map(ToString::to_string),
            under: spec.under.clone(),
            procedures: spec.procedures.clone(),
            when,
            written: spec.when.clone(),
        })
    }

    /// Whether it concerns some cases of this day, version and procedure. Their facts may yet rule it out.
    #[inline]
    pub fn concerns(&self, date: Date, version: &str, procedure: &str) -> bool {
        let takes = |names: &[Text], name: &str| names.is_empty() || names.iter().any(|own| &**own == name);
        self.from.date <= date && takes(&self.under, version) && takes(&self.procedures, procedure)
    }

    /// The cases that it is narrowed to, as words that follow its day.
    pub fn scope(&self) -> String {
        let named = |word: &str, names: &[Text]| {
            (!names.is_empty()).then(|| format!(", {word} {}", series(names, "or")))
        };
        let facts =
            self.written.iter().map(|(fact, values)| format!(", where `{fact}` is {}", series(values, "or")));
        named("under", &self.under).into_iter().chain(named("for", &self.procedures)).chain(facts).collect()
    }

    /// The words of its notice.
    pub fn words(&self, act: &str) -> String {
        let Self { name, from, .. } = self;
        let deed = match &self.says {
            Some(says) => format!("from {}, {says}", from.date),
            None => format!("{name} amends {act} from {}", from.date),
        };
        format!("{deed} ({}), and these rules do not hold it", from.citation())
    }
}

/// Those that some version adds, or keeps of an earlier act.
fn procedures(folder: &Folder) -> Vec<&str> {
    let mut names = Vec::new();
    for part in &folder.parts {
        names.extend(part.names_under("add").filter(|(_, is_procedure)| *is_procedure).map(|(name, _)| name));
        let kept = &part.tree["keeps"];
        names.extend(kept.as_array().into_iter().flatten().filter_map(|name| name.as_str()));
        names.extend(kept.as_object().into_iter().flatten().map(|(name, _)| name.as_str()));
    }
    names
}

fn unknown(noun: &str, names: &[Text], known: &[&str], place: &Place) -> Diagnostics {
    let strays = names.iter().enumerate().filter(|(_, name)| !known.contains(&name.as_ref()));
    let fault = |(index, name): (usize, &Text)| {
        Diagnostic::new(Code::UnknownName, format!("this act has no {noun} {}", quoted(name)))
            .help(suggest(name, known))
            .at(place.child(index))
    };
    strays.map(fault).collect()
}
