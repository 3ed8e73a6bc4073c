//! Puts what was typed into a frame's inputs, and names everything that is wrong or missing at once.

use std::borrow::Cow;

use serde_json::Value as Tree;

use super::machine::{FrameId, Machine, Slot, TOP};
use super::trace::{self, Origin, Shown};
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::limits;
use crate::base::value::Value;
use crate::base::words::{counted, quoted, series};
use crate::compile::input::{InputSpec, Read, Style};
use crate::compile::program::{Alternatives, NodeId};
use crate::read::formula::Comparison;
use crate::read::marks::Evidence;
use crate::read::numbers::{is_blank, trimmed};
use crate::read::table::LongTable;
use crate::schema::provision::InputType;

/// What was typed for one input.
#[derive(Clone, Copy)]
pub enum Given<'a> {
    Text(&'a str),
    /// A list or a table.
    Tree(&'a Tree),
    /// A table that is held as columns.
    Long(&'a LongTable),
    /// What a program gives.
    Value(&'a Value),
}

/// What all the numbers typed in a case say about its decimal mark.
pub fn evidence_of<'t>(trees: impl IntoIterator<Item = &'t Tree>) -> Evidence {
    let (mut evidence, mut pending) = (Evidence::default(), Vec::from_iter(trees));
    while let Some(tree) = pending.pop() {
        match tree {
            Tree::String(text) => evidence = evidence.and(Evidence::of([text.as_str()])),
            Tree::Array(items) => pending.extend(items),
            Tree::Object(cells) if !cells.contains_key("file") => pending.extend(cells.values()),
            _ => {}
        }
    }
    evidence
}

impl<'a> Given<'a> {
    /// None for an empty value, which is the same as none at all.
    pub fn of(tree: &'a Tree) -> Option<Self> {
        match tree {
            Tree::Null => None,
            Tree::String(text) => (!is_blank(text)).then_some(Self::Text(text)),
            Tree::Bool(truth) => Some(Self::Text(if *truth { "true" } else { "false" })),
            other => Some(Self::Tree(other)),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Supply<'a> {
    pub given: Given<'a>,
    pub style: &'a Style,
    /// What the numbers around it show, for a table that is written out in a case to go by.
    pub evidence: Evidence,
}

impl Supply<'_> {
    /// What it gives an input that is neither a list nor a table.
    pub fn single(self, spec: &InputSpec) -> Result<Value, Diagnostic> {
        match self.given {
            Given::Text(text) => Ok(spec.read(text, self.style)?.value),
            Given::Value(value) => spec.accept(value),
            Given::Tree(_) | Given::Long(_) => Err(spec.wrong_shape("a single value")),
        }
    }
}

/// The inputs of a frame that have no value yet.
#[derive(Default)]
pub struct Gaps {
    /// Those that apply and are not optional.
    wanted: Vec<NodeId>,
    /// Why a condition could not be decided. It only matters if nothing else is wrong.
    undecided: Option<Diagnostic>,
}

impl<'p> Machine<'p> {
    pub fn bind<'a>(
        &mut self,
        frame: FrameId,
        supply: impl Fn(NodeId) -> Option<Supply<'a>>,
    ) -> Result<(), Diagnostics> {
        let program = self.program;
        let (scope, base) = (&program.scopes[self.frames[frame].scope], self.frames[frame].base);
        let (mut problems, mut gaps) = (Vec::new(), Gaps::default());
        for &id in &scope.inputs {
            let slot = self.slot_for(id, || supply(id), frame, &mut gaps, &mut problems);
            self.slots[base + program.nodes[id].slot] = slot;
        }
        self.settle(gaps, problems, &scope.alternatives, frame)
    }

    /// What one input holds. What is missing or wrong is added to `gaps` or `problems`.
    #[inline(always)]
    pub fn slot_for<'a>(
        &mut self,
        id: NodeId,
        supply: impl FnOnce() -> Option<Supply<'a>>,
        frame: FrameId,
        gaps: &mut Gaps,
        problems: &mut Diagnostics,
    ) -> Slot {
        let node = &self.program.nodes[id];
        let spec = node.input().expect("a scope's inputs are inputs");
        let applies = node.when.as_ref().is_none_or(|when| {
            self.with_room(|machine| machine.truth(&when.expr, frame)).unwrap_or_else(|fault| {
                gaps.undecided.get_or_insert(fault);
                false
            })
        });
        let slot = match (applies, supply(), &spec.default) {
            (true, Some(supply), _) => self.take_slot(id, spec, supply, frame).unwrap_or_else(|faults| {
                problems.extend(faults);
                Slot::Unreadable
            }),
            (true, None, Some(default)) => {
                self.note_input(id, frame, Origin::Defaulted, None, default);
                Slot::Full(default.clone())
            }
            (true, None, None) => {
                gaps.wanted.extend((!spec.optional).then_some(id));
                Slot::Absent
            }
            (false, Some(_), _) => {
                self.raise_unused(id);
                Slot::Absent
            }
            (false, None, _) => Slot::Absent,
        };
        if node.departs || !node.findings.is_empty() {
            self.raise_doubts(id);
        }
        slot
    }

    /// All that is wrong with some inputs, once each has been tried.
    #[inline(always)]
    pub fn settle(
        &self,
        gaps: Gaps,
        mut problems: Diagnostics,
        alternatives: &[Alternatives],
        frame: FrameId,
    ) -> Result<(), Diagnostics> {
        if !gaps.wanted.is_empty() || !alternatives.is_empty() {
            problems.extend(self.gaps(frame, alternatives, gaps.wanted));
        }
        match gaps.undecided {
            _ if !problems.is_empty() => Err(problems),
            undecided => undecided.map_or(Ok(()), |fault| Err(vec![fault])),
        }
    }

    /// Refuses both of two alternatives, and names the inputs that are missing.
    fn gaps(&self, frame: FrameId, alternatives: &[Alternatives], mut wanted: Vec<NodeId>) -> Diagnostics {
        let name = |id: &NodeId| self.program.nodes[*id].name();
        let names = |ids: &[NodeId]| series(ids.iter().map(name).map(quoted), "and");
        let given = |ids: &[NodeId]| -> Vec<NodeId> {
            ids.iter()
                .copied()
                .filter(|id| !matches!(self.slots[self.slot_of(*id, frame)], Slot::Absent))
                .collect()
        };
        let (mut problems, mut options) = (Vec::new(), Vec::new());
        for group in alternatives {
            let (usual, instead) = (given(&group.usual), given(&group.instead));
            let among = |ids: &[NodeId]| -> Vec<NodeId> {
                ids.iter().copied().filter(|id| wanted.contains(id)).collect()
            };
            let (usual_wanted, instead_wanted) = (among(&group.usual), among(&group.instead));
            if !usual.is_empty() && !instead.is_empty() {
                let problem = Diagnostic::new(
                    Code::BothAlternatives,
                    format!("{} cannot be given together with {}", names(&instead), names(&usual)),
                );
                problems.push(
                    instead
                        .iter()
                        .chain(&usual)
                        .map(name)
                        .fold(problem.help("they are alternatives: keep one of the two"), Diagnostic::field),
                );
                wanted.retain(|id| !group.usual.contains(id) && !group.instead.contains(id));
            } else if !instead.is_empty() {
                wanted.retain(|id| !group.usual.contains(id));
            } else if !usual.is_empty() || !usual_wanted.is_empty() {
                options.extend((usual.is_empty() && !instead_wanted.is_empty()).then(|| {
                    format!("in place of {}, {} will do", names(&usual_wanted), names(&instead_wanted))
                }));
                wanted.retain(|id| !group.instead.contains(id));
            }
        }
        if !wanted.is_empty() {
            wanted.sort_by_key(|id| self.program.nodes[*id].rank);
            let specs = wanted.iter().filter_map(|id| self.program.nodes[*id].input());
            let help = specs
                .map(|spec| {
                    format!("`{}`: {}; {}", spec.name(), spec.wording.title.as_str(), spec.expectation())
                })
                .chain(options);
            let problem = Diagnostic::new(
                Code::MissingInput,
                format!("{} {} missing", names(&wanted), if wanted.len() == 1 { "is" } else { "are" }),
            );
            problems.push(
                wanted
                    .iter()
                    .map(name)
                    .fold(problem.help(help.collect::<Vec<_>>().join("\n")), Diagnostic::field),
            );
        }
        problems
    }

    #[inline]
    fn take_slot(
        &mut self,
        id: NodeId,
        spec: &'p InputSpec,
        supply: Supply<'_>,
        frame: FrameId,
    ) -> Result<Slot, Diagnostics> {
        if let (InputType::Number | InputType::WholeNumber, Given::Text(text)) = (spec.kind, supply.given)
            && !text.starts_with(|first: char| first.is_ascii_digit())
            && let Some((side, figure)) = Comparison::opening(text)
        {
            let bounded = self.take_bounded(id, spec, (text, side, figure), supply.style, frame);
            return Ok(Slot::Bounded(bounded.map_err(|fault| fault.field(spec.name()))?.into()));
        }
        self.take(id, spec, supply, frame).map(Slot::Full)
    }

    /// Notes the units of a value that was converted, while recording.
    pub fn note_conversion(&mut self, spec: &InputSpec, read: &Read) -> Option<Origin> {
        let (from, to) = read.converted_from.as_ref().zip(spec.unit.as_ref())?;
        self.record.as_mut()?.units.extend([from.name.to_string(), to.name.to_string()]);
        Some(Origin::Converted)
    }

    fn take(
        &mut self,
        id: NodeId,
        spec: &'p InputSpec,
        supply: Supply<'_>,
        frame: FrameId,
    ) -> Result<Value, Diagnostics> {
        let mark = |fault: Diagnostic| vec![fault.field(spec.name())];
        let is_shown = self.record.is_some() && self.frames[frame].shown;
        let (texts, style) = match (spec.kind, supply.given) {
            (_, Given::Text(text)) if !is_shown && let Some(number) = spec.read_plain(text, supply.style) => {
                return Ok(Value::Number(number.into()));
            }
            (_, Given::Value(value)) => return self.take_value(id, spec, value, frame).map_err(mark),
            (InputType::Table, Given::Long(table)) => {
                return self.take_long_table((id, spec), table, supply, frame);
            }
            (InputType::Table, _) => return self.take_table(id, spec, supply, frame),
            (InputType::List, _) => {
                let texts = list_items(spec, supply).map_err(mark)?;
                check_count(spec, texts.len(), "value").map_err(mark)?;
                let style = spec.list_style(&texts, supply.style).map_err(mark)?;
                (texts, Cow::Owned(style))
            }
            (_, Given::Text(text)) => (vec![text], Cow::Borrowed(supply.style)),
            (_, Given::Tree(_) | Given::Long(_)) => return Err(mark(spec.wrong_shape("a single value"))),
        };
        let (mut values, mut problems, mut origin) = (Vec::new(), Vec::new(), Origin::Given);
        for text in &texts {
            match spec.read(text, &style) {
                Ok(read) => {
                    origin = self.note_conversion(spec, &read).unwrap_or(origin);
                    self.raise_if_unusual(id, spec, &read.value, frame);
                    values.push(read.value);
                }
                Err(_) if problems.len() == limits::FAULTS_OF_A_KIND => break,
                Err(fault) => problems.append(&mut mark(fault)),
            }
        }
        let value = match values.pop() {
            _ if !problems.is_empty() => return Err(problems),
            Some(single) if spec.kind != InputType::List => single,
            last => Value::List(values.into_iter().chain(last).collect()),
        };
        self.note_input(id, frame, origin, Some(&texts), &value);
        Ok(value)
    }

    /// Takes a value that a program gives, in the input's own unit.
    fn take_value(
        &mut self,
        id: NodeId,
        spec: &'p InputSpec,
        value: &Value,
        frame: FrameId,
    ) -> Result<Value, Diagnostic> {
        let value = spec.accept(value)?;
        if spec.kind == InputType::List {
            check_count(spec, value.items().len(), "value")?;
        }
        value.items().iter().for_each(|item| self.raise_if_unusual(id, spec, item, frame));
        self.note_input(id, frame, Origin::Given, None, &value);
        Ok(value)
    }

    pub fn note_input(
        &mut self,
        id: NodeId,
        frame: FrameId,
        origin: Origin,
        typed: Option<&[&str]>,
        value: &Value,
    ) {
        self.reach(id, None);
        let node = &self.program.nodes[id];
        if let Some(record) = self.record.as_mut().filter(|_| frame == TOP) {
            let input = trace::Input {
                name: node.name().to_owned(),
                title: node.wording.title.clone(),
                origin,
                typed: typed
                    .map(|texts| texts.iter().map(|text| trimmed(text)).collect::<Vec<_>>().join("; ")),
                value: Shown::of(value, None),
                unit: node.ty.unit_label().map(str::to_owned),
                columns: indexmap::IndexMap::new(),
            };
            record.inputs.push((id, input));
        }
    }
}

pub fn check_count(spec: &InputSpec, count: usize, noun: &str) -> Result<(), Diagnostic> {
    match &spec.count {
        Some(range) if !range.contains(&count.into()) => Err(Diagnostic::new(
            Code::OutOfRange,
            format!("`{}` has {}, but takes {range}", spec.name(), counted(count, noun)),
        )
        .help(format!("see {}", spec.wording.citation()))),
        _ => Ok(()),
    }
}

fn list_items<'a>(spec: &InputSpec, supply: Supply<'a>) -> Result<Vec<&'a str>, Diagnostic> {
    match supply.given {
        Given::Text(text) => spec.list_items(text, supply.style),
        Given::Value(_) => unreachable!("a program's value is not parted"),
        Given::Long(_) => Err(spec.wrong_shape("a list of single values")),
        Given::Tree(tree) => {
            let items = tree.as_array().and_then(|items| items.iter().map(Tree::as_str).collect());
            items.ok_or_else(|| spec.wrong_shape("a list of single values, none of them empty"))
        }
    }
}
