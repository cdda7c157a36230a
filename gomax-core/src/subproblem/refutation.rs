//! Proofs that a goal cannot be reached, which look at no state but the start.

use alloc::{boxed::Box, vec::Vec};
use core::task::Poll;

use super::Subproblem;
use crate::{
    goal::Restriction,
    invariant::{Lattice, may_lead},
    model::{Expr, Unary},
};

const LATTICE_WORK: u64 = 300_000;

/// Looks for restrictions of the goal that no step can make true together, by regressing them through one step.
///
/// A restriction that some step can fulfil, while the others hold, is dropped. If any are left when none can be
/// dropped, and the start does not meet those, no plan does.
#[derive(Debug)]
pub(crate) struct Refutation {
    restrictions: Vec<Restriction>,
    /// How many of the last restrictions have withstood every operator since one was dropped.
    kept: usize,
    /// How many writers of the first restriction's variable have been tried.
    tried: usize,
    has_tried_parity: bool,
}

impl Refutation {
    pub fn new(problem: &Subproblem) -> Self {
        Self { restrictions: problem.restrictions.clone(), kept: 0, tried: 0, has_tried_parity: false }
    }

    /// Works for a short while. Once it is ready, it tells whether the goal is refuted.
    pub fn advance(&mut self, problem: &Subproblem, work: &mut u64) -> Poll<bool> {
        if !core::mem::replace(&mut self.has_tried_parity, true) && has_wrong_parity(problem, work) {
            return Poll::Ready(true);
        }
        let (task, model) = (&problem.planner.task, problem.planner.compiled());
        *work += 20 + 2 * self.restrictions.len() as u64;
        if self.restrictions.iter().all(|restriction| restriction.allows(task.value(&problem.start, restriction.var))) {
            return Poll::Ready(false);
        }
        if self.kept == self.restrictions.len() {
            return Poll::Ready(true);
        }
        let first = &self.restrictions[0];
        let Some(&writer) = problem.planner.invariants.writers[first.var].get(self.tried) else {
            self.restrictions.rotate_left(1);
            (self.kept, self.tried) = (self.kept + 1, 0);
            return Poll::Pending;
        };
        let operator = &model.operators[writer as usize];
        let mut touched: Vec<_> = operator.pre.iter().flat_map(Expr::variables).collect();
        for (var, effect) in operator.effects() {
            touched.extend(effect.variables().into_iter().chain([var]));
        }
        let relevant = self.restrictions.iter().filter(|restriction| touched.contains(&restriction.var));
        let after = Expr::All(relevant.map(Restriction::to_expr).collect());
        let unmet = Expr::Unary(Unary::Not, Box::new(first.to_expr()));
        if may_lead(model, operator, &[&unmet], &after, work) {
            self.restrictions.remove(0);
            (self.kept, self.tried) = (0, 0);
        } else {
            self.tried += 1;
        }
        Poll::Pending
    }
}

/// Whether no whole numbers of steps add up to the change that the goal asks of the variables that it pins.
fn has_wrong_parity(problem: &Subproblem, work: &mut u64) -> bool {
    let (task, model) = (&problem.planner.task, problem.planner.compiled());
    let change = |restriction: &Restriction| {
        let (var, domain) = (restriction.var, model.domain(restriction.var));
        let value = domain.value(restriction.only(domain)?);
        Some((var, i64::from(value) - i64::from(task.value(&problem.start, var))))
    };
    let changes: Vec<_> = problem.restrictions.iter().filter_map(change).collect();
    let operators: Vec<_> = problem.operators().into_iter().map(|id| &model.operators[id as usize]).collect();
    let is_pinned = |var| changes.binary_search_by_key(&var, |change| change.0).is_ok();
    Lattice::new(&operators, is_pinned, LATTICE_WORK, work)
        .is_some_and(|lattice| !lattice.may_contain(changes.iter().copied(), work))
}
