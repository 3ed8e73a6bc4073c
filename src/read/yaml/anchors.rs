//! Refuses a file in which `serde_yaml` would give an alias the wrong value.
//!
//! That library numbers an anchor by how many names it has seen. A name that is defined again adds
//! none, so the next anchor gets the same number and takes over its aliases. Files in which this
//! changes nothing are read, as they always were.

use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::sync::Arc;

use saphyr_parser::{Event, Parser};

use crate::base::diagnostic::{Code, Diagnostic, Place, Source};
use crate::base::words::quoted;

/// An anchor or an alias: its bytes, with the `&` or `*`.
type Token = Range<usize>;

/// `text` is the source's own, or one with the same positions.
pub fn check(source: &Arc<Source>, text: &str) -> Result<(), Diagnostic> {
    let mut names = HashSet::new();
    if text.match_indices('&').all(|(at, _)| names.insert(&text[token_at(text, at)])) {
        return Ok(());
    }
    let Some(anchor) = misread_anchor(text, tokens(text)) else { return Ok(()) };
    let message = format!("the anchor {} is defined twice", quoted(&text[anchor.clone()]));
    Err(Diagnostic::new(Code::DuplicateKey, message)
        .help("give each anchor a name of its own")
        .at(Place::bytes(source, anchor)))
}

fn token_at(text: &str, start: usize) -> Token {
    let name =
        text[start + 1..].bytes().take_while(|byte| byte.is_ascii_alphanumeric() || b"_-".contains(byte));
    start..start + 1 + name.count()
}

/// The anchors and aliases in order: each `&` and `*` that is neither in a value nor in a comment.
fn tokens(text: &str) -> Vec<Token> {
    // These spans count characters, not bytes.
    let events = Parser::new_from_str(text).map_while(Result::ok);
    let mut values = events
        .filter(|(event, _)| matches!(event, Event::Scalar(value, ..) if value.contains(['&', '*', '#'])))
        .map(|(_, span)| span.start.index()..span.end.index())
        .peekable();
    let (mut tokens, mut in_comment) = (Vec::new(), false);
    for (index, (at, character)) in text.char_indices().enumerate() {
        while values.next_if(|value| value.end <= index).is_some() {}
        match character {
            '\n' => in_comment = false,
            _ if in_comment || values.peek().is_some_and(|value| value.contains(&index)) => {}
            '#' => in_comment = true,
            '&' | '*' => tokens.push(token_at(text, at)),
            _ => {}
        }
    }
    tokens
}

/// Numbers the anchors as the library does, and gives one that loses its aliases to a later one.
fn misread_anchor(text: &str, tokens: Vec<Token>) -> Option<Token> {
    let mut defined: HashMap<&str, (usize, Token)> = HashMap::new();
    let mut last_with_number = HashMap::new();
    let mut used = Vec::new();
    for token in tokens {
        let (mark, name) = text[token.clone()].split_at(1);
        if mark == "&" {
            let number = defined.len();
            last_with_number.insert(number, token.clone());
            defined.insert(name, (number, token));
        } else {
            used.extend(defined.get(name).cloned());
        }
    }
    used.into_iter().find(|(number, anchor)| last_with_number[number] != *anchor).map(|(_, anchor)| anchor)
}
