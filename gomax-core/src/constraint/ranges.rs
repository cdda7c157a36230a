//! The ranges of an operator's expressions, over all states and parameters.

use hashbrown::HashMap;

use super::{Affine, Layer, Network};
use crate::model::{Expr, Model, Operator};

impl Model {
    /// The least and the greatest value of an expression of whole numbers. Nothing if it may have no value.
    pub(crate) fn range(&self, operator: &Operator, expr: &Expr) -> Option<(i64, i64)> {
        if let Expr::Constant(value) = *expr {
            return Some((value, value));
        }
        let (mut network, mut known) = (Network::new(), HashMap::<Expr, Affine>::new());
        let value = network.translate(expr, &mut |network: &mut Network, leaf: &Expr| {
            *known
                .entry(leaf.clone())
                .or_insert_with(|| network.variable(self.domain_of(operator, leaf), Layer::Middle))
        })?;
        let range = value.range(&network.ranges);
        Some((range.min, range.max))
    }

    /// No step of this operator costs less.
    pub(crate) fn least_cost(&self, operator: u32) -> u64 {
        let operator = &self.operators[operator as usize];
        self.range(operator, &operator.cost).map_or(1, |(least, _)| least.max(1) as u64)
    }
}
