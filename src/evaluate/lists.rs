//! The functions that go through lists. Each works on classes of rows, and in a plain list every item is its own.

use std::cmp::Ordering;
use std::sync::Arc;

use super::functions::{Evaluated, number_of, undefined};
use super::meter::Meter;
use crate::base::classes::Classes;
use crate::base::column::Column;
use crate::base::diagnostic::Diagnostic;
use crate::base::number::{Computed, Number, NumberError};
use crate::base::value::Value;
use crate::base::words::counted;
use crate::compile::functions::number_fault;

pub fn same_length(left: &Value, right: &Value) -> Result<usize, Diagnostic> {
    match (left.length(), right.length()) {
        (Some(one), Some(other)) if one != other => {
            Err(undefined(format!("one list has {}, and the other {other}", counted(one, "value"))))
        }
        (one, other) => Ok(one.or(other).unwrap_or(1)),
    }
}

/// The rows in which all these values are alike. At least one of them is a list.
fn classes_of(values: &[&Value], meter: &mut Meter) -> Result<Arc<Classes>, Diagnostic> {
    let list = values.iter().find(|value| value.length().is_some()).expect("one of them is a list");
    let mut classes = Classes::one(same_length(list, list)?);
    for value in values {
        let rows = same_length(list, value)?;
        classes = match value {
            Value::Column(column) => classes.crossed(&column.classes),
            Value::List(_) if classes.count() < rows => Classes::each(rows),
            _ => classes,
        };
    }
    // Those that are not shared with a column take room of their own.
    meter.pass(classes.bytes() / Arc::strong_count(&classes))?;
    Ok(classes)
}

/// A list with a value for each class. It is a column if it was made from one.
fn list_like(sources: &[&Value], classes: Arc<Classes>, values: Vec<Value>) -> Value {
    if sources.iter().any(|source| matches!(source, Value::Column(_))) {
        Column::value(classes, values)
    } else {
        Value::List((0..classes.rows()).map(|row| values[classes.of(row)].clone()).collect())
    }
}

/// Applies a function to two lists item by item, or a single value with each item of a list, or two single values.
pub fn pairwise(
    left: &Value,
    right: &Value,
    meter: &mut Meter,
    apply: impl Fn(&Value, &Value, &mut Meter) -> Evaluated,
) -> Evaluated {
    let at = |row: usize, meter: &mut Meter| {
        let item = apply(left.item(row), right.item(row), meter)
            .map_err(|fault| fault.prefixed(&format!("at value {}", row + 1)))?;
        meter.pass(item.weight()).map(|()| item)
    };
    match (left, right) {
        (Value::Column(_), _) | (_, Value::Column(_)) => {
            let classes = classes_of(&[left, right], meter)?;
            let values = classes.firsts().map(|row| at(row, meter)).collect::<Result<_, _>>()?;
            Ok(Column::value(classes, values))
        }
        (Value::List(_), _) | (_, Value::List(_)) => (0..same_length(left, right)?)
            .map(|row| at(row, meter))
            .collect::<Result<_, _>>()
            .map(Value::List),
        _ => apply(left, right, meter),
    }
}

/// Applies a function to a single value, or to each item of a list.
pub fn each(value: &Value, meter: &mut Meter, apply: impl Fn(&Value, &mut Meter) -> Evaluated) -> Evaluated {
    pairwise(value, value, meter, |item, _, meter| apply(item, meter))
}

/// The items whose condition holds.
pub fn filter(list: &Value, conditions: &Value, meter: &mut Meter) -> Evaluated {
    let classes = classes_of(&[list, conditions], meter)?;
    let is_kept: Vec<bool> =
        classes.firsts().map(|row| *conditions.item(row) == Value::Boolean(true)).collect();
    let rows = classes.firsts().zip(&is_kept).filter(|(_, is_kept)| **is_kept);
    let values: Vec<Value> = rows.map(|(row, _)| list.item(row).clone()).collect();
    meter.pass(size_of_val(&*values))?;
    Ok(list_like(&[list, conditions], classes.keeping(&is_kept), values))
}

fn times(number: &Number, rows: usize) -> Computed {
    if rows == 1 { Ok(number.clone()) } else { number.mul(&rows.into()) }
}

pub fn sum(list: &Value) -> Computed {
    let mut numbers = list.tally().filter_map(|(item, rows)| Some((item.number()?, rows)));
    numbers.try_fold(Number::ZERO, |sum, (number, rows)| sum.add(&times(number, rows)?))
}

fn check_weights(weights: &Value) -> Result<(), Diagnostic> {
    match weights.distinct().iter().map(number_of).find(|weight| weight.is_negative()) {
        Some(weight) => Err(undefined(format!("a weight is {weight}, and none may be below zero"))),
        None => Ok(()),
    }
}

pub fn weighted_mean(list: &Value, weights: &Value, meter: &mut Meter) -> Evaluated {
    check_weights(weights)?;
    let products = products(list, weights, meter)?;
    let (total, weight) = (sum(&products).map_err(number_fault)?, sum(weights).map_err(number_fault)?);
    if weight.is_zero() {
        return Err(undefined("the weights add up to zero, so there is no mean"));
    }
    total.div(&weight).map(Value::Number).map_err(number_fault)
}

fn products(list: &Value, weights: &Value, meter: &mut Meter) -> Evaluated {
    pairwise(list, weights, meter, |item, weight, _| {
        number_of(item).mul(number_of(weight)).map(Value::Number).map_err(number_fault)
    })
}

/// How much of each row's weight is taken, if `amount` is taken from the rows with the lowest keys.
/// Rows whose keys are all equal go in their order, and the last one may be taken in part.
pub fn take_lowest(amount: &Number, weights: &Value, keys: &[Value], meter: &mut Meter) -> Evaluated {
    check_weights(weights)?;
    let total = sum(weights).map_err(number_fault)?;
    if amount.is_negative() || *amount > total {
        return Err(undefined(format!("{amount} cannot be taken from weights that add up to {total}")));
    }
    let sources: Vec<&Value> = [weights].into_iter().chain(keys).collect();
    sources.iter().try_for_each(|source| same_length(weights, source).map(drop))?;
    if *amount == total {
        return Ok(weights.clone());
    }
    let classes = classes_of(&sources, meter)?;
    let ranks = ranks(&classes, keys, meter);
    let cut = Cut::find(amount, weights, &classes, &ranks).map_err(number_fault)?;

    let (nothing, part) = (classes.count() as u64, classes.count() as u64 + 1);
    let label = |row: usize| match (ranks[classes.of(row)], row).cmp(&(cut.rank, cut.row)) {
        Ordering::Less => {
            if let Value::Column(column) = weights {
                column.classes.of(row) as u64
            } else {
                row as u64
            }
        }
        Ordering::Equal => part,
        Ordering::Greater => nothing,
    };
    let taken = Classes::by((0..classes.rows()).map(label), classes.rows(), part + 1);
    meter.pass(taken.bytes())?;
    let value = |row: usize| match label(row) {
        label if label == part => Value::Number(cut.part.clone()),
        label if label == nothing => Value::Number(Number::ZERO),
        _ => weights.item(row).clone(),
    };
    let values = taken.firsts().map(value).collect();
    Ok(list_like(&sources, taken, values))
}

/// By class: how many different sets of keys are lower than its own.
fn ranks(classes: &Classes, keys: &[Value], meter: &mut Meter) -> Vec<usize> {
    let order = |one: usize, other: usize| {
        let by_key = keys.iter().map(|key| number_of(key.item(one)).cmp(number_of(key.item(other))));
        by_key.into_iter().find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    };
    let mut sorted: Vec<usize> = classes.firsts().collect();
    sorted.sort_by(|one, other| order(*one, *other));
    if let Some(key) = keys.iter().find(|key| key.is_approximate()) {
        sorted.windows(2).for_each(|pair| _ = meter.noting(key.item(pair[0]).compare(key.item(pair[1]))));
    }
    let mut ranks = vec![0; classes.count()];
    for (rank, equals) in sorted.chunk_by(|one, other| order(*one, *other).is_eq()).enumerate() {
        equals.iter().for_each(|row| ranks[classes.of(*row)] = rank);
    }
    ranks
}

/// The first row that is not taken whole.
struct Cut {
    rank: usize,
    row: usize,
    /// What is taken of it.
    part: Number,
}

impl Cut {
    /// `amount` is less than all the weights together.
    fn find(
        amount: &Number,
        weights: &Value,
        classes: &Classes,
        ranks: &[usize],
    ) -> Result<Self, NumberError> {
        let mut by_rank = vec![Number::ZERO; classes.count()];
        for (class, row) in classes.firsts().enumerate() {
            by_rank[ranks[class]] =
                by_rank[ranks[class]].add(&times(number_of(weights.item(row)), classes.size(class))?)?;
        }
        let (mut left, mut rank) = (amount.clone(), 0);
        while rank < by_rank.len() && by_rank[rank] <= left {
            left = left.sub(&by_rank[rank])?;
            rank += 1;
        }
        for row in (0..classes.rows()).filter(|row| ranks[classes.of(*row)] == rank) {
            let weight = number_of(weights.item(row));
            if *weight > left {
                return Ok(Self { rank, row, part: left });
            }
            left = left.sub(weight)?;
        }
        // Only approximate weights can add up to less here than they did in all.
        Ok(Self { rank, row: classes.rows(), part: Number::ZERO })
    }
}
