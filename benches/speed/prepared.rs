//! The cost of one call of a prepared procedure, through the library.

use std::hint::black_box;
use std::path::Path;

use acquis::{Case, Date, Number, Rules};

use super::{MILLION, Outcome, medians};

/// The same mix of fuels and versions as the batch has.
pub fn run(_: &Path) -> Outcome {
    let rules = Rules::built_in()?;
    let prepared = rules.prepare(&Case::new().procedure("fuel-consumption"))?;
    let calls = || -> Outcome {
        let mut calculator = prepared.calculator();
        for index in 0..MILLION as i64 {
            let (fuel, year, density) = [
                ("petrol", 1997, Some(Number::decimal(755, 3))),
                ("diesel", 2002, Some(Number::decimal(835, 3))),
                ("lpg", 2002, None),
                ("ng", 2002, None),
            ][index as usize % 4]
                .clone();
            calculator.date(Date::constant(year, 6, 1)).fuel(fuel)?;
            calculator.set("hc", Number::decimal(20 + index % 97, 3))?;
            calculator.set("co", Number::decimal(20 + index % 89, 2))?;
            calculator.set("co2", Number::decimal(1100 + index % 1499, 1))?;
            match density {
                Some(density) => calculator.set("density", density)?,
                None => calculator.unset("density")?,
            };
            black_box(calculator.evaluate()?.number("fc").ok_or("no result")?);
        }
        Ok(())
    };
    let case = Case::from_file(Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/lpg-car.yaml"))?;
    let traces = || {
        (0..1000).try_for_each(|_| rules.run(&case).map(|trace| drop(black_box(trace)))).map_err(Into::into)
    };
    let [call, trace] = medians(9, [&calls, &traces])?;
    println!("a prepared call: {:.2} µs; `Rules::run`, with its trace: {:.0} µs", call, trace * 1e3);
    Ok(())
}
