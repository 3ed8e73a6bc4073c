use std::io::Read;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use serde_json::json;

use super::case::Case;
use super::error::Error;
use super::folder::RuleFolder;
use super::report::{Report, Trace};
use super::shelf;
use crate::amend::View;
use crate::analyse::describe::{self, Field, Procedure};
use crate::analyse::sides::Plan;
use crate::analyse::{certificate, compare, diff, examples, impacts, lint, verify};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::base::words::{quoted, suggest};
use crate::compile::Rulebook;
use crate::evaluate::record::Reached;
use crate::evaluate::{case, digest, run};
use crate::present::document::Document;
use crate::present::{diagnostics, reports, template};
use crate::read::text;

/// A body of rules, ready to compute. It is cheap to clone, and can be shared between threads.
#[derive(Clone)]
pub struct Rules {
    /// None for the built-in ones.
    own: Option<Arc<Rulebook>>,
}

/// What [`Rules::compare`] sets side by side. The default is every version of the case's act.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Comparison {
    /// The versions. If empty, all; or, with either option below, the one that the case selects.
    pub under: Vec<String>,
    /// The days on which to set the case, in place of its own. With no versions, each selects its own.
    pub on: Vec<String>,
    /// Sets the printed reading against the corrected one.
    pub readings: bool,
    /// Sets these rules against a draft, such as [`Rules::adopting`] gives.
    pub against: Option<Rules>,
}

/// The value of a formula that uses only numbers and functions.
///
/// ```
/// assert_eq!(acquis::eval("0.1 + 0.2 == 0.3")?, "true");
/// assert_eq!(acquis::eval("round(5.65, 1)")?, "5.7");
/// # Ok::<(), acquis::Error>(())
/// ```
pub fn eval(formula: &str) -> Result<String, Error> {
    Ok(eval_with_notices(formula)?.0)
}

/// The same, with the words of each notice: one says when approximate digits could not settle a comparison.
pub fn eval_with_notices(formula: &str) -> Result<(String, Vec<String>), Error> {
    let (value, notices) = run::lone_formula(formula)?;
    Ok((value.to_string(), notices.into_iter().map(|notice| notice.message).collect()))
}

impl std::fmt::Debug for Rules {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_list().entries(self.book().law.versions.iter().map(|version| &version.name)).finish()
    }
}

impl Rules {
    pub(super) fn of(book: Rulebook) -> Self {
        Self { own: Some(Arc::new(book)) }
    }

    pub(super) fn book(&self) -> &Arc<Rulebook> {
        self.own.as_ref().unwrap_or_else(|| shelf::whole())
    }

    pub(super) fn report(&self, document: Document, data: &impl serde::Serialize) -> Report {
        Report::new(document.of_law(&self.book().law), data)
    }

    /// The rules that are compiled into this library.
    pub fn built_in() -> Result<Self, Error> {
        Ok(Self { own: None })
    }

    /// The rules of a folder laid out like `regulations/`. Any error in any of its files refuses them all.
    pub fn from_folder(path: impl AsRef<Path>) -> Result<Self, Error> {
        RuleFolder::open(path)?.rules()
    }

    /// The same rules, refusing any case or batch that takes longer than this.
    #[must_use]
    pub fn with_time_limit(&self, limit: Duration) -> Self {
        Self::of(Rulebook::new(self.book().law.clone(), Some(limit)))
    }

    /// The same rules without the versions and corrigenda that were published after a day.
    /// A case can ask for that itself, with [`Case::as_known_on`].
    pub fn as_known_on(&self, day: &str) -> Result<Self, Error> {
        let known_on = case::Case::default().with("as_known_on", Some(day)).known_on(self.book())?;
        Ok(Self::of(self.book().seen(View { known_on, ..self.book().law.view.clone() })))
    }

    /// The law as if a proposal were adopted, to set against these rules.
    pub fn adopting(&self, proposal: &str) -> Result<Self, Error> {
        Ok(Self::of(self.book().adopting(proposal)?))
    }

    /// The names of the proposals.
    pub fn proposals(&self) -> Vec<String> {
        self.book().law.proposals().map(|version| version.name.to_string()).collect()
    }

    /// Computes a case.
    pub fn run(&self, case: &Case) -> Result<Trace, Error> {
        let book = self.own.clone().unwrap_or_else(|| shelf::for_case(&case.0));
        let computed = run::run(&book, &case.0)?;
        Ok(Trace { book, line: computed.line, data: computed.trace })
    }

    /// Computes a case in several ways, and ties each difference to the provisions behind it.
    pub fn compare(&self, case: &Case, comparison: &Comparison) -> Result<Report, Error> {
        let against = comparison.against.as_ref().map(|draft| &**draft.book());
        let compared = compare::compare(
            self.book(),
            &case.0,
            Plan {
                versions: &comparison.under,
                days: &comparison.on,
                readings: comparison.readings,
                against,
            },
        )?;
        Ok(self.report(reports::compare::document(&self.book().law, &compared), &compared))
    }

    /// What one version or corrigendum changed; or, for an act's name, all its versions together.
    pub fn diff_of(&self, name: &str) -> Result<Report, Error> {
        let changes = diff::diff_of(self.book(), name)?;
        Ok(self.report(reports::diff::document(&self.book().law, &changes), &changes))
    }

    /// All that a draft changes in these rules.
    pub fn diff_against(&self, draft: &Self) -> Report {
        let changes = diff::against(self.book(), draft.book());
        draft.report(reports::diff::draft_document(&draft.book().law, &changes), &changes)
    }

    /// What the law changed from one version to another.
    pub fn diff(&self, from: &str, to: &str) -> Result<Report, Error> {
        let changes = diff::diff(self.book(), from, to)?;
        Ok(self.report(reports::diff::document(&self.book().law, &changes), &changes))
    }

    /// The timeline of one act or of all. If the case has a date, also each version's status for
    /// the case's fuel, purpose and facts.
    pub fn versions(&self, act: Option<&str>, case: &Case) -> Result<Report, Error> {
        let (document, tree) = reports::versions::report(self.book(), act, &case.0)?;
        Ok(self.report(document, &tree))
    }

    /// A version's consolidated rules; or one procedure or provision, with its history.
    pub fn show(&self, version: &str, name: Option<&str>) -> Result<Report, Error> {
        let version = self.book().law.version(version)?;
        let (document, tree) = match name {
            Some(name) => reports::show::provision(self.book(), version, name)?,
            None => reports::show::version(&self.book().law, version),
        };
        Ok(self.report(document, &tree))
    }

    /// The provisions that fit every word of this text: by their name, title or clause, a fuel, or a figure.
    pub fn search(&self, text: &str) -> Report {
        let (document, tree) = reports::search::report(&self.book().law, text);
        self.report(document, &tree)
    }

    /// Every clause with its provisions or the reason that it is not computed, and every erratum and interpretation.
    pub fn clauses(&self) -> Report {
        let (document, tree) = reports::clauses::report(&self.book().law);
        self.report(document, &tree)
    }

    /// The procedures that a case can name.
    pub fn procedures(&self) -> Vec<Procedure> {
        describe::procedures(self.book())
    }

    /// The inputs of a case's procedure: under the version that the case leads to, or else the
    /// newest; and for the case's fuel, or else for all. For the procedure `certificate`, the form's fields.
    pub fn fields(&self, case: &Case) -> Result<Vec<Field>, Error> {
        if case.0.file.procedure.as_deref() == Some(certificate::FORM) {
            return Ok(describe::of_certificate(self.book(), &case.0)?);
        }
        Ok(describe::fields(self.book(), &case.0)?.1)
    }

    /// A commented case file to fill in, with the inputs of [`Rules::fields`]. For the procedure
    /// `certificate`, a certificate file.
    pub fn template(&self, case: &Case) -> Result<String, Error> {
        let is_certificate = case.0.file.procedure.as_deref() == Some(certificate::FORM);
        Ok(if is_certificate {
            template::certificate(self.book(), &case.0)?
        } else {
            template::case(self.book(), &case.0)?
        })
    }

    /// Recomputes a stored JSON trace, and checks every value in it. Messages call it by `name`.
    pub fn verify(&self, name: &str, trace: impl Read) -> Result<Report, Error> {
        self.verify_with_tables(name, trace, &[])
    }

    /// The same for a trace that may hold only the digest of a long table. `places` are the files
    /// of such tables, and folders in which to look for them.
    pub fn verify_with_tables(
        &self,
        name: &str,
        trace: impl Read,
        places: &[&Path],
    ) -> Result<Report, Error> {
        let verification =
            verify::verify(self.book(), &text::read(name, trace, limits::TRACE_BYTES)?, places)?;
        Ok(self
            .report(reports::verify::document(&verification), &verification)
            .passing(verification.verdict == verify::Verdict::Confirmed))
    }

    /// Fills in a certificate form from a certificate file, which messages call by `name`. The
    /// files that it names are looked for in `folder`.
    pub fn certificate(
        &self,
        name: &str,
        file: impl Read,
        folder: impl AsRef<Path>,
    ) -> Result<Report, Error> {
        let filled = certificate::fill(
            self.book(),
            &text::read(name, file, limits::DATA_FILE_BYTES)?,
            folder.as_ref(),
        )?;
        Ok(self
            .report(reports::certificate::document(&self.book().law, &filled), &filled)
            .passing(filled.flags.is_empty()))
    }

    /// The worked examples that have an answer: each one's version, its name, and its case.
    pub fn examples(&self) -> Vec<(String, String, Case)> {
        let all = self
            .book()
            .law
            .versions
            .iter()
            .flat_map(|version| version.examples().iter().map(move |example| (version, example)));
        let answered = all.filter(|(_, example)| example.spec.refused.is_none());
        answered
            .map(|(version, example)| {
                (
                    version.name.to_string(),
                    example.name.clone(),
                    Case(case::Case::of_example(example, version)),
                )
            })
            .collect()
    }

    /// Runs all the worked examples, and says what they do not reach.
    pub fn test(&self) -> Report {
        let mut reached = Reached::default();
        let trials = examples::run_all(self.book(), &mut reached);
        let unreached: Vec<_> = lint::gaps(self.book(), &reached).iter().map(diagnostics::problem).collect();
        let failed = trials.iter().filter(|trial| !trial.passed).count();
        let tree = json!({"format": limits::FORMAT, "passed": trials.len() - failed, "failed": failed, "examples": trials, "unreached": unreached});
        self.report(reports::examples::all(&self.book().law, &trials, &unreached), &tree).passing(failed == 0)
    }

    /// Runs one worked example, and shows its whole trace with what it expects.
    pub fn test_one(&self, version: &str, name: &str) -> Result<Report, Error> {
        let version = self.book().law.version(version)?;
        let example = version.examples().iter().find(|example| example.name == name).ok_or_else(|| {
            let names = version.examples().iter().map(|example| &example.name);
            Diagnostic::new(Code::UnknownName, format!("{} has no example {}", version.name, quoted(name)))
                .help(suggest(name, names))
        })?;
        let trial = examples::judge(
            version,
            example,
            run::run(self.book(), &case::Case::of_example(example, version)),
        );
        Ok(self.report(reports::examples::one(&self.book().law, &trial), &trial).passing(trial.passed))
    }

    /// Lists these rules' worked examples whose results a draft changes.
    pub fn test_against(&self, draft: &Self) -> Report {
        let impacts = impacts::impacts(self.book(), draft.book());
        self.report(
            reports::examples::impacts(&impacts),
            &json!({"format": limits::FORMAT, "changed": impacts.changed, "complete": impacts.complete}),
        )
    }

    /// A proposal in one document: its redline, the worked examples that it changes, and the digests of the
    /// rules. `fleets` are the summaries of batches that were run [against](crate::Table::against) it.
    pub fn memo(&self, proposal: &str, fleets: &[Report]) -> Result<Report, Error> {
        let (law, adopted) = (&self.book().law, self.book().adopting(proposal)?);
        let proposal = law.version(proposal)?;
        let versions = proposal.earlier.iter().chain([proposal]);
        let memo = reports::memo::Memo {
            format: limits::FORMAT,
            proposal: &proposal.name,
            title: &proposal.publication.title,
            redline: diff::diff_of(self.book(), &proposal.name)?,
            examples: impacts::impacts(self.book(), &adopted),
            fleets: fleets.iter().map(|fleet| &fleet.tree).collect(),
            rules: versions.map(|own| (own.name.as_str(), digest::of_version(own, &law.units))).collect(),
            engine: run::ENGINE,
        };
        let documents: Vec<&Document> = fleets.iter().map(|fleet| &fleet.document).collect();
        let passes = fleets.iter().all(Report::passed);
        Ok(self.report(reports::memo::document(law, &memo, &documents), &memo).passing(passes))
    }
}
