//! Checks a formula's types, and lowers it.

use super::compiler::{Compiler, SettingId, Typed};
use super::expr::{Expr, Operation};
use super::functions::{Function, number_fault};
use super::operand::{Operand, binary_type, word_constant};
use super::program::{Formula, Name};
use super::types::{Kind, Type};
use crate::amend::term::Term;
use crate::base::diagnostic::{Code, Diagnostic, Place, Target};
use crate::base::value::{Settled, Value};
use crate::read::formula::{Ast, Operator, Shape};

/// The formula being compiled.
pub struct Site<'t> {
    pub term: &'t Term,
    pub setting: SettingId,
    pub names: Vec<Name>,
    /// Whether its names must be in the units that they had when it was worded.
    pub holds_for_units: bool,
    /// If the formula is a `when` that compares one thing: where that stands. It must be a single value.
    pub decides_on: Option<Target>,
}

impl Site<'_> {
    pub fn of(&self, ast: &Ast) -> Place {
        self.term.place.within(&self.term.text, &ast.balanced(&self.term.text))
    }
}

impl Compiler<'_> {
    pub fn formula(&mut self, term: &Term, setting: SettingId) -> Option<(Formula, Operand)> {
        let ast = self.accept(term.ast())?;
        self.part(term, ast, setting)
    }

    /// Compiles a part of a term, or all of it.
    pub fn part(&mut self, term: &Term, ast: &Ast, setting: SettingId) -> Option<(Formula, Operand)> {
        let holds_for_units = self.holds_for_units(term);
        let mut site = Site { term, setting, names: Vec::new(), holds_for_units, decides_on: None };
        let when = self.current.wording.as_ref().and_then(|wording| wording.when.as_ref());
        if let Shape::Binary(Operator::Compare(_), left, _) = &ast.shape
            && when.is_some_and(|when| std::ptr::eq(when, term))
        {
            site.decides_on = Some(site.of(left).target);
        }
        let operand = self.operand(ast, &mut site)?;
        Some((Formula { text: term.text.clone(), expr: operand.expr.clone(), names: site.names }, operand))
    }

    /// Compiles a formula that must be of this type.
    pub fn formula_of(&mut self, wanted: &Type, term: &Term, setting: SettingId) -> Option<(Formula, Type)> {
        let (formula, operand) = self.formula(term, setting)?;
        self.accept(operand.expect(wanted))?;
        Some((formula, operand.ty))
    }

    pub fn condition(&mut self, term: &Term, setting: SettingId) -> Option<Formula> {
        Some(self.formula_of(&Kind::Boolean.into(), term, setting)?.0)
    }

    /// Compiles a part that must have a value.
    pub fn operand(&mut self, ast: &Ast, site: &mut Site<'_>) -> Option<Operand> {
        let place = site.of(ast);
        self.depth += 1;
        let typed = self.reach(self.depth, &place).and_then(|()| self.lower(ast, site, &place));
        self.depth -= 1;
        let Typed { expr, ty } = typed?;
        if matches!(ty.kind, Kind::Never) {
            let (name, fuel) = (&site.term.text[ast.span.clone()], self.fuel_words());
            let problem = Diagnostic::new(
                Code::FuelNotHandled,
                format!("`{name}` does not arise for {fuel}, but is used for it here"),
            );
            let help =
                format!("word this provision `by_fuel`, list its `fuels`, or ask `given({name})` first");
            return self.fail(problem.help(help).at(place));
        }
        let operand = Operand { expr, ty, place };
        if !operand.ty.is_value() {
            self.accept(operand.expect(&Kind::Number.into()))?;
        }
        Some(operand)
    }

    pub fn name(&mut self, name: &str, site: &mut Site<'_>, place: &Place) -> Option<Typed> {
        let typed = self.named(name, site.setting, place)?;
        let typed = self.as_worded(name, typed, site, place);
        if !["true", "false", "pi"].contains(&name) {
            site.names.push(Name {
                text: name.to_owned(),
                expr: typed.expr.clone(),
                places: typed.ty.places,
            });
        }
        Some(typed)
    }

    fn lower(&mut self, ast: &Ast, site: &mut Site<'_>, place: &Place) -> Option<Typed> {
        match &ast.shape {
            Shape::Number(number) => Some(Typed::new(
                Expr::Constant(Value::Number(number.clone())),
                Type { is_whole: number.is_whole(), ..Kind::Number.into() },
            )),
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
        // A comparison of approximate numbers is left to the evaluator, which can raise a notice.
        if let (Expr::Constant(a), Expr::Constant(b)) = (&left.expr, &right.expr)
            && let (value, Settled::Yes) =
                self.accept(operator.apply(a, b).map_err(|error| number_fault(error).at(place.clone())))?
        {
            return Some(Typed::new(Expr::Constant(value), ty));
        }
        let operation =
            Operation { operator, left: left.expr, right: right.expr, run: Vec::new(), place: place.clone() };
        let expr = match (ty.list, &ty.kind) {
            (true, _) => Expr::Itemwise(Box::new(operation)),
            (false, Kind::Number) => Expr::Arithmetic(Box::new(operation.straightened(&self.program))),
            (false, _) => Expr::Logic(Box::new(operation)),
        };
        Some(Typed::new(expr, ty))
    }
}
