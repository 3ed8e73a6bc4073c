//! The page Batch: upload a table, confirm its columns, see the summary, and download the result.

use acquis::{Batch, Case, Error, Format, Report, Rules, TableFormat};
use axum::extract::State;
use axum::response::Response;
use serde_json::json;

use super::form::{Form, Upload};
use super::live::Current;
use super::shown::{Shown, attachment};
use super::{Shared, Workbench, work_with_rules};

pub async fn blank(State(state): Shared) -> Response {
    submit(State(state), Form::default()).await
}

pub async fn submit(State(state): Shared, form: Form) -> Response {
    work_with_rules(state, |bench, current, rules| bench.batch(current, rules, form)).await
}

/// The `name=value` on each line of a field. A line with no value is left for the library to refuse.
fn pairs(text: Option<&str>) -> Vec<(String, String)> {
    let lines = text.unwrap_or_default().lines().filter(|line| !line.trim().is_empty());
    lines
        .map(|line| line.split_once('=').unwrap_or((line, "")))
        .map(|(name, value)| (name.trim().to_owned(), value.trim().to_owned()))
        .collect()
}

fn options(form: &Form) -> Batch {
    let mut batch = Batch::default();
    let chosen = form.group("map.").into_iter();
    batch.map = chosen
        .map(|(name, column)| (name, if column == "none" { String::new() } else { format!("#{column}") }))
        .collect();
    (batch.unit, batch.if_blank, batch.alias) =
        (form.group("unit."), form.group("blank."), pairs(form.get("aliases")));
    batch.set = [form.group("set."), pairs(form.get("by_fuel"))].concat();
    batch.by = form.list("by");
    (batch.histogram, batch.threads) = (true, 1);
    batch
}

/// What all rows share.
fn shared(form: &Form) -> Case {
    form.settings(&["procedure", "date_order", "as_known_on"]).table_options(form.table_options())
}

/// The proposal whose impact is asked for.
fn proposal<'f>(rules: &Rules, form: &'f Form) -> Option<&'f str> {
    form.get("versus").filter(|name| rules.proposals().iter().any(|own| own == name))
}

fn compute(
    rules: &Rules,
    form: &Form,
    upload: &Upload,
    format: TableFormat,
    out: impl std::io::Write + Send,
) -> Result<Report, Error> {
    let (case, mut batch) = (shared(form), options(form));
    // Against a proposal, each row keeps its own version on the one side, and has the law as if adopted on the other.
    let adopted = proposal(rules, form).map(|name| rules.adopting(name)).transpose()?;
    batch.format = format;
    batch.under = match form.get("versus").filter(|_| adopted.is_none()) {
        Some(versus) => [form.get("under").unwrap_or_default(), versus].map(str::to_owned).to_vec(),
        None => form.all("under"),
    };
    let table = rules.table(&upload.name, &case, &batch);
    adopted.as_ref().map_or(table, |adopted| table.against(adopted)).run(&upload.bytes[..], out)
}

/// A batch that a page showed, with all that it takes to write its rows.
pub struct Fleet {
    rules: Rules,
    form: Form,
    pub summary: Report,
}

impl Fleet {
    /// None if there is no such kind, or the upload is no longer kept.
    pub fn file(&self, kind: &str, bench: &Workbench) -> Option<Result<(String, Vec<u8>), Error>> {
        let format = match kind {
            "csv" => TableFormat::Csv,
            "xlsx" => TableFormat::Xlsx,
            "memo" => {
                let memo =
                    self.rules.memo(proposal(&self.rules, &self.form)?, std::slice::from_ref(&self.summary));
                return Some(
                    memo.map(|memo| ("memo.html".to_owned(), memo.render(Format::Html).into_bytes())),
                );
            }
            _ => return None,
        };
        let (upload, mut file) = (bench.uploads.get(self.form.get("upload")?)?, Vec::new());
        let written = compute(&self.rules, &self.form, &upload, format, &mut file);
        Some(written.map(|_| (format!("results.{kind}"), file)))
    }
}

impl Workbench {
    fn batch(&self, current: &Current, rules: &Rules, mut form: Form) -> Response {
        let procedures = rules.procedures();
        let mut context = json!({"procedures": procedures, "shown": {}, "proposal": proposal(rules, &form)});
        if let Some(upload) = form.files.pop() {
            form.set("upload", &self.uploads.keep(upload));
        }
        let upload = form.get("upload").and_then(|id| self.uploads.get(id));
        context["lost"] = json!(form.get("action").is_some() && upload.is_none());
        if let Some(upload) = upload {
            let columns =
                rules.table(&upload.name, &shared(&form), &options(&form)).columns(&upload.bytes[..]);
            match (form.get("action"), &columns) {
                (_, Err(error)) => context["shown"] = self.show(Err(error.clone())),
                (Some(action @ ("run" | "csv" | "xlsx")), _) => {
                    let summary = compute(rules, &form, &upload, TableFormat::Csv, std::io::sink());
                    let fleet =
                        summary.map(|summary| Fleet { rules: rules.clone(), form: form.clone(), summary });
                    context["shown"] = match fleet.as_ref().ok().and_then(|fleet| fleet.file(action, self)) {
                        Some(Ok(file)) => return attachment(file),
                        Some(Err(error)) => self.show(Err(error)),
                        None => self.show(fleet.map(Shown::Fleet)),
                    };
                }
                _ => {}
            }
            let procedure = procedures.iter().find(|own| Some(own.name.as_str()) == form.get("procedure"));
            let table = |(headers, matches)| json!({"name": upload.name, "headers": headers, "matches": matches, "procedure": procedure});
            context["table"] = json!(columns.ok().map(table));
        }
        context["values"] = form.values();
        self.page("batch.html", "batch", current, context)
    }
}
