//! A batch whose rows span a tangled history, against the same rows under one version.

use std::fmt::Write as _;
use std::fs;
use std::path::Path;

use super::{MILLION, Outcome, medians};

const PROVISIONS: &str = "add:
  p: {title: P, cite: S, procedure: {results: {due: due}}}
  length: {title: L, cite: S, unit: none, input: {type: number}}
  rate: {title: R, cite: S, unit: none, value: 2}
  due: {title: D, cite: S, unit: none, formula: rate * length + 1.5}";

fn version(name: &str, rest: &str) -> String {
    format!("format: 1\nversion: {name}\ntitle: T\nstanding: official\n{rest}\n")
}

fn from(year: usize) -> String {
    format!(
        "applies: {{accepted: {{from: {year}-01-01, cite: S}}, compulsory: [{{from: {}-01-01, cite: S}}]}}",
        year + 1
    )
}

fn rate(body: &str) -> String {
    format!("replace: {{rate: {{title: R, cite: S, unit: none, {body}}}}}")
}

/// The first three are the plain rules. The rest add a sunset, values by date, a corrigendum and a successor.
fn files() -> [(&'static str, String); 8] {
    let by_date = "by_date: {2011-01-01: {value: 4}, 2013-01-01: {value: 5}, 2015-01-01: {value: 6}}";
    [
        ("units.yaml", "format: 1\nunits: {}\n".to_owned()),
        ("a/act.yaml", "format: 1\nact: A\ntitle: A\n".to_owned()),
        ("a/1.yaml", version("v1", &format!("{}\n{PROVISIONS}", from(2000)))),
        (
            "a/2.yaml",
            version(
                "v2",
                &format!(
                    "amends: v1\n{}\n{}",
                    from(2003),
                    rate("value: 3, from: 2005-01-01, until: 2007-12-31")
                ),
            ),
        ),
        ("a/3.yaml", version("v3", &format!("amends: v2\n{}\n{}", from(2010), rate(by_date)))),
        (
            "a/1r.yaml",
            version("r1", &format!("corrects: v1\npublished_on: 2004-01-01\n{}", rate("value: 7"))),
        ),
        ("b/act.yaml", "format: 1\nact: B\ntitle: B\nsucceeds: {act: A, cite: S}\n".to_owned()),
        ("b/1.yaml", version("v4", &format!("{}\nkeeps: [p]\n{}", from(2016), rate("value: 8")))),
    ]
}

pub fn run(folder: &Path) -> Outcome {
    for (name, count) in [("plain", 3), ("tangled", 8)] {
        for (file, text) in files().into_iter().take(count) {
            let path = folder.join(name).join(file);
            fs::create_dir_all(path.parent().ok_or("no folder")?)?;
            fs::write(path, text)?;
        }
    }
    let mut rows = "date,length\n".to_owned();
    for index in 0..MILLION {
        let mixed = index.wrapping_mul(2_654_435_761) >> 7;
        writeln!(rows, "{}-06-15,{}.5", 2000 + mixed % 20, index % 90)?;
    }
    fs::write(folder.join("stays.csv"), rows)?;
    let batch = |rules: &str| {
        super::run(folder, &format!("batch stays.csv --procedure p --rules {rules} --threads 1 -o out.csv"))
    };
    let [plain, tangled] = medians(9, [&|| batch("plain"), &|| batch("tangled")])?;
    println!("rows across a history take {:.2} times as long as under one version", tangled / plain);
    Ok(())
}
