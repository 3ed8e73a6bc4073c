//! Fills in the templates. They escape every value but a report, which the library has escaped.

use axum::http::StatusCode;
use axum::response::{Html, IntoResponse, Response};
use minijinja::value::Serde;
use minijinja::{Environment, Value};
use serde_json::json;

use super::live::Current;
use super::store::Store;
use super::{Workbench, advice};

pub fn templates() -> Result<Environment<'static>, minijinja::Error> {
    let mut templates = Environment::new();
    templates.add_filter("advice", |text: &str| advice::in_fields(text).replace('`', ""));
    templates.add_template("base.html", include_str!("assets/base.html"))?;
    templates.add_template("controls.html", include_str!("assets/controls.html"))?;
    templates.add_template("message.html", include_str!("assets/message.html"))?;
    templates.add_template("calculate.html", include_str!("assets/calculate.html"))?;
    templates.add_template("browse.html", include_str!("assets/browse.html"))?;
    templates.add_template("propose.html", include_str!("assets/propose.html"))?;
    templates.add_template("proposals.html", include_str!("assets/proposals.html"))?;
    templates.add_template("amend.html", include_str!("assets/amend.html"))?;
    templates.add_template("history.html", include_str!("assets/history.html"))?;
    templates.add_template("batch.html", include_str!("assets/batch.html"))?;
    templates.add_template("verify.html", include_str!("assets/verify.html"))?;
    templates.add_template("certificate.html", include_str!("assets/certificate.html"))?;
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
        context["broken"] = json!(current.broken.as_ref().map(ToString::to_string));
        context["has_rules"] = json!(current.rules.is_some());
        context["editable"] = json!(self.store.is_some());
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

    /// A page that writes files, if editing is on.
    pub fn editing(&self, here: &str, page: impl FnOnce(&Store) -> Response) -> Response {
        let Some(store) = &self.store else {
            let help = "Make a folder of rules with “acquis init my-rules”, and start the workbench with \
                        “acquis serve --rules my-rules”, on 127.0.0.1 alone.";
            let context = json!({"heading": "Editing is off", "help": help});
            return (StatusCode::FORBIDDEN, self.page("message.html", here, &self.live.current(), context))
                .into_response();
        };
        page(store)
    }
}
