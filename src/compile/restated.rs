//! Keeps a formula right when an amendment restates one of its names in another unit.
//!
//! A bare number in a formula, or a band of a table, holds for the units that the names had when
//! it was worded. So such a name is converted back to the unit that it had in that version.

use std::collections::HashMap;
use std::sync::Arc;

use super::Basis;
use super::compiler::{Compiler, PROCEDURE, Typed};
use super::expr::{Conversion, Expr};
use super::expression::Site;
use super::program::{Body, Formula, Node};
use super::types::{Kind, Type};
use crate::amend::Edition;
use crate::amend::content::Content;
use crate::amend::term::Term;
use crate::amend::wording::Wording;
use crate::base::date::Date;
use crate::base::diagnostic::{Code, Diagnostic, Place};
use crate::base::names::VersionName;
use crate::base::number::Number;
use crate::base::units::Unit;
use crate::read::formula::Mention;

/// A compiler for each earlier version and fuel, to ask what units names had there.
#[derive(Default)]
pub struct EarlierUnits<'a>(HashMap<(VersionName, Date, Option<&'a str>), Compiler<'a>>);

impl<'a> Compiler<'a> {
    /// The text in which the provision being compiled was worded, if units may have changed since.
    fn worded_in(&self) -> Option<Edition<'a>> {
        self.text_of(self.current.wording.as_ref()?)
    }

    /// The text that a wording was written into: that of its version, on its own first day.
    fn text_of(&self, wording: &Wording) -> Option<Edition<'a>> {
        let basis = self.basis?;
        let author = basis.law.author(&wording.version)?;
        let then = author.on(Some(wording.days.from.max(author.accepted.date)));
        let is_other = !std::ptr::eq(&then.period.provisions, basis.provisions);
        (is_other && (basis.edition.version.restates_units() || author.restates_units())).then_some(then)
    }

    /// Whether a term of the provision being compiled only holds for certain units.
    pub fn holds_for_units(&self, term: &Term) -> bool {
        let (Some(basis), Some(wording), Some(_)) = (self.basis, &self.current.wording, self.worded_in())
        else {
            return false;
        };
        let hides = |mention: &Mention| match mention {
            Mention::Number => true,
            Mention::Name(name) => basis.wording(name).is_some_and(|factor| factor.hides_units),
            Mention::Call(name) => {
                basis.is_callable(name) || ["ln", "exp", "floor", "ceiling"].contains(&name.as_str())
            }
        };
        let has_own_figures = match &wording.content {
            Content::Table { .. } | Content::Scale { .. } => true,
            // Its places are those of the unit that it was worded for.
            Content::Formula(calculation) => calculation.round.is_some() && wording.unit.is_some(),
            _ => false,
        };
        // All the values of `cases` must be in one unit.
        let terms = if wording.branches().is_empty() { vec![term] } else { wording.formulas().collect() };
        // The words around a value may name its unit.
        let is_in_message = !wording.formulas().any(|own| std::ptr::eq(own, term));
        has_own_figures
            || is_in_message
            || wording.hides_units
            || terms.iter().flat_map(|term| term.mentions()).any(hides)
    }

    /// A name's value in the unit that it had when the provision being compiled was worded.
    pub fn as_worded(&mut self, name: &str, typed: Typed, site: &Site<'_>, place: &Place) -> Typed {
        // A scale's offset does not cancel in a product or a quotient.
        let multiplies = site.term.text.contains(['*', '/', '^', '×', '·', '÷']);
        let is_parameter = self.current.arguments.iter().any(|argument| argument.parameter == name);
        let Some(then) = self.worded_in().filter(|_| (site.holds_for_units || multiplies) && !is_parameter)
        else {
            return typed;
        };
        let Some((now, earlier)) = typed.ty.unit.clone().zip(self.earlier_unit(then, name, &typed.expr))
        else {
            return typed;
        };
        if site.holds_for_units || (now.kind == earlier.kind && now.offset != earlier.offset) {
            self.converted(name, typed, earlier, place)
        } else {
            typed
        }
    }

    /// The unit that a name had under an earlier version. `expr` is its value now.
    fn earlier_unit(&mut self, then: Edition<'a>, name: &str, expr: &Expr) -> Option<Arc<Unit>> {
        let own =
            if let Expr::Node(id) = expr { Some(Arc::clone(&self.program.nodes[*id].wording)) } else { None };
        if let Some(unit) =
            own.and_then(|own| self.column_unit_in(then, &own)).or_else(|| self.unit_in(then, name))
        {
            return Some(unit);
        }
        // What exists only in a row or a round, and declares no unit, has that of what it passes on.
        let origin = Arc::clone(&self.program.unit_origin(expr)?.wording);
        self.column_unit_in(then, &origin).or_else(|| self.unit_in(then, origin.name()))
    }

    /// How many times larger the unit of a formula's value has become since it was worded, if it has changed.
    fn growth(&mut self, formula: &Formula) -> Option<Number> {
        let (then, origin) =
            (self.worded_in()?, Arc::clone(&self.program.unit_origin(&formula.expr)?.wording));
        let earlier = self.column_unit_in(then, &origin).or_else(|| self.unit_in(then, origin.name()))?;
        let now = self.units.named(origin.unit.as_ref()?)?;
        (now.kind == earlier.kind && now.name != earlier.name)
            .then(|| now.factor.div(&earlier.factor).ok())?
    }

    /// Questions a rounding or a regression whose own figures would change their size with a restated unit.
    pub fn question_restated(&mut self, wording: &Wording, body: &Body) {
        let what = match body {
            Body::Round { formula, .. } if self.growth(formula).is_some() => "rounds",
            Body::Regression { of, on } if self.growth(of) != self.growth(on) => "has its slope",
            _ => return,
        };
        let message = format!("`{}` now {what} in another unit than it was worded for", wording.name());
        self.doubt(message, &wording.body_place());
    }

    fn doubt(&mut self, message: String, place: &Place) {
        let finding = Diagnostic::new(Code::UnitMismatch, message).help("replace this provision too");
        self.current.findings.push(finding.at(place.clone()));
    }

    /// An argument in the unit that the provision which is called now expects.
    pub fn as_argument(
        &mut self,
        callee: &Wording,
        parameter: &str,
        text: &str,
        typed: Typed,
        place: &Place,
    ) -> Typed {
        let caller = self.worded_in();
        let unit_of = |wording: &Wording| self.units.named(wording.parameters.get(parameter)?).cloned();
        let before =
            caller.and_then(|then| unit_of(then.period.provisions.get(&callee.key)?.wordings().next()?));
        let Some(now) = unit_of(callee) else {
            // It takes any unit, and so holds for the one that the later of the two provisions knew.
            let later = caller.zip(self.text_of(callee)).map(|(one, other)| {
                let is_same = one.version.name == other.version.name;
                let is_later = one.version.is_later_than(other.version)
                    || (is_same && one.period.days.from > other.period.days.from);
                if is_later { one } else { other }
            });
            let is_parameter = self.current.arguments.iter().any(|argument| argument.parameter == text);
            return match later
                .filter(|_| !is_parameter)
                .and_then(|then| self.earlier_unit(then, text, &typed.expr))
            {
                Some(unit) => self.converted(text, typed, unit, place),
                None => typed,
            };
        };
        match (before, &typed.expr) {
            (Some(before), Expr::Constant(_)) if before.name != now.name && typed.ty.is(&Kind::Number) => {
                self.converted(text, Typed::new(typed.expr, Type::number(Some(before))), now, place)
            }
            (Some(_), _) => self.converted(text, typed, now, place),
            (None, _) => typed,
        }
    }

    /// The value of a call, in the unit that the provision which is called had when this one was worded.
    pub fn as_called(&mut self, callee: &Wording, typed: Typed, place: &Place) -> Typed {
        let before =
            self.worded_in().and_then(|then| then.period.provisions.get(&callee.key)?.wordings().next());
        match before.and_then(|before| self.units.named(before.unit.as_ref()?)).cloned() {
            Some(unit) => self.converted(callee.name(), typed, unit, place),
            None => typed,
        }
    }

    /// The value that a `with` puts in place of `name`, in the unit that `name` has now, if the two
    /// had one unit when it was worded.
    pub fn as_worded_for(&mut self, name: &str, source: &str, typed: Typed, place: &Place) -> Typed {
        let Some((basis, then)) = self.basis.zip(self.worded_in()) else { return typed };
        let now = basis.wording(name).and_then(|replaced| self.units.named(replaced.unit.as_ref()?)).cloned();
        match (self.unit_in(then, name), self.unit_in(then, source), now) {
            (Some(own), Some(other), Some(now)) if own.name == other.name => {
                self.converted(source, typed, now, place)
            }
            _ => typed,
        }
    }

    fn converted(&mut self, name: &str, typed: Typed, to: Arc<Unit>, place: &Place) -> Typed {
        let Some(from) = typed.ty.unit.clone().filter(|unit| unit.name != to.name) else { return typed };
        if from.kind != to.kind {
            let message = format!(
                "this was worded for `{name}` in `{}`, but it is now in `{}`, which does not convert",
                to.name, from.name
            );
            self.doubt(message, place);
            return typed;
        }
        let ty = Type::number(Some(Arc::clone(&to))).as_list(typed.ty.list);
        let readings = if from.offset == to.offset || matches!(typed.expr, Expr::Constant(_)) {
            Some(1)
        } else {
            self.program.readings(&typed.expr, &|leaf| self.readings_of(leaf))
        };
        let [from, to] = match readings {
            Some(0) => [from, to].map(|unit| Arc::new(Unit { offset: Number::ZERO, ..Unit::clone(&unit) })),
            Some(1) => [from, to],
            _ => {
                let message = format!(
                    "this was worded for `{name}` in `{}`; in `{}` it may be a reading or a difference, and is taken as a reading",
                    to.name, from.name
                );
                self.doubt(message, place);
                [from, to]
            }
        };
        Typed::new(Expr::Converted(Box::new(Conversion { value: typed.expr, from, to })), ty)
    }

    /// Whether an input or a constant is a reading on its scale, 1, or a difference, 0. A constant shows it by how it was restated.
    fn readings_of(&self, leaf: &Node) -> Option<i64> {
        let Body::Constant(figure) = &leaf.body else { return leaf.input().map(|_| 1) };
        let earlier =
            self.worded_in()?.period.provisions.get(&leaf.wording.key)?.wording(self.basis?.fuel)?;
        let Content::Value { figure: text, .. } = &earlier.content else { return None };
        let (before, now) = (self.units.named(earlier.unit.as_ref()?)?, leaf.ty.unit.as_ref()?);
        let value: Number = text.parse().ok()?;
        if before.convert(&value, now).ok()? == figure.printed {
            return Some(1);
        }
        (value.mul(&before.factor).ok()? == figure.printed.mul(&now.factor).ok()?).then_some(0)
    }

    /// The unit that a table's own column had. It is not the provision that may have the same name.
    fn column_unit_in(&self, then: Edition<'_>, column: &Arc<Wording>) -> Option<Arc<Unit>> {
        let basis = self.basis.filter(|_| column.is_column)?;
        let owns_it = |table: &Arc<Wording>| table.columns().iter().any(|own| Arc::ptr_eq(own, column));
        let (key, _) = basis
            .provisions
            .iter()
            .find(|(_, entry)| entry.may_have_columns() && entry.wordings().any(owns_it))?;
        let tables = then.period.provisions.get(key)?;
        let table = tables.wording(basis.fuel).or_else(|| tables.wordings().next())?;
        let earlier = table.columns().iter().find(|own| own.key == column.key)?;
        self.units.named(earlier.unit.as_ref()?).cloned()
    }

    fn unit_in(&mut self, then: Edition<'a>, name: &str) -> Option<Arc<Unit>> {
        let basis = self.basis?;
        // A fuel that came later falls under a wording that was made for the others.
        let mut fuels = [basis.fuel]
            .into_iter()
            .filter(|fuel| then.version.covers(*fuel))
            .chain(then.version.fuel_cases());
        let compiled = fuels.find_map(|fuel| {
            let earlier = Basis { edition: then, provisions: &then.period.provisions, fuel, ..basis };
            if let Some(declared) = earlier.wording(name).and_then(|wording| declared_unit(wording)) {
                return self.units.named(declared).cloned();
            }
            let compiler = self
                .earlier_units
                .0
                .entry((then.version.name.clone(), then.period.days.from, fuel))
                .or_insert_with(|| Compiler::new(Some(earlier), &basis.law.units));
            let place = &earlier.entry(name.split('.').next()?)?.1.place;
            compiler.named(name, PROCEDURE, place.as_ref()?)?.ty.unit
        });
        // A column, or what is worked out from one, exists only in the rows of its table.
        compiled.or_else(|| {
            let entries = then
                .period
                .provisions
                .iter()
                .filter(|(key, entry)| key.name() == name || entry.may_have_columns());
            let wordings = entries.flat_map(|(_, entry)| entry.wordings());
            let mut columns = wordings
                .flat_map(|wording| wording.columns().iter().chain([wording]))
                .filter(|wording| wording.name() == name);
            let unit = columns.next()?.unit.as_ref()?;
            columns.all(|other| other.unit.as_ref() == Some(unit)).then(|| self.units.named(unit).cloned())?
        })
    }
}

/// The unit of a provision's value, where it need not be compiled to tell.
fn declared_unit(wording: &Wording) -> Option<&str> {
    match &wording.content {
        Content::Value { .. } | Content::Input { .. } | Content::Formula(_) | Content::Cases(_) => {
            wording.unit.as_deref()
        }
        _ => None,
    }
}
