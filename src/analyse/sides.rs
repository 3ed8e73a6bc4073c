//! Settles which ways of computing a case a comparison sets side by side.

use crate::base::diagnostic::Diagnostics;
use crate::compile::Rulebook;
use crate::evaluate::case::Case;
use crate::evaluate::circumstances::Reading;
use crate::evaluate::request::{Request, version_of};
use crate::evaluate::run::run;

/// What to set side by side. With nothing chosen, every version of the case's procedure.
#[derive(Clone, Copy, Default)]
pub struct Plan<'a> {
    pub versions: &'a [String],
    /// The days on which to set the case, in place of its own.
    pub days: &'a [String],
    pub readings: bool,
    pub against: Option<&'a Rulebook>,
}

/// One way of computing the case.
pub struct Side<'a> {
    pub label: String,
    pub book: &'a Rulebook,
    pub case: Case,
}

impl<'a> Plan<'a> {
    pub fn sides(self, book: &'a Rulebook, case: &Case) -> Result<Vec<Side<'a>>, Diagnostics> {
        let mut sides = Vec::new();
        for typed in self.days {
            let case = case.clone().with("date", Some(typed));
            let day = Request::partial(book, &case)?.circumstances.date.expect("the case was given a date");
            let own = match (self.versions, self.against) {
                ([], None) => vec![Side { label: day.to_string(), book, case }],
                ([], Some(draft)) => {
                    let theirs = Side { label: format!("{day} (draft)"), ..as_run(book, draft, &case)? };
                    vec![Side { label: day.to_string(), book, case }, theirs]
                }
                _ => self
                    .of_versions(book, &case)?
                    .into_iter()
                    .map(|side| Side { label: format!("{} on {day}", side.label), ..side })
                    .collect(),
            };
            sides.extend(own);
        }
        if self.days.is_empty() {
            sides = self.of_versions(book, case)?;
        }
        if self.readings {
            let both = |side: Side<'a>| {
                Reading::ALL.map(|reading| Side {
                    label: format!("{}, {}", side.label, reading.name()),
                    book: side.book,
                    case: side.case.clone().with("reading", Some(reading.name())),
                })
            };
            sides = sides.into_iter().flat_map(both).collect();
        }
        Ok(sides)
    }

    /// The sides of one day.
    fn of_versions(self, book: &'a Rulebook, case: &Case) -> Result<Vec<Side<'a>>, Diagnostics> {
        let request = Request::partial(book, case)?;
        let mut sides = Vec::new();
        for typed in self.versions {
            let found = version_of(request.book, request.line, request.procedure, typed)
                .map(|version| (book, version));
            let (book, version) = found.or_else(|fault| {
                self.against.and_then(|draft| Some((draft, draft.law.version(typed).ok()?))).ok_or(fault)
            })?;
            sides.push(pinned(book, case, &version.name));
        }
        if sides.is_empty() && (self.readings || self.against.is_some()) {
            let footing = request.footing(case).map_err(|fault| case.locate(fault));
            // A draft may be the first to cover the case.
            let label = match (footing, self.against) {
                (Ok(footing), _) => footing.version().name.to_string(),
                (Err(_), Some(draft)) if run(draft, case).is_ok() => "current".to_owned(),
                (Err(fault), _) => return Err(fault.into()),
            };
            sides.push(Side { label, book, case: case.clone() });
        } else if sides.is_empty() {
            let proposal = request.pinned.filter(|pinned| !pinned.is_selectable());
            sides.extend(
                request
                    .line
                    .selectable()
                    .iter()
                    .chain(proposal)
                    .map(|version| pinned(book, case, &version.name)),
            );
        }
        if let Some(draft) = self.against {
            let more = self.of_draft(&request, (book, draft), case, &sides)?;
            sides.extend(more);
        }
        Ok(sides)
    }

    /// What a draft makes of each of these sides, and then its later new versions, whether or not the date selects them.
    fn of_draft(
        self,
        request: &Request<'_>,
        (book, draft): (&'a Rulebook, &'a Rulebook),
        case: &Case,
        sides: &[Side<'a>],
    ) -> Result<Vec<Side<'a>>, Diagnostics> {
        let (line, _) = draft.as_known_on(request.known_on).law.procedure(request.procedure)?;
        let is_new = |name: &str| line.is_law(name) && !request.line.is_law(name);
        let mut twins = Vec::new();
        for side in sides.iter().filter(|side| !is_new(&side.label)) {
            let mut twin = if self.versions.is_empty() {
                as_run(book, draft, case)?
            } else {
                pinned(draft, case, &side.label)
            };
            let version = twin.label.clone();
            if !is_new(&version) {
                twin.label =
                    if version.is_empty() { "the draft".to_owned() } else { format!("{version} (draft)") };
            }
            twins.push((side, twin, version));
        }
        let shown: Vec<&str> = sides
            .iter()
            .map(|side| &*side.label)
            .chain(twins.iter().map(|(.., version)| &**version))
            .collect();
        let last = shown
            .iter()
            .filter(|name| line.is_law(name) && !is_new(name))
            .filter_map(|name| line.position(name))
            .max();
        let names = line.selectable().iter().map(|version| version.name.as_str());
        let new: Vec<&str> = names
            .filter(|name| is_new(name) && !shown.contains(name) && line.position(name) > last)
            .collect();
        let has_new = !new.is_empty() || shown.iter().any(|name| is_new(name));
        // Beside a new version, one that the draft leaves as it is would only repeat its column.
        let kept = twins.into_iter().filter(|(side, twin, _)| !has_new || !has_same_rules(side, twin));
        let mut more: Vec<(Option<usize>, Side<'a>)> =
            kept.map(|(_, twin, version)| (line.position(&version), twin)).collect();
        more.extend(new.into_iter().map(|name| (line.position(name), pinned(draft, case, name))));
        more.sort_by_key(|(position, _)| *position);
        Ok(more.into_iter().map(|(_, side)| side).collect())
    }
}

fn pinned<'a>(book: &'a Rulebook, case: &Case, version: &str) -> Side<'a> {
    Side { label: version.to_owned(), book, case: case.clone().with("under", Some(version)) }
}

/// A case as `run` computes it under a draft, called by its version there, if it has one. One that is pinned moves on to what amends its version.
fn as_run<'a>(book: &Rulebook, draft: &'a Rulebook, case: &Case) -> Result<Side<'a>, Diagnostics> {
    let (current, theirs) =
        (Request::partial(book, case)?, Request::partial(draft, &case.clone().with("under", None))?);
    if let Some(own) = current.pinned {
        return Ok(pinned(draft, case, &theirs.counterpart(own, current.line)?.name));
    }
    let label = theirs.footing(case).map_or("", |footing| &footing.version().name);
    Ok(Side { label: label.to_owned(), book: draft, case: case.clone() })
}

fn has_same_rules(one: &Side<'_>, other: &Side<'_>) -> bool {
    let rules = |side: &Side<'_>| {
        let trace = run(side.book, &side.case).ok()?.trace;
        let provisions =
            trace.rules.provisions.into_iter().filter(|(name, _)| !name.starts_with("dates of "));
        Some((trace.version, provisions.collect::<Vec<_>>()))
    };
    rules(one) == rules(other)
}
