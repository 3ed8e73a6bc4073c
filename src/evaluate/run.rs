//! Runs a case from end to end, and puts its trace together.

use std::sync::Arc;

use indexmap::IndexMap;
use serde_json::Value as Tree;

use super::binding::{Given, Supply};
use super::case::Case;
use super::machine::{Circumstances, Machine, TOP};
use super::record::Reached;
use super::request::Request;
use super::trace::{Erratum, Notice, Outcome, Shown, Subject, Trace};
use super::{attach, digest};
use crate::amend::{Act, Version};
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::limits;
use crate::base::value::Value;
use crate::base::words::{counted, quoted, series, suggest, with_unit};
use crate::compile::input::Style;
use crate::compile::program::{Expr, Program, ROOT};
use crate::compile::{self, Rulebook};
use crate::read::marks::{Convention, Evidence};
use crate::schema::Text;
use crate::select::{Question, Standpoint};

pub const ENGINE: &str = concat!("acquis ", env!("CARGO_PKG_VERSION"));

pub type Inputs = IndexMap<String, Tree>;

/// A case that was computed.
pub struct Computation {
    pub trace: Trace,
    pub act: Arc<Act>,
    pub program: Arc<Program>,
    /// The results that arise, exactly.
    pub values: IndexMap<String, Value>,
    pub reached: Reached,
    /// The figures with two readings that were used, each with its provision's key.
    pub errata: Vec<(String, Erratum)>,
}

pub fn run(book: &Rulebook, case: &Case) -> Result<Computation, Diagnostics> {
    run_reaching(book, case, &mut Reached::default())
}

/// The same, noting what is reached even if the case is refused.
pub fn run_reaching(book: &Rulebook, case: &Case, reached: &mut Reached) -> Result<Computation, Diagnostics> {
    let request = Request::of(book, case)?;
    let attempt = request.version().map_err(Diagnostics::from).and_then(|version| {
        version.wording(request.procedure, request.fuel).inspect(|procedure| reached.insert(procedure, None));
        execute(&request, version, request.program(version)?, case, reached)
    });
    attempt.map_err(|faults| faults.into_iter().map(|fault| case.locate(fault)).collect())
}

/// The value of a formula that stands alone.
pub fn lone_formula(text: &str) -> Result<Shown, Diagnostics> {
    let program = compile::lone_formula(text)?;
    let values = results(&mut Machine::new(&program, Circumstances::default(), false), &Inputs::new())?;
    Ok(values
        .values()
        .zip(&program.results)
        .map(|(value, output)| Shown::whole(value, output.ty.places))
        .next()
        .unwrap_or(Shown::List(Vec::new())))
}

/// What all the numbers typed in a case say about its decimal mark.
fn evidence(tree: &Tree) -> Evidence {
    match tree {
        Tree::String(text) => Evidence::of([text.as_str()]),
        Tree::Array(items) => items.iter().map(evidence).fold(Evidence::default(), Evidence::and),
        Tree::Object(cells) if !cells.contains_key("file") => {
            cells.values().map(evidence).fold(Evidence::default(), Evidence::and)
        }
        _ => Evidence::default(),
    }
}

/// Binds a case's inputs, whose tables are attached already, and gives the results that arise.
pub fn results(machine: &mut Machine<'_>, inputs: &Inputs) -> Result<IndexMap<String, Value>, Diagnostics> {
    let program = machine.program;
    let evidence = inputs.values().map(evidence).fold(Evidence::default(), Evidence::and);
    let style = Style { unit: None, convention: Convention::in_case(Evidence::default(), evidence) };
    machine.bind(TOP, |id| {
        Some(Supply { given: Given::of(inputs.get(program.nodes[id].name())?)?, style: &style, evidence })
    })?;
    let mut values = Vec::new();
    machine.conclude(&mut values)?;
    Ok(program
        .results
        .iter()
        .zip(values)
        .filter_map(|(output, value)| Some((output.name.clone(), value?)))
        .collect())
}

pub fn execute(
    request: &Request<'_>,
    version: &Version,
    program: Arc<Program>,
    case: &Case,
    reached: &mut Reached,
) -> Result<Computation, Diagnostics> {
    let mut file = case.file.clone();
    file.format = Some(Text(limits::FORMAT.to_string()));
    let (mut notices, mut problems) = (Vec::new(), Vec::new());
    check_names(request, version, &program, &file.inputs, &mut notices, &mut problems);
    for (name, given) in &mut file.inputs {
        attach::attach(&program, ROOT, name, given, case).map_err(|fault| fault.field(name))?;
    }
    let mut machine = Machine::new(&program, request.circumstances, true);
    let outcome = results(&mut machine, &file.inputs);
    let (steps, requirements) = machine.take_steps();
    let mut record = machine.record.take().unwrap_or_default();
    reached.extend(&record.reached);
    let values = match outcome {
        Ok(values) if problems.is_empty() => values,
        outcome => return Err([problems, outcome.err().unwrap_or_default()].concat()),
    };

    let selection = selection(request, &machine);
    notices.splice(0..0, version_notices(request, version, &selection));
    notices.extend(machine.notices.iter().map(|raised| {
        let more = if raised.repeats > 0 && raised.code == "implausible_input" {
            format!(". So are {} more of its values", raised.repeats)
        } else {
            String::new()
        };
        notice(raised.code, format!("{}{more}", raised.message))
    }));
    notices.extend(unconfirmed(&machine));
    if !record.errata.is_empty() {
        record.errata.dedup();
        let figures = record.errata.iter().map(|(id, erratum)| {
            format!(
                "{} ({}) prints {} for {}",
                program.nodes[*id].wording.title(),
                program.nodes[*id].wording.citation(),
                erratum.printed,
                erratum.corrected
            )
        });
        let figures = figures.collect::<indexmap::IndexSet<_>>();
        notices.push(notice(
            "erratum",
            format!(
                "{}. {}",
                series(figures, "and"),
                other_reading(request, &program, &file.inputs, &values)
            ),
        ));
    }
    record.inputs.sort_by_key(|(id, _)| program.nodes[*id].rank);
    let outcomes = program.results.iter().filter_map(|output| {
        let value = values.get(&output.name)?;
        let (unit, title) = (output.ty.unit_label().map(str::to_owned), output.title.clone());
        Some((
            output.name.clone(),
            Outcome {
                value: Shown::whole(value, output.ty.places),
                unit,
                title,
                approximate: value.is_approximate(),
            },
        ))
    });
    let trace = Trace {
        format: limits::FORMAT,
        version: version.name.clone(),
        selection,
        results: outcomes.collect(),
        notices,
        steps,
        requirements,
        inputs: record.inputs.into_iter().map(|(_, input)| input).collect(),
        subject: subject(request, &program),
        case: file,
        rules: digest::fingerprint(request, &program, record.units.iter().map(String::as_str)),
        engine: ENGINE.to_owned(),
        seal: String::new(),
    };
    let errata = record
        .errata
        .into_iter()
        .map(|(id, erratum)| (program.nodes[id].wording.key.clone(), erratum))
        .collect();
    Ok(Computation {
        trace,
        act: Arc::clone(request.act),
        values,
        errata,
        reached: record.reached,
        program: Arc::clone(&program),
    })
}

impl Trace {
    /// The trace as it is stored, with its seal.
    pub fn sealed(&self) -> Tree {
        let mut tree = serde_json::to_value(self).unwrap_or_default();
        tree["seal"] = Tree::from(digest::sha256(&tree));
        tree
    }
}

fn notice(code: &str, message: String) -> Notice {
    Notice { code: code.to_owned(), message }
}

fn subject(request: &Request<'_>, program: &Program) -> Subject {
    let (title, cite) =
        program.procedure.as_ref().map_or(("", ""), |procedure| (procedure.title(), procedure.cite()));
    Subject {
        act: request.act.name.clone(),
        procedure: request.procedure.to_owned(),
        title: title.to_owned(),
        cite: cite.to_owned(),
        date: request.circumstances.date.map(|date| date.to_string()),
        fuel: request.fuel.map(str::to_owned),
        purpose: request.circumstances.purpose.name().to_owned(),
        reading: request.circumstances.reading.name().to_owned(),
    }
}

impl Request<'_> {
    /// The names of the procedure's inputs, under all versions and for all fuels.
    pub fn known_inputs(&self) -> indexmap::IndexSet<String> {
        let programs = self.book.all_programs(self.act, self.procedure);
        programs
            .iter()
            .flat_map(|program| program.inputs(ROOT))
            .map(|(_, spec)| spec.name().to_owned())
            .collect()
    }

    pub fn unknown_input(&self, name: &str) -> Diagnostic {
        Diagnostic::new(Code::UnknownInput, format!("`{}` has no input {}", self.procedure, quoted(name)))
            .help(suggest(name, self.known_inputs()))
            .field(name)
    }
}

/// An input that only another version or fuel uses gets a notice. One that none uses is refused.
fn check_names(
    request: &Request<'_>,
    version: &Version,
    program: &Program,
    inputs: &Inputs,
    notices: &mut Vec<Notice>,
    problems: &mut Diagnostics,
) {
    let own = program.inputs(ROOT);
    let foreign: Vec<_> =
        inputs.iter().filter(|(name, _)| !own.iter().any(|(_, spec)| spec.name() == *name)).collect();
    if foreign.is_empty() {
        return;
    }
    let known = request.known_inputs();
    let (unused, unknown): (Vec<_>, Vec<_>) =
        foreign.into_iter().partition(|(name, _)| known.contains(*name));
    problems.extend(
        unknown.into_iter().take(limits::FAULTS_OF_A_KIND).map(|(name, _)| request.unknown_input(name)),
    );
    let unused: Vec<String> = unused
        .into_iter()
        .filter(|(_, given)| Given::of(given).is_some())
        .map(|(name, _)| quoted(name))
        .collect();
    if !unused.is_empty() {
        let fuel = request.fuel.map(|fuel| format!(" for {fuel}")).unwrap_or_default();
        notices.push(notice(
            "unused_input",
            format!("{} makes no use of {}{fuel}", version.name, series(unused, "or")),
        ));
    }
}

/// The act's facts that a bound case gives.
pub fn facts<'a>(act: &'a Act, machine: &Machine<'_>) -> Vec<(&'a str, Value)> {
    let value = |fact| {
        let id = machine.program.nodes.iter().position(|node| Arc::ptr_eq(&node.wording, fact))?;
        machine.peek(&Expr::Node(id), TOP)
    };
    act.facts.iter().filter_map(|fact| Some((fact.name(), value(fact)?))).collect()
}

fn selection(request: &Request<'_>, machine: &Machine<'_>) -> Vec<Standpoint> {
    let Circumstances { date: Some(date), purpose, .. } = request.circumstances else { return Vec::new() };
    Question { date, fuel: request.fuel, purpose, facts: &facts(request.act, machine) }
        .standpoints(request.act)
}

fn version_notices(request: &Request<'_>, version: &Version, selection: &[Standpoint]) -> Vec<Notice> {
    let Some(date) = request.circumstances.date else { return Vec::new() };
    let pinned = selection
        .iter()
        .find(|entry| entry.version == version.name && !entry.status.is_applicable())
        .map(|entry| {
            notice(
                "version_not_applicable",
                format!(
                    "{} is pinned, but is neither selected nor permitted on {date}: {}",
                    version.name, entry.reason
                ),
            )
        });
    let missing = request.act.missing_amendments(date).map(|(name, day)| {
        notice(
            "amendment_not_encoded",
            format!(
                "{name} amends {} from {} ({}), and these rules do not hold it",
                request.act.name,
                day.date,
                day.citation()
            ),
        )
    });
    pinned.into_iter().chain(missing).collect()
}

fn unconfirmed(machine: &Machine<'_>) -> Option<Notice> {
    let names: indexmap::IndexSet<String> =
        machine.unconfirmed.iter().map(|id| quoted(machine.program.nodes[*id].name())).collect();
    let message = format!(
        "this rests on {} not confirmed against any text: {}",
        counted(names.len(), "provision"),
        series(&names, "and")
    );
    (!names.is_empty()).then(|| notice("unconfirmed_source", message))
}

/// Says what the other reading of the errata gives.
fn other_reading(
    request: &Request<'_>,
    program: &Program,
    inputs: &Inputs,
    values: &IndexMap<String, Value>,
) -> String {
    const DIGITS: u32 = 8;
    let (used, reading) = (request.circumstances.reading.name(), request.circumstances.reading.other());
    let outcome = results(
        &mut Machine::new(program, Circumstances { reading, ..request.circumstances }, false),
        inputs,
    );
    let effect = match outcome {
        Ok(other) if other == *values => "gives the same results".to_owned(),
        Ok(other) => {
            let changed =
                program.results.iter().filter(|output| other.get(&output.name) != values.get(&output.name));
            let told = changed.map(|output| match (other.get(&output.name), output.ty.places) {
                (Some(Value::Number(number)), None) => format!(
                    "{} = {}",
                    output.name,
                    with_unit(number.significant(DIGITS), output.ty.unit_label())
                ),
                (Some(value), places) => format!(
                    "{} = {}",
                    output.name,
                    with_unit(Shown::whole(value, places), output.ty.unit_label())
                ),
                (None, _) => format!("no {}", output.name),
            });
            format!("gives {}", series(told, "and"))
        }
        Err(faults) => {
            format!("refuses the case: {}", series(faults.iter().map(|fault| &fault.message), "and"))
        }
    };
    format!("This is the {used} reading; the {} one {effect}", reading.name())
}
