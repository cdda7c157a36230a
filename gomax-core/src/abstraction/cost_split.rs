//! Divides an operator's cost among disjoint patterns, so that none of it is counted twice.
//!
//! A cost is read as a sum. A summand that depends only on one pattern's variables and parameters is that pattern's.
//! All the rest goes to the one pattern that *owns* the operator.

use alloc::vec::Vec;

use crate::{
    model::{Binary, Expr, Model, Operator},
    subproblem::Subproblem,
};

/// Costs are cut off here, so that distances stay within 32 bits.
const MOST_COST: i64 = 1 << 16;

#[derive(Debug)]
pub(super) struct CostSplit {
    /// Each with the least that it can be, which is not below 0 in all. Empty if the cost cannot be read so.
    summands: Vec<(Expr, i64)>,
    /// What the owner counts for any step at the least.
    pub base: u32,
    /// Whether the cost is that of the dearest of several changes. Every pattern then counts as its owner, and their
    /// estimates must not be added.
    pub is_maximum: bool,
    whole: Expr,
}

impl CostSplit {
    pub fn new(problem: &Subproblem, operator: &Operator) -> Self {
        let whole = problem.with_constants(&operator.cost);
        let with_least =
            |summand: Expr| problem.planner.compiled().range(operator, &summand).map(|range| (summand, range.0));
        let mut summands: Vec<_> =
            whole.summands().into_iter().map(with_least).collect::<Option<_>>().unwrap_or_default();
        let base: i128 = summands.iter().map(|summand| i128::from(summand.1)).sum();
        if base < 0 {
            summands.clear();
        }
        let varying: Vec<_> = summands.iter().filter(|it| !it.0.parameters().is_empty()).collect();
        let is_maximum = matches!(varying[..], [(only, _)] if only.parameters().len() > 1 && has_maximum(only));
        Self { summands, base: base.clamp(0, MOST_COST.into()) as u32, is_maximum, whole }
    }

    /// What the owner counts, which can work out the expressions that are `known`.
    pub fn owners_share(&self, model: &Model, operator: &Operator, is_known: &impl Fn(&Expr) -> bool) -> Expr {
        if self.summands.is_empty() {
            let share = if is_known(&self.whole) {
                self.whole.clone().binary(Binary::Max, Expr::Constant(0))
            } else {
                Expr::Constant(1)
            };
            return capped(model, operator, share);
        }
        let share = |(summand, least): &(Expr, i64)| match lower_bound(model, operator, summand, is_known) {
            Some(bound) if bound == *summand => bound,
            Some(bound) if !(bound.variables().is_empty() && bound.parameters().is_empty()) => {
                bound.binary(Binary::Max, Expr::Constant(*least))
            }
            _ => Expr::Constant(*least),
        };
        capped(model, operator, Expr::sum(self.summands.iter().map(share)))
    }

    /// What another pattern counts, which has the summands that are `exclusive` to itself.
    pub fn others_share(&self, model: &Model, operator: &Operator, is_exclusive: &impl Fn(&Expr) -> bool) -> Expr {
        let own = self.summands.iter().filter(|summand| is_exclusive(&summand.0));
        capped(
            model,
            operator,
            Expr::sum(own.map(|(summand, least)| summand.clone().binary(Binary::Subtract, Expr::Constant(*least)))),
        )
    }
}

fn capped(model: &Model, operator: &Operator, share: Expr) -> Expr {
    let is_small = model.range(operator, &share).is_some_and(|(_, most)| most <= MOST_COST);
    if is_small { share } else { share.binary(Binary::Min, Expr::Constant(MOST_COST)) }
}

fn has_maximum(expr: &Expr) -> bool {
    let mut has_maximum = false;
    expr.walk(&mut |node| {
        has_maximum |= matches!(node, Expr::Integers(_, others) if others.iter().any(|it| it.0 == Binary::Max))
    });
    has_maximum
}

/// `expr` with each part that is not known at its least, where a smaller part cannot make the whole greater.
fn lower_bound(model: &Model, operator: &Operator, expr: &Expr, is_known: &impl Fn(&Expr) -> bool) -> Option<Expr> {
    let is_monotonic = |(operation, operand): &(Binary, Expr)| match operation {
        Binary::Add | Binary::Min | Binary::Max => true,
        Binary::Multiply | Binary::Divide => matches!(operand, Expr::Constant(1..)),
        _ => false,
    };
    match expr {
        _ if is_known(expr) => Some(expr.clone()),
        Expr::Integers(first, others) if others.iter().all(is_monotonic) => {
            others.iter().try_fold(lower_bound(model, operator, first, is_known)?, |left, (operation, right)| {
                Some(left.binary(*operation, lower_bound(model, operator, right, is_known)?))
            })
        }
        _ => model.range(operator, expr).map(|(least, _)| Expr::Constant(least)),
    }
}
