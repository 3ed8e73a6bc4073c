//! Warnings about rules that compile: likely slips, and provisions that nothing uses or no example reaches.

use std::sync::Arc;

use super::examples::Trial;
use super::{branches, certificate, inheritance};
use crate::amend::Edition;
use crate::amend::content::Content;
use crate::amend::wording::Wording;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, without_repeats};
use crate::base::stack;
use crate::base::words::series;
use crate::compile::Rulebook;
use crate::compile::program::Program;
use crate::evaluate::record::Reached;

pub fn programs(book: &Rulebook, edition: Edition<'_>) -> Vec<Arc<Program>> {
    edition.procedures().flat_map(|(name, _)| book.programs(edition, name)).flatten().collect()
}

/// What is probably not as its author meant it.
pub fn slips(book: &Rulebook, trials: &[Trial]) -> Diagnostics {
    let mut warnings: Diagnostics = trials.iter().filter(|trial| !trial.passed).map(failed_example).collect();
    for version in &book.law.versions {
        for program in version.editions().flat_map(|edition| programs(book, edition)) {
            warnings.extend(program.findings().cloned());
        }
        for wording in version.own_wordings() {
            warnings.extend(wording.ignored.iter().cloned());
            warnings.extend(stack::with_room(|| without_effect(wording)));
        }
        warnings.extend(inheritance::findings(book, version));
    }
    without_repeats(warnings)
}

fn failed_example(trial: &Trial) -> Diagnostic {
    let failed = trial.checks.iter().filter(|check| !check.holds);
    let told = failed.map(|check| {
        format!("for {} it expects {}, and gets {}", check.name, check.expected, check.computed)
    });
    Diagnostic::new(Code::ExampleFails, format!("the example `{}` of {} fails", trial.name, trial.version))
        .help(format!(
            "{}\nif the rules are meant to give that, work out the example again",
            series(told, "and")
        ))
        .at(trial.place.key())
}

/// The parts of a provision that can never take effect.
fn without_effect(wording: &Wording) -> Diagnostics {
    let body = wording.body_place();
    let warning = |message: &str, help: &str| Diagnostic::new(Code::NoEffect, message).help(help);
    let mut warnings = Vec::new();
    match &wording.content {
        Content::Cases(all) => {
            for branch in branches::dead(all) {
                let message = format!("branch {} of `{}` can never be taken", branch + 1, wording.key);
                warnings.push(
                    warning(
                        &message,
                        "the branches before it leave it no case: move it up, or correct a condition",
                    )
                    .at(all[branch].place.clone()),
                );
            }
        }
        Content::Value { erratum: Some(erratum), .. }
            if erratum.row.is_some() || erratum.column.is_some() =>
        {
            warnings.push(
                warning("a constant has no `row` and no `column`", "remove them")
                    .at(wording.place.child("erratum").key()),
            );
        }
        Content::Procedure(procedure)
            if procedure.not_encoded.is_some() && procedure.results.len() + procedure.checks.len() > 0 =>
        {
            warnings.push(
                warning(
                    "a procedure that is `not_encoded` gives no results, and tries no checks",
                    "remove one or the other",
                )
                .at(body.child("not_encoded").key()),
            );
        }
        Content::Table { spec, .. } => {
            for (index, erratum) in spec.errata.iter().enumerate() {
                if spec.errata[..index]
                    .iter()
                    .any(|earlier| (&earlier.row, &earlier.column) == (&erratum.row, &erratum.column))
                {
                    warnings.push(
                        warning("this cell has an erratum already, and only the first counts", "remove one")
                            .at(body.child("errata").child(index)),
                    );
                }
            }
        }
        Content::Form(lines) => {
            for (index, line) in lines.iter().enumerate() {
                if [&line.field, &line.result, &line.part].into_iter().flatten().count() > 1 {
                    warnings.push(
                        warning(
                            "a line takes only one of `field`, `result` and `part`",
                            "give each a line of its own",
                        )
                        .at(body.child(index)),
                    );
                }
            }
        }
        _ => {}
    }
    warnings
}

/// The provisions that no procedure uses, and the provisions and branches that no example reaches.
pub fn gaps(book: &Rulebook, reached: &Reached) -> Diagnostics {
    let mut warnings = Vec::new();
    for version in &book.law.versions {
        let mut used = Reached::default();
        for edition in version.editions() {
            programs(book, edition)
                .iter()
                .flat_map(|program| program.wordings())
                .for_each(|wording| used.insert(wording, None));
            certificate::lines(edition).into_iter().flatten().for_each(|(form, _)| used.insert(form, None));
        }
        let is_used = |wording: &Arc<Wording>| used.contains(wording, None) || wording.procedure().is_some();
        for (key, entry) in book.editions_in_use(version).flat_map(|edition| &edition.period.provisions) {
            let is_fact = version.act.facts.iter().any(|fact| fact.key == *key);
            for wording in entry.wordings() {
                let is_own = version.is_named(&wording.version) || is_fact;
                if !is_used(wording) && (is_own || !entry.wordings().any(is_used)) {
                    let warning = Diagnostic::new(
                        Code::Unused,
                        format!("under {}, no procedure uses `{key}`", version.name),
                    );
                    warnings.push(
                        warning
                            .help("use it in a formula, a result or a check; or remove it")
                            .at(wording.place.key()),
                    );
                } else if is_own && wording.form().is_none() {
                    warnings.extend(
                        [wording]
                            .into_iter()
                            .chain(wording.columns())
                            .flat_map(|wording| unreached(wording, reached)),
                    );
                }
            }
        }
    }
    without_repeats(warnings)
}

fn unreached(wording: &Arc<Wording>, reached: &Reached) -> Diagnostics {
    let warn = |what: String| {
        Diagnostic::new(Code::Unreached, format!("no worked example reaches {what} of {}", wording.version))
            .help("add one under `examples`")
    };
    if !reached.contains(wording, None) {
        // The place of a wording for some fuels, or from some day, names them.
        let narrowing = |key: &str, word: &str| {
            let path = wording.place.path.iter().skip(2).skip_while(|own| *own != key);
            path.skip(1).take(1).map(|name| format!(" {word} {name}")).collect::<String>()
        };
        let fuels = narrowing("by_fuel", "for") + &narrowing("by_date", "from");
        return warn(format!("`{}`{fuels}", wording.key)).at(wording.place.key()).into();
    }
    let branches =
        wording.branches().iter().enumerate().filter(|(index, _)| !reached.contains(wording, Some(*index)));
    branches
        .map(|(index, branch)| {
            warn(format!("branch {} of `{}`", index + 1, wording.key)).at(branch.place.clone())
        })
        .collect()
}
