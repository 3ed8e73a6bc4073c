//! What a page showed. Downloads are made from it, and never from a form that may have changed since.

use acquis::{Case, Error, Format, Report, Trace};
use axum::extract::State;
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use serde_json::{Value, json};

use super::batch::Fleet;
use super::form::Form;
use super::{Shared, Workbench, advice, work};

pub enum Shown {
    /// With the stem of its files' names.
    Report(&'static str, Report),
    Trace(Case, Box<Trace>),
    Comparison(Case, Report),
    Fleet(Fleet),
}

impl Shown {
    pub fn render(&self, format: Format) -> String {
        match self {
            Self::Trace(_, trace) => trace.render(format),
            Self::Report(_, report)
            | Self::Comparison(_, report)
            | Self::Fleet(Fleet { summary: report, .. }) => report.render(format),
        }
    }

    /// The file of one kind, with its name. None if it has no such.
    pub fn file(&self, kind: &str, bench: &Workbench) -> Option<Result<(String, Vec<u8>), Error>> {
        let (stem, data) = match self {
            Self::Report(stem, _) => (*stem, *stem),
            Self::Trace(..) => ("report", "trace"),
            Self::Comparison(..) => ("report", "comparison"),
            Self::Fleet(_) => ("summary", "summary"),
        };
        let (name, text) = match (kind, self) {
            ("html", _) => (format!("{stem}.html"), self.render(Format::Html)),
            ("md", _) => (format!("{stem}.md"), self.render(Format::Markdown)),
            ("json", _) => (format!("{data}.json"), self.render(Format::Json)),
            ("case", Self::Trace(case, _) | Self::Comparison(case, _)) => {
                ("case.yaml".to_owned(), case.to_yaml())
            }
            #[cfg(feature = "spreadsheets")]
            ("xlsx", Self::Trace(_, trace)) => {
                return Some(trace.workbook().map(|bytes| ("trace.xlsx".to_owned(), bytes)));
            }
            (_, Self::Fleet(fleet)) => return fleet.file(kind, bench),
            _ => return None,
        };
        Some(Ok((name, text.into_bytes())))
    }
}

impl Workbench {
    /// A report as an element of a page, with the id of its downloads; or the problems that stood in its way.
    pub fn show(&self, outcome: Result<Shown, Error>) -> Value {
        match outcome {
            Ok(shown) => {
                let (report, has_case) =
                    (shown.render(Format::HtmlFragment), matches!(shown, Shown::Trace(..)));
                let (seen, id) = (super::stamp(&report), self.shown.keep(shown));
                let report = advice::in_fields(&if has_case { with_case(&report, &id) } else { report });
                json!({"report": report, "id": id, "seen": seen})
            }
            Err(error) => json!({"problems": error.problems()}),
        }
    }

    /// The case of a calculation that a page showed.
    pub fn shown_case(&self, id: &str) -> Option<Case> {
        match &*self.shown.get(id)? {
            Shown::Trace(case, _) => Some(case.clone()),
            _ => None,
        }
    }
}

/// A report whose links to provisions take a shown case along. Users' text cannot hold this quote unescaped.
pub fn with_case(report: &str, id: &str) -> String {
    let mut linked = String::new();
    for (index, part) in report.split("href=\"").enumerate() {
        linked += if index == 0 { "" } else { "href=\"" };
        match ["/browse?", "&#x2f;browse?"]
            .iter()
            .find_map(|page| part.strip_prefix(page))
            .filter(|_| index > 0)
        {
            Some(query) => linked.extend(["/browse?shown=", id, "&amp;", query]),
            None => linked += part,
        }
    }
    linked
}

/// A file to save. Its name is ours, so no user's text gets into a header.
pub fn attachment((name, content): (String, Vec<u8>)) -> Response {
    let headers = [
        (header::CONTENT_TYPE, "application/octet-stream".to_owned()),
        (header::CONTENT_DISPOSITION, format!("attachment; filename=\"{name}\"")),
    ];
    (headers, content).into_response()
}

pub async fn download(State(state): Shared, form: Form) -> Response {
    work(state, move |bench| {
        let shown = form.get("shown").and_then(|id| bench.shown.get(id));
        let (status, problems) = match shown.and_then(|shown| shown.file(form.get("as")?, bench)) {
            Some(Ok(file)) => return attachment(file),
            Some(Err(error)) => (StatusCode::UNPROCESSABLE_ENTITY, json!(error.problems())),
            None => {
                let lost = json!({"message": "This result is no longer kept.", "help": "Go back, and make it again."});
                (StatusCode::GONE, json!([lost]))
            }
        };
        let context = json!({"heading": "No download", "problems": problems});
        (status, bench.page("message.html", "download", &bench.live.current(), context)).into_response()
    })
    .await
}
