//! Sorts the files of an act into its line of versions, their corrigenda, and the proposals.

use indexmap::IndexMap;

use super::dated::calendar_day;
use super::files::File;
use crate::base::date::Date;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, Place};
use crate::base::words::{nearest, quoted, suggest};
use crate::schema::version::VersionFile;

/// The keys that only a version's first file may have.
const HEAD_KEYS: [&str; 13] = [
    "summary",
    "title",
    "celex",
    "published",
    "published_on",
    "consolidated_on",
    "amends",
    "corrects",
    "proposal",
    "keeps",
    "standing",
    "replaces_everything",
    "applies",
];

/// The files of a version or of a corrigendum. The one with `applies` or `corrects` is the first.
pub struct Instrument<'f> {
    pub parts: Vec<&'f File<VersionFile>>,
    pub published_on: Option<Date>,
    pub consolidated_on: Option<Date>,
}

pub struct Descent<'f> {
    /// From the first version to the last.
    pub enacted: Vec<Instrument<'f>>,
    /// Each comes after any that it amends.
    pub proposals: Vec<Instrument<'f>>,
    /// In the order of their publication.
    pub corrigenda: Vec<Instrument<'f>>,
}

impl<'f> Instrument<'f> {
    pub fn head(&self) -> &'f File<VersionFile> {
        self.parts[0]
    }

    pub fn name(&self) -> &'f str {
        &self.head().spec.version
    }

    pub fn amends(&self) -> Option<&'f str> {
        self.head().spec.amends.as_deref()
    }

    pub fn corrects(&self) -> Option<&'f str> {
        self.head().spec.corrects.as_deref()
    }

    /// Its first day as it is written, which sorts as the day does.
    pub fn first_day(&self) -> Option<&'f str> {
        self.head().spec.applies.as_ref()?.accepted.iter().map(|line| &*line.from).min()
    }
}

impl<'f> Descent<'f> {
    /// `act` is the place of `act.yaml`.
    pub fn new(files: &'f [File<VersionFile>], act: &Place, problems: &mut Diagnostics) -> Option<Self> {
        let all = group(files, problems)?;
        let (mut corrigenda, versions): (Vec<_>, Vec<_>) =
            all.into_iter().partition(|one| one.corrects().is_some());
        let names: Vec<&str> = versions.iter().map(Instrument::name).collect();
        if names.is_empty() {
            let problem = Diagnostic::new(Code::File, "this act has no version");
            problems.push(problem.help("add a file for its first version").at(act.clone()));
        }
        let corrigendum_names: Vec<&str> = corrigenda.iter().map(Instrument::name).collect();
        corrigenda.retain(|one| check_corrigendum(one, &names).map_err(|fault| problems.push(fault)).is_ok());
        corrigenda.sort_by_key(|one| one.published_on);

        let (mut proposed, mut rest): (Vec<_>, Vec<_>) =
            versions.into_iter().partition(|one| one.head().spec.proposal);
        let mut enacted: Vec<Instrument<'_>> = Vec::new();
        loop {
            let last = enacted.last().map(Instrument::name);
            let next = (0..rest.len()).filter(|index| rest[*index].amends() == last);
            let Some(index) = next.min_by_key(|index| rest[*index].first_day()) else { break };
            enacted.push(rest.remove(index));
        }
        let mut proposals: Vec<Instrument<'_>> = Vec::new();
        while let Some(index) = proposed.iter().position(|one| match one.amends() {
            Some(amended) => enacted.iter().chain(&proposals).any(|other| other.name() == amended),
            None => enacted.is_empty(),
        }) {
            proposals.push(proposed.remove(index));
        }
        let descent = Self { enacted, proposals, corrigenda };
        problems.extend(
            rest.iter().chain(&proposed).map(|stray| descent.fault_of(stray, &names, &corrigendum_names)),
        );
        Some(descent)
    }

    /// Why a version has no place in the line.
    fn fault_of(&self, stray: &Instrument<'_>, versions: &[&str], corrigenda: &[&str]) -> Diagnostic {
        let (own, amended) = (stray.name(), stray.amends());
        let rival = self.enacted.iter().find(|other| other.amends() == amended).map(Instrument::name);
        let forked = |message: String, help: &str| Diagnostic::new(Code::ForkedVersion, message).help(help);
        let newest = self.enacted.last().map_or("", Instrument::name);
        let newest = format!("write `amends: {newest}`, which is the newest version");
        let problem = match (amended, rival) {
            (Some(amended), Some(rival)) => forked(
                format!("{own} and {rival} both amend {amended}"),
                &format!("{newest}; or, for an option that is not law, `proposal: true`"),
            ),
            (None, Some(rival)) => forked(format!("neither {own} nor {rival} amends anything"), &newest),
            (Some(amended), None) if self.proposals.iter().any(|proposal| proposal.name() == amended) => {
                forked(
                    format!("{own} is law, but amends the proposal {amended}"),
                    "adopt that one, or make this one a proposal too",
                )
            }
            (Some(amended), None) if corrigenda.contains(&amended) => {
                forked(format!("{amended} is a corrigendum, and no version"), &newest)
            }
            (Some(amended), None) if !versions.contains(&amended) => no_version(amended, versions),
            _ => forked(
                format!("{own} does not descend from the act's first version"),
                "each version but the first must amend the one before it",
            ),
        };
        problem.at(stray.head().place.child(if amended.is_some() { "amends" } else { "version" }))
    }

    /// Moves a proposal into the line, with any that it amends: after the version that it amends,
    /// and after those that begin no later than itself.
    pub fn adopt(&mut self, name: &str) {
        let Some(index) = self.proposals.iter().position(|proposal| proposal.name() == name) else { return };
        let proposal = self.proposals.remove(index);
        if let Some(amended) = proposal.amends() {
            self.adopt(amended);
        }
        let is_earlier = |other: &Instrument<'_>| other.first_day() <= proposal.first_day();
        let at = self.enacted.iter().rposition(is_earlier).map_or(0, |before| before + 1);
        self.enacted.insert(at, proposal);
    }
}

fn no_version(name: &str, versions: &[&str]) -> Diagnostic {
    Diagnostic::new(Code::UnknownVersion, format!("this act has no version {}", quoted(name)))
        .help(suggest(name, versions))
}

fn check_corrigendum(corrigendum: &Instrument<'_>, versions: &[&str]) -> Result<(), Diagnostic> {
    let head = corrigendum.head();
    let of_versions = ["amends", "applies", "proposal", "keeps", "replaces_everything", "fuels", "facts"];
    if let Some(key) = of_versions.into_iter().find(|key| head.tree.get(key).is_some()) {
        let problem = Diagnostic::new(Code::MisplacedKey, format!("a corrigendum has no `{key}`"));
        let help = "it changes provisions of the version that it `corrects`, from that version's first day";
        return Err(problem.help(help).at(head.place.child(key).key()));
    }
    match corrigendum.corrects() {
        Some(name) if !versions.contains(&name) => {
            Err(no_version(name, versions).at(head.place.child("corrects")))
        }
        _ => Ok(()),
    }
}

fn group<'f>(files: &'f [File<VersionFile>], problems: &mut Diagnostics) -> Option<Vec<Instrument<'f>>> {
    let mut by_name: IndexMap<&str, Vec<&File<VersionFile>>> = IndexMap::new();
    for file in files {
        by_name.entry(&file.spec.version).or_default().push(file);
    }
    let is_head = |part: &File<VersionFile>| part.spec.applies.is_some() || part.spec.corrects.is_some();
    let names: Vec<&str> = by_name.keys().copied().collect();
    let (mut all, mut is_complete) = (Vec::new(), true);
    for (name, mut parts) in by_name {
        parts.sort_by_key(|part| !is_head(part));
        let head = parts[0];
        if !is_head(head) {
            let help = nearest(name, names.iter().filter(|other| **other != name)).map_or_else(
                || "add `applies:`, with the day from which it is accepted".to_owned(),
                |near| format!("add `applies:`; or did you mean `{near}`?"),
            );
            let problem = Diagnostic::new(Code::MissingKey, format!("no file says when {name} applies"));
            problems.push(problem.help(help).at(head.place.child("version")));
            is_complete = false;
        }
        for part in &parts[1..] {
            for key in HEAD_KEYS.into_iter().filter(|key| part.tree.get(key).is_some()) {
                let message = format!("`{key}` of {name} belongs in {}", head.place.source.name);
                let problem = Diagnostic::new(Code::MisplacedKey, message);
                problems.push(
                    problem
                        .help("remove it here; or, for a new version, change `version`")
                        .at(part.place.child(key).key()),
                );
            }
        }
        let mut day = |key: &str, text: Option<&str>| {
            calendar_day(text?, head.place.child(key)).map_err(|fault| problems.push(fault)).ok()
        };
        let published_on = day("published_on", head.spec.published_on.as_deref());
        let consolidated_on = day("consolidated_on", head.spec.consolidated_on.as_deref());
        all.push(Instrument { parts, published_on, consolidated_on });
    }
    is_complete.then_some(all)
}
