use std::path::{Path, PathBuf};
use std::time::Duration;

use serde_json::json;

use super::error::Error;
use super::report::Report;
use super::rules::Rules;
use crate::amend::{self, Trust};
use crate::analyse::{certificate, examples, lint};
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, without_repeats};
use crate::base::limits;
use crate::base::words::counted;
use crate::compile::Rulebook;
use crate::edit::{self, draft::Draft, proposal::FileEdit};
use crate::evaluate::meter::Deadline;
use crate::evaluate::record::Reached;
use crate::present::diagnostics;
use crate::present::document::{Document, Span, Tone};
use crate::read::folder::{self, RuleFiles};
use crate::read::{built_in, text};

/// The rule files of a folder as they were read, sound or not.
#[derive(Clone)]
pub struct RuleFolder {
    path: Option<PathBuf>,
    files: RuleFiles,
    time_limit: Option<Duration>,
}

impl std::fmt::Debug for RuleFolder {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_tuple("RuleFolder").field(&self.path).finish()
    }
}

/// Two folders are equal if they hold the same files with the same texts.
impl PartialEq for RuleFolder {
    fn eq(&self, other: &Self) -> bool {
        let [own, theirs] =
            [self, other].map(|folder| folder.files.problems.iter().map(|problem| &problem.message));
        self.files().eq(other.files()) && own.eq(theirs)
    }
}

/// The warnings about rules that are sound.
fn warnings(book: &Rulebook) -> Diagnostics {
    let (mut reached, deadline) = (Reached::default(), Deadline::after(book.time_limit));
    let trials = examples::run_all(book, &mut reached);
    match deadline.check() {
        Ok(()) => [lint::slips(book, &trials), lint::gaps(book, &reached)].concat(),
        Err(late) => vec![late.prefixed("the worked examples were not all tried")],
    }
}

impl RuleFolder {
    /// The files that are compiled into this library.
    pub fn built_in() -> Self {
        Self { path: None, files: built_in::files(None), time_limit: None }
    }

    /// Reads a folder laid out like `regulations/`.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Ok(Self {
            path: Some(path.as_ref().to_owned()),
            files: folder::read(path.as_ref())?,
            time_limit: None,
        })
    }

    /// Copies the built-in rules, and the schemas for an editor, into a folder. It overwrites no file.
    pub fn init(path: impl AsRef<Path>) -> Result<Self, Error> {
        edit::init(path.as_ref())?;
        Self::open(path)
    }

    /// Each file's path inside the folder, with `/` between its parts, and its text.
    pub fn files(&self) -> impl Iterator<Item = (&str, &str)> {
        self.files.sources.iter().map(|source| (source.name.as_str(), &*source.text))
    }

    /// The same folder with other text in one file. Nothing is written.
    #[must_use]
    pub fn with_file(&self, name: &str, text: &str) -> Self {
        let mut edited = self.clone();
        let files = &mut edited.files;
        files.sources.retain(|source| source.name != name);
        match text::decode(name, text.as_bytes(), limits::RULE_FILE_BYTES) {
            Ok(source) => files
                .sources
                .insert(files.sources.partition_point(|other| other.name.as_str() < name), source),
            Err(problem) => files.problems.push(problem),
        }
        edited
    }

    /// The same folder with these edits made. Nothing is written.
    #[must_use]
    pub fn with_edits(&self, edits: &[FileEdit]) -> Self {
        edits.iter().fold(self.clone(), |mut folder, edit| match &edit.after {
            Some(text) => folder.with_file(&edit.file, text),
            None => {
                folder.files.sources.retain(|source| source.name != edit.file);
                folder
            }
        })
    }

    /// The same folder, whose check is given up after this long, and whose rules have that time limit.
    #[must_use]
    pub fn with_time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    fn compile(&self) -> (Rulebook, Diagnostics) {
        let (law, mut problems) = amend::load(&self.files, Trust::Unchecked);
        let book = Rulebook::new(law, self.time_limit);
        problems.extend(book.faults().into_iter().chain(certificate::faults(&book)));
        (book, without_repeats(problems))
    }

    /// Compiles the files. Any error in any of them refuses them all.
    pub fn rules(&self) -> Result<Rules, Error> {
        let (book, problems) = self.compile();
        if problems.is_empty() { Ok(Rules::of(book)) } else { Err(problems.into()) }
    }

    /// Reports every error at once; or, if there is none, every warning. Warnings alone pass.
    pub fn check(&self) -> Report {
        let (book, mut findings) = self.compile();
        let mut errors = findings.len();
        if errors == 0 {
            findings = warnings(&book);
            errors = findings.iter().filter(|finding| finding.code == Code::Limit).count();
        }
        let mut located: Vec<_> =
            findings.into_iter().map(|finding| (diagnostics::problem(&finding), finding)).collect();
        located.sort_by_key(|(problem, _)| (problem.file.clone(), problem.line, problem.column));
        let (problems, findings): (Vec<_>, Diagnostics) = located.into_iter().unzip();
        let warnings = problems.len() - errors;
        let tally = format!(
            "{} and {} in {}",
            counted(errors, "error"),
            counted(warnings, "warning"),
            counted(self.files.sources.len(), "file")
        );
        let mut page = Document::new("Check of the rules", tally);
        let rows = problems.iter().map(|problem| {
            let place = problem
                .file
                .as_ref()
                .map(|file| format!("{file}:{}", problem.line.unwrap_or_default()))
                .unwrap_or_default();
            vec![
                Tone::Warn.of(problem.code),
                Tone::Muted.of(place),
                Span::from(&problem.message),
                problem.help.as_deref().unwrap_or_default().into(),
            ]
        });
        page.section("", &["Code", "Place", "Problem", "What to do"], rows);
        let tree =
            json!({"format": limits::FORMAT, "errors": errors, "warnings": warnings, "problems": problems});
        Report::new(page, &tree).passing(errors == 0).with_findings(findings)
    }

    /// Writes a commented draft called `name`, which amends a version from a day, and holds these
    /// provisions as they stand. With no day, it applies from that of the amended version. It
    /// overwrites no file. Gives the draft's path.
    pub fn amend(
        &self,
        version: &str,
        name: &str,
        from: Option<&str>,
        provisions: &[String],
    ) -> Result<PathBuf, Error> {
        self.write(&Draft { amends: version, name, from, provisions, is_proposal: false })
    }

    /// The same for a proposal. That is not law, so it may amend any version, beside other proposals.
    pub fn propose(
        &self,
        version: &str,
        name: &str,
        from: Option<&str>,
        provisions: &[String],
    ) -> Result<PathBuf, Error> {
        self.write(&Draft { amends: version, name, from, provisions, is_proposal: true })
    }

    fn write(&self, draft: &Draft<'_>) -> Result<PathBuf, Error> {
        let built_in = || {
            Diagnostic::new(Code::Usage, "the built-in rules cannot be amended")
                .help("copy them out with `acquis init DIR`, and give `--rules DIR`")
        };
        Ok(draft.write(self.rules()?.book(), self.path.as_ref().ok_or_else(built_in)?)?)
    }
}
