//! The functions of the formula language, and the mathematics of series.

use super::machine::Circumstances;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::{Computed, Number, NumberError, RoundingMode};
use crate::base::value::Value;
use crate::base::words::counted;
use crate::compile::formula::Operator;
use crate::compile::functions::{Function, number_fault};

type Outcome<T = Value> = Result<T, Diagnostic>;

fn undefined(message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Code::Arithmetic, message).help("check the values that go into this")
}

fn numbers(value: &Value) -> impl Iterator<Item = &Number> + Clone {
    value.items().iter().filter_map(Value::number)
}

fn same_length(left: &Value, right: &Value) -> Outcome<usize> {
    match (left, right) {
        (Value::List(a), Value::List(b)) if a.len() != b.len() => {
            Err(undefined(format!("one list has {}, and the other {}", counted(a.len(), "value"), b.len())))
        }
        (Value::List(items), _) | (_, Value::List(items)) => Ok(items.len()),
        _ => Ok(1),
    }
}

/// Makes a list item by item, and says at which item it fails.
fn list(length: usize, time: &Circumstances, item: impl Fn(usize) -> Result<Value, NumberError>) -> Outcome {
    let items = (0..length).map(|index| {
        time.check_time().and_then(|()| {
            item(index).map_err(|error| number_fault(error).prefixed(&format!("at value {}", index + 1)))
        })
    });
    Ok(Value::List(items.collect::<Outcome<_>>()?))
}

/// Pairs two lists item by item, or a single value with each item of a list.
pub fn itemwise(operator: Operator, left: &Value, right: &Value, time: &Circumstances) -> Outcome {
    fn at(value: &Value, index: usize) -> &Value {
        if let Value::List(items) = value { &items[index] } else { value }
    }
    list(same_length(left, right)?, time, |index| operator.apply(at(left, index), at(right, index)))
}

pub fn each(value: &Value, time: &Circumstances, apply: impl Fn(&Number) -> Computed) -> Outcome {
    let one = |item: &Value| match item {
        Value::Boolean(truth) => Ok(Value::Boolean(!truth)),
        other => apply(other.number().ok_or(NumberError::Malformed)?).map(Value::Number),
    };
    match value {
        Value::List(items) => list(items.len(), time, |index| one(&items[index])),
        single => one(single).map_err(number_fault),
    }
}

pub fn call(function: Function, arguments: &[Value], time: &Circumstances) -> Outcome {
    let (Some(first), Some(last)) = (arguments.first(), arguments.last()) else {
        return Err(undefined("a function needs a value"));
    };
    let items = first.items();
    let empty = || undefined("the list is empty");
    let number = |computed: Computed| computed.map(Value::Number).map_err(number_fault);
    let is_true = |item: &Value| *item == Value::Boolean(true);
    match function {
        Function::Negate | Function::Not => each(first, time, |x| Ok(x.neg())),
        Function::Abs => each(first, time, |x| Ok(x.abs())),
        Function::Sqrt => each(first, time, Number::sqrt),
        Function::Ln => each(first, time, Number::ln),
        Function::Exp => each(first, time, Number::exp),
        Function::Round(places) => each(first, time, |x| Ok(x.round(places as i32, RoundingMode::HalfUp))),
        Function::Min => {
            arguments.iter().flat_map(numbers).min().cloned().map(Value::Number).ok_or_else(empty)
        }
        Function::Max => {
            arguments.iter().flat_map(numbers).max().cloned().map(Value::Number).ok_or_else(empty)
        }
        Function::Sum => number(Number::sum(numbers(first))),
        Function::Mean if items.is_empty() => Err(empty()),
        Function::Mean => number(Number::sum(numbers(first)).and_then(|sum| sum.div(&items.len().into()))),
        Function::Count => Ok(Value::Number(items.len().into())),
        Function::Only if items.len() != 1 => {
            Err(undefined(format!("there must be exactly one such value, and there are {}", items.len())))
        }
        Function::First | Function::Only => items.first().cloned().ok_or_else(empty),
        Function::Last => items.last().cloned().ok_or_else(empty),
        Function::Where => {
            same_length(first, last)?;
            Ok(Value::List(
                items
                    .iter()
                    .zip(last.items())
                    .filter(|(_, keep)| is_true(keep))
                    .map(|(item, _)| item.clone())
                    .collect(),
            ))
        }
        Function::All => Ok(Value::Boolean(items.iter().all(is_true))),
        Function::Any => Ok(Value::Boolean(items.iter().any(is_true))),
        Function::Contains => Ok(Value::Boolean(items.contains(last))),
        Function::List => Ok(Value::List(arguments.iter().flat_map(Value::items).cloned().collect())),
        Function::Integral => integral(first, last),
    }
}

/// The trapezoid rule.
fn integral(y: &Value, x: &Value) -> Outcome {
    if same_length(y, x)? < 2 {
        return Err(undefined("an integral needs at least two points"));
    }
    let points: Vec<(&Number, &Number)> = numbers(x).zip(numbers(y)).collect();
    if let Some(at) = points.windows(2).position(|pair| pair[1].0 <= pair[0].0) {
        return Err(undefined(format!(
            "the points must be in rising order, but {} follows {} at row {}",
            points[at + 1].0,
            points[at].0,
            at + 2
        )));
    }
    let twice = points.windows(2).try_fold(Number::ZERO, |area, pair| {
        area.add(&pair[1].0.sub(pair[0].0)?.mul(&pair[1].1.add(pair[0].1)?)?)
    });
    twice.and_then(|twice| twice.div(&Number::from(2_i64))).map(Value::Number).map_err(number_fault)
}

/// Least squares of y on x: slope, intercept, r² and the standard error of estimate.
///
/// The textbook sums are used, since exact arithmetic loses nothing when they are subtracted.
pub fn regression(y: &Value, x: &Value, time: &Circumstances) -> Outcome {
    let count = same_length(y, x)?;
    if count < 3 {
        return Err(undefined(format!("a regression needs at least 3 points, and there are {count}")));
    }
    let n = Number::from(count);
    let (sum_x, sum_y) =
        (Number::sum(numbers(x)).map_err(number_fault)?, Number::sum(numbers(y)).map_err(number_fault)?);
    let spread = |a: &Value, b: &Value, sum_a: &Number, sum_b: &Number| {
        time.check_time()?;
        let products = numbers(a).zip(numbers(b)).try_fold(Number::ZERO, |sum, (a, b)| sum.add(&a.mul(b)?));
        products.and_then(|products| products.sub(&sum_a.mul(sum_b)?.div(&n)?)).map_err(number_fault)
    };
    let (xx, yy, xy) =
        (spread(x, x, &sum_x, &sum_x)?, spread(y, y, &sum_y, &sum_y)?, spread(x, y, &sum_x, &sum_y)?);
    if xx.is_zero() || yy.is_zero() {
        return Err(undefined(format!(
            "every {} value is the same, so there is no line and no r²",
            if xx.is_zero() { "reference" } else { "measured" }
        )));
    }
    let line = || {
        let slope = xy.div(&xx)?;
        let explained = slope.mul(&xy)?;
        let error = yy.sub(&explained)?.div(&(count - 2).into())?.sqrt()?;
        Ok([slope.clone(), sum_y.sub(&slope.mul(&sum_x)?)?.div(&n)?, explained.div(&yy)?, error])
    };
    line().map(|figures| Value::List(figures.map(Value::Number).into())).map_err(number_fault)
}
