//! The consolidated rules of a version, and one procedure or provision with its history.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use serde::Serialize;
use serde_json::{Value as Tree, json};

use super::{diff, run, versions};
use crate::amend::wording::{Entry, Wording};
use crate::amend::{Consolidation, Edition, Law, Version};
use crate::analyse::changes::{self, Change, ProvisionChange, Quotation};
use crate::analyse::describe;
use crate::analyse::diff::used_by;
use crate::base::date::{Date, Days};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::base::names::Key;
use crate::base::words::{quoted, suggest};
use crate::compile::Rulebook;
use crate::evaluate::case::Case;
use crate::present::document::{Block, Document, NO_HEADER, Span, Tone, paragraph};
use crate::present::links::Linker;
use crate::schema::provision::Standing;

/// The fuels that a wording is for, if it is not for all.
fn fuels_of<'v>(version: &'v Version, entry: &Entry, wording: &Arc<Wording>) -> Vec<&'v str> {
    let own = version
        .fuels
        .iter()
        .map(String::as_str)
        .filter(|fuel| entry.wording(Some(fuel)).is_some_and(|own| Arc::ptr_eq(own, wording)));
    Some(own.collect::<Vec<_>>()).filter(|own| own.len() < version.fuels.len()).unwrap_or_default()
}

/// Each wording that a provision has under a version, with the fuels and the days that it is for.
fn wordings<'v>(version: &'v Version, key: &str) -> Vec<(&'v Arc<Wording>, Vec<&'v str>, Days)> {
    let mut all: Vec<(&Arc<Wording>, Vec<&str>, Days)> = Vec::new();
    let entries = version.text.entries(key, version.days());
    for (days, entry) in entries.iter().copied() {
        let days =
            Days { from: if days.from > version.accepted.date { days.from } else { Date::MIN }, ..days };
        for wording in entry.wordings() {
            let fuels = fuels_of(version, entry, wording);
            let is_for =
                |fuel: Option<&str>| entry.wording(fuel).is_some_and(|own| Arc::ptr_eq(own, wording));
            if entries.len() > 1 && !version.fuel_cases().into_iter().any(is_for) {
                continue;
            }
            let goes_on = |(own, theirs, before): &&mut (&Arc<Wording>, Vec<&str>, Days)| {
                Arc::ptr_eq(own, wording) && *theirs == fuels && before.end() == Some(days.from)
            };
            match all.iter_mut().find(goes_on) {
                Some((.., before)) => before.until = days.until,
                None => all.push((wording, fuels, days)),
            }
        }
    }
    all
}

fn items(law: &Law, version: &Version, key: &str, linker: &Linker<'_>) -> Vec<Block> {
    let item = |(wording, fuels, days): (&Arc<Wording>, Vec<&str>, Days)| {
        let mut body = diff::wording("", &Quotation::of(wording));
        let remarks = [("Interpretation", &wording.interpretation), ("Note", &wording.note)];
        body.extend(remarks.into_iter().filter_map(|(kind, text)| {
            Some(paragraph(Tone::Warn.of(format!("{kind}: {}", text.as_ref()?))))
        }));
        let title = vec![
            Span::provision(&version.name, key),
            Tone::Muted.of(format!("{}: ", diff::scope(&fuels, days))),
            wording.title.as_str().into(),
        ];
        let source = run::source(law, &wording.version, wording.cite.as_str(), wording.standing);
        Block::Item { number: None, title, source, body, links: linker.of(wording) }
    };
    wordings(version, key).into_iter().map(item).collect()
}

fn tree<'k>(version: &Version, keys: impl IntoIterator<Item = &'k Key>) -> Tree {
    #[derive(Serialize)]
    struct Shown<'s> {
        name: &'s Key,
        fuels: Vec<&'s str>,
        #[serde(flatten)]
        days: Days,
        act: &'s str,
        standing: Standing,
        wording: &'s Tree,
    }
    let all = keys.into_iter().flat_map(|key| wordings(version, key));
    all.map(|(own, fuels, days)| {
        json!(Shown {
            name: &own.key,
            fuels,
            days,
            act: &own.version,
            standing: own.standing,
            wording: &own.tree
        })
    })
    .collect()
}

pub fn version(law: &Law, version: &Version) -> (Document, Tree) {
    let (act, keys) = (&version.act, version.text.keys(version.days()));
    let mut page = Document::new(
        format!("{}, as of {}", act.name, version.name),
        format!("{}; {}", act.title, version.publication.title),
    );
    page.section(
        "Application",
        NO_HEADER,
        versions::terms(version).into_iter().map(|(term, value)| vec![Tone::Muted.of(term), value.into()]),
    );
    let procedures: IndexMap<_, _> = version.editions().flat_map(Edition::procedures).collect();
    let procedures = procedures.into_iter().map(|(name, wording)| {
        let missing = wording.procedure().is_some_and(|spec| spec.not_encoded.is_some());
        vec![
            Span::provision(&version.name, name),
            wording.title.as_str().into(),
            Span::citation(law, &wording.version, wording.cite.as_str()),
            Tone::Warn.of(if missing { "not encoded" } else { "" }),
        ]
    });
    page.section("Procedures", NO_HEADER, procedures);
    page.section(
        "Not computed",
        NO_HEADER,
        version.not_computed.iter().map(|(clause, why)| vec![clause.into(), why.into()]),
    );
    page.section(
        "Corrigenda that were not seen",
        NO_HEADER,
        version.corrigenda_not_seen.iter().map(|corrigendum| vec![corrigendum.into()]),
    );
    page.heading("Provisions");
    let linker = Linker::of_version(version);
    page.blocks.extend(keys.iter().flat_map(|key| items(law, version, key, &linker)));
    let provisions = tree(version, keys);
    (
        page,
        json!({"format": limits::FORMAT, "act": act.name, "version": version.name, "provisions": provisions, "not_computed": version.not_computed}),
    )
}

/// The versions of an act and of those in line with it, but for proposals that this one does not rest on.
fn family<'l>(law: &'l Law, version: &'l Version) -> impl Iterator<Item = &'l Version> {
    let counts = move |other: &&Version| {
        law.are_in_line(&other.act, &version.act)
            && (other.is_selectable() || version.ancestry().any(|own| own.name == other.name))
    };
    let mut all: Vec<&Version> = law.versions.iter().map(Arc::as_ref).filter(counts).collect();
    all.sort_by_key(|version| version.ancestry().count());
    all.into_iter()
}

/// The key that a name means in any version of the line. A procedure's own name may be given bare.
pub fn key_named<'a>(law: &'a Law, version: &'a Version, name: &str) -> Result<&'a Key, Diagnostic> {
    let keys = version.text.keys(version.days());
    let all =
        || keys.iter().copied().chain(family(law, version).flat_map(|other| other.text.keys(Days::ALL)));
    let own: Vec<&Key> =
        keys.iter().copied().filter(|key| key.procedure().is_some() && key.name() == name).collect();
    match (keys.iter().find(|key| key.as_str() == name), &own[..]) {
        (Some(&key), _) | (None, &[key]) => Ok(key),
        (None, []) => all().find(|key| key.as_str() == name).ok_or_else(|| {
            Diagnostic::new(Code::UnknownName, format!("there is no {} in {}", quoted(name), version.name))
                .help(suggest(name, all()))
        }),
        (None, _) => Err(Diagnostic::new(
            Code::Ambiguous,
            format!("several procedures have a {} of their own", quoted(name)),
        )
        .help(suggest("", own))),
    }
}

pub fn provision(book: &Rulebook, version: &Version, name: &str) -> Result<(Document, Tree), Diagnostic> {
    let (law, key) = (&book.law, key_named(&book.law, version, name)?);
    let mut page = Document::new(key.as_str(), format!("under {}", version.name));
    let linker = Linker::of_version(version);
    page.heading("Wording");
    page.blocks.extend(items(law, version, key, &linker));
    if wordings(version, key).is_empty() {
        page.say(Tone::Warn.of(format!("It is not in force under {}.", version.name)));
    }
    page.section("Inputs", NO_HEADER, inputs(book, version, key));

    let users = users(book, version, key);
    let title = |name: &str| wordings(version, name).pop().map_or("", |(wording, ..)| &wording.title);
    page.section(
        "Used by",
        NO_HEADER,
        users.iter().map(|name| vec![Span::provision(&version.name, name), title(name).into()]),
    );

    let history = history(book, version, key);
    page.heading("History");
    page.blocks.extend(history.iter().map(|entry| diff::dated_item(law, entry)));

    let used = used_by(book, version, key);
    let is_part = |other: &&Key| {
        *other != key && wordings(version, other).iter().all(|(wording, ..)| wording.input().is_none())
    };
    let parts: Vec<&Key> = used.iter().filter(is_part).collect();
    if !parts.is_empty() {
        page.heading("Provisions that it uses");
        page.blocks.extend(parts.iter().flat_map(|other| items(law, version, other, &linker)));
    }
    let tree = json!({"format": limits::FORMAT, "version": version.name, "provisions": tree(version, &used), "used_by": users, "history": history});
    Ok((page, tree))
}

/// A row for each input, if the provision is a procedure that is encoded.
fn inputs(book: &Rulebook, version: &Version, key: &str) -> Vec<Vec<Span>> {
    if !version.procedures().contains(key) {
        return Vec::new();
    }
    let case = Case::default().with("procedure", Some(key)).with("under", Some(&version.name));
    let fields = describe::fields(book, &case).into_iter().flat_map(|(_, fields)| fields);
    fields
        .map(|field| {
            vec![
                Tone::Name.of(&field.name),
                field.unit.as_deref().unwrap_or("").into(),
                format!("{}. {}", field.title, field.help).into(),
            ]
        })
        .collect()
}

/// The provisions that mention one, and then the procedures that come to use it.
fn users<'v>(book: &Rulebook, version: &'v Version, key: &Key) -> IndexSet<&'v str> {
    let others = version.procedures().into_iter().filter(|name| *name != key.as_str());
    let procedures: Vec<(&str, IndexSet<Key>)> = others
        .map(|name| (name, used_by(book, version, name)))
        .filter(|(_, used)| used.contains(key))
        .collect();
    // In another procedure, the same name may mean another provision.
    let means_it =
        |user: &Key| procedures.is_empty() || procedures.iter().any(|(_, used)| used.contains(user));
    let mentioning = version
        .text
        .wordings(version.days())
        .into_iter()
        .filter(|wording| wording.mentioned().contains(key.name()));
    let provisions = mentioning.map(|wording| &wording.key).filter(|user| means_it(user)).map(Key::as_str);
    provisions.chain(procedures.iter().map(|(name, _)| *name)).collect()
}

/// A provision's enactment, and each change since: by a version, or by a corrigendum to one.
fn history(book: &Rulebook, shown: &Version, key: &Key) -> Vec<ProvisionChange> {
    let mut history = Vec::new();
    for version in family(&book.law, shown) {
        let texts: Vec<&Consolidation> =
            version.corrigenda.iter().map(|own| &own.before).chain([&version.text]).collect();
        match &version.earlier {
            // A successor that has no use for it does not repeal it.
            Some(_) if version.amended().is_none() && texts[0].entries(key, Days::ALL).is_empty() => {}
            Some(earlier) => {
                history.extend(changes::over_time(key, [(earlier, &earlier.text), (version, texts[0])]))
            }
            None => {
                let entries = texts[0].entries(key, Days::ALL);
                let enacted: IndexMap<_, _> = entries
                    .iter()
                    .flat_map(|(_, entry)| entry.wordings())
                    .map(|own| (Arc::as_ptr(own), own))
                    .collect();
                let added = enacted
                    .values()
                    .filter_map(|wording| Change::between(None, Some(wording), [version.on(None); 2]));
                history.extend(added.map(|change| ProvisionChange {
                    fuels: Vec::new(),
                    days: Days::ALL,
                    change,
                }));
            }
        }
        for pair in texts.windows(2) {
            history.extend(changes::over_time(key, [(version, pair[0]), (version, pair[1])]));
        }
    }
    history
}
