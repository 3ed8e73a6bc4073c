//! The cells of results that a program is to hold. On their way from the threads each ends in a zero, and
//! each row begins with the line that it comes from.

use super::{Cells, write_digits};
use crate::base::number::Number;
use crate::base::value::Value;
use crate::evaluate::trace::Shown;
use crate::read::table::Row;

pub const END: char = '\0';

pub struct Fields;

impl Cells for Fields {
    fn header(&mut self, _: &[String], _: &mut String) {}

    fn own(&mut self, row: &Row<'_>, _: usize, out: &mut String) {
        self.label(itoa::Buffer::new().format(row.line), out);
    }

    #[inline]
    fn text(&mut self, text: &str, out: &mut String) {
        if text.contains(END) {
            out.push_str(&text.replace(END, "\u{fffd}"));
        } else {
            out.push_str(text);
        }
        out.push(END);
    }

    fn number(&mut self, number: &Number, places: Option<u32>, out: &mut String) {
        write_digits(number, places, out);
        out.push(END);
    }

    fn other(&mut self, value: &Value, places: Option<u32>, out: &mut String) {
        self.text(&Shown::whole(value, places).to_string(), out);
    }

    fn end(&mut self, _: &mut String) {}
}
