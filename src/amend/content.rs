//! What a provision prescribes. A file gives it under one of several keys; here it becomes one value.
//!
//! A new body is a new variant of [`Content`], and the compiler then finds each place that must handle it.

use std::sync::Arc;

use indexmap::IndexMap;

use super::term::{Template, Term};
use super::wording::Wording;
use crate::base::diagnostic::{Code, Diagnostic, Place};
use crate::schema::Text;
use crate::schema::provision::{self, Curve, Erratum, FormLine, Input, Provision, Rounding, Table};

/// The key of each body, with the other keys that may stand beside it and not beside every body.
pub const BODIES: [(&str, &[&str]); 15] = [
    ("value", &["erratum", "hides_units", "unit", "when"]),
    ("formula", &["round", "with", "parameters", "hides_units", "unit", "when"]),
    ("cases", &["parameters", "hides_units", "unit", "when"]),
    ("input", &["unit", "when"]),
    ("table", &["when"]),
    ("scale", &["parameters", "unit", "when"]),
    ("require", &["judged_when", "listed_as", "parameters", "unit", "when"]),
    ("all_of", &["when"]),
    ("first_n", &["when"]),
    ("regression", &["when"]),
    ("apply", &["with", "when"]),
    ("refuse", &["when"]),
    ("notice", &["when"]),
    ("procedure", &[]),
    ("form", &[]),
];

#[derive(Debug)]
pub enum Content {
    Value { figure: Text, erratum: Option<Erratum> },
    Formula(Calculation),
    Cases(Vec<Branch>),
    Input { spec: Box<Input>, columns: Vec<Arc<Wording>>, reuses: Vec<Term> },
    Table { by: Term, spec: Table },
    Scale { of: Term, rates: IndexMap<String, Text> },
    Require { test: Term, judged_when: Option<Box<Term>>, listed_as: Option<Text> },
    AllOf(Vec<Term>),
    Sequence(Box<Sequence>),
    Regression { of: Term, on: Box<Term> },
    Application(Box<Application>),
    Refusal(Template),
    Notice { code: Text, message: Template },
    Procedure(Procedure),
    Form(Vec<FormLine>),
}

#[derive(Debug)]
pub struct Calculation {
    pub formula: Term,
    /// Each name that is given another value, with the name of that value.
    pub with: IndexMap<String, Term>,
    pub round: Option<Rounding>,
}

#[derive(Debug)]
pub struct Branch {
    pub when: Option<Term>,
    /// A branch that does not have exactly one is a fault where it is used.
    pub result: Result<BranchResult, Diagnostic>,
    pub cite: Option<Text>,
    pub place: Place,
}

#[derive(Debug)]
pub enum BranchResult {
    Formula(Box<Term>),
    Word(Text),
    Refusal(Template),
}

#[derive(Debug)]
pub struct Sequence {
    pub of: Term,
    pub from: Text,
    pub until: Term,
    pub show: IndexMap<String, Term>,
}

#[derive(Debug)]
pub struct Application {
    pub procedure: Text,
    /// Each of its names that is given another value, with the name of that value.
    pub with: IndexMap<String, Term>,
    pub groups: Option<Grouping>,
}

#[derive(Debug)]
pub struct Grouping {
    pub table: Term,
    /// One of its columns.
    pub by: Term,
}

#[derive(Debug)]
pub struct Procedure {
    pub method: Option<Text>,
    pub results: IndexMap<String, Term>,
    pub checks: Vec<Term>,
    pub not_encoded: Option<Text>,
    pub bridge: Vec<Text>,
    pub curve: Option<Box<Curve>>,
}

fn listed(texts: &[Text], place: &Place) -> Vec<Term> {
    texts.iter().enumerate().map(|(index, text)| Term::new(text, place.child(index))).collect()
}

fn by_name(texts: IndexMap<String, Text>, place: &Place) -> IndexMap<String, Term> {
    texts.into_iter().map(|(name, text)| (name.clone(), Term::new(&text, place.child(name)))).collect()
}

impl Content {
    /// Each body that a provision at this place states, in the order of `BODIES`. `columns` are its table's own.
    pub fn stated(spec: Provision, place: &Place, columns: Vec<Arc<Wording>>) -> Vec<Self> {
        let inside = |body: &str, key: &str| place.child(body).child(key);
        let bodies = [
            spec.value.map(|figure| Self::Value { figure, erratum: spec.erratum }),
            spec.formula.map(|text| {
                let formula = Term::new(&text, place.child("formula"));
                Self::Formula(Calculation {
                    formula,
                    with: by_name(spec.with.clone(), &place.child("with")),
                    round: spec.round,
                })
            }),
            spec.cases.map(|branches| {
                let numbered = branches.into_iter().enumerate();
                Self::Cases(
                    numbered
                        .map(|(index, branch)| Branch::new(branch, place.child("cases").child(index)))
                        .collect(),
                )
            }),
            spec.input.map(|input| Self::Input {
                reuses: listed(&input.reuses, &inside("input", "reuses")),
                spec: Box::new(input),
                columns,
            }),
            spec.table
                .map(|table| Self::Table { by: Term::new(&table.by, inside("table", "by")), spec: table }),
            spec.scale.map(|scale| Self::Scale {
                of: Term::new(&scale.of, inside("scale", "of")),
                rates: scale.rates,
            }),
            spec.require.map(|text| Self::Require {
                test: Term::chain(&text, place.child("require")),
                judged_when: spec
                    .judged_when
                    .map(|text| Box::new(Term::new(&text, place.child("judged_when")))),
                listed_as: spec.listed_as,
            }),
            spec.all_of.map(|names| Self::AllOf(listed(&names, &place.child("all_of")))),
            spec.first_n.map(|test| {
                Self::Sequence(Box::new(Sequence {
                    of: Term::new(&test.of, inside("first_n", "of")),
                    from: test.from,
                    until: Term::new(&test.until, inside("first_n", "until")),
                    show: by_name(test.show, &inside("first_n", "show")),
                }))
            }),
            spec.regression.map(|line| Self::Regression {
                of: Term::new(&line.of, inside("regression", "of")),
                on: Box::new(Term::new(&line.on, inside("regression", "on"))),
            }),
            spec.apply.map(|apply| {
                Self::Application(Box::new(Application {
                    procedure: apply.procedure,
                    with: by_name(spec.with, &place.child("with")),
                    groups: apply.to.zip(apply.by).map(|(table, by)| Grouping {
                        table: Term::new(&table, inside("apply", "to")),
                        by: Term::new(&by, inside("apply", "by")),
                    }),
                }))
            }),
            spec.refuse.map(|text| Self::Refusal(Template::new(&text, &place.child("refuse")))),
            spec.notice.map(|notice| Self::Notice {
                message: Template::new(&notice.message, &inside("notice", "message")),
                code: notice.code,
            }),
            spec.procedure.map(|procedure| {
                Self::Procedure(Procedure {
                    method: procedure.method,
                    results: by_name(procedure.results, &inside("procedure", "results")),
                    checks: listed(&procedure.checks, &inside("procedure", "checks")),
                    not_encoded: procedure.not_encoded,
                    bridge: procedure.bridge,
                    curve: procedure.curve.map(Box::new),
                })
            }),
            spec.form.map(Self::Form),
        ];
        let bodies: [Option<Self>; BODIES.len()] = bodies;
        bodies.into_iter().flatten().collect()
    }

    /// The key that a file gives it under.
    pub fn key(&self) -> &'static str {
        match self {
            Self::Value { .. } => "value",
            Self::Formula(_) => "formula",
            Self::Cases(_) => "cases",
            Self::Input { .. } => "input",
            Self::Table { .. } => "table",
            Self::Scale { .. } => "scale",
            Self::Require { .. } => "require",
            Self::AllOf(_) => "all_of",
            Self::Sequence(_) => "first_n",
            Self::Regression { .. } => "regression",
            Self::Application(_) => "apply",
            Self::Refusal(_) => "refuse",
            Self::Notice { .. } => "notice",
            Self::Procedure(_) => "procedure",
            Self::Form(_) => "form",
        }
    }

    /// Its formulas, and the names that it lists.
    pub fn formulas(&self) -> Vec<&Term> {
        match self {
            Self::Value { .. } | Self::Refusal(_) | Self::Notice { .. } | Self::Form(_) => Vec::new(),
            Self::Formula(calculation) => {
                [&calculation.formula].into_iter().chain(calculation.with.values()).collect()
            }
            Self::Cases(branches) => {
                let values = branches.iter().filter_map(|branch| match &branch.result {
                    Ok(BranchResult::Formula(formula)) => Some(&**formula),
                    _ => None,
                });
                branches.iter().filter_map(|branch| branch.when.as_ref()).chain(values).collect()
            }
            Self::Input { reuses: names, .. } | Self::AllOf(names) => names.iter().collect(),
            Self::Table { by: term, .. } | Self::Scale { of: term, .. } => vec![term],
            Self::Require { test, judged_when, .. } => {
                judged_when.as_deref().into_iter().chain([test]).collect()
            }
            Self::Application(spec) => {
                spec.groups.iter().map(|groups| &groups.table).chain(spec.with.values()).collect()
            }
            Self::Sequence(test) => [&test.of, &test.until].into_iter().chain(test.show.values()).collect(),
            Self::Regression { of, on } => vec![of, on],
            Self::Procedure(procedure) => procedure.results.values().chain(&procedure.checks).collect(),
        }
    }

    /// Each name that it gives another value, with the name of that value.
    pub fn substitutions(&self) -> Option<&IndexMap<String, Term>> {
        match self {
            Self::Formula(calculation) => Some(&calculation.with),
            Self::Application(application) => Some(&application.with),
            _ => None,
        }
    }

    pub fn messages(&self) -> Vec<&Template> {
        match self {
            Self::Refusal(message) | Self::Notice { message, .. } => vec![message],
            Self::Cases(branches) => {
                let refusals = branches.iter().filter_map(|branch| match &branch.result {
                    Ok(BranchResult::Refusal(message)) => Some(message),
                    _ => None,
                });
                refusals.collect()
            }
            _ => Vec::new(),
        }
    }
}

impl Branch {
    fn new(spec: provision::Branch, place: Place) -> Self {
        let result = match (spec.then, spec.outcome, spec.refuse) {
            (Some(text), None, None) => {
                Ok(BranchResult::Formula(Box::new(Term::new(&text, place.child("then")))))
            }
            (None, Some(word), None) => Ok(BranchResult::Word(word)),
            (None, None, Some(text)) => {
                Ok(BranchResult::Refusal(Template::new(&text, &place.child("refuse"))))
            }
            _ => Err(Diagnostic::new(
                Code::MissingKey,
                "a branch needs exactly one of `then`, `outcome` and `refuse`",
            )
            .help("`then` takes a formula, `outcome` a word, and `refuse` a message")
            .at(place.clone())),
        };
        Self {
            when: spec.when.map(|text| Term::new(&text, place.child("when"))),
            result,
            cite: spec.cite,
            place,
        }
    }
}
