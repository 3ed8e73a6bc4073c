//! The functions of the formula language: their names and types. They are mathematics, never law.

use super::expression::{Operand, Site, common_type, comparable};
use super::formula::{Ast, Operator, Shape};
use super::program::Expr;
use super::resolve::{Compiler, Typed};
use super::types::{Kind, Type};
use crate::base::diagnostic::{Code, Diagnostic, Place};
use crate::base::number::{Computed, Number, NumberError};
use crate::base::value::Value;
use crate::base::words::{nearest, series};
use crate::base::{date, limits};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Negate,
    Not,
    Abs,
    Sqrt,
    Ln,
    Exp,
    Round(u32),
    Min,
    Max,
    Sum,
    Mean,
    Count,
    First,
    Last,
    Only,
    Where,
    All,
    Any,
    Contains,
    List,
    Integral,
}

/// How each function is written.
pub const USAGE: [&str; 22] = [
    "abs(x)",
    "sqrt(x)",
    "ln(x)",
    "exp(x)",
    "round(x, places)",
    "min(a, b, …)",
    "max(a, b, …)",
    "sum(list)",
    "mean(list)",
    "count(list)",
    "first(list)",
    "last(list)",
    "only(list)",
    "where(list, conditions)",
    "all(conditions)",
    "any(conditions)",
    "contains(list, x)",
    "list(a, b, …)",
    "integral(y, x)",
    "given(name)",
    "if(condition, a, b)",
    "date(\"2005-10-01\")",
];

pub fn number_fault(error: NumberError) -> Diagnostic {
    match error {
        NumberError::TooLarge => Diagnostic::new(Code::Limit, error.to_string()).help("check the exponents"),
        _ => Diagnostic::new(Code::Arithmetic, error.to_string()).help("check the values that go into this"),
    }
}

impl Operator {
    #[inline]
    pub fn compute(self, left: &Number, right: &Number) -> Computed {
        match self {
            Self::Add => left.add(right),
            Self::Subtract => left.sub(right),
            Self::Multiply => left.mul(right),
            Self::Divide => left.div(right),
            _ => left.pow(right),
        }
    }

    pub fn apply(self, left: &Value, right: &Value) -> Result<Value, NumberError> {
        match (self, left, right) {
            (Self::Compare(comparison), ..) => Ok(Value::Boolean(comparison.holds(left.compare(right)))),
            (Self::And, Value::Boolean(a), Value::Boolean(b)) => Ok(Value::Boolean(*a && *b)),
            (Self::Or, Value::Boolean(a), Value::Boolean(b)) => Ok(Value::Boolean(*a || *b)),
            (_, Value::Number(a), Value::Number(b)) => self.compute(a, b).map(Value::Number),
            _ => Err(NumberError::Malformed),
        }
    }
}

impl Compiler<'_> {
    pub fn call(
        &mut self,
        name: &str,
        arguments: &[Ast],
        site: &mut Site<'_>,
        place: &Place,
    ) -> Option<Typed> {
        match (name, arguments) {
            ("given", [argument @ Ast { shape: Shape::Name(name), .. }]) => {
                let expr = match self.name(name, site, &site.of(argument))?.expr {
                    Expr::Absent => Expr::Constant(Value::Boolean(false)),
                    other => Expr::Given(Box::new(other)),
                };
                Some(Typed::new(expr, Kind::Boolean))
            }
            ("date", [Ast { shape: Shape::Text(text), .. }]) => {
                let problem = || {
                    Diagnostic::new(Code::BadDate, format!("`{text}` is not a day of the calendar"))
                        .help("write a day that exists, as year-month-day")
                };
                let day = self.accept(date::iso(text).ok_or_else(|| problem().at(place.clone())))?;
                Some(Typed::new(Expr::Constant(Value::Date(day)), Kind::Date))
            }
            ("round", _) if self.basis.is_some() => {
                let problem = Diagnostic::new(
                    Code::Rounding,
                    "a rounding inside a formula has no mode and no citation",
                );
                self.fail(
                    problem
                        .help("make it a provision of its own, with `round: {places: 1, mode: half_up}`")
                        .at(place.clone()),
                )
            }
            _ => {
                let operands: Vec<Option<Operand>> =
                    arguments.iter().map(|argument| self.operand(argument, site)).collect();
                let operands: Vec<Operand> = operands.into_iter().collect::<Option<_>>()?;
                self.accept(typed_call(name, operands, place).map_err(|problem| problem.at(place.clone())))
            }
        }
    }
}

fn typed_call(name: &str, operands: Vec<Operand>, place: &Place) -> Result<Typed, Diagnostic> {
    if let ("if", [condition, yes, no]) = (name, &operands[..]) {
        condition.expect(&Kind::Boolean.into())?;
        no.expect(&yes.ty)?;
        let branches = [condition, yes, no].map(|operand| operand.expr.clone());
        return Ok(Typed::new(Expr::If(Box::new(branches)), common_type([yes, no])?));
    }
    let (function, ty) = signature(name, &operands)?;
    let arguments = operands.into_iter().map(|operand| operand.expr).collect();
    Ok(Typed::new(Expr::Call(function, arguments, Box::new(place.clone())), ty))
}

fn signature(name: &str, operands: &[Operand]) -> Result<(Function, Type), Diagnostic> {
    let list_of = |kind: Kind| Type::from(kind).as_list(true);
    let item = |list: &Operand| list.expect(&list.ty.as_list(true)).map(|()| list.ty.as_list(false));
    let pure = |x: &Operand| x.expect_items(Kind::Number).map(|()| Type::number(None).as_list(x.ty.list));
    let total =
        |list: &Operand| list.expect(&list_of(Kind::Number)).map(|()| Type::number(list.ty.unit.clone()));
    let verdict = |list: &Operand| list.expect(&list_of(Kind::Boolean)).map(|()| Type::from(Kind::Boolean));
    let extreme = || {
        operands
            .iter()
            .try_for_each(|x| x.expect_items(Kind::Number))
            .and_then(|()| Ok(common_type(operands)?.as_list(false)))
    };
    Ok(match (name, operands) {
        ("abs", [x]) => (Function::Abs, pure(x).map(|_| x.ty.clone())?),
        ("sqrt", [x]) => (Function::Sqrt, pure(x)?),
        ("ln", [x]) => (Function::Ln, pure(x)?),
        ("exp", [x]) => (Function::Exp, pure(x)?),
        ("round", [x, places]) => {
            let written =
                if let Expr::Constant(Value::Number(places)) = &places.expr { Some(places) } else { None };
            let places = rounding_places(written).map_err(|problem| problem.at(places.place.clone()))?;
            (Function::Round(places), Type { places: Some(places), ..pure(x)? })
        }
        ("min", _) => (Function::Min, extreme()?),
        ("max", _) => (Function::Max, extreme()?),
        ("sum", [list]) => (Function::Sum, total(list)?),
        ("mean", [list]) => (Function::Mean, total(list)?),
        ("count", [list]) => (Function::Count, item(list).map(|_| Type::number(None))?),
        ("first", [list]) => (Function::First, item(list)?),
        ("last", [list]) => (Function::Last, item(list)?),
        ("only", [list]) => (Function::Only, item(list)?),
        ("where", [list, conditions]) => {
            (Function::Where, verdict(conditions).and_then(|_| item(list))?.as_list(true))
        }
        ("all", [conditions]) => (Function::All, verdict(conditions)?),
        ("any", [conditions]) => (Function::Any, verdict(conditions)?),
        ("contains", [list, x]) => {
            x.expect(&item(list)?)?;
            (Function::Contains, comparable(list, x).map(|()| Kind::Boolean.into())?)
        }
        ("list", _) => (Function::List, common_type(operands)?.as_list(true)),
        ("integral", [y, x]) => {
            (Function::Integral, total(y).and_then(|_| total(x)).map(|_| Type::number(None))?)
        }
        _ => return Err(misuse(name)),
    })
}

pub fn rounding_places(places: Option<&Number>) -> Result<u32, Diagnostic> {
    let places = places.and_then(Number::to_i64).and_then(|places| u32::try_from(places).ok());
    places.filter(|places| *places <= limits::ROUNDING_PLACES).ok_or_else(|| {
        Diagnostic::new(Code::Rounding, "this is not a number of decimal places")
            .help(format!("write a whole number from 0 to {}", limits::ROUNDING_PLACES))
    })
}

fn misuse(name: &str) -> Diagnostic {
    let names = USAGE.map(|usage| usage.split('(').next().unwrap_or_default());
    if let Some(index) = names.iter().position(|known| *known == name) {
        return Diagnostic::new(Code::Formula, format!("`{name}` does not take these values"))
            .help(format!("write `{}`", USAGE[index]));
    }
    let help = nearest(name, names).map_or_else(
        || format!("to multiply, write `*`; the functions are {}", series(names, "and")),
        |near| format!("did you mean `{near}`?"),
    );
    Diagnostic::new(Code::UnknownName, format!("there is no function `{name}`")).help(help)
}
