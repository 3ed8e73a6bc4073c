//! The timeline of each act, and what applies on a day.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use serde::Serialize;
use serde_json::{Value as Tree, json};

use super::run;
use crate::amend::{Act, DateLine, Day, Law, Line, Version};
use crate::base::date::{Date, Days};
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, without_repeats};
use crate::base::limits;
use crate::base::names::Purpose;
use crate::base::words::{quoted, series, suggest};
use crate::compile::Rulebook;
use crate::evaluate::case::Case;
use crate::evaluate::notices::NoticeCode;
use crate::evaluate::trace::Notice;
use crate::present::document::{Block, Document, Link, NO_HEADER, Span, Tone, table};
use crate::present::figures;
use crate::present::links::Links;
use crate::select::{self, FactReader, Question, Standpoint, Timing};

/// A change that has dates of its own.
#[derive(PartialEq, Eq, Hash, Serialize)]
struct Dated<'v> {
    name: &'v str,
    /// `worded` or `repealed`.
    change: &'static str,
    #[serde(flatten)]
    days: Days,
    cite: &'v str,
}

fn dated(version: &Version) -> IndexSet<Dated<'_>> {
    let own = version.own_wordings().filter(|wording| wording.days != Days::ALL);
    let mut all: IndexSet<Dated<'_>> = own
        .map(|wording| {
            let cite = wording.amended_by.as_deref().unwrap_or(&wording.cite);
            Dated { name: &wording.key, change: "worded", days: wording.days, cite }
        })
        .collect();
    for (key, removal) in version.text.periods().iter().flat_map(|period| &period.removed) {
        if version.is_named(&removal.version) && removal.days != Days::ALL {
            all.insert(Dated { name: key, change: "repealed", days: removal.days, cite: &removal.cite });
        }
    }
    all
}

/// A version's dates and fuels, with those of its provisions, and its corrigenda.
pub fn terms(version: &Version) -> Vec<(String, String)> {
    let mut terms = Vec::from_iter(version.terms());
    for Dated { name, change, days, cite } in dated(version) {
        terms.push((format!("`{name}`"), format!("{change} {days} ({cite})")));
    }
    for corrigendum in &version.corrigenda {
        let day = corrigendum.publication.day.map_or_else(String::new, |day| format!(", published on {day}"));
        let keys = series(corrigendum.keys.iter().map(quoted), "and");
        terms.push((format!("Corrigendum {}", corrigendum.name), format!("{keys}, from the first day{day}")));
    }
    terms
}

fn day(day: &Day) -> Tree {
    json!({"from": day.date.to_string(), "cite": day.cite, "standing": day.standing})
}

fn line_tree(line: &DateLine) -> Tree {
    let mut tree = json!({
        "purpose": line.purpose.as_ref().map(Purpose::name), "fuels": line.fuels, "when": line.written,
        "from": line.from.map(|from| from.to_string()), "cite": line.cite,
    });
    if line.on_request {
        tree["on_request"] = true.into();
    }
    tree
}

fn version_tree(version: &Version) -> Tree {
    let published_on = |day: Option<Date>| day.map(|day| day.to_string());
    let corrigenda = version.corrigenda.iter().map(|own| {
        json!({"name": own.name, "title": own.publication.title, "published_on": published_on(own.publication.day), "provisions": own.keys})
    });
    let publication = &version.publication;
    json!({
        "version": version.name, "title": publication.title, "celex": publication.celex, "published": publication.source,
        "published_on": published_on(publication.day), "amends": version.amended().map(|amended| &amended.name), "fuels": version.fuels,
        "accepted": day(&version.accepted), "acceptance": version.acceptance.iter().map(line_tree).collect::<Tree>(),
        "compulsory": version.compulsory.iter().map(line_tree).collect::<Tree>(), "procedures": Vec::from_iter(version.procedures()),
        "dated_provisions": Vec::from_iter(dated(version)), "corrigenda": corrigenda.collect::<Tree>(),
    })
}

/// What the question gives in one line, for the versions of one act.
#[derive(Serialize)]
struct Answer<'l> {
    procedures: Vec<&'l str>,
    selection: Vec<Standpoint>,
    /// Of the version that is selected.
    wordings: Vec<Timing>,
    #[serde(skip)]
    line: Arc<Line>,
    #[serde(skip)]
    asked: (Option<Date>, Option<String>, Purpose),
    #[serde(skip)]
    notices: Vec<Notice>,
}

/// An act's lines, from the longest, each with its procedures. A successor may take over only some.
fn lines<'l>(law: &'l Law, act: &'l Arc<Act>) -> Vec<(Arc<Line>, Vec<&'l str>)> {
    let mut lines: IndexMap<_, (Arc<Line>, Vec<&str>)> = IndexMap::new();
    for (name, line) in
        law.lines.iter().filter(|(_, line)| line.acts.iter().any(|(own, _)| Arc::ptr_eq(own, act)))
    {
        let acts: Vec<&str> = line.acts.iter().map(|(act, _)| act.name.as_str()).collect();
        lines.entry((acts, &line.premature)).or_insert_with(|| (Arc::clone(line), Vec::new())).1.push(name);
    }
    let mut lines = Vec::from_iter(lines.into_values());
    lines.sort_by_key(|(line, _)| std::cmp::Reverse(line.acts.len()));
    if lines.is_empty() {
        lines.push((Arc::new(Line::new(&[act], &law.versions, None)), Vec::new()));
    }
    lines
}

fn answer<'l>(
    law: &Law,
    act: &Act,
    (line, procedures): (Arc<Line>, Vec<&'l str>),
    case: &Case,
) -> Result<Answer<'l>, Diagnostic> {
    let fuel = case.file.fuel.as_deref().map(|fuel| line.fuel(fuel)).transpose()?;
    let (date, purpose) = (case.date(line.by_calendar_year())?, line.purpose(case.file.purpose.as_deref())?);
    let reader = FactReader::new(&law.units, &line)?;
    let facts = case.facts(&reader, |_| true)?;
    let given = reader.specs.iter().filter(|spec| case.file.inputs.contains_key(spec.name()));
    let unusual = given.filter_map(|spec| {
        Some((spec, facts.value(&line, &spec.wording).filter(|value| spec.is_unusual(value))?))
    });
    let unusual: IndexSet<String> = unusual.map(|(spec, value)| spec.unusual_words(value, None)).collect();
    let notice = |code: NoticeCode<'_>, message: String| Notice { code: code.name().to_owned(), message };
    let mut notices: Vec<Notice> =
        unusual.into_iter().map(|message| notice(NoticeCode::ImplausibleInput, message)).collect();
    let (mut selection, mut wordings) = (Vec::new(), Vec::new());
    if let Some(date) = date {
        let question = Question { line: &line, date, fuel, purpose, facts: &facts };
        let is_own = |position: &usize| line.versions[*position].act.name == act.name;
        selection.extend(
            (0..line.selectable().len()).filter(is_own).map(|position| question.standpoint(position)),
        );
        if let Some(version) =
            question.verdict().selected().filter(is_own).map(|position| &line.versions[position])
        {
            wordings.extend(
                version
                    .text
                    .keys(version.days())
                    .into_iter()
                    .filter_map(|key| select::timing(version, key, fuel, Some(date))),
            );
        }
        notices.extend(
            act.review_before(date)
                .map(|checked| notice(NoticeCode::BeyondReview, act.review_words(checked))),
        );
    }
    let asked = (date, fuel.map(str::to_owned), purpose);
    Ok(Answer { procedures, selection, wordings, line, asked, notices })
}

/// The acts asked about, each with its answers: the one named and those in line with it, or all that know the fuel and the purpose.
fn answers<'l>(
    law: &'l Law,
    named: Option<&str>,
    case: &Case,
) -> Result<Vec<(&'l Act, Vec<Answer<'l>>)>, Diagnostics> {
    let named = named.map(|name| law.act(name)).transpose()?;
    let mut acts: Vec<&Arc<Act>> =
        law.acts.iter().filter(|act| named.is_none_or(|named| law.are_in_line(act, named))).collect();
    acts.retain(|act| law.versions_of(act).next().is_some());
    // Each successor follows the act that its line begins with.
    acts.sort_by_key(|act| {
        let oldest = law.ancestry(act).last().unwrap_or(act);
        (law.acts.iter().position(|other| Arc::ptr_eq(other, oldest)), law.ancestry(act).count())
    });
    let facts = || {
        acts.iter()
            .flat_map(|act| law.versions_of(act))
            .flat_map(|version| &version.facts)
            .map(|fact| fact.name())
    };
    if let Some(name) = case.file.inputs.keys().find(|name| !facts().any(|fact| fact == *name)) {
        let fault = Diagnostic::new(Code::UnknownInput, format!("no date turns on {}", quoted(name)));
        return Err(fault.help(suggest(name, facts().collect::<IndexSet<_>>())).into());
    }
    let (mut found, mut unknown) = (Vec::new(), Vec::new());
    for act in acts {
        let mut own = Vec::new();
        for line in lines(law, act) {
            match answer(law, act, line, case) {
                Ok(answer) => own.push(answer),
                Err(fault)
                    if fault.code == Code::UnknownFuel
                        || fault.fields.iter().any(|field| ["purpose", "date"].contains(&field.as_str())) =>
                {
                    unknown.push(fault)
                }
                Err(fault) => return Err(fault.into()),
            }
        }
        found.extend((!own.is_empty()).then_some((&**act, own)));
    }
    if found.is_empty() && !unknown.is_empty() { Err(without_repeats(unknown)) } else { Ok(found) }
}

fn version_item(law: &Law, version: &Version) -> Block {
    let link = Some(Link::Browse { version: version.name.to_string(), name: None });
    let source = Span {
        text: version.publication.source.clone().unwrap_or_default(),
        ..Span::citation(law, &version.name, "")
    };
    let rows = terms(version).into_iter().map(|(term, value)| vec![Tone::Muted.of(term), value.into()]);
    Block::Item {
        links: Links::new(),
        number: None,
        title: vec![
            Span { link, ..Tone::Strong.of(&version.name) },
            Tone::Muted.of(format!(": {}", version.publication.title)),
        ],
        source,
        body: vec![table(NO_HEADER, rows)],
    }
}

fn describe(page: &mut Document, law: &Law, act: &Act, answers: &[Answer<'_>]) {
    let Answer { line, asked: (date, _, purpose), notices, .. } = &answers[0];
    page.heading(format!("{}: {}", act.name, act.title));
    if let Some(succession) = &act.succeeds {
        let taken = answers
            .iter()
            .filter(|answer| answer.line.acts[0].0.name != act.name)
            .flat_map(|answer| &answer.procedures);
        let taken = series(taken.map(quoted), "and");
        let taken = if taken.is_empty() { "none of its procedures" } else { &taken };
        page.say(format!("It succeeds {} ({}), and takes over {taken}.", succession.act, succession.cite));
    }
    page.section("", NO_HEADER, notices.iter().map(run::notice));
    if line.acts[0].0.name == act.name {
        page.blocks.push(figures::timeline(line, *date, *purpose));
    }
    for answer in answers {
        if answers.len() > 1 && !answer.selection.is_empty() {
            page.say(format!("For {}:", series(answer.procedures.iter().map(quoted), "and")));
        }
        page.section("", NO_HEADER, answer.selection.iter().map(run::standpoint));
        page.section("", NO_HEADER, answer.wordings.iter().map(run::timing));
    }
    page.blocks.extend(law.versions_of(act).map(|version| version_item(law, version)));
    for omission in &act.amendments_not_encoded {
        let (name, day, scope) = (&omission.name, &omission.from, omission.scope());
        page.say(Tone::Warn.of(format!(
            "Not encoded: the amendment {name}, from {}{scope} ({}).",
            day.date,
            day.citation()
        )));
    }
    if let Some(repeal) = &act.repealed {
        page.say(format!("Repealed from {} ({}).", repeal.date, repeal.citation()));
    }
    if let Some(day) = act.current_to {
        page.say(format!("Checked against the law up to {day}."));
    }
}

fn act_tree(law: &Law, act: &Act, answers: &[Answer<'_>]) -> Tree {
    let versions = |is_law: bool| {
        law.versions_of(act)
            .filter(|version| version.is_selectable() == is_law)
            .map(|version| version_tree(version))
            .collect::<Tree>()
    };
    let missing =
        act.amendments_not_encoded.iter().map(|omission| (omission.name.clone(), day(&omission.from)));
    json!({
        "act": act.name, "title": act.title, "fuel": answers[0].asked.1, "selection": answers[0].selection,
        "by_procedure": answers, "notices": answers[0].notices, "versions": versions(true), "proposals": versions(false),
        "succeeds": act.succeeds.as_ref().map(|succession| json!({"act": succession.act, "cite": succession.cite})),
        "amendments_not_encoded": missing.collect::<serde_json::Map<_, _>>(), "repealed": act.repealed.as_ref().map(day),
        "current_to": act.current_to.map(|day| day.to_string()),
    })
}

pub fn report(book: &Rulebook, act: Option<&str>, case: &Case) -> Result<(Document, Tree), Diagnostics> {
    let known_on = case.known_on(book)?;
    let law = &book.as_known_on(known_on).law;
    let acts = answers(law, act, case)?;
    let mut all = acts.iter().flat_map(|(_, answers)| answers);
    let by_purpose = all.clone().find(|answer| answer.line.has_dates_by_purpose());
    let (date, purpose) = by_purpose
        .or(all.next())
        .map_or((None, Purpose::default()), |answer| (answer.asked.0, answer.asked.2));
    let what_for = by_purpose.map_or_else(String::new, |_| format!(" to {}", purpose.name()));
    let mut page = Document::new(
        "Versions",
        date.map_or_else(String::new, |date| format!("and what applies{what_for} on {date}")),
    );
    if let Some(day) = known_on {
        page.say(run::left_out(law, |_| true, day));
    }
    acts.iter().for_each(|(act, answers)| describe(&mut page, law, act, answers));
    let acts: Tree = acts.iter().map(|(act, answers)| act_tree(law, act, answers)).collect();
    let [date, known_on] = [date, known_on].map(|day| day.map(|day| day.to_string()));
    Ok((
        page,
        json!({"format": limits::FORMAT, "date": date, "as_known_on": known_on, "purpose": purpose.name(), "acts": acts}),
    ))
}
