//! A provision as the blanks of a form. One walk lists the blanks and writes the answers into the tree.

use serde::Serialize;
use serde_json::{Map, Value as Tree};

use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::words::{one_line, quoted};

/// A part of a proposal that a form can change.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Blank {
    /// What an answer calls it.
    pub id: String,
    /// What it is.
    pub label: String,
    /// The fuels and days that it is for, if not all.
    pub scope: String,
    /// `figure`, `formula`, `date`, `words` or `table`; or `detail`, for words that seldom change.
    pub kind: &'static str,
    /// A figure's unit.
    pub unit: Option<String>,
    /// Its text, with the answer put in.
    pub value: String,
    /// Its text in the law.
    pub was: Option<String>,
    /// A table's headings. The first is that of the rows' keys.
    pub header: Vec<String>,
    /// A table's rows, each with its key first.
    pub rows: Vec<Vec<String>>,
}

/// Each text that a provision may have: its path, its label and its kind.
const TEXTS: [(&str, &str, &str); 17] = [
    ("/value", "Value", "figure"),
    ("/formula", "Formula", "formula"),
    ("/round/places", "Decimal places", "figure"),
    ("/require", "Requirement", "formula"),
    ("/when", "Arises only when", "formula"),
    ("/judged_when", "Judged only when", "formula"),
    ("/first_n/from", "Least number of values", "figure"),
    ("/first_n/until", "The test ends when", "formula"),
    ("/input/default", "Value if a case gives none", "figure"),
    ("/input/possible", "Possible range", "words"),
    ("/input/usual", "Usual range", "words"),
    ("/refuse", "Words of the refusal", "words"),
    ("/notice/message", "Words of the notice", "words"),
    ("/title", "Title", "detail"),
    ("/cite", "Clause", "detail"),
    ("/note", "Note", "detail"),
    ("/interpretation", "Interpretation", "detail"),
];

/// Where in a provision the walk is.
#[derive(Clone, Default)]
pub struct Part {
    id: String,
    scope: String,
    unit: Option<String>,
}

impl Part {
    fn inner(&self, path: &str, scope: &str) -> Self {
        let scope = if self.scope.is_empty() { scope.to_owned() } else { format!("{}, {scope}", self.scope) };
        Self { id: format!("{}/{path}", self.id), scope, unit: self.unit.clone() }
    }

    fn blank(&self, path: &str, label: &str, kind: &'static str) -> Blank {
        let (id, scope) = (format!("{}{path}", self.id), self.scope.clone());
        Blank { id, label: label.to_owned(), scope, kind, ..Blank::default() }
    }
}

pub struct Form<'a> {
    answers: &'a [(String, String)],
    pub blanks: Vec<Blank>,
    pub problems: Diagnostics,
}

impl<'a> Form<'a> {
    pub fn new(answers: &'a [(String, String)]) -> Self {
        Self { answers, blanks: Vec::new(), problems: Vec::new() }
    }

    /// Lists a blank, and gives its answer. One that is not answered keeps its text.
    pub fn ask(&mut self, id: &str, label: &str, kind: &'static str, text: &str) -> String {
        self.answer(Part::default().blank(id, label, kind), text)
    }

    fn answer(&mut self, blank: Blank, text: &str) -> String {
        let answer = self.answers.iter().find(|(id, _)| *id == blank.id).map(|(_, answer)| one_line(answer));
        let answer = answer.filter(|answer| *answer != one_line(text)).unwrap_or_else(|| text.to_owned());
        self.blanks.push(Blank { value: answer.clone(), ..blank });
        answer
    }

    pub fn refuse(&mut self, id: &str, message: String) {
        self.problems.push(Diagnostic::new(Code::BadValue, message).field(id));
    }

    fn text(&mut self, tree: &mut Tree, path: &str, blank: Blank) {
        let Some(Tree::String(text)) = tree.pointer_mut(path) else { return };
        let (id, label) = (blank.id.clone(), blank.label.clone());
        *text = self.answer(blank, text);
        match (text.is_empty(), path, tree.as_object_mut()) {
            (true, "/note" | "/interpretation" | "/when" | "/judged_when", Some(entries)) => {
                entries.shift_remove(&path[1..]);
            }
            (true, ..) => self.refuse(&id, format!("“{label}” cannot be empty")),
            _ => {}
        }
    }

    pub fn provision(&mut self, tree: &mut Tree, part: &Part) {
        let unit = tree["unit"].as_str().map(str::to_owned).or_else(|| part.unit.clone());
        let part = Part { unit: unit.filter(|unit| unit != "none"), ..part.clone() };
        let value = tree.get("value").cloned();
        for (path, label, kind) in TEXTS {
            let unit = part.unit.clone().filter(|_| ["/value", "/input/default"].contains(&path));
            self.text(tree, path, Blank { unit, ..part.blank(path, label, kind) });
        }
        // A second reading belongs to the figure that was printed.
        if let Some(entries) = tree.as_object_mut().filter(|entries| entries.get("value") != value.as_ref()) {
            entries.shift_remove("erratum");
        }
        self.cases(tree, &part);
        if let Some(table) = tree.get_mut("table") {
            self.table(table, &part);
        }
        if let Some(rates) = tree.pointer_mut("/scale/rates") {
            let header = vec!["Band".to_owned(), "Rate".to_owned()];
            let rows = self.rows(rates, Blank { header, ..part.blank("/scale", "Rates", "table") });
            *rates = rows.into_iter().map(|(band, cells)| (band, cells[0].clone())).collect();
        }
        for (fuels, branch) in tree.get_mut("by_fuel").and_then(Tree::as_object_mut).into_iter().flatten() {
            self.provision(
                branch,
                &part.inner(&format!("by_fuel/{}", fuels.replace(", ", "+")), &format!("For {fuels}")),
            );
        }
        if let Some(Tree::Object(wordings)) = tree.get_mut("by_date") {
            self.dates(wordings, &part);
        }
    }

    fn cases(&mut self, tree: &mut Tree, part: &Part) {
        let branches = tree.get_mut("cases").and_then(Tree::as_array_mut).into_iter().flatten();
        for (number, branch) in (1..).zip(branches) {
            let then = if branch.get("when").is_some() { "then" } else { "otherwise" };
            for (path, word, kind) in [
                ("/when", "if", "formula"),
                ("/then", then, "formula"),
                ("/outcome", then, "words"),
                ("/refuse", "refused as", "words"),
            ] {
                let blank =
                    part.blank(&format!("/cases/{number}{path}"), &format!("Case {number}, {word}"), kind);
                self.text(branch, path, blank);
            }
        }
    }

    fn dates(&mut self, wordings: &mut Map<String, Tree>, part: &Part) {
        for (day, mut wording) in std::mem::take(wordings) {
            let part = part.inner(&format!("by_date/{day}"), &format!("Wording from {day}"));
            let day = self.answer(part.blank("", "Its first day", "date"), &day);
            self.provision(&mut wording, &part);
            if wordings.insert(day.clone(), wording).is_some() {
                self.refuse(&part.id, format!("two wordings begin on {day}"));
            }
        }
    }

    fn table(&mut self, table: &mut Tree, part: &Part) {
        let section = if table.get("bands").is_some() { "bands" } else { "rows" };
        let columns = table["columns"].as_object().cloned().unwrap_or_default();
        let heading = |(name, unit): (&String, &Tree)| match unit.as_str() {
            Some("none") | None => name.clone(),
            Some(unit) => format!("{name} [{unit}]"),
        };
        let by = table["by"].as_str().unwrap_or_default().to_owned();
        let header = [by].into_iter().chain(columns.iter().map(heading)).collect();
        let before = table[section].clone();
        let rows = self.rows(&before, Blank { header, ..part.blank("/table", "Table", "table") });
        let after: Tree = rows.into_iter().collect();
        if let Some(Tree::Array(errata)) = table.get_mut("errata") {
            errata.retain(|erratum| {
                let column = columns.keys().position(|name| erratum["column"] == **name);
                let cell = erratum["row"].as_str().zip(column);
                cell.is_none_or(|(row, column)| before[row][column] == after[row][column])
            });
        }
        table[section] = after;
    }

    /// A table is answered by all its cells, row by row. A row that is left empty is dropped.
    fn rows(&mut self, rows: &Tree, blank: Blank) -> Vec<(String, Vec<String>)> {
        let answers = self.answers.iter().filter(|(id, _)| *id == blank.id);
        let mut cells: Vec<String> = answers.map(|(_, cell)| one_line(cell)).collect();
        if cells.is_empty() {
            for (key, row) in rows.as_object().into_iter().flatten() {
                let own = row.as_array().map_or(std::slice::from_ref(row), Vec::as_slice);
                cells.push(key.clone());
                cells.extend(
                    own.iter().map(|cell| cell.as_str().map_or_else(|| cell.to_string(), str::to_owned)),
                );
            }
        }
        let rows = cells.chunks(blank.header.len()).filter(|row| row.iter().any(|cell| !cell.is_empty()));
        let rows: Vec<Vec<String>> = rows.map(<[String]>::to_vec).collect();
        let mut sound: Vec<(String, Vec<String>)> = Vec::new();
        for (number, row) in (1..).zip(&rows) {
            if row.len() < blank.header.len() || row.iter().any(String::is_empty) {
                self.refuse(&blank.id, format!("row {number} has an empty cell"));
            } else if sound.iter().any(|(key, _)| *key == row[0]) {
                self.refuse(&blank.id, format!("two rows are for {}", quoted(&row[0])));
            } else {
                sound.push((row[0].clone(), row[1..].to_vec()));
            }
        }
        self.blanks.push(Blank { rows, ..blank });
        sound
    }
}
