//! Made-up data, the same on every run.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

struct Random(u64);

impl Random {
    fn between(&mut self, low: f64, high: f64) -> f64 {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        low + (high - low) * (self.0 >> 11) as f64 / (1_u64 << 53) as f64
    }
}

/// Cars of all fuels and two versions, in random order. `long` writes 16 digits, as spreadsheets do.
pub fn fleet(path: &Path, rows: usize, long: bool) -> io::Result<()> {
    let (mut out, mut random) = (BufWriter::new(File::create(path)?), Random(93_116));
    let (small, large) = if long { (16, 13) } else { (3, 1) };
    writeln!(out, "date,fuel,hc,co,co2,density")?;
    for _ in 0..rows {
        let (fuel, first_year, density) = match random.between(0.0, 10.0) as u8 {
            0..4 => ("petrol", 1995.0, Some(0.75)),
            4..8 => ("diesel", 1995.0, Some(0.84)),
            8 => ("lpg", 2000.0, None),
            _ => ("ng", 2000.0, None),
        };
        let [year, month, day] = [(first_year, 2004.0), (1.0, 13.0), (1.0, 29.0)]
            .map(|(low, high)| random.between(low, high) as u16);
        let [hc, co, co2] =
            [(0.01, 0.2), (0.05, 2.0), (90.0, 300.0)].map(|(low, high)| random.between(low, high));
        let density = density
            .map(|middle: f64| format!("{:.small$}", middle + random.between(-0.01, 0.01)))
            .unwrap_or_default();
        writeln!(out, "{year}-{month:02}-{day:02},{fuel},{hc:.small$},{co:.small$},{co2:.large$},{density}")?;
    }
    out.flush()
}

/// The new cars of 90 manufacturers, in random order. A few manufacturers have most of them, and one car in ten emits little.
pub fn new_cars(path: &Path, rows: usize) -> io::Result<()> {
    let (mut out, mut random) = (BufWriter::new(File::create(path)?), Random(2_019_631));
    writeln!(out, "maker,mass,co2")?;
    for _ in 0..rows {
        let (maker, mass) =
            (91_f64.powf(random.between(0.0, 1.0)) as u8, random.between(900.0, 2400.0) as u16);
        let (low, high) = if random.between(0.0, 1.0) < 0.1 { (0.0, 50.0) } else { (85.0, 200.0) };
        writeln!(out, "Maker {maker},{mass},{}", random.between(low, high) as u16)?;
    }
    out.flush()
}

/// The readings of each test's two bags.
pub fn bags(path: &Path, rows: usize) -> io::Result<()> {
    let (mut out, mut random) = (BufWriter::new(File::create(path)?), Random(641));
    writeln!(out, "distance,volume,hc_sample,hc_air,co_sample,co_air,co2_sample,co2_air")?;
    let spans = [
        (10.9, 11.1),
        (5e4, 9e4),
        (20.0, 100.0),
        (1.0, 4.0),
        (100.0, 500.0),
        (0.0, 2.0),
        (0.8, 1.8),
        (0.03, 0.05),
    ];
    for _ in 0..rows {
        let [km, litres, hc, hc_air, co, co_air, co2, co2_air] =
            spans.map(|(low, high)| random.between(low, high));
        writeln!(out, "{km:.3},{litres:.0},{hc:.1},{hc_air:.1},{co:.1},{co_air:.1},{co2:.3},{co2_air:.3}")?;
    }
    out.flush()
}

/// Lots of three to twelve vehicles, whose CO2 lies around an approved 180 g/km.
pub fn lots(path: &Path, rows: usize) -> io::Result<()> {
    let (mut out, mut random) = (BufWriter::new(File::create(path)?), Random(92));
    writeln!(out, "lot,measurements")?;
    for lot in 1..=rows {
        let vehicles =
            (0..random.between(3.0, 13.0) as u8).map(|_| format!("{:.1}", random.between(172.0, 186.0)));
        writeln!(out, "{lot},{}", Vec::from_iter(vehicles).join(";"))?;
    }
    out.flush()
}

/// A case of `cycle-validation`, with its table.
pub fn cycle(folder: &Path, rows: usize) -> io::Result<()> {
    let (mut out, mut random) = (BufWriter::new(File::create(folder.join("cycle.csv"))?), Random(2001));
    writeln!(out, "ref_speed [1/min],speed [1/min],ref_torque [Nm],torque [Nm]")?;
    for _ in 0..rows {
        let (speed, torque) = (random.between(600.0, 2200.0), random.between(-200.0, 1500.0));
        writeln!(
            out,
            "{speed:.1},{:.1},{torque:.2},{:.2}",
            speed + random.between(-40.0, 40.0),
            torque + random.between(-30.0, 30.0)
        )?;
    }
    let inputs = "{max_torque: 1500, max_power: 260, cycle: cycle.csv}";
    fs::write(
        folder.join("cycle.yaml"),
        format!("{{procedure: cycle-validation, date: 2003-01-01, fuel: diesel, inputs: {inputs}}}"),
    )?;
    out.flush()
}
