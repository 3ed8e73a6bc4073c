//! A compiled part of a formula, and the checks of its type against those of others.

use std::sync::Arc;

use super::compiler::Typed;
use super::expr::Expr;
use super::types::{Kind, Type, Words};
use crate::base::diagnostic::{Code, Diagnostic, Place};
use crate::base::units::Unit;
use crate::base::value::Value;
use crate::base::words::suggest;
use crate::read::formula::Operator;

/// A part of a formula that is compiled, with where it stands.
pub struct Operand {
    pub expr: Expr,
    pub ty: Type,
    pub place: Place,
}

impl Operand {
    pub fn expect(&self, wanted: &Type) -> Result<(), Diagnostic> {
        if self.ty.is(&wanted.kind) && self.ty.list == wanted.list {
            return Ok(());
        }
        let help = match (self.ty.list, &wanted.kind) {
            _ if !self.ty.is_value() => "name one of its members, as `name.member`",
            (true, Kind::Boolean) if !wanted.list => "use `all(…)` or `any(…)`",
            (true, _) if !wanted.list => {
                "take one value of it, as with `max(…)`, `mean(…)`, `sum(…)` or `only(…)`"
            }
            (_, Kind::Number) if self.ty.is(&Kind::Date) => {
                "for a date, use `year(…)`, `days(…)`, `whole_years(…)` or `add_months(…)`"
            }
            (_, Kind::Boolean) => "compare it with something, as in `x > 0`",
            _ => "check that this is the name that you meant",
        };
        let message = format!("this is {}, where {} is needed", self.ty.describe(), wanted.describe());
        Err(Diagnostic::new(Code::TypeClash, message).help(help).at(self.place.clone()))
    }

    /// The same, where a list of such values will do too.
    pub fn expect_items(&self, kind: Kind) -> Result<(), Diagnostic> {
        self.expect(&Type::from(kind).as_list(self.ty.list))
    }
}

/// The type of a value that may be any of these, or that is their sum.
pub fn common_type<'o>(operands: impl IntoIterator<Item = &'o Operand>) -> Result<Type, Diagnostic> {
    let mut operands = operands.into_iter();
    let Some(mut first) = operands.next() else { return Ok(Kind::Never.into()) };
    let mut ty = first.ty.clone();
    for next in operands {
        next.expect_items(ty.kind.clone())?;
        match (&ty.unit, &next.ty.unit) {
            (Some(left), Some(right)) if left.name != right.name => {
                return Err(unit_clash(first, left, next, right));
            }
            (None, Some(_)) => (first, ty.unit) = (next, next.ty.unit.clone()),
            _ => {}
        }
        if let (Kind::Choice(all), Kind::Choice(more)) = (&mut ty.kind, &next.ty.kind) {
            all.add(more);
        }
        ty.list |= next.ty.list;
        ty.is_whole &= next.ty.is_whole;
        ty.places = ty.places.filter(|places| next.ty.places == Some(*places));
    }
    Ok(ty)
}

fn unit_clash(left: &Operand, left_unit: &Unit, right: &Operand, right_unit: &Unit) -> Diagnostic {
    Diagnostic::new(
        Code::UnitClash,
        format!("`{}` and `{}` are different units", left_unit.name, right_unit.name),
    )
    .help(format!("this is in {}: multiply one side by the factor that converts it", right_unit.name))
    .label(left.place.clone(), format!("this is in {}", left_unit.name))
    .at(right.place.clone())
}

/// Checks that two things can be compared, and that a word is one that the other side can be.
pub fn comparable(left: &Operand, right: &Operand) -> Result<(), Diagnostic> {
    common_type([left, right])?;
    if let (Kind::Choice(Words::Among(ours)), Kind::Choice(Words::Among(theirs))) =
        (&left.ty.kind, &right.ty.kind)
        && !ours.iter().any(|choice| theirs.contains(choice))
    {
        let (word, known, place) =
            if theirs.len() == 1 { (theirs, ours, &right.place) } else { (ours, theirs, &left.place) };
        let word = word.first().map_or("", |word| word);
        let problem = Diagnostic::new(Code::UnknownName, format!("the other side is never \"{word}\""));
        return Err(problem.help(suggest(word, known.iter())).at(place.clone()));
    }
    Ok(())
}

pub fn word_constant(word: &str) -> Typed {
    Typed::new(Expr::Constant(Value::Choice(Arc::from(word))), Kind::Choice(Words::among([word])))
}

pub fn binary_type(operator: Operator, left: &Operand, right: &Operand) -> Result<Type, Diagnostic> {
    let both = |kind: Kind| left.expect_items(kind.clone()).and_then(|()| right.expect_items(kind));
    let ty = match operator {
        Operator::Add | Operator::Subtract => {
            both(Kind::Number).and_then(|()| common_type([left, right])).map(|ty| Type::number(ty.unit))?
        }
        Operator::Multiply | Operator::Divide | Operator::Power => {
            both(Kind::Number).map(|()| Type::number(None))?
        }
        Operator::And | Operator::Or => both(Kind::Boolean).map(|()| Kind::Boolean.into())?,
        Operator::Compare(comparison) => {
            if comparison.is_ordering() && !left.ty.is(&Kind::Date) {
                both(Kind::Number)?;
            }
            comparable(left, right).map(|()| Kind::Boolean.into())?
        }
    };
    let keeps_whole = matches!(operator, Operator::Add | Operator::Subtract | Operator::Multiply);
    Ok(Type {
        is_whole: keeps_whole && left.ty.is_whole && right.ty.is_whole,
        ..ty.as_list(left.ty.list || right.ty.list)
    })
}
