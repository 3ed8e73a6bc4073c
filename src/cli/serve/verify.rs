//! The page Verify: a stored trace is computed again.

use std::path::{Path, PathBuf};

use acquis::Rules;
use axum::extract::State;
use axum::response::Response;
use serde_json::{Value, json};

use super::form::Form;
use super::shown::Shown;
use super::{Shared, Workbench, work_with_rules};

pub async fn show(State(state): Shared, form: Form) -> Response {
    work_with_rules(state, move |bench, current, rules| {
        let shown = bench.verify(rules, &form).unwrap_or_else(|error| {
            json!({"problems": [{"message": format!("The tables cannot be put aside to be read: {error}")}]})
        });
        bench.page("verify.html", "verify", current, json!({"shown": shown}))
    })
    .await
}

impl Workbench {
    fn verify(&self, rules: &Rules, form: &Form) -> std::io::Result<Value> {
        let Some(trace) = form.uploads("trace").next() else { return Ok(json!({})) };
        let (folder, mut tables) = (tempfile::tempdir()?, Vec::new());
        for (number, table) in (1..).zip(form.uploads("tables")) {
            let path = folder.path().join(format!("table {number}"));
            std::fs::write(&path, &table.bytes)?;
            tables.push(path);
        }
        let places: Vec<&Path> = tables.iter().map(PathBuf::as_path).collect();
        let report = rules.verify_with_tables(&trace.name, &trace.bytes[..], &places);
        Ok(self.show(report.map(|report| Shown::Report("verification", report))))
    }
}
