//! Finds the rule files of a folder laid out like `regulations/`.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::text;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, Source};
use crate::base::limits;

/// Rule files, named by their paths inside the folder and sorted by them.
#[derive(Clone, Default)]
pub struct RuleFiles {
    pub sources: Vec<Arc<Source>>,
    /// Why some files could not be read.
    pub problems: Diagnostics,
}

pub fn read(folder: &Path) -> Result<RuleFiles, Diagnostic> {
    let mut files = RuleFiles::default();
    for (name, path) in list(folder)? {
        match text::read_file(&path, &name, limits::RULE_FILE_BYTES) {
            Ok(source) => files.sources.push(source),
            Err(problem) => files.problems.push(problem),
        }
    }
    if files.sources.is_empty() && files.problems.is_empty() {
        let message = format!("{} holds no rule files", folder.display());
        return Err(Diagnostic::new(Code::File, message).help("`acquis init DIR` makes a folder of rules"));
    }
    Ok(files)
}

/// The name and path of each YAML file. Hidden files and editors' lock files are passed over.
fn list(folder: &Path) -> Result<Vec<(String, PathBuf)>, Diagnostic> {
    const DEEPEST: usize = 8;
    let mut found = Vec::new();
    let mut pending = vec![(String::new(), folder.to_owned())];
    while let Some((prefix, path)) = pending.pop() {
        let failed = |error: std::io::Error| Diagnostic::io("read the folder", &path, &error);
        for entry in fs::read_dir(&path).map_err(failed)? {
            let entry = entry.map_err(failed)?;
            let name = entry.file_name().to_string_lossy().into_owned();
            let lower = name.to_lowercase();
            if name.starts_with(['.', '~', '#']) {
                continue;
            }
            if entry.path().is_dir() {
                pending.push((format!("{prefix}{name}/"), entry.path()));
            } else if lower.ends_with(".yaml") || lower.ends_with(".yml") {
                found.push((format!("{prefix}{name}"), entry.path()));
            } else if lower.ends_with(".yaml.txt") || lower.ends_with(".yml.txt") {
                let fault = Diagnostic::new(
                    Code::File,
                    format!("{prefix}{name} would be left out, as its name ends in .txt"),
                );
                return Err(fault.help(
                    "take off that ending, which some editors add; or move the file out of the folder",
                ));
            }
        }
        if found.len() > limits::RULE_FILES || prefix.matches('/').count() > DEEPEST {
            let (folder, most) = (folder.display(), limits::RULE_FILES);
            let message =
                format!("{folder} has more than {most} rule files, or folders more than {DEEPEST} deep");
            return Err(Diagnostic::new(Code::Limit, message).help("name the folder that holds `units.yaml`"));
        }
    }
    found.sort();
    Ok(found)
}
