//! Stage 1: bytes to text, text to trees and tables, and typed text to numbers and dates.

pub mod built_in;
pub mod dates;
pub mod datum;
pub mod floats;
pub mod folder;
pub mod formula;
pub mod json;
pub mod legal;
pub mod marks;
pub mod numbers;
pub mod table;
pub mod text;
pub mod yaml;
