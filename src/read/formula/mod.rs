//! Parses formulas. This is the only module that imports `evalexpr`.
//!
//! `evalexpr` settles precedence and builds the operator tree. It is given a skeleton in which
//! every leaf is `x`; the tree's leaves come in token order, so the real ones are put back with
//! their spans and exact digits. Its evaluator, which works in floats, is never used.

#[cfg(test)]
mod tests;
mod tokens;

use std::cmp::Ordering;
use std::ops::Range;

use self::tokens::{Kind, Token};
use crate::base::diagnostic::{Code, Diagnostic, Place};
use crate::base::number::Number;
use crate::base::stack;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Below,
    AtMost,
    Above,
    AtLeast,
    Equal,
    Unequal,
}

impl Comparison {
    #[inline]
    pub fn holds(self, order: Ordering) -> bool {
        match self {
            Self::Below => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::Above => order.is_gt(),
            Self::AtLeast => order.is_ge(),
            Self::Equal => order.is_eq(),
            Self::Unequal => order.is_ne(),
        }
    }

    pub fn words(self) -> &'static str {
        match self {
            Self::Below => "below",
            Self::AtMost => "at most",
            Self::Above => "above",
            Self::AtLeast => "at least",
            Self::Equal => "equal to",
            Self::Unequal => "other than",
        }
    }

    pub fn sign(self) -> &'static str {
        match self {
            Self::Below => "<",
            Self::AtMost => "<=",
            Self::Above => ">",
            Self::AtLeast => ">=",
            Self::Equal => "==",
            Self::Unequal => "!=",
        }
    }

    /// The sign with which a value such as `<1` begins, and what follows it.
    pub fn opening(text: &str) -> Option<(Self, &str)> {
        const SIGNS: [(&str, Comparison); 6] = [
            ("<=", Comparison::AtMost),
            (">=", Comparison::AtLeast),
            ("≤", Comparison::AtMost),
            ("≥", Comparison::AtLeast),
            ("<", Comparison::Below),
            (">", Comparison::Above),
        ];
        let text = text.trim_start();
        let (side, rest) =
            SIGNS.into_iter().find_map(|(sign, side)| Some((side, text.strip_prefix(sign)?)))?;
        (!rest.trim_start().starts_with(['<', '>', '≤', '≥'])).then_some((side, rest))
    }

    /// That which holds where this does not.
    pub fn negated(self) -> Self {
        match self {
            Self::Below => Self::AtLeast,
            Self::AtMost => Self::Above,
            Self::Above => Self::AtMost,
            Self::AtLeast => Self::Below,
            Self::Equal => Self::Unequal,
            Self::Unequal => Self::Equal,
        }
    }

    pub fn is_upper_limit(self) -> bool {
        matches!(self, Self::Below | Self::AtMost)
    }

    pub fn is_ordering(self) -> bool {
        !matches!(self, Self::Equal | Self::Unequal)
    }

    pub fn reversed(self) -> Self {
        match self {
            Self::Below => Self::Above,
            Self::AtMost => Self::AtLeast,
            Self::Above => Self::Below,
            Self::AtLeast => Self::AtMost,
            other => other,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Compare(Comparison),
    And,
    Or,
}

#[derive(Clone, Debug)]
pub struct Ast {
    pub shape: Shape,
    /// From its first leaf to its last.
    pub span: Range<usize>,
}

#[derive(Clone, Debug)]
pub enum Shape {
    Number(Number),
    Text(String),
    /// A name, or `owner.member`.
    Name(String),
    Negate(Box<Ast>),
    Not(Box<Ast>),
    Binary(Operator, Box<Ast>, Box<Ast>),
    Call(String, Vec<Ast>),
}

impl Ast {
    /// Its span in its formula, widened over the brackets that it opens or closes.
    pub fn balanced(&self, text: &str) -> Range<usize> {
        let (mut open, mut span) = (0, self.span.clone());
        for byte in text[self.span.clone()].bytes() {
            match byte {
                b'(' => open += 1,
                b')' if open > 0 => open -= 1,
                b')' => span.start = text[..span.start].rfind('(').unwrap_or(span.start),
                _ => {}
            }
        }
        for _ in 0..open {
            span.end = text[span.end..].find(')').map_or(span.end, |at| span.end + at + 1);
        }
        span
    }
}

/// What is wrong with some bytes of a formula.
#[derive(Debug)]
pub struct Fault {
    pub code: Code,
    pub span: Range<usize>,
    pub message: String,
    pub help: String,
}

impl Fault {
    pub fn at(&self, place: &Place, text: &str) -> Diagnostic {
        Diagnostic::new(self.code, &self.message).help(&self.help).at(place.within(text, &self.span))
    }
}

pub fn parse(text: &str) -> Result<Ast, Fault> {
    build(&tokens::tokenize(text)?)
}

/// A text that is the same however a formula is spaced, and its figures and signs are spelled. Any other text stays as it is.
pub fn spelling(text: &str) -> String {
    let Ok(tokens) = tokens::tokenize(text) else { return text.to_owned() };
    let spell = |token: &Token| match &token.kind {
        Kind::Number(number) if number.to_string().parse().is_ok_and(|same: Number| same == *number) => {
            number.to_string()
        }
        Kind::Binary(operator) => format!("<{operator:?}>"),
        _ => text[token.span.clone()].to_owned(),
    };
    tokens.iter().map(spell).collect::<Vec<_>>().join(" ")
}

/// A value with its limits; or, with no limits, a plain condition.
#[derive(Debug)]
pub struct Requirement {
    pub subject: Ast,
    pub limits: Vec<(Comparison, Ast)>,
}

/// Reads `value <= limit` and `low <= value < high`, the one place where comparisons may be chained.
pub fn parse_requirement(text: &str) -> Result<Requirement, Fault> {
    let tokens = tokens::tokenize(text)?;
    let (mut depth, mut splits, mut is_plain) = (0_i32, Vec::new(), false);
    for (index, token) in tokens.iter().enumerate() {
        match token.kind {
            Kind::Open => depth += 1,
            Kind::Close => depth -= 1,
            Kind::Binary(Operator::Compare(comparison)) if depth == 0 && comparison.is_ordering() => {
                splits.push((index, comparison))
            }
            Kind::Binary(Operator::Compare(_) | Operator::And | Operator::Or) | Kind::Not if depth == 0 => {
                is_plain = true
            }
            _ => {}
        }
    }
    let (subject, limits) = match splits[..] {
        [(at, comparison)] if !is_plain => {
            (build(&tokens[..at])?, vec![(comparison, build(&tokens[at + 1..])?)])
        }
        [(first, low), (second, high)] if !is_plain && low.is_upper_limit() && high.is_upper_limit() => {
            let limits =
                vec![(low.reversed(), build(&tokens[..first])?), (high, build(&tokens[second + 1..])?)];
            (build(&tokens[first + 1..second])?, limits)
        }
        _ => (build(&tokens)?, Vec::new()),
    };
    Ok(Requirement { subject, limits })
}

/// The names in a formula, in order, with their spans. A malformed formula has none.
pub fn names(text: &str) -> Vec<(Range<usize>, &str)> {
    let tokens = tokens::tokenize(text).into_iter().flatten();
    tokens
        .filter(|token| matches!(token.kind, Kind::Name(_)))
        .map(|token| (token.span.clone(), &text[token.span]))
        .collect()
}

/// A word or a number of a formula.
#[derive(Debug, PartialEq, Eq)]
pub enum Mention {
    /// A name, or `owner.member`.
    Name(String),
    Call(String),
    Number,
}

/// A formula's names, calls and numbers, in order. A malformed formula has none.
pub fn mentions(text: &str) -> Vec<Mention> {
    let mention = |token: Token| match token.kind {
        Kind::Name(name) => Some(Mention::Name(name)),
        Kind::Function(name) => Some(Mention::Call(name)),
        Kind::Number(_) => Some(Mention::Number),
        _ => None,
    };
    tokens::tokenize(text).into_iter().flatten().filter_map(mention).collect()
}

/// The spans of the numbers in a formula.
pub fn numbers(text: &str) -> Vec<Range<usize>> {
    let tokens = tokens::tokenize(text).into_iter().flatten();
    tokens.filter(|token| matches!(token.kind, Kind::Number(_))).map(|token| token.span).collect()
}

fn build(tokens: &[Token]) -> Result<Ast, Fault> {
    tokens::check_grammar(tokens)?;
    let skeleton: Vec<&str> = tokens.iter().map(|token| skeleton_of(&token.kind)).collect();
    let mut leaves = tokens.iter().filter(|token| skeleton_of(&token.kind) == LEAF);
    let ast =
        stack::with_room(|| lower(&evalexpr::build_operator_tree(&skeleton.join(" ")).ok()?, &mut leaves));
    ast.filter(|_| leaves.next().is_none()).ok_or_else(|| Fault {
        code: Code::Formula,
        span: 0..tokens.last().map_or(0, |token| token.span.end),
        message: "this formula cannot be read".to_owned(),
        help: "add brackets to show what belongs together".to_owned(),
    })
}

const LEAF: &str = "x";

fn skeleton_of(kind: &Kind) -> &'static str {
    match kind {
        Kind::Number(_) | Kind::Text(_) | Kind::Name(_) | Kind::Function(_) => LEAF,
        Kind::Not => "!",
        Kind::Open => "(",
        Kind::Close => ")",
        Kind::Comma => ",",
        Kind::Binary(operator) => {
            OPERATORS.iter().find(|(_, _, own)| own == operator).map_or("", |(symbol, _, _)| symbol)
        }
    }
}

static OPERATORS: [(&str, evalexpr::Operator, Operator); 13] = {
    use evalexpr::Operator as Theirs;
    [
        ("+", Theirs::Add, Operator::Add),
        ("-", Theirs::Sub, Operator::Subtract),
        ("*", Theirs::Mul, Operator::Multiply),
        ("/", Theirs::Div, Operator::Divide),
        ("^", Theirs::Exp, Operator::Power),
        ("<", Theirs::Lt, Operator::Compare(Comparison::Below)),
        ("<=", Theirs::Leq, Operator::Compare(Comparison::AtMost)),
        (">", Theirs::Gt, Operator::Compare(Comparison::Above)),
        (">=", Theirs::Geq, Operator::Compare(Comparison::AtLeast)),
        ("==", Theirs::Eq, Operator::Compare(Comparison::Equal)),
        ("!=", Theirs::Neq, Operator::Compare(Comparison::Unequal)),
        ("&&", Theirs::And, Operator::And),
        ("||", Theirs::Or, Operator::Or),
    ]
};

fn lower<'t>(node: &evalexpr::Node, leaves: &mut impl Iterator<Item = &'t Token>) -> Option<Ast> {
    use evalexpr::Operator as Theirs;
    let (shape, span) = match (node.operator(), node.children()) {
        (Theirs::RootNode, [inner]) => return lower(inner, leaves),
        (Theirs::VariableIdentifierRead { .. }, []) => {
            let token = leaves.next()?;
            let shape = match &token.kind {
                Kind::Number(number) => Shape::Number(number.clone()),
                Kind::Text(text) => Shape::Text(text.clone()),
                Kind::Name(name) => Shape::Name(name.clone()),
                _ => return None,
            };
            (shape, token.span.clone())
        }
        (Theirs::FunctionIdentifier { .. }, [brackets]) => {
            let Token { kind: Kind::Function(name), span } = leaves.next()? else { return None };
            let nodes = match brackets.children() {
                [tuple] if *tuple.operator() == Theirs::Tuple => tuple.children(),
                single => single,
            };
            let arguments: Vec<Ast> = nodes.iter().map(|node| lower(node, leaves)).collect::<Option<_>>()?;
            let span = span.start..arguments.last()?.span.end;
            (Shape::Call(name.clone(), arguments), span)
        }
        (sign @ (Theirs::Neg | Theirs::Not), [inner]) => {
            let inner = Box::new(lower(inner, leaves)?);
            let span = inner.span.clone();
            (if *sign == Theirs::Neg { Shape::Negate(inner) } else { Shape::Not(inner) }, span)
        }
        (theirs, [left, right]) => {
            let (_, _, operator) = OPERATORS.iter().find(|(_, known, _)| known == theirs)?;
            let (left, right) = (lower(left, leaves)?, lower(right, leaves)?);
            let span = left.span.start..right.span.end;
            (Shape::Binary(*operator, Box::new(left), Box::new(right)), span)
        }
        _ => return None,
    };
    Some(Ast { shape, span })
}
