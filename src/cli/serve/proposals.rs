//! The page Proposals: their list, one or several with their effects, and their upkeep.

use acquis::{Error, FileEdit, Format, Proposal, Rules};
use axum::extract::State;
use axum::response::{IntoResponse, Redirect, Response};
use serde_json::{Value, json};

use super::form::Form;
use super::live::Current;
use super::shown::attachment;
use super::store::{Edit, Store};
use super::{Shared, Workbench, stamp, work_with_rules};

pub async fn show(State(state): Shared, form: Form) -> Response {
    work_with_rules(state, move |bench, current, rules| bench.proposals(current, rules, &form, json!({})))
        .await
}

pub async fn submit(State(state): Shared, form: Form) -> Response {
    work_with_rules(state, move |bench, current, rules| {
        bench.editing("proposals", |store| match keep_up(store, current, rules, &form) {
            Ok(Step::Done(response)) => response,
            Ok(Step::Ask(action)) => bench.proposals(current, rules, &form, json!({"asking": action})),
            Err(problems) => bench.proposals(current, rules, &form, json!({"problems": problems})),
        })
    })
    .await
}

/// The memo of a proposal, if that is still what the page showed.
pub async fn memo(State(state): Shared, form: Form) -> Response {
    work_with_rules(state, move |bench, current, rules| {
        let made = unchanged(current, rules, &form).and_then(|name| rules.memo(name, &[]).map_err(refused));
        match made {
            Ok(memo) => attachment(("memo.html".to_owned(), memo.render(Format::Html).into_bytes())),
            Err(problems) => bench.proposals(current, rules, &form, json!({"problems": problems})),
        }
    })
    .await
}

pub fn all(rules: &Rules) -> Vec<Proposal> {
    rules.proposals().iter().filter_map(|name| rules.proposal(name).ok()).collect()
}

/// Its redline, and the worked examples that it changes; or why it cannot be adopted.
pub fn effect(rules: &Rules, proposal: &str) -> Value {
    let redline = rules.diff_of(proposal).ok();
    let mut effect = json!({
        "proposal": rules.proposal(proposal).ok(),
        "procedures": redline.as_ref().map(crate::cli::memo::affected),
        "redline": redline.map(|report| report.render(Format::HtmlFragment)),
    });
    match rules.adopting(proposal) {
        Ok(adopted) => effect["examples"] = json!(rules.test_against(&adopted).render(Format::HtmlFragment)),
        Err(error) => effect["problems"] = json!(error.problems()),
    }
    effect
}

/// Sends the browser on, so that reloading does nothing twice.
pub fn go_to(proposal: &str, done: &str) -> Response {
    let query = form_urlencoded::Serializer::new(String::new())
        .extend_pairs([("name", proposal), ("done", done)])
        .finish();
    Redirect::to(&format!("/proposals?{query}")).into_response()
}

/// Tells whether a proposal is still what the page showed.
fn stamp_of(current: &Current, proposal: &Proposal) -> String {
    stamp(&proposal.files.iter().filter_map(|file| current.text_of(file)).collect::<String>())
}

enum Step {
    Ask(String),
    Done(Response),
}

fn told(words: &str) -> Value {
    json!([{"message": words}])
}

fn refused(error: Error) -> Value {
    json!(error.problems())
}

/// The proposal that a form names, unless it is no longer what the page showed.
fn unchanged<'f>(current: &Current, rules: &Rules, form: &'f Form) -> Result<&'f str, Value> {
    let name = form.get("name").unwrap_or_default();
    if current.broken.is_some() {
        return Err(told("The rule files have errors. Mend them first."));
    }
    if form.get("base") != Some(&stamp_of(current, &rules.proposal(name).map_err(refused)?)) {
        return Err(told("The proposal was changed meanwhile. Read it again first."));
    }
    Ok(name)
}

fn keep_up(store: &Store, current: &Current, rules: &Rules, form: &Form) -> Result<Step, Value> {
    let name = unchanged(current, rules, form)?;
    let [action, new] = ["action", "new"].map(|field| form.get(field).unwrap_or_default());
    let (edits, next, done): (Result<Vec<FileEdit>, Error>, _, _) = match action {
        "rename" => (rules.edits_to_rename(name, new.trim()), new.trim(), "renamed"),
        "adopt" => (rules.edits_to_adopt(name), name, "adopted"),
        "delete" => (rules.edits_to_delete(name), name, "deleted"),
        _ => return Err(told("Choose what to do with the proposal.")),
    };
    let edits = edits.map_err(refused)?;
    current.files.with_edits(&edits).rules().map_err(refused)?;
    if action != "rename" && form.get("confirmed").is_none() {
        return Ok(Step::Ask(action.to_owned()));
    }
    store.apply(&Vec::from_iter(edits.iter().map(Edit::from))).map_err(|refusal| told(&refusal.words))?;
    Ok(Step::Done(go_to(next, done)))
}

impl Workbench {
    fn proposals(&self, current: &Current, rules: &Rules, form: &Form, mut context: Value) -> Response {
        let (all, names) = (all(rules), form.all("name"));
        let opened = all.iter().filter(|proposal| names.contains(&proposal.name)).map(|proposal| {
            let effect = effect(rules, &proposal.name);
            json!({"proposal": proposal, "effect": effect, "base": stamp_of(current, proposal)})
        });
        context["opened"] = opened.collect();
        context["procedures"] = json!(rules.procedures());
        (context["all"], context["names"], context["values"]) = (json!(all), json!(names), form.values());
        self.page("proposals.html", "proposals", current, context)
    }
}
