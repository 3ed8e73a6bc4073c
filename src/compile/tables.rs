//! Compiles the act's own tables, and checks that bands leave no gap and do not overlap.

use super::bodies::{constant, figure, unit_named};
use super::program::{Body, Row, RowKey};
use super::resolve::{Compiler, SettingId};
use super::types::{Kind, Type};
use crate::base::band::Band;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, Place};
use crate::base::value::Value;
use crate::base::words::{counted, quoted, suggest};
use crate::schema::Text;
use crate::schema::provision::Table;

pub fn band(text: &str, place: &Place) -> Result<Band, Diagnostic> {
    let problem = match Band::parse(text) {
        Some(band) if !band.is_empty() => return Ok(band),
        Some(_) => Diagnostic::new(Code::BandOrder, format!("no value fits `{text}`"))
            .help("put the lower bound first"),
        None if Band::parse(&text.replace(',', ".")).is_some() => {
            Diagnostic::new(Code::DecimalComma, format!("`{text}` has a comma"))
                .help("write decimals with a point, and no mark between thousands")
        }
        None => Diagnostic::new(Code::BadValue, format!("{} is not a band", quoted(text)))
            .help("write it as `x > 0`, `x <= 5` or `480 < x <= 540`"),
    };
    Err(problem.at(place.clone()))
}

impl Compiler<'_> {
    pub fn table(&mut self, spec: &Table, setting: SettingId, place: &Place) -> Option<(Body, Type)> {
        let (by, operand) = self.formula_operand(&spec.by, setting, &place.child("by"))?;
        let by_choice = operand.ty.is(&Kind::Choice(Vec::new())) && spec.bands.is_empty();
        self.accept(operand.expect(&if by_choice {
            operand.ty.as_list(false)
        } else {
            Kind::Number.into()
        }))?;
        if spec.rows.is_empty() == spec.bands.is_empty() {
            let problem = Diagnostic::new(Code::MissingKey, "a table needs either `rows` or `bands`");
            return self.fail(problem.help("`rows` are by key, and `bands` by interval").at(place.key()));
        }
        let before = self.problems.len();
        let mut members = Vec::new();
        for (name, unit) in &spec.columns {
            let unit = self.accept(unit_named(self.units, unit, &place.child("columns").child(name)));
            members.push((name.clone(), Type::number(unit)));
        }
        let lines = place.child(if spec.bands.is_empty() { "rows" } else { "bands" });
        let rows = spec.lines().filter_map(|(label, cells)| {
            self.accept(row(spec, label, cells, &operand.ty, place, &lines.child(label)))
        });
        let rows: Vec<Row> = rows.collect();
        if rows.len() == spec.lines().count() {
            self.problems.extend(order_faults(&rows, &lines));
        }
        self.problems.extend(stray_errata(spec, place));
        (self.problems.len() == before).then(|| (Body::Table { by, rows }, Kind::Record(members).into()))
    }
}

fn row(
    spec: &Table,
    label: &str,
    cells: &[Text],
    key: &Type,
    table: &Place,
    place: &Place,
) -> Result<Row, Diagnostic> {
    let key = match &key.kind {
        _ if !spec.bands.is_empty() => RowKey::Within(band(label, &place.key())?),
        Kind::Choice(choices) => RowKey::Is(Value::Choice(
            choices.iter().find(|choice| ***choice == *label).cloned().ok_or_else(|| {
                Diagnostic::new(Code::UnknownName, format!("`{}` is never `{label}`", spec.by))
                    .help(suggest(label, choices))
                    .at(place.key())
            })?,
        )),
        _ => RowKey::Is(Value::Number(constant(label, &place.key())?)),
    };
    if cells.len() != spec.columns.len() {
        let message = format!(
            "this row has {}, and the table {}",
            counted(cells.len(), "cell"),
            counted(spec.columns.len(), "column")
        );
        return Err(Diagnostic::new(Code::BadValue, message)
            .help("give one number for each column, with decimal points")
            .at(place.clone()));
    }
    let cells = cells.iter().zip(spec.columns.keys()).enumerate().map(|(index, (cell, column))| {
        let mut errata = spec.errata.iter().enumerate();
        let erratum = errata.find(|(_, erratum)| {
            erratum.row.as_deref() == Some(label) && erratum.column.as_deref() == Some(column)
        });
        figure(
            cell,
            &place.child(index),
            erratum.map(|(index, erratum)| (erratum, table.child("errata").child(index))),
        )
    });
    Ok(Row { label: label.to_owned(), key, cells: cells.collect::<Result<_, _>>()? })
}

fn order_faults(rows: &[Row], place: &Place) -> Diagnostics {
    let mut faults = Vec::new();
    for (index, row) in rows.iter().enumerate().skip(1) {
        let before = &rows[index - 1];
        let fault = match (&before.key, &row.key) {
            (RowKey::Within(earlier), RowKey::Within(band)) => {
                let (earlier_label, label) = (&before.label, &row.label);
                if let Some(shared) = earlier.overlap(band) {
                    Diagnostic::new(
                        Code::BandOverlap,
                        format!("`{earlier_label}` and `{label}` both take {shared}"),
                    )
                    .help("give the shared values to one band: `<=` on one side, `<` on the other")
                } else if let Some(gap) = earlier.gap_to(band) {
                    Diagnostic::new(Code::BandGap, format!("no band takes {gap}"))
                        .help(format!("begin this band where `{earlier_label}` ends"))
                } else if earlier.high.as_ref().map(|high| &high.value)
                    != band.low.as_ref().map(|low| &low.value)
                    || band.low.is_none()
                {
                    Diagnostic::new(Code::BandOrder, format!("`{label}` lies below `{earlier_label}`"))
                        .help("put the bands in rising order")
                } else {
                    continue;
                }
            }
            (_, RowKey::Is(key))
                if rows[..index]
                    .iter()
                    .any(|other| matches!(&other.key, RowKey::Is(same) if same == key)) =>
            {
                Diagnostic::new(Code::DuplicateKey, format!("there is a row for {key} already"))
                    .help("remove one")
            }
            _ => continue,
        };
        faults.push(fault.at(place.child(&row.label).key()));
    }
    faults
}

fn stray_errata(spec: &Table, place: &Place) -> Diagnostics {
    let is_stray = |row: Option<&str>, column: Option<&str>| {
        !spec.lines().any(|(label, _)| Some(label.as_str()) == row)
            || column.is_none_or(|column| !spec.columns.contains_key(column))
    };
    let strays = spec
        .errata
        .iter()
        .enumerate()
        .filter(|(_, erratum)| is_stray(erratum.row.as_deref(), erratum.column.as_deref()));
    let fault = |index: usize| {
        Diagnostic::new(Code::UnknownName, "this erratum names no cell of the table")
            .help("give its `row` and `column` exactly as the table writes them")
            .at(place.child("errata").child(index))
    };
    strays.map(|(index, _)| fault(index)).collect()
}
