//! Finds the tables that a case names, or holds as pasted text, and puts their rows into the case.

use std::fs::File;
use std::path::Path;

use serde_json::Value as Tree;

use super::binding::Given;
use super::case::Case;
use super::stored::{self, Wants};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::words::quoted;
use crate::compile::program::{Program, ScopeId};
use crate::read::table::TableOptions;

/// Replaces an input by its rows, if it is a table that is given as a file or as pasted text.
pub fn attach(
    program: &Program,
    scope: ScopeId,
    name: &str,
    given: &mut Tree,
    case: &Case,
) -> Result<(), Diagnostic> {
    let spec = program.inputs(scope).into_iter().find(|(_, spec)| spec.name() == name);
    let Some(rows) = spec.and_then(|(_, spec)| spec.rows) else { return Ok(()) };
    let from_path = |path: &str, options: &TableOptions| {
        let Some(folder) = &case.folder else {
            return Err(Diagnostic::new(
                Code::BadInput,
                format!("`{name}` must hold its rows: no file can be read from here"),
            )
            .help("give a header line and a line for each row"));
        };
        let path = folder.join(path.trim());
        let file = File::open(&path).map_err(|error| Diagnostic::io("read", &path, &error))?;
        stored::read(
            Wants { program, rows, options, date_order: case.date_order()? },
            &file_name(&path),
            file,
            |table| table.stored(),
        )
    };
    *given = match Given::of(given) {
        Some(Given::Text(text)) if text.trim().contains(['\n', '\r']) => {
            // Pasted text is decoded already, and is no workbook.
            let options = TableOptions {
                sheet: None,
                encoding: Some("utf-8".to_owned()),
                ..case.table_options.clone()
            };
            stored::read(
                Wants { program, rows, options: &options, date_order: case.date_order()? },
                name,
                text.as_bytes(),
                |table| table.stored(),
            )?
        }
        Some(Given::Text(path)) => from_path(path, &case.table_options)?,
        Some(Given::Tree(Tree::Object(keys)))
            if !keys.contains_key("rows")
                && let Some(Tree::String(path)) = keys.get("file") =>
        {
            from_path(path, &options_of(keys, &case.table_options)?)?
        }
        _ => {
            let mut cells =
                given.as_array_mut().into_iter().flatten().filter_map(Tree::as_object_mut).flatten();
            return cells.try_for_each(|(column, cell)| attach(program, rows, column, cell, case));
        }
    };
    Ok(())
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

/// The options that a case file gives beside a table's `file`. Those of the whole case go before them.
fn options_of(
    keys: &serde_json::Map<String, Tree>,
    of_case: &TableOptions,
) -> Result<TableOptions, Diagnostic> {
    let mut options = of_case.clone();
    for (key, value) in keys {
        let bad = || Diagnostic::new(Code::BadValue, format!("`{key}` cannot be {}", quoted(value)));
        let text =
            |value: &Tree| value.as_str().map(str::to_owned).ok_or_else(|| bad().help("give a single value"));
        match (key.as_str(), value) {
            ("file", _) => {}
            ("sheet", _) => _ = options.sheet.get_or_insert(text(value)?),
            ("encoding", _) => _ = options.encoding.get_or_insert(text(value)?),
            ("decimal_mark", _) => _ = options.decimal_mark.get_or_insert(text(value)?),
            ("header_row", _) => {
                _ = options
                    .header_row
                    .get_or_insert(text(value)?.parse().map_err(|_| bad().help("give a whole number"))?)
            }
            ("ignore", Tree::Array(headers)) => {
                options.ignore.extend(headers.iter().map(text).collect::<Result<Vec<_>, _>>()?)
            }
            ("ignore", _) => options.ignore.push(text(value)?),
            _ => {
                return Err(Diagnostic::new(
                    Code::UnknownKey,
                    format!("a table's file has no option {}", quoted(key)),
                )
                .help("use `sheet`, `header_row`, `encoding`, `decimal_mark` or `ignore`"));
            }
        }
    }
    Ok(options)
}
