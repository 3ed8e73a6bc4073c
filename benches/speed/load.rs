//! A bounded load on the workbench's API, on loopback. Every answer is checked.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::Stdio;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::{Outcome, acquis};

const CLIENTS: u64 = 32;
const EACH: u64 = 625;

/// The right answers that one client gets. Each request is another case, worked out here in whole numbers.
fn client(url: &str, number: u64) -> Outcome<u64> {
    let agent: ureq::Agent = ureq::Agent::config_builder()
        .proxy(None)
        .timeout_global(Some(Duration::from_secs(20)))
        .build()
        .into();
    let mut right = 0;
    for hundredths in (0..EACH).map(|index| 10_000 + number * EACH + index) {
        let inputs =
            json!({"hc": 0, "co": 0, "co2": format!("{}.{:02}", hundredths / 100, hundredths % 100)});
        let case =
            json!({"procedure": "fuel-consumption", "date": "2000-06-01", "fuel": "lpg", "inputs": inputs});
        let trace: Value = agent.post(format!("{url}api/run")).send_json(case)?.body_mut().read_json()?;
        let (numerator, denominator) = (1212 * 273 * hundredths, 538 * 100_000);
        let tenths = (2 * numerator + denominator) / (2 * denominator);
        right += u64::from(trace["results"]["fc"]["value"] == format!("{}.{}", tenths / 10, tenths % 10));
    }
    Ok(right)
}

pub fn run(folder: &Path) -> Outcome {
    let mut server = acquis(folder, "serve --port 0").stdout(Stdio::piped()).spawn()?;
    let url = server
        .stdout
        .take()
        .and_then(|out| BufReader::new(out).lines().next())
        .ok_or("the server did not start")??;
    let (url, start) = (url.as_str(), Instant::now());
    let right: Outcome<u64> = std::thread::scope(|scope| {
        let clients: Vec<_> = (0..CLIENTS).map(|number| scope.spawn(move || client(url, number))).collect();
        clients.into_iter().map(|client| client.join().map_err(|_| "a client failed")?).sum()
    });
    let (all, time) = (CLIENTS * EACH, start.elapsed().as_secs_f64());
    server.kill()?;
    server.wait()?;
    println!(
        "{CLIENTS} clients: {} of {all} answers right, {:.0} requests a second",
        right?,
        all as f64 / time
    );
    Ok(())
}
