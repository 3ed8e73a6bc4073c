//! The token pass that comes before `evalexpr`.
//!
//! `evalexpr` keeps no positions, reads numbers as floats, and accepts much nonsense. This pass
//! keeps each token's span and digits, and refuses whatever a reader could take in two ways.

use std::ops::Range;

use super::{Comparison, Fault, Operator};
use crate::base::diagnostic::Code;
use crate::base::limits;
use crate::base::number::{Number, NumberError};
use crate::base::words::without_comma;

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Number(Number),
    Text(String),
    Name(String),
    Function(String),
    Binary(Operator),
    Not,
    Open,
    Close,
    Comma,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Range<usize>,
}

fn fault(span: Range<usize>, message: impl Into<String>, help: impl Into<String>) -> Fault {
    Fault { code: Code::Formula, span, message: message.into(), help: help.into() }
}

const SYMBOLS: [(&str, Operator); 20] = {
    use Comparison::*;
    use Operator::*;
    [
        ("<=", Compare(AtMost)),
        ("≤", Compare(AtMost)),
        (">=", Compare(AtLeast)),
        ("≥", Compare(AtLeast)),
        ("==", Compare(Equal)),
        ("!=", Compare(Unequal)),
        ("≠", Compare(Unequal)),
        ("<", Compare(Below)),
        (">", Compare(Above)),
        ("&&", And),
        ("||", Or),
        ("+", Add),
        ("-", Subtract),
        ("−", Subtract),
        ("*", Multiply),
        ("×", Multiply),
        ("·", Multiply),
        ("/", Divide),
        ("÷", Divide),
        ("^", Power),
    ]
};

pub fn tokenize(text: &str) -> Result<Vec<Token>, Fault> {
    if let Some((at, _)) = text.char_indices().nth(limits::FORMULA_CHARACTERS) {
        let message = format!("a formula may have at most {} characters", limits::FORMULA_CHARACTERS);
        return Err(Fault {
            code: Code::Limit,
            ..fault(0..at.min(1), message, "split it into several provisions")
        });
    }
    let (mut tokens, mut at) = (Vec::new(), 0);
    while let Some(first) = text[at..].chars().next() {
        if first.is_whitespace() {
            at += first.len_utf8();
            continue;
        }
        let (kind, length) = token(&text[at..], first)
            .map_err(|fault| Fault { span: at + fault.span.start..at + fault.span.end, ..fault })?;
        tokens.push(Token { kind, span: at..at + length });
        at += length;
    }
    Ok(tokens)
}

/// The token that begins this text, and its length.
fn token(text: &str, first: char) -> Result<(Kind, usize), Fault> {
    let here = 0..first.len_utf8();
    if first.is_ascii_digit() || (first == '.' && text[1..].starts_with(|c: char| c.is_ascii_digit())) {
        return number(text);
    }
    if first.is_alphabetic() || first == '_' {
        let length = text
            .find(|c: char| !c.is_alphabetic() && !c.is_ascii_digit() && c != '_' && c != '.')
            .unwrap_or(text.len());
        let kind = match &text[..length] {
            "and" => Kind::Binary(Operator::And),
            "or" => Kind::Binary(Operator::Or),
            "not" => Kind::Not,
            name if text[length..].trim_start().starts_with('(') => Kind::Function(name.to_owned()),
            name => Kind::Name(name.to_owned()),
        };
        return Ok((kind, length));
    }
    if text.starts_with("//") || text.starts_with("/*") || text.starts_with("**") {
        return Err(fault(
            0..2,
            format!("`{}` means nothing in a formula", &text[..2]),
            "divide with `/`, multiply with `*`, and raise to a power with `^`",
        ));
    }
    if let Some((symbol, operator)) = SYMBOLS.iter().find(|(symbol, _)| text.starts_with(symbol)) {
        return Ok((Kind::Binary(*operator), symbol.len()));
    }
    let help = match first {
        '(' => return Ok((Kind::Open, 1)),
        ')' => return Ok((Kind::Close, 1)),
        ',' => return Ok((Kind::Comma, 1)),
        '!' => return Ok((Kind::Not, 1)),
        '"' => {
            let end = text[1..]
                .find('"')
                .ok_or_else(|| fault(here, "this quotation mark is never closed", "close it"))?;
            return Ok((Kind::Text(text[1..=end].to_owned()), end + 2));
        }
        '“' | '”' | '„' | '‘' | '’' => {
            return Err(Fault {
                code: Code::SmartQuote,
                ..fault(here, "this is a word processor's curly quote", "type a straight one (\")")
            });
        }
        '=' => "to compare, write `==`; a formula does not name its own result",
        ';' => "separate a function's values with `, `; and write one formula to a provision",
        '%' => "write a percentage as a number: `4 / 100`",
        '[' | ']' | '{' | '}' => "use round brackets",
        '–' | '—' => "it is a dash: type a minus sign (-)",
        '\'' => "put words in double quotes (\")",
        '²' | '³' => "write a power as `x^2`",
        _ => "remove it",
    };
    Err(fault(here, format!("`{}` means nothing in a formula", first.escape_debug()), help))
}

fn number(text: &str) -> Result<(Kind, usize), Fault> {
    let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    let mut length = text.bytes().take_while(|byte| byte.is_ascii_digit() || *byte == b'.').count();
    if let Some(exponent) = text[length..].strip_prefix(['e', 'E']) {
        let unsigned = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
        if digits(unsigned) > 0 {
            length = text.len() - unsigned.len() + digits(unsigned);
        }
    }
    let (written, rest) = text.split_at(length);
    if let Some(date) =
        text.get(..text.bytes().take_while(|byte| byte.is_ascii_digit() || *byte == b'-').count())
        && matches!(date.split('-').map(str::len).collect::<Vec<_>>()[..], [4, 1 | 2, 1 | 2])
    {
        return Err(fault(
            0..date.len(),
            format!("`{date}` would be a subtraction"),
            format!("write `date(\"{date}\")`"),
        ));
    }
    if let Some(fraction) =
        rest.strip_prefix(',').map(|rest| &rest[..digits(rest)]).filter(|fraction| !fraction.is_empty())
        && !written.contains('.')
    {
        let help = format!(
            "for one number write {}; for two, put a space after the comma",
            without_comma(&format!("{written},{fraction}"))
        );
        let found = fault(
            0..length + 1 + fraction.len(),
            format!("`{written},{fraction}` has a decimal comma"),
            help,
        );
        return Err(Fault { code: Code::DecimalComma, ..found });
    }
    match written.parse() {
        Ok(number) => Ok((Kind::Number(number), length)),
        Err(NumberError::Malformed) => Err(fault(
            0..length,
            format!("`{written}` is not a number"),
            "write it with at most one decimal point",
        )),
        Err(limit) => Err(Fault {
            code: Code::Limit,
            ..fault(0..length, limit.to_string(), "write a number of a usual size")
        }),
    }
}

/// What has been seen since a bracket opened.
#[derive(Default)]
struct Level {
    opened_at: Range<usize>,
    is_call: bool,
    has_power: bool,
    has_comparison: bool,
    has_not: bool,
}

/// Checks that values and operators alternate, and that nothing can be read in two ways.
pub fn check_grammar(tokens: &[Token]) -> Result<(), Fault> {
    let (mut outer, mut level) = (Vec::new(), Level::default());
    let mut wants_value = true;
    for (index, Token { kind, span }) in tokens.iter().enumerate() {
        let refuse = |message: &str, help: &str| Err(fault(span.clone(), message, help));
        match (kind, wants_value) {
            (Kind::Number(_) | Kind::Text(_) | Kind::Name(_), true) => wants_value = false,
            (Kind::Function(_) | Kind::Binary(Operator::Subtract), true) => {}
            (Kind::Not, true) => level.has_not = true,
            (Kind::Open, true) if outer.len() == limits::FORMULA_BRACKETS => {
                let message = format!("brackets may be nested at most {} deep", limits::FORMULA_BRACKETS);
                return Err(Fault {
                    code: Code::Limit,
                    ..fault(span.clone(), message, "split it into several provisions")
                });
            }
            (Kind::Open, true) => {
                let is_call = index > 0 && matches!(tokens[index - 1].kind, Kind::Function(_));
                outer.push(std::mem::replace(
                    &mut level,
                    Level { opened_at: span.clone(), is_call, ..Level::default() },
                ));
            }
            (Kind::Binary(_) | Kind::Close | Kind::Comma, true) => {
                return refuse("a value is missing before this", "put a number or a name there");
            }
            (Kind::Close, false) => match outer.pop() {
                Some(around) => level = around,
                None => return refuse("this bracket was never opened", "remove it, or open it"),
            },
            (Kind::Comma, false) if level.is_call => {
                level = Level { opened_at: level.opened_at, is_call: true, ..Level::default() };
                wants_value = true;
            }
            (Kind::Comma, false) => {
                return refuse(
                    "a comma can only separate a function's values",
                    "write decimals with a point",
                );
            }
            (Kind::Binary(operator), false) => {
                level.follow(*operator).or_else(|(message, help)| refuse(message, help))?;
                wants_value = true;
            }
            (_, false) => return refuse("an operator is missing before this", "to multiply, write `*`"),
        }
    }
    if wants_value {
        let span = tokens.last().map_or(0..0, |token| token.span.clone());
        return Err(fault(
            span,
            "the formula ends where a value is needed",
            "put a number or a name at its end",
        ));
    }
    if outer.is_empty() {
        Ok(())
    } else {
        Err(fault(level.opened_at, "this bracket is never closed", "close it"))
    }
}

impl Level {
    fn follow(&mut self, operator: Operator) -> Result<(), (&'static str, &'static str)> {
        match operator {
            Operator::And | Operator::Or => (self.has_comparison, self.has_not) = (false, false),
            _ if self.has_not => {
                return Err(("it is unclear how far `not` reaches", "use brackets: `not (a < b)`"));
            }
            Operator::Power if self.has_power => {
                return Err((
                    "two powers in a row can be read in two ways",
                    "use brackets: `(a^b)^c` or `a^(b^c)`",
                ));
            }
            Operator::Compare(_) if self.has_comparison => {
                return Err(("comparisons cannot be chained", "write `a < b and b < c`"));
            }
            Operator::Compare(_) => self.has_comparison = true,
            _ => {}
        }
        self.has_power = operator == Operator::Power;
        Ok(())
    }
}
