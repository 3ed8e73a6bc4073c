//! The key of a row's group. In a column that parts cases, `M1G` and `M1` may be one value.

use crate::batch::feeds::Share;
use crate::batch::plan::Plan;
use crate::batch::settings::Setting;
use crate::compile::input::InputSpec;
use crate::read::numbers::{is_blank, trimmed};
use crate::read::table::Row;

/// Follows each cell of a key. A table holds no such character that matters.
const SEPARATOR: char = '\u{1f}';

pub struct Keys<'p> {
    plan: &'p Plan<'p>,
    /// By key column.
    columns: Vec<Option<Parting<'p>>>,
    key: String,
}

struct Parting<'p> {
    spec: &'p InputSpec,
    if_blank: String,
    /// The texts last seen, each with what it means.
    seen: Vec<(String, String)>,
}

impl<'p> Keys<'p> {
    pub fn new(plan: &'p Plan<'p>) -> Self {
        let parting = |column: &usize| {
            Some(Parting {
                spec: plan.parted_by(*column)?,
                if_blank: if_blank(plan, *column).unwrap_or_default(),
                seen: Vec::new(),
            })
        };
        Self { plan, columns: plan.by.iter().map(parting).collect(), key: String::new() }
    }

    pub fn joined<'t>(cells: impl Iterator<Item = &'t str>) -> String {
        cells.map(|cell| format!("{cell}{SEPARATOR}")).collect()
    }

    #[inline]
    pub fn of(&mut self, row: &Row<'_>) -> &str {
        self.key.clear();
        for (column, parting) in self.plan.by.iter().zip(&mut self.columns) {
            let text = trimmed(row.cell(*column).text);
            self.key += parting.as_mut().map_or(text, |parting| parting.meaning(text, self.plan));
            self.key.push(SEPARATOR);
        }
        &self.key
    }

    /// What a text means in the key column with this number.
    pub fn meaning<'t>(&'t mut self, at: usize, text: &'t str) -> &'t str {
        self.columns[at].as_mut().map_or(text, |parting| parting.meaning(text, self.plan))
    }
}

impl Parting<'_> {
    /// A text that cannot be read stands for itself. Its group is refused later.
    fn meaning(&mut self, text: &str, plan: &Plan<'_>) -> &str {
        const REMEMBERED: usize = 32;
        let at = self.seen.iter().position(|(known, _)| known == text).unwrap_or_else(|| {
            let typed = if is_blank(text) { &self.if_blank } else { text };
            let read = self.spec.read(plan.unaliased(typed), &plan.plain);
            self.seen.truncate(REMEMBERED);
            self.seen.push((
                text.to_owned(),
                read.map_or_else(|_| typed.to_owned(), |read| read.value.to_string()),
            ));
            self.seen.len() - 1
        });
        &self.seen[at].1
    }
}

/// What the user has set, if this column also gives the case an input or its year.
fn if_blank(plan: &Plan<'_>, column: usize) -> Option<String> {
    let mut feeds = plan.feeds.iter().zip(&plan.matching.columns);
    let (feed, _) = feeds.find(|(feed, own)| {
        feed.share == Share::Whole && own.as_ref().is_some_and(|own| own.index == column)
    })?;
    if let (Some(Setting::Date), Some(date)) = (feed.setting, plan.request.circumstances.date) {
        return Some(date.year().to_string());
    }
    feed.fixed_for(None).or(feed.if_blank.as_deref()).map(str::to_owned)
}
