//! The mathematics of series: the median, the integral and the least-squares line.

use super::functions::{numbers, undefined};
use super::lists::same_length;
use super::meter::Deadline;
use crate::base::diagnostic::Diagnostic;
use crate::base::number::{Computed, Number};
use crate::base::value::Value;
use crate::compile::functions::number_fault;

/// The middle value, or the mean of the two middle ones. The list is not empty.
pub fn median(list: &Value) -> Computed {
    let mut sorted: Vec<&Number> = numbers(list).collect();
    sorted.sort();
    sorted[sorted.len() / 2].add(sorted[(sorted.len() - 1) / 2])?.div(&Number::from(2_i64))
}

/// The trapezoid rule.
pub fn integral(y: &Value, x: &Value) -> Result<Value, Diagnostic> {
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
pub fn regression(y: &Value, x: &Value, deadline: Deadline) -> Result<Value, Diagnostic> {
    let count = same_length(y, x)?;
    if count < 3 {
        return Err(undefined(format!("a regression needs at least 3 points, and there are {count}")));
    }
    let n = Number::from(count);
    let (sum_x, sum_y) =
        (Number::sum(numbers(x)).map_err(number_fault)?, Number::sum(numbers(y)).map_err(number_fault)?);
    let spread = |a: &Value, b: &Value, sum_a: &Number, sum_b: &Number| {
        deadline.check()?;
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
