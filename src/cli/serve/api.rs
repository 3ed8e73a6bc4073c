//! The JSON API. Its answers are byte for byte those of the command line with `--format json`.

use acquis::{Case, Comparison, Error, Format, Rules};
use axum::Json;
use axum::body::Bytes;
use axum::extract::{Query, State};
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use serde_json::{Value, json};

use super::form::Form;
use super::{Shared, work};

const BODY: &str = "the request";

async fn answer(
    State(state): Shared,
    job: impl FnOnce(&Rules) -> Result<String, Error> + Send + 'static,
) -> Response {
    work(state, |bench| {
        let current = bench.live.current();
        let Some(rules) = &current.rules else {
            let problems = current.broken.iter().flat_map(Error::problems).collect::<Vec<_>>();
            return (StatusCode::SERVICE_UNAVAILABLE, Json(json!({"problems": problems}))).into_response();
        };
        let age = [("acquis-rules", if current.broken.is_some() { "last-good" } else { "current" })];
        match job(rules) {
            Ok(text) => (age, [(header::CONTENT_TYPE, "application/json")], text).into_response(),
            Err(error) => {
                (StatusCode::UNPROCESSABLE_ENTITY, age, Json(json!({"problems": error.problems()})))
                    .into_response()
            }
        }
    })
    .await
}

/// A parameter that is misspelt must not be passed over.
fn unknown_parameter(form: &Form, known: &[&str]) -> Option<Response> {
    let is_known =
        |name: &str| known.iter().any(|own| *own == name || (own.ends_with('.') && name.starts_with(own)));
    let is_flag = |value: &str| ["true", "false"].contains(&value);
    let (name, value) = form
        .fields
        .iter()
        .find(|(name, value)| !is_known(name) || (name == "readings" && !is_flag(value)))?;
    let problem = json!({"code": "usage", "severity": "error", "message": format!("`{name}={value}` is not understood"), "help": "see /api/openapi.json"});
    Some((StatusCode::BAD_REQUEST, Json(json!({"problems": [problem]}))).into_response())
}

type Parameters = Query<Vec<(String, String)>>;

async fn with_parameters(
    state: Shared,
    Query(fields): Parameters,
    known: &[&str],
    job: impl FnOnce(&Rules, &Form) -> Result<String, Error> + Send + 'static,
) -> Response {
    let form = Form { fields, ..Form::default() };
    match unknown_parameter(&form, known) {
        Some(refusal) => refusal,
        None => answer(state, move |rules| job(rules, &form)).await,
    }
}

pub async fn run(state: Shared, query: Parameters, body: Bytes) -> Response {
    with_parameters(state, query, &[], move |rules, _| {
        Ok(rules.run(&Case::from_reader(BODY, &body[..])?)?.render(Format::Json))
    })
    .await
}

pub async fn compare(state: Shared, query: Parameters, body: Bytes) -> Response {
    with_parameters(state, query, &["under", "on", "readings", "against"], move |rules, form| {
        let mut comparison = Comparison::default();
        (comparison.under, comparison.readings) = (form.all("under"), form.get("readings") == Some("true"));
        comparison.on = form.all("on");
        comparison.against = form.get("against").map(|proposal| rules.adopting(proposal)).transpose()?;
        Ok(rules.compare(&Case::from_reader(BODY, &body[..])?, &comparison)?.render(Format::Json))
    })
    .await
}

pub async fn versions(state: Shared, query: Parameters) -> Response {
    with_parameters(
        state,
        query,
        &["act", "date", "fuel", "purpose", "as_known_on", "set."],
        |rules, form| {
            let case =
                form.group("set.").iter().fold(
                    form.settings(&["date", "fuel", "purpose", "as_known_on"]),
                    |case, (name, value)| case.input(name, value),
                );
            Ok(rules.versions(form.get("act"), &case)?.render(Format::Json))
        },
    )
    .await
}

pub async fn verify(state: Shared, query: Parameters, body: Bytes) -> Response {
    with_parameters(state, query, &[], move |rules, _| {
        Ok(rules.verify(BODY, &body[..])?.render(Format::Json))
    })
    .await
}

pub async fn description() -> Json<Value> {
    let mut description: Value =
        serde_json::from_str(include_str!("assets/openapi.json")).unwrap_or_default();
    for (name, schema) in [
        ("Case", include_str!("../../../schemas/case.schema.json")),
        ("Trace", include_str!("../../../schemas/trace.schema.json")),
    ] {
        let schema = schema.replace("\"#/$defs/", &format!("\"#/components/schemas/{name}/$defs/"));
        description["components"]["schemas"][name] = serde_json::from_str(&schema).unwrap_or_default();
    }
    description["info"]["version"] = json!(env!("CARGO_PKG_VERSION"));
    Json(description)
}
