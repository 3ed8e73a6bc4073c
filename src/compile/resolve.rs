//! Resolves names to nodes, in the setting where each belongs.

use super::Basis;
use super::compiler::{Binding, Compiler, SettingId, Typed};
use super::expr::Expr;
use super::references::{ROUND_NAMES, Use};
use super::types::{Kind, Words};
use crate::amend::term::Term;
use crate::base::diagnostic::{Code, Diagnostic, Place};
use crate::base::names::Purpose;
use crate::base::number::Number;
use crate::base::value::Value;
use crate::base::words::{nearest, series};
use crate::read::formula::Mention;

impl Compiler<'_> {
    /// Resolves a term that must be one name, as those in a list are.
    pub fn listed(&mut self, term: &Term, setting: SettingId) -> Option<Typed> {
        if !matches!(term.mentions(), [Mention::Name(name)] if *name == term.text) {
            let problem = Diagnostic::new(Code::BadValue, "only a provision's name can stand here");
            return self.fail(
                problem
                    .help("give the formula a provision of its own, with its citation")
                    .at(term.place.clone()),
            );
        }
        self.named(&term.text, setting, &term.place)
    }

    /// Resolves a name, or `owner.member`, as it is written at this place.
    pub fn named(&mut self, name: &str, setting: SettingId, place: &Place) -> Option<Typed> {
        let argument = self.current.arguments.iter().find(|argument| argument.parameter == name);
        let typed = match (argument, name.split_once('.')) {
            (Some(argument), _) => argument.value.clone(),
            (None, Some((owner, member))) => self.member(owner, member, setting, place)?,
            (None, None) => self.resolve(name, setting, place)?,
        };
        self.note_use(&typed, place)?;
        Some(typed)
    }

    pub fn note_use(&mut self, typed: &Typed, place: &Place) -> Option<()> {
        let nodes = typed.expr.named_nodes();
        self.reach(self.depth + nodes.iter().map(|id| self.heights[id]).max().unwrap_or(0), place)?;
        self.current.uses.extend(nodes);
        Some(())
    }

    pub fn resolve(&mut self, name: &str, mut setting: SettingId, place: &Place) -> Option<Typed> {
        // A provision belongs to the innermost setting that it depends on.
        loop {
            match self.settings[setting].bound.get_full(name) {
                Some((_, _, Binding::Value(typed))) => return Some(typed.clone()),
                Some((rank, _, Binding::Column(entry))) => {
                    return self.instantiate(name, (rank, &entry.clone()), setting, Vec::new());
                }
                None => {}
            }
            let Some(parent) = self.settings[setting].parent else { break };
            if self.depends_on_setting(name, setting)? {
                break;
            }
            setting = parent;
        }
        if let Some(typed) = self.built_in(name) {
            return Some(typed);
        }
        let Some((basis, (rank, entry))) = self.basis.and_then(|basis| Some((basis, basis.entry(name)?)))
        else {
            return self.fail(self.unknown(name, place));
        };
        // On other days, the name may mean a provision of this procedure's own.
        if basis.edition.version.text.periods().len() > 1 {
            let own = format!("{}/{name}", basis.procedure);
            self.needs_date_for(basis.undated(&own).filter(|_| !basis.provisions.contains_key(own.as_str())));
        }
        if let Some(wording) = basis.wording(name).filter(|wording| !wording.parameters.is_empty()) {
            let problem = Diagnostic::new(
                Code::Formula,
                format!("`{name}` needs values for {}", series(wording.parameters.keys(), "and")),
            );
            return self.fail(
                problem
                    .help(format!("in a formula, write `{}`", super::calls::usage(wording)))
                    .at(place.clone()),
            );
        }
        self.dependencies.of(&basis, name, &mut self.problems)?;
        // The act's facts come first in its files, but last among a procedure's inputs.
        let rank =
            if rank < basis.edition.version.act.facts.len() { rank + basis.provisions.len() } else { rank };
        self.instantiate(name, (rank, entry), setting, Vec::new())
    }

    pub fn depends_on_setting(&mut self, name: &str, setting: SettingId) -> Option<bool> {
        let uses = self.dependencies.of(&self.basis?, name, &mut self.problems)?;
        let setting = &self.settings[setting];
        let is_bound = |used: &Use| match used {
            Use::Name(name) => setting.bound.contains_key(name),
            Use::Column(name) => !setting.repeats && setting.bound.contains_key(name),
        };
        Some(uses.iter().any(is_bound))
    }

    fn built_in(&self, name: &str) -> Option<Typed> {
        let constant = |value: Value, kind: Kind| Some(Typed::new(Expr::Constant(value), kind));
        match (name, self.basis) {
            ("true" | "false", _) => constant(Value::Boolean(name == "true"), Kind::Boolean),
            ("pi", _) => constant(Value::Number(Number::pi().expect("pi is of a usual size")), Kind::Number),
            ("date", Some(Basis { other_day: Some((key, day)), .. }))
                if self.current.wording.as_ref().is_some_and(|wording| *wording.key == *key) =>
            {
                constant(Value::Date(day), Kind::Date)
            }
            ("date", Some(_)) => Some(Typed::new(Expr::Date, Kind::Date)),
            ("purpose", Some(basis)) => {
                let purposes = basis.edition.version.act.purposes.iter().map(Purpose::name);
                Some(Typed::new(Expr::Purpose, Kind::Choice(Words::among(purposes))))
            }
            ("fuel", Some(basis)) => constant(
                Value::Choice(basis.fuel?.into()),
                Kind::Choice(Words::among(basis.edition.version.known_fuels.keys())),
            ),
            _ => None,
        }
    }

    fn unknown(&self, name: &str, place: &Place) -> Diagnostic {
        let Some(basis) = self.basis else {
            let problem = Diagnostic::new(Code::UnknownName, format!("there is no `{name}` here"));
            return problem
                .help("a formula on its own can use numbers, functions and `pi`")
                .at(place.clone());
        };
        let user = self.current.wording.as_ref().map_or(basis.procedure, |wording| &wording.key);
        if let Some(key) = basis.out_of_force(name) {
            return basis.not_in_force(key, user, place);
        }
        let removed = &basis.edition.period.removed;
        let removal =
            removed.get(format!("{}/{name}", basis.procedure).as_str()).or_else(|| removed.get(name));
        if let Some(removal) = removal
            && let Some(repeal) = &removal.place
        {
            let problem = Diagnostic::new(
                Code::RepealedInUse,
                format!("{} repeals `{name}`, but `{user}` still uses it", removal.version),
            );
            return problem
                .help(format!("replace or repeal `{user}` too, or keep `{name}`"))
                .at(repeal.clone());
        }
        let visible = basis
            .provisions
            .keys()
            .filter(|key| key.procedure().is_none_or(|own| own == basis.procedure))
            .map(|key| key.name());
        let parameters = self.current.arguments.iter().map(|argument| argument.parameter.as_str());
        let help = match nearest(name, visible.chain(parameters).chain(["date", "fuel", "purpose"])) {
            Some(near) => format!("did you mean `{near}`?"),
            None if ROUND_NAMES.contains(&name) => {
                "it exists only inside a sequential test: use this provision as `test_name.provision`"
                    .to_owned()
            }
            None => format!("add a provision of that name, or write a word as \"{name}\""),
        };
        Diagnostic::new(Code::UnknownName, format!("there is no `{name}` in {}", basis.edition.version.name))
            .help(help)
            .at(place.clone())
    }
}
