//! A condition in words: `not (run_in == "measured")` is "`run_in` is not measured".

use indexmap::IndexMap;

use super::document::Math;
use crate::base::number::Number;
use crate::base::words::series;
use crate::read::formula::{self, Ast, Comparison, Operator, Shape};

/// `values` are put in brackets after their names. A text that is no formula stays as it is.
pub fn words(text: &str, values: &IndexMap<String, String>) -> String {
    let wording = Wording { text, values };
    if let Ok(ast) = formula::parse(text) {
        return wording.condition(&ast, true, None);
    }
    match formula::parse_requirement(text) {
        Ok(chain) => {
            let limits = chain
                .limits
                .iter()
                .map(|(comparison, limit)| format!("{} {}", comparison.words(), wording.value(limit)));
            format!("{} is {}", wording.value(&chain.subject), limits.collect::<Vec<_>>().join(" and "))
        }
        Err(_) => text.to_owned(),
    }
}

struct Wording<'w> {
    text: &'w str,
    values: &'w IndexMap<String, String>,
}

fn opposite(comparison: Comparison) -> Comparison {
    match comparison {
        Comparison::Below => Comparison::AtLeast,
        Comparison::AtMost => Comparison::Above,
        Comparison::Above => Comparison::AtMost,
        Comparison::AtLeast => Comparison::Below,
        Comparison::Equal => Comparison::Unequal,
        Comparison::Unequal => Comparison::Equal,
    }
}

fn is_day(ast: &Ast) -> bool {
    matches!(&ast.shape, Shape::Name(name) | Shape::Call(name, _) if name == "date" || name == "add_months")
}

fn in_time(comparison: Comparison) -> &'static str {
    match comparison {
        Comparison::Below => "before",
        Comparison::AtMost => "on or before",
        Comparison::Above => "after",
        Comparison::AtLeast => "on or after",
        Comparison::Equal | Comparison::Unequal => comparison.words(),
    }
}

impl Wording<'_> {
    fn source(&self, ast: &Ast) -> &str {
        &self.text[ast.balanced(self.text)]
    }

    /// Says that a condition holds, or that it does not. `around` is the word that joins it to others.
    fn condition(&self, ast: &Ast, holds: bool, around: Option<&str>) -> String {
        let not = if holds { "" } else { "not " };
        match &ast.shape {
            Shape::Not(inner) => self.condition(inner, !holds, around),
            Shape::Binary(operator @ (Operator::And | Operator::Or), left, right) => {
                let word = if (*operator == Operator::And) == holds { "and" } else { "or" };
                // Of two grounds, one that is known not to hold is no reason.
                match [left, right].map(|side| word == "or" && self.verdict(side) == Some(!holds)) {
                    [true, false] => return self.condition(right, holds, around),
                    [false, true] => return self.condition(left, holds, around),
                    _ => {}
                }
                let [left, right] = [left, right].map(|side| self.condition(side, holds, Some(word)));
                if around.is_some_and(|other| other != word) {
                    format!("({left} {word} {right})")
                } else {
                    format!("{left} {word} {right}")
                }
            }
            Shape::Binary(Operator::Compare(comparison), left, right) => {
                let (subject, other) = (self.value(left), self.value(right));
                match if holds { *comparison } else { opposite(*comparison) } {
                    // Its value is what it is compared with.
                    Comparison::Equal if matches!(right.shape, Shape::Text(_) | Shape::Number(_)) => {
                        format!("{} is {other}", self.bare(left))
                    }
                    Comparison::Unequal => format!("{subject} is not {other}"),
                    comparison if is_day(left) || is_day(right) => {
                        format!("{subject} is {} {other}", in_time(comparison))
                    }
                    comparison => format!("{subject} is {} {other}", comparison.words()),
                }
            }
            Shape::Call(name, arguments) if let ("given", [only]) = (name.as_str(), &arguments[..]) => {
                format!("{} is {not}given", self.bare(only))
            }
            Shape::Call(name, arguments) if let ("known", [only]) = (name.as_str(), &arguments[..]) => {
                format!("{} is {not}given as a figure", self.bare(only))
            }
            Shape::Call(name, arguments)
                if let ("contains", [list, item]) = (name.as_str(), &arguments[..]) =>
            {
                let list = match &list.shape {
                    Shape::Call(name, items) if name == "list" => {
                        series(items.iter().map(|item| self.value(item)), "and")
                    }
                    _ => self.value(list),
                };
                format!("{} is {not}among {list}", self.value(item))
            }
            Shape::Call(name, arguments) if let ("any" | "all", [only]) = (name.as_str(), &arguments[..]) => {
                let items = match (name == "any", holds) {
                    (true, true) => "some item",
                    (true, false) => "no item",
                    (false, true) => "every item",
                    (false, false) => "not every item",
                };
                let words = format!("for {items}, {}", self.condition(only, true, None));
                if around.is_some() { format!("({words})") } else { words }
            }
            Shape::Name(name) => format!("`{name}` is {holds}"),
            _ => format!("{} is {holds}", self.value(ast)),
        }
    }

    /// Whether a condition holds, where its values show that at a glance.
    fn verdict(&self, ast: &Ast) -> Option<bool> {
        let known = |ast: &Ast| match &ast.shape {
            Shape::Name(name) => Some(self.values.get(name)?.trim_matches('"').to_owned()),
            Shape::Text(word) => Some(word.clone()),
            Shape::Number(number) => Some(number.to_string()),
            _ => None,
        };
        match &ast.shape {
            Shape::Not(inner) => self.verdict(inner).map(|holds| !holds),
            Shape::Name(_) => known(ast)?.parse().ok(),
            Shape::Call(name, arguments) if let ("given", [only]) = (name.as_str(), &arguments[..]) => {
                known(only).map(|_| true)
            }
            Shape::Binary(Operator::Compare(comparison), left, right) => {
                let is_word = matches!(right.shape, Shape::Text(_));
                let (left, right) = (known(left)?, known(right)?);
                // A figure that is cut short ends in `…`, and is no number.
                let order = if is_word {
                    left.cmp(&right)
                } else {
                    left.parse::<Number>().ok()?.partial_cmp(&right.parse().ok()?)?
                };
                Some(comparison.holds(order))
            }
            _ => None,
        }
    }

    fn bare(&self, ast: &Ast) -> String {
        match &ast.shape {
            Shape::Name(name) => format!("`{name}`"),
            Shape::Text(word) => word.clone(),
            Shape::Call(name, arguments) if let ("date", [only]) = (name.as_str(), &arguments[..]) => {
                self.bare(only)
            }
            _ => self.source(ast).to_owned(),
        }
    }

    fn value(&self, ast: &Ast) -> String {
        let (source, bare) = (self.source(ast), self.bare(ast));
        let filled = Math::Formula(source.to_owned(), self.values.clone()).text();
        if filled == source { bare } else { format!("{bare} ({})", filled.trim_matches('"')) }
    }
}

#[cfg(test)]
mod tests {
    use super::words;

    #[test]
    fn a_condition_reads_as_words() {
        let values = [("kind", "\"van\""), ("n", "3"), ("x", "0.1234567…")];
        let values = values.into_iter().map(|(name, value)| (name.to_owned(), value.to_owned())).collect();
        for (condition, expected) in [
            ("not (kind == \"car\")", "`kind` (van) is not car"),
            ("not (kind == \"van\" and n == 32)", "`n` (3) is not 32"),
            ("not (a and (b or not given(c)))", "`a` is false or (`b` is false and `c` is given)"),
            ("x > 0.1234567 or n > 5", "`x` (0.1234567…) is above 0.1234567"),
            ("not (date < date(\"2005-10-01\"))", "`date` is on or after 2005-10-01"),
            ("contains(list(\"van\", \"bus\"), kind)", "`kind` (van) is among van and bus"),
            ("not any(loads > n)", "for no item, `loads` is above `n` (3)"),
            ("1 <= n < 4", "`n` (3) is at least 1 and below 4"),
        ] {
            assert_eq!(words(condition, &values), expected);
        }
    }
}
