//! The rules being served. A folder is read again for each request, so an edit made anywhere counts
//! at once; it is compiled again only if it differs. While it is broken, the last good rules serve.

use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use acquis::{Error, RuleFolder, Rules};

use super::TIME_LIMIT;

#[derive(Clone)]
pub struct Current {
    /// The last rules that were sound. None if the folder has been broken from the start.
    pub rules: Option<Rules>,
    /// The files as they were last read.
    pub files: RuleFolder,
    /// What is wrong with those.
    pub broken: Option<Error>,
}

impl Current {
    fn of(files: RuleFolder, last_good: Option<Rules>) -> Self {
        let files = files.with_time_limit(TIME_LIMIT);
        match files.rules() {
            Ok(rules) => Self { rules: Some(rules), files, broken: None },
            Err(error) => Self { rules: last_good, files, broken: Some(error) },
        }
    }

    pub fn text_of(&self, file: &str) -> Option<&str> {
        self.files.files().find(|(own, _)| *own == file).map(|(_, text)| text)
    }

    /// The first file that has an error, and that the editor can open.
    pub fn file_to_mend(&self) -> Option<String> {
        let problems = self.broken.as_ref()?.problems().into_iter();
        problems.filter_map(|problem| problem.file).find(|file| self.text_of(file).is_some())
    }
}

pub struct Live {
    folder: Option<PathBuf>,
    current: Mutex<Current>,
    pub built_in: Rules,
}

impl Live {
    pub fn open(folder: Option<PathBuf>) -> Result<Self, Error> {
        let files = folder.as_ref().map_or_else(|| Ok(RuleFolder::built_in()), RuleFolder::open)?;
        Ok(Self {
            folder,
            current: Mutex::new(Current::of(files, None)),
            built_in: Rules::built_in()?.with_time_limit(TIME_LIMIT),
        })
    }

    pub fn is_built_in(&self) -> bool {
        self.folder.is_none()
    }

    pub fn current(&self) -> Current {
        let mut current = self.current.lock().unwrap_or_else(PoisonError::into_inner);
        match self.folder.as_ref().map(RuleFolder::open) {
            Some(Ok(files)) if files != current.files => *current = Current::of(files, current.rules.clone()),
            Some(Err(error)) => return Current { broken: Some(error), ..current.clone() },
            _ => {}
        }
        current.clone()
    }
}
