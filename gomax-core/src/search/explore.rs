//! Lists what some variables can come to, by going through all reachable states of what they depend on.

use alloc::{sync::Arc, vec, vec::Vec};

use fixedbitset::FixedBitSet;

use super::{NoPlan, Part};
use crate::{
    Planner, State,
    compile::{Field, Moves},
    model::Var,
    states::StateSet,
};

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
    let (task, part, mut state) = (&planner.task, Part::around(planner, start, variables, limit), start.clone());
    let mut show = |packed: &[u64], fields: &[Field]| {
        let places = variables.iter().zip(fields);
        places.for_each(|(&var, field)| state.0[var] = task.model.domain(var).value(field.get(packed)));
        visit(&state);
    };
    if let Some((graph, first)) = planner.atlas.exact(variables, &part.start) {
        let graph = &planner.atlas.graphs[graph];
        let fields: Vec<_> = variables.iter().map(|&var| graph.field(task, var)).collect();
        let (mut seen, mut pending) = (FixedBitSet::with_capacity(graph.nodes.len()), vec![first]);
        seen.insert(first as usize);
        while let Some(node) = pending.pop() {
            show(graph.nodes.get(node), &fields);
            pending.extend(graph.successors.of(node).iter().filter(|&&next| !seen.put(next as usize)));
            spend(WORK_PER_VISIT * variables.len() as u64 + graph.successors.of(node).len() as u64)?;
        }
        return Ok(());
    }
    let fields: Vec<_> = variables.iter().map(|&var| task.layout.fields[var]).collect();
    let (mut states, mut moves, mut next) = (StateSet::new(part.start.len()), Moves::new(task), 0);
    states.insert(&part.start);
    while (next as usize) < states.len() {
        let mut work = WORK_PER_VISIT * variables.len() as u64;
        show(states.get(next), &fields);
        part.open(states.get(next), &mut moves, &mut work);
        while let Some(taken) = moves.next(&planner.machine) {
            if moves.take(task, &planner.machine, taken, &mut work).is_some() {
                work += states.lookup_work();
                states.insert(&moves.to);
                part.check_room(states.len(), 0)?;
            }
            spend(core::mem::take(&mut work))?;
        }
        next += 1;
    }
    Ok(())
}
