//! What a procedure asks for, as data: templates and web forms are made from it.

use std::io::Read;
use std::sync::Arc;

use indexmap::IndexMap;
use serde::Serialize;

use crate::amend::Version;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::words::{quoted, series, with_unit};
use crate::compile::Rulebook;
use crate::compile::input::InputSpec;
use crate::compile::program::{NodeId, Program, ROOT, ScopeId};
use crate::evaluate::case::Case;
use crate::evaluate::request::Request;
use crate::evaluate::stored::{self, Wants};
use crate::schema::provision::InputType;

/// A procedure that a case can name.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Procedure {
    /// The name that a case uses.
    pub name: String,
    /// Its title in the newest version that has it.
    pub title: String,
    /// The act that it belongs to.
    pub act: String,
    /// The fuels for which some version has it.
    pub fuels: Vec<String>,
    /// All versions of the act, from the oldest.
    pub versions: Vec<String>,
}

/// An input of a procedure, or a column of a table input.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Field {
    /// The name that a case uses.
    pub name: String,
    /// What it is.
    pub title: String,
    /// `number`, `boolean`, `choice`, `date`, `text`, `list` or `table`.
    pub kind: &'static str,
    /// The unit of a bare number.
    pub unit: Option<String>,
    /// The words that it, or each of its items, may be.
    pub choices: Vec<String>,
    /// Whether every case that it is for must give it.
    pub required: bool,
    /// Its ranges, default, conditions and citation, in words.
    pub help: String,
    /// A table's columns.
    pub columns: Vec<Field>,
}

pub fn procedures(book: &Rulebook) -> Vec<Procedure> {
    let all = book.law.acts.iter().flat_map(|act| act.procedures().into_iter().map(move |name| (act, name)));
    let described = all.map(|(act, name)| {
        let title = act
            .versions
            .iter()
            .rev()
            .find_map(|version| Some(version.provisions.get(name)?.wordings().next()?.title.clone()));
        let fuels = act.fuels.keys().filter(|fuel| {
            act.versions.iter().any(|version| act.procedure(version, name, Some(fuel)).is_ok())
        });
        let versions = act.versions.iter().map(|version| version.name.to_string()).collect();
        Procedure {
            name: name.to_owned(),
            title: title.unwrap_or_default(),
            act: act.name.clone(),
            fuels: fuels.cloned().collect(),
            versions,
        }
    });
    described.collect()
}

/// A procedure's programs under one version, each with its fuel.
type Programs<'b> = Vec<(Option<&'b str>, Arc<Program>)>;

/// The version that a case leads to, or the newest that has its procedure; and its programs there,
/// for the case's fuel or for all. There is at least one.
fn programs<'b>(book: &'b Rulebook, case: &Case) -> Result<(&'b Version, Programs<'b>), Diagnostics> {
    let request = Request::partial(book, case)?;
    let fuels_of =
        |version: &'b Version| request.fuel.map_or_else(|| version.fuel_cases(), |fuel| vec![Some(fuel)]);
    let has_it = |version: &&'b Arc<Version>| {
        let mut covered = fuels_of(version).into_iter().filter(|fuel| version.fuel_cases().contains(fuel));
        covered.any(|fuel| request.act.procedure(version, request.procedure, fuel).is_ok())
    };
    let version = match request.act.versions.iter().rev().find(has_it).or(request.act.versions.last()) {
        Some(newest) if request.pinned.is_none() && request.circumstances.date.is_none() => newest,
        _ => request.version()?,
    };
    let (mut programs, mut refusal) = (Vec::new(), None);
    for fuel in fuels_of(version) {
        match (Request { fuel, ..request }).program(version) {
            Ok(program) => programs.push((fuel, program)),
            Err(faults) => _ = refusal.get_or_insert(faults),
        }
    }
    match refusal {
        Some(faults) if programs.is_empty() => Err(faults),
        _ => Ok((version, programs)),
    }
}

/// A file of any format as the text of one of a case's table inputs.
pub fn table_as_text(
    book: &Rulebook,
    case: &Case,
    input: &str,
    name: &str,
    file: impl Read,
) -> Result<String, Diagnostics> {
    let (_, programs) = programs(book, case)?;
    let tables = programs.iter().filter_map(|(_, program)| {
        let (_, spec) = program.inputs(ROOT).into_iter().find(|(_, spec)| spec.name() == input)?;
        Some((program, spec.rows?))
    });
    let Some((program, rows)) = tables.max_by_key(|(program, rows)| program.inputs(*rows).len()) else {
        let fault = Diagnostic::new(Code::UnknownInput, format!("the case has no table {}", quoted(input)));
        return Err(fault.help("check its procedure and version").field(input).into());
    };
    let wants = Wants { program, rows, options: &case.table_options, date_order: case.date_order()? };
    Ok(stored::read(wants, name, file, |table| table.text()).map_err(|fault| fault.field(input))?)
}

/// The version that a case leads to, and its inputs there.
pub fn fields(book: &Rulebook, case: &Case) -> Result<(String, Vec<Field>), Diagnostics> {
    let (version, programs) = programs(book, case)?;
    let mut merged: IndexMap<String, (Field, Vec<&str>)> = IndexMap::new();
    for (fuel, program) in &programs {
        for field in of_scope(program, ROOT) {
            let (known, fuels) =
                merged.entry(field.name.clone()).or_insert_with(|| (field.clone(), Vec::new()));
            fuels.extend(fuel);
            let more: Vec<String> =
                field.choices.into_iter().filter(|choice| !known.choices.contains(choice)).collect();
            known.choices.extend(more);
            known.columns = if field.columns.len() > known.columns.len() {
                field.columns
            } else {
                std::mem::take(&mut known.columns)
            };
        }
    }
    let fields = merged.into_values().map(|(field, fuels)| match fuels.len() {
        count if count == 0 || count == programs.len() => field,
        _ => Field {
            help: format!("Only for {}. {}", series(fuels, "and"), field.help),
            required: false,
            ..field
        },
    });
    Ok((version.name.to_string(), fields.collect()))
}

fn of_scope(program: &Program, scope: ScopeId) -> Vec<Field> {
    let groups = &program.scopes[scope].alternatives;
    let names = |ids: &[NodeId]| series(ids.iter().map(|id| program.nodes[*id].name()), "and");
    let field = |(id, spec): (NodeId, &InputSpec)| {
        let when = program.nodes[id].when.as_ref().map(|when| format!("Only when {}", when.text));
        let instead = groups
            .iter()
            .find(|group| group.instead.contains(&id))
            .map(|group| format!("In place of {}", names(&group.usual)));
        let or_else = groups
            .iter()
            .find(|group| group.usual.contains(&id))
            .map(|group| format!("Or else give {}", names(&group.instead)));
        let default = spec
            .default
            .as_ref()
            .map(|value| format!("Default: {value}"))
            .or_else(|| spec.optional.then(|| "Optional".to_owned()));
        let required = [&when, &instead, &or_else, &default].iter().all(|part| part.is_none());
        let range = |word: &str, band: &Option<_>| {
            band.as_ref().map(|band: &crate::base::band::Band| {
                format!("{word}: {}", with_unit(band, spec.unit_label()))
            })
        };
        let count = spec.count.as_ref().map(|count| {
            format!("{}: {count}", if spec.kind == InputType::Table { "Rows" } else { "Values" })
        });
        let note = spec.wording.note.as_ref().map(|note| note.trim_end_matches('.').to_owned());
        let parts = [
            default,
            when,
            instead,
            or_else,
            count,
            range("Possible", &spec.possible),
            range("Usual", &spec.usual),
            note,
            Some(spec.wording.cite.clone()),
        ];
        Field {
            name: spec.name().to_owned(),
            title: spec.wording.title.clone(),
            kind: match spec.kind {
                InputType::Number | InputType::WholeNumber => "number",
                InputType::Boolean => "boolean",
                InputType::Choice => "choice",
                InputType::Date => "date",
                InputType::Text => "text",
                InputType::List => "list",
                InputType::Table => "table",
            },
            unit: spec.unit_label().map(str::to_owned),
            choices: spec.choices.iter().map(ToString::to_string).collect(),
            required,
            help: format!("{}.", parts.into_iter().flatten().collect::<Vec<_>>().join(". ")),
            columns: spec.rows.map(|rows| of_scope(program, rows)).unwrap_or_default(),
        }
    };
    program.inputs(scope).into_iter().map(field).collect()
}
