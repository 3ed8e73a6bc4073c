//! The page Propose: one provision as a form, checked as it is typed, and saved as a proposal.

use acquis::{Change, ChangeForm, Format, Rules};
use axum::extract::State;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use serde_json::{Value, json};

use super::form::Form;
use super::live::Current;
use super::store::{Edit, Refusal, Store};
use super::{Shared, Workbench, amend, proposals, stamp, work_with_rules};

const ANSWER: &str = "answer.";

pub async fn show(State(state): Shared, mut form: Form) -> Response {
    form.fields.retain(|(name, _)| name == "version" || name == "name");
    submit(State(state), form).await
}

pub async fn submit(State(state): Shared, form: Form) -> Response {
    work_with_rules(state, move |bench, current, rules| {
        bench.editing("proposals", |store| bench.propose(store, current, rules, &form))
    })
    .await
}

/// What the answers lead to: problems, or the effect of the proposal and its file.
fn findings(current: &Current, filled: &ChangeForm) -> Value {
    let edit = match &filled.edit {
        Ok(edit) => edit,
        Err(error) => return json!({"errors": error.problems()}),
    };
    let edited = current.files.with_edits(std::slice::from_ref(edit));
    let (checked, effect) = amend::check_and(&edited, |rules| proposals::effect(rules, &filled.proposal));
    let effect = match effect {
        Ok(effect) => effect,
        Err(error) => return json!({"errors": error.problems()}),
    };
    // That a new wording has no worked example yet is no news.
    let is_news = |problem: &&Value| {
        problem["file"] == edit.file && problem["code"] != "unreached" || problem["file"].is_null()
    };
    let warnings: Vec<&Value> =
        checked["problems"].as_array().into_iter().flatten().filter(is_news).collect();
    json!({"warnings": warnings, "effect": effect, "file": edit.file, "text": edit.after})
}

/// The names that a formula can use, each with its title.
fn names(rules: &Rules, version: &str) -> Vec<(String, String)> {
    let shown = rules.show(version, None).map(|report| report.render(Format::Json));
    let shown: Value = shown.ok().and_then(|text| serde_json::from_str(&text).ok()).unwrap_or_default();
    let mut names = std::collections::BTreeMap::new();
    for provision in shown["provisions"].as_array().into_iter().flatten() {
        let (key, wording) = (provision["name"].as_str().unwrap_or_default(), &provision["wording"]);
        if ["procedure", "form", "notice", "refuse"].iter().any(|body| wording.get(body).is_some()) {
            continue;
        }
        let name = key.rsplit('/').next().unwrap_or(key);
        let columns = wording["table"]["columns"].as_object().into_iter().flatten();
        for name in columns.map(|(column, _)| format!("{name}.{column}")).chain([name.to_owned()]) {
            names.insert(name, wording["title"].as_str().unwrap_or_default().to_owned());
        }
    }
    names.into_iter().collect()
}

impl Workbench {
    fn propose(&self, store: &Store, current: &Current, rules: &Rules, form: &Form) -> Response {
        let mut change = Change::default();
        [change.version, change.provision] =
            ["version", "name"].map(|field| form.get(field).unwrap_or_default().to_owned());
        let answers = form
            .fields
            .iter()
            .filter_map(|(name, text)| Some((name.strip_prefix(ANSWER)?.to_owned(), text.clone())));
        change.answers = answers.collect();
        let filled = match rules.change(&change) {
            Ok(filled) => filled,
            Err(error) => {
                let context = json!({"heading": "Propose a change", "problems": error.problems()});
                return self.page("message.html", "proposals", current, context);
            }
        };
        let existing = rules.proposal(&change.version).ok();
        let file = existing.as_ref().map(|proposal| &proposal.files[0]);
        let now = file.and_then(|file| current.text_of(file)).map(stamp);
        let base = if change.answers.is_empty() { now.clone() } else { form.get("base").map(str::to_owned) };

        let (found, mut status, mut refused) = (findings(current, &filled), StatusCode::OK, None);
        if form.get("action") == Some("save") {
            let saved = match (&filled.edit, file) {
                (_, Some(file)) if base != now => Err(Refusal::conflict(file)),
                (Ok(edit), _) if found["errors"].is_null() => store.apply(&[Edit::from(edit)]),
                _ => Err(Refusal {
                    status: StatusCode::OK,
                    words: "Not saved: see what is wrong below.".to_owned(),
                }),
            };
            match saved {
                Ok(()) => return proposals::go_to(&filled.proposal, "saved"),
                Err(refusal) => (status, refused) = (refusal.status, Some(refusal.words)),
            }
        }
        let amends =
            existing.as_ref().and_then(|own| own.amends.clone()).unwrap_or_else(|| change.version.clone());
        let others = proposals::all(rules).into_iter().filter(|own| own.amends.as_ref() == Some(&amends));
        let context = json!({
            "version": change.version, "name": change.provision, "amends": amends, "existing": existing, "base": base,
            "others": Vec::from_iter(others), "blanks": filled.blanks, "names": names(rules, &change.version),
            "found": found, "refused": refused,
        });
        (status, self.page("propose.html", "proposals", current, context)).into_response()
    }
}
