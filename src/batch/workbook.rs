//! Packs the encoder's rows into an xlsx file.
//!
//! The archive is made in memory, and written at once when it is whole: the libraries that write
//! one to a file panic, or print, if the disk fills on the way.

use std::io::{self, Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::encode::sheet::{Look, ROW_NUMBER};
use super::write_fault;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::limits;

const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n";
const SCHEMAS: &str = "http://schemas.openxmlformats.org";

/// The sheet that is being written. It numbers the rows that it is given.
pub struct Sheet {
    archive: ZipWriter<Cursor<Vec<u8>>>,
    /// The number of the next row.
    row: usize,
    /// Whether it was given more rows than it holds.
    has_overflowed: bool,
    numbered: Vec<u8>,
}

/// Writes a workbook whose one sheet `fill` writes. Messages call the table by `name`.
pub fn write<T>(
    name: &str,
    out: &mut dyn Write,
    fill: impl FnOnce(&mut Sheet) -> Result<T, Diagnostics>,
) -> Result<T, Diagnostics> {
    let mut sheet = Sheet::begin().map_err(write_fault)?;
    let outcome = fill(&mut sheet);
    if sheet.has_overflowed {
        let message = format!(
            "an xlsx sheet holds at most {} rows below its header, and {name} has more",
            limits::SHEET_ROWS - 1
        );
        return Err(Diagnostic::new(Code::Limit, message).help("write CSV or JSON Lines").into());
    }
    let filled = outcome?;
    sheet.finish().and_then(|bytes| out.write_all(&bytes)).and_then(|()| out.flush()).map_err(write_fault)?;
    Ok(filled)
}

impl Sheet {
    fn begin() -> io::Result<Self> {
        // The quickest level packs such XML nearly as well as the usual one.
        let options = SimpleFileOptions::default().compression_level(Some(2));
        let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
        for (name, xml) in fixed_parts() {
            archive.start_file(name, options)?;
            write!(archive, "{DECLARATION}{xml}")?;
        }
        archive.start_file("xl/worksheets/sheet1.xml", options)?;
        let frozen_header = r#"<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>"#;
        write!(
            archive,
            r#"{DECLARATION}<worksheet xmlns="{SCHEMAS}/spreadsheetml/2006/main">{frozen_header}<sheetData>"#
        )?;
        Ok(Self { archive, row: 1, has_overflowed: false, numbered: Vec::new() })
    }

    fn finish(mut self) -> io::Result<Vec<u8>> {
        self.archive.write_all(b"</sheetData></worksheet>")?;
        Ok(self.archive.finish()?.into_inner())
    }
}

/// Each write must hold whole rows, as those of the batch do.
impl Write for Sheet {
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

/// All the parts of the archive but the sheet, by name.
fn fixed_parts() -> [(&'static str, String); 5] {
    let part_type = |part: &str, kind: &str| {
        format!(
            r#"<Override PartName="/xl/{part}.xml" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.{kind}+xml"/>"#
        )
    };
    let types = [
        format!(r#"<Types xmlns="{SCHEMAS}/package/2006/content-types">"#),
        r#"<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>"#.to_owned(),
        r#"<Default Extension="xml" ContentType="application/xml"/>"#.to_owned(),
        part_type("workbook", "sheet.main"),
        part_type("worksheets/sheet1", "worksheet"),
        part_type("styles", "styles"),
        "</Types>".to_owned(),
    ];
    let workbook = [
        &format!(
            r#"<workbook xmlns="{SCHEMAS}/spreadsheetml/2006/main" xmlns:r="{SCHEMAS}/officeDocument/2006/relationships">"#
        ),
        r#"<bookViews><workbookView/></bookViews>"#,
        r#"<sheets><sheet name="Sheet1" sheetId="1" r:id="rId1"/></sheets></workbook>"#,
    ];
    [
        ("[Content_Types].xml", types.concat()),
        ("_rels/.rels", relationships(&[("officeDocument", "xl/workbook.xml")])),
        ("xl/workbook.xml", workbook.concat()),
        (
            "xl/_rels/workbook.xml.rels",
            relationships(&[("worksheet", "worksheets/sheet1.xml"), ("styles", "styles.xml")]),
        ),
        ("xl/styles.xml", styles()),
    ]
}

/// Each link has a kind and a target.
fn relationships(links: &[(&str, &str)]) -> String {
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
