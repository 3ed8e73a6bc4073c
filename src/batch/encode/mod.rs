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
use crate::read::table::{Chunk, Row};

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

/// The CSV on both sides of a row's results, which is the same for all answers of one shape.
#[derive(Default)]
struct Surround {
    before: String,
    after: String,
}

pub struct Encoder<'p> {
    plan: &'p Plan<'p>,
    /// Those of the input's columns that each row begins with.
    titles: &'p [String],
    writer: Writer,
    /// By shape.
    surrounds: Vec<Option<Surround>>,
    out: String,
}

impl<'p> Encoder<'p> {
    pub fn new(plan: &'p Plan<'p>, titles: &'p [String]) -> Self {
        let writer = match plan.job.batch.format {
            _ if plan.layout.is_held() => Writer::Held(held::Fields),
            TableFormat::Csv | TableFormat::Tsv => Writer::Csv(csv::Csv::new(plan)),
            TableFormat::JsonLines => Writer::Json(json::JsonLines::new(plan.layout, &names(plan, titles))),
            #[cfg(feature = "spreadsheets")]
            TableFormat::Xlsx => Writer::Sheet(sheet::SheetXml::new(plan)),
            #[cfg(not(feature = "spreadsheets"))]
            TableFormat::Xlsx => unreachable!("this build refuses xlsx before it reads the table"),
        };
        Self { plan, titles, writer, surrounds: Vec::new(), out: String::new() }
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

    pub fn row(&mut self, row: &Row<'_>, answers: &[Evaluator<'_>], codes: &[&str], faults: &[Diagnostic]) {
        let line = Line { plan: self.plan, answers, codes, faults };
        match &mut self.writer {
            Writer::Csv(cells) => line.write(row, self.titles, cells, &mut self.out),
            Writer::Json(cells) => line.write(row, self.titles, cells, &mut self.out),
            Writer::Held(cells) => line.write(row, self.titles, cells, &mut self.out),
            #[cfg(feature = "spreadsheets")]
            Writer::Sheet(cells) => line.write(row, self.titles, cells, &mut self.out),
        }
    }

    /// The same for an answer of a known shape.
    #[inline(never)]
    pub fn row_of(&mut self, shape: usize, row: &Row<'_>, answer: &Evaluator<'_>) {
        let (Writer::Csv(cells), Some(Some(surround))) = (&mut self.writer, self.surrounds.get(shape)) else {
            return self.first_row_of(shape, row, answer);
        };
        cells.own(row, self.titles.len(), &mut self.out);
        self.out.push_str(&surround.before);
        for index in 0..self.plan.results.len() {
            cells.value(answer.result(index).map(|(value, ty)| (value, ty.places)), &mut self.out);
        }
        self.out.push_str(&surround.after);
    }

    #[inline(never)]
    fn first_row_of(&mut self, shape: usize, row: &Row<'_>, answer: &Evaluator<'_>) {
        let answers = std::slice::from_ref(answer);
        if let Writer::Csv(cells) = &mut self.writer {
            let (line, mut surround) =
                (Line { plan: self.plan, answers, codes: &answer.codes, faults: &[] }, Surround::default());
            line.write_versions(cells, &mut surround.before);
            line.write_end(cells, &mut surround.after);
            self.surrounds.resize_with(self.surrounds.len().max(shape + 1), || None);
            self.surrounds[shape] = Some(surround);
        }
        self.row(row, answers, &answer.codes, &[]);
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

/// What became of a row.
struct Line<'a, 'p> {
    plan: &'a Plan<'a>,
    answers: &'a [Evaluator<'p>],
    codes: &'a [&'a str],
    faults: &'a [Diagnostic],
}

impl Line<'_, '_> {
    /// In the order of `names`.
    fn write(&self, row: &Row<'_>, titles: &[String], cells: &mut impl Cells, out: &mut String) {
        cells.own(row, titles.len(), out);
        self.write_versions(cells, out);
        self.write_results(cells, out);
        self.write_end(cells, out);
    }

    fn write_versions(&self, cells: &mut impl Cells, out: &mut String) {
        for (side, answer) in self.plan.sides.iter().zip(self.answers) {
            cells.label(answer.version.map_or("", |at| &side.prepared.line.versions[at].name), out);
        }
    }

    fn write_results(&self, cells: &mut impl Cells, out: &mut String) {
        let Self { plan, answers, .. } = *self;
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
    }

    /// The units, the notices and the error.
    fn write_end(&self, cells: &mut impl Cells, out: &mut String) {
        let Self { plan, answers, .. } = *self;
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
