//! Tells a row of totals or means from a case, by its label or by its figures.

use super::cell::{KeptRow, Row};
use crate::read::marks::Convention;
use crate::read::numbers::{self, is_blank, trimmed};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Certainty {
    Perhaps,
    Sure,
}

pub struct Totals {
    /// The first columns in which a label may stand.
    label_columns: Vec<usize>,
    /// The first column of figures. A label to the right of it may be a remark.
    first_figure: usize,
    /// Labels such as `Total` that are ordinary values in this table, as a supplier's name may be.
    ordinary: Vec<String>,
    /// The lines of the sample whose figures sum up those above.
    by_figures: Vec<(usize, Certainty)>,
}

/// How surely a word means a total: when it is the whole label, and when it begins or ends it.
fn meaning(word: &str) -> (Option<Certainty>, Option<Certainty>) {
    let mut lower = [0; 16];
    let Some(lower) = lower.get_mut(..word.len()) else { return (None, None) };
    lower.copy_from_slice(word.as_bytes());
    lower.make_ascii_lowercase();
    match &*lower {
        b"subtotal" | b"subtotals" | b"grandtotal" | b"zwischensumme" | b"gesamtsumme"
        | b"gesamtergebnis" => (Some(Certainty::Sure), Some(Certainty::Sure)),
        b"total" | b"totals" | b"sum" | b"average" | b"averages" | b"avg" | b"mean" | b"median"
        | b"summe" | b"gesamt" | b"insgesamt" | b"mittelwert" | b"durchschnitt" | b"somme" | b"moyenne"
        | b"totaux" | b"suma" | b"promedio" | b"totale" | b"totaal" | b"gemiddelde" | b"stdev" => {
            (Some(Certainty::Sure), Some(Certainty::Perhaps))
        }
        b"min" | b"max" | b"minimum" | b"maximum" | b"media" | b"overall" | b"count" | b"all" => {
            (Some(Certainty::Perhaps), None)
        }
        _ => (None, None),
    }
}

fn label_meaning(label: &str) -> Option<Certainty> {
    let mut words =
        label.split(|c: char| c.is_ascii() && !c.is_ascii_alphabetic()).filter(|word| !word.is_empty());
    let first = words.next()?;
    let Some(last) = words.next_back() else { return meaning(first).0 };
    let found = meaning(first).1.max(meaning(last).1)?;
    let is_grand =
        ["grand", "sub", "overall", "weighted"].iter().any(|word| first.eq_ignore_ascii_case(word));
    Some(if is_grand { Certainty::Sure } else { found })
}

impl Totals {
    /// `numeric` are the columns that feed numbers.
    pub fn new(cases: &[&KeptRow], label_columns: Vec<usize>, numeric: &[usize]) -> Self {
        let first_figure = numeric.iter().copied().min().unwrap_or(usize::MAX);
        let mut totals = Self { label_columns, first_figure, ordinary: Vec::new(), by_figures: Vec::new() };
        let labels: Vec<Option<&str>> = cases
            .iter()
            .map(|row| totals.label(|column| row.cell(column).text).map(|(_, label)| label))
            .collect();
        for pair in labels.windows(2) {
            if let [Some(one), Some(other)] = pair
                && one == other
                && label_meaning(one).is_some()
                && !totals.ordinary.iter().any(|known| known == one)
            {
                totals.ordinary.push((*one).to_owned());
            }
        }
        totals.by_figures = by_figures(cases, &labels, numeric);
        totals
    }

    /// A row's first words in the columns for labels, with their column.
    #[inline]
    fn label<'t>(&self, text_of: impl Fn(usize) -> &'t str) -> Option<(usize, &'t str)> {
        let texts = self.label_columns.iter().map(|column| (*column, text_of(*column)));
        let mut words =
            texts.filter(|(_, text)| text.as_bytes().first().is_some_and(|first| !first.is_ascii_digit()));
        words.find(|(_, text)| !is_blank(text))
    }

    /// Whether a row is a total, and its label if that is what tells.
    #[inline]
    pub fn judge<'t>(&self, row: &Row<'t>) -> Option<(Certainty, Option<&'t str>)> {
        let by_figures =
            self.by_figures.iter().find(|(line, _)| *line == row.line).map(|(_, certainty)| *certainty);
        let by_label = self.label(|column| row.cell(column).text).and_then(|(column, label)| {
            let certainty =
                label_meaning(label).filter(|_| !self.ordinary.iter().any(|known| known == label))?;
            Some((if column > self.first_figure { Certainty::Perhaps } else { certainty }, trimmed(label)))
        });
        match (by_label, by_figures) {
            (Some((_, label)), Some(_)) => Some((Certainty::Sure, Some(label))),
            (Some((certainty, label)), None) => Some((certainty, Some(label))),
            (None, by_figures) => by_figures.map(|certainty| (certainty, None)),
        }
    }
}

/// A number, and half a unit of its last digit.
fn figure(row: &KeptRow, column: usize) -> Option<(f64, f64)> {
    let text = trimmed(row.cell(column).text);
    let value = numbers::read(text).ok()?.reading.likeliest(Convention::OPEN).to_f64();
    let places = text
        .rfind(['.', ','])
        .map_or(0, |mark| text[mark + 1..].bytes().take_while(u8::is_ascii_digit).count());
    Some((value, 0.5 * 0.1_f64.powi(places.min(9) as i32)))
}

/// Looks at the rows that a total could be: the last, and a few with no label or a telling one.
fn by_figures(cases: &[&KeptRow], labels: &[Option<&str>], numeric: &[usize]) -> Vec<(usize, Certainty)> {
    const MOST_TRIED: usize = 20;
    /// Fewer rows and columns than this, together, add up by chance.
    const ENOUGH: usize = 5;
    let mostly_labelled = 2 * labels.iter().flatten().count() > labels.len();
    let stands_out =
        |at: usize| mostly_labelled && labels[at].is_none_or(|label| label_meaning(label).is_some());
    let tried =
        (2..cases.len()).filter(|at| stands_out(*at)).take(MOST_TRIED).chain(cases.len().checked_sub(1));
    let mut found: Vec<(usize, Certainty)> = Vec::new();
    let mut section = 0;
    for at in tried {
        let is_case = |row: &&&KeptRow| found.iter().all(|(line, _)| *line != row.line);
        let sums_up = |start: usize| {
            let above: Vec<&KeptRow> = cases[start.min(at)..at].iter().filter(is_case).copied().collect();
            let columns = columns_summed(cases[at], &above, numeric, stands_out(at));
            above.len() > 1
                && columns > 0
                && (stands_out(at) || (columns > 1 && columns + above.len() >= ENOUGH))
        };
        if sums_up(section) || (section > 0 && sums_up(0)) {
            found.push((cases[at].line, if stands_out(at) { Certainty::Sure } else { Certainty::Perhaps }));
            section = at + 1;
        }
    }
    found
}

/// In how many columns a row has the sum of those above, or their mean; or zero, if in any it has neither.
fn columns_summed(row: &KeptRow, above: &[&KeptRow], numeric: &[usize], may_be_mean: bool) -> usize {
    let mut telling = 0;
    for &column in numeric {
        let Some((value, tolerance)) = figure(row, column) else { continue };
        let values: Vec<f64> =
            above.iter().filter_map(|row| figure(row, column)).map(|(value, _)| value).collect();
        let sum: f64 = values.iter().sum();
        let is_near = |other: f64| (value - other).abs() <= tolerance;
        if values.iter().all(|other| is_near(*other)) {
            continue;
        }
        if !(is_near(sum) || (may_be_mean && is_near(sum / values.len() as f64))) {
            return 0;
        }
        telling += 1;
    }
    telling
}
