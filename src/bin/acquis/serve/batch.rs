//! The page Batch: upload a table, confirm its columns, see the summary, and download the result.

use std::collections::VecDeque;
use std::hash::{BuildHasher, RandomState};
use std::sync::{Mutex, PoisonError};

use acquis::{Batch, Case, Format, Rules, TableFormat, TableOptions};
use axum::extract::State;
use axum::response::Response;
use serde_json::json;

use super::form::{Form, Upload};
use super::page::{download, outcome};
use super::{Shared, Workbench, work};

/// The last few uploads, in memory, each under a name that cannot be guessed.
#[derive(Default)]
pub struct Uploads(Mutex<VecDeque<(String, Upload)>>);

impl Uploads {
    fn keep(&self, upload: Upload) -> String {
        const KEPT: usize = 8;
        let id = format!("{:016x}{:016x}", RandomState::new().hash_one(0), RandomState::new().hash_one(1));
        let mut kept = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        kept.push_front((id.clone(), upload));
        kept.truncate(KEPT);
        id
    }

    fn get(&self, id: &str) -> Option<Upload> {
        self.0
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .iter()
            .find(|(own, _)| own == id)
            .map(|(_, upload)| upload.clone())
    }
}

pub async fn blank(State(state): Shared) -> Response {
    work(state, |bench| bench.batch(Form::default())).await
}

pub async fn submit(State(state): Shared, form: Form) -> Response {
    work(state, |bench| bench.batch(form)).await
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
    batch.under = [form.all("under"), form.all("versus")].concat();
    batch.by = form
        .get("by")
        .unwrap_or_default()
        .split(';')
        .map(str::trim)
        .filter(|name| !name.is_empty())
        .map(str::to_owned)
        .collect();
    (batch.histogram, batch.threads) = (true, 1);
    batch
}

/// What all rows share.
fn shared(form: &Form) -> Case {
    let text = |name: &str| form.get(name).map(|value| value.trim().to_owned());
    let mut options = TableOptions::default();
    options.sheet = text("sheet");
    options.header_row = text("header_row").and_then(|row| row.parse().ok());
    options.encoding = text("encoding");
    options.decimal_mark = text("decimal_mark");
    form.settings(&["procedure", "date_order"]).table_options(options)
}

fn compute(
    rules: &Rules,
    form: &Form,
    upload: &Upload,
    format: TableFormat,
    out: impl std::io::Write + Send,
) -> Result<acquis::Report, acquis::Error> {
    let (case, mut batch) = (shared(form), options(form));
    batch.format = format;
    // Against a proposal, each row keeps its own version on the one side, and has the law as if adopted on the other.
    let proposal = form.get("versus").filter(|name| rules.proposals().iter().any(|own| own == name));
    let adopted = proposal.map(|name| rules.adopting(name)).transpose()?;
    if adopted.is_some() {
        batch.under = form.all("under");
    }
    let table = rules.table(&upload.name, &case, &batch);
    adopted.as_ref().map_or(table, |adopted| table.against(adopted)).run(&upload.bytes[..], out)
}

impl Workbench {
    fn batch(&self, mut form: Form) -> Response {
        let current = self.live.current();
        let (rules, procedures) = (&current.rules, current.rules.procedures());
        let mut context = json!({"procedures": procedures});
        if let Some(upload) = form.files.pop() {
            form.set("upload", &self.uploads.keep(upload));
        }
        let upload = form.get("upload").and_then(|id| self.uploads.get(id));
        context["lost"] = json!(form.get("action").is_some() && upload.is_none());
        if let Some(row) = form.get("header_row").filter(|row| row.trim().parse::<usize>().is_err()) {
            context["problems"] = json!([{"message": format!("The row of the columns' names cannot be {row}."), "help": "Give a whole number, or nothing."}]);
        } else if let Some(upload) = upload {
            let (case, batch) = (shared(&form), options(&form));
            let columns = rules.table(&upload.name, &case, &batch).columns(&upload.bytes[..]);
            let mut file = Vec::new();
            let report = match (form.get("action"), &columns) {
                (_, Err(error)) => Some(Err(error.clone())),
                (Some("run"), _) => Some(compute(rules, &form, &upload, TableFormat::Csv, std::io::sink())),
                (Some(kind @ ("csv" | "xlsx")), _) => {
                    let (name, format) = if kind == "csv" {
                        ("results.csv", TableFormat::Csv)
                    } else {
                        ("results.xlsx", TableFormat::Xlsx)
                    };
                    match compute(rules, &form, &upload, format, &mut file) {
                        Ok(_) => return download(name, file),
                        failed => Some(failed),
                    }
                }
                _ => None,
            };
            let (report, problems) = report
                .map(|report| outcome(report.map(|report| report.render(Format::HtmlFragment))))
                .unwrap_or_default();
            let procedure =
                procedures.iter().find(|procedure| Some(procedure.name.as_str()) == form.get("procedure"));
            context["table"] = json!(columns.ok().map(|(headers, matches)| json!({"name": upload.name, "headers": headers, "matches": matches, "procedure": procedure})));
            (context["report"], context["problems"]) = (json!(report), json!(problems));
        }
        context["values"] = form.values();
        self.page("batch.html", "batch", &current, context)
    }
}
