//! Follows a value back through the provisions that only pass it on, add it or choose it.

use super::expr::Expr;
use super::functions::Function;
use super::program::{Body, Node, Program};
use crate::read::formula::Operator;

impl Node {
    /// The formulas of which one gives its value.
    fn values(&self) -> Vec<&Expr> {
        match &self.body {
            Body::Formula(formula) | Body::Round { formula, .. } => vec![&formula.expr],
            Body::Cases(branches) => {
                branches.iter().filter_map(|branch| Some(&branch.outcome.as_ref().ok()?.expr)).collect()
            }
            _ => Vec::new(),
        }
    }
}

impl Program {
    /// The parts whose unit an expression shares.
    fn alike<'p>(&'p self, expr: &'p Expr) -> Vec<&'p Expr> {
        use Function as F;
        match expr {
            Expr::Node(id) => self.nodes[*id].values(),
            Expr::Sample(scope) => self.scopes[*scope].sample_of.iter().collect(),
            Expr::EachRow(_, inner) | Expr::LastRound(_, inner) => vec![inner],
            Expr::Converted(conversion) => vec![&conversion.value],
            Expr::If(parts, _) => parts[1..].iter().collect(),
            Expr::Arithmetic(operation) | Expr::Itemwise(operation)
                if matches!(operation.operator, Operator::Add | Operator::Subtract) =>
            {
                vec![&operation.left, &operation.right]
            }
            Expr::Call(F::Min | F::Max | F::EachMin | F::EachMax | F::List, arguments, _) => {
                arguments.iter().collect()
            }
            Expr::Call(
                F::Negate | F::Abs | F::Sum | F::Mean | F::Median | F::First | F::Last | F::Only | F::Where,
                arguments,
                _,
            ) => vec![&arguments[0]],
            _ => Vec::new(),
        }
    }

    /// The first provision that declares the unit which an expression has. None if it was converted on the way.
    pub fn unit_origin<'p>(&'p self, expr: &'p Expr) -> Option<&'p Node> {
        let mut pending = vec![expr];
        // A shared value may be met on very many ways.
        for _ in 0..MOST_PARTS {
            match pending.pop()? {
                Expr::Node(id) if self.nodes[*id].wording.unit.is_some() => return Some(&self.nodes[*id]),
                Expr::Converted(_) => return None,
                other => pending.extend(self.alike(other).into_iter().rev()),
            }
        }
        None
    }

    /// On a scale with an offset, such as °C: how many readings an expression adds up. That is 1 for a
    /// temperature, and 0 for a difference of two. `of_leaf` tells it for an input or a constant.
    pub fn readings(&self, expr: &Expr, of_leaf: &dyn Fn(&Node) -> Option<i64>) -> Option<i64> {
        self.count_readings(expr, of_leaf, &mut { MOST_PARTS })
    }

    fn count_readings(
        &self,
        expr: &Expr,
        of_leaf: &dyn Fn(&Node) -> Option<i64>,
        left: &mut usize,
    ) -> Option<i64> {
        *left = left.checked_sub(1)?;
        let parts = self.alike(expr).into_iter().map(|part| self.count_readings(part, of_leaf, left));
        let parts: Vec<i64> = parts.collect::<Option<_>>()?;
        match (expr, &parts[..]) {
            (Expr::Node(id), []) => of_leaf(&self.nodes[*id]),
            (Expr::Arithmetic(operation) | Expr::Itemwise(operation), &[left, right]) => {
                Some(if operation.operator == Operator::Add { left + right } else { left - right })
            }
            (Expr::Call(Function::Negate | Function::Abs | Function::Sum, ..), &[inner]) => {
                (inner == 0).then_some(0)
            }
            (_, [first, rest @ ..]) => rest.iter().all(|other| other == first).then_some(*first),
            (_, []) => None,
        }
    }
}

const MOST_PARTS: usize = 2000;
