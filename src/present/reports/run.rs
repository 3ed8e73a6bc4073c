//! The report of one computation, in the order in which a lawyer reads it.

use std::sync::Arc;

use super::steps::{steps, steps_of};
use super::{charts, workings};
use crate::amend::{Act, Law, Line};
use crate::base::date::{self, Date};
use crate::base::names::Key;
use crate::base::words::series;
use crate::evaluate::trace::{Input, NotJudged, Notice, Origin, Requirement, Shown, Subject, Trace};
use crate::present::document::{Block, Document, NO_HEADER, Span, Tone, brief, figure, short, table};
use crate::present::figures;
use crate::schema::provision::Standing;
use crate::select::{Standpoint, Status, Timing};

/// The results, the version and the notices alone.
pub fn brief_document(trace: &Trace) -> Document {
    let subject = &trace.subject;
    let mut page = opening(trace.case.title.as_deref(), subject, &format!("under {}", trace.version));
    let results = trace.results.iter().map(|(name, outcome)| {
        let mark = if outcome.approximate { "≈ " } else { "" };
        vec![
            Tone::Name.of(name),
            Tone::Strong.of(format!("{mark}{}", figure(&outcome.value, outcome.unit.as_deref()))),
            outcome.title.clone().into(),
        ]
    });
    page.section("Result", NO_HEADER, results);
    page.section("Notices", NO_HEADER, trace.notices.iter().map(notice));
    page
}

pub fn document(law: &Law, line: &Line, trace: &Trace) -> Document {
    let mut page = brief_document(trace);
    requirements(&mut page, if trace.notices.is_empty() { "" } else { "Requirements" }, trace);
    page.blocks.extend(figures::margins(&trace.requirements));
    charts::add(&mut page, law, trace);

    version_applied(&mut page, law, line, trace);
    inputs(&mut page, &trace.inputs);
    page.heading("Steps");
    page.blocks.extend(steps(law, trace));
    trace.workings.iter().for_each(|working| workings::section(&mut page, working));
    provenance(&mut page, trace);
    page
}

/// What one provision was, or gave, in this case.
pub fn of_provision(law: &Law, trace: &Trace, key: &Key) -> Document {
    let case = opening(None, &trace.subject, &format!("under {}", trace.version));
    let mut page = Document::new("In this case", case.subtitle);
    let is_used = trace.rules.provisions.contains_key(key.as_str());
    let given = trace.inputs.iter().filter(|input| is_used && input.name == key.name());
    page.section("", NO_HEADER, given.map(input));
    page.blocks.extend(steps_of(law, trace, Some(key)));
    if page.blocks.is_empty() {
        page.say(Tone::Muted.of("No step of this case shows it."));
    }
    page
}

/// What a workbook says beside its figures.
#[cfg(feature = "spreadsheets")]
pub fn beside_figures(trace: &Trace) -> Document {
    let mut page = opening(trace.case.title.as_deref(), &trace.subject, &format!("under {}", trace.version));
    page.section("Notices", NO_HEADER, trace.notices.iter().map(notice));
    requirements(&mut page, "Requirements", trace);
    page.section("Inputs", NO_HEADER, trace.inputs.iter().map(input));
    provenance(&mut page, trace);
    page
}

fn requirements(page: &mut Document, heading: &str, trace: &Trace) {
    page.section(
        heading,
        &["Requirement", "Value", "Limit", "Margin", "Verdict"],
        trace
            .requirements
            .iter()
            .map(requirement)
            .chain(trace.steps.iter().flat_map(|step| &step.not_judged).map(not_judged)),
    );
}

fn provenance(page: &mut Document, trace: &Trace) {
    let subject = &trace.subject;
    page.section(
        "Provenance",
        NO_HEADER,
        [
            vec!["Procedure".into(), format!("{} ({})", subject.title, subject.cite).into()],
            vec!["Rules".into(), Tone::Name.of(format!("sha256:{}", trace.rules.digest))],
            vec!["Engine".into(), trace.engine.clone().into()],
        ],
    );
}

fn version_applied(page: &mut Document, law: &Law, line: &Line, trace: &Trace) {
    page.heading("Version applied");
    let title = law.publication(&trace.version).map_or("", |publication| &publication.title);
    let why = if trace.case.under.is_some() { "pinned by the case" } else { "selected by date" };
    let name = Span { text: title.to_owned(), ..Span::citation(law, &trace.version, "") };
    page.blocks.push(Block::Paragraph(vec![
        Tone::Strong.of(&trace.version),
        " (".into(),
        name,
        format!("), {why}.").into(),
    ]));
    page.section("", NO_HEADER, trace.selection.iter().map(standpoint));
    let subject = &trace.subject;
    if let Some((day, purpose)) =
        subject.date.as_deref().and_then(date::iso).zip(line.purpose(Some(&subject.purpose)).ok())
    {
        page.blocks.push(figures::timeline(line, Some(day), purpose));
    }
    if let Some(day) = subject.as_known_on.as_deref().and_then(date::iso) {
        let is_in_line = |act: &Arc<Act>| line.acts.iter().any(|(own, _)| own.name == act.name);
        page.say(left_out(law, |name| law.act(name).is_ok_and(|act| law.ancestry(act).any(is_in_line)), day));
    }
    page.section("Wording applied", NO_HEADER, trace.wordings.iter().map(timing));
}

/// Says what the law as known on a day lacks, of the acts that `matter`.
pub fn left_out(law: &Law, matters: impl Fn(&str) -> bool, day: Date) -> String {
    let seen = law.versions.iter().flat_map(|version| {
        let corrigenda = version.corrigenda.iter().map(|own| (&own.name, own.publication.day));
        let own = (&version.name, version.publication.day.filter(|_| version.is_selectable()));
        [own].into_iter().chain(corrigenda).filter_map(|(name, day)| Some((&version.act.name, name, day?)))
    });
    let all = seen.chain(law.unpublished.iter().map(|(act, name, day)| (act, name, *day)));
    let later = all.filter(|(act, _, published)| *published > day && matters(act));
    let names = series(later.map(|(_, name, published)| format!("{name} (published on {published})")), "and");
    format!(
        "This is the law as it was known on {day}, which leaves out {}.",
        if names.is_empty() { "nothing" } else { &names }
    )
}

pub fn timing(timing: &Timing) -> Vec<Span> {
    vec![Tone::Name.of(&timing.name), timing.reason.clone().into()]
}

pub fn opening(title: Option<&str>, subject: &Subject, how: &str) -> Document {
    let what_for = if subject.purpose_matters { format!("{} ", subject.purpose) } else { String::new() };
    let purpose = subject.date.as_ref().map(|date| format!("{what_for}on {date}"));
    let known = subject.as_known_on.as_ref().map(|day| format!("as known on {day}"));
    let reading = Some(format!("{} reading", subject.reading)).filter(|_| subject.reading != "printed");
    let parts = [Some(format!("{} {how}", subject.procedure)), subject.fuel.clone(), purpose, known, reading];
    Document::new(title.unwrap_or(&subject.title), parts.into_iter().flatten().collect::<Vec<_>>().join(", "))
}

pub fn standpoint(entry: &Standpoint) -> Vec<Span> {
    let tone = if entry.status == Status::Selected { Tone::Good } else { Tone::Plain };
    vec![tone.of(&entry.version), tone.of(entry.status.words()), entry.reason.clone().into()]
}

pub fn notice(notice: &Notice) -> Vec<Span> {
    vec![Tone::Warn.of(&notice.code), notice.message.clone().into()]
}

pub fn verdict(met: bool) -> Span {
    if met { Tone::Good.of("met") } else { Tone::Bad.of("not met") }
}

fn requirement(requirement: &Requirement) -> Vec<Span> {
    let limits: Vec<String> = requirement
        .limits
        .iter()
        .map(|limit| format!("{} {}", limit.relation, short(&limit.value)))
        .collect();
    let value = if limits.is_empty() {
        String::new()
    } else {
        figure(&requirement.value, requirement.unit.as_deref())
    };
    vec![
        requirement.title.clone().into(),
        value.into(),
        limits.join(", ").into(),
        requirement.margin.as_deref().map(short).unwrap_or_default().into(),
        verdict(requirement.met),
    ]
}

fn not_judged(open: &NotJudged) -> Vec<Span> {
    let mut cells = vec![Span::default(); 5];
    (cells[0], cells[4]) = (open.title.clone().into(), Tone::Warn.of("not judged"));
    cells
}

fn input(input: &Input) -> Vec<Span> {
    let typed = input.typed.as_deref().unwrap_or_default();
    let origin = match input.origin {
        Origin::Defaulted => "default".to_owned(),
        _ if !input.columns.is_empty() && !typed.is_empty() && typed != input.name => {
            format!("from {typed}")
        }
        Origin::Converted => format!("converted from {typed}"),
        Origin::Given if input.value.number().is_some() && typed.contains(',') => {
            format!("given as {typed}")
        }
        Origin::Given => "given".to_owned(),
    };
    vec![
        Tone::Name.of(&input.name),
        figure(&input.value, input.unit.as_deref()).into(),
        Tone::Muted.of(origin),
        input.title.clone().into(),
    ]
}

pub fn inputs(page: &mut Document, inputs: &[Input]) {
    page.section("Inputs", NO_HEADER, inputs.iter().map(input));
    page.blocks.extend(inputs.iter().filter(|input| !input.columns.is_empty()).map(input_table));
}

/// A short table row by row, and a long or wide one column by column.
fn input_table(input: &Input) -> Block {
    let heading = |name: &str, unit: &Option<String>| {
        unit.as_ref().map_or_else(|| name.to_owned(), |unit| format!("{name} [{unit}]"))
    };
    let cells: Option<Vec<&Vec<Shown>>> = input
        .columns
        .values()
        .map(|column| if let Shown::List(cells) = &column.value { Some(cells) } else { None })
        .collect();
    let count = cells.as_ref().and_then(|cells| cells.first()).map_or(0, |first| first.len());
    match cells {
        Some(cells) if count > 3 => {
            let header: Vec<String> = [input.name.clone()]
                .into_iter()
                .chain(input.columns.iter().map(|(name, column)| heading(name, &column.unit)))
                .collect();
            table(
                &header,
                (0..count).map(|row| {
                    [Tone::Muted.of((row + 1).to_string())]
                        .into_iter()
                        .chain(cells.iter().map(|column| brief(&column[row]).into()))
                        .collect()
                }),
            )
        }
        _ => {
            let values = |value: &Shown| {
                if let Shown::List(cells) = value {
                    cells.iter().map(|cell| brief(cell).into()).collect()
                } else {
                    vec![brief(value).into()]
                }
            };
            let header: Vec<String> = [input.name.clone()]
                .into_iter()
                .chain(
                    (1..=count.max(1))
                        .map(|row| if count == 0 { String::new() } else { format!("row {row}") }),
                )
                .collect();
            table(
                &header,
                input.columns.iter().map(|(name, column)| {
                    [vec![Tone::Name.of(heading(name, &column.unit))], values(&column.value)].concat()
                }),
            )
        }
    }
}

pub fn source(law: &Law, act: &str, cite: &str, standing: Standing) -> Span {
    let citation = Span::citation(law, act, &format!("{cite} ({})", standing.name()));
    let citation = Span { gloss: Some((standing.name(), standing.meaning())), ..citation };
    if standing == Standing::Unconfirmed { Span { tone: Tone::Warn, ..citation } } else { citation }
}
