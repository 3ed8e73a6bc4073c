//! Reads a table's file of any length into columns, keeping only those that feed an input.

use std::io::Read;

use super::input_names::unknown_input;
use super::reference::Reference;
use super::stored::{self, Wants};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::words::{counted, quoted, series};
use crate::compile::input::{InputSpec, Style, Styles};
use crate::read::numbers::{is_blank, trimmed};
use crate::read::table::{
    self, DateColumn, Inspector, Layout, LongColumn, LongTable, Matching, Packed, Role, Row, Search, Sifter,
    Vocabulary, Wanted,
};

/// Messages call the file by `name`, and its table by `input`.
pub fn read(
    wants: Wants<'_>,
    reference: &Reference,
    (input, name): (&str, &str),
    reader: impl Read + Send,
) -> Result<LongTable, Diagnostic> {
    let specs = wants.specs(name)?;
    let wanted = wanted(&specs, reference, input)?;
    let vocabulary = Vocabulary { wanted: &wanted, units: &specs[0].units };
    let (layout, chunks) = table::open(name, reader, wants.options, vocabulary)?;
    let matching = stored::matching(&layout, wants.options, vocabulary)?;
    let only = filters(reference, &Search::new(&layout, wants.options, vocabulary)?)?;
    let keys: Vec<usize> = only.iter().map(|(column, _)| *column).collect();

    let fed: Vec<(usize, &table::Column)> = matching
        .columns
        .iter()
        .enumerate()
        .filter_map(|(input, column)| Some((input, column.as_ref()?)))
        .collect();
    let (mut lines, mut cells) = (Vec::new(), vec![Packed::default(); fed.len()]);
    // In a column that parts cases, a value has synonyms.
    let parting = |column: usize| {
        fed.iter()
            .filter(|(_, own)| own.index == column)
            .map(|(input, _)| specs[*input])
            .find(|spec| spec.parts_cases)
    };
    let tests: Vec<_> = only.iter().map(|(column, texts)| (*column, *texts, parting(*column))).collect();
    let is_taken = |row: &Row<'_>| {
        tests.iter().all(|(column, texts, spec)| is_among(trimmed(row.cell(*column).text), texts, *spec))
    };
    let sifted = Sifter::new(reference.sha256.is_some()).run(
        &layout,
        chunks,
        &Inspector::new(&layout, &matching, vocabulary, &keys),
        is_taken,
        |row| {
            lines.push(row.line.try_into().unwrap_or(u32::MAX));
            cells.iter_mut().zip(&fed).for_each(|(cells, (_, column))| cells.push(row.cell(column.index)));
            Ok(())
        },
    )?;
    if lines.is_empty() && !only.is_empty() {
        let asked = reference
            .only
            .iter()
            .map(|(header, texts)| format!("{} {}", quoted(header), series(texts.iter().map(quoted), "or")));
        let fault =
            Diagnostic::new(Code::BadInput, format!("{name} has no row with {}", series(asked, "and")));
        return Err(fault.help("write the value under `only` as the file does"));
    }

    let mut columns = Vec::new();
    for (&(input, column), cells) in fed.iter().zip(cells) {
        let (spec, styles, mut drift) = (specs[input], Styles::new(column), sifted.drift);
        let dates = (wanted[input].role == Role::Date)
            .then(|| DateColumn::new(&layout, column.index, wants.date_order));
        let (classes, cells) = cells.distinct(|cell, row| {
            let line = lines[row] as usize;
            let alone = match &dates {
                _ if cell.text.is_empty() => Ok(String::new()),
                Some(dates) => dates.read(cell, None, line, &mut drift).map(|day| day.to_string()),
                None if spec.unit.is_some() => spec.standing_alone(cell.text, styles.of(cell, &sifted.drift)),
                None => Ok(cell.text.to_owned()),
            };
            alone.map_err(|fault| stored::at_cell(fault, &layout, line, column.index))
        })?;
        columns.push(LongColumn { input: spec.name().to_owned(), position: column.index, classes, cells });
    }
    let mut remarks = stored::remarks(&layout, &matching, vocabulary, &sifted.asides);
    remarks.extend(
        (sifted.strays > 0).then(|| {
            format!("Left out, as damaged and of no known group: {}.", counted(sifted.strays, "row"))
        }),
    );
    Ok(LongTable {
        file: name.to_owned(),
        lines,
        columns,
        unused: unused(&layout, &matching, &keys),
        remarks,
    })
}

fn is_among(cell: &str, texts: &[String], spec: Option<&InputSpec>) -> bool {
    let meaning = |text: &str| Some(spec?.read(text, &Style::default()).ok()?.value);
    texts.iter().any(|text| text == cell || (text.is_empty() && is_blank(cell)))
        || meaning(cell).is_some_and(|own| texts.iter().any(|text| meaning(text).as_ref() == Some(&own)))
}

fn wanted(specs: &[&InputSpec], reference: &Reference, table: &str) -> Result<Vec<Wanted>, Diagnostic> {
    let names: Vec<String> = specs.iter().map(|spec| spec.name().to_owned()).collect();
    let mut named = reference.map.keys().chain(reference.unit.keys());
    // A trace's table was read for every version of its batch.
    if let Some(stray) = named.find(|name| !names.contains(name) && reference.sha256.is_none()) {
        return Err(unknown_input(table, stray, &names).without_fields());
    }
    let wanted = |spec: &&InputSpec| Wanted {
        mapped: reference.map.get(spec.name()).cloned(),
        stated_unit: reference.unit.get(spec.name()).cloned(),
        ..spec.wanted()
    };
    Ok(specs.iter().map(wanted).collect())
}

/// Each column under `only`, with the texts that it may have.
fn filters<'r>(
    reference: &'r Reference,
    search: &Search<'_>,
) -> Result<Vec<(usize, &'r [String])>, Diagnostic> {
    let filter = |(header, texts): (&String, &'r Vec<String>)| match search.called(header)?[..] {
        [column] => Ok((column, &texts[..])),
        _ => Err(Diagnostic::new(Code::Ambiguous, format!("several columns are called {}", quoted(header)))
            .help("name one by its number, as in '#3'")),
    };
    reference.only.iter().map(filter).collect()
}

fn unused(layout: &Layout, matching: &Matching, keys: &[usize]) -> Vec<String> {
    let spare = matching.spare(layout).into_iter().filter(|column| !keys.contains(column));
    spare.map(|column| layout.headings[column].label()).filter(|label| !label.is_empty()).collect()
}
