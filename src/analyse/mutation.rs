//! Shows that the worked examples pin every figure in the shipped rules.
//!
//! Each figure in turn has its last digit raised by one. The mutant is caught by an example if an
//! expected result then fails, and by a snapshot if the text of an example's trace changes. The
//! rules' digest would catch everything, so it is left out, as it is in the snapshots.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use serde_json::Value as Tree;

use super::examples::{Trial, judge};
use super::figures::Kind;
use crate::amend::Author;
use crate::amend::wording::Wording;
use crate::amend::{self, Trust, Version, WorkedExample};
use crate::base::number::Number;
use crate::compile::{Basis, Rulebook};
use crate::evaluate::case::Case;
use crate::evaluate::record::Reached;
use crate::evaluate::request::Request;
use crate::evaluate::run::{execute, run_reaching};
use crate::present::{reports, text};
use crate::read::built_in;

struct Baseline<'a> {
    version: &'a Version,
    example: &'a WorkedExample,
    snapshot: String,
    uses: Reached,
}

fn snapshot(book: &Rulebook, trial: &Trial) -> String {
    let text = text::render(&reports::examples::one(&book.law, trial), false);
    text.lines().filter(|line| !line.contains("sha256:")).collect()
}

/// The figures that are changed, each with its kind, the JSON pointer to its text, and its place in that text.
fn figures(wording: &Wording) -> Vec<(&'static str, String, Option<Range<usize>>)> {
    let changed = super::figures::figures(wording).into_iter().filter_map(|figure| {
        let kind = match figure.kind {
            Kind::RowLabel | Kind::Rate => return None,
            Kind::InFormula => "numbers in formulas",
            _ if figure.path[0] == "table" => "table cells",
            _ => "constants",
        };
        Some((kind, format!("/{}", figure.path.join("/")), figure.span))
    });
    changed.collect()
}

fn mutant(version: &Version, wording: &Wording, pointer: &str, span: Option<Range<usize>>) -> Arc<Wording> {
    let mut tree = wording.tree.clone();
    let Some(Tree::String(text)) = tree.pointer_mut(pointer) else { panic!("{pointer}") };
    let span = span.unwrap_or(0..text.len());
    let places = text[span.clone()].split_once('.').map_or(0, |(_, fraction)| fraction.len());
    let raised =
        text[span.clone()].parse::<Number>().unwrap().add(&format!("1e-{places}").parse().unwrap()).unwrap();
    text.replace_range(span, &raised.fixed(places as u32));
    let fuels = &version.known_fuels;
    let author =
        Author { version: wording.version.clone(), standing: wording.standing, fuels, days: wording.days };
    Arc::new(author.single(&wording.key, tree, &wording.place, &mut Vec::new()).unwrap())
}

fn try_mutant(book: &Rulebook, baseline: &Baseline<'_>, mutant: &Arc<Wording>) -> Trial {
    let case = Case::of_example(baseline.example, baseline.version);
    let request = Request::of(book, &case).unwrap();
    let facts = request.facts(&case).unwrap();
    let footing = request.asking(&facts).footing().unwrap();
    let mut provisions = footing.edition().period.provisions.clone();
    provisions[&mutant.key].change(|entry| match request.fuel {
        Some(fuel) => _ = entry.by_fuel.insert(fuel.to_owned(), Arc::clone(mutant)),
        None => entry.general = Some(Arc::clone(mutant)),
    });
    let program =
        Basis { provisions: &provisions, ..book.basis(footing.edition(), request.procedure, request.fuel) }
            .compile();
    let outcome = program.and_then(|program| {
        execute(&request, (footing, &facts), Arc::new(program), &case, &mut Reached::default())
    });
    judge(baseline.version, baseline.example, outcome)
}

fn baseline<'a>(book: &Rulebook, version: &'a Version, example: &'a WorkedExample) -> Baseline<'a> {
    let (case, mut uses) = (Case::of_example(example, version), Reached::default());
    let trial = judge(version, example, run_reaching(book, &case, &mut Reached::default()));
    let request = Request::of(book, &case).unwrap();
    let program = request.program(request.footing(&case).unwrap().edition());
    program.iter().flat_map(|program| program.wordings()).for_each(|wording| uses.insert(wording, None));
    Baseline { version, example, snapshot: snapshot(book, &trial), uses }
}

#[test]
fn every_changed_figure_is_caught() {
    let book = Rulebook::new(amend::load(&built_in::files(None), Trust::BuiltIn).0, None);
    let versions = || book.law.versions.iter();
    let baselines: Vec<_> = versions()
        .flat_map(|version| version.examples().iter().map(|example| baseline(&book, version, example)))
        .collect();
    let (mut counts, mut survivors) = (BTreeMap::<&str, [usize; 2]>::new(), Vec::new());
    for version in versions() {
        let own = version.own_wordings();
        for (wording, (kind, pointer, span)) in
            own.flat_map(|wording| figures(wording).into_iter().map(move |figure| (wording, figure)))
        {
            let (mutant, mut is_seen) = (mutant(version, wording, &pointer, span.clone()), false);
            let fails =
                baselines.iter().filter(|baseline| baseline.uses.contains(wording, None)).any(|baseline| {
                    let trial = try_mutant(&book, baseline, &mutant);
                    is_seen = is_seen || (trial.passed && snapshot(&book, &trial) != baseline.snapshot);
                    !trial.passed
                });
            if fails || is_seen {
                counts.entry(kind).or_default()[usize::from(!fails)] += 1;
            } else {
                survivors.push(format!("{} {} {pointer} {span:?}", version.name, wording.key));
            }
        }
    }
    for (kind, [by_example, by_snapshot]) in &counts {
        println!(
            "{kind}: {} caught, {by_example} by an expected result and {by_snapshot} by a snapshot alone",
            by_example + by_snapshot
        );
    }
    assert_eq!(counts.len(), 3);
    assert_eq!(survivors, Vec::<String>::new());
}
