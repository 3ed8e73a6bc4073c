//! The successors of the two directives: which one answers, on both sides of each date.

use acquis::{Batch, Case, Comparison, Format};

use crate::support::{RULES, example, json};

/// The version that answers, or `refused`. `facts` are `name=value`, parted by spaces.
fn version(case: Case, purpose: &str, date: &str, facts: &str) -> String {
    let facts = facts.split_whitespace().map(|fact| fact.split_once('=').unwrap());
    let case = facts.fold(case.date(date).purpose(purpose), |case, (name, value)| case.input(name, value));
    RULES.run(&case).map_or_else(|_| "refused".to_owned(), |trace| trace.version().to_owned())
}

#[test]
fn each_act_takes_over_on_its_day() {
    let (new, sold) = ("type-approval", "registration");
    let (van, light_van) = ("category=N1 running_mass=1281", "category=N1 running_mass=1280");
    for (file, purpose, facts, last_day, before, first_day, after) in [
        ("wltp-car", new, "", "2009-08-31", "1999/100", "2009-09-01", "692/2008"),
        ("wltp-car", sold, "", "2010-12-31", "1999/100", "2011-01-01", "692/2008"),
        ("wltp-car", new, van, "2008-07-30", "refused", "2008-07-31", "692/2008"),
        ("wltp-car", new, "", "2017-08-31", "692/2008", "2017-09-01", "2017/1151"),
        ("wltp-car", new, light_van, "2017-08-31", "692/2008", "2017-09-01", "2017/1151"),
        ("wltp-car", new, van, "2018-08-31", "692/2008", "2018-09-01", "2017/1151"),
        ("wltp-car", sold, "", "2018-08-31", "692/2008", "2018-09-01", "2017/1151"),
        ("wltp-car", sold, "category=N2", "2019-08-31", "692/2008", "2019-09-01", "2017/1151"),
        ("wltp-car", new, "", "2030-06-30", "2017/1151", "2030-07-01", "refused"),
        ("vehicle-limits", new, "", "2026-11-28", "2017/1151", "2026-11-29", "2024/1257"),
        ("vehicle-limits", sold, van, "2027-11-28", "2017/1151", "2027-11-29", "2024/1257"),
        (
            "vehicle-limits",
            new,
            "small_volume_maker=true",
            "2030-06-30",
            "2017/1151",
            "2030-07-01",
            "2024/1257",
        ),
        ("vehicle-limits", new, "category=N2", "2030-06-30", "2017/1151", "2030-07-01", "refused"),
        ("euro-v-engine", new, "", "2006-11-08", "2001/27", "2006-11-09", "2005/55"),
        ("euro-v-engine", sold, "", "2013-12-30", "2005/55", "2013-12-31", "refused"),
        ("euro-vi-engine", new, "", "2012-12-30", "refused", "2012-12-31", "595/2009"),
        ("euro-vi-engine", sold, "", "2013-12-30", "refused", "2013-12-31", "595/2009"),
        ("euro-vi-engine", new, "", "2031-06-30", "595/2009", "2031-07-01", "refused"),
    ] {
        let found = [last_day, first_day].map(|day| version(example(file), purpose, day, facts));
        assert_eq!(found, [before, after], "{file} {purpose} {facts} {first_day}");
    }
}

#[test]
fn law_that_is_not_encoded_is_told_only_to_the_cases_that_it_concerns() {
    let told = |case: Case| {
        let trace = RULES.run(&case).unwrap();
        let notices = trace.notices().filter(|(code, _)| *code == "amendment_not_encoded");
        notices.map(|(_, words)| words["from ".len()..][..10].to_owned()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(told(example("wltp-car").date("2017-08-31")), "2014-03-05");
    assert_eq!(told(example("wltp-car").date("2017-09-01")), "");
    assert_eq!(told(example("wltp-car").date("2028-06-01")), "2023-09-01 2026-11-29");
    assert_eq!(told(example("wltp-car").date("2028-06-01").input("category", "N2")), "2023-09-01 2028-05-29");
    assert_eq!(told(example("vehicle-limits").date("2027-06-01").purpose("registration")), "2023-09-01");
}

#[test]
fn a_batch_follows_the_law_from_row_to_row() {
    let rows = "date,category,running_mass,nox,HC + NOx\n2014-08-31,M1,,100,120\n2014-09-01,M1,,100,180\n\
                2015-09-01,N1,1500,100,120\n2026-11-29,N1,1800,126,\n";
    let (case, mut out) = (Case::new().procedure("vehicle-limits").fuel("diesel"), Vec::new());
    let mut batch = Batch::default();
    batch.results = vec!["stage_applied".to_owned(), "exceeded".to_owned()];
    RULES.table("cars", &case, &batch).run(rows.as_bytes(), &mut out).unwrap();
    let out = String::from_utf8(out).unwrap();
    let wanted =
        ["692/2008,euro_5,,", "692/2008,euro_6,nox; thc_nox,", "692/2008,euro_6,,", "2024/1257,euro_7,nox,"];
    assert!(out.lines().skip(1).zip(wanted).all(|(line, wanted)| line.contains(wanted)), "{out}");
}

#[test]
fn a_comparison_of_many_versions_folds_those_that_changed_nothing() {
    let report = RULES.compare(&example("petrol-car"), &Comparison::default()).unwrap();
    assert_eq!(json(&report)["columns"].as_array().unwrap().len(), 6);
    let text = report.render(Format::Text);
    let header = text.lines().skip_while(|line| *line != "Results").nth(1).unwrap();
    let labels: Vec<&str> = header.split("  ").map(str::trim).filter(|label| !label.is_empty()).collect();
    assert_eq!(labels, ["80/1268, 89/491", "93/116, 1999/100", "692/2008", "2017/1151"]);
    assert!(text.contains("no longer begins with 40 seconds of idling"), "{text}");
}

#[test]
fn a_dated_provision_that_only_one_day_needs_is_no_cause_for_that() {
    let mut comparison = Comparison::default();
    comparison.on = vec!["2014-08-31".to_owned(), "2014-09-01".to_owned()];
    let report = json(
        &RULES.compare(&example("vehicle-limits").input("direct_injection", "true"), &comparison).unwrap(),
    );
    let causes: Vec<_> =
        report["explanations"][0]["causes"].as_array().unwrap().iter().map(|cause| &cause["name"]).collect();
    assert_eq!(causes, ["stage_applied"]);
}

#[test]
fn an_act_is_not_known_before_it_is_published() {
    let trace = RULES.run(&example("vehicle-limits").date("2027-01-01").as_known_on("2024-05-07")).unwrap();
    assert_eq!((trace.version(), trace.result("verdict").unwrap().as_str()), ("2017/1151", "meets"));
}
