//! Resolves names to nodes, in the setting where each belongs.

use std::collections::HashMap;
use std::sync::Arc;

use indexmap::IndexMap;

use super::Basis;
use super::program::{Body, Expr, Node, NodeId, Output, Program, ROOT, Scope, ScopeId};
use super::references::Dependencies;
use super::types::{Kind, Type};
use crate::amend::wording::{Entry, Wording};
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, Place};
use crate::base::limits;
use crate::base::number::Number;
use crate::base::units::Units;
use crate::base::value::Value;
use crate::base::words::{nearest, suggest};
use crate::schema::version::Purpose;

#[derive(Clone, Debug)]
pub struct Typed {
    pub expr: Expr,
    pub ty: Type,
}

impl Typed {
    pub fn new(expr: Expr, ty: impl Into<Type>) -> Self {
        Self { expr, ty: ty.into() }
    }

    pub fn never() -> Self {
        Self::new(Expr::Absent, Kind::Never)
    }
}

pub type SettingId = usize;

/// The setting of the procedure itself.
pub const PROCEDURE: SettingId = 0;

/// A place where some names have a meaning of their own.
#[derive(Default)]
pub struct Setting {
    pub parent: Option<SettingId>,
    pub scope: ScopeId,
    pub bound: IndexMap<String, Binding>,
    pub context: Option<String>,
    /// None marks what failed, or is still being compiled.
    pub compiled: HashMap<String, Option<Typed>>,
}

#[derive(Clone)]
pub enum Binding {
    Value(Typed),
    Column(Entry),
}

/// Its methods give None after a fault, which by then is in `problems` or was reported earlier.
pub struct Compiler<'a> {
    pub basis: Option<Basis<'a>>,
    pub units: &'a Arc<Units>,
    pub program: Program,
    pub settings: Vec<Setting>,
    pub problems: Diagnostics,
    pub dependencies: Dependencies,
    /// The nodes that the provision being compiled has used.
    pub uses: Vec<NodeId>,
    /// Operators between here and the result, and the most that evaluating from here can reach.
    pub depth: usize,
    pub deepest: usize,
    heights: Vec<usize>,
}

impl<'a> Compiler<'a> {
    pub fn new(basis: Option<Basis<'a>>, units: &'a Arc<Units>) -> Self {
        Self {
            basis,
            units,
            program: Program { scopes: vec![Scope::default()], ..Program::default() },
            settings: vec![Setting::default()],
            problems: Vec::new(),
            dependencies: Dependencies::default(),
            uses: Vec::new(),
            depth: 0,
            deepest: 0,
            heights: Vec::new(),
        }
    }

    pub fn fail<T>(&mut self, problem: Diagnostic) -> Option<T> {
        self.problems.push(problem);
        None
    }

    pub fn accept<T>(&mut self, outcome: Result<T, Diagnostic>) -> Option<T> {
        outcome.map_err(|problem| self.problems.push(problem)).ok()
    }

    fn finish(self, complete: bool) -> Result<Program, Diagnostics> {
        if complete && self.problems.is_empty() { Ok(self.program) } else { Err(self.problems) }
    }

    pub fn lone_formula(mut self, text: &str, place: &Place) -> Result<Program, Diagnostics> {
        let complete = self.output("value", text, place).is_some();
        self.finish(complete)
    }

    pub fn procedure(mut self) -> Result<Program, Diagnostics> {
        let complete = self.results_and_checks().is_some();
        self.finish(complete)
    }

    fn results_and_checks(&mut self) -> Option<()> {
        let basis = self.basis?;
        let wording = basis.wording(basis.procedure)?;
        let spec = wording.spec.procedure.as_ref()?;
        let place = wording.place.child("procedure");
        self.program.procedure = Some(Arc::clone(wording));
        if spec.results.is_empty() {
            let problem = Diagnostic::new(Code::MissingKey, format!("`{}` has no results", wording.key));
            return self
                .fail(problem.help("add `results:`, or say why it is `not_encoded:`").at(place.key()));
        }
        let mut complete = true;
        for (name, text) in &spec.results {
            complete &= self.output(name, text, &place.child("results").child(name)).is_some();
        }
        for (index, name) in spec.checks.iter().enumerate() {
            complete &= self.check(name, &place.child("checks").child(index)).is_some();
        }
        for fact in &basis.act.facts {
            complete &= self.resolve(&fact.key, PROCEDURE, &fact.place).is_some();
        }
        complete.then(|| self.link_alternatives(ROOT))?
    }

    fn output(&mut self, name: &str, text: &str, place: &Place) -> Option<()> {
        let Typed { expr, ty } = if self.basis.is_some() {
            self.named(text, PROCEDURE, place)?
        } else {
            let (formula, ty) = self.formula(text, PROCEDURE, place)?;
            Typed { expr: formula.expr, ty }
        };
        if matches!(ty.kind, Kind::Never) {
            return Some(());
        }
        if !ty.is_value() {
            let problem = Diagnostic::new(Code::TypeClash, format!("a result cannot be {}", ty.describe()));
            return self.fail(problem.help("name one of its members, as `name.member`").at(place.clone()));
        }
        let node = expr.named_nodes().pop().map(|id| &self.program.nodes[id]);
        let mut title = node.map_or(name, |node| node.wording.title()).to_owned();
        if let (Expr::Member(..), Some((_, member))) = (&expr, text.split_once('.')) {
            title = format!("{title}: {}", member.replace('_', " "));
        }
        self.program.results.push(Output { name: name.to_owned(), title, expr, ty });
        Some(())
    }

    fn check(&mut self, name: &str, place: &Place) -> Option<()> {
        let Expr::Node(id) = self.named(name, PROCEDURE, place)?.expr else { return Some(()) };
        match self.program.nodes[id].body {
            Body::Refusal(_) => self.program.refusals.push(id),
            Body::Notice { .. } => self.program.notices.push(id),
            _ => {
                let problem =
                    Diagnostic::new(Code::TypeClash, format!("`{name}` is neither a refusal nor a notice"));
                return self.fail(
                    problem
                        .help("list under `checks` only provisions with `refuse` or `notice`")
                        .at(place.clone()),
                );
            }
        }
        Some(())
    }

    /// Resolves a name, or `owner.member`, as it is written at this place.
    pub fn named(&mut self, name: &str, setting: SettingId, place: &Place) -> Option<Typed> {
        if !matches!(super::formula::names(name)[..], [(_, whole)] if whole == name) {
            let problem = Diagnostic::new(Code::BadValue, "only a provision's name can stand here");
            return self.fail(
                problem.help("give the formula a provision of its own, with its citation").at(place.clone()),
            );
        }
        let typed = match name.split_once('.') {
            Some((owner, member)) => self.member(owner, member, setting, place)?,
            None => self.resolve(name, setting, place)?,
        };
        let nodes = typed.expr.named_nodes();
        self.reach(self.depth + nodes.iter().map(|id| self.heights[*id]).max().unwrap_or(0), place)?;
        self.uses.extend(nodes);
        Some(typed)
    }

    pub fn reach(&mut self, depth: usize, place: &Place) -> Option<()> {
        self.deepest = self.deepest.max(depth);
        if depth > limits::OPERATOR_CHAIN || self.program.nodes.len() > limits::PROGRAM_NODES {
            let (chain, nodes) = (limits::OPERATOR_CHAIN, limits::PROGRAM_NODES);
            let message =
                format!("a procedure may chain at most {chain} operators, and have at most {nodes} steps");
            return self.fail(Diagnostic::new(Code::Limit, message).help("simplify it").at(place.clone()));
        }
        Some(())
    }

    pub fn resolve(&mut self, name: &str, mut setting: SettingId, place: &Place) -> Option<Typed> {
        loop {
            let here = &self.settings[setting];
            match (here.bound.get_full(name), here.parent) {
                (Some((_, _, Binding::Value(typed))), _) => return Some(typed.clone()),
                (Some((rank, _, Binding::Column(entry))), _) => {
                    return self.instantiate(name, &entry.clone(), rank, setting);
                }
                (None, None) => break,
                (None, Some(parent)) => {
                    if self.depends_on_setting(name, setting)? {
                        break;
                    }
                    setting = parent;
                }
            }
        }
        if let Some(typed) = self.built_in(name) {
            return Some(typed);
        }
        let Some((basis, (rank, entry))) = self.basis.and_then(|basis| Some((basis, basis.entry(name)?)))
        else {
            return self.fail(self.unknown(name, place));
        };
        self.dependencies.of(&basis, name, &mut self.problems)?;
        // The act's facts come first in its files, but last among a procedure's inputs.
        let rank = if rank < basis.act.facts.len() { rank + basis.provisions.len() } else { rank };
        self.instantiate(name, entry, rank, setting)
    }

    fn depends_on_setting(&mut self, name: &str, setting: SettingId) -> Option<bool> {
        let names = self.dependencies.of(&self.basis?, name, &mut self.problems)?;
        Some(self.settings[setting].bound.keys().any(|bound| names.contains(bound)))
    }

    fn built_in(&self, name: &str) -> Option<Typed> {
        let constant = |value: Value, kind: Kind| Some(Typed::new(Expr::Constant(value), kind));
        match (name, self.basis) {
            ("true" | "false", _) => constant(Value::Boolean(name == "true"), Kind::Boolean),
            ("pi", _) => constant(Value::Number(Number::pi().ok()?), Kind::Number),
            ("date", Some(_)) => Some(Typed::new(Expr::Date, Kind::Date)),
            ("purpose", Some(_)) => Some(Typed::new(
                Expr::Purpose,
                Kind::Choice(Purpose::ALL.map(|purpose| purpose.name().into()).to_vec()),
            )),
            ("fuel", Some(basis)) => constant(
                Value::Choice(basis.fuel?.into()),
                Kind::Choice(basis.act.fuels.keys().map(|fuel| fuel.as_str().into()).collect()),
            ),
            _ => None,
        }
    }

    fn unknown(&self, name: &str, place: &Place) -> Diagnostic {
        let Some(basis) = self.basis else {
            let problem = Diagnostic::new(Code::UnknownName, format!("there is no `{name}` here"));
            return problem
                .help("a formula on its own can use numbers, functions and `pi`")
                .at(place.clone());
        };
        let removed = &basis.version.removed;
        let removal = removed.get(&format!("{}/{name}", basis.procedure)).or_else(|| removed.get(name));
        if let Some((removal, repeal)) = removal.and_then(|removal| Some((removal, removal.place.clone()?))) {
            let user = place.path.get(1).map_or("", String::as_str);
            let problem = Diagnostic::new(
                Code::RepealedInUse,
                format!("{} repeals `{name}`, but `{user}` still uses it", removal.version),
            );
            return problem.help(format!("replace or repeal `{user}` too, or keep `{name}`")).at(repeal);
        }
        let own = format!("{}/", basis.procedure);
        let visible = basis
            .provisions
            .keys()
            .map(|key| key.strip_prefix(&own).unwrap_or(key))
            .filter(|key| !key.contains('/'));
        let help = match nearest(name, visible.chain(["date", "fuel", "purpose"])) {
            Some(near) => format!("did you mean `{near}`?"),
            None if super::references::ROUND_NAMES.contains(&name) => {
                "it exists only inside a sequential test: use this provision as `test_name.provision`"
                    .to_owned()
            }
            None => format!("add a provision of that name, or write a word as \"{name}\""),
        };
        Diagnostic::new(Code::UnknownName, format!("there is no `{name}` in {}", basis.version.name))
            .help(help)
            .at(place.clone())
    }

    fn member(&mut self, owner: &str, member: &str, setting: SettingId, place: &Place) -> Option<Typed> {
        let Typed { expr, ty } = self.resolve(owner, setting, place)?;
        let refuse = |code: Code, message: String, help: String| {
            Diagnostic::new(code, message).help(help).at(place.clone())
        };
        match (expr, &ty.kind) {
            (_, Kind::Never) => Some(Typed::never()),
            (Expr::Node(id), Kind::Record(members)) => {
                match members.iter().position(|(name, _)| name == member) {
                    Some(index) => Some(Typed::new(Expr::Member(id, index), members[index].1.clone())),
                    None => {
                        let help = suggest(member, members.iter().map(|(name, _)| name));
                        self.fail(refuse(Code::UnknownName, format!("`{owner}` has no `{member}`"), help))
                    }
                }
            }
            (Expr::Node(id), Kind::Rows(inner) | Kind::Test(inner)) => {
                if self.escapes(&format!("{owner}.{member}"), setting, *inner)? {
                    let message =
                        format!("`{member}` uses a value that the rows of `{owner}` cannot see from here");
                    return self.fail(refuse(
                        Code::TypeClash,
                        message,
                        format!("take `{owner}.column` and work on that list"),
                    ));
                }
                let Typed { expr, ty: of } = self.resolve(member, *inner, place)?;
                match (&ty.kind, &of.kind) {
                    (_, Kind::Never) => Some(Typed::never()),
                    (Kind::Test(_), _) if of.is_value() => {
                        Some(Typed::new(Expr::LastRound(id, Box::new(expr)), of))
                    }
                    _ if of.is_value() && !of.list => {
                        Some(Typed::new(Expr::EachRow(id, Box::new(expr)), of.as_list(true)))
                    }
                    _ => self.fail(refuse(
                        Code::TypeClash,
                        format!("`{member}` is {}", of.describe()),
                        "name a single value".to_owned(),
                    )),
                }
            }
            _ => self.fail(refuse(
                Code::TypeClash,
                format!("`{owner}` is {}, and has no members", ty.describe()),
                format!("write `{owner}` alone"),
            )),
        }
    }

    /// Whether a member depends on a setting that lies between here and its owner. Its rows would
    /// not see that setting, and would silently use the outer value.
    fn escapes(&mut self, name: &str, mut setting: SettingId, inner: SettingId) -> Option<bool> {
        let home = self.settings[inner].parent?;
        while setting != home {
            if self.depends_on_setting(name, setting)? {
                return Some(true);
            }
            setting = self.settings[setting].parent?;
        }
        Some(false)
    }

    fn instantiate(&mut self, name: &str, entry: &Entry, rank: usize, setting: SettingId) -> Option<Typed> {
        if let Some(known) = self.settings[setting].compiled.get(name) {
            return known.clone();
        }
        self.settings[setting].compiled.insert(name.to_owned(), None);
        let Basis { fuel, version, .. } = self.basis.filter(|_| !entry.malformed)?;
        let typed = match entry.wording(fuel) {
            Some(wording) => self.node(wording, rank, setting),
            None if !entry.arises_for(fuel) => Some(Typed::never()),
            None => {
                let fuel = fuel.unwrap_or_default();
                let problem = Diagnostic::new(
                    Code::FuelNotHandled,
                    format!("{} covers {fuel}, but `{name}` says nothing for it", version.name),
                );
                self.fail(
                    problem
                        .help(format!("add `{fuel}` under `by_fuel`, or list the `fuels` that it is for"))
                        .at(entry.place.as_ref().map(Place::key)),
                )
            }
        };
        self.settings[setting].compiled.insert(name.to_owned(), typed.clone());
        typed
    }

    fn node(&mut self, wording: &Arc<Wording>, rank: usize, setting: SettingId) -> Option<Typed> {
        let (outer_uses, outer_deepest) =
            (std::mem::take(&mut self.uses), std::mem::replace(&mut self.deepest, self.depth));
        self.depth += 1;
        let parts =
            self.reach(self.depth, &wording.place).and_then(|()| self.condition_and_body(wording, setting));
        self.depth -= 1;
        let height = std::mem::replace(&mut self.deepest, outer_deepest) - self.depth;
        let uses = std::mem::replace(&mut self.uses, outer_uses);
        let Some((when, body, ty)) = parts? else { return Some(Typed::never()) };
        let Setting { scope, context, .. } = &self.settings[setting];
        let (id, scope, context) = (self.program.nodes.len(), *scope, context.clone());
        let home = &mut self.program.scopes[scope];
        let slot = home.slots;
        home.slots += 1;
        home.inputs.extend(matches!(body, Body::Input(_)).then_some(id));
        self.heights.push(height);
        self.program.nodes.push(Node {
            wording: Arc::clone(wording),
            scope,
            slot,
            ty: ty.clone(),
            when,
            body,
            context,
            uses,
            rank,
        });
        Some(Typed::new(Expr::Node(id), ty))
    }

    /// A setting inside another. It has a scope of its own if it is gone through more than once.
    pub fn open(&mut self, parent: SettingId, repeats: bool, context: Option<String>) -> SettingId {
        let scope = if repeats { self.program.scopes.len() } else { self.settings[parent].scope };
        self.program.scopes.extend(repeats.then(Scope::default));
        let context = context.or_else(|| self.settings[parent].context.clone());
        self.settings.push(Setting { parent: Some(parent), scope, context, ..Setting::default() });
        self.settings.len() - 1
    }
}
