//! Fills in a version's certificate form. The form is data: the provision named `certificate`.

mod checks;

use std::path::Path;
use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use serde::Serialize;
use serde_json::Value as Tree;

use self::checks::Doubts;
use crate::amend::wording::Wording;
use crate::amend::{Edition, Version};
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, Place, Source, without_repeats};
use crate::base::limits;
use crate::base::words::{folded, quoted, series, suggest, with_unit};
use crate::compile::Rulebook;
use crate::compile::program::ROOT;
use crate::evaluate::case::Case;
use crate::evaluate::run::{Computation, run};
use crate::evaluate::trace::{Notice, Shown, Trace};
use crate::read::{text, yaml};
use crate::schema::Text;
use crate::schema::case::CertificateFile;
use crate::schema::provision::FormLine;
use crate::schema::validate::Checker;

pub const FORM: &str = "certificate";

static CHECKER: Checker<CertificateFile> = Checker::new();

#[derive(Serialize)]
pub struct Certificate {
    pub format: u32,
    pub title: String,
    pub act: String,
    pub version: String,
    pub cite: String,
    pub lines: Vec<Line>,
    /// Those of the cases, after the flags.
    pub notices: Vec<Notice>,
    /// What casts doubt on the form: cases that contradict each other, or conditions that were not met.
    pub flags: Vec<Notice>,
    pub not_checked: Vec<String>,
    /// Each case's procedure and fuel, with the digest of its rules.
    pub cases: Vec<[String; 2]>,
}

#[derive(Serialize)]
pub struct Line {
    pub item: String,
    pub label: String,
    /// None for a heading. Empty for a field that is not filled in.
    pub value: Option<String>,
    pub computed: bool,
}

type Lines<'v> = Vec<(&'v Arc<Wording>, &'v FormLine)>;

/// The text that a case pins; or else the newest with a form, as of the case's day.
pub fn edition<'b>(book: &'b Rulebook, case: &Case) -> Result<Edition<'b>, Diagnostics> {
    let date = case.date(false)?;
    let has_form = |version: &Version| {
        version.is_selectable()
            && version.on(date).period.provisions.contains_key(FORM)
            && date.is_none_or(|date| version.accepted.date <= date)
    };
    let newest = book.law.versions.iter().rfind(|version| has_form(version));
    let missing = || {
        Diagnostic::new(Code::NotInForce, "no version has a certificate form")
            .help("give a later date, or other rules")
    };
    let version = case
        .file
        .under
        .as_deref()
        .map_or_else(|| newest.ok_or_else(missing), |typed| book.law.version(typed))?;
    Ok(version.on(date))
}

/// The lines of a version's form with its parts put in, each with the provision that it stands in.
pub fn lines(edition: Edition<'_>) -> Result<Lines<'_>, Diagnostic> {
    fn gather<'v>(
        edition: Edition<'v>,
        name: &str,
        seen: &mut Vec<String>,
        found: &mut Lines<'v>,
    ) -> Result<(), Diagnostic> {
        let wording = edition
            .period
            .provisions
            .get(name)
            .and_then(|entry| entry.general.as_ref())
            .filter(|wording| wording.form().is_some());
        let wording = wording.ok_or_else(|| {
            Diagnostic::new(Code::UnknownName, format!("{} has no form `{name}`", edition.version.name))
                .help("add a provision of that name, with `form`")
        })?;
        if seen.iter().any(|earlier| earlier == name) || seen.len() > limits::PROVISION_CHAIN {
            return Err(Diagnostic::new(Code::Cycle, format!("the form `{name}` is put in more than once"))
                .help("use each part once"));
        }
        seen.push(name.to_owned());
        for (index, line) in wording.form().into_iter().flatten().enumerate() {
            match &line.part {
                Some(part) => gather(edition, part, seen, found)
                    .map_err(|fault| fault.at(wording.place.child("form").child(index)))?,
                None => found.push((wording, line)),
            }
        }
        Ok(())
    }
    let mut found = Vec::new();
    gather(edition, FORM, &mut Vec::new(), &mut found).map(|()| found)
}

/// What is wrong with the forms of some rules: a missing part, or a result that no procedure gives.
pub fn faults(book: &Rulebook) -> Diagnostics {
    let mut faults = Vec::new();
    let editions = book.law.versions.iter().flat_map(|version| book.editions_in_use(version));
    for edition in
        editions.filter(|edition| edition.period.provisions.get(FORM).is_some_and(|entry| !entry.malformed))
    {
        for (form, line) in lines(edition).map_err(|fault| faults.push(fault)).unwrap_or_default() {
            faults.extend(
                line_faults(book, edition, line)
                    .into_iter()
                    .map(|fault| fault.at(form.place.child("form").key())),
            );
        }
    }
    faults
}

fn line_faults(book: &Rulebook, edition: Edition<'_>, line: &FormLine) -> Diagnostics {
    let Edition { version, period } = edition;
    let mut faults = Vec::new();
    let mut procedures: Vec<&str> = line.procedures().collect();
    if procedures.is_empty() && (line.result.is_some() || line.is_check()) {
        procedures.push("");
    }
    for procedure in procedures {
        let (entry, result) = (period.provisions.get(procedure), line.result.as_deref().unwrap_or_default());
        let mut specs =
            entry.into_iter().flat_map(|entry| entry.wordings()).filter_map(|wording| wording.procedure());
        if !specs.any(|spec| spec.results.contains_key(result)) && entry.is_none_or(|entry| !entry.malformed)
        {
            let message = format!(
                "under {}, no procedure {} gives a result {}",
                version.name,
                quoted(procedure),
                quoted(result)
            );
            faults.push(
                Diagnostic::new(Code::UnknownName, message).help("name a procedure and one of its results"),
            );
        }
    }
    if let Some(among) = &line.among {
        let is_input = |(procedure, input): (&str, &str)| {
            book.programs(edition, procedure).any(|program| {
                program
                    .as_ref()
                    .map_or(true, |program| program.inputs(ROOT).iter().any(|(_, spec)| spec.name() == input))
            })
        };
        if !among.split_once('/').is_some_and(is_input) {
            let message = format!("under {}, {} is no input of a procedure", version.name, quoted(among));
            faults.push(Diagnostic::new(Code::UnknownName, message).help("write it as `procedure/input`"));
        }
    }
    faults
}

pub fn fill(book: &Rulebook, source: &Arc<Source>, folder: &Path) -> Result<Certificate, Diagnostics> {
    let source = &yaml::from_json(source);
    let place = Place::root(source);
    let file = CHECKER.read(&yaml::read_sound(source)?, &place)?;
    let mut computed = Vec::new();
    for (index, given) in file.cases.iter().enumerate() {
        computed.push(compute(book, &file, given, &place.child("cases").child(index), folder)?);
    }
    let traces: Vec<Trace> = computed.iter().map(|computed| computed.trace.clone()).collect();
    check_one_version(&traces, &place)?;
    // The form is that of the last test.
    let last =
        computed.iter().max_by_key(|computed| &computed.trace.subject.date).expect("there is one version");
    let edition @ Edition { version, period } = last.edition();
    let form = lines(edition)?;

    let mut problems = unknown_fields(&file, &form, version, &place);
    let (checks, printed): (Vec<_>, Vec<_>) = form.iter().partition(|(_, line)| line.is_check());
    let filled = printed.iter().filter_map(|(_, line)| {
        filled(line, &file, &traces, &place).map_err(|fault| problems.push(fault)).ok()
    });
    let lines = filled.collect();
    problems.extend(unused_case(&form, &traces, &place));
    if !problems.is_empty() {
        return Err(without_repeats(problems));
    }

    let wording = period.provisions[FORM].general.as_ref().expect("the form's lines were found there");
    let checks: Vec<&FormLine> = checks.iter().map(|(_, line)| *line).collect();
    let Doubts { flags, notices: own, not_checked } = Doubts::of(book, &checks, &file, &computed);
    // Several cases may raise the same notice.
    let notices: IndexMap<&String, &Notice> = own
        .iter()
        .chain(traces.iter().flat_map(|trace| &trace.notices))
        .map(|notice| (&notice.message, notice))
        .collect();
    Ok(Certificate {
        format: limits::FORMAT,
        title: wording.title.clone(),
        act: version.act.name.clone(),
        version: version.name.to_string(),
        cite: wording.cite.clone(),
        lines,
        notices: flags.iter().chain(notices.into_values()).cloned().collect(),
        flags,
        not_checked: not_checked.into_iter().collect(),
        cases: traces.iter().map(|trace| [case_name(trace), trace.rules.digest.clone()]).collect(),
    })
}

fn case_name(trace: &Trace) -> String {
    format!("{} {}", trace.subject.procedure, trace.subject.fuel.as_deref().unwrap_or(""))
}

fn check_one_version(traces: &[Trace], place: &Place) -> Result<(), Diagnostic> {
    let versions: IndexSet<&str> = traces.iter().map(|trace| trace.version.as_str()).collect();
    let found = match versions.len() {
        1 => return Ok(()),
        0 => "there are none".to_owned(),
        _ => format!("they are under {}", series(&versions, "and")),
    };
    let fault = Diagnostic::new(
        Code::IncompleteCase,
        format!("a certificate needs cases under one version, and {found}"),
    );
    Err(fault.help("give one `date` or `under` at the top, for all the cases").at(place.child("cases").key()))
}

fn unknown_fields(file: &CertificateFile, form: &Lines<'_>, version: &Version, place: &Place) -> Diagnostics {
    let known: Vec<&str> = form.iter().filter_map(|(_, line)| line.field.as_deref()).collect();
    let fault = |name: &String| {
        Diagnostic::new(
            Code::UnknownKey,
            format!("the form of {} has no field {}", version.name, quoted(name)),
        )
        .help(suggest(name, &known))
        .at(place.child("fields").child(name).key())
    };
    file.fields.keys().filter(|name| !known.contains(&name.as_str())).map(fault).collect()
}

/// A fault for the first case whose procedure fills no line.
fn unused_case(form: &Lines<'_>, traces: &[Trace], place: &Place) -> Option<Diagnostic> {
    let has_line = |trace: &Trace| {
        form.iter().any(|(_, line)| line.procedures().any(|name| name == trace.subject.procedure))
    };
    let index = traces.iter().position(|trace| !has_line(trace))?;
    let fault = Diagnostic::new(
        Code::Usage,
        format!("the form has no line for `{}`", traces[index].subject.procedure),
    );
    Some(fault.help("remove this case").at(place.child("cases").child(index)))
}

fn compute(
    book: &Rulebook,
    file: &CertificateFile,
    given: &Tree,
    place: &Place,
    folder: &Path,
) -> Result<Computation, Diagnostics> {
    let mut case = match given.as_str().map(|name| (name, folder.join(name))) {
        Some((name, path)) => Case::read(
            &text::read_file(&path, name, limits::DATA_FILE_BYTES)
                .map_err(|fault| fault.at(place.clone()))?,
            path.parent(),
        )?,
        None => Case::from_tree(given.clone(), place, Some(folder))?,
    };
    for (key, is_set, shared) in [
        ("date", case.file.date.is_some(), &file.date),
        ("under", case.file.under.is_some(), &file.under),
        ("fuel", case.file.fuel.is_some(), &file.fuel),
    ] {
        if !is_set {
            case = case.with(key, shared.as_deref());
        }
    }
    run(book, &case).map_err(|faults| faults.into_iter().map(|fault| fault.at(place.clone())).collect())
}

fn filled(
    line: &FormLine,
    file: &CertificateFile,
    traces: &[Trace],
    place: &Place,
) -> Result<Line, Diagnostic> {
    let value = match (&line.field, line.procedure.as_deref().zip(line.result.as_deref())) {
        (Some(field), _) => Some(
            field_value(line, field, file.fields.get(&**field).and_then(Option::as_ref))
                .map_err(|fault| fault.at(place.child("fields").child(field)))?,
        ),
        (None, Some((_, result))) => {
            let fuels: IndexSet<Option<&str>> =
                traces.iter().map(|trace| trace.subject.fuel.as_deref()).collect();
            let figures = fuels.iter().map(|fuel| {
                let figure = figure(line, result, *fuel, traces)
                    .map_err(|fault| fault.at(place.child("cases").key()))?;
                Ok(fuel
                    .filter(|_| fuels.len() > 1)
                    .map_or_else(|| figure.clone(), |fuel| format!("{fuel}: {figure}")))
            });
            Some(figures.collect::<Result<Vec<_>, Diagnostic>>()?.join("; "))
        }
        (None, None) => None,
    };
    let [item, label] = [&line.item, &line.label].map(|text| text.as_deref().unwrap_or_default().to_owned());
    Ok(Line { item, label, value, computed: line.result.is_some() })
}

fn field_value(line: &FormLine, field: &str, given: Option<&Text>) -> Result<String, Diagnostic> {
    let Some(given) = given.filter(|_| !line.choices.is_empty()) else {
        return Ok(given.map(ToString::to_string).unwrap_or_default());
    };
    let typed = match &**given {
        "true" => "yes".to_owned(),
        "false" => "no".to_owned(),
        other => folded(other),
    };
    let choice = line.choices.iter().find(|choice| folded(choice) == typed);
    choice.map(ToString::to_string).ok_or_else(|| {
        Diagnostic::new(Code::BadValue, format!("`{field}` cannot be {}", quoted(given)))
            .help(suggest(given, &line.choices))
    })
}

/// A line's figure for one fuel, from the one case that is for it.
fn figure(line: &FormLine, result: &str, fuel: Option<&str>, traces: &[Trace]) -> Result<String, Diagnostic> {
    let is = |value: &Shown, wanted: &Text| value.to_string() == **wanted;
    let fits = |trace: &&Trace| {
        let has = |(name, wanted): (&String, &Text)| {
            trace.inputs.iter().any(|input| input.name == *name && is(&input.value, wanted))
        };
        line.procedures().any(|name| name == trace.subject.procedure)
            && trace.subject.fuel.as_deref() == fuel
            && line.inputs.iter().all(has)
    };
    let details = fuel
        .map(|fuel| format!("fuel {fuel}"))
        .into_iter()
        .chain(line.inputs.iter().map(|(name, value)| format!("{name} {value}")));
    let wanted =
        format!("{} case with {}", series(line.procedures().map(quoted), "or"), series(details, "and"));
    let found: Vec<&Trace> = traces.iter().filter(fits).collect();
    let [trace] = found[..] else {
        let fault = Diagnostic::new(
            Code::IncompleteCase,
            format!("the form needs one {wanted}, and there are {}", found.len()),
        );
        return Err(fault.help(format!("give exactly one {wanted}")));
    };
    let exemption = line
        .unless
        .iter()
        .find(|(name, value)| trace.results.get(*name).is_some_and(|outcome| is(&outcome.value, value)));
    let figure = trace.results.get(result).map(|outcome| with_unit(&outcome.value, outcome.unit.as_deref()));
    figure.or_else(|| exemption.map(|(_, value)| value.replace('_', " "))).ok_or_else(|| {
        let gives =
            series(trace.results.iter().map(|(name, outcome)| format!("{name} = {}", outcome.value)), "and");
        Diagnostic::new(Code::IncompleteCase, format!("the {wanted} does not settle `{result}`"))
            .help(format!("it gives only {gives}"))
    })
}
