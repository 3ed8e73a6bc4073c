//! Settles how a table writes numbers and dates, and holds that against each later row.

use super::cell::{Cell, CellKind, Row};
use super::layout::{Layout, Syntax};
use super::wanted::Role;
use crate::base::date::{self, Date};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::words::quoted;
use crate::read::dates::{self, DateOrder, Readings};
use crate::read::marks::{Convention, Evidence, Mark};
use crate::read::numbers::{self, trimmed};

/// The lines at which a table stopped being what its start showed. It is carried from row to row.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Drift {
    pub second_table: Option<usize>,
    /// From here on, the rows above no longer settle `1.234`.
    pub other_mark: Option<usize>,
    /// From here on, they no longer settle `01/06/2000`.
    pub other_order: Option<usize>,
}

/// What is known of a table's decimal mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Marks {
    Stated(Mark),
    Shown(Mark),
    /// Each column keeps to one mark, but not all to the same.
    ByColumn,
    /// Some column has both.
    Mixed,
    /// No number shows it, but the format makes a point likely.
    LikelyPoint,
    Unshown,
}

/// What the sample's cells in one column show. Only text shows anything.
fn evidence(layout: &Layout, column: usize, role: Role) -> Evidence {
    let cells = layout.sample.iter().map(|row| row.cell(column)).filter(|cell| cell.kind == CellKind::Text);
    let texts = cells.map(|cell| cell.text);
    match role {
        // In a list with no semicolon, a comma may part two values, and so proves nothing.
        Role::List => Evidence::of(
            texts.filter(|text| text.contains(';') || !text.contains(',')).flat_map(|text| text.split(';')),
        ),
        Role::Number => Evidence::of(texts),
        Role::Date | Role::Word => Evidence::default(),
    }
}

/// What the columns that feed no input show, if they hold nothing but numbers.
pub fn evidence_elsewhere(layout: &Layout, used: &[(usize, Role)]) -> Evidence {
    const ROWS_SEEN: usize = 200;
    let others = (0..layout.headings.len()).filter(|column| used.iter().all(|(own, _)| own != column));
    let cells =
        others.flat_map(|column| layout.sample.iter().take(ROWS_SEEN).map(move |row| row.cell(column)));
    Evidence::of(
        cells
            .filter(|cell| cell.kind == CellKind::Text && !cell.text.contains(char::is_alphabetic))
            .map(|cell| cell.text),
    )
}

/// The table's marks, and the convention of each of these columns.
pub fn settle_marks(
    layout: &Layout,
    used: &[(usize, Role)],
    stated: Option<Mark>,
) -> (Marks, Vec<Convention>) {
    let by_column: Vec<Evidence> =
        used.iter().map(|(column, role)| evidence(layout, *column, *role)).collect();
    let file = by_column.iter().fold(Evidence::default(), |all, one| all.and(*one));
    // Whoever writes decimal commas seldom parts cells with them, and a program writes points.
    let is_point_format = match layout.syntax {
        Syntax::Delimited(dialect) => dialect.separator == b',',
        Syntax::JsonLines { .. } => true,
        Syntax::Sheet { .. } | Syntax::Held { .. } => false,
    };
    let marks = match (stated, file.mark()) {
        (Some(mark), _) => Marks::Stated(mark),
        (None, Some(mark)) => Marks::Shown(mark),
        _ if by_column.iter().any(|column| column.is_mixed()) => Marks::Mixed,
        _ if file.is_mixed() => Marks::ByColumn,
        _ if is_point_format && !evidence_elsewhere(layout, used).commas => Marks::LikelyPoint,
        _ => Marks::Unshown,
    };
    let convention = |own: Evidence| match marks {
        Marks::Stated(mark) => Convention::stated(mark),
        Marks::Shown(mark) => Convention::shown(mark),
        Marks::ByColumn => own.mark().map_or(Convention::OPEN, Convention::shown),
        Marks::LikelyPoint => Convention::LIKELY_POINT,
        Marks::Mixed | Marks::Unshown => Convention::OPEN,
    };
    (marks, by_column.into_iter().map(convention).collect())
}

/// Holds the numbers of each row against the decimal mark of their columns.
pub struct MarkWatch {
    /// Each column of numbers that leans to a mark, and that mark.
    columns: Vec<(usize, Mark)>,
    marks: Marks,
    /// Whether the other mark can only stand in quotes, since it is the separator.
    pub needs_quotes: bool,
}

impl MarkWatch {
    pub fn new(layout: &Layout, marks: Marks, columns: impl Iterator<Item = (usize, Convention)>) -> Self {
        let columns: Vec<_> =
            columns.filter_map(|(column, convention)| Some((column, convention.leaning()?))).collect();
        let parts_by_commas =
            matches!(layout.syntax, Syntax::Delimited(dialect) if dialect.separator == b',');
        Self {
            needs_quotes: parts_by_commas && columns.iter().all(|(_, mark)| *mark == Mark::Point),
            columns,
            marks,
        }
    }

    #[inline]
    pub fn check(&self, row: &Row<'_>, drift: &mut Drift) -> Result<(), Diagnostic> {
        if self.needs_quotes && row.verbatim.is_some() {
            return Ok(());
        }
        for &(column, mark) in &self.columns {
            let (cell, other) = (row.cell(column), mark.other());
            if cell.kind == CellKind::Text && cell.text.bytes().any(|byte| byte == other.symbol()) {
                self.check_cell(cell.text, other, row.line, drift)?;
            }
        }
        Ok(())
    }

    #[cold]
    fn check_cell(&self, text: &str, other: Mark, line: usize, drift: &mut Drift) -> Result<(), Diagnostic> {
        if !numbers::read(text).is_ok_and(|typed| typed.shows == Some(other)) {
            return Ok(());
        }
        let (has, usual) =
            (format!("{} is written with a decimal {other}", quoted(trimmed(text))), other.other());
        if matches!(self.marks, Marks::Stated(_)) {
            return Err(Diagnostic::new(
                Code::Ambiguous,
                format!("{has}, but the decimal mark is given as a {usual}"),
            )
            .help("write all the numbers in one way"));
        }
        drift.other_mark.get_or_insert(line);
        if self.marks == Marks::LikelyPoint {
            return Ok(());
        }
        Err(Diagnostic::new(Code::Ambiguous, format!("{has}, but the first rows have a decimal {usual}"))
            .help("write all the numbers in one way, or split the file where that changes"))
    }
}

/// What is known of the order of a column's dates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    Stated(DateOrder),
    Shown(DateOrder),
    Mixed,
    Unshown,
}

/// Reads the dates of one column.
#[derive(Clone, Copy, Debug)]
pub struct DateColumn {
    pub order: Order,
    /// Whether any date of the sample has its day and month in an order that could be mistaken.
    pub has_orders: bool,
    /// Whether those are written with points, as in `01.06.2000`.
    pub has_points: bool,
    /// Whether its header says that the year comes first.
    is_year_first: bool,
    epoch: i32,
}

impl DateColumn {
    pub fn new(layout: &Layout, column: usize, stated: Option<DateOrder>) -> Self {
        let texts =
            layout.sample.iter().map(|row| row.cell(column).text).filter(|text| date::iso(text).is_none());
        let readings: Vec<Readings> = texts.map(Readings::of).collect();
        let is_proven = |order: DateOrder| readings.iter().any(|readings| readings.proves() == Some(order));
        let order = match (stated, is_proven(DateOrder::DayFirst), is_proven(DateOrder::MonthFirst)) {
            (Some(order), ..) => Order::Stated(order),
            (None, true, true) => Order::Mixed,
            (None, true, false) => Order::Shown(DateOrder::DayFirst),
            (None, false, true) => Order::Shown(DateOrder::MonthFirst),
            (None, false, false) => {
                DateOrder::spelt_in(&layout.headings[column].title).map_or(Order::Unshown, Order::Shown)
            }
        };
        let epoch = if let Syntax::Sheet { epoch, .. } = layout.syntax { epoch } else { 0 };
        let is_year_first = stated.is_none() && dates::spells_year_first(&layout.headings[column].title);
        let doubtful: Vec<&Readings> = readings.iter().filter(|readings| readings.turns_on_order()).collect();
        Self {
            order,
            has_orders: !doubtful.is_empty() && !is_year_first,
            is_year_first,
            has_points: doubtful.iter().all(|readings| readings.has_points()),
            epoch,
        }
    }

    /// `own` is an order that the row itself gives.
    #[inline]
    pub fn read(
        &self,
        cell: Cell<'_>,
        own: Option<DateOrder>,
        line: usize,
        drift: &mut Drift,
    ) -> Result<Date, Diagnostic> {
        date::iso(cell.text).map_or_else(|| self.read_other(cell, own, line, drift), Ok)
    }

    fn read_other(
        &self,
        cell: Cell<'_>,
        own: Option<DateOrder>,
        line: usize,
        drift: &mut Drift,
    ) -> Result<Date, Diagnostic> {
        if cell.kind == CellKind::Number
            && let Some(day) = dates::day_number(cell.text, self.epoch)
        {
            return Ok(day);
        }
        if self.is_year_first && own.is_none() {
            return dates::read_year_first(cell.text);
        }
        let readings = Readings::of(cell.text);
        let order = own.map_or(self.order, Order::Stated);
        // Dates with points are taken as day first, until one shows otherwise.
        let assumed = match order {
            Order::Stated(order) => return readings.choose(Some(order)),
            Order::Shown(order) => Some(order),
            Order::Unshown if readings.has_points() => Some(DateOrder::DayFirst),
            Order::Unshown | Order::Mixed => None,
        };
        match (assumed, readings.proves()) {
            (Some(assumed), Some(proven)) if assumed != proven => {
                drift.other_order.get_or_insert(line);
                let message = format!(
                    "{} has the {proven}, but the first rows have the {assumed}",
                    quoted(trimmed(cell.text))
                );
                Err(Diagnostic::new(Code::Ambiguous, message)
                    .help("write all the dates in one way, best as year-month-day"))
            }
            (Some(assumed), _) if drift.other_order.is_none() => readings.choose(Some(assumed)),
            _ => readings.only(),
        }
    }
}
