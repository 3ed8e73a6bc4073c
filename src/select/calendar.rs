//! The selector's answers, worked out ahead for all the cases of one fuel that give no deciding fact.

use super::{Facts, Question};
use crate::amend::Line;
use crate::base::date::Date;
use crate::base::names::Purpose;

/// Each day on which the answer changes, from the latest, with the version that is selected from then on.
type Changes = Vec<(Date, Option<usize>)>;

pub struct Calendar {
    usual: Changes,
    /// For the purposes that have other answers than the first.
    others: Vec<(Purpose, Changes)>,
}

impl Calendar {
    pub fn new(line: &Line, fuel: Option<&str>, defaults: &Facts) -> Self {
        let lines =
            line.selectable().iter().flat_map(|version| version.acceptance.iter().chain(&version.compulsory));
        let repeals = line.acts.iter().filter_map(|(act, _)| Some(act.repealed.as_ref()?.date));
        let mut days: Vec<Date> = lines.filter_map(|line| line.from).chain(repeals).collect();
        days.sort_unstable();
        let changes = |purpose: Purpose| {
            let selected =
                |date: Date| Question { line, date, fuel, purpose, facts: defaults }.verdict().selected();
            let mut changes: Changes = days.iter().map(|day| (*day, selected(*day))).collect();
            changes.dedup_by_key(|(_, selected)| *selected);
            changes.reverse();
            changes
        };
        let usual = changes(line.purposes[0]);
        let others = line.purposes[1..].iter().map(|purpose| (*purpose, changes(*purpose)));
        Self { others: others.filter(|(_, own)| *own != usual).collect(), usual }
    }

    #[inline]
    pub fn selected(&self, date: Date, purpose: &Purpose) -> Option<usize> {
        let changes = self.others.iter().find(|(own, _)| own == purpose).map_or(&self.usual, |(_, own)| own);
        changes.iter().find(|(from, _)| *from <= date)?.1
    }
}
