//! Compiles each kind of provision. Inputs, tables and scales have modules of their own.

use std::sync::Arc;

use super::compiler::{Binding, Compiler, Provision, SettingId, Typed};
use super::expr::{Expr, Operation};
use super::figures::{figure, rounding_places, with_declared_unit};
use super::operand::{Operand, common_type, comparable, word_constant};
use super::program::{Body, Branch, Formula, Message, Requirement, Sequence};
use super::references::ROUND_NAMES;
use super::types::{Kind, Type};
use crate::amend::content::{self, BranchResult, Calculation, Content};
use crate::amend::term::{Template, Term};
use crate::amend::wording::Wording;
use crate::base::diagnostic::{Code, Diagnostic, Place};
use crate::base::limits;
use crate::base::number::Number;
use crate::base::value::Value;
use crate::base::words::quoted;
use crate::read::formula::{Ast, Comparison, Operator};

pub type Compiled = Option<(Body, Type)>;

impl Compiler<'_> {
    pub fn provision(&mut self, wording: &Arc<Wording>, setting: SettingId) -> Option<Provision> {
        let when = wording.when.as_ref().and_then(|term| self.condition(term, setting));
        if when.as_ref().is_some_and(|when| when.expr.truth() == Some(false)) {
            return Some(Provision::NeverArises);
        }
        // The body is compiled even after a fault in the condition, so that both are told.
        let (body, ty) = self.body(wording, setting)?;
        self.question_restated(wording, &body);
        (when.is_some() == wording.when.is_some()).then(|| Provision::Arises {
            when,
            body: Box::new(body),
            ty,
        })
    }

    fn body(&mut self, wording: &Arc<Wording>, setting: SettingId) -> Compiled {
        let place = wording.body_place();
        let (body, ty) = match &wording.content {
            Content::Value { figure: text, erratum } => {
                let erratum = erratum.as_ref().map(|erratum| (erratum, wording.place.child("erratum")));
                let figure = self.accept(figure(text, &place, erratum))?;
                let is_whole = figure.printed.is_whole() && figure.erratum.is_none();
                (Body::Constant(figure), Type { is_whole, ..Kind::Number.into() })
            }
            Content::Formula(calculation) => self.calculation(wording, calculation, setting)?,
            Content::Cases(branches) => self.cases(branches, setting, &place)?,
            Content::Input { spec, columns, reuses } => {
                self.input(wording, spec, (columns, reuses), setting)?
            }
            Content::Table { by, spec } => self.table(by, spec, setting, &place)?,
            Content::Scale { of, rates } => self.scale(of, rates, setting, &place.child("rates"))?,
            // Its unit is that of what it measures.
            Content::Require { test, judged_when, .. } => {
                let judged = judged_when.as_ref().map(|term| self.condition(term, setting));
                let mut requirement = self.requirement(wording, test, setting)?;
                if let Some(judged) = judged {
                    requirement.judged_when = Some(judged?);
                }
                return Some((Body::Requirement(Box::new(requirement)), Kind::Boolean.into()));
            }
            Content::Application(spec) => self.application(wording, spec, setting)?,
            Content::AllOf(names) => self.all_of(names, setting)?,
            Content::Sequence(test) => self.sequence(test, setting, &place)?,
            Content::Regression { of, on } => self.regression(of, on, setting)?,
            Content::Refusal(message) => (Body::Refusal(self.message(message, setting)?), Kind::Check.into()),
            Content::Notice { code, message } => (
                Body::Notice { code: code.to_string(), message: self.message(message, setting)? },
                Kind::Check.into(),
            ),
            Content::Procedure(_) | Content::Form(_) => {
                let problem = Diagnostic::new(
                    Code::TypeClash,
                    format!("`{}` is a {}, and has no value", wording.key, wording.content.key()),
                );
                return self.fail(
                    problem
                        .help("use the provision that gives its result, or one that has `apply`")
                        .at(wording.place.key()),
                );
            }
        };
        Some((body, self.accept(with_declared_unit(self.units, wording, ty))?))
    }

    fn calculation(&mut self, wording: &Wording, calculation: &Calculation, setting: SettingId) -> Compiled {
        let inner = if calculation.with.is_empty() {
            setting
        } else {
            self.substitution(wording, calculation, setting)?
        };
        let (formula, operand) = self.formula(&calculation.formula, inner)?;
        let Some(rounding) = &calculation.round else { return Some((Body::Formula(formula), operand.ty)) };
        self.accept(operand.expect_items(Kind::Number))?;
        let places = rounding_places(rounding.places.parse::<Number>().ok().as_ref());
        let places =
            self.accept(places.map_err(|problem| problem.at(wording.place.child("round").child("places"))))?;
        Some((Body::Round { formula, places, mode: rounding.mode }, operand.ty.rounded(places)))
    }

    fn cases(&mut self, specs: &[content::Branch], setting: SettingId, place: &Place) -> Compiled {
        let (mut branches, mut values, mut is_complete) = (Vec::new(), Vec::new(), true);
        for (index, spec) in specs.iter().enumerate() {
            if spec.when.is_none() && index + 1 < specs.len() {
                let problem = Diagnostic::new(
                    Code::MissingKey,
                    "this branch has no `when`, so those after it are never tried",
                );
                return self.fail(problem.help("add `when:`, or move it to the end").at(spec.place.clone()));
            }
            let when = spec.when.as_ref().and_then(|term| self.condition(term, setting));
            // What the fuel has ruled out need not exist for that fuel.
            let decided = when.as_ref().and_then(|when| when.expr.truth());
            if decided == Some(false) {
                continue;
            }
            match self.branch_result(spec, setting, &mut values) {
                Some(outcome) if when.is_some() == spec.when.is_some() => {
                    branches.push(Branch { index, when, outcome })
                }
                _ => is_complete = false,
            }
            if decided == Some(true) {
                break;
            }
        }
        if !is_complete {
            return None;
        }
        let Some(first) = values.first() else {
            let problem = Diagnostic::new(
                Code::FuelNotHandled,
                format!("no branch gives a value for {}", self.fuel_words()),
            );
            return self.fail(problem.help("add a branch for it").at(place.key()));
        };
        self.accept(values.iter().try_for_each(|value| value.expect(&first.ty)))?;
        Some((Body::Cases(branches), self.accept(common_type(&values))?))
    }

    /// A branch's value or refusal. A value is added to `values`.
    fn branch_result(
        &mut self,
        spec: &content::Branch,
        setting: SettingId,
        values: &mut Vec<Operand>,
    ) -> Option<Result<Formula, Message>> {
        let (formula, operand) = match self.accept(spec.result.as_ref().map_err(Clone::clone))? {
            BranchResult::Refusal(message) => return self.message(message, setting).map(Err),
            BranchResult::Formula(term) => self.formula(term, setting)?,
            BranchResult::Word(word) => {
                let Typed { expr, ty } = word_constant(word);
                (
                    Formula { text: String::new(), expr: expr.clone(), names: Vec::new() },
                    Operand { expr, ty, place: spec.place.child("outcome") },
                )
            }
        };
        values.push(operand);
        Some(Ok(formula))
    }

    fn requirement(&mut self, wording: &Wording, term: &Term, setting: SettingId) -> Option<Requirement> {
        let parsed = self.accept(term.parts())?;
        let (subject, mut measured) = self.part(term, &parsed.subject, setting)?;
        if measured.ty.is(&Kind::Date) && !parsed.limits.is_empty() {
            return self.deadline(term, (subject, measured), &parsed.limits, setting);
        }
        self.accept(
            measured.expect(&if parsed.limits.is_empty() { Kind::Boolean } else { Kind::Number }.into()),
        )?;
        measured.ty = self.accept(with_declared_unit(self.units, wording, measured.ty))?;
        let mut limits = Vec::new();
        for (comparison, ast) in &parsed.limits {
            let (limit, operand) = self.part(term, ast, setting)?;
            self.accept(operand.expect(&Kind::Number.into()).and_then(|()| comparable(&measured, &operand)))?;
            limits.push((*comparison, limit));
        }
        Some(Requirement { subject, measure: measured.ty, limits, judged_when: None })
    }

    /// A requirement on a day. It has no margin, and so is a plain condition.
    fn deadline(
        &mut self,
        term: &Term,
        (mut subject, day): (Formula, Operand),
        limits: &[(Comparison, Ast)],
        setting: SettingId,
    ) -> Option<Requirement> {
        let logic = |operator: Operator, left: Expr, right: Expr| {
            let place = term.place.clone();
            Expr::Logic(Box::new(Operation { operator, left, right, run: Vec::new(), place }))
        };
        self.accept(day.expect(&Kind::Date.into()))?;
        subject.expr = Expr::Constant(Value::Boolean(true));
        for (comparison, ast) in limits {
            let (limit, operand) = self.part(term, ast, setting)?;
            self.accept(operand.expect(&Kind::Date.into()))?;
            let test = logic(Operator::Compare(*comparison), day.expr.clone(), operand.expr);
            subject.expr = logic(Operator::And, subject.expr, test);
            subject.names.extend(limit.names);
        }
        Some(Requirement { subject, measure: Kind::Boolean.into(), limits: Vec::new(), judged_when: None })
    }

    fn all_of(&mut self, names: &[Term], setting: SettingId) -> Compiled {
        let (mut nodes, mut is_complete) = (Vec::new(), true);
        for name in names {
            match self.listed(name, setting) {
                Some(Typed { expr: Expr::Absent, .. }) => {}
                Some(Typed { expr: Expr::Node(id), ty }) if ty.is(&Kind::Boolean) && !ty.list => {
                    nodes.push(id)
                }
                Some(Typed { ty, .. }) => {
                    let problem = Diagnostic::new(
                        Code::TypeClash,
                        format!("`{}` is {}, not a requirement", name.text, ty.describe()),
                    );
                    self.problems.push(
                        problem.help("list only provisions that are met or not").at(name.place.clone()),
                    );
                }
                None => is_complete = false,
            }
        }
        is_complete.then(|| (Body::AllOf(nodes), Kind::Boolean.into()))
    }

    fn sequence(&mut self, spec: &content::Sequence, setting: SettingId, place: &Place) -> Compiled {
        let (of, list) = self.formula_of(&Type::number(None).as_list(true), &spec.of, setting)?;
        let Some(from) = spec.from.parse().ok().filter(|from| (1..=limits::SEQUENCE_LENGTH).contains(from))
        else {
            let problem = Diagnostic::new(Code::BadValue, format!("{} is not a first n", quoted(&spec.from)));
            return self.fail(
                problem
                    .help(format!("write a whole number from 1 to {}", limits::SEQUENCE_LENGTH))
                    .at(place.child("from")),
            );
        };
        let inner = self.open(setting, true, None);
        let scope = self.settings[inner].scope;
        self.program.scopes[scope].sample_unit = list.unit.clone();
        self.program.scopes[scope].sample_of = Some(of.expr.clone());
        let values =
            [Typed::new(Expr::Counter(scope), self.count_type()), Typed::new(Expr::Sample(scope), list)];
        self.settings[inner]
            .bound
            .extend(ROUND_NAMES.map(str::to_owned).into_iter().zip(values.map(Binding::Value)));
        let until = self.condition(&spec.until, inner);
        let mut show = Vec::new();
        for (heading, term) in &spec.show {
            let (formula, operand) = self.formula(term, inner)?;
            show.push((heading.clone(), formula, operand.ty));
        }
        Some((Body::Sequence(Sequence { of, from, scope, until: until?, show }), Kind::Test(inner).into()))
    }

    fn pure_type(&self) -> Type {
        Type::number(self.units.named(crate::base::units::NONE).cloned())
    }

    pub fn count_type(&self) -> Type {
        Type { is_whole: true, ..self.pure_type() }
    }

    fn regression(&mut self, of: &Term, on: &Term, setting: SettingId) -> Compiled {
        let numbers = Type::number(None).as_list(true);
        let (measured, reference) =
            (self.formula_of(&numbers, of, setting), self.formula_of(&numbers, on, setting));
        let ((of, y), (on, x)) = (measured?, reference?);
        let same_unit = x.unit.as_ref().map(|unit| &unit.name) == y.unit.as_ref().map(|unit| &unit.name);
        let slope = if same_unit { self.pure_type() } else { Type::number(None) };
        let like_y = Type::number(y.unit);
        let members =
            [("slope", slope), ("intercept", like_y.clone()), ("r2", self.pure_type()), ("se", like_y)];
        Some((
            Body::Regression { of, on },
            Kind::Record(members.map(|(name, ty)| (name.to_owned(), ty)).to_vec()).into(),
        ))
    }

    fn message(&mut self, template: &Template, setting: SettingId) -> Option<Message> {
        let mut parts = Vec::new();
        for (words, term) in &template.0 {
            let value = match term {
                Some(term) => Some(self.formula(term, setting)?.0.expr),
                None => None,
            };
            parts.push((words.clone(), value));
        }
        Some(Message(parts))
    }
}
