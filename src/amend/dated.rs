//! Reads a provision's own dates: `from`, `until` and `by_date`.

use serde_json::Value;

use super::author::{Author, DATING, EXTENDED, SHARED, companions, has_body, inheriting, misplaced, without};
use super::wording::Entry;
use crate::base::date::{self, Date, Days};
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, Place};
use crate::base::words::quoted;

pub fn calendar_day(text: &str, place: Place) -> Result<Date, Diagnostic> {
    date::iso(text.trim()).ok_or_else(|| {
        Diagnostic::new(Code::BadDate, format!("{} is not a day of the calendar", quoted(text)))
            .help("write a day that exists, as year-month-day: 2000-06-01")
            .at(place)
    })
}

pub fn out_of_order(message: String, place: Place) -> Diagnostic {
    Diagnostic::new(Code::DateOrder, message).help("correct one of the two days").at(place)
}

/// The days that `from` and `until` give a change. `life` are those on which its version can apply.
pub fn days_of(tree: &Value, life: Days, place: &Place) -> Result<Days, Diagnostic> {
    let day = |key: &str| {
        let Some(given) = tree.get(key) else { return Ok(None) };
        let text = given.as_str().map_or_else(|| given.to_string(), str::to_owned);
        let day = calendar_day(&text, place.child(key))?;
        let message = match life.last() {
            _ if day < life.from => format!("{day} is before {}, the first day of its version", life.from),
            Some(last) if day > last && key == "from" => {
                format!("{day} is after {last}, the last day of its act")
            }
            _ => return Ok(Some(day)),
        };
        Err(out_of_order(message, place.child(key)))
    };
    let days = Days { from: day("from")?.unwrap_or(Date::MIN), until: day("until")?.unwrap_or(Date::MAX) };
    if days.until < days.from {
        let message = format!("it ends on {}, before it begins on {}", days.until, days.from);
        return Err(out_of_order(message, place.child("until")));
    }
    Ok(days)
}

/// One wording of a `by_date`.
struct Step {
    days: Days,
    tree: Value,
    place: Place,
}

impl Author<'_> {
    /// Reads a provision, and gives what it says on each stretch of the author's days, in their order.
    /// `first_day` is that of its version.
    pub fn entries(
        &self,
        key: &str,
        (tree, outer): (&Value, &Value),
        first_day: Date,
        place: &Place,
        problems: &mut Diagnostics,
    ) -> Vec<(Days, Entry)> {
        let own = without(tree, &DATING);
        if tree.get("by_date").is_none() {
            return self.with_dated_branches(key, (&own, outer), first_day, place, problems);
        }
        let before = problems.len();
        let steps = self.steps(tree, place, problems);
        if problems.len() > before {
            return vec![(
                self.days,
                Entry { place: Some(place.clone()), malformed: true, ..Entry::default() },
            )];
        }
        let mut entries = Vec::new();
        // What stands beside `by_date` holds before its first day.
        if has_body(tree) || tree.get("by_fuel").is_some() || steps.is_empty() {
            let days = Days::before(self.days.from, steps.first().map(|step| step.days.from));
            if steps.first().is_some_and(|step| step.days.from <= first_day.max(self.days.from)) {
                let message = format!("`{key}` is worded both here and under `by_date` for the same days");
                let problem =
                    Diagnostic::new(Code::DateOverlap, message).help("move this wording under `by_date`");
                problems.push(problem.at(place.key()));
            }
            entries.push((days, self.entry(key, &own, outer, place, problems)));
        }
        for Step { days, tree, place } in steps {
            let tree = inheriting(&inheriting(&tree, &own, &SHARED), &own, &["fuels"]);
            entries.push((days, Self { days, ..self.clone() }.entry(key, &tree, outer, &place, problems)));
        }
        entries
    }

    /// The same for a provision that has no `by_date` of its own, but may have one for some fuels.
    fn with_dated_branches(
        &self,
        key: &str,
        (tree, outer): (&Value, &Value),
        first_day: Date,
        place: &Place,
        problems: &mut Diagnostics,
    ) -> Vec<(Days, Entry)> {
        let mut entry = self.entry(key, tree, outer, place, problems);
        let (before, mut changes) = (problems.len(), Vec::new());
        for (names, branch) in tree["by_fuel"].as_object().into_iter().flatten() {
            let place = place.child("by_fuel").child(names);
            for (index, step) in self.steps(branch, &place, problems).into_iter().enumerate() {
                let around = inheriting(branch, &inheriting(tree, outer, &EXTENDED), &SHARED);
                let author = Self { days: step.days, ..self.clone() };
                let read =
                    author.single(key, inheriting(&step.tree, &around, &SHARED), &step.place, problems);
                let fuels = self.known_fuels(names.split(',').map(str::trim), &place.key(), problems);
                let is_there_at_once = index == 0 && step.days.from <= first_day;
                let from = if is_there_at_once { self.days.from } else { step.days.from };
                changes.extend(read.map(|wording| (from, fuels, std::sync::Arc::new(wording))));
            }
        }
        entry.malformed |= problems.len() > before;
        changes.sort_by_key(|(from, ..)| *from);
        let (mut entries, mut from) = (Vec::new(), self.days.from);
        for (next, fuels, wording) in changes {
            if next > from {
                entries.push((Days::before(from, Some(next)), entry.clone()));
                from = next;
            }
            entry.by_fuel.extend(fuels.into_iter().map(|fuel| (fuel, std::sync::Arc::clone(&wording))));
        }
        entries.push((Days { from, ..self.days }, entry));
        entries
    }

    /// The wordings under a tree's `by_date`, which must rise and lie within the author's days.
    fn steps(&self, tree: &Value, place: &Place, problems: &mut Diagnostics) -> Vec<Step> {
        let Some(wordings) = tree["by_date"].as_object() else { return Vec::new() };
        if !has_body(tree) {
            let stray = companions(tree).filter(|key| !SHARED.contains(key));
            problems.extend(
                stray.map(|key| misplaced(key, "in each wording under `by_date`").at(place.child(key).key())),
            );
        }
        let mut steps: Vec<Step> = Vec::new();
        for (text, wording) in wordings {
            let place = place.child("by_date").child(text);
            let checked = calendar_day(text, place.key()).and_then(|day| match steps.last() {
                Some(last) if day <= last.days.from => {
                    let message =
                        format!("the wording from {day} overlaps that from {} above it", last.days.from);
                    Err(Diagnostic::new(Code::DateOverlap, message)
                        .help("put the days in rising order")
                        .at(place.key()))
                }
                _ if !self.days.contains(day) => Err(out_of_order(
                    format!("the provision holds only {}, and not on {day}", self.days),
                    place.key(),
                )),
                _ => Ok(day),
            });
            match checked {
                Ok(day) => {
                    if let Some(last) = steps.last_mut() {
                        last.days = Days::before(last.days.from, Some(day));
                    }
                    steps.push(Step { days: Days { from: day, ..self.days }, tree: wording.clone(), place });
                }
                Err(problem) => problems.push(problem),
            }
        }
        steps
    }
}
