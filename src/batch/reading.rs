//! What the summary says of how the file was read, and of what was not read.

use indexmap::IndexMap;
use serde::Serialize;

use super::advice::column_name;
use super::plan::Plan;
use crate::base::words::{counted, quoted, with_unit};
use crate::compile::input::InputSpec;
use crate::compile::program::ROOT;
use crate::evaluate::prepared::Route;
use crate::read::dates::DateOrder;
use crate::read::table::{Drift, Layout, Marks, Order, Role, Syntax};

#[derive(Serialize)]
pub struct HowRead {
    /// `csv`, `jsonl`, `xlsx`, `xls` or `ods`; or `frame`, for a table that a program holds.
    pub format: &'static str,
    pub sheet: Option<String>,
    pub encoding: Option<&'static str>,
    pub separator: Option<char>,
    /// The lines or rows of the header.
    pub header_rows: Vec<usize>,
    /// How many with content stand above it.
    pub preamble_rows: usize,
    /// None if no number is written as text.
    pub decimal_mark: Option<Finding<String>>,
    /// None if no date turns on it.
    pub date_order: Option<Finding<DateOrder>>,
}

/// Something about a table, and how it is known.
#[derive(PartialEq, Serialize)]
#[serde(tag = "how", content = "value", rename_all = "snake_case")]
pub enum Finding<T> {
    Given(T),
    /// Its first rows prove it.
    Shown(T),
    /// Nothing proves it, but it is usual in such a file.
    Likely(T),
    /// Its first rows have both ways.
    Mixed,
    /// Its columns do not show the same.
    ByColumn,
    Unknown,
}

/// An input that is optional, or has a default, and that no column or value feeds.
#[derive(Serialize)]
pub struct UnfedInput {
    pub input: String,
    pub default: Option<String>,
    /// A column that nothing uses, and whose header comes near.
    pub near_miss: Option<String>,
}

const FRAME: &str = "frame";

impl HowRead {
    pub fn is_frame(&self) -> bool {
        self.format == FRAME
    }

    pub fn new(plan: &Plan<'_>) -> Self {
        let layout = plan.layout;
        let (format, sheet, separator) = match &layout.syntax {
            Syntax::Delimited(dialect) => ("csv", None, Some(char::from(dialect.separator))),
            Syntax::JsonLines { .. } => ("jsonl", None, None),
            Syntax::Held { .. } => (FRAME, None, None),
            Syntax::Sheet { format, name, .. } => (*format, Some(name.clone()), None),
        };
        Self {
            format,
            sheet,
            encoding: layout.coding.as_ref().map(|coding| coding.encoding.name()),
            separator,
            header_rows: layout.header.iter().map(|row| row.line).collect(),
            preamble_rows: layout.preamble.len(),
            decimal_mark: decimal_mark(plan),
            date_order: date_order(plan),
        }
    }
}

fn decimal_mark(plan: &Plan<'_>) -> Option<Finding<String>> {
    let numeric = plan
        .matching
        .used(&plan.source.needs.wanted)
        .filter(|(wanted, _)| matches!(wanted.role, Role::Number | Role::List));
    let mut cells =
        numeric.flat_map(|(_, column)| plan.layout.sample.iter().map(|row| row.cell(column.index)));
    let is_text = matches!(plan.layout.syntax, Syntax::Delimited(_));
    if !cells.any(|cell| is_text || cell.is_number_as_text()) {
        return None;
    }
    Some(match plan.matching.marks {
        Marks::Stated(mark) => Finding::Given(mark.to_string()),
        Marks::Shown(mark) => Finding::Shown(mark.to_string()),
        Marks::LikelyPoint => Finding::Likely("point".to_owned()),
        Marks::ByColumn | Marks::Mixed => Finding::Mixed,
        Marks::Unshown => Finding::Unknown,
    })
}

/// Each column of dates shows its own order. This is what they have in common.
fn date_order(plan: &Plan<'_>) -> Option<Finding<DateOrder>> {
    let columns =
        plan.dates.iter().chain(plan.date_inputs.iter().chain(&plan.column_dates).map(|(_, column)| column));
    let findings = columns.filter(|dates| dates.has_orders).map(|dates| match dates.order {
        Order::Stated(order) => Finding::Given(order),
        Order::Shown(order) => Finding::Shown(order),
        Order::Unshown if dates.has_points => Finding::Likely(DateOrder::DayFirst),
        Order::Mixed => Finding::Mixed,
        Order::Unshown => Finding::Unknown,
    });
    findings.reduce(|all, next| if all == next { all } else { Finding::ByColumn })
}

/// The header of each input's column, with its unit if that is another than the input's.
pub fn columns(plan: &Plan<'_>) -> IndexMap<String, String> {
    let mut columns = IndexMap::new();
    for (feed, column) in plan.feeds.iter().zip(&plan.matching.columns) {
        let Some(column) = column else { continue };
        let label = label(plan.layout, column.index);
        let described = match &column.unit {
            Some(unit) => format!("{label}, in {}", unit.name),
            None => label,
        };
        columns.insert(feed.name.clone(), described);
    }
    columns
}

pub fn label(layout: &Layout, column: usize) -> String {
    Some(layout.headings[column].label())
        .filter(|label| !label.is_empty())
        .unwrap_or_else(|| format!("#{}", column + 1))
}

/// The headers of these columns, but for those that have neither a header nor any content.
pub fn labels(layout: &Layout, columns: &[usize]) -> Vec<String> {
    let exists = |column: &&usize| {
        !layout.headings[**column].label().is_empty()
            || layout.sample.iter().any(|row| !row.cell(**column).is_empty())
    };
    columns.iter().filter(exists).map(|column| label(layout, *column)).collect()
}

pub fn unfed_inputs<'p>(plan: &'p Plan<'_>) -> Vec<UnfedInput> {
    let mut unfed: Vec<UnfedInput> = Vec::new();
    let of_route = |route: &'p Route| {
        let tables = route.program.inputs(ROOT).into_iter().filter_map(|(_, spec)| spec.rows);
        let columns = tables.flat_map(|rows| route.program.inputs(rows));
        let is_unfed =
            |spec: &InputSpec| plan.feeds.iter().any(|feed| feed.name == spec.name() && !feed.is_fed(None));
        route.unfed().chain(columns.filter(move |(_, spec)| is_unfed(spec)))
    };
    for (_, spec) in plan.likely_routes().into_iter().flat_map(of_route) {
        if (spec.optional || spec.default.is_some()) && unfed.iter().all(|known| known.input != spec.name()) {
            unfed.push(UnfedInput {
                input: spec.name().to_owned(),
                default: spec.default.as_ref().map(|value| with_unit(value, spec.unit_label())),
                near_miss: plan
                    .source
                    .guess(&plan.matching, &spec.wanted())
                    .map(|column| column_name(plan.layout, column)),
            });
        }
    }
    unfed
}

/// What the user should look into. `drift` is what the last row left.
pub fn remarks(plan: &Plan<'_>, drift: Drift) -> Vec<String> {
    let (layout, vocabulary, word) = (plan.layout, plan.source.vocabulary(), plan.layout.line_word());
    let mut remarks = plan.matching.remarks(layout, vocabulary);
    if plan.feeds.iter().all(|feed| feed.setting.is_some() || feed.column.is_none()) {
        remarks.push("No column feeds an input. --map names the column of each.".to_owned());
    }
    for (feed, column) in plan.feeds.iter().zip(&plan.matching.columns) {
        if let Some(column) = column
            && !feed.fixed.is_empty()
        {
            remarks.push(format!(
                "The value that is set for `{}` goes before the column {}.",
                feed.name,
                quoted(label(layout, column.index))
            ));
        }
    }
    for (sentence, input, unit) in plan.matching.wrong_sizes(layout, vocabulary) {
        remarks.push(format!("{sentence} If it is in {0}, give --unit {input}={0}", unit.name));
    }
    let above = plan.matching.figures_above(layout, vocabulary);
    if above > 0 {
        remarks.push(format!(
            "Left out, as standing above the header: {} of figures. --header-row names another header.",
            counted(above, "row")
        ));
    }
    if let Some(line) = layout.coding.as_ref().and_then(|coding| coding.first_recoded()) {
        remarks.push(format!("From line {line} on, some lines are not UTF-8, and are read as windows-1252. --encoding names another."));
    }
    if let Some(line) = drift.other_mark {
        remarks.push(format!(
            "In {word} {line} the decimal mark changes. Check any figure such as 1.234 or 1,234 above it."
        ));
    }
    if let Some(line) = drift.other_order {
        remarks.push(format!(
            "In {word} {line} the order of day and month changes. Check any date such as 01/06/2000 above it."
        ));
    }
    remarks
}
