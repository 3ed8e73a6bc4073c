//! The figures that a wording holds: its constant, the numbers in its formulas, and its table.

use std::ops::Range;

use crate::amend::content::Content;
use crate::amend::wording::Wording;
use crate::base::band::Band;
use crate::base::number::Number;
use crate::read::formula;
use crate::schema::Text;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Constant,
    InFormula,
    Cell,
    /// A row's key, or a bound of its band.
    RowLabel,
    /// A rate of a marginal scale.
    Rate,
    /// The places of a rounding, which an act gives in words.
    Places,
    /// A second reading of a misprint, which no act prints.
    Correction,
}

pub struct Figure<'w> {
    pub kind: Kind,
    pub number: Number,
    /// The keys that lead from the wording to the text that holds it.
    pub path: Vec<String>,
    /// Its place in that text, if it is not the whole.
    pub span: Option<Range<usize>>,
    /// The key or band of its row, in a table or a scale.
    pub row: Option<&'w str>,
    pub cite: &'w str,
}

impl Figure<'_> {
    pub fn is_printed(&self) -> bool {
        !matches!(self.kind, Kind::Places | Kind::Correction)
    }
}

pub fn figures(wording: &Wording) -> Vec<Figure<'_>> {
    let singles = [
        (Kind::Constant, "value"),
        (Kind::Correction, "erratum/corrected"),
        (Kind::Places, "round/places"),
        (Kind::Constant, "first_n/from"),
    ];
    let singles = singles.into_iter().filter_map(|(kind, path)| {
        let text = wording.tree.pointer(&format!("/{path}"))?.as_str()?;
        whole(wording, kind, text, &Vec::from_iter(path.split('/')))
    });
    singles.chain(in_formulas(wording)).chain(in_rows(wording)).collect()
}

/// A text that is one figure. None if it is a word.
fn whole<'w>(wording: &'w Wording, kind: Kind, text: &str, path: &[&str]) -> Option<Figure<'w>> {
    Some(Figure {
        kind,
        number: text.trim().parse().ok()?,
        path: path.iter().map(|key| (*key).to_owned()).collect(),
        span: None,
        row: None,
        cite: &wording.cite,
    })
}

fn in_formulas(wording: &Wording) -> Vec<Figure<'_>> {
    let mut found = Vec::new();
    for term in wording.formulas() {
        let branch = wording.branches().iter().find(|branch| term.place.path.starts_with(&branch.place.path));
        let cite = branch.and_then(|branch| branch.cite.as_deref()).unwrap_or(&wording.cite);
        let path = &term.place.path[wording.place.path.len()..];
        for span in formula::numbers(&term.text) {
            let figure = whole(wording, Kind::InFormula, &term.text[span.clone()], &[]);
            found.extend(figure.map(|figure| Figure {
                path: path.to_vec(),
                span: Some(span),
                cite,
                ..figure
            }));
        }
    }
    found
}

fn in_rows(wording: &Wording) -> Vec<Figure<'_>> {
    let mut found = Vec::new();
    match &wording.content {
        Content::Table { spec, .. } => {
            let section = if spec.bands.is_empty() { "rows" } else { "bands" };
            for (label, cells) in spec.lines() {
                found.extend(in_label(wording, label, &["table", section, label]));
                let cell = |(at, cell): (usize, &Text)| {
                    whole(wording, Kind::Cell, cell, &["table", section, label, &at.to_string()])
                };
                let cells = cells.iter().enumerate().filter_map(cell);
                found.extend(cells.map(|figure| Figure { row: Some(label), ..figure }));
            }
            for (at, erratum) in spec.errata.iter().enumerate() {
                let path = ["table", "errata", &at.to_string(), "corrected"];
                found.extend(whole(wording, Kind::Correction, &erratum.corrected, &path));
            }
        }
        Content::Scale { rates, .. } => {
            for (label, rate) in rates {
                let path = ["scale", "rates", label];
                found.extend(in_label(wording, label, &path));
                let rate = whole(wording, Kind::Rate, rate, &path);
                found.extend(rate.map(|figure| Figure { row: Some(label), ..figure }));
            }
        }
        _ => {}
    }
    found
}

fn in_label<'w>(wording: &'w Wording, label: &'w str, path: &[&str]) -> Vec<Figure<'w>> {
    let texts: Vec<String> = match Band::parse(label) {
        Some(band) => band.low.iter().chain(&band.high).map(|bound| bound.value.to_string()).collect(),
        None => vec![label.to_owned()],
    };
    let figures = texts.iter().filter_map(|text| whole(wording, Kind::RowLabel, text, path));
    figures.map(|figure| Figure { row: Some(label), ..figure }).collect()
}
