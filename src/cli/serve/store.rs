//! Writes rule files, and keeps each text that it replaces or deletes.
//!
//! The earlier texts lie in a hidden folder beside the rules, which loading passes over: one folder
//! for each rule file, with one file for each time that it was changed.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use acquis::{FileEdit, RuleFolder};
use axum::http::StatusCode;
use serde::Serialize;

use super::stamp;
use crate::cli::output;

const HISTORY: &str = ".history-of-rules";
const TIME: &str = "%Y-%m-%d %H.%M.%S%.6f";

pub struct Store {
    pub folder: PathBuf,
    turn: Mutex<()>,
}

pub struct Edit<'e> {
    pub file: &'e str,
    /// The stamp of the text that the user saw. None if there was no file.
    pub base: Option<String>,
    /// None deletes the file.
    pub text: Option<&'e str>,
}

impl<'e> From<&'e FileEdit> for Edit<'e> {
    fn from(edit: &'e FileEdit) -> Self {
        Self { file: &edit.file, base: edit.before.as_deref().map(stamp), text: edit.after.as_deref() }
    }
}

pub struct Refusal {
    pub status: StatusCode,
    pub words: String,
}

impl Refusal {
    fn new(status: StatusCode, why: impl std::fmt::Display) -> Self {
        Self { status, words: format!("Not saved: {why}") }
    }

    fn failed(error: impl std::fmt::Display) -> Self {
        Self::new(StatusCode::INTERNAL_SERVER_ERROR, error)
    }

    pub fn conflict(file: &str) -> Self {
        Self::new(
            StatusCode::CONFLICT,
            format!("{file} was changed on disk meanwhile. Copy what you typed, and open it again."),
        )
    }

    pub fn outside() -> Self {
        Self::new(StatusCode::FORBIDDEN, "this is not a rule file inside the folder of rules.")
    }
}

/// A text that a file had until some time, in UTC.
#[derive(Serialize)]
pub struct Earlier {
    pub file: String,
    pub id: String,
    pub until: String,
    #[serde(skip)]
    path: PathBuf,
}

impl Earlier {
    pub fn text(&self) -> std::io::Result<String> {
        fs::read_to_string(&self.path)
    }
}

impl Store {
    pub fn new(folder: PathBuf) -> Self {
        Self { folder, turn: Mutex::default() }
    }

    /// Makes all the edits, or none.
    pub fn apply(&self, edits: &[Edit<'_>]) -> Result<(), Refusal> {
        let _turn = self.turn.lock().unwrap_or_else(PoisonError::into_inner);
        let files = RuleFolder::open(&self.folder).map_err(Refusal::failed)?;
        let mut steps = Vec::new();
        for edit in edits {
            let now = files.files().find(|(name, _)| *name == edit.file).map(|(_, text)| text);
            let path = self.inside(edit.file).ok_or_else(Refusal::outside)?;
            if now.map(stamp) != edit.base || (now.is_none() && path.symlink_metadata().is_ok()) {
                return Err(Refusal::conflict(edit.file));
            }
            if now != edit.text {
                steps.push((edit, path, now));
            }
        }
        for (edit, _, now) in &steps {
            now.map_or(Ok(()), |text| self.keep(edit.file, text))?;
        }
        for (done, (edit, path, _)) in steps.iter().enumerate() {
            // If going back fails too, the history still has the earlier texts.
            write(path, edit.text)
                .inspect_err(|_| steps[..done].iter().for_each(|(_, path, was)| _ = write(path, *was)))?;
        }
        Ok(())
    }

    /// A file's path, if it really lies inside the folder.
    fn inside(&self, file: &str) -> Option<PathBuf> {
        let path = self.folder.join(file);
        let real = fs::canonicalize(&path)
            .ok()
            .or_else(|| Some(fs::canonicalize(path.parent()?).ok()?.join(path.file_name()?)))?;
        real.starts_with(fs::canonicalize(&self.folder).ok()?).then_some(path)
    }

    fn keep(&self, file: &str, text: &str) -> Result<(), Refusal> {
        let folder = self.folder.join(HISTORY).join(file);
        let unkept = |error: &dyn std::fmt::Display| {
            Refusal::failed(format!("the earlier text cannot be kept: {error}"))
        };
        fs::create_dir_all(&folder).map_err(|error| unkept(&error))?;
        let name = format!("{}.txt", jiff::Timestamp::now().strftime(TIME));
        output::write_text(&folder.join(name), text).map_err(|error| unkept(&error))
    }

    /// From the newest.
    pub fn history(&self) -> std::io::Result<Vec<Earlier>> {
        let (mut all, mut pending) = (Vec::new(), vec![(String::new(), self.folder.join(HISTORY))]);
        while let Some((file, folder)) = pending.pop() {
            let entries = match fs::read_dir(folder) {
                Err(error) if error.kind() == ErrorKind::NotFound => continue,
                entries => entries?,
            };
            for entry in entries {
                let entry = entry?;
                let (name, kind) = (entry.file_name().to_string_lossy().into_owned(), entry.file_type()?);
                if kind.is_dir() {
                    pending
                        .push((if file.is_empty() { name } else { format!("{file}/{name}") }, entry.path()));
                } else if let Some((id, time)) = time_in(&name).filter(|_| kind.is_file()) {
                    let until = time.strftime("%Y-%m-%d %H:%M:%S").to_string();
                    all.push(Earlier { file: file.clone(), id: id.to_owned(), until, path: entry.path() });
                }
            }
        }
        all.sort_by(|one, other| other.id.cmp(&one.id));
        Ok(all)
    }
}

fn time_in(name: &str) -> Option<(&str, jiff::civil::DateTime)> {
    let id = name.strip_suffix(".txt")?;
    Some((id, jiff::civil::DateTime::strptime(TIME, id).ok()?))
}

/// In UTF-8, with the line ends that the file had.
fn write(path: &Path, text: Option<&str>) -> Result<(), Refusal> {
    let Some(text) = text else { return fs::remove_file(path).map_err(Refusal::failed) };
    let has_returns = fs::read(path).is_ok_and(|bytes| bytes.contains(&b'\r'));
    let text = if has_returns { text.replace('\n', "\r\n") } else { text.to_owned() };
    output::write_text(path, &text).map_err(Refusal::failed)
}
