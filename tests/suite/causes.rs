//! The causes that a comparison names: on random amendments against brute force, and in its sentences.

use acquis::{Case, Comparison, Format, RuleFolder};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::support::{RULES, case_of_p, edited, example, harbour, json, made_up, seeded};

const NAMES: [&str; 8] = ["a", "b", "c", "f", "g", "h", "t", "extra"];
const OPERATIONS: [&str; 5] = ["X + Y", "Y + X", "X * Y", "min(X, Y)", "max(X, Y)"];

/// Small numbers, so that changes often cancel or mask each other.
#[derive(Clone, Copy, Debug)]
struct Law {
    constants: [i64; 3],
    operations: [usize; 3],
    /// The case reads the first row, and never the last column.
    table: [[i64; 3]; 2],
    is_extra_for_gas: bool,
}

impl Law {
    fn any() -> impl Strategy<Value = Self> {
        let row = || prop::array::uniform3(0_i64..4);
        (row(), prop::array::uniform3(0..OPERATIONS.len()), prop::array::uniform2(row()), any::<bool>())
            .prop_map(|(constants, operations, table, is_extra_for_gas)| Self {
                constants,
                operations,
                table,
                is_extra_for_gas,
            })
    }

    /// With the provisions of another whose bits are set.
    fn taking(mut self, other: &Self, bits: u32) -> Self {
        for index in (0..NAMES.len()).filter(|index| bits >> index & 1 == 1) {
            match index {
                0..3 => self.constants[index] = other.constants[index],
                3..6 => self.operations[index - 3] = other.operations[index - 3],
                6 => self.table = other.table,
                _ => self.is_extra_for_gas = other.is_extra_for_gas,
            }
        }
        self
    }

    fn results(&self) -> [Value; 2] {
        let apply =
            |which: usize, x: i64, y: i64| [x + y, x + y, x * y, x.min(y), x.max(y)][self.operations[which]];
        let ([a, b, c], [term, limit, _]) = (self.constants, self.table[0]);
        let g = apply(1, apply(0, a, b), term);
        [json!(apply(2, g, c).to_string()), json!(g <= limit && (!self.is_extra_for_gas || c <= 1))]
    }

    fn provision(&self, index: usize) -> String {
        let body = match index {
            0..3 => format!("value: {}, unit: none", self.constants[index]),
            3..6 => {
                let (x, y) = [("a", "b"), ("f", "t.term"), ("g", "c")][index - 3];
                let formula = OPERATIONS[self.operations[index - 3]].replace('X', x).replace('Y', y);
                format!("formula: '{formula}', unit: none")
            }
            6 => format!(
                "table: {{by: x, columns: {{term: none, limit: none, unread: none}}, rows: {{1: {:?}, 2: {:?}}}}}",
                self.table[0], self.table[1]
            ),
            _ => format!(
                "require: c <= 1, fuels: [{}]",
                if self.is_extra_for_gas { "oil, gas" } else { "oil" }
            ),
        };
        format!("  {}: {{title: T, cite: S, {body}}}\n", NAMES[index])
    }

    fn folder(&self) -> RuleFolder {
        let provisions: String = (0..NAMES.len()).map(|index| self.provision(index)).collect();
        let first = format!(
            "format: 1\nversion: M-1\ntitle: M\nstanding: official
applies: {{accepted: {{from: 2010-01-01, cite: S}}, fuels: {{covers: [oil, gas], cite: S}}}}
add:
  x: {{title: T, cite: S, input: {{type: whole_number}}, unit: none}}
  main: {{title: T, cite: S, require: g <= t.limit}}
  ok: {{title: T, cite: S, all_of: [main, extra]}}
  p: {{title: T, cite: S, procedure: {{results: {{h: h, ok: ok}}}}}}
{provisions}"
        );
        let act = "format: 1\nact: M\ntitle: Made up\nfuels: {oil: [], gas: []}\n";
        harbour().with_file("m/act.yaml", act).with_file("m/1.yaml", &first)
    }
}

/// The comparison of two laws: as two versions, or as the rules and an edited copy.
fn compared(old: &Law, new: &Law, changed: &[usize], is_draft: bool) -> Value {
    let (mut folder, mut comparison) = (old.folder(), Comparison::default());
    if is_draft {
        comparison.against = Some(new.folder().rules().unwrap());
    } else {
        let replaced: String = changed.iter().map(|index| new.provision(*index)).collect();
        let head = "format: 1\nversion: M-2\ntitle: M\namends: M-1\nstanding: official";
        let applies = "applies: {accepted: {from: 2012-01-01, cite: S}}";
        folder = folder.with_file("m/2.yaml", &format!("{head}\n{applies}\nreplace:\n{replaced}"));
    }
    let case = Case::new().procedure("p").date("2015-01-01").fuel("gas").input("x", "1");
    json(&folder.rules().unwrap().compare(&case, &comparison).unwrap())
}

#[test]
fn the_causes_are_those_that_brute_force_finds() {
    const ALL: u32 = (1 << NAMES.len()) - 1;
    proptest!(seeded(300), |(old in Law::any(), other in Law::any(), bits in 1..=ALL, is_draft: bool)| {
        let new = old.taking(&other, bits);
        let changed: Vec<usize> = (0..NAMES.len()).filter(|index| old.provision(*index) != new.provision(*index)).collect();
        prop_assume!(!changed.is_empty());
        let report = compared(&old, &new, &changed, is_draft);
        let explanation = &report["explanations"][0];
        let causes = explanation["causes"].as_array().unwrap();

        for (which, result) in ["h", "ok"].into_iter().enumerate() {
            let gives = |bits: u32| old.taking(&new, bits).results()[which].clone();
            let columns = [0, 1].map(|column| report["columns"][column]["results"][result]["value"].clone());
            prop_assert_eq!(columns, [gives(0), gives(ALL)]);
            let own = causes.iter().filter(|cause| cause["results"].as_array().unwrap().contains(&json!(result)));
            let named: Vec<&str> = own.map(|cause| cause["name"].as_str().unwrap()).collect();
            let has_moved = gives(0) != gives(ALL);
            prop_assert_eq!(explanation["moved"].as_array().unwrap().contains(&json!(result)), has_moved);
            prop_assert!(!has_moved || !named.is_empty(), "{result} has no cause");
            for (index, name) in NAMES.into_iter().enumerate() {
                let matters_with = |others: u32| gives(others | 1 << index) != gives(others & !(1 << index));
                if matters_with(0) || matters_with(ALL) {
                    prop_assert!(named.contains(&name), "{name} matters for {result}: {named:?}");
                } else if !(0..=ALL).any(matters_with) {
                    prop_assert!(!named.contains(&name), "{name} never matters for {result}");
                }
            }
        }
        for cause in causes {
            let cells = cause["cells"].as_array().into_iter().flatten();
            prop_assert!(cells.into_iter().all(|cell| cell["row"] == "1" && cell["column"] != "unread"), "{cause}");
            let mut idle = explanation["no_difference"].as_array().unwrap().iter();
            prop_assert!(idle.all(|change| change["name"] != cause["name"]));
        }
    });
}

/// What a comparison says before its table of results, on one line.
fn lead(rules: &RuleFolder, case: &Case, comparison: &Comparison) -> String {
    let text = rules.rules().unwrap().compare(case, comparison).unwrap().render(Format::Text);
    text.split("\nResults").next().unwrap().split_whitespace().collect::<Vec<_>>().join(" ")
}

fn against(draft: &RuleFolder) -> Comparison {
    let mut comparison = Comparison::default();
    comparison.against = Some(draft.rules().unwrap());
    comparison
}

#[test]
fn a_sentence_says_what_a_draft_did() {
    let rules = RuleFolder::built_in();
    for (case, file, old, new, words) in [
        (
            "dynamometer",
            "93-116/conditions",
            "1190",
            "1240",
            "now reads the row “1080 < RW <= 1240”, and not “1190",
        ),
        (
            "dynamometer",
            "93-116/conditions",
            "6.7",
            "6.8",
            "the draft changes `absorbed_power` from 6.7 to 6.8",
        ),
        ("lpg-car", "1999-100", "0.825 * hc", "0.852 * hc", "the draft puts “0.852” for “0.825”"),
        (
            "lpg-car",
            "1999-100",
            "from: 2000-01-01",
            "from: 2000-09-01",
            "none under the draft, because the draft changes the dates",
        ),
    ] {
        let draft = edited(&rules, &format!("80-1268/{file}.yaml"), old, new);
        let said = lead(&rules, &example(case), &against(&draft));
        assert!(said.contains(words), "{said}");
    }
}

#[test]
fn an_act_is_named_for_what_it_did_and_not_for_what_it_restated() {
    for (under, words) in [
        (["80/1268", "1999/100"], "because 93/116, Article 1(3), words"),
        (["1999/100", "80/1268"], "because 93/116, Article 1(3), has not yet amended"),
    ] {
        let mut comparison = Comparison::default();
        comparison.under = under.map(str::to_owned).to_vec();
        let said = lead(&RuleFolder::built_in(), &example("petrol-car"), &comparison);
        assert!(said.contains(words) && !said.contains("because 1999/100"), "{said}");
    }
    let backwards = RULES.diff("1999/100", "93/116").unwrap().render(Format::Text);
    assert!(backwards.contains("not yet added by 1999/100, Annex, point 2"));
}

#[test]
fn changes_that_only_matter_in_pairs_are_all_causes() {
    let rules = |value: u32| {
        let constants: String =
            ["a", "b", "c", "d"].map(|name| format!("{name}: {{value: {value}, unit: none}}\n")).concat();
        let rest = "r: {formula: 'max(min(a, b), min(c, d))', unit: none}\np: {procedure: {results: {r: r}}}";
        made_up(&format!("{constants}{rest}"), "")
    };
    let tree = json(&rules(1).rules().unwrap().compare(&case_of_p(&[]), &against(&rules(2))).unwrap());
    let causes = tree["explanations"][0]["causes"].as_array().unwrap();
    assert_eq!(Vec::from_iter(causes.iter().map(|cause| &cause["name"])), ["a", "b", "c", "d"]);
}

#[test]
fn a_figure_in_another_unit_is_a_cause_and_has_no_false_share() {
    let rules = |unit: &str| {
        let result = "p: {procedure: {results: {r: r}}}";
        made_up(&format!("a: {{value: 2, unit: {unit}}}\nr: {{formula: a + a, unit: {unit}}}\n{result}"), "")
    };
    let tree = json(&rules("kg").rules().unwrap().compare(&case_of_p(&[]), &against(&rules("g"))).unwrap());
    let cause = &tree["explanations"][0]["causes"][0];
    assert_eq!((&cause["name"], &cause["alone"]), (&json!("a"), &Value::Null));
}
