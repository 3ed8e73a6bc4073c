//! A random table gives the same in each ordinary form, and damage to one row spoils no other.

use acquis::Case;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::sheets::{add_sheet, batch, ods, ods_row};
use crate::support::{seeded, utf16, windows_1252};

#[derive(Clone, Debug)]
struct Car {
    name: &'static str,
    /// Year, month and day.
    date: (u32, u32, u32),
    fuel: &'static str,
    /// In mg/km.
    hc: u32,
    co: u32,
    /// In tenths of g/km.
    co2: u32,
    power: u32,
    note: &'static str,
}

fn cars() -> impl Strategy<Value = Vec<Car>> {
    let names = select(&["Alpha", "Citroën 2", "Model 3, long", "19\" wheels", "Totaliser", "B; C", "7"][..]);
    let notes = select(&["", "", "", "retest", "cold;\nthen warm", "see 4, 5"][..]);
    let date = (2000..2005_u32, 1..=12_u32, 1..=28_u32);
    let car = (
        names,
        date,
        select(&["petrol", "diesel"][..]),
        10..200_u32,
        100..2500_u32,
        900..3500_u32,
        40..200_u32,
        notes,
    );
    let car = car.prop_map(|(name, date, fuel, hc, co, co2, power, note)| Car {
        name,
        date,
        fuel,
        hc,
        co,
        co2,
        power,
        note,
    });
    // The first car shows the order of dates, as some row of a real table does.
    prop::collection::vec(car, 3..12).prop_map(|mut cars| {
        cars[0].date.2 = 27;
        cars
    })
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum File {
    Text { separator: char, decimal_comma: bool },
    Xlsx,
    Ods,
}

#[derive(Clone, Copy, Debug)]
enum Units {
    InNames,
    Below,
    Above,
}

#[derive(Clone, Debug)]
struct Form {
    file: File,
    units: Units,
    in_milligrams: bool,
    date: &'static str,
    preamble: usize,
    line_end: &'static str,
    encoding: &'static str,
    quotes_all: bool,
    drops_empty_cells: bool,
    /// The order of the columns but the note, which is the last.
    order: Vec<usize>,
}

const CLEAN: File = File::Text { separator: ',', decimal_comma: false };

fn text_files() -> impl Strategy<Value = File> {
    (select(&[',', ';', '\t', '|'][..]), any::<bool>())
        .prop_map(|(separator, decimal_comma)| File::Text { separator, decimal_comma })
}

fn forms(files: impl Strategy<Value = File>) -> impl Strategy<Value = Form> {
    let parts = (
        files,
        select(&[Units::InNames, Units::Below, Units::Above][..]),
        any::<[bool; 3]>(),
        select(&["Y-M-D", "D/M/Y", "M/D/Y", "D.M.Y"][..]),
        select(&[0, 0, 1, 3, 40][..]),
        select(&["\n", "\r\n", "\r"][..]),
        select(&["utf-8", "utf-8 with a mark", "utf-16", "windows-1252"][..]),
        Just((0..7).collect::<Vec<usize>>()).prop_shuffle(),
    );
    parts.prop_map(
        |(
            file,
            units,
            [in_milligrams, quotes_all, drops_empty_cells],
            date,
            preamble,
            line_end,
            encoding,
            order,
        )| Form {
            file,
            units,
            in_milligrams,
            date,
            preamble,
            line_end,
            encoding,
            quotes_all,
            drops_empty_cells,
            order,
        },
    )
}

impl Form {
    fn clean() -> Self {
        Self {
            file: CLEAN,
            units: Units::InNames,
            in_milligrams: false,
            date: "Y-M-D",
            preamble: 0,
            line_end: "\n",
            encoding: "utf-8",
            quotes_all: false,
            drops_empty_cells: false,
            order: (0..7).collect(),
        }
    }

    fn arranged(&self, cells: [String; 8]) -> Vec<String> {
        self.order.iter().chain([&7]).map(|column| cells[*column].clone()).collect()
    }

    /// The rows above the first car.
    fn top(&self) -> Vec<Vec<String>> {
        let small = if self.in_milligrams { "mg/km" } else { "g/km" };
        let names = ["Car", "Date", "Fuel", "HC", "CO", "CO2", "Power", "Note"].map(str::to_owned);
        let units = ["", "", "", small, small, "g/km", "kW", ""].map(str::to_owned);
        let joined = std::array::from_fn(|at| {
            if units[at].is_empty() { names[at].clone() } else { format!("{} [{}]", names[at], units[at]) }
        });
        let header = match self.units {
            Units::InNames => vec![joined],
            Units::Below => vec![names, units],
            Units::Above => vec![units, names],
        };
        let preamble = (0..self.preamble).map(|line| vec![format!("Bench setting {line}"), "on".to_owned()]);
        preamble.chain(header.into_iter().map(|cells| self.arranged(cells))).collect()
    }

    fn cells(&self, car: &Car) -> Vec<String> {
        let mark = if matches!(self.file, File::Text { decimal_comma: true, .. }) { ',' } else { '.' };
        let small = |mg: u32| {
            if self.in_milligrams { mg.to_string() } else { format!("{}{mark}{:03}", mg / 1000, mg % 1000) }
        };
        let (year, month, day) = car.date;
        let date = self
            .date
            .replace('Y', &year.to_string())
            .replace('M', &format!("{month:02}"))
            .replace('D', &format!("{day:02}"));
        let co2 = format!("{}{mark}{}", car.co2 / 10, car.co2 % 10);
        self.arranged([
            car.name.into(),
            date,
            car.fuel.into(),
            small(car.hc),
            small(car.co),
            co2,
            car.power.to_string(),
            car.note.into(),
        ])
    }

    fn quoted(&self, cells: Vec<String>, separator: char) -> Vec<String> {
        let quote = |text: String| {
            if self.quotes_all || text.contains([separator, '"', '\n']) {
                format!("\"{}\"", text.replace('"', "\"\""))
            } else {
                text
            }
        };
        cells.into_iter().map(quote).collect()
    }

    fn encoded(&self, rows: &[Vec<String>], separator: char) -> Vec<u8> {
        let text: String =
            rows.iter().map(|cells| cells.join(&separator.to_string()) + self.line_end).collect();
        match self.encoding {
            "utf-8 with a mark" => format!("\u{feff}{text}").into(),
            "utf-16" => utf16(&text),
            "windows-1252" => windows_1252(&text),
            _ => text.into(),
        }
    }

    fn write(&self, cars: &[Car]) -> Vec<u8> {
        let mut rows: Vec<Vec<String>> =
            self.top().into_iter().chain(cars.iter().map(|car| self.cells(car))).collect();
        match self.file {
            File::Ods => ods(&rows.iter().map(|cells| ods_row(cells)).collect::<String>()),
            File::Xlsx => {
                let mut workbook = rust_xlsxwriter::Workbook::new();
                add_sheet(&mut workbook, &rows);
                workbook.save_to_buffer().unwrap()
            }
            File::Text { separator, .. } => {
                for cells in &mut rows {
                    while self.drops_empty_cells && cells.last().is_some_and(String::is_empty) {
                        cells.pop();
                    }
                    *cells = self.quoted(std::mem::take(cells), separator);
                }
                self.encoded(&rows, separator)
            }
        }
    }
}

#[derive(Clone, Copy, Debug)]
enum Damage {
    CellLost,
    CellAdded,
    CellSplit,
    StrayQuote,
    Ditto,
    CutShort,
}

impl Damage {
    fn apply(self, cells: &mut Vec<String>, at: usize, separator: char) {
        match self {
            Self::CellLost => _ = cells.remove(at),
            Self::CellAdded => cells.insert(at, "12".to_owned()),
            Self::CellSplit => {
                cells[at] = cells[at].replace('"', "").replacen(['.', ',', ' '], &separator.to_string(), 1)
            }
            Self::StrayQuote => cells[at].insert(0, '"'),
            Self::Ditto => cells[at] = "\"".to_owned(),
            Self::CutShort => cells.truncate(at + 1),
        }
    }
}

/// Each row's version and exact result, or none if it is refused.
fn results(file: &[u8]) -> Vec<Option<(String, String)>> {
    let done = batch(&Case::new().procedure("fuel-consumption").input("density", "0.8"), file).unwrap();
    let pairs = done.column("version").into_iter().zip(done.column("fc_unrounded"));
    pairs.map(|(version, fc)| (!fc.is_empty()).then(|| (version.to_owned(), fc.to_owned()))).collect()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_table_in_any_ordinary_form_gives_the_results_of_the_clean_one(
        cars in cars(),
        form in forms(prop_oneof![6 => text_files(), 1 => Just(File::Xlsx), 1 => Just(File::Ods)]),
    ) {
        let (expected, file) = (results(&Form::clean().write(&cars)), form.write(&cars));
        prop_assert!(expected.len() == cars.len() && expected.iter().all(Option::is_some));
        prop_assert_eq!(results(&file), expected, "{}", String::from_utf8_lossy(&file));
    }

    #[test]
    fn with_one_row_damaged_each_is_right_or_refused_and_none_is_lost(
        mut cars in cars(),
        form in forms(text_files()),
        damage in select(&[Damage::CellLost, Damage::CellAdded, Damage::CellSplit, Damage::StrayQuote, Damage::Ditto, Damage::CutShort][..]),
        (row, column) in any::<(Index, Index)>(),
    ) {
        let File::Text { separator, .. } = form.file else { unreachable!() };
        // A note of two lines whose own quotes are damaged is two rows to anyone.
        let row = row.index(cars.len());
        cars[row].note = if cars[row].note.contains('\n') { "" } else { cars[row].note };
        let mut rows: Vec<_> = cars.iter().map(|car| form.quoted(form.cells(car), separator)).collect();
        damage.apply(&mut rows[row], column.index(8), separator);
        let top = form.top().into_iter().map(|cells| form.quoted(cells, separator));
        let file = form.encoded(&top.chain(rows).collect::<Vec<_>>(), separator);
        let (found, expected) = (results(&file), results(&Form::clean().write(&cars)));
        let is_right_or_refused = found.iter().zip(&expected).all(|(found, expected)| found.is_none() || found == expected);
        prop_assert!(found.len() == expected.len() && is_right_or_refused, "{found:?}\n{}", String::from_utf8_lossy(&file));
    }
}
