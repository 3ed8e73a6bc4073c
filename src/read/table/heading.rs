//! What stands above one column, and the names and units that can be read in it.

use crate::base::units::{Unit, Units};
use crate::base::words::{folded, one_line};
use crate::read::numbers::{is_blank, trimmed};

#[derive(Clone, Debug, Default)]
pub struct Heading {
    /// All of it in one text, for the output.
    pub title: String,
    /// The texts by which it may name an input. Each may end in a unit.
    pub names: Vec<String>,
    /// The units that stand in cells of their own, above or below the name.
    pub units: Vec<String>,
    pub group_unit: Option<GroupUnit>,
    /// The unit of the column to its left, where its own cell is empty: it may have been merged over both.
    pub unit_beside: Option<String>,
}

/// A unit in a cell that stands over several columns, such as `Emissions (g/mi)`.
#[derive(Clone, Debug)]
pub struct GroupUnit {
    pub text: String,
    /// Whether this is the first of those columns. The others may be of another kind than the unit.
    pub is_first: bool,
}

impl Heading {
    pub fn plain(text: &str) -> Self {
        Self { title: text.to_owned(), names: vec![text.to_owned()], ..Self::default() }
    }

    /// The title on one line, for a message.
    pub fn label(&self) -> String {
        one_line(&self.title)
    }

    /// The title's words, folded. `HC+NOx` is one word.
    pub fn words(&self) -> Vec<String> {
        let name = split_brackets(&self.title).map_or(self.title.as_str(), |(name, _)| name);
        let words = name.split(|c: char| !c.is_alphanumeric() && c != '+');
        words.map(folded).filter(|word| !word.is_empty()).collect()
    }

    /// The other words of the title, if some of its words make up one of these spellings.
    pub fn words_around(&self, spellings: &[String]) -> Option<Vec<String>> {
        let words = self.words();
        if words.iter().any(|word| word.contains('+')) {
            return None;
        }
        let mut runs =
            (0..words.len()).flat_map(|start| (start..words.len()).take(4).map(move |last| start..last + 1));
        let name = runs.find(|run| spellings.contains(&words[run.clone()].concat()))?;
        Some([&words[..name.start], &words[name.end..]].concat())
    }
}

/// The parts of a header that names an input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Naming<'h> {
    pub name: &'h str,
    pub unit: Option<&'h str>,
}

/// Reads a header as one of these spellings, with or without a unit. `own` is the input's unit.
///
/// Whatever stands in closing brackets counts as the unit, so that one we do not know is refused
/// and not passed over. A bare ending counts only if it is a unit of this input: `mass_min` is no mass.
pub fn naming<'h>(
    header: &'h str,
    spellings: &[String],
    own: Option<&Unit>,
    units: &Units,
) -> Option<Naming<'h>> {
    let header = without_signs(header);
    let is_name = |text: &str| spellings.contains(&folded(text));
    if is_name(header) {
        return Some(Naming { name: header, unit: None });
    }
    if let Some((name, inside)) = split_brackets(header) {
        // `Fuel (l)` is an amount, and not the name of a fuel.
        let is_other_thing = own.is_none() && inside.is_some_and(|inside| is_unit_like(inside, units));
        return (is_name(name) && !is_other_thing).then_some(Naming { name, unit: inside });
    }
    let own = own?;
    endings(header)
        .find(|(name, unit)| is_name(name) && units.typed(unit, own).is_some())
        .map(|(name, unit)| Naming { name, unit: Some(unit) })
}

/// A header without the signs of a comment or a footnote around it.
fn without_signs(header: &str) -> &str {
    trimmed(trimmed(header).trim_start_matches('#').trim_end_matches(['*', '†', '‡', ':']))
}

/// Splits `CO [mg/km]` or `CO (mg/km)`. Brackets that hold nothing, or a dash, give no unit.
pub fn split_brackets(text: &str) -> Option<(&str, Option<&str>)> {
    let text = trimmed(text);
    let open = match text.chars().last()? {
        ']' => '[',
        ')' => '(',
        _ => return None,
    };
    let (name, inside) = text[..text.len() - 1].rsplit_once(open)?;
    let inside = trimmed(inside);
    Some((
        name.trim_end(),
        Some(inside.strip_prefix("in ").unwrap_or(inside)).filter(|inside| !is_blank(inside)),
    ))
}

/// Each way to cut a header into a name and an ending, from the longest ending.
fn endings(header: &str) -> impl Iterator<Item = (&str, &str)> {
    let cuts = header.match_indices(|c: char| c.is_whitespace() || matches!(c, '_' | ',' | '/'));
    cuts.map(|(at, mark)| {
        let name = header[..at].trim_end();
        let name = name.strip_suffix(" in").or_else(|| name.strip_suffix("_in")).unwrap_or(name);
        (name.trim_end_matches([' ', ',', '/']), header[at + mark.len()..].trim())
    })
}

/// The unit in a header whose name is not known, as that of a column which the user has mapped.
pub fn unit_in<'h>(header: &'h str, own: &Unit, units: &Units) -> Option<&'h str> {
    let header = without_signs(header);
    if let Some((_, inside)) = split_brackets(header) {
        return inside;
    }
    let last_words = || endings(header).map(|(_, ending)| ending);
    let of_this_kind = last_words().find(|ending| units.typed(ending, own).is_some());
    // A letter or `min` at the end is more often part of the name than a unit of another kind.
    let of_another =
        || last_words().find(|ending| units.knows(ending) && ending.len() > 1 && !is_minimum(ending));
    of_this_kind.or_else(|| units_mentioned(header, units).into_iter().next()).or_else(of_another)
}

/// A header without its brackets, or without an ending that is a unit of any kind.
pub fn without_unit<'h>(header: &'h str, units: &Units) -> &'h str {
    let header = without_signs(header);
    let bare = || endings(header).find(|(_, ending)| units.knows(ending) && !is_minimum(ending));
    split_brackets(header).map(|(name, _)| name).or_else(|| bare().map(|(name, _)| name)).unwrap_or(header)
}

pub fn is_minimum(ending: &str) -> bool {
    ending.eq_ignore_ascii_case("min")
}

/// Whether this is a unit, or looks like one that the rules lack: `lb/mi`, `grams per furlong`.
pub fn is_unit_like(text: &str, units: &Units) -> bool {
    /// Common ones that mean different amounts in different places, or do not convert by a factor.
    const UNCONVERTED: [&str; 9] = ["mpg", "kmpl", "hp", "bhp", "psi", "oz", "gal", "gallons", "tons"];
    units.knows(text)
        || UNCONVERTED.iter().any(|unit| text.eq_ignore_ascii_case(unit))
        || text.split_once('/').is_some_and(|(first, _)| units.knows(first))
        || text.contains(" per ")
}

/// A cell's text if all of it is a unit, or whatever it holds if all of it is in brackets.
pub fn bare_unit<'t>(text: &'t str, units: &Units) -> Option<&'t str> {
    let text = trimmed(text);
    match split_brackets(text) {
        Some((name, inside)) => inside.filter(|_| name.is_empty()),
        None => Some(text.strip_prefix("in ").unwrap_or(text)).filter(|text| is_unit_like(text, units)),
    }
}

/// The units that a title or a note gives to figures elsewhere: `(g/mi)`, `in tonnes`, `all g/mi`.
/// One that follows a figure belongs to that figure.
pub fn units_mentioned<'t>(text: &'t str, units: &Units) -> Vec<&'t str> {
    let in_brackets = text.split(['(', '[']).skip(1).filter_map(|rest| rest.split_once([')', ']']));
    let mut found: Vec<&str> =
        in_brackets.map(|(inside, _)| inside.trim()).filter(|inside| is_unit_like(inside, units)).collect();
    let words = words_with_places(text);
    for (index, (start, word)) in words.iter().copied().enumerate() {
        let before = index.checked_sub(1).map_or("", |before| words[before].1);
        // `grams per mile`, `g mi-1` and `l/100 km` take several words.
        let phrases = words[index + 1..].iter().take(3).rev().map(|(at, last)| &text[start..at + last.len()]);
        let phrase = phrases.into_iter().find(|phrase| units.knows(phrase));
        let is_ratio = words.get(index + 1).is_some_and(|(_, next)| ["per", "pro", "par"].contains(next));
        let ratio = words.get(index + 2).map(|(at, last)| &text[start..at + last.len()]);
        let is_announced =
            ["in", "en", "unit", "units", "einheit"].iter().any(|own| before.eq_ignore_ascii_case(own));
        let unit = match phrase {
            _ if before.parse::<f64>().is_ok() => None,
            Some(phrase) => Some(phrase),
            None if is_announced && is_ratio => ratio,
            None if is_announced => Some(word).filter(|word| is_unit_like(word, units)),
            None => Some(word).filter(|word| word.contains(['/', '°']) && units.knows(word)),
        };
        found.extend(unit.filter(|unit| !found.contains(unit)));
    }
    found
}

/// A text's words, each with its first byte.
fn words_with_places(text: &str) -> Vec<(usize, &str)> {
    let is_gap = |c: char| c.is_whitespace() || "()[]{}\",;:=".contains(c);
    let (mut words, mut start) = (Vec::new(), 0);
    for piece in text.split_inclusive(is_gap) {
        let word = piece.trim_end_matches(is_gap).trim_end_matches('.');
        if !word.is_empty() {
            words.push((start, word));
        }
        start += piece.len();
    }
    words
}
