//! The page Amend: edit a rule file as text, see what `check` finds and what would change, and save.
//!
//! The text is saved as it was typed, so comments are kept.

use acquis::{Format, Proposal, RuleFolder, Rules};
use axum::extract::State;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use serde_json::{Value, json};

use super::form::Form;
use super::live::Current;
use super::store::{Edit, Refusal, Store};
use super::{Shared, Workbench, proposals, stamp, work};

pub async fn show(State(state): Shared, mut form: Form) -> Response {
    form.fields.retain(|(name, _)| name == "file" || name == "earlier");
    submit(State(state), form).await
}

pub async fn submit(State(state): Shared, form: Form) -> Response {
    work(state, |bench| bench.editing("amend", |store| bench.amend(store, form))).await
}

pub async fn history(State(state): Shared, form: Form) -> Response {
    work(state, move |bench| {
        bench.editing("history", |store| {
            let current = bench.live.current();
            let context = match store.history() {
                Ok(mut all) => {
                    all.retain(|earlier| form.get("file").is_none_or(|file| earlier.file == file));
                    let present: Vec<&str> = current.files.files().map(|(name, _)| name).collect();
                    json!({"history": all, "files": present, "only": form.get("file")})
                }
                Err(error) => {
                    json!({"problems": [{"message": format!("The history cannot be read: {error}")}]})
                }
            };
            bench.page("history.html", "amend", &current, context)
        })
    })
    .await
}

/// What `check` finds in some files, as its JSON, and their rules put to some use. Someone is typing, so
/// the two are done at once.
pub fn check_and<T>(
    files: &RuleFolder,
    with_rules: impl FnOnce(&Rules) -> T,
) -> (Value, Result<T, acquis::Error>) {
    std::thread::scope(|scope| {
        let checking = scope.spawn(|| files.check().render(Format::Json));
        let used = files.rules().map(|rules| with_rules(&rules));
        let checked = checking.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        (serde_json::from_str(&checked).expect("a report's JSON is sound"), used)
    })
}

/// What `check` finds with this text in the file, and what it changes: a proposal in the law, and any
/// other file in the saved rules.
fn findings(current: &Current, name: &str, text: &str) -> Value {
    let edited = current.files.with_file(name, text);
    let (mut found, effect) = check_and(&edited, |rules| {
        let is_here = |proposal: &Proposal| proposal.files.iter().any(|file| file == name);
        match (proposals::all(rules).into_iter().find(is_here), &current.rules) {
            (Some(proposal), _) => proposals::effect(rules, &proposal.name),
            (None, Some(saved)) if edited != current.files => {
                json!({"examples": saved.test_against(rules).render(Format::HtmlFragment)})
            }
            _ => Value::Null,
        }
    });
    // Rules with errors have no effect to show, and the check has told those.
    found["effect"] = effect.unwrap_or_default();
    found
}

/// This holds for a text that does not compile too.
fn is_proposal(text: &str) -> bool {
    text.lines().any(|line| line.split('#').next().is_some_and(|entry| entry.trim_end() == "proposal: true"))
}

/// Writes a new draft, and gives its name in the folder.
fn new_draft(store: &Store, current: &Current, form: &Form) -> Result<String, acquis::Error> {
    let provisions = form.get("provisions").unwrap_or_default().split([',', ' ']);
    let provisions: Vec<String> = provisions.filter(|name| !name.is_empty()).map(str::to_owned).collect();
    let write = if form.get("proposal").is_some() { RuleFolder::propose } else { RuleFolder::amend };
    let (amends, name) = (form.get("amends").unwrap_or_default(), form.get("name").unwrap_or("draft"));
    let path = write(&current.files, amends, name, form.get("from"), &provisions)?;
    Ok(path.strip_prefix(&store.folder).unwrap_or(&path).to_string_lossy().replace('\\', "/"))
}

/// Only a file that the folder has, or once had, can be saved.
fn save(store: &Store, current: &Current, form: &Form) -> Result<(), Refusal> {
    let [file, text] = ["file", "text"].map(|field| form.get(field).unwrap_or_default());
    let was_there = || store.history().is_ok_and(|all| all.iter().any(|earlier| earlier.file == file));
    if current.text_of(file).is_none() && !was_there() {
        return Err(Refusal::outside());
    }
    store.apply(&[Edit { file, base: form.get("base").map(str::to_owned), text: Some(text) }])
}

/// Whether the editor's form would change the law, and has not been confirmed.
fn must_ask(current: &Current, form: &Form) -> bool {
    let (now, typed) =
        (form.get("file").and_then(|file| current.text_of(file)), form.get("text").unwrap_or_default());
    form.get("ask").is_some() && now != Some(typed) && !(now.is_none_or(is_proposal) && is_proposal(typed))
}

/// The text that the editor is to hold: what was typed, an earlier one, or the file's own.
fn text_to_edit(store: &Store, current: &Current, form: &Form, file: &str) -> Result<String, String> {
    if let Some((_, typed)) = form.fields.iter().find(|(name, _)| name == "text") {
        return Ok(typed.clone());
    }
    let Some(id) = form.get("earlier") else {
        return current
            .text_of(file)
            .map(str::to_owned)
            .ok_or_else(|| format!("There is no rule file {file}."));
    };
    let unreadable = |error: std::io::Error| format!("The earlier text cannot be read: {error}");
    let earlier =
        store.history().map_err(unreadable)?.into_iter().find(|own| own.file == file && own.id == id);
    earlier.ok_or_else(|| "The history has no such text.".to_owned())?.text().map_err(unreadable)
}

impl Workbench {
    fn amend(&self, store: &Store, mut form: Form) -> Response {
        let (before, mut status, mut context) = (self.live.current(), StatusCode::OK, json!({}));
        match form.get("action") {
            Some("draft") => match new_draft(store, &before, &form) {
                Ok(name) => form.set("file", &name),
                Err(error) => context["problems"] = json!(error.problems()),
            },
            Some("save") if must_ask(&before, &form) => context["asking"] = json!(true),
            Some("save" | "confirm") => match save(store, &before, &form) {
                Ok(()) => {
                    context["saved"] = json!(true);
                    form.fields.retain(|(name, _)| name == "file");
                }
                Err(refusal) => (status, context["refused"]) = (refusal.status, json!(refusal.words)),
            },
            _ => {}
        }
        let current = self.live.current();
        if let Some(name) = form.get("file").map(str::to_owned).or_else(|| current.file_to_mend()) {
            let is_typed = form.fields.iter().any(|(name, _)| name == "text");
            let base = if is_typed {
                form.get("base").map(str::to_owned)
            } else {
                current.text_of(&name).map(stamp)
            };
            match text_to_edit(store, &current, &form, &name) {
                Ok(text) => {
                    let (found, is_unsaved) =
                        (findings(&current, &name, &text), current.text_of(&name) != Some(&text));
                    context["file"] = json!({"name": name, "text": text, "base": base, "found": found, "is_unsaved": is_unsaved});
                }
                Err(words) => context["lacking"] = json!([{"message": words}]),
            }
        }
        context["files"] = current.files.files().map(|(name, _)| name).collect();
        context["versions"] = json!(current.rules.as_ref().map(super::browse::versions));
        context["values"] = form.values();
        (status, self.page("amend.html", "amend", &current, context)).into_response()
    }
}
