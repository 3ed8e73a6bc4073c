//! What an input takes, and how typed text becomes its value.

mod alone;
mod columns;
mod list;
mod styles;
mod value;

use std::collections::HashMap;
use std::sync::Arc;

pub use self::styles::Styles;
pub use self::value::{Read, Style};
use super::figures::{band, constant, with_declared_unit};
use super::program::ScopeId;
use super::types::{Kind, Type, Words};
use crate::amend::wording::Wording;
use crate::base::band::Band;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::Number;
use crate::base::units::{Unit, Units};
use crate::base::value::Value;
use crate::base::words::{folded, series, suggest, with_unit};
use crate::read::table::{Measure, Role, Wanted};
use crate::schema::provision::{Input, InputType};

#[derive(Debug)]
pub struct InputSpec {
    pub wording: Arc<Wording>,
    pub kind: InputType,
    pub unit: Option<Arc<Unit>>,
    pub optional: bool,
    /// Whether it is a column by which a batch groups.
    pub parts_cases: bool,
    pub default: Option<Value>,
    pub possible: Option<Band>,
    pub usual: Option<Band>,
    /// The values that are both possible and usual, if it is a single number.
    pub plain: Option<Band>,
    pub typical: Option<Number>,
    pub count: Option<Band>,
    pub choices: Vec<Arc<str>>,
    /// Each word that may be typed, folded, with the choice or the figure that it means.
    words: HashMap<String, Arc<str>>,
    /// Its name and aliases, folded.
    pub headers: Vec<String>,
    /// The scope of a table's rows.
    pub rows: Option<ScopeId>,
    pub units: Arc<Units>,
}

impl InputSpec {
    /// Compiles all of an input but a table's columns, and gives the type of any other.
    pub fn new(
        units: &Arc<Units>,
        wording: &Arc<Wording>,
        spec: &Input,
    ) -> Result<(Self, Option<Type>), Diagnostic> {
        let place = wording.place.child("input");
        check_keys(wording, spec)?;
        let choices: Vec<Arc<str>> = spec.choices.iter().map(|choice| Arc::from(&**choice)).collect();
        let mut words: Vec<_> = choices.iter().map(|choice| (folded(choice), Arc::clone(choice))).collect();
        let is_numeric = matches!(spec.kind, InputType::Number | InputType::WholeNumber);
        for (word, meant) in &spec.synonyms {
            if is_numeric {
                constant(meant, &place.child("synonyms").child(word))?;
                words.push((folded(word), Arc::from(&**meant)));
                continue;
            }
            let choice = choices.iter().find(|choice| ***choice == **meant).ok_or_else(|| {
                let problem =
                    Diagnostic::new(Code::UnknownName, format!("`{meant}` is not one of the choices"));
                problem.help(suggest(meant, &choices)).at(place.child("synonyms").child(word))
            })?;
            words.push((folded(word), Arc::clone(choice)));
        }
        let kind = match spec.kind {
            InputType::Table => None,
            InputType::Boolean => Some(Kind::Boolean),
            InputType::Date => Some(Kind::Date),
            InputType::Text => Some(Kind::Choice(Words::Any)),
            InputType::Choice | InputType::List if !choices.is_empty() => {
                Some(Kind::Choice(Words::among(&choices)))
            }
            InputType::Choice | InputType::List | InputType::Number | InputType::WholeNumber => {
                Some(Kind::Number)
            }
        };
        let ty = kind.map(|kind| Type {
            is_whole: spec.kind == InputType::WholeNumber,
            ..Type::from(kind).as_list(spec.kind == InputType::List)
        });
        let ty = ty.map(|ty| with_declared_unit(units, wording, ty)).transpose()?;
        let range =
            |key: &str, text: Option<&str>| text.map(|text| band(text, &place.child(key))).transpose();
        let mut input = Self {
            wording: Arc::clone(wording),
            kind: spec.kind,
            unit: ty.as_ref().and_then(|ty| ty.unit.clone()),
            optional: spec.optional,
            parts_cases: spec.parts_cases,
            default: None,
            possible: range("possible", spec.possible.as_deref())?,
            usual: range("usual", spec.usual.as_deref())?,
            plain: None,
            typical: spec.typical.as_ref().map(|text| constant(text, &place.child("typical"))).transpose()?,
            count: range("count", spec.count.as_deref())?,
            choices,
            // Of two that are folded alike, the first counts.
            words: words.into_iter().rev().collect(),
            headers: spec.aliases.iter().map(AsRef::as_ref).chain([wording.name()]).map(folded).collect(),
            rows: None,
            units: Arc::clone(units),
        };
        let [possible, usual] =
            [&input.possible, &input.usual].map(|range| range.clone().unwrap_or_default());
        input.plain = possible.overlap(&usual).filter(|_| spec.kind == InputType::Number);
        if let Some(text) = &spec.default {
            input.default = Some(
                input
                    .read(text, &Style::default())
                    .map_err(|problem| problem.at(place.child("default")))?
                    .value,
            );
        }
        Ok((input, ty))
    }

    pub fn name(&self) -> &str {
        self.wording.name()
    }

    pub fn unit_label(&self) -> Option<&str> {
        self.unit.as_ref()?.label()
    }

    /// What a value must be, in words.
    pub fn expectation(&self) -> String {
        match (self.kind, &self.possible) {
            (InputType::Boolean, _) => "true or false".to_owned(),
            (InputType::Date, _) => "a date, such as 2000-06-01".to_owned(),
            (InputType::Text, _) => "a text".to_owned(),
            (InputType::Table, _) => "a list of rows, or the path of a table's file".to_owned(),
            _ if !self.choices.is_empty() => series(&self.choices, "or"),
            (kind, possible) => {
                let noun = if kind == InputType::WholeNumber { "a whole number" } else { "a number" };
                let unit = self.unit_label().map(|unit| format!(" in {unit}")).unwrap_or_default();
                format!(
                    "{noun}{unit}{}",
                    possible.as_ref().map(|range| format!(", {range}")).unwrap_or_default()
                )
            }
        }
    }

    /// What a table's reader needs to find its column.
    pub fn wanted(&self) -> Wanted {
        let role = match (self.kind, &self.unit) {
            (InputType::List, Some(_)) => Role::List,
            (InputType::Date, _) => Role::Date,
            (_, Some(_)) => Role::Number,
            (_, None) => Role::Word,
        };
        let ranges = [&self.usual, &self.possible].into_iter().flatten().cloned().collect();
        Wanted {
            measure: self.unit.clone().map(|unit| Measure { unit, ranges, typical: self.typical.clone() }),
            is_optional: self.optional || self.default.is_some(),
            ..Wanted::new(self.name(), self.headers.clone(), role)
        }
    }

    pub fn is_unusual(&self, value: &Value) -> bool {
        self.usual.as_ref().zip(value.number()).is_some_and(|(range, number)| !range.contains(number))
    }

    /// The words of the notice for an unusual value. `context` says which row it is in, if any.
    pub fn unusual_words(&self, value: &Value, context: Option<String>) -> String {
        let context = context.map(|context| format!(" ({context})")).unwrap_or_default();
        let usual = with_unit(self.usual.clone().unwrap_or_default(), self.unit_label());
        format!(
            "`{}`{context} is {}, where {usual} is usual: check its unit. That range is these rules' own, not the law's",
            self.name(),
            with_unit(value, self.unit_label())
        )
    }

    pub fn wrong_shape(&self, shape: &str) -> Diagnostic {
        Diagnostic::new(Code::BadInput, format!("`{}` must be {shape}", self.name()))
            .help(format!("give {}", self.expectation()))
    }
}

fn check_keys(wording: &Wording, spec: &Input) -> Result<(), Diagnostic> {
    let place = wording.place.child("input");
    let (own, needed): (&[&str], _) = match spec.kind {
        InputType::Number | InputType::WholeNumber => {
            (&["default", "possible", "usual", "typical", "synonyms"], None)
        }
        InputType::Boolean | InputType::Date | InputType::Text => (&["default"], None),
        InputType::Choice => {
            (&["default", "choices", "synonyms"], spec.choices.is_empty().then_some("choices"))
        }
        InputType::List if spec.choices.is_empty() => (&["count", "possible", "usual"], None),
        InputType::List => (&["count", "choices", "synonyms"], None),
        InputType::Table => (
            &["count", "columns", "reuses"],
            (spec.columns.is_empty() && spec.reuses.is_empty()).then_some("columns"),
        ),
    };
    if let Some(key) = needed {
        return Err(Diagnostic::new(Code::MissingKey, format!("`{}` has no `{key}`", wording.name()))
            .help(format!("add `{key}:`"))
            .at(place.key()));
    }
    if spec.parts_cases
        && (!wording.is_column || matches!(spec.kind, InputType::List | InputType::Table | InputType::Date))
    {
        let fault = Diagnostic::new(
            Code::MisplacedKey,
            "only a table's own column of numbers or words can part cases",
        );
        return Err(fault.help("remove `parts_cases`").at(place.child("parts_cases").key()));
    }
    let mut keys = wording.tree["input"].as_object().into_iter().flat_map(|entries| entries.keys());
    let stray = keys.find(|key| {
        !own.contains(&key.as_str())
            && !["type", "optional", "aliases", "instead_of", "parts_cases"].contains(&key.as_str())
    });
    stray.map_or(Ok(()), |key| {
        let problem = Diagnostic::new(Code::MisplacedKey, format!("an input of this type has no `{key}`"));
        Err(problem.help("remove it, or change the `type`").at(place.child(key).key()))
    })
}
