//! Puts an act's versions in order, and reads their dates.

use std::sync::Arc;

use indexmap::IndexMap;
use serde_json::Value;

use super::author::Author;
use super::files::{File, Folder};
use super::overlay::Overlay;
use super::wording::{Entry, Provisions, Wording};
use super::{Act, Compulsion, Day, FactTest, Law, Removal, Version, WorkedExample};
use crate::base::band::Band;
use crate::base::date::{self, Date};
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, Place};
use crate::base::names::VersionName;
use crate::base::words::{folded, quoted, suggest};
use crate::schema::act::{ActFile, Dated};
use crate::schema::provision::{InputType, Standing};
use crate::schema::version::{Applies, Compulsory, VersionFile};

/// The keys that only the file with `applies` may have.
const HEAD_KEYS: [&str; 6] = ["title", "celex", "published", "amends", "standing", "replaces_everything"];

/// A version's files, the one with `applies` first.
type Parts = Vec<File<VersionFile>>;

pub fn build(folder: Folder, law: &Law, problems: &mut Diagnostics) -> Option<Act> {
    if folder.incomplete {
        return None;
    }
    let Some(file) = folder.act else {
        let problem = Diagnostic::new(Code::File, "this file's folder has no `act.yaml`");
        let help = "keep each act's files in a folder of its own, and case files outside the folder of rules";
        problems.push(problem.help(help).at(folder.parts.first().map(|part| part.place.clone())));
        return None;
    };
    let mut act = act_alone(&file, folder.name, problems);
    for parts in in_order(group(folder.parts, problems)?, &file.place, problems) {
        let version = version(&act, &parts, problems)?;
        check_unique(&version, law, &parts[0].place, problems);
        act.versions.push(Arc::new(version));
    }
    Some(act)
}

fn act_alone(file: &File<ActFile>, folder: String, problems: &mut Diagnostics) -> Act {
    let ActFile { act, title, fuels, repealed, amendments_not_encoded, .. } = &file.spec;
    let all_names =
        |name: &str, aliases: &[_]| aliases.iter().map(AsRef::as_ref).chain([name]).map(folded).collect();
    let fuels = fuels.iter().map(|(name, aliases)| (name.clone(), all_names(name, aliases))).collect();
    let author = Author { version: VersionName::new(act), standing: Standing::Official, fuels: &fuels };
    let mut facts = Vec::new();
    for (name, tree) in file.tree["facts"].as_object().into_iter().flatten() {
        let place = file.place.child("facts").child(name);
        let Some(fact) = author.single(name, tree.clone(), &place, problems) else { continue };
        let is_simple = fact.input().is_some_and(|input| {
            !matches!(input.kind, InputType::List | InputType::Table)
                && (input.optional || input.default.is_some())
        });
        if is_simple && fact.when.is_none() {
            facts.push(Arc::new(fact));
        } else {
            let problem =
                Diagnostic::new(Code::BadValue, format!("the fact `{name}` is not a single, optional input"));
            problems.push(
                problem
                    .help("make it an `input` with `optional: true` or a `default`, and no `when`")
                    .at(place.key()),
            );
        }
    }
    let mut dated = |spec: &Dated, place: Place| day(spec, Standing::Official, &place, problems);
    let repealed = repealed.as_ref().and_then(|spec| dated(spec, file.place.child("repealed")));
    let later = amendments_not_encoded.iter().filter_map(|(name, spec)| {
        Some((name.clone(), dated(spec, file.place.child("amendments_not_encoded").child(name))?))
    });
    let amendments_not_encoded = later.collect();
    Act {
        name: act.to_string(),
        title: title.to_string(),
        folder,
        fuels,
        facts,
        repealed,
        amendments_not_encoded,
        versions: Vec::new(),
    }
}

fn calendar_day(text: &str, place: &Place, problems: &mut Diagnostics) -> Option<Date> {
    let date = date::iso(text);
    if date.is_none() {
        let problem =
            Diagnostic::new(Code::BadDate, format!("{} is not a day of the calendar", quoted(text)));
        problems.push(
            problem.help("write a day that exists, as year-month-day: 2000-06-01").at(place.child("from")),
        );
    }
    date
}

fn day(spec: &Dated, standing: Standing, place: &Place, problems: &mut Diagnostics) -> Option<Day> {
    let date = calendar_day(&spec.from, place, problems)?;
    Some(Day { date, cite: spec.cite.to_string(), standing: spec.standing.unwrap_or(standing) })
}

fn group(files: Vec<File<VersionFile>>, problems: &mut Diagnostics) -> Option<Vec<Parts>> {
    let mut versions: IndexMap<String, Parts> = IndexMap::new();
    for file in files {
        versions.entry(file.spec.version.to_string()).or_default().push(file);
    }
    let names: Vec<String> = versions.keys().cloned().collect();
    let mut complete = true;
    for (name, parts) in &mut versions {
        parts.sort_by_key(|part| part.spec.applies.is_none());
        if parts[0].spec.applies.is_none() {
            let near = crate::base::words::nearest(name, names.iter().filter(|other| *other != name));
            let help = near.map_or_else(
                || "add `applies:`, with the day from which it is accepted".to_owned(),
                |near| format!("add `applies:`; or did you mean `{near}`?"),
            );
            let problem = Diagnostic::new(Code::MissingKey, format!("no file says when {name} applies"));
            problems.push(problem.help(help).at(parts[0].place.child("version")));
            complete = false;
        }
        for part in &parts[1..] {
            for key in HEAD_KEYS.into_iter().chain(["applies"]).filter(|key| part.tree.get(key).is_some()) {
                let problem = Diagnostic::new(
                    Code::MisplacedKey,
                    format!("`{key}` of {name} belongs in {}", parts[0].place.source.name),
                );
                problems.push(
                    problem
                        .help("remove it here; or, for a new version, change `version`")
                        .at(part.place.child(key).key()),
                );
            }
        }
    }
    complete.then(|| versions.into_values().collect())
}

/// Follows `amends` from the first version to the last.
fn in_order(mut rest: Vec<Parts>, act: &Place, problems: &mut Diagnostics) -> Vec<Parts> {
    let name = |parts: &Parts| parts[0].spec.version.to_string();
    let names: Vec<String> = rest.iter().map(name).collect();
    let mut chain: Vec<Parts> = Vec::new();
    loop {
        let last = chain.last().map(name);
        let next = (0..rest.len()).filter(|&index| rest[index][0].spec.amends.as_deref() == last.as_deref());
        let accepted = |index: &usize| {
            rest[*index][0].spec.applies.as_ref().map(|applies| applies.accepted.from.to_string())
        };
        let Some(index) = next.min_by_key(accepted) else { break };
        chain.push(rest.remove(index));
    }
    if names.is_empty() {
        problems.push(
            Diagnostic::new(Code::File, "this act has no version")
                .help("add a file for its first version")
                .at(act.clone()),
        );
    }
    for parts in &rest {
        let (own, amended) = (name(parts), parts[0].spec.amends.as_deref());
        let rival = chain.iter().find(|other| other[0].spec.amends.as_deref() == amended).map(name);
        let newest = format!(
            "write `amends: {}`, which is the newest version",
            chain.last().map(name).unwrap_or_default()
        );
        let problem = match (amended, rival) {
            (Some(amended), Some(rival)) => {
                Diagnostic::new(Code::ForkedVersion, format!("{own} and {rival} both amend {amended}"))
                    .help(newest)
            }
            (None, rival) => Diagnostic::new(
                Code::ForkedVersion,
                format!("neither {own} nor {} amends anything", rival.unwrap_or_default()),
            )
            .help(newest),
            (Some(amended), None) if !names.iter().any(|known| known == amended) => {
                Diagnostic::new(Code::UnknownVersion, format!("this act has no version {}", quoted(amended)))
                    .help(suggest(amended, &names))
            }
            (Some(_), None) => Diagnostic::new(
                Code::ForkedVersion,
                format!("{own} does not descend from the act's first version"),
            )
            .help("each version but the first must amend the one before it"),
        };
        problems.push(problem.at(parts[0].place.child(if amended.is_some() { "amends" } else { "version" })));
    }
    chain
}

fn version(act: &Act, parts: &Parts, problems: &mut Diagnostics) -> Option<Version> {
    let (head, earlier) = (&parts[0], act.versions.last());
    let (spec, applies) = (&head.spec, head.spec.applies.as_ref()?);
    for (key, help) in [
        ("title", "add `title:`, with the act's full name"),
        ("standing", "add `standing: official`, or secondary or unconfirmed"),
    ] {
        if head.tree.get(key).is_none() {
            let problem = Diagnostic::new(Code::MissingKey, format!("{} has no `{key}`", spec.version));
            problems.push(problem.help(help).at(head.place.child("version")));
        }
    }
    let name = VersionName::new(&spec.version);
    let author = Author {
        version: name.clone(),
        standing: spec.standing.unwrap_or(Standing::Unconfirmed),
        fuels: &act.fuels,
    };
    let place = head.place.child("applies");
    let accepted = acceptance(act, applies, author.standing, &place, problems);
    let (fuels, fuels_cite) = match (&applies.fuels, earlier) {
        (Some(fuels), _) => {
            let place = place.child("fuels").child("covers");
            (
                author.known_fuels(fuels.covers.iter().map(AsRef::as_ref), &place, problems),
                fuels.cite.to_string(),
            )
        }
        (None, Some(earlier)) => (earlier.fuels.clone(), earlier.fuels_cite.clone()),
        (None, None) => (act.fuels.keys().cloned().collect(), accepted.cite.clone()),
    };
    let lines = applies.compulsory.iter().enumerate();
    let compulsory = lines
        .map(|(index, line)| {
            compulsion(line, act, &author, accepted.date, &place.child("compulsory").child(index), problems)
        })
        .collect();

    let replaces_everything = spec.replaces_everything.as_ref().map(|citation| citation.cite.to_string());
    let kept = earlier.filter(|_| replaces_everything.is_none());
    let mut removed = earlier.map(|earlier| earlier.removed.clone()).unwrap_or_default();
    let facts: Provisions = act.facts.iter().map(|fact| (fact.key.clone(), Entry::only(fact))).collect();
    if let (Some(earlier), Some(cite)) = (earlier, &replaces_everything) {
        let removal = Removal { version: name.clone(), cite: cite.clone(), place: None };
        let gone = earlier.provisions.keys().filter(|name| !facts.contains_key(*name));
        removed.extend(gone.map(|name| (name.clone(), removal.clone())));
    }
    let mut overlay =
        Overlay { author, provisions: kept.map_or(facts, |kept| kept.provisions.clone()), removed, problems };
    overlay.apply(parts);
    let Overlay { provisions, removed, .. } = overlay;

    let mut not_computed = kept.map(|kept| kept.not_computed.clone()).unwrap_or_default();
    not_computed.extend(
        parts
            .iter()
            .flat_map(|part| &part.spec.not_computed)
            .map(|(clause, why)| (clause.clone(), why.to_string())),
    );
    Some(Version {
        name: name.clone(),
        title: spec.title.as_deref().unwrap_or_default().to_owned(),
        celex: spec.celex.as_ref().map(ToString::to_string),
        published: spec.published.as_ref().map(ToString::to_string),
        accepted,
        fuels,
        fuels_cite,
        compulsory,
        wholesale: replaces_everything.map(|cite| (name, cite)).or_else(|| earlier?.wholesale.clone()),
        restates_units: earlier.is_some_and(|earlier| restates_units(&earlier.provisions, &provisions)),
        provisions,
        removed,
        not_computed,
        corrigenda_not_seen: parts
            .iter()
            .flat_map(|part| &part.spec.corrigenda_not_seen)
            .map(ToString::to_string)
            .collect(),
        examples: examples(parts, problems),
    })
}

fn restates_units(earlier: &Provisions, later: &Provisions) -> bool {
    fn units(wording: &Wording) -> Vec<Option<&str>> {
        let cells =
            wording.table().into_iter().flat_map(|table| table.columns.values()).map(|unit| Some(&**unit));
        [wording.unit.as_deref()]
            .into_iter()
            .chain(cells)
            .chain(wording.parameters.values().map(|unit| Some(&**unit)))
            .chain(wording.columns().iter().flat_map(|column| units(column)))
            .collect()
    }
    later.iter().any(|(key, entry)| {
        let Some(before) = earlier.get(key) else {
            return key.procedure().is_some() && earlier.contains_key(key.name());
        };
        let fuels =
            entry.by_fuel.keys().chain(before.by_fuel.keys()).map(|fuel| Some(fuel.as_str())).chain([None]);
        let mut pairs = fuels.filter_map(|fuel| {
            Some((before.wording(fuel).or(before.wordings().next())?, entry.wording(fuel)?))
        });
        // One that declares no unit has that of whatever it passes on.
        pairs.any(|(old, new)| !Arc::ptr_eq(old, new) && (units(old) != units(new) || new.unit.is_none()))
    })
}

fn out_of_order(message: String, place: &Place) -> Diagnostic {
    Diagnostic::new(Code::DateOrder, message).help("correct one of the two days").at(place.child("from"))
}

fn acceptance(
    act: &Act,
    applies: &Applies,
    standing: Standing,
    place: &Place,
    problems: &mut Diagnostics,
) -> Day {
    let place = place.child("accepted");
    let earlier = act.versions.last();
    // A day that does not exist is reported; the stand-in only lets the checks go on.
    let stand_in = || Day {
        date: earlier.map_or(Date::MIN, |earlier| earlier.accepted.date),
        cite: String::new(),
        standing,
    };
    let accepted = day(&applies.accepted, standing, &place, problems).unwrap_or_else(stand_in);
    if let Some(earlier) = earlier.filter(|earlier| accepted.date < earlier.accepted.date) {
        let message = format!(
            "{} is before {}, from when the amended version {} is accepted",
            accepted.date, earlier.accepted.date, earlier.name
        );
        problems.push(out_of_order(message, &place));
    }
    if let Some(repeal) = act.repealed.as_ref().filter(|repeal| accepted.date >= repeal.date) {
        let message = format!(
            "this version would never apply: `act.yaml` has {} repealed from {}",
            act.name, repeal.date
        );
        problems.push(out_of_order(message, &place));
    }
    accepted
}

fn compulsion(
    line: &Compulsory,
    act: &Act,
    author: &Author<'_>,
    accepted: Date,
    place: &Place,
    problems: &mut Diagnostics,
) -> Compulsion {
    let from = if &*line.from == "never" { None } else { calendar_day(&line.from, place, problems) };
    if let Some(from) = from.filter(|from| *from < accepted) {
        problems.push(out_of_order(
            format!("it is compulsory from {from}, before it is accepted on {accepted}"),
            place,
        ));
    }
    let mut when = Vec::new();
    for (fact, wanted) in &line.when {
        match fact_test(&act.facts, fact, wanted) {
            Ok(test) => when.push((fact.clone(), test)),
            Err(problem) => problems.push(problem.at(place.child("when").child(fact))),
        }
    }
    let fuels = author.known_fuels(line.fuels.iter().map(AsRef::as_ref), &place.child("fuels"), problems);
    Compulsion {
        purpose: line.purpose,
        fuels,
        when,
        written: line.when.clone(),
        from,
        cite: line.cite.to_string(),
    }
}

fn fact_test(facts: &[Arc<Wording>], name: &str, wanted: &str) -> Result<FactTest, Diagnostic> {
    let Some(input) = facts.iter().find(|fact| fact.key.as_str() == name).and_then(|fact| fact.input())
    else {
        let problem = Diagnostic::new(Code::UnknownName, format!("`act.yaml` has no fact `{name}`"));
        return Err(problem.help(suggest(name, facts.iter().map(|fact| &fact.key))));
    };
    let problem = Diagnostic::new(Code::BadValue, format!("`{name}` cannot be {}", quoted(wanted)));
    let words: Vec<&str> = match input.kind {
        InputType::Boolean => vec!["true", "false"],
        InputType::Choice => input.choices.iter().map(AsRef::as_ref).collect(),
        InputType::Text => return Ok(FactTest::Is(wanted.to_owned())),
        InputType::Date => return Err(problem.help("a date can be asked about in a formula, but not here")),
        InputType::Number | InputType::WholeNumber | InputType::List | InputType::Table => {
            return Band::parse(wanted)
                .map(FactTest::Within)
                .ok_or_else(|| problem.help("write a band, such as `mass > 2500`"));
        }
    };
    if words.contains(&wanted) {
        Ok(FactTest::Is(wanted.to_owned()))
    } else {
        Err(problem.help(suggest(wanted, words)))
    }
}

fn examples(parts: &Parts, problems: &mut Diagnostics) -> Vec<WorkedExample> {
    let mut examples: Vec<WorkedExample> = Vec::new();
    for (part, (name, spec)) in
        parts.iter().flat_map(|part| part.spec.examples.iter().map(move |example| (part, example)))
    {
        let place = part.place.child("examples").child(name);
        if examples.iter().any(|earlier| earlier.name == *name) {
            let problem =
                Diagnostic::new(Code::DuplicateKey, format!("this version has two examples `{name}`"));
            problems.push(problem.help("rename one").at(place.key()));
        }
        if ["expect", "absent", "notices", "refused"]
            .iter()
            .all(|key| part.tree["examples"][name].get(key).is_none_or(is_empty))
        {
            let problem = Diagnostic::new(Code::MissingKey, format!("the example `{name}` expects nothing"));
            problems.push(
                problem
                    .help("add `expect:` with its results, or `refused:` with words of the refusal")
                    .at(place.key()),
            );
        }
        examples.push(WorkedExample { name: name.clone(), spec: spec.clone(), place });
    }
    examples
}

fn is_empty(tree: &Value) -> bool {
    tree.as_object().is_some_and(serde_json::Map::is_empty) || tree.as_array().is_some_and(Vec::is_empty)
}

/// A version's name, and a procedure's, must each lead to one act.
fn check_unique(version: &Version, law: &Law, place: &Place, problems: &mut Diagnostics) {
    if let Some((act, _)) = law.versions().find(|(_, other)| other.name == version.name) {
        let problem = Diagnostic::new(
            Code::DuplicateKey,
            format!("{} has a version {} already", act.name, version.name),
        );
        problems.push(
            problem
                .help("move this file into that act's folder, or rename the version")
                .at(place.child("version")),
        );
    }
    for (name, wording) in version.procedures().filter(|(_, wording)| wording.version == version.name) {
        if let Some(act) = law.acts.iter().find(|act| act.procedures().contains(&name)) {
            let problem =
                Diagnostic::new(Code::DuplicateKey, format!("{} has a procedure `{name}` already", act.name));
            problems.push(problem.help("choose another name").at(wording.place.key()));
        }
    }
}
