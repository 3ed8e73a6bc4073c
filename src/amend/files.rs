//! Reads each rule file as its kind, and sorts the files into acts.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, Place};
use crate::read::built_in::{BuiltInFile, Packed};
use crate::read::folder::RuleFiles;
use crate::read::yaml;
use crate::schema::act::{ActFile, UnitsFile};
use crate::schema::validate::{Checker, typed};
use crate::schema::version::VersionFile;

static UNITS: Checker<UnitsFile> = Checker::new();
static ACT: Checker<ActFile> = Checker::new();
static VERSION: Checker<VersionFile> = Checker::new();

/// The built-in rules are checked by the tests, so a run need not spend its time on that again.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Trust {
    BuiltIn,
    Unchecked,
}

/// A rule file's kind follows from its name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FileKind {
    Units,
    Act,
    Version,
}

impl FileKind {
    pub fn of(path: &str) -> Self {
        match path.rsplit('/').next().and_then(|name| name.rsplit_once('.')) {
            Some(("units", _)) if !path.contains('/') => Self::Units,
            Some(("act", _)) => Self::Act,
            _ => Self::Version,
        }
    }

    /// The file name of its schema.
    pub fn schema(self) -> &'static str {
        match self {
            Self::Units => "units.schema.json",
            Self::Act => "act.schema.json",
            Self::Version => "version.schema.json",
        }
    }
}

pub struct File<T> {
    pub spec: T,
    pub tree: Value,
    pub place: Place,
    /// Provisions that were taken out of the tree because they do not fit the schema.
    pub malformed: Vec<String>,
    /// For a built-in file: what its tree and its spec leave out until it is needed.
    pub packed: Option<&'static BuiltInFile>,
}

impl File<VersionFile> {
    pub fn packed_under(&self, section: &str) -> impl Iterator<Item = &'static Packed> {
        self.packed
            .into_iter()
            .flat_map(|file| file.provisions)
            .filter(move |provision| provision.section == section)
    }

    /// The names under a section, each with whether it is a procedure's.
    pub fn names_under(&self, section: &str) -> impl Iterator<Item = (&str, bool)> {
        let read = self.tree[section].as_object().into_iter().flatten();
        let packed = self.packed_under(section).map(|provision| (provision.name, provision.is_procedure));
        read.map(|(name, body)| (name.as_str(), body.get("procedure").is_some())).chain(packed)
    }
}

#[derive(Default)]
pub struct Folder {
    pub name: String,
    pub act: Option<File<ActFile>>,
    pub parts: Vec<File<VersionFile>>,
    /// Whether a file was lost to a fault, so that whatever is missing may just have been in it.
    pub incomplete: bool,
}

#[derive(Default)]
pub struct Files {
    pub units: Option<File<UnitsFile>>,
    pub folders: IndexMap<String, Folder>,
}

pub fn read(files: &RuleFiles, trust: Trust, problems: &mut Diagnostics) -> Files {
    let mut read = Files::default();
    for source in &files.sources {
        let place = Place::root(source);
        let kind = FileKind::of(&source.name);
        if kind == FileKind::Units {
            read.units = read_one(&UNITS, place, trust, problems);
            continue;
        }
        let name = source.name.split_once('/').map_or("", |(folder, _)| folder);
        let folder = read
            .folders
            .entry(name.to_owned())
            .or_insert_with(|| Folder { name: name.to_owned(), ..Folder::default() });
        folder.incomplete |= !files.problems.is_empty();
        if kind == FileKind::Act {
            folder.act = read_one(&ACT, place, trust, problems);
            folder.incomplete |= folder.act.is_none();
        } else {
            let part = read_one(&VERSION, place, trust, problems);
            folder.incomplete |= part.is_none();
            folder.parts.extend(part);
        }
    }
    if files.problems.is_empty()
        && !files.sources.iter().any(|source| FileKind::of(&source.name) == FileKind::Units)
    {
        let problem = Diagnostic::new(Code::File, "the folder of rules has no `units.yaml`");
        problems.push(problem.help("name the top folder of the rules; `acquis init DIR` makes one"));
    }
    read
}

fn read_one<T: JsonSchema + DeserializeOwned>(
    checker: &Checker<T>,
    place: Place,
    trust: Trust,
    problems: &mut Diagnostics,
) -> Option<File<T>> {
    let mut faults = Vec::new();
    let packed = (trust == Trust::BuiltIn).then(|| BuiltInFile::named(&place.source.name)).flatten();
    let tree = packed.map_or_else(|| yaml::read(&place.source, &mut faults), |file| Ok(file.outline()));
    let mut tree = tree.map_err(|fatal| problems.extend(fatal)).ok()?;
    // A decimal comma or a curly quote also breaks the schema; one message is enough.
    let already: Vec<Vec<String>> = faults.iter().filter_map(entry_at).collect();
    if trust == Trust::Unchecked {
        let is_new = |fault: &Diagnostic| entry_at(fault).is_none_or(|entry| !already.contains(&entry));
        faults.extend(checker.faults(&tree, &place).into_iter().filter(is_new));
    }
    let (mut malformed, mut usable) = (Vec::new(), true);
    for fault in faults.iter().filter(|fault| fault.code != Code::DuplicateKey) {
        match (entry_at(fault).as_deref(), fault.place.as_ref().map(|place| place.path.as_slice())) {
            (Some([section, name]), _) => {
                tree.get_mut(section)
                    .and_then(Value::as_object_mut)
                    .map(|entries| entries.shift_remove(name));
                malformed.extend((section != "examples").then(|| name.clone()));
            }
            (_, Some([key])) if fault.code == Code::UnknownKey && !tree[key].is_object() => {
                tree.as_object_mut().map(|entries| entries.shift_remove(key));
            }
            _ => usable = false,
        }
    }
    problems.append(&mut faults);
    let spec = usable.then(|| typed(&tree, &place))?.map_err(|fault| problems.push(fault)).ok()?;
    Some(File { spec, tree, place, malformed, packed })
}

/// The section and name of the provision or example that a fault lies in.
fn entry_at(fault: &Diagnostic) -> Option<Vec<String>> {
    let entry = fault.place.as_ref()?.path.get(..2)?;
    (fault.code != Code::DuplicateKey
        && ["add", "replace", "extend", "examples"].contains(&entry[0].as_str()))
    .then(|| entry.to_vec())
}
