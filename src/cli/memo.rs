//! `acquis memo`: a proposal, with its impact on any fleets, in one printable file.

use std::io;
use std::path::Path;

use acquis::{Batch, Case, Format, Report, Rules};

use crate::cli::arguments::{MemoArguments, ReportFormat};
use crate::cli::output::{self, is_standard};
use crate::cli::{Failure, Outcome, commands};

pub fn run(rules: &Rules, arguments: &MemoArguments) -> Outcome {
    let MemoArguments { proposal, fleet: files, output, .. } = arguments;
    files.iter().try_for_each(|file| output.apart_from(Some(file)))?;
    let adopted = rules.adopting(proposal)?;
    let fleets: Vec<Report> =
        files.iter().map(|file| impact(rules, &adopted, arguments, file)).collect::<Result<_, _>>()?;
    let memo = rules.memo(proposal, &fleets)?;
    output.write(ReportFormat::Html, |format| memo.render(format))?;
    if !memo.passed() {
        output::tell("Some rows were refused, and are not in the impact. The memo says why.");
    }
    Ok(memo.passed())
}

/// With no procedure named, it is the only one of those that the proposal affects that can take the file.
fn impact(rules: &Rules, adopted: &Rules, arguments: &MemoArguments, file: &Path) -> Result<Report, Failure> {
    let mut batch = arguments.columns.onto(Batch::default());
    (batch.under, batch.histogram) = (Vec::from_iter(arguments.under.clone()), true);
    let compute = |procedure: &str| -> Result<Report, Failure> {
        let case = arguments.table.onto(arguments.day.onto(Case::new().procedure(procedure)));
        let (name, input) = commands::open(file)?;
        Ok(rules.table(&name, &case, &batch).against(adopted).run(input, io::sink())?)
    };
    if let Some(procedure) = &arguments.procedure {
        return compute(procedure);
    }
    let affected = affected(&rules.diff_of(&arguments.proposal)?);
    if let [only] = &affected[..] {
        return compute(only);
    }
    commands::open(file)?;
    let tried = affected.iter().filter(|_| !is_standard(file) && file.is_file());
    let mut fitting: Vec<Report> = tried.filter_map(|procedure| compute(procedure).ok()).collect();
    match (fitting.pop(), fitting.is_empty()) {
        (Some(only), true) => Ok(only),
        _ => Err(Failure::Usage(format!(
            "say with --procedure what to compute for {}; the proposal affects {}",
            file.display(),
            if affected.is_empty() { "none".to_owned() } else { affected.join(", ") }
        ))),
    }
}

/// The procedures that a redline affects.
pub fn affected(redline: &Report) -> Vec<String> {
    let tree: serde_json::Value =
        serde_json::from_str(&redline.render(Format::Json)).expect("a report's JSON is sound");
    let procedures = tree["procedures"].as_array().into_iter().flatten();
    procedures.filter_map(|procedure| Some(procedure["name"].as_str()?.to_owned())).collect()
}
