//! Binds the rows of a table input: a list of rows with named cells, or what `attach` made of a file.

use indexmap::{IndexMap, IndexSet};
use serde_json::Value as Tree;

use super::binding::{Given, Supply, check_count};
use super::machine::{FrameId, Machine};
use super::trace::{Member, Origin, Shown};
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::value::Value;
use crate::base::words::{quoted, series, suggest};
use crate::compile::input::{InputSpec, Style};
use crate::compile::program::{Expr, NodeId, ScopeId};
use crate::read::marks::{Convention, Evidence};

/// A table input's cells, whichever way they were given.
struct Grid<'a> {
    file: Option<&'a str>,
    headers: Vec<&'a str>,
    /// What was said of its file when that was read.
    remarks: Vec<&'a str>,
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
                remarks: Vec::new(),
                rows: (1..).zip(rows).collect(),
            });
        }
        let first: u32 = tree["first_row"].as_str().map_or(Some(1), |first| first.parse().ok())?;
        let rows = (first as usize..)
            .zip(tree["rows"].as_array()?)
            .filter(|(_, row)| row.as_array().is_none_or(|cells| !cells.is_empty()));
        let headers = tree["columns"].as_array()?.iter().map(Tree::as_str).collect::<Option<_>>()?;
        let remarks = tree["remarks"].as_array().into_iter().flatten().filter_map(Tree::as_str).collect();
        Some(Self { file: Some(tree["file"].as_str()?), headers, remarks, rows: rows.collect() })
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
        let (grid, scope) = grid.zip(spec.rows).ok_or_else(|| mark(spec.wrong_shape("a table")))?;
        let columns = self.match_columns(spec, scope, &grid, supply.evidence).map_err(mark)?;
        check_count(spec, grid.rows.len(), "row").map_err(mark)?;
        if let (Some(file), [_, ..]) = (grid.file, &grid.remarks[..]) {
            // The same table may stand in each row of another, with a file of its own each time.
            self.raise_again(
                "table_reading",
                spec.name(),
                format!("{file}: {}", grid.remarks.join(" ").trim_end_matches('.')),
            );
        }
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
            let matches =
                |spec: &InputSpec| spec.wanted().named_by(header, &spec.units).map(|naming| naming.unit);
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
            .map(|((id, at, unit), column)| {
                (id, at, Style { unit, convention: Convention::in_case(column, file) })
            })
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
