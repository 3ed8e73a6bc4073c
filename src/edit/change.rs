//! A change to one provision, made in a form, as the text of a proposal: a new one, or one that exists.

use std::sync::Arc;

use serde_json::{Map, Value as Tree, json};

use super::blanks::{Blank, Form, Part};
use super::proposal::{self, FileEdit, MARK};
use super::{draft, splice};
use crate::amend::{EXTENDED, Law, SHARED, Version};
use crate::analyse::yaml_text::scalar;
use crate::base::date::{self, Date};
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, Source};
use crate::base::limits::FORMAT;
use crate::base::names::Key;
use crate::present::reports::show::key_named;
use crate::read::{dates, yaml};

/// What a form says of one provision.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Change {
    /// The version that a new proposal is to amend; or the proposal that is to hold the change.
    pub version: String,
    /// The provision.
    pub provision: String,
    /// The id of a [`Blank`], and its new text. A table has one for each cell, row by row.
    pub answers: Vec<(String, String)>,
}

pub struct Filled {
    /// The proposal's name.
    pub name: String,
    pub blanks: Vec<Blank>,
    pub edit: Result<FileEdit, Diagnostics>,
}

/// The sections in which a file can word a provision.
const SECTIONS: [&str; 4] = ["replace", "extend", "add", "facts"];

struct Editor<'e> {
    law: &'e Law,
    key: &'e Key,
    /// The version that is amended.
    base: &'e Version,
    /// The proposal's file and its tree, if it exists.
    existing: Option<(&'e Arc<Source>, Tree)>,
    form: Form<'e>,
}

pub fn fill(law: &Law, change: &Change) -> Result<Filled, Diagnostics> {
    let version = law.version(&change.version)?;
    let (base, existing) = match version.earlier.as_deref().filter(|_| !version.is_selectable()) {
        Some(base) => (base, Some((&version.place.source, yaml::read_sound(&version.place.source)?))),
        None => (&**version, None),
    };
    let key = key_named(law, version, &change.provision)?;
    let mut editor = Editor { law, key, base, existing, form: Form::new(&change.answers) };
    if editor.existing.is_some()
        && editor.stated().is_none()
        && version.own_wordings().any(|own| own.key == *key)
    {
        let message = format!("{} words `{key}` in another of its files", version.name);
        return Err(Diagnostic::new(Code::Usage, message).help("change it in the text editor").into());
    }
    let wording = editor.wording()?;
    let name = match editor.existing {
        Some(_) => version.name.to_string(),
        None => editor.form.ask("name", "Name of the proposal", "words", &editor.free_name()),
    };
    let head = editor.head(version);
    let Editor { form, .. } = &mut editor;
    let (blanks, problems) = (std::mem::take(&mut form.blanks), std::mem::take(&mut form.problems));
    let edit = if problems.is_empty() { editor.edit(&name, head, wording) } else { Err(problems) };
    Ok(Filled { name, blanks, edit })
}

/// What is to be set in a file: a path of keys, and a value or none.
type Setting = (&'static [&'static str], Option<Tree>);

impl Editor<'_> {
    /// The section and the tree with which the proposal words the provision already.
    fn stated(&self) -> Option<(&'static str, &Tree)> {
        let (_, file) = self.existing.as_ref()?;
        SECTIONS.into_iter().find_map(|section| Some((section, file[section].get(self.key.as_str())?)))
    }

    /// The provision as it stands in the law, if it does.
    fn enacted(&self) -> Result<Option<Tree>, Diagnostic> {
        let entries = self.base.text.entries(self.key, self.base.days());
        if entries.is_empty() {
            return Ok(None);
        }
        let file = self.existing.iter().map(|(_, file)| file);
        let worded = file.flat_map(|file| SECTIONS.map(|section| &file[section])).filter_map(Tree::as_object);
        let stated_point =
            self.stated().and_then(|(_, tree)| tree["amended_by"].as_str()?.rsplit(' ').next()?.parse().ok());
        let point = stated_point.unwrap_or_else(|| worded.map(Map::len).sum::<usize>() + 1);
        draft::over_time(self.key, &entries, self.base.accepted.date, point).map(Some)
    }

    /// Asks for the provision's blanks. Gives its section and its tree, unless it says what the law says.
    fn wording(&mut self) -> Result<Option<(&'static str, Tree)>, Diagnostic> {
        let enacted = self.enacted()?;
        let (section, mut tree) = match (self.stated(), &enacted) {
            (Some(("extend", stated)), Some(enacted)) if let Some(whole) = extended(enacted, stated) => {
                ("replace", whole)
            }
            (Some((section, stated)), _) => (section, stated.clone()),
            (None, Some(enacted)) => ("replace", enacted.clone()),
            (None, None) => {
                let message = format!("`{}` is not in force under {}", self.key, self.base.name);
                return Err(
                    Diagnostic::new(Code::NothingToAmend, message).help("choose a version that has it")
                );
            }
        };
        self.form.provision(&mut tree, &Part::default());
        let until = self.day(
            "/until",
            "Last day of this wording, if it is to end",
            tree["until"].as_str().unwrap_or_default(),
        );
        if let Some(entries) = tree.as_object_mut() {
            match until {
                Some(day) => entries.insert("until".to_owned(), day.to_string().into()),
                None => entries.shift_remove("until"),
            };
        }
        let Some(enacted) = enacted.filter(|_| section == "replace") else {
            return Ok(Some((section, tree)));
        };
        let mut unanswered = Form::new(&[]);
        unanswered.provision(&mut enacted.clone(), &Part::default());
        for blank in &mut self.form.blanks {
            blank.was = unanswered.blanks.iter().find(|own| own.id == blank.id).map(|own| own.value.clone());
        }
        Ok((tree != enacted)
            .then(|| self.extension(&enacted, &tree).map_or(("replace", tree), |part| ("extend", part))))
    }

    /// The change as one under `extend`, if it is only to some fuels. The others then keep their source.
    fn extension(&self, enacted: &Tree, tree: &Tree) -> Option<Tree> {
        let frame = |tree: &Tree| {
            let mut frame = tree.as_object().cloned().unwrap_or_default();
            frame.retain(|key, _| !["by_fuel", "until"].contains(&key.as_str()));
            frame
        };
        let mut changed = tree["by_fuel"].as_object()?.clone();
        if frame(tree) != frame(enacted) || enacted["by_fuel"].as_object()?.keys().ne(changed.keys()) {
            return None;
        }
        changed.retain(|fuels, branch| enacted["by_fuel"][fuels] != *branch);
        // What `extend` takes from the earlier provision must all be stated here.
        let entries = self.base.text.entries(self.key, self.base.days());
        let mut earlier = entries.iter().flat_map(|(_, entry)| entry.wordings());
        let is_stated =
            |key: &str| tree.get(key).is_some() || changed.values().all(|branch| branch.get(key).is_some());
        let inherits =
            earlier.any(|own| EXTENDED.iter().any(|key| own.tree.get(key).is_some() && !is_stated(key)));
        if changed.is_empty() || inherits {
            return None;
        }
        let mut part = tree.as_object()?.clone();
        part.retain(|key, _| SHARED.contains(&key.as_str()) || ["from", "until"].contains(&key.as_str()));
        part.insert("by_fuel".to_owned(), changed.into());
        Some(part.into())
    }

    fn day(&mut self, id: &str, label: &str, text: &str) -> Option<Date> {
        let answer = self.form.ask(id, label, "date", text);
        let read =
            Some(answer).filter(|answer| !answer.is_empty()).map(|answer| dates::read(&answer, None))?;
        let refused = |fault: Diagnostic| fault.help("write it as year-month-day").without_fields().field(id);
        read.map_err(|fault| self.form.problems.push(refused(fault))).ok()
    }

    fn free_name(&self) -> String {
        let names = (1..).map(|number| format!("proposal-{number}"));
        let mut free = names.filter(|name| proposal::file_for(self.law, self.base, name).is_ok());
        free.next().expect("there are only so many versions")
    }

    /// Asks for what the proposal says of itself.
    fn head(&mut self, version: &Version) -> Vec<Setting> {
        let file = self.existing.as_ref().map_or(Tree::Null, |(_, file)| file.clone());
        let title =
            self.form.ask("title", "Title", "words", file["title"].as_str().unwrap_or("Proposed amendment"));
        if title.is_empty() {
            self.form.refuse("title", "a proposal needs a title".to_owned());
        }
        let reason = self.form.ask(
            "summary",
            "Reason, for the memo",
            "words",
            file["summary"].as_str().unwrap_or_default(),
        );
        let mut settings: Vec<Setting> = vec![
            (&["title"], Some(title.into())),
            (&["summary"], (!reason.is_empty()).then(|| reason.into())),
        ];
        // Dates that differ by fuel or by fact are for the text editor.
        if file.is_null() || file["applies"]["accepted"].is_object() {
            let from = self.day("from", "Applies from", &version.accepted.date.to_string());
            if from.is_none() && self.form.problems.is_empty() {
                self.form.refuse("from", "a proposal needs the day from which it would apply".to_owned());
            }
            let checked = from.map(|from| draft::check_first_day(self.base, from));
            self.form.problems.extend(checked.and_then(Result::err).map(|fault| fault.field("from")));
            settings.push((&["applies", "accepted", "from"], from.map(|day| day.to_string().into())));
        }
        settings
    }

    fn edit(
        &self,
        name: &str,
        head: Vec<Setting>,
        wording: Option<(&str, Tree)>,
    ) -> Result<FileEdit, Diagnostics> {
        let mut source = match (&self.existing, &wording) {
            (Some((source, _)), _) => Arc::clone(source),
            (None, Some(_)) => self.new_file(name).map_err(|fault| fault.field("name"))?,
            (None, None) => {
                let fault = Diagnostic::new(Code::NoEffect, "nothing differs from the law yet");
                return Err(fault.help("change a field of the wording").into());
            }
        };
        for (path, value) in head {
            source = splice::set(&source, path, value)?;
        }
        let first_day =
            yaml::read_sound(&source)?["applies"]["accepted"]["from"].as_str().and_then(date::iso);
        for section in SECTIONS {
            let tree =
                wording.as_ref().filter(|(own, _)| *own == section).map(|(_, tree)| since(tree, first_day));
            source = splice::set(&source, &[section, self.key], tree)?;
        }
        let before = self.existing.as_ref().map(|(source, _)| source.text.to_string());
        Ok(FileEdit { file: source.name.clone(), before, after: Some(source.text.to_string()) })
    }

    fn new_file(&self, name: &str) -> Result<Arc<Source>, Diagnostic> {
        let file = proposal::file_for(self.law, self.base, name)?;
        let (name, amends) = (scalar(name, false), scalar(&self.base.name, false));
        let text = format!(
            "{}format: {FORMAT}\nversion: {name}\ntitle: ''\nsummary: ''\namends: {amends}\n{MARK}proposal: true\n\
             standing: unconfirmed\n\napplies:\n  accepted: {{from: '', cite: Article 1}}\n",
            super::schema_line(&file)
        );
        Ok(Source::new(file, text))
    }
}

/// The law's provision with a proposal's branches and keys in place of its own. None if that adds a fuel.
fn extended(enacted: &Tree, stated: &Tree) -> Option<Tree> {
    let mut whole = enacted.clone();
    for (fuels, branch) in stated["by_fuel"].as_object()? {
        *whole.get_mut("by_fuel")?.get_mut(fuels)? = branch.clone();
    }
    // Other words around the branches would then count for the other fuels too.
    let mut around =
        stated.as_object()?.iter().filter(|(key, _)| !["by_fuel", "until"].contains(&key.as_str()));
    if around.any(|(key, value)| enacted[key] != *value) {
        return None;
    }
    if let Some(until) = stated.get("until") {
        whole["until"] = json!(until);
    }
    Some(whole)
}

/// A wording without a first day of its own that the proposal's has passed.
fn since(tree: &Tree, first_day: Option<Date>) -> Tree {
    let mut tree = tree.clone();
    let is_past =
        tree["from"].as_str().and_then(date::iso).zip(first_day).is_some_and(|(own, first)| own < first);
    if let Some(entries) = tree.as_object_mut().filter(|_| is_past) {
        entries.shift_remove("from");
    }
    tree
}
