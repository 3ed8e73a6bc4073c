//! Makes rule files for people to edit: a copy of the shipped rules, a draft amendment, and a proposal from a form.
//!
//! Nothing here overwrites a file, and nothing leaves half of its work behind.

pub mod blanks;
pub mod change;
pub mod draft;
pub mod proposal;
mod splice;

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use crate::amend::FileKind;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::evaluate::trace::Trace;
use crate::read::built_in;
use crate::schema::act::{ActFile, UnitsFile};
use crate::schema::case::{CaseFile, CertificateFile};
use crate::schema::schema_of;
use crate::schema::version::VersionFile;

/// The name and text of each file of `schemas/`.
pub fn schemas() -> Vec<(&'static str, String)> {
    let all = [
        (FileKind::Act.schema(), schema_of::<ActFile>()),
        ("case.schema.json", schema_of::<CaseFile>()),
        ("certificate.schema.json", schema_of::<CertificateFile>()),
        ("trace.schema.json", schema_of::<Trace>()),
        (FileKind::Units.schema(), schema_of::<UnitsFile>()),
        (FileKind::Version.schema(), schema_of::<VersionFile>()),
    ];
    all.into_iter().map(|(name, schema)| (name, format!("{schema:#}\n"))).collect()
}

/// The first line of a rule file, by which an editor finds its schema.
fn schema_line(name: &str) -> String {
    format!(
        "# yaml-language-server: $schema={}schemas/{}\n",
        "../".repeat(name.matches('/').count()),
        FileKind::of(name).schema()
    )
}

fn in_the_way(path: &Path) -> Diagnostic {
    Diagnostic::new(Code::File, format!("{} exists already, and is left as it is", path.display()))
        .help("choose another name, or move it away")
}

fn create(path: &Path, text: &str) -> Result<(), Diagnostic> {
    let failed = |error: std::io::Error| {
        if error.kind() == std::io::ErrorKind::AlreadyExists {
            in_the_way(path)
        } else {
            Diagnostic::io("write", path, &error)
        }
    };
    path.parent().map_or(Ok(()), fs::create_dir_all).map_err(failed)?;
    let mut file = fs::File::create_new(path).map_err(failed)?;
    file.write_all(text.as_bytes()).map_err(failed).inspect_err(|_| _ = fs::remove_file(path))
}

/// Copies the shipped rules and the schemas into a folder.
pub fn init(folder: &Path) -> Result<(), Diagnostic> {
    let rules = built_in::files(None)
        .sources
        .into_iter()
        .map(|source| (folder.join(&source.name), schema_line(&source.name) + &source.text));
    let files: Vec<(PathBuf, String)> = rules
        .chain(schemas().into_iter().map(|(name, text)| (folder.join("schemas").join(name), text)))
        .collect();
    if let Some((path, _)) = files.iter().find(|(path, _)| path.symlink_metadata().is_ok()) {
        return Err(in_the_way(path));
    }
    for (done, (path, text)) in files.iter().enumerate() {
        create(path, text)
            .inspect_err(|_| files[..done].iter().for_each(|(path, _)| _ = fs::remove_file(path)))?;
    }
    Ok(())
}
