//! The manual says what the product does.

use acquis::Format;

use crate::support::{RULES, Scratch, assert_current, path, read};

#[test]
fn the_clause_map_is_current() {
    assert_current("docs/clause-map.md", &RULES.clauses().render(Format::Markdown));
}

/// Follows a page's fenced blocks, and gives the number of commands. In a `console` block each
/// command must succeed and print the lines below it, but for `…`. A `yaml FILE` block is written
/// to its file, and a `diff FILE` block is applied to it.
#[cfg(unix)]
fn follow(page: &str, scratch: &Scratch) -> usize {
    let squeezed = |line: &str| line.split_whitespace().collect::<Vec<_>>().join(" ");
    let folder = std::path::Path::new(env!("CARGO_BIN_EXE_acquis")).parent().unwrap();
    let search = format!("{}:{}", folder.display(), std::env::var("PATH").unwrap());
    let mut commands = 0;
    for block in read(path(page)).split("```").skip(1).step_by(2) {
        let (info, body) = block.split_once('\n').unwrap();
        let side = |mark: char| {
            body.lines()
                .filter(|line| !line.starts_with(mark))
                .map(|line| format!("{}\n", &line[1..]))
                .collect::<String>()
        };
        match info.split_once(' ').unwrap_or((info, "")) {
            ("yaml", file) if !file.is_empty() => scratch.write(file, body),
            ("diff", file) => scratch.edit(file, &side('+'), &side('-')),
            ("console", _) => {
                for step in format!("\n{}", body.replace("\\\n", "")).split("\n$ ").skip(1) {
                    let (command, expected) = step.split_once('\n').unwrap_or((step, ""));
                    let done = std::process::Command::new("sh")
                        .args(["-c", &format!("({command}\n) 2>&1")])
                        .env("PATH", &search)
                        .env_remove("ACQUIS_RULES")
                        .current_dir(scratch.path(""))
                        .output()
                        .unwrap();
                    let printed = String::from_utf8(done.stdout).unwrap();
                    assert_eq!(done.status.success(), !expected.contains("error["), "{command}\n{printed}");
                    let mut lines = printed.lines().map(squeezed);
                    for line in expected.lines().map(squeezed).filter(|line| !line.is_empty() && line != "…")
                    {
                        assert!(
                            lines.any(|printed| printed == line),
                            "{command} did not print `{line}`, but:\n{printed}"
                        );
                    }
                    commands += 1;
                }
            }
            _ => {}
        }
    }
    commands
}

#[cfg(unix)]
#[test]
fn the_tutorial_works_as_written() {
    assert!(follow("docs/tutorial.md", &Scratch::new()) >= 8);
}

#[cfg(unix)]
#[test]
fn the_other_pages_commands_work_as_written() {
    for page in [
        "README.md",
        "docs/comparing.md",
        "docs/batch.md",
        "docs/laboratory.md",
        "docs/fleets.md",
        "docs/new-act.md",
        "docs/numbers-and-units.md",
        "docs/law-in-time.md",
    ] {
        let scratch = Scratch::new();
        std::os::unix::fs::symlink(path("examples"), scratch.path("examples")).unwrap();
        assert!(follow(page, &scratch) > 0, "{page}");
    }
}
