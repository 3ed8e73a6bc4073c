//! What the workbench's pages show and keep, without a browser.

use std::io::{Read, Write};

use crate::server::{get, hidden, post, submit};
use crate::support::{Scratch, path, read};

const FILE: &str = "80-1268/1999-100.yaml";

/// The target of the link that follows some text.
fn link(page: &str, after: &str) -> String {
    let (_, rest) = page.split_once(after).unwrap();
    let escaped = rest.split("href=\"").nth(1).unwrap().split('"').next().unwrap();
    escaped.replace("&amp;", "&").replace("&#x2f;", "/").replace("#result", "")
}

#[test]
fn a_batch_by_date_is_set_against_a_version() {
    let server = Scratch::new().serve("");
    let cars = "date,fuel,hc,co,co2,density\n1997-06-01,petrol,0.05,0.42,150,0.755\n2012-06-01,petrol,0.05,0.42,150,0.755";
    let form =
        [("action", "run"), ("procedure", "fuel-consumption"), ("versus", "1999/100"), ("table", cars)];
    let page = submit(&server, "/batch", &form).1;
    let summary: serde_json::Value =
        serde_json::from_str(&get(&server, &link(&page, "download-json")).1).unwrap();
    assert_eq!(
        summary["versions"],
        serde_json::json!({"by date": {"93/116": 1, "692/2008": 1}, "1999/100": {"1999/100": 2}})
    );
}

#[test]
fn advice_names_fields() {
    let server = Scratch::new().serve("");
    let form = [("action", "run"), ("procedure", "fuel-consumption"), ("table", "fuel,co,co2\nlpg,0.42,150")];
    let page = submit(&server, "/batch", &form).1;
    assert!(page.contains("’s “Column”") && !page.contains(" --"), "{page}");
}

#[test]
fn a_saved_case_loses_nothing_on_its_way_into_the_form() {
    let server = Scratch::new().serve("");
    let open = |case: &str| submit(&server, "/", &[("action", "open"), ("case_file", case)]).1;
    let car = read(path("examples/lpg-car.yaml"));
    let page = open(&(car.replace("fuel: lpg", "fuel: GLP") + "under: 31999L0100\n"));
    assert!(
        ["<option selected>GLP", "<option selected>31999L0100", "pinned by"]
            .iter()
            .all(|words| page.contains(words))
    );
    assert!(open(&car.replace("fuel-consumption", "fuel-use")).contains("there is no procedure"));
    assert!(open(&car.replace("co2:", "c02:")).contains("name=\"in.c02\""));
}

#[test]
fn a_link_says_when_it_gives_another_report_and_a_download_does_not_change() {
    let scratch = Scratch::new();
    scratch.ok("init rules");
    let server = scratch.serve("--rules rules");
    let page =
        submit(&server, "/", &[("action", "open"), ("case_file", &read(path("examples/lpg-car.yaml")))]).1;
    let shared = || get(&server, &link(&page, "id=\"link\"")).1;
    assert!(shared().contains("10.7") && !shared().contains("have changed since"));
    scratch.edit(&format!("rules/{FILE}"), "value: 0.538", "value: 0.269");
    assert!(shared().contains("21.3") && shared().contains("have changed since"));
    assert!(get(&server, &link(&page, "download-md")).1.contains("10.7 l/100km"));
    assert_eq!(get(&server, "/download?shown=0&as=md").0, 410);
}

#[test]
fn a_broken_folder_starts_on_the_file_to_mend_and_its_history_keeps_the_broken_text() {
    let (scratch, on_disk) = (Scratch::new(), format!("rules/{FILE}"));
    scratch.ok("init rules");
    let sound = read(scratch.path(&on_disk));
    scratch.edit(&on_disk, "value: 0.538", "value: half");
    let server = scratch.serve("--rules rules");
    assert_eq!(post(&server, "/api/run", &read(path("examples/lpg-car.yaml"))).0, 503);
    let page = get(&server, "/").1;
    assert!(page.contains("value: half") && page.contains("Errors: 1"));

    let form = |action| [("action", action), ("ask", "yes"), ("file", FILE), ("text", sound.as_str())];
    let save = |action| {
        submit(&server, "/amend", &[&form(action)[..], &[("base", &hidden(&page, "base"))]].concat()).1
    };
    assert!(save("save").contains("This changes enacted law") && read(scratch.path(&on_disk)) != sound);
    assert!(save("confirm").contains("Saved.") && read(scratch.path(&on_disk)) == sound);
    assert!(get(&server, "/").1.contains("<h1>Calculate"));
    assert!(get(&server, &link(&get(&server, "/history").1, "<tbody>")).1.contains("value: half"));
}

#[test]
fn a_deleted_proposal_comes_back_from_the_history() {
    let (scratch, file) = (Scratch::new(), "80-1268/idea.yaml");
    scratch.ok("init rules");
    scratch.ok("amend 1999/100 reference_density --proposal --as idea --rules rules");
    let (server, on_disk) = (scratch.serve("--rules rules"), scratch.path(&format!("rules/{file}")));
    let (text, base) = (read(&on_disk), hidden(&get(&server, "/proposals?name=idea").1, "base"));
    let delete = |base: &str, confirmed: &str| {
        submit(
            &server,
            "/proposals",
            &[("name", "idea"), ("action", "delete"), ("base", base), ("confirmed", confirmed)],
        )
        .1
    };
    assert!(
        delete("older", "yes").contains("changed meanwhile") && delete(&base, "").contains("This deletes")
    );
    assert!(on_disk.exists() && delete(&base, "yes").contains("Deleted.") && !on_disk.exists());
    submit(&server, "/amend", &[("action", "save"), ("ask", "yes"), ("file", file), ("text", &text)]);
    assert_eq!(read(&on_disk), text);
}

#[test]
fn a_connection_that_stalls_is_closed() {
    let server = Scratch::new().serve("");
    let mut stream = std::net::TcpStream::connect(server.url.trim_start_matches("http://")).unwrap();
    stream.set_read_timeout(Some(std::time::Duration::from_secs(120))).unwrap();
    stream.write_all(b"GET / HTTP/1.1\r\n").unwrap();
    let mut answer = String::new();
    stream.read_to_string(&mut answer).unwrap();
    assert!(!answer.contains("200 OK"));
}
