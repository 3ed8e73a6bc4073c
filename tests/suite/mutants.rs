//! Whatever is done to a rule file, the answer is a report or a diagnostic, and never a panic.

use acquis::{Format, RuleFolder};
use proptest::prelude::*;
use proptest::sample::Index;

use crate::support::{harbour, made_up, seeded};

/// What a slip of the hand may put in place of a word.
const WORDS: [&str; 30] = [
    "",
    "0",
    "-1",
    "1e300",
    "0.5",
    "true",
    "null",
    "[]",
    "{}",
    "none",
    "any",
    "n",
    "sample",
    "date",
    "fuel",
    "row_number",
    "t",
    "t.a",
    "rates",
    "test",
    "test.n",
    "y",
    "p",
    "twice",
    "'1/0'",
    "'list()'",
    "'\"word\"'",
    "table",
    "list",
    "2020-02-30",
];

/// Every body, in few words.
fn every_body() -> RuleFolder {
    made_up(
        r#"p: {procedure: {results: {y: y, ok: ok, age: age, other: other, slope: slope}, checks: [t.heavy, odd]}}
        a: {unit: kg, input: {type: number, possible: x > 0, usual: x < 50, default: 3}}
        built: {input: {type: date, optional: true}}
        kind: {input: {type: choice, choices: [big, small], default: big}}
        values: {unit: kg, input: {type: list, count: 2 <= n <= 9}}
        t: {input: {type: table, reuses: [a], columns: {b: {title: B, unit: none, input: {type: whole_number}}}}}
        k: {unit: kg, by_date: {2010-01-01: {value: 2.5, erratum: {corrected: 2.6, reason: R}}, 2016-01-01: {value: 3}}}
        extra: {unit: kg, value: 1, from: 2016-01-01, until: 2017-12-31}
        rates: {table: {by: a, columns: {rate: none}, bands: {x <= 2: [1], 2 < x: [4]}}}
        kinds: {table: {by: kind, columns: {rate: none}, rows: {big: [1], small: [4]}}}
        twice: {unit: kg, parameters: {x: kg}, formula: 2 * x}
        charge: {unit: kg, cases: [{when: a > 1, then: twice(a) * rates.rate}, {refuse: no}]}
        levy: {unit: kg, scale: {of: sum(t.charge), rates: {0 < x <= 1: 5, 1 < x: 15}}}
        y: {unit: kg, formula: levy * kinds.rate + test.middle, when: not given(extra) or extra > 0, round: {places: -1, mode: up}}
        other: {formula: y, with: {a: k}}
        middle: {formula: median(sample)}
        test: {first_n: {of: values, from: 2, until: middle > k, show: {middle: middle}}}
        line: {regression: {of: t.a, on: t.b}}
        slope: {unit: kg, formula: line.slope}
        age: {unit: none, when: given(built), formula: 'whole_years(built, add_months(built, 30))'}
        light: {require: 0 < y <= 9000}
        ok: {all_of: [light]}
        heavy: {when: a > 40, refuse: 'it weighs {a}'}
        odd: {when: y > k, notice: {code: odd, message: 'it is {y}'}}"#,
        "examples:\n  one: {procedure: p, date: 2015-01-01, inputs: {built: 2001-01-01, values: [1, 2, 7, 9], t: [{a: 2, b: 1}, {a: 5, b: 2}, {a: 6, b: 4}]}, expect: {y: 1380}}\n",
    )
}

/// The text with one of its words replaced, by another of them or by one of `WORDS`.
fn mutated(text: &str, (at, source, is_own): (Index, Index, bool)) -> String {
    let is_part = |c: char| c.is_alphanumeric() || "_.".contains(c);
    let words: Vec<&str> =
        text.split(|c| !is_part(c)).filter(|word| !["", "title", "cite", "T", "S"].contains(word)).collect();
    let old = *at.get(&words);
    let start = old.as_ptr() as usize - text.as_ptr() as usize;
    let new = if is_own { source.get(&words) } else { source.get(&WORDS) };
    format!("{}{new}{}", &text[..start], &text[start + old.len()..])
}

/// Does what users do with rules, and tells whether they opened.
fn use_all_of(folder: &RuleFolder, version: &str) -> bool {
    let checked = folder.check();
    checked.render(Format::Text);
    let Ok(rules) = folder.rules() else {
        assert!(!checked.passed());
        return false;
    };
    for (_, _, case) in rules.examples() {
        if let Ok(trace) = rules.run(&case) {
            trace.render(Format::Html);
            assert!(rules.verify("trace", trace.render(Format::Json).as_bytes()).unwrap().passed());
        }
        let _ = rules.template(&case);
        let _ =
            rules.compare(&case, &acquis::Comparison::default()).map(|report| report.render(Format::Text));
    }
    let _ = rules.show(version, None).map(|report| report.render(Format::Html));
    let _ = rules
        .versions(None, &acquis::Case::new().date("2016-06-01"))
        .map(|report| report.render(Format::Html));
    rules.clauses().render(Format::Markdown);
    true
}

/// The made-up act alone, beside the harbour's, so that each mutant is quick to load.
fn small_folder() -> RuleFolder {
    let folder = every_body();
    folder
        .files()
        .filter(|(name, _)| name.starts_with("m/"))
        .fold(harbour(), |all, (name, text)| all.with_file(name, text))
}

#[test]
fn the_rules_that_are_mutated_are_sound() {
    let folder = small_folder();
    assert!(
        use_all_of(&folder, "M-1") && folder.rules().unwrap().test().passed(),
        "{}",
        folder.check().render(Format::Text)
    );
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn no_change_to_a_rule_file_causes_a_panic(
        file in prop::sample::select(vec!["m/1.yaml", "m/1.yaml", "m/1.yaml", "harbour/2010.yaml", "harbour/2020.yaml", "units.yaml"]),
        changes in prop::collection::vec(any::<(Index, Index, bool)>(), 1..3),
    ) {
        static FOLDER: std::sync::LazyLock<RuleFolder> = std::sync::LazyLock::new(small_folder);
        let text = FOLDER.files().find(|(name, _)| *name == file).unwrap().1.to_owned();
        let text = changes.into_iter().fold(text, |text, change| mutated(&text, change));
        use_all_of(&FOLDER.with_file(file, &text), if file.starts_with("m/") { "M-1" } else { "HD-2020" });
    }
}
