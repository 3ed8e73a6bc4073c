//! One faulty file and one snapshot for each diagnostic. A file is named after the code that it must give.

use std::collections::BTreeSet;
use std::fs::File;

use acquis::{Case, Format, RuleFolder};

use crate::support::{RULES, harbour, path, read, snapshot};

#[test]
fn each_fault_is_told_with_its_place_and_cause() {
    let mut told = BTreeSet::new();
    insta::glob!("../faults", "*/*.yaml", |file| {
        let [kind, name] = [file.parent().unwrap().file_name(), file.file_stem()]
            .map(|part| part.unwrap().to_str().unwrap());
        let (shown_as, folder) = (format!("{name}.yaml"), file.parent().unwrap());
        let text = match kind {
            "cases" => Case::from_reader(&shown_as, File::open(file).unwrap())
                .and_then(|case| RULES.run(&case.folder(folder)))
                .unwrap_err()
                .to_string(),
            "certificates" => {
                RULES.certificate(&shown_as, File::open(file).unwrap(), folder).unwrap_err().to_string()
            }
            _ => {
                // A line `# file: NAME` begins another file.
                let files = format!("{kind}/draft.yaml\n{}", read(file));
                let files = files.split("# file: ").map(|text| text.split_once('\n').unwrap());
                let rules = if kind == "harbour" { harbour() } else { RuleFolder::built_in() };
                let draft = files.fold(rules, |rules, (name, text)| rules.with_file(name, text));
                // Some faults of a rule show only when a case meets them.
                let case = Case::from_file(path("tests/fixtures/format-1/case.yaml")).unwrap().under("draft");
                draft
                    .rules()
                    .ok()
                    .and_then(|rules| rules.run(&case).err())
                    .map_or_else(|| draft.check().render(Format::Text), |error| error.to_string())
            }
        };
        let codes: Vec<_> = text
            .lines()
            .filter_map(|line| {
                Some(
                    line.strip_prefix("error[")
                        .or(line.strip_prefix("warning["))?
                        .split_once(']')?
                        .0
                        .to_owned(),
                )
            })
            .collect();
        assert!(
            codes.iter().any(|code| name.starts_with(code))
                || (name == "several-at-once" && codes.len() == 5),
            "{name}: {text}"
        );
        snapshot("diagnostics", &format!("{kind}.{name}"), &text.replace(folder.to_str().unwrap(), "."));
        told.extend(codes);
    });
    let manual = read(path("docs/diagnostics.md"));
    assert_eq!(
        told,
        manual
            .lines()
            .filter_map(|line| Some(line.strip_prefix("| `")?.split_once('`')?.0.to_owned()))
            .collect()
    );
}

fn first_code(draft: &str) -> &'static str {
    harbour().with_file("harbour/draft.yaml", draft).rules().unwrap_err().problems()[0].code
}

/// A draft whose rate is the end of a chain of provisions, each with so many operators.
fn chain(length: usize, operators: usize) -> String {
    let link = |index: usize| {
        format!(
            "  p{index}: {{title: P, cite: S, unit: crowns, formula: p{}{}}}\n",
            index + 1,
            "*1".repeat(operators)
        )
    };
    let head = "format: 1\nversion: draft\ntitle: D\namends: HD-2020\nstanding: official\napplies: {accepted: {from: 2021-01-01, cite: S}}\n";
    let rate = "replace:\n  cargo_rate: {title: R, cite: S, formula: p0}\n";
    format!(
        "{head}{rate}add:\n{}  p{length}: {{title: P, cite: S, unit: crowns, value: 2}}\n",
        (0..length).map(link).collect::<String>()
    )
}

#[test]
fn what_is_too_large_or_deep_is_refused() {
    assert_eq!(first_code(&"# padding\n".repeat(110_000)), "limit");
    assert_eq!(first_code(&"[".repeat(900_000)), "limit");
    assert_eq!(first_code(&"[ \"]\", ".repeat(100_000)), "limit");
    assert_eq!(first_code(&chain(150, 0)), "limit");
    assert_eq!(first_code(&chain(20, 400)), "limit");
}

#[test]
fn the_deepest_rules_that_are_allowed_fit_a_small_stack() {
    let work = || {
        let folder = harbour().with_file("harbour/draft.yaml", &chain(90, 4));
        let case = Case::from_file(path("tests/fixtures/format-1/case.yaml")).unwrap();
        let rules = folder.rules().unwrap();
        let trace = rules.run(&case).unwrap();
        assert_eq!(trace.result("due").unwrap(), "215.00");
        assert!(trace.render(Format::Html).contains("215.00") && folder.check().passed());
        assert!(rules.compare(&case, &acquis::Comparison::default()).is_ok());
        assert!(rules.prepare(&case).unwrap().calculator().evaluate().is_ok());
        let long = format!("{}1{}", "(".repeat(30), "+1)".repeat(30)) + &"+1".repeat(400);
        assert_eq!(acquis::eval(&long).unwrap(), "431");
    };
    std::thread::Builder::new().stack_size(512 << 10).spawn(work).unwrap().join().unwrap();
}
