//! The timeline of each act, and what applies on a day.

use serde_json::{Value as Tree, json};

use super::run;
use crate::amend::{Act, Day, Law, Version};
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::limits;
use crate::base::value::Value;
use crate::base::words::{quoted, suggest};
use crate::compile::input::{InputSpec, Style};
use crate::evaluate::case::Case;
use crate::evaluate::notices::NoticeCode;
use crate::evaluate::trace::Notice;
use crate::present::document::{Block, Document, Link, NO_HEADER, Span, Tone, table};
use crate::present::figures;
use crate::select::Question;

fn day(day: &Day) -> Tree {
    json!({"from": day.date.to_string(), "cite": day.cite, "standing": day.standing})
}

fn version_tree(version: &Version) -> Tree {
    let lines = version.compulsory.iter().map(|line| {
        json!({"purpose": line.purpose.map(|purpose| purpose.name()), "fuels": line.fuels, "when": line.written, "from": line.from.map(|from| from.to_string()), "cite": line.cite})
    });
    json!({
        "version": version.name, "title": version.title, "celex": version.celex, "published": version.published, "fuels": version.fuels,
        "accepted": day(&version.accepted), "compulsory": lines.collect::<Tree>(), "procedures": version.procedures().map(|(name, _)| name).collect::<Tree>(),
    })
}

/// The act's facts that the question gives, and those that have a default. An unusual value adds a notice.
fn facts<'a>(
    law: &Law,
    act: &'a Act,
    case: &Case,
    notices: &mut Vec<Notice>,
) -> Result<Vec<(&'a str, Value)>, Diagnostic> {
    let mut known = Vec::new();
    for (fact, input) in act.facts.iter().filter_map(|fact| Some((fact, fact.input()?))) {
        let (spec, _) = InputSpec::new(&law.units, fact, input)?;
        let given = case
            .file
            .inputs
            .get(fact.name())
            .and_then(Tree::as_str)
            .map(|text| spec.read(text, &Style::default()))
            .transpose()?;
        if let Some(read) = given.as_ref().filter(|read| spec.is_unusual(&read.value)) {
            notices.push(Notice {
                code: NoticeCode::ImplausibleInput.name().to_owned(),
                message: spec.unusual_words(&read.value, None),
            });
        }
        known.extend(given.map(|read| read.value).or(spec.default).map(|value| (fact.name(), value)));
    }
    Ok(known)
}

/// The acts asked about: the one named, or all that know the fuel.
fn chosen<'l>(
    law: &'l Law,
    act: Option<&str>,
    case: &Case,
) -> Result<Vec<(&'l Act, Option<&'l str>)>, Diagnostics> {
    let acts =
        act.map_or_else(|| Ok(law.acts.iter().collect()), |name| law.act(name).map(|act| vec![act]))?;
    let facts = || acts.iter().flat_map(|act| &act.facts).map(|fact| fact.name());
    if let Some(name) = case.file.inputs.keys().find(|name| !facts().any(|fact| fact == *name)) {
        return Err(Diagnostic::new(Code::UnknownInput, format!("no date turns on {}", quoted(name)))
            .help(suggest(name, facts()))
            .into());
    }
    let with_fuel = acts
        .iter()
        .map(|act| Ok((&***act, case.file.fuel.as_deref().map(|fuel| act.fuel(fuel)).transpose()?)));
    let (known, unknown): (Vec<Result<_, Diagnostic>>, Vec<_>) = with_fuel.partition(Result::is_ok);
    if known.is_empty() && !unknown.is_empty() {
        Err(unknown.into_iter().filter_map(Result::err).collect())
    } else {
        Ok(known.into_iter().flatten().collect())
    }
}

pub fn report(law: &Law, act: Option<&str>, case: &Case) -> Result<(Document, Tree), Diagnostics> {
    let (date, purpose) = (case.date()?, case.purpose()?);
    let mut page = Document::new(
        "Versions",
        date.map(|date| format!("and what applies to {} on {date}", purpose.name())).unwrap_or_default(),
    );
    let mut acts = Vec::new();
    for (act, fuel) in chosen(law, act, case)? {
        let mut notices = Vec::new();
        let facts = facts(law, act, case, &mut notices)?;
        let selection = date
            .map(|date| Question { date, fuel, purpose, facts: &facts }.standpoints(act))
            .unwrap_or_default();
        page.heading(format!("{}: {}", act.name, act.title));
        page.section(
            "",
            NO_HEADER,
            notices.iter().map(|notice| vec![Tone::Warn.of(&notice.code), notice.message.as_str().into()]),
        );
        page.blocks.push(figures::timeline(act, date, purpose));
        page.section("", NO_HEADER, selection.iter().map(run::standpoint));
        page.blocks.extend(act.versions.iter().map(|version| {
            let name = Span {
                link: Some(Link::Browse { version: version.name.to_string(), name: None }),
                ..Tone::Strong.of(&version.name)
            };
            let source = Span {
                text: version.published.clone().unwrap_or_default(),
                ..Span::citation(law, &version.name, "")
            };
            let terms = table(
                NO_HEADER,
                version.terms().into_iter().map(|(term, value)| vec![Tone::Muted.of(term), value.into()]),
            );
            Block::Item {
                number: None,
                title: vec![name, Tone::Muted.of(format!(": {}", version.title))],
                source,
                body: vec![terms],
            }
        }));
        for (name, day) in act.amendments_not_encoded.iter().filter(|(name, _)| act.position(name).is_none())
        {
            page.say(Tone::Warn.of(format!(
                "Not encoded: the amendment {name}, from {} ({}).",
                day.date,
                day.citation()
            )));
        }
        act.repealed
            .iter()
            .for_each(|repeal| page.say(format!("Repealed from {} ({}).", repeal.date, repeal.citation())));
        acts.push(json!({
            "act": act.name, "title": act.title, "fuel": fuel, "selection": selection, "notices": notices,
            "versions": act.versions.iter().map(|version| version_tree(version)).collect::<Tree>(),
            "amendments_not_encoded": act.amendments_not_encoded.iter().map(|(name, from)| (name.clone(), day(from))).collect::<serde_json::Map<_, _>>(),
            "repealed": act.repealed.as_ref().map(day),
        }));
    }
    Ok((
        page,
        json!({"format": limits::FORMAT, "date": date.map(|date| date.to_string()), "purpose": purpose.name(), "acts": acts}),
    ))
}
