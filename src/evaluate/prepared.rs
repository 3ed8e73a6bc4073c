//! A short cut for binding a batch's rows.
//!
//! Where no input has a condition or an alternative, most of binding is the same in every row, and
//! is done here once. A row takes the short cut only if each of its cells is plain digits in the
//! usual range, so that it could raise no notice and no fault. Any other row is bound in full.

use super::machine::{Machine, Slot, put};
use crate::base::band::Bound;
use crate::base::number::Fraction;
use crate::base::value::Value;
use crate::compile::input::{InputSpec, Style};
use crate::compile::program::{Body, NodeId, Program, ROOT};
use crate::read::table::{CellKind, Row};
use crate::schema::provision::Standing;

/// Where an input's values come from.
pub enum Source<'a> {
    Column(usize, &'a Style),
    Fixed(&'a str),
    Nowhere,
}

pub struct Prepared {
    /// The slots before any row is read.
    start: Vec<Slot>,
    /// Those that are worked out anew for each row.
    pending: Vec<usize>,
    columns: Vec<Column>,
}

struct Column {
    slot: usize,
    column: usize,
    /// The decimal mark of the cells that are text.
    mark: Option<u8>,
    /// What converts it to the input's unit.
    factor: Option<Fraction>,
    /// Each bound, and whether it is inclusive.
    low: Option<(Fraction, bool)>,
    high: Option<(Fraction, bool)>,
}

impl Column {
    fn new(spec: &InputSpec, slot: usize, column: usize, style: &Style) -> Option<Self> {
        let (range, own) = (spec.plain.as_ref()?, spec.unit.as_ref()?);
        let bound = |bound: &Option<Bound>| {
            bound.as_ref().map_or(Some(None), |bound| Some(Some((bound.value.fraction()?, bound.inclusive))))
        };
        let factor = match &style.unit {
            Some(unit) if unit.offset != own.offset => return None,
            Some(unit) => Some(unit.factor.div(&own.factor).ok()?.fraction()?),
            None => None,
        };
        Some(Self {
            slot,
            column,
            mark: style.plain_mark(),
            factor,
            low: bound(&range.low)?,
            high: bound(&range.high)?,
        })
    }

    #[inline]
    fn read(&self, row: &Row<'_>) -> Option<Fraction> {
        let cell = row.cell(self.column);
        let mark = if cell.kind == CellKind::Number { Some(b'.') } else { self.mark };
        let typed = Fraction::from_digits(cell.text.as_bytes(), mark)?;
        let value = self.factor.map_or(Some(typed), |factor| typed.mul(factor))?;
        let is_inside =
            |order: std::cmp::Ordering, inclusive: bool| order.is_gt() || (inclusive && order.is_eq());
        let fits = self.low.is_none_or(|(low, inclusive)| is_inside(value.compare(low), inclusive))
            && self.high.is_none_or(|(high, inclusive)| is_inside(high.compare(value), inclusive));
        fits.then_some(value)
    }
}

impl Prepared {
    pub fn new<'a>(program: &Program, source: impl Fn(NodeId) -> Source<'a>) -> Option<Self> {
        let scope = Some(&program.scopes[ROOT]).filter(|scope| scope.alternatives.is_empty())?;
        let mut prepared =
            Self { start: vec![Slot::Pending; scope.slots], pending: Vec::new(), columns: Vec::new() };
        for (id, node) in program.nodes.iter().enumerate().filter(|(_, node)| node.scope == ROOT) {
            let is_silent = node.when.is_none() && node.wording.standing != Standing::Unconfirmed;
            prepared.start[node.slot] = match (&node.body, source(id)) {
                (Body::Input(_), _) if node.when.is_some() => return None,
                (Body::Input(spec), Source::Column(column, style)) => {
                    prepared.columns.push(Column::new(spec, node.slot, column, style)?);
                    Slot::Absent
                }
                (Body::Input(spec), Source::Fixed(text)) => {
                    Slot::Full(Value::Number(spec.read_plain(text, &Style::default())?.into()))
                }
                (Body::Input(spec), Source::Nowhere) => {
                    spec.default.clone().map(Slot::Full).or_else(|| spec.optional.then_some(Slot::Absent))?
                }
                (Body::Constant(figure), _) if is_silent && figure.erratum.is_none() => {
                    Slot::Full(Value::Number(figure.printed.clone()))
                }
                _ => {
                    prepared.pending.push(node.slot);
                    Slot::Pending
                }
            };
        }
        Some(prepared)
    }
}

impl Machine<'_> {
    /// Makes ready for another case and binds its row, if the row can take the short cut. A machine
    /// must always be given the same `Prepared`.
    #[inline]
    pub fn bind_prepared(&mut self, prepared: &Prepared, row: &Row<'_>) -> bool {
        self.forget();
        if std::mem::replace(&mut self.is_prepared, true) {
            prepared.pending.iter().for_each(|slot| put(&mut self.slots[*slot], Slot::Pending));
        } else {
            self.slots.clone_from(&prepared.start);
        }
        for column in &prepared.columns {
            match (column.read(row), &mut self.slots[column.slot]) {
                (Some(value), Slot::Full(Value::Number(number))) => *number = value.into(),
                (Some(value), slot) => *slot = Slot::Full(Value::Number(value.into())),
                (None, _) => return false,
            }
        }
        true
    }
}
