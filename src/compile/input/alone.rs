//! Writes a cell so that it means the same away from its column, which may have settled its unit and its decimal mark.

use super::{InputSpec, Style};
use crate::base::diagnostic::Diagnostic;
use crate::base::words::with_unit;
use crate::read::formula::Comparison;
use crate::read::numbers;
use crate::schema::provision::InputType;

impl InputSpec {
    /// A number, or a list of them.
    pub fn standing_alone(&self, text: &str, style: &Style) -> Result<String, Diagnostic> {
        if self.kind == InputType::List {
            Ok(self.items_alone(text, style, false)?.join("; "))
        } else {
            self.number_alone(text, style)
        }
    }

    fn number_alone(&self, text: &str, style: &Style) -> Result<String, Diagnostic> {
        let unit = style.unit.as_ref().and_then(|unit| unit.label());
        if text.bytes().all(|byte| byte.is_ascii_digit()) {
            return Ok(with_unit(text, unit));
        }
        let figure = Comparison::opening(text).map_or(text, |(_, figure)| figure);
        let is_bare = numbers::read(figure).is_ok_and(|typed| typed.unit.is_empty());
        Ok(with_unit(self.beyond_doubt(text, style)?, unit.filter(|_| is_bare)))
    }

    /// Each value of a list. `is_part` says that others will join them.
    pub fn items_alone(&self, text: &str, style: &Style, is_part: bool) -> Result<Vec<String>, Diagnostic> {
        // A cell that holds one number, such as `150,5`, is no list of two.
        let items = if is_part && self.read(text, style).is_ok() {
            vec![text]
        } else {
            self.list_items(text, style)?
        };
        let style = self.list_style(&items, style)?;
        // Each value names its unit, so that the last one's is not taken for that of all.
        let has_units =
            items.iter().any(|item| numbers::read(item).is_ok_and(|typed| !typed.unit.is_empty()));
        let style = if has_units || is_part {
            Style { unit: style.unit.or_else(|| self.unit.clone()), ..style }
        } else {
            style
        };
        items.iter().map(|item| self.number_alone(item, &style)).collect()
    }
}
