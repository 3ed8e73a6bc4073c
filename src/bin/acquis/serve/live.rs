//! The rules being served. A folder is read again for each request, so an edit made anywhere counts
//! at once; it is compiled again only if it differs. While it is broken, the last good rules serve.

use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use acquis::{RuleFolder, Rules};

use super::TIME_LIMIT;

#[derive(Clone)]
pub struct Current {
    /// The last rules that were sound.
    pub rules: Rules,
    /// The files as they were last read.
    pub files: RuleFolder,
    /// What is wrong with those.
    pub broken: Option<String>,
}

pub struct Live {
    folder: Option<PathBuf>,
    current: Mutex<Current>,
    pub built_in: Rules,
}

impl Live {
    pub fn open(folder: Option<PathBuf>) -> Result<Self, acquis::Error> {
        let files = folder.as_ref().map_or_else(|| Ok(RuleFolder::built_in()), RuleFolder::open)?;
        let current = Current { rules: files.rules()?.with_time_limit(TIME_LIMIT), files, broken: None };
        Ok(Self {
            folder,
            current: Mutex::new(current),
            built_in: Rules::built_in()?.with_time_limit(TIME_LIMIT),
        })
    }

    pub fn is_built_in(&self) -> bool {
        self.folder.is_none()
    }

    pub fn current(&self) -> Current {
        let mut current = self.current.lock().unwrap_or_else(PoisonError::into_inner);
        match self.folder.as_ref().map(RuleFolder::open) {
            Some(Ok(files)) if files != current.files => {
                let rules = files.rules();
                current.broken = rules.as_ref().err().map(ToString::to_string);
                current.rules =
                    rules.map_or_else(|_| current.rules.clone(), |rules| rules.with_time_limit(TIME_LIMIT));
                current.files = files;
            }
            Some(Err(error)) => return Current { broken: Some(error.to_string()), ..current.clone() },
            _ => {}
        }
        current.clone()
    }
}
