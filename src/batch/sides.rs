//! The one set of rules that a batch computes under, or the two that it sets against each other.

use super::feeds::Feed;
use super::{Batch, Job};
use crate::amend::Line;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::compile::Rulebook;
use crate::evaluate::digest;
use crate::evaluate::prepared::{Offer, Prepared};
use crate::evaluate::request::{Request, version_of};

/// One set of rules, pinned to a version or not.
pub struct Side {
    pub label: String,
    /// Its offers are the batch's feeds, in their order.
    pub prepared: Prepared,
    pub pinned: Option<usize>,
    pub digest: String,
    /// For each version that a row can pin: the one that this side then applies.
    counterparts: Vec<Result<usize, Diagnostic>>,
}

impl Batch {
    /// The version that is named for a side, unless that is left to each row's date.
    pub(super) fn pin(&self, side: usize) -> Option<&str> {
        self.under.get(side).map(String::as_str).filter(|typed| !typed.is_empty() || self.under.len() < 2)
    }
}

/// What each side asks of its rules.
pub fn requests<'a>(job: Job<'a>, request: &Request<'a>) -> Result<Vec<Request<'a>>, Diagnostic> {
    let of = |book: &'a Rulebook, typed: Option<&str>| -> Result<Request<'a>, Diagnostic> {
        let book = book.as_known_on(request.known_on);
        let (line, _) = book.law.procedure(request.procedure)?;
        let pinned = typed.map(|typed| version_of(book, line, request.procedure, typed)).transpose()?;
        Ok(Request { book, line, pinned, ..*request })
    };
    job.book.law.check_apart(&job.batch.under)?;
    let first = of(job.book, job.batch.pin(0).or(job.case.file.under.as_deref()))?;
    match (&job.batch.under[..], job.against) {
        ([] | [_], None) => Ok(vec![first]),
        ([] | [_], Some(draft)) => {
            let second = of(draft, None)?;
            let pinned = first.pinned.map(|own| second.counterpart(own, request.line)).transpose()?;
            Ok(vec![first, Request { pinned, ..second }])
        }
        ([_, _], draft) => Ok(vec![first, of(draft.unwrap_or(job.book), job.batch.pin(1))?]),
        _ => Err(Diagnostic::new(Code::Usage, "a batch sets at most two versions against each other")
            .help("give `--under` once or twice")),
    }
}

impl Side {
    /// `current` is the line whose versions a row can pin.
    pub fn new(
        label: &str,
        request: Request<'_>,
        current: &Line,
        fuels: &[Option<&str>],
        feeds: &[Feed],
    ) -> Result<Self, Diagnostic> {
        let offer = |feed: &Feed| Offer {
            name: feed.name.clone(),
            unit: feed.styles.text.unit.clone(),
            by_fuel: fuels.iter().map(|fuel| feed.is_offered(*fuel, feeds)).collect(),
        };
        let counterparts = current
            .versions
            .iter()
            .map(|own| Ok(request.line.position_of(request.counterpart(own, current)?)));
        let prepared = Prepared::new(request, fuels, feeds.iter().map(offer).collect())?;
        Ok(Self {
            label: label.to_owned(),
            digest: digest::of_all(&request, prepared.routes().map(|route| &*route.program)),
            prepared,
            pinned: request.pinned.map(|version| request.line.position_of(version)),
            counterparts: counterparts.collect(),
        })
    }

    /// The version that this side pins for a row, which may pin one itself.
    #[inline]
    pub fn pin(&self, under: Option<usize>) -> Result<Option<usize>, Diagnostic> {
        under.map_or(Ok(self.pinned), |version| self.counterparts[version].clone().map(Some))
    }
}
