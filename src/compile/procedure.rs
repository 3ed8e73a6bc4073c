//! Compiles a procedure: its results and its checks, and so all that they use.

use std::sync::Arc;

use super::Basis;
use super::compiler::{Compiler, PROCEDURE, SettingId, Typed};
use super::expr::Expr;
use super::program::{Body, Check, Checks, Output, Program, ROOT};
use super::types::Kind;
use crate::amend::term::Term;
use crate::amend::wording::Wording;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, Place};
use crate::base::words::{quoted, suggest};
use crate::schema::Text;

impl Compiler<'_> {
    pub fn lone_formula(mut self, term: &Term) -> Result<Program, Diagnostics> {
        let compiled = self.formula(term, PROCEDURE);
        let outcome = compiled.and_then(|(formula, operand)| {
            self.add_result("value", term, Typed { expr: formula.expr, ty: operand.ty })
        });
        self.finish(outcome)
    }

    pub fn procedure(mut self) -> Result<Program, Diagnostics> {
        let outcome = self.results_and_checks();
        self.finish(outcome)
    }

    fn finish(self, outcome: Option<()>) -> Result<Program, Diagnostics> {
        if outcome.is_some() && self.problems.is_empty() { Ok(self.program) } else { Err(self.problems) }
    }

    fn results_and_checks(&mut self) -> Option<()> {
        let basis = self.basis?;
        let wording = basis.wording(basis.procedure)?;
        let spec = wording.procedure()?;
        self.program.procedure = Some(Arc::clone(wording));
        self.program.fuel = basis.fuel.map(str::to_owned);
        self.needs_date_for(basis.undated(&wording.key));
        if spec.results.is_empty() {
            let problem = Diagnostic::new(Code::MissingKey, format!("`{}` has no results", wording.key));
            return self.fail(
                problem
                    .help("add `results:`, or say why it is `not_encoded:`")
                    .at(wording.body_place().key()),
            );
        }
        // Each part is compiled even after a fault, so that all are told at once.
        let mut is_complete = true;
        for (name, term) in &spec.results {
            is_complete &=
                self.listed(term, PROCEDURE).and_then(|typed| self.add_result(name, term, typed)).is_some();
        }
        match self.checks(&spec.checks, PROCEDURE) {
            Some(checks) => self.program.checks = checks,
            None => is_complete = false,
        }
        for fact in &basis.edition.version.facts {
            if basis.out_of_force(&fact.key).is_none() {
                is_complete &= self.resolve(&fact.key, PROCEDURE, &fact.place).is_some();
            }
        }
        self.problems.extend(basis.chart_faults(wording));
        self.program.departures = basis.departures(&self.program);
        self.problems.extend(self.input_named_twice());
        is_complete.then(|| self.link_alternatives(ROOT))?
    }

    /// An applied procedure may have an input of its own, whose name means another here. No case could give both.
    fn input_named_twice(&self) -> Option<Diagnostic> {
        let inputs = self.program.inputs(ROOT);
        inputs.iter().enumerate().find_map(|(index, (_, one))| {
            let (_, other) = inputs[..index].iter().find(|(_, other)| other.name() == one.name())?;
            let message =
                format!("`{}` and `{}` would be two inputs of one name", other.wording.key, one.wording.key);
            let fault = Diagnostic::new(Code::TypeClash, message);
            Some(fault.help("give the applied procedure's a value under `with`").at(one.wording.place.key()))
        })
    }

    fn add_result(&mut self, name: &str, term: &Term, Typed { expr, ty }: Typed) -> Option<()> {
        if matches!(ty.kind, Kind::Never) {
            return Some(());
        }
        if !ty.is_value() {
            let problem = Diagnostic::new(Code::TypeClash, format!("a result cannot be {}", ty.describe()));
            return self
                .fail(problem.help("name one of its members, as `name.member`").at(term.place.clone()));
        }
        let node = expr.named_nodes().pop().map(|id| &self.program.nodes[id]);
        let mut title = node.map_or(name, |node| &node.wording.title).to_owned();
        if let (Expr::Member(..) | Expr::Listed(..), Some((_, member))) = (&expr, term.text.split_once('.')) {
            title = format!("{title}: {}", member.replace('_', " "));
        }
        self.program.results.push(Output { name: name.to_owned(), title, expr, ty });
        Some(())
    }

    pub fn checks(&mut self, terms: &[Term], setting: SettingId) -> Option<Checks> {
        let (mut checks, mut is_complete) = (Checks::default(), true);
        for term in terms {
            is_complete &= self.add_check(term, setting, &mut checks).is_some();
        }
        is_complete.then_some(checks)
    }

    fn add_check(&mut self, term: &Term, setting: SettingId, checks: &mut Checks) -> Option<()> {
        let Typed { expr, ty } = self.listed(term, setting)?;
        let fault = |code: Code| {
            Diagnostic::new(code, format!("`{}` is neither a refusal nor a notice", term.text))
                .help("list under `checks` only provisions with `refuse` or `notice`")
                .at(term.place.clone())
        };
        let check = match (&ty.kind, &expr.named_nodes()[..]) {
            (Kind::Never, _) => return Some(()),
            (Kind::Check, &[node]) => Check { node, within: None },
            (Kind::Check, &[owner, node]) => Check { node, within: Some(owner) },
            _ if matches!(expr, Expr::Node(_)) => return self.fail(fault(Code::TypeClash)),
            // Such as a requirement on each row. Released rules may list one, so it is no error.
            _ => {
                self.program.warnings.push(fault(Code::NoEffect));
                return Some(());
            }
        };
        let is_refusal = matches!(self.program.nodes[check.node].body, Body::Refusal(_));
        if is_refusal { &mut checks.refusals } else { &mut checks.notices }.push(check);
        Some(())
    }
}

impl Basis<'_> {
    /// The names in a procedure's pictures that are no provision. One that does not arise in a case is left out there.
    fn chart_faults(&self, wording: &Wording) -> Diagnostics {
        let Some(spec) = wording.procedure() else { return Vec::new() };
        let (bridge, curve) = (wording.body_place().child("bridge"), wording.body_place().child("curve"));
        let mut names: Vec<_> =
            spec.bridge.iter().enumerate().map(|(index, name)| (name, bridge.child(index))).collect();
        if let Some(spec) = &spec.curve {
            names.extend(
                [("of", &spec.of), ("over", &spec.over), ("mark", &spec.mark)]
                    .map(|(key, name)| (name, curve.child(key))),
            );
            names.extend(
                spec.points
                    .iter()
                    .enumerate()
                    .map(|(index, name)| (name, curve.child("points").child(index))),
            );
        }
        names.retain(|(name, _)| self.entry(name).is_none() && self.out_of_force(name).is_none());
        let fault = |(name, place): (&Text, Place)| {
            Diagnostic::new(Code::UnknownName, format!("there is no {} to draw", quoted(name)))
                .help(suggest(name, self.provisions.keys()))
                .at(place)
        };
        names.into_iter().map(fault).collect()
    }
}
