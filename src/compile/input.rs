//! Compiles inputs, and reads one typed value as an input's value.

use std::sync::Arc;

use super::bodies::{constant, with_declared_unit};
use super::program::{Alternatives, Body, Expr, NodeId, ScopeId};
use super::references::ROW_NUMBER;
use super::resolve::{Binding, Compiler, SettingId, Typed};
use super::tables::band;
use super::types::{Kind, Type};
use crate::amend::wording::{Entry, Wording};
use crate::base::band::Band;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::{Fraction, Number, NumberError};
use crate::base::units::{Unit, Units};
use crate::base::value::Value;
use crate::base::words::{folded, quoted, series, suggest, with_unit};
use crate::read::numbers::{self, Convention, Mark, Reading};
use crate::schema::provision::{Input, InputType};

#[derive(Debug)]
pub struct InputSpec {
    pub wording: Arc<Wording>,
    pub kind: InputType,
    pub unit: Option<Arc<Unit>>,
    pub optional: bool,
    pub default: Option<Value>,
    pub possible: Option<Band>,
    pub usual: Option<Band>,
    /// The values that are both possible and usual, if it is a single number.
    pub plain: Option<Band>,
    pub typical: Option<Number>,
    pub count: Option<Band>,
    pub choices: Vec<Arc<str>>,
    /// Each word that may be typed, folded, with the choice that it means.
    words: Vec<(String, Arc<str>)>,
    /// Its name and aliases, folded.
    pub headers: Vec<String>,
    /// The scope of a table's rows.
    pub rows: Option<ScopeId>,
    pub units: Arc<Units>,
}

/// How the numbers of a column, or of a case, are written.
#[derive(Clone, Debug)]
pub struct Style {
    /// The unit of a bare number, if not the input's own.
    pub unit: Option<Arc<Unit>>,
    pub convention: Convention,
    /// The decimal mark that can mean nothing else here.
    pub plain_mark: u8,
}

impl Default for Style {
    fn default() -> Self {
        Self::new(None, Convention::default())
    }
}

impl Style {
    pub fn new(unit: Option<Arc<Unit>>, convention: Convention) -> Self {
        let is_plain = |mark: Mark| convention.is_decimal(mark) == Some(true);
        let plain_mark = if is_plain(Mark::Point) {
            b'.'
        } else if is_plain(Mark::Comma) {
            b','
        } else {
            b'0'
        };
        Self { unit, convention, plain_mark }
    }

    pub fn with_convention(&self, convention: Convention) -> Self {
        Self::new(self.unit.clone(), convention)
    }
}

/// A typed value, read.
pub struct Read {
    pub value: Value,
    /// The unit that it was converted from.
    pub converted_from: Option<Arc<Unit>>,
}

impl InputSpec {
    /// Compiles all of an input but a table's columns.
    pub fn new(units: &Arc<Units>, wording: &Arc<Wording>, spec: &Input) -> Result<(Self, Type), Diagnostic> {
        let place = wording.place.child("input");
        check_keys(wording, spec)?;
        let choices: Vec<Arc<str>> = spec.choices.iter().map(|choice| Arc::from(&**choice)).collect();
        let mut words: Vec<_> = choices.iter().map(|choice| (folded(choice), Arc::clone(choice))).collect();
        for (word, meant) in &spec.synonyms {
            let choice = choices.iter().find(|choice| ***choice == **meant).ok_or_else(|| {
                let problem =
                    Diagnostic::new(Code::UnknownName, format!("`{meant}` is not one of the choices"));
                problem.help(suggest(meant, &choices)).at(place.child("synonyms").child(word))
            })?;
            words.push((folded(word), Arc::clone(choice)));
        }
        let kind = match spec.kind {
            InputType::Boolean => Kind::Boolean,
            InputType::Table => Kind::Rows(0),
            _ if choices.is_empty() => Kind::Number,
            _ => Kind::Choice(choices.clone()),
        };
        let ty = with_declared_unit(units, wording, Type::from(kind).as_list(spec.kind == InputType::List))?;
        let range =
            |key: &str, text: Option<&str>| text.map(|text| band(text, &place.child(key))).transpose();
        let mut input = Self {
            wording: Arc::clone(wording),
            kind: spec.kind,
            unit: ty.unit.clone(),
            optional: spec.optional,
            default: None,
            possible: range("possible", spec.possible.as_deref())?,
            usual: range("usual", spec.usual.as_deref())?,
            plain: None,
            typical: spec.typical.as_ref().map(|text| constant(text, &place.child("typical"))).transpose()?,
            count: range("count", spec.count.as_deref())?,
            choices,
            words,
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
            (InputType::Table, _) => "a list of rows, or the path of a CSV file".to_owned(),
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

    /// The unit that a header or a value names, if it is another than the input's own.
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
        let plain = self.plain.as_ref().filter(|_| style.unit.is_none())?;
        Fraction::from_digits(text.as_bytes(), style.plain_mark)
            .filter(|fraction| plain.contains(&(*fraction).into()))
    }

    /// Reads one value: a list's item, or all of any other input but a table.
    pub fn read(&self, text: &str, style: &Style) -> Result<Read, Diagnostic> {
        if self.unit.is_some() {
            return self.read_number(text, style);
        }
        let word = folded(text);
        let value = match word.as_str() {
            "true" | "yes" | "y" | "1" | "sí" | "si" | "oui" | "ja" if self.kind == InputType::Boolean => {
                Some(Value::Boolean(true))
            }
            "false" | "no" | "n" | "0" | "non" | "nein" if self.kind == InputType::Boolean => {
                Some(Value::Boolean(false))
            }
            _ => self
                .words
                .iter()
                .find(|(known, _)| *known == word)
                .map(|(_, choice)| Value::Choice(Arc::clone(choice))),
        };
        let refusal = || {
            let help = self.wording.spec.note.as_ref().map_or_else(
                || format!("give {}", self.expectation()),
                |note| format!("{note} ({})", self.wording.citation()),
            );
            self.refuse(Code::BadInput, text, "which is not allowed").help(help)
        };
        Ok(Read { value: value.ok_or_else(refusal)?, converted_from: None })
    }

    fn refuse(&self, code: Code, text: &str, why: &str) -> Diagnostic {
        Diagnostic::new(
            code,
            format!("`{}` is {}, {why}: expected {}", self.name(), quoted(text), self.expectation()),
        )
    }

    fn read_number(&self, text: &str, style: &Style) -> Result<Read, Diagnostic> {
        let malformed = |error: NumberError| match error {
            NumberError::Malformed => self
                .refuse(Code::BadInput, text, "which is not a number")
                .help("write digits, and then a unit if you wish"),
            limit => self.refuse(Code::Limit, text, "which is past a limit").help(limit.to_string()),
        };
        let typed = numbers::read(text).map_err(malformed)?;
        let converted_from = match typed.unit {
            "" => style.unit.clone(),
            unit => self.other_unit(unit).map_err(|problem| {
                self.refuse(
                    Code::UnknownUnit,
                    text,
                    &format!("where {} is no unit that converts", quoted(unit)),
                )
                .help(problem.help.clone().unwrap_or_default())
            })?,
        };
        let convert = |number: Number| match (&converted_from, &self.unit) {
            (Some(from), Some(to)) => from.convert(&number, to).map_err(malformed),
            _ => Ok(number),
        };
        let number = match typed.reading {
            Reading::One(number) => convert(number)?,
            Reading::Either { mark, decimal, grouped } => match style.convention.is_decimal(mark) {
                Some(is_decimal) => convert(if is_decimal { decimal } else { grouped })?,
                None => self.settle(text, convert(decimal)?, convert(grouped)?)?,
            },
        };
        if self.kind == InputType::WholeNumber && !number.is_whole() {
            return Err(self
                .refuse(Code::BadInput, text, "which is not whole")
                .help("give it without decimals"));
        }
        if self.possible.as_ref().is_some_and(|range| !range.contains(&number)) {
            let help = "check the value and its unit; the range is these rules' own guard, not the law's";
            let why = converted_from
                .as_ref()
                .map_or_else(String::new, |_| format!("or {}, ", with_unit(&number, self.unit_label())));
            return Err(self
                .refuse(Code::OutOfRange, text, &format!("{why}which is out of range"))
                .help(help));
        }
        Ok(Read { value: Value::Number(number), converted_from })
    }

    /// Chooses between the two readings of `1,234` by the range in which only one of them lies.
    fn settle(&self, text: &str, decimal: Number, grouped: Number) -> Result<Number, Diagnostic> {
        let fits = |number: &Number| {
            [&self.usual, &self.possible].into_iter().flatten().all(|range| range.contains(number))
        };
        match (fits(&decimal), fits(&grouped)) {
            (true, false) => Ok(decimal),
            (false, true) => Ok(grouped),
            _ => Err(self
                .refuse(
                    Code::Ambiguous,
                    text,
                    &format!(
                        "which is ambiguous, as it can be {decimal} or {}",
                        with_unit(&grouped, self.unit_label())
                    ),
                )
                .help("write it with no mark between thousands, or with a fourth decimal")),
        }
    }

    pub fn is_unusual(&self, value: &Value) -> bool {
        self.usual.as_ref().zip(value.number()).is_some_and(|(range, number)| !range.contains(number))
    }
}

fn check_keys(wording: &Wording, spec: &Input) -> Result<(), Diagnostic> {
    let place = wording.place.child("input");
    let (own, needed): (&[&str], _) = match spec.kind {
        InputType::Number | InputType::WholeNumber => (&["default", "possible", "usual", "typical"], None),
        InputType::Boolean => (&["default"], None),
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
    let mut keys = wording.tree["input"].as_object().into_iter().flat_map(|entries| entries.keys());
    let stray = keys.find(|key| {
        !own.contains(&key.as_str()) && !["type", "optional", "aliases", "instead_of"].contains(&key.as_str())
    });
    stray.map_or(Ok(()), |key| {
        let problem = Diagnostic::new(Code::MisplacedKey, format!("an input of this type has no `{key}`"));
        Err(problem.help("remove it, or change the `type`").at(place.child(key).key()))
    })
}

impl Compiler<'_> {
    pub fn input(
        &mut self,
        wording: &Arc<Wording>,
        spec: &Input,
        setting: SettingId,
    ) -> Option<(Body, Type)> {
        let (mut input, mut ty) = self.accept(InputSpec::new(self.units, wording, spec))?;
        if spec.kind == InputType::Table {
            let rows = self.columns(wording, spec, setting)?;
            (input.rows, ty.kind) = (Some(self.settings[rows].scope), Kind::Rows(rows));
        }
        Some((Body::Input(Box::new(input)), ty))
    }

    fn columns(&mut self, wording: &Wording, spec: &Input, setting: SettingId) -> Option<SettingId> {
        let basis = self.basis?;
        let mut columns: Vec<_> = wording
            .columns
            .iter()
            .map(|column| (column.key.clone(), Some(Entry::only(column)), column.place.key()))
            .collect();
        for (index, name) in spec.reuses.iter().enumerate() {
            let place = wording.place.child("input").child("reuses").child(index);
            columns.push((name.to_string(), basis.entry(name).map(|(_, entry)| entry.clone()), place));
        }
        let rows = self.open(setting, true, None);
        let scope = self.settings[rows].scope;
        for (name, entry, place) in &columns {
            let Some(entry) =
                entry.clone().filter(|entry| entry.wordings().all(|column| column.spec.input.is_some()))
            else {
                let problem = Diagnostic::new(
                    Code::UnknownName,
                    format!("`{name}` is not an input, so it cannot be a column"),
                );
                return self.fail(problem.help("a column is a provision with `input`").at(place.clone()));
            };
            self.settings[rows].bound.insert(name.clone(), Binding::Column(entry));
        }
        let counter = Binding::Value(Typed::new(Expr::Counter(scope), self.count_type()));
        self.settings[rows].bound.insert(ROW_NUMBER.to_owned(), counter);
        for (name, _, place) in columns {
            match self.resolve(&name, rows, &place) {
                Some(Typed { expr: Expr::Absent, .. }) => self.program.scopes[scope].other_fuels.push(name),
                Some(_) => {}
                None if self.problems.is_empty()
                    && basis.entry(&name).is_none_or(|(_, entry)| !entry.malformed) =>
                {
                    let problem = Diagnostic::new(
                        Code::Cycle,
                        format!("the condition of the column `{name}` depends on itself"),
                    );
                    return self.fail(problem.help("let it look only at other columns and inputs").at(place));
                }
                None => return None,
            }
        }
        self.link_alternatives(scope).map(|()| rows)
    }

    /// Groups the inputs of a scope that stand in for the same others.
    pub fn link_alternatives(&mut self, scope: ScopeId) -> Option<()> {
        let basis = self.basis?;
        let (nodes, mut groups) = (&self.program.nodes, Vec::<Alternatives>::new());
        let inputs: Vec<NodeId> = self.program.inputs(scope).into_iter().map(|(id, _)| id).collect();
        for &id in &inputs {
            let wording = &nodes[id].wording;
            let names = &wording.spec.input.as_ref()?.instead_of;
            let is_column = |name: &str| inputs.iter().any(|id| nodes[*id].name() == name);
            if let Some(name) = names.iter().find(|name| basis.entry(name).is_none() && !is_column(name)) {
                let problem = Diagnostic::new(Code::UnknownName, format!("there is no input `{name}`"));
                let problem = problem.help(suggest(name, inputs.iter().map(|id| nodes[*id].name())));
                return self.fail(problem.at(wording.place.child("input").child("instead_of")));
            }
            let usual: Vec<NodeId> = inputs
                .iter()
                .copied()
                .filter(|other| names.iter().any(|name| **name == *nodes[*other].name()))
                .collect();
            match groups.iter_mut().find(|group| group.usual == usual) {
                Some(group) => group.instead.push(id),
                None if usual.is_empty() => {}
                None => groups.push(Alternatives { usual, instead: vec![id] }),
            }
        }
        self.program.scopes[scope].alternatives = groups;
        Some(())
    }
}
