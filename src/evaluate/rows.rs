//! Table inputs: reads their CSV files into the case, and binds their rows.
//!
//! In a case a table is a list of rows, each with named cells. One that came from a file becomes
//! `{file, first_row, columns, rows}`, so that a trace stands alone and a fault names its row.

use std::path::Path;

use indexmap::{IndexMap, IndexSet};
use serde_json::{Value as Tree, json};

use super::binding::{Given, Supply, check_count, wrong_shape};
use super::machine::{FrameId, Machine};
use super::trace::{Member, Origin, Shown};
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, Source};
use crate::base::limits;
use crate::base::value::Value;
use crate::base::words::{quoted, series, suggest};
use crate::compile::input::{InputSpec, Style};
use crate::compile::program::{Expr, NodeId, Program, ScopeId};
use crate::read::numbers::{Convention, Evidence};
use crate::read::{layout, table, text};

/// Replaces each table that is given as a path, or as pasted text, by its rows.
pub fn attach(
    program: &Program,
    scope: ScopeId,
    name: &str,
    given: &mut Tree,
    folder: Option<&Path>,
) -> Result<(), Diagnostic> {
    let spec = program.inputs(scope).into_iter().find(|(_, spec)| spec.name() == name);
    let Some(rows) = spec.and_then(|(_, spec)| spec.rows) else { return Ok(()) };
    match (Given::of(given), folder) {
        (Some(Given::Text(text)), _) if text.trim().contains('\n') => {
            *given = parse(program, rows, &Source::new(name, text.replace("\r\n", "\n")))?
        }
        (Some(Given::Text(path)), Some(folder)) => {
            let path = folder.join(path.trim());
            let file = path.file_name().unwrap_or_default().to_string_lossy();
            *given = parse(program, rows, &*text::read_file(&path, &file, limits::DATA_FILE_BYTES)?)?;
        }
        (Some(Given::Text(_)), None) => {
            return Err(Diagnostic::new(
                Code::BadInput,
                format!("`{name}` must hold its rows: no file can be read from here"),
            )
            .help("give a header line and a line for each row"));
        }
        _ => {
            let cells = given.as_array_mut().into_iter().flatten().filter_map(Tree::as_object_mut).flatten();
            cells.into_iter().try_for_each(|(column, cell)| attach(program, rows, column, cell, folder))?;
        }
    }
    Ok(())
}

fn parse(program: &Program, scope: ScopeId, source: &Source) -> Result<Tree, Diagnostic> {
    let columns = program.inputs(scope);
    let is_unit = |text: &str| columns.first().is_some_and(|(_, spec)| spec.units.knows(text));
    let (mut rows, lines) = table::read(source)?;
    if rows.is_empty() {
        return Err(Diagnostic::new(Code::BadInput, format!("{} is empty", source.name))
            .help("it needs a header line, and a line for each row"));
    }
    let at = layout::header_row(&rows, |cell| {
        columns.iter().any(|(_, spec)| layout::header_matches(cell, &spec.headers, is_unit).is_some())
    });
    let mut header = std::mem::take(&mut rows[at]);
    let start = at
        + 1
        + usize::from(rows.get(at + 1).is_some_and(|next| layout::absorb_units(&mut header, next, is_unit)));
    let first_row = lines.get(start).copied().unwrap_or(0);
    let mut body = Vec::new();
    for (row, line) in rows.into_iter().zip(lines).skip(start) {
        if row.iter().skip(header.len()).any(|cell| !cell.is_empty()) {
            let message = format!("{}, row {line}, has more cells than the header", source.name);
            return Err(Diagnostic::new(Code::BadInput, message)
                .help("a decimal comma in a comma-separated file needs quotes around its number"));
        }
        // Empty rows keep their places, so that a row's number in the file can be counted.
        body.resize((line - first_row).max(body.len()), json!([]));
        body.push(Tree::from(row));
    }
    let mut table = json!({"file": source.name, "first_row": first_row.to_string(), "columns": header});
    table["rows"] = Tree::Array(body);
    Ok(table)
}

/// A table input's cells, whichever way they were given.
struct Grid<'a> {
    file: Option<&'a str>,
    headers: Vec<&'a str>,
    /// Each row with the number that its author knows it by.
    rows: Vec<(usize, &'a Tree)>,
}

impl<'a> Grid<'a> {
    fn of(tree: &'a Tree) -> Option<Self> {
        if let Some(rows) = tree.as_array() {
            let keys: Option<Vec<_>> =
                rows.iter().map(|row| Some(row.as_object()?.keys().map(String::as_str))).collect();
            let headers: IndexSet<&str> = keys?.into_iter().flatten().collect();
            return Some(Self {
                file: None,
                headers: headers.into_iter().collect(),
                rows: (1..).zip(rows).collect(),
            });
        }
        let first: u32 = tree["first_row"].as_str().map_or(Some(1), |first| first.parse().ok())?;
        let rows = (first as usize..)
            .zip(tree["rows"].as_array()?)
            .filter(|(_, row)| row.as_array().is_none_or(|cells| !cells.is_empty()));
        let headers = tree["columns"].as_array()?.iter().map(Tree::as_str).collect::<Option<_>>()?;
        Some(Self { file: Some(tree["file"].as_str()?), headers, rows: rows.collect() })
    }

    fn cell(&self, row: &'a Tree, column: usize) -> Option<Given<'a>> {
        Given::of(if self.file.is_some() { row.get(column) } else { row.get(self.headers[column]) }?)
    }

    fn evidence(&self, column: usize) -> Evidence {
        Evidence::of(self.rows.iter().filter_map(|(_, row)| {
            if let Given::Text(text) = self.cell(row, column)? { Some(text) } else { None }
        }))
    }
}

/// Each input of a row that the table has, with its column and the way that it is written.
type Columns = Vec<(NodeId, usize, Style)>;

impl<'p> Machine<'p> {
    pub fn take_table(
        &mut self,
        id: NodeId,
        spec: &'p InputSpec,
        supply: Supply<'_>,
        frame: FrameId,
    ) -> Result<Value, Diagnostics> {
        /// Every row's steps are shown up to this many rows; beyond, those of the first.
        const ROWS_SHOWN: usize = 4;
        const FAULTS_SHOWN: usize = 10;
        let mark = |fault: Diagnostic| vec![fault.field(spec.name())];
        let grid = if let Given::Tree(tree) = supply.given { Grid::of(tree) } else { None };
        let (grid, scope) = grid.zip(spec.rows).ok_or_else(|| mark(wrong_shape(spec, "a table")))?;
        let columns = self.match_columns(spec, scope, &grid, supply.evidence).map_err(mark)?;
        check_count(spec, grid.rows.len(), "row").map_err(mark)?;
        let (first, count, mut problems) = (self.frames.len(), grid.rows.len(), Vec::new());
        for number in 1..=count {
            self.open(scope, frame, (id, number), number == 1 || count <= ROWS_SHOWN);
        }
        for (index, (number, row)) in grid.rows.iter().enumerate() {
            self.circumstances.check_time()?;
            let cell = |input: NodeId| {
                let (_, column, style) = columns.iter().find(|(id, ..)| *id == input)?;
                Some(Supply { given: grid.cell(row, *column)?, style, evidence: supply.evidence })
            };
            for fault in self.bind(first + index, cell).err().unwrap_or_default() {
                let column = columns.iter().find(|(id, ..)| {
                    fault.fields.first().is_some_and(|field| field == self.program.nodes[*id].name())
                });
                match (grid.file, column) {
                    (Some(file), None) if fault.code == Code::MissingInput => {
                        let message = format!(
                            "{file} has no column for {}",
                            series(fault.fields.iter().map(quoted), "and")
                        );
                        let help =
                            format!("its columns are {}", series(grid.headers.iter().map(quoted), "and"));
                        return Err(mark(Diagnostic::new(Code::MissingInput, message).help(help)));
                    }
                    (Some(file), Some((_, column, _))) => {
                        let place = format!(
                            "{file}, row {number}, column {} ({})",
                            column + 1,
                            grid.headers[*column]
                        );
                        problems.push(fault.prefixed(&place).within_field(spec.name()));
                    }
                    _ => problems.push(
                        fault
                            .prefixed(&format!("`{}`, row {number}", spec.name()))
                            .within_field(&format!("{}/{index}", spec.name())),
                    ),
                }
            }
            if problems.len() >= FAULTS_SHOWN {
                break;
            }
        }
        let value = Value::Frames { first, count };
        problems
            .is_empty()
            .then(|| self.note_table(id, frame, &grid, &columns, &value))
            .map(|()| value)
            .ok_or(problems)
    }

    fn match_columns(
        &mut self,
        table: &'p InputSpec,
        scope: ScopeId,
        grid: &Grid<'_>,
        around: Evidence,
    ) -> Result<Columns, Diagnostic> {
        let program = self.program;
        let specs = program.inputs(scope);
        let (mut found, mut unused) = (Vec::<(NodeId, usize, _)>::new(), Vec::new());
        for (column, header) in grid.headers.iter().enumerate() {
            let matches = |spec: &InputSpec| {
                layout::header_matches(header, &spec.headers, |text| spec.units.knows(text))
            };
            match specs.iter().find_map(|(id, spec)| Some((*id, spec, matches(spec)?))) {
                Some((id, spec, _)) if found.iter().any(|(other, ..)| *other == id) => {
                    return Err(Diagnostic::new(
                        Code::DuplicateKey,
                        format!("`{}` has two columns for `{}`", table.name(), spec.name()),
                    )
                    .help("remove or rename one"));
                }
                Some((id, spec, unit)) => {
                    let unit = unit
                        .map(|unit| spec.other_unit(unit))
                        .transpose()
                        .map_err(|fault| fault.prefixed(grid.file.unwrap_or(table.name())))?;
                    found.push((id, column, unit.flatten()));
                }
                None if grid.file.is_some()
                    || program.scopes[scope].other_fuels.iter().any(|name| name == header) =>
                {
                    unused.extend(Some(quoted(header)).filter(|_| !header.is_empty()))
                }
                None => {
                    let problem = Diagnostic::new(
                        Code::UnknownInput,
                        format!("`{}` has no column {}", table.name(), quoted(header)),
                    );
                    return Err(problem.help(suggest(header, specs.iter().map(|(_, spec)| spec.name()))));
                }
            }
        }
        if !unused.is_empty() {
            self.raise("unused_input", table.name(), || {
                format!("`{}` makes no use of {}", table.name(), series(unused, "and"))
            });
        }
        let evidence: Vec<Evidence> = found.iter().map(|(_, column, _)| grid.evidence(*column)).collect();
        let file = if grid.file.is_some() {
            evidence.iter().fold(Evidence::default(), |all, one| all.and(*one))
        } else {
            around
        };
        Ok(found
            .into_iter()
            .zip(evidence)
            .map(|((id, at, unit), column)| (id, at, Style::new(unit, Convention { column, file })))
            .collect())
    }

    fn note_table(&mut self, id: NodeId, frame: FrameId, grid: &Grid<'_>, columns: &Columns, value: &Value) {
        let (Some(_), &Value::Frames { first, count }) = (&self.record, value) else { return };
        let mut shown = IndexMap::new();
        for (column, ..) in columns {
            let cells: Vec<Option<Value>> =
                (first..first + count).map(|row| self.peek(&Expr::Node(*column), row)).collect();
            if cells.iter().any(Option::is_some) {
                self.reach(*column, None);
                let node = &self.program.nodes[*column];
                let cells = Value::List(
                    cells.into_iter().map(|cell| cell.unwrap_or_else(|| Value::Choice("".into()))).collect(),
                );
                shown.insert(
                    node.name().to_owned(),
                    Member { value: Shown::of(&cells, None), unit: node.ty.unit_label().map(str::to_owned) },
                );
            }
        }
        let origin = if columns.iter().any(|(.., style)| style.unit.is_some()) {
            Origin::Converted
        } else {
            Origin::Given
        };
        self.note_input(id, frame, origin, grid.file.as_ref().map(std::slice::from_ref), value);
        if let Some((_, input)) =
            self.record.as_mut().and_then(|record| record.inputs.last_mut()).filter(|(noted, _)| *noted == id)
        {
            input.columns = shown;
        }
    }
}
