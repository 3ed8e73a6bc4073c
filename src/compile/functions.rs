//! The functions of the formula language: their names and types. They are mathematics, never law.

use super::compiler::{Compiler, Typed};
use super::expr::Expr;
use super::expression::Site;
use super::figures::rounding_places;
use super::operand::{Operand, common_type, comparable};
use super::types::{Kind, Type};
use crate::base::date;
use crate::base::diagnostic::{Code, Diagnostic, Place};
use crate::base::number::{Computed, Number, NumberError};
use crate::base::value::{Settled, Value};
use crate::base::words::{nearest, series};
use crate::read::formula::{Ast, Operator, Shape};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Negate,
    Not,
    Abs,
    Sqrt,
    Ln,
    Exp,
    Round(i32),
    Floor,
    Ceiling,
    Min,
    Max,
    EachMin,
    EachMax,
    Sum,
    Mean,
    Median,
    WeightedMean,
    TakeLowest,
    Filled,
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
    Year,
    WholeYears,
    Days,
    AddMonths,
}

/// How each function is written.
pub const USAGE: [&str; 35] = [
    "abs(x)",
    "sqrt(x)",
    "ln(x)",
    "exp(x)",
    "round(x, places)",
    "floor(x)",
    "ceiling(x)",
    "min(a, b, …)",
    "max(a, b, …)",
    "each_min(a, b)",
    "each_max(a, b)",
    "sum(list)",
    "mean(list)",
    "median(list)",
    "weighted_mean(list, weights)",
    "take_lowest(amount, weights, by, …)",
    "filled(table.column)",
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
    "known(name)",
    "if(condition, a, b)",
    "date(\"2005-10-01\")",
    "year(day)",
    "whole_years(from, to)",
    "days(from, to)",
    "add_months(day, n)",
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
            Self::Power => left.pow(right),
            Self::Compare(_) | Self::And | Self::Or => unreachable!("this operator gives no number"),
        }
    }

    pub fn apply(self, left: &Value, right: &Value) -> Result<(Value, Settled), NumberError> {
        let value = match (self, left, right) {
            (Self::Compare(comparison), ..) => {
                let (order, settled) = left.compare(right);
                return Ok((Value::Boolean(comparison.holds(order)), settled));
            }
            (Self::And, Value::Boolean(a), Value::Boolean(b)) => Value::Boolean(*a && *b),
            (Self::Or, Value::Boolean(a), Value::Boolean(b)) => Value::Boolean(*a || *b),
            (_, Value::Number(a), Value::Number(b)) => Value::Number(self.compute(a, b)?),
            _ => unreachable!("the compiler has checked the operands' types"),
        };
        Ok((value, Settled::Yes))
    }
}

impl Compiler<'_> {
    /// What the fuel or the period has ruled out need not exist there.
    fn choice(
        &mut self,
        [condition, yes, no]: [&Ast; 3],
        site: &mut Site<'_>,
        place: &Place,
    ) -> Option<Typed> {
        let condition = self.operand(condition, site);
        let decided = condition.as_ref().and_then(|condition| condition.expr.truth());
        let (mut branches, mut is_ruled_out) = (Vec::new(), false);
        for (ast, is_taken) in [(yes, true), (no, false)] {
            let before = self.problems.len();
            branches.push(self.operand(ast, site));
            let is_absent = |fault: &Diagnostic| {
                [Code::OutOfForce, Code::FuelNotHandled].contains(&fault.code)
                    && fault.place.as_ref().is_some_and(|own| own.path == place.path)
            };
            let own = &self.problems[before..];
            if decided == Some(!is_taken) && !own.is_empty() && own.iter().all(is_absent) {
                self.problems.truncate(before);
                is_ruled_out = true;
            }
        }
        if is_ruled_out {
            let taken = branches.swap_remove(usize::from(decided == Some(false)))?;
            return Some(Typed::new(taken.expr, taken.ty));
        }
        let operands: Vec<Operand> = [condition].into_iter().chain(branches).collect::<Option<_>>()?;
        self.accept(typed_call("if", operands, place).map_err(|problem| problem.at(place.clone())))
    }

    pub fn call(
        &mut self,
        name: &str,
        arguments: &[Ast],
        site: &mut Site<'_>,
        place: &Place,
    ) -> Option<Typed> {
        match (name, arguments) {
            _ if !is_built_in(name) && self.basis.is_some_and(|basis| basis.is_callable(name)) => {
                self.call_provision(name, arguments, site, place)
            }
            ("given", [Ast { shape: Shape::Name(name), .. }])
                if let Some((basis, key)) =
                    self.basis.and_then(|basis| Some((basis, basis.out_of_force(name)?))) =>
            {
                self.needs_date_for(basis.undated(key));
                self.program.out_of_force.push(key.clone());
                Some(Typed::new(Expr::Constant(Value::Boolean(false)), Kind::Boolean))
            }
            ("given", [argument @ Ast { shape: Shape::Name(name), .. }]) => {
                let expr = match self.name(name, site, &site.of(argument))?.expr {
                    Expr::Absent => Expr::Constant(Value::Boolean(false)),
                    other => Expr::Given(Box::new(other)),
                };
                Some(Typed::new(expr, Kind::Boolean))
            }
            ("known", [argument @ Ast { shape: Shape::Name(name), .. }]) => {
                let expr = match self.name(name, site, &site.of(argument))?.expr {
                    Expr::Absent => Expr::Constant(Value::Boolean(false)),
                    other => Expr::Known(Box::new(other)),
                };
                Some(Typed::new(expr, Kind::Boolean))
            }
            ("if", [condition, yes, no]) => self.choice([condition, yes, no], site, place),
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
                if site.decides_on.as_ref() != Some(&place.target) {
                    self.program.warnings.extend(questioned(name, &operands, place));
                }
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
        return Ok(Typed::new(
            Expr::If(Box::new(branches), Box::new(place.clone())),
            common_type([yes, no])?,
        ));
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
    let whole = |list: bool| Type { is_whole: true, ..Type::number(None).as_list(list) };
    let any_list = operands.iter().any(|operand| operand.ty.list);
    // Numbers or dates, all in one unit.
    let ordered = || {
        let kind = if operands.iter().any(|x| x.ty.is(&Kind::Date)) { Kind::Date } else { Kind::Number };
        operands.iter().try_for_each(|x| x.expect_items(kind.clone())).and_then(|()| common_type(operands))
    };
    let two_dates = |from: &Operand, to: &Operand| {
        from.expect_items(Kind::Date).and_then(|()| to.expect_items(Kind::Date)).map(|()| whole(any_list))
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
            (Function::Round(places), pure(x)?.rounded(places))
        }
        ("floor", [x]) => (Function::Floor, pure(x).map(|_| x.ty.clone().rounded(0))?),
        ("ceiling", [x]) => (Function::Ceiling, pure(x).map(|_| x.ty.clone().rounded(0))?),
        ("min", _) => (Function::Min, ordered()?.as_list(false)),
        ("max", _) => (Function::Max, ordered()?.as_list(false)),
        ("each_min", [_, _]) => (Function::EachMin, ordered()?),
        ("each_max", [_, _]) => (Function::EachMax, ordered()?),
        ("sum", [list]) => (Function::Sum, Type { is_whole: list.ty.is_whole, ..total(list)? }),
        ("median", [list]) => (Function::Median, total(list)?),
        ("mean", [list]) => (Function::Mean, total(list)?),
        ("weighted_mean", [list, weights]) => {
            (Function::WeightedMean, total(weights).and_then(|_| total(list))?)
        }
        ("take_lowest", [amount, weights, keys @ ..]) if !keys.is_empty() => {
            amount.expect(&Kind::Number.into())?;
            keys.iter().try_for_each(|key| total(key).map(drop))?;
            comparable(weights, amount)?;
            (Function::TakeLowest, total(weights)?.as_list(true))
        }
        ("filled", [list]) if list.expr.is_over_rows() => (Function::Filled, item(list)?.as_list(true)),
        ("count", [list]) => (Function::Count, item(list).map(|_| whole(false))?),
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
        ("year", [day]) => (Function::Year, day.expect_items(Kind::Date).map(|()| whole(any_list))?),
        ("whole_years", [from, to]) => (Function::WholeYears, two_dates(from, to)?),
        ("days", [from, to]) => (Function::Days, two_dates(from, to)?),
        ("add_months", [day, months]) => {
            day.expect_items(Kind::Date)?;
            months.expect_items(Kind::Number)?;
            (Function::AddMonths, Type::from(Kind::Date).as_list(any_list))
        }
        _ => return Err(misuse(name)),
    })
}

fn names() -> [&'static str; USAGE.len()] {
    USAGE.map(|usage| usage.split_once('(').expect("a usage has brackets").0)
}

/// Rules may have had a provision with parameters by one of these names, which then keeps it.
const LATER_NAMES: [&str; 4] = ["known", "weighted_mean", "take_lowest", "filled"];

pub fn is_built_in(name: &str) -> bool {
    names().contains(&name) && !LATER_NAMES.contains(&name)
}

fn misuse(name: &str) -> Diagnostic {
    if let Some(index) = names().iter().position(|known| *known == name) {
        return Diagnostic::new(Code::Formula, format!("`{name}` does not take these values"))
            .help(format!("write `{}`", USAGE[index]));
    }
    let help = nearest(name, names()).map_or_else(
        || format!("to multiply, write `*`; the functions are {}", series(names(), "and")),
        |near| format!("did you mean `{near}`?"),
    );
    Diagnostic::new(Code::UnknownName, format!("there is no function `{name}`")).help(help)
}

/// `max(column, 0)` is one number, though it looks as if it raised each item to zero.
fn questioned(name: &str, operands: &[Operand], place: &Place) -> Option<Diagnostic> {
    let has_list = operands.iter().any(|operand| operand.ty.list);
    (["min", "max"].contains(&name) && operands.len() > 1 && has_list).then(|| {
        Diagnostic::new(
            Code::Questionable,
            format!("`{name}` gives one number here, for all the items of the list together"),
        )
        .help(format!(
            "item by item, write `each_{name}(…)`; if one number is meant, write `{name}({name}(list), …)`"
        ))
        .at(place.clone())
    })
}
