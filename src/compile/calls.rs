//! The two ways to use a provision with other values: `with`, and a call of one that has `parameters`.

use super::Basis;
use super::compiler::{Argument, Binding, Compiler, SettingId, Typed};
use super::expression::Site;
use super::figures::unit_named;
use super::references::Dependencies;
use super::types::Kind;
use crate::amend::RESERVED;
use crate::amend::content::Calculation;
use crate::amend::term::Term;
use crate::amend::wording::Wording;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, Place};
use crate::base::units::Units;
use crate::base::words::suggest;
use crate::read::formula::{Ast, Shape};

/// In place of a parameter's unit: it takes any value.
const ANY: &str = "any";

/// `emitted_mass(concentration, density)`.
pub fn usage(wording: &Wording) -> String {
    format!(
        "{}({})",
        wording.name(),
        wording.parameters.keys().map(String::as_str).collect::<Vec<_>>().join(", ")
    )
}

/// What is wrong with a provision's parameters, whether or not it is called.
pub fn parameter_faults(wording: &Wording, units: &Units, is_named_like_function: bool) -> Diagnostics {
    let mut faults = Vec::new();
    if is_named_like_function && !wording.parameters.is_empty() {
        let fault =
            Diagnostic::new(Code::BadValue, format!("there is a function `{}` already", wording.name()));
        faults.push(fault.help("choose another name").at(wording.place.key()));
    }
    for (name, unit) in &wording.parameters {
        let place = wording.place.child("parameters").child(name);
        let is_mentioned = wording
            .terms()
            .flat_map(|term| term.mentions())
            .any(|mention| *mention == crate::read::formula::Mention::Name(name.clone()));
        if RESERVED.contains(&name.as_str()) || name.contains('.') {
            faults.push(
                Diagnostic::new(Code::BadValue, format!("`{name}` cannot be the name of a parameter"))
                    .help("choose another name")
                    .at(place.key()),
            );
        } else if !is_mentioned {
            let fault = Diagnostic::new(
                Code::BadValue,
                format!("`{}` makes no use of its parameter `{name}`", wording.name()),
            );
            faults.push(fault.help("use it in this provision's own formulas, or remove it").at(place.key()));
        }
        if &**unit != ANY {
            faults.extend(unit_named(units, unit, &place).err());
        }
    }
    faults
}

impl Basis<'_> {
    pub fn is_callable(&self, name: &str) -> bool {
        self.entry(name)
            .is_some_and(|(_, entry)| entry.wordings().any(|wording| !wording.parameters.is_empty()))
    }
}

impl Compiler<'_> {
    /// The setting in which a `with` gives names other values.
    pub fn substitution(
        &mut self,
        wording: &Wording,
        calculation: &Calculation,
        setting: SettingId,
    ) -> Option<SettingId> {
        let inner = self.open(setting, false, Some(wording.title.clone()));
        for (name, source) in &calculation.with {
            let typed = self.listed(source, setting)?;
            self.stand_in(name, source, typed, inner)?;
            if !self.can_take_effect(wording, calculation, name) {
                let finding = Diagnostic::new(
                    Code::NoEffect,
                    format!(
                        "`{}` does not depend on `{name}`, so giving it another value has no effect",
                        calculation.formula.text
                    ),
                );
                self.current
                    .findings
                    .push(finding.help("name what the formula uses, or remove this").at(source.place.key()));
            }
        }
        Some(inner)
    }

    /// Gives a name another value in a setting. What does not arise for the fuel then counts as not given.
    pub fn stand_in(&mut self, name: &str, source: &Term, typed: Typed, setting: SettingId) -> Option<Typed> {
        let basis = self.basis?;
        if basis.entry(name).is_none() {
            let problem =
                Diagnostic::new(Code::UnknownName, format!("there is no `{name}` to give another value"));
            return self.fail(problem.help(suggest(name, basis.provisions.keys())).at(source.place.key()));
        }
        let typed = self.as_worded_for(name, &source.text, typed, &source.place);
        if !matches!(typed.ty.kind, Kind::Never) {
            let declared = basis.wording(name).and_then(|replaced| replaced.unit.as_deref());
            self.accept(check_unit(name, declared, &source.text, &typed, &source.place))?;
        }
        self.settings[setting].bound.insert(name.to_owned(), Binding::Value(typed.clone()));
        Some(typed)
    }

    /// Whether a formula depends on a name of its `with`, for this fuel or for any other.
    fn can_take_effect(&mut self, wording: &Wording, calculation: &Calculation, name: &str) -> bool {
        let Some(basis) = self.basis else { return true };
        let bound: Vec<&str> = calculation.with.keys().map(String::as_str).collect();
        // A cycle is told where the formula is compiled.
        let depends = |dependencies: &mut Dependencies, basis: Basis<'_>| {
            let uses = dependencies.of_term(&basis, wording, &calculation.formula, &bound, &mut Vec::new());
            uses.is_none_or(|uses| uses.iter().any(|used| used.name() == name))
        };
        let mut fuels = [basis.fuel].into_iter().chain(basis.edition.version.fuel_cases());
        fuels.any(|fuel| depends(&mut Dependencies::default(), Basis { fuel, ..basis }))
    }

    /// Compiles a provision with these values for its parameters.
    pub fn call_provision(
        &mut self,
        name: &str,
        asts: &[Ast],
        site: &mut Site<'_>,
        place: &Place,
    ) -> Option<Typed> {
        let basis = self.basis?;
        let (rank, entry) = basis.entry(name)?;
        self.dependencies.of(&basis, name, &mut self.problems)?;
        let wording = entry.wording(basis.fuel).or(entry.wordings().next())?;
        if asts.len() != wording.parameters.len() {
            let problem = Diagnostic::new(Code::Formula, format!("`{name}` does not take these values"));
            return self.fail(problem.help(format!("write `{}`", usage(wording))).at(place.clone()));
        }
        let mut arguments = Vec::new();
        for ((parameter, unit), ast) in wording.parameters.iter().zip(asts) {
            // An argument must suit the provision that is called, and not the formula around it.
            let holds_for_units = std::mem::take(&mut site.holds_for_units);
            let operand = self.operand(ast, site);
            site.holds_for_units = holds_for_units;
            let (operand, text) = (operand?, site.term.text[ast.span.clone()].to_owned());
            let value = self.as_argument(
                wording,
                parameter,
                &text,
                Typed::new(operand.expr, operand.ty),
                &operand.place,
            );
            match &ast.shape {
                Shape::Name(_) => self.accept(check_unit(
                    parameter,
                    Some(&**unit).filter(|unit| *unit != ANY),
                    &text,
                    &value,
                    &operand.place,
                ))?,
                Shape::Number(_) | Shape::Text(_) => {}
                _ => {
                    let problem =
                        Diagnostic::new(Code::BadValue, "only a name, a number or a word can stand here");
                    return self.fail(
                        problem
                            .help("give the formula a provision of its own, with its citation")
                            .at(operand.place),
                    );
                }
            }
            arguments.push(Argument { parameter: parameter.clone(), text, value });
        }
        let typed = self.instantiate(name, (rank, entry), site.setting, arguments)?;
        self.note_use(&typed, place)?;
        Some(if site.holds_for_units { self.as_called(wording, typed, place) } else { typed })
    }
}

/// A value that stands in for `name` must have its declared unit.
fn check_unit(
    name: &str,
    declared: Option<&str>,
    source: &str,
    value: &Typed,
    place: &Place,
) -> Result<(), Diagnostic> {
    match declared {
        Some(declared) if value.ty.unit.as_ref().is_none_or(|unit| &*unit.name != declared) => {
            let problem = Diagnostic::new(
                Code::UnitClash,
                format!("`{name}` is in `{declared}`, but `{source}` is not"),
            );
            Err(problem.help("put a value of the same unit in its place").at(place.clone()))
        }
        _ => Ok(()),
    }
}
