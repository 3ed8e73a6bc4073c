//! A report before it has a format.

use indexmap::{IndexMap, IndexSet};
use serde::Serialize;

use super::links::Links;
use crate::amend::Law;
use crate::base::words::with_unit;
use crate::evaluate::trace::Shown;
use crate::read::formula;

#[derive(Clone, Debug, Default)]
pub struct Document {
    pub title: String,
    pub subtitle: String,
    pub blocks: Vec<Block>,
    /// Who has checked the rules, for the foot of a page that is printed.
    pub checked_by: Vec<String>,
}

#[derive(Clone, Debug)]
pub enum Block {
    Heading(String),
    Paragraph(Vec<Span>),
    /// A warning that must not be missed.
    Banner(String),
    /// The header may be empty.
    Table {
        header: Vec<String>,
        rows: Vec<Vec<Span>>,
    },
    /// A step or a provision: a title, its source, and what it says.
    Item {
        number: Option<usize>,
        title: Vec<Span>,
        source: Span,
        body: Vec<Block>,
        /// Where the names in its formulas lead.
        links: Links,
    },
    /// `lead first = second = third`, one to a line.
    Working {
        lead: String,
        lines: Vec<Math>,
    },
    /// A formula that the text before it has given already. Only HTML shows it.
    Typeset {
        lead: String,
        formula: Math,
    },
    Code(String),
    /// A picture. Only HTML shows it, so it must say nothing that the text does not.
    Figure {
        svg: String,
        caption: String,
    },
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Tone {
    #[default]
    Plain,
    Strong,
    Good,
    Bad,
    Warn,
    Muted,
    Name,
    Struck,
    Inserted,
    /// A figure of the rules, where the law prints it.
    Marked,
}

#[derive(Clone, Debug, Default)]
pub struct Span {
    pub text: String,
    pub tone: Tone,
    pub link: Option<Link>,
    /// A word in it that a newcomer may not know, with what it means.
    pub gloss: Option<(&'static str, &'static str)>,
}

#[derive(Clone, Debug)]
pub enum Link {
    Celex(String),
    /// A version's page, or a provision's. Only the workbench can follow it.
    Browse {
        version: String,
        name: Option<String>,
    },
}

/// A formula, perhaps with values put in; or a plain result.
#[derive(Clone, Debug)]
pub enum Math {
    Formula(String, IndexMap<String, String>),
    Result(String),
}

impl<T: Into<String>> From<T> for Span {
    fn from(text: T) -> Self {
        Self { text: text.into(), ..Self::default() }
    }
}

impl Tone {
    pub fn of(self, text: impl Into<String>) -> Span {
        Span { tone: self, ..text.into().into() }
    }
}

impl Span {
    /// `93/116, Annex I, 7.2`, linked to that act's text.
    pub fn citation(law: &Law, act: &str, clause: &str) -> Self {
        let celex = law
            .publication(act)
            .or_else(|| Some(&law.version(act).ok()?.publication))
            .and_then(|own| own.celex.clone());
        let text = if clause.is_empty() { act.to_owned() } else { format!("{act}, {clause}") };
        Self { link: celex.map(Link::Celex), ..Tone::Muted.of(text) }
    }

    pub fn provision(version: &str, name: &str) -> Self {
        Self {
            link: Some(Link::Browse { version: version.to_owned(), name: Some(name.to_owned()) }),
            ..Tone::Name.of(name)
        }
    }
}

impl Math {
    pub fn formula(text: &str) -> Self {
        Self::Formula(text.to_owned(), IndexMap::new())
    }

    pub fn text(&self) -> String {
        let (text, values) = match self {
            Self::Formula(text, values) => (text, values),
            Self::Result(text) => return text.clone(),
        };
        let (mut filled, mut done) = (String::new(), 0);
        for (span, name) in formula::names(text) {
            // `given(x)` asks about the name, not about its value.
            if let Some(value) = values.get(name).filter(|_| {
                !["given(", "known("].iter().any(|call| text[..span.start].trim_end().ends_with(call))
            }) {
                let value = if value.starts_with('-') && span.len() < text.len() {
                    format!("({value})")
                } else {
                    value.clone()
                };
                filled.extend([&text[done..span.start], &value]);
                done = span.end;
            }
        }
        filled + &text[done..]
    }
}

impl Document {
    pub fn new(title: impl Into<String>, subtitle: impl Into<String>) -> Self {
        Self { title: title.into(), subtitle: subtitle.into(), ..Self::default() }
    }

    /// Names whoever has checked these rules.
    pub fn of_law(self, law: &Law) -> Self {
        let all = law.acts.iter().map(|act| match &act.checked_by {
            Some(words) => words.clone(),
            None => format!("The rules of {} do not say who has checked them.", act.name),
        });
        Self { checked_by: Vec::from_iter(all.collect::<IndexSet<_>>()), ..self }
    }

    pub fn heading(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Heading(text.into()));
    }

    pub fn say(&mut self, text: impl Into<Span>) {
        self.blocks.push(paragraph(text));
    }

    /// Adds another document as a part of this one.
    pub fn append(&mut self, heading: impl Into<String>, part: &Self) {
        self.heading(heading);
        self.say(Tone::Muted.of(&part.subtitle));
        self.blocks.extend(part.blocks.iter().cloned());
    }

    /// Adds a table under a heading, unless it has no rows.
    pub fn section<H: ToString>(
        &mut self,
        heading: &str,
        header: &[H],
        rows: impl IntoIterator<Item = Vec<Span>>,
    ) {
        let rows: Vec<_> = rows.into_iter().collect();
        if !rows.is_empty() {
            self.blocks.extend((!heading.is_empty()).then(|| Block::Heading(heading.to_owned())));
            self.blocks.push(table(header, rows));
        }
    }
}

pub const NO_HEADER: &[&str] = &[];

pub fn paragraph(text: impl Into<Span>) -> Block {
    Block::Paragraph(vec![text.into()])
}

pub fn table<H: ToString>(header: &[H], rows: impl IntoIterator<Item = Vec<Span>>) -> Block {
    Block::Table {
        header: header.iter().map(ToString::to_string).collect(),
        rows: rows.into_iter().collect(),
    }
}

/// A long decimal, cut short with an ellipsis. It is cut and not rounded, so that a value just
/// under a limit or a tie never looks as if it were on it. Any other text is left as it is.
pub fn short(text: &str) -> String {
    const KEPT: usize = 7;
    const WHOLE: usize = 10;
    const FEW_PLACES: usize = 3;
    let end = text.find(' ').unwrap_or(text.len());
    let (figure, unit) = text.split_at(end);
    let is_decimal = figure.parse::<f64>().is_ok() && !figure.contains(['e', 'E']) && !figure.ends_with('.');
    let Some(point) = figure.find('.').filter(|_| is_decimal) else { return text.to_owned() };
    let significant: Vec<usize> = figure
        .char_indices()
        .filter(|(_, c)| c.is_ascii_digit())
        .skip_while(|(_, c)| *c == '0')
        .map(|(at, _)| at)
        .collect();
    // A large sum of money keeps its cents.
    if significant.len() <= WHOLE || figure.len() - point <= FEW_PLACES + 1 {
        text.to_owned()
    } else {
        format!("{}…{unit}", &figure[..=significant[KEPT - 1].max(point + 1)])
    }
}

/// A value for reading.
pub fn brief(value: &Shown) -> String {
    match value {
        Shown::Boolean(truth) => truth.to_string(),
        Shown::Text(text) => short(text),
        Shown::List(items) if items.is_empty() => "none".to_owned(),
        Shown::List(items) => format!("[{}]", items.iter().map(brief).collect::<Vec<_>>().join(", ")),
        Shown::Summary(summary) => match (&summary.min, &summary.max, &summary.mean) {
            (Some(min), Some(max), Some(mean)) => format!(
                "[{} values from {} to {}, mean {}]",
                summary.count,
                short(min),
                short(max),
                short(mean)
            ),
            _ => format!("[{} values]", summary.count),
        },
    }
}

pub fn figure(value: &Shown, unit: Option<&str>) -> String {
    with_unit(brief(value), unit)
}

/// A change, with its sign.
pub fn signed(difference: &str) -> String {
    let sign = if difference.starts_with('-') || difference == "0" { "" } else { "+" };
    format!("{sign}{}", short(difference))
}
