//! The command's manners: statuses, streams and files.

use std::io::Write;

use crate::support::{Scratch, path, read};

fn with_case() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("case.yaml", read(path("examples/lpg-car.yaml")));
    scratch
}

#[test]
fn flags_override_the_file_and_a_dash_is_standard_input() {
    let scratch = with_case();
    let plain = scratch.ok("run case.yaml");
    assert!(plain.contains("10.7 l/100km") && !plain.contains('\u{1b}'));
    assert_eq!(scratch.feed("run -", &read(scratch.path("case.yaml"))).out, plain);
    assert!(scratch.ok("run case.yaml --fuel CNG --set co2=148.9").contains("8.3 m3/100km"));
    assert!(scratch.ok("run --procedure test-mass --under 80/1268/EEC --fuel diesel --set running_mass=900 --set payload=300").contains("1080 kg"));
}

#[test]
fn the_status_tells_a_verdict_from_a_finding_and_a_refusal() {
    let scratch = with_case();
    assert!(scratch.ok("run --procedure extension --date 2001-01-01 --fuel petrol --set approved_co2=100 --set measured_co2=150").contains("refused"));
    scratch.ok("run case.yaml -o trace.json");
    assert!(scratch.ok("verify trace.json").starts_with("Confirmed"));
    scratch.edit("trace.json", "\"10.7\"", "\"9.7\"");
    assert_eq!(scratch.run("verify trace.json").status, 1);
    for refused in [
        "run case.yaml --date 1975-01-01",
        "run missing.yaml",
        "verify case.yaml",
        "show 93/117",
        "diff 93/116 2001/27",
        "eval 1/0",
        "run --nonsense",
    ] {
        let ran = scratch.run(refused);
        assert!(
            ran.status == 2 && ran.out.is_empty() && ran.err.starts_with("error"),
            "{refused}: {}",
            ran.err
        );
    }
}

#[test]
fn eval_prints_the_bare_value() {
    let scratch = Scratch::new();
    assert_eq!(
        [scratch.ok("eval round(5.65,1)"), scratch.ok("eval -1/4"), scratch.feed("eval -", "2 * 3\n").out],
        ["5.7\n", "-0.25\n", "6\n"]
    );
}

#[test]
fn a_failure_leaves_an_earlier_output_and_the_input_alone() {
    let scratch = with_case();
    scratch.ok("run case.yaml -o report.html");
    let [report, case] = ["report.html", "case.yaml"].map(|name| read(scratch.path(name)));
    assert!(report.starts_with("<!doctype html>"));
    for refused in [
        "run case.yaml --set co=-1 -o report.html",
        "run case.yaml -o ./case.yaml",
        "run case.yaml -o report.pdf",
        "template etc -o case.yaml",
    ] {
        assert_eq!(scratch.run(refused).status, 2, "{refused}");
    }
    assert_eq!(["report.html", "case.yaml"].map(|name| read(scratch.path(name))), [report, case]);
    assert_eq!(scratch.names(), ["case.yaml", "report.html"]);
}

#[test]
fn a_table_beside_the_case_is_not_written_over() {
    let scratch = Scratch::new();
    ["esc.yaml", "esc.csv"].iter().for_each(|name| scratch.write(name, read(path("examples").join(name))));
    assert_eq!(scratch.run("run esc.yaml -o esc.csv").status, 2);
    assert_eq!(read(scratch.path("esc.csv")), read(path("examples/esc.csv")));
}

#[test]
fn a_closed_pipe_is_no_fault() {
    let scratch = Scratch::new();
    scratch.write("rows.csv", format!("hc,co,co2\n{}", "0.05,0.4,170\n".repeat(50_000)));
    for arguments in [
        "show 2001/27",
        "completions bash",
        "batch rows.csv --procedure fuel-consumption --date 2001-01-01 --fuel lpg",
    ] {
        let mut child = scratch.command(arguments).spawn().unwrap();
        drop(child.stdout.take());
        let done = child.wait_with_output().unwrap();
        assert_eq!(
            (done.status.code(), String::from_utf8(done.stderr).unwrap()),
            (Some(0), String::new()),
            "{arguments}"
        );
    }
}

#[cfg(unix)]
#[test]
fn an_interrupted_batch_leaves_the_earlier_output_whole() {
    let scratch = Scratch::new();
    scratch.write("out.csv", "earlier");
    let mut child = scratch
        .command("batch - --procedure fuel-consumption --date 2001-01-01 --fuel lpg -o out.csv")
        .spawn()
        .unwrap();
    // This is more than a pipe holds, so the batch is under way when the write returns.
    let mut input = child.stdin.take().unwrap();
    input.write_all(format!("hc,co,co2\n{}", "0.05,0.4,170\n".repeat(200_000)).as_bytes()).unwrap();
    assert_eq!(scratch.names().len(), 2);
    assert!(
        std::process::Command::new("sh")
            .args(["-c", &format!("kill -TERM {}", child.id())])
            .status()
            .unwrap()
            .success()
    );
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert_eq!(
        (scratch.names(), read(scratch.path("out.csv"))),
        (vec!["out.csv".to_owned()], "earlier".to_owned())
    );
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_reported() {
    let scratch = Scratch::new();
    scratch.write("rows.csv", read(path("examples/fleet.csv")));
    for format in ["csv", "xlsx"] {
        let ran = scratch
            .run(&format!("batch rows.csv --procedure fuel-consumption --format {format} -o /dev/full"));
        assert!(ran.status == 2 && ran.err.contains("No space left"), "{}", ran.err);
    }
}

const LPG_BATCH: &str = "--procedure fuel-consumption --date 2001-01-01 --fuel lpg";

#[cfg(unix)]
#[test]
fn a_name_for_an_open_stream_is_appended_to() {
    let scratch = with_case();
    for (name, redirection) in [("/dev/stdout", ">>log"), ("/dev/stderr", "2>>log"), ("/dev/fd/3", "3>>log")]
    {
        scratch.shell(&format!("echo earlier >log; $ACQUIS run case.yaml -o {name} {redirection}"));
        let log = read(scratch.path("log"));
        assert!(log.starts_with("earlier\n") && log.contains("10.7"), "{name}: {log}");
    }
    scratch.shell("(echo first; $ACQUIS run case.yaml -o /dev/stdout; echo last) >log");
    let log = read(scratch.path("log"));
    assert!(log.starts_with("first\nAn LPG car") && log.ends_with("last\n"), "{log}");
}

#[test]
fn a_write_protected_file_is_not_replaced() {
    let scratch = with_case();
    scratch.write("kept.txt", "signed off");
    let mut permissions = scratch.path("kept.txt").metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(scratch.path("kept.txt"), permissions).unwrap();
    assert!(scratch.run("run case.yaml -o kept.txt").err.contains("write-protected"));
    assert_eq!(read(scratch.path("kept.txt")), "signed off");
}

#[cfg(unix)]
#[test]
fn no_output_replaces_another_or_a_table_under_any_name() {
    let scratch = Scratch::new();
    scratch.write("rows.txt", "hc,co,co2\n0.05,0.42,172.4\n");
    std::os::unix::fs::symlink("same.txt", scratch.path("link.txt")).unwrap();
    for summary in ["./same.txt", "link.txt"] {
        assert_eq!(
            scratch.run(&format!("batch rows.txt {LPG_BATCH} -o same.txt --summary {summary}")).status,
            2
        );
    }
    scratch.write("modes.txt", read(path("examples/esc.csv")));
    scratch.write("esc.yaml", read(path("examples/esc.yaml")).replace("esc.csv", "modes.txt"));
    assert!(scratch.run("run esc.yaml -o modes.txt").err.contains("is the input"));
}

#[cfg(unix)]
#[test]
fn a_batch_that_ignores_hang_ups_goes_on_and_still_cleans_up() {
    let scratch = Scratch::new();
    // This is more than a pipe holds, so the batch is under way when `cat` ends.
    scratch.write("rows", format!("hc,co,co2\n{}", "0.05,0.4,170\n".repeat(200_000)));
    let signalled = |signal: &str, before_the_end: &str| {
        scratch.shell(&format!(
            "trap '' HUP; mkfifo pipe; $ACQUIS batch - {LPG_BATCH} -o {signal}.csv <pipe & \
             exec 3>pipe; cat rows >&3; kill -{signal} $!; {before_the_end} exec 3>&-; wait; rm pipe"
        ))
    };
    signalled("HUP", "");
    signalled("TERM", "wait;");
    assert_eq!(scratch.names(), ["HUP.csv", "rows"]);
}

#[test]
fn escape_codes_reach_a_file_but_no_terminal() {
    let scratch = Scratch::new();
    scratch.write("rows.csv", "car\u{1b}[2J,hc,co,co2\n\u{1b}]0;x\u{7}\u{9b}1m,0.05,0.42,\u{1b}[8m\u{9b}\n");
    for format in ["csv", "jsonl", "json --row 1"] {
        let ran = scratch.run(&format!("batch rows.csv {LPG_BATCH} --format {format}"));
        assert!(!(ran.out + &ran.err).contains(['\u{1b}', '\u{7}', '\u{9b}']), "{format}");
    }
    scratch.run(&format!("batch rows.csv {LPG_BATCH} -o out.csv"));
    assert!(read(scratch.path("out.csv")).contains("\u{1b}]0;x\u{7}\u{9b}1m"));
}
