//! Computes the cases of a [`Prepared`] procedure, one after another.

use super::circumstances::Circumstances;
use super::machine::{Machine, TOP};
use super::precedents::{Precedent, Precedents};
use super::prepared::{Prepared, Query, Quick, Route, Supplier};
use super::shortcut::{MOST_TAPES, Shortcut};
use crate::base::date::Date;
use crate::base::diagnostic::Diagnostics;
use crate::base::value::Value;
use crate::compile::types::Type;
use crate::select::Facts;

/// It holds the answer to the last case. A case that is in order allocates nothing.
pub struct Evaluator<'p> {
    prepared: &'p Prepared,
    /// By route, each from its first case on.
    lanes: Vec<Option<Lane<'p>>>,
    facts: Facts,
    precedents: Precedents<'p>,
    /// Whether the last case took the short cut.
    was_plain: bool,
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
        let lanes = prepared.routes().map(|_| None).collect();
        Self {
            prepared,
            lanes,
            facts: Facts::default(),
            precedents: Precedents::default(),
            was_plain: false,
            version: None,
            route: None,
            values: Vec::new(),
            codes: Vec::new(),
        }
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
        let (footing, facts) = prepared.footing(query, supplier, &mut self.facts)?;
        self.version = Some(footing.applied);
        let route = prepared.route_of(query, footing)?;
        let lane = self.lanes[route.number].get_or_insert_with(|| Lane::new(route, prepared, query));
        lane.machine.begin(query.circumstances);
        let Circumstances { date, deadline, .. } = query.circumstances;
        self.was_plain =
            lane.cut_short(supplier, date, &mut self.values).is_some() && deadline.check().is_ok();
        if !self.was_plain {
            lane.compute_in_full(supplier, &mut self.values)?;
        }
        let machine = &mut lane.machine;
        if !route.foreign.is_empty() {
            let has_decided = |offer: &usize| {
                query.circumstances.date.is_some() && prepared.line.is_dated_by(&prepared.offers[*offer].name)
            };
            let foreign =
                route.foreign.iter().filter(|offer| gives(supplier, **offer) && !has_decided(offer));
            machine.raise_foreign(foreign.map(|offer| prepared.offers[*offer].name.as_str()), footing);
        }
        machine.review(footing, facts);
        for notice in &machine.notices {
            if !self.codes.contains(&notice.code.name()) {
                self.codes.push(notice.code.name());
            }
        }
        self.route = Some(route);
        Ok(())
    }

    /// Makes the last case a precedent, if nothing but its date and its fuel decided where it stood.
    /// The queries of all an evaluator's precedents must be alike in all else.
    pub fn remember(&mut self, query: &Query, supplier: &impl Supplier) {
        let Some((route, version)) = self.route.zip(self.version).filter(|_| self.was_plain) else { return };
        let may_tell = |offer: &usize| gives(supplier, *offer);
        if self.precedents.has_room() && !self.prepared.telling_offers(query, route).any(may_tell) {
            let unused = self.prepared.telling_offers(query, route).copied().collect();
            let precedent = Precedent { version, route: route.number, unused, codes: self.codes.clone() };
            self.precedents.add(query.circumstances.date, query.fuel, precedent);
        }
    }

    /// Computes a case as `evaluate` would, if it has a precedent and can take the short cut.
    /// It gives a number for the answer's shape: those that share it differ only in the values of their results.
    #[inline(always)]
    pub fn follow_precedent(
        &mut self,
        date: Option<Date>,
        fuel: usize,
        supplier: &impl Supplier,
    ) -> Option<usize> {
        let (number, precedent) = self.precedents.get(date, fuel)?;
        let lane = self.lanes[precedent.route].as_mut().expect("the precedent has taken it");
        if precedent.unused.iter().any(|offer| gives(supplier, *offer)) {
            return None;
        }
        let tape = lane.cut_short(supplier, date, &mut self.values)?;
        (self.version, self.route) = (Some(precedent.version), Some(lane.route));
        self.codes.clear();
        precedent.codes.iter().for_each(|code| self.codes.push(code));
        Some(number * MOST_TAPES + tape)
    }

    #[inline]
    pub fn is_computed(&self) -> bool {
        self.route.is_some()
    }

    /// Each result that arises, in the order of the version that was applied.
    pub fn results(&self) -> impl Iterator<Item = (&'p str, &Value)> {
        let outputs = self.route.into_iter().flat_map(|route| &route.program.results);
        outputs.zip(&self.values).filter_map(|(output, value)| Some((output.name.as_str(), value.as_ref()?)))
    }

    #[inline(always)]
    pub fn unit(&self, result: usize) -> Option<&'p str> {
        self.result(result)?.1.unit_label()
    }

    /// One of the results that are kept, if it arises.
    #[inline(always)]
    pub fn result(&self, index: usize) -> Option<(&Value, &'p Type)> {
        let route = self.route?;
        let at = route.results[index]?;
        Some((self.values[at].as_ref()?, &route.program.results[at].ty))
    }
}

#[inline(never)]
fn gives(supplier: &impl Supplier, offer: usize) -> bool {
    !matches!(supplier.quick(offer), Quick::Nothing)
}

/// What computes the cases of one route.
struct Lane<'p> {
    route: &'p Route,
    machine: Machine<'p>,
    shortcut: Option<Shortcut<'p>>,
}

impl<'p> Lane<'p> {
    #[cold]
    fn new(route: &'p Route, prepared: &Prepared, query: &Query) -> Self {
        Self {
            route,
            machine: Machine::new(&route.program, query.circumstances),
            shortcut: Shortcut::new(&route.program, &route.sources, &prepared.offers),
        }
    }

    #[inline(always)]
    fn cut_short(
        &mut self,
        supplier: &impl Supplier,
        date: Option<Date>,
        results: &mut Vec<Option<Value>>,
    ) -> Option<usize> {
        self.shortcut.as_mut()?.take(supplier, date.is_some(), results)
    }

    #[inline(never)]
    fn compute_in_full(
        &mut self,
        supplier: &impl Supplier,
        results: &mut Vec<Option<Value>>,
    ) -> Result<(), Diagnostics> {
        let route = self.route;
        self.machine.clear_slots();
        self.machine
            .bind(TOP, |id| supplier.supply(route.sources[id.0]?, route.program.nodes[id].input()?))?;
        self.machine.conclude(results)?;
        self.shortcut.iter_mut().for_each(Shortcut::learn);
        Ok(())
    }
}
