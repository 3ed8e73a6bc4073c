//! What went wrong, where, and what to do.
//!
//! A place in a YAML file is a path of keys. It becomes a line and column only when it is shown,
//! because the YAML reader keeps no positions.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

pub use super::code::Code;
use super::outline::Outline;

/// A file's text and the name that messages call it by.
#[derive(Debug)]
pub struct Source {
    pub name: String,
    pub text: Cow<'static, str>,
    /// Both are made when the first place in the file is shown.
    pub outline: OnceLock<Outline>,
    line_starts: OnceLock<Vec<usize>>,
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<Cow<'static, str>>) -> Arc<Self> {
        Arc::new(Self {
            name: name.into(),
            text: text.into(),
            outline: OnceLock::new(),
            line_starts: OnceLock::new(),
        })
    }

    /// The line that holds a byte: its number from 1, and its bytes without the line end.
    pub fn line_at(&self, at: usize) -> (usize, Range<usize>) {
        let starts = self.line_starts.get_or_init(|| {
            [0].into_iter().chain(self.text.match_indices('\n').map(|(at, _)| at + 1)).collect()
        });
        let number = starts.partition_point(|start| *start <= at);
        (number, starts[number - 1]..starts.get(number).map_or(self.text.len(), |next| next - 1))
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    Value,
    Key,
    /// The second key of this name.
    RepeatedKey,
    /// Part of the value. Spaces are not counted, since YAML may fold them.
    Within(Range<usize>),
    /// Bytes of the source, whatever the path.
    Bytes(Range<usize>),
}

#[derive(Clone, Debug)]
pub struct Place {
    pub source: Arc<Source>,
    pub path: Vec<String>,
    pub target: Target,
}

impl Place {
    pub fn root(source: &Arc<Source>) -> Self {
        Self { source: Arc::clone(source), path: Vec::new(), target: Target::Value }
    }

    pub fn bytes(source: &Arc<Source>, range: Range<usize>) -> Self {
        Self { target: Target::Bytes(range), ..Self::root(source) }
    }

    pub fn child(&self, key: impl ToString) -> Self {
        let path = self.path.iter().cloned().chain([key.to_string()]).collect();
        Self { source: Arc::clone(&self.source), path, target: Target::Value }
    }

    pub fn key(&self) -> Self {
        Self { target: Target::Key, ..self.clone() }
    }

    /// Narrows the place of a value, whose text is given, to some of its bytes.
    pub fn within(&self, text: &str, span: &Range<usize>) -> Self {
        if let Target::Bytes(whole) = &self.target {
            return Self::bytes(&self.source, whole.start + span.start..whole.start + span.end);
        }
        let solid =
            |end: usize| text.get(..end).unwrap_or(text).chars().filter(|c| !c.is_whitespace()).count();
        Self { target: Target::Within(solid(span.start)..solid(span.end)), ..self.clone() }
    }
}

#[derive(Clone, Debug)]
pub struct Details {
    pub code: Code,
    pub message: String,
    pub help: Option<String>,
    pub place: Option<Place>,
    /// Further places in the same file, each with its label.
    pub labels: Vec<(Place, String)>,
    /// The inputs or settings of a case that are at fault, for a form to mark.
    pub fields: Vec<String>,
}

/// Boxed, so that a `Result` stays small on the evaluator's hot path.
#[derive(Clone, Debug)]
pub struct Diagnostic(Box<Details>);

pub type Diagnostics = Vec<Diagnostic>;

impl Diagnostic {
    pub fn new(code: Code, message: impl Into<String>) -> Self {
        let message = message.into();
        Self(Box::new(Details {
            code,
            message,
            help: None,
            place: None,
            labels: Vec::new(),
            fields: Vec::new(),
        }))
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// Sets the place, unless a nearer one is set already.
    pub fn at(mut self, place: impl Into<Option<Place>>) -> Self {
        if self.0.place.is_none() {
            self.0.place = place.into();
        }
        self
    }

    pub fn label(mut self, place: Place, text: impl Into<String>) -> Self {
        self.0.labels.push((place, text.into()));
        self
    }

    pub fn field(mut self, name: impl Into<String>) -> Self {
        self.0.fields.push(name.into());
        self
    }

    pub fn without_fields(mut self) -> Self {
        self.0.fields.clear();
        self
    }

    /// Makes the fields those of a row of this table: `phases/0/distance`.
    pub fn within_field(mut self, table: &str) -> Self {
        self.0.fields =
            vec![self.fields.first().map_or_else(|| table.to_owned(), |field| format!("{table}/{field}"))];
        self
    }

    pub fn prefixed(mut self, context: &str) -> Self {
        self.0.message = format!("{context}: {}", self.0.message);
        self
    }

    pub fn is_warning(&self) -> bool {
        matches!(
            self.code,
            Code::Unused
                | Code::Unreached
                | Code::UnitMismatch
                | Code::NoEffect
                | Code::StoppedCorrection
                | Code::InheritedFigure
                | Code::Questionable
                | Code::ExampleFails
        )
    }

    pub fn io(action: &str, path: &std::path::Path, error: &std::io::Error) -> Self {
        Self::new(Code::File, format!("cannot {action} {}: {error}", path.display()))
    }
}

impl std::ops::Deref for Diagnostic {
    type Target = Details;

    fn deref(&self) -> &Details {
        &self.0
    }
}

impl From<Diagnostic> for Diagnostics {
    fn from(diagnostic: Diagnostic) -> Self {
        vec![diagnostic]
    }
}

/// Keeps the first of the diagnostics that say the same of the same place: a fault in a provision
/// is found again under every fuel and every later version.
pub fn without_repeats(diagnostics: Diagnostics) -> Diagnostics {
    let mut seen = std::collections::HashSet::new();
    let mut is_new = |diagnostic: &Diagnostic| match &diagnostic.place {
        Some(at) => seen.insert((
            diagnostic.code,
            at.source.name.clone(),
            at.path.clone(),
            at.target.clone(),
            diagnostic.help.clone(),
        )),
        None => true,
    };
    diagnostics.into_iter().filter(|diagnostic| is_new(diagnostic)).collect()
}
