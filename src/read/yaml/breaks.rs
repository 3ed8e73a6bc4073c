//! Hides the characters that `serde_yaml` takes for line ends, though YAML 1.2 and editors do not.
//!
//! Text that is pasted from a PDF brings them along. In a comment one would end it, and the rest of
//! the comment would be read as keys and values.

use std::borrow::Cow;
use std::collections::HashSet;

use serde_json::Value;

pub const FALSE_BREAKS: [char; 3] = ['\u{85}', '\u{2028}', '\u{2029}'];

/// A text in which another character of the same length stands for each, so that no position moves.
pub struct Masked<'t> {
    pub text: Cow<'t, str>,
    /// Each false break that the text has, and its stand-in.
    swaps: Vec<(char, char)>,
}

impl<'t> Masked<'t> {
    pub fn of(text: &'t str) -> Self {
        let mut masked = Self { text: Cow::Borrowed(text), swaps: Vec::new() };
        for character in FALSE_BREAKS.into_iter().filter(|character| text.contains(*character)) {
            let taken: HashSet<char> = masked.text.chars().collect();
            let mut spare = ('\u{100}'..='\u{7ff}').chain('\u{e000}'..='\u{f8ff}').rev();
            let Some(stand_in) = spare.find(|c| c.len_utf8() == character.len_utf8() && !taken.contains(c))
            else {
                continue;
            };
            masked.text = Cow::Owned(masked.text.replace(character, &stand_in.to_string()));
            masked.swaps.push((character, stand_in));
        }
        masked
    }

    /// The tree of the masked text, with the true characters in its keys and values.
    pub fn restored(&self, tree: Value) -> Value {
        if self.swaps.is_empty() {
            return tree;
        }
        match tree {
            Value::String(text) => Value::String(self.unmasked(&text)),
            Value::Array(items) => items.into_iter().map(|item| self.restored(item)).collect(),
            Value::Object(entries) => {
                entries.into_iter().map(|(key, value)| (self.unmasked(&key), self.restored(value))).collect()
            }
            other => other,
        }
    }

    fn unmasked(&self, text: &str) -> String {
        let original =
            |c: char| self.swaps.iter().find(|(_, stand_in)| *stand_in == c).map_or(c, |swap| swap.0);
        text.chars().map(original).collect()
    }
}
