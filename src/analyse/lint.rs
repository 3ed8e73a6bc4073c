//! Warnings about rules that are sound: provisions that nothing uses, or that no example reaches.

use std::sync::Arc;

use super::certificate;
use crate::amend::wording::Wording;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, without_repeats};
use crate::compile::Rulebook;
use crate::evaluate::record::Reached;

pub fn warnings(book: &Rulebook, reached: &Reached) -> Diagnostics {
    let mut warnings = Vec::new();
    for (act, version) in book.law.versions() {
        let mut used = Reached::default();
        let programs: Vec<_> =
            version.procedures().flat_map(|(name, _)| book.programs(act, version, name)).flatten().collect();
        programs.iter().flat_map(|program| program.wordings()).for_each(|wording| used.insert(wording, None));
        let forms: Vec<&str> = certificate::lines(version)
            .map(|lines| lines.into_iter().map(|(form, _)| form.key.as_str()).collect())
            .unwrap_or_default();
        for (key, entry) in &version.provisions {
            let is_used = |wording: &Arc<Wording>| {
                used.contains(wording, None)
                    || wording.spec.procedure.is_some()
                    || forms.contains(&key.as_str())
            };
            let is_fact = act.facts.iter().any(|fact| fact.key == *key);
            for wording in entry.wordings() {
                let is_own = wording.version == version.name || is_fact;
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
                } else if is_own && wording.spec.form.is_none() {
                    [wording]
                        .into_iter()
                        .chain(&wording.columns)
                        .for_each(|wording| unreached(wording, reached, &mut warnings));
                }
            }
        }
    }
    without_repeats(warnings)
}

fn unreached(wording: &Arc<Wording>, reached: &Reached, warnings: &mut Diagnostics) {
    let warn = |what: String| {
        Diagnostic::new(Code::Unreached, format!("no worked example reaches {what} of {}", wording.version))
            .help("add one under `examples`")
    };
    if !reached.contains(wording, None) {
        let fuels = wording
            .place
            .path
            .last()
            .filter(|last| **last != wording.key)
            .map(|fuels| format!(" for {fuels}"));
        return warnings
            .push(warn(format!("`{}`{}", wording.key, fuels.unwrap_or_default())).at(wording.place.key()));
    }
    let branches = (0..wording.spec.cases.as_ref().map_or(0, Vec::len))
        .filter(|branch| !reached.contains(wording, Some(*branch)));
    warnings.extend(branches.map(|branch| {
        warn(format!("branch {} of `{}`", branch + 1, wording.key))
            .at(wording.place.child("cases").child(branch))
    }));
}
