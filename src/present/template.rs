//! Commented files for people to fill in: a case, and a certificate.

use crate::amend::Edition;
use crate::analyse::describe::{self, Field};
use crate::analyse::{certificate, yaml_text};
use crate::base::diagnostic::Diagnostics;
use crate::base::limits::FORMAT;
use crate::base::words::{printable, series};
use crate::compile::Rulebook;
use crate::evaluate::case::Case;
use crate::evaluate::request::Request;

pub fn comment(text: &str, indent: usize) -> String {
    let mark = format!("{:indent$}# ", "");
    let options = textwrap::Options::new(100)
        .initial_indent(&mark)
        .subsequent_indent(&mark)
        .word_separator(textwrap::WordSeparator::AsciiSpace);
    textwrap::fill(&printable(text), options.word_splitter(textwrap::WordSplitter::NoHyphenation)) + "\n"
}

fn summary(field: &Field) -> String {
    let unit = field.unit.as_ref().map(|unit| format!(", in {unit}")).unwrap_or_default();
    let form = match field.kind {
        "boolean" => " (true or false)".to_owned(),
        "choice" => format!(" ({})", series(&field.choices, "or")),
        "list" if field.choices.is_empty() => ", as a list: [1.5, 2.5]".to_owned(),
        "list" => format!(", as a list of {}", series(&field.choices, "and")),
        _ => String::new(),
    };
    format!("{}{unit}{form}. {}", field.title, field.help)
}

fn inputs(fields: &[Field], indent: usize) -> String {
    let one = |field: &Field| {
        let mut text = comment(&summary(field), indent);
        if !field.columns.is_empty() {
            text += &comment(
                "Give the path of a CSV file or a workbook, or a list of rows such as `- {column: value}`, with these columns:",
                indent,
            );
            text.extend(
                field
                    .columns
                    .iter()
                    .map(|column| comment(&format!("{}: {}", column.name, summary(column)), indent)),
            );
        }
        format!("{text}{:indent$}{}:\n", "", field.name)
    };
    fields.iter().map(one).collect()
}

fn setting(key: &str, value: Option<&str>, help: &str) -> String {
    let line = format!("{key}: {}", value.map(|value| yaml_text::scalar(value, false)).unwrap_or_default());
    format!("{line:<28} # {}\n", printable(help))
}

pub fn case(book: &Rulebook, case: &Case) -> Result<String, Diagnostics> {
    let request = Request::partial(book, case)?;
    let (version, fields) = describe::fields(book, case)?;
    let procedure = describe::procedure(request.procedure, request.line);
    let (title, fuels) = (&procedure.title, &procedure.fuels);
    let date = request.circumstances.date.map(|date| date.to_string());
    let mut text = comment(
        &format!("{title}. The inputs are those of {version}. A line that is left empty is not given."),
        0,
    );
    text += &format!("format: {FORMAT}\nprocedure: {}\n", request.procedure);
    text += &setting("title", None, "optional, for the report");
    text += &setting("date", date.as_deref(), "such as 2000-06-01; it selects the version");
    text += &setting(
        "under",
        request.pinned.map(|version| version.name.as_str()),
        "a version to apply, whatever the date",
    );
    if !fuels.is_empty() {
        text += &setting("fuel", request.fuel, &series(fuels, "or"));
    }
    if let (true, [usual, others @ ..]) = (procedure.has_purposes, &procedure.purposes[..]) {
        let all = [format!("{usual} (the default)")].into_iter().chain(others.iter().cloned());
        text += &setting("purpose", case.file.purpose.as_deref(), &series(all, "or"));
    }
    if let Some(day) = request.known_on {
        text += &setting("as_known_on", Some(&day.to_string()), "what was published later is left out");
    }
    Ok(format!("{text}inputs:\n{}", inputs(&fields, 2)))
}

pub fn certificate(book: &Rulebook, case: &Case) -> Result<String, Diagnostics> {
    let edition @ Edition { version, .. } = certificate::edition(book, case)?;
    let lines = certificate::lines(edition)?;
    let mut text = comment(
        &format!(
            "The certificate form of {}. A field that is left empty is printed as a blank.",
            version.name
        ),
        0,
    );
    text += &format!("format: {FORMAT}\nunder: {}\n", yaml_text::scalar(&version.name, false));
    text += &setting(
        "fuel",
        case.file.fuel.as_deref(),
        "for the cases that name none; with two fuels, give each case for both",
    );
    text += "fields:\n";
    for (field, line) in lines.iter().filter_map(|(_, line)| Some((line.field.as_ref()?, line))) {
        let choices = if line.choices.is_empty() {
            String::new()
        } else {
            format!(" ({})", series(&line.choices, "or"))
        };
        text += &setting(
            &format!("  {field}"),
            None,
            format!(
                "{} {}{choices}",
                line.item.as_deref().unwrap_or_default(),
                line.label.as_deref().unwrap_or_default()
            )
            .trim(),
        );
    }
    text += "# Each case is written out, or is the path of a case file. `acquis template PROCEDURE` lists its inputs.\ncases:\n";
    let cases = lines.iter().filter(|(_, line)| !line.is_check()).filter_map(|(_, line)| {
        let inputs: String =
            line.inputs.iter().map(|(name, value)| format!("      {name}: {value}\n")).collect();
        Some(format!(
            "  - procedure: {}\n    inputs:\n{inputs}",
            line.or_from.first().or(line.procedure.as_ref())?
        ))
    });
    text.extend(cases.collect::<indexmap::IndexSet<_>>());
    Ok(text)
}
