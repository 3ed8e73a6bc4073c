use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::LazyLock;

use acquis::{Case, Format, Report, RuleFolder, Rules, Trace};
use proptest::test_runner::{Config, RngSeed};
use serde_json::Value;

pub static RULES: LazyLock<Rules> = LazyLock::new(|| Rules::built_in().unwrap());

pub fn path(inside: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(inside)
}

pub fn read(path: impl AsRef<Path>) -> String {
    std::fs::read_to_string(path).unwrap()
}

pub fn example(name: &str) -> Case {
    Case::from_file(path(&format!("examples/{name}.yaml"))).unwrap()
}

/// Rules as a user stored them in format 1. Their rate for a tonne is in `crowns`, which `check` questions.
pub fn stored_harbour() -> RuleFolder {
    RuleFolder::open(path("tests/fixtures/format-1/rules")).unwrap()
}

/// The same with no finding.
pub fn harbour() -> RuleFolder {
    edited(
        &stored_harbour(),
        "harbour/2010.yaml",
        "lot_charge:\n    title: Charge for one lot\n    cite: Section 5\n    unit: crowns",
        "lot_charge:\n    title: Charge for one lot\n    cite: Section 5\n    unit: crowns\n    hides_units: true",
    )
}

/// The shipped units, and no act.
static UNITS: LazyLock<RuleFolder> = LazyLock::new(|| {
    let scratch = Scratch::new();
    scratch.write("units.yaml", read(path("regulations/units.yaml")));
    RuleFolder::open(scratch.path("")).unwrap()
});

/// A made-up act with the shipped units, whose version `M-1` adds these provisions. `more` follows them in its file.
pub fn made_up(provisions: &str, more: &str) -> RuleFolder {
    let head = "format: 1\nversion: M-1\ntitle: M\nstanding: official\napplies: {accepted: {from: 2010-01-01, cite: S}}";
    let lines = provisions.lines().map(str::trim).filter(|line| !line.is_empty());
    let described: String =
        lines.map(|line| format!("  {}\n", line.replacen(": {", ": {title: T, cite: S, ", 1))).collect();
    UNITS
        .with_file("m/act.yaml", "format: 1\nact: M\ntitle: Made up\n")
        .with_file("m/1.yaml", &format!("{head}\nadd:\n{described}{more}"))
}

/// A case of the procedure `p` on 2015-01-01.
pub fn case_of_p(inputs: &[(&str, &str)]) -> Case {
    inputs
        .iter()
        .fold(Case::new().procedure("p").date("2015-01-01"), |case, (name, value)| case.input(name, value))
}

/// The codes of what `check` finds, but for gaps in the examples.
pub fn findings(folder: &RuleFolder) -> Vec<String> {
    let report = json(&folder.check());
    let codes = report["problems"]
        .as_array()
        .unwrap()
        .iter()
        .map(|problem| problem["code"].as_str().unwrap().to_owned());
    codes.filter(|code| code != "unreached").collect()
}

pub fn notice_codes(trace: &Trace) -> Vec<&str> {
    trace.notices().map(|(code, _)| code).collect()
}

pub fn json(report: &Report) -> Value {
    serde_json::from_str(&report.render(Format::Json)).unwrap()
}

/// These files with one text replaced, which must be there.
pub fn edited(folder: &RuleFolder, file: &str, old: &str, new: &str) -> RuleFolder {
    let (_, text) = folder.files().find(|(name, _)| *name == file).unwrap();
    assert!(text.contains(old), "{old}");
    folder.with_file(file, &text.replace(old, new))
}

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Config::default() }
}

/// Pins a text under `snapshots/`. Digests and the release number are masked: they change with every edit.
pub fn snapshot(folder: &str, name: &str, text: &str) {
    let mask = |line: &str| {
        line.split_once("sha256:").map_or_else(
            || line.replace(env!("CARGO_PKG_VERSION"), "[release]"),
            |(before, _)| format!("{before}[digest]"),
        )
    };
    let text = text.lines().map(mask).collect::<Vec<_>>().join("\n");
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path(path("snapshots").join(folder));
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    settings.remove_snapshot_suffix();
    settings.remove_input_file();
    settings.bind(|| insta::assert_snapshot!(name.replace('/', "-"), text));
}

/// Checks a generated file. Like a snapshot, it is rewritten under `INSTA_UPDATE=always`.
pub fn assert_current(file: &str, text: &str) {
    if std::env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always") {
        std::fs::write(path(file), text).unwrap();
    }
    assert!(
        read(path(file)) == text,
        "{file} is stale: run the tests with INSTA_UPDATE=always, and read the change"
    );
}

pub fn utf16(text: &str) -> Vec<u8> {
    "\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect()
}

pub fn windows_1252(text: &str) -> Vec<u8> {
    encoding_rs::WINDOWS_1252.encode(text).0.into_owned()
}

/// A folder to run the binary in.
pub struct Scratch(tempfile::TempDir);

pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl From<std::process::Output> for Ran {
    fn from(done: std::process::Output) -> Self {
        let [out, err] = [done.stdout, done.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { status: done.status.code().unwrap(), out, err }
    }
}

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn edit(&self, name: &str, old: &str, new: &str) {
        let text = read(self.path(name));
        assert!(text.contains(old), "{name} has no {old}");
        self.write(name, text.replace(old, new));
    }

    pub fn names(&self) -> Vec<String> {
        let mut names: Vec<_> = std::fs::read_dir(self.0.path())
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    /// The arguments are parted by spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_acquis"));
        command.args(arguments.split(' ')).current_dir(self.0.path()).env_remove("ACQUIS_RULES");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, arguments: &str) -> Ran {
        self.feed(arguments, "")
    }

    pub fn feed(&self, arguments: &str, input: &str) -> Ran {
        let mut child = self.command(arguments).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        Ran::from(child.wait_with_output().unwrap())
    }

    /// Runs a line of the shell, in which `$ACQUIS` is the binary.
    #[cfg(unix)]
    pub fn shell(&self, line: &str) -> Ran {
        let mut shell = Command::new("sh");
        shell.args(["-c", line]).current_dir(self.0.path()).env_remove("ACQUIS_RULES");
        Ran::from(shell.env("ACQUIS", env!("CARGO_BIN_EXE_acquis")).output().unwrap())
    }

    /// The output of a command that must succeed.
    pub fn ok(&self, arguments: &str) -> String {
        let ran = self.run(arguments);
        assert_eq!(ran.status, 0, "{arguments}: {}{}", ran.out, ran.err);
        ran.out
    }

    pub fn serve(&self, arguments: &str) -> Server {
        let mut child =
            self.command(format!("serve --port 0 {arguments}").trim()).stderr(Stdio::null()).spawn().unwrap();
        let url = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        Server { _process: Running(child), url: url.trim_end_matches('/').to_owned() }
    }
}

/// A process that ends with its test.
pub struct Running(pub Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

pub struct Server {
    _process: Running,
    pub url: String,
}

/// A client for loopback, which takes any status as an answer.
pub fn client() -> ureq::Agent {
    ureq::Agent::config_builder().http_status_as_error(false).proxy(None).build().into()
}
