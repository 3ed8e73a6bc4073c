//! The report of what the law changed: a summary, and then a redline in the order of the clauses.

use super::clauses::order;
use crate::amend::Law;
use crate::analyse::changes::{Change, Kind, ProvisionChange, Quotation};
use crate::analyse::diff::{Affected, Diff, DraftDiff, Term};
use crate::base::date::Days;
use crate::base::words::{counted, series};
use crate::present::document::{Block, Document, Math, NO_HEADER, Span, Tone, paragraph, table};
use crate::present::links::Links;
use crate::present::{prose, redline};
use crate::schema::provision::Standing;

pub fn document(law: &Law, diff: &Diff) -> Document {
    let mut page = Document::new(
        format!("From {} to {}", diff.from, diff.to),
        format!("wordings of {}: {}", diff.act, tally(diff)),
    );
    purpose(&mut page, diff);
    // A proposal is short, and its reader wants its words first.
    let is_proposal = law.proposals().any(|own| own.name == diff.to);
    let parts = if is_proposal { [redline, summary] } else { [summary, redline] };
    parts.iter().for_each(|part| part(&mut page, law, diff));
    page
}

/// `law` is that of the draft.
pub fn draft_document(law: &Law, draft: &DraftDiff) -> Document {
    let count = draft.units.len() + draft.removed.len() + draft.new_acts.len() + draft.diffs.len();
    let mut page = Document::new("What the draft changes", if count == 0 { "nothing" } else { "" });
    for (words, names) in [("It lacks", &draft.removed), ("It brings a new act, with", &draft.new_acts)] {
        page.blocks
            .extend((!names.is_empty()).then(|| paragraph(format!("{words} {}.", series(names, "and")))));
    }
    page.section("Units", &["", "Was", "Now"], draft.units.iter().map(term));
    for diff in &draft.diffs {
        let subject = if diff.from == diff.to {
            format!("In {}", diff.to)
        } else {
            format!("From {} to {}", diff.from, diff.to)
        };
        page.heading(format!("{subject}: {}", tally(diff)));
        purpose(&mut page, diff);
        summary(&mut page, law, diff);
        redline(&mut page, law, diff);
    }
    page
}

fn tally(diff: &Diff) -> String {
    let kinds = [Kind::Replaced, Kind::Added, Kind::Repealed, Kind::NowEncoded, Kind::Restated];
    let counts =
        kinds.map(|kind| (diff.provisions.iter().filter(|entry| entry.change.change == kind).count(), kind));
    let told: Vec<String> = counts
        .iter()
        .filter(|(count, _)| *count > 0)
        .map(|(count, kind)| format!("{count} {}", kind.word()))
        .collect();
    if told.is_empty() { "no provision changed".to_owned() } else { told.join(", ") }
}

fn term(term: &Term) -> Vec<Span> {
    [&term.term, &term.from, &term.to].map(Span::from).to_vec()
}

fn purpose(page: &mut Document, diff: &Diff) {
    if diff.is_backwards {
        page.say(Tone::Warn.of(format!(
            "This runs backwards. What is marked as struck came after {}, and what is told here is what the later law did.",
            diff.to
        )));
    }
    for (version, words) in &diff.summary {
        page.say(if diff.summary.len() > 1 || diff.is_backwards {
            format!("{version}: {words}")
        } else {
            words.clone()
        });
    }
    if let Some(succession) = &diff.succession {
        page.say(format!(
            "{succession}. Provisions are matched here by name, for the procedures that it has."
        ));
    }
    if let Some(clause) = &diff.replaces_everything {
        page.say(format!("Everything was replaced ({clause}). Provisions are matched here by name."));
    }
}

fn summary(page: &mut Document, law: &Law, diff: &Diff) {
    let in_words = diff
        .in_words
        .iter()
        .map(|own| vec![Span::citation(law, &own.act, &own.clause), own.says.as_str().into()]);
    page.section("Changes that no formula shows", NO_HEADER, in_words);
    page.section("Told otherwise", &["", "Was", "Now"], diff.reworded.iter().map(term));
    let row = |procedure: &Affected| {
        let version = if procedure.change == "repealed" { &diff.from } else { &diff.to };
        let change = if procedure.was_encoded { procedure.change } else { Kind::NowEncoded.word() };
        let count = Tone::Muted.of(counted(procedure.provisions.len(), "provision"));
        vec![Span::provision(version, &procedure.name), procedure.title.as_str().into(), change.into(), count]
    };
    page.section("Procedures affected", NO_HEADER, diff.procedures.iter().map(row));
    if diff.procedures.iter().any(|procedure| !procedure.was_encoded) {
        page.say(Tone::Muted.of("Worded anew: the law had it before, but these rules do not hold the earlier wording, so nothing can be marked."));
    }
    let header = if diff.from == diff.to { ["", "Was", "Now"] } else { ["", &diff.from, &diff.to] };
    page.section("Dates and fuels", &header, diff.dates.iter().map(term));
}

fn redline(page: &mut Document, law: &Law, diff: &Diff) {
    let (restated, mut changed): (Vec<_>, Vec<_>) =
        diff.provisions.iter().partition(|entry| entry.change.change == Kind::Restated);
    let clause =
        |change: &Change| change.new.as_ref().or(change.old.as_ref()).map(|quotation| order(&quotation.cite));
    changed.sort_by_cached_key(|entry| clause(&entry.change));
    // An input that only comes or goes says little, and there are many.
    let (inputs, changed): (Vec<_>, Vec<_>) = changed.into_iter().partition(|entry| {
        entry.change.is_input && entry.change.change != Kind::Replaced && entry.change.meaning.is_none()
    });
    if !changed.is_empty() {
        page.heading("Redline");
    }
    for entry in changed {
        let change = &entry.change;
        let cite = change.new.as_ref().or(change.old.as_ref()).map_or("", |quotation| &quotation.cite);
        let mut title = title(change, &scope(&entry.fuels, entry.days));
        title.insert(0, Span::from(format!("{cite}, ")));
        let body = meaning(change).into_iter().chain(marked(change)).collect();
        page.blocks.push(Block::Item {
            number: None,
            title,
            source: source(law, change),
            body,
            links: Links::new(),
        });
    }
    let input = |ProvisionChange { change, fuels, days }: &ProvisionChange| {
        let tone = if change.new.is_some() { Tone::Plain } else { Tone::Struck };
        let title = tone.of(format!("{}{}", change.title, scope(fuels, *days)));
        vec![Tone::Name.of(&change.name), title, source(law, change)]
    };
    page.section("Inputs that come or go", NO_HEADER, inputs.into_iter().map(input));
    let row = |entry: &&ProvisionChange| {
        let title = format!("{}{}", entry.change.title, scope(&entry.fuels, entry.days));
        vec![Tone::Name.of(&entry.change.name), title.into(), Tone::Muted.of(redescribed(&entry.change))]
    };
    page.section("Restated, prescribing the same", NO_HEADER, restated.iter().map(row));
    page.section(
        "Clauses that are not computed",
        NO_HEADER,
        diff.not_computed.iter().map(|own| vec![own.term.as_str().into(), own.to.as_str().into()]),
    );
}

/// What a restatement changed about a provision.
fn redescribed(change: &Change) -> String {
    let Some((old, new)) = change.old.as_ref().zip(change.new.as_ref()) else { return String::new() };
    let parts = [(&*old.cite, &*new.cite), (old.standing.name(), new.standing.name())];
    let changed = parts.into_iter().filter(|(old, new)| old != new);
    changed.map(|(old, new)| format!("now {new}, was {old}")).collect::<Vec<_>>().join("; ")
}

fn meaning(change: &Change) -> Option<Block> {
    change.meaning.as_ref().map(|says| paragraph(Tone::Warn.of(format!("Its meaning changed. {says}"))))
}

/// Both wordings as one. What is added whole needs no marks.
fn marked(change: &Change) -> Vec<Block> {
    let lines = |side: &Option<Quotation>| {
        let quotation = side.as_ref()?;
        Some(quotation.wording.as_ref().map_or_else(
            || vec![prose::Line::Words(quotation.text.clone())],
            |wording| prose::lines(wording),
        ))
    };
    match (lines(&change.old), lines(&change.new)) {
        (Some(old), Some(new)) if change.change != Kind::NowEncoded => {
            let is_unseen = old == new && change.change == Kind::Replaced && change.meaning.is_none();
            let remark = is_unseen
                .then(|| paragraph(Tone::Muted.of("Only how it is read, checked or shown has changed.")));
            redline::marked(&old, &new).into_iter().chain(remark).collect()
        }
        (_, Some(new)) => redline::plain(&new, Tone::Plain),
        (old, None) => old.map_or_else(Vec::new, |old| redline::plain(&old, Tone::Struck)),
    }
}

pub fn wording(lead: &str, quotation: &Quotation) -> Vec<Block> {
    let line = |math: Math| vec![Block::Working { lead: lead.to_owned(), lines: vec![math] }];
    match (quotation.is_formula, quotation.wording.is_some() && quotation.text.contains(": ")) {
        (true, _) => line(Math::formula(&quotation.text)),
        (false, false) => line(Math::Result(quotation.text.clone())),
        (false, true) => Some(lead)
            .filter(|lead| !lead.is_empty())
            .map(|lead| paragraph(Tone::Muted.of(lead)))
            .into_iter()
            .chain([Block::Code(quotation.text.clone())])
            .collect(),
    }
}

/// A change, with the fuels and the days that it is for.
pub fn dated_item(law: &Law, entry: &ProvisionChange) -> Block {
    item(law, &entry.change, &scope(&entry.fuels, entry.days))
}

/// ` for lpg, from 2013-01-01`; or nothing, for all fuels and days.
pub fn scope(fuels: &[impl AsRef<str>], days: Days) -> String {
    let fuels: Vec<&str> = fuels.iter().map(AsRef::as_ref).collect();
    let fuels = if fuels.is_empty() { String::new() } else { format!(" for {}", fuels.join(", ")) };
    if days == Days::ALL { fuels } else { format!("{fuels}, {days}") }
}

fn title(change: &Change, scope: &str) -> Vec<Span> {
    vec![Tone::Name.of(&change.name), Tone::Muted.of(format!("{scope}: ")), change.title.clone().into()]
}

fn source(law: &Law, change: &Change) -> Span {
    let joint = match change.change {
        Kind::Reread | Kind::Redated => "in",
        _ if change.lapsed => "under",
        _ if change.is_edit => "in the draft, at",
        _ => "by",
    };
    let citation = Span::citation(law, &change.act, &change.clause);
    Span { text: format!("{} {joint} {}", change.word(), citation.text), ..citation }
}

/// One change: what it is, the act and clause that made it, and the old and new wording.
pub fn item(law: &Law, change: &Change, scope: &str) -> Block {
    let lead = |word: &str, Quotation { act, cite, standing, days, .. }: &Quotation| {
        let standing =
            if *standing == Standing::Official { String::new() } else { format!("; {}", standing.name()) };
        let days = if *days == Days::ALL { String::new() } else { format!("; {days}") };
        format!("{word} ({act}, {cite}{standing}{days}):")
    };
    let old = change.old.iter().filter(|_| ![Kind::Restated, Kind::Redated].contains(&change.change));
    let sides: Vec<(&str, &Quotation)> =
        old.map(|old| ("was", old)).chain(change.new.iter().map(|new| ("now", new))).collect();
    let is_one_line = |quotation: &Quotation| {
        quotation.is_formula || quotation.wording.is_none() || !quotation.text.contains(':')
    };
    let unit = |quotation: &Quotation| quotation.wording.as_ref()?.unit.clone();
    let hides_unit = |(_, own): &(&str, &Quotation)| {
        own.is_formula && sides.iter().any(|(_, other)| unit(other) != unit(own))
    };
    let mut body = Vec::from_iter(meaning(change));
    if !change.cells.is_empty() {
        let cell = |value: &Option<String>| Span::from(value.as_deref().unwrap_or("none"));
        let rows = change.cells.iter().map(|one| {
            let was =
                one.old_row.as_ref().map_or_else(String::new, |row| format!(", read in place of {row}"));
            vec![
                format!("{}{was}", one.row).into(),
                one.column.clone().into(),
                cell(&one.old),
                cell(&one.new),
            ]
        });
        body.push(table(&["Row", "Column", "Was", "Now"], rows));
    } else if sides.iter().all(|side| is_one_line(side.1) && !hides_unit(side)) {
        body.extend(sides.iter().flat_map(|(word, quotation)| wording(&lead(word, quotation), quotation)));
    } else {
        let leads: Vec<String> = sides.iter().map(|(word, quotation)| lead(word, quotation)).collect();
        body.push(paragraph(Tone::Muted.of(leads.join(" ").replace("): now", "), now"))));
        body.extend(marked(change));
    }
    Block::Item {
        number: None,
        title: title(change, scope),
        source: source(law, change),
        body,
        links: Links::new(),
    }
}
