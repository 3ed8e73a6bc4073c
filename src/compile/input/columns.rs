//! Compiles an input into its scope: a table's columns, and the inputs that stand in for each other.

use std::sync::Arc;

use super::InputSpec;
use crate::amend::term::Term;
use crate::amend::wording::{Entry, Wording};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::words::suggest;
use crate::compile::bodies::Compiled;
use crate::compile::compiler::{Binding, Compiler, SettingId, Typed};
use crate::compile::expr::Expr;
use crate::compile::program::{Alternatives, Body, NodeId, ScopeId};
use crate::compile::references::ROW_NUMBER;
use crate::compile::types::Kind;
use crate::schema::provision::Input;

/// A table's own columns, and the inputs that it reuses.
type Columns<'w> = (&'w [Arc<Wording>], &'w [Term]);

impl Compiler<'_> {
    pub fn input(
        &mut self,
        wording: &Arc<Wording>,
        spec: &Input,
        columns: Columns<'_>,
        setting: SettingId,
    ) -> Compiled {
        let (mut input, ty) = self.accept(InputSpec::new(self.units, wording, spec))?;
        let ty = match ty {
            Some(ty) => ty,
            None => {
                let rows = self.columns(columns, setting)?;
                input.rows = Some(self.settings[rows].scope);
                Kind::Rows(rows).into()
            }
        };
        Some((Body::Input(Box::new(input)), ty))
    }

    fn columns(&mut self, (own, reused): Columns<'_>, setting: SettingId) -> Option<SettingId> {
        let basis = self.basis?;
        let own =
            own.iter().map(|column| (column.key.to_string(), Some(Entry::only(column)), column.place.key()));
        let reused = reused.iter().map(|name| {
            (name.text.clone(), basis.entry(&name.text).map(|(_, entry)| entry.clone()), name.place.clone())
        });
        let columns: Vec<_> = own.chain(reused).collect();
        let rows = self.open(setting, true, None);
        let scope = self.settings[rows].scope;
        for (name, entry, place) in &columns {
            let Some(entry) =
                entry.clone().filter(|entry| entry.wordings().all(|column| column.input().is_some()))
            else {
                let problem = Diagnostic::new(
                    Code::UnknownName,
                    format!("`{name}` is not an input, so it cannot be a column"),
                );
                return self.fail(problem.help("a column is a provision with `input`").at(place.clone()));
            };
            self.settings[rows].bound.insert(name.clone(), Binding::Column(entry));
        }
        let counter = Binding::Value(Typed::new(Expr::Counter(scope), self.count_type()));
        self.settings[rows].bound.insert(ROW_NUMBER.to_owned(), counter);
        for (name, _, place) in columns {
            match self.resolve(&name, rows, &place) {
                Some(Typed { expr: Expr::Absent, .. }) => self.program.scopes[scope].other_fuels.push(name),
                Some(_) => {}
                None if self.problems.is_empty()
                    && basis.entry(&name).is_none_or(|(_, entry)| !entry.malformed) =>
                {
                    let problem = Diagnostic::new(
                        Code::Cycle,
                        format!("the condition of the column `{name}` depends on itself"),
                    );
                    return self.fail(problem.help("let it look only at other columns and inputs").at(place));
                }
                None => return None,
            }
        }
        self.link_alternatives(scope).map(|()| rows)
    }

    /// Groups the inputs of a scope that stand in for the same others.
    pub fn link_alternatives(&mut self, scope: ScopeId) -> Option<()> {
        let basis = self.basis?;
        let (nodes, mut groups) = (&self.program.nodes, Vec::<Alternatives>::new());
        let inputs: Vec<NodeId> = self.program.inputs(scope).into_iter().map(|(id, _)| id).collect();
        for &id in &inputs {
            let wording = &nodes[id].wording;
            let names = &wording.input()?.instead_of;
            let is_column = |name: &str| inputs.iter().any(|id| nodes[*id].name() == name);
            if let Some(name) = names.iter().find(|name| basis.entry(name).is_none() && !is_column(name)) {
                let problem = Diagnostic::new(Code::UnknownName, format!("there is no input `{name}`"));
                let problem = problem.help(suggest(name, inputs.iter().map(|id| nodes[*id].name())));
                return self.fail(problem.at(wording.place.child("input").child("instead_of")));
            }
            let usual: Vec<NodeId> = inputs
                .iter()
                .copied()
                .filter(|other| names.iter().any(|name| **name == *nodes[*other].name()))
                .collect();
            match groups.iter_mut().find(|group| group.usual == usual) {
                Some(group) => group.instead.push(id),
                None if usual.is_empty() => {}
                None => groups.push(Alternatives { usual, instead: vec![id] }),
            }
        }
        self.program.scopes[scope].alternatives = groups;
        Some(())
    }
}
