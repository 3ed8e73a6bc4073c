//! Compiles every YAML file under `regulations/` into the library, so that no Rust lists them.
//!
//! Each goes in as its text, and as its tree in JSON. Reading the YAML would be most of a run's time.

#[path = "src/read/yaml/tree.rs"]
mod tree;

use std::fmt::Write as _;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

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

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=regulations");
    let root = Path::new(&env::var("CARGO_MANIFEST_DIR")?).join("regulations");
    let mut files = Vec::new();
    collect(&root, &mut files)?;
    let mut code = String::from("&[\n");
    for file in files {
        let name = file.strip_prefix(&root)?.to_string_lossy().replace('\\', "/");
        let text = fs::read_to_string(&file)?;
        let (tree, _) =
            tree::read(&text, usize::MAX, text.len()).map_err(|error| format!("{name}: {error}"))?;
        writeln!(code, "({name:?}, include_str!({file:?}), {:?}),", tree.to_string())?;
    }
    code.push(']');
    fs::write(Path::new(&env::var("OUT_DIR")?).join("regulations.rs"), code)?;
    Ok(())
}
