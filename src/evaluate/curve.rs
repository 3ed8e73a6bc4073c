//! Works out the points of a procedure's `curve`: what one provision would give for other values of another.

use super::machine::{Machine, Slot, TOP};
use super::trace::Curve;
use crate::base::number::Number;
use crate::base::value::Value;
use crate::compile::program::{NodeId, ROOT};

const STEPS: u32 = 48;
/// The most rows that are drawn.
const DRAWN: usize = 400;

impl Machine<'_> {
    /// None if the procedure has no curve, or its provisions do not arise in this case.
    /// It spoils the values that the machine holds, and so comes last.
    pub fn curve(mut self) -> Option<Curve> {
        let program = self.program;
        let spec = program.procedure.as_ref()?.procedure()?.curve.as_ref()?;
        let number =
            |name: &str| self.named(name).and_then(|(id, value)| Some((id, value.number()?.to_f64())));
        let ((of, _), (over, x), (mark, y)) = (number(&spec.of)?, number(&spec.over)?, number(&spec.mark)?);
        let points = match Vec::from_iter(spec.points.iter().filter_map(|name| self.named(name)))[..] {
            [(_, across), (_, up)] => sample(across, up),
            _ => Vec::new(),
        };
        let (low, high) =
            points.iter().fold((x * 0.8, x * 1.2), |(low, high), (x, _)| (low.min(*x), high.max(*x)));
        let places = (0..=STEPS).map(|step| low + (high - low) * f64::from(step) / f64::from(STEPS));
        let line = places.filter_map(|x| Some((x, self.supposing(over, x, of)?))).collect();
        let label = |id: NodeId| {
            let node = &program.nodes[id];
            node.ty
                .unit_label()
                .map_or_else(|| node.wording.title.clone(), |unit| format!("{}, {unit}", node.wording.title))
        };
        Some(Curve { of: label(of), over: label(over), mark: label(mark), line, at: (x, y), points })
    }

    /// The last provision of this name that has been worked out.
    fn named(&self, name: &str) -> Option<(NodeId, &Value)> {
        let nodes = self.program.nodes.iter().enumerate().rev();
        nodes.filter(|(_, node)| node.scope == ROOT && node.name() == name).find_map(|(id, node)| {
            if let Slot::Full(value) = &self.slots[node.slot] { Some((NodeId(id), value)) } else { None }
        })
    }

    fn supposing(&mut self, over: NodeId, value: f64, of: NodeId) -> Option<f64> {
        let mut is_stale = vec![false; self.program.nodes.len()];
        for (id, node) in self.program.nodes.iter().enumerate() {
            is_stale[id] = id == over.0 || node.uses.iter().any(|used| is_stale[used.0]);
            if is_stale[id] && node.scope == ROOT && node.input().is_none() {
                self.slots[node.slot] = Slot::Pending;
            }
        }
        self.slots[self.program.nodes[over].slot] =
            Slot::Full(Value::Number(format!("{value:.6e}").parse().ok()?));
        self.with_room(|machine| machine.node(of, TOP).ok()??.number().map(Number::to_f64))
    }
}

/// Rows at even distances through two lists.
fn sample(across: &Value, up: &Value) -> Vec<(f64, f64)> {
    let rows = across.length().filter(|_| across.length() == up.length()).unwrap_or(0);
    let point = |row: usize| Some((across.item(row).number()?.to_f64(), up.item(row).number()?.to_f64()));
    (0..rows).step_by(rows.div_ceil(DRAWN).max(1)).filter_map(point).collect()
}
