//! The functions of the formula language, on values whose types the compiler has checked.

use std::cmp::Ordering;

use super::lists::{self, each, pairwise};
use super::meter::Meter;
use super::{calendar, statistics};
use crate::base::date::Date;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::{Computed, Number, RoundingMode};
use crate::base::value::Value;
use crate::compile::functions::{Function, number_fault};
use crate::read::formula::Operator;

pub type Evaluated = Result<Value, Diagnostic>;

pub fn undefined(message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Code::Arithmetic, message).help("check the values that go into this")
}

pub fn numbers(value: &Value) -> impl Iterator<Item = &Number> + Clone {
    value.items().iter().filter_map(Value::number)
}

pub fn number_of(value: &Value) -> &Number {
    value.number().expect("the compiler has checked that this is a number")
}

fn day_of(value: &Value) -> Date {
    if let Value::Date(day) = value {
        *day
    } else {
        unreachable!("the compiler has checked that this is a date")
    }
}

fn computed(number: Computed) -> Evaluated {
    number.map(Value::Number).map_err(number_fault)
}

pub fn operate(operator: Operator, left: &Value, right: &Value, meter: &mut Meter) -> Evaluated {
    pairwise(left, right, meter, |left, right, meter| {
        Ok(meter.noting(operator.apply(left, right).map_err(number_fault)?))
    })
}

#[inline(always)]
pub fn round(number: &Number, places: i32, mode: RoundingMode, meter: &mut Meter) -> Number {
    meter.is_unsettled |= !number.settles_rounding(places, mode);
    number.round(places, mode)
}

/// The whole number next below, for `Less`, or next above.
fn to_whole(number: &Number, side: Ordering, meter: &mut Meter) -> Value {
    let is_outward = number.is_negative() == side.is_lt();
    Value::Number(round(number, 0, if is_outward { RoundingMode::Up } else { RoundingMode::Down }, meter))
}

/// The lesser, for `Less`, or the greater. If that is not settled, either will do.
fn extreme<'v>(side: Ordering, one: &'v Value, other: &'v Value) -> &'v Value {
    if other.compare(one).0 == side { other } else { one }
}

pub fn call(function: Function, arguments: &[Value], meter: &mut Meter) -> Evaluated {
    let (first, last) = arguments.first().zip(arguments.last()).expect("a call has a value");
    let (items, count) = (first.distinct(), first.length().unwrap_or(1));
    let empty = || undefined("the list is empty");
    let is_true = |item: &Value| *item == Value::Boolean(true);
    let whole = |whole: i64| Ok(Value::Number(whole.into()));
    let mut on_numbers =
        |apply: fn(&Number) -> Computed| each(first, meter, |x, _| computed(apply(number_of(x))));
    match function {
        Function::Negate => on_numbers(|x| Ok(x.neg())),
        Function::Abs => on_numbers(|x| Ok(x.abs())),
        Function::Sqrt => on_numbers(Number::sqrt),
        Function::Ln => on_numbers(Number::ln),
        Function::Exp => on_numbers(Number::exp),
        Function::Not => each(first, meter, |x, _| Ok(Value::Boolean(!is_true(x)))),
        Function::Round(places) => each(first, meter, |x, meter| {
            Ok(Value::Number(round(number_of(x), places, RoundingMode::HalfUp, meter)))
        }),
        Function::Floor => each(first, meter, |x, meter| Ok(to_whole(number_of(x), Ordering::Less, meter))),
        Function::Ceiling => {
            each(first, meter, |x, meter| Ok(to_whole(number_of(x), Ordering::Greater, meter)))
        }
        Function::Min | Function::Max => {
            let side = if function == Function::Min { Ordering::Less } else { Ordering::Greater };
            arguments
                .iter()
                .flat_map(Value::distinct)
                .reduce(|one, other| extreme(side, one, other))
                .cloned()
                .ok_or_else(empty)
        }
        Function::EachMin => {
            pairwise(first, last, meter, |one, other, _| Ok(extreme(Ordering::Less, one, other).clone()))
        }
        Function::EachMax => {
            pairwise(first, last, meter, |one, other, _| Ok(extreme(Ordering::Greater, one, other).clone()))
        }
        Function::Sum => computed(lists::sum(first)),
        Function::Mean | Function::Median | Function::First | Function::Last if count == 0 => Err(empty()),
        Function::Mean => computed(lists::sum(first).and_then(|sum| sum.div(&count.into()))),
        Function::Median => computed(statistics::median(first)),
        Function::WeightedMean => lists::weighted_mean(first, last, meter),
        Function::TakeLowest => lists::take_lowest(number_of(first), &arguments[1], &arguments[2..], meter),
        Function::Filled => unreachable!("it takes rows, and no value"),
        Function::Count => Ok(Value::Number(count.into())),
        Function::Only if count != 1 => {
            Err(undefined(format!("there must be exactly one such value, and there are {count}")))
        }
        Function::First | Function::Only => Ok(first.item(0).clone()),
        Function::Last => Ok(first.item(count - 1).clone()),
        Function::Where => lists::filter(first, last, meter),
        Function::All => Ok(Value::Boolean(items.iter().all(is_true))),
        Function::Any => Ok(Value::Boolean(items.iter().any(is_true))),
        Function::Contains => {
            Ok(Value::Boolean(items.iter().any(|item| meter.noting(item.compare(last)).is_eq())))
        }
        Function::List => {
            meter.pass(
                arguments.iter().map(|argument| argument.length().unwrap_or(1) * size_of::<Value>()).sum(),
            )?;
            Ok(Value::List(arguments.iter().flat_map(Value::items).cloned().collect()))
        }
        Function::Integral => statistics::integral(first, last),
        Function::Year => each(first, meter, |day, _| whole(day_of(day).year().into())),
        Function::WholeYears => {
            pairwise(first, last, meter, |from, to, _| whole(calendar::whole_years(day_of(from), day_of(to))))
        }
        Function::Days => {
            pairwise(first, last, meter, |from, to, _| whole(calendar::days(day_of(from), day_of(to))))
        }
        Function::AddMonths => pairwise(first, last, meter, |day, months, _| {
            calendar::add_months(day_of(day), number_of(months)).map(Value::Date)
        }),
    }
}
