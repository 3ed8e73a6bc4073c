//! A version's dates and fuels, in words.

use indexmap::IndexMap;

use crate::amend::{DateLine, Version};
use crate::base::names::Purpose;

impl Version {
    /// Its dates and fuels, each under a heading.
    pub fn terms(&self) -> IndexMap<String, String> {
        let mut terms = IndexMap::new();
        if !self.is_selectable() {
            terms.insert("Proposal".to_owned(), "it is not law, and no date selects it".to_owned());
        }
        match &self.acceptance[..] {
            [only] if only.is_general() && !only.on_request => {
                terms.insert(
                    "Accepted from".to_owned(),
                    format!("{} ({})", self.accepted.date, self.accepted.citation()),
                );
            }
            lines => self.add_table("Accepted", lines, &mut terms),
        }
        if !self.fuels.is_empty() {
            terms.insert("Fuels".to_owned(), format!("{} ({})", self.fuels.join(", "), self.fuels_cite));
        }
        self.add_table("Compulsory", &self.compulsory, &mut terms);
        terms.extend(self.publication.day.map(|day| ("Published on".to_owned(), day.to_string())));
        terms
    }

    pub fn repeal_term(&self) -> Option<(String, String)> {
        self.act.repealed.as_ref().map(|repeal| ("Repealed from".to_owned(), repeal.date.to_string()))
    }

    fn add_table(&self, heading: &str, lines: &[DateLine], terms: &mut IndexMap<String, String>) {
        let mut add = |heading: String, purpose: Option<Purpose>| {
            let own = lines.iter().filter(|line| line.purpose.is_none() || line.purpose == purpose);
            let own: Vec<String> = own.map(DateLine::describe).collect();
            terms.extend((!own.is_empty()).then(|| (heading, own.join("; otherwise "))));
        };
        if lines.iter().all(|line| line.purpose.is_none()) {
            return add(heading.to_owned(), None);
        }
        self.act
            .purposes
            .iter()
            .for_each(|purpose| add(format!("{heading} for {}", purpose.name()), Some(*purpose)));
    }
}
