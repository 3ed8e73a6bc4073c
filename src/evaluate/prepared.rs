//! A procedure that is prepared once, and evaluated many times with recording off.
//!
//! The public API offers this, and the batch is built on it. It selects, binds, evaluates and
//! raises notices through the same code as a single run, and so gives the same answers.

use std::sync::Arc;

use indexmap::IndexSet;

use super::binding::Supply;
use super::circumstances::Circumstances;
use super::request::Request;
use crate::amend::{Edition, Line, Version};
use crate::base::date::Date;
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::number::Fraction;
use crate::base::units::Unit;
use crate::compile::input::InputSpec;
use crate::compile::program::{NodeId, Program, ROOT};
use crate::select::{Asking, Calendar, FactReader, Facts, Footing};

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
    /// A position in the line.
    pub pinned: Option<usize>,
    pub circumstances: Circumstances,
}

pub struct Prepared {
    pub line: Arc<Line>,
    facts: FactReader,
    /// For each wording of a fact: the offer that gives it.
    fact_sources: Vec<Option<usize>>,
    /// The offers of the facts that can decide the version.
    deciding: Vec<usize>,
    pub offers: Vec<Offer>,
    pub fuels: Vec<FuelRoutes>,
    /// The names of the results that are kept.
    pub results: IndexSet<String>,
}

pub struct FuelRoutes {
    /// None in an act that knows no fuels.
    pub name: Option<String>,
    calendar: Calendar,
    /// By version and period.
    pub routes: Vec<Vec<Result<Route, Diagnostics>>>,
}

/// The way of one fuel's cases through one period of a version.
pub struct Route {
    /// Its position among all the routes.
    pub(super) number: usize,
    pub program: Arc<Program>,
    /// By node: the offer that feeds an input.
    pub(super) sources: Vec<Option<usize>>,
    /// The offers that this version or fuel makes no use of.
    pub(super) foreign: Vec<usize>,
    /// For each result that is kept: its position among the program's.
    pub(super) results: Vec<Option<usize>>,
}

impl Prepared {
    pub fn new(request: Request<'_>, fuels: &[Option<&str>], offers: Vec<Offer>) -> Result<Self, Diagnostic> {
        let line = request.line;
        let facts = FactReader::new(&request.book.law.units, line)?;
        let source =
            |name: &str| offers.iter().position(|offer| offer.name == name && offer.by_fuel.contains(&true));
        let fact_sources = facts.specs.iter().map(|spec| source(spec.name())).collect();
        let deciding: Vec<usize> = line.deciding.iter().filter_map(|name| source(name)).collect();
        let (mut by_fuel, mut numbers) = (Vec::new(), 0..);
        for (index, &fuel) in fuels.iter().enumerate() {
            let mut route = |edition: Edition<'_>| {
                let program = Request { fuel, ..request }.program(edition)?;
                Ok(Route::new(numbers.next().expect("numbers do not run out"), program, &offers, index))
            };
            let mut routes = Vec::new();
            for version in &line.versions {
                routes.push(
                    version.text.periods().iter().map(|period| route(Edition { version, period })).collect(),
                );
            }
            by_fuel.push(FuelRoutes {
                name: fuel.map(str::to_owned),
                calendar: Calendar::new(line, fuel, &facts.defaults),
                routes,
            });
        }
        let mut prepared = Self {
            line: Arc::clone(line),
            facts,
            fact_sources,
            deciding,
            offers,
            fuels: by_fuel,
            results: IndexSet::new(),
        };
        let all = prepared
            .routes()
            .flat_map(|route| &route.program.results)
            .map(|output| output.name.clone())
            .collect();
        prepared.keep_results(all);
        Ok(prepared)
    }

    pub fn routes(&self) -> impl Iterator<Item = &Route> {
        self.fuels.iter().flat_map(|fuel| &fuel.routes).flatten().flatten()
    }

    pub fn keep_results(&mut self, names: IndexSet<String>) {
        for route in self.fuels.iter_mut().flat_map(|fuel| &mut fuel.routes).flatten().flatten() {
            let position =
                |name: &String| route.program.results.iter().position(|output| output.name == *name);
            route.results = names.iter().map(position).collect();
        }
        self.results = names;
    }

    /// Where a case stands, and its facts: either those of `read`, or the defaults.
    #[inline(always)]
    pub(super) fn footing<'p: 'f, 'f>(
        &'p self,
        query: &Query,
        supplier: &impl Supplier,
        read: &'f mut Facts,
    ) -> Result<(Footing<'p>, &'f Facts), Diagnostic> {
        let (routes, Circumstances { date, purpose, .. }) = (&self.fuels[query.fuel], &query.circumstances);
        let (line, fuel) = (&*self.line, routes.name.as_deref());
        let asking = |facts| Asking { line, fuel, pinned: query.pinned, date: *date, purpose, facts };
        let is_given = |offer: &usize| !matches!(supplier.quick(*offer), Quick::Nothing);
        // The status of a version that is pinned can turn on any fact.
        if self.deciding.iter().any(is_given)
            || (query.pinned.is_some() && self.fact_sources.iter().flatten().any(is_given))
        {
            let given = |index: usize, spec: &InputSpec| {
                Some(supplier.supply(self.fact_sources[index]?, spec)?.single(spec))
            };
            self.facts.read(read, given, |name| line.is_decided_by(name))?;
            return Ok((asking(read).footing()?, read));
        }
        let selected = date.and_then(|date| routes.calendar.selected(date, purpose));
        Ok((asking(&self.facts.defaults).footing_with(selected)?, &self.facts.defaults))
    }

    /// The offers that could change a case's version, or its notices apart from those of its figures.
    pub(super) fn telling_offers<'p>(
        &'p self,
        query: &Query,
        route: &'p Route,
    ) -> impl Iterator<Item = &'p usize> + use<'p> {
        let facts = if query.pinned.is_some() { &self.fact_sources[..] } else { &[] };
        self.deciding.iter().chain(facts.iter().flatten()).chain(&route.foreign)
    }

    pub fn route(&self, query: &Query, supplier: &impl Supplier) -> Result<&Route, Diagnostics> {
        let (footing, _) = self.footing(query, supplier, &mut Facts::default())?;
        self.route_of(query, footing)
    }

    #[inline(always)]
    pub(super) fn route_of(&self, query: &Query, footing: Footing<'_>) -> Result<&Route, Diagnostics> {
        self.fuels[query.fuel].routes[footing.applied][footing.period].as_ref().map_err(Clone::clone)
    }

    /// The versions that a date can select for a fuel, whatever the purpose and the facts.
    pub fn selectable_on(&self, date: Date, fuel: usize) -> Vec<usize> {
        if self.line.deciding.is_empty() {
            return self
                .line
                .purposes
                .iter()
                .filter_map(|purpose| self.fuels[fuel].calendar.selected(date, purpose))
                .collect();
        }
        let has_begun =
            |version: &Version| version.accepted.date <= date && version.act.repeal_by(date).is_none();
        (0..self.line.selectable().len()).filter(|at| has_begun(&self.line.versions[*at])).collect()
    }
}

impl Route {
    fn new(number: usize, program: Arc<Program>, offers: &[Offer], fuel: usize) -> Self {
        let mut sources = vec![None; program.nodes.len()];
        for (id, spec) in program.inputs(ROOT) {
            sources[id.0] = offers.iter().position(|offer| offer.name == spec.name() && offer.by_fuel[fuel]);
        }
        let foreign = (0..offers.len())
            .filter(|offer| offers[*offer].by_fuel[fuel] && !sources.contains(&Some(*offer)))
            .collect();
        Self { number, program, sources, foreign, results: Vec::new() }
    }

    /// The inputs that no offer feeds.
    pub fn unfed(&self) -> impl Iterator<Item = (NodeId, &InputSpec)> {
        self.program.inputs(ROOT).into_iter().filter(|(id, _)| self.sources[id.0].is_none())
    }
}
