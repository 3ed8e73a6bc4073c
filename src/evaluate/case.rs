//! A case as it was given, and where each of its parts came from.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use indexmap::IndexMap;
use serde_json::Value as Tree;

use crate::amend::{Version, WorkedExample};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Place, Source};
use crate::read::table::TableOptions;
use crate::read::yaml;
use crate::schema::Text;
use crate::schema::case::CaseFile;
use crate::schema::validate::Checker;

static CHECKER: Checker<CaseFile> = Checker::new();

/// The keys of a case besides its inputs.
const SETTINGS: [&str; 9] =
    ["title", "procedure", "date", "date_order", "fuel", "under", "purpose", "reading", "as_known_on"];

#[derive(Clone, Debug, Default)]
pub struct Case {
    pub file: CaseFile,
    /// Where its tables' files are looked for. With none, no file is read.
    pub folder: Option<PathBuf>,
    /// The files of some table inputs, wherever the case says that they are.
    pub table_files: IndexMap<String, PathBuf>,
    /// How its tables are read.
    pub table_options: TableOptions,
    place: Option<Place>,
    /// The parts that were set afterwards, and so are not at that place.
    overridden: HashSet<String>,
}

impl Case {
    pub fn read(source: &Arc<Source>, folder: Option<&Path>) -> Result<Self, Diagnostics> {
        let source = &yaml::from_json(source);
        Self::from_tree(yaml::read_sound(source)?, &Place::root(source), folder)
    }

    pub fn from_tree(tree: Tree, place: &Place, folder: Option<&Path>) -> Result<Self, Diagnostics> {
        let file = CHECKER.read_plain(&tree, place)?;
        Ok(Self { file, folder: folder.map(Path::to_owned), place: Some(place.clone()), ..Self::default() })
    }

    pub fn of_example(example: &WorkedExample, version: &Version) -> Self {
        let spec = example.spec.clone();
        let file = CaseFile {
            title: spec.title,
            procedure: Some(spec.procedure),
            date: spec.date,
            fuel: spec.fuel,
            under: Some(Text(version.name.to_string())),
            purpose: spec.purpose,
            as_known_on: spec.as_known_on,
            reading: spec.reading,
            inputs: spec.inputs,
            ..CaseFile::default()
        };
        Self { file, place: Some(example.place.clone()), ..Self::default() }
    }

    pub fn of_file(file: CaseFile) -> Self {
        Self { file, ..Self::default() }
    }

    /// Sets one of the keys besides the inputs, or clears it.
    pub fn with(mut self, key: &str, value: Option<&str>) -> Self {
        let file = &mut self.file;
        let parts = [
            &mut file.title,
            &mut file.procedure,
            &mut file.date,
            &mut file.date_order,
            &mut file.fuel,
            &mut file.under,
            &mut file.purpose,
            &mut file.reading,
            &mut file.as_known_on,
        ];
        if let Some((part, _)) = parts.into_iter().zip(SETTINGS).find(|(_, name)| *name == key) {
            *part = value.map(|value| Text(value.trim().to_owned()));
            self.overridden.insert(key.to_owned());
        }
        self
    }

    pub fn with_input(self, name: &str, value: &str) -> Self {
        self.with_tree(name, Tree::from(value))
    }

    pub fn with_tree(mut self, name: &str, value: Tree) -> Self {
        self.file.inputs.insert(name.to_owned(), value);
        self.file.long_tables.shift_remove(name);
        self.overridden.insert(name.to_owned());
        self
    }

    /// The files that its inputs name, at any depth.
    pub fn files(&self) -> Vec<PathBuf> {
        let Some(folder) = &self.folder else { return Vec::new() };
        let mut pending: Vec<&Tree> = self.file.inputs.values().collect();
        let mut files = Vec::new();
        while let Some(tree) = pending.pop() {
            match tree {
                // A number is no file's name, and a long table has too many to look each one up.
                Tree::String(text) if text.contains(char::is_alphabetic) => {
                    files.push(folder.join(text.trim()))
                }
                Tree::Array(items) => pending.extend(items),
                Tree::Object(entries) if !entries.contains_key("rows") => pending.extend(entries.values()),
                _ => {}
            }
        }
        files.retain(|path| path.is_file());
        files
    }

    /// Points a fault at the part of the case's file that it is about.
    pub fn locate(&self, fault: Diagnostic) -> Diagnostic {
        let place = self.place.as_ref().zip(fault.fields.first()).and_then(|(place, field)| {
            let name = field.split('/').next().filter(|name| !self.overridden.contains(*name))?;
            let is_given = self.file.inputs.contains_key(name);
            let start =
                if SETTINGS.contains(&name) && !is_given { place.clone() } else { place.child("inputs") };
            let place = field.split('/').fold(start, |place, key| place.child(key));
            let is_absent = fault.code == crate::base::code::Code::IncompleteCase;
            (!is_absent).then(|| {
                if fault.code == crate::base::code::Code::UnknownInput { place.key() } else { place }
            })
        });
        fault.at(place)
    }
}
