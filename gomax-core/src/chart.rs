//! A model as a graph to look at.

use alloc::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
    vec::Vec,
};

use core::task::Poll;

use crate::{
    Planner, State, Step,
    compile::{AnyChoice, Moves},
    registry::StateRegistry,
    subproblem::Subproblem,
};

/// Every state that can be reached from one, and the steps between them.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Chart {
    /// The start comes first.
    pub states: Vec<State>,
    /// For the indices of two different states, the first few steps from the one to the other, and how many there are.
    pub arrows: BTreeMap<(usize, usize), (Vec<Step>, usize)>,
}

impl Chart {
    const STEPS_KEPT: usize = 3;

    /// Nothing if there are more than `most_states`.
    pub fn new(planner: &Arc<Planner>, start: &State, most_states: usize) -> Option<Self> {
        let (task, variables) = (&planner.task, (0..start.0.len()).collect::<Vec<_>>());
        let problem = Subproblem::around(planner, start, &variables, u64::MAX);
        let (mut chart, mut states, mut moves) =
            (Self::default(), StateRegistry::new(problem.start.len()), Moves::new(task));
        states.insert(&problem.start);
        while chart.states.len() < states.len() {
            let from = chart.states.len();
            problem.open(states.get(from as u32), &mut moves, &mut 0);
            let unpacked = |state: &[u64]| State(variables.iter().map(|&var| task.value(state, var)).collect());
            chart.states.push(unpacked(&moves.from));
            moves.actions.sort_unstable();
            loop {
                let taken = match moves.next(task, &planner.machine, &mut AnyChoice, &mut 0) {
                    Poll::Ready(Some((taken, _))) => taken,
                    Poll::Ready(None) => break,
                    Poll::Pending => continue,
                };
                // Only the start may break a rule that the step does not look at.
                if moves.to != moves.from
                    && (from > 0 || planner.model().broken_rules(&unpacked(&moves.to)).next().is_none())
                {
                    let to = Some(states.insert(&moves.to).0 as usize).filter(|&to| to < most_states)?;
                    let (steps, count) = chart.arrows.entry((from, to)).or_default();
                    steps.extend((*count < Self::STEPS_KEPT).then(|| task.step(taken)));
                    *count += 1;
                }
            }
        }
        Some(chart)
    }
}

impl Planner {
    /// Pairs of variables, by their indices in declaration order, where a step that changes the second reads the first.
    pub fn influences(&self) -> BTreeSet<(usize, usize)> {
        let (mut pairs, count) = (BTreeSet::new(), self.model().variables.len());
        for action in &self.task.actions {
            for read in action.reads(&self.task.terms).flat_map(|var| self.tallies.sources(var)) {
                pairs.extend(
                    action
                        .writes()
                        .filter(|&written| written != read && written < count)
                        .map(|written| (read, written)),
                );
            }
        }
        pairs
    }
}
