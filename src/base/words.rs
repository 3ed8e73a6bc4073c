//! Small helpers for matching names and wording messages.

use std::fmt::Display;

use unicode_normalization::UnicodeNormalization;

/// The candidate nearest to a mistyped name, if any is near.
pub fn nearest<S: AsRef<str>>(typed: &str, candidates: impl IntoIterator<Item = S>) -> Option<String> {
    let typed: String = typed.to_lowercase().chars().take(80).collect();
    let distance = |name: &S| strsim::damerau_levenshtein(&typed, &name.as_ref().to_lowercase());
    let best = candidates.into_iter().min_by_key(distance)?;
    (distance(&best) <= typed.chars().count().div_ceil(3)).then(|| best.as_ref().to_owned())
}

/// Help for an unknown name: the nearest known one, or else the list.
pub fn suggest<S: AsRef<str>>(typed: &str, candidates: impl IntoIterator<Item = S>) -> String {
    const LISTED: usize = 30;
    let known: Vec<String> = candidates.into_iter().map(|name| name.as_ref().to_owned()).collect();
    match nearest(typed, &known) {
        Some(name) => format!("did you mean `{name}`?"),
        None if known.is_empty() || known.len() > LISTED => "check the spelling".to_owned(),
        None => format!("use {}", series(known.iter().map(quoted), "or")),
    }
}

pub fn quoted(text: impl Display) -> String {
    const SHOWN: usize = 80;
    let text = text.to_string();
    match text.char_indices().nth(SHOWN) {
        Some((cut, _)) => format!("`{}…`", &text[..cut]),
        None => format!("`{text}`"),
    }
}

/// `a, b and c`.
pub fn series<T: Display>(items: impl IntoIterator<Item = T>, last: &str) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    match items.split_last() {
        Some((end, rest)) if !rest.is_empty() => format!("{} {last} {end}", rest.join(", ")),
        _ => items.concat(),
    }
}

/// `1 row`, `2 rows`.
pub fn counted<N: Display>(count: N, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

/// A figure with its unit, if it has one.
pub fn with_unit(figure: impl Display, unit: Option<&str>) -> String {
    unit.map_or_else(|| figure.to_string(), |unit| format!("{figure} {unit}"))
}

/// A name as it is compared with what people type: no case, and no spaces, hyphens or underscores.
/// An accent counts the same whether it is part of its letter or follows it, and `₂` is `2`.
pub fn folded(text: &str) -> String {
    let is_kept =
        |c: &char| !c.is_whitespace() && !matches!(c, '_' | '-' | '\u{ad}' | '\u{feff}' | '\u{200b}');
    if text.is_ascii() {
        return text.chars().filter(is_kept).map(|c| c.to_ascii_lowercase()).collect();
    }
    text.nfkc().filter(is_kept).flat_map(char::to_lowercase).collect()
}

/// Users' text with nothing left in it that a terminal would obey.
pub fn printable(text: &str) -> String {
    let obeyed = |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.chars()
        .map(|c| {
            if c.is_whitespace() && (c.is_control() || matches!(c, '\u{2028}' | '\u{2029}')) {
                ' '
            } else if obeyed(c) {
                '\u{fffd}'
            } else {
                c
            }
        })
        .collect()
}

/// How to write a number that has a comma, which may be a decimal one or may mark thousands.
pub fn without_comma(number: &str) -> String {
    match number.split_once(',') {
        Some((whole, rest)) if rest.len() == 3 && !whole.starts_with('0') => {
            format!("`{whole}.{rest}` or `{whole}{rest}`, as you mean it")
        }
        _ => format!("`{}`", number.replace(',', ".")),
    }
}

/// A text with single spaces in place of its line ends and runs of spaces.
pub fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// A spreadsheet's name for a column that is counted from zero: `A`, `Z`, `AA`.
#[cfg(feature = "spreadsheets")]
pub fn column_letters(column: usize) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    if column < 26 { last.into() } else { format!("{}{last}", column_letters(column / 26 - 1)) }
}
