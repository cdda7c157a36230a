//! Finds an abstraction's flaws: follows its plans in the model, and notes what blocks them.

use alloc::{collections::BTreeMap, sync::Arc, vec::Vec};
use core::task::Poll;

use hashbrown::HashMap;

use super::{Abstraction, BoundFilter, DEAD_END, Factor, FilterMemory};
use crate::{
    compile::{Action, Moves},
    model::Var,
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

/// The factors of an abstraction, and the number of each variable's component.
#[derive(Clone, Copy)]
pub(super) struct Factoring<'a> {
    pub factors: &'a [Arc<Factor>],
    pub component_of: &'a HashMap<Var, usize>,
}

impl Factoring<'_> {
    fn written_by(&self, action: &Action) -> impl Iterator<Item = &Factor> {
        self.factors.iter().map(Arc::as_ref).filter(|it| it.operators.all.binary_search(&action.first.operator).is_ok())
    }
}

#[derive(Debug)]
pub(super) struct FlawSearch {
    /// Variables that would repair a flaw if they were in one pattern, with how much that flaw was in the way.
    pub flaws: BTreeMap<Vec<Var>, (u64, Cause)>,
    state: Vec<u64>,
    moves: Moves,
    memory: FilterMemory,
    dice: Dice,
    walks: u32,
    blocks: u32,
    /// The work that it may still do, once it has found something.
    allowance: u64,
}

impl FlawSearch {
    pub fn new(problem: &Subproblem, seed: u64, allowance: u64) -> Self {
        Self {
            flaws: BTreeMap::new(),
            state: problem.start.clone(),
            moves: Moves::new(&problem.planner.task),
            memory: FilterMemory::default(),
            dice: Dice::new(seed),
            walks: 0,
            blocks: 0,
            allowance,
        }
    }

    /// Takes one step, and tells whether all walks are over.
    pub fn advance(
        &mut self,
        problem: &Subproblem,
        abstraction: &mut Abstraction,
        factoring: Factoring<'_>,
        work: &mut u64,
    ) -> bool {
        let before = *work;
        let estimate = abstraction.estimate(&self.state, work);
        let is_over = estimate == DEAD_END || self.blocks == MOST_BLOCKS || problem.goal_test.holds(&self.state);
        if is_over
            || !(self.step(problem, abstraction, estimate, work)
                || self.force(problem, abstraction, factoring, estimate, work))
        {
            (self.walks, self.blocks) = (self.walks + 1, 0);
            self.state.clone_from(&problem.start);
        }
        self.allowance = self.allowance.saturating_sub(*work - before);
        self.walks == WALKS || self.allowance == 0 && (self.walks > 0 || !self.flaws.is_empty())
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

    /// Notes what blocks the steps of abstract plans here, and takes one of those steps in spite of it.
    fn force(
        &mut self,
        problem: &Subproblem,
        abstraction: &mut Abstraction,
        factoring: Factoring<'_>,
        estimate: u64,
        work: &mut u64,
    ) -> bool {
        let task = &problem.planner.task;
        self.blocks += 1;
        // Only the steps with the fewest obstacles count, and a cost that is too high only where nothing else is wrong.
        let (mut found, mut forced, mut count, mut fewest) = (Vec::new(), None, 0, usize::MAX);
        let mut obstacles = Vec::new();
        for action in problem.actions().map(|id| &task.actions[id as usize]).filter(|it| it.parameters.is_none()) {
            *work += 6 + action.terms().map(|term| task.terms.work(term)).sum::<u64>();
            obstacles.clear();
            let Some(cost) = self.apply_regardless(problem, action, &mut obstacles) else { continue };
            let is_seen = |variables: &Vec<Var>| {
                factoring.written_by(action).any(|it| variables.iter().all(|&var| it.projection.has(var)))
            };
            if obstacles.len() > fewest || obstacles.iter().any(is_seen) {
                continue;
            }
            let rest = abstraction.estimate(&self.moves.to, work);
            let rank = match action.computed_cost {
                _ if cost.saturating_add(rest) <= estimate => obstacles.len(),
                Some(term) if obstacles.is_empty() && action.least_cost.saturating_add(rest) <= estimate => {
                    obstacles.push(task.terms[term].reads.clone());
                    usize::MAX - 1
                }
                _ => continue,
            };
            if rank < fewest {
                (found, count, fewest) = (Vec::new(), 0, rank);
            }
            if rank == fewest {
                for variables in obstacles.drain(..) {
                    let gainer = self.gainer(action, &variables, factoring, work);
                    found.push((Cause { operator: action.first.operator, variables }, gainer));
                }
                count += 1;
                if self.dice.below(count) == 0 {
                    forced = Some(self.moves.to.clone());
                }
            }
        }
        for &id in &problem.lifted {
            add_lifted_flaws(problem, task.actions[id as usize].first.operator, &mut found, work);
        }
        let weight = (WEIGHT / found.len().max(1) as u64).max(1);
        for (cause, gainer) in found {
            let mut pattern: Vec<_> = cause.variables.iter().copied().chain(gainer).collect();
            pattern.sort_unstable();
            pattern.dedup();
            *work += 50;
            self.flaws.entry(pattern).or_insert((0, cause)).0 += weight;
        }
        forced.map(|state| self.state = state).is_some()
    }

    /// A variable of the factor that the step to `moves.to` is for: one that it brings nearer to the goal, if any.
    /// It is of the same component as the `obstacle`.
    fn gainer(&self, action: &Action, obstacle: &[Var], factoring: Factoring<'_>, work: &mut u64) -> Option<Var> {
        *work += 4 * factoring.factors.len() as u64;
        let mut key = Vec::new();
        let mut distance = |factor: &Factor, state: &[u64]| {
            factor.projection.find(state, &mut key).map(|node| factor.distances[node as usize])
        };
        let component = obstacle.iter().find_map(|var| factoring.component_of.get(var))?;
        let written = factoring
            .written_by(action)
            .filter(|it| factoring.component_of.get(&it.projection.variables[0]) == Some(component));
        let best = written
            .min_by_key(|it| (distance(it, &self.moves.to) >= distance(it, &self.state), it.operators.all.len()));
        best.map(|factor| factor.projection.variables[0])
    }

    /// Leaves in `moves.to` what a ground action would lead to, and gives its cost. Adds the variables of each thing
    /// that stops it to `obstacles`.
    fn apply_regardless(
        &mut self,
        problem: &Subproblem,
        action: &Action,
        obstacles: &mut Vec<Vec<Var>>,
    ) -> Option<u64> {
        let (task, from, to) = (&problem.planner.task, &self.state, &mut self.moves.to);
        let fields = &task.layout.fields;
        to.clone_from(from);
        action.assigns.iter().for_each(|&(var, index)| fields[var].set(to, index));
        for &(var, term) in &action.updates {
            match task.evaluate(term, from, &[]) {
                Some(index) => fields[var].set(to, index as u32),
                None => obstacles.push([var].into()),
            }
        }
        let unmet = action.requires.iter().filter(|&&(var, index)| fields[var].get(from) != index);
        obstacles.extend(unmet.map(|&(var, _)| Vec::from([var])));
        let failed = action.guards.iter().filter(|&&term| task.evaluate(term, from, &[]).is_none());
        obstacles.extend(failed.map(|&term| task.terms[term].reads.clone()));
        action.computed_cost.map_or(Some(action.least_cost), |term| task.evaluate(term, from, &[]))
    }
}

/// The choices of a lifted operator are too many to try, so each of its conditions is taken to be in the way.
fn add_lifted_flaws(problem: &Subproblem, id: u32, found: &mut Vec<(Cause, Option<Var>)>, work: &mut u64) {
    let operator = &problem.planner.compiled().operators[id as usize];
    let summands = operator.cost.summands();
    for condition in operator.conjuncts().into_iter().chain(&summands) {
        *work += 200;
        let (mut variables, parameters) = (condition.variables(), condition.parameters());
        if !parameters.is_empty() {
            let moved =
                operator.effects().filter(|effect| effect.1.parameters().iter().any(|it| parameters.contains(it)));
            variables.extend(moved.map(|effect| effect.0));
            variables.sort_unstable();
            variables.dedup();
            found.push((Cause { operator: id, variables }, None));
        } else if !variables.is_empty() {
            let goals = operator.effects().map(|effect| effect.0).filter(|&var| problem.restriction(var).is_some());
            found.extend(goals.map(|var| (Cause { operator: id, variables: variables.clone() }, Some(var))));
        }
    }
}
