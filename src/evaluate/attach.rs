//! Finds the tables that a case names, or holds as pasted text, and puts them into the case.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde_json::Value as Tree;

use super::case::Case;
use super::reference::{Hashing, Reference};
use super::stored::{self, Wants};
use super::streamed;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::compile::input::InputSpec;
use crate::compile::program::{Program, ROOT, ScopeId};
use crate::read::numbers::{self, is_blank};
use crate::read::table::{self, LongTable, TableOptions};
use crate::schema::provision::InputType;

/// Replaces an input by its rows, if it is a table that is given as a file or as pasted text.
/// A long table is given back instead, and a reference to it takes its place.
pub fn attach(
    program: &Program,
    scope: ScopeId,
    name: &str,
    given: &mut Tree,
    case: &Case,
) -> Result<Option<Arc<LongTable>>, Diagnostic> {
    let spec = program.inputs(scope).into_iter().find(|(_, spec)| spec.name() == name);
    if let Some((_, spec)) = spec.filter(|(_, spec)| spec.kind == InputType::List)
        && let (Some(header), Some(values)) = (given["header"].as_str(), given["values"].as_array())
    {
        *given = listed(spec, header, values)?;
    }
    let Some(rows) = spec.and_then(|(_, spec)| spec.rows) else { return Ok(None) };
    let date_order = case.date_order()?;
    let reference = match (given.as_str(), Reference::of(given)) {
        (Some(text), _) if is_blank(text) => return Ok(None),
        (Some(text), _) if text.trim().contains(['\n', '\r']) => {
            // Pasted text is decoded already, and is no workbook.
            let options = TableOptions {
                sheet: None,
                encoding: Some("utf-8".to_owned()),
                ..case.table_options.clone()
            };
            let wants = Wants { program, rows, options: &options, date_order };
            *given = stored::read(wants, name, text.as_bytes(), |table| table.stored())?;
            return Ok(None);
        }
        (Some(path), _) => Reference::to(path),
        (None, Some(reference)) => reference?,
        (None, None) => {
            let mut cells =
                given.as_array_mut().into_iter().flatten().filter_map(Tree::as_object_mut).flatten();
            return cells
                .try_for_each(|(column, cell)| attach(program, rows, column, cell, case).map(drop))
                .map(|()| None);
        }
    };
    if let Some(table) =
        case.file.long_tables.get(name).filter(|_| scope == ROOT && reference.sha256.is_some())
    {
        return Ok(Some(Arc::clone(table)));
    }
    let reference = reference.under(&case.table_options);
    let (path, options) = (path_of(name, &reference, case)?, reference.options());
    let source = Source { name, path: &path, wants: Wants { program, rows, options: &options, date_order } };
    let (tree, table) = source.read(reference, scope == ROOT)?;
    *given = tree;
    Ok(table.map(Arc::new))
}

/// The values of a column, each bare one with the unit that its header names.
fn listed(spec: &InputSpec, header: &str, values: &[Tree]) -> Result<Tree, Diagnostic> {
    let unit = table::unit_in_header(header, spec.wanted(), &spec.units)?;
    let in_unit = |value: &Tree| match (value.as_str(), &unit) {
        (Some(text), Some(unit)) if numbers::read(text).is_ok_and(|typed| typed.unit.is_empty()) => {
            format!("{text} {}", unit.name).into()
        }
        _ => value.clone(),
    };
    Ok(values.iter().map(in_unit).collect())
}

fn path_of(name: &str, reference: &Reference, case: &Case) -> Result<PathBuf, Diagnostic> {
    let path = case
        .table_files
        .get(name)
        .cloned()
        .or_else(|| Some(case.folder.as_ref()?.join(reference.file.trim())));
    path.ok_or_else(|| {
        Diagnostic::new(Code::BadInput, format!("`{name}` must hold its rows: no file can be read from here"))
            .help("give a header line and a line for each row")
    })
}

pub fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

/// The file of the table input `name`.
struct Source<'s> {
    name: &'s str,
    path: &'s Path,
    wants: Wants<'s>,
}

impl Source<'_> {
    /// What the case is to hold, and the table itself if that is only a reference. A table inside another is never long.
    fn read(
        &self,
        mut reference: Reference,
        may_be_long: bool,
    ) -> Result<(Tree, Option<LongTable>), Diagnostic> {
        let io = |error: std::io::Error| Diagnostic::io("read", self.path, &error);
        let file = File::open(self.path).map_err(io)?;
        // A pipe cannot be read twice.
        let size = file.metadata().ok().filter(|data| data.is_file()).map_or(0, |data| data.len());
        let is_sealed = reference.sha256.is_some();
        let name = if is_sealed { reference.file.clone() } else { file_name(self.path) };
        let whole = |file: File| {
            stored::read(self.wants, &name, file, |table| table.stored()).map(|tree| (tree, None))
        };
        if reference.is_plain() && (!may_be_long || size <= limits::LONG_TABLE as u64) {
            return whole(file);
        }
        let mut reader = Hashing::new(file);
        let table = streamed::read(self.wants, &reference, (self.name, &name), &mut reader);
        let digest = reader.finish().map_err(io)?;
        if reference.sha256.as_ref().is_some_and(|sealed| *sealed != digest) {
            let message = format!(
                "{} is not the file that the case names: its SHA-256 is {digest}",
                file_name(self.path)
            );
            return Err(
                Diagnostic::new(Code::BadInput, message).help("give the file as it was, byte for byte")
            );
        }
        let mut table = table?;
        if !is_sealed && (table.lines.len() <= limits::LONG_TABLE || !may_be_long) {
            let is_short_file = reference.is_plain() && size <= limits::DATA_FILE_BYTES as u64;
            return if is_short_file {
                whole(File::open(self.path).map_err(io)?)
            } else {
                Ok((table.rows(), None))
            };
        }
        if is_sealed {
            (table.unused, table.remarks) = (reference.not_used.clone(), reference.remarks.clone());
        }
        (reference.not_used, reference.remarks) = (table.unused.clone(), table.remarks.clone());
        (reference.file, reference.sha256, reference.row_count) =
            (name, Some(digest), Some(table.lines.len().to_string()));
        Ok((reference.tree(), Some(table)))
    }
}
