//! Finds an abstraction's flaws: follows its plans in the model, and notes what blocks them.

use alloc::{collections::BTreeMap, sync::Arc, vec::Vec};
use core::task::Poll;

use super::{Abstraction, BoundFilter, DEAD_END, Factor, FilterMemory};
use crate::{
    compile::{Action, Moves},
    model::{Expr, Var},
    random::Dice,
    subproblem::Subproblem,
};

const WALKS: u32 = 3;
/// A walk ends after it has been blocked so often.
const MOST_BLOCKS: u32 = 12;
/// The weight of all the flaws of one blocked state together.
const WEIGHT: u64 = 1 << 12;

/// An operator, and the variables of a condition of its that an abstraction leaves out.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Cause {
    pub operator: u32,
    pub variables: Vec<Var>,
}

#[derive(Debug)]
pub(super) struct FlawSearch {
    /// Variables that would mend a flaw if they were in one pattern, with how much that flaw was in the way.
    pub flaws: BTreeMap<Vec<Var>, (u64, Cause)>,
    state: Vec<u64>,
    moves: Moves,
    memory: FilterMemory,
    dice: Dice,
    walks: u32,
    blocks: u32,
}

impl FlawSearch {
    pub fn new(problem: &Subproblem, seed: u64) -> Self {
        Self {
            flaws: BTreeMap::new(),
            state: problem.start.clone(),
            moves: Moves::new(&problem.planner.task),
            memory: FilterMemory::default(),
            dice: Dice::new(seed),
            walks: 0,
            blocks: 0,
        }
    }

    /// Takes one step, and tells whether all walks are over.
    pub fn advance(
        &mut self,
        problem: &Subproblem,
        abstraction: &mut Abstraction,
        factors: &[Arc<Factor>],
        work: &mut u64,
    ) -> bool {
        let estimate = abstraction.estimate(&self.state, work);
        let is_over = estimate == DEAD_END || self.blocks == MOST_BLOCKS || problem.goal_test.holds(&self.state);
        if is_over
            || !(self.step(problem, abstraction, estimate, work)
                || self.force(problem, abstraction, factors, estimate, work))
        {
            (self.walks, self.blocks) = (self.walks + 1, 0);
            self.state.clone_from(&problem.start);
        }
        self.walks == WALKS
    }

    /// Takes a step that applies and keeps to an abstract plan, if it finds one. The first walk is in canonical order.
    fn step(&mut self, problem: &Subproblem, abstraction: &mut Abstraction, estimate: u64, work: &mut u64) -> bool {
        const MOST_PAUSES: u32 = 50;
        let (planner, mut pauses) = (&*problem.planner, 0);
        problem.open(&self.state, &mut self.moves, work);
        self.moves.actions.sort_unstable();
        if self.walks > 0 {
            self.dice.shuffle(&mut self.moves.actions);
        }
        while pauses < MOST_PAUSES {
            let mut filter = BoundFilter::new(&planner.task, Some((abstraction, &mut self.memory)), estimate);
            match self.moves.next(&planner.task, &planner.machine, &mut filter, work) {
                Poll::Ready(Some((taken, cost))) => {
                    if cost.saturating_add(abstraction.estimate(&self.moves.to, work)) <= estimate {
                        self.state.clone_from(&self.moves.to);
                        return true;
                    }
                    pauses += u32::from(taken.choice % 64 == 63);
                }
                Poll::Ready(None) => break,
                Poll::Pending => pauses += 1,
            }
        }
        false
    }

    /// Notes the conditions that block the steps of abstract plans here, and takes one of those steps in spite of them.
    fn force(
        &mut self,
        problem: &Subproblem,
        abstraction: &mut Abstraction,
        factors: &[Arc<Factor>],
        estimate: u64,
        work: &mut u64,
    ) -> bool {
        let task = &problem.planner.task;
        self.blocks += 1;
        let (mut found, mut forced, mut count, mut key) = (Vec::new(), None, 0, Vec::new());
        for action in problem.actions().map(|id| &task.actions[id as usize]) {
            *work += 10 + 4 * action.terms().count() as u64;
            if action.parameters.is_some() {
                let operator = &problem.planner.model().operators[action.first.operator as usize];
                let summands = operator.cost.summands();
                for condition in operator.conjuncts().into_iter().chain(&summands) {
                    *work += 200;
                    let parameters = condition.parameters();
                    let is_moved = |effect: &Expr| {
                        parameters.is_empty() || effect.parameters().iter().any(|it| parameters.contains(it))
                    };
                    let moved = operator.effects().filter(|effect| is_moved(effect.1)).map(|effect| effect.0);
                    if !parameters.is_empty() {
                        found.push((action, [condition.variables(), moved.collect()].concat(), Vec::new()));
                    } else if !condition.variables().is_empty() {
                        found.extend(
                            moved
                                .filter(|&var| problem.restriction(var).is_some())
                                .map(|var| (action, condition.variables(), [var].into())),
                        );
                    }
                }
                continue;
            }
            let blockers = self.apply_regardless(problem, action);
            if blockers.is_empty()
                || action.least_cost.saturating_add(abstraction.estimate(&self.moves.to, work)) > estimate
            {
                continue;
            }
            // The flaw is in the factors that this step would have brought nearer to the goal.
            let written = factors.iter().filter(|factor| factor.writers.binary_search(&action.first.operator).is_ok());
            let mut distance = |factor: &Factor, state: &[u64]| {
                factor.projection.find(state, &mut key).map(|node| factor.distances[node as usize])
            };
            let mut gains: Vec<_> = written
                .map(|it| {
                    (
                        distance(it, &self.moves.to) >= distance(it, &self.state),
                        it.writers.len(),
                        it.projection.variables[0],
                    )
                })
                .collect();
            gains.sort_unstable();
            *work += 2 * factors.len() as u64;
            let gainer: Vec<_> = gains.first().map(|gain| gain.2).into_iter().collect();
            found.extend(blockers.into_iter().map(|variables| (action, variables, gainer.clone())));
            count += 1;
            if self.dice.below(count) == 0 {
                forced = Some(self.moves.to.clone());
            }
        }
        let weight = (WEIGHT / found.len().max(1) as u64).max(1);
        for (action, variables, gainer) in found {
            let mut pattern = [&variables[..], &gainer].concat();
            pattern.sort_unstable();
            pattern.dedup();
            *work += 100;
            self.flaws.entry(pattern).or_insert((0, Cause { operator: action.first.operator, variables })).0 += weight;
        }
        forced.map(|state| self.state = state).is_some()
    }

    /// Leaves in `moves.to` what a ground action would lead to, and gives the variables of each thing that stops it.
    fn apply_regardless(&mut self, problem: &Subproblem, action: &Action) -> Vec<Vec<Var>> {
        let (task, from, to) = (&problem.planner.task, &self.state, &mut self.moves.to);
        let fields = &task.layout.fields;
        let unmet = action.requires.iter().filter(|&&(var, index)| fields[var].get(from) != index);
        let mut blockers: Vec<_> = unmet.map(|&(var, _)| Vec::from([var])).collect();
        let failed = action.guards.iter().filter(|&&term| task.evaluate(term, from, &[]).is_none());
        blockers.extend(failed.map(|&term| task.terms[term].reads.clone()));
        if let Some(term) =
            action.computed_cost.filter(|&term| task.evaluate(term, from, &[]) != Some(action.least_cost))
        {
            blockers.push(task.terms[term].reads.clone());
        }
        to.clone_from(from);
        action.assigns.iter().for_each(|&(var, index)| fields[var].set(to, index));
        for &(var, term) in &action.updates {
            match task.evaluate(term, from, &[]) {
                Some(index) => fields[var].set(to, index as u32),
                None => blockers.push([var].into()),
            }
        }
        blockers
    }
}
