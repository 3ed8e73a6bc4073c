//! The figures of the rules against a made-up text of their act; and searching by words and figures.

use crate::support::{RULES, Scratch, json, made_up};

const PROVISIONS: &str = "
  factor: {title: Factor, cite: 'Annex I, 2.1', unit: none, value: 0.538}
  classes:
    title: Classes
    cite: Annex I, 2.2
    table: {by: mass, columns: {low: none, high: none}, bands: {x <= 1020: [2.5, -3.75], 1020 < x: [2.25, -4.5]}}
  r: {title: R, cite: 'Annex I, 3', unit: none, formula: factor * classes.low * classes.high + 0.0693}
  p: {title: P, cite: 'Annex I, 3', procedure: {results: {r: r}}}";

const ACT: &str = "ANNEX I
2.1. The factor is 0,538.
2.2. See the table.
3. Add 0,069 3.
TABLE I/2.2
up to 1 020\t2,5\t- 3,75
over 1 020\t2,25\t- 4,5
ANNEX II
2.1. Another factor is 0,583.";

/// Each figure that is in doubt, with its status and its line.
fn doubts(old: &str, new: &str) -> Vec<String> {
    let rules =
        made_up("mass: {unit: kg, input: {type: number}}", &PROVISIONS.replace(old, new)).rules().unwrap();
    let report = rules.proofread("M-1", "act.txt", ACT.as_bytes()).unwrap();
    let figures = json(&report)["figures"].as_array().unwrap().clone();
    let doubted = figures.iter().filter(|figure| figure["status"] != "in_clause");
    let doubted: Vec<String> = doubted
        .map(|own| format!("{} {} {}", own["figure"], own["status"], own["line"]).replace('"', ""))
        .collect();
    assert_eq!((figures.len(), report.passed()), (8, doubted.is_empty()));
    doubted
}

#[test]
fn a_slip_is_doubted_and_nothing_else() {
    assert_eq!(doubts("0.538", "0.5380"), [""; 0]);
    assert_eq!(doubts("0.538", "0.583"), ["0.583 elsewhere 9"]);
    assert_eq!(doubts("0.0693", "0.0639"), ["0.0639 not_found null"]);
    assert_eq!(doubts("-3.75", "3.75"), ["3.75 not_found null"]);
    assert_eq!(doubts("1020", "1200"), ["1200 not_found null"; 2]);
}

#[test]
fn a_cell_is_not_found_in_another_row() {
    assert_eq!(doubts("[2.5, -3.75]", "[2.5, -4.5]"), ["-4.5 elsewhere 7"]);
}

#[test]
fn a_file_that_is_no_plain_text_is_refused() {
    let scratch = Scratch::new();
    for (text, words) in [("", "empty"), ("%PDF-1.4", "PDF")] {
        let ran = scratch.feed("proofread 93/116 --text -", text);
        assert!(ran.status == 2 && ran.err.contains(words), "{}", ran.err);
    }
}

#[test]
fn a_search_takes_words_fuels_and_figures() {
    let finds = |text: &str, name: &str| {
        let found = json(&RULES.search(text))["found"].as_array().unwrap().clone();
        found.iter().any(|own| own["version"] == "1999/100" && own["name"] == name)
    };
    for text in ["LPG density", "density of natural gas", "GLP", "0.538", "0,5380", "4.4.3"] {
        assert!(finds(text, "reference_density"), "{text}");
    }
    assert!(finds("0.1212", "fc_unrounded"));
    for text in ["diesel density", "0.53", "538", "ng 0.538"] {
        assert!(!finds(text, "reference_density"), "{text}");
    }
}
