//! The upkeep of proposals: what each is, and the edits that rename, adopt or delete one.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use serde::Serialize;

use super::splice;
use crate::amend::{Law, Version};
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, Source};
use crate::base::words::{quoted, series, suggest};
use crate::compile::Rulebook;

/// The comment above `proposal: true`.
pub const MARK: &str =
    "# It is not law: only `--under` and `--against` apply it. Take out this line to adopt it.\n";

/// A proposal in a folder of rules.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Proposal {
    /// Its name as a version.
    pub name: String,
    /// Its title.
    pub title: String,
    /// The version that it amends.
    pub amends: Option<String>,
    /// The law that amends that version already. Then it can be compared, and not adopted.
    pub overtaken_by: Option<String>,
    /// The first day on which it would apply.
    pub from: String,
    /// Its files, with the one that names it first.
    pub files: Vec<String>,
    /// The provisions that it words.
    pub provisions: Vec<String>,
}

/// What is to become of one rule file. Nothing is written yet.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FileEdit {
    /// Its path inside the folder of rules.
    pub file: String,
    /// Its text now, if it exists.
    pub before: Option<String>,
    /// Its new text, unless it is to go.
    pub after: Option<String>,
}

impl FileEdit {
    fn of(source: &Source, after: Option<&Source>) -> Self {
        Self {
            file: source.name.clone(),
            before: Some(source.text.to_string()),
            after: after.map(|own| own.text.to_string()),
        }
    }
}

fn named<'l>(law: &'l Law, name: &str) -> Result<&'l Version, Diagnostic> {
    law.proposals().find(|own| *own.name == *name).map(Arc::as_ref).ok_or_else(|| {
        Diagnostic::new(Code::UnknownVersion, format!("there is no proposal {}", quoted(name)))
            .help(suggest(name, law.proposals().map(|own| &own.name)))
    })
}

/// The files that have this name under a key at their top.
fn files_with<'l>(law: &'l Law, key: &str, name: &str) -> Vec<&'l Arc<Source>> {
    law.version_files().filter(|(_, tree)| tree[key] == name).map(|(source, _)| source).collect()
}

pub fn describe(law: &Law, name: &str) -> Result<Proposal, Diagnostic> {
    let version = named(law, name)?;
    let files = [&version.place.source].into_iter().chain(files_with(law, "version", name));
    let files: IndexSet<String> = files.map(|source| source.name.clone()).collect();
    let provisions: IndexSet<String> = version.own_wordings().map(|own| own.key.to_string()).collect();
    Ok(Proposal {
        name: name.to_owned(),
        title: version.publication.title.clone(),
        amends: version.earlier.as_ref().map(|earlier| earlier.name.to_string()),
        overtaken_by: law.rival_of(version).map(|rival| rival.name.to_string()),
        from: version.accepted.date.to_string(),
        files: files.into_iter().collect(),
        provisions: provisions.into_iter().collect(),
    })
}

/// The path of a new version's file, in the folder of the act that it amends.
pub fn file_for(law: &Law, amended: &Version, name: &str) -> Result<String, Diagnostic> {
    const LONGEST: usize = 100;
    let parts: Vec<&str> =
        name.split(|c: char| !c.is_alphanumeric()).filter(|part| !part.is_empty()).collect();
    let (slug, folder) = (parts.join("-"), amended.act.folder.trim_end_matches('/'));
    let file = if folder.is_empty() { format!("{slug}.yaml") } else { format!("{folder}/{slug}.yaml") };
    let why = if law.version(name).is_ok() || law.act(name).is_ok() {
        "that name is taken".to_owned()
    } else if slug.is_empty() || name.len() > LONGEST {
        format!("a name needs a letter or a digit, and at most {LONGEST} characters")
    } else if slug == "act" || law.version_files().any(|(source, _)| source.name.eq_ignore_ascii_case(&file))
    {
        format!("{file} exists already")
    } else {
        return Ok(file);
    };
    Err(Diagnostic::new(
        Code::AlreadyExists,
        format!("a new version cannot be named {}: {why}", quoted(name)),
    )
    .help("choose another name"))
}

/// Its file takes the new name too, and the proposals that amend it follow.
pub fn rename(law: &Law, name: &str, new: &str) -> Result<Vec<FileEdit>, Diagnostics> {
    let version = named(law, name)?;
    let file = file_for(law, version, new)?;
    let mut edits = IndexMap::new();
    for key in ["version", "amends"] {
        for source in files_with(law, key, name) {
            let renamed = splice::set(source, &[key], Some(new.into()))?;
            edits.insert(source.name.clone(), FileEdit::of(source, Some(&renamed)));
        }
    }
    let head = &version.place.source.name;
    let is_beside = head.matches('/').count() == file.matches('/').count();
    let moved = edits.get_mut(head).filter(|_| is_beside).map(|old| FileEdit {
        file,
        before: None,
        after: old.after.take(),
    });
    Ok(moved.into_iter().chain(edits.into_values()).collect())
}

pub fn adopt(book: &Rulebook, name: &str) -> Result<Vec<FileEdit>, Diagnostics> {
    let version = named(&book.law, name)?;
    if let Some(amended) = version.amended() {
        super::draft::check_is_newest(&book.law, amended)
            .map_err(|fault| fault.prefixed(&format!("{name} cannot be adopted")))?;
    }
    book.adopting(name)?;
    let source = &version.place.source;
    let unmarked = Source::new(&source.name, source.text.replace(MARK, ""));
    Ok(vec![FileEdit::of(source, Some(&*splice::set(&unmarked, &["proposal"], None)?))])
}

pub fn delete(law: &Law, name: &str) -> Result<Vec<FileEdit>, Diagnostic> {
    named(law, name)?;
    let resting: Vec<_> =
        law.proposals().filter(|own| own.amended().is_some_and(|base| *base.name == *name)).collect();
    if !resting.is_empty() {
        let message = format!("{name} is amended by {}", series(resting.iter().map(|own| &own.name), "and"));
        return Err(Diagnostic::new(Code::Usage, message).help("delete that first"));
    }
    Ok(files_with(law, "version", name).into_iter().map(|source| FileEdit::of(source, None)).collect())
}
