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
    /// The first column for labels, if it numbers the rows or holds their times.
    numbered: Option<usize>,
    /// The lines of the sample whose figures sum up those above.
    by_figures: Vec<(usize, Certainty)>,
}

/// Words that mean a total wherever they stand in a label.
const SURE: [&str; 6] =
    ["subtotal", "subtotals", "grandtotal", "zwischensumme", "gesamtsumme", "gesamtergebnis"];
/// Words that do if they are the whole label, and may if they begin or end it.
const SURE_ALONE: [&str; 28] = [
    "total",
    "totals",
    "sum",
    "average",
    "averages",
    "avg",
    "mean",
    "median",
    "summe",
    "gesamt",
    "insgesamt",
    "mittelwert",
    "durchschnitt",
    "somme",
    "moyenne",
    "totaux",
    "suma",
    "promedio",
    "totale",
    "totaal",
    "gemiddelde",
    "stdev",
    "stddev",
    "variance",
    "standardabweichung",
    "Ø",
    "ø",
    "Σ",
];
/// Words that may, if they are the whole label.
const PERHAPS_ALONE: [&str; 11] =
    ["sd", "std", "deviation", "min", "max", "minimum", "maximum", "media", "overall", "count", "all"];

/// The first two letters of each of those words, and the last two: by the low bits of one, a bit for the other.
const PAIRS: [[u32; 32]; 2] = {
    let lists: [&[&str]; 3] = [&SURE, &SURE_ALONE, &PERHAPS_ALONE];
    let (mut pairs, mut list) = ([[0; 32]; 2], 0);
    while list < lists.len() {
        let mut at = 0;
        while at < lists[list].len() {
            let word = lists[list][at].as_bytes();
            pairs[0][word[0] as usize % 32] |= 1 << (word[1] % 32);
            pairs[1][word[word.len() - 2] as usize % 32] |= 1 << (word[word.len() - 1] % 32);
            at += 1;
        }
        list += 1;
    }
    pairs
};

/// Every row's label is looked at, so nearly all are turned away by their ends alone.
#[inline(always)]
fn label_meaning(label: &str) -> Option<Certainty> {
    let is_known =
        |end: usize, [one, other]: [u8; 2]| PAIRS[end][usize::from(one) % 32] >> (other % 32) & 1 == 1;
    let (first, last) = (*label.as_bytes().first_chunk()?, *label.as_bytes().last_chunk()?);
    let may_tell = !first[0].is_ascii_alphabetic()
        || is_known(0, first)
        || !last[1].is_ascii_alphanumeric()
        || (last[1].is_ascii_alphabetic() && is_known(1, last));
    if may_tell { meaning_of_words(label.as_bytes()) } else { None }
}

#[inline(always)]
fn is_among(word: &[u8], list: &[&str]) -> bool {
    list.iter().any(|known| word.eq_ignore_ascii_case(known.as_bytes()))
}

#[inline(never)]
fn meaning_of_words(label: &[u8]) -> Option<Certainty> {
    let mut words =
        label.split(|byte| byte.is_ascii() && !byte.is_ascii_alphabetic()).filter(|word| !word.is_empty());
    let first = words.next()?;
    words.next_back().map_or_else(|| meaning_alone(first), |last| meaning_of_ends(first, last))
}

fn meaning_alone(word: &[u8]) -> Option<Certainty> {
    if is_among(word, &SURE) || is_among(word, &SURE_ALONE) {
        return Some(Certainty::Sure);
    }
    is_among(word, &PERHAPS_ALONE).then_some(Certainty::Perhaps)
}

/// That of a label of several words.
fn meaning_of_ends(first: &[u8], last: &[u8]) -> Option<Certainty> {
    let has = |list: &[&str]| is_among(first, list) || is_among(last, list);
    if has(&SURE) || (has(&SURE_ALONE) && is_among(first, &["grand", "sub", "overall", "weighted"])) {
        return Some(Certainty::Sure);
    }
    let is_deviation = is_among(first, &["std", "standard"]) && is_among(last, &["dev", "deviation"]);
    (has(&SURE_ALONE) || is_deviation).then_some(Certainty::Perhaps)
}

impl Totals {
    /// `numeric` are the columns that feed numbers.
    pub fn new(cases: &[&KeptRow], label_columns: Vec<usize>, numeric: &[usize]) -> Self {
        let first_figure = numeric.iter().copied().min().unwrap_or(usize::MAX);
        let is_numbered = |column: &usize| {
            let figures = cases
                .iter()
                .filter(|row| row.cell(*column).text.starts_with(|c: char| c.is_ascii_digit()))
                .count();
            *column < first_figure && figures > 1 && 2 * figures > cases.len()
        };
        let numbered = label_columns.first().copied().filter(is_numbered);
        let mut totals =
            Self { label_columns, first_figure, numbered, ordinary: Vec::new(), by_figures: Vec::new() };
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
        totals.by_figures = by_figures(cases, &labels, numbered, numeric);
        totals
    }

    /// Each group of rows may have its total, so a label that comes again and again is still one.
    pub fn expect_several(&mut self) {
        self.ordinary.clear();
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
    #[inline(always)]
    pub fn judge<'t>(&self, row: &Row<'t>) -> Option<(Certainty, Option<&'t str>)> {
        let by_figures =
            self.by_figures.iter().find(|(line, _)| *line == row.line).map(|(_, certainty)| *certainty);
        let by_label = self.label(|column| row.cell(column).text).and_then(|(column, label)| {
            let is_stray = || self.numbered == Some(column) && !label.contains(|c: char| c.is_ascii_digit());
            let certainty = label_meaning(label).or_else(|| is_stray().then_some(Certainty::Perhaps))?;
            if self.ordinary.iter().any(|known| known == label) {
                return None;
            }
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
fn by_figures(
    cases: &[&KeptRow],
    labels: &[Option<&str>],
    numbered: Option<usize>,
    numeric: &[usize],
) -> Vec<(usize, Certainty)> {
    const MOST_TRIED: usize = 20;
    /// Fewer rows and columns than this, together, add up by chance.
    const ENOUGH: usize = 5;
    let mostly_labelled = 2 * labels.iter().flatten().count() > labels.len();
    let stands_out = |at: usize| match numbered {
        Some(column) => !cases[at].cell(column).text.contains(|c: char| c.is_ascii_digit()),
        None => mostly_labelled && labels[at].is_none_or(|label| label_meaning(label).is_some()),
    };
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
