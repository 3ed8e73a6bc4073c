//! Stage 3: rule files become acts, and each version's amendments are laid over its predecessor.
//!
//! Nothing stops at the first fault. A provision that is malformed is kept as a marker, so that
//! what uses it is not reported too, and the rest of its version is still checked.

pub mod author;
pub mod content;
mod dimensions;
mod files;
mod overlay;
pub mod term;
mod timeline;
mod units;
pub mod wording;

use std::sync::Arc;

use indexmap::IndexMap;

use self::wording::{Provisions, Wording};
use crate::base::band::Band;
use crate::base::date::Date;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, Place};
use crate::base::names::{Key, VersionName};
use crate::base::units::Units;
use crate::base::words::{folded, quoted, suggest};
use crate::read::folder::RuleFiles;
use crate::schema::provision::Standing;
use crate::schema::version::{Example, Purpose};

pub use author::SHARED;
pub use files::{FileKind, Trust};
pub use overlay::RESERVED;

#[derive(Clone, Debug, Default)]
pub struct Law {
    pub units: Arc<Units>,
    pub acts: Vec<Arc<Act>>,
}

#[derive(Clone, Debug)]
pub struct Act {
    pub name: String,
    pub title: String,
    /// The folder of its files.
    pub folder: String,
    /// Each fuel with all of its names, folded.
    pub fuels: IndexMap<String, Vec<String>>,
    pub facts: Vec<Arc<Wording>>,
    pub repealed: Option<Day>,
    pub amendments_not_encoded: Vec<(String, Day)>,
    /// From the oldest to the newest.
    pub versions: Vec<Arc<Version>>,
}

#[derive(Clone, Debug)]
pub struct Day {
    pub date: Date,
    pub cite: String,
    pub standing: Standing,
}

#[derive(Debug)]
pub struct Version {
    pub name: VersionName,
    pub title: String,
    pub celex: Option<String>,
    pub published: Option<String>,
    pub accepted: Day,
    pub fuels: Vec<String>,
    pub fuels_cite: String,
    pub compulsory: Vec<Compulsion>,
    /// The last version, up to this one, that kept nothing of its predecessor, and its clause that says so.
    pub wholesale: Option<(VersionName, String)>,
    pub provisions: Provisions,
    /// What this and earlier versions removed.
    pub removed: IndexMap<Key, Removal>,
    /// Whether it gives some provision, or a column, another unit than the version before it did.
    pub restates_units: bool,
    pub not_computed: IndexMap<String, String>,
    pub corrigenda_not_seen: Vec<String>,
    pub examples: Vec<WorkedExample>,
}

/// One line of a version's table of compulsory application.
#[derive(Debug)]
pub struct Compulsion {
    pub purpose: Option<Purpose>,
    pub fuels: Vec<String>,
    pub when: Vec<(String, FactTest)>,
    /// The same conditions, as the file writes them.
    pub written: IndexMap<String, crate::schema::Text>,
    /// None stands for never.
    pub from: Option<Date>,
    pub cite: String,
}

#[derive(Debug)]
pub enum FactTest {
    Is(String),
    Within(Band),
}

#[derive(Clone, Debug)]
pub struct Removal {
    pub version: VersionName,
    pub cite: String,
    /// Where it is repealed by name. None if it went with everything else.
    pub place: Option<Place>,
}

#[derive(Debug)]
pub struct WorkedExample {
    pub name: String,
    pub spec: Example,
    pub place: Place,
}

/// Builds as much of the law as the files allow, and says what is wrong with them.
pub fn load(files: &RuleFiles, trust: Trust) -> (Law, Diagnostics) {
    let mut problems = files.problems.clone();
    let read = files::read(files, trust, &mut problems);
    let Some(units) = read.units.map(|file| units::build(&file, &mut problems)) else {
        return (Law::default(), problems);
    };
    let mut law = Law { units: Arc::new(units), acts: Vec::new() };
    for folder in read.folders.into_values() {
        if let Some(act) = timeline::build(folder, &law, &mut problems) {
            law.acts.push(Arc::new(act));
        }
    }
    (law, problems)
}

/// A version's or act's name without what people add to it: `Directive 93/116/EC` is `93/116`.
fn bare_name(text: &str) -> String {
    let text = folded(text);
    let text = ["directive", "directiva"].iter().find_map(|word| text.strip_prefix(word)).unwrap_or(&text);
    let ending = ["/ec", "/eec", "/ce", "/cee", "/eu", "/ue", "/eg", "/ewg"]
        .iter()
        .find_map(|end| text.strip_suffix(end));
    ending.unwrap_or(text).to_owned()
}

impl Law {
    pub fn versions(&self) -> impl Iterator<Item = (&Arc<Act>, &Arc<Version>)> {
        self.acts.iter().flat_map(|act| act.versions.iter().map(move |version| (act, version)))
    }

    pub fn version(&self, typed: &str) -> Result<(&Arc<Act>, &Arc<Version>), Diagnostic> {
        let wanted = bare_name(typed);
        let is_it = |version: &Version| {
            bare_name(&version.name) == wanted
                || version.celex.as_deref().is_some_and(|celex| folded(celex) == wanted)
        };
        let exact = self.versions().find(|(_, version)| version.name.as_str() == typed);
        exact.or_else(|| self.versions().find(|(_, version)| is_it(version))).ok_or_else(|| {
            Diagnostic::new(Code::UnknownVersion, format!("there is no version {}", quoted(typed)))
                .help(suggest(typed, self.versions().map(|(_, version)| &version.name)))
        })
    }

    /// An act by its own name, or by that of one of its versions.
    pub fn act(&self, typed: &str) -> Result<&Arc<Act>, Diagnostic> {
        let named = self.acts.iter().find(|act| bare_name(&act.name) == bare_name(typed));
        named.or_else(|| Some(self.version(typed).ok()?.0)).ok_or_else(|| {
            Diagnostic::new(Code::UnknownVersion, format!("there is no act {}", quoted(typed)))
                .help(suggest(typed, self.acts.iter().map(|act| &act.name)))
        })
    }

    /// The act that a procedure belongs to, and the procedure's proper name.
    pub fn procedure(&self, typed: &str) -> Result<(&Arc<Act>, &str), Diagnostic> {
        let all =
            || self.acts.iter().flat_map(|act| act.procedures().into_iter().map(move |name| (act, name)));
        let wanted = folded(typed);
        all().find(|(_, name)| folded(name) == wanted).ok_or_else(|| {
            Diagnostic::new(Code::UnknownProcedure, format!("there is no procedure {}", quoted(typed)))
                .help(suggest(typed, all().map(|(_, name)| name)))
        })
    }
}

impl Act {
    /// The procedures of all its versions.
    pub fn procedures(&self) -> Vec<&str> {
        let names = self.versions.iter().flat_map(|version| version.procedures().map(|(name, _)| name));
        names.collect::<indexmap::IndexSet<_>>().into_iter().collect()
    }

    pub fn fuel(&self, typed: &str) -> Result<&str, Diagnostic> {
        let wanted = folded(typed);
        let found = self.fuels.iter().find(|(_, names)| names.contains(&wanted));
        found.map(|(name, _)| name.as_str()).ok_or_else(|| {
            let known = crate::base::words::series(self.fuels.keys(), "or");
            let help =
                if self.fuels.is_empty() { "leave the fuel out".to_owned() } else { format!("use {known}") };
            Diagnostic::new(Code::UnknownFuel, format!("{} knows no fuel {}", self.name, quoted(typed)))
                .help(help)
        })
    }

    /// Its fuels; or, if it knows none, the one case of none.
    pub fn fuel_cases(&self) -> Vec<Option<&str>> {
        if self.fuels.is_empty() {
            vec![None]
        } else {
            self.fuels.keys().map(|fuel| Some(fuel.as_str())).collect()
        }
    }

    pub fn position_of(&self, version: &Version) -> usize {
        self.position(&version.name).expect("a version that an act gave is one of its own")
    }

    pub fn position(&self, version: &str) -> Option<usize> {
        self.versions.iter().position(|known| known.name.as_str() == version)
    }
}

impl Version {
    pub fn procedures(&self) -> impl Iterator<Item = (&str, &Arc<Wording>)> {
        let first = self
            .provisions
            .iter()
            .filter_map(|(name, entry)| Some((name.as_str(), entry.wordings().next()?)));
        first.filter(|(_, wording)| wording.procedure().is_some())
    }

    /// A provision's wording for a fuel that this version covers.
    pub fn wording(&self, key: &str, fuel: Option<&str>) -> Option<&Arc<Wording>> {
        self.provisions.get(key)?.wording(fuel).filter(|_| self.covers(fuel))
    }

    pub fn covers(&self, fuel: Option<&str>) -> bool {
        fuel.is_none_or(|fuel| self.fuels.iter().any(|covered| covered == fuel))
    }

    /// The fuels that it covers; or, for an act that knows no fuels, the one case of none.
    pub fn fuel_cases(&self) -> Vec<Option<&str>> {
        if self.fuels.is_empty() {
            vec![None]
        } else {
            self.fuels.iter().map(|fuel| Some(fuel.as_str())).collect()
        }
    }
}
