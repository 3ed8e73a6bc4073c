//! What a procedure asks for, as data: templates and web forms are made from it.

use std::io::Read;
use std::sync::Arc;

use indexmap::IndexMap;
use serde::Serialize;

use super::certificate;
use crate::amend::{Edition, Line, Version};
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::words::{quoted, series, with_unit};
use crate::compile::Rulebook;
use crate::compile::input::InputSpec;
use crate::compile::program::{NodeId, Program, ROOT, ScopeId};
use crate::evaluate::case::Case;
use crate::evaluate::request::Request;
use crate::evaluate::stored::{self, Wants};
use crate::schema::provision::{FormLine, InputType};
use crate::select::{Footing, Verdict};

/// A procedure that a case can name.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Procedure {
    /// The name that a case uses.
    pub name: String,
    /// Its title in the newest version that has it.
    pub title: String,
    /// The newest act that has it.
    pub act: String,
    /// The fuels for which some version has it.
    pub fuels: Vec<String>,
    /// All versions of the acts that have it, from the oldest.
    pub versions: Vec<String>,
    /// The proposals to amend them.
    pub proposals: Vec<String>,
    /// What a case can be for. The first is the default.
    pub purposes: Vec<String>,
    /// Whether anything in those acts turns on that.
    pub has_purposes: bool,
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

/// What a person fills in on a certificate form.
pub fn of_certificate(book: &Rulebook, case: &Case) -> Result<Vec<Field>, Diagnostics> {
    let lines = certificate::lines(certificate::edition(book, case)?)?;
    let field = |line: &FormLine| {
        let name = line.field.as_deref()?;
        Some(Field {
            name: name.to_owned(),
            title: line.label.as_deref().unwrap_or(name).to_owned(),
            kind: if line.choices.is_empty() { "text" } else { "choice" },
            unit: None,
            choices: line.choices.iter().map(ToString::to_string).collect(),
            required: false,
            help: line.item.as_ref().map(|item| format!("Item {item}.")).unwrap_or_default(),
            columns: Vec::new(),
        })
    };
    let by_name: IndexMap<String, Field> = lines
        .into_iter()
        .filter_map(|(_, line)| field(line))
        .map(|field| (field.name.clone(), field))
        .collect();
    Ok(by_name.into_values().collect())
}

pub fn procedures(book: &Rulebook) -> Vec<Procedure> {
    book.law.lines.iter().map(|(name, line)| procedure(name, line)).collect()
}

pub fn procedure(name: &str, line: &Line) -> Procedure {
    let (law, proposals) = line.versions.split_at(line.selectable().len());
    let editions = || proposals.iter().chain(law).flat_map(|version| version.editions());
    let newest = editions()
        .rev()
        .find_map(|edition| Some((edition.version, edition.period.provisions.get(name)?.wordings().next()?)));
    let (version, wording) = newest.expect("a line is drawn for a procedure that a version has");
    let has_it = |fuel: &&String| editions().any(|edition| line.procedure(edition, name, Some(fuel)).is_ok());
    let names = |versions: &[Arc<Version>]| versions.iter().map(|version| version.name.to_string()).collect();
    Procedure {
        name: name.to_owned(),
        title: wording.title.clone(),
        act: version.act.name.clone(),
        fuels: line.fuels.keys().filter(has_it).cloned().collect(),
        versions: names(law),
        proposals: names(proposals),
        purposes: line.purposes.iter().map(|purpose| purpose.name().to_owned()).collect(),
        has_purposes: line.has_dates_by_purpose()
            || line.acts.iter().any(|(act, _)| act.declares_purposes)
            || line.versions.iter().any(|version| version.speaks_of_purposes()),
    }
}

/// A procedure's programs in one edition, each with its fuel.
type Programs<'b> = Vec<(Option<&'b str>, Arc<Program>)>;

/// The edition that a case leads to. With no date and no version, it is the newest that has the
/// procedure; and if a fact that is not given decides, the newest that it can lead to.
fn edition<'b>(request: &Request<'b>, case: &Case) -> Result<Edition<'b>, Diagnostic> {
    let (line, facts) = (&**request.line, request.facts(case)?);
    let asking = request.asking(&facts);
    let has_it = |edition: &Edition<'_>| {
        let covered = edition.version.fuel_cases().into_iter();
        let mut fuels = covered.filter(|fuel| request.fuel.is_none() || *fuel == request.fuel);
        fuels.any(|fuel| line.procedure(*edition, request.procedure, fuel).is_ok())
    };
    match (request.pinned, asking.question()) {
        (None, None) => {
            let editions = || line.selectable().iter().flat_map(|version| version.editions());
            let newest = editions().rev().find(has_it).or(editions().next_back());
            newest.map_or_else(|| asking.footing().map(Footing::edition), Ok)
        }
        (None, Some(question))
            if let Verdict::TurnsOn { among, .. } = question.verdict()
                && let Some(newest) = among.last() =>
        {
            Ok(line.versions[*newest].on(Some(question.date)))
        }
        _ => asking.footing().map(Footing::edition),
    }
}

/// The version that a case leads to, and its programs there, for the case's fuel or for all. There is at least one.
fn programs<'b>(book: &'b Rulebook, case: &Case) -> Result<(&'b Version, Programs<'b>), Diagnostics> {
    let request = Request::partial(book, case)?;
    let edition = edition(&request, case)?;
    let version = edition.version;
    let (mut programs, mut refusal) = (Vec::new(), None);
    for fuel in request.fuel.map_or_else(|| version.fuel_cases(), |fuel| vec![Some(fuel)]) {
        match (Request { fuel, ..request }).program(edition) {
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
