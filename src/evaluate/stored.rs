//! Reads a table of any format into the form in which a case holds it.
//!
//! That is `{file, first_row, columns, rows}`, so that a trace stands alone and a fault names its
//! row. Whatever the reader had to work out is written into that form: a column's unit into its
//! header, and the meaning of `1.234` or `01/06/2000` into the cell.

use std::io::Read;

use serde_json::{Value as Tree, json};

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::base::words::{counted, quoted, series};
use crate::compile::input::{InputSpec, Style};
use crate::compile::program::{Program, ScopeId};
use crate::read::dates::DateOrder;
use crate::read::marks::{Convention, Evidence, Mark};
use crate::read::numbers::is_blank;
use crate::read::table::{
    self, CellKind, Columns, DateColumn, Drift, Inspector, Layout, Located, Matching, Puzzle, Remedy, Role,
    TableOptions, Vocabulary, Wanted,
};
use crate::read::text;

/// The rows that a table must give, and how it is to be read.
#[derive(Clone, Copy)]
pub struct Wants<'w> {
    pub program: &'w Program,
    pub rows: ScopeId,
    pub options: &'w TableOptions,
    pub date_order: Option<DateOrder>,
}

impl<'w> Wants<'w> {
    /// The inputs of a row. There is at least one.
    pub fn specs(self, file: &str) -> Result<Vec<&'w InputSpec>, Diagnostic> {
        let specs: Vec<&InputSpec> =
            self.program.inputs(self.rows).into_iter().map(|(_, spec)| spec).collect();
        if specs.is_empty() {
            let message = format!("{file} cannot be used: its table has no columns for this fuel");
            return Err(Diagnostic::new(Code::BadInput, message).help("leave it out"));
        }
        Ok(specs)
    }
}

/// Reads a table, and gives it in this form. Messages call it by `name`.
pub fn read<T>(
    wants: Wants<'_>,
    name: &str,
    reader: impl Read,
    form: fn(&Filled<'_>) -> Result<T, Diagnostic>,
) -> Result<T, Diagnostic> {
    let Wants { options, date_order, .. } = wants;
    let bytes = text::read_bytes(name, reader, limits::DATA_FILE_BYTES)?;
    let specs = wants.specs(name)?;
    let wanted: Vec<Wanted> = specs.iter().map(|spec| spec.wanted()).collect();
    let vocabulary = Vocabulary { wanted: &wanted, units: &specs[0].units };
    let (layout, chunks) = table::open(name, &bytes[..], options, vocabulary)?;
    let matching = matching(&layout, options, vocabulary)?;
    let table = Columns::fill(&layout, chunks, &Inspector::new(&layout, &matching, vocabulary, &[]))?;
    form(&Filled {
        layout: &layout,
        matching: &matching,
        table: &table,
        specs: &specs,
        vocabulary,
        date_order,
    })
}

/// The column of each input. At least one has a column.
pub fn matching(
    layout: &Layout,
    options: &TableOptions,
    vocabulary: Vocabulary<'_>,
) -> Result<Matching, Diagnostic> {
    let name = &layout.name;
    let matching = Matching::new(layout, options, vocabulary)
        .map_err(|mut puzzles| with_remedy(puzzles.remove(0), name))?;
    if matching.columns.iter().all(Option::is_none) {
        let names = series(vocabulary.wanted.iter().map(|wanted| quoted(&wanted.name)), "or");
        return Err(Diagnostic::new(Code::MissingInput, format!("{name} has no column for {names}"))
            .help(format!("give it a header with these names; {}", layout.listing())));
    }
    Ok(matching)
}

/// A cell's fault, with its place.
pub fn at_cell(fault: Diagnostic, layout: &Layout, line: usize, column: usize) -> Diagnostic {
    fault.prefixed(&format!(
        "{}, row {line}, column {} ({})",
        layout.name,
        column + 1,
        layout.headings[column].label()
    ))
}

/// What the user should know of how a table was read. `asides` stand below its last row.
pub fn remarks(
    layout: &Layout,
    matching: &Matching,
    vocabulary: Vocabulary<'_>,
    asides: &[Located],
) -> Vec<String> {
    let mut remarks = matching.remarks(layout, vocabulary);
    remarks.extend(matching.wrong_sizes(layout, vocabulary).into_iter().map(|(sentence, ..)| sentence));
    let above = matching.figures_above(layout, vocabulary);
    remarks.extend(
        (above > 0).then(|| {
            format!("Left out, as standing above the header: {} of figures.", counted(above, "row"))
        }),
    );
    let listed = asides
        .iter()
        .take(limits::FAULTS_OF_A_KIND)
        .map(|(line, fault)| format!("row {line} ({})", fault.message));
    remarks.extend(
        (!asides.is_empty())
            .then(|| format!("Left out, as standing below the table: {}.", series(listed, "and"))),
    );
    remarks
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
pub struct Filled<'a> {
    layout: &'a Layout,
    matching: &'a Matching,
    table: &'a Columns,
    /// In the order of the matching's columns.
    specs: &'a [&'a InputSpec],
    vocabulary: Vocabulary<'a>,
    date_order: Option<DateOrder>,
}

impl Filled<'_> {
    /// The number of the first row, and the cells of each from there on.
    fn rows(&self) -> Result<(usize, Vec<Vec<String>>), Diagnostic> {
        let first_row = self.table.lines.first().copied().unwrap_or(0);
        let mut rows: Vec<Vec<String>> = Vec::new();
        for (row, line) in self.table.lines.iter().enumerate() {
            // Empty rows keep their places, so that a row's number in the file can be counted.
            rows.resize(line - first_row, Vec::new());
            rows.push(self.table.columns.iter().map(|column| column.cell(row).text.to_owned()).collect());
        }
        self.write_dates_plainly(&mut rows, first_row)?;
        Ok((first_row, rows))
    }

    /// Writes each date as year-month-day, since its column may have shown how it is meant.
    fn write_dates_plainly(&self, rows: &mut [Vec<String>], first_row: usize) -> Result<(), Diagnostic> {
        for (_, column) in
            self.matching.used(self.vocabulary.wanted).filter(|(wanted, _)| wanted.role == Role::Date)
        {
            let (dates, mut drift) =
                (DateColumn::new(self.layout, column.index, self.date_order), Drift::default());
            for (cell, line) in self.table.columns[column.index]
                .cells()
                .zip(&self.table.lines)
                .filter(|(cell, _)| !is_blank(cell.text))
            {
                let day = dates
                    .read(cell, None, *line, &mut drift)
                    .map_err(|fault| at_cell(fault, self.layout, *line, column.index))?;
                rows[line - first_row][column.index] = day.to_string();
            }
        }
        Ok(())
    }

    fn headers(&self) -> Vec<String> {
        (0..self.layout.headings.len()).map(|index| self.header(index)).collect()
    }

    /// As text that can be pasted. What the reader has to say stands above the header.
    pub fn text(&self) -> Result<String, Diagnostic> {
        let (first_row, mut rows) = self.rows()?;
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

    pub fn stored(&self) -> Result<Tree, Diagnostic> {
        let (first_row, mut rows) = self.rows()?;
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
            let convention = if self.table.sifted.drift.other_mark.is_some() {
                Convention::OPEN
            } else {
                column.convention
            };
            Some((*spec, column.index, Style { unit: column.unit.clone(), convention, date_order: None }))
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
                    let fault = at_cell(fault, self.layout, *line, index);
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
        remarks(self.layout, self.matching, self.vocabulary, &self.table.sifted.asides)
    }
}
