//! Three batches on two threads, beside the jobs of `peers.py` where its libraries are installed.

use std::io::ErrorKind;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use super::{MILLION, Outcome, data, median};

const ROUNDS: usize = 7;

/// The seconds that the peer takes. None if Python or the peer's library is not installed.
fn peer(folder: &Path, procedure: &str) -> Outcome<Option<f64>> {
    const NOT_INSTALLED: i32 = 3;
    let mut python = Command::new("python3");
    python.arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/speed/peers.py"));
    match python
        .args([procedure, "rows.csv", "theirs.csv"])
        .env("POLARS_MAX_THREADS", "2")
        .current_dir(folder)
        .output()
    {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        Err(error) => Err(error.into()),
        Ok(done) if done.status.code() == Some(NOT_INSTALLED) => Ok(None),
        Ok(done) if done.status.success() => Ok(Some(String::from_utf8(done.stdout)?.trim().parse()?)),
        Ok(done) => Err(String::from_utf8_lossy(&done.stderr).into()),
    }
}

fn race(folder: &Path, (procedure, flags): (&str, &str), rows: usize, library: &str) -> Outcome {
    let (mut ours, mut theirs) = (Vec::new(), Vec::new());
    for _ in 0..ROUNDS {
        theirs.extend(peer(folder, procedure)?);
        let start = Instant::now();
        super::run(
            folder,
            &format!("batch rows.csv --procedure {procedure} {flags} --threads 2 -o out.csv"),
        )?;
        ours.push(start.elapsed().as_secs_f64());
    }
    let ours = median(&mut ours);
    let beside = if theirs.is_empty() {
        format!("{library} is not installed")
    } else {
        let theirs = median(&mut theirs);
        format!("{library} {theirs:.2} s, so {:.2} of its speed", theirs / ours)
    };
    println!("{procedure} on {rows} rows: {ours:.2} s; {beside}");
    Ok(())
}

pub fn run(folder: &Path) -> Outcome {
    const LOTS: usize = 10_000;
    let (rows, petrol) = (folder.join("rows.csv"), "--date 2001-06-01 --fuel petrol");
    data::fleet(&rows, 2 * MILLION, false)?;
    race(folder, ("fuel-consumption", "--results fc"), 2 * MILLION, "Polars")?;
    data::bags(&rows, MILLION)?;
    race(folder, ("mass-emissions", petrol), MILLION, "Polars")?;
    data::lots(&rows, LOTS)?;
    race(
        folder,
        ("conformity", &format!("{petrol} --set approved_co2=180 --set std_dev=0.02")),
        LOTS,
        "NumPy",
    )
}
