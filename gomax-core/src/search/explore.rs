//! Lists what some variables can come to, by going through all reachable states of what they depend on.

use alloc::{sync::Arc, vec, vec::Vec};

use fixedbitset::FixedBitSet;

use crate::{
    Planner, State,
    compile::{AnyChoice, Field, Moves},
    model::Var,
    no_plan::NoPlan,
    registry::StateRegistry,
    subproblem::Subproblem,
};
use core::task::Poll;

const WORK_PER_VISIT: u64 = 4;

/// Calls `visit` with each reachable combination at least once. Only `variables` are up to date in its state.
pub(crate) fn explore(
    planner: &Arc<Planner>,
    start: &State,
    variables: &[Var],
    limit: u64,
    mut spend: impl FnMut(u64) -> Result<(), NoPlan>,
    mut visit: impl FnMut(&State),
) -> Result<(), NoPlan> {
    let (task, problem, mut state) =
        (&planner.task, Subproblem::around(planner, start, variables, limit), start.clone());
    let mut show = |packed: &[u64], fields: &[Field]| {
        let places = variables.iter().zip(fields);
        places.for_each(|(&var, field)| state.0[var] = task.model.domain(var).value(field.get(packed)));
        visit(&state);
    };
    if let Some((projection, first)) = planner.patterns.exact(variables, &problem.start) {
        let projection = &planner.patterns.projections[projection];
        let fields: Vec<_> = variables.iter().map(|&var| projection.field(task, var)).collect();
        let (mut seen, mut pending) = (FixedBitSet::with_capacity(projection.nodes.len()), vec![first]);
        seen.insert(first as usize);
        while let Some(node) = pending.pop() {
            show(projection.nodes.get(node), &fields);
            pending.extend(projection.successors.of(node).iter().filter(|&&next| !seen.put(next as usize)));
            spend(WORK_PER_VISIT * variables.len() as u64 + projection.successors.of(node).len() as u64)?;
        }
        return Ok(());
    }
    let fields: Vec<_> = variables.iter().map(|&var| task.layout.fields[var]).collect();
    let (mut states, mut moves, mut next) = (StateRegistry::new(problem.start.len()), Moves::new(task), 0);
    states.insert(&problem.start);
    while (next as usize) < states.len() {
        let mut work = WORK_PER_VISIT * variables.len() as u64;
        show(states.get(next), &fields);
        problem.open(states.get(next), &mut moves, &mut work);
        loop {
            match moves.next(task, &planner.machine, &mut AnyChoice, &mut work) {
                Poll::Ready(Some(_)) => {
                    work += states.lookup_work();
                    states.insert(&moves.to);
                    problem.check_room(states.len(), 0)?;
                }
                Poll::Ready(None) => break spend(work)?,
                Poll::Pending => {}
            }
            spend(core::mem::take(&mut work))?;
        }
        next += 1;
    }
    Ok(())
}
