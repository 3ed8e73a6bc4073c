//! Writes xlsx files.
//!
//! The archive is made in memory, and written at once when it is whole: the libraries that write
//! one to a file panic, or print, if the disk fills on the way.

pub mod cells;

use std::io::{self, Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use self::cells::{CellWriter, Look, ROW_NUMBER};
use crate::base::limits;

const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n";
const SCHEMAS: &str = "http://schemas.openxmlformats.org";

/// A sheet that is small enough to be held as a whole.
pub struct Page {
    pub name: String,
    pub rows: Vec<Vec<Entry>>,
    /// Whether its first row stays in sight.
    pub has_header: bool,
}

pub enum Entry {
    Heading(String),
    Text(String),
    /// Decimal digits. Anything else is written as text.
    Number(String),
    Truth(bool),
}

/// A workbook, one sheet after another. It numbers the rows that it is given.
pub struct Workbook {
    archive: ZipWriter<Cursor<Vec<u8>>>,
    /// Those of the sheets that were begun.
    names: Vec<String>,
    /// The number of the next row.
    row: usize,
    /// Whether a sheet was given more rows than it holds.
    pub has_overflowed: bool,
    numbered: Vec<u8>,
}

/// The quickest level packs such XML nearly as well as the usual one.
fn packing() -> SimpleFileOptions {
    SimpleFileOptions::default().compression_level(Some(2))
}

impl Workbook {
    pub fn new() -> Self {
        let archive = ZipWriter::new(Cursor::new(Vec::new()));
        Self { archive, names: Vec::new(), row: 1, has_overflowed: false, numbered: Vec::new() }
    }

    /// Begins a sheet, whose rows are then written to the workbook. Widths are in characters.
    pub fn begin_sheet(&mut self, name: &str, has_header: bool, widths: &[usize]) -> io::Result<()> {
        self.end_sheet()?;
        self.names.push(self.sheet_name(name));
        self.row = 1;
        self.archive.start_file(format!("xl/worksheets/sheet{}.xml", self.names.len()), packing())?;
        write!(self.archive, r#"{DECLARATION}<worksheet xmlns="{SCHEMAS}/spreadsheetml/2006/main">"#)?;
        if has_header {
            let frozen = r#"<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>"#;
            self.archive.write_all(frozen.as_bytes())?;
        }
        if !widths.is_empty() {
            let column = |(at, width): (usize, &usize)| {
                format!(r#"<col min="{at}" max="{at}" width="{width}" customWidth="1"/>"#)
            };
            write!(self.archive, "<cols>{}</cols>", String::from_iter((1..).zip(widths).map(column)))?;
        }
        self.archive.write_all(b"<sheetData>")
    }

    /// A name that spreadsheets take: short, with no signs, and unlike the others.
    fn sheet_name(&self, wanted: &str) -> String {
        const LONGEST: usize = 27;
        let stem: String =
            wanted.chars().take(LONGEST).map(|c| if c.is_alphanumeric() { c } else { '_' }).collect();
        let is_free =
            |name: &String| self.names.iter().all(|taken| taken.to_lowercase() != name.to_lowercase());
        let mut names = [stem.clone()].into_iter().chain((2..).map(|number| format!("{stem} {number}")));
        names.find(is_free).expect("numbers do not run out")
    }

    fn end_sheet(&mut self) -> io::Result<()> {
        if self.names.is_empty() { Ok(()) } else { self.archive.write_all(b"</sheetData></worksheet>") }
    }

    pub fn add(&mut self, page: &Page) -> io::Result<()> {
        self.begin_sheet(&page.name, page.has_header, &page.widths())?;
        let (mut cells, mut xml) = (CellWriter::default(), String::new());
        for row in &page.rows {
            xml.clear();
            cells.begin_row(&mut xml);
            for entry in row {
                match entry {
                    Entry::Heading(text) => cells.string(text, Look::Heading, &mut xml),
                    Entry::Text(text) => cells.string(text, Look::Plain, &mut xml),
                    Entry::Number(digits) => cells.number(digits, &mut xml),
                    Entry::Truth(truth) => cells.truth(*truth, &mut xml),
                }
            }
            cells.end_row(&mut xml);
            self.write_all(xml.as_bytes())?;
        }
        Ok(())
    }

    pub fn finish(mut self) -> io::Result<Vec<u8>> {
        self.end_sheet()?;
        for (name, xml) in fixed_parts(&self.names) {
            self.archive.start_file(name, packing())?;
            write!(self.archive, "{DECLARATION}{xml}")?;
        }
        Ok(self.archive.finish()?.into_inner())
    }
}

impl Page {
    /// The last cell of a row can run on, and so does not count.
    fn widths(&self) -> Vec<usize> {
        let (narrowest, widest) = (12, 45);
        let mut widths = Vec::new();
        for row in &self.rows {
            widths.resize(widths.len().max(row.len()), narrowest);
            let counted = if self.has_header { row.len() } else { row.len().saturating_sub(1) };
            for (width, entry) in widths.iter_mut().zip(&row[..counted]) {
                if let Entry::Heading(text) | Entry::Text(text) = entry {
                    *width = (text.chars().count() + 2).clamp(*width, widest);
                }
            }
        }
        widths
    }
}

/// Each write must hold whole rows, as those of the batch do.
impl Write for Workbook {
    fn write(&mut self, rows: &[u8]) -> io::Result<usize> {
        self.numbered.clear();
        for row in rows.split_inclusive(|byte| *byte == b'\n') {
            if self.row > limits::SHEET_ROWS {
                self.has_overflowed = true;
                return Err(io::Error::other("the sheet is full"));
            }
            let number = self.row.to_string();
            let mut start = 0;
            for gap in memchr::memchr_iter(ROW_NUMBER as u8, row) {
                self.numbered.extend_from_slice(&row[start..gap]);
                self.numbered.extend_from_slice(number.as_bytes());
                start = gap + 1;
            }
            self.numbered.extend_from_slice(&row[start..]);
            self.row += 1;
        }
        self.archive.write_all(&self.numbered)?;
        Ok(rows.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// All the parts of the archive but the sheets, by name.
fn fixed_parts(names: &[String]) -> [(&'static str, String); 5] {
    let part_type = |part: &str, kind: &str| {
        format!(
            r#"<Override PartName="/xl/{part}.xml" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.{kind}+xml"/>"#
        )
    };
    let parts: Vec<String> = (1..=names.len()).map(|number| format!("worksheets/sheet{number}")).collect();
    let sheet =
        |(id, name): (usize, &String)| format!(r#"<sheet name="{name}" sheetId="{id}" r:id="rId{id}"/>"#);
    let mut links: Vec<(&str, String)> =
        parts.iter().map(|part| ("worksheet", format!("{part}.xml"))).collect();
    links.push(("styles", "styles.xml".to_owned()));
    let types = [
        format!(r#"<Types xmlns="{SCHEMAS}/package/2006/content-types">"#),
        r#"<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>"#.to_owned(),
        r#"<Default Extension="xml" ContentType="application/xml"/>"#.to_owned(),
        part_type("workbook", "sheet.main"),
        parts.iter().map(|part| part_type(part, "worksheet")).collect(),
        part_type("styles", "styles"),
        "</Types>".to_owned(),
    ];
    let workbook = [
        &format!(
            r#"<workbook xmlns="{SCHEMAS}/spreadsheetml/2006/main" xmlns:r="{SCHEMAS}/officeDocument/2006/relationships">"#
        ),
        r#"<bookViews><workbookView/></bookViews>"#,
        &format!("<sheets>{}</sheets></workbook>", String::from_iter((1..).zip(names).map(sheet))),
    ];
    [
        ("[Content_Types].xml", types.concat()),
        ("_rels/.rels", relationships(&[("officeDocument", "xl/workbook.xml".to_owned())])),
        ("xl/workbook.xml", workbook.concat()),
        ("xl/_rels/workbook.xml.rels", relationships(&links)),
        ("xl/styles.xml", styles()),
    ]
}

/// Each link has a kind and a target.
fn relationships(links: &[(&str, String)]) -> String {
    let mut xml = format!(r#"<Relationships xmlns="{SCHEMAS}/package/2006/relationships">"#);
    for (id, (kind, target)) in (1..).zip(links) {
        xml += &format!(
            r#"<Relationship Id="rId{id}" Type="{SCHEMAS}/officeDocument/2006/relationships/{kind}" Target="{target}"/>"#
        );
    }
    xml + "</Relationships>"
}

fn styles() -> String {
    /// Number formats below this are the spreadsheet's own.
    const FIRST_FORMAT: usize = 164;
    let (mut formats, mut looks) = (Vec::new(), Vec::new());
    for look in Look::all() {
        let mut id = 0;
        if let Some(code) = look.number_format() {
            id = FIRST_FORMAT + formats.len();
            formats.push(format!(r#"<numFmt numFmtId="{id}" formatCode="{code}"/>"#));
        }
        let font = usize::from(look == Look::Heading);
        looks.push(format!(r#"<xf numFmtId="{id}" fontId="{font}" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"/>"#));
    }
    let font = r#"<sz val="11"/><name val="Calibri"/>"#;
    [
        &format!(r#"<styleSheet xmlns="{SCHEMAS}/spreadsheetml/2006/main">"#),
        &format!(r#"<numFmts count="{}">{}</numFmts>"#, formats.len(), formats.concat()),
        &format!(r#"<fonts count="2"><font>{font}</font><font><b/>{font}</font></fonts>"#),
        r#"<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>"#,
        r#"<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>"#,
        r#"<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>"#,
        &format!(r#"<cellXfs count="{}">{}</cellXfs>"#, looks.len(), looks.concat()),
        r#"<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>"#,
    ]
    .concat()
}
