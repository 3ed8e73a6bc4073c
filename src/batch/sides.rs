//! The one set of rules that a batch computes under, or the two that it sets against each other.

use std::sync::Arc;

use super::Job;
use super::feeds::Feed;
use crate::amend::{Act, Version};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::compile::Rulebook;
use crate::evaluate::prepared::{Offer, Prepared};
use crate::evaluate::request::{Request, version_of};

/// One set of rules, pinned to a version or not.
pub struct Side {
    pub label: String,
    /// Its offers are the batch's feeds, in their order.
    pub prepared: Prepared,
    pub pinned: Option<usize>,
    /// For each version that a row can pin: the one that this side then applies.
    counterparts: Vec<Result<usize, Diagnostic>>,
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

impl Side {
    /// `current` is the act whose versions a row can pin.
    pub fn new(
        label: &str,
        request: Request<'_>,
        current: &Act,
        fuels: &[Option<&str>],
        feeds: &[Feed],
    ) -> Self {
        let offer = |feed: &Feed| Offer {
            name: feed.name.clone(),
            unit: feed.styles.text.unit.clone(),
            by_fuel: fuels.iter().map(|fuel| feed.setting.is_none() && feed.is_fed(*fuel)).collect(),
        };
        let counterparts = current
            .versions
            .iter()
            .map(|own| Ok(request.act.position_of(counterpart(own, current, &request)?)));
        Self {
            label: label.to_owned(),
            prepared: Prepared::new(request, fuels, feeds.iter().map(offer).collect()),
            pinned: request.pinned.map(|version| request.act.position_of(version)),
            counterparts: counterparts.collect(),
        }
    }

    /// The version that this side pins for a row, which may pin one itself.
    #[inline]
    pub fn pin(&self, under: Option<usize>) -> Result<Option<usize>, Diagnostic> {
        under.map_or(Ok(self.pinned), |version| self.counterparts[version].clone().map(Some))
    }
}
