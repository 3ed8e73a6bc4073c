//! Fills in the templates. They escape every value but a report, which the library has escaped.

use axum::http::{StatusCode, header};
use axum::response::{Html, IntoResponse, Response};
use minijinja::value::Serde;
use minijinja::{Environment, Value};
use serde_json::json;

use super::Workbench;
use super::live::Current;

pub fn templates() -> Result<Environment<'static>, minijinja::Error> {
    let mut templates = Environment::new();
    templates.add_template("base.html", include_str!("assets/base.html"))?;
    templates.add_template("controls.html", include_str!("assets/controls.html"))?;
    templates.add_template("calculate.html", include_str!("assets/calculate.html"))?;
    templates.add_template("browse.html", include_str!("assets/browse.html"))?;
    templates.add_template("amend.html", include_str!("assets/amend.html"))?;
    templates.add_template("batch.html", include_str!("assets/batch.html"))?;
    Ok(templates)
}

impl Workbench {
    /// A page, with `here` as its place in the navigation.
    pub fn page(
        &self,
        template: &str,
        here: &str,
        current: &Current,
        mut context: serde_json::Value,
    ) -> Response {
        context["here"] = json!(here);
        context["broken"] = json!(current.broken);
        context["editable"] = json!(self.editable.is_some());
        context["built_in"] = json!(self.live.is_built_in());
        let page = self
            .templates
            .get_template(template)
            .and_then(|template| template.render(Value::from(Serde(&context))));
        page.map_or_else(
            |error| (StatusCode::INTERNAL_SERVER_ERROR, error.to_string()).into_response(),
            |page| Html(page).into_response(),
        )
    }
}

/// A file to save. Its name is ours, so no user's text gets into a header.
pub fn download(name: &'static str, content: impl IntoResponse) -> Response {
    let disposition = format!("attachment; filename=\"{name}\"");
    (
        [
            (header::CONTENT_TYPE, "application/octet-stream".to_owned()),
            (header::CONTENT_DISPOSITION, disposition),
        ],
        content,
    )
        .into_response()
}

/// A report as an element of a page, or the problems that stood in its way.
pub fn outcome(report: Result<String, acquis::Error>) -> (Option<String>, Vec<acquis::Problem>) {
    report.map_or_else(|error| (None, error.problems()), |report| (Some(report), Vec::new()))
}
