//! The workbench in headless Chromium, driven over WebDriver. Without a browser these tests say so
//! and pass, unless `ACQUIS_REQUIRE_BROWSER` is set.

use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use serde_json::{Value, json};

use crate::support::{Running, Scratch, client, path, read};

struct Browser {
    session: String,
    _driver: Running,
}

fn on_path(names: &[&str]) -> Option<PathBuf> {
    let folders: Vec<PathBuf> = std::env::split_paths(&std::env::var_os("PATH")?).collect();
    names
        .iter()
        .flat_map(|name| folders.iter().map(move |folder| folder.join(name)))
        .find(|path| path.is_file())
}

fn is_root() -> bool {
    Command::new("id").arg("-u").output().is_ok_and(|id| id.stdout == b"0\n")
}

fn lacks(words: &str) {
    assert!(std::env::var_os("ACQUIS_REQUIRE_BROWSER").is_none(), "{words}");
    // Written to the stream itself, since the test harness hides what `eprintln!` writes.
    std::io::stderr().write_all(format!("NOT RUN: {words}\n").as_bytes()).unwrap();
}

impl Browser {
    fn start(test: &str) -> Option<Self> {
        let Some((browser, driver)) =
            on_path(&["chromium", "chromium-browser", "google-chrome"]).zip(on_path(&["chromedriver"]))
        else {
            lacks(&format!("the browser test `{test}` needs chromium and chromedriver on the PATH"));
            return None;
        };
        let mut driver = Running(
            Command::new(driver)
                .arg("--port=0")
                .stdout(Stdio::piped())
                .stderr(Stdio::null())
                .spawn()
                .unwrap(),
        );
        let mut lines = BufReader::new(driver.0.stdout.as_mut().unwrap()).lines().map(Result::unwrap);
        let port = lines
            .find_map(|line| {
                Some(line.split_once("successfully on port ")?.1.trim_end_matches('.').to_owned())
            })
            .unwrap();
        let quiet = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync \
                     --disable-dev-shm-usage --window-size=1300,1000";
        let arguments: Vec<&str> =
            quiet.split_whitespace().chain(is_root().then_some("--no-sandbox")).collect();
        let options = json!({"goog:chromeOptions": {"binary": browser, "args": arguments}, "goog:loggingPrefs": {"browser": "SEVERE"}});
        let mut browser = Self { session: format!("http://127.0.0.1:{port}/session"), _driver: driver };
        let id = browser.send("", json!({"capabilities": {"alwaysMatch": options}}))["sessionId"]
            .as_str()
            .unwrap()
            .to_owned();
        browser.session += &format!("/{id}");
        Some(browser)
    }

    fn try_send(&self, command: &str, body: Value) -> Value {
        client()
            .post(format!("{}{command}", self.session))
            .send_json(body)
            .unwrap()
            .body_mut()
            .read_json::<Value>()
            .unwrap()["value"]
            .take()
    }

    fn send(&self, command: &str, body: Value) -> Value {
        let value = self.try_send(command, body);
        assert!(value.get("error").is_none(), "{command}: {value}");
        value
    }

    fn open(&self, url: &str) {
        self.send("/url", json!({"url": url}));
    }

    /// Waits until an element that holds these words is there, and no form is waiting for an answer.
    fn see(&self, selector: &str, words: &str) {
        let script = "return !document.querySelector('[aria-busy]') && document.readyState == 'complete' && document.querySelector(arguments[0])?.innerText";
        let mut text = Value::Null;
        for _ in 0..1200 {
            text = self.try_send("/execute/sync", json!({"script": script, "args": [selector]}));
            if text.as_str().is_some_and(|text| text.contains(words)) {
                return;
            }
            std::thread::sleep(Duration::from_millis(50));
        }
        panic!("`{selector}` never showed `{words}`, but {text}");
    }

    fn act(&self, selector: &str, action: &str, body: Value) {
        self.see(selector, "");
        let element = self.send("/element", json!({"using": "css selector", "value": selector}));
        self.send(
            &format!(
                "/element/{}/{action}",
                element.as_object().unwrap().values().next().unwrap().as_str().unwrap()
            ),
            body,
        );
    }

    fn click(&self, selector: &str) {
        self.see(selector, "");
        let script = "document.querySelector(arguments[0]).scrollIntoView({block: 'center'})";
        self.send("/execute/sync", json!({"script": script, "args": [selector]}));
        self.act(selector, "click", json!({}));
    }

    fn keys(&self, id: &str, text: &str) {
        self.act(&format!("[id='{id}']"), "value", json!({"text": text}));
    }

    /// Selects some text in the editor, and types over it.
    fn retype(&self, old: &str, new: &str) {
        let script = "const text = document.getElementById('text'), at = text.value.indexOf(arguments[0]); text.focus(); text.setSelectionRange(at, at + arguments[0].length)";
        self.send("/execute/sync", json!({"script": script, "args": [old]}));
        self.keys("text", new);
    }

    fn calculate_lpg(&self, url: &str, co: &str) {
        self.open(url);
        self.keys("date", &format!("2000-06-01{TAB}"));
        self.keys("fuel", "lpg");
        self.see("#inputs:not(:has([id='in.density']))", "hc_ratio");
        self.keys("in.hc", "50 mg/km");
        self.keys("in.co", co);
        self.keys("in.co2", &format!("172,4{ENTER}"));
    }

    fn replace(&self, id: &str, text: &str) {
        self.keys(id, &format!("{SELECT_ALL}{text}"));
    }

    fn choose_file(&self, id: &str, file: &Path) {
        self.keys(id, file.to_str().unwrap());
    }

    fn address_of(&self, selector: &str) -> String {
        self.see(selector, "");
        let script =
            json!({"script": "return document.querySelector(arguments[0]).href", "args": [selector]});
        self.send("/execute/sync", script).as_str().unwrap().to_owned()
    }

    fn download(&self, selector: &str) -> String {
        client().get(self.address_of(selector)).call().unwrap().body_mut().read_to_string().unwrap()
    }

    /// On a phone and on a desktop, axe-core finds nothing serious and nothing runs off the page.
    fn audit(&self) {
        const RUN: &str = "axe.run({resultTypes: ['violations']}).then(({violations}) => arguments[0]([
            ...violations.filter((own) => ['serious', 'critical'].includes(own.impact)).map((own) => `${own.id}: ${own.nodes[0].html}`),
            ...(document.documentElement.scrollWidth > innerWidth ? ['too wide'] : [])]))";
        let Ok(axe) = std::fs::read_to_string(path(".ci/node_modules/axe-core/axe.min.js")) else {
            return lacks("the check of accessibility needs `npm ci --prefix .ci`");
        };
        self.see("main", "");
        self.send("/execute/sync", json!({"script": axe, "args": []}));
        for width in [400, 1400] {
            let screen = json!({"width": width, "height": 1000, "deviceScaleFactor": 1, "mobile": false});
            self.send(
                "/goog/cdp/execute",
                json!({"cmd": "Emulation.setDeviceMetricsOverride", "params": screen}),
            );
            assert_eq!(
                self.send("/execute/async", json!({"script": RUN, "args": []})),
                json!([]),
                "at {width} px"
            );
        }
    }

    /// No script failed, and the content security policy blocked nothing.
    fn assert_quiet(&self) {
        assert_eq!(self.send("/se/log", json!({"type": "browser"})), json!([]));
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        let _ = client().delete(&self.session).call();
    }
}

const TAB: char = '\u{e004}';
const ENTER: char = '\u{e007}';
const SELECT_ALL: &str = "\u{e009}a\u{e000}";

#[test]
fn calculating_by_keyboard() {
    let Some(browser) = Browser::start("calculating_by_keyboard") else { return };
    let server = Scratch::new().serve("");
    browser.calculate_lpg(&server.url, "0,42");
    browser.see("#result", "10.7 l/100km");
    browser.see("#result", "Annex I, 7.2(b)");
    browser.click("#procedure option[value=conformity]");
    browser.see("#inputs", "std_dev");
    browser.click("#load");
    browser.see("#result", "Sequential test with a known standard deviation");
    browser.assert_quiet();
}

#[test]
fn a_field_error_shows_beside_its_field() {
    let Some(browser) = Browser::start("a_field_error_shows_beside_its_field") else { return };
    let server = Scratch::new().serve("");
    browser.calculate_lpg(&server.url, "-0,42");
    browser.see(".field:has([id='in.co'][aria-invalid=true]) .error", "-0.05 to 2000");
    browser.see(".field:has([id='in.co2'][value='172,4']:not([aria-invalid]))", "");
}

#[test]
fn comparing_versions() {
    let Some(browser) = Browser::start("comparing_versions") else { return };
    let server = Scratch::new().serve("");
    browser.open(&format!("{}/compare?fuel=petrol", server.url));
    for (name, value) in [
        ("hc", "0.08"),
        ("co", "0.62"),
        ("co2", "186.3"),
        ("density", "0.755"),
        ("distance", "2.026"),
        ("fuel_mass", "0.1262"),
    ] {
        browser.keys(&format!("in.{name}"), value);
    }
    browser.click("#run");
    for words in ["8.3 l/100km", "7.8 l/100km", "The method itself changed", "replaced by 93/116"] {
        browser.see("#result", words);
    }
    browser.audit();
    browser.assert_quiet();
}

#[test]
fn editing_a_rule_changes_the_result() {
    let Some(browser) = Browser::start("editing_a_rule_changes_the_result") else { return };
    let (scratch, file) = (Scratch::new(), "80-1268/1999-100.yaml");
    scratch.ok("init rules");
    let (server, before) = (scratch.serve("--rules rules"), read(scratch.path(&format!("rules/{file}"))));
    let line = before.lines().position(|line| line.contains("0.538")).unwrap() + 1;
    browser.open(&format!("{}/amend?file={file}", server.url));
    browser.retype("0.538", "half");
    browser.see("#findings", &format!("Line {line}"));
    browser.see("#gutter .error", &line.to_string());
    browser.retype("half", "0.269");
    browser.see("#findings", "1999/100 lpg-corrected");
    assert_eq!(read(scratch.path(&format!("rules/{file}"))), before);
    browser.click("#save:enabled");
    browser.see("#asking", "This changes enacted law");
    browser.audit();
    assert_eq!(read(scratch.path(&format!("rules/{file}"))), before);
    browser.click("#confirm");
    browser.see("#saved", "Saved");
    assert_eq!(read(scratch.path(&format!("rules/{file}"))), before.replace("0.538", "0.269"));
    browser.calculate_lpg(&server.url, "0,42");
    browser.see("#result", "21.3 l/100km");
    browser.open(&format!("{}/history", server.url));
    browser.audit();
    browser.click(".listing a");
    browser.see("#findings", "10.7 l/100km");
    browser.assert_quiet();
}

#[test]
fn from_a_search_to_a_memo_and_an_adoption() {
    let Some(browser) = Browser::start("from_a_search_to_a_memo_and_an_adoption") else { return };
    let scratch = Scratch::new();
    scratch.ok("init rules");
    scratch.write(
        "texts/31999L0100.txt",
        "ANNEX I\n4.4.3. Densities\nOne gas has 0,538, and one 0,654.\n4.5. Next",
    );
    scratch.write("cars.csv", "model,date,fuel,hc,co,co2\nAlpha,2001-06-01,lpg,0.05,0.42,172.4\nBeta,2001-06-01,lpg,0.05,0.42,250\n");
    let server = scratch.serve("--rules rules --texts texts");

    browser.open(&format!("{}/proposals", server.url));
    browser.keys("q", &format!("GLP 0,538{ENTER}"));
    browser.see("#result", "Reference density of the gas, for lpg");
    browser.audit();
    browser.click("#result a[href*=reference_density]");
    browser.see("#law mark", "0,538");
    browser.audit();

    browser.click("#propose");
    browser.replace("answer./by_fuel/lpg/value", "0,269");
    browser.see("#findings [role=alert]", "comma");
    browser.replace("answer./by_fuel/lpg/value", "0.269");
    browser.see("#findings", "21.3 l/100km");
    browser.audit();
    browser.click("#save:enabled");
    browser.see("#result", "It is not law until it is adopted");
    browser.audit();

    assert!(browser.download(".memo").contains("No fleet was tried"));
    browser.choose_file("table", &scratch.path("cars.csv"));
    browser.click("#upload");
    browser.click("#run");
    // 0.1212 / 0.269 × (0.825 × 0.05 + 0.429 × 0.42 + 0.273 × 250) is 30.85.
    browser.see("#result", "Beta\tfc\t15.4\t30.9\t+15.5 l/100km");
    browser.audit();
    let memo = browser.download("#download-memo");
    scratch.ok("memo proposal-1 --fleet cars.csv --procedure fuel-consumption --rules rules -o memo.html");
    assert_eq!(memo, read(scratch.path("memo.html")));
    assert!(["<del class=\"struck\">0.538", "Beta", "sha256:"].iter().all(|words| memo.contains(words)));

    browser.calculate_lpg(&server.url, "0,42");
    browser.see("#result", "10.7 l/100km");
    browser.open(&format!("{}/proposals?name=proposal-1", server.url));
    browser.click("#adopt");
    browser.see("#asking", "This changes the law");
    browser.click("#confirm");
    browser.see("#result", "Adopted");
    browser.calculate_lpg(&server.url, "0,42");
    browser.see("#result", "21.3 l/100km");
    browser.assert_quiet();
}

#[test]
fn a_form_completes_names_and_takes_new_rows() {
    let Some(browser) = Browser::start("a_form_completes_names_and_takes_new_rows") else { return };
    let scratch = Scratch::new();
    scratch.ok("init rules");
    let server = scratch.serve("--rules rules");
    browser.open(&format!("{}/propose?version=1999/100&name=correction_factor", server.url));
    browser.replace("answer./formula", "0.8 + 0.07 * hc_ra");
    browser.click(".suggestions button");
    browser.see("#findings", "lpg-corrected");
    browser.click("#save:enabled");
    browser.see("#result", "Saved");

    browser.open(&format!("{}/propose?version=proposal-1&name=known_deviation_table", server.url));
    browser.click("tbody tr [data-row=remove]");
    browser.click("tbody tr:last-child [data-row=add]");
    browser.act("tbody tr:last-child input", "value", json!({"text": format!("3{TAB}3.5{TAB}-4.724")}));
    browser.see("#findings", "3.5");
    browser.audit();
    browser.click("#save:enabled");
    browser.see("#result", "2 replaced");
    let text = read(scratch.path("rules/80-1268/proposal-1.yaml"));
    assert!(
        text.contains("0.8 + 0.07 * hc_ratio\n")
            && text.contains(" 3: [3.5, -4.724]")
            && !text.contains("3.327"),
        "{text}"
    );
    browser.assert_quiet();
}

#[test]
fn a_result_is_followed_shared_verified_and_certified() {
    let Some(browser) = Browser::start("a_result_is_followed_shared_verified_and_certified") else { return };
    let scratch = Scratch::new();
    let server = scratch.serve("");
    browser.open(&server.url);
    browser.choose_file("case_file", &path("examples/lpg-car.yaml"));
    browser.click("#open");
    browser.see("#result", "10.7 l/100km");
    browser.replace("in.co2", "250");
    browser.see("#outdated:not([hidden])", "The form has changed");
    assert!(browser.download("#download-md").contains("10.7 l/100km"));
    scratch.write("trace.json", browser.download("#download-json"));
    browser.audit();

    browser.open(&browser.address_of("#link"));
    browser.see("#result:not(:has(.alert:not([hidden])))", "10.7 l/100km");
    browser.click("#result math a[href$='name=hc']");
    browser.see("#in-case", "converted from 50 mg/km");
    browser.audit();

    browser.open(&format!("{}/verify", server.url));
    browser.choose_file("trace", &scratch.path("trace.json"));
    browser.click("#run");
    browser.see("#result", "onfirmed");
    browser.audit();

    browser.open(&format!("{}/?procedure=vehicle-approval", server.url));
    browser.click("#load");
    browser.see(".fold summary", "Steps 1 to 10");
    browser.audit();
    browser.click("#certificate");
    browser.keys("field.make", "<Made-up>");
    browser.click("#run");
    browser.see("#result", "<Made-up>");
    browser.audit();
    browser.assert_quiet();
}
