//! Reads one typed value as an input's value.

use std::fmt::Display;
use std::sync::Arc;

use super::InputSpec;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::{Fraction, Number, NumberError};
use crate::base::units::Unit;
use crate::base::value::Value;
use crate::base::words::{folded, quoted, series, with_unit};
use crate::read::dates::{self, DateOrder};
use crate::read::formula::Comparison;
use crate::read::marks::{Convention, Evidence, Mark};
use crate::read::numbers::{self, Reading, Typed, trimmed};
use crate::read::table::flaw_of;
use crate::schema::provision::InputType;

/// How the values of a column, or of a case, are written.
#[derive(Clone, Debug, Default)]
pub struct Style {
    /// The unit of a bare number, if not the input's own.
    pub unit: Option<Arc<Unit>>,
    pub convention: Convention,
    pub date_order: Option<DateOrder>,
}

impl Style {
    /// That of a case's own values, given what its numbers show.
    pub fn of_case(evidence: Evidence, date_order: Option<DateOrder>) -> Self {
        Self { unit: None, convention: Convention::in_case(Evidence::default(), evidence), date_order }
    }

    pub fn with_convention(&self, convention: Convention) -> Self {
        Self { convention, ..self.clone() }
    }

    /// The mark with which a number that lies in its usual range needs no second thought.
    #[inline]
    pub fn plain_mark(&self) -> Option<u8> {
        self.convention.leaning().map(Mark::symbol)
    }
}

/// A typed value, read.
pub struct Read {
    pub value: Value,
    /// The unit that it was converted from.
    pub converted_from: Option<Arc<Unit>>,
}

impl InputSpec {
    /// The unit that a value names, if it is another than the input's own.
    pub fn other_unit(&self, typed: &str) -> Result<Option<Arc<Unit>>, Diagnostic> {
        let Some(own) = &self.unit else { return Ok(None) };
        let unit = self.units.typed(typed, own).ok_or_else(|| {
            let known = series(self.units.like(own).filter_map(|unit| unit.label()), "or");
            let help = if known.is_empty() {
                "give it with no unit".to_owned()
            } else {
                format!("give it in {known}")
            };
            Diagnostic::new(
                Code::UnknownUnit,
                format!(
                    "{} is not a unit of `{}`, which is {}",
                    quoted(typed),
                    self.name(),
                    self.expectation()
                ),
            )
            .help(help)
        })?;
        Ok(Some(unit).filter(|unit| unit.name != own.name))
    }

    /// The common case of `read`: plain digits, in the input's own unit and its usual range.
    pub fn read_plain(&self, text: &str, style: &Style) -> Option<Fraction> {
        let plain = self.plain.as_ref().filter(|_| {
            style.unit.is_none()
                || style.unit.as_ref().map(|unit| &unit.name) == self.unit.as_ref().map(|own| &own.name)
        })?;
        Fraction::from_digits(text.as_bytes(), style.plain_mark())
            .filter(|fraction| plain.contains(&(*fraction).into()))
    }

    /// Reads one value: a list's item, or all of any other input but a table.
    pub fn read(&self, text: &str, style: &Style) -> Result<Read, Diagnostic> {
        if let Some(flaw) = flaw_of(text).filter(|_| !self.words.contains_key(&folded(text))) {
            let help = "mend the cell in the spreadsheet, or have its formulas calculated, and save it again";
            return Err(self.refuse(Code::BadInput, text, &format!("which is {flaw}")).help(help));
        }
        if self.unit.is_some() {
            let is_word = !self.words.is_empty() && text.contains(char::is_alphabetic);
            return match is_word.then(|| self.words.get(&folded(text))).flatten() {
                Some(figure) => self.read_number(figure, &Style::default()),
                None => self.read_number(text, style),
            };
        }
        let value = match self.kind {
            InputType::Date => {
                let day = dates::read(text, style.date_order)
                    .map_err(|fault| fault.prefixed(&quoted(self.name())))?;
                Some(Value::Date(day))
            }
            InputType::Text => Some(Value::Choice(trimmed(text).into())),
            InputType::Boolean => match folded(text).as_str() {
                "true" | "yes" | "y" | "1" | "sí" | "si" | "oui" | "ja" => Some(Value::Boolean(true)),
                "false" | "no" | "n" | "0" | "non" | "nein" => Some(Value::Boolean(false)),
                _ => None,
            },
            _ => self.words.get(&folded(text)).cloned().map(Value::Choice),
        };
        let refusal = || {
            let help = self.wording.note.as_ref().map_or_else(
                || format!("give {}", self.expectation()),
                |note| format!("{note} ({})", self.wording.citation()),
            );
            self.refuse(Code::BadInput, text, "which is not allowed").help(help)
        };
        Ok(Read { value: value.ok_or_else(refusal)?, converted_from: None })
    }

    pub(super) fn refuse(&self, code: Code, text: impl Display, why: &str) -> Diagnostic {
        Diagnostic::new(
            code,
            format!("`{}` is {}, {why}: expected {}", self.name(), quoted(text), self.expectation()),
        )
    }

    fn malformed(&self, text: &str, error: NumberError) -> Diagnostic {
        match error {
            NumberError::Malformed => self
                .refuse(Code::BadInput, text, "which is not a number")
                .help("write digits, and then a unit if you wish"),
            limit => self.refuse(Code::Limit, text, "which is past a limit").help(limit.to_string()),
        }
    }

    fn read_number(&self, text: &str, style: &Style) -> Result<Read, Diagnostic> {
        let typed = numbers::read_fraction(text)
            .unwrap_or_else(|| numbers::read(text))
            .map_err(|error| self.malformed(text, error))?;
        let scale = self.scale_of(text, &typed, style)?;
        let written = self.settle(text, typed.reading, &scale, style.convention)?;
        let number = self.converted(&written, &scale).map_err(|error| self.malformed(text, error))?;
        let converted_from = if let Scale::Unit(unit) = scale { Some(unit) } else { None };
        self.check_number(&number, text, converted_from.is_some())?;
        Ok(Read { value: Value::Number(number), converted_from })
    }

    /// Checks a value that a program gives, in the input's own unit.
    pub fn accept(&self, value: &Value) -> Result<Value, Diagnostic> {
        if self.kind == InputType::List && value.length().is_some() {
            return value
                .items()
                .iter()
                .map(|item| self.accept_single(item))
                .collect::<Result<_, _>>()
                .map(Value::List);
        }
        let single = self.accept_single(value)?;
        Ok(if self.kind == InputType::List { Value::List([single].into()) } else { single })
    }

    fn accept_single(&self, value: &Value) -> Result<Value, Diagnostic> {
        match (value, self.kind) {
            (Value::Number(number), _) if self.unit.is_some() => {
                self.check_number(number, number, false).map(|()| value.clone())
            }
            (Value::Boolean(_), InputType::Boolean) | (Value::Date(_), InputType::Date) => Ok(value.clone()),
            (Value::Choice(word), kind) if kind == InputType::Text || !self.choices.is_empty() => {
                Ok(self.read(word, &Style::default())?.value)
            }
            _ => Err(self
                .refuse(Code::BadInput, value, "which is of another type")
                .help(format!("give {}", self.expectation()))),
        }
    }

    /// `given` is the number as it was given.
    fn check_number(
        &self,
        number: &Number,
        given: impl Display,
        is_converted: bool,
    ) -> Result<(), Diagnostic> {
        if self.kind == InputType::WholeNumber && !number.is_whole() {
            return Err(self
                .refuse(Code::BadInput, given, "which is not whole")
                .help("give it without decimals"));
        }
        if self.possible.as_ref().is_some_and(|range| !range.contains(number)) {
            let help = "check the value and its unit; the range is these rules' own guard, not the law's";
            let converted = if is_converted {
                format!("or {}, ", with_unit(number, self.unit_label()))
            } else {
                String::new()
            };
            return Err(self
                .refuse(Code::OutOfRange, given, &format!("{converted}which is out of range"))
                .help(help));
        }
        Ok(())
    }

    fn scale_of(&self, text: &str, typed: &Typed<'_>, style: &Style) -> Result<Scale, Diagnostic> {
        let unit = match typed.unit {
            // A column's unit was found for one version's input, and this one's may be another.
            "" => match (&style.unit, &self.unit) {
                (Some(unit), Some(own)) if unit.kind != own.kind => {
                    return Err(self
                        .refuse(Code::UnknownUnit, text, &format!("in {}, which does not convert", unit.name))
                        .help("give each version a batch of its own"));
                }
                (Some(unit), Some(own)) if unit.name != own.name => Some(Arc::clone(unit)),
                _ => None,
            },
            "%" if self.unit_label().is_none() => return Ok(Scale::Hundredths),
            unit => self.other_unit(unit).map_err(|problem| {
                self.refuse(
                    Code::UnknownUnit,
                    text,
                    &format!("where {} is no unit that converts", quoted(unit)),
                )
                .help(problem.help.clone().unwrap_or_default())
            })?,
        };
        Ok(unit.map_or(Scale::Own, Scale::Unit))
    }

    fn converted(&self, number: &Number, scale: &Scale) -> Result<Number, NumberError> {
        match (scale, &self.unit) {
            (Scale::Unit(from), Some(to)) => from.convert(number, to),
            (Scale::Hundredths, _) => number.div(&Number::from(100_i64)),
            _ => Ok(number.clone()),
        }
    }

    /// Whether a value in the input's own unit is both possible and usual.
    pub(super) fn fits(&self, number: &Number) -> bool {
        [&self.usual, &self.possible].into_iter().flatten().all(|range| range.contains(number))
    }

    /// The number as its writer means it. `1,234` is settled by its company, and by the input's ranges.
    fn settle(
        &self,
        text: &str,
        reading: Reading,
        scale: &Scale,
        convention: Convention,
    ) -> Result<Number, Diagnostic> {
        let (mark, decimal, grouped) = match reading {
            Reading::One(number) => return Ok(number),
            Reading::Either { mark, decimal, grouped } => (mark, decimal, grouped),
        };
        let own =
            |number: &Number| self.converted(number, scale).map_err(|error| self.malformed(text, error));
        let (small, large) = (own(&decimal)?, own(&grouped)?);
        match convention.meaning(mark).is_decimal(self.fits(&small), self.fits(&large)) {
            Some(true) => Ok(decimal),
            Some(false) => Ok(grouped),
            None => {
                let why = format!(
                    "which is ambiguous, as it can be {small} or {}",
                    with_unit(&large, self.unit_label())
                );
                Err(self
                    .refuse(Code::Ambiguous, text, &why)
                    .help("write it with no mark between thousands, or with a fourth decimal"))
            }
        }
    }

    /// Whether a value would be read otherwise, or refused, under the one convention than under the other.
    pub fn turns_on_convention(&self, text: &str, one: &Style, other: Convention) -> bool {
        let text = Comparison::opening(text).map_or(text, |(_, figure)| figure);
        let Ok(Typed { reading: Reading::Either { mark, .. }, .. }) = numbers::read(text) else {
            return false;
        };
        let is_sure = other.meaning(mark).is_sure();
        let value = |style: &Style| self.read(text, style).ok().map(|read| read.value);
        !(is_sure && one.convention.meaning(mark) == other.meaning(mark))
            && value(one) != value(&one.with_convention(other))
    }

    /// A value written so that it means the same in any company. The unit of its style is not added.
    pub fn beyond_doubt(&self, text: &str, style: &Style) -> Result<String, Diagnostic> {
        if let Some((side, figure)) = Comparison::opening(text) {
            return Ok(format!("{}{}", side.sign(), self.beyond_doubt(figure, style)?));
        }
        let Ok(typed @ Typed { reading: Reading::Either { .. }, .. }) = numbers::read(text) else {
            return Ok(trimmed(text).to_owned());
        };
        let scale = self.scale_of(text, &typed, style)?;
        let number = self.settle(text, typed.reading, &scale, style.convention)?;
        let digits = if number.is_whole() { number.to_string() } else { number.fixed(4) };
        Ok(with_unit(digits, Some(typed.unit).filter(|unit| !unit.is_empty())))
    }
}

/// What a number as written must be multiplied by.
enum Scale {
    Own,
    Unit(Arc<Unit>),
    /// A percentage, given for a pure number.
    Hundredths,
}
