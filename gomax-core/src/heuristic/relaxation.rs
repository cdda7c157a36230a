//! Turns a subproblem into a relaxed task, an action at a time.
//!
//! A fact is a variable's value. An expression becomes one operator for each combination of the values that it
//! reads. Where there are too many, a condition is taken to hold and an assignment to give any value, which
//! only relaxes the task further.

use alloc::{borrow::ToOwned, vec, vec::Vec};

use hashbrown::HashMap;

use super::relaxed_task::{ALWAYS, Fact, GOAL, RelaxedOperator, RelaxedOperators, RelaxedTask};
use crate::{
    compile::{Action, TermId},
    model::Var,
    subproblem::Subproblem,
    work::pause_after,
};

/// A variable with more values has no facts.
pub(crate) const MAX_RELAXED_VALUES: u32 = 4096;
/// The most combinations that one expression is spelled out for, and that several assignments are together.
const MAX_COMBINATIONS: u64 = 4096;
const MAX_JOINT: u64 = 256;
/// Past this many combinations in all, no more expressions are spelled out.
const MAX_SPELLED: u64 = 200_000;
const WORK_PER_OPERATOR: u64 = 40;
/// Costs are cut off here, so that sums of them stay within 32 bits.
const MAX_COST: u64 = 1 << 20;

const FREE: RelaxedOperator = RelaxedOperator { action: None, cost: 0 };

#[derive(Debug)]
pub(crate) struct Relaxation {
    operators: RelaxedOperators,
    fact_count: Fact,
    first_fact: HashMap<Var, Fact>,
    /// The facts that stand for "this condition holds" and "this variable may have any value".
    guard_facts: HashMap<TermId, Fact>,
    any_value_facts: HashMap<Var, Fact>,
    /// The actions still to do, last first.
    actions: Vec<u32>,
    spelled: u64,
}

impl Relaxation {
    pub fn new(problem: &Subproblem) -> Self {
        let groups = || problem.groups.iter().map(|&group| &problem.planner.causal_graph.groups[group]);
        let mut actions: Vec<_> = groups().flat_map(|group| &group.actions).copied().collect();
        actions.sort_unstable_by(|a, b| b.cmp(a));
        let mut relaxation = Self {
            operators: RelaxedOperators::new(),
            fact_count: GOAL + 1,
            first_fact: HashMap::new(),
            guard_facts: HashMap::new(),
            any_value_facts: HashMap::new(),
            actions,
            spelled: 0,
        };
        for &var in groups().flat_map(|group| &group.variables) {
            let values = problem.planner.compiled().domain(var).len();
            if values <= MAX_RELAXED_VALUES && (values <= 2 || u64::from(relaxation.fact_count) < MAX_SPELLED) {
                relaxation.first_fact.insert(var, relaxation.fact_count);
                relaxation.fact_count += values;
            }
        }
        relaxation
    }

    /// Works for a short while, and gives the task once it is ready.
    pub fn advance(&mut self, problem: &Subproblem, work: &mut u64) -> Option<RelaxedTask> {
        let pause = pause_after(*work);
        while *work < pause {
            let Some(action) = self.actions.pop() else {
                *work += WORK_PER_OPERATOR * self.operators.operators.len() as u64;
                return Some(self.finish(problem));
            };
            let before = self.spelled;
            self.add_action(problem, action);
            *work += WORK_PER_OPERATOR * (2 + self.spelled - before);
        }
        None
    }

    fn finish(&mut self, problem: &Subproblem) -> RelaxedTask {
        let task = &problem.planner.task;
        let mut preconditions = Vec::new();
        for restriction in &problem.restrictions {
            let Some(&first) = self.first_fact.get(&restriction.var) else { continue };
            let domain = task.model.domain(restriction.var);
            preconditions.push(restriction.only(domain).map(|index| first + index).unwrap_or_else(|| {
                let met = self.new_fact();
                restriction
                    .indices(domain)
                    .for_each(|index| self.operators.push(FREE, &mut vec![first + index], [met]));
                met
            }));
        }
        self.operators.push(FREE, &mut preconditions, [GOAL]);
        let describe = |(&var, &first): (&Var, &Fact)| (task.layout.fields[var], first, task.model.domain(var).len());
        let mut variables: Vec<_> = self.first_fact.iter().map(describe).collect();
        variables.sort_unstable_by_key(|&(_, first, _)| first);
        RelaxedTask::pruned(&self.operators, self.fact_count as usize, &variables, &problem.start)
    }

    fn new_fact(&mut self) -> Fact {
        self.fact_count += 1;
        self.fact_count - 1
    }

    fn fact(&self, var: Var, index: u32) -> Option<Fact> {
        self.first_fact.get(&var).map(|first| first + index)
    }

    fn add_action(&mut self, problem: &Subproblem, id: u32) {
        let task = &problem.planner.task;
        let action = &task.actions[id as usize];
        let is_ruled_out = |&(var, index): &(Var, u32)| {
            problem.planner.causal_graph.is_fixed(var) && task.layout.fields[var].get(&problem.start) != index
        };
        if action.requires.iter().any(is_ruled_out) {
            return;
        }
        let updates: Vec<_> =
            action.updates.iter().copied().filter(|(var, _)| self.first_fact.contains_key(var)).collect();
        let joint = self.inputs(problem, updates.iter().map(|&(_, term)| term), MAX_JOINT);
        let together = if joint.is_some() { updates.len() } else { 1 };

        // The first group of assignments bears the action's cost and its fixed effects.
        let mut groups = updates.chunks(together.max(1));
        let operator = RelaxedOperator { action: Some(id), cost: action.least_cost.min(MAX_COST) as u32 };
        let fixed = action.assigns.iter().filter_map(|&(var, index)| self.fact(var, index)).collect();
        self.add_group(problem, action, operator, groups.next().unwrap_or_default(), fixed);
        groups.for_each(|group| {
            self.add_group(problem, action, RelaxedOperator { cost: 0, ..operator }, group, Vec::new())
        });
    }

    fn add_group(
        &mut self,
        problem: &Subproblem,
        action: &Action,
        operator: RelaxedOperator,
        updates: &[(Var, TermId)],
        mut effects: Vec<Fact>,
    ) {
        let task = &problem.planner.task;
        let inputs = self.inputs(problem, updates.iter().map(|&(_, term)| term), MAX_COMBINATIONS);
        let (updates, inputs) = match inputs {
            Some(inputs) => (updates, inputs),
            None => {
                effects.extend(updates.iter().map(|&(var, _)| self.any_value(problem, var)));
                (&[][..], Vec::new())
            }
        };
        let is_decided = |&term: &TermId| {
            let is_known = |var: &Var| inputs.contains(var) || problem.planner.causal_graph.is_fixed(*var);
            !task.terms[term].is_lifted() && task.terms[term].reads.iter().all(is_known)
        };
        let (decided, others): (Vec<_>, Vec<_>) = action.guards.iter().copied().partition(is_decided);
        let mut preconditions: Vec<_> =
            action.requires.iter().filter_map(|&(var, index)| self.fact(var, index)).collect();
        preconditions.extend(others.into_iter().map(|term| self.guard(problem, term)).filter(|&fact| fact != ALWAYS));

        self.spell_out(problem, &inputs, operator, &preconditions, &effects, |this, state, results| {
            decided.iter().try_for_each(|&term| task.evaluate(term, state, &[]).map(drop))?;
            for &(var, term) in updates {
                results.extend(this.fact(var, task.evaluate(term, state, &[])? as u32));
            }
            Some(())
        });
    }

    /// Adds `operator` for each combination of `inputs` that `complete` accepts and gives its further effects.
    fn spell_out(
        &mut self,
        problem: &Subproblem,
        inputs: &[Var],
        operator: RelaxedOperator,
        preconditions: &[Fact],
        effects: &[Fact],
        complete: impl Fn(&Self, &[u64], &mut Vec<Fact>) -> Option<()>,
    ) {
        let task = &problem.planner.task;
        self.spelled += task.model.combinations(inputs) - 1;
        let (mut needs, mut gives) = (Vec::new(), Vec::new());
        task.layout.each_combination(&task.model, inputs, &mut problem.start.clone(), |state| {
            effects.clone_into(&mut gives);
            if complete(self, state, &mut gives).is_some() {
                preconditions.clone_into(&mut needs);
                needs.extend(inputs.iter().filter_map(|&var| self.fact(var, task.layout.fields[var].get(state))));
                self.operators.push(operator, &mut needs, gives.iter().copied());
            }
        });
    }

    /// The changing variables that `terms` read, if their combinations can be spelled out.
    fn inputs(&self, problem: &Subproblem, terms: impl Iterator<Item = TermId>, most: u64) -> Option<Vec<Var>> {
        let mut inputs = Vec::new();
        for term in terms.map(|term| &problem.planner.task.terms[term]) {
            if term.is_lifted() {
                return None;
            }
            inputs.extend(term.reads.iter().filter(|&&var| !problem.planner.causal_graph.is_fixed(var)));
        }
        inputs.sort_unstable();
        inputs.dedup();
        let most = most.min(MAX_SPELLED.saturating_sub(self.spelled) + 1);
        (problem.planner.compiled().combinations(&inputs) <= most
            && inputs.iter().all(|var| self.first_fact.contains_key(var)))
        .then_some(inputs)
    }

    fn guard(&mut self, problem: &Subproblem, term: TermId) -> Fact {
        if let Some(&fact) = self.guard_facts.get(&term) {
            return fact;
        }
        let Some(inputs) = self.inputs(problem, [term].into_iter(), MAX_COMBINATIONS) else {
            return ALWAYS;
        };
        let fact = self.new_fact();
        self.guard_facts.insert(term, fact);
        self.spell_out(problem, &inputs, FREE, &[], &[fact], |_, state, _| {
            problem.planner.task.evaluate(term, state, &[]).map(drop)
        });
        fact
    }

    fn any_value(&mut self, problem: &Subproblem, var: Var) -> Fact {
        if let Some(&fact) = self.any_value_facts.get(&var) {
            return fact;
        }
        let (fact, first) = (self.new_fact(), self.first_fact[&var]);
        self.any_value_facts.insert(var, fact);
        self.operators.push(FREE, &mut vec![fact], first..first + problem.planner.compiled().domain(var).len());
        fact
    }
}
