//! Measures the release binary as its users run it. `docs/measurements.md` has the figures.
//!
//! `cargo bench` runs every part, and `cargo bench -- batch` only the one named.

mod baseline;
mod data;
mod history;
mod load;
mod peers;
mod prepared;

use std::error::Error;
use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

type Outcome<T = ()> = Result<T, Box<dyn Error + Send + Sync>>;
type Job<'a> = &'a dyn Fn() -> Outcome;

const MILLION: usize = 1_000_000;
const BATCH: &str = "batch rows.csv --procedure fuel-consumption --results fc -o out.csv";

fn acquis(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_acquis"));
    command.args(arguments.split(' ')).current_dir(folder).env_remove("ACQUIS_RULES");
    command.stdout(Stdio::null()).stderr(Stdio::null());
    command
}

fn run(folder: &Path, arguments: &str) -> Outcome {
    if acquis(folder, arguments).status()?.success() {
        Ok(())
    } else {
        Err(format!("`{arguments}` failed").into())
    }
}

fn median(times: &mut [f64]) -> f64 {
    *times.select_nth_unstable_by(times.len() / 2, f64::total_cmp).1
}

/// Each job's median time in seconds. The jobs take turns, so that a busy moment hits them all alike.
fn medians<const N: usize>(rounds: usize, jobs: [Job<'_>; N]) -> Outcome<[f64; N]> {
    let mut times = [(); N].map(|()| Vec::new());
    for _ in 0..rounds {
        for (job, times) in jobs.iter().zip(&mut times) {
            let start = Instant::now();
            job()?;
            times.push(start.elapsed().as_secs_f64());
        }
    }
    Ok(times.map(|mut times| median(&mut times)))
}

fn single(folder: &Path) -> Outcome {
    let examples = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples");
    let case = |name: &str| run(&examples, &format!("run {name}.yaml"));
    let [version, small, large] =
        medians(201, [&|| run(&examples, "--version"), &|| case("lpg-car"), &|| case("vehicle-limits")])?;
    println!("--version: {:.1} ms", version * 1e3);
    for (procedure, time) in [("fuel-consumption", small), ("vehicle-limits", large)] {
        println!("one whole run of {procedure}: {:.1} ms, {:.1} times as long", time * 1e3, time / version);
    }
    for rows in [18_000, 180_000] {
        data::cycle(folder, rows)?;
        let [time] = medians(5, [&|| run(folder, "run cycle.yaml")])?;
        println!("cycle-validation on {rows} rows: {time:.2} s");
    }
    Ok(())
}

fn batch(folder: &Path) -> Outcome {
    let threads = |count: usize| run(folder, &format!("{BATCH} --threads {count}"));
    data::fleet(&folder.join("rows.csv"), MILLION, false)?;
    let floats =
        || Ok(baseline::run(File::open(folder.join("rows.csv"))?, File::create(folder.join("floats.csv"))?)?);
    let [floats, one, two] = medians(9, [&floats, &|| threads(1), &|| threads(2)])?;
    for (name, time) in [("float baseline", floats), ("one thread", one), ("two threads", two)] {
        println!(
            "{name}: {:.2} million rows a second, {:.2} of the baseline's speed",
            1.0 / time,
            floats / time
        );
    }
    let (theirs, ours) =
        (fs::read_to_string(folder.join("floats.csv"))?, fs::read_to_string(folder.join("out.csv"))?);
    let differing =
        theirs.lines().zip(ours.lines()).filter(|(theirs, ours)| !ours.starts_with(theirs)).count();
    println!("rows in which floats give another result: {differing}");
    data::fleet(&folder.join("rows.csv"), MILLION / 4, true)?;
    let [time] = medians(3, [&|| threads(1)])?;
    println!("16-digit values, one thread: {:.0} rows a second", (MILLION / 4) as f64 / time);
    Ok(())
}

/// The peak of resident memory, as Linux reports it for a process that is still running.
fn peak(folder: &Path, arguments: &str) -> Outcome<String> {
    let (mut child, mut peak) = (acquis(folder, arguments).spawn()?, None);
    while child.try_wait()?.is_none() {
        let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        let kilobytes =
            |line: &str| line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse::<f64>().ok();
        peak = status.lines().find_map(kilobytes).or(peak);
        std::thread::sleep(Duration::from_millis(5));
    }
    Ok(peak.map_or_else(|| "not known on this system".to_owned(), |peak| format!("{:.1} MB", peak / 1024.0)))
}

fn memory(folder: &Path) -> Outcome {
    for rows in [MILLION, 10 * MILLION] {
        data::fleet(&folder.join("rows.csv"), rows, false)?;
        println!("memory at {rows} rows: {}", peak(folder, &format!("{BATCH} --threads 2"))?);
    }
    Ok(())
}

fn fleet(folder: &Path) -> Outcome {
    const JOB: &str = "batch cars.csv --procedure fleet-co2 --by maker --date 2020 --threads 2 -o out.csv";
    for rows in [MILLION, 10 * MILLION] {
        data::new_cars(&folder.join("cars.csv"), rows)?;
        let [time] = medians(5, [&|| run(folder, JOB)])?;
        println!("fleet-co2 on {rows} cars, two threads: {time:.2} s, {}", peak(folder, JOB)?);
    }
    Ok(())
}

fn main() -> Outcome {
    let wanted: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let folder = tempfile::tempdir()?;
    let parts = [
        ("single", single as fn(&Path) -> Outcome),
        ("batch", batch),
        ("peers", peers::run),
        ("prepared", prepared::run),
        ("history", history::run),
        ("memory", memory),
        ("fleet", fleet),
        ("load", load::run),
    ];
    let mut chosen =
        parts.into_iter().filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|wanted| wanted == name));
    chosen.try_for_each(|(_, part)| part(folder.path()))
}
