//! Splits a goal into subproblems that can be solved apart, and leaves out what cannot matter to it.
//!
//! Every step costs something, so a cheapest plan has no action that writes only what the goal does not depend on.

mod end_state;
mod goal_test;
mod refutation;
mod split;

use alloc::{sync::Arc, vec::Vec};

pub(crate) use end_state::EndConstraints;
use fixedbitset::FixedBitSet;
pub(crate) use goal_test::GoalTest;
pub(crate) use refutation::Refutation;
pub(crate) use split::Splitting;

use crate::{
    compile::{Moves, Planner, Projection},
    goal::{Goal, Restriction, Tolerance},
    limits::MAX_SEARCH_BYTES,
    model::{Expr, State, Step, Var},
    no_plan::NoPlan,
};

/// Some conditions of a goal, with all the groups that they depend on and that actions can change.
#[derive(Debug)]
pub(crate) struct Subproblem {
    pub planner: Arc<Planner>,
    pub start: Vec<u64>,
    /// The groups of variables, in the order in which their actions are listed.
    pub groups: Vec<usize>,
    has_group: FixedBitSet,
    /// The actions that are lifted.
    pub lifted: Vec<u32>,
    /// Sorted by variable.
    pub restrictions: Vec<Restriction>,
    pub tolerances: Vec<Tolerance>,
    pub goal_test: GoalTest,
    /// Conditions that the last state of every plan meets, once [`Subproblem::tighten`] has found them.
    pub rules: Vec<Expr>,
    /// No step costs less.
    pub least_cost: u64,
    /// The goal's limit on states, and what is left of it for this subproblem.
    pub limit: u64,
    pub room: u64,
}

impl Subproblem {
    /// All that `variables` depend on, with no goal.
    pub fn around(planner: &Arc<Planner>, start: &State, variables: &[Var], limit: u64) -> Self {
        let causal_graph = &planner.causal_graph;
        let (mut seen, mut groups) = (FixedBitSet::with_capacity(causal_graph.groups.len()), Vec::new());
        variables.iter().for_each(|&var| causal_graph.close(causal_graph.group_of[var], &mut seen, &mut groups));
        Self::of_groups(planner, start, groups, limit)
    }

    /// The whole model with `goal`, even where that holds already.
    pub fn whole(planner: &Arc<Planner>, start: &[u64], goal: &Goal) -> Self {
        let groups = (0..planner.causal_graph.groups.len()).collect();
        Self::new(planner, start, groups, goal.restrictions.clone(), goal)
    }

    /// Just these groups of variables, with no goal.
    pub fn of_groups(planner: &Arc<Planner>, start: &State, groups: Vec<usize>, limit: u64) -> Self {
        let packed = planner.pack(start);
        Self { limit, room: limit, ..Self::new(planner, &packed, groups, Vec::new(), &Goal::all([])) }
    }

    fn new(
        planner: &Arc<Planner>,
        start: &[u64],
        groups: Vec<usize>,
        mut restrictions: Vec<Restriction>,
        goal: &Goal,
    ) -> Self {
        restrictions.sort_unstable_by_key(|restriction| restriction.var);
        let tolerances: Vec<_> = tolerances_of(goal, &restrictions).cloned().collect();
        Self {
            lifted: groups.iter().flat_map(|&group| &planner.causal_graph.groups[group].lifted).copied().collect(),
            has_group: groups.iter().copied().collect(),
            planner: planner.clone(),
            start: start.to_vec(),
            rules: Vec::new(),
            goal_test: GoalTest::new(planner.compiled(), restrictions.iter(), tolerances.iter(), |var| {
                planner.task.layout.fields[var]
            }),
            least_cost: groups.iter().map(|&group| planner.causal_graph.groups[group].least_cost).min().unwrap_or(1),
            groups,
            restrictions,
            tolerances,
            limit: 0,
            room: 0,
        }
    }

    pub fn goal_variables(&self) -> Vec<Var> {
        self.restrictions.iter().map(|restriction| restriction.var).collect()
    }

    pub fn restriction(&self, var: Var) -> Option<&Restriction> {
        let index = self.restrictions.binary_search_by_key(&var, |restriction| restriction.var).ok()?;
        Some(&self.restrictions[index])
    }

    /// The goal as far as it is about the variables of `projection`, as a test on its nodes.
    pub fn goal_test_in(&self, projection: &Projection) -> GoalTest {
        let restrictions = projection.variables.iter().filter_map(|&var| self.restriction(var));
        let tolerances =
            self.tolerances.iter().filter(|tolerance| tolerance.variables().all(|var| projection.has(var)));
        GoalTest::new(self.planner.compiled(), restrictions, tolerances, |var| {
            projection.field(&self.planner.task, var)
        })
    }

    /// Whether an action of this subproblem writes `var`.
    pub fn can_change(&self, var: Var) -> bool {
        let causal_graph = &self.planner.causal_graph;
        self.has_group.contains(causal_graph.group_of[var]) && !causal_graph.is_fixed(var)
    }

    /// Whether every operator that moves anything in the group of `var` writes it, as they do a counter of steps.
    pub fn is_written_by_whole_group(&self, var: Var) -> bool {
        let (planner, causal_graph) = (&self.planner, &self.planner.causal_graph);
        let writers = &planner.invariants.writers[var];
        causal_graph.groups[causal_graph.group_of[var]].operators.iter().all(|it| writers.binary_search(it).is_ok())
    }

    /// The variables that can change.
    pub fn variables(&self) -> impl Iterator<Item = Var> {
        self.groups.iter().flat_map(|&group| &self.planner.causal_graph.groups[group].variables).copied()
    }

    pub fn actions(&self) -> impl Iterator<Item = u32> {
        self.groups.iter().flat_map(|&group| &self.planner.causal_graph.groups[group].actions).copied()
    }

    /// The operators of its actions, sorted.
    pub fn operators(&self) -> Vec<u32> {
        let mut operators: Vec<_> =
            self.groups.iter().flat_map(|&group| &self.planner.causal_graph.groups[group].operators).copied().collect();
        operators.sort_unstable();
        operators.dedup();
        operators
    }

    /// The operators that write any of `variables`, sorted.
    pub fn writers_of(&self, variables: &[Var]) -> Vec<u32> {
        let mut writers: Vec<_> =
            variables.iter().flat_map(|&var| &self.planner.invariants.writers[var]).copied().collect();
        writers.sort_unstable();
        writers.dedup();
        writers
    }

    /// `expr` with the start's values for the variables that cannot change.
    pub fn with_constants(&self, expr: &Expr) -> Expr {
        expr.simplified(&|leaf| match *leaf {
            Expr::Variable(var) if !self.can_change(var) => Some(self.planner.task.value(&self.start, var)),
            _ => None,
        })
    }

    /// What a plan from the start costs.
    pub fn cost_of(&self, steps: &[Step], work: &mut u64) -> u64 {
        let (task, model) = (&self.planner.task, self.planner.compiled());
        let mut state = State((0..model.variables.len()).map(|var| task.value(&self.start, var)).collect());
        *work += 200 * steps.len() as u64;
        steps.iter().filter_map(|&step| model.apply(step, &mut state)).fold(0, |cost, it| cost.saturating_add(it.cost))
    }

    /// Makes `moves` those of this subproblem that `state` admits, in no particular order.
    #[inline]
    pub fn open(&self, state: &[u64], moves: &mut Moves, work: &mut u64) {
        crate::registry::copy(&mut moves.from, state);
        moves.restart();
        *work += 4 + self.groups.len() as u64;
        for &group in &self.groups {
            self.planner.generators[group].admitted(&self.planner.task, &self.planner.machine, moves, work);
        }
    }

    /// Fails once a search holds too many `states`, or too much with the `further_bytes` that it keeps beside them.
    #[inline]
    pub fn check_room(&self, states: usize, further_bytes: usize) -> Result<(), NoPlan> {
        const BYTES_PER_NODE: u64 = 32;
        if states as u64 > self.room {
            return Err(NoPlan::StateLimit(self.limit));
        }
        if states as u64 * (8 * self.start.len() as u64 + BYTES_PER_NODE) + further_bytes as u64 > MAX_SEARCH_BYTES {
            return Err(NoPlan::MemoryLimit);
        }
        Ok(())
    }
}

fn tolerances_of<'a>(goal: &'a Goal, restrictions: &'a [Restriction]) -> impl Iterator<Item = &'a Tolerance> {
    let has_condition = |var| restrictions.iter().any(|restriction| restriction.var == var);
    goal.tolerances.iter().filter(move |tolerance| tolerance.variables().any(has_condition))
}
