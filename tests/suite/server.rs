//! The workbench over HTTP, on loopback.

use serde_json::Value;
use ureq::http::Response;

use crate::support::{Scratch, Server, client, path, read};

fn answer(mut response: Response<ureq::Body>) -> (u16, String) {
    (response.status().as_u16(), response.body_mut().read_to_string().unwrap())
}

pub fn get(server: &Server, path: &str) -> (u16, String) {
    answer(client().get(format!("{}{path}", server.url)).call().unwrap())
}

pub fn post(server: &Server, path: &str, body: &str) -> (u16, String) {
    answer(client().post(format!("{}{path}", server.url)).send(body).unwrap())
}

/// Sends a form as a browser does. The fields that take files are sent as files.
pub fn submit(server: &Server, path: &str, fields: &[(&str, &str)]) -> (u16, String) {
    let part = |(name, value): &(&str, &str)| {
        let file = if ["table", "case_file", "trace"].contains(name) || name.starts_with("file.") {
            "; filename=\"<b>.csv\""
        } else {
            ""
        };
        format!("--part\r\nContent-Disposition: form-data; name=\"{name}\"{file}\r\n\r\n{value}\r\n")
    };
    let body = fields.iter().map(part).collect::<String>() + "--part--\r\n";
    answer(
        client()
            .post(format!("{}{path}", server.url))
            .content_type("multipart/form-data; boundary=part")
            .send(body)
            .unwrap(),
    )
}

pub fn hidden(page: &str, name: &str) -> String {
    page.split(&format!("name=\"{name}\" value=\"")).nth(1).unwrap().split('"').next().unwrap().to_owned()
}

fn case() -> String {
    read(path("examples/lpg-car.yaml"))
}

#[test]
fn the_api_gives_the_json_of_the_command_line() {
    let scratch = Scratch::new();
    let (server, trace) = (scratch.serve(""), scratch.feed("run - --format json", &case()).out);
    assert_eq!(post(&server, "/api/run", &case()), (200, trace.clone()));
    assert_eq!(post(&server, "/api/verify", &trace).1, scratch.feed("verify - --format json", &trace).out);
    assert_eq!(
        post(&server, "/api/compare?under=93/116&under=1999/100", &case()).1,
        scratch.feed("compare - --under 93/116 --under 1999/100 --format json", &case()).out
    );
    assert_eq!(
        get(&server, "/api/versions?date=2000-06-01&fuel=petrol&set.max_mass=2600").1,
        scratch.ok("versions --date 2000-06-01 --fuel petrol --set max_mass=2600 --format json")
    );
    let (status, refusal) = post(&server, "/api/run", &case().replace("0.42", "-1"));
    assert_eq!(
        (status, &serde_json::from_str::<Value>(&refusal).unwrap()["problems"][0]["fields"][0]),
        (422, &"co".into())
    );
    assert_eq!(post(&server, "/api/compare?undr=93/116", &case()).0, 400);

    let description: Value = serde_json::from_str(&get(&server, "/api/openapi.json").1).unwrap();
    let schema =
        serde_json::json!({"$ref": "#/components/schemas/Trace", "components": description["components"]});
    jsonschema::validate(&schema, &serde_json::from_str(&trace).unwrap()).unwrap();
    assert_eq!(description["paths"].as_object().unwrap().len(), 4);
}

#[test]
fn other_sites_large_bodies_and_files_are_refused() {
    let scratch = Scratch::new();
    scratch.write("esc.csv", read(path("examples/esc.csv")));
    let server = scratch.serve("");
    let with = |name: &str, value: &str| {
        client().post(format!("{}/api/run", server.url)).header(name, value).send(case()).unwrap().status()
    };
    for (name, value) in [
        ("Host", "other.example"),
        ("Origin", "http://other.example"),
        ("Origin", "null"),
        ("Sec-Fetch-Site", "cross-site"),
    ] {
        assert_eq!(with(name, value), 403, "{name}");
    }
    assert_eq!(with("Origin", &server.url), 200);
    // The server may hang up before all of the body is sent.
    let large = client().post(format!("{}/api/run", server.url)).send("#".repeat((8 << 20) + 1));
    assert!(large.map_or(true, |response| response.status() == 413));
    assert!(post(&server, "/api/run", &read(path("examples/esc.yaml"))).1.contains("no file can be read"));
    let page = client().get(&server.url).call().unwrap();
    assert!(
        page.headers()["content-security-policy"]
            .to_str()
            .unwrap()
            .starts_with("default-src 'none'; script-src 'self';")
    );
}

#[test]
fn a_computation_is_stopped_at_the_time_limit() {
    let rules = crate::support::RULES.with_time_limit(std::time::Duration::ZERO);
    assert_eq!(
        rules.run(&crate::support::example("cycle-validation")).unwrap_err().problems()[0].code,
        "limit"
    );
}

#[test]
fn every_form_and_page_is_made_and_text_stays_text() {
    let server = Scratch::new().serve("");
    for procedure in crate::support::RULES.procedures() {
        for page in ["/", "/compare"] {
            let (status, text) = get(&server, &format!("{page}?procedure={}", procedure.name));
            assert!(status == 200 && text.contains("name=\"in."), "{} {text}", procedure.name);
        }
    }
    for (query, words) in [
        ("", "<svg"),
        ("version=2001/27", "Not computed"),
        ("version=93/116&name=dilution_factor", "Used by"),
        ("from=93/116&to=1999/100", "repealed by"),
        ("q=9.3.5", "unknown_deviation_table"),
    ] {
        assert!(get(&server, &format!("/browse?{query}")).1.contains(words), "{query}");
    }
    let attack = "\"><script>alert(1)</script>";
    let settings = [
        ("action", "run"),
        ("procedure", "constant-speed"),
        ("under", "80/1268"),
        ("fuel", "petrol"),
        ("title", attack),
        ("file.runs", "speed;fc\n88;6,41\n91,2;6,78\n89,3;6,55\n90,6;6,70"),
    ];
    let (good, bad) = (
        submit(&server, "/", &[&settings[..], &[("in.reference_speed", "90")]].concat()).1,
        submit(&server, "/", &[&settings[..], &[("in.reference_speed", attack)]].concat()).1,
    );
    assert!(good.contains("6.6 l&#x2f;100km") && bad.contains("aria-invalid"), "{good}");
    for page in [good, bad, get(&server, "/browse?q=%3Cscript%3Ealert(1)").1] {
        assert!(!page.contains("<script>alert"));
    }
}

#[test]
fn a_table_is_uploaded_mapped_and_downloaded() {
    let server = Scratch::new().serve("");
    let (_, page) = submit(
        &server,
        "/batch",
        &[
            ("action", "upload"),
            ("procedure", "fuel-consumption"),
            ("table", "Fuel,Emissions HC,CO,CO2\nlpg,50,0.42,172.4"),
        ],
    );
    assert!(page.contains("A guess") && !page.contains("<b>"));
    let upload = hidden(&page, "upload");
    let form = |action| {
        [
            ("action", action),
            ("upload", upload.as_str()),
            ("procedure", "fuel-consumption"),
            ("map.hc", "2"),
            ("unit.hc", "mg/km"),
            ("set.date", "2000-06-01"),
        ]
    };
    assert!(submit(&server, "/batch", &form("run")).1.contains("1 computed, 0 refused"));
    assert!(submit(&server, "/batch", &form("csv")).1.contains("lpg,50,0.42,172.4,1999/100,10.7,"));
}

#[test]
fn edits_elsewhere_count_and_broken_ones_leave_the_last_good_rules() {
    let (scratch, file) = (Scratch::new(), "rules/80-1268/1999-100.yaml");
    scratch.ok("init rules");
    let server = scratch.serve("--rules rules");
    let fc = || {
        serde_json::from_str::<Value>(&post(&server, "/api/run", &case()).1).unwrap()["results"]["fc"]["value"].clone()
    };
    scratch.edit(file, "value: 0.538", "value: 0.269");
    assert_eq!(fc(), "21.3");
    scratch.edit(file, "value: 0.269", "value: half");
    assert!(fc() == "21.3" && get(&server, "/").1.contains("last good rules"));
    scratch.edit(file, "value: half", "value: 0.538");
    assert!(fc() == "10.7" && !get(&server, "/").1.contains("last good rules"));
}

#[test]
fn a_save_stays_inside_the_folder_and_never_overwrites_a_newer_file() {
    let scratch = Scratch::new();
    scratch.ok("init rules");
    scratch.write("outside.yaml", "untouched");
    scratch.write("rules/units.yaml", read(scratch.path("rules/units.yaml")).replace('\n', "\r\n"));
    let server = scratch.serve("--rules rules");
    let base = hidden(&get(&server, "/amend?file=units.yaml").1, "base");
    let text = read(scratch.path("rules/units.yaml")) + "# A remark.\r\n";
    let save = |server: &Server, file: &str, text: &str| {
        submit(server, "/amend", &[("action", "save"), ("file", file), ("base", &base), ("text", text)]).0
    };
    assert_eq!(save(&server, "../outside.yaml", &text), 403);
    assert_eq!(save(&scratch.serve(""), "units.yaml", &text), 403);
    assert_eq!(save(&scratch.serve("--rules rules --host workbench.example"), "units.yaml", &text), 403);
    #[cfg(target_os = "linux")]
    assert_eq!(save(&scratch.serve("--rules rules --bind 127.0.0.2"), "units.yaml", &text), 403);
    assert_eq!(save(&server, "units.yaml", &text), 200);
    assert_eq!(save(&server, "units.yaml", "format: 1"), 409);
    assert_eq!(
        [read(scratch.path("rules/units.yaml")), read(scratch.path("outside.yaml"))],
        [text, "untouched".to_owned()]
    );
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("../outside.yaml", scratch.path("rules/link.yaml")).unwrap();
        assert_eq!(save(&server, "link.yaml", "changed"), 403);
    }
}
