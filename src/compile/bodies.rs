//! Compiles each kind of provision. Inputs and tables have modules of their own.

use std::sync::Arc;

use super::expression::{Operand, common_type, comparable, word_constant};
use super::formula;
use super::functions::rounding_places;
use super::program::{Body, Branch, Expr, Figure, Formula, Message};
use super::references::{ROUND_NAMES, message_parts};
use super::resolve::{Binding, Compiler, SettingId, Typed};
use super::types::{Kind, Type};
use crate::amend::wording::Wording;
use crate::base::diagnostic::{Code, Diagnostic, Place};
use crate::base::limits;
use crate::base::number::{Number, NumberError};
use crate::base::units::{Unit, Units};
use crate::base::words::{quoted, suggest};
use crate::schema::Text;
use crate::schema::provision::{self, Erratum, Regression, Sequence};

type Compiled = Option<(Body, Type)>;

/// A number as a rule file must write it.
pub fn constant(text: &str, place: &Place) -> Result<Number, Diagnostic> {
    let problem = match text.parse::<Number>() {
        Ok(number) => return Ok(number),
        Err(NumberError::Malformed) if text.replace(',', ".").parse::<Number>().is_ok() => {
            Diagnostic::new(Code::DecimalComma, format!("`{text}` has a comma"))
                .help(format!("write {}", crate::base::words::without_comma(text)))
        }
        Err(NumberError::Malformed) => Diagnostic::new(Code::BadValue, format!("{} is not a number", quoted(text)))
            .help("write digits with a decimal point, and no spaces; a unit goes under `unit`, and arithmetic under `formula`"),
        Err(limit) => Diagnostic::new(Code::Limit, limit.to_string()).help("write a number of a usual size"),
    };
    Err(problem.at(place.clone()))
}

pub fn figure(text: &str, place: &Place, erratum: Option<(&Erratum, Place)>) -> Result<Figure, Diagnostic> {
    let other = |(erratum, place): (&Erratum, Place)| {
        Ok((constant(&erratum.corrected, &place.child("corrected"))?, erratum.reason.to_string()))
    };
    Ok(Figure { printed: constant(text, place)?, erratum: erratum.map(other).transpose()? })
}

pub fn unit_named(units: &Units, name: &str, place: &Place) -> Result<Arc<Unit>, Diagnostic> {
    units.named(name).cloned().ok_or_else(|| {
        let spelled = crate::base::units::spelling(name);
        let meant =
            units.0.iter().find(|unit| unit.spellings.contains(&spelled)).map(|unit| unit.name.to_string());
        let near = meant.or_else(|| crate::base::words::nearest(name, units.0.iter().map(|unit| &unit.name)));
        let help = near.map_or_else(
            || "add it there, or write `none` for a pure number".to_owned(),
            |near| format!("did you mean `{near}`?"),
        );
        Diagnostic::new(Code::UnknownUnit, format!("`units.yaml` has no unit {}", quoted(name)))
            .help(help)
            .at(place.clone())
    })
}

/// Gives a provision's type the unit that it declares.
pub fn with_declared_unit(units: &Units, wording: &Wording, mut ty: Type) -> Result<Type, Diagnostic> {
    let place = wording.place.child("unit");
    let declared = wording.spec.unit.as_ref().map(|name| unit_named(units, name, &place)).transpose()?;
    let name = wording.name();
    match (declared, &ty.unit) {
        (Some(_), _) if !ty.is(&Kind::Number) => {
            Err(Diagnostic::new(Code::TypeClash, format!("`{name}` is {}, which has no unit", ty.describe()))
                .help("remove `unit`")
                .at(place))
        }
        (Some(declared), Some(found)) if declared.name != found.name => {
            let message =
                format!("`{name}` declares `{}`, but its value is in `{}`", declared.name, found.name);
            Err(Diagnostic::new(Code::UnitClash, message)
                .help("correct the unit, or multiply by the factor that converts it")
                .at(place))
        }
        (None, None) if ty.is(&Kind::Number) => {
            Err(Diagnostic::new(Code::MissingUnit, format!("`{name}` declares no unit"))
                .help("add `unit:`; for a pure number, `unit: none`")
                .at(wording.place.key()))
        }
        (declared, _) => {
            ty.unit = declared.or(ty.unit);
            Ok(ty)
        }
    }
}

impl Compiler<'_> {
    /// The inner None says that, for this fuel, the provision never arises.
    pub fn condition_and_body(
        &mut self,
        wording: &Arc<Wording>,
        setting: SettingId,
    ) -> Option<Option<(Option<Formula>, Body, Type)>> {
        let when = wording
            .spec
            .when
            .as_ref()
            .map(|text| self.condition(text, setting, &wording.place.child("when")));
        if when.as_ref().and_then(|when| when.as_ref()?.expr.truth()) == Some(false) {
            return Some(None);
        }
        let (body, ty) = self.body(wording, setting)?;
        let when = when.map_or(Some(None), |when| when.map(Some))?;
        Some(Some((when, body, ty)))
    }

    fn body(&mut self, wording: &Arc<Wording>, setting: SettingId) -> Compiled {
        let (spec, place) = (&wording.spec, wording.place.child(wording.body()));
        let (body, ty) = if let Some(text) = &spec.value {
            let erratum = spec.erratum.as_ref().map(|erratum| (erratum, wording.place.child("erratum")));
            (Body::Constant(self.accept(figure(text, &place, erratum))?), Kind::Number.into())
        } else if let Some(text) = &spec.formula {
            self.calculation(wording, text, setting)?
        } else if let Some(branches) = &spec.cases {
            self.cases(branches, setting, &place)?
        } else if let Some(input) = &spec.input {
            self.input(wording, input, setting)?
        } else if let Some(table) = &spec.table {
            self.table(table, setting, &place)?
        } else if let Some(text) = &spec.require {
            return self.requirement(wording, text, setting);
        } else if let Some(names) = &spec.all_of {
            self.all_of(names, setting, &place)?
        } else if let Some(sequence) = &spec.first_n {
            self.sequence(sequence, setting, &place)?
        } else if let Some(regression) = &spec.regression {
            self.regression(regression, setting, &place)?
        } else if let Some(text) = &spec.refuse {
            (Body::Refusal(self.message(text, setting, &place)?), Kind::Check.into())
        } else if let Some(notice) = &spec.notice {
            let message = self.message(&notice.message, setting, &place.child("message"))?;
            (Body::Notice { code: notice.code.to_string(), message }, Kind::Check.into())
        } else {
            let problem = Diagnostic::new(
                Code::TypeClash,
                format!("`{}` is a {}, and has no value", wording.key, wording.body()),
            );
            return self
                .fail(problem.help("use the provision that gives its result").at(wording.place.key()));
        };
        Some((body, self.accept(with_declared_unit(self.units, wording, ty))?))
    }

    fn calculation(&mut self, wording: &Wording, text: &str, setting: SettingId) -> Compiled {
        let inner = if wording.spec.with.is_empty() { setting } else { self.substitution(wording, setting)? };
        let (formula, operand) = self.formula_operand(text, inner, &wording.place.child("formula"))?;
        let Some(rounding) = &wording.spec.round else { return Some((Body::Formula(formula), operand.ty)) };
        self.accept(operand.expect_items(Kind::Number))?;
        let places = rounding_places(rounding.places.parse().ok().as_ref());
        let places =
            self.accept(places.map_err(|problem| problem.at(wording.place.child("round").child("places"))))?;
        Some((
            Body::Round { formula, places, mode: rounding.mode },
            Type { places: Some(places), ..operand.ty },
        ))
    }

    /// The setting in which a `with` gives names other values.
    fn substitution(&mut self, wording: &Wording, setting: SettingId) -> Option<SettingId> {
        let basis = self.basis?;
        let inner = self.open(setting, false, Some(wording.title().to_owned()));
        for (name, source) in &wording.spec.with {
            let place = wording.place.child("with").child(name);
            let typed = self.named(source, setting, &place)?;
            if basis.entry(name).is_none() {
                let problem =
                    Diagnostic::new(Code::UnknownName, format!("there is no `{name}` to give another value"));
                return self.fail(problem.help(suggest(name, basis.provisions.keys())).at(place.key()));
            }
            let declared = basis.wording(name).and_then(|replaced| replaced.spec.unit.as_deref());
            let found = typed.ty.unit.as_ref().map(|unit| &*unit.name);
            if let Some(declared) = declared.filter(|declared| found != Some(*declared)) {
                let problem = Diagnostic::new(
                    Code::UnitClash,
                    format!("`{name}` is in `{declared}`, but `{source}` is not"),
                );
                return self.fail(problem.help("put a value of the same unit in its place").at(place));
            }
            self.settings[inner].bound.insert(name.clone(), Binding::Value(typed));
        }
        Some(inner)
    }

    fn cases(&mut self, specs: &[provision::Branch], setting: SettingId, place: &Place) -> Compiled {
        let (mut branches, mut values, mut complete) = (Vec::new(), Vec::new(), true);
        for (index, spec) in specs.iter().enumerate() {
            let place = place.child(index);
            if spec.when.is_none() && index + 1 < specs.len() {
                let problem = Diagnostic::new(
                    Code::MissingKey,
                    "this branch has no `when`, so those after it are never tried",
                );
                return self.fail(problem.help("add `when:`, or move it to the end").at(place));
            }
            let when = spec.when.as_ref().map(|text| self.condition(text, setting, &place.child("when")));
            let truth = when.as_ref().and_then(|when| when.as_ref()?.expr.truth());
            if truth == Some(false) {
                continue;
            }
            match (when, self.outcome(spec, setting, &place, &mut values)) {
                (Some(None), _) | (_, None) => complete = false,
                (when, Some(outcome)) => branches.push(Branch { index, when: when.flatten(), outcome }),
            }
            if truth == Some(true) {
                break;
            }
        }
        let first = complete.then(|| values.first())?.ok_or_else(|| {
            let fuel = self.basis.and_then(|basis| basis.fuel).unwrap_or("any case");
            Diagnostic::new(Code::FuelNotHandled, format!("no branch gives a value for {fuel}"))
                .help("add a branch for it")
                .at(place.key())
        });
        let ty = first
            .and_then(|first| values.iter().try_for_each(|value| value.expect(&first.ty)))
            .and_then(|()| common_type(&values));
        Some((Body::Cases(branches), self.accept(ty)?))
    }

    fn outcome(
        &mut self,
        spec: &provision::Branch,
        setting: SettingId,
        place: &Place,
        values: &mut Vec<Operand>,
    ) -> Option<Result<Formula, Message>> {
        match (&spec.then, &spec.outcome, &spec.refuse) {
            (Some(text), None, None) => {
                let (formula, operand) = self.formula_operand(text, setting, &place.child("then"))?;
                values.push(operand);
                Some(Ok(formula))
            }
            (None, Some(word), None) => {
                let Typed { expr, ty } = word_constant(word);
                values.push(Operand { expr: expr.clone(), ty, place: place.child("outcome") });
                Some(Ok(Formula { text: String::new(), expr, names: Vec::new() }))
            }
            (None, None, Some(text)) => Some(Err(self.message(text, setting, &place.child("refuse"))?)),
            _ => {
                let problem = Diagnostic::new(
                    Code::MissingKey,
                    "a branch needs exactly one of `then`, `outcome` and `refuse`",
                );
                self.fail(
                    problem
                        .help("`then` takes a formula, `outcome` a word, and `refuse` a message")
                        .at(place.clone()),
                )
            }
        }
    }

    fn requirement(&mut self, wording: &Wording, text: &str, setting: SettingId) -> Compiled {
        let place = wording.place.child("require");
        let parsed = self.accept(formula::parse_requirement(text).map_err(|fault| fault.at(&place, text)))?;
        let (subject, mut measured) = self.part(text, &parsed.subject, setting, &place)?;
        self.accept(
            measured.expect(&if parsed.limits.is_empty() { Kind::Boolean } else { Kind::Number }.into()),
        )?;
        measured.ty = self.accept(with_declared_unit(self.units, wording, measured.ty))?;
        let mut limits = Vec::new();
        for (comparison, ast) in &parsed.limits {
            let (limit, operand) = self.part(text, ast, setting, &place)?;
            self.accept(operand.expect(&Kind::Number.into()).and_then(|()| comparable(&measured, &operand)))?;
            limits.push((*comparison, limit));
        }
        Some((Body::Requirement { subject, measure: measured.ty, limits }, Kind::Boolean.into()))
    }

    fn all_of(&mut self, names: &[Text], setting: SettingId, place: &Place) -> Compiled {
        let (mut nodes, mut complete) = (Vec::new(), true);
        for (index, name) in names.iter().enumerate() {
            let place = place.child(index);
            match self.named(name, setting, &place) {
                Some(Typed { expr: Expr::Absent, .. }) => {}
                Some(Typed { expr: Expr::Node(id), ty }) if ty.is(&Kind::Boolean) && !ty.list => {
                    nodes.push(id)
                }
                Some(Typed { ty, .. }) => {
                    let problem = Diagnostic::new(
                        Code::TypeClash,
                        format!("`{name}` is {}, not a requirement", ty.describe()),
                    );
                    self.problems.push(problem.help("list only provisions that are met or not").at(place));
                }
                None => complete = false,
            }
        }
        complete.then(|| (Body::AllOf(nodes), Kind::Boolean.into()))
    }

    fn sequence(&mut self, spec: &Sequence, setting: SettingId, place: &Place) -> Compiled {
        let (of, list) =
            self.formula_of(&Type::number(None).as_list(true), &spec.of, setting, &place.child("of"))?;
        let from =
            spec.from.parse().ok().filter(|from| (1..=limits::SEQUENCE_LENGTH).contains(from)).ok_or_else(
                || {
                    let problem =
                        Diagnostic::new(Code::BadValue, format!("{} is not a first n", quoted(&spec.from)));
                    problem
                        .help(format!("write a whole number from 1 to {}", limits::SEQUENCE_LENGTH))
                        .at(place.child("from"))
                },
            );
        let from = self.accept(from)?;
        let inner = self.open(setting, true, None);
        let scope = self.settings[inner].scope;
        let values =
            [Typed::new(Expr::Counter(scope), self.count_type()), Typed::new(Expr::Sample(scope), list)];
        self.settings[inner]
            .bound
            .extend(ROUND_NAMES.map(str::to_owned).into_iter().zip(values.map(Binding::Value)));
        let until = self.condition(&spec.until, inner, &place.child("until"));
        let mut show = Vec::new();
        for (heading, text) in &spec.show {
            let (formula, ty) = self.formula(text, inner, &place.child("show").child(heading))?;
            show.push((heading.clone(), formula, ty));
        }
        Some((Body::Sequence { of, from, scope, until: until?, show }, Kind::Test(inner).into()))
    }

    pub fn count_type(&self) -> Type {
        Type::number(self.units.named(crate::base::units::NONE).cloned())
    }

    fn regression(&mut self, spec: &Regression, setting: SettingId, place: &Place) -> Compiled {
        let numbers = Type::number(None).as_list(true);
        let of = self.formula_of(&numbers, &spec.of, setting, &place.child("of"));
        let ((on, x), (of, y)) = (self.formula_of(&numbers, &spec.on, setting, &place.child("on"))?, of?);
        let same_unit = x.unit.as_ref().map(|unit| &unit.name) == y.unit.as_ref().map(|unit| &unit.name);
        let slope = if same_unit { self.count_type() } else { Type::number(None) };
        let like_y = Type::number(y.unit);
        let members =
            [("slope", slope), ("intercept", like_y.clone()), ("r2", self.count_type()), ("se", like_y)];
        Some((
            Body::Regression { of, on },
            Kind::Record(members.map(|(name, ty)| (name.to_owned(), ty)).to_vec()).into(),
        ))
    }

    fn message(&mut self, text: &str, setting: SettingId, place: &Place) -> Option<Message> {
        let mut parts = Vec::new();
        for (words, span) in message_parts(text) {
            let value = match span {
                Some(span) => Some(self.formula(&text[span], setting, place)?.0.expr),
                None => None,
            };
            parts.push((words.to_owned(), value));
        }
        Some(Message(parts))
    }
}
