//! The page Browse: the timeline, a version, a provision, a diff, or a search.

use acquis::Format;
use axum::extract::State;
use axum::response::Response;
use serde_json::json;

use super::form::Form;
use super::page::outcome;
use super::{Shared, work};

pub async fn show(State(state): Shared, form: Form) -> Response {
    work(state, move |bench| {
        let current = bench.live.current();
        let rules = &current.rules;
        let known = form.get("as_known_on").map_or_else(|| Ok(rules.clone()), |day| rules.as_known_on(day));
        let report = known.and_then(|rules| {
            match (form.get("q"), form.get("from").zip(form.get("to")), form.get("version")) {
                (Some(text), ..) => Ok(rules.search(text)),
                (_, Some((from, to)), _) => rules.diff(from, to),
                (_, _, Some(version)) => rules.show(version, form.get("name")),
                _ if form.get("clauses").is_some() => Ok(rules.clauses()),
                _ => rules.versions(None, &form.settings(&["date", "fuel", "purpose"])),
            }
        });
        let (report, problems) = outcome(report.map(|report| report.render(Format::HtmlFragment)));
        let versions: indexmap::IndexSet<String> = rules
            .procedures()
            .into_iter()
            .flat_map(|procedure| [procedure.versions, procedure.proposals].concat())
            .collect();
        bench.page(
            "browse.html",
            "browse",
            &current,
            json!({"values": form.values(), "versions": versions, "report": report, "problems": problems}),
        )
    })
    .await
}
