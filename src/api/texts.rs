//! The rules beside the texts of their acts, which users bring.

use std::io::Read;
use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use serde_json::json;

use super::error::Error;
use super::report::Report;
use super::rules::Rules;
use crate::amend::wording::Wording;
use crate::analyse::proofread::{Status, proofread};
use crate::base::diagnostic::Diagnostic;
use crate::base::limits;
use crate::present::document::{Document, Tone};
use crate::present::reports;
use crate::read::text;

impl Rules {
    /// Looks for each figure that a version worded in the plain text of its act, which messages call by
    /// `name`. It passes if each is found in the clause that is cited for it.
    pub fn proofread(&self, version: &str, name: &str, text: impl Read) -> Result<Report, Error> {
        let read = proofread(&self.book().law, version, &*text::read(name, text, limits::DATA_FILE_BYTES)?)?;
        let passes = read.figures.iter().all(|figure| figure.status == Status::InClause);
        Ok(self.report(reports::proofread::document(&read), &read).passing(passes))
    }

    /// The clauses that a provision cites, with its figures marked. `texts` is a folder of plain texts,
    /// each named by its act's CELEX number, such as `31999L0100.txt`.
    pub fn clause_of(&self, version: &str, provision: &str, texts: &Path) -> Result<Report, Error> {
        let law = &self.book().law;
        let version = law.version(version)?;
        let key = reports::show::key_named(law, version, provision)?;
        let mut by_act: IndexMap<&str, Vec<&Wording>> = IndexMap::new();
        for wording in version.text.wordings(version.days()).into_iter().filter(|own| own.key == *key) {
            by_act.entry(&wording.version).or_default().push(wording);
        }
        let (mut page, mut clauses) =
            (Document::new("The text of the law", "from your own copy"), Vec::new());
        for (act, wordings) in by_act {
            let Some(celex) = law.publication(act).and_then(|publication| publication.celex.as_deref())
            else {
                page.say(Tone::Muted.of(format!("{act} has no CELEX number, so no text is looked for.")));
                continue;
            };
            match text_of(celex, texts)? {
                Some((name, path)) => {
                    let text = text::read_file(&path, &name, limits::DATA_FILE_BYTES)?;
                    clauses.push(reports::proofread::clause(&mut page, &wordings, &text));
                }
                None => {
                    page.say(Tone::Muted.of(format!("The folder of texts has no {celex}.txt, for {act}.")))
                }
            }
        }
        Ok(self.report(page, &json!({"format": limits::FORMAT, "clauses": clauses})))
    }
}

/// The first file whose name is this number, then perhaps a language, and the ending of a plain text.
fn text_of(celex: &str, folder: &Path) -> Result<Option<(String, PathBuf)>, Diagnostic> {
    let unreadable = |error| Diagnostic::io("read the folder", folder, &error);
    let mut fitting = Vec::new();
    for entry in std::fs::read_dir(folder).map_err(unreadable)? {
        let entry = entry.map_err(unreadable)?;
        let name = entry.file_name().to_string_lossy().into_owned();
        let is_plain = |rest: &str| {
            rest.starts_with(['.', '_', '-']) && (rest.ends_with(".txt") || rest.ends_with(".md"))
        };
        if name
            .to_lowercase()
            .strip_prefix(&celex.to_lowercase())
            .is_some_and(|rest| rest.is_empty() || is_plain(rest))
        {
            fitting.push((name, entry.path()));
        }
    }
    Ok(fitting.into_iter().min())
}
