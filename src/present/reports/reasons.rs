//! One plain sentence for each result that moved.

use indexmap::IndexSet;

use crate::amend::content::Content;
use crate::analyse::causes::{Cause, Explanation, Gap, Move, Turn};
use crate::analyse::changes::{CellChange, Change, Kind, Quotation};
use crate::base::date::Days;
use crate::base::number::Number;
use crate::base::units::NONE;
use crate::base::words::{counted, series, with_unit};
use crate::evaluate::trace::Requirement;
use crate::present::document::{figure, short};
use crate::present::{prose, redline};
use crate::read::formula::Comparison;

/// More than so many things are not listed in one sentence.
const LISTED: usize = 3;

/// The case's fuel, and the names that were read for the result.
#[derive(Clone, Copy)]
struct Subject<'s> {
    fuel: Option<&'s str>,
    read: &'s IndexSet<String>,
}

pub fn of_gap(gap: &Gap) -> String {
    let subject = Subject { fuel: None, read: &IndexSet::new() };
    let because: String =
        gap.causes.iter().map(|change| format!(", because {}", deed(change, subject))).collect();
    format!("The case has an answer under {}, and none under {}{because}.", gap.answered, gap.refused)
}

pub fn sentence(explanation: &Explanation, moved: &Move, fuel: Option<&str>) -> String {
    let subject = Subject { fuel, read: &moved.read };
    let causes: Vec<&Cause> =
        explanation.causes.iter().filter(|cause| cause.results.contains(&moved.name)).collect();
    let [old, new] = moved
        .outcomes
        .each_ref()
        .map(|outcome| outcome.as_ref().map(|own| figure(&own.value, own.unit.as_deref())));
    let opening = match (old, new) {
        (Some(old), Some(new)) => format!("`{}` goes from {old} to {new}", moved.name),
        (None, Some(new)) => format!("`{}` now arises, as {new}", moved.name),
        (_, None) => format!("`{}` no longer arises", moved.name),
    };
    let turns: Vec<String> = moved.turns.iter().filter_map(|turn| turned(turn, &causes, subject)).collect();
    if !turns.is_empty()
        && causes.iter().all(|cause| moved.turns.iter().any(|turn| turn.path.contains(&cause.change.name)))
    {
        return format!("{opening}: {}.", shortened(turns, "requirement", "; and "));
    }
    format!("{opening}{}.", because(&causes, subject))
}

fn shortened(mut parts: Vec<String>, noun: &str, joint: &str) -> String {
    if parts.len() > LISTED {
        let rest = parts.split_off(LISTED - 1);
        parts.push(format!("{}, as below", counted(rest.len(), &format!("more {noun}"))));
    }
    parts.join(joint)
}

/// What only comes or goes with another change is not told here.
fn leading<'c>(causes: &[&'c Cause]) -> Vec<&'c Change> {
    let all = causes.iter().map(|cause| &cause.change);
    let own = causes
        .iter()
        .filter(|cause| cause.alone.is_some() || (cause.change.old.is_some() && cause.change.new.is_some()));
    let own: Vec<&Change> = own.map(|cause| &cause.change).collect();
    if own.is_empty() { all.collect() } else { own }
}

fn because(causes: &[&Cause], subject: Subject<'_>) -> String {
    let deeds: Vec<String> = leading(causes).into_iter().map(|change| deed(change, subject)).collect();
    if deeds.is_empty() {
        String::new()
    } else {
        format!(", because {}", shortened(deeds, "change", ", and "))
    }
}

/// Why a requirement now passes or fails. Where only one of its limits moved, that is what is told.
fn turned(turn: &Turn, causes: &[&Cause], subject: Subject<'_>) -> Option<String> {
    let own: Vec<&Cause> =
        causes.iter().copied().filter(|cause| turn.path.contains(&cause.change.name)).collect();
    let (old, new) = (&turn.old, &turn.new);
    let value = if new.limits.is_empty() {
        String::new()
    } else {
        format!(", at {},", figure(&new.value, new.unit.as_deref()))
    };
    let opening =
        format!("{}{value} now {}", in_sentence(&new.title), if new.met { "passes" } else { "fails" });
    let changes = leading(&own);
    let first = changes.first()?;
    let Some(shift) = shift(old, new) else { return Some(format!("{opening}{}", because(&own, subject))) };
    let is_one_amendment =
        changes.iter().all(|change| is_plain_amendment(change) && author(change) == author(first));
    Some(if is_one_amendment {
        let places: IndexSet<&str> =
            changes.iter().filter_map(|change| Some(change.new.as_ref()?.cite.as_str())).collect();
        format!("{opening}, because {} {shift} ({})", author(first), Vec::from_iter(places).join("; "))
    } else {
        format!("{opening}{}, which {shift}", because(&own, subject))
    })
}

/// What became of a requirement's limit, if nothing but that one differs.
fn shift(old: &Requirement, new: &Requirement) -> Option<String> {
    if old.exact.value != new.exact.value || old.unit != new.unit {
        return None;
    }
    let [gone, come] = [(old, new), (new, old)].map(|(own, other)| {
        own.exact.limits.iter().filter(|limit| !other.exact.limits.contains(limit)).collect::<Vec<_>>()
    });
    let kind = |relation: &Comparison| if relation.is_upper_limit() { "maximum" } else { "minimum" };
    let words = match (&gone[..], &come[..]) {
        ([(relation, before)], [(same, after)]) if relation == same => {
            moves(&format!("its {}", kind(relation)), before, after)
        }
        ([], [(relation, limit)]) => format!("sets it a {} of {}", kind(relation), short(&limit.to_string())),
        ([(relation, limit)], []) => format!("drops its {} of {}", kind(relation), short(&limit.to_string())),
        _ => return None,
    };
    Some(with_unit(words, new.unit.as_deref()))
}

fn is_plain_amendment(change: &Change) -> bool {
    change.change == Kind::Replaced && !change.lapsed && !change.is_backwards && other_days(change).is_none()
}

/// The days of the new wording, where one act gives a provision a wording for some days and another for others.
fn other_days(change: &Change) -> Option<Days> {
    let (old, new) = change.old.as_ref().zip(change.new.as_ref())?;
    (old.act == new.act && old.days != new.days && new.days != Days::ALL).then_some(new.days)
}

fn author(change: &Change) -> String {
    if change.is_edit { "the draft".to_owned() } else { format!("{}, {},", change.act, change.clause) }
}

fn moves(what: &str, before: &Number, after: &Number) -> String {
    let verb = if after < before { "lowers" } else { "raises" };
    format!("{verb} {what} from {} to {}", short(&before.to_string()), short(&after.to_string()))
}

/// A title as a part of a sentence.
fn in_sentence(title: &str) -> String {
    format!("“{title}”")
}

fn constant(quotation: &Quotation) -> Option<(Number, Option<&str>)> {
    let wording = quotation.wording.as_ref().filter(|wording| wording.when.is_none())?;
    let Content::Value { figure, erratum: None } = &wording.content else { return None };
    Some((figure.parse().ok()?, wording.unit.as_deref().filter(|unit| *unit != NONE)))
}

fn deed(change: &Change, Subject { fuel, read }: Subject<'_>) -> String {
    let (author, what) = (author(change), in_sentence(&change.title));
    let for_fuel = fuel.unwrap_or("this case");
    let texts = change.old.as_ref().zip(change.new.as_ref());
    match (change.change, texts) {
        _ if change.lapsed => format!("the wording that {author} gave {what} has ended"),
        _ if let Some(days) = other_days(change) => {
            if change.is_edit {
                format!("the draft gives {what} its wording {days}")
            } else {
                format!("{author} gives {what} another wording {days}")
            }
        }
        (Kind::Added, _) if change.is_backwards => format!("{author} has not yet repealed {what}"),
        (Kind::Repealed, _) if change.is_backwards => format!("{author} has not yet added {what}"),
        _ if change.is_backwards => format!("{author} has not yet amended {what}"),
        (Kind::Redated, _) => format!("{what} ({}, {}) turns on the date", change.act, change.clause),
        (Kind::Reread, Some((old, new))) => {
            format!("{what} is read as {}, and not as {}", new.text, old.text)
        }
        (Kind::Added | Kind::NowEncoded, _) if change.is_of_scope => {
            format!("{author} extends {what} to {for_fuel}")
        }
        (Kind::Added | Kind::NowEncoded, _) => format!("{author} adds {what}"),
        (Kind::Repealed, _) if change.is_of_scope => format!("{author} exempts {for_fuel} from {what}"),
        (Kind::Repealed, _) => format!("{author} repeals {what}"),
        (_, Some((old, new))) if old.wording.is_none() => {
            // The first term stands for all, without its citation.
            let [old, new] = [old, new].map(|own| own.text.split(" (").next().unwrap_or(&own.text));
            let detail = if old == new { String::new() } else { format!(" from “{old}” to “{new}”") };
            format!("{author} changes {}{detail}", change.title)
        }
        (_, Some((old, new)))
            if let Some(((before, unit), (after, same))) = constant(old).zip(constant(new))
                && unit == same
                && before != after =>
        {
            with_unit(format!("{author} {}", moves(&what, &before, &after)), unit)
        }
        _ if let Some(words) = of_cells(change, read) => format!("{author} {words}"),
        (_, Some((old, new))) if let Some([gone, come]) = sole_change(old, new) => {
            format!("{author} puts “{come}” for “{gone}” in {what}")
        }
        _ => format!("{author} words {what} anew"),
    }
}

fn sole_change(old: &Quotation, new: &Quotation) -> Option<[String; 2]> {
    redline::sole_change(&prose::lines(old.wording.as_ref()?), &prose::lines(new.wording.as_ref()?))
}

/// What became of the cells that a result reads. A case that falls in another row is not told as an edit of a cell.
fn of_cells(change: &Change, read: &IndexSet<String>) -> Option<String> {
    let what = in_sentence(&change.title);
    let is_read = |cell: &&CellChange| read.contains(&format!("{}.{}", change.name.name(), cell.column));
    let cells: Vec<&CellChange> = change.cells.iter().filter(is_read).collect();
    let mut rows = cells.iter().filter_map(|cell| Some((cell.old_row.as_ref()?, &cell.row)));
    if let Some((old, new)) = rows.next() {
        return Some(format!("amends {what}, in which the case now reads the row “{new}”, and not “{old}”"));
    }
    let edits = cells.iter().map(|cell| {
        let [old, new] = [&cell.old, &cell.new].map(|value| value.as_deref().unwrap_or("none"));
        format!("`{}` from {old} to {new}", cell.column)
    });
    (1..=LISTED).contains(&cells.len()).then(|| format!("changes {} in {what}", series(edits, "and")))
}
