//! Keeps a formula right when an amendment restates one of its names in another unit.
//!
//! A bare number in a formula, or a band of a table, holds for the units that the names had when
//! it was worded. So such a name is converted back to the unit that it had in that version.

use std::collections::HashMap;
use std::sync::Arc;

use super::Basis;
use super::compiler::{Compiler, PROCEDURE, Typed};
use super::expr::{Conversion, Expr};
use super::types::Type;
use crate::amend::Version;
use crate::amend::content::Content;
use crate::amend::term::Term;
use crate::amend::wording::Wording;
use crate::base::diagnostic::{Code, Diagnostic, Place};
use crate::base::names::VersionName;
use crate::base::units::Unit;
use crate::read::formula::Mention;

/// A compiler for each earlier version and fuel, to ask what units names had there.
#[derive(Default)]
pub struct EarlierUnits<'a>(HashMap<(VersionName, Option<&'a str>), Compiler<'a>>);

impl<'a> Compiler<'a> {
    /// The version that worded the provision being compiled, if units may have changed since.
    fn worded_in(&self) -> Option<&'a Version> {
        let (basis, wording) = (self.basis?, self.current.wording.as_ref()?);
        let then = &basis.act.versions[basis.act.position(&wording.version)?];
        let is_same = std::ptr::eq(&then.provisions, basis.provisions);
        (!is_same && basis.act.versions.iter().any(|version| version.restates_units)).then_some(then)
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
        has_own_figures || wording.hides_units || terms.iter().flat_map(|term| term.mentions()).any(hides)
    }

    /// A name's value in the unit that it had when the provision being compiled was worded.
    pub fn as_worded(&mut self, name: &str, typed: Typed, place: &Place) -> Typed {
        let is_parameter = self.current.arguments.iter().any(|argument| argument.parameter == name);
        let earlier = self
            .worded_in()
            .and_then(|then| self.column_unit_in(then, &typed).or_else(|| self.unit_in(then, name)));
        match earlier {
            Some(earlier) if !is_parameter => self.converted(name, typed, earlier, place),
            _ => typed,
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
            self.current.findings.push(
                Diagnostic::new(Code::UnitMismatch, message)
                    .help("replace this provision too")
                    .at(place.clone()),
            );
            return typed;
        }
        let ty = Type::number(Some(Arc::clone(&to))).as_list(typed.ty.list);
        Typed::new(Expr::Converted(Box::new(Conversion { value: typed.expr, from, to })), ty)
    }

    /// The unit that a table's own column had. It is not the provision that may have the same name.
    fn column_unit_in(&self, then: &Version, typed: &Typed) -> Option<Arc<Unit>> {
        let (basis, Expr::Node(id)) = (self.basis?, &typed.expr) else { return None };
        let column = Some(&self.program.nodes[*id].wording).filter(|wording| wording.is_column)?;
        let owns_it = |table: &Arc<Wording>| table.columns().iter().any(|own| Arc::ptr_eq(own, column));
        let (key, _) = basis.provisions.iter().find(|(_, entry)| entry.wordings().any(owns_it))?;
        let tables = then.provisions.get(key)?;
        let table = tables.wording(basis.fuel).or_else(|| tables.wordings().next())?;
        let earlier = table.columns().iter().find(|own| own.key == column.key)?;
        self.units.named(earlier.unit.as_ref()?).cloned()
    }

    fn unit_in(&mut self, then: &'a Version, name: &str) -> Option<Arc<Unit>> {
        let basis = self.basis?;
        // A fuel that came later falls under a wording that was made for the others.
        let mut fuels = [basis.fuel].into_iter().filter(|fuel| then.covers(*fuel)).chain(then.fuel_cases());
        let compiled = fuels.find_map(|fuel| {
            let earlier = Basis { version: then, provisions: &then.provisions, fuel, ..basis };
            let compiler = self
                .earlier_units
                .0
                .entry((then.name.clone(), fuel))
                .or_insert_with(|| Compiler::new(Some(earlier), basis.units));
            let place = &earlier.entry(name.split('.').next()?)?.1.place;
            compiler.named(name, PROCEDURE, place.as_ref()?)?.ty.unit
        });
        // A column, or what is worked out from one, exists only in the rows of its table.
        compiled.or_else(|| {
            let wordings = then.provisions.values().flat_map(|entry| entry.wordings());
            let mut columns = wordings
                .flat_map(|wording| wording.columns().iter().chain([wording]))
                .filter(|wording| wording.name() == name);
            let unit = columns.next()?.unit.as_ref()?;
            columns.all(|other| other.unit.as_ref() == Some(unit)).then(|| self.units.named(unit).cloned())?
        })
    }
}
