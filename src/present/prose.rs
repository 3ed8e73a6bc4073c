//! A provision as sentences, formulas and tables, for a reader who knows no YAML.

use indexmap::IndexMap;

use super::conditions;
use crate::amend::content::{Branch, BranchResult, Calculation, Content, Procedure, Sequence};
use crate::amend::term::Term;
use crate::amend::wording::Wording;
use crate::base::band::Band;
use crate::base::units::NONE;
use crate::base::words::{counted, quoted, series, with_unit};
use crate::schema::Text;
use crate::schema::provision::{Erratum, FormLine, Input, InputType, Table};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Line {
    Words(String),
    Formula {
        lead: String,
        text: String,
    },
    /// The first row is its header.
    Table(Vec<Vec<String>>),
}

fn condition(term: &Term) -> String {
    conditions::words(&term.text, &IndexMap::new())
}

fn names<'t>(terms: impl IntoIterator<Item = &'t Term>) -> String {
    series(terms.into_iter().map(|term| format!("`{}`", term.text)), "and")
}

fn band(text: &str) -> String {
    Band::parse(text).map_or_else(|| text.to_owned(), |band| band.to_string())
}

fn heading(name: &str, unit: &str) -> String {
    if unit == NONE { name.to_owned() } else { format!("{name} [{unit}]") }
}

fn erratum(what: &str, erratum: &Erratum) -> Line {
    Line::Words(format!("{what} may be a misprint for {}.", erratum.corrected))
}

pub fn lines(wording: &Wording) -> Vec<Line> {
    let unit = wording.unit.as_deref().filter(|unit| *unit != NONE);
    let say = |text: String| vec![Line::Words(text)];
    // The words of a message are kept as their author wrote them.
    let message = |tree: &serde_json::Value| tree.as_str().unwrap_or("").trim().to_owned();
    let mut lines =
        Vec::from_iter(wording.when.iter().map(|when| Line::Words(format!("Only if {}:", condition(when)))));
    if !wording.parameters.is_empty() {
        let parameters = wording.parameters.iter().map(|(name, unit)| heading(name, unit));
        lines.push(Line::Words(format!("For any {}:", series(parameters, "and"))));
    }
    lines.extend(match &wording.content {
        Content::Value { figure, erratum: doubt } => [Line::Words(with_unit(figure, unit))]
            .into_iter()
            .chain(doubt.iter().map(|doubt| erratum("It", doubt)))
            .collect(),
        Content::Formula(calculation) => formula(wording.name(), calculation),
        Content::Cases(branches) => {
            branches.iter().enumerate().flat_map(|(index, own)| branch(wording, index, own)).collect()
        }
        Content::Input { spec, columns, reuses } => {
            let described = |column: &Wording| {
                column
                    .input()
                    .map(|spec| format!("`{}` is {}.", column.name(), input(spec, column.unit.as_deref())))
            };
            let mut lines = say(format!("The case gives it, as {}.", input(spec, unit)));
            lines.extend(columns.iter().filter_map(|column| described(column)).map(Line::Words));
            lines.extend(
                (!reuses.is_empty()).then(|| Line::Words(format!("Each row has {}.", names(reuses)))),
            );
            lines
        }
        Content::Table { by, spec } => table(by, spec),
        Content::Scale { of, rates } => {
            let rows = rates.iter().map(|(label, rate)| vec![band(label), rate.to_string()]);
            vec![Line::Table(
                [vec![format!("The part of {}", of.text), "Rate".to_owned()]]
                    .into_iter()
                    .chain(rows)
                    .collect(),
            )]
        }
        Content::Require { test, judged_when, .. } => {
            let judged = judged_when.iter().map(|when| format!("It is judged only if {}.", condition(when)));
            [format!("It is met if {}.", condition(test))]
                .into_iter()
                .chain(judged)
                .map(Line::Words)
                .collect()
        }
        Content::Application(spec) => {
            let groups = spec.groups.as_ref().map_or_else(String::new, |groups| {
                format!(" to the rows of `{}` for each `{}`", groups.table.text, groups.by.text)
            });
            let applied = Line::Words(format!("`{}` is applied{groups}.", spec.procedure));
            [applied].into_iter().chain(substitutions(&spec.with)).collect()
        }
        Content::AllOf(terms) => say(format!("It is met if these are: {}.", names(terms))),
        Content::Sequence(test) => say(sequence(test)),
        Content::Regression { of, on } => {
            say(format!("The line of least squares of {} on {}.", of.text, on.text))
        }
        Content::Refusal(_) => say(format!("The case is refused: {}.", message(&wording.tree["refuse"]))),
        Content::Notice { code, .. } => {
            say(format!("The result has the notice {code}: {}.", message(&wording.tree["notice"]["message"])))
        }
        Content::Procedure(spec) => procedure(spec),
        Content::Form(form) => {
            let header = ["Item", "Label", "Filled in from"].map(str::to_owned).to_vec();
            vec![Line::Table([header].into_iter().chain(form.iter().map(form_line)).collect())]
        }
    });
    if let Some(unit) =
        unit.filter(|_| !matches!(wording.content, Content::Value { .. } | Content::Input { .. }))
    {
        lines.push(Line::Words(format!("In {unit}.")));
    }
    lines
}

fn substitutions(with: &indexmap::IndexMap<String, Term>) -> Option<Line> {
    let each = with.iter().map(|(name, source)| format!("`{}` in place of `{name}`", source.text));
    (!with.is_empty()).then(|| Line::Words(format!("With {}.", series(each, "and"))))
}

fn formula(name: &str, calculation: &Calculation) -> Vec<Line> {
    let mut lines = vec![Line::Formula { lead: format!("{name} ="), text: calculation.formula.text.clone() }];
    lines.extend(substitutions(&calculation.with));
    if let Some(rounding) = &calculation.round {
        let places = match rounding.places.parse::<i32>() {
            Ok(0) => "a whole number".to_owned(),
            Ok(places) if places < 0 => {
                format!("a multiple of 1{}", "0".repeat(places.unsigned_abs() as usize))
            }
            Ok(places) => counted(places as usize, "decimal place"),
            Err(_) => format!("{} places", rounding.places),
        };
        lines.push(Line::Words(format!("Rounded to {places}, {}.", rounding.mode.name().replace('_', " "))));
    }
    lines
}

fn branch(wording: &Wording, index: usize, branch: &Branch) -> Vec<Line> {
    let opening = match (&branch.when, index) {
        (Some(when), 0) => format!("If {}", condition(when)),
        (Some(when), _) => format!("Otherwise, if {}", condition(when)),
        (None, 0) => "Always".to_owned(),
        (None, _) => "Otherwise".to_owned(),
    };
    let opening = branch.cite.as_ref().map_or_else(|| opening.clone(), |cite| format!("{opening} ({cite})"));
    match &branch.result {
        Ok(BranchResult::Formula(term)) => {
            vec![
                Line::Words(format!("{opening}:")),
                Line::Formula { lead: format!("{} =", wording.name()), text: term.text.clone() },
            ]
        }
        Ok(BranchResult::Word(word)) => vec![Line::Words(format!("{opening}: {word}."))],
        Ok(BranchResult::Refusal(_)) | Err(_) => {
            let words = wording.tree["cases"][index]["refuse"].as_str().unwrap_or("");
            vec![Line::Words(format!("{opening}, the case is refused: {words}."))]
        }
    }
}

fn input(spec: &Input, unit: Option<&str>) -> String {
    let mut words = match spec.kind {
        InputType::Number => "a number".to_owned(),
        InputType::WholeNumber => "a whole number".to_owned(),
        InputType::Boolean => "true or false".to_owned(),
        InputType::Choice => series(&spec.choices, "or"),
        InputType::Date => "a date".to_owned(),
        InputType::Text => "a text".to_owned(),
        InputType::List if spec.choices.is_empty() => "a list of numbers".to_owned(),
        InputType::List => format!("a list of {}", series(&spec.choices, "and")),
        InputType::Table => "a table".to_owned(),
    };
    words.extend(unit.filter(|unit| *unit != NONE).map(|unit| format!(" in {unit}")));
    let ranges = [("", &spec.possible), ("usually ", &spec.usual), ("with a count of ", &spec.count)];
    words.extend(
        ranges.into_iter().filter_map(|(lead, range)| Some(format!(", {lead}{}", band(range.as_ref()?)))),
    );
    words.extend(spec.default.as_ref().map(|default| format!(", by default {default}")));
    words.extend(spec.optional.then_some(", or not at all"));
    words.extend(
        (!spec.instead_of.is_empty())
            .then(|| format!(", in place of {}", series(spec.instead_of.iter().map(quoted), "and"))),
    );
    words
}

fn table(by: &Term, spec: &Table) -> Vec<Line> {
    let header =
        [by.text.clone()].into_iter().chain(spec.columns.iter().map(|(name, unit)| heading(name, unit)));
    let row = |(label, cells): (&String, &Vec<Text>)| {
        let label = if spec.bands.is_empty() { label.clone() } else { band(label) };
        [label].into_iter().chain(cells.iter().map(ToString::to_string)).collect()
    };
    let doubts = spec.errata.iter().map(|own| {
        let [row, column] = [&own.row, &own.column].map(|name| name.as_deref().unwrap_or(""));
        erratum(&format!("`{column}` in row {row}"), own)
    });
    [Line::Table([header.collect()].into_iter().chain(spec.lines().map(row)).collect())]
        .into_iter()
        .chain(doubts)
        .collect()
}

fn sequence(test: &Sequence) -> String {
    format!(
        "The first {} of {} are taken, and then one more at a time, until {}.",
        test.from,
        test.of.text,
        condition(&test.until)
    )
}

fn procedure(spec: &Procedure) -> Vec<Line> {
    let result = |(name, term): (&String, &Term)| {
        if *name == term.text { format!("`{name}`") } else { format!("`{name}` (from `{}`)", term.text) }
    };
    let sentences = [
        spec.not_encoded.as_ref().map(|why| format!("It is not encoded. {why}")),
        spec.method.as_ref().map(|method| format!("It works by {method}.")),
        (!spec.results.is_empty())
            .then(|| format!("It gives {}.", series(spec.results.iter().map(result), "and"))),
        (!spec.checks.is_empty()).then(|| format!("It checks {}.", names(&spec.checks))),
    ];
    sentences.into_iter().flatten().map(Line::Words).collect()
}

fn form_line(line: &FormLine) -> Vec<String> {
    let source = match (&line.field, &line.result, &line.part) {
        (Some(_), ..) if line.choices.is_empty() => "the applicant".to_owned(),
        (Some(_), ..) => format!("the applicant: {}", series(&line.choices, "or")),
        (_, Some(result), _) => {
            let inputs: String =
                line.inputs.iter().map(|(name, value)| format!(", with {name} {value}")).collect();
            let source = format!("`{result}` of {}{inputs}", series(line.procedures(), "or"));
            match (&line.must_be, &line.among) {
                (Some(value), _) => format!("a check: {source} is {value}"),
                (None, Some(input)) => format!("a check: {source} is among `{input}`"),
                (None, None) => source,
            }
        }
        (.., Some(part)) => format!("the lines of `{part}`"),
        (None, None, None) => String::new(),
    };
    let [item, label] = [&line.item, &line.label].map(|text| text.as_deref().unwrap_or("").to_owned());
    vec![item, label, source]
}
