//! The workbench in headless Chromium, driven over WebDriver. Without a browser these tests say so
//! and pass, unless `ACQUIS_REQUIRE_BROWSER` is set.

use std::io::{BufRead, BufReader, Write};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Duration;

use serde_json::{Value, json};

use crate::support::{Running, Scratch, client, read};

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

impl Browser {
    fn start(test: &str) -> Option<Self> {
        let Some((browser, driver)) =
            on_path(&["chromium", "chromium-browser", "google-chrome"]).zip(on_path(&["chromedriver"]))
        else {
            assert!(
                std::env::var_os("ACQUIS_REQUIRE_BROWSER").is_none(),
                "chromium and chromedriver are not on the PATH"
            );
            // Written to the stream itself, since the test harness hides what `eprintln!` writes.
            let words =
                format!("NOT RUN: the browser test `{test}` needs chromium and chromedriver on the PATH\n");
            std::io::stderr().write_all(words.as_bytes()).unwrap();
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
    browser.see("#saved", "Saved");
    assert_eq!(read(scratch.path(&format!("rules/{file}"))), before.replace("0.538", "0.269"));
    browser.calculate_lpg(&server.url, "0,42");
    browser.see("#result", "21.3 l/100km");
    browser.assert_quiet();
}
