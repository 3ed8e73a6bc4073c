//! Resolves `owner.member`: a cell of a table's row, a value over all rows, one at a test's last round,
//! a result of an applied procedure, or the requirements that fall short.

use super::compiler::{Binding, Compiler, SettingId, Typed};
use super::expr::{Expr, Shortfall};
use super::program::Body;
use super::types::{Kind, Type, Words};
use crate::base::diagnostic::{Code, Diagnostic, Place};
use crate::base::words::suggest;

/// The members of an `all_of`.
const SHORTFALLS: [(&str, Shortfall); 2] =
    [("not_met", Shortfall::NotMet), ("not_judged", Shortfall::NotJudged)];

impl Compiler<'_> {
    pub fn member(&mut self, owner: &str, member: &str, setting: SettingId, place: &Place) -> Option<Typed> {
        let Typed { expr, ty } = self.resolve(owner, setting, place)?;
        let fault = |code: Code, message: String, help: &str| {
            Diagnostic::new(code, message).help(help).at(place.clone())
        };
        let (id, inner) = match (expr, &ty.kind) {
            (_, Kind::Never) => return Some(Typed::never()),
            (Expr::Node(id), Kind::Record(members)) => {
                let Some(index) = members.iter().position(|(name, _)| name == member) else {
                    let help = suggest(member, members.iter().map(|(name, _)| name));
                    return self.fail(fault(
                        Code::UnknownName,
                        format!("`{owner}` has no `{member}`"),
                        &help,
                    ));
                };
                return Some(Typed::new(Expr::Member(id, index), members[index].1.clone()));
            }
            (Expr::Node(id), Kind::Application(applied)) => {
                return self.applied_member(id, applied, member, place);
            }
            (Expr::Node(id), Kind::Boolean) if matches!(self.program.nodes[id].body, Body::AllOf(_)) => {
                let Some((_, shortfall)) = SHORTFALLS.into_iter().find(|(name, _)| *name == member) else {
                    let help = suggest(member, SHORTFALLS.map(|(name, _)| name));
                    return self.fail(fault(
                        Code::UnknownName,
                        format!("`{owner}` has no `{member}`"),
                        &help,
                    ));
                };
                let names = self
                    .program
                    .listed_in(id, |_| true)
                    .into_iter()
                    .map(|id| self.program.nodes[id].subject_name());
                let ty = Type::from(Kind::Choice(Words::among(names))).as_list(true);
                return Some(Typed::new(Expr::Listed(id, shortfall), ty));
            }
            (Expr::Node(id), Kind::Rows(inner) | Kind::Test(inner)) => (id, *inner),
            _ => {
                let message = format!("`{owner}` is {}, and has no members", ty.describe());
                return self.fail(fault(Code::TypeClash, message, &format!("write `{owner}` alone")));
            }
        };
        let inner = self.rows_as_seen_from(setting, inner, owner, member, place)?;
        let Typed { expr, ty: of } = self.resolve(member, inner, place)?;
        match (&ty.kind, &of.kind) {
            (_, Kind::Never) => Some(Typed::never()),
            (Kind::Test(_), _) if of.is_value() => Some(Typed::new(Expr::LastRound(id, Box::new(expr)), of)),
            (_, Kind::Check) => Some(Typed::new(Expr::EachRow(id, Box::new(expr)), of)),
            _ if of.is_value() && !of.list => {
                Some(Typed::new(Expr::EachRow(id, Box::new(expr)), of.as_list(true)))
            }
            _ => self.fail(fault(
                Code::TypeClash,
                format!("`{member}` is {}", of.describe()),
                "name a single value",
            )),
        }
    }

    /// The setting of some rows, with each `with` that lies between them and here.
    ///
    /// A row can see a value of the scope around its table, but none of another row or round.
    /// A member that needs such a one is refused, since it would silently use the outer value.
    fn rows_as_seen_from(
        &mut self,
        from: SettingId,
        rows: SettingId,
        owner: &str,
        member: &str,
        place: &Place,
    ) -> Option<SettingId> {
        let home = self.settings[rows].parent.expect("rows lie inside a setting");
        let (mut between, mut setting) = (Vec::new(), from);
        while setting != home
            && let Some(parent) = self.settings[setting].parent
        {
            if self.depends_on_setting(&format!("{owner}.{member}"), setting)? {
                if self.settings[setting].scope != self.settings[home].scope {
                    let problem = Diagnostic::new(
                        Code::TypeClash,
                        format!("`{member}` uses a value that the rows of `{owner}` cannot see from here"),
                    );
                    return self.fail(
                        problem
                            .help(format!("take `{owner}.column` and work on that list"))
                            .at(place.clone()),
                    );
                }
                between.push(setting);
            }
            setting = parent;
        }
        Some(between.into_iter().rev().fold(rows, |inner, with| self.rows_under(with, inner, rows)))
    }

    /// `inner` are the rows of a table, under any outer `with`; `rows` are the same under none.
    fn rows_under(&mut self, with: SettingId, inner: SettingId, rows: SettingId) -> SettingId {
        if let Some(known) = self.settings[with].rows.get(&inner) {
            return *known;
        }
        // A table's own column is not the provision that has the same name.
        let is_own_column = |name: &String| matches!(self.settings[rows].bound.get(name), Some(Binding::Column(entry)) if entry.wordings().any(|wording| wording.is_column));
        let bound =
            self.settings[with].bound.clone().into_iter().filter(|(name, _)| !is_own_column(name)).collect();
        let substituted = self.open(inner, false, self.settings[with].context.clone());
        self.settings[substituted].bound = bound;
        self.settings[with].rows.insert(inner, substituted);
        substituted
    }
}
