//! Which variables to project to, as far as the structure of the model tells.

use alloc::{
    collections::{BTreeMap, BTreeSet},
    vec,
    vec::Vec,
};
use core::cmp::Reverse;

use super::mutex_group::mutex_group;
use crate::{
    model::{Expr, Var},
    subproblem::Subproblem,
    union_find::UnionFind,
};

/// Variables that always change together start as one pattern if they have at most so many states.
const MOST_STATES_AT_FIRST: u64 = 400;

/// `variables` with all that their new values are computed from, sorted.
pub(super) fn closure(problem: &Subproblem, variables: impl IntoIterator<Item = Var>, work: &mut u64) -> Vec<Var> {
    let planner = &*problem.planner;
    let (mut closed, mut pending) = (BTreeSet::new(), Vec::from_iter(variables));
    while let Some(var) = pending.pop() {
        if problem.can_change(var) && closed.insert(var) {
            for &writer in &planner.invariants.writers[var] {
                *work += 30;
                let effects = planner.compiled().operators[writer as usize].effects();
                pending.extend(effects.filter(|effect| effect.0 == var).flat_map(|effect| effect.1.variables()));
            }
        }
    }
    closed.into_iter().collect()
}

/// The closure of `variables` and of their mutex groups.
pub(super) fn pattern_of(problem: &Subproblem, mut variables: Vec<Var>, work: &mut u64) -> Vec<Var> {
    for index in 0..variables.len() {
        variables.extend(mutex_group(problem, variables[index], work).into_iter().flatten());
    }
    closure(problem, variables, work)
}

fn partition(problem: &Subproblem, members: &BTreeSet<Var>, mut sets: UnionFind) -> Vec<Vec<Var>> {
    let mut patterns = BTreeMap::<_, Vec<_>>::new();
    for &var in members {
        patterns.entry(sets.root(var)).or_default().push(var);
    }
    // The first pattern that an operator writes owns its cost, and the most specific makes the most of it.
    let mut patterns: Vec<_> = patterns.into_values().collect();
    patterns.sort_by_cached_key(|pattern| {
        let has_goal = pattern.iter().any(|&var| problem.restriction(var).is_some());
        (!has_goal, problem.writers_of(pattern).len(), Reverse(problem.planner.compiled().combinations(pattern)))
    });
    patterns
}

/// The variables of the goal, and those that a lifted action writes: its parameters are bounded by their factors.
fn essential(problem: &Subproblem) -> impl Iterator<Item = Var> {
    let lifted = problem.lifted.iter().flat_map(|&id| problem.planner.task.actions[id as usize].writes());
    problem.goal_variables().into_iter().chain(lifted)
}

/// The smallest disjoint patterns that cover the essential variables and those of the goal's rules.
pub(super) fn atomic(problem: &Subproblem, work: &mut u64) -> Vec<Vec<Var>> {
    let (planner, model) = (&*problem.planner, problem.planner.compiled());
    let mut sets = UnionFind::new(model.variables.len());
    let seeds: BTreeSet<_> = essential(problem).chain(problem.rules.iter().flat_map(Expr::variables)).collect();
    let (mut members, mut by_writers) = (BTreeSet::new(), BTreeMap::<_, Vec<_>>::new());
    for seed in seeds {
        *work += 200;
        by_writers.entry(&planner.invariants.writers[seed]).or_default().push(seed);
        if members.contains(&seed) {
            continue;
        }
        for var in pattern_of(problem, vec![seed], work) {
            sets.join(seed, var);
            members.insert(var);
        }
    }
    for class in by_writers.into_values().filter(|class| model.combinations(class) <= MOST_STATES_AT_FIRST) {
        class.iter().for_each(|&var| sets.join(class[0], var));
    }
    partition(problem, &members, sets)
}

/// The sets of variables that have nothing in common but the number of steps. Variables that are written but never
/// read, and are not essential, are in none.
pub(super) fn components(problem: &Subproblem, work: &mut u64) -> Vec<Vec<Var>> {
    let (planner, model) = (&*problem.planner, problem.planner.compiled());
    let operators: Vec<_> = problem.operators().into_iter().map(|id| &model.operators[id as usize]).collect();
    let read = operators.iter().flat_map(|it| it.pre.iter().chain([&it.cost])).flat_map(Expr::variables);
    let members: BTreeSet<_> = closure(problem, read.chain(essential(problem)), work).into_iter().collect();

    // A counter that every operator of its group moves alike does not depend on which of them is taken.
    let is_counter = |var: Var| {
        let writers = &planner.invariants.writers[var];
        let effect_of = |id: u32| model.operators[id as usize].effects().find(|it| it.0 == var).map(|it| it.1);
        let first = effect_of(writers[0]);
        problem.is_written_by_whole_group(var)
            && (writers.len() == 1 || first.is_some_and(|effect| effect.parameters().is_empty()))
            && writers.iter().all(|&id| effect_of(id) == first)
    };
    let counters: BTreeSet<_> = members.iter().copied().filter(|&var| is_counter(var)).collect();

    let mut sets = UnionFind::new(model.variables.len());
    for operator in operators {
        *work += 200 * (1 + operator.pre.len() + operator.post.len()) as u64;
        // A variable that is tied to each parameter, and last one that is tied to the choice of this operator.
        let mut anchors: Vec<Option<Var>> = vec![None; operator.parameters.len() + 1];
        let written: Vec<_> = operator.effects().filter(|effect| members.contains(&effect.0)).collect();
        let has_rivals = written.iter().any(|effect| !counters.contains(&effect.0));
        let mut tie = |expr: &Expr, target: Option<Var>, is_tied_to_operator: bool| {
            let mut links = expr.parameters();
            links.extend(is_tied_to_operator.then_some(operator.parameters.len()));
            let mut tied: Vec<_> = expr.variables().into_iter().filter(|var| members.contains(var)).collect();
            tied.extend(target.into_iter().chain(links.iter().filter_map(|&link| anchors[link])));
            tied.iter().for_each(|&var| sets.join(tied[0], var));
            links.iter().for_each(|&link| anchors[link] = tied.first().copied());
        };
        for &(var, effect) in &written {
            tie(effect, Some(var), !counters.contains(&var));
        }
        let summands = operator.cost.summands();
        for condition in operator.conjuncts().into_iter().chain(&summands) {
            let is_outside = |var: &Var| members.contains(var) && written.iter().all(|effect| effect.0 != *var);
            if condition.variables().iter().any(is_outside) {
                written
                    .iter()
                    .filter(|it| !has_rivals || !counters.contains(&it.0))
                    .for_each(|it| tie(condition, Some(it.0), false));
            }
            tie(condition, None, has_rivals);
        }
    }
    partition(problem, &members, sets)
}

/// The patterns that lose next to nothing: the `components` that matter, without the variables that only record a
/// parameter, such as the length of the last note. Those multiply a pattern's size and tell about its last step alone.
pub(super) fn independent(problem: &Subproblem, components: &[Vec<Var>]) -> Vec<Vec<Var>> {
    let operators: Vec<_> =
        problem.operators().into_iter().map(|id| &problem.planner.compiled().operators[id as usize]).collect();
    let mut needed = BTreeSet::new();
    for operator in operators {
        needed.extend(operator.pre.iter().chain([&operator.cost]).flat_map(Expr::variables));
        for (var, effect) in operator.effects().filter(|effect| !matches!(effect.1, Expr::Parameter(_))) {
            needed.extend(effect.variables().into_iter().chain([var]));
        }
    }
    let matters = |&var: &Var| problem.restriction(var).is_some() || problem.is_written_by_whole_group(var);
    let kept = components.iter().filter(|component| component.iter().any(matters));
    kept.map(|component| component.iter().copied().filter(|var| needed.contains(var)).collect()).collect()
}
