//! The plain text of an act, as users have it: which clause each line is in, and which figures it prints.

mod citation;
mod numerals;
mod outline;

pub use self::citation::Citation;
pub use self::numerals::Numeral;
use self::outline::{Outline, Position};

pub struct Line<'t> {
    /// From 1.
    pub number: usize,
    pub text: &'t str,
    pub numerals: Vec<Numeral>,
    position: Position,
}

/// The lines that are not blank.
pub fn lines(text: &str) -> Vec<Line<'_>> {
    let mark = numerals::decimal_mark(text);
    let mut outline = Outline::new(mark);
    let filled = (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty());
    filled
        .map(|(number, text)| {
            // A clause's own number is no figure.
            let label_ends = outline.advance(text);
            let mut numerals = numerals::in_line(text, mark);
            numerals.retain(|numeral| numeral.span.start >= label_ends);
            Line { number, text, numerals, position: outline.position.clone() }
        })
        .collect()
}
