//! Writes each row with its results. The columns are the same in every format; each format has its own cells.

mod csv;
mod held;
mod json;
#[cfg(feature = "spreadsheets")]
pub mod sheet;

pub use self::held::END;
use super::destination::ColumnKind;
use super::plan::Plan;
use super::{TableFormat, impact};
use crate::base::diagnostic::Diagnostic;
use crate::base::number::Number;
use crate::base::value::Value;
use crate::base::words::folded;
use crate::evaluate::evaluator::Evaluator;
use crate::read::table::{Chunk, Row, Syntax};

/// One format's way to write cells. Each call adds to the row that is being written.
trait Cells {
    fn header(&mut self, names: &[String], out: &mut String);

    /// Begins a row with so many of the input's own cells.
    fn own(&mut self, row: &Row<'_>, count: usize, out: &mut String);

    fn text(&mut self, text: &str, out: &mut String);

    /// A version's name, a unit or the code of a notice.
    #[inline(always)]
    fn label(&mut self, text: &str, out: &mut String) {
        self.text(text, out);
    }

    fn number(&mut self, number: &Number, places: Option<u32>, out: &mut String);

    /// A value that is no number.
    fn other(&mut self, value: &Value, places: Option<u32>, out: &mut String);

    fn end(&mut self, out: &mut String);

    #[inline(always)]
    fn value(&mut self, value: Option<(&Value, Option<u32>)>, out: &mut String) {
        match value {
            None => self.text("", out),
            Some((Value::Number(number), places)) => self.number(number, places, out),
            Some((value, places)) => self.other(value, places, out),
        }
    }
}

#[inline(always)]
fn write_digits(number: &Number, places: Option<u32>, out: &mut String) {
    match places {
        Some(places) => number.write_fixed(places, out),
        None => number.write_in_full(out),
    }
}

enum Writer {
    Csv(csv::Csv),
    Json(json::JsonLines),
    Held(held::Fields),
    #[cfg(feature = "spreadsheets")]
    Sheet(sheet::SheetXml),
}

pub struct Encoder<'p> {
    plan: &'p Plan<'p>,
    /// Those of the input's columns that each row begins with.
    titles: &'p [String],
    writer: Writer,
    out: String,
}

impl<'p> Encoder<'p> {
    pub fn new(plan: &'p Plan<'p>, titles: &'p [String]) -> Self {
        let writer = match plan.job.batch.format {
            _ if matches!(plan.layout.syntax, Syntax::Held { .. }) => Writer::Held(held::Fields),
            TableFormat::Csv | TableFormat::Tsv => Writer::Csv(csv::Csv::new(plan)),
            TableFormat::JsonLines => Writer::Json(json::JsonLines::new(plan.layout, &names(plan, titles))),
            #[cfg(feature = "spreadsheets")]
            TableFormat::Xlsx => Writer::Sheet(sheet::SheetXml::new(plan)),
            #[cfg(not(feature = "spreadsheets"))]
            TableFormat::Xlsx => unreachable!("this build refuses xlsx before it reads the table"),
        };
        Self { plan, titles, writer, out: String::new() }
    }

    pub fn header(mut self) -> String {
        let names = names(self.plan, self.titles);
        match &mut self.writer {
            Writer::Csv(cells) => cells.header(&names, &mut self.out),
            Writer::Json(cells) => cells.header(&names, &mut self.out),
            Writer::Held(cells) => cells.header(&names, &mut self.out),
            #[cfg(feature = "spreadsheets")]
            Writer::Sheet(cells) => cells.header(&names, &mut self.out),
        }
        self.out
    }

    /// Makes ready for the rows of this chunk.
    pub fn begin(&mut self, chunk: &Chunk) {
        self.out.clear();
        if let Writer::Csv(csv) = &mut self.writer {
            csv.begin(chunk);
        }
    }

    pub fn take_text(&mut self) -> String {
        std::mem::take(&mut self.out)
    }

    pub fn reuse(&mut self, text: String) {
        self.out = text;
    }

    #[inline(always)]
    pub fn row(&mut self, row: &Row<'_>, answers: &[Evaluator<'_>], codes: &[&str], faults: &[Diagnostic]) {
        let line = Line { plan: self.plan, row, width: self.titles.len(), answers, codes, faults };
        match &mut self.writer {
            Writer::Csv(cells) => line.write(cells, &mut self.out),
            Writer::Json(cells) => line.write_apart(cells, &mut self.out),
            Writer::Held(cells) => line.write_apart(cells, &mut self.out),
            #[cfg(feature = "spreadsheets")]
            Writer::Sheet(cells) => line.write_apart(cells, &mut self.out),
        }
    }
}

fn names(plan: &Plan<'_>, titles: &[String]) -> Vec<String> {
    titles.iter().cloned().chain(added_columns(plan, titles).into_iter().map(|(name, _)| name)).collect()
}

/// Those that follow the input's own, to whose names they give way.
pub fn added_columns(plan: &Plan<'_>, titles: &[String]) -> Vec<(String, ColumnKind)> {
    let (mut taken, mut columns): (Vec<String>, _) =
        (titles.iter().map(|title| folded(title)).collect(), Vec::new());
    let mut add = |mut name: String, kind: ColumnKind| {
        while taken.contains(&folded(&name)) {
            name += "_result";
        }
        taken.push(folded(&name));
        columns.push((name, kind));
    };
    let has_two_sides = plan.sides.len() > 1;
    let by_side = |name: &str| -> Vec<String> {
        plan.sides
            .iter()
            .map(|side| if has_two_sides { format!("{name} [{}]", side.label) } else { name.to_owned() })
            .collect()
    };
    by_side("version").into_iter().for_each(|name| add(name, ColumnKind::Text));
    for result in &plan.results {
        let change = if result.is_number { ColumnKind::Number } else { ColumnKind::Text };
        let kind = if result.is_boolean { ColumnKind::Boolean } else { change };
        by_side(&result.name).into_iter().for_each(|name| add(name, kind));
        if has_two_sides {
            add(format!("{} change", result.name), change);
        }
    }
    let units = match &plan.results.iter().filter(|result| result.has_units).collect::<Vec<_>>()[..] {
        [_] => vec!["unit".to_owned()],
        several => several.iter().map(|result| format!("unit of {}", result.name)).collect(),
    };
    units
        .into_iter()
        .chain(["notices", "error"].map(str::to_owned))
        .for_each(|name| add(name, ColumnKind::Text));
    columns
}

/// A row, and what became of it.
struct Line<'a, 'p> {
    plan: &'a Plan<'a>,
    row: &'a Row<'a>,
    width: usize,
    answers: &'a [Evaluator<'p>],
    codes: &'a [&'a str],
    faults: &'a [Diagnostic],
}

impl Line<'_, '_> {
    /// The same as `write`, but kept out of the loop over rows, which is tuned for CSV.
    #[inline(never)]
    fn write_apart(&self, cells: &mut impl Cells, out: &mut String) {
        self.write(cells, out);
    }

    /// In the order of `names`.
    #[inline(always)]
    fn write(&self, cells: &mut impl Cells, out: &mut String) {
        let Self { plan, answers, .. } = *self;
        cells.own(self.row, self.width, out);
        for (side, answer) in plan.sides.iter().zip(answers) {
            cells.label(answer.version.map_or("", |at| &side.prepared.line.versions[at].name), out);
        }
        for index in 0..plan.results.len() {
            let (last, others) = answers.split_last().expect("a batch has a side");
            let own = last.result(index).map(|(value, ty)| (value, ty.places));
            let Some(old) = others.first() else {
                cells.value(own, out);
                continue;
            };
            let earlier = impact::earlier(old, last, index);
            let earlier = earlier.as_ref().map(|(value, places)| (&**value, *places));
            cells.value(earlier, out);
            cells.value(own, out);
            let change = earlier.zip(own).and_then(|(earlier, own)| change(earlier, own));
            cells.value(change.as_ref().map(|(value, places)| (value, *places)), out);
        }
        for (index, result) in plan.results.iter().enumerate() {
            if result.has_units {
                let (last, first) = (&answers[answers.len() - 1], &answers[0]);
                cells.label(last.unit(index).or_else(|| first.unit(index)).unwrap_or(""), out);
            }
        }
        match self.codes {
            [] => cells.text("", out),
            [code] => cells.label(code, out),
            codes => cells.text(&codes.join(" "), out),
        }
        match self.faults {
            [] => cells.text("", out),
            faults => cells
                .text(&faults.iter().map(|fault| fault.message.as_str()).collect::<Vec<_>>().join("; "), out),
        }
        cells.end(out);
    }
}

/// How one result differs between the sides, and the places to show that with.
fn change(
    (before, old_places): (&Value, Option<u32>),
    (after, new_places): (&Value, Option<u32>),
) -> Option<(Value, Option<u32>)> {
    let (Some(earlier), Some(later)) = (before.number(), after.number()) else {
        return Some((Value::Choice(if before == after { "same" } else { "changed" }.into()), None));
    };
    let places = old_places.zip(new_places).map(|(old, new)| old.max(new));
    Some((Value::Number(later.sub(earlier).ok()?), places))
}
