//! Decodes files as editors and spreadsheets save them. Every reader of user files comes here.

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::base::diagnostic::{Code, Diagnostic, Source};

/// The encoding of a file that begins with these bytes.
pub fn detect(name: &str, start: &[u8]) -> Result<&'static Encoding, Diagnostic> {
    let refuse = |what: &str| {
        Diagnostic::new(Code::Encoding, format!("{name} is {what}")).help("save it as plain text, in UTF-8")
    };
    if start.starts_with(&[0xff, 0xfe, 0, 0]) || start.starts_with(&[0, 0, 0xfe, 0xff]) {
        return Err(refuse("in UTF-32, which is not read"));
    }
    if let Some((encoding, _)) = Encoding::for_bom(start) {
        return Ok(encoding);
    }
    let head = &start[..start.len().min(4096)];
    let zeros = |parity: usize| head.iter().skip(parity).step_by(2).filter(|byte| **byte == 0).count();
    match (zeros(0), zeros(1)) {
        (0, 0) => {}
        (even, odd) if odd > head.len() / 4 && even < odd / 8 + 1 => return Ok(UTF_16LE),
        (even, odd) if even > head.len() / 4 && odd < even / 8 + 1 => return Ok(UTF_16BE),
        _ => return Err(refuse("not a text file")),
    }
    if std::str::from_utf8(start).is_ok() {
        return Ok(UTF_8);
    }
    // UTF-8 that is damaged here and there is still UTF-8. The sample may also end inside a character.
    let (mut sound, mut damaged) = (0, 0);
    for chunk in start.utf8_chunks() {
        sound += chunk.valid().bytes().filter(|byte| *byte >= 0xc0).count();
        damaged += usize::from(!chunk.invalid().is_empty());
    }
    Ok(if damaged > sound { code_page(start) } else { UTF_8 })
}

/// The code page of text that is not UTF-8. A stray `£`, `°` or `é` is too little to guess from,
/// and the detector then names look-alikes; so only runs of letters can speak against Windows-1252.
fn code_page(bytes: &[u8]) -> &'static Encoding {
    const ENOUGH_LETTERS: usize = 24;
    let has_word = bytes.windows(3).any(|run| run.iter().all(|byte| *byte >= 0x80));
    if !has_word && bytes.iter().filter(|byte| **byte >= 0xc0).count() < ENOUGH_LETTERS {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, false);
    detector.guess(None, Utf8Detection::Deny)
}

/// Decodes a whole file. Every line then ends in a line feed.
pub fn decode(name: &str, bytes: &[u8], limit: usize) -> Result<Arc<Source>, Diagnostic> {
    check_size(name, bytes, limit)?;
    let (text, encoding, damaged) = detect(name, bytes)?.decode(bytes);
    if damaged {
        let line = text.split('\u{fffd}').next().unwrap_or_default().matches('\n').count() + 1;
        let message = format!("{name}, line {line}, has bytes that are not {}", encoding.name());
        return Err(Diagnostic::new(Code::Encoding, message).help("save it again, in UTF-8"));
    }
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    let text = if text.contains('\r') {
        text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.to_owned()
    };
    Ok(Source::new(name, text))
}

fn check_size(name: &str, bytes: &[u8], limit: usize) -> Result<(), Diagnostic> {
    if bytes.len() <= limit {
        return Ok(());
    }
    let message = format!("{name} is larger than {} MB, the limit for this kind of file", limit >> 20);
    Err(Diagnostic::new(Code::Limit, message).help("split it, or check that it is the right file"))
}

/// Reads a stream, taking no more of it than shows that it is past the limit.
pub fn read_bytes(name: &str, stream: impl Read, limit: usize) -> Result<Vec<u8>, Diagnostic> {
    let mut bytes = Vec::new();
    let outcome = stream.take(limit as u64 + 1).read_to_end(&mut bytes);
    outcome.map_err(|error| Diagnostic::io("read", Path::new(name), &error))?;
    check_size(name, &bytes, limit).map(|()| bytes)
}

pub fn read(name: &str, stream: impl Read, limit: usize) -> Result<Arc<Source>, Diagnostic> {
    decode(name, &read_bytes(name, stream, limit)?, limit)
}

pub fn read_file(path: &Path, name: &str, limit: usize) -> Result<Arc<Source>, Diagnostic> {
    read(name, File::open(path).map_err(|error| Diagnostic::io("read", path, &error))?, limit)
}
