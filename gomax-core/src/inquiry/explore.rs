//! Lists what some variables can come to, by going through reachable states.

use alloc::{vec, vec::Vec};
use core::task::Poll;

use fixedbitset::FixedBitSet;

use super::session::Session;
use crate::{
    compile::{AnyChoice, Field, Moves, Projection, Task},
    model::{State, Var},
    no_plan::NoPlan,
    registry::StateRegistry,
    subproblem::Subproblem,
};

const WORK_PER_VISIT: u64 = 4;

impl Session<'_> {
    /// What listing states may take before searches are tried in its place: a little, as for preparing projections.
    pub(super) fn listing_work(&self) -> u64 {
        self.inquiry.planner.effort.graphs / 50
    }

    /// Calls `visit` with every reachable combination of the values of `variables`, which alone are up to date in its
    /// state. Gives false if that would take more than `allowance`; a prepared projection is always gone through.
    pub(super) fn explore(
        &mut self,
        variables: &[Var],
        allowance: u64,
        visit: impl FnMut(&State),
    ) -> Result<bool, NoPlan> {
        let inquiry = self.inquiry;
        if inquiry.is_framed() {
            return Ok(false);
        }
        let problem = Subproblem::around(&inquiry.planner, &inquiry.start, variables, inquiry.options.limit);
        let show = shown(&inquiry.planner.task, inquiry.start.clone(), variables, visit);
        match inquiry.planner.patterns.exact(variables, &problem.start) {
            Some((id, node)) => {
                self.explore_projection(&inquiry.planner.patterns.projections[id], node, variables, show)
            }
            None => self.explore_states(&problem, variables, allowance, show),
        }
    }

    /// As [`Session::explore`], but from the state `from`, and only by the actions of the group of `var`.
    pub(super) fn explore_group(
        &mut self,
        from: &State,
        var: Var,
        variables: &[Var],
        allowance: u64,
        mut visit: impl FnMut(&State),
    ) -> Result<bool, NoPlan> {
        let inquiry = self.inquiry;
        if inquiry.is_framed() {
            visit(from);
            return Ok(false);
        }
        let problem =
            Subproblem::of_groups(&inquiry.planner, from, vec![inquiry.planner.causal_graph.group_of[var]], u64::MAX);
        self.explore_states(
            &problem,
            variables,
            allowance,
            shown(&inquiry.planner.task, from.clone(), variables, visit),
        )
    }

    fn explore_projection(
        &mut self,
        projection: &Projection,
        first: u32,
        variables: &[Var],
        mut show: impl FnMut(&[u64], &[Field]),
    ) -> Result<bool, NoPlan> {
        let fields: Vec<_> = variables.iter().map(|&var| projection.field(&self.inquiry.planner.task, var)).collect();
        let (mut seen, mut pending) = (FixedBitSet::with_capacity(projection.nodes.len()), vec![first]);
        seen.insert(first as usize);
        while let Some(node) = pending.pop() {
            show(projection.nodes.get(node), &fields);
            pending.extend(projection.successors.of(node).iter().filter(|&&next| !seen.put(next as usize)));
            self.spend(WORK_PER_VISIT * variables.len() as u64 + projection.successors.of(node).len() as u64)?;
        }
        Ok(true)
    }

    fn explore_states(
        &mut self,
        problem: &Subproblem,
        variables: &[Var],
        allowance: u64,
        mut show: impl FnMut(&[u64], &[Field]),
    ) -> Result<bool, NoPlan> {
        let (task, end) = (&problem.planner.task, self.done.saturating_add(allowance));
        let fields: Vec<_> = variables.iter().map(|&var| task.layout.fields[var]).collect();
        let (mut states, mut moves, mut next) = (StateRegistry::new(problem.start.len()), Moves::new(task), 0);
        states.insert(&problem.start);
        while self.done <= end {
            let mut work = 0;
            match moves.next(task, &problem.planner.machine, &mut AnyChoice, &mut work) {
                Poll::Ready(Some(_)) => {
                    work += states.lookup_work();
                    states.insert(&moves.to);
                    problem.check_room(states.len(), 0)?;
                }
                Poll::Ready(None) if next as usize == states.len() => return Ok(true),
                Poll::Ready(None) => {
                    show(states.get(next), &fields);
                    work += WORK_PER_VISIT * variables.len() as u64;
                    problem.open(states.get(next), &mut moves, &mut work);
                    next += 1;
                }
                Poll::Pending => {}
            }
            self.spend(work)?;
        }
        Ok(false)
    }
}

/// Turns a visitor of states into one of packed states, given where `variables` lie in them.
fn shown(
    task: &Task,
    mut state: State,
    variables: &[Var],
    mut visit: impl FnMut(&State),
) -> impl FnMut(&[u64], &[Field]) {
    move |packed, fields| {
        for (&var, field) in variables.iter().zip(fields) {
            state.0[var] = task.model.domain(var).value(field.get(packed));
        }
        visit(&state);
    }
}
