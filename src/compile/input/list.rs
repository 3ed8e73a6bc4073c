//! Parts a list that is typed as one text into its values, and finds the unit that they share.

use std::ops::Range;

use super::{InputSpec, Style};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::words::quoted;
use crate::read::marks::{Convention, Evidence};
use crate::read::numbers::{self, trimmed};
use crate::read::yaml::has_suspect_comma;

const SURE_MARKS: [char; 4] = [';', '\n', '\r', '\t'];

impl InputSpec {
    /// A list's values. They are parted by semicolons, tabs or line ends; or else by commas or
    /// spaces, where those cannot belong to a number.
    pub fn list_items<'t>(&self, text: &'t str, style: &Style) -> Result<Vec<&'t str>, Diagnostic> {
        let text = trimmed(trimmed(text).trim_start_matches('[').trim_end_matches(']'));
        let items = if text.contains(SURE_MARKS) {
            text.split(SURE_MARKS).collect()
        } else if self.unit.is_none() {
            self.words_of(text)
        } else if text.contains(", ") {
            text.split(", ").collect()
        } else {
            self.numbers_of(text, style)?
        };
        // Empty lines say nothing, and nor does a mark at the end. A gap between two marks is a lost value.
        let inner = text.trim_end_matches([';', ',', ' ']);
        if inner.contains([';', ',']) && inner.split([';', ',']).any(|item| trimmed(item).is_empty()) {
            return Err(self.wrong_shape("a list of single values, none of them empty"));
        }
        Ok(items.into_iter().filter(|item| !trimmed(item).is_empty()).collect())
    }

    fn words_of<'t>(&self, text: &'t str) -> Vec<&'t str> {
        let is_choice = |word: &str| self.read(word, &Style::default()).is_ok();
        if !text.contains(',') && !is_choice(text) && text.split_whitespace().all(is_choice) {
            return text.split_whitespace().collect();
        }
        text.split(',').collect()
    }

    fn in_doubt(&self, text: &str, mark: &str) -> Diagnostic {
        let message = format!(
            "`{}` is {}, where a {mark} may belong to a number or may part two values",
            self.name(),
            quoted(text)
        );
        Diagnostic::new(Code::Ambiguous, message)
            .help("part the values with semicolons, or write decimals with a point")
    }

    /// Numbers that have only spaces, or only commas, between them.
    fn numbers_of<'t>(&self, text: &'t str, style: &Style) -> Result<Vec<&'t str>, Diagnostic> {
        let spaced = self.parted_by_spaces(text, style)?;
        if spaced.len() > 1 {
            return Ok(spaced);
        }
        if text.contains(',') && (has_suspect_comma(text) || self.read(text, &Style::default()).is_ok()) {
            return Err(self.in_doubt(text, "comma"));
        }
        Ok(text.split(',').collect())
    }

    /// A space parts two values, unless a unit follows it, or it stands between thousands as in `1 250`.
    fn parted_by_spaces<'t>(&self, text: &'t str, style: &Style) -> Result<Vec<&'t str>, Diagnostic> {
        let is_number = |word: &str| numbers::read(word).is_ok() && !self.units.knows(word);
        // The unit after the last number is that of all.
        let last_number = text.rsplit(' ').find(|word| is_number(word)).and_then(|word| text.rfind(word));
        let last_unit =
            last_number.and_then(|at| self.other_unit(numbers::read(&text[at..]).ok()?.unit).ok());
        let style = Style { unit: last_unit.unwrap_or_else(|| style.unit.clone()), ..style.clone() };
        let fits = |span: &Range<usize>| self.is_usual(&text[span.clone()], &style);
        let (mut items, mut start) = (Vec::<Range<usize>>::new(), 0);
        for word in text.split(' ') {
            let span = start..start + word.len();
            start = span.end + 1;
            let Some(last) = items.last_mut() else {
                items.push(span);
                continue;
            };
            let joined = last.start..span.end;
            let could_be_one =
                numbers::read(&text[joined.clone()]).is_ok_and(|typed| !typed.unit.contains(word));
            match (is_number(word), could_be_one && fits(&joined)) {
                (true, true) if fits(last) && fits(&span) => return Err(self.in_doubt(text, "space")),
                (true, false) => items.push(span),
                _ => *last = joined,
            }
        }
        Ok(items.into_iter().map(|span| &text[span]).collect())
    }

    fn is_usual(&self, text: &str, style: &Style) -> bool {
        self.read(text, style).is_ok_and(|read| !self.is_unusual(&read.value))
    }

    /// How the values of one list are written. One unit after the list is the unit of all.
    pub fn list_style(&self, items: &[&str], style: &Style) -> Result<Style, Diagnostic> {
        let convention =
            Evidence::of(items.iter().copied()).mark().map_or(style.convention, Convention::stated);
        let style = style.with_convention(convention);
        let units: Vec<&str> =
            items.iter().map(|item| numbers::read(item).map_or("", |typed| typed.unit)).collect();
        let Some(first) = units.iter().position(|unit| !unit.is_empty()) else { return Ok(style) };
        // A unit that is none is refused with its own value.
        let Ok(unit) = self.other_unit(units[first]) else { return Ok(style) };
        let shared = Style { unit, ..style.clone() };
        if first + 1 == items.len() {
            return Ok(shared);
        }
        let name = |style: &Style| style.unit.as_ref().map(|unit| unit.name.clone());
        let mut bare = items.iter().zip(&units).filter(|(_, unit)| unit.is_empty()).map(|(item, _)| item);
        match bare.find(|item| name(&shared) != name(&style) && self.is_usual(item, &shared)) {
            Some(item) => Err(self
                .refuse(
                    Code::Ambiguous,
                    trimmed(item),
                    &format!("which may be in {}, as another of its values is", units[first]),
                )
                .help("give each value its unit, or put one unit after the last")),
            None => Ok(style),
        }
    }
}
