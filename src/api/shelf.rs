//! The built-in rules. They are loaded when they are first needed, and a single case needs only the acts of its procedure.

use std::collections::BTreeMap;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use crate::amend::{self, Trust};
use crate::compile::Rulebook;
use crate::evaluate::case::Case;
use crate::read::built_in::{self, Acts};

pub fn whole() -> &'static Arc<Rulebook> {
    static WHOLE: LazyLock<Arc<Rulebook>> =
        LazyLock::new(|| Arc::new(Rulebook::new(amend::BUILT_IN.clone(), None)));
    &WHOLE
}

/// A case gets the whole if it names what those acts lack, or asks what was not yet published.
pub fn for_case(case: &Case) -> Arc<Rulebook> {
    let acts = case.file.procedure.as_deref().and_then(built_in::acts_for);
    if let (Some(acts), None) = (acts, &case.file.as_known_on) {
        let book = of_acts(acts);
        if case.file.under.as_ref().is_none_or(|typed| book.law.version(typed).is_ok()) {
            return book;
        }
    }
    Arc::clone(whole())
}

fn of_acts(acts: Acts) -> Arc<Rulebook> {
    static LOADED: Mutex<BTreeMap<Acts, Arc<Rulebook>>> = Mutex::new(BTreeMap::new());
    let load = || Arc::new(Rulebook::new(amend::load(&built_in::files(Some(acts)), Trust::BuiltIn).0, None));
    Arc::clone(LOADED.lock().unwrap_or_else(PoisonError::into_inner).entry(acts).or_insert_with(load))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::evaluate::digest;

    #[test]
    fn the_packed_rules_are_those_of_the_files() {
        let (full, problems) = amend::load(&built_in::files(None), Trust::Unchecked);
        assert!(problems.is_empty() && amend::load(&built_in::files(None), Trust::BuiltIn).1.is_empty());
        assert!(full.lines.keys().eq(whole().law.lines.keys()));
        for (procedure, line) in &full.lines {
            let book = for_case(&Case::default().with("procedure", Some(procedure)));
            assert!(book.law.acts.len() < full.acts.len(), "{procedure} needs only some");
            let own = &book.law.lines[procedure];
            assert_eq!((own.versions.len(), &own.premature), (line.versions.len(), &line.premature));
            for (packed, read) in own.versions.iter().zip(&line.versions) {
                assert_eq!(
                    digest::of_version(packed, &book.law.units),
                    digest::of_version(read, &full.units)
                );
                assert!(packed.text.keys(packed.days()).iter().eq(read.text.keys(read.days()).iter()));
                assert_eq!(packed.procedures(), read.procedures());
                assert_eq!(packed.examples().len(), read.examples().len());
            }
        }
    }
}
