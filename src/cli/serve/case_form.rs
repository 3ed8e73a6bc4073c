//! A case as the fields of a form, and back.

use acquis::{Case, Error, Field, Procedure, Rules};
use serde_json::Value;

use super::form::Form;

const SETTINGS: [&str; 9] =
    ["title", "procedure", "date", "date_order", "fuel", "under", "as_known_on", "purpose", "reading"];
/// The settings that lead to a procedure's inputs: all of them, or fewer if some are wrong.
const ATTEMPTS: [&[&str]; 3] = [
    &["procedure", "date", "date_order", "fuel", "under", "as_known_on"],
    &["procedure", "fuel"],
    &["procedure"],
];
pub const INPUT: &str = "in.";

pub fn tree(case: &Case) -> Value {
    serde_json::from_str(&case.to_json()).expect("a case's JSON is sound")
}

pub fn case(form: &Form) -> Case {
    form.group(INPUT).iter().fold(form.settings(&SETTINGS), |case, (name, value)| case.input(name, value))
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

pub fn load(form: &mut Form, case: &Case) {
    let case = tree(case);
    form.fields.retain(|(name, _)| !name.starts_with(INPUT));
    SETTINGS.iter().for_each(|name| form.set(name, &typed(&case[name])));
    for (name, value) in case["inputs"].as_object().into_iter().flatten() {
        form.set(&format!("{INPUT}{name}"), &typed(value));
    }
}

/// Reads each uploaded table into its field, as plain text. With no upload, the options for reading a
/// table are for those that were pasted. They are used once, since the plain text needs none.
pub fn take_tables(rules: &Rules, form: &mut Form) -> Result<(), Error> {
    let uploads = form
        .files
        .iter()
        .filter_map(|own| Some((own.field.strip_prefix("file.")?, &own.name, &own.bytes[..])));
    let pasted = form.group(INPUT);
    let mut tables: Vec<(&str, &String, &[u8])> = uploads.collect();
    if tables.is_empty() && Form::TABLE_OPTIONS.iter().any(|name| form.get(name).is_some()) {
        let are_tables = pasted.iter().filter(|(_, text)| text.trim().contains('\n'));
        tables = are_tables.map(|(name, text)| (name.as_str(), name, text.as_bytes())).collect();
    }
    let mut texts = Vec::new();
    for (input, name, bytes) in tables {
        // A date that is wrong or lacking is told later, and must not lose the file.
        let has_table = |case: &Case| {
            rules.fields(case).is_ok_and(|fields| fields.iter().any(|field| field.name == input))
        };
        let case = ATTEMPTS.iter().map(|names| form.settings(names)).find(has_table);
        let case = case.unwrap_or_else(|| form.settings(&SETTINGS)).table_options(form.table_options());
        texts.push((format!("{INPUT}{input}"), rules.read_table(&case, input, name, bytes)?));
    }
    for (field, text) in &texts {
        form.set(field, text);
        form.fields.retain(|(name, _)| !Form::TABLE_OPTIONS.contains(&name.as_str()));
    }
    Ok(())
}

/// The inputs to ask for: those of the version that the form leads to, or for a comparison those of all.
pub fn fields(rules: &Rules, form: &Form, procedure: &Procedure, comparing: bool) -> Vec<Field> {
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
