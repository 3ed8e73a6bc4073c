//! The one selector: which version a date gives a case.

use std::ops::Range;
use std::sync::Arc;

use super::Question;
use super::facts::{self, Fact};
use crate::amend::wording::Wording;
use crate::amend::{Act, DateLine, Version};
use crate::base::value::Value;

/// Versions are known by their positions in the line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Selected(usize),
    /// This version is compulsory, and does not cover a case that an earlier one did.
    Withdrawn(usize),
    Nothing,
    /// Facts that are not given decide it, among these versions or none.
    TurnsOn {
        facts: Vec<String>,
        among: Vec<usize>,
    },
}

impl Verdict {
    pub fn selected(&self) -> Option<usize> {
        if let Self::Selected(version) = self { Some(*version) } else { None }
    }
}

/// An answer; or the fact that is needed for it, and unknown.
type Asked<'a, T> = Result<T, &'a Arc<Wording>>;

impl<'a> Question<'a> {
    pub fn verdict(&self) -> Verdict {
        /// After so many suppositions, a fact that is still open is taken to matter.
        const MOST_TRIES: usize = 10_000;
        self.supposing_all(&mut { MOST_TRIES })
    }

    /// Tries each value of an unknown fact. It only matters if they lead to different verdicts.
    fn supposing_all(&self, tries: &mut usize) -> Verdict {
        let fact = match self.across_acts() {
            Ok(verdict) => return verdict,
            Err(fact) => fact,
        };
        let (mut verdicts, mut is_complete) = (Vec::new(), true);
        for value in facts::samples(self.line, fact) {
            is_complete = *tries > 0;
            if !is_complete {
                break;
            }
            *tries -= 1;
            let facts = self.facts.supposing(self.line, fact.name(), &value);
            verdicts.push(Question { facts: &facts, ..*self }.supposing_all(tries));
        }
        if let Some(first) =
            verdicts.first().filter(|first| is_complete && verdicts.iter().all(|other| other == *first))
        {
            return first.clone();
        }
        let (mut facts, mut among) = (vec![fact.name().to_owned()], Vec::new());
        for verdict in verdicts {
            among.extend(verdict.selected());
            if let Verdict::TurnsOn { facts: more, among: others } = verdict {
                facts.extend(more);
                among.extend(others);
            }
        }
        facts.sort();
        facts.dedup();
        among.sort_unstable();
        among.dedup();
        Verdict::TurnsOn { facts, among }
    }

    /// An act keeps a case until its successor is compulsory, or it has no version for the case itself.
    fn across_acts(&self) -> Asked<'a, Verdict> {
        let mut verdict = Verdict::Nothing;
        for (act, positions) in &self.line.acts {
            let own = self.within(act, positions.clone())?;
            verdict = match (&verdict, &own) {
                (Verdict::Nothing, _) | (Verdict::Withdrawn(_), Verdict::Selected(_)) => own,
                _ => match self.first_compulsory(positions.clone())? {
                    None => verdict,
                    Some(version) if own == Verdict::Nothing && act.repeal_by(self.date).is_none() => {
                        Verdict::Withdrawn(version)
                    }
                    Some(_) => own,
                },
            };
        }
        Ok(verdict)
    }

    /// Within an act, the newest version that is accepted and covers the case, unless it waits for a request.
    fn within(&self, act: &Act, positions: Range<usize>) -> Asked<'a, Verdict> {
        if act.repeal_by(self.date).is_some() {
            return Ok(Verdict::Nothing);
        }
        // One that waits still answers a case that nothing else does.
        let mut waiting = None;
        for position in positions.clone().rev().filter(|position| !self.line.premature.contains(position)) {
            let version = &*self.line.versions[position];
            let Some(acceptance) = self.due(&version.acceptance)? else { continue };
            if self.is_covered_by(version) {
                if !acceptance.on_request || self.due(&version.compulsory)?.is_some() {
                    return Ok(Verdict::Selected(position));
                }
                waiting.get_or_insert(position);
            } else if self.line.versions[positions.start..position]
                .iter()
                .any(|earlier| self.is_covered_by(earlier))
                && self.due(&version.compulsory)?.is_some()
            {
                return Ok(waiting.map_or(Verdict::Withdrawn(position), Verdict::Selected));
            }
        }
        Ok(waiting.map_or(Verdict::Nothing, Verdict::Selected))
    }

    /// The first of a successor's versions that is compulsory, once the successor has the procedure.
    fn first_compulsory(&self, positions: Range<usize>) -> Asked<'a, Option<usize>> {
        let (mut first, mut has_procedure) = (None, false);
        for position in positions {
            let version = &*self.line.versions[position];
            if self.due(&version.acceptance)?.is_some() {
                has_procedure |= !self.line.premature.contains(&position);
                if first.is_none() && self.due(&version.compulsory)?.is_some() {
                    first = Some(position);
                }
            }
        }
        Ok(first.filter(|_| has_procedure))
    }

    /// The first line that fits the case, if its day has come.
    fn due(&self, lines: &'a [DateLine]) -> Asked<'a, Option<&'a DateLine>> {
        let has_come = |line: &DateLine| line.from.is_some_and(|from| from <= self.date);
        if !lines.iter().any(has_come) {
            return Ok(None);
        }
        for line in lines {
            if self.fits(line)? {
                return Ok(has_come(line).then_some(line));
            }
        }
        Ok(None)
    }

    pub(super) fn fits(&self, line: &'a DateLine) -> Asked<'a, bool> {
        let is_for_fuel =
            line.fuels.is_empty() || line.fuels.iter().any(|fuel| Some(fuel.as_str()) == self.fuel);
        if !is_for_fuel || line.purpose.is_some_and(|purpose| purpose != self.purpose) {
            return Ok(false);
        }
        let mut unknown = None;
        for (fact, test) in &line.when {
            match test.is_met(self.facts.of(self.line, fact)) {
                Some(false) => return Ok(false),
                Some(true) => {}
                None => _ = unknown.get_or_insert(fact),
            }
        }
        unknown.map_or(Ok(true), Err)
    }

    pub(super) fn is_covered_by(&self, version: &Version) -> bool {
        version.covers(self.fuel) && self.foreign_fact(version).is_none()
    }

    /// A fact whose value is none of the choices that a version has for it.
    pub(super) fn foreign_fact<'v>(&self, version: &'v Version) -> Option<(&'v Wording, &'a Value)> {
        version.facts.iter().find_map(|fact| match self.facts.of(self.line, fact) {
            Fact::Foreign(value) => Some((&**fact, value)),
            Fact::Known(_) | Fact::Unknown => None,
        })
    }
}
