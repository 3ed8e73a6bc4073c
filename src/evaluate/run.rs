//! Runs a case from end to end, with recording on, and puts its trace together.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use serde_json::Value as Tree;

use super::binding::{Given, Supply, evidence_of};
use super::case::Case;
use super::circumstances::Circumstances;
use super::machine::{Machine, TOP};
use super::notices::NoticeCode;
use super::record::Reached;
use super::request::Request;
use super::trace::{self, Erratum, Outcome, Shown, Subject, Trace};
use super::{attach, digest, readings};
use crate::amend::{Edition, Line};
use crate::base::diagnostic::Diagnostics;
use crate::base::limits;
use crate::base::names::Key;
use crate::base::value::Value;
use crate::compile::input::Style;
use crate::compile::program::{Program, ROOT};
use crate::compile::{self, Rulebook};
use crate::schema::Text;
use crate::schema::case::CaseFile;
use crate::select::{self, Facts, Footing, Standpoint, Timing};

pub const ENGINE: &str = concat!("acquis ", env!("CARGO_PKG_VERSION"));

pub type Inputs = IndexMap<String, Tree>;
/// The results that arise, exactly.
pub type Results = IndexMap<String, Value>;

/// A case that was computed.
pub struct Computation {
    pub trace: Trace,
    pub line: Arc<Line>,
    /// The positions of the version that was applied, and of its period.
    applied: (usize, usize),
    pub program: Arc<Program>,
    pub values: Results,
    pub reached: Reached,
    /// The figures with two readings that were used, each with its provision's key.
    pub errata: Vec<(Key, Erratum)>,
}

impl Computation {
    pub fn edition(&self) -> Edition<'_> {
        let version = &self.line.versions[self.applied.0];
        Edition { version, period: &version.text.periods()[self.applied.1] }
    }
}

pub fn run(book: &Rulebook, case: &Case) -> Result<Computation, Diagnostics> {
    run_reaching(book, case, &mut Reached::default())
}

/// The same, noting what is reached even if the case is refused.
pub fn run_reaching(book: &Rulebook, case: &Case, reached: &mut Reached) -> Result<Computation, Diagnostics> {
    let request = Request::of(book, case)?;
    let attempt = request.facts(case).map_err(Diagnostics::from).and_then(|facts| {
        let footing = request.asking(&facts).footing()?;
        if let Some(procedure) = footing.edition().wording(request.procedure, request.fuel) {
            reached.insert(procedure, None);
        }
        execute(&request, (footing, &facts), request.program(footing.edition())?, case, reached)
    });
    attempt.map_err(|faults| faults.into_iter().map(|fault| case.locate(fault)).collect())
}

/// The value of a formula that stands alone, and its notices.
pub fn lone_formula(text: &str) -> Result<(Shown, Vec<trace::Notice>), Diagnostics> {
    let program = compile::lone_formula(text)?;
    let mut machine = Machine::new(&program, Circumstances::default()).recording();
    let values = results(&mut machine, &CaseFile::default())?;
    Ok((
        Shown::whole(&values[0], program.results[0].ty.places),
        machine.notices.iter().map(|notice| notice.written()).collect(),
    ))
}

/// Binds a case's inputs, whose tables are attached already, and gives the results that arise.
pub fn results(machine: &mut Machine<'_>, case: &CaseFile) -> Result<Results, Diagnostics> {
    let (program, evidence) = (machine.program, evidence_of(case.inputs.values()));
    let style = Style::of_case(evidence, machine.circumstances.date_order);
    machine.bind(TOP, |id| {
        let name = program.nodes[id].name();
        let long = case.long_tables.get(name).map(|table| Given::Long(table));
        Some(Supply { given: long.or_else(|| Given::of(case.inputs.get(name)?))?, style: &style, evidence })
    })?;
    let mut values = Vec::new();
    machine.conclude(&mut values)?;
    Ok(program
        .results
        .iter()
        .zip(values)
        .filter_map(|(output, value)| Some((output.name.clone(), value?.spread())))
        .collect())
}

/// Runs a case through this program.
pub fn execute(
    request: &Request<'_>,
    (footing, facts): (Footing<'_>, &Facts),
    program: Arc<Program>,
    case: &Case,
    reached: &mut Reached,
) -> Result<Computation, Diagnostics> {
    let mut file = with_tables(&program, case)?;
    // The rules themselves may be those of an earlier day, and the trace must be enough to compute it again.
    if request.known_on != case.day("as_known_on", case.file.as_known_on.as_deref())? {
        file.as_known_on = request.known_on.map(|day| Text(day.to_string()));
    }
    let (foreign, unknown) = request.foreign_inputs(&program, &case.file.inputs);
    let mut machine = Machine::new(&program, request.circumstances).recording();
    let outcome = results(&mut machine, &file);
    reached.extend(&machine.record.as_ref().expect("it is recording").reached);
    let values = match outcome {
        Ok(values) if unknown.is_empty() => values,
        outcome => return Err(unknown.into_iter().chain(outcome.err().into_iter().flatten()).collect()),
    };

    machine.raise_foreign(foreign.into_iter(), footing);
    machine.review(footing, facts);
    if let Some(notice) = machine.notices.iter_mut().find(|notice| notice.code == NoticeCode::Erratum) {
        notice.message +=
            &format!(". {}", readings::other_reading(&program, request.circumstances, &file, &values));
    }
    Ok(write_up(request, (footing, facts), machine, file, values, &program))
}

/// The case as its trace holds it: with the rows of each table that it names.
fn with_tables(program: &Program, case: &Case) -> Result<CaseFile, Diagnostics> {
    let mut file = CaseFile { format: Some(Text(limits::FORMAT.to_string())), ..case.file.clone() };
    for (name, given) in &mut file.inputs {
        let long = attach::attach(program, ROOT, name, given, case).map_err(|fault| fault.field(name))?;
        file.long_tables.extend(long.map(|table| (name.clone(), table)));
    }
    Ok(file)
}

fn write_up(
    request: &Request<'_>,
    (footing, facts): (Footing<'_>, &Facts),
    mut machine: Machine<'_>,
    case: CaseFile,
    values: Results,
    program: &Arc<Program>,
) -> Computation {
    let workings = machine.workings();
    let (mut record, steps, requirements) = machine.take_record();
    record.inputs.sort_by_key(|(id, _)| program.nodes[*id].rank);
    record.errata.dedup();
    let spec = program.procedure.as_ref().and_then(|procedure| procedure.procedure());
    let trace = Trace {
        format: limits::FORMAT,
        version: footing.version().name.to_string(),
        selection: selection(request, footing, facts),
        wordings: wordings(request, footing, program, &record.reached),
        results: outcomes(program, &values),
        notices: machine.notices.iter().map(|notice| notice.written()).collect(),
        steps,
        workings,
        requirements,
        inputs: record.inputs.into_iter().map(|(_, input)| input).collect(),
        subject: subject(request, footing, program),
        case,
        rules: digest::fingerprint(
            request,
            footing.version(),
            program,
            record.units.iter().map(String::as_str),
        ),
        engine: ENGINE.to_owned(),
        seal: String::new(),
        bridge: spec.iter().flat_map(|spec| &spec.bridge).map(ToString::to_string).collect(),
        curve: machine.curve().map(Box::new),
    };
    let errata = record
        .errata
        .into_iter()
        .map(|(id, erratum)| (program.nodes[id].wording.key.clone(), erratum))
        .collect();
    Computation {
        trace,
        line: Arc::clone(request.line),
        applied: (footing.applied, footing.period),
        program: Arc::clone(program),
        values,
        reached: record.reached,
        errata,
    }
}

fn outcomes(program: &Program, values: &Results) -> IndexMap<String, Outcome> {
    let mut outcomes = IndexMap::new();
    for output in &program.results {
        let Some(value) = values.get(&output.name) else { continue };
        let outcome = Outcome {
            value: Shown::whole(value, output.ty.places),
            unit: output.ty.unit_label().map(str::to_owned),
            title: output.title.clone(),
            exact: value.clone(),
            approximate: value.is_approximate(),
        };
        outcomes.insert(output.name.clone(), outcome);
    }
    outcomes
}

fn selection(request: &Request<'_>, footing: Footing<'_>, facts: &Facts) -> Vec<Standpoint> {
    let Some(question) = request.asking(facts).question() else { return Vec::new() };
    let mut selection = question.standpoints();
    if !footing.version().is_selectable() {
        selection.push(question.standpoint(footing.applied));
    }
    selection
}

/// Of the provisions that the case used or asked about, those whose wording turns on the day.
fn wordings(
    request: &Request<'_>,
    footing: Footing<'_>,
    program: &Program,
    reached: &Reached,
) -> Vec<Timing> {
    let version = footing.version();
    if version.text.periods().len() == 1 && version.ancestry().all(|version| version.corrigenda.is_empty()) {
        return Vec::new();
    }
    let used = program
        .provisions()
        .filter(|wording| wording.procedure().is_some() || reached.contains(wording, None));
    let keys: IndexSet<&Key> = used.map(|wording| &wording.key).chain(&program.out_of_force).collect();
    keys.into_iter()
        .filter_map(|key| select::timing(version, key, footing.fuel, request.circumstances.date))
        .collect()
}

fn subject(request: &Request<'_>, footing: Footing<'_>, program: &Program) -> Subject {
    let procedure = program.procedure.as_ref().expect("a case runs a procedure");
    Subject {
        act: footing.version().act.name.clone(),
        procedure: request.procedure.to_owned(),
        title: procedure.title.clone(),
        cite: procedure.cite.clone(),
        date: request.circumstances.date.map(|date| date.to_string()),
        fuel: request.fuel.map(str::to_owned),
        purpose: request.circumstances.purpose.name().to_owned(),
        purpose_matters: request.line.has_dates_by_purpose()
            || program.wordings().any(|wording| wording.mentioned().contains("purpose")),
        reading: request.circumstances.reading.name().to_owned(),
        as_known_on: request.known_on.map(|day| day.to_string()),
    }
}
