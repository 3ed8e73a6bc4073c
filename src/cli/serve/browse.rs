//! The page Browse: the timeline, a version, a provision, a diff, or a search.

use acquis::{Error, Format, Report, Rules};
use axum::extract::State;
use axum::response::Response;
use indexmap::IndexSet;
use serde_json::{Value, json};

use super::form::Form;
use super::shown::{Shown, with_case};
use super::{Shared, Workbench, work_with_rules};

/// Every version and proposal that has a procedure.
pub fn versions(rules: &Rules) -> IndexSet<String> {
    rules
        .procedures()
        .into_iter()
        .flat_map(|procedure| [procedure.versions, procedure.proposals].concat())
        .collect()
}

fn report(rules: &Rules, form: &Form) -> Result<Report, Error> {
    match (form.get("q"), form.get("from").zip(form.get("to")), form.get("version")) {
        (Some(text), ..) => Ok(rules.search(text)),
        (_, Some((from, to)), _) => rules.diff(from, to),
        (_, _, Some(version)) => rules.show(version, form.get("name")),
        _ if form.get("clauses").is_some() => Ok(rules.clauses()),
        _ => rules.versions(None, &form.settings(&["date", "fuel", "purpose"])),
    }
}

fn part(report: Result<Report, Error>) -> Value {
    match report {
        Ok(report) => json!({"report": report.render(Format::HtmlFragment)}),
        Err(error) => json!({"problems": error.problems()}),
    }
}

pub async fn show(State(state): Shared, form: Form) -> Response {
    work_with_rules(state, move |bench, current, rules| {
        let mut context = bench.browse(rules, &form);
        (context["values"], context["versions"]) = (form.values(), json!(versions(rules)));
        bench.page("browse.html", "browse", current, context)
    })
    .await
}

impl Workbench {
    fn browse(&self, rules: &Rules, form: &Form) -> Value {
        let case = form.get("shown").and_then(|id| Some((id, self.shown_case(id)?)));
        let of_case = case.as_ref().map(|(_, case)| super::case_form::tree(case)).unwrap_or_default();
        let day = form.get("as_known_on").or(of_case["as_known_on"].as_str());
        let known = match day.map_or_else(|| Ok(rules.clone()), |day| rules.as_known_on(day)) {
            Ok(known) => known,
            Err(error) => return json!({"shown": self.show(Err(error))}),
        };
        let mut context =
            json!({"shown": self.show(report(&known, form).map(|report| Shown::Report("rules", report)))});
        let provision =
            form.get("version").zip(form.get("name")).filter(|_| context["shown"]["problems"].is_null());
        let Some((version, name)) = provision else { return context };
        context["is_provision"] = json!(true);
        context["law"] = json!(self.texts.as_ref().map(|texts| part(known.clause_of(version, name, texts))));
        context["case_is_lost"] = json!(form.get("shown").is_some() && case.is_none());
        if let Some((id, case)) = case {
            // It is computed again, so that the values belong to the wording beside them.
            context["in_case"] = part(rules.run(&case).and_then(|trace| trace.provision(name)));
            for place in ["shown", "in_case"] {
                context[place]["report"] =
                    json!(context[place]["report"].as_str().map(|report| with_case(report, id)));
            }
        }
        context
    }
}
