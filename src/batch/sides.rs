//! The one set of rules that a batch computes under, or the two that it sets against each other.

use std::sync::Arc;

use super::Job;
use super::feeds::Feed;
use crate::amend::{Act, Version};
use crate::base::date::Date;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::compile::Rulebook;
use crate::compile::input::InputSpec;
use crate::compile::program::{NodeId, Program, ROOT};
use crate::evaluate::prepared::{Prepared, Source};
use crate::evaluate::request::{Request, version_of};
use crate::schema::provision::InputType;

/// One set of rules, pinned to a version or not.
pub struct Side<'a> {
    pub label: String,
    pub act: &'a Act,
    pub pinned: Option<usize>,
    /// For each version that a row can pin: the one that this side then applies.
    pub counterparts: Vec<Result<usize, Diagnostic>>,
    /// By fuel, then by version.
    pub lanes: Vec<Vec<Result<Lane, Diagnostics>>>,
    /// By fuel: the versions that cover it from the newest, each with its first day.
    starts: Vec<Vec<(Date, usize)>>,
    /// The first day on which some amendment is not encoded.
    pub incomplete_from: Option<Date>,
}

/// The way of one fuel's rows through one version.
pub struct Lane {
    pub program: Arc<Program>,
    /// By node: the feed of an input.
    pub sources: Vec<Option<usize>>,
    /// By result of the plan: its position among the program's.
    pub results: Vec<Option<usize>>,
    /// Feeds that this version or fuel makes no use of.
    pub unused: Vec<usize>,
    pub prepared: Option<Prepared>,
}

/// What each side asks of its rules.
pub fn requests<'a>(job: Job<'a>, request: &Request<'a>) -> Result<Vec<Request<'a>>, Diagnostic> {
    let of = |book: &'a Rulebook, typed: Option<&str>| -> Result<Request<'a>, Diagnostic> {
        let (act, _) = book.law.procedure(request.procedure)?;
        let pinned = typed.map(|typed| version_of(book, act, request.procedure, typed)).transpose()?;
        Ok(Request { book, act, pinned, ..*request })
    };
    let first = of(job.book, job.batch.under.first().map(String::as_str).or(job.case.file.under.as_deref()))?;
    match (&job.batch.under[..], job.against) {
        ([] | [_], None) => Ok(vec![first]),
        ([] | [_], Some(draft)) => {
            let second = of(draft, None)?;
            let pinned = first.pinned.map(|own| counterpart(own, request.act, &second)).transpose()?;
            Ok(vec![first, Request { pinned, ..second }])
        }
        ([_, second], draft) => Ok(vec![first, of(draft.unwrap_or(job.book), Some(second))?]),
        _ => Err(Diagnostic::new(Code::Usage, "a batch sets at most two versions against each other")
            .help("give `--under` once or twice")),
    }
}

/// What a version of the current act has become in a draft: the last of the new ones that follow it, or itself.
fn counterpart<'a>(
    own: &Version,
    current: &Act,
    draft: &Request<'a>,
) -> Result<&'a Arc<Version>, Diagnostic> {
    let later = draft.act.versions.iter().skip_while(|version| version.name != own.name).skip(1);
    match later.take_while(|version| current.position(&version.name).is_none()).last() {
        Some(successor) => Ok(successor),
        None => version_of(draft.book, draft.act, draft.procedure, &own.name),
    }
}

impl<'a> Side<'a> {
    /// `current` is the act whose versions a row can pin.
    pub fn new(
        label: &str,
        request: Request<'a>,
        current: &Act,
        fuels: &[Option<&'a str>],
        feeds: &[Feed],
    ) -> Self {
        let act: &Act = request.act;
        let position = |version: &Version| {
            act.position(&version.name).expect("a version that an act gave is one of its own")
        };
        let mut side = Self {
            label: label.to_owned(),
            act,
            pinned: request.pinned.map(|version| position(version)),
            counterparts: current
                .versions
                .iter()
                .map(|own| Ok(position(counterpart(own, current, &request)?)))
                .collect(),
            lanes: Vec::new(),
            starts: Vec::new(),
            incomplete_from: act.missing_amendments(Date::MAX).map(|(_, day)| day.date).min(),
        };
        for &fuel in fuels {
            let lane = |version: &Arc<Version>| {
                Ok(Lane::new(Request { fuel, ..request }.program(version)?, fuel, feeds))
            };
            side.lanes.push(act.versions.iter().map(lane).collect());
            let covering = act.versions.iter().enumerate().rev().filter(|(_, version)| version.covers(fuel));
            side.starts.push(covering.map(|(at, version)| (version.accepted.date, at)).collect());
        }
        side
    }

    /// The same as `Act::selected`, without comparing names of fuels.
    #[inline]
    pub fn selected(&self, date: Date, fuel: usize) -> Option<usize> {
        let (_, version) = self.starts[fuel].iter().find(|(start, _)| *start <= date)?;
        self.act.repealed.as_ref().is_none_or(|repeal| date < repeal.date).then_some(*version)
    }
}

impl Lane {
    fn new(program: Arc<Program>, fuel: Option<&str>, feeds: &[Feed]) -> Self {
        let is_given = |feed: &Feed| feed.setting.is_none() && feed.is_fed(fuel);
        let mut sources = vec![None; program.nodes.len()];
        for (id, spec) in program.inputs(ROOT) {
            sources[id] = feeds.iter().position(|feed| feed.name == spec.name() && is_given(feed));
        }
        let unused = (0..feeds.len())
            .filter(|feed| is_given(&feeds[*feed]) && !sources.contains(&Some(*feed)))
            .collect();
        let prepared = Prepared::new(&program, |id| {
            let Some(feed) = sources[id].map(|feed| &feeds[feed]) else { return Source::Nowhere };
            match (feed.fixed_for(fuel), feed.column) {
                (Some(text), _) => Source::Fixed(text),
                (None, Some(column)) => Source::Column(column, &feed.styles.text),
                (None, None) => Source::Nowhere,
            }
        });
        Self { program, sources, results: Vec::new(), unused, prepared }
    }

    /// The inputs that nothing feeds.
    pub fn unfed(&self) -> impl Iterator<Item = (NodeId, &InputSpec)> {
        self.program.inputs(ROOT).into_iter().filter(|(id, _)| self.sources[*id].is_none())
    }

    /// Those of them that every row needs.
    pub fn lacking(&self) -> Vec<&InputSpec> {
        let groups = &self.program.scopes[ROOT].alternatives;
        let is_needed = |(id, spec): &(NodeId, &InputSpec)| {
            let has_alternative =
                groups.iter().any(|group| group.usual.contains(id) || group.instead.contains(id));
            let always_applies = self.program.nodes[*id].when.is_none() || spec.kind == InputType::Table;
            !spec.optional && spec.default.is_none() && !has_alternative && always_applies
        };
        self.unfed().filter(is_needed).map(|(_, spec)| spec).collect()
    }
}
