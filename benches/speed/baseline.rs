//! The same job by hand: the fuel formula in floats, with no quoting, units or checks.

use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Write};

/// A line's version, and its consumption in tenths.
fn consumption(line: &str) -> Option<(&'static str, u32)> {
    let mut cells = line.split(',');
    let (date, fuel) = (cells.next()?, cells.next()?);
    let mut number = || cells.next()?.parse::<f64>().ok();
    let (hc, co, co2) = (number()?, number()?, number()?);
    let (scale, hc_share) = match fuel {
        "petrol" => (0.1154 / number()?, 0.866),
        "diesel" => (0.1155 / number()?, 0.866),
        "lpg" => (0.1212 / 0.538, 0.825),
        _ => (0.1336 / 0.654, 0.749),
    };
    let exact = scale * (hc_share * hc + 0.429 * co + 0.273 * co2);
    Some((if date.starts_with('1') { "93/116" } else { "1999/100" }, (exact * 10.0 + 0.5) as u32))
}

pub fn run(input: File, output: File) -> io::Result<()> {
    const BUFFER: usize = 64 << 10;
    let (mut input, mut output) =
        (BufReader::with_capacity(BUFFER, input), BufWriter::with_capacity(BUFFER, output));
    let mut buffer = String::new();
    while input.read_line(&mut buffer)? > 0 {
        let line = buffer.trim_end();
        match consumption(line) {
            Some((version, tenths)) => writeln!(output, "{line},{version},{}.{}", tenths / 10, tenths % 10)?,
            None => writeln!(output, "{line},version,fc")?,
        }
        buffer.clear();
    }
    output.flush()
}
