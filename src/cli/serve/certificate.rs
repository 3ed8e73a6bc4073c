//! The page Certificate: gather cases, fill in the form's fields, and get the draft.

use acquis::{Case, Error, Rules};
use axum::extract::State;
use axum::response::Response;
use serde_json::{Map, Value, json};

use super::case_form::tree;
use super::form::Form;
use super::shown::Shown;
use super::{Shared, Workbench, work_with_rules};

pub async fn show(State(state): Shared, form: Form) -> Response {
    work_with_rules(state, move |bench, current, rules| {
        bench.page("certificate.html", "certificate", current, bench.certificate(rules, &form))
    })
    .await
}

/// A case that asks for a version's form.
pub fn form_under(version: &str) -> Case {
    Case::new().procedure("certificate").under(version)
}

impl Workbench {
    /// Those on the page already, but for one that is removed; one from Calculate; and those just uploaded.
    fn cases(&self, form: &Form) -> Vec<(String, Result<Case, Error>)> {
        let removed = form.get("remove").and_then(|number| number.parse::<usize>().ok());
        let listed = (1..).zip(form.all("case")).filter(|(number, _)| Some(*number) != removed);
        let listed = listed.map(|(number, text)| (format!("case {number}"), text.into_bytes()));
        let uploaded = form.uploads("case_file").map(|upload| (upload.name.clone(), upload.bytes.to_vec()));
        let read =
            listed.chain(uploaded).map(|(name, bytes)| (name.clone(), Case::from_reader(&name, &bytes[..])));
        let shown = form.get("shown").and_then(|id| self.shown_case(id));
        read.chain(shown.map(|case| ("the calculation".to_owned(), Ok(case)))).collect()
    }

    fn certificate(&self, rules: &Rules, form: &Form) -> Value {
        let (mut cases, mut problems) = (Vec::new(), Vec::new());
        for (name, case) in self.cases(form) {
            // A case that computes here names no file, so the certificate reads none.
            match case.and_then(|case| Ok((rules.run(&case)?.version().to_owned(), tree(&case)))) {
                Ok((version, case)) => {
                    cases.push(json!({"version": version, "text": case.to_string(), "case": case}))
                }
                Err(error) => problems.extend(error.problems().into_iter().map(|mut problem| {
                    problem.message = format!("{name} is left out: {}", problem.message);
                    problem
                })),
            }
        }
        let fields = cases
            .first()
            .and_then(|first| first["version"].as_str())
            .map(|version| rules.fields(&form_under(version)));
        let fields = fields.transpose().unwrap_or_else(|error| {
            problems.extend(error.problems());
            None
        });
        let mut context = json!({"cases": cases, "fields": fields, "values": form.values(), "shown": {"problems": problems}});
        if form.get("action") == Some("fill") && problems.is_empty() {
            let filled: Map<String, Value> =
                form.group("field.").into_iter().map(|(name, text)| (name, text.into())).collect();
            let file =
                json!({"fields": filled, "cases": Vec::from_iter(cases.iter().map(|own| &own["case"]))});
            let report = rules.certificate("the certificate", file.to_string().as_bytes(), "");
            context["shown"] = self.show(report.map(|report| Shown::Report("certificate", report)));
        }
        context
    }
}
