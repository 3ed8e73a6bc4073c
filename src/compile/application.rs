//! Compiles `apply`: another procedure, with other values for its inputs, and perhaps for each group of a table's rows.

use std::sync::Arc;

use super::Basis;
use super::bodies::Compiled;
use super::compiler::{Binding, Compiler, SettingId, Typed};
use super::expr::Expr;
use super::input::InputSpec;
use super::program::{Application, Body, Groups, Handed, NodeId, ScopeId};
use super::types::{Applied, Kind, Type};
use crate::amend::content::{self, Grouping};
use crate::amend::term::Term;
use crate::amend::wording::Wording;
use crate::base::diagnostic::{Code, Diagnostic, Place};
use crate::base::words::{quoted, suggest};

impl<'a> Basis<'a> {
    /// The basis on which another procedure's names are resolved, with that procedure's wording.
    pub fn applying(self, name: &str) -> Option<(Self, &'a Arc<Wording>)> {
        let (key, entry) = self.provisions.get_key_value(name)?;
        let wording = entry.wording(self.fuel).filter(|wording| wording.is_encoded_procedure())?;
        Some((Self { procedure: key.as_str(), ..self }, wording))
    }
}

impl<'a> Compiler<'a> {
    /// Does some work in which names mean what they do in another procedure.
    fn within<T>(&mut self, basis: Basis<'a>, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.basis.replace(basis);
        let outcome = work(self);
        self.basis = outer;
        outcome
    }

    pub fn application(
        &mut self,
        wording: &Wording,
        spec: &content::Application,
        setting: SettingId,
    ) -> Compiled {
        let Some((basis, procedure)) = self.basis?.applying(&spec.procedure) else {
            return self.fail(self.nothing_to_apply(&spec.procedure, wording)?);
        };
        self.program.applied.push(Arc::clone(procedure));
        self.needs_date_for(basis.undated(&procedure.key));

        let context = spec.groups.is_none().then(|| wording.title.clone());
        let mut inner = self.open(setting, false, context);
        let mut handed = Vec::new();
        for (name, source) in &spec.with {
            let value = self.listed(source, setting)?;
            let value = self.within(basis, |compiler| compiler.stand_in(name, source, value, inner))?;
            self.question_unused(basis, procedure, name, source);
            handed.extend(self.guard(basis, name, source, value)?);
        }
        let (mut groups, mut key) = (None, None);
        if let Some(grouping) = &spec.groups {
            inner = self.open(inner, true, None);
            let compiled = self.groups(grouping, basis, setting, inner)?;
            key = Some((grouping.by.text.clone(), self.program.nodes[compiled.key].ty.clone()));
            groups = Some(compiled);
        }
        let checks = self.within(basis, |compiler| compiler.checks(&procedure.procedure()?.checks, inner))?;
        let applied = Applied { procedure: Arc::clone(procedure), setting: inner, key };
        let application = Application { procedure: spec.procedure.to_string(), handed, groups, checks };
        Some((Body::Application(Box::new(application)), Kind::Application(Box::new(applied)).into()))
    }

    /// None if the procedure has a fault that is reported already.
    fn nothing_to_apply(&self, name: &str, wording: &Wording) -> Option<Diagnostic> {
        let (basis, place) = (self.basis?, wording.body_place().child("procedure"));
        let is_procedure = |name: &str| {
            basis
                .provisions
                .get(name)
                .is_some_and(|entry| entry.wordings().any(|own| own.procedure().is_some()))
        };
        if basis.provisions.get(name).is_some_and(|entry| entry.malformed) {
            return None;
        }
        let fault = if is_procedure(name) {
            Diagnostic::new(
                Code::FuelNotHandled,
                format!("`{name}` is not encoded for {}", self.fuel_words()),
            )
            .help("list the `fuels` that this provision is for")
        } else if let Some(key) = basis.out_of_force(name) {
            return Some(basis.not_in_force(key, &wording.key, &place));
        } else {
            let message = format!("{} has no procedure {}", basis.edition.version.name, quoted(name));
            Diagnostic::new(Code::UnknownName, message)
                .help(suggest(name, basis.provisions.keys().filter(|key| is_procedure(key))))
        };
        Some(fault.at(place))
    }

    fn question_unused(&mut self, basis: Basis<'a>, procedure: &Wording, name: &str, source: &Term) {
        let mut fuels = [basis.fuel].into_iter().chain(basis.edition.version.fuel_cases());
        let is_used = |fuel: Option<&str>| {
            Basis { fuel, ..basis }
                .applying(&procedure.key)
                .is_some_and(|(own, wording)| own.uses(wording, name))
        };
        if !fuels.any(is_used) {
            let message =
                format!("`{}` makes no use of `{name}`, so giving it a value has no effect", procedure.key);
            let finding =
                Diagnostic::new(Code::NoEffect, message).help("name one of its inputs, or remove this");
            self.current.findings.push(finding.at(source.place.key()));
        }
    }

    /// What holds a value to the ranges of the input that it stands in for. There is nothing for any other name.
    fn guard(&mut self, basis: Basis<'a>, name: &str, source: &Term, value: Typed) -> Option<Vec<Handed>> {
        let input = basis.wording(name).and_then(|wording| Some((wording, wording.input()?)));
        let Some((wording, input)) = input.filter(|_| !matches!(value.ty.kind, Kind::Never)) else {
            return Some(Vec::new());
        };
        let (spec, ty) = self.accept(InputSpec::new(self.units, wording, input))?;
        if !ty.is_some_and(|ty| ty.is(&value.ty.kind) && ty.list == value.ty.list) {
            let message =
                format!("`{}` is {}, which `{name}` does not take", source.text, value.ty.describe());
            let help = if spec.kind == crate::schema::provision::InputType::Table {
                "a table is given under `to` and `by`".to_owned()
            } else {
                format!("give {}", spec.expectation())
            };
            return self.fail(Diagnostic::new(Code::TypeClash, message).help(help).at(source.place.clone()));
        }
        Some(vec![Handed { value: value.expr, spec }])
    }

    /// In the setting of a group, the procedure has its own table, which takes the rows of that group.
    fn groups(
        &mut self,
        spec: &Grouping,
        basis: Basis<'a>,
        outer: SettingId,
        group: SettingId,
    ) -> Option<Groups> {
        let Grouping { table: name, by } = spec;
        let whole = self.listed(name, outer)?;
        let own = basis.entry(&name.text).map(|(_, entry)| entry.clone());
        let own = own.filter(|entry| entry.wordings().all(|wording| wording.input().is_some()));
        let part = match own {
            Some(entry) => {
                self.settings[group].bound.insert(name.text.clone(), Binding::Column(entry));
                self.within(basis, |compiler| compiler.resolve(&name.text, group, &name.place))?
            }
            None => Typed::never(),
        };
        let (Some((table, from)), Some((part, to))) = (self.table_of(&whole), self.table_of(&part)) else {
            let message = format!("`{}` must be a table input, here and in `{}`", name.text, basis.procedure);
            let fault = Diagnostic::new(Code::TypeClash, message).help("give both tables the same name");
            return self.fail(fault.at(name.place.clone()));
        };
        let columns = self.program.inputs(from);
        let key = columns.iter().find(|(id, spec)| {
            let ty = &self.program.nodes[*id].ty;
            spec.name() == by.text && ty.is_value() && !ty.list
        });
        let Some(&(key, _)) = key else {
            let message = format!("`{}` has no column `{}` of single values", name.text, by.text);
            let help = suggest(&by.text, columns.iter().map(|(_, spec)| spec.name()));
            return self.fail(Diagnostic::new(Code::UnknownName, message).help(help).at(by.place.clone()));
        };
        self.accept(self.check_columns(from, to, &name.place))?;
        Some(Groups { table, key, scope: self.settings[group].scope, part })
    }

    /// A table input's node, and the scope of its rows.
    fn table_of(&self, typed: &Typed) -> Option<(NodeId, ScopeId)> {
        let Expr::Node(id) = typed.expr else { return None };
        Some((id, self.program.nodes[id].input()?.rows?))
    }

    /// Each column of the procedure's table must be one of the whole table, of the same type and unit.
    fn check_columns(&self, from: ScopeId, to: ScopeId, place: &Place) -> Result<(), Diagnostic> {
        let sources = self.program.inputs(from);
        for (_, column) in self.program.inputs(to) {
            let unit = |spec: &InputSpec| spec.unit.as_ref().map(|unit| unit.name.clone());
            let source = sources.iter().find(|(_, source)| {
                source.name() == column.name()
                    && source.kind == column.kind
                    && unit(source) == unit(column)
                    && source.choices.iter().all(|choice| column.choices.contains(choice))
            });
            let Some((_, source)) = source else {
                let message = format!(
                    "the procedure's table has a column `{}`, and this one has none like it",
                    column.name()
                );
                let fault = Diagnostic::new(Code::TypeClash, message);
                return Err(fault.help("give it that column, with the same type and unit").at(place.clone()));
            };
            if let Some((from, to)) = source.rows.zip(column.rows) {
                self.check_columns(from, to, place)?;
            }
        }
        Ok(())
    }

    /// A result of an applied procedure, or a provision that it uses; or the column that tells the groups apart.
    pub fn applied_member(
        &mut self,
        id: NodeId,
        applied: &Applied,
        member: &str,
        place: &Place,
    ) -> Option<Typed> {
        let procedure = &applied.procedure;
        let (basis, _) = self.basis?.applying(&procedure.key)?;
        let results = &procedure.procedure()?.results;
        let Typed { expr, ty } = match (&applied.key, results.get(member)) {
            (Some((name, ty)), _) if name == member => {
                Typed::new(Expr::Key(self.settings[applied.setting].scope), ty.clone())
            }
            (_, Some(term)) => self.within(basis, |compiler| compiler.listed(term, applied.setting))?,
            _ if basis.uses(procedure, member) => {
                self.within(basis, |compiler| compiler.resolve(member, applied.setting, place))?
            }
            _ => {
                let message = format!("`{}` neither gives nor uses `{member}`", procedure.key);
                let fault = Diagnostic::new(Code::UnknownName, message).help(suggest(member, results.keys()));
                return self.fail(fault.at(place.clone()));
            }
        };
        match (&ty.kind, applied.key.is_some()) {
            (Kind::Never, _) => Some(Typed::never()),
            (_, false) if ty.is_value() => Some(Typed::new(Expr::LastRound(id, Box::new(expr)), ty)),
            (_, true) if ty.is_value() && !ty.list => {
                Some(Typed::new(Expr::EachRow(id, Box::new(expr)), Type { list: true, ..ty }))
            }
            _ => {
                let fault = Diagnostic::new(Code::TypeClash, format!("`{member}` is {}", ty.describe()));
                self.fail(fault.help("name a single value").at(place.clone()))
            }
        }
    }
}
