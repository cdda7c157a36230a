//! What expressions can be, over all states and parameters.

use alloc::sync::Arc;

use hashbrown::HashMap;

use super::{Affine, Layer, Network};
use crate::model::{Domain, Expr, Model, Operator};

const MOST_BRANCHES: u32 = 200;

/// False only if no state and no values of `parameters` meet all of `conditions`.
pub(crate) fn may_hold<'a>(
    model: &Model,
    parameters: &[Arc<Domain>],
    conditions: impl Iterator<Item = &'a Expr>,
    work: &mut u64,
) -> bool {
    let (mut network, mut known) = (Network::new(), HashMap::new());
    let mut leaves = |network: &mut Network, leaf: &Expr| {
        let domain = match *leaf {
            Expr::Variable(var) => &model.variables[var].domain,
            Expr::Parameter(index) => &parameters[index],
            _ => unreachable!("only variables and parameters are leaves"),
        };
        *known.entry(leaf.clone()).or_insert_with(|| network.variable(domain, Layer::Middle))
    };
    for condition in conditions {
        if let Some(truth) = network.translate(condition, &mut leaves) {
            network.require(truth);
        }
    }
    network.may_be_satisfiable(MOST_BRANCHES, work)
}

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
