//! Typesets a formula as MathML.

use indexmap::IndexMap;

use super::document::Math;
use super::html::{escape, href};
use super::links::Links;
use crate::base::stack;
use crate::read::formula::{self, Ast, Comparison, Operator, Shape};

struct Setter<'a> {
    text: &'a str,
    values: &'a IndexMap<String, String>,
    links: &'a Links,
}

/// Browsers do not break a line inside `<math>`, so each outermost term is an element of its own.
pub fn typeset(math: &Math, links: &Links) -> String {
    stack::with_room(|| typeset_terms(math, links))
}

fn typeset_terms(math: &Math, links: &Links) -> String {
    let Math::Formula(text, values) = math else {
        return format!("<span class=\"strong\">{}</span>", escape(&math.text()));
    };
    let (setter, mut pieces) = (Setter { text, values, links }, Vec::new());
    match formula::parse_requirement(text) {
        Ok(formula::Requirement { subject, limits }) => {
            let (before, after) = limits.split_at(limits.len().saturating_sub(1));
            for (comparison, limit) in before {
                setter.pieces(limit, 0, &mut pieces);
                pieces.push(sign(Operator::Compare(comparison.reversed())));
            }
            setter.pieces(&subject, 0, &mut pieces);
            for (comparison, limit) in after {
                pieces.push(sign(Operator::Compare(*comparison)));
                setter.pieces(limit, 0, &mut pieces);
            }
        }
        Err(_) => return escape(&math.text()),
    }
    // A screen reader takes a formula as one picture, and would not reach a link in it.
    let role = |piece: &str| if piece.contains("<a ") { " role=\"group\"" } else { "" };
    pieces.iter().map(|piece| format!("<math displaystyle=\"true\"{}>{piece}</math>", role(piece))).collect()
}

/// How tightly a part holds together.
fn strength(ast: &Ast) -> u8 {
    match &ast.shape {
        Shape::Binary(Operator::Or, ..) => 1,
        Shape::Binary(Operator::And, ..) => 2,
        Shape::Binary(Operator::Compare(_), ..) => 3,
        Shape::Binary(Operator::Add | Operator::Subtract, ..) | Shape::Negate(_) => 4,
        Shape::Binary(Operator::Multiply, ..) => 5,
        Shape::Binary(Operator::Divide | Operator::Power, ..) | Shape::Not(_) => 6,
        _ => 7,
    }
}

fn sign(operator: Operator) -> String {
    let sign = match operator {
        Operator::Add => "+",
        Operator::Subtract => "−",
        Operator::Multiply | Operator::Divide | Operator::Power => "×",
        Operator::And => "and",
        Operator::Or => "or",
        Operator::Compare(Comparison::Below) => "&lt;",
        Operator::Compare(Comparison::AtMost) => "≤",
        Operator::Compare(Comparison::Above) => "&gt;",
        Operator::Compare(Comparison::AtLeast) => "≥",
        Operator::Compare(Comparison::Equal) => "=",
        Operator::Compare(Comparison::Unequal) => "≠",
    };
    format!("<mo lspace=\"0.25em\" rspace=\"0.25em\">{sign}</mo>")
}

fn bracketed(inner: &str) -> String {
    format!("<mrow><mo>(</mo>{inner}<mo>)</mo></mrow>")
}

/// Not `<mtext>`, which counts as a space: an operator between two of those loses its own spacing.
fn word(text: &str) -> String {
    format!("<mi mathvariant=\"normal\">{}</mi>", escape(text))
}

impl Setter<'_> {
    /// A part as a row of pieces, in brackets if it holds together less than `needed`.
    fn pieces(&self, ast: &Ast, needed: u8, out: &mut Vec<String>) {
        match &ast.shape {
            _ if strength(ast) < needed => out.push(bracketed(&self.set(ast, 0))),
            Shape::Binary(operator, left, right)
                if !matches!(operator, Operator::Divide | Operator::Power) =>
            {
                self.pieces(left, strength(ast), out);
                out.push(sign(*operator));
                self.pieces(right, strength(ast) + 1, out);
            }
            _ => out.push(self.whole(ast)),
        }
    }

    fn set(&self, ast: &Ast, needed: u8) -> String {
        let mut pieces = Vec::new();
        self.pieces(ast, needed, &mut pieces);
        format!("<mrow>{}</mrow>", pieces.concat())
    }

    /// `table.column` leads to its table.
    fn name(&self, name: &str) -> String {
        let link = name.split('.').find_map(|part| self.links.get(part));
        link.map_or_else(
            || word(name),
            |link| {
                format!(
                    "<mi mathvariant=\"normal\"><a href=\"{}\">{}</a></mi>",
                    escape(&href(link)),
                    escape(name)
                )
            },
        )
    }

    fn whole(&self, ast: &Ast) -> String {
        match &ast.shape {
            Shape::Number(_) => format!("<mn>{}</mn>", escape(&self.text[ast.span.clone()])),
            Shape::Text(text) => word(&format!("“{text}”")),
            Shape::Name(name) => match self.values.get(name) {
                Some(value) if value.starts_with('-') => bracketed(&word(&value.replacen('-', "−", 1))),
                Some(value) if value.starts_with('"') => word(&format!("“{}”", value.trim_matches('"'))),
                Some(value) => word(value),
                None if name == "pi" => "<mi>π</mi>".to_owned(),
                None => self.name(name),
            },
            Shape::Negate(inner) => format!("<mrow><mo form=\"prefix\">−</mo>{}</mrow>", self.set(inner, 5)),
            Shape::Not(inner) => {
                format!("<mrow><mo lspace=\"0\" rspace=\"0.25em\">not</mo>{}</mrow>", self.set(inner, 7))
            }
            Shape::Binary(Operator::Divide, top, bottom) => {
                format!("<mfrac>{}{}</mfrac>", self.set(top, 0), self.set(bottom, 0))
            }
            Shape::Binary(_, base, exponent) => {
                format!("<msup>{}{}</msup>", self.set(base, 7), self.set(exponent, 0))
            }
            Shape::Call(name, arguments) => match (name.as_str(), &arguments[..]) {
                ("sqrt", [inner]) => format!("<msqrt>{}</msqrt>", self.set(inner, 0)),
                ("abs", [inner]) => format!("<mrow><mo>|</mo>{}<mo>|</mo></mrow>", self.set(inner, 0)),
                (call @ ("given" | "known"), [inner]) => {
                    word(&format!("{call}({})", &self.text[inner.span.clone()]))
                }
                _ => {
                    let arguments: Vec<String> =
                        arguments.iter().map(|argument| self.set(argument, 0)).collect();
                    format!("<mrow>{}{}</mrow>", self.name(name), bracketed(&arguments.join("<mo>,</mo>")))
                }
            },
        }
    }
}
