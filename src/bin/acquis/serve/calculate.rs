//! The pages Calculate and Compare. They share one form, which is made from the rules.

use acquis::{Case, Comparison, Error, Field, Format, Procedure, Rules};
use axum::extract::State;
use axum::response::Response;
use serde_json::{Value, json};

use super::form::Form;
use super::page::{download, outcome};
use super::{Shared, Workbench, work};

const SETTINGS: [&str; 8] =
    ["title", "procedure", "date", "fuel", "under", "as_known_on", "purpose", "reading"];
/// The settings that lead to a procedure's inputs: all of them, or fewer if some are wrong.
const ATTEMPTS: [&[&str]; 3] =
    [&["procedure", "date", "fuel", "under", "as_known_on"], &["procedure", "fuel"], &["procedure"]];
const INPUT: &str = "in.";

pub async fn blank(State(state): Shared, mut form: Form) -> Response {
    form.fields.retain(|(name, _)| name != "action");
    work(state, |bench| bench.calculate(form)).await
}

pub async fn submit(State(state): Shared, form: Form) -> Response {
    work(state, |bench| bench.calculate(form)).await
}

fn tree(case: &Case) -> Value {
    serde_json::from_str(&case.to_json()).unwrap_or_default()
}

/// An input as it is typed into a field: a list with semicolons, and a table as lines of cells.
fn typed(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Null => String::new(),
        Value::Array(rows) if rows.iter().any(Value::is_object) => {
            let columns: indexmap::IndexSet<&String> =
                rows.iter().filter_map(Value::as_object).flat_map(|row| row.keys()).collect();
            let lines = rows
                .iter()
                .map(|row| columns.iter().map(|column| typed(&row[*column])).collect::<Vec<_>>().join("\t"));
            [columns.iter().map(|column| column.as_str()).collect::<Vec<_>>().join("\t")]
                .into_iter()
                .chain(lines)
                .collect::<Vec<_>>()
                .join("\n")
        }
        Value::Array(items) => items.iter().map(typed).collect::<Vec<_>>().join("; "),
        other => other.to_string(),
    }
}

fn load(form: &mut Form, case: &Case) {
    let case = tree(case);
    form.fields.retain(|(name, _)| !name.starts_with(INPUT));
    SETTINGS.iter().for_each(|name| form.set(name, &typed(&case[name])));
    case["inputs"]
        .as_object()
        .into_iter()
        .flatten()
        .for_each(|(name, value)| form.set(&format!("{INPUT}{name}"), &typed(value)));
}

/// Puts each uploaded table into its field, as if it had been pasted there.
fn take_uploads(rules: &Rules, form: &mut Form) -> Result<(), Error> {
    for upload in std::mem::take(&mut form.files) {
        let name = upload.field.trim_start_matches("file.");
        // A date that is wrong or lacking is told later, and must not lose the file.
        let mut cases = ATTEMPTS.iter().map(|names| form.settings(names));
        let has_table = |case: &Case| {
            rules.fields(case).is_ok_and(|fields| fields.iter().any(|field| field.name == name))
        };
        let case = cases.find(has_table).unwrap_or_else(|| form.settings(&SETTINGS));
        let text = rules.read_table(&case, name, &upload.name, &upload.bytes[..])?;
        form.set(&format!("{INPUT}{name}"), &text);
    }
    Ok(())
}

/// The inputs to ask for: those of the version that the form leads to, or for a comparison those of all.
fn fields(rules: &Rules, form: &Form, procedure: &Procedure, comparing: bool) -> Vec<Field> {
    if !comparing {
        return ATTEMPTS
            .iter()
            .find_map(|names| rules.fields(&form.settings(names)).ok())
            .unwrap_or_default();
    }
    let mut all: Vec<Field> = Vec::new();
    let chosen =
        |proposal: &&String| form.all("version").contains(proposal) || form.get("proposal") == Some(proposal);
    for version in procedure.versions.iter().chain(procedure.proposals.iter().filter(chosen)).rev() {
        let own = rules.fields(&form.settings(&["procedure", "fuel"]).under(version)).unwrap_or_default();
        let new: Vec<Field> =
            own.into_iter().filter(|field| all.iter().all(|known| known.name != field.name)).collect();
        let is_older = !all.is_empty();
        all.extend(new.into_iter().map(|mut field| {
            if is_older {
                (field.help, field.required) = (format!("For {version} and before. {}", field.help), false);
            }
            field
        }));
    }
    all
}

impl Workbench {
    fn calculate(&self, mut form: Form) -> Response {
        let (current, comparing) = (self.live.current(), form.path == "/compare");
        let (rules, action) = (&current.rules, form.get("action").unwrap_or_default().to_owned());
        let (procedures, examples) = (rules.procedures(), rules.examples());
        let chosen = examples.iter().find(|(version, name, _)| {
            action == "example" && form.get("example") == Some(&format!("{version} {name}"))
        });
        chosen.inspect(|(.., case)| load(&mut form, case));
        let uploaded = take_uploads(rules, &mut form);
        let Some(procedure) = procedures
            .iter()
            .find(|procedure| Some(procedure.name.as_str()) == form.get("procedure"))
            .or(procedures.first())
        else {
            return self.page("browse.html", "browse", &current, json!({"values": {}}));
        };
        form.set("procedure", &procedure.name);
        let pinnable = [&procedure.versions[..], &procedure.proposals].concat();
        let choices = [
            ("fuel", &procedure.fuels),
            ("under", &pinnable),
            ("purpose", &procedure.purposes),
            ("proposal", &procedure.proposals),
        ];
        for (name, known) in choices {
            if form.get(name).is_some_and(|value| !known.iter().any(|own| own == value)) {
                form.set(name, "");
            }
        }
        let case = form
            .group(INPUT)
            .iter()
            .fold(form.settings(&SETTINGS), |case, (name, value)| case.input(name, value));
        let render = |format: Format| {
            uploaded.clone().and_then(|()| {
                if comparing {
                    self.compared(rules, &form, &case, format)
                } else {
                    Ok(rules.run(&case)?.render(format))
                }
            })
        };
        let file = match action.as_str() {
            "case" => Some(("case.yaml", Ok(case.to_yaml()))),
            "json" => Some((if comparing { "comparison.json" } else { "trace.json" }, render(Format::Json))),
            "html" => Some(("report.html", render(Format::Html))),
            _ => None,
        };
        let (report, problems) = match file {
            Some((name, Ok(text))) => return download(name, text),
            Some((_, failed)) => outcome(failed),
            None if action == "run" || chosen.is_some() => outcome(render(Format::HtmlFragment)),
            None => (None, uploaded.clone().err().map(|error| error.problems()).unwrap_or_default()),
        };
        let own = examples.iter().filter(|(.., case)| tree(case)["procedure"] == procedure.name);
        let context = json!({
            "comparing": comparing, "procedures": procedures, "procedure": procedure, "values": form.values(), "versions": form.all("version"),
            "fields": fields(rules, &form, procedure, comparing), "examples": own.map(|(version, name, _)| format!("{version} {name}")).collect::<Value>(),
            "report": report, "problems": problems,
        });
        self.page("calculate.html", if comparing { "compare" } else { "calculate" }, &current, context)
    }

    fn compared(&self, rules: &Rules, form: &Form, case: &Case, format: Format) -> Result<String, Error> {
        let mut comparison = Comparison::default();
        (comparison.under, comparison.readings) = (form.all("version"), form.get("readings").is_some());
        let days = form.get("on").into_iter().flat_map(|days| days.split(';')).map(str::trim);
        comparison.on = days.filter(|day| !day.is_empty()).map(str::to_owned).collect();
        let is_against_built_in = form.get("against").is_some();
        comparison.against = match form.get("proposal") {
            Some(proposal) => Some(rules.adopting(proposal)?),
            None => is_against_built_in.then(|| rules.clone()),
        };
        let base = if is_against_built_in { &self.live.built_in } else { rules };
        Ok(base.compare(case, &comparison)?.render(format))
    }
}
