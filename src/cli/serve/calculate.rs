//! The pages Calculate and Compare. They share one form, which is made from the rules.

use acquis::{Case, Comparison, Error, Procedure, Report, Rules};
use axum::extract::State;
use axum::response::Response;
use serde_json::{Value, json};

use super::case_form::{self, INPUT, tree};
use super::form::Form;
use super::live::Current;
use super::shown::{Shown, attachment};
use super::{Shared, Workbench, certificate, work_with_rules};

/// The fields that say what a comparison sets side by side.
const SIDES: [&str; 5] = ["version", "readings", "on", "against", "proposal"];

pub async fn blank(State(state): Shared, mut form: Form) -> Response {
    form.fields.retain(|(name, _)| name != "action");
    submit(State(state), form).await
}

pub async fn submit(State(state): Shared, form: Form) -> Response {
    work_with_rules(state, |bench, current, rules| bench.calculate(current, rules, form)).await
}

/// A whole case that the request brings: a saved file, the one in a link, or a worked example.
fn opened(rules: &Rules, form: &Form) -> Option<Result<Case, Error>> {
    let file = form.uploads("case_file").next().filter(|_| form.get("action") != Some("refresh"));
    let file = file.map(|file| Case::from_reader(&file.name, &file.bytes[..]));
    let link = || form.get("case").map(|text| Case::from_reader("the link", text.as_bytes()));
    let example = || {
        let wanted = form.get("example").filter(|_| form.get("action") == Some("example"))?;
        let found =
            rules.examples().into_iter().find(|(version, name, _)| format!("{version} {name}") == wanted);
        found.map(|(.., case)| Ok(case))
    };
    file.or_else(link).or_else(example)
}

/// Forgets the choices that belonged to another procedure.
fn drop_foreign_choices(rules: &Rules, form: &mut Form, procedure: &Procedure) {
    let pinnable = [&procedure.versions[..], &procedure.proposals].concat();
    let choices = [
        ("fuel", &procedure.fuels),
        ("under", &pinnable),
        ("purpose", &procedure.purposes),
        ("proposal", &procedure.proposals),
    ];
    for (name, known) in choices {
        // A saved case may have another word for a fuel or a version.
        let is_synonym = || {
            ["fuel", "under"].contains(&name) && rules.fields(&form.settings(&["procedure", name])).is_ok()
        };
        if form.get(name).is_some_and(|value| !known.iter().any(|own| own == value) && !is_synonym()) {
            form.set(name, "");
        }
    }
    form.set("example", "");
}

/// The address that opens this calculation again. None if the case is too long for one.
fn link(form: &Form, case: &Case, seen: &str) -> Option<String> {
    const LONGEST: usize = 16_000;
    let mut query = form_urlencoded::Serializer::new(String::new());
    query.append_pair("case", &tree(case).to_string()).append_pair("seen", seen);
    query.extend_pairs(
        form.fields.iter().filter(|(name, value)| SIDES.contains(&name.as_str()) && !value.is_empty()),
    );
    Some(format!("{}?{}#result", form.path, query.finish())).filter(|link| link.len() <= LONGEST)
}

impl Workbench {
    fn calculate(&self, current: &Current, rules: &Rules, mut form: Form) -> Response {
        let (comparing, action) =
            (form.path == "/compare", form.get("action").unwrap_or_default().to_owned());
        let opened = opened(rules, &form);
        opened.iter().flatten().for_each(|case| case_form::load(&mut form, case));
        let is_computed = opened.is_some() || ["run", "case", "json", "html"].contains(&action.as_str());

        let procedures = rules.procedures();
        let named =
            procedures.iter().find(|procedure| Some(procedure.name.as_str()) == form.get("procedure"));
        let Some(procedure) = named.or(procedures.first()) else {
            return self.page(
                "message.html",
                "calculate",
                current,
                json!({"heading": "These rules have no procedure"}),
            );
        };
        if form.get("procedure").is_none() || !is_computed {
            form.set("procedure", &procedure.name);
        }
        if !is_computed {
            drop_foreign_choices(rules, &mut form, procedure);
        }
        let case = opened
            .unwrap_or_else(|| case_form::take_tables(rules, &mut form).map(|()| case_form::case(&form)));
        let mut context = json!({"shown": {}});
        match case {
            Ok(case) if action == "case" => {
                return attachment(("case.yaml".to_owned(), case.to_yaml().into_bytes()));
            }
            Ok(case) if is_computed => {
                let outcome = self.outcome(rules, &form, &case);
                if let Some(Ok(file)) = outcome.as_ref().ok().and_then(|shown| shown.file(&action, self)) {
                    return attachment(file);
                }
                context = self.result(rules, &form, &case, outcome);
            }
            Ok(_) => {}
            Err(error) => context["shown"] = self.show(Err(error)),
        }

        let fields = case_form::fields(rules, &form, procedure, comparing);
        // What a saved case gives beyond those must stay in sight.
        let given = form.group(INPUT).into_iter().map(|(name, _)| name);
        context["others"] =
            given.filter(|name| is_computed && fields.iter().all(|field| field.name != *name)).collect();
        let own = rules.examples().into_iter().filter(|(.., case)| tree(case)["procedure"] == procedure.name);
        context["examples"] = own.map(|(version, name, _)| format!("{version} {name}")).collect();
        (context["procedures"], context["procedure"]) = (json!(procedures), json!(procedure));
        (context["values"], context["versions"]) = (form.values(), json!(form.all("version")));
        (context["comparing"], context["fields"]) = (json!(comparing), json!(fields));
        self.page("calculate.html", if comparing { "compare" } else { "calculate" }, current, context)
    }

    fn outcome(&self, rules: &Rules, form: &Form, case: &Case) -> Result<Shown, Error> {
        Ok(if form.path == "/compare" {
            Shown::Comparison(case.clone(), self.compared(rules, form, case)?)
        } else {
            Shown::Trace(case.clone(), Box::new(rules.run(case)?))
        })
    }

    /// The report, and what can be done with it.
    fn result(&self, rules: &Rules, form: &Form, case: &Case, outcome: Result<Shown, Error>) -> Value {
        let has_form = matches!(&outcome, Ok(Shown::Trace(_, trace)) if rules.fields(&certificate::form_under(trace.version())).is_ok());
        let shown = self.show(outcome);
        let seen = shown["seen"].as_str();
        json!({
            "link": seen.and_then(|seen| link(form, case, seen)),
            "differs_from_link": form.get("seen").is_some_and(|then| Some(then) != seen),
            "has_form": has_form,
            "shown": shown,
        })
    }

    fn compared(&self, rules: &Rules, form: &Form, case: &Case) -> Result<Report, Error> {
        let mut comparison = Comparison::default();
        (comparison.under, comparison.readings) = (form.all("version"), form.get("readings").is_some());
        comparison.on = form.list("on");
        let is_against_built_in = form.get("against").is_some();
        comparison.against = match form.get("proposal") {
            Some(proposal) => Some(rules.adopting(proposal)?),
            None => is_against_built_in.then(|| rules.clone()),
        };
        let base = if is_against_built_in { &self.live.built_in } else { rules };
        base.compare(case, &comparison)
    }
}
