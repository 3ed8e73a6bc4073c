//! Keeps the escape codes in users' cells from a terminal, which would obey them.

use std::borrow::Cow;
use std::io::{self, Write};

/// Control characters, but for those that lay out a table; and those that reorder text.
fn is_obeyed(character: char) -> bool {
    let reorders = matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    reorders || (character.is_control() && !matches!(character, '\n' | '\t'))
}

/// Text with a visible sign for each such character. In JSON it is an escape, which keeps the value.
pub fn defused(text: &str, is_json: bool) -> Cow<'_, str> {
    const CONTROL_PICTURES: u32 = 0x2400;
    let is_suspect =
        |byte: u8| (byte < b' ' && byte != b'\n' && byte != b'\t') | matches!(byte, 0x7f | 0xc2 | 0xe2);
    if !text.bytes().fold(false, |found, byte| found | is_suspect(byte)) {
        return Cow::Borrowed(text);
    }
    let mut safe = String::with_capacity(text.len());
    for (at, character) in text.char_indices() {
        let code = u32::from(character);
        if !is_obeyed(character) || text[at..].starts_with("\r\n") {
            safe.push(character);
        } else if is_json {
            safe.push_str(&format!("\\u{code:04x}"));
        } else {
            let picture = char::from_u32(CONTROL_PICTURES + code).filter(|_| character < ' ');
            safe.push(picture.unwrap_or(char::REPLACEMENT_CHARACTER));
        }
    }
    Cow::Owned(safe)
}

/// Defuses what is written to it. Each write must hold whole characters, as those of a batch do.
pub struct Defusing<W> {
    pub out: W,
    pub is_json: bool,
}

impl<W: Write> Write for Defusing<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let text = std::str::from_utf8(bytes).map_err(io::Error::other)?;
        self.out.write_all(defused(text, self.is_json).as_bytes())?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
