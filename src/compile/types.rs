//! The types of values, as the checker knows them.

use std::sync::Arc;

use indexmap::IndexSet;

use super::compiler::SettingId;
use crate::amend::wording::Wording;
use crate::base::units::Unit;

/// The words that a value may be.
#[derive(Clone, Debug)]
pub enum Words {
    Among(Arc<IndexSet<Arc<str>>>),
    /// It is a text.
    Any,
}

impl Words {
    pub fn among<S: AsRef<str>>(words: impl IntoIterator<Item = S>) -> Self {
        Self::Among(Arc::new(words.into_iter().map(|word| Arc::from(word.as_ref())).collect()))
    }

    pub fn add(&mut self, more: &Self) {
        match (&mut *self, more) {
            (Self::Among(own), Self::Among(more)) => Arc::make_mut(own).extend(more.iter().cloned()),
            _ => *self = Self::Any,
        }
    }
}

#[derive(Clone, Debug)]
pub enum Kind {
    Number,
    Boolean,
    Date,
    Choice(Words),
    /// A table input, with the setting of its rows.
    Rows(SettingId),
    /// A sequential test, with the setting of its rounds.
    Test(SettingId),
    /// Another procedure.
    Application(Box<Applied>),
    /// A table's row or a regression line, with its members.
    Record(Vec<(String, Type)>),
    /// A refusal or a notice.
    Check,
    /// Something that does not arise for this fuel.
    Never,
}

#[derive(Clone, Debug)]
pub struct Applied {
    pub procedure: Arc<Wording>,
    /// That of its provisions.
    pub setting: SettingId,
    /// If it is applied to groups of rows: the column that tells them apart.
    pub key: Option<(String, Type)>,
}

#[derive(Clone, Debug)]
pub struct Type {
    pub kind: Kind,
    pub list: bool,
    /// The declared unit. A literal, a product and a quotient have none.
    pub unit: Option<Arc<Unit>>,
    /// The places that it was rounded to.
    pub places: Option<u32>,
    /// Whether it is a whole number in every case.
    pub is_whole: bool,
}

impl From<Kind> for Type {
    fn from(kind: Kind) -> Self {
        Self { kind, list: false, unit: None, places: None, is_whole: false }
    }
}

impl Type {
    pub fn number(unit: Option<Arc<Unit>>) -> Self {
        Self { unit, ..Kind::Number.into() }
    }

    /// The same after a rounding. Negative places stand for tens, hundreds and so on.
    pub fn rounded(self, places: i32) -> Self {
        Self { places: Some(places.max(0).unsigned_abs()), is_whole: places <= 0, ..self }
    }

    pub fn as_list(&self, list: bool) -> Self {
        Self { list, ..self.clone() }
    }

    pub fn is(&self, kind: &Kind) -> bool {
        std::mem::discriminant(&self.kind) == std::mem::discriminant(kind)
    }

    /// Whether a formula can work on it, and a result can be it.
    pub fn is_value(&self) -> bool {
        matches!(self.kind, Kind::Number | Kind::Boolean | Kind::Date | Kind::Choice(_))
    }

    pub fn unit_label(&self) -> Option<&str> {
        self.unit.as_ref()?.label()
    }

    pub fn describe(&self) -> String {
        let (one, many) = match self.kind {
            Kind::Number => ("a number", "numbers"),
            Kind::Boolean => ("a condition", "conditions"),
            Kind::Date => ("a date", "dates"),
            Kind::Choice(Words::Among(_)) => ("a choice", "choices"),
            Kind::Choice(Words::Any) => ("a text", "texts"),
            Kind::Rows(_) | Kind::Record(_) => ("a whole table or line", "tables"),
            Kind::Test(_) => ("a whole sequential test", "tests"),
            Kind::Application(_) => ("a whole procedure", "procedures"),
            Kind::Check => ("a refusal or notice", "checks"),
            Kind::Never => ("nothing", "nothing"),
        };
        if self.list { format!("a list of {many}") } else { one.to_owned() }
    }
}
