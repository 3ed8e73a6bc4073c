//! Reads the tables that a case names, or holds as pasted text, into the case.
//!
//! Each becomes `{file, first_row, columns, rows}`, so that a trace stands alone and a fault names
//! its row. Whatever the reader had to work out is written into that form: a column's unit into its
//! header, and the meaning of `1.234` into the cell.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use serde_json::{Value as Tree, json};

use super::binding::Given;
use super::case::Case;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::base::words::{counted, quoted, series};
use crate::compile::input::{InputSpec, Style};
use crate::compile::program::{Program, ScopeId};
use crate::read::marks::{Convention, Evidence, Mark};
use crate::read::table::{
    self, CellKind, Columns, Inspector, Layout, Matching, Puzzle, Remedy, Role, TableOptions, Vocabulary,
    Wanted,
};
use crate::read::text;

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
        read(program, rows, &file_name(&path), file, options)
    };
    *given = match Given::of(given) {
        Some(Given::Text(text)) if text.trim().contains(['\n', '\r']) => {
            // Pasted text is decoded already, and is no workbook.
            let options = TableOptions {
                sheet: None,
                encoding: Some("utf-8".to_owned()),
                ..case.table_options.clone()
            };
            read(program, rows, name, text.as_bytes(), &options)?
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

/// Reads a table whose rows have this scope, in any format, into the form that a case stores.
fn read(
    program: &Program,
    scope: ScopeId,
    name: &str,
    reader: impl Read,
    options: &TableOptions,
) -> Result<Tree, Diagnostic> {
    read_into(program, scope, name, reader, options, |file| file.stored())
}

/// The same, into text that can be pasted. What the reader has to say stands above the header.
pub fn read_as_text(
    program: &Program,
    scope: ScopeId,
    name: &str,
    reader: impl Read,
    options: &TableOptions,
) -> Result<String, Diagnostic> {
    read_into(program, scope, name, reader, options, |file| file.text())
}

fn read_into<T>(
    program: &Program,
    scope: ScopeId,
    name: &str,
    reader: impl Read,
    options: &TableOptions,
    form: fn(&Filled<'_>) -> Result<T, Diagnostic>,
) -> Result<T, Diagnostic> {
    let bytes = text::read_bytes(name, reader, limits::DATA_FILE_BYTES)?;
    let specs: Vec<&InputSpec> = program.inputs(scope).into_iter().map(|(_, spec)| spec).collect();
    let wanted: Vec<Wanted> = specs.iter().map(|spec| spec.wanted()).collect();
    let Some(first) = specs.first() else {
        return Err(Diagnostic::new(
            Code::BadInput,
            format!("{name} cannot be used: its table has no columns for this fuel"),
        )
        .help("leave it out"));
    };
    let vocabulary = Vocabulary { wanted: &wanted, units: &first.units };
    let (layout, chunks) = table::open(name, &bytes[..], options, vocabulary)?;
    let matching = Matching::new(&layout, options, vocabulary)
        .map_err(|mut puzzles| with_remedy(puzzles.remove(0), name))?;
    if matching.columns.iter().all(Option::is_none) {
        let names = series(specs.iter().map(|spec| quoted(spec.name())), "or");
        return Err(Diagnostic::new(Code::MissingInput, format!("{name} has no column for {names}"))
            .help(format!("give it a header with these names; {}", layout.listing())));
    }
    let table = Columns::fill(&layout, chunks, &Inspector::new(&layout, &matching, vocabulary))?;
    form(&Filled { layout: &layout, matching: &matching, table: &table, specs: &specs, vocabulary })
}

fn with_remedy(puzzle: Puzzle, file: &str) -> Diagnostic {
    let fault = puzzle.fault.prefixed(file).without_fields();
    match puzzle.remedy {
        Some(Remedy::Choose { columns, .. }) => fault.help(format!(
            "rename or remove all but one; or leave one out by its number: --ignore '#{}'",
            columns[1] + 1
        )),
        Some(Remedy::StateUnit { input, unit }) => {
            fault.help(format!("give the column one unit, beside its name: `{input} [{unit}]`"))
        }
        None => fault,
    }
}

/// A table that has been read.
struct Filled<'a> {
    layout: &'a Layout,
    matching: &'a Matching,
    table: &'a Columns,
    /// In the order of the matching's columns.
    specs: &'a [&'a InputSpec],
    vocabulary: Vocabulary<'a>,
}

impl Filled<'_> {
    /// The number of the first row, and the cells of each from there on.
    fn rows(&self) -> (usize, Vec<Vec<String>>) {
        let first_row = self.table.lines.first().copied().unwrap_or(0);
        let mut rows: Vec<Vec<String>> = Vec::new();
        for (row, line) in self.table.lines.iter().enumerate() {
            // Empty rows keep their places, so that a row's number in the file can be counted.
            rows.resize(line - first_row, Vec::new());
            rows.push(self.table.columns.iter().map(|column| column.cell(row).text.to_owned()).collect());
        }
        (first_row, rows)
    }

    fn headers(&self) -> Vec<String> {
        (0..self.layout.headings.len()).map(|index| self.header(index)).collect()
    }

    fn text(&self) -> Result<String, Diagnostic> {
        let (first_row, mut rows) = self.rows();
        self.write_numbers_plainly(&mut rows, first_row)?;
        let cell = |text: &String| {
            if text.contains(['\t', '\n', '\r', '"']) {
                format!("\"{}\"", text.replace('"', "\"\""))
            } else {
                text.clone()
            }
        };
        let remarks = self.remarks().into_iter().map(|remark| vec![format!("# {remark}")]);
        let lines = remarks.chain([self.headers()]).chain(rows);
        Ok(lines.map(|cells| cells.iter().map(cell).collect::<Vec<_>>().join("\t") + "\n").collect())
    }

    fn stored(&self) -> Result<Tree, Diagnostic> {
        let (first_row, mut rows) = self.rows();
        if self.needs_plain_numbers() {
            self.write_numbers_plainly(&mut rows, first_row)?;
        }
        let mut stored =
            json!({"file": self.layout.name, "first_row": first_row.to_string(), "columns": self.headers()});
        stored["rows"] = Tree::from(rows);
        let remarks = self.remarks();
        if !remarks.is_empty() {
            stored["remarks"] = Tree::from(remarks);
        }
        Ok(stored)
    }

    /// A column's title, if that alone says which input it feeds and in what unit. Otherwise one that does.
    fn header(&self, index: usize) -> String {
        let (title, units) = (self.layout.headings[index].title.trim(), self.vocabulary.units);
        let fed = self
            .matching
            .columns
            .iter()
            .position(|column| column.as_ref().is_some_and(|column| column.index == index));
        let named = self
            .vocabulary
            .wanted
            .iter()
            .enumerate()
            .find_map(|(at, wanted)| Some((at, wanted.named_by(title, units)?.unit)));
        let Some(input) = fed else {
            return if named.is_some() {
                format!("{title} (left out) #{}", index + 1)
            } else {
                title.to_owned()
            };
        };
        let (spec, unit) = (
            self.specs[input],
            self.matching.columns[input].as_ref().and_then(|column| column.unit.as_ref()),
        );
        let unit_in_title = named
            .filter(|(at, _)| *at == input)
            .and_then(|(_, text)| text.map_or(Ok(None), |text| spec.other_unit(text)).ok());
        match unit {
            _ if unit_in_title
                .is_some_and(|own| own.map(|own| own.name.clone()) == unit.map(|unit| unit.name.clone())) =>
            {
                title.to_owned()
            }
            Some(unit) => format!("{} [{}]", spec.name(), unit.name),
            None => spec.name().to_owned(),
        }
    }

    /// Each column of single numbers: its input, its position, and the style of its cells of text.
    fn numeric_columns(&self) -> impl Iterator<Item = (&InputSpec, usize, Style)> {
        let inputs = self.specs.iter().zip(self.vocabulary.wanted).zip(&self.matching.columns);
        inputs.filter(|((_, wanted), _)| wanted.role == Role::Number).filter_map(|((spec, _), column)| {
            let column = column.as_ref()?;
            let convention =
                if self.table.drift.other_mark.is_some() { Convention::OPEN } else { column.convention };
            Some((*spec, column.index, Style { unit: column.unit.clone(), convention }))
        })
    }

    /// Whether any cell would be read otherwise in a case, which knows less of it than the reader did.
    fn needs_plain_numbers(&self) -> bool {
        let evidence = |index: usize| Evidence::of(self.table.columns[index].cells().map(|cell| cell.text));
        let around = self
            .matching
            .columns
            .iter()
            .flatten()
            .map(|column| evidence(column.index))
            .fold(Evidence::default(), Evidence::and);
        self.numeric_columns().any(|(spec, index, style)| {
            let (in_case, exact) = (
                Convention::in_case(evidence(index), around),
                style.with_convention(Convention::stated(Mark::Point)),
            );
            self.table.columns[index].cells().any(|cell| {
                spec.turns_on_convention(
                    cell.text,
                    if cell.kind == CellKind::Number { &exact } else { &style },
                    in_case,
                )
            })
        })
    }

    fn write_numbers_plainly(&self, rows: &mut [Vec<String>], first_row: usize) -> Result<(), Diagnostic> {
        for (spec, index, style) in self.numeric_columns() {
            let exact = style.with_convention(Convention::stated(Mark::Point));
            for (cell, line) in self.table.columns[index].cells().zip(&self.table.lines) {
                let plain =
                    spec.beyond_doubt(cell.text, if cell.kind == CellKind::Number { &exact } else { &style });
                rows[line - first_row][index] = plain.map_err(|fault| {
                    let place = format!(
                        "{}, row {line}, column {} ({})",
                        self.layout.name,
                        index + 1,
                        self.layout.headings[index].label()
                    );
                    let fault = fault.prefixed(&place);
                    if fault.code == Code::Ambiguous {
                        fault.help("give --decimal-mark point or --decimal-mark comma")
                    } else {
                        fault
                    }
                })?;
            }
        }
        Ok(())
    }

    fn remarks(&self) -> Vec<String> {
        let layout = self.layout;
        let mut remarks = self.matching.remarks(layout, self.vocabulary);
        remarks.extend(
            self.matching.wrong_sizes(layout, self.vocabulary).into_iter().map(|(sentence, ..)| sentence),
        );
        let above = self.matching.figures_above(layout, self.vocabulary);
        remarks.extend((above > 0).then(|| {
            format!("Left out, as standing above the header: {} of figures.", counted(above, "row"))
        }));
        let asides = self
            .table
            .asides
            .iter()
            .take(limits::FAULTS_OF_A_KIND)
            .map(|(line, fault)| format!("row {line} ({})", fault.message));
        remarks.extend(
            (!self.table.asides.is_empty())
                .then(|| format!("Left out, as standing below the table: {}.", series(asides, "and"))),
        );
        remarks
    }
}
