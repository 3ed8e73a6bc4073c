//! The page Amend: edit a rule file, see what `check` finds and which examples change, and save.
//!
//! The text is saved as it was typed, so comments are kept. It is saved in UTF-8, with the line
//! ends that the file had.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use acquis::{Format, RuleFolder};
use axum::extract::State;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use serde_json::{Value, json};

use super::form::Form;
use super::live::Current;
use super::{Shared, TIME_LIMIT, Workbench, work};
use crate::output;

/// Tells one text of a file from another.
fn stamp(text: &str) -> String {
    let mut hasher = DefaultHasher::new();
    text.hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}

fn text_of<'f>(files: &'f RuleFolder, name: &str) -> Option<&'f str> {
    files.files().find(|(own, _)| *own == name).map(|(_, text)| text)
}

pub async fn show(State(state): Shared, mut form: Form) -> Response {
    form.fields.retain(|(name, _)| name == "file");
    work(state, |bench| bench.amend(form)).await
}

pub async fn submit(State(state): Shared, form: Form) -> Response {
    work(state, |bench| bench.amend(form)).await
}

/// Only a file that the folder already lists can be saved, and only if it really lies inside it.
fn save(folder: &Path, name: &str, text: &str, base: &str) -> Result<(), (StatusCode, String)> {
    static SAVING: Mutex<()> = Mutex::new(());
    let _turn = SAVING.lock().unwrap_or_else(PoisonError::into_inner);
    let failed =
        |error: &dyn std::fmt::Display| (StatusCode::INTERNAL_SERVER_ERROR, format!("Not saved: {error}"));
    let files = RuleFolder::open(folder).map_err(|error| failed(&error))?;
    let inside = text_of(&files, name).and_then(|now| Some((now, fs::canonicalize(folder.join(name)).ok()?)));
    let Some((now, path)) =
        inside.filter(|(_, path)| fs::canonicalize(folder).is_ok_and(|folder| path.starts_with(folder)))
    else {
        return Err((
            StatusCode::FORBIDDEN,
            "Not saved: this is not a rule file inside the folder of rules.".to_owned(),
        ));
    };
    if stamp(now) != base {
        let words = "Not saved: the file was changed on disk meanwhile. Your text is still below: copy it, and open the file again.";
        return Err((StatusCode::CONFLICT, words.to_owned()));
    }
    let has_returns = fs::read(&path).map_err(|error| failed(&error))?.contains(&b'\r');
    let text = if has_returns { text.replace('\n', "\r\n") } else { text.to_owned() };
    output::write_text(&path, &text).map_err(|error| failed(&error))
}

/// What `check` finds with this text in the file, and which worked examples it changes.
fn findings(current: &Current, name: &str, text: &str) -> Value {
    let edited = current.files.with_file(name, text);
    let mut found: Value = serde_json::from_str(&edited.check().render(Format::Json)).unwrap_or_default();
    if edited != current.files
        && let Ok(draft) = edited.rules()
    {
        found["impact"] = json!(
            current.rules.test_against(&draft.with_time_limit(TIME_LIMIT)).render(Format::HtmlFragment)
        );
    }
    found
}

/// Writes a new draft, and gives its name in the folder.
fn new_draft(folder: &Path, current: &Current, form: &Form) -> Result<String, acquis::Error> {
    let provisions: Vec<String> = form
        .get("provisions")
        .unwrap_or_default()
        .split([',', ' '])
        .filter(|name| !name.is_empty())
        .map(str::to_owned)
        .collect();
    let path = current.files.amend(
        form.get("amends").unwrap_or_default(),
        form.get("name").unwrap_or("draft"),
        form.get("from"),
        &provisions,
    )?;
    Ok(path.strip_prefix(folder).unwrap_or(&path).to_string_lossy().replace('\\', "/"))
}

impl Workbench {
    fn amend(&self, mut form: Form) -> Response {
        let Some(folder) = &self.editable else {
            return (
                StatusCode::FORBIDDEN,
                self.page("amend.html", "amend", &self.live.current(), json!({})),
            )
                .into_response();
        };
        let (mut status, mut context) = (StatusCode::OK, json!({}));
        match form.get("action") {
            Some("draft") => match new_draft(folder, &self.live.current(), &form) {
                Ok(name) => form.set("file", &name),
                Err(error) => context["problems"] = json!(error.problems()),
            },
            Some("save") => {
                let [name, text, base] =
                    ["file", "text", "base"].map(|field| form.get(field).unwrap_or_default());
                match save(folder, name, text, base) {
                    Ok(()) => {
                        context["saved"] = json!(true);
                        form.fields.retain(|(name, _)| name == "file");
                    }
                    Err((refusal, words)) => (status, context["refused"]) = (refusal, json!(words)),
                }
            }
            _ => {}
        }
        let current = self.live.current();
        let typed = form.fields.iter().find(|(name, _)| name == "text").map(|(_, text)| text.as_str());
        if let Some((name, text)) =
            form.get("file").and_then(|name| Some((name, typed.or_else(|| text_of(&current.files, name))?)))
        {
            let base = form.get("base").map_or_else(|| stamp(text), str::to_owned);
            context["file"] =
                json!({"name": name, "text": text, "base": base, "found": findings(&current, name, text)});
        }
        let newest: indexmap::IndexSet<String> = current
            .rules
            .procedures()
            .into_iter()
            .filter_map(|mut procedure| procedure.versions.pop())
            .collect();
        context["files"] = current.files.files().map(|(name, _)| name).collect();
        (context["newest"], context["values"]) = (json!(newest), form.values());
        (status, self.page("amend.html", "amend", &current, context)).into_response()
    }
}
