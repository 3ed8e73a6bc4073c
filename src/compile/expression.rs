//! Checks a formula's types and units, and lowers it.

use std::sync::Arc;

use super::formula::{self, Ast, Operator, Shape};
use super::functions::Function;
use super::program::{Expr, Formula, Operation};
use super::resolve::{Compiler, SettingId, Typed};
use super::types::{Kind, Type};
use crate::base::diagnostic::{Code, Diagnostic, Place};
use crate::base::units::Unit;
use crate::base::value::Value;
use crate::base::words::suggest;

/// The formula being compiled.
pub struct Site<'t> {
    pub text: &'t str,
    pub place: &'t Place,
    pub setting: SettingId,
    pub names: Vec<(String, Expr, Option<u32>)>,
}

impl Site<'_> {
    pub fn of(&self, ast: &Ast) -> Place {
        self.place.within(self.text, &balanced(self.text, ast))
    }
}

/// A part's span, widened over the brackets that it opens or closes.
fn balanced(text: &str, ast: &Ast) -> std::ops::Range<usize> {
    let (mut open, mut span) = (0, ast.span.clone());
    for byte in text[ast.span.clone()].bytes() {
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
            let new: Vec<_> = more.iter().filter(|choice| !all.contains(choice)).cloned().collect();
            all.extend(new);
        }
        ty.list |= next.ty.list;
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
    if let (Kind::Choice(ours), Kind::Choice(theirs)) = (&left.ty.kind, &right.ty.kind)
        && !ours.iter().any(|choice| theirs.contains(choice))
    {
        let (word, known, place) =
            if theirs.len() == 1 { (theirs, ours, &right.place) } else { (ours, theirs, &left.place) };
        let word = word.first().map_or("", |word| word);
        let problem = Diagnostic::new(Code::UnknownName, format!("the other side is never \"{word}\""));
        return Err(problem.help(suggest(word, known)).at(place.clone()));
    }
    Ok(())
}

impl Compiler<'_> {
    pub fn formula(&mut self, text: &str, setting: SettingId, place: &Place) -> Option<(Formula, Type)> {
        let (formula, operand) = self.formula_operand(text, setting, place)?;
        Some((formula, operand.ty))
    }

    pub fn formula_operand(
        &mut self,
        text: &str,
        setting: SettingId,
        place: &Place,
    ) -> Option<(Formula, Operand)> {
        let ast = self.accept(formula::parse(text).map_err(|fault| fault.at(place, text)))?;
        self.part(text, &ast, setting, place)
    }

    /// Compiles a part of a text, or all of it.
    pub fn part(
        &mut self,
        text: &str,
        ast: &Ast,
        setting: SettingId,
        place: &Place,
    ) -> Option<(Formula, Operand)> {
        let mut site = Site { text, place, setting, names: Vec::new() };
        let operand = self.operand(ast, &mut site)?;
        Some((Formula { text: text.to_owned(), expr: operand.expr.clone(), names: site.names }, operand))
    }

    /// Compiles a formula that must be of this type.
    pub fn formula_of(
        &mut self,
        wanted: &Type,
        text: &str,
        setting: SettingId,
        place: &Place,
    ) -> Option<(Formula, Type)> {
        let (formula, operand) = self.formula_operand(text, setting, place)?;
        self.accept(operand.expect(wanted))?;
        Some((formula, operand.ty))
    }

    pub fn condition(&mut self, text: &str, setting: SettingId, place: &Place) -> Option<Formula> {
        Some(self.formula_of(&Kind::Boolean.into(), text, setting, place)?.0)
    }

    /// Compiles a part that must have a value.
    pub fn operand(&mut self, ast: &Ast, site: &mut Site<'_>) -> Option<Operand> {
        let place = site.of(ast);
        self.depth += 1;
        let typed = self.reach(self.depth, &place).and_then(|()| self.lower(ast, site, &place));
        self.depth -= 1;
        let Typed { expr, ty } = typed?;
        if matches!(ty.kind, Kind::Never) {
            let (name, fuel) =
                (&site.text[ast.span.clone()], self.basis.and_then(|basis| basis.fuel).unwrap_or("any case"));
            let problem = Diagnostic::new(
                Code::FuelNotHandled,
                format!("`{name}` does not arise for {fuel}, but is used for it here"),
            );
            return self.fail(
                problem
                    .help(format!(
                        "word this provision `by_fuel`, list its `fuels`, or ask `given({name})` first"
                    ))
                    .at(place),
            );
        }
        let operand = Operand { expr, ty, place };
        if !operand.ty.is_value() {
            self.accept(operand.expect(&Kind::Number.into()))?;
        }
        Some(operand)
    }

    pub fn name(&mut self, name: &str, site: &mut Site<'_>, place: &Place) -> Option<Typed> {
        let typed = self.named(name, site.setting, place)?;
        if !["true", "false", "pi"].contains(&name) {
            site.names.push((name.to_owned(), typed.expr.clone(), typed.ty.places));
        }
        Some(typed)
    }

    fn lower(&mut self, ast: &Ast, site: &mut Site<'_>, place: &Place) -> Option<Typed> {
        match &ast.shape {
            Shape::Number(number) => {
                Some(Typed::new(Expr::Constant(Value::Number(number.clone())), Kind::Number))
            }
            Shape::Text(word) => Some(word_constant(word)),
            Shape::Name(name) => self.name(name, site, place),
            Shape::Negate(inner) => self.sign(Function::Negate, Kind::Number, inner, site),
            Shape::Not(inner) => self.sign(Function::Not, Kind::Boolean, inner, site),
            Shape::Binary(operator, left, right) => self.binary(*operator, left, right, site, place),
            Shape::Call(name, arguments) => self.call(name, arguments, site, place),
        }
    }

    fn sign(&mut self, function: Function, kind: Kind, inner: &Ast, site: &mut Site<'_>) -> Option<Typed> {
        let inner = self.operand(inner, site)?;
        self.accept(inner.expect_items(kind))?;
        let expr = match inner.expr {
            Expr::Constant(Value::Number(number)) => Expr::Constant(Value::Number(number.neg())),
            Expr::Constant(Value::Boolean(truth)) => Expr::Constant(Value::Boolean(!truth)),
            other => Expr::Call(function, vec![other], Box::new(inner.place)),
        };
        Some(Typed::new(expr, inner.ty))
    }

    fn binary(
        &mut self,
        operator: Operator,
        left: &Ast,
        right: &Ast,
        site: &mut Site<'_>,
        place: &Place,
    ) -> Option<Typed> {
        let left = self.operand(left, site);
        // What the fuel has decided already need not exist for that fuel.
        let decided = left.as_ref().and_then(|left| left.expr.truth());
        if let (Operator::And, Some(truth @ false)) | (Operator::Or, Some(truth @ true)) = (operator, decided)
        {
            return Some(Typed::new(Expr::Constant(Value::Boolean(truth)), Kind::Boolean));
        }
        let (right, left) = (self.operand(right, site)?, left?);
        let ty = self.accept(binary_type(operator, &left, &right))?;
        if let (Expr::Constant(a), Expr::Constant(b)) = (&left.expr, &right.expr) {
            let value =
                operator.apply(a, b).map_err(|error| super::functions::number_fault(error).at(place.clone()));
            return Some(Typed::new(Expr::Constant(self.accept(value)?), ty));
        }
        let leaves = [&left.expr, &right.expr].map(|operand| self.program.leaf(operand));
        let operation = Box::new(Operation {
            operator,
            left: left.expr,
            right: right.expr,
            leaves,
            place: place.clone(),
        });
        let expr = match (ty.list, &ty.kind) {
            (true, _) => Expr::Itemwise(operation),
            (false, Kind::Number) => Expr::Arithmetic(operation),
            (false, _) => Expr::Logic(operation),
        };
        Some(Typed::new(expr, ty))
    }
}

pub fn word_constant(word: &str) -> Typed {
    let word: Arc<str> = word.into();
    Typed::new(Expr::Constant(Value::Choice(Arc::clone(&word))), Kind::Choice(vec![word]))
}

fn binary_type(operator: Operator, left: &Operand, right: &Operand) -> Result<Type, Diagnostic> {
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
    Ok(ty.as_list(left.ty.list || right.ty.list))
}
