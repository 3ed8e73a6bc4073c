//! Writes rows as CSV or JSON Lines. For a workbook, each row is a JSON array of typed cells.

use super::TableFormat;
use super::plan::Plan;
use super::worker::Answer;
use crate::base::diagnostic::Diagnostic;
use crate::base::number::Number;
use crate::base::value::Value;
use crate::base::words::folded;
use crate::evaluate::trace::Shown;
use crate::read::numbers::{self, trimmed};
use crate::read::stream::{Row, Syntax};

pub struct Encoder<'p> {
    plan: &'p Plan<'p>,
    format: TableFormat,
    separator: u8,
    decimal_comma: bool,
    /// Whether a row's own text can be copied to the output.
    copies: bool,
    /// Whether every version's name and unit can be written as it is.
    has_plain_labels: bool,
    /// Every column's name, and how many of them are the input's own.
    names: Vec<String>,
    own: usize,
    column: usize,
    out: String,
}

/// Whether a spreadsheet would run this text. A negative number and a lone dash are safe.
#[inline(always)]
fn is_formula(text: &str) -> bool {
    text.as_bytes().first().is_some_and(|first| !first.is_ascii_alphanumeric()) && begins_as_formula(text)
}

fn begins_as_formula(text: &str) -> bool {
    let is_number = || numbers::read(text).is_ok_and(|typed| typed.unit.is_empty());
    text.starts_with(['\t', '\r'])
        || (trimmed(text).starts_with(['=', '+', '-', '@']) && trimmed(text) != "-" && !is_number())
}

/// Whether a text can stand in CSV with no quotes and no guard.
#[inline(always)]
fn is_plain(text: &str, separator: u8) -> bool {
    let needs_quotes =
        |found: bool, byte: u8| found | (byte == separator) | matches!(byte, b'"' | b'\n' | b'\r');
    !is_formula(text) && !text.bytes().fold(false, needs_quotes)
}

fn labels<'p>(plan: &'p Plan<'_>) -> impl Iterator<Item = &'p str> {
    plan.sides.iter().flat_map(|side| {
        let results = side.lanes.iter().flatten().flatten().flat_map(|lane| &lane.program.results);
        let units = results.filter_map(|result| result.ty.unit_label());
        side.act.versions.iter().map(|version| version.name.as_str()).chain(units)
    })
}

/// The names of the added columns, in order.
fn added(plan: &Plan<'_>) -> Vec<String> {
    let each = |name: &str| -> Vec<String> {
        plan.sides
            .iter()
            .map(
                |side| {
                    if plan.sides.len() > 1 { format!("{name} [{}]", side.label) } else { name.to_owned() }
                },
            )
            .collect()
    };
    let mut names = each("version");
    for result in &plan.results {
        names.extend(
            each(&result.name)
                .into_iter()
                .chain((plan.sides.len() > 1).then(|| format!("{} change", result.name))),
        );
    }
    let with_units: Vec<_> = plan.results.iter().filter(|result| result.has_units).collect();
    names.extend(with_units.iter().map(|result| {
        if with_units.len() > 1 { format!("unit of {}", result.name) } else { "unit".to_owned() }
    }));
    names.into_iter().chain(["notices", "error"].map(str::to_owned)).collect()
}

impl<'p> Encoder<'p> {
    pub fn new(plan: &'p Plan<'p>) -> Self {
        let (format, syntax) = (plan.job.batch.format, plan.layout.syntax);
        let separator = match (format, syntax) {
            (TableFormat::Tsv, _) => b'\t',
            (TableFormat::Csv, Syntax::Delimited(separator)) => separator,
            _ => b',',
        };
        let is_text = matches!(format, TableFormat::Csv | TableFormat::Tsv);
        let mut names = plan.layout.header.clone();
        if format == TableFormat::JsonLines {
            // An object's keys must differ.
            for at in 0..names.len() {
                if names[at].trim().is_empty() || names[..at].contains(&names[at]) {
                    names[at] = format!("{} #{}", names[at], at + 1).trim().to_owned();
                }
            }
        }
        for mut name in added(plan) {
            while names.iter().any(|taken| folded(taken) == folded(&name)) {
                name += "_result";
            }
            names.push(name);
        }
        let copies = if is_text {
            syntax == Syntax::Delimited(separator)
        } else {
            format == TableFormat::JsonLines && syntax == Syntax::JsonLines
        };
        let decimal_comma = plan.decimal_comma && is_text && matches!(syntax, Syntax::Delimited(_));
        Self {
            plan,
            format,
            separator,
            decimal_comma,
            copies,
            has_plain_labels: is_text && labels(plan).all(|label| is_plain(label, separator)),
            names,
            own: plan.layout.header.len(),
            column: 0,
            out: String::new(),
        }
    }

    pub fn header(mut self) -> String {
        if self.format != TableFormat::JsonLines {
            self.names.clone().iter().for_each(|name| self.text_cell(name));
            self.end();
        }
        self.out
    }

    pub fn clear(&mut self) {
        self.out.clear();
    }

    pub fn text(&self) -> &str {
        &self.out
    }

    #[inline]
    fn is_text(&self) -> bool {
        matches!(self.format, TableFormat::Csv | TableFormat::Tsv)
    }

    #[inline]
    pub fn row(&mut self, row: &Row<'_>, answers: &[Answer<'_>], codes: &[&str], faults: &[Diagnostic]) {
        let plan = self.plan;
        self.own_cells(row);
        for (side, answer) in plan.sides.iter().zip(answers) {
            self.label_cell(answer.version.map_or("", |at| &side.act.versions[at].name));
        }
        for index in 0..plan.results.len() {
            answers
                .iter()
                .for_each(|answer| self.value(answer.result(index).map(|(value, ty)| (value, ty.places))));
            if let [old, new] = answers {
                let change =
                    old.result(index).zip(new.result(index)).and_then(|((old, a), (new, b))| {
                        match (old.number(), new.number()) {
                            (Some(old), Some(new)) => Some((
                                Value::Number(new.sub(old).ok()?),
                                a.places.zip(b.places).map(|(a, b)| a.max(b)),
                            )),
                            _ => Some((
                                Value::Choice(if old == new { "same" } else { "changed" }.into()),
                                None,
                            )),
                        }
                    });
                self.value(change.as_ref().map(|(value, places)| (value, *places)));
            }
        }
        for (index, _) in plan.results.iter().enumerate().filter(|(_, result)| result.has_units) {
            self.label_cell(
                answers
                    .iter()
                    .rev()
                    .find_map(|answer| answer.result(index)?.1.unit_label())
                    .unwrap_or_default(),
            );
        }
        match codes {
            [] => self.text_cell(""),
            [code] => self.text_cell(code),
            _ => self.text_cell(&codes.join(" ")),
        }
        match faults {
            [] => self.text_cell(""),
            _ => self
                .text_cell(&faults.iter().map(|fault| fault.message.as_str()).collect::<Vec<_>>().join("; ")),
        }
        self.end();
    }

    #[inline]
    fn own_cells(&mut self, row: &Row<'_>) {
        match row.verbatim.filter(|_| self.copies && row.cells.len() == self.own) {
            Some(line) if self.is_text() && !row.cells.iter().any(|cell| is_formula(cell)) => {
                self.out.push_str(line)
            }
            Some(object) if !self.is_text() => self.out.push_str(object.strip_suffix('}').unwrap_or(object)),
            _ => return (0..self.own).for_each(|at| self.own_cell(row.cells.get(at).unwrap_or(&""))),
        }
        self.column = self.own;
    }

    /// In a workbook a plain number becomes a number, unless that would lose a zero or a digit.
    fn own_cell(&mut self, text: &str) {
        const FLOAT_DIGITS: usize = 16;
        if self.format != TableFormat::Xlsx {
            return self.text_cell(text);
        }
        let from_text = matches!(self.plan.layout.syntax, Syntax::Delimited(_));
        let (unsigned, mark) = (
            text.strip_prefix('-').unwrap_or(text),
            if self.plan.decimal_comma && from_text { ',' } else { '.' },
        );
        let plain = unsigned.replacen(mark, ".", 1);
        let is_plain = (mark == '.' || !unsigned.contains('.'))
            && plain.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.')
            && plain.parse::<f64>().is_ok();
        let keeps_digits = (plain.len() < FLOAT_DIGITS
            || plain.parse::<f64>().is_ok_and(|number| plain.contains('.') && number.to_string() == plain))
            && (!plain.starts_with('0') || plain.starts_with("0.") || plain == "0");
        if is_plain && keeps_digits {
            self.next();
            self.out.push_str(&format!("[\"{}{plain}\"]", &text[..text.len() - unsigned.len()]));
        } else {
            self.text_cell(text);
        }
    }

    /// Begins the next cell.
    #[inline(always)]
    fn next(&mut self) {
        if !self.is_text() {
            self.next_in_json();
        } else if self.column > 0 {
            self.out.push(self.separator.into());
        }
        self.column += 1;
    }

    fn next_in_json(&mut self) {
        match (self.format, self.column) {
            (TableFormat::JsonLines, 0) => self.out.push('{'),
            (TableFormat::Xlsx, 0) => self.out.push('['),
            _ => self.out.push(','),
        }
        if self.format == TableFormat::JsonLines {
            self.out.push_str(&serde_json::Value::from(self.names[self.column].as_str()).to_string());
            self.out.push(':');
        }
    }

    #[inline]
    fn end(&mut self) {
        match self.format {
            TableFormat::JsonLines => self.out.push('}'),
            TableFormat::Xlsx => self.out.push(']'),
            _ => {}
        }
        self.out.push('\n');
        self.column = 0;
    }

    /// A version's name or a unit, which need not be looked at again in each row.
    #[inline(always)]
    fn label_cell(&mut self, text: &str) {
        if !self.has_plain_labels {
            return self.text_cell(text);
        }
        self.next();
        self.out.push_str(text);
    }

    #[inline(always)]
    fn text_cell(&mut self, text: &str) {
        self.next();
        if !self.is_text() || !is_plain(text, self.separator) {
            self.escaped(text);
        } else if !text.is_empty() {
            self.out.push_str(text);
        }
    }

    fn escaped(&mut self, text: &str) {
        let escaped = match self.is_text() {
            true => format!("\"{}{}\"", if is_formula(text) { "'" } else { "" }, text.replace('"', "\"\"")),
            false if text.is_empty() => "null".to_owned(),
            false => serde_json::Value::from(text).to_string(),
        };
        self.out.push_str(&escaped);
    }

    #[inline]
    fn value(&mut self, value: Option<(&Value, Option<u32>)>) {
        match value {
            None => self.text_cell(""),
            Some((Value::Number(number), places)) => self.number(number, places),
            Some((value, places))
                if self.is_text()
                    || (self.format == TableFormat::Xlsx && matches!(value, Value::List(_))) =>
            {
                self.text_cell(&Shown::whole(value, places).to_string())
            }
            Some((value, places)) => {
                self.next();
                self.out.push_str(&serde_json::json!(Shown::whole(value, places)).to_string());
            }
        }
    }

    #[inline]
    fn number(&mut self, number: &Number, places: Option<u32>) {
        self.next();
        if let (Some(places), true, false) = (places, self.is_text(), self.decimal_comma) {
            return number.write_fixed(places, &mut self.out);
        }
        let (open, close) = match self.format {
            TableFormat::Xlsx => ("[\"", "\"]"),
            TableFormat::JsonLines => ("\"", "\""),
            _ if self.decimal_comma && self.separator == b',' => ("\"", "\""),
            _ => ("", ""),
        };
        self.out.push_str(open);
        let start = self.out.len();
        match places {
            Some(places) => number.write_fixed(places, &mut self.out),
            None => self.out.push_str(&number.to_string()),
        }
        if let Some(point) = self.decimal_comma.then(|| self.out[start..].find('.')).flatten() {
            self.out.replace_range(start + point..=start + point, ",");
        }
        self.out.push_str(close);
    }
}
