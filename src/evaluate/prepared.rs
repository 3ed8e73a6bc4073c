//! A procedure that is prepared once, and evaluated many times with recording off.
//!
//! The public API offers this, and the batch is built on it. It selects, binds, evaluates and
//! raises notices through the same code as a single run, and so gives the same answers.

use std::sync::Arc;

use indexmap::IndexSet;

use super::binding::Supply;
use super::circumstances::Circumstances;
use super::machine::{Machine, TOP};
use super::notices::Footing;
use super::request::Request;
use super::shortcut::Shortcut;
use crate::amend::Act;
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::number::Fraction;
use crate::base::units::Unit;
use crate::base::value::Value;
use crate::compile::input::InputSpec;
use crate::compile::program::{NodeId, Program, ROOT};
use crate::compile::types::Type;
use crate::select::Selector;

/// An input that cases may give. It is known by its position among the offers.
pub struct Offer {
    pub name: String,
    /// The unit of its bare numbers, if that is fixed whatever the input's own.
    pub unit: Option<Arc<Unit>>,
    /// Whether the cases of each fuel may give it.
    pub by_fuel: Vec<bool>,
}

/// A value, as far as the short cut needs to know it.
#[derive(Clone, Copy)]
pub enum Quick {
    Nothing,
    /// A number in the input's own unit.
    Own(Fraction),
    /// One in the offer's unit.
    Offered(Fraction),
    Other,
}

/// The inputs of one case, each by its offer.
pub trait Supplier {
    fn quick(&self, offer: usize) -> Quick;

    fn supply(&self, offer: usize, spec: &InputSpec) -> Option<Supply<'_>>;
}

/// What one case asks.
#[derive(Clone, Copy)]
pub struct Query {
    /// A position among the prepared fuels.
    pub fuel: usize,
    /// A position among the act's versions.
    pub pinned: Option<usize>,
    pub circumstances: Circumstances,
}

pub struct Prepared {
    pub act: Arc<Act>,
    pub offers: Vec<Offer>,
    pub fuels: Vec<FuelRoutes>,
    /// The names of the results that are kept.
    pub results: IndexSet<String>,
}

pub struct FuelRoutes {
    /// None in an act that knows no fuels.
    pub name: Option<String>,
    selector: Selector,
    /// By version.
    pub routes: Vec<Result<Route, Diagnostics>>,
}

/// The way of one fuel's cases through one version.
pub struct Route {
    pub program: Arc<Program>,
    /// By node: the offer that feeds an input.
    sources: Vec<Option<usize>>,
    /// The offers that this version or fuel makes no use of.
    foreign: Vec<usize>,
    /// For each result that is kept: its position among the program's.
    results: Vec<Option<usize>>,
    shortcut: Option<Shortcut>,
}

impl Prepared {
    pub fn new(request: Request<'_>, fuels: &[Option<&str>], offers: Vec<Offer>) -> Self {
        let mut prepared =
            Self { act: Arc::clone(request.act), offers, fuels: Vec::new(), results: IndexSet::new() };
        for (index, &fuel) in fuels.iter().enumerate() {
            let programs =
                request.act.versions.iter().map(|version| Request { fuel, ..request }.program(version));
            let routes = programs.map(|program| Ok(Route::new(program?, &prepared.offers, index))).collect();
            prepared.fuels.push(FuelRoutes {
                name: fuel.map(str::to_owned),
                selector: Selector::new(request.act, fuel),
                routes,
            });
        }
        let all = prepared
            .routes()
            .flat_map(|route| &route.program.results)
            .map(|output| output.name.clone())
            .collect();
        prepared.keep_results(all);
        prepared
    }

    pub fn routes(&self) -> impl Iterator<Item = &Route> {
        self.fuels.iter().flat_map(|fuel| &fuel.routes).flatten()
    }

    pub fn keep_results(&mut self, names: IndexSet<String>) {
        for route in self.fuels.iter_mut().flat_map(|fuel| &mut fuel.routes).flatten() {
            route.results = names
                .iter()
                .map(|name| route.program.results.iter().position(|output| output.name == *name))
                .collect();
        }
        self.results = names;
    }

    /// The version that a case comes under.
    #[inline]
    pub fn footing(&self, query: &Query) -> Result<Footing<'_>, Diagnostic> {
        let routes = &self.fuels[query.fuel];
        let fuel = routes.name.as_deref();
        let choice = routes.selector.choose(&self.act, fuel, query.pinned, query.circumstances.date)?;
        Ok(Footing { act: &self.act, fuel, applied: choice.applied, selected: choice.selected })
    }

    pub fn route(&self, query: &Query) -> Result<&Route, Diagnostics> {
        self.fuels[query.fuel].routes[self.footing(query)?.applied].as_ref().map_err(Clone::clone)
    }
}

impl Route {
    fn new(program: Arc<Program>, offers: &[Offer], fuel: usize) -> Self {
        let mut sources = vec![None; program.nodes.len()];
        for (id, spec) in program.inputs(ROOT) {
            sources[id.0] = offers.iter().position(|offer| offer.name == spec.name() && offer.by_fuel[fuel]);
        }
        let foreign = (0..offers.len())
            .filter(|offer| offers[*offer].by_fuel[fuel] && !sources.contains(&Some(*offer)))
            .collect();
        Self {
            shortcut: Shortcut::new(&program, &sources, offers),
            program,
            sources,
            foreign,
            results: Vec::new(),
        }
    }

    /// The inputs that no offer feeds.
    pub fn unfed(&self) -> impl Iterator<Item = (NodeId, &InputSpec)> {
        self.program.inputs(ROOT).into_iter().filter(|(id, _)| self.sources[id.0].is_none())
    }
}

/// Evaluates one case after another, and holds the answer to the last. A case that is in order allocates nothing.
pub struct Evaluator<'p> {
    prepared: &'p Prepared,
    /// By fuel and version, each from its first case on.
    machines: Vec<Vec<Option<Machine<'p>>>>,
    /// The version of the last case, if it came that far.
    pub version: Option<usize>,
    /// Its route, if it was computed.
    route: Option<&'p Route>,
    values: Vec<Option<Value>>,
    /// The codes of its notices, each once.
    pub codes: Vec<&'p str>,
}

impl<'p> Evaluator<'p> {
    pub fn new(prepared: &'p Prepared) -> Self {
        let machines = prepared.fuels.iter().map(|fuel| fuel.routes.iter().map(|_| None).collect()).collect();
        Self { prepared, machines, version: None, route: None, values: Vec::new(), codes: Vec::new() }
    }

    /// Drops the last answer.
    #[inline]
    pub fn clear(&mut self) {
        self.version = None;
        self.route = None;
        self.codes.clear();
    }

    #[inline(always)]
    pub fn evaluate(&mut self, query: &Query, supplier: &impl Supplier) -> Result<(), Diagnostics> {
        self.clear();
        let prepared = self.prepared;
        let footing = prepared.footing(query)?;
        self.version = Some(footing.applied);
        let route = prepared.fuels[query.fuel].routes[footing.applied].as_ref().map_err(Clone::clone)?;
        let machine = self.machines[query.fuel][footing.applied]
            .get_or_insert_with(|| Machine::new(&route.program, query.circumstances));
        machine.begin(query.circumstances);
        if !route.shortcut.as_ref().is_some_and(|shortcut| machine.bind_quickly(shortcut, supplier)) {
            bind_in_full(machine, route, supplier)?;
        }
        machine.conclude(&mut self.values)?;
        let foreign = route.foreign.iter().filter(|offer| !matches!(supplier.quick(**offer), Quick::Nothing));
        machine.raise_foreign(foreign.map(|offer| prepared.offers[*offer].name.as_str()), footing);
        machine.review(footing);
        for notice in &machine.notices {
            if !self.codes.contains(&notice.code.name()) {
                self.codes.push(notice.code.name());
            }
        }
        self.route = Some(route);
        Ok(())
    }

    pub fn is_computed(&self) -> bool {
        self.route.is_some()
    }

    /// Each result that arises, in the order of the version that was applied.
    pub fn results(&self) -> impl Iterator<Item = (&'p str, &Value)> {
        let outputs = self.route.into_iter().flat_map(|route| &route.program.results);
        outputs.zip(&self.values).filter_map(|(output, value)| Some((output.name.as_str(), value.as_ref()?)))
    }

    /// One of the results that are kept, if it arises.
    #[inline]
    pub fn result(&self, index: usize) -> Option<(&Value, &'p Type)> {
        let route = self.route?;
        let at = route.results[index]?;
        Some((self.values[at].as_ref()?, &route.program.results[at].ty))
    }
}

#[inline(never)]
fn bind_in_full(
    machine: &mut Machine<'_>,
    route: &Route,
    supplier: &impl Supplier,
) -> Result<(), Diagnostics> {
    machine.clear_slots();
    machine.bind(TOP, |id| supplier.supply(route.sources[id.0]?, route.program.nodes[id].input()?))
}
