//! Cases as people type and save them.

use acquis::{Case, Format};

use crate::support::{RULES, Scratch, example, path, read, utf16, windows_1252};

fn result(case: &Case, name: &str) -> String {
    RULES.run(case).unwrap().result(name).unwrap()
}

fn parsed(text: &str) -> Case {
    Case::from_reader("case", text.as_bytes()).unwrap()
}

#[test]
fn units_and_spellings_give_the_same_result() {
    let plain = result(&example("petrol-car"), "fc_unrounded");
    for (name, value) in [
        ("hc", "80 mg/km"),
        ("hc", "8E-2"),
        ("co", "0,62"),
        ("co2", "186.3 G/KM"),
        ("density", "755 kg/m³"),
        ("density", "0.755 g/cm3"),
    ] {
        assert_eq!(result(&example("petrol-car").input(name, value), "fc_unrounded"), plain, "{value}");
    }
    let spelt = example("petrol-car")
        .fuel(" Gasolina ")
        .date("1 June 2000")
        .under("Directive 1999/100/CE")
        .procedure("Fuel consumption");
    assert_eq!(result(&spelt, "fc_unrounded"), plain);
}

#[test]
fn a_group_of_three_is_settled_by_its_company_or_by_the_usual_range() {
    let mass = |inputs: &str| {
        result(
            &parsed(&format!("{{procedure: test-mass, under: 80/1268, fuel: petrol, inputs: {{{inputs}}}}}")),
            "test_mass",
        )
    };
    assert_eq!(mass("running_mass: '1,234', payload: 300.5"), "1414");
    assert_eq!(mass("running_mass: '1,234', payload: '300,5'"), "181.234");
    assert_eq!(mass("running_mass: '1,234', payload: 300"), "1414");
    assert_eq!(mass("running_mass: '1.234', payload: '300,5'"), "1414");
    assert_eq!(mass("running_mass: '1.234', payload: 300"), "181.234");
}

#[test]
fn a_list_is_read_in_each_unambiguous_form() {
    let case = |list: &str| example("approval-value").input("measurements", list);
    for list in
        ["190; 188; 187,5", "190, 188, 187.5", "190,188,187.5", "[190, 188, 187.5]", "190\n188\n187.5"]
    {
        assert_eq!(result(&case(list), "co2"), "189", "{list}");
    }
    for (list, code) in [
        ("187,5", "ambiguous"),
        ("1,200,000", "ambiguous"),
        ("1,200.5", "ambiguous"),
        ("190;;188", "bad-input"),
        ("190, , 188", "bad-input"),
    ] {
        assert_eq!(RULES.run(&case(list)).unwrap_err().problems()[0].code, code, "{list}");
    }
    assert_eq!(result(&case("190; 188; 187,5;"), "co2"), "189");
    let compact = r#"{"procedure":"approval-value","under":"93/116","fuel":"petrol","inputs":{"declared":180,"measurements":[189,185]}}"#;
    assert_eq!(result(&parsed(compact), "decision"), "declared");
}

#[test]
fn a_table_gives_the_same_however_it_is_laid_out() {
    let plain = result(&example("constant-speed"), "fc_unrounded");
    for table in [
        "speed,fc\n88,6.41\n91.2,6.78\n89.3,6.55\n90.6,6.70\n",
        "Runs of 21 April\n\nNo;FC [l/100 km];Speed (km/h)\n1;6,41;88\n2;6,78;91,2\n\n3;6,55;89,3\n4;6,70;90,6\n;;\n",
        "speed\tfc\nkm/h\tL/100km\n88\t6.41\n91.2\t6.78\n89.3\t6.55\n90.6\t6.70",
    ] {
        assert_eq!(result(&example("constant-speed").input("runs", table), "fc_unrounded"), plain, "{table}");
    }
}

#[test]
fn a_phase_may_have_its_own_fid_record() {
    let text = read(path("examples/type-approval.yaml")).replace("petrol", "diesel");
    let with_record = text.replace("hc_sample: 71.2", "fid: [{time: 0, hc: 42.4}, {time: 780, hc: 100}]");
    assert_ne!(text, with_record);
    let step =
        |text: &str| RULES.run(&parsed(text)).unwrap().render(Format::Text).contains("= 0.2115078… g/km");
    assert!(step(&text) && step(&with_record));
}

#[test]
fn json_escapes_are_read_as_json_reads_them() {
    let text = r#"{"title": "\ud83d\ude97 \u00e9 \\ud83d\\ude97 \"\n\uD83D\uDE97"}"#;
    let title = |json: &str| serde_json::from_str::<serde_json::Value>(json).unwrap()["title"].clone();
    assert_eq!(title(&parsed(text).to_json()), title(text));
}

#[test]
fn a_case_from_a_stream_can_read_no_file() {
    let error = RULES.run(&parsed(&read(path("examples/esc.yaml")))).unwrap_err();
    assert!(error.to_string().contains("no file can be read"), "{error}");
}

#[test]
fn files_saved_by_windows_editors_give_the_same_trace() {
    let scratch = Scratch::new();
    let case = read(path("examples/test-conditions.yaml"))
        .replace("A car", "Vehículo: a car")
        .replace("title: V", "title: >-\n  V");
    scratch.write("case.yaml", &case);
    let plain = scratch.ok("run case.yaml --format json");
    let savers: [fn(&str) -> Vec<u8>; 4] =
        [|text| format!("\u{feff}{text}").into_bytes(), utf16, windows_1252, |text| text.as_bytes().to_vec()];
    for (index, save) in savers.into_iter().enumerate() {
        scratch.ok(&format!("init rules{index}"));
        for (name, text) in acquis::RuleFolder::open(scratch.path(&format!("rules{index}"))).unwrap().files()
        {
            // Windows-1252 lacks this one character, which is only another spelling of a unit.
            scratch
                .write(&format!("rules{index}/{name}"), save(&text.replace(", ℃", "").replace('\n', "\r\n")));
        }
        scratch.write("case.yaml", save(&case.replace('\n', "\r\n")));
        assert_eq!(
            scratch.ok(&format!("run case.yaml --format json --rules rules{index}")),
            plain,
            "saver {index}"
        );
    }
}

#[test]
fn a_case_written_out_is_the_same_case() {
    for name in ["lpg-car", "type-approval", "conformity", "esc", "test-conditions"] {
        let trace = RULES.run(&example(name).title("It's \"odd\": #1, true")).unwrap();
        for text in [trace.case().to_yaml(), trace.case().to_json()] {
            assert_eq!(
                RULES.run(&parsed(&text)).unwrap().render(Format::Json),
                trace.render(Format::Json),
                "{text}"
            );
        }
    }
}

#[test]
fn every_template_is_a_case_that_only_lacks_its_inputs() {
    for procedure in RULES.procedures() {
        let case = procedure
            .fuels
            .last()
            .iter()
            .fold(Case::new().procedure(&procedure.name), |case, fuel| case.fuel(fuel));
        let (version, template) = procedure
            .versions
            .iter()
            .rev()
            .find_map(|version| Some((version, RULES.template(&case.clone().under(version)).ok()?)))
            .unwrap();
        // Where every input is optional, the result must say that something is lacking.
        let problems = match RULES.run(&parsed(&template)) {
            Ok(trace) => {
                assert_eq!(trace.result("verdict"), Some("incomplete".to_owned()), "{}", procedure.name);
                continue;
            }
            Err(error) => error.problems(),
        };
        assert!(
            problems.iter().all(|problem| ["missing-input", "refused"].contains(&problem.code)),
            "{} {version}: {problems:?}",
            procedure.name
        );
    }
}

#[test]
fn every_template_passes_the_shipped_schema() {
    let passes = |schema: &str, case: Case| {
        let schema = serde_json::from_str(&read(path(&format!("schemas/{schema}.schema.json")))).unwrap();
        let Ok(template) = RULES.template(&case) else { return false };
        jsonschema::validate(&schema, &serde_yaml::from_str(&template).unwrap()).unwrap();
        true
    };
    for procedure in RULES.procedures() {
        assert!(passes("case", Case::new().procedure(&procedure.name)), "{}", procedure.name);
    }
    for version in ["80/1268", "93/116", "1999/100"] {
        assert!(passes("certificate", Case::new().procedure("certificate").under(version)));
    }
}

#[test]
fn units_and_words_are_known_as_laboratories_and_macs_write_them() {
    let plain = result(&example("petrol-car"), "fc_unrounded");
    for unit in ["gCO2/km", "g CO₂/km", "G CO2 / KM"] {
        assert_eq!(
            result(&example("petrol-car").input("co2", &format!("186.3 {unit}")), "fc_unrounded"),
            plain
        );
    }
    let bag = |text: &str| result(&example("mass-emissions").input("co2_sample", text), "co2_unrounded");
    assert_eq!([bag("1,6 Vol.-%"), bag("1.6 %-vol")], [bag("1.6"), bag("1.6")]);
    let diesel = |name: &str| result(&example("petrol-car").fuel(name), "fc_unrounded");
    assert_eq!(diesel("Gaso\u{301}leo"), diesel("diesel"));
}

const APPROVAL: &str = "procedure: approval-value\ndate: 2001-06-01\nfuel: petrol\ninputs:\n";

#[test]
fn an_anchor_that_is_defined_twice_is_read_rightly_or_refused() {
    let case = |inputs: &str| Case::from_reader("case", format!("{APPROVAL}{inputs}").as_bytes());
    for misread in [
        "  measurements: [&m 190, &m 188, *m]\n  declared: &d 170\n",
        "  # é's &m\n  measurements:\n  - &m 190\n  - &m 188\n  - *m\n  declared: &d '170'\ntitle: 'R&D #1'\n",
    ] {
        assert_eq!(case(misread).unwrap_err().problems()[0].code, "duplicate-key");
    }
    for sound in [
        "  declared: &d 170\n  measurements: [&m 190, &m 188, *m]\n",
        "  measurements: [190, &m 188, *m] # &m\n  declared: &d 170\ntitle: é &m and &m \n",
    ] {
        assert_eq!(result(&case(sound).unwrap(), "co2"), "189");
    }
}

#[test]
fn only_a_line_end_ends_a_comment() {
    for mark in ['\u{2028}', '\u{2029}', '\u{85}'] {
        let text = format!(
            "{APPROVAL}  measurements: [190, 188, 188]\n  declared: 170\n# once{mark}under: 93/116\ntitle: a{mark}b\n"
        );
        let case = parsed(&text);
        assert_eq!(RULES.run(&case).unwrap().version(), "1999/100");
        assert!(parsed(&case.to_yaml()).to_json().contains(&format!("a{mark}b")));
        let error = Case::from_reader("case", format!("{text}fule: x\n").as_bytes()).unwrap_err();
        assert!(error.to_string().contains("case:9:1"), "{error}");
    }
}
