//! Random histories of amendments, sunsets, corrigenda and successors, against a naive replay.
//!
//! A day is a number here. Every wording has a value of its own, so a result tells which one applied.

use acquis::{Batch, Case, Format, RuleFolder, Rules};
use proptest::prelude::*;

use crate::support::{harbour, seeded};

const KEYS: [&str; 2] = ["a", "b"];
const LAST_DAY: u32 = 27;

fn iso(day: u32) -> String {
    format!("2020-03-{:02}", day + 1)
}

/// A change's days, each counted from its version's first.
#[derive(Clone, Debug)]
enum Span {
    Plain { from: Option<u32>, length: Option<u32> },
    ByDate { from: u32, second: u32 },
}

type Changes = [Option<Span>; 2];

#[derive(Clone, Debug)]
struct Version {
    /// Days after the version before it.
    gap: u32,
    /// Days after its first on which it is accepted for ferries, and on which it is compulsory.
    for_ferries: Option<u32>,
    compulsory: Option<u32>,
    on_request: bool,
    published: Option<u32>,
    changes: Changes,
    corrigenda: Vec<(u32, Changes)>,
    has_rival_proposal: bool,
}

#[derive(Clone, Debug)]
struct History {
    acts: Vec<Vec<Version>>,
    repeal: Option<u32>,
}

fn changes() -> impl Strategy<Value = Changes> {
    let day = || prop::option::of(0_u32..4);
    let span = prop_oneof![
        3 => (day(), day()).prop_map(|(from, length)| Span::Plain { from, length }),
        1 => (0_u32..3, 1_u32..4).prop_map(|(from, second)| Span::ByDate { from, second }),
    ];
    prop::array::uniform2(prop::option::of(span))
}

fn version() -> impl Strategy<Value = Version> {
    let days = (
        0_u32..4,
        prop::option::weighted(0.25, 1_u32..4),
        prop::option::of(0_u32..5),
        prop::option::of(0_u32..20),
    );
    let corrigenda = prop::collection::vec((0_u32..10, changes()), 0..3);
    (days, prop::bool::weighted(0.25), changes(), corrigenda, prop::bool::weighted(0.2)).prop_map(
        |((gap, for_ferries, compulsory, published), on_request, changes, corrigenda, has_rival_proposal)| {
            // No two corrigenda to a version share a day.
            let corrigenda = corrigenda
                .into_iter()
                .zip(0..)
                .map(|((day, changes), index)| (2 * day + index, changes))
                .collect();
            Version {
                gap,
                for_ferries,
                compulsory,
                on_request,
                published,
                changes,
                corrigenda,
                has_rival_proposal,
            }
        },
    )
}

fn history() -> impl Strategy<Value = History> {
    let versions = |most: usize| prop::collection::vec(version(), 1..=most);
    (versions(3), prop::option::of(versions(2)), prop::option::of(18_u32..24)).prop_map(
        |(old, new, repeal)| {
            let mut acts: Vec<Vec<Version>> = [old].into_iter().chain(new).collect();
            acts[0][0].published = None;
            History { acts, repeal }
        },
    )
}

/// A wording: its value, its act, and its first and last day.
type Wording = (u32, String, u32, u32);

/// The wordings of one change, and its YAML.
fn worded(span: &Span, first_day: u32, value: u32, act: &str) -> (Vec<Wording>, String) {
    match *span {
        Span::Plain { from, length } => {
            let start = first_day + from.unwrap_or(0);
            let until = length.map(|length| start + length);
            let days = [("from", from.map(|_| start)), ("until", until)];
            let text: String =
                days.iter().filter_map(|(key, day)| Some(format!(", {key}: {}", iso((*day)?)))).collect();
            (
                vec![(value, act.to_owned(), from.map_or(0, |_| start), until.unwrap_or(u32::MAX))],
                format!("value: {value}{text}"),
            )
        }
        Span::ByDate { from, second } => {
            let (one, two) = (first_day + from, first_day + from + second);
            let text = format!(
                "by_date: {{{}: {{value: {value}}}, {}: {{value: {}}}}}",
                iso(one),
                iso(two),
                value + 1
            );
            (vec![(value, act.to_owned(), one, two - 1), (value + 1, act.to_owned(), two, u32::MAX)], text)
        }
    }
}

/// A version as the replay sees it.
struct Enacted {
    name: String,
    spec: Version,
    first_day: u32,
    /// Its own changes and then its corrigenda, in the order of publication: each day of publication, key and wording.
    wordings: Vec<(Option<u32>, usize, Wording)>,
}

impl History {
    fn write(&self) -> (RuleFolder, Vec<Vec<Enacted>>) {
        let (mut folder, mut acts, mut values, mut day) = (harbour(), Vec::new(), (10..).step_by(2), 1);
        for (act, versions) in self.acts.iter().enumerate() {
            let more = match (act, self.repeal) {
                (0, Some(day)) => format!("repealed: {{from: {}, cite: S}}", iso(day)),
                (0, None) => String::new(),
                _ => "succeeds: {act: A0, cite: S}".to_owned(),
            };
            let facts = "facts: {ferry: {title: F, cite: S, input: {type: boolean, optional: true}}}";
            folder = folder.with_file(
                &format!("{act}/act.yaml"),
                &format!("format: 1\nact: A{act}\ntitle: A\n{facts}\n{more}\n"),
            );
            let mut enacted: Vec<Enacted> = Vec::new();
            for (index, spec) in versions.iter().enumerate() {
                day += spec.gap;
                let mut own = Enacted {
                    name: format!("V{act}{index}"),
                    spec: spec.clone(),
                    first_day: day,
                    wordings: Vec::new(),
                };
                let mut file = |name: &str,
                                published: Option<u32>,
                                head: String,
                                changes: &Changes,
                                own: &mut Enacted| {
                    let mut text =
                        format!("format: 1\nversion: {name}\ntitle: T\nstanding: official\n{head}\n");
                    text.extend(published.map(|day| format!("published_on: {}\n", iso(day))));
                    let mut lines = Vec::new();
                    for (key, span) in
                        changes.iter().enumerate().filter_map(|(key, span)| Some((key, span.as_ref()?)))
                    {
                        let (wordings, body) = worded(span, day, values.next().unwrap(), name);
                        own.wordings.extend(wordings.into_iter().map(|wording| (published, key, wording)));
                        lines.push(format!("{}: {{title: T, cite: S, unit: none, {body}}}", KEYS[key]));
                    }
                    text += &format!("replace: {{{}}}\n", lines.join(", "));
                    folder = folder.with_file(&format!("{act}/{name}.yaml"), &text);
                };
                let (name, applies) = (own.name.clone(), spec.applies(day));
                match (act, enacted.last()) {
                    (0, None) => {
                        own.wordings =
                            (0..2).map(|key| (None, key, (1, name.clone(), 0, u32::MAX))).collect();
                        let added = "p: {title: P, cite: S, procedure: {results: {a: a, b: b}}}, a: {title: T, cite: S, unit: none, value: 1}, b: {title: T, cite: S, unit: none, value: 1}";
                        file(&name, None, format!("{applies}\nadd: {{{added}}}"), &[None, None], &mut own);
                    }
                    (_, None) => {
                        file(&name, spec.published, format!("{applies}\nkeeps: [p]"), &spec.changes, &mut own)
                    }
                    (_, Some(last)) => file(
                        &name,
                        spec.published,
                        format!("{applies}\namends: {}", last.name),
                        &spec.changes,
                        &mut own,
                    ),
                }
                let mut corrigenda = spec.corrigenda.clone();
                corrigenda.sort_by_key(|(day, _)| *day);
                for (published, changes) in &corrigenda {
                    file(
                        &format!("{name}R{published}"),
                        Some(*published),
                        format!("corrects: {name}"),
                        changes,
                        &mut own,
                    );
                }
                if spec.has_rival_proposal {
                    let mut unseen = Enacted {
                        name: String::new(),
                        spec: spec.clone(),
                        first_day: day,
                        wordings: Vec::new(),
                    };
                    file(
                        &format!("{name}P"),
                        None,
                        format!("{applies}\namends: {name}\nproposal: true"),
                        &spec.changes,
                        &mut unseen,
                    );
                }
                enacted.push(own);
            }
            acts.push(enacted);
        }
        (folder, acts)
    }
}

impl Version {
    fn applies(&self, day: u32) -> String {
        let line = |when: &str, day: u32| {
            format!("{{{when}from: {}, cite: S, on_request: {}}}", iso(day), self.on_request)
        };
        let ferries = self.for_ferries.map(|later| line("when: {ferry: true}, ", day + later));
        let accepted = ferries.into_iter().chain([line("", day)]).collect::<Vec<_>>().join(", ");
        let compulsory = self
            .compulsory
            .map(|later| format!("{{from: {}, cite: S}}", iso(day + later)))
            .unwrap_or_default();
        format!("applies: {{accepted: [{accepted}], compulsory: [{compulsory}]}}")
    }
}

/// The version on a day, and each key's value with its act.
type Answer = Option<(String, [(u32, String); 2])>;

fn replay(history: &History, acts: &[Vec<Enacted>], day: u32, known_on: u32, is_ferry: bool) -> Answer {
    let is_known = |published: Option<u32>| published.is_none_or(|published| published <= known_on);
    let is_accepted =
        |own: &&Enacted| day >= own.first_day + own.spec.for_ferries.filter(|_| is_ferry).unwrap_or(0);
    let is_compulsory =
        |own: &&Enacted| own.spec.compulsory.is_some_and(|later| day >= own.first_day + later);
    let known: Vec<Vec<&Enacted>> = acts
        .iter()
        .filter(|versions| is_known(versions[0].spec.published))
        .map(|versions| versions.iter().filter(|own| is_known(own.spec.published)).collect())
        .collect();
    let mut chosen: Option<&Enacted> = None;
    for (act, versions) in known.iter().enumerate() {
        let accepted: Vec<&Enacted> = versions.iter().copied().filter(is_accepted).collect();
        let newest = accepted
            .iter()
            .copied()
            .rfind(|own| !own.spec.on_request || is_compulsory(own))
            .or(accepted.last().copied());
        let is_repealed = act == 0 && history.repeal.is_some_and(|repeal| day >= repeal);
        if !is_repealed && (chosen.is_none() || accepted.iter().any(is_compulsory)) {
            chosen = newest;
        }
    }
    let chosen = chosen?;
    let mut values = [(0, String::new()), (0, String::new())];
    for own in known.iter().flatten().take_while(|own| own.name <= chosen.name) {
        for (published, key, (value, act, from, until)) in &own.wordings {
            if is_known(*published) && (*from..=*until).contains(&day) {
                values[*key] = (*value, act.clone());
            }
        }
    }
    Some((chosen.name.clone(), values))
}

fn run(rules: &Rules, case: &Case) -> Answer {
    let trace = rules.run(case).ok()?;
    let wording = |key: &str| {
        let act = trace.steps().find(|step| step.name == key).unwrap().act.to_owned();
        (trace.result(key).unwrap().parse().unwrap(), act)
    };
    Some((trace.version().to_owned(), KEYS.map(wording)))
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn the_engine_agrees_with_a_naive_replay(history in history(), days_of_knowledge in prop::array::uniform2(0..LAST_DAY)) {
        let (folder, acts) = history.write();
        let rules = folder.rules().map_err(|error| TestCaseError::fail(error.to_string()))?;
        for known_on in days_of_knowledge.into_iter().chain([LAST_DAY]) {
            let shared = Case::new().procedure("p").as_known_on(&iso(known_on));
            let (mut rows, mut expected_rows) = ("date,ferry\n".to_owned(), Vec::new());
            for day in 0..=LAST_DAY {
                let [yacht, ferry] = [false, true].map(|is_ferry| replay(&history, &acts, day, known_on, is_ferry));
                // A case that does not say what it is has an answer only if that makes no difference.
                let unsaid = yacht.clone().filter(|_| yacht == ferry);
                for (given, expected) in [("false", yacht), ("true", ferry), ("", unsaid)] {
                    let case = shared.clone().date(&iso(day)).input("ferry", given);
                    prop_assert_eq!(run(&rules, &case), expected.clone(), "day {}, known on {}, ferry {:?}", day, known_on, given);
                    rows += &format!("{},{given}\n", iso(day));
                    expected_rows.push(expected.map(|(version, [a, b])| format!("{version},{},{}", a.0, b.0)));
                }
            }
            let mut output = Vec::new();
            rules.table("rows.csv", &shared, &Batch::default()).run(rows.as_bytes(), &mut output).unwrap();
            let cells = |line: &str| Some(line.split(',').skip(2).take(3).collect::<Vec<_>>().join(",")).filter(|cells| cells != ",,");
            let computed: Vec<Option<String>> = String::from_utf8(output).unwrap().lines().skip(1).map(cells).collect();
            prop_assert_eq!(computed, expected_rows);

            if let Ok(trace) = rules.run(&shared.date(&iso(known_on)).input("ferry", "true")) {
                prop_assert!(rules.verify("trace", trace.render(Format::Json).as_bytes()).unwrap().passed());
                prop_assert!(trace.render(Format::Html).contains("as it was known on"));
            }
        }
    }
}
