//! Holds the cases of a certificate against each other, and against its fields.

use indexmap::IndexSet;
use serde_json::json;

use crate::base::number::{Number, RoundingMode};
use crate::base::words::{counted, quoted, series, with_unit};
use crate::compile::Rulebook;
use crate::compile::input::Style;
use crate::compile::program::ROOT;
use crate::evaluate::case::Case;
use crate::evaluate::run::{Computation, run};
use crate::evaluate::trace::{Notice, Origin, Shown, Trace};
use crate::schema::case::CertificateFile;
use crate::schema::provision::FormLine;
use crate::select::Status;

const CONTRADICTION: &str = "cases_contradict";
const NOT_MET: &str = "conditions_not_met";

/// What casts doubt on a form.
#[derive(Default)]
pub struct Doubts {
    pub flags: Vec<Notice>,
    /// What its reader should know, though it may be right.
    pub notices: Vec<Notice>,
    /// What the cases gave no means to check.
    pub not_checked: IndexSet<String>,
}

fn notice(code: &str, message: String) -> Notice {
    Notice { code: code.to_owned(), message }
}

impl FormLine {
    /// Whether a check is for this case: one of its procedure, that has no other value for the line's inputs.
    fn covers(&self, trace: &Trace) -> bool {
        let differs = |(name, wanted): (&String, &crate::schema::Text)| {
            trace.inputs.iter().any(|input| input.name == *name && input.value.to_string() != **wanted)
        };
        self.procedure.as_deref() == Some(&trace.subject.procedure) && !self.inputs.iter().any(differs)
    }
}

impl Doubts {
    pub fn of(book: &Rulebook, checks: &[&FormLine], file: &CertificateFile, cases: &[Computation]) -> Self {
        let mut doubts = Self::default();
        for line in checks {
            let own: Vec<&Computation> = cases.iter().filter(|case| line.covers(&case.trace)).collect();
            if own.is_empty() && line.must_be.is_some() {
                doubts.not_checked.insert(format!(
                    "that {}: there is no case for it",
                    line.label.as_deref().unwrap_or_default()
                ));
            }
            for case in own {
                doubts.check_result(line, &case.trace);
                doubts.check_copy(book, line, &case.trace, cases);
            }
        }
        for trace in cases.iter().map(|case| &case.trace) {
            doubts.check_fit(checks, trace);
            let own = trace
                .selection
                .iter()
                .find(|entry| entry.version == trace.version && entry.status == Status::Permitted);
            doubts.notices.extend(own.map(|entry| {
                notice(
                    "version_not_selected",
                    format!("{} is pinned, and only permitted: {}", entry.version, entry.reason),
                )
            }));
        }
        doubts.compare_facts(file, cases);
        doubts.compare_settings(file, cases);
        doubts
    }

    fn check_result(&mut self, line: &FormLine, trace: &Trace) {
        let Some(wanted) = &line.must_be else { return };
        let [label, result] = [&line.label, &line.result].map(|text| text.as_deref().unwrap_or_default());
        let open = trace.steps.iter().flat_map(|step| &step.not_judged);
        self.not_checked.extend(open.map(|open| format!("{} ({})", open.title, open.cite)));
        if trace.results.get(result).is_none_or(|outcome| outcome.value.to_string() != **wanted) {
            let missed = trace.requirements.iter().filter(|requirement| !requirement.met);
            let missed = series(
                missed.map(|requirement| format!("{} ({})", requirement.title, requirement.cite)),
                "and",
            );
            let why = if missed.is_empty() {
                format!("`{result}` is not {wanted}")
            } else {
                format!("not met: {missed}")
            };
            self.flags.push(notice(
                NOT_MET,
                format!("it does not hold that {label}. In the `{}` case, {why}", trace.subject.procedure),
            ));
        }
    }

    /// A case that is there to be checked must be of the kind that the form asks for.
    fn check_fit(&mut self, checks: &[&FormLine], trace: &Trace) {
        let procedure = &trace.subject.procedure;
        let mut own = checks
            .iter()
            .filter(|line| line.must_be.is_some() && line.procedure.as_deref() == Some(procedure));
        if let Some(first) = own.clone().next()
            && !own.any(|line| line.covers(trace))
        {
            let wanted = series(first.inputs.iter().map(|(name, value)| format!("`{name}` {value}")), "and");
            self.flags.push(notice(
                NOT_MET,
                format!("the `{procedure}` case is of another kind of test: the form needs {wanted}"),
            ));
        }
    }

    fn check_copy(&mut self, book: &Rulebook, line: &FormLine, trace: &Trace, cases: &[Computation]) {
        let outcome = line.result.as_deref().and_then(|result| trace.results.get(result));
        let Some(((procedure, input), outcome)) =
            line.among.as_ref().and_then(|among| among.split_once('/')).zip(outcome)
        else {
            return;
        };
        let Some(exact) = outcome.exact.number() else { return };
        let is_partner = |case: &&Computation| {
            case.trace.subject.procedure == procedure && case.trace.subject.fuel == trace.subject.fuel
        };
        for why in
            cases.iter().filter(is_partner).filter_map(|partner| flaw_of_copy(book, exact, partner, input))
        {
            let (label, figure) = (
                line.label.as_deref().unwrap_or_default(),
                with_unit(exact.significant(6), outcome.unit.as_deref()),
            );
            let source = &trace.subject.procedure;
            let message = format!(
                "it does not hold that {label}. `{source}` gives {figure}, and in the `{input}` of `{procedure}` {why}"
            );
            self.flags.push(notice(CONTRADICTION, message));
        }
    }

    /// The cases are about one subject, so each fact must be the same in all that give it, and in the field of its name.
    fn compare_facts(&mut self, file: &CertificateFile, cases: &[Computation]) {
        let Some(first) = cases.first() else { return };
        for (_, spec) in first.program.inputs(ROOT) {
            let name = spec.name();
            if first.edition().version.facts.iter().all(|fact| fact.name() != name) {
                continue;
            }
            let typed = file.fields.get(name).and_then(Option::as_ref);
            let field = typed.and_then(|text| spec.read(text, &Style::default()).ok());
            // A field is free text, so only a single word is taken to be meant as a choice.
            if let (Some(word), None) = (typed, &field)
                && !spec.choices.is_empty()
                && word.split_whitespace().count() == 1
            {
                let message = format!(
                    "the field `{name}` is {}, and the cases are for {}",
                    quoted(word),
                    spec.expectation()
                );
                self.flags.push(notice(CONTRADICTION, message));
            }
            let inputs = cases.iter().flat_map(|case| &case.trace.inputs);
            let given = inputs.filter(|input| input.name == name && input.origin != Origin::Defaulted);
            let values: IndexSet<String> = given
                .map(|input| input.value.to_string())
                .chain(field.map(|read| read.value.to_string()))
                .collect();
            if values.len() > 1 {
                let each = series(values.iter().map(|value| with_unit(value, spec.unit_label())), "and");
                let message = format!(
                    "the cases and fields give {} for `{name}`: {each}",
                    counted(values.len(), "value")
                );
                self.flags.push(notice(CONTRADICTION, message));
            }
        }
    }

    /// The file's own date and fuel are for the cases that have none. One that no case has may be a slip.
    fn compare_settings(&mut self, file: &CertificateFile, cases: &[Computation]) {
        if let Some(typed) = &file.fuel
            && cases.iter().all(|case| case.line.fuel(typed).ok() != case.trace.subject.fuel.as_deref())
        {
            self.flags.push(notice(
                CONTRADICTION,
                format!("the file is for the fuel {}, and none of its cases is", quoted(typed)),
            ));
        }
        if let Some(date) = &file.date
            && cases.iter().all(|case| case.trace.case.date.as_ref() != Some(date))
        {
            self.notices.push(notice(
                "unused_input",
                format!("the file's date, {date}, is not used: each case has its own"),
            ));
        }
    }
}

/// What is wrong with the way that a value was copied into a list of another case, if anything is.
fn flaw_of_copy(book: &Rulebook, exact: &Number, partner: &Computation, input: &str) -> Option<&'static str> {
    let Shown::List(items) = &partner.trace.inputs.iter().find(|given| given.name == input)?.value else {
        return None;
    };
    let is_copy = |item: &Shown| {
        let places = item.to_string().split_once('.').map_or(0, |(_, places)| places.len());
        let roundings =
            [RoundingMode::HalfUp, RoundingMode::Down].map(|mode| exact.round(places as i32, mode));
        item.number().is_some_and(|copy| roundings.contains(&copy))
    };
    let Some(at) = items.iter().position(is_copy) else { return Some("there is no such value") };
    let gives_the_same = |items: &[Shown]| {
        let case = Case::of_file(partner.trace.case.clone()).with_tree(input, json!(items));
        run(book, &case).is_ok_and(|other| other.values == partner.values)
    };
    let mut restored = items.clone();
    restored[at] = Shown::Text(exact.to_string());
    if gives_the_same(&items[..at]) {
        Some("that value is not among those that count")
    } else if !gives_the_same(&restored) {
        Some("that value is rounded, which changes the result")
    } else {
        None
    }
}
