//! Finds the branches of `cases` that no case can reach, because earlier ones take all that they would.
//!
//! Each condition is cut into tests of a subject against a constant. A subject then matters only at
//! its constants and between them, so all the combinations can be tried. Different subjects are
//! taken as independent, which may miss a dead branch but never condemns a live one.

use std::cmp::Ordering;

use indexmap::IndexMap;

use crate::amend::content::Branch;
use crate::base::date;
use crate::base::number::Number;
use crate::base::value::Value;
use crate::read::formula::{Ast, Comparison, Operator, Shape};

enum Condition {
    Always(bool),
    /// A subject, by its position, against a constant.
    Test(usize, Comparison, Value),
    Not(Box<Condition>),
    Both(Box<[Condition; 2]>),
    Either(Box<[Condition; 2]>),
}

/// The constants that each subject is tested against. A subject is known by its formula.
#[derive(Default)]
struct Subjects(IndexMap<String, Vec<Value>>);

/// The positions of the branches that are never taken.
pub fn dead(branches: &[Branch]) -> Vec<usize> {
    const MOST_TRIED: usize = 20_000;
    let mut subjects = Subjects::default();
    let mut conditions = Vec::new();
    for branch in branches {
        conditions.push(match branch.when.as_ref().map(|when| when.ast()) {
            Some(Ok(ast)) => subjects.condition(ast),
            Some(Err(_)) => return Vec::new(),
            None => Condition::Always(true),
        });
    }
    let points: Vec<Vec<Value>> = subjects.0.into_values().map(points_around).collect();
    let combinations = points.iter().try_fold(1_usize, |count, own| count.checked_mul(own.len()));
    let Some(combinations) = combinations.filter(|count| *count <= MOST_TRIED) else { return Vec::new() };
    let mut is_reached = vec![false; branches.len()];
    for mut combination in 0..combinations {
        let mut values = Vec::new();
        for own in &points {
            values.push(&own[combination % own.len()]);
            combination /= own.len();
        }
        if let Some(taken) = conditions.iter().position(|condition| condition.holds(&values)) {
            is_reached[taken] = true;
        }
    }
    (0..branches.len()).filter(|branch| !is_reached[*branch]).collect()
}

/// A subject's constants, and a value from each stretch before, between and after them.
fn points_around(constants: Vec<Value>) -> Vec<Value> {
    let mut numbers: Vec<Number> = constants.iter().filter_map(Value::number).cloned().collect();
    numbers.sort();
    numbers.dedup();
    let (Some(least), Some(greatest)) = (numbers.first(), numbers.last()) else {
        let other = if matches!(constants[0], Value::Boolean(_)) {
            Value::Boolean(false)
        } else {
            Value::Choice("\"".into())
        };
        let mut words = vec![other];
        for constant in constants {
            if !words.contains(&constant) {
                words.push(constant);
            }
        }
        return words;
    };
    let (one, two) = (Number::from(1_i64), Number::from(2_i64));
    let between = numbers.windows(2).map(|pair| pair[0].add(&pair[1])?.div(&two));
    let around: Vec<Number> = between.chain([least.sub(&one), greatest.add(&one)]).flatten().collect();
    numbers.into_iter().chain(around).map(Value::Number).collect()
}

/// A date stands as a number that has its order.
fn constant(ast: &Ast) -> Option<Value> {
    match &ast.shape {
        Shape::Number(number) => Some(Value::Number(number.clone())),
        Shape::Negate(inner) => Some(Value::Number(constant(inner)?.number()?.neg())),
        Shape::Text(word) => Some(Value::Choice(word.as_str().into())),
        Shape::Call(name, arguments)
            if name == "date"
                && let [Ast { shape: Shape::Text(text), .. }] = &arguments[..] =>
        {
            let day = date::iso(text)?;
            Some(Value::Number((i64::from(day.year()) * 400 + i64::from(day.day_of_year())).into()))
        }
        _ => None,
    }
}

/// A formula in one form, whatever its spaces and brackets.
fn spelling(ast: &Ast) -> String {
    match &ast.shape {
        Shape::Number(number) => format!("{:?}", number.terms()),
        Shape::Text(word) => format!("{word:?}"),
        Shape::Name(name) => name.clone(),
        Shape::Negate(inner) | Shape::Not(inner) => format!("-({})", spelling(inner)),
        Shape::Binary(operator, left, right) => {
            format!("{operator:?}({}, {})", spelling(left), spelling(right))
        }
        Shape::Call(name, arguments) => {
            format!("{name}({})", arguments.iter().map(spelling).collect::<Vec<_>>().join(", "))
        }
    }
}

impl Subjects {
    fn condition(&mut self, ast: &Ast) -> Condition {
        match &ast.shape {
            Shape::Name(name) if name == "true" || name == "false" => Condition::Always(name == "true"),
            Shape::Not(inner) => Condition::Not(Box::new(self.condition(inner))),
            Shape::Binary(Operator::And, left, right) => {
                Condition::Both(Box::new([self.condition(left), self.condition(right)]))
            }
            Shape::Binary(Operator::Or, left, right) => {
                Condition::Either(Box::new([self.condition(left), self.condition(right)]))
            }
            Shape::Binary(Operator::Compare(comparison), left, right) => {
                self.comparison(*comparison, left, right)
            }
            _ => self.test(spelling(ast), Comparison::Equal, Value::Boolean(true)),
        }
    }

    fn comparison(&mut self, comparison: Comparison, left: &Ast, right: &Ast) -> Condition {
        let (one, other) = (spelling(left), spelling(right));
        match (constant(left), constant(right)) {
            (Some(left), Some(right)) => Condition::Always(comparison.holds(left.compare(&right).0)),
            (None, Some(limit)) => self.test(one, comparison, limit),
            (Some(limit), None) => self.test(other, comparison.reversed(), limit),
            // Of two values, only the sign of their difference matters.
            (None, None) => match one.cmp(&other) {
                Ordering::Equal => Condition::Always(comparison.holds(Ordering::Equal)),
                Ordering::Less => {
                    self.test(format!("{one} - {other}"), comparison, Value::Number(Number::ZERO))
                }
                Ordering::Greater => {
                    self.test(format!("{other} - {one}"), comparison.reversed(), Value::Number(Number::ZERO))
                }
            },
        }
    }

    fn test(&mut self, subject: String, comparison: Comparison, constant: Value) -> Condition {
        let entry = self.0.entry(subject);
        let position = entry.index();
        entry.or_default().push(constant.clone());
        Condition::Test(position, comparison, constant)
    }
}

impl Condition {
    fn holds(&self, values: &[&Value]) -> bool {
        match self {
            Self::Always(truth) => *truth,
            Self::Test(subject, comparison, constant) => {
                comparison.holds(values[*subject].compare(constant).0)
            }
            Self::Not(inner) => !inner.holds(values),
            Self::Both(parts) => parts.iter().all(|part| part.holds(values)),
            Self::Either(parts) => parts.iter().any(|part| part.holds(values)),
        }
    }
}
