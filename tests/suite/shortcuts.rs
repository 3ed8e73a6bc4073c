//! A batch takes short cuts from its second row on. Each row must still be what a single run gives.

use acquis::{Batch, Case, Rules, TableFormat};
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::Value;

use crate::support::{RULES, case_of_p, made_up, notice_codes, seeded};

const SETTINGS: [&str; 2] = ["date", "fuel"];

/// `rows` are JSON objects, so that no row is taken for a header or a total.
fn assert_as_run(rules: &Rules, shared: &Case, names: &[&str], rows: &[Vec<String>]) {
    let line = |row: &Vec<String>| {
        Value::from_iter(names.iter().copied().zip(row.iter().cloned())).to_string() + "\n"
    };
    let (mut batch, mut output) = (Batch::default(), Vec::new());
    (batch.format, batch.threads) = (TableFormat::JsonLines, 1);
    rules
        .table("t", shared, &batch)
        .run(String::from_iter(rows.iter().map(line)).as_bytes(), &mut output)
        .unwrap();
    let output = String::from_utf8(output).unwrap();
    assert_eq!(output.lines().count(), rows.len());
    for (row, line) in rows.iter().zip(output.lines()) {
        let (mut case, found) = (shared.clone(), serde_json::from_str::<Value>(line).unwrap());
        for (name, value) in names.iter().zip(row) {
            case = match SETTINGS.iter().position(|setting| setting == name) {
                Some(setting) => [Case::date, Case::fuel][setting](case, value),
                None => case.input(name, value),
            };
        }
        let cell = |name: &str| match found.get(format!("{name}_result")).unwrap_or(&found[name]) {
            Value::Null => None,
            value => Some(value.as_str().map_or(value.to_string(), str::to_owned)),
        };
        if cell("error").is_some_and(|error| error.contains("a total or a mean")) {
            continue;
        }
        let Ok(trace) = rules.run(&case) else {
            assert!(cell("error").is_some(), "{line}");
            continue;
        };
        let mut codes = notice_codes(&trace);
        codes.dedup();
        let notices = cell("notices").unwrap_or_default().replace("possible_total", "");
        assert_eq!(
            (cell("error"), cell("version").unwrap(), notices.trim()),
            (None, trace.version().into(), &*codes.join(" ")),
            "{line}"
        );
        for (name, _) in trace.values() {
            assert_eq!(cell(name), trace.result(name), "{name} in {line}");
        }
    }
}

fn formula() -> impl Strategy<Value = String> {
    let leaf =
        select(&["a", "b", "a", "if(given(c), c, 2)", "d", "0.5", "3", "1000000007"]).prop_map(str::to_owned);
    leaf.prop_recursive(3, 12, 3, |inner| {
        let shapes = [
            "(X + Y)",
            "(X - Y)",
            "(X * Y)",
            "(X / Y)",
            "min(X, Y, Z)",
            "max(X, Y)",
            "abs(X)",
            "(-X)",
            "if(X <= Y, Z, X)",
            "if(X == Y or not (Z > 1), Y, Z)",
            "if(X != 0 and Y / X >= 1, Z, Y)",
        ];
        (select(shapes.to_vec()), inner.clone(), inner.clone(), inner)
            .prop_map(|(shape, x, y, z)| shape.replace('X', &x).replace('Y', &y).replace('Z', &z))
    })
}

/// Few enough to meet on ties, and some so long that words overflow.
fn figure() -> impl Strategy<Value = String> {
    select(&[
        "0",
        "1",
        "2",
        "0.5",
        "0.25",
        "1.5",
        "3",
        "0.05",
        "7",
        "1000",
        "0.50000000000001",
        "2.99999999999999",
        "-1",
    ])
    .prop_map(str::to_owned)
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn any_formula_gives_what_a_single_run_gives(
        [x, y, z] in [formula(), formula(), formula()],
        mode in select(&["half_up", "half_even", "down", "up"]),
        rows in prop::collection::vec((figure(), figure(), prop_oneof![figure(), Just(String::new())]), 40),
    ) {
        let provisions = format!(
            r#"p: {{procedure: {{results: {{x: x, y: y, met: met, word: word}}, checks: [odd, never]}}}}
            a: {{unit: none, input: {{type: number, usual: x < 1000}}}}
            b: {{unit: none, input: {{type: number, possible: x > 0}}}}
            c: {{unit: none, input: {{type: number, optional: true}}}}
            d: {{unit: none, input: {{type: number, default: 4}}}}
            x: {{unit: none, formula: "{x} + 0 * (a + b + d + if(given(c), c, 0))"}}
            y: {{unit: none, formula: "{y}", round: {{places: 1, mode: {mode}}}}}
            within: {{require: "0 < x <= y"}}
            apart: {{when: given(c), require: "c != a"}}
            met: {{all_of: [within, apart]}}
            word: {{cases: [{{when: a == 3, refuse: Three}}, {{when: met, outcome: in}}, {{when: "{z} > a", outcome: above}}, {{outcome: out}}]}}
            odd: {{when: (a > 2 and b > 2) or y < 0, notice: {{code: odd, message: Odd}}}}
            never: {{when: "a == 7 or min(x, 5, y) <= -1", refuse: Seven}}"#
        );
        // A formula that divides a constant by zero is refused with its rules.
        if let Ok(rules) = made_up(&provisions, "").rules() {
            let rows: Vec<_> = rows.into_iter().map(|(a, b, c)| vec![a, b, c]).collect();
            assert_as_run(&rules, &case_of_p(&[]), &["a", "b", "c"], &rows);
        } else {
            prop_assert!([x, y, z].concat().contains('/'), "{:?}", made_up(&provisions, "").rules());
        }
    }
}

fn one_of(texts: &'static str) -> impl Strategy<Value = String> {
    select(Vec::from_iter(texts.split(','))).prop_map(str::to_owned)
}

proptest! {
    #![proptest_config(seeded(3))]

    #[test]
    fn a_row_follows_no_precedent_that_it_differs_from(
        under in select(&[None, Some("1999/100")]),
        rows in prop::collection::vec([
            one_of("1999-12-31,2000-01-01,2004-02-18,2004-02-19,2011-06-01,2030-01-01").boxed(),
            one_of("petrol,lpg").boxed(),
            one_of("0.05,0.05,0.05,0,-0.01,6").boxed(),
            one_of("172.4,40,700,700.1").boxed(),
            one_of("0.75,0.75,").boxed(),
            one_of(",,,2600").boxed(),
            one_of(",,,,M1,N1").boxed(),
        ], 400),
    ) {
        let shared = Case::new().procedure("fuel-consumption").input("co", "0.42");
        let shared = under.map_or(shared.clone(), |version| shared.under(version));
        let names = ["date", "fuel", "hc", "co2", "density", "max_mass", "category"];
        assert_as_run(&RULES, &shared, &names, &Vec::from_iter(rows.into_iter().map(Vec::from)));
    }

    #[test]
    fn mass_emissions_keep_their_digits_at_any_length(
        rows in prop::collection::vec((prop::array::uniform8(0.0..1.0_f64), 0..13_usize), 100),
    ) {
        let names = ["distance", "volume", "hc_sample", "hc_air", "co_sample", "co_air", "co2_sample", "co2_air"];
        let spans = [(1.0, 12.0), (5e4, 9e4), (1.0, 99.0), (1.0, 4.0), (1.0, 470.0), (0.0, 2.0), (0.8, 1.8), (0.0, 0.05)];
        let row = |(shares, places): ([f64; 8], usize)| {
            let figures = shares.iter().zip(spans).map(|(share, (low, high))| low + share * (high - low));
            Vec::from_iter(figures.map(|figure| format!("{figure:.places$}")))
        };
        let shared = Case::new().procedure("mass-emissions").date("2001-06-01").fuel("petrol");
        assert_as_run(&RULES, &shared, &names, &Vec::from_iter(rows.into_iter().map(row)));
    }
}
