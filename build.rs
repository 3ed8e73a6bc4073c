//! Compiles every YAML file under `regulations/` into the library, so that no Rust lists them.
//!
//! Each goes in as its text, and as JSON in pieces, which `src/read/built_in.rs` describes. A case
//! then reads only the pieces that it uses.

#[path = "src/read/yaml/tree.rs"]
mod tree;

use std::collections::HashMap;
use std::error::Error;
use std::fmt::Write as _;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

use serde_json::Value;

struct RuleFile {
    name: String,
    path: PathBuf,
    tree: Value,
}

fn collect(folder: &Path, found: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            collect(&path, found)?;
        } else if path.extension().is_some_and(|extension| extension == "yaml") {
            found.push(path);
        }
    }
    Ok(())
}

fn read(root: &Path) -> Result<Vec<RuleFile>, Box<dyn Error>> {
    let (mut paths, mut files) = (Vec::new(), Vec::new());
    collect(root, &mut paths)?;
    for path in paths {
        let name = path.strip_prefix(root)?.to_string_lossy().replace('\\', "/");
        let text = fs::read_to_string(&path)?;
        let (tree, _) =
            tree::read(&text, usize::MAX, text.len()).map_err(|error| format!("{name}: {error}"))?;
        files.push(RuleFile { name, path, tree });
    }
    files.sort_by(|one, other| one.name.cmp(&other.name));
    Ok(files)
}

/// By each act's folder: the name of the oldest act that it goes back to.
fn families(files: &[RuleFile]) -> Result<HashMap<String, String>, String> {
    let acts: Vec<(&str, &Value)> =
        files.iter().filter_map(|file| Some((file.name.strip_suffix("/act.yaml")?, &file.tree))).collect();
    let mut families = HashMap::new();
    for &(folder, mut act) in &acts {
        for _ in 0..acts.len() {
            let Some(succession) = act.get("succeeds") else { break };
            let name = &succession["act"];
            let earlier = acts.iter().find(|(_, other)| other["act"] == *name);
            act = earlier.ok_or(format!("{folder}/act.yaml: no `act` is written {name}"))?.1;
        }
        let oldest = act["act"].as_str().ok_or(format!("{folder}/act.yaml: an act has no name"))?;
        families.insert(folder.to_owned(), oldest.to_owned());
    }
    Ok(families)
}

/// Takes the new wordings out of a version's tree, and gives the code of each.
fn packed_provisions(tree: &mut Value) -> Vec<String> {
    let mut provisions = Vec::new();
    for section in ["add", "replace"] {
        let Some(Value::Object(entries)) = take(tree, section) else { continue };
        for (name, provision) in entries {
            let branches =
                provision["by_fuel"].as_object().into_iter().flat_map(|branches| branches.values());
            let parts: Vec<&Value> = [&provision].into_iter().chain(branches).collect();
            let has = |key: &str| parts.iter().any(|part| part.get(key).is_some());
            let (is_procedure, is_dated) = (has("procedure"), has("from") || has("until") || has("by_date"));
            let is_table_input = parts.iter().any(|part| part["input"].get("columns").is_some());
            provisions.push(format!(
                "Packed {{ section: {section:?}, name: {name:?}, is_procedure: {is_procedure}, is_table_input: {is_table_input}, is_dated: {is_dated}, json: {:?} }}",
                provision.to_string()
            ));
        }
    }
    provisions
}

fn take(tree: &mut Value, key: &str) -> Option<Value> {
    tree.as_object_mut()?.shift_remove(key)
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=regulations");
    let files = read(&Path::new(&env::var("CARGO_MANIFEST_DIR")?).join("regulations"))?;
    let families = families(&files)?;
    let mut code = String::from("&[\n");
    for RuleFile { name, path, mut tree } in files {
        let family = name.split_once('/').and_then(|(folder, _)| families.get(folder));
        let provisions = packed_provisions(&mut tree).join(", ");
        let examples = take(&mut tree, "examples").map(|examples| examples.to_string());
        writeln!(
            code,
            "BuiltInFile {{ name: {name:?}, family: {family:?}, text: include_str!({path:?}), outline: {:?}, provisions: &[{provisions}], examples: {examples:?} }},",
            tree.to_string()
        )?;
    }
    code.push(']');
    fs::write(Path::new(&env::var("OUT_DIR")?).join("regulations.rs"), code)?;
    Ok(())
}
