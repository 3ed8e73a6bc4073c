//! The one place where notices are raised. Their words are only made while recording.

use indexmap::IndexSet;

use super::machine::{FrameId, Machine};
use super::trace;
use crate::amend::Version;
use crate::base::date::Date;
use crate::base::diagnostic::Code;
use crate::base::value::Value;
use crate::base::words::{counted, quoted, series};
use crate::compile::input::InputSpec;
use crate::compile::program::NodeId;
use crate::schema::provision::Standing;
use crate::select::{Facts, Footing, Question};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoticeCode<'p> {
    Proposal,
    VersionNotApplicable,
    BeyondReview,
    AmendmentNotEncoded,
    ConsolidatedText,
    /// An input that the program does not have.
    ForeignInput,
    /// One that it has, but does not need in this case.
    UnusedInput,
    ImplausibleInput,
    TableReading,
    /// One that a rule raises.
    OfRule(&'p str),
    Unsettled,
    UnitMismatch,
    NoEffect,
    DiffersFromBuiltIn,
    UnconfirmedSource,
    Erratum,
}

impl<'p> NoticeCode<'p> {
    /// Those that a trace of the first release lacks, though its case may now raise them.
    pub const SINCE_FIRST_RELEASE: [Self; 3] = [Self::Unsettled, Self::UnitMismatch, Self::NoEffect];

    /// Those that may come or go when nothing changes but the dates of versions, and the facts that they turn on.
    pub const OF_THE_CALENDAR: [Self; 6] = [
        Self::VersionNotApplicable,
        Self::BeyondReview,
        Self::AmendmentNotEncoded,
        Self::UnusedInput,
        Self::ImplausibleInput,
        Self::DiffersFromBuiltIn,
    ];

    pub fn name(self) -> &'p str {
        match self {
            Self::Proposal => "proposal",
            Self::BeyondReview => "beyond_review",
            Self::VersionNotApplicable => "version_not_applicable",
            Self::AmendmentNotEncoded => "amendment_not_encoded",
            Self::ConsolidatedText => "consolidated_text",
            Self::ForeignInput | Self::UnusedInput => "unused_input",
            Self::ImplausibleInput => "implausible_input",
            Self::TableReading => "table_reading",
            Self::OfRule(code) => code,
            Self::Unsettled => "unsettled",
            Self::UnitMismatch => "unit_mismatch",
            Self::NoEffect => "no_effect",
            Self::DiffersFromBuiltIn => "differs_from_built_in",
            Self::UnconfirmedSource => "unconfirmed_source",
            Self::Erratum => "erratum",
        }
    }

    /// Notices are listed by this, and then in the order in which they were raised.
    fn rank(self) -> u8 {
        match self {
            Self::Proposal
            | Self::VersionNotApplicable
            | Self::BeyondReview
            | Self::AmendmentNotEncoded
            | Self::ConsolidatedText => 0,
            Self::ForeignInput => 1,
            Self::UnusedInput | Self::ImplausibleInput | Self::TableReading | Self::OfRule(_) => 2,
            Self::Unsettled
            | Self::UnitMismatch
            | Self::NoEffect
            | Self::DiffersFromBuiltIn
            | Self::UnconfirmedSource
            | Self::Erratum => 3,
        }
    }
}

pub struct Notice<'p> {
    pub code: NoticeCode<'p>,
    subject: &'p str,
    pub message: String,
    /// How often it was raised again, for other values or rows.
    repeats: usize,
}

impl Notice<'_> {
    pub fn written(&self) -> trace::Notice {
        let more = match self.code {
            _ if self.repeats == 0 => String::new(),
            NoticeCode::ImplausibleInput => format!(". So are {} more of its values", self.repeats),
            NoticeCode::OfRule(_) => format!(". It holds for {} more", counted(self.repeats, "row")),
            _ => String::new(),
        };
        trace::Notice { code: self.code.name().to_owned(), message: format!("{}{more}", self.message) }
    }
}

impl<'p> Machine<'p> {
    /// Raises a notice, or counts it if one of this code and subject is raised already.
    #[inline]
    pub fn raise(&mut self, code: NoticeCode<'p>, subject: &'p str, message: impl FnOnce(&Self) -> String) {
        match self.notices.iter_mut().find(|notice| notice.code == code && notice.subject == subject) {
            Some(notice) => notice.repeats += 1,
            None => self.raise_again(code, subject, message),
        }
    }

    #[inline]
    pub fn raise_again(
        &mut self,
        code: NoticeCode<'p>,
        subject: &'p str,
        message: impl FnOnce(&Self) -> String,
    ) {
        let message = if self.record.is_some() { message(self) } else { String::new() };
        let notice = Notice { code, subject, message, repeats: 0 };
        if self.notices.is_empty() { self.notices.push(notice) } else { self.insert_by_rank(notice) }
    }

    /// The same in a frame, which may stand for many rows.
    pub fn raise_in(
        &mut self,
        frame: FrameId,
        code: NoticeCode<'p>,
        subject: &'p str,
        message: impl FnOnce(&Self) -> String,
    ) {
        self.raise(code, subject, message);
        if let Some(rows) = self.frames[frame].stands_for {
            let mut own =
                self.notices.iter_mut().filter(|notice| notice.code == code && notice.subject == subject);
            own.next().expect("it has just been raised").repeats += rows - 1;
        }
    }

    fn insert_by_rank(&mut self, notice: Notice<'p>) {
        let at = self.notices.partition_point(|earlier| earlier.code.rank() <= notice.code.rank());
        self.notices.insert(at, notice);
    }

    pub fn raise_if_unusual(&mut self, id: NodeId, spec: &'p InputSpec, value: &Value, frame: FrameId) {
        if spec.is_unusual(value) {
            self.raise_in(frame, NoticeCode::ImplausibleInput, spec.name(), |machine| {
                spec.unusual_words(value, machine.context(id, frame))
            });
        }
    }

    /// For an input that is given though its condition does not hold.
    pub fn raise_unused(&mut self, id: NodeId) {
        let node = &self.program.nodes[id];
        let when = node.when.as_ref().expect("only an input with a condition can fail to apply");
        self.raise(NoticeCode::UnusedInput, node.name(), |_| {
            format!("`{}` is not used: it is only needed when {}", node.name(), when.text)
        });
    }

    /// For the inputs that only another version or fuel uses.
    pub fn raise_foreign<'n>(&mut self, names: impl Iterator<Item = &'n str>, footing: Footing<'_>) {
        let mut names = names.peekable();
        if names.peek().is_some() {
            self.raise(NoticeCode::ForeignInput, "", |_| {
                let fuel = footing.fuel.map_or_else(String::new, |fuel| format!(" for {fuel}"));
                format!(
                    "{} makes no use of {}{fuel}",
                    footing.version().name,
                    series(names.map(quoted), "or")
                )
            });
        }
    }

    /// For a provision that has just been applied.
    #[cold]
    pub fn raise_doubts(&mut self, id: NodeId) {
        let node = &self.program.nodes[id];
        if node.wording.standing == Standing::Unconfirmed && !self.unconfirmed.contains(&id) {
            self.unconfirmed.push(id);
        }
        if node.departs {
            let wording = &node.wording;
            self.raise_departure(&wording.key, || format!("`{}` ({})", wording.key, wording.citation()));
        }
        for finding in &node.findings {
            let code = if finding.code == Code::UnitMismatch {
                NoticeCode::UnitMismatch
            } else {
                NoticeCode::NoEffect
            };
            self.raise(code, node.name(), |_| {
                format!(
                    "this may be wrong, as the rules have a slip ({}): {}",
                    node.wording.citation(),
                    finding.message
                )
            });
        }
    }

    #[cold]
    fn raise_departure(&mut self, subject: &'p str, named: impl FnOnce() -> String) {
        self.raise(NoticeCode::DiffersFromBuiltIn, subject, |_| {
            format!("{} is not as the built-in rules have it; check it against the act", named())
        });
    }

    #[cold]
    pub fn raise_unsettled(&mut self, id: Option<NodeId>) {
        let wording = id.map(|id| &self.program.nodes[id].wording);
        self.raise(NoticeCode::Unsettled, wording.map_or("", |wording| wording.name()), |_| {
            let place = wording.map_or_else(String::new, |wording| format!(" in `{}` ({})", wording.name(), wording.citation()));
            format!("an approximate value{place} is too near a limit, or a rounding's edge, for its 30 digits to tell the side; it is taken to lie on it")
        });
    }

    /// Raises the notices that concern a computed case as a whole.
    #[inline(always)]
    pub fn review(&mut self, footing: Footing<'p>, facts: &Facts) {
        let version = footing.version();
        for departure in &self.program.departures {
            self.raise_departure(departure, || departure.clone());
        }
        if let Some(proposal) = &version.rests_on_proposal {
            self.raise(NoticeCode::Proposal, "", |_| {
                format!("this rests on {proposal}, which is a proposal and not law")
            });
        }
        if let Some(date) = self.circumstances.date {
            if footing.selected != Some(footing.applied) && version.is_selectable() {
                let Footing { line, fuel, .. } = footing;
                self.raise_if_not_applicable(
                    Question { line, date, fuel, purpose: self.circumstances.purpose, facts },
                    footing.applied,
                );
            }
            self.raise_if_beyond(footing, facts, date);
        }
        if let Some(known_on) = self.circumstances.known_on {
            self.raise_if_consolidated(version, known_on);
        }
        if !self.unconfirmed.is_empty() {
            self.raise(NoticeCode::UnconfirmedSource, "", Self::unconfirmed_words);
        }
        if self.has_used_errata {
            self.raise(NoticeCode::Erratum, "", Self::errata_words);
        }
    }

    /// For a day on which the law may be other than these rules have it.
    #[inline(always)]
    fn raise_if_beyond(&mut self, footing: Footing<'p>, facts: &Facts, date: Date) {
        let version = footing.version();
        let (act, procedure) = (&version.act, self.program.procedure.as_ref());
        for omission in &act.amendments_not_encoded {
            if procedure.is_some_and(|procedure| omission.concerns(date, &version.name, &procedure.key))
                && omission.when.iter().all(|(name, tests)| facts.may_meet(footing, name, tests))
            {
                self.raise(NoticeCode::AmendmentNotEncoded, &omission.name, |_| omission.words(&act.name));
            }
        }
        if let Some(checked) = act.review_before(date) {
            self.raise(NoticeCode::BeyondReview, "", |_| act.review_words(checked));
        }
    }

    #[cold]
    fn raise_if_consolidated(&mut self, version: &'p Version, known_on: Date) {
        for version in version.ancestry() {
            if let Some(day) = version.publication.consolidated_on.filter(|day| known_on < *day) {
                self.raise(NoticeCode::ConsolidatedText, &version.name, |_| {
                    format!("{} was read as it stood on {day}, so these rules may hold amendments that were not known on {known_on}", version.name)
                });
            }
        }
    }

    #[cold]
    fn raise_if_not_applicable(&mut self, question: Question<'_>, version: usize) {
        let standpoint = question.standpoint(version);
        if !standpoint.status.is_applicable() {
            self.raise(NoticeCode::VersionNotApplicable, "", |_| {
                format!(
                    "{} is pinned, but is neither selected nor permitted on {}: {}",
                    standpoint.version, question.date, standpoint.reason
                )
            });
        }
    }

    fn unconfirmed_words(&self) -> String {
        let names: IndexSet<String> =
            self.unconfirmed.iter().map(|id| quoted(self.program.nodes[*id].name())).collect();
        format!(
            "this rests on {} not confirmed against any text: {}",
            counted(names.len(), "provision"),
            series(&names, "and")
        )
    }

    fn errata_words(&self) -> String {
        let figures = self.record.iter().flat_map(|record| &record.errata).map(|(id, erratum)| {
            let wording = &self.program.nodes[*id].wording;
            format!(
                "{} ({}) prints {} for {}",
                wording.title,
                wording.citation(),
                erratum.printed,
                erratum.corrected
            )
        });
        series(figures.collect::<IndexSet<_>>(), "and")
    }
}
