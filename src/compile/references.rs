//! Which names a provision mentions, and which it depends on through others. Cycles are found here.

use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use super::Basis;
use crate::amend::content::Content;
use crate::amend::term::Term;
use crate::amend::wording::Wording;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, Place};
use crate::base::limits;
use crate::read::formula::Mention;

/// The names that a sequential test gives to its rounds, and a table to its rows.
pub const ROUND_NAMES: [&str; 2] = ["n", "sample"];
pub const ROW_NUMBER: &str = "row_number";

/// Something that a value depends on.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Use {
    Name(String),
    /// An input, as a column of a table that reuses it.
    Column(String),
}

impl Use {
    pub fn name(&self) -> &str {
        let (Self::Name(name) | Self::Column(name)) = self;
        name
    }
}

pub type Uses = Rc<BTreeSet<Use>>;

/// Works out, once for each provision, what its value can depend on.
#[derive(Default)]
pub struct Dependencies {
    /// By procedure and name.
    known: HashMap<String, HashMap<String, Option<Uses>>>,
    trail: Vec<Visit>,
}

#[derive(Clone)]
struct Visit {
    procedure: String,
    name: String,
    place: Place,
}

impl Basis<'_> {
    /// Whether a procedure's results or checks depend on a name. A cycle is told elsewhere.
    pub fn uses(&self, procedure: &Wording, name: &str) -> bool {
        let uses = Dependencies::default().used_by(self, procedure, &mut Vec::new());
        uses.is_none_or(|uses| uses.iter().any(|used| used.name() == name))
    }
}

/// The names that have a meaning of their own in one of a provision's terms.
fn bound_in<'w>(wording: &'w Wording, term: &Term) -> Vec<&'w str> {
    match &wording.content {
        Content::Formula(calculation) if std::ptr::eq(term, &calculation.formula) => {
            calculation.with.keys().map(String::as_str).collect()
        }
        Content::Sequence(test)
            if [&test.until].into_iter().chain(test.show.values()).any(|own| std::ptr::eq(own, term)) =>
        {
            ROUND_NAMES.to_vec()
        }
        _ => Vec::new(),
    }
}

impl Dependencies {
    /// The name itself and all that it depends on. None if there is a cycle, which is then reported.
    pub fn of(&mut self, basis: &Basis<'_>, name: &str, problems: &mut Diagnostics) -> Option<Uses> {
        if let Some(known) = self.known.get(basis.procedure).and_then(|known| known.get(name)) {
            return known.clone();
        }
        if let Some((owner, member)) = name.split_once('.') {
            return self.of_member(basis, owner, member, problems).map(Rc::new);
        }
        let mut uses = BTreeSet::from([Use::Name(name.to_owned())]);
        if let Some(wording) = basis.wording(name) {
            if let Some(problem) = self.loop_or_depth(basis.procedure, name) {
                problems.push(problem);
                return None;
            }
            self.trail.push(Visit {
                procedure: basis.procedure.to_owned(),
                name: name.to_owned(),
                place: wording.place.key(),
            });
            let used = self.used_by(basis, wording, problems);
            self.trail.pop();
            let Some(used) = used else {
                return self.remember(basis, name, None);
            };
            // An input is given once, wherever it is used, whatever its condition looks at.
            if wording.input().is_none() {
                uses.extend(used);
            }
        }
        self.remember(basis, name, Some(Rc::new(uses)))
    }

    fn remember(&mut self, basis: &Basis<'_>, name: &str, uses: Option<Uses>) -> Option<Uses> {
        self.known.entry(basis.procedure.to_owned()).or_default().insert(name.to_owned(), uses.clone());
        uses
    }

    fn of_member(
        &mut self,
        basis: &Basis<'_>,
        owner: &str,
        member: &str,
        problems: &mut Diagnostics,
    ) -> Option<BTreeSet<Use>> {
        let mut uses = (*self.of(basis, owner, problems)?).clone();
        // The names that the owner gives a meaning of their own, and the inputs that it reuses.
        let (own, reused): (Vec<&str>, &[Term]) = match basis.wording(owner).map(|owner| &owner.content) {
            Some(Content::Input { columns, reuses, .. }) => {
                (columns.iter().map(|column| column.name()).chain([ROW_NUMBER]).collect(), reuses)
            }
            Some(Content::Sequence(_)) => (ROUND_NAMES.to_vec(), &[]),
            _ => return Some(uses),
        };
        let is_reused = |name: &str| reused.iter().any(|term| term.text == name);
        let inner = if own.contains(&member) || is_reused(member) {
            Rc::new([Use::Name(member.to_owned())].into())
        } else {
            self.of(basis, member, problems)?
        };
        for used in inner.iter() {
            match used {
                Use::Name(name) if own.contains(&name.as_str()) => {}
                Use::Name(name) if is_reused(name) => _ = uses.insert(Use::Column(name.clone())),
                other => _ = uses.insert(other.clone()),
            }
        }
        Some(uses)
    }

    fn used_by(
        &mut self,
        basis: &Basis<'_>,
        wording: &Wording,
        problems: &mut Diagnostics,
    ) -> Option<BTreeSet<Use>> {
        let mut uses = BTreeSet::new();
        for term in wording.terms() {
            let bound = bound_in(wording, term);
            let used = self.of_term(basis, wording, term, &bound, problems)?;
            uses.extend(used.into_iter().filter(|used| !bound.contains(&used.name())));
        }
        if let Content::Application(spec) = &wording.content
            && let Some((applied, procedure)) = basis.applying(&spec.procedure)
        {
            let used = self.used_by(&applied, procedure, problems)?;
            uses.extend(used.into_iter().filter(|used| !spec.with.contains_key(used.name())));
        }
        Some(uses)
    }

    /// What one of a provision's terms depends on. What the `bound` names would depend on does not count.
    pub fn of_term(
        &mut self,
        basis: &Basis<'_>,
        wording: &Wording,
        term: &Term,
        bound: &[&str],
        problems: &mut Diagnostics,
    ) -> Option<BTreeSet<Use>> {
        let mut uses = BTreeSet::new();
        for mention in term.mentions() {
            match mention {
                Mention::Name(name) if wording.parameters.contains_key(name) => {}
                Mention::Name(name) if bound.contains(&name.as_str()) => {
                    _ = uses.insert(Use::Name(name.clone()))
                }
                Mention::Call(name) if !basis.is_callable(name) => {}
                Mention::Name(name) | Mention::Call(name) => {
                    uses.extend(self.of(basis, name, problems)?.iter().cloned())
                }
                Mention::Number => {}
            }
        }
        Some(uses)
    }

    fn loop_or_depth(&self, procedure: &str, name: &str) -> Option<Diagnostic> {
        if let Some(start) =
            self.trail.iter().position(|visit| visit.name == name && visit.procedure == procedure)
        {
            // Told from the same provision wherever the circle was entered, so that it is told once.
            let mut circle = self.trail[start..].to_vec();
            let first = (0..circle.len()).min_by_key(|index| &circle[*index].name)?;
            circle.rotate_left(first);
            let path: Vec<&str> =
                circle.iter().chain(circle.first()).map(|visit| visit.name.as_str()).collect();
            let problem = Diagnostic::new(
                Code::Cycle,
                format!("`{}` depends on itself: {}", path[0], path.join(" → ")),
            );
            return Some(
                problem
                    .help("change one of these so that it does not use the next")
                    .at(circle[0].place.clone()),
            );
        }
        let Visit { place, .. } = self.trail.get(limits::PROVISION_CHAIN - 1)?;
        let message = format!("more than {} provisions each use the next", limits::PROVISION_CHAIN);
        Some(Diagnostic::new(Code::Limit, message).help("shorten the chain").at(place.clone()))
    }
}
