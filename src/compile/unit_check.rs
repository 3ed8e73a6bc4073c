//! Follows units through a provision's products and quotients, to where they are added, compared or declared.
//!
//! A mismatch is a warning, and nothing is converted: rules that were released with one must still
//! open, and give the same numbers. Where a unit cannot be told, as that of a logarithm, nothing is said.

use super::expr::{Expr, Operation};
use super::functions::Function;
use super::program::{Body, Node, Program, Requirement};
use super::quantity::{Mismatch, Quantity};
use super::types::{Kind, Type};
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, Place};
use crate::base::value::Value;
use crate::read::formula::Operator;

/// The findings of a node, all of whose operands are in the program.
pub fn findings(program: &Program, node: &Node) -> Diagnostics {
    let mut check = UnitCheck { program, node, findings: Vec::new() };
    check.provision();
    check.findings
}

struct UnitCheck<'c> {
    program: &'c Program,
    node: &'c Node,
    findings: Diagnostics,
}

impl UnitCheck<'_> {
    fn provision(&mut self) {
        let node = self.node;
        let mut others: Vec<&Expr> = node.when.iter().map(|when| &when.expr).collect();
        match &node.body {
            Body::Formula(formula) | Body::Round { formula, .. } => self.value(&formula.expr, &node.ty),
            Body::Cases(branches) => {
                for branch in branches {
                    others.extend(branch.when.as_ref().map(|when| &when.expr));
                    if let Ok(formula) = &branch.outcome {
                        self.value(&formula.expr, &node.ty);
                    }
                }
            }
            Body::Requirement(requirement) => {
                let Requirement { subject, measure, limits, judged_when } = &**requirement;
                others.extend(judged_when.as_ref().map(|when| &when.expr));
                let (measured, before) = (self.quantity(&subject.expr), self.findings.len());
                for (_, limit) in limits {
                    let limit = self.quantity(&limit.expr);
                    self.compare(measured.clone(), limit, &node.wording.body_place());
                }
                if self.findings.len() == before {
                    self.declared(measured, measure);
                }
            }
            Body::Table { by: formula, .. } | Body::Scale { of: formula, .. } => others.push(&formula.expr),
            Body::Sequence(test) => others.extend([&test.of.expr, &test.until.expr]),
            Body::Regression { of, on } => others.extend([&of.expr, &on.expr]),
            Body::Input(_)
            | Body::Constant(_)
            | Body::AllOf(_)
            | Body::Application(_)
            | Body::Refusal(_)
            | Body::Notice { .. } => {}
        }
        for expr in others {
            self.quantity(expr);
        }
    }

    /// Checks a formula that gives the provision's value.
    fn value(&mut self, expr: &Expr, ty: &Type) {
        let quantity = self.quantity(expr);
        self.declared(quantity, ty);
    }

    fn declared(&mut self, quantity: Option<Quantity>, ty: &Type) {
        let (wording, Some(quantity), Some(unit)) = (&self.node.wording, quantity, &ty.unit) else { return };
        if let Err(Mismatch(found, declared)) = quantity.declared_as(unit)
            && !wording.hides_units
        {
            let finding = Diagnostic::new(
                Code::UnitMismatch,
                format!("`{}` is in `{declared}`, but its formula gives `{found}`", wording.name()),
            );
            let place =
                if wording.unit.is_some() { wording.place.child("unit") } else { wording.body_place() };
            self.findings.push(finding.help(HELP).at(place));
        }
    }

    fn report(&mut self, Mismatch(left, right): Mismatch, place: &Place) {
        let message =
            format!("in `{}`, one side is in `{left}` and the other in `{right}`", self.node.name());
        self.findings.push(Diagnostic::new(Code::UnitMismatch, message).help(HELP).at(place.clone()));
    }

    fn compare(&mut self, left: Option<Quantity>, right: Option<Quantity>, place: &Place) {
        if let Some(Err(mismatch)) = left.zip(right).map(|(left, right)| left.compared_with(right)) {
            self.report(mismatch, place);
        }
    }

    /// The quantity of a sum of these, or of a choice among them.
    fn shared<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>, place: &Place) -> Option<Quantity> {
        let quantities: Vec<Option<Quantity>> = exprs.into_iter().map(|expr| self.quantity(expr)).collect();
        let has_unknown = quantities.iter().any(Option::is_none);
        let mut known = quantities.into_iter().flatten();
        let first = known.next()?;
        let shared = known.try_fold(first, |all, next| {
            all.with(next).map_err(|mismatch| self.report(mismatch, place)).ok()?
        })?;
        // A bare number beside an unknown says nothing of it.
        if has_unknown { Some(shared.hiding()) } else { Some(shared) }
    }

    /// Checks an expression, and gives its quantity if it is a number whose unit can be told.
    fn quantity(&mut self, expr: &Expr) -> Option<Quantity> {
        match expr {
            Expr::Constant(Value::Number(number)) => Some(Quantity::bare(number)),
            Expr::Counter(_) => Some(Quantity::count()),
            Expr::Node(id) => {
                let node = &self.program.nodes[*id];
                let quantity = Quantity::of(node.ty.unit.as_ref()?);
                Some(if node.wording.hides_units { quantity.hiding() } else { quantity })
            }
            Expr::Member(id, index) => match &self.program.nodes[*id].ty.kind {
                Kind::Record(members) => members[*index].1.unit.as_deref().map(Quantity::of),
                _ => unreachable!("only a record has members"),
            },
            Expr::Sample(scope) => self.program.scopes[*scope].sample_unit.as_deref().map(Quantity::of),
            Expr::Converted(conversion) => Some(Quantity::of(&conversion.to)),
            Expr::EachRow(_, inner) | Expr::LastRound(_, inner) => self.quantity(inner),
            Expr::If(parts, place) => {
                self.quantity(&parts[0]);
                self.shared(&parts[1..], place)
            }
            Expr::Arithmetic(operation) | Expr::Logic(operation) | Expr::Itemwise(operation) => {
                self.operation(operation)
            }
            Expr::Call(function, arguments, place) => self.call(*function, arguments, place),
            Expr::Constant(_)
            | Expr::Absent
            | Expr::Date
            | Expr::Purpose
            | Expr::Given(_)
            | Expr::Known(_)
            | Expr::Key(_)
            | Expr::Listed(..) => None,
        }
    }

    fn operation(&mut self, Operation { operator, left, right, place, .. }: &Operation) -> Option<Quantity> {
        /// No unit is raised to a higher power.
        const HIGHEST: i64 = 6;
        if matches!(operator, Operator::Add | Operator::Subtract) {
            return self.shared([left, right], place);
        }
        let (first, second) = (self.quantity(left), self.quantity(right));
        match (operator, right) {
            (Operator::Multiply, _) => first?.times(&second?, 1),
            (Operator::Divide, _) => first?.times(&second?, -1),
            (Operator::Power, Expr::Constant(Value::Number(power))) => Quantity::count()
                .times(&first?, power.to_i64().filter(|power| (-HIGHEST..=HIGHEST).contains(power))?),
            (Operator::Compare(_), _) => {
                self.compare(first, second, place);
                None
            }
            _ => None,
        }
    }

    fn call(&mut self, function: Function, arguments: &[Expr], place: &Place) -> Option<Quantity> {
        use Function as F;
        if matches!(function, F::Min | F::Max | F::EachMin | F::EachMax | F::List) {
            return self.shared(arguments, place);
        }
        let mut quantities =
            arguments.iter().map(|argument| self.quantity(argument)).collect::<Vec<_>>().into_iter();
        let (first, second) = (quantities.next().flatten(), quantities.next().flatten());
        match function {
            F::Negate
            | F::Abs
            | F::Round(_)
            | F::Floor
            | F::Ceiling
            | F::Sum
            | F::Mean
            | F::Median
            | F::WeightedMean
            | F::Filled
            | F::First
            | F::Last
            | F::Only
            | F::Where => first,
            F::TakeLowest => {
                self.compare(first, second.clone(), place);
                second
            }
            F::Sqrt => first?.root(),
            F::Integral => first?.times(&second?, 1),
            F::Count => Some(Quantity::count()),
            F::Contains => {
                self.compare(first, second, place);
                None
            }
            F::Min | F::Max | F::EachMin | F::EachMax | F::List => unreachable!("these were taken above"),
            F::Ln | F::Exp | F::Not | F::All | F::Any | F::Year | F::WholeYears | F::Days | F::AddMonths => {
                None
            }
        }
    }
}

const HELP: &str = "multiply by the factor that converts it, or correct a unit; an empirical factor takes `hides_units: true`";
