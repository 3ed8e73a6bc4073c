//! The consolidated rules of a version, one procedure or provision with its history, and a search.

use std::sync::Arc;

use indexmap::IndexSet;
use serde_json::{Value as Tree, json};

use super::{diff, run};
use crate::amend::wording::{Entry, Wording};
use crate::amend::{Act, Law, Version};
use crate::analyse::changes::{self, Quotation};
use crate::analyse::describe;
use crate::analyse::diff::{ProvisionChange, used_by};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::base::names::Key;
use crate::base::words::{counted, quoted, suggest};
use crate::compile::{Rulebook, mentioned};
use crate::evaluate::case::Case;
use crate::present::document::{Block, Document, NO_HEADER, Span, Tone, paragraph};

/// The fuels that a wording is for, if it is not for all.
fn fuels_of<'v>(version: &'v Version, entry: &Entry, wording: &Arc<Wording>) -> Vec<&'v str> {
    let own = version
        .fuels
        .iter()
        .map(String::as_str)
        .filter(|fuel| entry.wording(Some(fuel)).is_some_and(|own| Arc::ptr_eq(own, wording)));
    Some(own.collect::<Vec<_>>()).filter(|own| own.len() < version.fuels.len()).unwrap_or_default()
}

fn items(law: &Law, version: &Version, key: &str) -> Vec<Block> {
    let Some(entry) = version.provisions.get(key) else { return Vec::new() };
    let item = |wording: &Arc<Wording>| {
        let fuels = Some(fuels_of(version, entry, wording))
            .filter(|fuels| !fuels.is_empty())
            .map(|fuels| format!(" for {}", fuels.join(", ")));
        let mut body = diff::wording("", &Quotation::of(wording));
        let remarks = [("Interpretation", &wording.interpretation), ("Note", &wording.note)];
        body.extend(remarks.into_iter().filter_map(|(kind, text)| {
            Some(paragraph(Tone::Warn.of(format!("{kind}: {}", text.as_ref()?))))
        }));
        let title = vec![
            Span::provision(&version.name, key),
            Tone::Muted.of(format!("{}: ", fuels.unwrap_or_default())),
            wording.title.as_str().into(),
        ];
        Block::Item {
            number: None,
            title,
            source: run::source(law, &wording.version, wording.cite.as_str(), wording.standing),
            body,
        }
    };
    entry.wordings().map(item).collect()
}

fn tree<'k>(version: &Version, keys: impl IntoIterator<Item = &'k Key>) -> Tree {
    let entries = keys.into_iter().filter_map(|key| Some((key, version.provisions.get(key)?)));
    let one = |key: &Key, entry: &Entry, wording: &Arc<Wording>| json!({"name": key, "fuels": fuels_of(version, entry, wording), "act": wording.version, "standing": wording.standing, "wording": wording.tree});
    entries.flat_map(|(key, entry)| entry.wordings().map(move |wording| one(key, entry, wording))).collect()
}

pub fn version(law: &Law, act: &Act, version: &Version) -> (Document, Tree) {
    let mut page = Document::new(
        format!("{}, as of {}", act.name, version.name),
        format!("{}; {}", act.title, version.title),
    );
    page.section(
        "Application",
        NO_HEADER,
        version.terms().into_iter().map(|(term, value)| vec![Tone::Muted.of(term), value.into()]),
    );
    let procedures = version.procedures().map(|(name, wording)| {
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
    page.blocks.extend(version.provisions.keys().flat_map(|key| items(law, version, key)));
    let provisions = tree(version, version.provisions.keys());
    (
        page,
        json!({"format": limits::FORMAT, "act": act.name, "version": version.name, "provisions": provisions, "not_computed": version.not_computed}),
    )
}

/// The key that a name means in any version of the act. A procedure's own name may be given bare.
pub fn key_named<'a>(act: &'a Act, version: &'a Version, name: &str) -> Result<&'a Key, Diagnostic> {
    let all =
        || version.provisions.keys().chain(act.versions.iter().flat_map(|other| other.provisions.keys()));
    let own: Vec<&Key> =
        version.provisions.keys().filter(|key| key.procedure().is_some() && key.name() == name).collect();
    match (version.provisions.get_key_value(name), &own[..]) {
        (Some((key, _)), _) | (None, &[key]) => Ok(key),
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

pub fn provision(
    book: &Rulebook,
    act: &Act,
    version: &Version,
    name: &str,
) -> Result<(Document, Tree), Diagnostic> {
    let (law, key) = (&book.law, key_named(act, version, name)?);
    let mut page = Document::new(key.as_str(), format!("under {}", version.name));
    page.heading("Wording");
    page.blocks.extend(items(law, version, key));
    if !version.provisions.contains_key(key) {
        page.say(Tone::Warn.of(format!("It is not in force under {}.", version.name)));
    }
    page.section("Inputs", NO_HEADER, inputs(book, version, key));

    let users = users(book, act, version, key);
    let title = |name: &str| version.provisions[name].wordings().next().map_or("", |wording| &wording.title);
    page.section(
        "Used by",
        NO_HEADER,
        users.iter().map(|name| vec![Span::provision(&version.name, name), title(name).into()]),
    );

    let history = history(act, key);
    page.heading("History");
    page.blocks.extend(history.iter().map(|entry| diff::item(law, &entry.change, &entry.fuels)));

    let used = used_by(book, act, version, key);
    let is_part = |other: &&Key| {
        *other != key && version.provisions[*other].wordings().all(|wording| wording.input().is_none())
    };
    let parts: Vec<&Key> = used.iter().filter(is_part).collect();
    if !parts.is_empty() {
        page.heading("Provisions that it uses");
        page.blocks.extend(parts.iter().flat_map(|other| items(law, version, other)));
    }
    let tree = json!({"format": limits::FORMAT, "version": version.name, "provisions": tree(version, &used), "used_by": users, "history": history});
    Ok((page, tree))
}

/// A row for each input, if the provision is a procedure that is encoded.
fn inputs(book: &Rulebook, version: &Version, key: &str) -> Vec<Vec<Span>> {
    if version.procedures().all(|(name, _)| name != key) {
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
fn users<'v>(book: &Rulebook, act: &Act, version: &'v Version, key: &Key) -> IndexSet<&'v str> {
    let others = version.procedures().map(|(name, _)| name).filter(|name| *name != key.as_str());
    let procedures: Vec<(&str, IndexSet<Key>)> = others
        .map(|name| (name, used_by(book, act, version, name)))
        .filter(|(_, used)| used.contains(key))
        .collect();
    // In another procedure, the same name may mean another provision.
    let means_it =
        |user: &Key| procedures.is_empty() || procedures.iter().any(|(_, used)| used.contains(user));
    let mentioning = version
        .provisions
        .iter()
        .filter(|(_, entry)| entry.wordings().any(|wording| mentioned(wording).contains(key.name())));
    let provisions = mentioning.map(|(user, _)| user).filter(|user| means_it(user)).map(Key::as_str);
    provisions.chain(procedures.iter().map(|(name, _)| *name)).collect()
}

/// A provision's enactment in the first version, and each change since.
fn history(act: &Act, key: &Key) -> Vec<ProvisionChange> {
    let mut history = Vec::new();
    let first = &act.versions[0];
    for wording in first.provisions.get(key).into_iter().flat_map(Entry::wordings) {
        history.extend(
            changes::Change::between(None, Some(wording), [first, first])
                .map(|change| ProvisionChange { fuels: Vec::new(), change }),
        );
    }
    for pair in act.versions.windows(2) {
        history.extend(
            changes::by_fuel(key, [&pair[0], &pair[1]])
                .into_iter()
                .map(|(fuels, change)| ProvisionChange { fuels, change }),
        );
    }
    history
}

/// Every wording whose name, title or clause holds the text, and every such clause that is not computed.
pub fn search(law: &Law, text: &str) -> (Document, Tree) {
    let wanted = text.trim().to_lowercase();
    let holds = |texts: &[&str]| texts.iter().any(|text| text.to_lowercase().contains(&wanted));
    let mut found: Vec<[&str; 4]> = Vec::new();
    for (_, version) in law.versions() {
        let own = version
            .provisions
            .values()
            .flat_map(Entry::wordings)
            .filter(|wording| wording.version == version.name);
        let matching = own.filter(|wording| {
            holds(&[&wording.key, wording.title.as_str()]) || holds(&super::clauses::cited(wording))
        });
        found.extend(matching.map(|wording| {
            [version.name.as_str(), &wording.key, wording.cite.as_str(), wording.title.as_str()]
        }));
        found.extend(
            version
                .not_computed
                .iter()
                .filter(|(clause, _)| holds(&[clause]))
                .map(|(clause, why)| [version.name.as_str(), "", clause, why]),
        );
    }
    found.dedup();
    let mut page = Document::new(format!("Search for {}", text.trim()), counted(found.len(), "result"));
    let row = |[version, name, cite, title]: &[&str; 4]| {
        vec![
            if name.is_empty() { Tone::Muted.of("not computed") } else { Span::provision(version, name) },
            (*title).into(),
            Span::citation(law, version, cite),
        ]
    };
    page.section("", NO_HEADER, found.iter().map(row));
    let found: Tree = found.iter().map(|[version, name, cite, title]| json!({"version": version, "name": Some(name).filter(|name| !name.is_empty()), "cite": cite, "title": title})).collect();
    (page, json!({"format": limits::FORMAT, "found": found}))
}
