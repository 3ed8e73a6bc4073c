//! A table input's cells, whichever way they were given, and the input that each column feeds.

use indexmap::IndexSet;
use serde_json::Value as Tree;

use super::binding::{Given, Supply};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::words::{quoted, suggest};
use crate::compile::input::{InputSpec, Style};
use crate::compile::program::{NodeId, Program, ScopeId};
use crate::read::marks::{Convention, Evidence};

/// A list of rows with named cells, or what `attach` made of a file.
pub struct Grid<'a> {
    pub file: Option<&'a str>,
    pub headers: Vec<&'a str>,
    /// What was said of its file when that was read.
    pub remarks: Vec<&'a str>,
    /// Each row with the number that its author knows it by.
    pub rows: Vec<(usize, &'a Tree)>,
}

impl<'a> Grid<'a> {
    pub fn of(tree: &'a Tree) -> Option<Self> {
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
        let cells = tree["rows"].as_array()?;
        // The rows of a group may stand anywhere in their file.
        let lines: Vec<usize> = match tree["lines"].as_array() {
            Some(lines) if lines.len() != cells.len() => return None,
            Some(lines) => lines.iter().map(|line| line.as_str()?.parse().ok()).collect::<Option<_>>()?,
            None => (first as usize..).take(cells.len()).collect(),
        };
        let rows = lines
            .into_iter()
            .zip(cells)
            .filter(|(_, row)| row.as_array().is_none_or(|cells| !cells.is_empty()));
        let headers = tree["columns"].as_array()?.iter().map(Tree::as_str).collect::<Option<_>>()?;
        let remarks = tree["remarks"].as_array().into_iter().flatten().filter_map(Tree::as_str).collect();
        Some(Self { file: Some(tree["file"].as_str()?), headers, remarks, rows: rows.collect() })
    }

    pub fn cell(&self, row: &'a Tree, column: usize) -> Option<Given<'a>> {
        Given::of(if self.file.is_some() { row.get(column) } else { row.get(self.headers[column]) }?)
    }

    fn evidence(&self, column: usize) -> Evidence {
        Evidence::of(self.rows.iter().filter_map(|(_, row)| {
            if let Given::Text(text) = self.cell(row, column)? { Some(text) } else { None }
        }))
    }

    /// The columns that feed the inputs of a table's rows, and the headers of the others.
    pub fn columns(
        &self,
        program: &Program,
        table: &InputSpec,
        scope: ScopeId,
        supply: Supply<'_>,
    ) -> Result<(Vec<Column>, Vec<&'a str>), Diagnostic> {
        let specs = program.inputs(scope);
        let (mut columns, mut unused) = (Vec::<Column>::new(), Vec::new());
        for (index, header) in self.headers.iter().copied().enumerate() {
            let named = specs
                .iter()
                .find_map(|(id, spec)| Some((*id, spec, spec.wanted().named_by(header, &spec.units)?.unit)));
            let Some((input, spec, unit)) = named else {
                // A file may have columns of its own, but in a case a stray name is a slip.
                if self.file.is_none() && !program.scopes[scope].other_fuels.iter().any(|name| name == header)
                {
                    let problem = Diagnostic::new(
                        Code::UnknownInput,
                        format!("`{}` has no column {}", table.name(), quoted(header)),
                    );
                    return Err(problem.help(suggest(header, specs.iter().map(|(_, spec)| spec.name()))));
                }
                unused.extend((!header.is_empty()).then_some(header));
                continue;
            };
            if columns.iter().any(|column| column.input == input) {
                let problem = Diagnostic::new(
                    Code::DuplicateKey,
                    format!("`{}` has two columns for `{}`", table.name(), spec.name()),
                );
                return Err(problem.help("remove or rename one"));
            }
            let unit = unit
                .map(|unit| spec.other_unit(unit))
                .transpose()
                .map_err(|fault| fault.prefixed(self.file.unwrap_or(table.name())))?;
            columns.push(Column {
                input,
                index,
                style: Style { unit: unit.flatten(), ..supply.style.clone() },
            });
        }
        self.settle_marks(&mut columns, supply.evidence);
        Ok((columns, unused))
    }

    /// A file's numbers go by each other alone; rows that are written out go by the whole case too.
    fn settle_marks(&self, columns: &mut [Column], of_case: Evidence) {
        let by_column: Vec<Evidence> = columns.iter().map(|column| self.evidence(column.index)).collect();
        let around = if self.file.is_some() {
            by_column.iter().fold(Evidence::default(), |all, one| all.and(*one))
        } else {
            of_case
        };
        for (column, own) in columns.iter_mut().zip(by_column) {
            column.style.convention = Convention::in_case(own, around);
        }
    }
}

/// An input of a row, with its column and the way that it is written.
pub struct Column {
    pub input: NodeId,
    pub index: usize,
    pub style: Style,
}
