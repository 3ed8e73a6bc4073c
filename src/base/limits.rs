//! The sizes past which input is refused. `docs/limits.md` states them for users.

/// The format number of the rule files, case files and traces that this release writes.
pub const FORMAT: u32 = 1;

pub const RULE_FILE_BYTES: usize = 1 << 20;
pub const RULE_FILES: usize = 1000;
/// A table of more rows is long: it is held as columns, and a trace has only its digest.
pub const LONG_TABLE: usize = 10_000;
/// A case file, or a table beside a case that is not long.
pub const DATA_FILE_BYTES: usize = 32 << 20;
/// A trace holds its case's tables, and takes several times their room.
pub const TRACE_BYTES: usize = 512 << 20;
pub const YAML_DEPTH: usize = 32;
/// How much larger than its own text a YAML file may grow through aliases, in nodes plus bytes.
pub const ALIAS_GROWTH: usize = 100_000;

/// No more faults of one kind than this are told.
pub const FAULTS_OF_A_KIND: usize = 50;

/// The days on which the text of one version changes, its inherited dates included.
pub const PERIODS: usize = 400;

pub const FORMULA_CHARACTERS: usize = 1000;
pub const FORMULA_BRACKETS: usize = 32;
/// The longest chain of provisions that each use the next.
pub const PROVISION_CHAIN: usize = 100;
/// Operators along such a chain. This bounds the evaluator's stack.
pub const OPERATOR_CHAIN: usize = 600;
pub const PROGRAM_NODES: usize = 20_000;

/// Digits of a number as written.
pub const DIGITS: usize = 60;
/// The exponent of a number as written, as in `1e300`.
pub const EXPONENT: u32 = 300;
/// Numerator plus denominator of an exact value, and the size of any: about 10 000 decimal digits.
pub const NUMBER_BITS: usize = 33_220;
pub const ROUNDING_PLACES: u32 = 30;
pub const SEQUENCE_LENGTH: usize = 1000;
/// The lists, rows and rounds of one case, together.
pub const CASE_BYTES: usize = 1 << 30;

pub const CELL_BYTES: usize = 32_767;
pub const COLUMNS: usize = 2000;
pub const ROW_BYTES: usize = 1 << 20;
#[cfg(feature = "spreadsheets")]
pub const WORKBOOK_BYTES: u64 = 512 << 20;
#[cfg(feature = "spreadsheets")]
pub const WORKBOOK_CELLS: usize = 20_000_000;
/// The rows of an xlsx sheet, its header among them.
#[cfg(feature = "spreadsheets")]
pub const SHEET_ROWS: usize = 1 << 20;
