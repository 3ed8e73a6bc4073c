//! Compiles every YAML file under `regulations/` into the library, so that no Rust lists them.
//!
//! Each goes in as its text, and as JSON in pieces, which `src/read/built_in.rs` describes. A case
//! then reads only the pieces that it uses.

#[path = "src/read/yaml/tree.rs"]
mod tree;

use std::collections::BTreeSet;
use std::error::Error;
use std::fmt::Write as _;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

use serde_json::Value;

const SECTIONS: [&str; 2] = ["add", "replace"];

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

impl RuleFile {
    fn folder(&self) -> Option<&str> {
        self.name.split_once('/').map(|(folder, _)| folder)
    }

    /// Each provision that it adds or replaces, with its branches.
    fn provisions(&self) -> impl Iterator<Item = (&String, &Value)> {
        let entries = SECTIONS.iter().filter_map(|section| self.tree[section].as_object()).flatten();
        entries.flat_map(|(name, provision)| parts(provision).into_iter().map(move |part| (name, part)))
    }
}

/// A provision, and each wording under its `by_fuel` and `by_date`.
fn parts(provision: &Value) -> Vec<&Value> {
    let inner = ["by_fuel", "by_date"].iter().filter_map(|key| provision[key].as_object()).flatten();
    [provision].into_iter().chain(inner.flat_map(|(_, part)| parts(part))).collect()
}

/// The folder of the act that this one's succeeds.
fn predecessor<'f>(files: &'f [RuleFile], folder: &str) -> Result<Option<&'f str>, String> {
    let mut acts = files.iter().filter_map(|file| Some((file.name.strip_suffix("/act.yaml")?, &file.tree)));
    let Some(succession) =
        acts.clone().find(|(own, _)| *own == folder).and_then(|(_, act)| act.get("succeeds"))
    else {
        return Ok(None);
    };
    let (earlier, _) = acts
        .find(|(_, act)| act["act"] == succession["act"])
        .ok_or(format!("{folder}/act.yaml: no `act` is written {}", succession["act"]))?;
    Ok(Some(earlier))
}

/// The folders of the acts that may have a procedure, and of those before them.
fn acts_for<'f>(files: &'f [RuleFile], procedure: &str) -> Result<BTreeSet<&'f str>, String> {
    let words_it = |file: &&RuleFile| file.provisions().any(|(name, _)| name == procedure);
    let owners: BTreeSet<&str> = files.iter().filter(words_it).filter_map(RuleFile::folder).collect();
    // What an act keeps draws in what that uses. A formula could use any name that has no hyphen.
    let is_applied =
        |file: &RuleFile| file.provisions().any(|(_, part)| part["apply"]["procedure"] == procedure);
    let may_be_drawn_in = !procedure.contains('-') || files.iter().any(is_applied);
    let may_keep_it = |file: &&RuleFile| {
        file.tree
            .get("keeps")
            .is_some_and(|kept| may_be_drawn_in || kept.to_string().contains(&format!("{procedure:?}")))
    };
    let mut acts = BTreeSet::new();
    for folder in owners.iter().copied().chain(files.iter().filter(may_keep_it).filter_map(RuleFile::folder))
    {
        let mut ancestry = vec![folder];
        while let Some(earlier) =
            predecessor(files, ancestry[ancestry.len() - 1])?.filter(|act| !ancestry.contains(act))
        {
            ancestry.push(earlier);
        }
        if ancestry.iter().any(|act| owners.contains(act)) {
            acts.extend(ancestry);
        }
    }
    Ok(acts)
}

/// Takes the new wordings out of a version's tree, and gives the code of each.
fn packed_provisions(tree: &mut Value) -> Vec<String> {
    let mut provisions = Vec::new();
    for section in SECTIONS {
        let Some(Value::Object(entries)) = take(tree, section) else { continue };
        for (name, provision) in entries {
            let parts = parts(&provision);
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
    let all = files.iter().flat_map(RuleFile::provisions);
    let procedures: BTreeSet<&String> =
        all.filter(|(_, part)| part.get("procedure").is_some()).map(|(name, _)| name).collect();
    let mut code = String::from("static PROCEDURES: &[(&str, &[&str])] = &[\n");
    for procedure in procedures {
        writeln!(code, "({procedure:?}, &{:?}),", Vec::from_iter(acts_for(&files, procedure)?))?;
    }
    code += "];\nstatic FILES: &[BuiltInFile] = &[\n";
    for RuleFile { name, path, mut tree } in files {
        let provisions = packed_provisions(&mut tree).join(", ");
        let examples = take(&mut tree, "examples").map(|examples| examples.to_string());
        writeln!(
            code,
            "BuiltInFile {{ name: {name:?}, text: include_str!({path:?}), outline: {:?}, provisions: &[{provisions}], examples: {examples:?} }},",
            tree.to_string()
        )?;
    }
    code += "];";
    fs::write(Path::new(&env::var("OUT_DIR")?).join("regulations.rs"), code)?;
    Ok(())
}
