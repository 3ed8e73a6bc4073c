//! The compiler's state, and the making of a node from a provision.
//!
//! Its methods give None after a fault, which by then is in `problems` or was reported earlier.

use std::collections::HashMap;
use std::sync::Arc;

use indexmap::IndexMap;

use super::Basis;
use super::expr::Expr;
use super::program::{Body, Formula, Node, NodeId, Program, ROOT, Scope, ScopeId};
use super::references::Dependencies;
use super::restated::EarlierUnits;
use super::types::{Kind, Type};
use super::unit_check;
use crate::amend::wording::{Entry, Wording};
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, Place};
use crate::base::limits;
use crate::base::names::id_type;
use crate::base::units::Units;
use crate::schema::provision::Standing;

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

id_type!(SettingId indexes Setting);

/// The setting of the procedure itself.
pub const PROCEDURE: SettingId = SettingId(0);

/// A place where some names have a meaning of their own: a row, a round, or a `with`.
pub struct Setting {
    pub parent: Option<SettingId>,
    pub scope: ScopeId,
    /// Whether it is gone through more than once, and so has a scope of its own.
    pub repeats: bool,
    pub bound: IndexMap<String, Binding>,
    pub context: Option<String>,
    /// None marks what failed, or is still being compiled.
    pub compiled: HashMap<String, Option<Typed>>,
    /// For the rows of a table: the same rows under this setting's `with`.
    pub rows: HashMap<SettingId, SettingId>,
}

#[derive(Clone)]
pub enum Binding {
    Value(Typed),
    Column(Entry),
}

/// A value that a call gives to a parameter.
#[derive(Clone)]
pub struct Argument {
    pub parameter: String,
    pub text: String,
    pub value: Typed,
}

/// What is gathered while one provision is compiled.
#[derive(Default)]
pub struct Current {
    pub wording: Option<Arc<Wording>>,
    pub arguments: Vec<Argument>,
    pub uses: Vec<NodeId>,
    pub findings: Diagnostics,
    /// The most operators that evaluating it can wait for, counted from the result.
    deepest: usize,
}

pub struct Compiler<'a> {
    /// None for a formula that stands alone.
    pub basis: Option<Basis<'a>>,
    /// The procedure of the program. While it applies another, the basis has that one.
    procedure: &'a str,
    pub units: &'a Arc<Units>,
    pub program: Program,
    pub settings: Vec<Setting>,
    pub problems: Diagnostics,
    pub dependencies: Dependencies,
    pub earlier_units: EarlierUnits<'a>,
    pub current: Current,
    /// Operators between here and the result.
    pub depth: usize,
    /// For each node: the most operators that wait for each other inside it.
    pub heights: HashMap<NodeId, usize>,
}

impl Setting {
    fn new(parent: Option<SettingId>, scope: ScopeId, repeats: bool, context: Option<String>) -> Self {
        Self {
            parent,
            scope,
            repeats,
            bound: IndexMap::new(),
            context,
            compiled: HashMap::new(),
            rows: HashMap::new(),
        }
    }
}

impl<'a> Compiler<'a> {
    pub fn new(basis: Option<Basis<'a>>, units: &'a Arc<Units>) -> Self {
        Self {
            basis,
            procedure: basis.map_or("", |basis| basis.procedure),
            units,
            program: Program { scopes: vec![Scope::default()], ..Program::default() },
            settings: vec![Setting::new(None, ROOT, false, None)],
            problems: Vec::new(),
            dependencies: Dependencies::default(),
            earlier_units: EarlierUnits::default(),
            current: Current::default(),
            depth: 0,
            heights: HashMap::new(),
        }
    }

    pub fn fail<T>(&mut self, problem: Diagnostic) -> Option<T> {
        self.problems.push(problem);
        None
    }

    pub fn accept<T>(&mut self, outcome: Result<T, Diagnostic>) -> Option<T> {
        outcome.map_err(|problem| self.problems.push(problem)).ok()
    }

    /// The program's fuel, for a message.
    pub fn fuel_words(&self) -> &'a str {
        self.basis.and_then(|basis| basis.fuel).unwrap_or("any case")
    }

    /// Notes that evaluating can go so deep, and holds the program to its limits.
    pub fn reach(&mut self, depth: usize, place: &Place) -> Option<()> {
        self.current.deepest = self.current.deepest.max(depth);
        self.program.depth = self.program.depth.max(depth);
        if depth > limits::OPERATOR_CHAIN || self.program.nodes.len() > limits::PROGRAM_NODES {
            let (chain, nodes) = (limits::OPERATOR_CHAIN, limits::PROGRAM_NODES);
            let message =
                format!("a procedure may chain at most {chain} operators, and have at most {nodes} steps");
            return self.fail(Diagnostic::new(Code::Limit, message).help("simplify it").at(place.clone()));
        }
        Some(())
    }

    /// A setting inside another.
    pub fn open(&mut self, parent: SettingId, repeats: bool, context: Option<String>) -> SettingId {
        let mut scope = self.settings[parent].scope;
        if repeats {
            scope = ScopeId(self.program.scopes.len());
            self.program.scopes.push(Scope::default());
        }
        let context = context.or_else(|| self.settings[parent].context.clone());
        self.settings.push(Setting::new(Some(parent), scope, repeats, context));
        SettingId(self.settings.len() - 1)
    }

    /// A provision's value in a setting, for these arguments. It is compiled the first time.
    pub fn instantiate(
        &mut self,
        name: &str,
        (rank, entry): (usize, &Entry),
        setting: SettingId,
        arguments: Vec<Argument>,
    ) -> Option<Typed> {
        let known_as = arguments.iter().fold(self.qualified(name, setting)?, |text, argument| {
            format!("{text} {:?}", argument.value.expr)
        });
        if let Some(known) = self.settings[setting].compiled.get(&known_as) {
            return known.clone();
        }
        self.settings[setting].compiled.insert(known_as.clone(), None);
        if entry.malformed {
            return None;
        }
        let basis @ Basis { fuel, edition, .. } = self.basis?;
        let version = edition.version;
        let typed = match entry.wording(fuel) {
            Some(wording) => self.node(wording, rank, setting, arguments),
            None if !entry.arises_for(fuel) => Some(Typed::never()),
            None => {
                let fuel = self.fuel_words();
                let problem = Diagnostic::new(
                    Code::FuelNotHandled,
                    format!("{} covers {fuel}, but `{name}` says nothing for it", version.name),
                );
                let help = format!("add `{fuel}` under `by_fuel`, or list the `fuels` that it is for");
                self.fail(problem.help(help).at(entry.place.as_ref().map(Place::key)))
            }
        };
        // Neither an input nor what does not arise is worked out, so no node could tell that a case needs it.
        let first = entry.wording(fuel).or(entry.wordings().next()).filter(|wording| !wording.is_column);
        if let Some(wording) = first.filter(|wording| {
            wording.input().is_some() || matches!(typed, Some(Typed { expr: Expr::Absent, .. }))
        }) {
            self.needs_date_for(basis.undated(&wording.key));
        }
        self.settings[setting].compiled.insert(known_as, typed.clone());
        typed
    }

    /// A name, with the procedure that is being applied if it can mean something else there.
    fn qualified(&mut self, name: &str, setting: SettingId) -> Option<String> {
        let basis = self.basis?;
        if basis.procedure == self.procedure || self.settings[setting].bound.contains_key(name) {
            return Some(name.to_owned());
        }
        let uses = self.dependencies.of(&basis, name, &mut self.problems)?;
        let is_own_to = |procedure: &str| {
            uses.iter()
                .any(|used| basis.provisions.contains_key(format!("{procedure}/{}", used.name()).as_str()))
        };
        let differs = is_own_to(basis.procedure) || is_own_to(self.procedure);
        Some(if differs { format!("{}/{name}", basis.procedure) } else { name.to_owned() })
    }

    pub fn needs_date_for(&mut self, refusal: Option<Diagnostic>) {
        if self.program.undated.is_none() {
            self.program.undated = refusal;
        }
    }

    fn node(
        &mut self,
        wording: &Arc<Wording>,
        rank: usize,
        setting: SettingId,
        arguments: Vec<Argument>,
    ) -> Option<Typed> {
        let uses = arguments.iter().flat_map(|argument| argument.value.expr.named_nodes()).collect();
        let own = Current {
            wording: Some(Arc::clone(wording)),
            arguments,
            uses,
            findings: wording.ignored.clone(),
            deepest: self.depth,
        };
        let outer = std::mem::replace(&mut self.current, own);
        self.depth += 1;
        let provision =
            self.reach(self.depth, &wording.place).and_then(|()| self.provision(wording, setting));
        self.depth -= 1;
        let own = std::mem::replace(&mut self.current, outer);
        match provision? {
            Provision::NeverArises => Some(Typed::never()),
            Provision::Arises { when, body, ty } => {
                Some(self.add_node(wording, rank, setting, own, (when, *body, ty)))
            }
        }
    }

    fn add_node(
        &mut self,
        wording: &Arc<Wording>,
        rank: usize,
        setting: SettingId,
        own: Current,
        (when, body, ty): (Option<Formula>, Body, Type),
    ) -> Typed {
        let (id, scope) = (NodeId(self.program.nodes.len()), self.settings[setting].scope);
        let home = &mut self.program.scopes[scope];
        let slot = home.slots;
        home.slots += 1;
        if matches!(body, Body::Input(_)) {
            home.inputs.push(id);
        }
        let mut context = self.settings[setting].context.clone();
        if let Some(first) = own.arguments.first() {
            context =
                Some(context.map_or_else(|| first.text.clone(), |outer| format!("{outer}; {}", first.text)));
        }
        let mut substitutions: Vec<_> =
            own.arguments.into_iter().map(|argument| (argument.parameter, argument.text)).collect();
        let with = wording.content.substitutions().into_iter().flatten();
        substitutions.extend(with.map(|(name, source)| (name.clone(), source.text.clone())));
        let mut node = Node {
            wording: Arc::clone(wording),
            scope,
            slot,
            ty: ty.clone(),
            when,
            body,
            context,
            substitutions,
            uses: own.uses,
            rank,
            findings: own.findings,
            is_doubtful: false,
            departs: !wording.is_column && self.basis.is_some_and(|basis| basis.departs(wording)),
            undated: self.basis.filter(|_| !wording.is_column).and_then(|basis| basis.undated(&wording.key)),
        };
        node.findings.extend(unit_check::findings(&self.program, &node));
        node.is_doubtful =
            wording.standing == Standing::Unconfirmed || node.departs || !node.findings.is_empty();
        self.program.nodes.push(node);
        self.heights.insert(id, own.deepest - self.depth);
        Typed::new(Expr::Node(id), ty)
    }
}

/// A provision, compiled for one fuel.
pub enum Provision {
    NeverArises,
    Arises { when: Option<Formula>, body: Box<Body>, ty: Type },
}
