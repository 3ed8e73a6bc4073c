//! Reads one sheet of an xlsx, xls or ods workbook as its user sees it.
//!
//! `calamine` gives the values of xlsx and xls. What it does not tell, such as hidden rows, is read
//! from the file beside it. An ods file is read here alone, since that library fills in every cell
//! between the first and the last.

mod formats;
mod ods;
mod sheet;
mod xls;
mod xlsx;
mod xml;

use std::io::{self, Cursor, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use zip::ZipArchive;

use self::sheet::Sheet;
use super::TableOptions;
use super::chunks::{Chunks, take_rows};
use super::header;
use super::layout::{Layout, Syntax};
use super::wanted::Vocabulary;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::base::units::Units;
use crate::base::words::{folded, quoted, series, suggest};

/// The cells in which the header and the sample are looked for.
const SAMPLE_CELLS: usize = 100_000;

type Archive<'b> = ZipArchive<Cursor<&'b [u8]>>;

/// Why a workbook cannot be read.
#[derive(Debug)]
enum Fault {
    Damaged(String),
    /// What it has too much of.
    TooLarge(String),
}

impl<E: std::error::Error> From<E> for Fault {
    fn from(error: E) -> Self {
        Self::Damaged(error.to_string())
    }
}

impl Fault {
    /// `subject` is the file, or one of its sheets.
    fn of(self, subject: &str) -> Diagnostic {
        match self {
            Self::Damaged(cause) => {
                Diagnostic::new(Code::Syntax, format!("{subject} cannot be read as a workbook: {cause}"))
                    .help("open it in a spreadsheet program, and save it again without a password")
            }
            Self::TooLarge(what) => Diagnostic::new(Code::Limit, format!("{subject} {what}"))
                .help("save the sheet as CSV, which may have any length"),
        }
    }
}

/// A sheet of cells, as the workbook lists it.
#[derive(Clone)]
struct Tab {
    name: String,
    is_hidden: bool,
    /// A chart has a tab too.
    has_cells: bool,
}

trait Book {
    fn format(&self) -> &'static str;

    fn tabs(&self) -> Vec<Tab>;

    /// How many days after the end of 1899 its day numbers begin.
    fn epoch(&self) -> i32;

    fn sheet(&mut self, index: usize, units: &Units) -> Result<Sheet, Fault>;

    /// What its format keeps from this reader.
    fn unseen(&self) -> Option<&'static str> {
        None
    }
}

/// The days from the end of 1899 to the start of 1904.
const EPOCH_1904: i32 = 1462;

pub fn open<'r>(
    name: &str,
    reader: impl Read,
    options: &TableOptions,
    vocabulary: Vocabulary<'_>,
) -> Result<(Layout, Chunks<'r>), Diagnostic> {
    let mut bytes = Vec::new();
    let outcome = reader.take(limits::WORKBOOK_BYTES + 1).read_to_end(&mut bytes);
    outcome.map_err(|error| Diagnostic::io("read", Path::new(name), &error))?;
    // The library can panic on a damaged file.
    let read = catch_unwind(AssertUnwindSafe(|| {
        let mut book = book(&bytes).map_err(|fault| fault.of(name))?;
        let mut remarks = Vec::new();
        let (tab, sheet) = choose(name, &mut *book, options, vocabulary, &mut remarks)?;
        remarks.extend(book.unseen().map(str::to_owned));
        Ok((Syntax::Sheet { format: book.format(), name: tab.name, epoch: book.epoch() }, sheet, remarks))
    }));
    let (syntax, sheet, remarks) =
        read.unwrap_or_else(|_| Err(Fault::Damaged("it is damaged".to_owned()).of(name)))?;
    let mut layout = Layout::new(name, syntax, None);
    layout.remarks = [remarks, sheet.remarks()].concat();
    layout.hidden_columns = sheet.hidden_columns();
    let width = sheet.width();
    let mut rows = sheet.into_rows();
    let mut first = Vec::new();
    // The sample reaches as far below a header that the user names as below one at the top.
    while let Some(row) = options.header_row.and_then(|line| rows.next_if(|row| row.line < line)) {
        first.push(row);
    }
    first.extend(take_rows(&mut rows, SAMPLE_CELLS));
    layout.find_header(first.clone(), width, options.header_row, vocabulary)?;
    Ok((layout, Chunks::Rows(Box::new(first.into_iter().chain(rows)))))
}

fn book(bytes: &[u8]) -> Result<Box<dyn Book + '_>, Fault> {
    let too_large =
        || Fault::TooLarge(format!("is larger than {} MB when unpacked", limits::WORKBOOK_BYTES >> 20));
    if bytes.len() as u64 > limits::WORKBOOK_BYTES {
        return Err(too_large());
    }
    if !bytes.starts_with(b"PK") {
        return Ok(Box::new(xls::Xls::open(bytes)?));
    }
    // The sizes that an archive declares are checked first, and then the sizes that it really has.
    let mut archive = ZipArchive::new(Cursor::new(bytes))?;
    if archive.decompressed_size().is_some_and(|size| size > u128::from(limits::WORKBOOK_BYTES)) {
        return Err(too_large());
    }
    let mut left = limits::WORKBOOK_BYTES;
    for index in 0..archive.len() {
        let size = io::copy(&mut archive.by_index(index)?.take(left + 1), &mut io::sink())?;
        left = left.checked_sub(size).ok_or_else(too_large)?;
    }
    Ok(if archive.index_for_name(ods::CONTENT).is_some() {
        Box::new(ods::Ods::open(archive)?)
    } else if archive.index_for_name("xl/workbook.bin").is_some() {
        Box::new(xls::Xlsb::open(bytes)?)
    } else {
        Box::new(xlsx::Xlsx::open(bytes, archive)?)
    })
}

/// The sheet that is asked for; or the only visible one with content; or the only one with known columns.
fn choose(
    name: &str,
    book: &mut dyn Book,
    options: &TableOptions,
    vocabulary: Vocabulary<'_>,
    remarks: &mut Vec<String>,
) -> Result<(Tab, Sheet), Diagnostic> {
    let tabs = book.tabs();
    let mut read = |index: usize| {
        let sheet = book.sheet(index, vocabulary.units).and_then(Sheet::finished);
        sheet.map_err(|fault| fault.of(&format!("the sheet {} of {name}", quoted(&tabs[index].name))))
    };
    if let Some(wanted) = &options.sheet {
        let index = tab_called(name, &tabs, wanted)?;
        remarks.extend(
            tabs[index].is_hidden.then(|| format!("The sheet {} is hidden.", quoted(&tabs[index].name))),
        );
        return Ok((tabs[index].clone(), read(index)?));
    }
    let (hidden, visible): (Vec<usize>, Vec<usize>) =
        (0..tabs.len()).filter(|index| tabs[*index].has_cells).partition(|index| tabs[*index].is_hidden);
    let names = |indices: &[usize]| series(indices.iter().map(|index| quoted(&tabs[*index].name)), "and");
    let (mut filled, mut with_columns, mut best) = (Vec::new(), Vec::new(), None);
    for index in visible {
        let sheet = read(index)?;
        if sheet.width() == 0 {
            continue;
        }
        // One name will do, where one input is all that there is to name.
        let named = header::main_row(&take_rows(&mut sheet.rows(), SAMPLE_CELLS), vocabulary).1.min(2);
        filled.push(index);
        with_columns.push((index, named));
        if best.as_ref().is_none_or(|(_, most, _)| named > *most) {
            best = Some((index, named, sheet));
        }
    }
    let choose_help = "choose one with `--sheet NAME`";
    let Some((index, most, sheet)) = best else {
        let fault = Diagnostic::new(Code::BadInput, format!("{name} is empty"));
        return Err(if hidden.is_empty() {
            fault.help("it needs a header, and a row for each case")
        } else {
            fault.help(format!("it hides {}: {choose_help}", names(&hidden)))
        });
    };
    if with_columns.iter().filter(|(_, named)| *named == most).count() > 1 {
        return Err(Diagnostic::new(
            Code::Ambiguous,
            format!("{name} has several sheets: {}", names(&filled)),
        )
        .help(choose_help));
    }
    if filled.len() > 1 {
        let chosen = quoted(&tabs[index].name);
        remarks.push(format!(
            "Of the sheets {}, only {chosen} has the columns, and it is the one that is read.",
            names(&filled)
        ));
    }
    if !hidden.is_empty() {
        remarks.push(format!("Not read, as hidden in the workbook: the sheet {}.", names(&hidden)));
    }
    Ok((tabs[index].clone(), sheet))
}

fn tab_called(name: &str, tabs: &[Tab], wanted: &str) -> Result<usize, Diagnostic> {
    let exact = tabs.iter().position(|tab| tab.name == wanted);
    let loose = || tabs.iter().position(|tab| folded(&tab.name) == folded(wanted));
    let by_number =
        || wanted.trim().parse::<usize>().ok()?.checked_sub(1).filter(|index| *index < tabs.len());
    exact.or_else(loose).or_else(by_number).ok_or_else(|| {
        Diagnostic::new(Code::Usage, format!("{name} has no sheet {}", quoted(wanted)))
            .help(suggest(wanted, tabs.iter().map(|tab| &tab.name)))
    })
}
