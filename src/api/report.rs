use std::sync::Arc;

use serde::Serialize;
use serde_json::Value as Tree;

use super::case::Case;
use crate::amend::Line;
use crate::base::diagnostic::Diagnostics;
use crate::compile::Rulebook;
use crate::evaluate::{case, trace};
use crate::present::document::Document;
use crate::present::{diagnostics, html, markdown, reports, text};

/// How to write a report.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Plain text, 100 columns wide.
    #[default]
    Text,
    /// The same, with a terminal's colours.
    Terminal,
    /// JSON. Its keys are kept from release to release; more may be added.
    Json,
    /// Markdown.
    Markdown,
    /// One HTML file that needs nothing else, and prints on A4.
    Html,
    /// The same report as one element, to be styled by [`Format::STYLESHEET`]. Names of provisions
    /// link to `/browse`, as in the workbench.
    HtmlFragment,
}

impl Format {
    /// The CSS of an HTML report.
    pub const STYLESHEET: &'static str = html::STYLE;

    fn write(self, document: impl FnOnce() -> Document, tree: impl FnOnce() -> Tree) -> String {
        match self {
            Self::Text | Self::Terminal => text::render(&document(), self == Self::Terminal),
            Self::Json => format!("{:#}\n", tree()),
            Self::Markdown => markdown::render(&document()),
            Self::Html | Self::HtmlFragment => html::render(&document(), self == Self::HtmlFragment),
        }
    }
}

/// The answer to anything but a single case.
#[derive(Clone, Debug)]
pub struct Report {
    pub(super) document: Document,
    pub(super) tree: Tree,
    passed: bool,
    /// Findings that text shows at their lines, before the document.
    findings: Diagnostics,
}

impl Report {
    pub(super) fn new(document: Document, data: &impl Serialize) -> Self {
        Self { document, tree: serde_json::json!(data), passed: true, findings: Vec::new() }
    }

    pub(super) fn passing(self, passed: bool) -> Self {
        Self { passed, ..self }
    }

    pub(super) fn with_findings(self, findings: Diagnostics) -> Self {
        Self { findings, ..self }
    }

    /// False if there are findings: a check, example or verification failed, or a row was refused.
    pub fn passed(&self) -> bool {
        self.passed
    }

    /// Writes the report.
    pub fn render(&self, format: Format) -> String {
        if !self.findings.is_empty() && matches!(format, Format::Text | Format::Terminal) {
            return format!(
                "{}\n{}\n",
                diagnostics::render(&self.findings, format == Format::Terminal),
                self.document.subtitle
            );
        }
        format.write(|| self.document.clone(), || self.tree.clone())
    }
}

/// A computed case: its results, the version applied and why, and each step with its clause.
#[derive(Clone)]
pub struct Trace {
    pub(super) book: Arc<Rulebook>,
    pub(super) line: Arc<Line>,
    pub(super) data: trace::Trace,
}

impl Trace {
    /// The version that was applied.
    pub fn version(&self) -> &str {
        &self.data.version
    }

    /// A result as text, if it arises. A rounded number has exactly its places; a list's values are
    /// parted by semicolons.
    pub fn result(&self, name: &str) -> Option<String> {
        self.data.results.get(name).map(|outcome| outcome.value.to_string())
    }

    /// A result's unit, if it has one.
    pub fn unit(&self, name: &str) -> Option<&str> {
        self.data.results.get(name)?.unit.as_deref()
    }

    /// The code and the message of each notice.
    pub fn notices(&self) -> impl Iterator<Item = (&str, &str)> {
        self.data.notices.iter().map(|notice| (notice.code.as_str(), notice.message.as_str()))
    }

    /// The case, with the rows of its tables inside it.
    pub fn case(&self) -> Case {
        Case(case::Case::of_file(self.data.case.clone()))
    }

    /// Writes the trace. Its JSON can be stored, and checked later by [`Rules::verify`](crate::Rules::verify).
    pub fn render(&self, format: Format) -> String {
        let law = &self.book.law;
        format
            .write(|| reports::run::document(law, &self.line, &self.data).of_law(law), || self.data.sealed())
    }

    /// What one provision was or gave in this case: its input, or its steps.
    pub fn provision(&self, name: &str) -> Result<Report, super::error::Error> {
        let law = &self.book.law;
        let key = reports::show::key_named(law, law.version(&self.data.version)?, name)?;
        let steps = self.data.steps.iter().filter(|step| step.name == key.name());
        let tree = serde_json::json!({"format": self.data.format, "steps": Vec::from_iter(steps)});
        Ok(Report::new(reports::run::of_provision(law, &self.data, key).of_law(law), &tree))
    }

    /// The bytes of an xlsx workbook: a sheet with the working of each table, row by row, then the results and the steps.
    #[cfg(feature = "spreadsheets")]
    pub fn workbook(&self) -> Result<Vec<u8>, super::error::Error> {
        use crate::base::diagnostic::{Code, Diagnostic};
        let pages = crate::present::sheets::of_trace(&self.data, &reports::run::beside_figures(&self.data));
        let mut workbook = crate::workbook::Workbook::new();
        let bytes = pages.iter().try_for_each(|page| workbook.add(page)).and_then(|()| workbook.finish());
        Ok(bytes.map_err(|error| {
            Diagnostic::new(Code::Limit, format!("cannot make the workbook: {error}")).help("write JSON")
        })?)
    }

    /// Writes only the results, the version and the notices. Its JSON is no trace, and cannot be verified.
    pub fn render_brief(&self, format: Format) -> String {
        let trace::Trace { format: number, version, results, notices, .. } = &self.data;
        let tree = || serde_json::json!({"format": number, "version": version, "results": results, "notices": notices});
        format.write(|| reports::run::brief_document(&self.data).of_law(&self.book.law), tree)
    }
}

impl std::fmt::Debug for Trace {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.data.fmt(formatter)
    }
}
